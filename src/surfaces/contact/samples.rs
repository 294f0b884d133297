//! The points by which the classifier knows a part: its best, its ends, and where it passes over a line of the surface.

use super::parts::Part;
use super::scene::{Contact, Couple, Line, Scene};
use crate::curves::contact::classify::point::KNOT_REACH;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;
use crate::surfaces::patch::evaluate::PatchJet;
use crate::surfaces::patch::grid::{Rectangle, WHOLE, paired};
use crate::surfaces::patch::perpendicular::solve_held;

/// At a crossing each step doubles the digits. At a tangency they gain little, and the order's own search takes over.
const MAX_STEPS: usize = 8;
/// Tuning: a curve passes over a line if it is at this sine to it at least. Otherwise it runs along.
const LEAST_SINE: f64 = power_of_two(-10);

/// The part of a `velocity` that a foot, which has this `jet` and may move in the parameters that are free, cannot follow.
pub(super) fn drift(jet: &PatchJet, velocity: Vector, is_free: [bool; 2]) -> Vector {
    let follow = |held: Option<usize>| solve_held(jet.metric(), jet.levels(velocity), held);
    let rate = match is_free {
        [true, true] => follow(None).or_else(|| follow(Some(usize::from(jet.metric()[2] < jet.metric()[0])))),
        [false, false] => None,
        [_, is_v_free] => follow(Some(usize::from(!is_v_free))),
    };
    velocity - jet.advance(rate.unwrap_or([0.0; 2]))
}

impl Couple<'_> {
    /// The drift at a `contact` whose foot keeps within `rectangle`, with the curve's velocity and the offset.
    pub fn drift_at(&self, contact: Contact, rectangle: Rectangle, noise: f64) -> [Vector; 3] {
        let (own, jet) = (self.curve.jet(contact.place.t), self.patch.jet(contact.foot.at));
        let offset = own.point - jet.point;
        // A side holds the foot only if the point is beyond it.
        let is_free = |k: usize| {
            let is_on_side = rectangle[k].ends().contains(&contact.foot.at[k]);
            let is_beyond = is_on_side && jet.levels(offset)[k].abs() > noise * jet.tangents[k].norm();
            rectangle[k].width() > 0.0 && !is_beyond && jet.tangents[k].norm() > noise
        };
        [drift(&jet, own.velocity, [is_free(0), is_free(1)]), own.velocity, offset]
    }

    /// From a `contact`, steps along the curve within `range` while that brings it nearer to the patch within `rectangle`.
    fn approach(&self, mut contact: Contact, range: Interval, rectangle: Rectangle, noise: f64) -> Contact {
        for _ in 0..MAX_STEPS {
            let [drift, _, offset] = self.drift_at(contact, rectangle, noise);
            let step = -offset.dot(drift) / drift.norm_sqr();
            let t = range.clamp(contact.place.t + step);
            if !step.is_finite() || t == contact.place.t {
                break;
            }
            let next = self.contact(t, self.patch.foot(self.curve.at(t), rectangle, contact.foot.at));
            if next.gap >= contact.gap {
                break;
            }
            contact = next;
        }
        contact
    }
}

impl Scene<'_> {
    /// Where the curve passes over a side of the patch that is across the parameter `along`, near an `end` of a part.
    fn passage(&self, couple: &Couple, end: Contact, along: usize, range: Interval) -> Option<Contact> {
        let (side, reach) = (end.foot.at[along].round(), KNOT_REACH * couple.tolerance);
        let line = paired(along, Interval::at(side), Interval::UNIT);
        let start = paired(along, side, end.foot.at[1 - along]);
        let point = couple.curve.at(end.place.t);
        ((couple.patch.at(start) - point).norm() <= couple.together() + reach).then_some(())?;

        let noise = self.rounding(end);
        let beside = couple.contact(end.place.t, couple.patch.foot(point, line, start));
        let [drift, velocity, _] = couple.drift_at(beside, line, noise);
        (drift.norm() > LEAST_SINE * velocity.norm()).then_some(())?;
        let mut found = couple.approach(beside, range, line, noise);

        // A knot of the curve that is as near stands for it.
        let at_knot = end.place.is_on_knot() && (couple.curve.at(found.place.t) - point).norm() <= reach;
        found = if at_knot && end.gap <= couple.tolerance { end } else { found };
        let is_border = self.sheet.surface.next_strip(along, end.foot.cell[along], side as usize).is_none();
        (found.gap <= couple.tolerance)
            .then_some(Contact { line: Some(if is_border { Line::Border } else { Line::Knot }), ..found })
    }

    /// The samples of a `part`: its best point first.
    pub(super) fn samples(&self, part: &Part) -> impl Iterator<Item = Contact> + use<> {
        let couple = self.couple(part.span(), part.best.foot.cell);
        let noise = self.rounding(part.best);
        let best = if part.best.gap <= noise {
            part.best
        } else {
            couple.approach(part.best, part.range, WHOLE, noise)
        };
        let ends = [0, 1].map(|k| couple.footed(part.range.ends()[k], part.feet[k]));
        let passages = [0, 1, 2, 3].map(|k| self.passage(&couple, ends[k / 2], k % 2, part.range));
        [best, ends[0], ends[1]].into_iter().chain(passages.into_iter().flatten())
    }
}
