//! A capsule round each node of the tree of a long spline. With boxes alone, a search for the nearest point
//! would open about √n of n spans.

use super::path::{BOX_ROUNDING, Path};
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::capsule::Capsule;
use crate::geometry::tree::Node;
use crate::geometry::vector::Vector;
use crate::numeric::memory;

/// Tuning: below this many spans, boxes do as well.
const LEAST_SPANS: usize = 16;

impl Path<'_> {
    /// The axis of a node's capsule, from its start to its end, in the frame of `origin`.
    #[inline]
    fn axis(&self, node: Node, origin: Vector) -> Capsule {
        let last = self.curve(node.end as i64 - 1, origin);
        Capsule {
            ends: [self.curve(node.first as i64, origin).point(0), last.point(last.degree())],
            radius: 0.0,
        }
    }

    /// Fills the radii of a subtree. The axes of two halves are as far from that of the whole as their joint is.
    fn fill_radii(&self, node: Node, radii: &mut [f64]) -> f64 {
        let origin = self.span(node.first as i64).origin;
        radii[node.index] = if node.is_leaf() {
            let curve = self.curve(node.first as i64, origin);
            Capsule::of((0..curve.control.len()).map(|k| curve.point(k))).radius
        } else {
            let [left, right] = node.children();
            let joint = self.curve(right.first as i64, origin).point(0);
            self.fill_radii(left, radii).max(self.fill_radii(right, radii))
                + self.axis(node, origin).offset_to(joint).norm()
        };
        radii[node.index]
    }

    /// The radius of each node, in the unit of this path; none for a short one.
    pub(super) fn measure_radii(&self) -> Result<Vec<f64>> {
        if self.spans.len() < LEAST_SPANS {
            return Ok(Vec::new());
        }
        let mut radii = memory::filled(self.boxes.len(), 0.0)?;
        self.fill_radii(self.root(), &mut radii);
        Ok(radii)
    }

    /// A node's capsule in the frame of `origin`, if the path has them.
    #[inline]
    pub fn capsule(&self, node: Node, origin: Vector) -> Option<Capsule> {
        let radius = self.radii.get(node.index)? * self.control_scale;
        let axis = self.axis(node, origin);
        // Its ends, and the feet that gave its radius, are rounded.
        let rounding = 4.0 * BOX_ROUNDING * Bounds::of(axis.ends.into_iter()).magnitude();
        Some(Capsule { radius: radius + rounding, ..axis })
    }
}
