//! The one crossing of two pieces whose directions are clear of each other.
//!
//! If no move along the curve can cancel moves along the patch, the two meet once at most, and every contact is within a
//! few tolerances of that point. Newton's method finds it.

use super::parts::Part;
use super::scene::Couple;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::linalg::float::{larger, power_of_two};
use crate::numeric::linalg::small::dual_basis;
use crate::surfaces::patch::cone::{Axes, longest_moves};
use crate::surfaces::patch::grid::Rectangle;
use crate::surfaces::patch::piece::Piece;

/// From the pieces' chords, Newton's method has converged by then if it will.
const MAX_STEPS: usize = 8;
/// After a step this short, the next would be rounding.
const LAST_STEP: f64 = power_of_two(-29);
/// The part ends where the gap is this many tolerances, beyond what any other piece would add to it.
const EXIT_GAP: f64 = 1.125;
/// Over the window that holds the contacts, the pieces must be straight to this share of the tolerance.
const STRAIGHTNESS: f64 = 1.0 / 16.0;

/// What is known of two pieces.
pub(super) enum Crossing {
    Plain(Part),
    /// They cross, but near a knot or an end, or they bend within the tolerance.
    Intricate,
    Unknown,
}

/// Where Newton's method has ended: the parameters of the patch and of the curve, the derivatives by each, and the gap.
struct Root {
    at: [f64; 3],
    tangents: [Vector; 3],
    gap: f64,
}

impl Couple<'_> {
    fn newton(&self, ranges: [Interval; 3], mut at: [f64; 3]) -> Option<Root> {
        for _ in 0..MAX_STEPS {
            let (own, other) = (self.patch.jet([at[0], at[1]]), self.curve.jet(at[2]));
            let tangents = [own.tangents[0], own.tangents[1], other.velocity * -1.0];
            let step = dual_basis(tangents.map(|tangent| tangent.0))?
                .map(|dual| Coordinates(dual).dot(other.point - own.point));
            let next = [0, 1, 2].map(|k| at[k] + step[k]);
            if Coordinates(step).max_norm() <= LAST_STEP {
                let gap = (self.patch.at([next[0], next[1]]) - self.curve.at(next[2])).norm();
                return (0..3).all(|k| ranges[k].holds(next[k])).then_some(Root { at: next, tangents, gap });
            }
            // One step may overshoot. If the next does too, the root is outside.
            let kept = [0, 1, 2].map(|k| ranges[k].clamp(next[k]));
            (0..3).all(|k| kept[k] == next[k] || kept[k] != at[k]).then_some(())?;
            at = kept;
        }
        None
    }

    /// Whether the window that these `steps` span about a `root` is clear of all knots, and straight. With n control legs,
    /// weights up to r apart and a box of this size, a second derivative is under 4n²r²·size.
    fn is_plain(&self, root: &Root, steps: [f64; 3], curve_size: f64) -> bool {
        let bend = |legs: f64, ratio: f64, size: f64| 2.0 * (legs * ratio).powi(2) * size;
        let legs = (0..2).map(|k| (self.patch.grid.len(k) - 1) as f64 * steps[k]).sum();
        let of_patch = bend(legs, self.patch.weight_ratio(), self.patch.size);
        let is_straight = self.curve.degree() == 1 && !self.curve.is_rational;
        let of_curve = if is_straight {
            0.0
        } else {
            bend(self.curve.degree() as f64 * steps[2], self.curve.weight_ratio(), curve_size)
        };
        (0..3).all(|k| 2.0 * steps[k] < root.at[k].min(1.0 - root.at[k]))
            && of_patch + of_curve <= STRAIGHTNESS * self.tolerance
    }

    /// For a piece of the `curve` over `range`, and one of the `patch` over `rectangle`. The whole span has this size.
    pub fn crossing(
        &self,
        [curve, patch]: [&Piece; 2],
        range: Interval,
        rectangle: Rectangle,
        curve_size: f64,
    ) -> Crossing {
        let found = || {
            let ([by_u, by_v], [start, end, ..]) = (patch.chords(), curve.corners());
            let chords = [by_u, by_v, start - end];
            let axes = Axes::new(chords)?;

            // Where the chords meet.
            let offset = (start + end) * 0.5 - patch.corners().into_iter().sum::<Vector>() * 0.25;
            let shares = [0, 1, 2].map(|k| 0.5 + axes.duals[k].dot(offset) / chords[k].dot(axes.axes[k]));
            shares.iter().all(|&share| Interval::UNIT.grown(0.25).holds(share)).then_some(())?;

            let backward = Axes { duals: axes.duals.map(|dual| dual * -1.0), ..axes };
            let negligible = self.resolution();
            let of_curve = curve.slopes(0, &backward, 2, negligible)?;
            let slopes =
                [patch.slopes(0, &axes, 0, negligible)?, patch.slopes(1, &axes, 1, negligible)?, of_curve];
            let reach = Coordinates(axes.duals.map(|dual| EXIT_GAP * self.tolerance * dual.norm()));
            let moves = longest_moves(slopes, reach)?;
            let ranges = [rectangle[0], rectangle[1], range];
            Some((self.newton(ranges, [0, 1, 2].map(|k| ranges[k].lerp(shares[k])))?, moves, axes))
        };
        let Some((root, moves, axes)) = found() else { return Crossing::Unknown };

        let steps = [0, 1, 2].map(|k| moves[k] / larger(root.tangents[k].dot(axes.axes[k]), 0.0));
        if !(root.gap <= self.resolution() && self.is_plain(&root, steps, curve_size)) {
            return Crossing::Intricate;
        }
        let rate = -root.tangents[0].cross(root.tangents[1]).unit().dot(root.tangents[2]);
        let [u, v, t] = root.at;
        Crossing::Plain(Part {
            range: Interval::around(t, EXIT_GAP * self.tolerance / rate.abs()).within_unit(),
            best: self.contact(t, ([u, v], root.gap)),
            feet: [[u, v]; 2],
            crossing: rate.signum(),
        })
    }
}
