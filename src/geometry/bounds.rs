//! Axis-aligned boxes.

use super::vector::Vector;
use crate::linalg::float::{larger, smaller};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: [f64; 3],
    pub high: [f64; 3],
}

impl Bounds {
    #[inline(always)]
    pub fn at(point: Vector) -> Self {
        Self { low: point.0, high: point.0 }
    }

    /// Of at least one point.
    #[inline(always)]
    pub fn of(mut points: impl Iterator<Item = Vector>) -> Self {
        let first = Self::at(points.next().expect("a box needs a point"));
        points.fold(first, |bounds, point| bounds.union(Self::at(point)))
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
