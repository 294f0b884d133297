//! A surface, seen in the unit of one query.

use super::prepared::Surface;
use super::strip::Cell;
use crate::curves::spline::builder::JOINT_ROUNDING;
use crate::geometry::oriented::OrientedBox;
use crate::geometry::tree::Node;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;
use crate::surfaces::patch::evaluate::Patch;

/// Far from the origin, a surface may be little larger than rounding. It is taken as exact below this share of a patch.
const MOST_NOISE: f64 = power_of_two(-20);

#[derive(Clone, Copy)]
pub(crate) struct Sheet<'a> {
    pub surface: &'a Surface,
    /// The query's units in one of the model, and in one of the surface.
    pub scale: f64,
    own_scale: f64,
}

impl Surface {
    /// The surface as a query sees it whose unit is `unit`, a power of two.
    #[inline]
    pub(crate) fn sheet(&self, unit: f64) -> Sheet<'_> {
        let scale = 1.0 / unit;
        // Patches of no size may be kept in any unit, however far from the query's.
        Sheet { surface: self, scale, own_scale: (self.unit * scale).min(f64::MAX) }
    }
}

impl<'a> Sheet<'a> {
    #[inline]
    pub fn root(&self) -> Node {
        Node::root(self.surface.leaves.len())
    }

    #[inline]
    pub fn cell(&self, leaf: Node) -> Cell {
        self.surface.leaves[leaf.first].map(|strip| strip as usize)
    }

    /// The box of a `node`, in the frame whose origin is `origin`.
    #[inline]
    pub fn bounds(&self, node: Node, origin: Vector) -> OrientedBox {
        self.surface.boxes[node.index].moved(self.own_scale, (self.surface.centre - origin) * self.scale)
    }

    /// The origin of a `cell`, and its patch in the frame of that.
    #[inline]
    pub fn anchored_patch(&self, cell: Cell) -> (Vector, Patch<'a>) {
        let (origin, patch) = self.surface.anchored_patch(cell);
        (origin, Patch { scale: self.own_scale, size: patch.size * self.own_scale, ..patch })
    }

    /// The patch of a `cell`, in the frame whose origin is `origin`.
    #[inline]
    pub fn patch(&self, cell: Cell, origin: Vector) -> Patch<'a> {
        let (own, patch) = self.anchored_patch(cell);
        Patch { shift: (own - origin) * self.scale, ..patch }
    }

    /// Points that are this near were meant to be one, and a tangent this short to be zero.
    pub fn noise(&self) -> f64 {
        (JOINT_ROUNDING * self.surface.magnitude).min(MOST_NOISE * self.surface.patch_extent) * self.scale
    }
}
