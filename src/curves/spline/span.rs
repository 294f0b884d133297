//! A Bézier span of a spline, and a place on one.

use crate::geometry::interval::Interval;
use crate::geometry::pace::Pace;
use crate::geometry::vector::Vector;
use std::cmp::Ordering;

/// Where a span comes from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Source {
    /// The index of the first control point of the definition that governs it.
    pub first: usize,
    /// The spline's parameter less the definition's.
    pub offset: f64,
}

/// Its control points are kept relative to an origin of its own, so that a span far along a long curve
/// has all its digits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    /// The index of its first control point in the spline's list, and their number.
    pub first: usize,
    pub len: usize,
    pub is_rational: bool,
    /// In model units.
    pub origin: Vector,
    /// The diagonal of the box of its control points, in the spline's unit.
    pub size: f64,
    /// In the caller's parameter.
    pub range: Interval,
    /// The angle that it covers if the caller's parameter is in proportion to that, as on an arc; otherwise 0.
    pub sweep: f64,
    pub source: Source,
}

impl Span {
    /// Whether its knots differ only by rounding.
    pub(super) fn is_sliver(&self) -> bool {
        self.pace().is_sliver()
    }

    #[inline]
    pub fn pace(&self) -> Pace {
        Pace { range: self.range, sweep: self.sweep }
    }

    /// The caller's parameter at `t`.
    #[inline]
    pub fn parameter(&self, t: f64) -> f64 {
        self.pace().parameter(t)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Backward,
    Forward,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Backward, Self::Forward];

    #[inline]
    pub fn sign(self) -> f64 {
        2.0 * self.exit() - 1.0
    }

    /// The parameter at which a walk this way leaves a span.
    #[inline]
    pub fn exit(self) -> f64 {
        f64::from(self == Self::Forward)
    }

    #[inline]
    pub fn reversed(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

/// A span, and a parameter in [0, 1]. On a closed curve the index runs on past the seam, both ways.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place {
    pub span: i64,
    pub t: f64,
}

impl Place {
    #[inline]
    pub fn is_on_knot(self) -> bool {
        self.t == 0.0 || self.t == 1.0
    }

    /// How many spans it is after `other`.
    #[inline]
    pub fn after(self, other: Self) -> f64 {
        (self.span - other.span) as f64 + (self.t - other.t)
    }

    #[inline]
    pub fn order(&self, other: &Self) -> Ordering {
        self.span.cmp(&other.span).then(self.t.total_cmp(&other.t))
    }
}
