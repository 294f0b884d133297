//! A span that is too short to know its own derivatives.
//!
//! A knot that is inserted beside another cuts off such a span. It continues a longer one, which then stands
//! in for it.

use crate::curves::bezier::evaluate::Bezier;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::{Direction, Place};
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;

/// Tuning: a stand-in is at least this many times as large, and at most this many spans away.
const LEAST_RATIO: f64 = 64.0;
const FURTHEST: usize = 4;
/// Its parameter is taken this far, which magnifies its rounding little.
const EXTENDED: Interval = Interval { start: -0.25, end: 1.25 };

/// The curve that gives a span's derivatives, and the parameters at which it has that span's ends.
#[derive(Clone, Copy)]
pub(crate) struct StandIn<'a> {
    pub curve: Bezier<'a>,
    /// The index of the span that it is.
    pub span: i64,
    ends: [f64; 2],
}

impl<'a> StandIn<'a> {
    /// For `span`, in the frame of `origin`. It is the span itself, unless a longer one is within `rounding` of it.
    #[inline]
    pub fn new(path: &Path<'a>, span: i64, origin: Vector, rounding: f64) -> Self {
        let own = Self { curve: path.curve(span, origin), span, ends: [0.0, 1.0] };
        if path.count() == 1 { own } else { own.or_longer(path, origin, rounding) }
    }

    fn or_longer(self, path: &Path<'a>, origin: Vector, rounding: f64) -> Self {
        let start = Place { span: self.span, t: 0.0 };
        let longer = |direction: Direction| {
            let onward = std::iter::successors(path.next_span(start, direction), |&place| {
                path.next_span(place, direction)
            });
            onward.take(FURTHEST).find(|place| path.size(place.span) >= LEAST_RATIO * path.size(self.span))
        };

        // The knots of a B-spline give the ends. Those of a chain say nothing, so feet are tried too.
        let continuations = |entry: Place| {
            let curve = path.curve(entry.span, origin);
            let from_entry = |t: f64| path.parameter(Place { t, ..start }) - path.parameter(entry);
            let by_knots = [0.0, 1.0]
                .map(|t| EXTENDED.clamp(entry.t + from_entry(t) / path.span(entry.span).range.width()));
            let by_feet = self.curve.ends().map(|end| curve.foot(end, EXTENDED, entry.t).0);
            [by_knots, by_feet].map(|ends| Self { curve, span: entry.span, ends })
        };
        let miss = |other: &Self| {
            let misses =
                [0.0, 0.25, 0.5, 1.0].map(|t| (other.curve.at(other.parameter(t)) - self.curve.at(t)).norm());
            misses.into_iter().fold(0.0, f64::max)
        };
        let others = Direction::BOTH
            .into_iter()
            .filter_map(longer)
            .flat_map(continuations)
            .map(|other| (other, miss(&other)));
        others
            .filter(|found| found.1 <= rounding)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(self, |found| found.0)
    }

    /// Its parameter for the span's `t`.
    #[inline]
    pub fn parameter(&self, t: f64) -> f64 {
        self.ends[0] + t * (self.ends[1] - self.ends[0])
    }

    #[inline]
    pub fn range(&self, range: Interval) -> Interval {
        Interval::at(self.parameter(range.start)).including(self.parameter(range.end))
    }

    /// The span's parameter for its `t`.
    pub fn own_parameter(&self, t: f64) -> f64 {
        Interval::UNIT.clamp((t - self.ends[0]) / (self.ends[1] - self.ends[0]))
    }
}
