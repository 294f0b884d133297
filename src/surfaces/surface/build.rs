//! From the caller's data to a surface.

use super::definition::{Definition, Extrusion, Revolution};
use super::net::{MAX_NET_POINTS, Net, Nurbs};
use super::prepared::{Surface, checked_direction};
use super::strip::Strip;
use crate::curves::spline::builder::{allowed_excess, checked_range};
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::unit_above;
use crate::geometry::pace::Pace;
use crate::geometry::vector::{Homogeneous, MAX_COORDINATE, Vector};
use crate::numeric::memory;
use crate::surfaces::patch::evaluate::{MAX_LEN, MAX_SURFACE_DEGREE};
use std::sync::{Arc, OnceLock};

/// Patches are kept while they have up to this many control points in all, which take 256 MiB. A net of high degree has
/// hundreds of times as many of those as of its own.
const MAX_KEPT_POINTS: usize = 1 << 23;
/// Two patches are made apart, each with a few roundings of the differences that it comes from.
const CRACK_SHARE: f64 = 8.0 * f64::EPSILON;

/// A copy of a curve that can be turned or moved.
fn checked_profile(profile: &Spline) -> Result<Spline> {
    if profile.dimension() != 3 {
        return Err(Error::invalid(format!(
            "`profile` has dimension {}; a surface needs a curve in space",
            profile.dimension()
        )));
    }
    match profile.path(profile.unit).spans.iter().find(|span| span.len > MAX_LEN) {
        Some(span) => Err(Error::limit(format!(
            "`profile` has degree {}; the limit is {MAX_SURFACE_DEGREE}",
            span.len - 1
        ))),
        None => profile.try_clone(),
    }
}

impl Surface {
    /// A B-spline or NURBS surface, clamped or not, of degrees up to 32. The knots of each parameter are as for
    /// [`Spline::new`], so a periodic one is given unrolled.
    ///
    /// ```
    /// use agcd::{Net, Surface};
    /// let points = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 1.0]];
    /// let knots = [0.0, 0.0, 1.0, 1.0];
    /// let saddle = Surface::new(&Net { points: &points, weights: None, counts: [2, 2] }, [1, 1], [&knots, &knots])?;
    /// assert_eq!(saddle.point(0.5, 0.5)?, [0.5, 0.5, 0.25]);
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn new(control: &Net, degrees: [usize; 2], knots: [&[f64]; 2]) -> Result<Self> {
        let nurbs = Nurbs::new(control, degrees, knots)?;
        let strips = [nurbs.strips(0)?, nurbs.strips(1)?];
        Self::prepare(Definition::Nurbs(Arc::new(nurbs)), strips, [false; 2])
    }

    /// `profile`(v), turned by the angle u from `from` to `to`, anticlockwise about the line through `origin` along `axis`.
    pub fn revolved(profile: &Spline, origin: [f64; 3], axis: [f64; 3], from: f64, to: f64) -> Result<Self> {
        let (origin, axis) = (Vector::checked(origin, "origin")?, checked_direction(axis, "axis")?);
        let turn = Spline::arc([0.0; 2], [1.0, 0.0], [0.0, 1.0], from, to)?;
        Self::of_revolution(Revolution::new(checked_profile(profile)?, turn, origin, axis))
    }

    pub(super) fn of_revolution(revolution: Revolution) -> Result<Self> {
        let Revolution { turn, profile, .. } = &revolution;
        let (strips, is_closed) =
            ([Strip::all_of(turn)?, Strip::all_of(profile)?], [turn.is_closed(), profile.is_closed()]);
        Self::prepare(Definition::Revolved(Arc::new(revolution)), strips, is_closed)
    }

    /// `profile`(u) + v·`direction`, for v from `from` to `to`.
    pub fn extruded(profile: &Spline, direction: [f64; 3], from: f64, to: f64) -> Result<Self> {
        checked_direction(direction, "direction")?;
        let heights = Strip::whole(0, 2, Pace { range: checked_range(from, to)?, sweep: 0.0 });
        let extrusion =
            Extrusion { profile: checked_profile(profile)?, direction: Vector::padded(&direction) };
        let strips = [Strip::all_of(profile)?, vec![heights]];
        Self::prepare(Definition::Extruded(Arc::new(extrusion)), strips, [profile.is_closed(), false])
    }

    /// `is_closed` has the seams that are known, whatever rounding has done to them.
    pub(super) fn prepare(
        definition: Definition,
        mut strips: [Vec<Strip>; 2],
        is_closed: [bool; 2],
    ) -> Result<Self> {
        let patches = strips[0].len().saturating_mul(strips[1].len());
        if patches > MAX_NET_POINTS {
            return Err(Error::limit(format!(
                "with `profile`, there would be {patches} patches; the limit is {MAX_NET_POINTS}"
            )));
        }
        let mut lens = [0usize; 2];
        for along in 0..2 {
            for strip in &mut strips[along] {
                strip.before = lens[along];
                lens[along] += strip.len;
            }
        }
        let ranges = strips.each_ref().map(|all| all[0].pace.range.union(all[all.len() - 1].pace.range));
        let [extent, magnitude] = definition.extent_and_magnitude(ranges[1]);
        if magnitude > 4.0 * MAX_COORDINATE {
            return Err(Error::limit(format!(
                "with `from` and `to`, coordinates would pass the limit of {MAX_COORDINATE:e}"
            )));
        }

        let mut surface = Self {
            definition,
            strips,
            anchors: Vec::new(),
            control: Vec::new(),
            unit: unit_above(extent),
            boxes: Vec::new(),
            leaves: Vec::new(),
            centre: Vector::ZERO,
            bounds: Bounds::at(Vector::ZERO),
            is_closed,
            has_pole: [[false; 2]; 2],
            allowed_excess: ranges.map(allowed_excess),
            magnitude,
            patch_extent: 0.0,
            least_share: 0.0,
            crack: CRACK_SHARE * extent,
            edges: OnceLock::new(),
        };
        let first = surface.strips_of([0, 0]).map(|strip| strip.len);
        surface.centre =
            surface.extract([0, 0], &mut memory::filled(first[0] * first[1], Homogeneous::ZERO)?).origin;
        if lens[0].saturating_mul(lens[1]) <= MAX_KEPT_POINTS {
            surface.keep_patches(lens[0] * lens[1])?;
        }
        surface.plant_tree()?;
        surface.survey_borders()?;
        Ok(surface)
    }

    fn keep_patches(&mut self, points: usize) -> Result<()> {
        let mut control = memory::filled(points, Homogeneous::ZERO)?;
        let mut anchors = memory::with_capacity(self.cells().count())?;
        let mut first = 0;
        for (i, of_u) in self.strips[0].iter().enumerate() {
            for (j, of_v) in self.strips[1].iter().enumerate() {
                anchors.push(self.extract([i, j], &mut control[first..][..of_u.len * of_v.len]));
                first += of_u.len * of_v.len;
            }
        }
        (self.anchors, self.control) = (anchors, control);
        Ok(())
    }
}
