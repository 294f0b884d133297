//! A small contact at or near the end of a span. Both curves are nearly straight there, so it is connected,
//! and its nearest points are a crossing or are on the border.

use super::newton::{self, PointPair};
use crate::bezier::evaluate::Bezier;
use crate::geometry::interval::Interval;

/// A box within the (s, t) square that holds one such contact, or none.
#[derive(Clone, Copy, Debug)]
pub(super) struct NearEnd {
    pub ranges: [Interval; 2],
}

impl NearEnd {
    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        (0..2).all(|k| self.ranges[k].distance(other.ranges[k]) <= 0.0)
    }

    /// The points that describe the contact, whatever their gaps. A corner whose gap is `rounding` does so alone.
    pub fn samples(&self, curves: [Bezier; 2], rounding: f64) -> impl Iterator<Item = PointPair> {
        let Self { ranges } = *self;
        let ends = ranges.map(|range| [0.0, 1.0].into_iter().find(|&end| range.holds(end)));
        let corner = ends[0].zip(ends[1]).map(|(s, t)| PointPair::measure(curves, s, t));
        let is_single = ranges[0].width() == 0.0 && ranges[1].width() == 0.0;
        if corner.is_some_and(|corner| corner.gap <= rounding || is_single) {
            return [corner, None, None, None].into_iter().flatten();
        }

        let middle = ranges.map(|range| range.lerp(0.5));
        let foot = |own: usize, end: f64| {
            curves[1 - own].foot(curves[own].at(end), ranges[1 - own], middle[1 - own])
        };
        let of_a = ends[0].map(|s| (s, foot(0, s))).map(|(s, (t, gap))| PointPair { s, t, gap });
        let of_b = ends[1].map(|t| (t, foot(1, t))).map(|(t, (s, gap))| PointPair { s, t, gap });
        let crossing = newton::converge(curves, ranges, middle, |_, _| None);
        [corner, of_a, of_b, Some(crossing)].into_iter().flatten()
    }
}
