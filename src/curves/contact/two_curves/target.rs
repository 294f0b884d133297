//! A curve as the target of another.

use super::side::side_at;
use super::window;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::classify::exit::EXIT_GAPS;
use crate::curves::contact::classify::point::KNOT_REACH;
use crate::curves::contact::classify::region::nearest;
use crate::curves::contact::classify::target::{Candidate, Target};
use crate::curves::contact::hit::Side;
use crate::curves::contact::order::of_curves::highest_contact;
use crate::curves::contact::pair::{Contact, Pair};
use crate::curves::contact::parts::is_block;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::{Direction, Place};
use crate::geometry::interval::Interval;

/// Another branch has a sample within this many tolerances of where a walk began.
const BRANCH_REACH: f64 = 4.0;
/// A foot is found to the resolution, which is under this share of the gap at an exit.
const FOOT_ERROR: f64 = 4.0 * RESOLUTION;

/// The curve of a pair that is not curve `own`.
#[derive(Clone, Copy)]
pub(in crate::curves::contact) struct OtherCurve<'a> {
    pub pair: &'a Pair<'a>,
    pub own: usize,
}

/// Whether a part has the spans of a contact. The samples of a block do not show all of its own.
fn may_hold(part: &[Contact], contact: Contact) -> bool {
    part[0].spans() == contact.spans() || is_block(part)
}

impl OtherCurve<'_> {
    fn other(&self) -> &Path<'_> {
        &self.pair.paths[1 - self.own]
    }

    fn foot(&self, contact: Contact) -> Place {
        contact.at[1 - self.own]
    }

    /// The contact of `place` with its foot, which is sought from `start`.
    #[inline(never)]
    fn footed_from(&self, place: Place, start: Place) -> Contact {
        let tolerance = self.tolerance();
        let (foot, gap) = self.other().foot(self.path().point(place), start, RESOLUTION * tolerance);
        let contact = Contact { at: if self.own == 0 { [place, foot] } else { [foot, place] }, gap };

        // On one curve, a foot may slide all the way to the point itself.
        let has_slid = self.pair.question.is_self
            && gap < EXIT_GAPS.start * tolerance
            && [false, true]
                .into_iter()
                .any(|across_seam| self.pair.separation(contact, across_seam) <= tolerance);
        Contact { gap: if has_slid { f64::INFINITY } else { gap }, ..contact }
    }

    /// Where curve `k` enters the spans that take it away from `place`, backward and forward.
    #[inline(never)]
    fn spans_beside(&self, k: usize, place: Place) -> [Place; 2] {
        let path = &self.pair.paths[k];
        let reach = KNOT_REACH * self.tolerance();
        let is_clear_end = || {
            let [start, end] = path.own_curve(place.span).ends();
            path.is_end(place) && (end - start).max_norm() >= reach
        };
        if (path.count() == 1 && !path.is_closed) || is_clear_end() {
            return [place; 2];
        }
        match Direction::BOTH.map(|way| path.departure(place, way, reach).map(|departure| departure.entry)) {
            [Some(before), Some(after)] => [before, after],
            [Some(only), None] | [None, Some(only)] => [only; 2],
            [None, None] => [place; 2],
        }
    }
}

