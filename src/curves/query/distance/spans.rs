//! The least distance of two spans.

use super::best::Best;
use super::profile::{Profile, too_intricate};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::{Flatness, Subdivision};
use crate::curves::contact::newton;
use crate::error::Result;
use crate::geometry::capsule::Capsule;

/// Pairs of pieces and interpolations for two spans: 256 for each minimum that curves of degree 64 can have.
const WORK_LIMIT: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    /// Takes what Newton's method finds.
    Quick,
    Exact,
}

pub(super) struct SpanSearch<'a> {
    halved: &'a mut [Subdivision; 2],
    spans: [i64; 2],
    pass: Pass,
    best: &'a mut Best,
    budget: usize,
}

impl<'a> SpanSearch<'a> {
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
        if search.least_distance([0, 0]) < search.best.goal() { search.descend([0, 0]) } else { Ok(()) }
    }

    fn capsules(&self, indices: [usize; 2]) -> [Capsule; 2] {
        [0, 1].map(|k| Capsule::of(self.halved[k].points(indices[k]).iter().copied()))
    }

    /// A lower bound on the distance between two pieces.
    fn least_distance(&self, [i, j]: [usize; 2]) -> f64 {
        let of_boxes = self.halved[0][i].bounds.least_offset(&self.halved[1][j].bounds).norm();
        if of_boxes >= self.best.goal() {
            return of_boxes;
        }
        let [own, other] = self.capsules([i, j]);
        own.least_distance(&other).max(of_boxes)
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

    /// It recurses no deeper than the parameters of both spans have bits.
    fn descend(&mut self, indices: [usize; 2]) -> Result<()> {
        self.budget = self.budget.checked_sub(1).ok_or_else(too_intricate)?;
        let size = |&k: &usize| self.halved[k][indices[k]].bounds.extent().to_bits();
        let curved = (0..2).filter(|&k| self.halved[k][indices[k]].flatness == Flatness::Curved);
        let Some(split) = curved.max_by_key(size) else { return self.solve_flat(indices) };

        let mut halves = self.halved[split].halves(indices[split])?.map(|half| {
            let pair = if split == 0 { [half, indices[1]] } else { [indices[0], half] };
            (self.least_distance(pair), pair)
        });
        if halves[1].0 < halves[0].0 {
            halves.reverse();
        }
        halves
            .into_iter()
            .try_for_each(|(least, pair)| if least < self.best.goal() { self.descend(pair) } else { Ok(()) })
    }
}
