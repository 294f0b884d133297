//! A region under one tolerance, and how often its loops wind round a point.

use super::prepared::{LoopCopy, Region};
use crate::curves::query::ray::Ray;
use crate::curves::spline::path::Anchored;
use crate::curves::spline::prepared::Spline;
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::{requested, unit_above};

/// Tuning: crossings of a ray are placed to this share of the tolerance. That is above rounding, even at the floor.
const RAY_RESOLUTION: f64 = 1.0 / 16.0;
/// Tuning: where a gap of a share of the tolerance decides, they are placed to this share if rounding allows.
const FINEST_RESOLUTION: f64 = 1.0 / 1048576.0;
/// The rounding of a point that is moved by whole periods, and of a box, over the coordinate.
const SHIFT_ROUNDING: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub region: &'a Region,
    /// In the scaled coordinates.
    pub tolerance: f64,
    /// That of paths and of the offsets of points. Every span, and the tolerance, is under it.
    pub unit: f64,
    /// That of rays, and the least that rounding allows, in the unit.
    pub resolution: f64,
    least_resolution: f64,
    /// The caller's name for what is asked about.
    pub name: &'static str,
}

impl<'a> View<'a> {
    /// For the caller's `tolerance`, and any scaled `curve`.
    pub fn new(region: &'a Region, curve: Option<&Spline>, tolerance: f64, name: &'static str) -> Self {
        let most = |own: f64, of: fn(&Spline) -> f64| curve.map_or(own, |curve| own.max(of(curve)));
        let extent = most(region.span_extent, |curve| curve.span_extent);
        let floor = most(region.least_share, |curve| curve.least_share) * extent;
        let tolerance = requested(tolerance, most(region.magnitude, |curve| curve.magnitude)).max(floor);
        let unit = unit_above(extent.max(tolerance));
        let [tolerance, floor] = [tolerance, floor].map(|distance| distance.max(f64::EPSILON * unit));
        let [resolution, least_resolution] =
            [tolerance, floor].map(|distance| RAY_RESOLUTION * distance / unit);
        Self { region, tolerance, unit, resolution, least_resolution, name }
    }

    /// The same, with rays that are slower and more exact.
    pub fn finest(&self) -> Self {
        Self { resolution: self.least_resolution.max(FINEST_RESOLUTION * self.reach()), ..*self }
    }

    /// The tolerance, in the unit.
    pub fn reach(&self) -> f64 {
        self.tolerance / self.unit
    }

    /// A box that holds all within this many `tolerances` of `bounds`, also for a copy of a loop.
    pub fn around(&self, bounds: &Bounds, tolerances: f64) -> Bounds {
        bounds.grown(
            tolerances * self.tolerance + SHIFT_ROUNDING * (bounds.magnitude() + self.region.magnitude),
        )
    }

    pub fn around_point(&self, point: Anchored, tolerances: f64) -> Bounds {
        self.around(&Bounds::at(point.origin + point.offset * self.unit), tolerances)
    }

    /// Gives `visit` the copies of loops whose boxes meet `bounds`.
    pub fn for_each_copy(
        &self,
        bounds: &Bounds,
        visit: &mut dyn FnMut(LoopCopy) -> Result<()>,
    ) -> Result<()> {
        self.region.for_each_copy(bounds, self.name, &|_| true, visit)
    }

    /// The ray from `point` along `axis`, for one copy of a loop.
    pub fn ray(&self, copy: LoopCopy, point: Anchored, axis: usize) -> Ray<'a> {
        Ray {
            path: self.region.loops[copy.index].spline.path(self.unit),
            point: Anchored { origin: point.origin - self.region.axes.shift(copy.laps), ..point },
            axis,
            resolution: self.resolution,
        }
    }

    /// The part of the winding number that is due to the loops that go round. Their copies make endless lines, which
    /// only a ray across them counts.
    fn turns_of_bands(&self, point: Anchored) -> Result<i64> {
        let Region { bands, loops, axes, .. } = self.region;
        let Some(all) = bands.bounds else { return Ok(0) };
        let (along, across) = (bands.axis, 1 - bands.axis);
        let near = self.around_point(point, 1.0);

        let mut turns = bands.base;
        for &index in &bands.loops {
            let mut ranges = axes.laps_to(loops[index].spline.bounds(), &near, self.name)?;
            ranges[across] = axes.laps_to(&all, &near, self.name)?[across].clone();
            for laps in
                ranges[0].clone().flat_map(|first| ranges[1].clone().map(move |second| [first, second]))
            {
                let mut onward = laps;
                onward[along] += loops[index].laps[along];
                let [own, next] =
                    [laps, onward].map(|laps| self.ray(LoopCopy { index, laps }, point, across));
                turns += own.turns(&next)?;
            }
        }
        Ok(turns)
    }

    /// The part that is due to one copy of a closed loop.
    fn turns_of(&self, copy: LoopCopy, point: Anchored, axis: usize) -> Result<i64> {
        let ray = self.ray(copy, point, axis);
        if self.region.loops[copy.index].laps == [0; 2] { ray.turns(&ray) } else { Ok(0) }
    }

    /// The change of the winding number along a way between two points that meets no loops but the `passed` ones, each
    /// of which is listed once.
    pub fn change_of_turns(&self, [from, to]: [Anchored; 2], passed: &[LoopCopy]) -> Result<i64> {
        let mut change = self.turns_of_bands(to)? - self.turns_of_bands(from)?;
        for &copy in passed {
            change += self.turns_of(copy, to, 0)? - self.turns_of(copy, from, 0)?;
        }
        Ok(change)
    }

    /// The winding number of `point`, by a ray along `axis`. For a point within rounding of a loop, it is that of a side.
    pub fn turns(&self, point: Anchored, axis: usize) -> Result<i64> {
        let mut turns = self.turns_of_bands(point)?;
        self.for_each_copy(&self.around_point(point, 0.0), &mut |copy| {
            turns += self.turns_of(copy, point, axis)?;
            Ok(())
        })?;
        Ok(turns)
    }
}
