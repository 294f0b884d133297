//! Intersection of two whole curves, and of one with itself.

use super::hits::Hits;
use super::intersect::check_dimensions;
use crate::curves::contact::hit::Hit;
use crate::curves::contact::pair::{Pair, Question};
use crate::curves::contact::workspace::Order;
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Name, Result};
use crate::geometry::frame::{check_tolerance, requested, unit_above};
use crate::numeric::linalg::float::larger;
use crate::numeric::memory;

/// In the query's unit, a tolerance is at least this: the spans of a curve may all be points.
pub(crate) const LEAST_TOLERANCE: f64 = f64::EPSILON;

/// Refuses a spline function where a curve is needed.
pub(super) fn check_is_curve(spline: &Spline, name: Name) -> Result<()> {
    if spline.dimension() > 1 {
        return Ok(());
    }
    Err(Error::invalid(format!("`{name}` has dimension 1; this call needs a curve in the plane or in space")))
}

/// The caller's tolerance for these curves, in model units: the automatic one for 0, and raised to the floor.
#[inline]
pub(super) fn effective_tolerance([a, b]: [&Spline; 2], tolerance: f64) -> f64 {
    let least = larger(a.least_share, b.least_share) * larger(a.span_extent, b.span_extent);
    larger(requested(tolerance, larger(a.magnitude, b.magnitude)), least)
}

impl Hits {
    /// Adds the hits of two checked splines to those that were found.
    pub(crate) fn find(&mut self, [a, b]: [&Spline; 2], tolerance: f64, is_self: bool) -> Result<()> {
        self.find_in_order([a, b], Order::AsGiven, tolerance, is_self)
    }

    /// The same, with the very same contacts whichever curve is given first. Where curves are near for long, the
    /// places of their hits are ill-conditioned, and each curve must yet be cut at the same ones.
    pub(crate) fn find_symmetrically(&mut self, [a, b]: [&Spline; 2], tolerance: f64) -> Result<()> {
        match b.precedes(a) {
            true => self.find_in_order([b, a], Order::Swapped, tolerance, false),
            false => self.find([a, b], tolerance, false),
        }
    }

    fn find_in_order(
        &mut self,
        [a, b]: [&Spline; 2],
        order: Order,
        tolerance: f64,
        is_self: bool,
    ) -> Result<()> {
        a.prefetch();
        b.prefetch();
        let tolerance = effective_tolerance([a, b], tolerance);
        if !a.bounds().is_near(b.bounds(), tolerance) {
            return Ok(());
        }

        // Every span, and the tolerance, is under one unit.
        let unit = unit_above(larger(larger(a.span_extent, b.span_extent), tolerance));
        let paths = [a.path(unit), b.path(unit)];
        let [tolerance, magnitude] =
            [tolerance, larger(a.magnitude, b.magnitude)].map(|size| size * paths[0].scale);
        let question = Question::new(larger(tolerance, LEAST_TOLERANCE), magnitude, a.dimension(), is_self);
        self.workspace.spline_hits(&Pair { paths, question }, order, &mut self.found)
    }
}

impl Spline {
    /// Finds every contact with `other`, which has the same dimension, and the [passage](Hits::passages) of
    /// this curve through each.
    ///
    /// There is one hit for each connected piece within `tolerance`, whatever knots or seams it covers. `s` and
    /// `t` are in their domains; on a closed curve, `s_end` and `t_end` run on past the seam. `tolerance` is a
    /// distance in model units; 0 picks 2⁻⁴⁰ of the largest coordinate.
    pub fn intersect(&self, other: &Self, tolerance: f64, hits: &mut Hits) -> Result<()> {
        hits.clear();
        check_tolerance(tolerance)?;
        check_dimensions(self.dimension(), other.dimension())?;
        check_is_curve(self, Name("a", None))?;
        hits.find([self, other], tolerance, false)?;
        hits.publish_found()
    }

    /// Finds where the curve meets itself, with s < t. One that retraces its path overlaps itself up to the
    /// turn. A corner, a cusp and the seam of a closed curve are no hits. An overlap that covers the seam
    /// may have no start with s < t.
    pub fn self_intersect(&self, tolerance: f64, hits: &mut Hits) -> Result<()> {
        hits.clear();
        check_tolerance(tolerance)?;
        check_is_curve(self, Name("spline", None))?;
        hits.find([self, self], tolerance, true)?;
        hits.publish_found()
    }

    /// As [`Self::split`], at each of the `hits` in which this curve has the `index`: at `s` and `s_end` where it is curve
    /// `a`, and at `t` and `t_end` where it is curve `b`.
    pub fn split_at_hits(&self, hits: &[Hit], index: usize) -> Result<Vec<Self>> {
        let mut parameters = Vec::new();
        for hit in hits {
            let own = [(hit.a, hit.s), (hit.a, hit.s_end), (hit.b, hit.t), (hit.b, hit.t_end)];
            own.into_iter()
                .filter(|cut| cut.0 == index)
                .try_for_each(|cut| memory::push(&mut parameters, cut.1))?;
        }
        self.split(&parameters).map_err(|error| error.within("`hits` are not those of `spline`"))
    }
}
