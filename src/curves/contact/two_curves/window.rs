//! The best points of two curves within one pair of spans.

use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::projection::BACKTRACK;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::classify::region::nearest;
use crate::curves::contact::classify::target::Candidate;
use crate::curves::contact::newton::{self, PointPair};
use crate::curves::contact::order::of_curves::highest_contact;
use crate::curves::contact::pair::{Contact, Pair};
use crate::curves::contact::parts::is_block;
use crate::curves::spline::span::Place;
use crate::geometry::interval::Interval;

/// A box within one pair of spans, and a sample in it.
#[derive(Clone, Copy)]
pub(super) struct Window {
    start: Contact,
    pub ranges: [Interval; 2],
}

/// Descends to where the curves are nearest.
fn polish(curves: [Bezier; 2], start: PointPair, ranges: [Interval; 2]) -> PointPair {
    // Along a shallow crossing the step is right in s, but too long for t to follow linearly.
    let [a, b] = curves;
    let reproject = |from: PointPair, [ds, dt]: [f64; 2]| {
        let lengths = std::iter::successors(Some(1.0), |length| Some(length * BACKTRACK));
        lengths.take_while(|&length| length >= RESOLUTION && ds.is_finite()).find_map(|length| {
            let s = ranges[0].clamp(from.s + length * ds);
            let (t, gap) = b.foot(a.at(s), ranges[1], ranges[1].clamp(from.t + length * dt));
            (gap < from.gap).then_some([s, t])
        })
    };
    newton::converge(curves, ranges, [start.s, start.t], reproject)
}

impl Window {
    /// Round the samples of a part that is no block.
    pub fn of(part: &[Contact]) -> Self {
        let start = nearest(part.iter().copied()).expect("a part has a sample");
        let range = |k: usize| {
            part.iter().fold(Interval::at(start.at[k].t), |range, sample| range.including(sample.at[k].t))
        };
        Self { start, ranges: [range(0), range(1)] }
    }

    fn candidate(self, pair: &Pair) -> Option<Candidate<Contact>> {
        let Self { start, ranges } = self;
        let ranges = Some(ranges).filter(|ranges| ranges[0].width() > 0.0 || ranges[1].width() > 0.0);
        let polished = ranges.map(|ranges| polish(pair.curves(start.spans()), start.local(), ranges));
        let polished = polished.map(|found| Contact::in_spans(start.spans(), found));
        let nearest =
            polished.into_iter().chain([start]).find(|found| found.gap <= pair.question.tolerance)?;
        let (highest, order) = highest_contact(pair, nearest, ranges);
        Some(Candidate { nearest, highest, order })
    }
}

/// Gives `visit` a window on each pair of spans of a block that face each other.
fn for_each_facing(pair: &Pair, block: &[Contact], mut visit: impl FnMut(Window)) {
    let [a, b] = &pair.paths;
    let spans = |k: usize| block.iter().map(move |sample| sample.at[k].span);
    let [own, other] = [0, 1].map(|k| [spans(k).min().unwrap_or(0), spans(k).max().unwrap_or(0)]);
    let foot = |span, t, start| b.foot(a.point(Place { span, t }), start, 0.0).0;

    let mut behind = foot(own[0], 0.0, block[0].at[1]);
    for span in own[0]..=own[1] {
        let ahead = foot(span, 1.0, behind);
        let facing = [behind.span, ahead.span].map(|foot| foot.clamp(other[0], other[1]));
        for facing in facing[0].min(facing[1])..=facing[0].max(facing[1]) {
            let start = pair.measure([span, facing].map(|span| Place { span, t: 0.5 }));
            visit(Window { start, ranges: [Interval::UNIT; 2] });
        }
        behind = ahead;
    }
}

pub(super) fn for_each_candidate(pair: &Pair, part: &[Contact], mut visit: impl FnMut(Candidate<Contact>)) {
    let mut look_in = |window: Window| window.candidate(pair).into_iter().for_each(&mut visit);
    let best = Window::of(part);
    if best.start.gap > pair.question.tolerance {
        return;
    }
    if is_block(part) {
        look_in(Window { ranges: [Interval::UNIT; 2], ..best });
        for_each_facing(pair, part, look_in);
    } else {
        look_in(best);
    }
}
