//! A plane as the target of a path.

use super::plane::Section;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::classify::point::KNOT_REACH;
use crate::curves::contact::classify::region::nearest;
use crate::curves::contact::classify::target::{Candidate, Sample, Target};
use crate::curves::contact::hit::Side;
use crate::curves::contact::order::of_plane::highest_contact;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::{Direction, Place};
use crate::curves::spline::walk::Step;
use crate::geometry::interval::Interval;

/// A place, and how far it is above the plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Height {
    pub place: Place,
    pub height: f64,
}

impl Sample for Height {
    fn gap(self) -> f64 {
        self.height.abs()
    }

    fn knots(self) -> usize {
        usize::from(self.place.is_on_knot())
    }

    fn is_at(self, other: Self) -> bool {
        self.place == other.place
    }
}

impl Section<'_> {
    pub fn at(&self, place: Place) -> Height {
        let height = self.level(place.span) + self.path.own_curve(place.span).at(place.t).dot(self.normal);
        Height { place, height }
    }

    /// For a spline function: how long a span counts as being.
    fn function_length(&self, span: i64) -> Option<f64> {
        Some(self.value_range? * self.path.span(span).range.width() / self.path.domain().width())
    }
}

impl Target for Section<'_> {
    type Contact = Height;
    const SAMPLES_REACH_EXITS: bool = true;

    fn path(&self) -> &Path<'_> {
        &self.path
    }

    fn tolerance(&self) -> f64 {
        self.question.tolerance
    }

    fn rounding(&self, contact: Height) -> f64 {
        self.rounding_in(contact.place.span)
    }

    fn place(&self, contact: Height) -> Place {
        contact.place
    }

    fn footed(&self, place: Place, _near: Height) -> Height {
        self.at(place)
    }

    fn slope(&self, Height { place, .. }: Height) -> f64 {
        let velocity = self.path.own_curve(place.span).jet(place.t).velocity;
        velocity.dot(self.normal).abs() / self.function_length(place.span).unwrap_or(velocity.norm())
    }

    fn side(&self, contact: Height) -> Side {
        Side::of_sign(contact.height)
    }

    fn order_at(&self, contact: Height) -> u32 {
        highest_contact(self, contact.place, None).1.value
    }

    fn beside_knots(&self, contact: Height) -> impl Iterator<Item = Height> {
        let sides = Direction::BOTH.map(|way| self.entry(contact.place, way, KNOT_REACH * self.tolerance()));
        let is_at_knot = sides.iter().flatten().any(|&side| side != contact.place);
        sides.into_iter().flatten().filter(move |_| is_at_knot).map(move |place| Height { place, ..contact })
    }

    fn for_each_candidate(&self, part: &[Height], mut visit: impl FnMut(Candidate<Height>)) {
        let Some(nearest) = nearest(part.iter().copied()).filter(|best| best.gap() <= self.tolerance())
        else {
            return;
        };
        let range =
            part.iter().fold(Interval::at(nearest.place.t), |range, end| range.including(end.place.t));
        let (place, order) = highest_contact(self, nearest.place, Some(range));
        visit(Candidate { nearest, highest: self.at(place), order });
    }

    fn travel(&self, from: Place, to: Place) -> f64 {
        let share =
            || (self.path.parameter(to) - self.path.parameter(from)).abs() / self.path.domain().width();
        self.value_range.map_or_else(|| self.path.travel(from, to), |range| range * share())
    }

    fn step(&self, from: Place, direction: Direction, distance: f64) -> Option<Step> {
        if self.value_range.is_none() {
            return self.path.step(from, direction, distance, RESOLUTION * self.tolerance());
        }
        let entry = if from.t == direction.exit() { self.path.next_span(from, direction)? } else { from };
        let length = self.function_length(entry.span)?;
        let t = Interval::UNIT.clamp(entry.t + direction.sign() * (distance / length).min(1.0));
        Some(Step { entry, end: Place { t, ..entry }, covered: length * (t - entry.t).abs() })
    }

    fn entry(&self, place: Place, direction: Direction, distance: f64) -> Option<Place> {
        if self.value_range.is_none() {
            return self.path.departure(place, direction, distance).map(|departure| departure.entry);
        }
        let entries = std::iter::successors(Some(place), |&entry| self.path.next_span(entry, direction));
        let leaves = |entry: &Place| self.travel(place, Place { t: direction.exit(), ..*entry }) > distance;
        entries.take(self.path.count() as usize + 1).find(leaves)
    }
}
