//! From a start to a local minimum on a patch, by Newton's method within a rectangle.

use super::evaluate::{Patch, PatchJet};
use super::grid::{Rectangle, paired};
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::{larger, power_of_two};
use crate::numeric::linalg::small::solve_symmetric;

/// Near a singular point each step gains only a bit or two.
const MAX_STEPS: usize = 64;
/// A value is rounded by this share of the lengths that it is made from.
const VALUE_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// A Hessian is definite if its determinant keeps this share of its diagonal's product; less may be rounding.
const DEFINITE: f64 = power_of_two(-44);

/// What is to be least.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Objective {
    /// The squared distance from the frame's origin.
    Distance,
    /// The product with this unit vector.
    Height(Vector),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Minimum {
    pub at: [f64; 2],
    pub value: f64,
    /// Whether it is a local minimum to within rounding.
    pub is_settled: bool,
}

/// The objective to second order, but for a positive factor.
struct Quadratic {
    gradient: [f64; 2],
    hessian: [f64; 3],
}

impl Objective {
    #[inline]
    pub fn value(self, point: Vector) -> f64 {
        match self {
            Self::Distance => point.norm_sqr(),
            Self::Height(up) => point.dot(up),
        }
    }

    #[inline]
    fn quadratic(self, jet: &PatchJet) -> Quadratic {
        let (up, metric) = match self {
            Self::Distance => (jet.point, jet.metric()),
            Self::Height(up) => (up, [0.0; 3]),
        };
        Quadratic { gradient: jet.levels(up), hessian: [0, 1, 2].map(|k| metric[k] + jet.second[k].dot(up)) }
    }

    fn rounding(self, point: Vector, size: f64) -> f64 {
        let length = point.max_norm();
        VALUE_ROUNDING * (length + size) * if matches!(self, Self::Distance) { 2.0 * length } else { 1.0 }
    }
}

impl Quadratic {
    fn gain(&self, [u, v]: [f64; 2]) -> f64 {
        let [by_u, mixed, by_v] = self.hessian;
        -(u * (self.gradient[0] + 0.5 * by_u * u + mixed * v) + v * (self.gradient[1] + 0.5 * by_v * v))
    }

    /// The best step `along` within `room`, after the `other` step. Where the objective is concave, it goes as far as
    /// if it were convex.
    fn step_along(&self, along: usize, other: f64, room: Rectangle) -> f64 {
        let slope = self.gradient[along] + self.hessian[1] * other;
        if slope == 0.0 { 0.0 } else { room[along].clamp(-slope / self.hessian[2 * along].abs()) }
    }

    /// The best step within `room`, and whether that goes to a minimum.
    fn step(&self, room: Rectangle) -> ([f64; 2], bool) {
        let Self { gradient, hessian } = *self;
        let is_held = |k: usize| {
            (room[k].start == 0.0 && gradient[k] > 0.0)
                || (room[k].end == 0.0 && gradient[k] < 0.0)
                || room[k].width() == 0.0
        };
        let is_definite =
            hessian[0] > 0.0 && (1.0 - DEFINITE) * hessian[0] * hessian[2] > hessian[1] * hessian[1];
        let Some(free) = solve_symmetric(hessian, gradient.map(|slope| -slope)).filter(|_| is_definite)
        else {
            let first = self.step_along(0, 0.0, room);
            let is_convex = |k: usize| is_held(k) || (is_held(1 - k) && hessian[2 * k] > 0.0);
            let step = if is_held(1) { [first, 0.0] } else { [first, self.step_along(1, first, room)] };
            return (step, is_convex(0) && is_convex(1));
        };

        // Beyond the room, the least is on a side that the free step passes.
        let on_side = |along: usize| {
            let side = room[along].clamp(free[along]);
            (side != free[along]).then(|| paired(along, side, self.step_along(1 - along, side, room)))
        };
        let step = match (on_side(0), on_side(1)) {
            (Some(first), Some(second)) => {
                if self.gain(first) >= self.gain(second) {
                    first
                } else {
                    second
                }
            }
            (first, second) => first.or(second).unwrap_or(free),
        };
        (step, true)
    }
}

impl Patch<'_> {
    /// Descends from `start` within `rectangle`.
    #[inline(never)]
    pub fn descend(&self, objective: Objective, rectangle: Rectangle, start: [f64; 2]) -> Minimum {
        let mut at = [0, 1].map(|k| rectangle[k].clamp(start[k]));
        let mut best = Minimum { at, value: f64::INFINITY, is_settled: false };
        let mut last_length = f64::INFINITY;
        for _ in 0..MAX_STEPS {
            let jet = self.jet(at);
            let (value, rounding) = (objective.value(jet.point), objective.rounding(jet.point, self.size));
            if value > best.value + rounding {
                at = [0, 1].map(|k| best.at[k] + 0.25 * (at[k] - best.at[k]));
                continue;
            }
            best = Minimum { at, value, is_settled: false };

            // A step to a side ends exactly on it.
            let room = [0, 1].map(|k| rectangle[k].moved(-at[k]));
            let quadratic = objective.quadratic(&jet);
            let (step, is_minimum) = quadratic.step(room);
            let end = |k: usize| match step[k] {
                step if step == room[k].start => rectangle[k].start,
                step if step == room[k].end => rectangle[k].end,
                step => rectangle[k].clamp(at[k] + step),
            };
            let next = [end(0), end(1)];

            if next == at {
                return Minimum { is_settled: is_minimum, ..best };
            } else if is_minimum && jet.is_last_step(step, self.size) && jet.keeps_tangents(step) {
                return Minimum { at: next, value: objective.value(self.at(next)), is_settled: true };
            }
            let length = larger(step[0].abs(), step[1].abs());
            if quadratic.gain(step) <= rounding && length >= last_length {
                break;
            }
            (at, last_length) = (next, length);
        }
        best
    }

    /// A foot of `point` within `rectangle`, which is sought from `start`; and its distance.
    #[inline]
    pub fn foot(&self, point: Vector, rectangle: Rectangle, start: [f64; 2]) -> ([f64; 2], f64) {
        let found = self.seen_from(point).descend(Objective::Distance, rectangle, start);
        (found.at, found.value.sqrt())
    }
}
