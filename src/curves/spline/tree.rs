//! A hierarchy of boxes over consecutive spans. A node comes before its left subtree, and that before its
//! right, so n spans have 2n − 1 boxes and no pointers.

use crate::geometry::bounds::Bounds;
use std::ops::Range;

/// The spans from `first` up to `end`, and the index of their box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Node {
    pub index: usize,
    pub first: usize,
    pub end: usize,
}

impl Node {
    #[inline(always)]
    pub fn root(spans: usize) -> Self {
        Self { index: 0, first: 0, end: spans }
    }

    #[inline(always)]
    pub fn spans(self) -> usize {
        self.end - self.first
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.spans() == 1
    }

    #[inline(always)]
    pub fn children(self) -> [Self; 2] {
        debug_assert!(!self.is_leaf());
        let left = self.spans() / 2;
        [
            Self { index: self.index + 1, first: self.first, end: self.first + left },
            Self { index: self.index + 2 * left, first: self.first + left, end: self.end },
        ]
    }

    /// Fills the boxes of this subtree, from those of the spans.
    pub(super) fn build(self, boxes: &mut [Bounds], of_span: &mut impl FnMut(usize) -> Bounds) -> Bounds {
        boxes[self.index] = if self.is_leaf() {
            of_span(self.first)
        } else {
            let [left, right] = self.children();
            left.build(boxes, of_span).union(right.build(boxes, of_span))
        };
        boxes[self.index]
    }

    /// The box of those of its spans that are in `range`.
    pub(super) fn bounds_of(self, range: &Range<usize>, boxes: &[Bounds]) -> Option<Bounds> {
        if range.end <= self.first || self.end <= range.start || range.is_empty() {
            return None;
        }
        if range.start <= self.first && self.end <= range.end {
            return Some(boxes[self.index]);
        }
        self.children().into_iter().filter_map(|child| child.bounds_of(range, boxes)).reduce(Bounds::union)
    }
}
