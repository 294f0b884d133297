//! Intersection of two curves, and of a curve with itself.

use super::hits::Hits;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::view::Curve;
use crate::curves::contact::hit::Hit;
use crate::curves::contact::line;
use crate::curves::contact::pair::Question;
use crate::error::{Error, Result};
use crate::geometry::frame::{Frame, check_tolerance};
use crate::geometry::vector::Coordinates;
use crate::numeric::quick_path::QuickPath;

impl Hits {
    /// Fills the empty list for two polynomial curves in the plane, if one is a segment and that proves enough.
    /// Returns whether it did. The coordinates and the tolerance need not be checked.
    #[inline(always)]
    pub(crate) fn fill_by_line(&mut self, [a, b]: [&[[f64; 2]]; 2], tolerance: f64) -> bool {
        let is_swapped = b.len() != 2;
        let [curve, segment] = if is_swapped { [b, a] } else { [a, b] };
        let (Ok(segment), true) = (segment.try_into(), QuickPath::SegmentCrossings.is_on()) else {
            return false;
        };
        let is_whole = line::crossings(curve, segment, tolerance, &mut self.list);
        if is_swapped {
            self.list.iter_mut().for_each(|hit| *hit = Hit::at(hit.t, hit.s, 1, hit.point, hit.gap));
            self.sort();
        }
        is_whole
    }

    /// The whole of a call on two checked curves, but for the way by the line.
    #[inline(never)]
    pub(crate) fn fill_pair(&mut self, [a, b]: [&Curve; 2], tolerance: f64) -> Result<()> {
        check_tolerance(tolerance)?;
        check_dimensions(a.dimension, b.dimension)?;
        let Some(frame) = a.frame_with(b, tolerance) else { return Ok(()) };
        let is_planar_cubic = |curve: &Curve| curve.dimension == 2 && curve.count == 4;
        match (is_planar_cubic(a) && is_planar_cubic(b), a.weights.is_some(), b.weights.is_some()) {
            (true, false, false) => self.fill_cubics::<false>([a, b], &frame),
            (true, true, true) => self.fill_cubics::<true>([a, b], &frame),
            _ => self.fill([a, b], &frame, false),
        }
    }

    /// A copy of [`Self::fill`] for cubics in the plane, in which their kind is a constant.
    #[inline(always)]
    fn fill_cubics<const RATIONAL: bool>(&mut self, [a, b]: [&Curve; 2], frame: &Frame) -> Result<()> {
        let [own, other] = [a.planar_cubic::<RATIONAL>(frame), b.planar_cubic::<RATIONAL>(frame)];
        let curves = [Bezier::new(&own, RATIONAL), Bezier::new(&other, RATIONAL)];
        let question = Question::new(frame.tolerance, frame.magnitude / frame.unit, 2, false);
        let found = self.workspace.bezier_hits(curves, question, &mut self.list);
        self.publish(a, frame, false, found)
    }

    #[inline(never)]
    fn fill(&mut self, [a, b]: [&Curve; 2], frame: &Frame, is_self: bool) -> Result<()> {
        let [own, other] = &mut self.control;
        let curves = [a.load(frame, own)?, b.load(frame, other)?];
        let question = Question::new(frame.tolerance, frame.magnitude / frame.unit, a.dimension, is_self);
        let found = self.workspace.bezier_hits(curves, question, &mut self.list);
        self.publish(a, frame, is_self, found)
    }

    /// Takes the hits that were `found` to the model, and sorts them.
    #[inline(always)]
    fn publish(&mut self, a: &Curve, frame: &Frame, is_self: bool, found: Result<()>) -> Result<()> {
        found.inspect_err(|_| self.list.clear())?;
        for hit in &mut self.list {
            hit.b = usize::from(!is_self);
            hit.gap *= frame.unit;
            hit.point = match hit.s {
                0.0 => a.point(0).0,
                1.0 => a.point(a.count - 1).0,
                _ => frame.to_model(Coordinates(hit.point)).0,
            };
        }
        self.sort();
        Ok(())
    }

    #[inline(always)]
    fn sort(&mut self) {
        match &mut self.list[..] {
            [] | [_] => {}
            [first, second] if first.s < second.s => {}
            list => list.sort_unstable_by(Hit::order),
        }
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
#[inline(always)]
pub fn intersect(a: &Curve, b: &Curve, tolerance: f64, hits: &mut Hits) -> Result<()> {
    hits.clear();
    let is_plain = |curve: &Curve| curve.dimension == 2 && curve.weights.is_none();
    if is_plain(a)
        && is_plain(b)
        && hits.fill_by_line([a.points.as_chunks().0, b.points.as_chunks().0], tolerance)
    {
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
