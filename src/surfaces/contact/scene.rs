//! A path and a surface under one tolerance, and a point of each.

use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::classify::target::Sample;
use crate::curves::contact::newton::GAP_ROUNDING;
use crate::curves::contact::pair::Question;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::Place;
use crate::surfaces::patch::evaluate::Patch;
use crate::surfaces::patch::grid::WHOLE;
use crate::surfaces::surface::sheet::Sheet;
use crate::surfaces::surface::strip::{Cell, Site};

/// Pieces are apart once they are proved further than this many tolerances from each other.
const APART: f64 = 1.0 + RESOLUTION;
/// A part reaches on to a gap of this many. The room between the two is for the errors of what stands in for the pieces.
const TOGETHER: f64 = 1.0 + 6.0 * RESOLUTION;

/// A line of the surface that the curve passes over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Line {
    Knot,
    Border,
}

/// A place on the curve, its foot on the surface, and the distance between them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub place: Place,
    pub foot: Site,
    pub gap: f64,
    /// A line that the curve merely runs along is no end of anything, and does not count.
    pub line: Option<Line>,
}

impl Sample for Contact {
    fn gap(self) -> f64 {
        self.gap
    }

    fn knots(self) -> usize {
        usize::from(self.place.is_on_knot()) + usize::from(self.line.is_some())
    }

    fn is_at(self, other: Self) -> bool {
        (self.place, self.foot, self.line) == (other.place, other.foot, other.line)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub path: Path<'a>,
    pub sheet: Sheet<'a>,
    pub question: Question,
}

/// One span and one patch, in the frame of the span.
pub(super) struct Couple<'a> {
    pub span: i64,
    pub cell: Cell,
    pub curve: Bezier<'a>,
    pub patch: Patch<'a>,
    pub tolerance: f64,
}

impl<'a> Scene<'a> {
    #[inline]
    pub(super) fn couple(&self, span: i64, cell: Cell) -> Couple<'a> {
        let patch = self.sheet.patch(cell, self.path.span(span).origin);
        Couple { span, cell, curve: self.path.own_curve(span), patch, tolerance: self.question.tolerance }
    }

    pub(super) fn apart(&self) -> f64 {
        APART * self.question.tolerance
    }

    /// A gap up to this, near `contact`, is rounding: of the evaluation, and of a control point of each.
    pub(super) fn rounding(&self, contact: Contact) -> f64 {
        let [of_u, of_v] = self.sheet.surface.strips_of(contact.foot.cell);
        GAP_ROUNDING * (self.path.span(contact.place.span).len + of_u.len + of_v.len) as f64
            + 2.0 * self.question.noise
    }
}

impl Couple<'_> {
    pub fn apart(&self) -> f64 {
        APART * self.tolerance
    }

    pub fn together(&self) -> f64 {
        TOGETHER * self.tolerance
    }

    /// An error up to this is allowed for.
    pub fn resolution(&self) -> f64 {
        RESOLUTION * self.tolerance
    }

    pub fn contact(&self, t: f64, (at, gap): ([f64; 2], f64)) -> Contact {
        Contact { place: Place { span: self.span, t }, foot: Site { cell: self.cell, at }, gap, line: None }
    }

    /// The contact of the curve at `t` with a foot on the patch, which is sought from `start`.
    pub fn footed(&self, t: f64, start: [f64; 2]) -> Contact {
        self.contact(t, self.patch.foot(self.curve.at(t), WHOLE, start))
    }
}
