//! Intersection of two curves, and of a curve with itself.

use super::hits::Hits;
use crate::bezier::view::Curve;
use crate::contact::hit::Hit;
use crate::contact::line::{self, MODERATE};
use crate::contact::pair::Question;
use crate::error::{Error, Result};
use crate::geometry::frame::{Frame, check_tolerance};
use crate::geometry::vector::Coordinates;
use crate::memory;

impl Hits {
    /// Fills the list if one curve is a segment, and that proves enough. Returns whether it did.
    #[inline(always)]
    fn fill_by_line(&mut self, [a, b]: [&Curve; 2], tolerance: f64) -> bool {
        let is_swapped = b.count != 2;
        let [curve, segment] = if is_swapped { [b, a] } else { [a, b] };
        let is_simple = curve.dimension == 2 && curve.weights.is_none() && segment.weights.is_none();
        let (true, 2..=4, &[x0, y0, x1, y1]) = (is_simple, curve.count, segment.points) else { return false };

        let tolerance = a.tolerance_with(b, tolerance);
        if !a.bounds.is_near(&b.bounds, tolerance) {
            return true;
        }
        let size = 2.0 * curve.bounds.extent();
        let is_moderate = |length: f64| (1.0 / MODERATE..MODERATE).contains(&length);
        if !(is_moderate(size) & is_moderate(segment.bounds.extent())
            && memory::reserve(&mut self.list, 3).is_ok())
        {
            return false;
        }

        let list = &mut self.list;
        let add =
            |hit: Hit| list.push(if is_swapped { Hit::at(hit.t, hit.s, 1, hit.point, hit.gap) } else { hit });
        let is_whole =
            line::crossings(curve.points.as_chunks().0, [[x0, y0], [x1, y1]], size, tolerance, add);
        if !is_whole {
            list.clear();
        } else if is_swapped {
            list.sort_unstable_by(Hit::order);
        }
        is_whole
    }

    #[inline(never)]
    fn fill_pair(&mut self, [a, b]: [&Curve; 2], tolerance: f64) -> Result<()> {
        a.frame_with(b, tolerance).map_or(Ok(()), |frame| self.fill([a, b], &frame, false))
    }

    /// Finds the hits in the frame, takes them to the model, and sorts them.
    #[inline(always)]
    fn fill(&mut self, [a, b]: [&Curve; 2], frame: &Frame, is_self: bool) -> Result<()> {
        let [own, other] = &mut self.control;
        let curves = [a.load(frame, own)?, b.load(frame, other)?];
        let question = Question::new(frame.tolerance, frame.magnitude / frame.unit, a.dimension, is_self);
        self.workspace.bezier_hits(curves, question, &mut self.list).inspect_err(|_| self.list.clear())?;

        for hit in &mut self.list {
            hit.b = usize::from(!is_self);
            hit.gap *= frame.unit;
            hit.point = match hit.s {
                0.0 => a.point(0).0,
                1.0 => a.point(a.count - 1).0,
                _ => frame.to_model(Coordinates(hit.point)).0,
            };
        }
        self.list.sort_unstable_by(Hit::order);
        Ok(())
    }
}

#[inline(always)]
pub(super) fn check_dimensions(a: usize, b: usize) -> Result<()> {
    if a == b {
        Ok(())
    } else {
        Err(Error::invalid(format!("`a` has dimension {a} but `b` has dimension {b}")))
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
#[inline]
pub fn intersect(a: &Curve, b: &Curve, tolerance: f64, hits: &mut Hits) -> Result<()> {
    hits.clear();
    check_tolerance(tolerance)?;
    check_dimensions(a.dimension, b.dimension)?;
    if a.count.min(b.count) == 2 && hits.fill_by_line([a, b], tolerance) {
        Ok(())
    } else {
        hits.fill_pair([a, b], tolerance)
    }
}

/// Finds where a curve meets itself, with s < t. A closed curve meets itself at (0, 1), and one
/// that retraces its path overlaps itself up to the turn. A cusp is no hit.
pub fn self_intersect(curve: &Curve, tolerance: f64, hits: &mut Hits) -> Result<()> {
    hits.clear();
    check_tolerance(tolerance)?;
    hits.fill([curve, curve], &curve.frame(tolerance), true)
}
