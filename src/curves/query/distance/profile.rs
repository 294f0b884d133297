//! The least distance of two flat pieces.
//!
//! The *profile* is the squared distance from a point of one piece to the other. It is smooth between the
//! places where the foot reaches an end of that piece, and nearly constant where the pieces are parallel. So a
//! few Chebyshev interpolants bound it from below, where halving the pieces would take millions of steps.

use super::best::Best;
use crate::algebra::poly::casteljau;
use crate::algebra::poly::chebyshev::{self, DEGREE, ERROR_MARGIN, Interpolant, LEN};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::Piece;
use crate::curves::contact::newton::PointPair;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;

/// A parameter has no more bits.
const MAX_DEPTH: usize = 53;

pub(super) struct Profile<'a> {
    pub curves: [Bezier<'a>; 2],
    pub pieces: [&'a Piece; 2],
    pub spans: [i64; 2],
    /// The piece that the profile runs along.
    pub own: usize,
    pub best: &'a mut Best,
    /// The interpolations and pairs of pieces that these spans may still take.
    pub budget: &'a mut usize,
}

#[cold]
pub(super) fn too_intricate() -> Error {
    Error::no_convergence("the distance between `a` and `b` could not be found within the bound on work")
}

/// Lowers `least`, a parameter and a value, to the minimum of a polynomial on `range`, to within `accuracy`.
fn lower(least: &mut (f64, f64), polygon: &[f64; LEN], range: Interval, accuracy: f64, depth: usize) {
    for end in [(range.start, polygon[0]), (range.end, polygon[DEGREE])] {
        *least = if end.1 < least.1 { end } else { *least };
    }
    if depth == MAX_DEPTH || polygon.iter().all(|&value| value >= least.1 - accuracy) {
        return;
    }

    let [mut left, mut right] = [*polygon; 2];
    casteljau::split(&mut left, &mut right, 0.5);
    let [left_range, right_range] = range.halves();
    let mut halves = [(&left, left_range), (&right, right_range)];
    if right[1] < left[DEGREE - 1] {
        halves.reverse();
    }
    halves.into_iter().for_each(|(half, range)| lower(least, half, range, accuracy, depth + 1));
}

impl Profile<'_> {
    /// The profile at `s`. The pair of points is offered as the best.
    fn at(&mut self, s: f64) -> Result<f64> {
        let other = 1 - self.own;
        let foot = self.curves[other].nearest(
            self.curves[self.own].at(s),
            self.pieces[other].range,
            f64::INFINITY,
        )?;
        let foot = foot.expect("a piece is within an infinite bound");
        let [s, t] = if self.own == 0 { [s, foot.t] } else { [foot.t, s] };
        self.best.offer(self.spans, PointPair { s, t, gap: foot.distance });
        Ok(foot.distance * foot.distance)
    }

    fn minimise_on(&mut self, range: Interval, depth: usize) -> Result<()> {
        if self.best.goal() <= 0.0 {
            return Ok(());
        }
        *self.budget = self.budget.checked_sub(1).ok_or_else(too_intricate)?;
        let mut values = chebyshev::nodes();
        for value in &mut values {
            *value = self.at(range.lerp(*value))?;
        }

        // With the first value taken off, a nearly constant profile keeps its digits.
        let Interpolant { polygon, error, .. } =
            Interpolant::new(values.map(|value| value - values[0]), f64::abs);
        let accuracy = error.max(0.25 * self.best.slack() * self.best.pair.gap);
        let needed = |best: &Best| best.goal().max(0.0).powi(2) - values[0] + ERROR_MARGIN * error + accuracy;
        let mut least = (f64::NAN, needed(self.best));
        lower(&mut least, &polygon, range, accuracy, 0);
        if least.0.is_nan() {
            return Ok(());
        }

        // The profile may dip below the goal. Once its low point is tried, only the error can leave that open.
        self.at(least.0)?;
        if least.1 >= needed(self.best) || depth == MAX_DEPTH {
            return Ok(());
        }
        let mut halves = range.halves();
        if least.0 > halves[0].end {
            halves.reverse();
        }
        halves.into_iter().try_for_each(|half| self.minimise_on(half, depth + 1))
    }

    /// Offers the pieces' nearest points as the best, if they beat its goal.
    pub fn minimise(&mut self) -> Result<()> {
        // The foot is at an end of the other piece from where this one passes the normal plane there.
        let [own, other] = [self.pieces[self.own], self.pieces[1 - self.own]];
        let mut breaks = [other.range.start, other.range.end].map(|end| {
            let jet = self.curves[1 - self.own].jet(end);
            own.at_level(self.curves[self.own], jet.velocity, jet.point.dot(jet.velocity))
        });
        breaks.sort_by(f64::total_cmp);

        let parts = [[breaks[0], breaks[1]], [own.range.start, breaks[0]], [breaks[1], own.range.end]];
        let mut ranges =
            parts.into_iter().map(|[start, end]| Interval { start, end }).filter(|range| range.width() > 0.0);
        ranges.try_for_each(|range| self.minimise_on(range, 0))
    }
}
