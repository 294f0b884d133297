//! Which borders are seams or poles, and whether neighbouring strips meet.

use super::definition::Definition;
use super::net::NAMES;
use super::prepared::Surface;
use crate::curves::spline::builder::{CLOSED_SHARE, JOINT_ROUNDING};
use crate::curves::spline::nurbs::JUMP_SHARE;
use crate::error::{Error, Result};
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::larger;
use crate::surfaces::patch::evaluate::Patch;
use crate::surfaces::patch::grid::paired;

/// What a surface is like where a parameter starts or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum Border {
    /// It ends there.
    Open = 0,
    /// The opposite border coincides with this one within rounding, and the parameter repeats.
    Seam = 1,
    /// The border is one point.
    Pole = 2,
}

/// The control points of the side of a `patch` at the start (0) or the `end` (1) of a parameter, and their weights over
/// the first.
fn side_of<'a>(patch: &'a Patch, along: usize, end: usize) -> impl Iterator<Item = (Vector, f64)> + use<'a> {
    let index = move |line: usize| patch.grid.index(along, line, end * (patch.grid.len(along) - 1));
    let weight = move |line: usize| patch.control[index(line)].weight();
    (0..patch.grid.len(1 - along)).map(move |line| (patch.point(index(line)), weight(line) / weight(0)))
}

impl Surface {
    /// The borders at u_from, u_to, v_from and v_to.
    pub fn borders(&self) -> [Border; 4] {
        [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(along, end)| match () {
            () if self.is_closed[along] => Border::Seam,
            () if self.has_pole[along][end] => Border::Pole,
            () => Border::Open,
        })
    }

    /// The most that `measure` gives, in model units, for any line of cells `along`. It stops once that is over `enough`.
    fn widest(&self, along: usize, enough: f64, measure: &dyn Fn(usize) -> f64) -> f64 {
        let mut widest = 0.0;
        for line in 0..self.cells().len(1 - along) {
            widest = larger(measure(line) * self.unit, widest);
            if widest > enough {
                break;
            }
        }
        widest
    }

    /// How far the end of one strip is from the start of another, if that is not over `enough`.
    fn gap_between(&self, along: usize, strips: [usize; 2], enough: f64) -> f64 {
        self.widest(along, enough, &|line| {
            let [before, after] = strips.map(|strip| self.own_patch(paired(along, strip, line)));
            let (ending, starting) = (side_of(&before, along, 1), side_of(&after, along, 0));
            let first = before.point(before.grid.index(along, 0, before.grid.len(along) - 1));
            let size =
                side_of(&before, along, 1).map(|(point, _)| (point - first).max_norm()).fold(0.0, larger);
            let gap = |(own, other): ((Vector, f64), (Vector, f64))| {
                (own.0 - other.0).max_norm() + size * (own.1 / other.1 - 1.0).abs()
            };
            ending.zip(starting).map(gap).fold(0.0, larger)
        })
    }

    /// How far a border reaches from its first point, if that is not over `enough`.
    fn size_of_border(&self, along: usize, end: usize, enough: f64) -> f64 {
        let strip = end * (self.cells().len(along) - 1);
        let first = self.own_patch(paired(along, strip, 0)).at(paired(along, end as f64, 0.0));
        self.widest(along, enough, &|line| {
            let patch = self.own_patch(paired(along, strip, line));
            side_of(&patch, along, end).map(|(point, _)| (point - first).max_norm()).fold(0.0, larger)
        })
    }

    /// Refuses a net that breaks at a knot, and allows for the cracks that knots which differ by rounding leave.
    fn check_joints(&mut self, along: usize) -> Result<()> {
        let Definition::Nurbs(nurbs) = &self.definition else { return Ok(()) };
        let knots = &nurbs.knots[along];
        for after in 1..self.strips[along].len() {
            let [last, next] = [after - 1, after].map(|strip| self.strips[along][strip].source.first);
            let has_sliver = next > last && knots.range(last).end < knots.range(next).start;
            if next <= last + knots.degree && !has_sliver {
                continue;
            }
            let allowed = larger(
                JOINT_ROUNDING * self.magnitude,
                if has_sliver { JUMP_SHARE * self.bounds.extent() } else { 0.0 },
            );
            let gap = self.gap_between(along, [after - 1, after], allowed);
            if gap > allowed {
                return Err(Error::invalid(format!(
                    "`{}` repeats {:?} so often, at index {}, that the surface breaks: its parts are {gap:e} apart",
                    NAMES[along].knots,
                    knots.range(next).start,
                    knots.index_of_start(next)
                )));
            }
            self.crack = larger(gap, self.crack);
        }
        Ok(())
    }

    /// Finds the seams that are not yet known, and the poles.
    pub(super) fn survey_borders(&mut self) -> Result<()> {
        // Far from the origin, a whole surface may be as small as rounding.
        let rounding = (JOINT_ROUNDING * self.magnitude).min(CLOSED_SHARE * self.bounds.extent());
        for along in 0..2 {
            self.check_joints(along)?;
            let enough = if self.is_closed[along] { f64::INFINITY } else { rounding };
            let gap = self.gap_between(along, [self.strips[along].len() - 1, 0], enough);
            // Between the ends of a strip that is as thin as rounding there is no seam.
            let is_wide = || {
                (0..2).any(|end| {
                    let patch = self.own_patch(paired(along, 0, end * (self.cells().len(1 - along) - 1)));
                    let [start, middle] = [0.0, 0.5].map(|t| patch.at(paired(along, t, 0.5)));
                    self.strips[along].len() > 2
                        || gap < CLOSED_SHARE * (middle - start).max_norm() * self.unit
                })
            };
            if self.is_closed[along] || (gap <= rounding && is_wide()) {
                self.is_closed[along] = true;
                self.crack = larger(gap, self.crack);
            }
            self.has_pole[along] = [0, 1].map(|end| self.size_of_border(along, end, rounding) <= rounding);
        }
        Ok(())
    }
}
