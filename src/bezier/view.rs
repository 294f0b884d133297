//! A borrowed curve that has been checked.

use crate::error::{Error, Name, Result};
use crate::linalg::float::{larger, largest, smaller};
use crate::poly::basis::not_finite;

pub(crate) const MAX_CURVE_DEGREE: usize = 64;
/// Differences of coordinates stay finite.
const MAX_COORDINATE: f64 = 1e300;
/// Beyond this, a parameter cannot resolve the part of the curve that the small weights govern.
const MAX_WEIGHT_RATIO: f64 = 1e8;

/// An axis-aligned box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: [f64; 3],
    pub high: [f64; 3],
}

impl Bounds {
    #[inline(always)]
    pub fn at(point: [f64; 3]) -> Self {
        Self { low: point, high: point }
    }

    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        Self {
            low: std::array::from_fn(|k| smaller(self.low[k], other.low[k])),
            high: std::array::from_fn(|k| larger(self.high[k], other.high[k])),
        }
    }

    /// Whether the boxes are within `distance` along every axis.
    #[inline(always)]
    pub fn is_near(&self, other: &Self, distance: f64) -> bool {
        (0..3).fold(true, |near, k| {
            near & (self.low[k] - other.high[k] <= distance) & (other.low[k] - self.high[k] <= distance)
        })
    }

    /// The longest side.
    #[inline(always)]
    pub fn extent(&self) -> f64 {
        (0..3).fold(0.0, |top, k| larger(self.high[k] - self.low[k], top))
    }

    /// The largest coordinate.
    #[inline(always)]
    pub fn magnitude(&self) -> f64 {
        (0..3).fold(0.0, |top, k| larger(larger(self.high[k], -self.low[k]), top))
    }
}

/// A Bézier curve over borrowed control points, in the plane or in space, up to degree 64.
#[derive(Clone, Copy, Debug)]
pub struct Curve<'a> {
    pub(crate) points: &'a [f64],
    pub(crate) weights: Option<&'a [f64]>,
    pub(crate) count: usize,
    pub(crate) dimension: usize,
    pub(crate) bounds: Bounds,
    /// The largest weight over the smallest.
    pub(crate) weight_ratio: f64,
}

impl<'a> Curve<'a> {
    /// A polynomial curve. `D` is 2 or 3.
    pub fn new<const D: usize>(points: &'a [[f64; D]]) -> Result<Self> {
        Self::from_flat(points.as_flattened(), None, D)
    }

    /// A rational curve. The points are Cartesian, not multiplied by their weights. The weights are
    /// positive, and within a factor of 10⁸ of each other.
    pub fn rational<const D: usize>(points: &'a [[f64; D]], weights: &'a [f64]) -> Result<Self> {
        Self::from_flat(points.as_flattened(), Some(weights), D)
    }

    /// Either kind, from `dimension` coordinates for each point in turn.
    #[inline]
    pub fn from_flat(points: &'a [f64], weights: Option<&'a [f64]>, dimension: usize) -> Result<Self> {
        let count = if dimension == 2 { points.len().div_ceil(2) } else { points.len().div_ceil(3) };
        Self::check_size(count, dimension)?;
        if count * dimension != points.len() || weights.is_some_and(|weights| weights.len() != count) {
            return Err(Error::invalid(
                "`points` and `weights` do not hold the same whole number of control points",
            ));
        }
        let top = largest(points);
        if top.is_nan() || top > MAX_COORDINATE {
            return Err(unusable_coordinate(points, top));
        }
        let mut curve =
            Self { points, weights, count, dimension, bounds: Bounds::at([0.0; 3]), weight_ratio: 1.0 };
        curve.bounds =
            (1..count).fold(Bounds::at(curve.point(0)), |bounds, k| bounds.union(Bounds::at(curve.point(k))));
        if let Some(weights) = weights {
            curve.weight_ratio = weight_ratio(weights)?;
            curve.weights = curve.weights.filter(|_| curve.weight_ratio > 1.0);
        }
        Ok(curve)
    }

    /// Refuses a count or a dimension, before any point is read.
    #[inline]
    pub(crate) fn check_size(count: usize, dimension: usize) -> Result<()> {
        if dimension != 2 && dimension != 3 {
            Err(Error::invalid(format!("`dimension` is {dimension}; it must be 2 or 3")))
        } else if count == 0 {
            Err(Error::invalid("`points` is empty: `count` is 0"))
        } else if count > MAX_CURVE_DEGREE + 1 {
            Err(Error::limit(format!(
                "`count` is {count} control points; the limit is degree {MAX_CURVE_DEGREE}"
            )))
        } else {
            Ok(())
        }
    }

    /// Control point `k`; z is 0 in the plane.
    #[inline(always)]
    pub(crate) fn point(&self, k: usize) -> [f64; 3] {
        let point = &self.points[k * self.dimension..][..self.dimension];
        [point[0], point[1], point.get(2).copied().unwrap_or(0.0)]
    }

    /// Weight `k`, scaled so that the first is 1.
    #[inline(always)]
    pub(crate) fn weight(&self, k: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[k] / weights[0])
    }
}

#[cold]
fn unusable_coordinate(points: &[f64], top: f64) -> Error {
    match top.is_finite() {
        true => Error::limit(format!(
            "`points` has a coordinate of size {top:e}; the limit is {MAX_COORDINATE:e}"
        )),
        false => not_finite(points, Name("points", None)),
    }
}

fn weight_ratio(weights: &[f64]) -> Result<f64> {
    if let Some(index) = weights.iter().position(|&weight| !(weight > 0.0 && weight.is_finite())) {
        return Err(Error::invalid(format!(
            "`weights` has {:?} at index {index}; a weight must be positive and finite",
            weights[index]
        )));
    }
    match largest(weights) / weights.iter().copied().fold(f64::INFINITY, smaller) {
        ratio if ratio <= MAX_WEIGHT_RATIO => Ok(ratio),
        ratio => Err(Error::limit(format!(
            "`weights` differ by a factor of {ratio:e}; the limit is {MAX_WEIGHT_RATIO:e}"
        ))),
    }
}
