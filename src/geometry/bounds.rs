//! Axis-aligned boxes.

use super::vector::{Coordinates, Vector};
use crate::numeric::linalg::float::{larger, smaller};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: [f64; 3],
    pub high: [f64; 3],
}

impl Bounds {
    #[inline]
    pub fn at(point: Vector) -> Self {
        Self { low: point.0, high: point.0 }
    }

    /// Of at least one point.
    #[inline]
    pub fn of(mut points: impl Iterator<Item = Vector>) -> Self {
        let first = Self::at(points.next().expect("a box needs a point"));
        points.fold(first, |bounds, point| bounds.union(Self::at(point)))
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            low: std::array::from_fn(|k| smaller(self.low[k], other.low[k])),
            high: std::array::from_fn(|k| larger(self.high[k], other.high[k])),
        }
    }

    /// Whether the boxes are within `distance` along every axis.
    #[inline]
    pub fn is_near(&self, other: &Self, distance: f64) -> bool {
        (0..3).fold(true, |near, k| {
            near & (self.low[k] - other.high[k] <= distance) & (other.low[k] - self.high[k] <= distance)
        })
    }

    pub fn holds(&self, other: &Self) -> bool {
        (0..3).all(|k| self.low[k] <= other.low[k] && other.high[k] <= self.high[k])
    }

    /// The vector between the nearest points of the boxes, but for its signs.
    #[inline]
    pub fn least_offset(&self, other: &Self) -> Vector {
        let apart = |k: usize| larger(self.low[k] - other.high[k], other.low[k] - self.high[k]);
        Coordinates(std::array::from_fn(|k| larger(apart(k), 0.0)))
    }

    /// The vector between the furthest points of the boxes, but for its signs.
    #[inline]
    pub fn greatest_offset(&self, other: &Self) -> Vector {
        Coordinates(std::array::from_fn(|k| larger(self.high[k] - other.low[k], other.high[k] - self.low[k])))
    }

    #[inline]
    pub fn diagonal(&self) -> Vector {
        Coordinates(self.high) - Coordinates(self.low)
    }

    /// The box after a map that keeps the order along each axis.
    #[inline]
    pub fn mapped(&self, map: impl Fn(Vector) -> Vector) -> Self {
        Self { low: map(Coordinates(self.low)).0, high: map(Coordinates(self.high)).0 }
    }

    #[inline]
    pub fn grown(&self, margin: f64) -> Self {
        Self { low: self.low.map(|x| x - margin), high: self.high.map(|x| x + margin) }
    }

    /// The longest side.
    #[inline]
    pub fn extent(&self) -> f64 {
        (0..3).fold(0.0, |top, k| larger(self.high[k] - self.low[k], top))
    }

    /// The largest coordinate.
    #[inline]
    pub fn magnitude(&self) -> f64 {
        (0..3).fold(0.0, |top, k| larger(larger(self.high[k], -self.low[k]), top))
    }
}
