//! A hierarchy of boxes, for finding the pairs of a set that meet.

use super::bounds::Bounds;
use super::vector::Coordinates;
use crate::error::Result;
use crate::numeric::memory;
use std::ops::Range;

/// Tuning: below this, testing each box is faster than another level.
const LEAF: usize = 8;

/// A box, and the index of what it holds.
pub(crate) type Item = (Bounds, usize);

/// Halves at the median, so that node k has the children 2k and 2k + 1 and needs no pointers.
pub(crate) struct BoxTree {
    /// Sorted so that neighbours in space are near in the list.
    pub items: Vec<Item>,
    nodes: Vec<Bounds>,
}

fn build(nodes: &mut [Bounds], node: usize, items: &mut [Item]) {
    nodes[node] = items.iter().fold(items[0].0, |all, item| all.union(item.0));
    if items.len() <= LEAF {
        return;
    }

    // Split along the axis on which the boxes' low corners are most spread.
    let corners = Bounds::of(items.iter().map(|item| Coordinates(item.0.low)));
    let side = |k: &usize| corners.high[*k] - corners.low[*k];
    let axis = (0..3).max_by(|a, b| side(a).total_cmp(&side(b))).unwrap_or(0);
    items.select_nth_unstable_by(items.len() / 2, |a, b| a.0.low[axis].total_cmp(&b.0.low[axis]));

    let (left, right) = items.split_at_mut(items.len() / 2);
    build(nodes, 2 * node, left);
    build(nodes, 2 * node + 1, right);
}

impl BoxTree {
    /// For at least one item.
    pub fn new(mut items: Vec<Item>) -> Result<Self> {
        let mut nodes = memory::filled(2 * items.len().div_ceil(LEAF).next_power_of_two(), items[0].0)?;
        build(&mut nodes, 1, &mut items);
        Ok(Self { items, nodes })
    }

    /// Calls `visit` with the index of each item after `place` whose box meets the one there.
    pub fn later_neighbours(&self, place: usize, visit: &mut impl FnMut(usize) -> Result<()>) -> Result<()> {
        self.search(place, 1, 0..self.items.len(), visit)
    }

    fn search(
        &self,
        place: usize,
        node: usize,
        under: Range<usize>,
        visit: &mut impl FnMut(usize) -> Result<()>,
    ) -> Result<()> {
        let own = &self.items[place].0;
        if under.end <= place + 1 || !own.is_near(&self.nodes[node], 0.0) {
            return Ok(());
        }
        if under.len() <= LEAF {
            let later = &self.items[under.start.max(place + 1)..under.end];
            return later
                .iter()
                .filter(|other| own.is_near(&other.0, 0.0))
                .try_for_each(|other| visit(other.1));
        }

        let middle = under.start + under.len() / 2;
        self.search(place, 2 * node, under.start..middle, visit)?;
        self.search(place, 2 * node + 1, middle..under.end, visit)
    }
}
