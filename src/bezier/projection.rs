//! The nearest point of a curve to a given point, from a parameter close by.

use super::evaluate::Bezier;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;

/// Newton's method needs under ten steps at a simple root. At a multiple one it gains at least a
/// third of a bit a step, and this many reach the tolerance.
pub(crate) const MAX_NEWTON_STEPS: usize = 64;
/// Tuning: a step that fails is cut to this share. Near a cusp steps are far too long, so cutting
/// hard saves evaluations.
pub(crate) const BACKTRACK: f64 = 0.25;

impl Bezier<'_> {
    /// From `t`, descends to the foot of `point` within `range`. Returns it and the distance.
    pub fn foot(self, point: Vector, range: Interval, mut t: f64) -> (f64, f64) {
        let mut here = self.jet(t);
        let mut length = 1.0;
        for _ in 0..MAX_NEWTON_STEPS {
            // The foot on the tangent.
            let step = length * (point - here.point).dot(here.velocity) / here.velocity.norm_sqr();
            let next = range.clamp(t + step);
            if !step.is_finite() || next == t {
                break;
            }

            // A move this small beside the distance changes its square by less than rounding.
            let there = self.jet(next);
            let before = (point - here.point).norm_sqr();
            let is_last = (there.point - here.point).norm_sqr() <= f64::EPSILON * (before + f64::EPSILON);
            if (point - there.point).norm_sqr() < before || is_last {
                t = next;
                here = there;
                length = 1.0;
            } else {
                length *= BACKTRACK * (next - t) / step;
            }
            if is_last {
                break;
            }
        }
        (t, (point - here.point).norm())
    }
}
