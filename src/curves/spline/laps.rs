//! The caller's parameters for the places of one hit, which may run past a seam.

use super::path::Path;
use super::span::{Direction, Place};
use crate::geometry::interval::Interval;

/// Counts laps so that the start of a hit is in the domain. A seam is the start of the domain, unless the
/// curve runs back from it.
pub(crate) struct Laps<'a> {
    path: &'a Path<'a>,
    start: Place,
    /// The same place, in the span that the hit goes on in.
    onward: Place,
}

impl<'a> Laps<'a> {
    #[inline]
    pub fn new(path: &'a Path<'a>, start: Place, end: Place) -> Self {
        let way = if end.after(start) < 0.0 { Direction::Backward } else { Direction::Forward };
        Self {
            path,
            start,
            onward: path.next_span(start, way).filter(|_| start.t == way.exit()).unwrap_or(start),
        }
    }

    #[inline]
    pub fn parameter(&self, place: Place) -> f64 {
        let place = if place == self.start { self.onward } else { place };
        self.path.parameter(Place {
            span: place.span - self.path.lap(self.onward.span) * self.path.count(),
            ..place
        })
    }

    /// A whole period that holds the range `held`.
    pub fn period_holding(&self, held: Interval) -> Interval {
        let domain = self.path.domain();
        if held.width() == 0.0 { domain } else { held.including(held.start + domain.width()) }
    }

    /// The range between two places, which holds the range `held` whatever rounding does, and is cut to a period.
    #[inline]
    pub fn extent(&self, ends: [Place; 2], held: Interval) -> Interval {
        let [from, to] = ends.map(|end| self.parameter(end));
        match self.path.is_closed && to - from >= self.path.domain().width() {
            true => self.period_holding(held),
            false => held.including(from).including(to),
        }
    }
}
