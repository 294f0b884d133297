//! Boxes that are searched while more are added.
//!
//! There is a tree for each bit of their count. A new box carries, as in counting, so each is sorted in log n trees in all.

use super::bounds::Bounds;
use super::tree::{NearestFirst, Node, sort_in_space};
use super::vector::Vector;
use crate::error::Result;
use crate::numeric::memory;

#[derive(Default)]
pub(crate) struct Forest {
    /// Each box, with the number of those before it. The items of a tree are adjacent, the largest first.
    items: Vec<(Bounds, usize)>,
    /// Those of a tree start at twice the index of its first item.
    boxes: Vec<Bounds>,
}

struct NearestItem<'a> {
    items: &'a [(Bounds, usize)],
    boxes: &'a [Bounds],
    point: Bounds,
    bound: f64,
    distance_to: &'a mut dyn FnMut(usize) -> f64,
}

impl NearestFirst for NearestItem<'_> {
    type Branch = Node;

    fn least(&self, node: Node) -> f64 {
        self.boxes[node.index].least_offset(&self.point).norm()
    }

    fn may_gain(&self, least: f64) -> bool {
        least <= self.bound
    }

    fn open(&mut self, node: Node) -> Result<Option<[Node; 2]>> {
        if node.is_leaf() {
            self.bound = self.bound.min((self.distance_to)(self.items[node.first].1));
        }
        Ok((!node.is_leaf()).then(|| node.children()))
    }
}

impl Forest {
    pub fn add(&mut self, bounds: Bounds) -> Result<()> {
        let count = self.items.len() + 1;
        memory::resize(&mut self.boxes, 2 * count, bounds)?;
        memory::push(&mut self.items, (bounds, count - 1))?;
        let first = count & (count - 1);
        let items = &mut self.items[first..];
        sort_in_space(items);
        Node::root(items.len()).build(&mut self.boxes[2 * first..], &mut |leaf| items[leaf].0);
        Ok(())
    }

    /// Asks for the distance to each item that may be within `bound` of `point`, and nearer than all so far.
    pub fn search(
        &self,
        point: Vector,
        mut bound: f64,
        distance_to: &mut dyn FnMut(usize) -> f64,
    ) -> Result<()> {
        let mut end = self.items.len();
        while end > 0 {
            let first = end & (end - 1);
            let (items, boxes) = (&self.items[first..end], &self.boxes[2 * first..]);
            let mut search = NearestItem { items, boxes, point: Bounds::at(point), bound, distance_to };
            if search.may_gain(search.least(Node::root(items.len()))) {
                search.descend(Node::root(items.len()))?;
            }
            (bound, end) = (search.bound, first);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::vector::Coordinates;

    #[test]
    fn the_nearest_of_those_so_far_is_asked_for() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut forest, mut points) = (Forest::default(), Vec::new());
        for _ in 0..200 {
            let [new, target] = [0; 2].map(|_| Coordinates([0; 3].map(|_| random.f64())));
            points.push(new);
            forest.add(Bounds::at(new)).unwrap();
            let mut least = f64::INFINITY;
            forest
                .search(target, 9.0, &mut |index| {
                    least = least.min((points[index] - target).norm());
                    least
                })
                .unwrap();
            assert!(points.iter().all(|&point| (point - target).norm() >= least));
        }
    }
}
