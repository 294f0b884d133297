//! The parts of the curve that are known to be within the tolerance.

use super::scene::Contact;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::numeric::memory;
use crate::numeric::sort::sort_in_place;

/// A range of one span that is about within the tolerance of one patch, without a break.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub range: Interval,
    /// Where the gap seems least.
    pub best: Contact,
    /// Near the feet of its two ends.
    pub feet: [[f64; 2]; 2],
    /// For a plain crossing, 1 if it goes to the left side and −1 if to the right; otherwise 0.
    pub crossing: f64,
}

impl Part {
    pub fn span(&self) -> i64 {
        self.best.place.span
    }
}

#[derive(Default)]
pub(super) struct Parts {
    /// Those of finished spans are in order.
    pub list: Vec<Part>,
    /// The index of the first of the span in hand.
    first_open: usize,
    /// The ranges of that span that belong to a hit, in order and apart. What else is there changes nothing.
    claimed: Vec<Interval>,
}

impl Parts {
    pub fn clear(&mut self) {
        self.list.clear();
        self.claimed.clear();
        self.first_open = 0;
    }

    /// A part that stays just outside the `tolerance` claims nothing, since another sheet may come within it there.
    pub fn add(&mut self, part: Part, tolerance: f64) -> Result<()> {
        memory::push(&mut self.list, part)?;
        if part.best.gap > tolerance {
            return Ok(());
        }
        let first = self.claimed.partition_point(|claim| claim.end < part.range.start);
        let end = self.claimed.partition_point(|claim| claim.start <= part.range.end);
        let whole = self.claimed.drain(first..end).fold(part.range, Interval::union);
        memory::reserve(&mut self.claimed, 1)?;
        self.claimed.insert(first, whole);
        Ok(())
    }

    /// The first stretch of `range` that is not claimed, and what comes after the claim that ends it.
    #[inline]
    pub fn unclaimed(&self, mut range: Interval) -> Option<(Interval, Option<Interval>)> {
        for claim in &self.claimed[self.claimed.partition_point(|claim| claim.end < range.start)..] {
            let rest = (claim.end < range.end).then_some(Interval { start: claim.end, ..range });
            if claim.start > range.start {
                return Some((Interval { end: range.end.min(claim.start), ..range }, rest));
            }
            range = rest?;
        }
        Some((range, None))
    }

    /// Puts the parts of the span in hand in order, and joins neighbours on one patch.
    pub fn finish_span(&mut self) {
        sort_in_place(&mut self.list[self.first_open..], |a, b| a.range.start.total_cmp(&b.range.start));
        let mut kept = self.first_open;
        for index in self.first_open..self.list.len() {
            let part = self.list[index];
            let is_joined = |last: &&mut Part| {
                last.best.foot.cell == part.best.foot.cell && last.range.end >= part.range.start
            };
            if let Some(last) = self.list[self.first_open..kept].last_mut().filter(is_joined) {
                let best = if part.best.gap < last.best.gap { part.best } else { last.best };
                let feet =
                    [last.feet[0], if part.range.end > last.range.end { part.feet[1] } else { last.feet[1] }];
                *last = Part { range: last.range.union(part.range), best, feet, crossing: 0.0 };
            } else {
                self.list[kept] = part;
                kept += 1;
            }
        }
        self.list.truncate(kept);
        self.first_open = kept;
        self.claimed.clear();
    }
}
