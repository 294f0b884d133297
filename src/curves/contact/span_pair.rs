//! The contacts of one pair of spans, by the quickest method that can prove its answer whole. They are
//! chosen here alone.

use super::coincidence::{self, Coincidence};
use super::general::search::Tiling;
use super::general::tiles::{EDGE_WIDTH, Tile};
use super::hit::Hit;
use super::joint::SharedEnds;
use super::near_end::NearEnd;
use super::newton::PointPair;
use super::pair::{Contact, Question};
use super::parts::Parts;
use super::planar::{self, search::Task};
use crate::curves::bezier::evaluate::Bezier;
use crate::error::Result;
use crate::numeric::quick_path::QuickPath;

pub(super) struct SpanPair<'a> {
    /// In one frame.
    pub curves: [Bezier<'a>; 2],
    /// Their indices.
    pub spans: [i64; 2],
    pub question: Question,
}

/// Memory that calls reuse.
#[derive(Default)]
pub(super) struct Solvers {
    planar: planar::search::Memory,
    general: Tiling,
}

/// What has come of the planar search with no diagonal.
#[derive(Clone, Copy, PartialEq)]
enum PlainSearch {
    NotTried,
    Failed,
}

impl SpanPair<'_> {
    /// Adds the parts of the pair's contact set. Those that are proved to be simple and clear of the spans'
    /// ends go to the empty list `clear` instead, as hits in the frame.
    #[inline(always)]
    pub fn solve(
        &self,
        solvers: &mut Solvers,
        clear: &mut Vec<Hit>,
        parts: &mut Parts<Contact>,
    ) -> Result<()> {
        let Question { tolerance, is_self, .. } = self.question;
        if is_self && self.spans[0] == self.spans[1] {
            return self.solve_in_general(&mut solvers.general, true, parts);
        }

        let shared = SharedEnds::of(self.curves, tolerance);
        if shared.is_single() && QuickPath::JointProof.is_on() && self.solve_as_joint(shared, parts)? {
            return Ok(());
        }

        // A coincidence would only make the search fail, so if one is likely it is sought first.
        let task = Task { curves: &self.curves, shared, diagonal: None, tolerance };
        if !(shared.is_empty() || shared.is_single()) || coincidence::is_likely(self.curves) {
            return self.solve_as_coincidence(task, PlainSearch::NotTried, solvers, clear, parts);
        }
        if self.search(task, &mut solvers.planar, clear) {
            return self.add_near_ends(&solvers.planar.near_ends, parts);
        }
        self.solve_as_coincidence(task, PlainSearch::Failed, solvers, clear, parts)
    }

    /// Whether the planar search proves its findings whole. If not, `clear` stays empty.
    #[inline(always)]
    fn search(&self, task: Task, memory: &mut planar::search::Memory, clear: &mut Vec<Hit>) -> bool {
        let is_whole = match self.question.is_planar {
            true => planar::search::find(task, memory, clear),
            false => planar::projection::find(task, memory, clear),
        };
        if !is_whole {
            clear.clear();
        }
        is_whole
    }

    /// For a pair that may coincide. The general path follows if nothing is proved.
    #[inline(never)]
    fn solve_as_coincidence(
        &self,
        task: Task,
        plain: PlainSearch,
        solvers: &mut Solvers,
        clear: &mut Vec<Hit>,
        parts: &mut Parts<Contact>,
    ) -> Result<()> {
        let find = || coincidence::find(self.curves, task.tolerance, self.question.rounding(self.curves));
        let found = QuickPath::Coincidence.is_on().then(find).flatten();
        let task = Task { diagonal: found.as_ref().map(|found| found.diagonal), ..task };
        solvers.planar.near_ends.clear();
        let is_whole = found.as_ref().is_some_and(|found| found.is_only_contact)
            || ((plain == PlainSearch::NotTried || found.is_some())
                && self.search(task, &mut solvers.planar, clear));
        if !is_whole {
            return self.solve_in_general(&mut solvers.general, false, parts);
        }

        if let Some(Coincidence { samples, .. }) = found {
            samples
                .into_iter()
                .flatten()
                .try_for_each(|sample| parts.add_sample(Contact::in_spans(self.spans, sample)))?;
            parts.finish_part()?;
        }
        self.add_near_ends(&solvers.planar.near_ends, parts)
    }

    #[inline]
    fn add_near_ends(&self, near_ends: &[NearEnd], parts: &mut Parts<Contact>) -> Result<()> {
        for found in near_ends {
            self.add_near_end(found, parts)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn solve_as_joint(&self, mut shared: SharedEnds, parts: &mut Parts<Contact>) -> Result<bool> {
        let Question { tolerance, is_planar, .. } = self.question;
        let Some(joint) = shared.take(&self.curves) else { return Ok(false) };
        let found = joint.prove(&self.curves, is_planar, 1.0, tolerance);
        found.map_or(Ok(false), |found| self.add_near_end(&found, parts).map(|()| true))
    }

    #[inline(never)]
    fn add_near_end(&self, found: &NearEnd, parts: &mut Parts<Contact>) -> Result<()> {
        for sample in found.samples(self.curves, self.question.rounding(self.curves)) {
            if let Some(sample) = sample.filter(|sample| sample.gap <= EDGE_WIDTH * self.question.tolerance) {
                parts.add_sample(Contact::in_spans(self.spans, sample))?;
            }
        }
        parts.finish_part()
    }

    #[inline(never)]
    fn solve_in_general(&self, search: &mut Tiling, is_same: bool, parts: &mut Parts<Contact>) -> Result<()> {
        search
            .run(self.curves, self.question.tolerance, is_same)?
            .try_for_each(|tiles| self.add_tiles(tiles, is_same, parts))
    }

    /// Adds the part that these tiles cover.
    fn add_tiles(&self, tiles: &[Tile], is_same: bool, parts: &mut Parts<Contact>) -> Result<()> {
        let mut add = |pair: PointPair| parts.add_sample(Contact::in_spans(self.spans, pair));
        let best = tiles.iter().map(|tile| tile.best);
        best.clone()
            .filter(|pair| pair.is_on_border() || (is_same && pair.s >= pair.t))
            .try_for_each(&mut add)?;
        best.min_by_key(|pair| pair.gap.to_bits()).into_iter().try_for_each(&mut add)?;

        let points = tiles.iter().flat_map(Tile::points);
        for k in 0..2 {
            let order = |a: &[f64; 2], b: &[f64; 2]| a[k].total_cmp(&b[k]);
            for [s, t] in points.clone().min_by(order).into_iter().chain(points.clone().max_by(order)) {
                add(PointPair::measure(self.curves, s, t))?;
            }
        }
        parts.finish_part()
    }
}
