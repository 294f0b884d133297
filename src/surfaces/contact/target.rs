//! A surface as the target of a path.

use super::scene::{Contact, Line, Scene};
use crate::curves::contact::classify::point::KNOT_REACH;
use crate::curves::contact::classify::region::nearest;
use crate::curves::contact::classify::target::{Candidate, Target};
use crate::curves::contact::hit::Side;
use crate::curves::contact::order::series::Order;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::{Direction, Place};
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::surfaces::least::Scratch;
use crate::surfaces::patch::grid::WHOLE;
use crate::surfaces::patch::series::PatchSeries;
use std::cell::RefCell;

/// A point is beyond a border if it is this share of the tolerance out from it. A nearer one may be taken for over it.
const BEYOND: f64 = 0.5;

/// Memory that the questions reuse, and the first of them that failed. The classifier's own cannot.
#[derive(Default)]
pub(super) struct Means {
    scratch: Scratch,
    series: PatchSeries,
    pub failure: Option<Error>,
}

#[derive(Clone, Copy)]
pub(super) struct Face<'a> {
    pub scene: &'a Scene<'a>,
    pub means: &'a RefCell<&'a mut Means>,
}

impl Face<'_> {
    /// What `ask` gives; or `fallback`, with the failure kept for the end of the call.
    fn or_keep_failure<T>(&self, fallback: T, ask: impl FnOnce(&mut Means) -> Result<T>) -> T {
        let mut means = self.means.borrow_mut();
        ask(&mut means).unwrap_or_else(|error| {
            means.failure.get_or_insert(error);
            fallback
        })
    }

    fn highest(&self, start: Contact, range: Option<Interval>) -> (Contact, Order) {
        self.or_keep_failure((start, Order::of(1)), |means| {
            self.scene.highest_contact(start, range, &mut means.series)
        })
    }

    /// The same place with the nearest point of the whole surface, if that is nearer than its foot.
    fn nearest_of_all(&self, contact: Contact) -> Contact {
        let point = self.scene.path.point(contact.place);
        let nearer = self
            .or_keep_failure(None, |means| self.scene.sheet.nearest(point, contact.gap, &mut means.scratch));
        nearer.map_or(contact, |(foot, gap)| Contact { foot, gap, line: None, ..contact })
    }

    /// The contact of `place` with a foot on the patch of `near`.
    fn on_patch_of(&self, place: Place, near: Contact) -> Contact {
        self.scene.couple(place.span, near.foot.cell).footed(place.t, near.foot.at)
    }
}

impl Target for Face<'_> {
    type Contact = Contact;
    const SAMPLES_REACH_EXITS: bool = true;

    fn path(&self) -> &Path<'_> {
        &self.scene.path
    }

    fn tolerance(&self) -> f64 {
        self.scene.question.tolerance
    }

    fn rounding(&self, contact: Contact) -> f64 {
        self.scene.rounding(contact)
    }

    fn place(&self, contact: Contact) -> Place {
        contact.place
    }

    fn footed(&self, place: Place, near: Contact) -> Contact {
        let own = self.on_patch_of(place, near);
        let is_inside = own.foot.at.iter().all(|&t| 0.0 < t && t < 1.0);
        if is_inside && own.gap <= self.scene.apart() { own } else { self.nearest_of_all(own) }
    }

    fn slope(&self, contact: Contact) -> f64 {
        let couple = self.scene.couple(contact.place.span, contact.foot.cell);
        let [drift, velocity, offset] = couple.drift_at(contact, WHOLE, self.rounding(contact));
        offset.unit().dot(drift).abs() / velocity.norm()
    }

    fn side(&self, contact: Contact) -> Side {
        let (contact, sheet) = (self.nearest_of_all(contact), &self.scene.sheet);
        let couple = self.scene.couple(contact.place.span, contact.foot.cell);
        let offset = couple.curve.at(contact.place.t) - couple.patch.at(contact.foot.at);
        let Some(normal) = self.or_keep_failure(None, |_| sheet.mean_normal(contact.foot).map(Some)) else {
            return Side::None;
        };
        let is_on_border = (0..2).any(|along| sheet.is_on_border(contact.foot, along));
        let is_beyond = is_on_border && offset.across(normal.unit()).norm() > BEYOND * self.tolerance();
        // Nor has a sheet that folds flat on itself any sides at the fold.
        let is_level = offset.dot(normal).abs() <= self.rounding(contact) * normal.norm();
        if is_beyond || is_level { Side::None } else { Side::of_sign(offset.dot(normal)) }
    }

    fn order_at(&self, contact: Contact) -> u32 {
        self.highest(contact, None).1.value
    }

    fn beside_knots(&self, contact: Contact) -> impl Iterator<Item = Contact> {
        // The span and the patch that the curve is in a little way off, at their points nearest to the contact.
        let (path, reach) = (self.path(), KNOT_REACH * self.tolerance());
        let beside = |way: Direction| {
            let place = self.entry(contact.place, way, reach)?;
            let ahead = self.step(place, way, reach).map_or(place, |step| step.end);
            let mut onward = self.on_patch_of(ahead, contact);
            if onward.foot.at.iter().any(|&t| t == 0.0 || t == 1.0) {
                onward = self.nearest_of_all(onward);
            }
            let is_same = place == contact.place && onward.foot.cell == contact.foot.cell;
            Some((if is_same { contact } else { self.on_patch_of(place, onward) }, is_same))
        };
        let sides =
            Direction::BOTH.map(|way| (!path.ends_at(contact.place, way)).then(|| beside(way)).flatten());
        let is_at_knot = sides.iter().flatten().any(|side| !side.1);
        sides.into_iter().flatten().filter(move |_| is_at_knot).map(|side| side.0)
    }

    fn for_each_candidate(&self, part: &[Contact], mut visit: impl FnMut(Candidate<Contact>)) {
        let Some(nearest) = nearest(part.iter().copied()).filter(|best| best.gap <= self.tolerance()) else {
            return;
        };
        let range =
            part.iter().fold(Interval::at(nearest.place.t), |range, end| range.including(end.place.t));
        let (highest, order) = self.highest(nearest, Some(range));
        visit(Candidate { nearest, highest, order });
    }

    fn is_on_border(&self, contact: Contact) -> bool {
        contact.line == Some(Line::Border)
    }
}
