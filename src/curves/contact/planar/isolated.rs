//! A contact that is proved to be alone in a box.

use super::cell::Square;
use crate::geometry::interval::Interval;

/// A box of the (s, t) square whose only contact is known.
#[derive(Clone, Copy)]
pub(super) struct Isolated {
    pub s_range: Interval,
    pub t_range: Interval,
}

impl Isolated {
    #[inline(always)]
    pub fn covers(&self, Square { s, t, width }: Square) -> bool {
        (self.s_range.start <= s)
            & (s + width <= self.s_range.end)
            & (self.t_range.start <= t)
            & (t + width <= self.t_range.end)
    }
}

#[cfg(test)]
impl Isolated {
    /// Checks by brute force that the gap exceeds `tolerance` where the box's edges are inside the square.
    pub fn assert_edges_are_clear(
        &self,
        [a, b]: [crate::curves::bezier::evaluate::Bezier; 2],
        tolerance: f64,
    ) {
        let inside = |range: Interval| Interval { start: range.start.max(0.0), end: range.end.min(1.0) };
        for (own, own_range, other, other_range) in
            [(a, self.s_range, b, self.t_range), (b, self.t_range, a, self.s_range)]
        {
            for edge in [own_range.start, own_range.end].into_iter().filter(|&edge| 0.0 < edge && edge < 1.0)
            {
                let starts = (0..=8).map(|k| inside(other_range).lerp(f64::from(k) / 8.0));
                let gaps = starts.map(|start| other.foot(own.at(edge), inside(other_range), start).1);
                assert!(gaps.fold(f64::INFINITY, f64::min) > tolerance);
            }
        }
    }
}
