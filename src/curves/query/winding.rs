//! How often a closed plane curve winds round a point.
//!
//! That is the net number of times that it rises through the ray to the right of the point. A stretch that is
//! wholly to the right rises by the difference between its ends, whatever it does between them, and one
//! that is to the left, above or below does not meet the ray. Each joint is judged above the ray or not just
//! once, so a knot, a corner or a tangency on the ray needs no rule of its own.

use super::splines::{checked_vector, effective_tolerance};
use crate::algebra::poly::casteljau::{self, Dyadic};
use crate::curves::bezier::evaluate::{Bezier, with_room};
use crate::curves::spline::path::Path;
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::{check_tolerance, unit_above};
use crate::geometry::tree::Next;
use crate::geometry::vector::Vector;

/// A box must clear the point by this share of the tolerance. That is above rounding; and the curve is a
/// tolerance away, so every small piece has such a box.
const CLEARANCE: f64 = 0.25;

/// Where a point is, for a closed plane curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winding {
    /// Within the tolerance of the curve.
    OnCurve,
    /// The curve goes round it this many times, anticlockwise. It is 0 outside.
    Turns(i64),
}

struct Ray<'a> {
    path: Path<'a>,
    /// In model units.
    point: Vector,
    clearance: f64,
}

impl Ray<'_> {
    /// 1 if the start of a span is above the ray, and otherwise 0.
    fn side_of_knot(&self, span: usize) -> i64 {
        i64::from(self.path.curve(span as i64, self.point).point(0)[1] > 0.0)
    }

    /// The net rise through the ray of a stretch whose ends are on these `sides`, if its box tells.
    fn rise(&self, bounds: Bounds, sides: [i64; 2]) -> Option<i64> {
        let is_clear = |k: usize| bounds.low[k] > self.clearance || bounds.high[k] < -self.clearance;
        (is_clear(0) || is_clear(1))
            .then(|| if bounds.low[0] > self.clearance { sides[1] - sides[0] } else { 0 })
    }

    fn rise_of_span(&self, curve: Bezier, sides: [i64; 2]) -> Result<i64> {
        let mut total = 0;
        let mut side = sides[0];
        let mut pieces = Dyadic::default();
        with_room(curve.control.len(), |control| {
            while let Some([start, end]) = pieces.current() {
                control.copy_from_slice(curve.control);
                casteljau::restrict(control, start, end);
                let piece = Bezier { control, ..curve };
                let next = if end == 1.0 { sides[1] } else { i64::from(piece.ends()[1][1] > 0.0) };
                let rise = self.rise(piece.bounds(), [side, next]);
                if let Some(rise) = rise {
                    total += rise;
                    side = next;
                }
                pieces.advance(rise.is_none());
            }
        });
        if pieces.is_complete() {
            Ok(total)
        } else {
            Err(Error::no_convergence("the winding number could not be found within the bound on work"))
        }
    }

    fn total_rise(&self) -> Result<i64> {
        let mut total = 0;
        self.path.root().descend(&mut |node| {
            let sides = [node.first, node.end].map(|span| self.side_of_knot(span));
            let bounds = self.path.boxes[node.index].mapped(|corner| (corner - self.point) * self.path.scale);
            total += match self.rise(bounds, sides) {
                Some(rise) => rise,
                None if node.is_leaf() => {
                    self.rise_of_span(self.path.curve(node.first as i64, self.point), sides)?
                }
                None => return Ok(Next::Open),
            };
            Ok(Next::Done)
        })?;
        Ok(total)
    }
}

impl Spline {
    /// How often this closed plane curve winds round `point`, or that the point is within `tolerance` of it.
    /// The point is inside by the nonzero rule if the number is not 0, and by the even-odd rule if it is odd.
    ///
    /// ```
    /// use agcd::{Spline, Winding};
    /// let circle = Spline::arc([0.0, 0.0], [1.0, 0.0], [0.0, 1.0], 0.0, std::f64::consts::TAU)?;
    /// assert_eq!(circle.winding(&[0.0, 0.0], 1e-9)?, Winding::Turns(1));
    /// assert_eq!(circle.winding(&[-2.0, 1.0], 1e-9)?, Winding::Turns(0));
    /// assert_eq!(circle.winding(&[0.6, 0.8], 1e-9)?, Winding::OnCurve);
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn winding(&self, point: &[f64], tolerance: f64) -> Result<Winding> {
        check_tolerance(tolerance)?;
        if self.dimension() != 2 {
            return Err(Error::invalid(format!(
                "`spline` has dimension {}; only a plane curve winds round a point",
                self.dimension()
            )));
        }
        if !self.is_closed() {
            return Err(Error::invalid("`spline` is not closed: its ends differ by more than rounding"));
        }
        let point = checked_vector(self, point, "point")?;
        let tolerance = effective_tolerance([self; 2], tolerance);
        if !self.bounds().is_near(&Bounds::at(point), tolerance) {
            return Ok(Winding::Turns(0));
        }
        if self.nearest_within(point, tolerance)?.is_some() {
            return Ok(Winding::OnCurve);
        }

        let path = self.path(unit_above(self.span_extent.max(tolerance)));
        Ray { path, point, clearance: CLEARANCE * tolerance * path.scale }.total_rise().map(Winding::Turns)
    }
}