impl Target for OtherCurve<'_> {
    type Contact = Contact;
    const SAMPLES_REACH_EXITS: bool = false;

    fn path(&self) -> &Path<'_> {
        &self.pair.paths[self.own]
    }

    fn tolerance(&self) -> f64 {
        self.pair.question.tolerance
    }

    fn rounding(&self, contact: Contact) -> f64 {
        self.pair.question.rounding([0, 1].map(|k| self.pair.paths[k].own_curve(contact.at[k].span)))
    }

    fn place(&self, contact: Contact) -> Place {
        contact.at[self.own]
    }

    fn footed(&self, place: Place, near: Contact) -> Contact {
        self.footed_from(place, self.foot(near))
    }

    fn slope(&self, contact: Contact) -> f64 {
        let [place, foot] = [self.place(contact), self.foot(contact)];
        let own = self.path().own_curve(place.span).jet(place.t);
        let other = self.other().curve(foot.span, self.path().span(place.span).origin).jet(foot.t);

        // The error of a foot is along the other curve, and would swamp a small slope. At a corner it is no error.
        let offset = (own.point - other.point).unit();
        let tangent = other.velocity.unit();
        let normal = if offset.dot(tangent).abs() <= FOOT_ERROR { offset.across(tangent) } else { offset };
        normal.dot(own.velocity.unit()).abs()
    }

    fn side(&self, contact: Contact) -> Side {
        if !self.pair.question.is_planar {
            return Side::None;
        }
        side_at(self.other(), self.path().point(self.place(contact)), self.foot(contact), self.pair.question)
    }

    fn order_at(&self, contact: Contact) -> u32 {
        highest_contact(self.pair, contact, None).1.value
    }

    fn beside_knots(&self, contact: Contact) -> impl Iterator<Item = Contact> {
        let [own, other] = [0, 1].map(|k| self.spans_beside(k, contact.at[k]));
        let is_at_knot = [own, other] != contact.at.map(|place| [place; 2]);
        let is_new =
            move |&k: &usize| (k % 2 == 0 || other[0] != other[1]) && (k / 2 == 0 || own[0] != own[1]);
        (0..if is_at_knot { 4 } else { 0 })
            .filter(is_new)
            .map(move |k| Contact { at: [own[k / 2], other[k % 2]], ..contact })
    }

    fn for_each_candidate(&self, part: &[Contact], visit: impl FnMut(Candidate<Contact>)) {
        window::for_each_candidate(self.pair, part, visit);
    }

    fn is_on_border(&self, contact: Contact) -> bool {
        self.other().is_end(self.foot(contact))
    }

    fn peak_between(&self, from: Contact, to: Contact, length: f64) -> f64 {
        let feet = [self.foot(from), self.foot(to)];
        if feet[0].span == feet[1].span {
            return 0.0;
        }
        // A path that turns by an angle leaves its chord by half the length times that, at most.
        let [before, after] = feet.map(|foot| self.other().own_curve(foot.span).jet(foot.t).velocity.unit());
        0.5 * length * (after - before).norm().min(1.0)
    }

    fn confined<'a>(&self, parts: impl Iterator<Item = &'a [Contact]> + Clone, exit: Contact) -> Contact {
        if exit.gap > self.tolerance() || parts.clone().any(|part| may_hold(part, exit)) {
            return exit;
        }
        let (place, foot) = (self.place(exit), self.foot(exit));
        let beside =
            parts.filter(|part| self.place(part[0]).span == place.span).map(|part| self.foot(part[0]).span);
        let Some(span) = beside.min_by_key(|span| span.abs_diff(foot.span)) else { return exit };

        // Off the knot, the span's own tangent gives the side.
        let inside = Interval { start: f64::EPSILON, end: 1.0 - f64::EPSILON };
        let point = self.path().point(place);
        let (t, gap) = self.other().curve(span, point.origin).foot(
            point.offset,
            inside,
            inside.clamp((foot.span - span) as f64),
        );
        let mut at = exit.at;
        at[1 - self.own] = Place { span, t };
        if gap <= 2.0 * self.tolerance() { Contact { at, gap } } else { exit }
    }

    fn nearer_foot<'a>(
        &self,
        parts: impl Iterator<Item = &'a [Contact]> + Clone,
        start: Contact,
        exit: Contact,
    ) -> Option<Contact> {
        let began = self.path().point(self.place(start));
        let reach = BRANCH_REACH * self.tolerance() + self.path().offset_to(began, self.place(exit)).norm();

        // Each part that reaches the span shows a branch at its first foot and at its last.
        let reaches_span =
            |part: &&[Contact]| part.iter().any(|&sample| self.place(sample).span == self.place(start).span);
        let branches = parts.clone().filter(reaches_span).flat_map(|part| {
            let feet = part.iter().map(|&sample| self.foot(sample));
            let [first, last] = [feet.clone().min_by(Place::order), feet.max_by(Place::order)];
            first.into_iter().chain(last.filter(|_| last != first))
        });

        // A joint has one sample, however far its arms go on together. At a corner the walk's foot may have left
        // the leg that it started on.
        let is_near = |place: Place| {
            let arm = if place.is_on_knot() { self.other().size(place.span) } else { 0.0 };
            self.other().offset_to(began, place).norm() <= reach + arm
        };
        let is_followed = |place: Place| place == self.foot(start) && place.span == self.foot(exit).span;
        let starts = branches.filter(|&place| !is_followed(place) && is_near(place));
        let feet = starts.map(|place| self.footed_from(self.place(exit), place));

        // A foot on spans that have no part here belongs to the next contact.
        let is_in_region = |foot: &Contact| parts.clone().any(|part| may_hold(part, *foot));
        nearest(feet.filter(|foot| foot.gap < exit.gap - self.rounding(exit)).filter(is_in_region))
    }

    fn separation(&self, from: Contact, to: Contact) -> f64 {
        self.pair.travel(from, to)
    }
}
