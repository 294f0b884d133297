//! A path and a plane, under one tolerance.

use crate::curves::contact::pair::Question;
use crate::curves::spline::path::Path;
use crate::geometry::vector::Vector;

#[derive(Clone, Copy)]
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

    /// A height up to this is rounding.
    pub fn rounding_in(&self, span: i64) -> f64 {
        self.question.rounding([self.path.own_curve(span); 2])
    }
}
