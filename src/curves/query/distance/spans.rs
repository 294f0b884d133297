//! The least distance of two spans.

use super::best::Best;
use super::net;
use super::profile::{Outcome, Profile};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::{Flatness, Subdivision};
use crate::curves::contact::newton;
use crate::error::{Error, Result};
use crate::geometry::capsule::Capsule;
use crate::geometry::tree::NearestFirst;
use std::cell::Cell;

/// Pairs of pieces for two spans: 256 for each minimum that curves of degree 64 can have.
const WORK_LIMIT: usize = 1 << 22;
/// Tuning: on wider pieces, halving usually makes the profile smooth, and is cheaper than the net.
const NET_WIDTH: f64 = 1.0 / 32.0;

#[cold]
fn too_intricate() -> Error {
    Error::no_convergence("the distance between `a` and `b` could not be found within the bound on work")
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    /// Takes what Newton's method finds.
    Quick,
    Exact,
}

pub(super) struct NearestPieces<'a> {
    halved: &'a mut [Subdivision; 2],
    spans: [i64; 2],
    pass: Pass,
    best: &'a mut Best,
    budget: usize,
    /// The last piece of each span that was asked for, and its capsule. A descent keeps one while it halves the other.
    recent: [Cell<Option<(usize, Capsule)>>; 2],
}

impl<'a> NearestPieces<'a> {
    /// Offers the nearest points of `curves` as the `best`, if they beat its goal.
    pub fn run(
        halved: &'a mut [Subdivision; 2],
        curves: [Bezier; 2],
        spans: [i64; 2],
        pass: Pass,
        best: &'a mut Best,
    ) -> Result<()> {
        (0..2).try_for_each(|k| halved[k].reset(curves[k], best.slack()))?;
        let mut search = Self { halved, spans, pass, best, budget: WORK_LIMIT, recent: Default::default() };
        if search.may_gain(search.least([0, 0])) { search.descend([0, 0]) } else { Ok(()) }
    }

    fn capsules(&self, indices: [usize; 2]) -> [Capsule; 2] {
        [0, 1].map(|k| {
            let known = self.recent[k].get().filter(|recent| recent.0 == indices[k]).map(|recent| recent.1);
            let capsule =
                known.unwrap_or_else(|| Capsule::of(self.halved[k].points(indices[k]).iter().copied()));
            self.recent[k].set(Some((indices[k], capsule)));
            capsule
        })
    }

    /// Offers the nearest points of two pieces that are flat or points. Returns whether that is all they have to give.
    fn solve_flat(&mut self, indices: [usize; 2]) -> Result<bool> {
        let curves = [self.halved[0].curve(), self.halved[1].curve()];
        let pieces = [0, 1].map(|k| &self.halved[k][indices[k]]);
        if self.pass == Pass::Exact {
            let points = [0, 1].map(|k| self.halved[k].points(indices[k]));
            let control = [0, 1].map(|k| self.halved[k].control(indices[k]));
            let outcome =
                Profile { curves, pieces, points, spans: self.spans, best: self.best }.minimise()?;
            let is_fine = pieces.iter().all(|piece| piece.range.width() <= NET_WIDTH);
            return Ok(outcome == Outcome::Settled
                || (outcome == Outcome::NotSmooth
                    && is_fine
                    && !self.may_gain(net::least_distance(control)?)));
        }

        let [own, other] = self.capsules(indices);
        let shares = own.nearest_shares(&other);
        let ranges = pieces.map(|piece| piece.range);
        let start = [0, 1].map(|k| ranges[k].lerp(shares[k]));
        let found = newton::converge(curves, ranges, start, |_, _| None);
        self.best.offer(self.spans, found);
        Ok(true)
    }
}

/// A branch is a piece of each span. The descent goes no deeper than the parameters of both have bits.
impl NearestFirst for NearestPieces<'_> {
    type Branch = [usize; 2];

    fn least(&self, [i, j]: [usize; 2]) -> f64 {
        let of_boxes = self.halved[0][i].bounds.least_offset(&self.halved[1][j].bounds).norm();
        if !self.may_gain(of_boxes) {
            return of_boxes;
        }
        let [own, other] = self.capsules([i, j]);
        own.least_distance(&other).max(of_boxes)
    }

    fn may_gain(&self, least: f64) -> bool {
        least < self.best.goal()
    }

    fn open(&mut self, indices: [usize; 2]) -> Result<Option<[[usize; 2]; 2]>> {
        self.budget = self.budget.checked_sub(1).ok_or_else(too_intricate)?;
        let sizes = [0, 1].map(|k| self.halved[k][indices[k]].bounds.extent());
        let size = |&k: &usize| sizes[k].to_bits();
        let curved = (0..2).filter(|&k| self.halved[k][indices[k]].flatness == Flatness::Curved);
        let split = match curved.max_by_key(size) {
            Some(curved) => curved,
            None if self.solve_flat(indices)? => return Ok(None),
            None => usize::from(size(&1) > size(&0)),
        };

        let halves = self.halved[split].halves(indices[split])?;
        Ok(Some(halves.map(|half| if split == 0 { [half, indices[1]] } else { [indices[0], half] })))
    }
}
