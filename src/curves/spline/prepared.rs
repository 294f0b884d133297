//! The public spline.

use super::definition::Definition;
use super::path::Path;
use super::span::Span;
use crate::geometry::bounds::Bounds;
use crate::geometry::vector::Homogeneous;
use crate::numeric::simd;
use std::sync::{Arc, OnceLock};

/// A whole curve with its own parameter: a B-spline or NURBS, an arc, a chain of Bézier curves, or a part
/// of one of those. It is copied and prepared once, and may then be shared by any number of threads.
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
    pub(super) unit: f64,
    /// Trimmed parts share it.
    pub(super) definition: Arc<Definition>,
    pub(super) dimension: usize,
    pub(super) is_closed: bool,
    /// The definition tells this too, but reading it would cost each query a cache miss.
    pub(super) is_arc: bool,
    /// How far a parameter may pass the domain.
    pub(super) allowed_excess: f64,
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
            is_arc: self.is_arc,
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
