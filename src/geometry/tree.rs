//! A hierarchy of boxes over a list of items, and the ways down it.
//!
//! The list is halved again and again, so neighbours in it should be near in space: the spans of a curve are, and
//! `sort_in_space` makes any items so. A node comes before its left subtree, and that before its right, so n items
//! have 2n − 1 boxes and no pointers.

use super::bounds::Bounds;
use super::vector::Coordinates;
use crate::error::Result;
use std::ops::Range;

/// The items from `first` up to `end`, and the index of their box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Node {
    pub index: usize,
    pub first: usize,
    pub end: usize,
}

impl Node {
    #[inline]
    pub fn root(items: usize) -> Self {
        Self { index: 0, first: 0, end: items }
    }

    #[inline]
    pub fn len(self) -> usize {
        self.end - self.first
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        self.len() == 1
    }

    #[inline]
    pub fn children(self) -> [Self; 2] {
        debug_assert!(!self.is_leaf());
        let left = self.len() / 2;
        [
            Self { index: self.index + 1, first: self.first, end: self.first + left },
            Self { index: self.index + 2 * left, first: self.first + left, end: self.end },
        ]
    }

    pub fn meets(self, range: &Range<usize>) -> bool {
        self.first.max(range.start) < self.end.min(range.end)
    }

    pub fn is_within(self, range: &Range<usize>) -> bool {
        range.start <= self.first && self.end <= range.end
    }

    /// Fills the boxes of this subtree, from those of the items.
    pub fn build(self, boxes: &mut [Bounds], of_item: &mut impl FnMut(usize) -> Bounds) -> Bounds {
        boxes[self.index] = if self.is_leaf() {
            of_item(self.first)
        } else {
            let [left, right] = self.children();
            left.build(boxes, of_item).union(right.build(boxes, of_item))
        };
        boxes[self.index]
    }

    /// Visits this node and, from left to right, the children of each that `visit` opens.
    #[inline]
    pub fn descend(self, visit: &mut impl FnMut(Self) -> Result<Next>) -> Result<()> {
        if visit(self)? == Next::Open && !self.is_leaf() {
            let [left, right] = self.children();
            left.descend(visit)?;
            right.descend(visit)?;
        }
        Ok(())
    }

    /// Whether `holds` for nodes that cover those of its items that are in `range`. A node for which it does not is
    /// opened, unless it is a leaf.
    pub fn all_in(self, range: &Range<usize>, holds: &mut impl FnMut(Self) -> bool) -> bool {
        !self.meets(range)
            || (self.is_within(range) && holds(self))
            || (!self.is_leaf() && self.children().into_iter().all(|child| child.all_in(range, holds)))
    }
}

/// What a descent does with a node, or a pair of them, after its visit. Leaves are never opened.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Next {
    Open,
    Done,
}

/// Puts boxes, each with the index of what it holds, in the order for a tree.
pub(crate) fn sort_in_space(items: &mut [(Bounds, usize)]) {
    if items.len() <= 2 {
        return;
    }

    // Split along the axis on which the boxes' low corners are most spread.
    let corners = Bounds::of(items.iter().map(|item| Coordinates(item.0.low)));
    let side = |k: &usize| corners.high[*k] - corners.low[*k];
    let axis = (0..3).max_by(|a, b| side(a).total_cmp(&side(b))).unwrap_or(0);
    items.select_nth_unstable_by(items.len() / 2, |a, b| a.0.low[axis].total_cmp(&b.0.low[axis]));

    let (left, right) = items.split_at_mut(items.len() / 2);
    sort_in_space(left);
    sort_in_space(right);
}

/// The descent of two trees to the pairs of nodes whose boxes are within `reach` along every axis.
pub(crate) struct NearPairs<'a, F> {
    pub boxes: [&'a [Bounds]; 2],
    pub reach: f64,
    /// Whether the trees are the same. The first node of a pair is then never after the second.
    pub is_self: bool,
    pub visit: F,
}

impl<F: FnMut([Node; 2]) -> Result<Next>> NearPairs<'_, F> {
    pub fn run(&mut self) -> Result<()> {
        let [a, b] = self.boxes.map(|boxes| Node::root(boxes.len().div_ceil(2)));
        self.test(a, b)
    }

    #[inline(always)]
    fn test(&mut self, a: Node, b: Node) -> Result<()> {
        if self.boxes[0][a.index].is_near(&self.boxes[1][b.index], self.reach) {
            self.open(a, b)
        } else {
            Ok(())
        }
    }

    /// Opens the larger node. It recurses no deeper than both trees together.
    fn open(&mut self, a: Node, b: Node) -> Result<()> {
        if (self.visit)([a, b])? == Next::Done || (a.is_leaf() && b.is_leaf()) {
            Ok(())
        } else if self.is_self && a == b {
            let [left, right] = a.children();
            [(left, left), (left, right), (right, right)].into_iter().try_for_each(|(a, b)| self.test(a, b))
        } else if b.is_leaf()
            || (!a.is_leaf() && self.boxes[0][a.index].extent() >= self.boxes[1][b.index].extent())
        {
            let [left, right] = a.children();
            self.test(left, b)?;
            self.test(right, b)
        } else {
            let [left, right] = b.children();
            self.test(a, left)?;
            self.test(a, right)
        }
    }
}

/// A search for a least distance by branch and bound, on nodes, pairs of them, or anything else that has halves.
pub(crate) trait NearestFirst {
    type Branch: Copy;

    /// A bound from below on the distance within `branch`, in any measure that grows with it.
    fn least(&self, branch: Self::Branch) -> f64;

    /// Whether a branch with this bound could beat the best so far.
    fn may_gain(&self, least: f64) -> bool;

    /// The halves of `branch`; or `None` once it has been searched itself.
    fn open(&mut self, branch: Self::Branch) -> Result<Option<[Self::Branch; 2]>>;

    /// Searches `branch`. The nearer half goes first, since what it finds often rules out the other.
    fn descend(&mut self, branch: Self::Branch) -> Result<()> {
        let Some([first, second]) = self.open(branch)? else { return Ok(()) };
        let mut halves = [(self.least(first), first), (self.least(second), second)];
        if halves[1].0 < halves[0].0 {
            halves.reverse();
        }
        for (least, half) in halves {
            if self.may_gain(least) {
                self.descend(half)?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_near_pairs_of_a_set_are_those_of_brute_force() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 1..60 {
            let mut around = |k| (Bounds::at(Coordinates([0; 3].map(|_| random.f64()))).grown(0.1), k);
            let mut items: Vec<(Bounds, usize)> = (0..count).map(&mut around).collect();
            sort_in_space(&mut items);
            let mut boxes = vec![items[0].0; 2 * count - 1];
            Node::root(count).build(&mut boxes, &mut |k| items[k].0);

            let mut found = Vec::new();
            let visit = |[a, b]: [Node; 2]| {
                found.extend((a.is_leaf() && b.is_leaf()).then_some((a.first, b.first)));
                Ok(Next::Open)
            };
            NearPairs { boxes: [&boxes; 2], reach: 0.05, is_self: true, visit }.run().unwrap();
            found.sort_unstable();
            let all = (0..count).flat_map(|a| (a..count).map(move |b| (a, b)));
            assert!(all.filter(|&(a, b)| items[a].0.is_near(&items[b].0, 0.05)).eq(found));
        }
    }
}
