//! The least distance of two spans.

use super::best::Best;
use super::profile::{Profile, too_intricate};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::{Flatness, Subdivision};
use crate::curves::contact::newton;
use crate::error::Result;
use crate::geometry::capsule::Capsule;
use crate::geometry::tree::NearestFirst;

/// Pairs of pieces and interpolations for two spans: 256 for each minimum that curves of degree 64 can have.
const WORK_LIMIT: usize = 1 << 22;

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
        let mut search = Self { halved, spans, pass, best, budget: WORK_LIMIT };
        if search.may_gain(search.least([0, 0])) { search.descend([0, 0]) } else { Ok(()) }
    }

    fn capsules(&self, indices: [usize; 2]) -> [Capsule; 2] {
        [0, 1].map(|k| Capsule::of(self.halved[k].points(indices[k]).iter().copied()))
    }

    fn solve_flat(&mut self, indices: [usize; 2]) -> Result<()> {
        let curves = [self.halved[0].curve(), self.halved[1].curve()];
        let pieces = [0, 1].map(|k| &self.halved[k][indices[k]]);
        if self.pass == Pass::Exact {
            let own = usize::from(pieces[1].bounds.extent() < pieces[0].bounds.extent());
            return Profile {
                curves,
                pieces,
                spans: self.spans,
                own,
                best: self.best,
                budget: &mut self.budget,
            }
            .minimise();
        }

        let [own, other] = self.capsules(indices);
        let shares = own.nearest_shares(&other);
        let ranges = pieces.map(|piece| piece.range);
        let start = [0, 1].map(|k| ranges[k].lerp(shares[k]));
        let found = newton::converge(curves, ranges, start, |_, _| None);
        self.best.offer(self.spans, found);
        Ok(())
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
        let size = |&k: &usize| self.halved[k][indices[k]].bounds.extent().to_bits();
        let curved = (0..2).filter(|&k| self.halved[k][indices[k]].flatness == Flatness::Curved);
        let Some(split) = curved.max_by_key(size) else { return self.solve_flat(indices).map(|()| None) };

        let halves = self.halved[split].halves(indices[split])?;
        Ok(Some(halves.map(|half| if split == 0 { [half, indices[1]] } else { [indices[0], half] })))
    }
}
