//! The nearest point of a curve to a given point, from a parameter close by.

use super::evaluate::{Bezier, Jet, unrolled};
use crate::algebra::poly::horner::bernstein;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;

/// Newton's method needs under ten steps at a simple root. At a multiple one it gains at least a
/// third of a bit a step, and this many reach the tolerance.
pub(crate) const MAX_NEWTON_STEPS: usize = 64;
/// Tuning: a step that fails is cut to this share. Near a cusp steps are far too long, so cutting
/// hard saves evaluations.
pub(crate) const BACKTRACK: f64 = 0.25;
/// Over a step this short, divided by its weight ratio, a curve leaves its tangent by less than rounding.
const STRAIGHT_STEP: f64 = power_of_two(-30);

/// Where a descent ended.
#[derive(Clone, Copy)]
pub(crate) struct Descent {
    pub t: f64,
    pub distance: f64,
    pub squared_speed: f64,
}

#[inline(always)]
fn descend(jet: impl Fn(f64) -> Jet, point: Vector, range: Interval, mut t: f64, straight: f64) -> Descent {
    let mut here = jet(t);
    let mut length = 1.0;
    for _ in 0..MAX_NEWTON_STEPS {
        // The foot on the tangent.
        let step = length * (point - here.point).dot(here.velocity) / here.velocity.norm_sqr();
        let next = range.clamp(t + step);
        if !step.is_finite() || next == t {
            break;
        }

        if step.abs() <= straight && length == 1.0 {
            here.point = here.point + here.velocity * (next - t);
            t = next;
            break;
        }

        // A move this small beside the distance changes its square by less than rounding.
        let there = jet(next);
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
    Descent { t, distance: (point - here.point).norm(), squared_speed: here.velocity.norm_sqr() }
}

impl Bezier<'_> {
    /// From `t`, descends to the foot of `point` within `range`.
    #[inline(never)]
    pub fn descend(self, point: Vector, range: Interval, t: f64) -> Descent {
        let straight = STRAIGHT_STEP / self.weight_ratio();
        unrolled!(self.control, |control| descend(
            #[inline(always)]
            |t| self.jet_from(bernstein(control, t)),
            point,
            range,
            t,
            straight
        ))
    }

    /// That foot, and the distance.
    #[inline(always)]
    pub fn foot(self, point: Vector, range: Interval, t: f64) -> (f64, f64) {
        let Descent { t, distance, .. } = self.descend(point, range, t);
        (t, distance)
    }
}
