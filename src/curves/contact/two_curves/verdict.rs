//! The verdict on a region of two curves. The classifier looks along each; these rules are for what only two curves
//! do: share their ends, go round together, fold, or be a point.

use super::joint_verdict::Corner;
use super::target::OtherCurve;
use super::window::Window;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::classify::exit::{Exit, Exits};
use crate::curves::contact::classify::overlap::{LEAST_OVERLAP, shared_stretch};
use crate::curves::contact::classify::region::{Ends, Region, Verdict, nearest};
use crate::curves::contact::classify::target::{Sample, Target};
use crate::curves::contact::order::series::sharpen;
use crate::curves::contact::pair::{Contact, Pair};
use crate::curves::contact::parts::{Part, is_block};
use crate::curves::contact::unite::Loop;
use crate::curves::spline::span::Direction;
use crate::error::Result;
use crate::numeric::linalg::float::power_of_two;

/// The two sides of a cusp stay within the tolerance for about tolerance^(2/3). A curve that retraces
/// itself for this many times √(tolerance × its length) is folded.
const LEAST_FOLD: f64 = 4.0;
/// A singular point is taken for the nearest one if it is no more than this share of the tolerance further.
const AS_NEAR: f64 = power_of_two(-10);

/// Where an overlap may end.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::curves::contact) enum OverlapPolicy {
    /// Only at an end of a curve. Two Bézier curves that coincide cannot part anywhere else.
    EndToEnd,
    /// Also where the curves part sharply, as splines may at any knot.
    Anywhere,
}

/// A verdict, with the exits of each curve under the policy that looks for them.
pub(in crate::curves::contact) struct Judgement {
    pub verdict: Verdict<Contact>,
    pub exits: Option<[Exits<Contact>; 2]>,
}

pub(in crate::curves::contact) struct PairRegion<'a> {
    /// The region as it is seen along each curve.
    along: [Region<'a, OtherCurve<'a>>; 2],
    pair: &'a Pair<'a>,
    closure: Loop,
}

impl<'a> PairRegion<'a> {
    pub fn new(pair: &'a Pair<'a>, parts: &'a [Part], all_samples: &'a [Contact], closure: Loop) -> Self {
        let along = |own| Region {
            target: OtherCurve { pair, own },
            parts,
            all_samples,
            is_endless: closure.is_endless[own],
        };
        Self { along: [along(0), along(1)], pair, closure }
    }

    /// A region that `has_turn` is of a curve and itself, and reaches s = t. `None` if there is no hit.
    pub fn judge(&self, policy: OverlapPolicy, has_turn: bool) -> Result<Option<Judgement>> {
        if self.along[0].contacts().next().is_none() {
            return Ok(None);
        }
        if has_turn {
            return Ok(self.fold(policy));
        }

        let (overlap, exits) = match policy {
            OverlapPolicy::EndToEnd => (self.end_to_end(), None),
            OverlapPolicy::Anywhere => {
                if let Some(Corner { verdict, exits }) = self.along[0].corner() {
                    return Ok(Some(Judgement { verdict, exits: Some(exits) }));
                }
                let [a, b] = &self.along;
                let exits = [a.exits(), b.exits()];
                (self.whole_laps().or_else(|| shared_stretch(&[(a, exits[0]), (b, exits[1])])), Some(exits))
            }
        };
        let verdict = match overlap {
            Some(ends) => Some(Verdict::overlap(ends)),
            None => self.point()?,
        };
        Ok(verdict.map(|verdict| Judgement { verdict, exits }))
    }

    /// The contacts at the curves' ends that are furthest apart, if they make an overlap.
    fn end_to_end(&self) -> Option<Ends<Contact>> {
        let region = &self.along[0];
        let ends = region.contacts().filter(|&contact| region.ends(contact) > 0);
        let couples =
            ends.clone().enumerate().flat_map(|(k, to)| ends.clone().take(k).map(move |from| [from, to]));
        let length =
            |[from, to]: &Ends<Contact>| to.at[0].after(from.at[0]).abs() + to.at[1].after(from.at[1]).abs();
        let [from, to] = couples.max_by(|a, b| length(a).total_cmp(&length(b)))?;

        // Points in contact with one point are within two tolerances of each other.
        let best_near = |end: Contact| {
            let near = ends.clone().filter(|&other| self.pair.travel(end, other) <= 2.0 * region.tolerance());
            region.best_end(near).unwrap_or(end)
        };
        (self.pair.travel(from, to) > LEAST_OVERLAP * region.tolerance()).then(|| [from, to].map(best_near))
    }

