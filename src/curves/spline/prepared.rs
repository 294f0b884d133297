//! The public spline.

use super::definition::Definition;
use super::path::Path;
use super::span::{Direction, Span};
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::vector::{Homogeneous, Vector, check_coordinates};
use crate::numeric::{memory, simd};
use std::sync::{Arc, OnceLock};

/// A whole curve with its own parameter: a B-spline or NURBS, an arc, a chain of Bézier curves, or one that
/// is made from those. It is copied and prepared once, and may then be shared by any number of threads.
///
/// ```
/// use agcd::{HitKind, Hits, Spline};
/// let circle = Spline::arc([0.0, 0.0], [1.0, 0.0], [0.0, 1.0], 0.0, std::f64::consts::TAU)?;
/// let wall = Spline::new(&[[1.0, -1.0], [1.0, 0.0], [1.0, 1.0]], 1, &[0.0, 0.0, 1.0, 2.0, 2.0])?;
/// let mut hits = Hits::new();
/// circle.intersect(&wall, 1e-9, &mut hits)?;
///
/// // One hit, though it is at the seam of one curve and at a knot of the other.
/// assert_eq!((hits.len(), hits[0].kind, hits[0].s, hits[0].t), (1, HitKind::Tangent, 0.0, 1.0));
/// assert!(!hits.passages()[0].crosses());
/// # Ok::<(), agcd::Error>(())
/// ```
#[derive(Clone)]
pub struct Spline {
    pub(super) spans: Vec<Span>,
    /// The control points of each span in turn, relative to its origin, in `unit`s.
    pub(super) control: Vec<Homogeneous>,
    pub(super) boxes: Vec<Bounds>,
    pub(super) radii: Vec<f64>,
    /// A power of two, in model units.
    pub(crate) unit: f64,
    /// Trimmed parts share it.
    pub(super) definition: Arc<Definition>,
    pub(super) dimension: usize,
    pub(super) is_closed: bool,
    /// How far a parameter may pass the domain.
    pub(crate) allowed_excess: f64,
    pub(super) least_size: f64,
    pub(super) length: OnceLock<f64>,
    /// The largest coordinate of the caller's data.
    pub(crate) magnitude: f64,
    /// The largest coordinate of a span relative to its origin, in model units.
    pub(crate) span_extent: f64,
    /// The least tolerance that every span supports, as a share of that.
    pub(crate) least_share: f64,
}

impl Spline {
    /// The number of coordinates of a point: 1, 2 or 3.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The parameters at its start and at its end.
    pub fn domain(&self) -> (f64, f64) {
        let domain = self.path(self.unit).domain();
        (domain.start, domain.end)
    }

    /// Whether its ends coincide within rounding. The parameter then repeats, with the length of the
    /// domain as its period.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// A point or a vector of the spline's dimension, checked. `name` is the caller's for it.
    #[inline]
    pub(crate) fn checked_vector(&self, coordinates: &[f64], name: &'static str) -> Result<Vector> {
        if coordinates.len() != self.dimension {
            return Err(Error::invalid(format!(
                "`{name}` has {} coordinates, but the spline has dimension {}",
                coordinates.len(),
                self.dimension
            )));
        }
        check_coordinates(coordinates, name).map(|()| Vector::padded(coordinates))
    }

    /// The vector from its start to its end, in model units.
    pub(crate) fn opening(&self) -> Vector {
        self.offset_from_end(self, [Direction::Forward, Direction::Backward]) * -1.0
    }

    /// The vector from an end of this spline to one of `other`, in model units. `ends` says which of each.
    pub(super) fn offset_from_end(&self, other: &Self, ends: [Direction; 2]) -> Vector {
        let [from, to] = [(self, ends[0]), (other, ends[1])].map(|(spline, end)| {
            let path = spline.path(spline.unit);
            let span = if end == Direction::Forward { path.count() - 1 } else { 0 };
            (path.span(span).origin, path.own_curve(span).ends()[end.exit() as usize] * spline.unit)
        });
        (to.0 - from.0) + (to.1 - from.1)
    }

    /// Whether it is an arc, whose knots are no breaks of any derivative.
    pub(crate) fn is_arc(&self) -> bool {
        matches!(*self.definition, Definition::Ellipse { .. })
    }

    /// A strict order of splines by their shapes, with no other meaning.
    pub(crate) fn precedes(&self, other: &Self) -> bool {
        fn bits(spline: &Spline) -> impl Iterator<Item = u64> {
            let origins = spline.spans.iter().flat_map(|span| span.origin.0);
            origins.chain(spline.control.iter().flat_map(|point| point.0)).map(f64::to_bits)
        }
        bits(self).lt(bits(other))
    }

    /// As `clone`, but it reports a lack of memory.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            spans: memory::copied(&self.spans)?,
            control: memory::copied(&self.control)?,
            boxes: memory::copied(&self.boxes)?,
            radii: memory::copied(&self.radii)?,
            definition: Arc::clone(&self.definition),
            length: self.length.clone(),
            ..*self
        })
    }

    /// The box of its control points.
    pub(crate) fn bounds(&self) -> &Bounds {
        &self.boxes[0]
    }

    /// A query reads boxes, spans and points in turn. If they are out of the cache, their loads can overlap.
    #[inline]
    pub(crate) fn prefetch(&self) {
        simd::prefetch(&self.boxes);
        simd::prefetch(&self.spans);
        simd::prefetch(&self.control);
    }

    /// The spline as a query sees it whose unit is `unit`, a power of two.
    #[inline]
    pub(crate) fn path(&self, unit: f64) -> Path<'_> {
        let scale = 1.0 / unit;
        Path {
            spans: &self.spans,
            control: &self.control,
            boxes: &self.boxes,
            radii: &self.radii,
            scale,
            // Spans of no size may be kept in any unit, however far from the query's.
            control_scale: (self.unit * scale).min(f64::MAX),
            is_closed: self.is_closed,
            least_size: self.least_size,
            length: &self.length,
        }
    }
}

impl std::fmt::Debug for Spline {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Spline")
            .field("dimension", &self.dimension)
            .field("domain", &self.domain())
            .field("spans", &self.spans.len())
            .field("is_closed", &self.is_closed)
            .finish()
    }
}
