//! Intersection of two curves, and of a curve with itself.

use crate::bezier::view::Curve;
use crate::contact::hit::{Hit, Hits};
use crate::error::{Error, Result};
use crate::geometry::frame::{Frame, check_tolerance};

impl Hits {
    /// Takes the hits from the frame to the model, and sorts them.
    #[inline(always)]
    fn finish(&mut self, a: &Curve, frame: &Frame) {
        for hit in &mut self.list {
            hit.gap *= frame.unit;
            hit.point = match hit.s {
                0.0 => a.point(0),
                1.0 => a.point(a.count - 1),
                _ => frame.to_model(hit.point),
            };
        }
        self.list.sort_unstable_by(Hit::order);
    }

    #[inline(never)]
    fn carefully(&mut self, a: &Curve, b: &Curve, frame: &Frame, is_self: bool) -> Result<()> {
        let Self { list, workspace } = self;
        list.clear();
        workspace.a.shape.set(a, frame)?;
        workspace.b.shape.set(b, frame)?;
        workspace.contacts(frame.tolerance, is_self, list).inspect_err(|_| list.clear())
    }
}

/// Finds every contact of two curves of the same dimension.
///
/// `tolerance` is a distance in model units; 0 picks 2⁻⁴⁰ of the largest coordinate. One below
/// rounding error, about 10⁻¹³ of the curves' size, is raised to that.
///
/// ```
/// use agcd::{Curve, HitKind, Hits};
/// let parabola = Curve::new(&[[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]])?;
/// let line = Curve::new(&[[-1.0, 0.0], [3.0, 0.0]])?;
/// let mut hits = Hits::new();
/// agcd::intersect(&parabola, &line, 1e-9, &mut hits)?;
/// assert_eq!((hits.len(), hits[0].kind, hits[0].s, hits[0].t), (1, HitKind::Tangent, 0.5, 0.25));
/// # Ok::<(), agcd::Error>(())
/// ```
pub fn intersect(a: &Curve, b: &Curve, tolerance: f64, hits: &mut Hits) -> Result<()> {
    hits.clear();
    check_tolerance(tolerance)?;
    if a.dimension != b.dimension {
        return Err(Error::invalid(format!(
            "`a` has dimension {} but `b` has dimension {}",
            a.dimension, b.dimension
        )));
    }
    let Some(frame) = Frame::new(a, b, tolerance) else { return Ok(()) };
    if !crate::contact::planar::search::settle(a, b, &frame, &mut hits.workspace, &mut hits.list) {
        hits.carefully(a, b, &frame, false)?;
    }
    hits.finish(a, &frame);
    Ok(())
}

/// Finds where a curve meets itself, with s < t. A closed curve meets itself at (0, 1), and one
/// that retraces its path overlaps itself up to the turn. A cusp is no hit.
pub fn self_intersect(curve: &Curve, tolerance: f64, hits: &mut Hits) -> Result<()> {
    hits.clear();
    check_tolerance(tolerance)?;
    let frame = Frame::of(curve, tolerance);
    hits.carefully(curve, curve, &frame, true)?;
    hits.list.iter_mut().for_each(|hit| hit.b = 0);
    hits.finish(curve, &frame);
    Ok(())
}
