//! A box with axes of its own. A piece of a smooth surface fills it to the second order, and an upright box only to
//! the first.

use super::interval::Interval;
use super::vector::{Coordinates, Vector};
use crate::numeric::linalg::float::larger;

/// A box is grown by this share of its furthest coordinate: its axes, its centre and a point's offset are all rounded.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// Tuning: two normals have a mean if their sum keeps this share of their lengths.
const AGREEMENT: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct OrientedBox {
    pub centre: Vector,
    /// Orthonormal. The last is the normal of what it holds.
    pub axes: [Vector; 3],
    pub half_widths: Vector,
}

/// Orthonormal axes, of which the last is along `normal` and the first is nearest to `along`. Either may be zero.
pub(crate) fn axes_of(along: Vector, normal: Vector) -> [Vector; 3] {
    let direction = |vector: Vector| (vector / vector.max_norm()).direction();
    let normal = direction(normal)
        .or_else(|| direction(along).map(Vector::any_normal))
        .unwrap_or(Coordinates([0.0, 0.0, 1.0]));
    // What is left of a vector that is nearly normal is mostly rounding, and must be made level again.
    let second = direction(normal.cross(along)).map(|second| second.across(normal));
    let second =
        second.filter(|second| second.norm_sqr() > 0.5).map_or_else(|| normal.any_normal(), Vector::unit);
    [second.cross(normal), second, normal]
}

impl OrientedBox {
    pub const EMPTY: Self = Self { centre: Vector::ZERO, axes: [Vector::ZERO; 3], half_widths: Vector::ZERO };

    /// The box that has these `levels` along its `axes`, measured from `origin`.
    fn of_levels(origin: Vector, axes: [Vector; 3], levels: [Interval; 3]) -> Self {
        let centre = origin + (0..3).map(|k| axes[k] * levels[k].lerp(0.5)).sum();
        let margin =
            ROUNDING * (origin.max_norm() + levels.iter().map(|level| level.magnitude()).sum::<f64>());
        Self { centre, axes, half_widths: Coordinates(levels.map(|level| 0.5 * level.width() + margin)) }
    }

    /// Round at least one point, each given by its offset from `origin`.
    pub fn around(origin: Vector, axes: [Vector; 3], mut offsets: impl Iterator<Item = Vector>) -> Self {
        let first = offsets.next().expect("a box needs a point");
        let levels = offsets.fold(axes.map(|axis| Interval::at(axis.dot(first))), |levels, offset| {
            [0, 1, 2].map(|k| levels[k].including(axes[k].dot(offset)))
        });
        Self::of_levels(origin, axes, levels)
    }

    /// Round both, with their mean normal.
    pub fn union(&self, other: &Self) -> Self {
        let areas = [self, other].map(|each| each.half_widths[0] * each.half_widths[1]);
        let largest = if areas[0] >= areas[1] { self } else { other };
        let sum = self.axes[2] * areas[0] + other.axes[2] * areas[1];
        let has_mean = sum.norm() > AGREEMENT * (areas[0] + areas[1]);
        let axes = if has_mean { axes_of(largest.axes[0], sum) } else { largest.axes };
        let levels = axes.map(|axis| {
            let of = |each: &Self| {
                Interval::around((each.centre - self.centre).dot(axis), each.radius_along(axis))
            };
            of(self).union(of(other))
        });
        Self::of_levels(self.centre, axes, levels)
    }

    /// Half the width of its shadow on a unit `direction`.
    #[inline]
    pub fn radius_along(&self, direction: Vector) -> f64 {
        Coordinates(self.axes.map(|axis| axis.dot(direction).abs())).dot(self.half_widths)
    }

    #[inline]
    pub fn moved(&self, scale: f64, shift: Vector) -> Self {
        Self { centre: self.centre * scale + shift, axes: self.axes, half_widths: self.half_widths * scale }
    }

    /// Its squared distance from the origin.
    #[inline]
    pub fn distance_sqr(&self) -> f64 {
        let beyond = |k: usize| larger(self.centre.dot(self.axes[k]).abs() - self.half_widths[k], 0.0);
        Coordinates([0, 1, 2].map(beyond)).norm_sqr()
    }
}
