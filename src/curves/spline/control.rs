//! The caller's control points, checked.

use crate::curves::bezier::view::{Curve, weight_ratio};
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::vector::{Vector, check_coordinates};

/// The most control points of one spline, and of all its spans together.
pub(crate) const MAX_SPLINE_POINTS: usize = 100_000_000;

/// A Cartesian control point and its weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pole {
    pub point: Vector,
    pub weight: f64,
}

/// Any number of borrowed control points, in one to three dimensions.
#[derive(Clone, Copy)]
pub(crate) struct Control<'a> {
    points: &'a [f64],
    weights: Option<&'a [f64]>,
    pub dimension: usize,
}

pub(crate) fn check_dimension(dimension: usize) -> Result<()> {
    if (1..=3).contains(&dimension) {
        return Ok(());
    }
    Err(Error::invalid(format!("`dimension` is {dimension}; it must be 1, 2 or 3")))
}

impl<'a> Control<'a> {
    /// Refuses a count or a dimension, before any point is read.
    pub fn check_size(count: usize, dimension: usize) -> Result<()> {
        check_dimension(dimension)?;
        match count {
            0 => Err(Error::invalid("`points` is empty: `count` is 0")),
            1..=MAX_SPLINE_POINTS => Ok(()),
            _ => Err(Error::limit(format!(
                "`count` is {count} control points; the limit is {MAX_SPLINE_POINTS}"
            ))),
        }
    }

    pub fn new(points: &'a [f64], weights: Option<&'a [f64]>, dimension: usize) -> Result<Self> {
        let count = points.len().div_ceil(dimension.max(1));
        Self::check_size(count, dimension)?;
        if count * dimension != points.len() {
            return Err(Error::invalid(format!(
                "`points` has {} coordinates, which is no multiple of the `dimension` {dimension}",
                points.len()
            )));
        }
        if let Some(weights) = weights.filter(|weights| weights.len() != count) {
            return Err(Error::invalid(format!(
                "there are {} `weights` for {count} `points`",
                weights.len()
            )));
        }
        check_coordinates(points, "points")?;
        weights.map(weight_ratio).transpose()?;
        Ok(Self { points, weights, dimension })
    }

    pub fn count(&self) -> usize {
        self.points.len() / self.dimension
    }

    pub(crate) fn poles(&self) -> impl Iterator<Item = Pole> {
        self.points.chunks_exact(self.dimension).enumerate().map(|(k, point)| Pole {
            point: Vector::padded(point),
            weight: self.weights.map_or(1.0, |weights| weights[k] / weights[0]),
        })
    }
}

impl<'a> From<&Curve<'a>> for Control<'a> {
    fn from(curve: &Curve<'a>) -> Self {
        Self { points: curve.points, weights: curve.weights, dimension: curve.dimension }
    }
}

pub(crate) fn bounds_of(poles: &[Pole]) -> Bounds {
    Bounds::of(poles.iter().map(|pole| pole.point))
}
