//! The order of a contact in a span that is too short to know its own derivatives.
//!
//! A knot that is inserted beside another cuts off such a span. It continues a longer one, which then stands in for it.

use super::order::{Order, Scales, highest_contact, order_at};
use crate::bezier::evaluate::Bezier;
use crate::contact::newton::PointPair;
use crate::contact::pair::{Contact, Pair};
use crate::geometry::interval::Interval;
use crate::spline::span::{Direction, Place};

/// Tuning: a stand-in is at least this many times as large, and at most this many spans away.
const LEAST_RATIO: f64 = 64.0;
const FURTHEST: usize = 4;
/// Its parameter is taken this far, which magnifies its rounding little.
const EXTENDED: Interval = Interval { start: -0.25, end: 1.25 };

/// The curve that gives a span's derivatives, and the parameters at which it has that span's ends.
#[derive(Clone, Copy)]
struct StandIn<'a> {
    curve: Bezier<'a>,
    ends: [f64; 2],
}

impl<'a> StandIn<'a> {
    /// For the span of curve `k`.
    fn new(pair: &Pair<'a>, k: usize, spans: [i64; 2]) -> Self {
        let path = &pair.paths[k];
        let curves = pair.curves(spans);
        let own = curves[k];

        // A longer span in each direction, and by how much it misses this one.
        let longer = |direction: Direction| {
            let start = Place { span: spans[k], t: 0.0 };
            let onward = std::iter::successors(path.next_span(start, direction), |&place| {
                path.next_span(place, direction)
            });
            let entry = onward
                .take(FURTHEST)
                .find(|place| path.size(place.span) >= LEAST_RATIO * path.size(spans[k]))?;
            let curve = path.curve(entry.span, pair.paths[0].span(spans[0]).origin);
            let found = Self { curve, ends: own.ends().map(|end| curve.foot(end, EXTENDED, entry.t).0) };
            let misses = [0.0, 0.25, 0.5, 1.0].map(|t| (curve.at(found.parameter(t)) - own.at(t)).norm());
            Some((found, misses.into_iter().fold(0.0, f64::max)))
        };
        let continued = Direction::BOTH
            .into_iter()
            .filter_map(longer)
            .filter(|found| found.1 <= pair.question.rounding(curves));
        continued
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(Self { curve: own, ends: [0.0, 1.0] }, |found| found.0)
    }

    /// Its parameter for the span's `t`.
    fn parameter(&self, t: f64) -> f64 {
        self.ends[0] + t * (self.ends[1] - self.ends[0])
    }

    /// The span's parameter for its `t`.
    fn own_parameter(&self, t: f64) -> f64 {
        Interval::UNIT.clamp((t - self.ends[0]) / (self.ends[1] - self.ends[0]))
    }
}

/// As [`highest_contact`] within the spans of `start`, or without `ranges` as [`order_at`].
pub(super) fn contact_in_spans(
    pair: &Pair,
    start: Contact,
    ranges: Option<[Interval; 2]>,
) -> (Contact, Order) {
    let spans = start.spans();
    let scales = &Scales { question: pair.question, paths: &pair.paths };
    let both = [0, 1].map(|k| StandIn::new(pair, k, spans));
    let curves = [both[0].curve, both[1].curve];
    let from = PointPair {
        s: both[0].parameter(start.at[0].t),
        t: both[1].parameter(start.at[1].t),
        gap: start.gap,
    };
    let Some(ranges) = ranges else { return (start, order_at(curves, from, scales)) };

    let range = |k: usize| {
        Interval::at(both[k].parameter(ranges[k].start)).including(both[k].parameter(ranges[k].end))
    };
    let (found, order) = highest_contact(curves, from, [range(0), range(1)], scales);
    if (found.s, found.t) == (from.s, from.t) {
        return (start, order);
    }
    (
        Contact::in_spans(
            spans,
            PointPair { s: both[0].own_parameter(found.s), t: both[1].own_parameter(found.t), ..found },
        ),
        order,
    )
}
