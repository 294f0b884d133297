//! The foot of a near point on a patch that is extended beyond its sides, from a good guess. Unlike a descent's, it is a
//! smooth function of the point.

use super::evaluate::{Patch, PatchJet};
use super::grid::paired;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::small::solve_symmetric;

/// From its neighbour's, a foot takes two steps, or a few more near a singular point.
const MAX_STEPS: usize = 8;
/// Tuning: a foot that is further out of the patch than this is of no use, and its weights may change sign.
const REACH: Interval = Interval { start: -1.0, end: 2.0 };

pub(crate) struct Perpendicular {
    pub foot: [f64; 2],
    /// From the foot to the point.
    pub offset: Vector,
    /// At the foot, but for the last step.
    pub jet: PatchJet,
    hessian: [f64; 3],
    held: Option<usize>,
}

/// The step that `hessian` takes to these `levels`, with a parameter `held`.
#[inline]
pub(crate) fn solve_held(hessian: [f64; 3], levels: [f64; 2], held: Option<usize>) -> Option<[f64; 2]> {
    match held {
        None => solve_symmetric(hessian, levels),
        Some(along) => Some(levels[1 - along] / hessian[2 - 2 * along])
            .filter(|step| step.is_finite())
            .map(|step| paired(along, 0.0, step)),
    }
}

impl Perpendicular {
    /// How fast the foot moves when the point has this `velocity`.
    #[inline]
    pub fn rate(&self, velocity: Vector) -> [f64; 2] {
        solve_held(self.hessian, self.jet.levels(velocity), self.held).unwrap_or([0.0; 2])
    }
}

impl Patch<'_> {
    /// With one parameter `held` at its `guess`, if any.
    #[inline(never)]
    pub fn perpendicular(
        &self,
        point: Vector,
        mut guess: [f64; 2],
        held: Option<usize>,
    ) -> Option<Perpendicular> {
        for _ in 0..MAX_STEPS {
            guess.iter().all(|&each| REACH.holds(each)).then_some(())?;
            let jet = self.jet(guess);
            let offset = point - jet.point;
            let hessian = [0, 1, 2].map(|k| jet.metric()[k] - jet.second[k].dot(offset));

            // At a pole the foot is no better for any step round it.
            let is_on_patch = offset.max_norm() <= f64::EPSILON * self.size;
            let step = if is_on_patch { [0.0; 2] } else { solve_held(hessian, jet.levels(offset), held)? };
            guess = [0, 1].map(|k| guess[k] + step[k]);
            if jet.is_last_step(step, self.size) {
                return Some(Perpendicular {
                    foot: guess,
                    offset: offset - jet.advance(step),
                    jet,
                    hessian,
                    held,
                });
            }
        }
        None
    }
}