    /// For a region that goes right round A, if that is long enough: from A's seam to there again.
    fn whole_laps(&self) -> Option<Ends<Contact>> {
        let (region, a) = (&self.along[0], &self.pair.paths[0]);
        (self.closure.laps[0] > 0 && a.bounds_diagonal() > LEAST_OVERLAP * region.tolerance())
            .then_some(())?;
        let is_at_seam = |contact: &Contact| {
            let place = contact.at[0];
            place.is_on_knot() && (place.span + place.t as i64).rem_euclid(a.count()) == 0
        };
        let at_seam = region.contacts().filter(is_at_seam);
        let from = at_seam.min_by_key(|contact| (2 - contact.knots(), contact.gap.to_bits()))?;
        let mut to = from;
        (0..2).for_each(|k| to.at[k].span += i64::from(self.closure.laps[k]) * self.pair.paths[k].count());
        Some([from, to])
    }

    /// For a region of one curve that reaches s = t: the overlap up to the turn, if the curve retraces itself.
    fn fold(&self, policy: OverlapPolicy) -> Option<Judgement> {
        let region = &self.along[0];
        let tolerance = region.tolerance();
        let separation = |contact: Contact| self.pair.separation(contact, false);
        let is_deep = |contact: &Contact| separation(*contact) > LEAST_OVERLAP * tolerance;
        region.samples().find(is_deep)?;

        let outer = region.exit(Direction::Backward);
        let length = separation(outer.contact);
        let may_part = policy == OverlapPolicy::Anywhere;
        let reaches_end = region.contacts().any(|contact| region.ends(contact) > 0 && is_deep(&contact));
        let is_long =
            || length > LEAST_FOLD * (tolerance * self.pair.paths[0].length()).sqrt().max(tolerance);
        let parts_sharply = || may_part && is_deep(&outer.contact) && region.is_sharp(outer, length);
        (reaches_end || is_long() || parts_sharply()).then_some(())?;

        let turn = Exit { contact: region.outermost(region.contacts(), Direction::Forward)?, is_end: true };
        let start = region.parting(Direction::Backward, outer)?;
        (start.at[1].after(start.at[0]) > 0.0).then(|| Judgement {
            verdict: Verdict::overlap([start, turn.contact]),
            exits: may_part.then(|| [[outer, turn], [turn, self.along[1].exit(Direction::Forward)]]),
        })
    }

    /// Where the curve that is not `point` passes nearest to it, starting from the `best` sample.
    fn nearest_to_point(&self, point: usize, best: Contact) -> Result<Contact> {
        let own = 1 - point;
        let region = &self.along[own];
        let tolerance = region.tolerance();
        let holds_best =
            |part: &&[Contact]| !is_block(part) && part.iter().any(|sample| sample.at == best.at);
        let Some(part) = region.parts().find(holds_best) else { return Ok(best) };
        let range = Window::of(part).ranges[own];
        let curves = self.pair.curves(best.spans());
        let target = curves[point].at(best.at[point].t);
        let moved = |t: f64| {
            let mut at = best.at;
            at[own].t = t;
            self.pair.measure(at)
        };

        let foot = curves[own].nearest(target, range, best.gap)?.map(|foot| moved(foot.t));
        let nearest = foot.filter(|foot| foot.gap < best.gap - region.target.rounding(best)).unwrap_or(best);
        let sharpened = moved(sharpen(curves[own], target, nearest.at[own].t, range, tolerance));
        let is_as_near = sharpened.gap <= tolerance.min(nearest.gap + AS_NEAR * tolerance);
        Ok(if is_as_near { sharpened } else { nearest })
    }

    /// The region as a point hit.
    fn point(&self) -> Result<Option<Verdict<Contact>>> {
        let region = &self.along[0];
        let Some(best) = nearest(region.contacts()) else { return Ok(None) };
        let is_point = |&k: &usize| {
            self.pair.paths[k].boxes[0].extent() * self.pair.paths[k].scale <= RESOLUTION * region.tolerance()
        };

        // End points that coincide give the hit their exact parameters.
        let shared_end = region.best_end(region.contacts()).filter(|&end| region.ends(end) == 2);
        Ok(match ((0..2).rfind(is_point), shared_end) {
            (None, None) => region.point(),
            (None, Some(end)) => Some(Verdict::point(end, region.order_of(end))),
            (Some(_), Some(end)) if end.gap <= best.gap => Some(Verdict::point(end, 1)),
            (Some(point), _) => Some(Verdict::point(self.nearest_to_point(point, best)?, 1)),
        })
    }
}
