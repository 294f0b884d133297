//! A path and a plane, under one tolerance.

use crate::curves::contact::pair::Question;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::Place;
use crate::geometry::vector::Vector;

pub(crate) struct Section<'a> {
    pub path: Path<'a>,
    /// In model units.
    pub origin: Vector,
    /// Of length 1.
    pub normal: Vector,
    pub question: Question,
    /// For a spline function: the range of its values, which its domain counts as being as long as.
    pub value_range: Option<f64>,
}

impl Section<'_> {
    /// The height of a point that is given in model units.
    #[inline]
    pub fn height_of(&self, point: Vector) -> f64 {
        (point - self.origin).dot(self.normal) * self.path.scale
    }

    /// The height of a span's origin.
    #[inline]
    pub fn level(&self, span: i64) -> f64 {
        self.height_of(self.path.span(span).origin)
    }

    pub fn height(&self, place: Place) -> f64 {
        self.level(place.span) + self.path.own_curve(place.span).at(place.t).dot(self.normal)
    }

    /// A height up to this is rounding.
    pub fn rounding(&self, span: i64) -> f64 {
        self.question.rounding([self.path.own_curve(span); 2])
    }

    /// How far the path goes between two places.
    pub fn travel(&self, from: Place, to: Place) -> f64 {
        let share =
            || (self.path.parameter(to) - self.path.parameter(from)).abs() / self.path.domain().width();
        self.value_range.map_or_else(|| self.path.travel(from, to), |range| range * share())
    }

    /// How fast the height changes as the path goes on. NaN at a singular point.
    pub fn slope(&self, place: Place) -> f64 {
        let velocity = self.path.own_curve(place.span).jet(place.t).velocity;
        let share = self.path.span(place.span).range.width() / self.path.domain().width();
        velocity.dot(self.normal).abs() / self.value_range.map_or(velocity.norm(), |range| range * share)
    }
}
