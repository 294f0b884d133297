//! A borrowed curve that has been checked.

use super::evaluate::Bezier;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::{Frame, requested};
use crate::geometry::vector::{Coordinates, Homogeneous, MAX_COORDINATE, Vector, check_coordinates};
use crate::numeric::linalg::float::{larger, power_of_two, smaller};
use crate::numeric::memory;

pub(crate) const MAX_CURVE_DEGREE: usize = 64;
/// Beyond this, a parameter cannot resolve the part of the curve that the small weights govern.
const MAX_WEIGHT_RATIO: f64 = 1e8;
/// The least tolerance, over the size and the number of points. Contacts are mapped to 2⁻⁶ of the
/// tolerance, and that must exceed the rounding of an evaluation, 2ε for each point.
const LEAST_SHARE: f64 = power_of_two(-45);
/// Unequal weights speed a curve up; this keeps one step of the parameter within the same 2⁻⁶.
const LEAST_SHARE_PER_WEIGHT_RATIO: f64 = power_of_two(-48);
/// Lower degrees are raised to cubics, and round as those do.
const LEAST_COUNT: f64 = 4.0;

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
    #[inline(always)]
    pub fn from_flat(points: &'a [f64], weights: Option<&'a [f64]>, dimension: usize) -> Result<Self> {
        let count = if dimension == 2 { points.len().div_ceil(2) } else { points.len().div_ceil(3) };
        Self::check_size(count, dimension)?;
        if count * dimension != points.len() || weights.is_some_and(|weights| weights.len() != count) {
            return Err(Error::invalid(
                "`points` and `weights` do not hold the same whole number of control points",
            ));
        }
        let bounds = match (dimension, count) {
            (2, 4) => checked_bounds::<2>(&points[..8]),
            (2, _) => checked_bounds::<2>(points),
            _ => checked_bounds::<3>(points),
        }?;

        let mut curve = Self { points, weights, count, dimension, bounds, weight_ratio: 1.0 };
        if let Some(weights) = weights {
            curve.weight_ratio = weight_ratio(weights)?;
            curve.weights = curve.weights.filter(|_| curve.weight_ratio > 1.0);
        }
        Ok(curve)
    }

    /// Refuses a count or a dimension, before any point is read.
    #[inline(always)]
    pub(crate) fn check_size(count: usize, dimension: usize) -> Result<()> {
        if dimension != 2 && dimension != 3 {
            Err(Error::invalid(format!("`dimension` is {dimension}; it must be 2 or 3")))
        } else if count == 0 {
            Err(Error::invalid("`points` is empty: `count` is 0"))
        } else {
            check_degree_limit(count)
        }
    }

    /// Control point `k`; z is 0 in the plane.
    #[inline(always)]
    pub(crate) fn point(&self, k: usize) -> Vector {
        let point = &self.points[k * self.dimension..][..self.dimension];
        Coordinates([point[0], point[1], point.get(2).copied().unwrap_or(0.0)])
    }

    /// Weight `k`, scaled so that the first is 1.
    #[inline(always)]
    pub(crate) fn weight(&self, k: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[k] / weights[0])
    }

    /// The least tolerance that the curve supports, as a share of the size of a pair.
    #[inline(always)]
    pub(crate) fn least_share(&self) -> f64 {
        least_share(self.count, self.weight_ratio)
    }

    /// The least tolerance that a pair supports.
    #[inline(always)]
    fn least_with(&self, other: &Curve) -> f64 {
        larger(self.least_share(), other.least_share()) * larger(self.bounds.extent(), other.bounds.extent())
    }

    /// The caller's tolerance for a pair, or the automatic one; raised to the least.
    #[inline(always)]
    pub(crate) fn tolerance_with(&self, other: &Curve, tolerance: f64) -> f64 {
        larger(requested(tolerance, self.bounds.union(other.bounds).magnitude()), self.least_with(other))
    }

    /// The frame of a pair; `None` if their boxes are further apart than the tolerance.
    #[inline(always)]
    pub(crate) fn frame_with(&self, other: &Curve, tolerance: f64) -> Option<Frame> {
        Frame::new(&self.bounds, &other.bounds, self.tolerance_with(other, tolerance))
    }

    pub(crate) fn frame(&self, tolerance: f64) -> Frame {
        self.frame_with(self, tolerance).expect("a box is near itself")
    }

    /// The control points in `frame` of a cubic in the plane.
    #[inline(always)]
    pub(crate) fn planar_cubic<const RATIONAL: bool>(&self, frame: &Frame) -> [Homogeneous; 4] {
        let points = &self.points[..8];
        let weights = self.weights.filter(|_| RATIONAL).map_or(&[1.0; 4][..], |weights| &weights[..4]);
        let mut control = [Homogeneous::ZERO; 4];
        for k in 0..4 {
            let weight = if k == 0 { 1.0 } else { weights[k] / weights[0] };
            let [x, y, _] = frame.to_frame(Coordinates([points[2 * k], points[2 * k + 1], 0.0])).0;
            control[k] = Coordinates([x * weight, y * weight, 0.0, weight]);
        }
        control
    }

    /// The curve in `frame`, with its points kept in `control`.
    #[inline(always)]
    pub(crate) fn load<'b>(&self, frame: &Frame, control: &'b mut Vec<Homogeneous>) -> Result<Bezier<'b>> {
        control.clear();
        memory::reserve(control, self.count + 1)?;
        let planar = |&[x, y]: &[f64; 2]| frame.to_frame(Coordinates([x, y, 0.0]));
        match (self.dimension, self.weights, self.points.as_chunks().0) {
            (2, None, points) => control.extend(points.iter().map(|point| planar(point).weighted(1.0))),
            (2, Some(weights), points) => {
                control.resize(self.count, Homogeneous::ZERO);
                for ((loaded, point), weight) in control.iter_mut().zip(points).zip(weights) {
                    *loaded = planar(point).weighted(weight / weights[0]);
                }
            }
            _ => control
                .extend((0..self.count).map(|k| frame.to_frame(self.point(k)).weighted(self.weight(k)))),
        }
        if self.count == 1 {
            control.push(control[0]);
        }
        Ok(Bezier::new(control, self.weights.is_some()))
    }
}

