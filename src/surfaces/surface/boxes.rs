//! The tree of a surface's patches.

use super::definition::Definition;
use super::prepared::Surface;
use super::strip::Cell;
use crate::curves::bezier::view::least_share;
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::oriented::{OrientedBox, axes_of};
use crate::geometry::tree::{Node, sort_in_space};
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::linalg::float::larger;
use crate::numeric::memory;
use crate::surfaces::patch::grid::{Grid, paired};

/// The box of the control points is grown by this share of its largest coordinate, for the rounding of its corners.
const BOX_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// What the patches so far come to, in the frame of the tree.
struct Survey {
    bounds: Bounds,
    largest: f64,
    least_share: f64,
    /// Points whose hull holds the patch in hand.
    hull: Vec<Vector>,
}

impl Surface {
    /// The cells in the order of the tree. They are sorted by their places on the grid, spread out as the surface is, so
    /// that a node holds one sheet.
    fn sorted_cells(&self) -> Result<Vec<[u32; 2]>> {
        let cells = self.cells();
        let mut places = [Vec::new(), Vec::new()];
        for along in 0..2 {
            let mut covered = 0.0;
            for strip in 0..cells.len(along) {
                let patch = self.own_patch(paired(along, strip, cells.len(1 - along) / 2));
                let [start, end] = [0.0, 1.0].map(|t| patch.at(paired(along, t, 0.5)));
                memory::push(&mut places[along], covered)?;
                covered += (end - start).norm();
            }
        }

        let cell = |index: usize| [index / cells.len(1), index % cells.len(1)];
        let item = |index: usize| {
            (Bounds::at(Coordinates([places[0][cell(index)[0]], places[1][cell(index)[1]], 0.0])), index)
        };
        let mut items = memory::with_capacity(cells.count())?;
        items.extend((0..cells.count()).map(item));
        sort_in_space(&mut items);
        let mut sorted = memory::with_capacity(items.len())?;
        sorted.extend(items.iter().map(|item| cell(item.1).map(|strip| strip as u32)));
        Ok(sorted)
    }

    /// Fills `hull` for a `cell`, and returns the range of its weights. Where patches are not kept, the net's own points
    /// serve, which saves making them.
    fn hull_of(&self, cell: Cell, hull: &mut Vec<Vector>) -> Interval {
        let range = |weights: &mut dyn Iterator<Item = f64>| {
            weights.fold(Interval { start: f64::INFINITY, end: 0.0 }, Interval::including)
        };
        hull.clear();
        if let (Definition::Nurbs(nurbs), true) = (&self.definition, self.anchors.is_empty()) {
            let (support, scale) = (nurbs.support(self.strips_of(cell)), 1.0 / self.unit);
            support.clone().for_each(|pole| hull.push((pole.point - self.centre) * scale));
            return range(&mut support.map(|pole| pole.weight));
        }
        let patch = self.own_patch(cell);
        hull.extend((0..patch.grid.count()).map(|index| patch.point(index)));
        range(&mut patch.control.iter().map(|point| point.weight()))
    }

    fn box_of(&self, cell: Cell, survey: &mut Survey) -> OrientedBox {
        let grid = Grid(self.strips_of(cell).map(|strip| strip.len));
        let weights = self.hull_of(cell, &mut survey.hull);
        let bounds = Bounds::of(survey.hull.iter().copied());
        survey.bounds = survey.bounds.union(bounds);
        survey.largest = larger(bounds.extent(), survey.largest);
        let share = least_share(grid.len(0) + grid.len(1), weights.end / weights.start);
        survey.least_share = larger(share, survey.least_share);

        let [a, b, c, d] = grid.corners().map(|index| survey.hull[index]);
        let [by_u, by_v] = [(b - a) + (c - d), (d - a) + (c - b)];
        let longer = if by_u.norm_sqr() >= by_v.norm_sqr() { by_u } else { by_v };
        OrientedBox::around(a, axes_of(longer, by_u.cross(by_v)), survey.hull.iter().map(|&point| point - a))
    }

    fn fill_boxes(&self, node: Node, boxes: &mut [OrientedBox], survey: &mut Survey) {
        boxes[node.index] = if node.is_leaf() {
            self.box_of(self.leaves[node.first].map(|strip| strip as usize), survey)
        } else {
            let [left, right] = node.children();
            self.fill_boxes(left, boxes, survey);
            self.fill_boxes(right, boxes, survey);
            boxes[left.index].union(&boxes[right.index])
        };
    }

    /// Builds the tree, and measures the patches on the way.
    pub(super) fn plant_tree(&mut self) -> Result<()> {
        self.leaves = self.sorted_cells()?;
        let mut boxes = memory::filled(2 * self.leaves.len() - 1, OrientedBox::EMPTY)?;
        let mut survey =
            Survey { bounds: Bounds::at(Vector::ZERO), largest: 0.0, least_share: 0.0, hull: Vec::new() };
        self.fill_boxes(Node::root(self.leaves.len()), &mut boxes, &mut survey);

        let bounds = survey.bounds.mapped(|corner| self.centre + corner * self.unit);
        self.bounds = bounds.grown(BOX_ROUNDING * bounds.magnitude());
        (self.boxes, self.patch_extent, self.least_share) =
            (boxes, survey.largest * self.unit, survey.least_share);
        Ok(())
    }
}
