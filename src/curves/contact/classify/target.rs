//! What the classifier asks of whatever a curve meets: another curve, a plane or a surface.

use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::hit::Side;
use crate::curves::contact::order::series::Order;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::{Direction, Place};
use crate::curves::spline::walk::Step;

/// A place on the walked curve with its foot on the target.
pub(crate) trait Sample: Copy {
    /// The distance between the two.
    fn gap(self) -> f64;

    /// How many of the two are on knots, which include ends and borders.
    fn knots(self) -> usize;

    /// Whether `other` has the same place and foot.
    fn is_at(self, other: Self) -> bool;
}

/// The best points of a part, within one span of the curve and one of the target.
#[derive(Clone, Copy)]
pub(crate) struct Candidate<C> {
    pub nearest: C,
    /// The contact of the highest order.
    pub highest: C,
    pub order: Order,
}

/// A target, with the curve that is walked along. Distances are in the unit of the query.
pub(crate) trait Target {
    type Contact: Sample;

    /// Whether the outermost samples of a region are where the curve leaves it, so that no walk is needed.
    const SAMPLES_REACH_EXITS: bool;

    fn path(&self) -> &Path<'_>;

    fn tolerance(&self) -> f64;

    /// A gap up to this, near `contact`, is rounding.
    fn rounding(&self, contact: Self::Contact) -> f64;

    fn place(&self, contact: Self::Contact) -> Place;

    /// The contact of `place` with its foot, which is sought from that of `near`.
    fn footed(&self, place: Place, near: Self::Contact) -> Self::Contact;

    /// How fast the gap changes along the curve. NaN at a singular point.
    fn slope(&self, contact: Self::Contact) -> f64;

    /// The side of the target on which the curve is, at a contact whose gap is most of the tolerance.
    fn side(&self, contact: Self::Contact) -> Side;

    /// The order of the contact between its own two spans.
    fn order_at(&self, contact: Self::Contact) -> u32;

    /// The same contact in the spans on either side of any knots that it is at; none if it is at no knot.
    fn beside_knots(&self, contact: Self::Contact) -> impl Iterator<Item = Self::Contact>;

    /// Gives `visit` the best points of the `part` with these samples, if they are within the tolerance.
    fn for_each_candidate(&self, part: &[Self::Contact], visit: impl FnMut(Candidate<Self::Contact>));

    /// Whether the foot is at an end or a border of the target.
    fn is_on_border(&self, _contact: Self::Contact) -> bool {
        false
    }

    /// How far the gap may have peaked above both ends of a step of this `length`, at a crease of the target.
    fn peak_between(&self, _from: Self::Contact, _to: Self::Contact, _length: f64) -> f64 {
        0.0
    }

    /// An `exit`, unless its foot has gone round a crease that is too far to join these `parts` to what lies beyond.
    /// Then the same place with its foot just short of that.
    fn confined<'a>(
        &self,
        _parts: impl Iterator<Item = &'a [Self::Contact]> + Clone,
        exit: Self::Contact,
    ) -> Self::Contact
    where
        Self::Contact: 'a,
    {
        exit
    }

    /// A foot of an `exit` that is nearer than its own, on another branch of the target that these `parts` show.
    /// The walk began at `start`.
    fn nearer_foot<'a>(
        &self,
        _parts: impl Iterator<Item = &'a [Self::Contact]> + Clone,
        _start: Self::Contact,
        _exit: Self::Contact,
    ) -> Option<Self::Contact>
    where
        Self::Contact: 'a,
    {
        None
    }

    /// How far the curve or its foot goes between two contacts, whichever goes further.
    fn separation(&self, from: Self::Contact, to: Self::Contact) -> f64 {
        self.travel(self.place(from), self.place(to))
    }

    // A spline function has no length of its own, and replaces these three.

    /// How far the curve goes between two places.
    fn travel(&self, from: Place, to: Place) -> f64 {
        self.path().travel(from, to)
    }

    /// As [`Path::step`].
    fn step(&self, from: Place, direction: Direction, distance: f64) -> Option<Step> {
        self.path().step(from, direction, distance, RESOLUTION * self.tolerance())
    }

    /// Where the curve enters the span that takes it `distance` away from `place`; `None` if it ends sooner.
    fn entry(&self, place: Place, direction: Direction, distance: f64) -> Option<Place> {
        self.path().departure(place, direction, distance).map(|departure| departure.entry)
    }
}