/// Refuses too many control points for one Bézier curve.
#[inline(always)]
pub(crate) fn check_degree_limit(count: usize) -> Result<()> {
    if count <= MAX_CURVE_DEGREE + 1 {
        return Ok(());
    }
    Err(Error::limit(format!("`count` is {count} control points; the limit is degree {MAX_CURVE_DEGREE}")))
}

/// The box of at least one point of `D` coordinates, if all are usable.
#[inline(always)]
fn checked_bounds<const D: usize>(coordinates: &[f64]) -> Result<Bounds> {
    let points = coordinates.as_chunks::<D>().0;
    let [mut low, mut high] = [points[0]; 2];
    let mut sums = [0.0; D];
    for point in points {
        for k in 0..D {
            low[k] = smaller(point[k], low[k]);
            high[k] = larger(point[k], high[k]);
            sums[k] += point[k].abs();
        }
    }
    // A sum keeps a NaN, which a comparison would drop.
    if !sums.iter().all(|&sum| sum <= MAX_COORDINATE) {
        check_each(coordinates)?;
    }
    Ok(Bounds { low: Vector::padded(&low).0, high: Vector::padded(&high).0 })
}

#[cold]
#[inline(never)]
fn check_each(coordinates: &[f64]) -> Result<()> {
    check_coordinates(coordinates, "points")
}

/// The least tolerance that a curve with `count` control points supports, as a share of its size.
#[inline(always)]
pub(crate) fn least_share(count: usize, weight_ratio: f64) -> f64 {
    larger(count as f64, LEAST_COUNT) * larger(LEAST_SHARE, LEAST_SHARE_PER_WEIGHT_RATIO * weight_ratio)
}

/// The largest weight over the smallest, if all are usable.
#[inline(always)]
pub(crate) fn weight_ratio(weights: &[f64]) -> Result<f64> {
    // A sum keeps a NaN, which a comparison would drop.
    let [least, most, sum] = weights.iter().fold([f64::INFINITY, 0.0, 0.0], |[least, most, sum], &weight| {
        [smaller(weight, least), larger(weight, most), sum + weight]
    });
    let ratio = most / least;
    if least > 0.0 && sum > 0.0 && ratio <= MAX_WEIGHT_RATIO {
        Ok(ratio)
    } else {
        Err(unusable_weights(weights, ratio))
    }
}

#[cold]
fn unusable_weights(weights: &[f64], ratio: f64) -> Error {
    if let Some(index) = weights.iter().position(|&weight| !(weight > 0.0 && weight.is_finite())) {
        return Error::invalid(format!(
            "`weights` has {:?} at index {index}; a weight must be positive and finite",
            weights[index]
        ));
    }
    Error::limit(format!("`weights` differ by a factor of {ratio:e}; the limit is {MAX_WEIGHT_RATIO:e}"))
}
