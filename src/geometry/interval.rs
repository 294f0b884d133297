//! A closed range of numbers.

use crate::numeric::linalg::float::{larger, smaller};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub start: f64,
    pub end: f64,
}

impl Interval {
    pub const UNIT: Self = Self { start: 0.0, end: 1.0 };

    #[inline]
    pub fn at(value: f64) -> Self {
        Self { start: value, end: value }
    }

    #[inline]
    pub fn around(centre: f64, radius: f64) -> Self {
        Self { start: centre - radius, end: centre + radius }
    }

    #[inline]
    pub fn width(self) -> f64 {
        self.end - self.start
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { start: smaller(other.start, self.start), end: larger(other.end, self.end) }
    }

    #[inline]
    pub fn including(self, value: f64) -> Self {
        self.union(Self::at(value))
    }

    #[inline]
    pub fn grown(self, margin: f64) -> Self {
        Self { start: self.start - margin, end: self.end + margin }
    }

    #[inline]
    pub fn moved(self, shift: f64) -> Self {
        Self { start: self.start + shift, end: self.end + shift }
    }

    /// What the two have in common, if anything.
    #[inline]
    pub fn common(self, other: Self) -> Option<Self> {
        let common = Self { start: larger(other.start, self.start), end: smaller(other.end, self.end) };
        (common.start <= common.end).then_some(common)
    }

    /// The part between these `shares` of the way along.
    #[inline]
    pub fn part(self, shares: Self) -> Self {
        let start = self.lerp(shares.start);
        Self { start, end: larger(self.lerp(shares.end), start) }
    }

    #[inline]
    pub fn ends(self) -> [f64; 2] {
        [self.start, self.end]
    }

    /// The part within [0, 1], or the nearer end of that.
    #[inline]
    pub fn within_unit(self) -> Self {
        Self { start: Self::UNIT.clamp(self.start), end: Self::UNIT.clamp(self.end) }
    }

    /// The larger magnitude of an end.
    #[inline]
    pub fn magnitude(self) -> f64 {
        larger(self.start.abs(), self.end.abs())
    }

    /// How far apart two intervals are; negative if they overlap.
    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        larger(self.start - other.end, other.start - self.end)
    }

    /// The value `share` of the way along, which is exact at the ends and never outside them.
    #[inline]
    pub fn lerp(self, share: f64) -> f64 {
        self.clamp((1.0 - share) * self.start + share * self.end)
    }

    /// The start, for NaN.
    #[inline]
    pub fn clamp(self, value: f64) -> f64 {
        smaller(larger(value, self.start), self.end)
    }

    #[inline]
    pub fn holds(self, value: f64) -> bool {
        self.start <= value && value <= self.end
    }

    #[inline]
    pub fn halves(self) -> [Self; 2] {
        let middle = self.lerp(0.5);
        [Self { end: middle, ..self }, Self { start: middle, ..self }]
    }
}
