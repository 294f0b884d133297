//! A small contact at or near the end of a span. It is proved to be connected, and its best point is a
//! crossing or a tangency, or is on the border.

use super::newton::{self, PointPair};
use crate::curves::bezier::evaluate::Bezier;
use crate::geometry::interval::Interval;

/// Tuning: a tangency within this of a corner, in both parameters, is there but for rounding.
const AT_CORNER: f64 = 64.0 * f64::EPSILON;

/// A box within the (s, t) square that holds one such contact, or none.
#[derive(Clone, Copy, Debug)]
pub(super) struct NearEnd {
    pub ranges: [Interval; 2],
    /// Where the curves are tangent, which may be just outside the square. Otherwise they are nearly straight.
    pub tangency: Option<[f64; 2]>,
}

impl NearEnd {
    #[inline]
    pub fn straight(ranges: [Interval; 2]) -> Self {
        Self { ranges, tangency: None }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (0..2).all(|k| self.ranges[k].distance(other.ranges[k]) <= 0.0)
    }

    /// The points that describe the contact, whatever their gaps. A corner whose gap is `rounding` does so alone.
    #[inline(always)]
    pub fn samples(&self, curves: [Bezier; 2], rounding: f64) -> [Option<PointPair>; 4] {
        let Self { ranges, tangency } = *self;
        let end_in =
            |range: Interval| if range.holds(0.0) { Some(0.0) } else { range.holds(1.0).then_some(1.0) };
        let ends = [end_in(ranges[0]), end_in(ranges[1])];
        let end_point = |k: usize, end: f64| curves[k].point(if end == 0.0 { 0 } else { curves[k].degree() });
        let corner = ends[0].zip(ends[1]).map(|(s, t)| PointPair {
            s,
            t,
            gap: (end_point(0, s) - end_point(1, t)).norm(),
        });
        let is_single = ranges[0].width() == 0.0 && ranges[1].width() == 0.0;
        let is_at =
            |corner: PointPair, [s, t]: [f64; 2]| (s - corner.s).abs().max((t - corner.t).abs()) <= AT_CORNER;
        if corner.is_some_and(|corner| {
            (corner.gap <= rounding || is_single) && tangency.is_none_or(|at| is_at(corner, at))
        }) {
            return [corner, None, None, None];
        }

        let middle = [0, 1].map(|k| tangency.map_or(ranges[k].lerp(0.5), |at| ranges[k].clamp(at[k])));
        let foot = |own: usize, end: f64| {
            curves[1 - own].foot(curves[own].at(end), ranges[1 - own], middle[1 - own])
        };
        let of_a = ends[0].map(|s| (s, foot(0, s))).map(|(s, (t, gap))| PointPair { s, t, gap });
        let of_b = ends[1].map(|t| (t, foot(1, t))).map(|(t, (s, gap))| PointPair { s, t, gap });
        let best = match tangency {
            Some(_) => PointPair::measure(curves, middle[0], middle[1]),
            None => newton::converge(curves, ranges, middle, |_, _| None),
        };
        [corner, of_a, of_b, Some(best)]
    }
}
