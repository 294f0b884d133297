//! The public surface.

use super::definition::Definition;
use super::strip::{Cell, Site, Strip};
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::oriented::OrientedBox;
use crate::geometry::vector::{Homogeneous, Vector};
use crate::surfaces::patch::evaluate::Patch;
use crate::surfaces::patch::grid::Grid;
use std::borrow::Cow;
use std::sync::OnceLock;

/// One of a surface's two parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// The first.
    U = 0,
    /// The second.
    V = 1,
}

/// A curve along a border or a knot.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// The parameter that is fixed, and its value.
    pub across: usize,
    pub value: f64,
    pub kind: LineKind,
    pub curve: Spline,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LineKind {
    Border,
    Crease,
    Smooth,
}

/// What a patch has beside its control points, which are relative to its origin so that it keeps all its digits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    /// In model units.
    pub origin: Vector,
    /// The diagonal of the box of its control points, in the surface's unit.
    pub size: f64,
    pub is_rational: bool,
}

/// A whole surface S(u, v) with its own parameters: a B-spline or NURBS, or a spline that is turned or moved. It is copied
/// and prepared once, and may then be shared by any number of threads. Its normal is S_u × S_v.
///
/// ```
/// use agcd::{HitKind, Hits, Placement, Surface};
/// let ball = Surface::sphere(&Placement::default(), 2.0, None)?;
/// let mut hits = Hits::new();
/// ball.intersect_ray([-5.0, 0.0, 2.0], [1.0, 0.0, 0.0], 1e-9, &mut hits)?;
///
/// // One hit, though it is at a pole, where four patches meet.
/// assert_eq!((hits.len(), hits[0].kind), (1, HitKind::Tangent));
/// assert!((hits[0].s - 5.0).abs() < 1e-12 && !hits.passages()[0].crosses());
/// # Ok::<(), agcd::Error>(())
/// ```
#[derive(Clone)]
pub struct Surface {
    pub(crate) definition: Definition,
    pub(crate) strips: [Vec<Strip>; 2],
    /// Those of each cell in turn. A surface that is too large has none, and makes a patch when it is asked for.
    pub(super) anchors: Vec<Anchor>,
    pub(super) control: Vec<Homogeneous>,
    /// A power of two, in model units.
    pub(crate) unit: f64,
    /// The tree, in `unit`s from `centre`, and the cell at each of its leaves.
    pub(super) boxes: Vec<OrientedBox>,
    pub(super) leaves: Vec<[u32; 2]>,
    pub(super) centre: Vector,
    /// The box of its control points.
    pub(crate) bounds: Bounds,
    pub(crate) is_closed: [bool; 2],
    /// For each parameter, whether the border at its start is one point, and that at its end.
    pub(crate) has_pole: [[bool; 2]; 2],
    /// How far each parameter may pass the domain.
    pub(super) allowed_excess: [f64; 2],
    /// The largest coordinate of the caller's data.
    pub(crate) magnitude: f64,
    /// The largest size of a patch, in model units.
    pub(crate) patch_extent: f64,
    /// The least tolerance that every patch supports, as a share of that.
    pub(crate) least_share: f64,
    /// How far apart rounding may have left two neighbouring patches, in model units.
    pub(crate) crack: f64,
    /// Made when a section first needs them.
    pub(super) edges: OnceLock<Vec<Line>>,
}

impl Surface {
    /// [u_from, u_to, v_from, v_to]
    pub fn domain(&self) -> [f64; 4] {
        let [u, v] = [self.range(0), self.range(1)];
        [u.start, u.end, v.start, v.end]
    }

    pub(crate) fn range(&self, along: usize) -> Interval {
        let strips = &self.strips[along];
        strips[0].pace.range.union(strips[strips.len() - 1].pace.range)
    }

    /// The numbers of strips.
    #[inline]
    pub(crate) fn cells(&self) -> Grid {
        Grid([self.strips[0].len(), self.strips[1].len()])
    }

    #[inline]
    pub(crate) fn strips_of(&self, cell: Cell) -> [&Strip; 2] {
        [&self.strips[0][cell[0]], &self.strips[1][cell[1]]]
    }

    /// The strip beyond the start (0) or the `end` (1) of another, across a seam too.
    pub(crate) fn next_strip(&self, along: usize, strip: usize, end: usize) -> Option<usize> {
        let count = self.strips[along].len();
        let next = (strip + 2 * end).wrapping_sub(1);
        if next < count { Some(next) } else { self.is_closed[along].then_some((1 - end) * (count - 1)) }
    }

    /// The caller's parameters.
    #[inline]
    pub(crate) fn parameters(&self, site: Site) -> [f64; 2] {
        let strips = self.strips_of(site.cell);
        [0, 1].map(|k| strips[k].pace.parameter(site.at[k]))
    }

    /// Writes the control points of a cell, with the double nearest to its first corner as their origin.
    pub(super) fn extract(&self, cell: Cell, points: &mut [Homogeneous]) -> Anchor {
        let (first, is_rational) = self.definition.extract(self.strips_of(cell), 1.0 / self.unit, points);
        let cartesian = |point: Homogeneous| if is_rational { point.cartesian() } else { point.numerator() };
        let origin = first + cartesian(points[0]) * self.unit;
        let (moved, first_weight) = ((origin - first) / self.unit, points[0].weight());
        for point in &mut *points {
            *point = (cartesian(*point) - moved).weighted(if is_rational {
                point.weight() / first_weight
            } else {
                1.0
            });
        }
        Anchor {
            origin,
            size: Bounds::of(points.iter().map(|&point| cartesian(point))).diagonal().norm(),
            is_rational,
        }
    }

    #[cold]
    fn extracted(&self, cell: Cell, count: usize) -> (Anchor, Cow<'_, [Homogeneous]>) {
        let mut points = vec![Homogeneous::ZERO; count];
        (self.extract(cell, &mut points), points.into())
    }

    /// The origin of a `cell`, and its patch from there, in the surface's unit.
    #[inline]
    pub(crate) fn anchored_patch(&self, cell: Cell) -> (Vector, Patch<'_>) {
        let [of_u, of_v] = self.strips_of(cell);
        let grid = Grid([of_u.len, of_v.len]);
        let (Anchor { origin, size, is_rational }, control) =
            match self.anchors.get(self.cells().index(1, cell[0], cell[1])) {
                None => self.extracted(cell, grid.count()),
                Some(&anchor) => {
                    let last = &self.strips[1][self.strips[1].len() - 1];
                    let first = of_u.before * (last.before + last.len) + of_u.len * of_v.before;
                    (anchor, self.control[first..][..grid.count()].into())
                }
            };
        (origin, Patch { control, grid, is_rational, scale: 1.0, shift: Vector::ZERO, size })
    }

    /// The patch of a `cell` in the frame of the tree.
    pub(super) fn own_patch(&self, cell: Cell) -> Patch<'_> {
        let (origin, patch) = self.anchored_patch(cell);
        Patch { shift: (origin - self.centre) / self.unit, ..patch }
    }
}

/// Refuses a vector that gives no direction. Returns that, of length 1.
pub(crate) fn checked_direction(vector: [f64; 3], name: &'static str) -> Result<Vector> {
    let vector = Vector::checked(vector, name)?;
    (vector / vector.max_norm())
        .direction()
        .ok_or_else(|| Error::invalid(format!("`{name}` is zero, so it gives no direction")))
}

impl std::fmt::Debug for Surface {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Surface")
            .field("domain", &self.domain())
            .field("patches", &self.cells().0)
            .field("is_closed", &self.is_closed)
            .finish()
    }
}
