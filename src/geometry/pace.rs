//! How the caller's parameter runs over one Bézier span, whose own runs from 0 to 1.

use super::interval::Interval;
use super::knots::KNOT_ROUNDING;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    /// In the caller's parameter.
    pub range: Interval,
    /// The angle that the span covers if the caller's parameter is in proportion to that, as on an arc; otherwise 0.
    pub sweep: f64,
}

impl Pace {
    /// Whether its knots differ only by rounding.
    pub fn is_sliver(self) -> bool {
        self.range.width() <= KNOT_ROUNDING * self.range.magnitude()
    }

    /// For an arc, the angle θ from its middle at `t`. A rational quadratic with equal end weights has
    /// tan(θ/2) = (2t − 1)·tan(sweep/4).
    pub fn angle(self, t: f64) -> f64 {
        2.0 * ((2.0 * t - 1.0) * (0.25 * self.sweep).tan()).atan()
    }

    /// The caller's parameter at `t`.
    #[inline]
    pub fn parameter(self, t: f64) -> f64 {
        let width = self.range.width();
        let advance = match t {
            0.0 => return self.range.start,
            1.0 => return self.range.end,
            _ if self.sweep > 0.0 => 0.5 * width + self.angle(t) * (width / self.sweep),
            _ => t * width,
        };
        self.range.clamp(self.range.start + advance)
    }

    /// The span's own parameter at a `share` of its range, and how fast it changes with that.
    #[inline]
    pub fn own(self, share: f64) -> (f64, f64) {
        if self.sweep <= 0.0 {
            return (share, 1.0);
        }
        let (tangent, of_end) = ((0.5 * self.sweep * (share - 0.5)).tan(), (0.25 * self.sweep).tan());
        (0.5 + 0.5 * tangent / of_end, 0.25 * self.sweep * (1.0 + tangent * tangent) / of_end)
    }

    /// The inverse of [`Self::parameter`], which is exact at and beyond the ends.
    pub fn local(self, parameter: f64) -> f64 {
        Interval::UNIT.clamp(match parameter {
            _ if parameter <= self.range.start => 0.0,
            _ if parameter >= self.range.end => 1.0,
            _ => self.own((parameter - self.range.start) / self.range.width()).0,
        })
    }
}
