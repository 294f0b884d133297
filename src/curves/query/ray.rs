//! Where a plane curve rises through a line that is parallel to an axis.
//!
//! A stretch that is wholly beyond a point of the line rises by the difference between its ends, whatever it does
//! between them, and one that is before the point, or off the line, does not meet the ray from there. Each joint is
//! judged above the line or not just once, so a knot, a corner or a tangency on it needs no rule of its own.

use crate::algebra::poly::casteljau::{self, Dyadic};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::spline::path::{Anchored, Path};
use crate::curves::spline::span::Place;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::tree::Next;
use crate::geometry::vector::{Vector, with_room};
use crate::numeric::linalg::float::power_of_two;

/// A piece of a span that is this narrow cannot be halved much further.
const NARROWEST: f64 = power_of_two(-50);

/// Where a curve passes through the line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub place: Place,
    /// From the point, along the line.
    pub offset: f64,
    /// What it adds to the winding number of the points before it: 1 or −1.
    pub turns: i64,
}

pub(crate) struct Ray<'a> {
    pub path: Path<'a>,
    pub point: Anchored,
    /// The line runs along this one: 0 or 1.
    pub axis: usize,
    /// Crossings are placed to within this, which is above rounding.
    pub resolution: f64,
}

/// Where a stretch is, for the window round the point.
enum Position {
    Beyond,
    Aside,
    Unclear,
}

impl Ray<'_> {
    /// A span, with the point at the origin.
    fn curve(&self, span: i64) -> Bezier<'_> {
        let curve = self.path.curve(span, self.point.origin);
        Bezier { shift: curve.shift - self.point.offset, ..curve }
    }

    /// The start of a span, or the end of the last.
    fn knot(&self, span: usize) -> Vector {
        match span == self.path.spans.len() && !self.path.is_closed {
            true => self.curve(span as i64 - 1).ends()[1],
            false => self.curve(span as i64).point(0),
        }
    }

    /// The turns of a stretch between these points, if it is beyond the point.
    fn rise(&self, [from, to]: [Vector; 2]) -> i64 {
        let rise = i64::from(to[1 - self.axis] > 0.0) - i64::from(from[1 - self.axis] > 0.0);
        if self.axis == 0 { rise } else { -rise }
    }

    fn position(&self, bounds: Bounds, reach: f64) -> Position {
        let (along, across) = (self.axis, 1 - self.axis);
        let is_off_line = bounds.low[across] > self.resolution || bounds.high[across] < -self.resolution;
        match () {
            () if bounds.low[along] > reach + self.resolution => Position::Beyond,
            () if is_off_line || bounds.high[along] < -reach - self.resolution => Position::Aside,
            () => Position::Unclear,
        }
    }

    fn cast_on_span(
        &self,
        span: usize,
        reach: f64,
        visit: &mut dyn FnMut(Crossing) -> Result<()>,
    ) -> Result<i64> {
        let curve = self.curve(span as i64);
        let mut beyond = 0;
        let mut from = self.knot(span);
        let mut pieces = Dyadic::default();
        with_room(curve.control.len(), |control| {
            while let Some([start, end]) = pieces.current() {
                control.copy_from_slice(curve.control);
                casteljau::restrict(control, start, end);
                let piece = Bezier { control, ..curve };
                let bounds = piece.bounds();
                let to = if end == 1.0 { self.knot(span + 1) } else { piece.point(piece.degree()) };
                let turns = self.rise([from, to]);
                match self.position(bounds, reach) {
                    Position::Unclear if bounds.extent() > self.resolution && end - start > NARROWEST => {
                        pieces.advance(true);
                        continue;
                    }
                    Position::Unclear if turns != 0 => {
                        let place = Place { span: span as i64, t: 0.5 * (start + end) };
                        visit(Crossing { place, offset: 0.5 * (from + to)[self.axis], turns })?;
                    }
                    Position::Beyond => beyond += turns,
                    Position::Unclear | Position::Aside => {}
                }
                from = to;
                pieces.advance(false);
            }
            let failure =
                || Error::no_convergence("the winding number could not be found within the bound on work");
            pieces.is_complete().then_some(beyond).ok_or_else(failure)
        })
    }

    /// Gives `visit` the crossings that are within about `reach` of the point, and returns the turns of those beyond.
    pub fn cast(&self, reach: f64, visit: &mut dyn FnMut(Crossing) -> Result<()>) -> Result<i64> {
        let Anchored { origin, offset } = self.point;
        let mut beyond = 0;
        self.path.root().descend(&mut |node| {
            let bounds =
                self.path.boxes[node.index].mapped(|corner| (corner - origin) * self.path.scale - offset);
            beyond += match self.position(bounds, reach) {
                Position::Beyond => self.rise([self.knot(node.first), self.knot(node.end)]),
                Position::Aside => 0,
                Position::Unclear if node.is_leaf() => self.cast_on_span(node.first, reach, visit)?,
                Position::Unclear => return Ok(Next::Open),
            };
            Ok(Next::Done)
        })?;
        Ok(beyond)
    }

    /// The turns of the curve round the point, with a short chord from its end to the start of the `onward` one.
    pub fn turns(&self, onward: &Self) -> Result<i64> {
        let mut near = 0;
        let beyond = self.cast(0.0, &mut |crossing| {
            near += if crossing.offset > 0.0 { crossing.turns } else { 0 };
            Ok(())
        })?;
        let chord = [self.knot(self.path.spans.len()), onward.knot(0)];
        Ok(beyond + near + if (chord[0] + chord[1])[self.axis] > 0.0 { self.rise(chord) } else { 0 })
    }
}
