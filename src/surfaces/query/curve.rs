//! The contacts of a spline, or of a ray, with a surface.

use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::pair::Question;
use crate::curves::query::hits::Hits;
use crate::curves::query::splines::LEAST_TOLERANCE;
use crate::curves::spline::path::{Path, SingleSpan};
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::{check_tolerance, requested, unit_above};
use crate::geometry::interval::Interval;
use crate::geometry::vector::{MAX_COORDINATE, Vector};
use crate::numeric::linalg::float::larger;
use crate::surfaces::contact::report::{self, Found, Memory};
use crate::surfaces::contact::scene::Scene;
use crate::surfaces::surface::prepared::{Surface, checked_direction};

/// A ray is cut to the surface's box, grown by this many tolerances, so that it is clear of the surface where it is cut.
const RAY_MARGIN: f64 = 4.0;
/// A point of a ray is a rounded sum, and so is its parameter. That must be within the resolution.
const LEAST_SHARE_OF_RAY: f64 = 2.0 * f64::EPSILON / RESOLUTION;

/// Memory that calls reuse, and the hits until they are all found.
#[derive(Default)]
pub(super) struct Workspace {
    memory: Memory,
    pub found: Vec<Found>,
}

/// The part of a ray, from 0 on, that is within a box.
pub(super) fn ray_within(bounds: &Bounds, origin: Vector, direction: Vector) -> Option<Interval> {
    (0..3).try_fold(Interval { start: 0.0, end: f64::INFINITY }, |range, k| {
        let levels = Interval { start: bounds.low[k], end: bounds.high[k] }.moved(-origin[k]);
        match direction[k] {
            0.0 => levels.holds(0.0).then_some(range),
            rate => range.common(Interval::at(levels.start / rate).including(levels.end / rate)),
        }
    })
}

impl Surface {
    /// The least tolerance that it supports beside curves with spans of this `extent` and this `least_share`.
    pub(crate) fn least_tolerance(&self, extent: f64, least_share: f64) -> f64 {
        larger(larger(self.least_share, least_share) * larger(self.patch_extent, extent), 4.0 * self.crack)
    }

    /// The tolerance for a ray from `origin`, in model units.
    pub(super) fn tolerance_for_ray(&self, origin: Vector, tolerance: f64) -> f64 {
        let furthest = self.bounds.greatest_offset(&Bounds::at(origin)).max_norm();
        let least = larger(self.least_tolerance(self.bounds.extent(), 0.0), LEAST_SHARE_OF_RAY * furthest);
        larger(requested(tolerance, larger(self.magnitude, origin.max_norm())), least)
    }

    fn find(&self, path: Path, tolerance: f64, magnitude: f64, workspace: &mut Workspace) -> Result<()> {
        let tolerance = larger(tolerance * path.scale, LEAST_TOLERANCE);
        let question = Question::new(tolerance, larger(magnitude, self.magnitude) * path.scale, 3, false);
        report::hits(
            &Scene { path, sheet: self.sheet(1.0 / path.scale), question },
            &mut workspace.memory,
            &mut workspace.found,
        )
    }

    /// Adds the hits of a checked ray to those that were found.
    pub(super) fn find_on_ray(
        &self,
        origin: Vector,
        direction: Vector,
        tolerance: f64,
        workspace: &mut Workspace,
    ) -> Result<()> {
        let tolerance = self.tolerance_for_ray(origin, tolerance).min(MAX_COORDINATE);
        let speed = direction.max_norm();
        let heading = direction / speed;
        let reach = ray_within(&self.bounds.grown(RAY_MARGIN * tolerance), origin, heading);
        let Some(reach) = reach.filter(|reach| reach.width() > 0.0) else { return Ok(()) };
        let range = Interval { start: reach.start / speed, end: reach.end / speed };
        if !(range.end.is_finite() && range.end >= f64::MIN_POSITIVE / f64::EPSILON) {
            return Err(Error::limit(
                "`direction` is so far from the size of `surface` that the ray's parameter cannot be held",
            ));
        }

        // The segment keeps what its start loses by rounding.
        let unit = unit_above(larger(larger(self.patch_extent, reach.width()), tolerance));
        let start = origin + heading * reach.start;
        let first = ((origin - start) + heading * reach.start) / unit;
        let control = [first, first + heading * (reach.width() / unit)].map(|point| point.weighted(1.0));
        // For the order of a contact, a ray is as long as the surface is wide, wherever it is cut.
        let length = (self.bounds.diagonal() / unit).norm() + 2.0 * RAY_MARGIN * tolerance / unit;
        let segment = SingleSpan::placed(Bezier::new(&control, false), start, range, length);
        self.find(Path { scale: 1.0 / unit, ..segment.path() }, tolerance, origin.max_norm(), workspace)
    }

    /// As [`Spline::intersect_surface`], for `origin` + s·`direction` with s from 0 on.
    pub fn intersect_ray(
        &self,
        origin: [f64; 3],
        direction: [f64; 3],
        tolerance: f64,
        hits: &mut Hits,
    ) -> Result<()> {
        hits.clear();
        check_tolerance(tolerance)?;
        let origin = Vector::checked(origin, "origin")?;
        checked_direction(direction, "direction")?;
        hits.with_memory(|hits, workspace: &mut Workspace| {
            workspace.found.clear();
            self.find_on_ray(origin, Vector::padded(&direction), tolerance, workspace)?;
            hits.publish_on_surface(&workspace.found)
        })
    }
}

impl Spline {
    /// Finds every contact of this curve in space with a `surface`: one hit, with its [passage](Hits::passages) and its
    /// [place on the surface](Hits::on_surface), for each connected stretch that is within `tolerance`.
    ///
    /// A stretch that lies on the surface is an overlap. Every `t` is 0. [`Side::Left`](crate::Side) is the side that the
    /// normal points to, and there is no side beyond a border. `tolerance` is as for [`Self::intersect`].
    pub fn intersect_surface(&self, surface: &Surface, tolerance: f64, hits: &mut Hits) -> Result<()> {
        hits.clear();
        check_tolerance(tolerance)?;
        if self.dimension() != 3 {
            return Err(Error::invalid(format!(
                "`a` has dimension {}; this call needs a curve in space",
                self.dimension()
            )));
        }
        let least = surface.least_tolerance(self.span_extent, self.least_share);
        let tolerance = larger(requested(tolerance, larger(self.magnitude, surface.magnitude)), least);
        if !self.bounds().is_near(&surface.bounds, tolerance) {
            return Ok(());
        }

        // Every span, every patch and the tolerance are under one unit.
        let path = self.path(unit_above(larger(larger(self.span_extent, surface.patch_extent), tolerance)));
        hits.with_memory(|hits, workspace: &mut Workspace| {
            workspace.found.clear();
            surface.find(path, tolerance, self.magnitude, workspace)?;
            hits.publish_on_surface(&workspace.found)
        })
    }
}
