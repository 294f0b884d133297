//! The way from two curves to their hits, and the memory that it reuses.

use super::find::{Near, near_spans};
use super::hit::{Hit, Passage};
use super::pair::{Contact, Pair, Question};
use super::parts::Parts;
use super::section;
use super::span_pair::{Solvers, SpanPair};
use super::two_curves::neighbours::{Overlap, uncross};
use super::two_curves::verdict::{Judgement, OverlapPolicy, PairRegion};
use super::two_curves::{joint_verdict, report};
use super::unite::{Loop, Shift, Union};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::spline::path::SingleSpan;
use crate::error::Result;
use crate::numeric::memory;

/// A curve is in contact with itself wherever it goes less than this many tolerances from s to t: once for
/// the gap, and once for a box's diagonal. Parts that hold nothing else are dropped.
const TRIVIAL_SEPARATION: f64 = 2.0;
/// A part that was next to a dropped one has a sample within twice that.
const TURN_SEPARATION: f64 = 2.0 * TRIVIAL_SEPARATION;

/// The order in which the curves of a pair are reported.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    AsGiven,
    Swapped,
}

/// Where the hits of a pair go.
struct Report<'a> {
    pair: &'a Pair<'a>,
    order: Order,
    found: &'a mut Vec<(Hit, Passage)>,
}

impl Report<'_> {
    fn add(&mut self, judgement: &Judgement, is_endless: [bool; 2]) -> Result<()> {
        let hit = match self.order {
            Order::AsGiven => judgement.with_passage(self.pair, is_endless),
            Order::Swapped => {
                judgement.swapped().with_passage(&self.pair.swapped(), [is_endless[1], is_endless[0]])
            }
        };
        memory::push(self.found, hit)
    }

    /// Adds a hit that is clear of the knots of these `spans`, from its form in their frame.
    fn add_clear(&mut self, spans: [i64; 2], local: &Hit) -> Result<()> {
        let hit = match self.order {
            Order::AsGiven => report::clear_hit(self.pair, spans, local),
            Order::Swapped => report::clear_hit(
                &self.pair.swapped(),
                [spans[1], spans[0]],
                &Hit { s: local.t, t: local.s, ..*local },
            ),
        };
        memory::push(self.found, hit)
    }
}

#[derive(Default)]
pub(crate) struct Workspace {
    solvers: Solvers,
    parts: Parts<Contact>,
    union: Union,
    /// The hits of one pair of spans that are clear of its knots.
    clear: Vec<Hit>,
    overlaps: Vec<Overlap>,
    pub section: section::report::Memory,
}

impl Workspace {
    /// Fills the empty list `hits` for two Bézier curves, in their frame.
    #[inline(always)]
    pub fn bezier_hits(
        &mut self,
        curves: [Bezier; 2],
        question: Question,
        hits: &mut Vec<Hit>,
    ) -> Result<()> {
        self.parts.clear();
        SpanPair { curves, spans: [0, 0], question }.solve(&mut self.solvers, hits, &mut self.parts)?;
        if self.parts.list.is_empty() { Ok(()) } else { self.classify_bezier_parts(curves, question, hits) }
    }

    /// With no knots, each part is a region.
    #[inline(never)]
    fn classify_bezier_parts(
        &self,
        curves: [Bezier; 2],
        question: Question,
        hits: &mut Vec<Hit>,
    ) -> Result<()> {
        for parts in self.parts.list.chunks(1) {
            let samples = &self.parts.samples[parts[0].samples.clone()];
            let mut hit = joint_verdict::of_bezier_curves(curves, samples, question);
            if hit.is_none() {
                let spans = curves.map(SingleSpan::new);
                let pair = &Pair { paths: [spans[0].path(), spans[1].path()], question };
                let has_turn =
                    question.is_self && samples.iter().any(|sample| sample.at[0].t >= sample.at[1].t);
                let region = PairRegion::new(pair, parts, &self.parts.samples, Loop::default());
                hit = region.judge(OverlapPolicy::EndToEnd, has_turn)?.map(|judgement| judgement.hit(pair));
            }
            hit.map_or(Ok(()), |hit| memory::push(hits, hit))?;
        }
        Ok(())
    }

    /// Appends the hits of two splines to `found`, in model units and in no order.
    pub fn spline_hits(&mut self, pair: &Pair, order: Order, found: &mut Vec<(Hit, Passage)>) -> Result<()> {
        let report = &mut Report { pair, order, found };
        self.parts.clear();
        near_spans(pair, |near| self.add_parts(near, report))?;
        if self.parts.list.is_empty() {
            return Ok(());
        }
        self.union.unite(pair, &mut self.parts)?;

        self.overlaps.clear();
        let Parts { list, samples } = &mut self.parts;
        for parts in list.chunk_by(|a, b| a.region == b.region) {
            // A region that reaches s = t only across the seam is moved to this side of it.
            let turns = |across_seam: bool, samples: &[Contact]| {
                let is_at_turn = |sample: &Contact| {
                    pair.separation(*sample, across_seam) <= TURN_SEPARATION * pair.question.tolerance
                };
                pair.question.is_self
                    && parts.iter().any(|part| samples[part.samples.clone()].iter().any(is_at_turn))
            };
            let mut has_turn = turns(false, samples);
            if !has_turn && turns(true, samples) {
                let indices = parts.iter().flat_map(|part| part.samples.clone());
                indices.for_each(|index| Shift::MIRROR.apply(pair, &mut samples[index]));
                has_turn = true;
            }

            let closure @ Loop { is_endless, .. } = self.union.closure(parts[0].region);
            match PairRegion::new(pair, parts, samples, closure).judge(OverlapPolicy::Anywhere, has_turn)? {
                Some(judgement) if judgement.verdict.order == 0 => {
                    memory::push(&mut self.overlaps, Overlap { judgement, is_endless })?;
                }
                Some(judgement) => report.add(&judgement, is_endless)?,
                None => {}
            }
        }

        uncross(pair, &mut self.overlaps);
        self.overlaps.iter().try_for_each(|overlap| report.add(&overlap.judgement, overlap.is_endless))
    }

    fn add_parts(&mut self, near: Near, report: &mut Report) -> Result<()> {
        let pair = report.pair;
        let question = pair.question;
        let first = self.parts.list.len();
        match near {
            Near::Block(block) => self.parts.add_part(block.samples(pair))?,
            Near::Spans(spans) => {
                self.clear.clear();
                SpanPair { curves: pair.curves(spans), spans, question }.solve(
                    &mut self.solvers,
                    &mut self.clear,
                    &mut self.parts,
                )?;
                self.clear.iter().try_for_each(|hit| report.add_clear(spans, hit))?;
            }
        }

        if question.is_self {
            let is_trivial = |sample: &Contact, across_seam| {
                pair.separation(*sample, across_seam) <= TRIVIAL_SEPARATION * question.tolerance
            };
            self.parts.drop_parts(first, |samples| {
                [false, true]
                    .into_iter()
                    .any(|across_seam| samples.iter().all(|sample| is_trivial(sample, across_seam)))
            });
        }
        Ok(())
    }
}
