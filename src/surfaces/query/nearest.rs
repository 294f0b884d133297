//! The point of a surface that is nearest to a given one.

use crate::curves::spline::path::Anchored;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::unit_above;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Vector, check_coordinates};
use crate::numeric::linalg::float::larger;
use crate::numeric::quick_path::QuickPath;
use crate::numeric::{memory, parallel};
use crate::surfaces::least::Scratch;
use crate::surfaces::surface::definition::{Definition, Meridian, Revolution};
use crate::surfaces::surface::prepared::Surface;
use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

/// Tuning: a thread takes this many points at a time.
const TASK: usize = 128;

/// Where a surface is nearest to a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SurfaceNearest {
    /// The first parameter, in the domain.
    pub u: f64,
    /// The second.
    pub v: f64,
    /// The distance from the point to the surface there.
    pub distance: f64,
}

/// The angle within `range` that is nearest to `angle`, in any turn.
fn nearest_angle(angle: f64, range: Interval) -> f64 {
    let onward = angle + TAU * ((range.start - angle) / TAU).ceil();
    if onward - range.end <= range.start + TAU - onward { range.clamp(onward) } else { range.start }
}

/// Every point of a profile on one side of the axis is nearest at the same angle. So the point is turned back by that, and
/// set against the profile.
fn by_profile(
    revolution: &Revolution,
    meridian: Meridian,
    angles: Interval,
    point: Vector,
) -> Result<SurfaceNearest> {
    let arm = point - revolution.origin;
    let bearing = arm.dot(revolution.axis.cross(meridian.outward)).atan2(arm.dot(meridian.outward));
    let mut best = SurfaceNearest { distance: f64::INFINITY, ..SurfaceNearest::default() };
    for side in [0.0, PI].into_iter().take(1 + usize::from(meridian.is_on_both_sides)) {
        let u = nearest_angle(bearing + side, angles);
        let (sine, cosine) = u.sin_cos();
        let turned = revolution.origin + revolution.turned(arm, Coordinates([cosine, -sine, 0.0]));
        if let Some(found) = revolution.profile.nearest_within(turned, best.distance)? {
            best = SurfaceNearest { u, v: found.t, distance: found.distance };
        }
    }
    Ok(best)
}

impl Surface {
    fn nearest_with(&self, point: Vector, scratch: &mut Scratch) -> Result<SurfaceNearest> {
        if let Definition::Revolved(revolution) = &self.definition
            && let Some(meridian) = revolution.meridian.filter(|_| QuickPath::ProfileNearest.is_on())
        {
            return by_profile(revolution, meridian, self.range(0), point);
        }
        let away = self.bounds.least_offset(&Bounds::at(point)).max_norm();
        let unit = unit_above(larger(self.patch_extent, away));
        let found = self.sheet(unit).nearest(
            Anchored { origin: point, offset: Vector::ZERO },
            f64::INFINITY,
            scratch,
        )?;
        let (site, distance) = found
            .ok_or_else(|| Error::no_convergence("no point of `surface` could be verified as nearest"))?;
        let [u, v] = self.parameters(site);
        Ok(SurfaceNearest { u, v, distance: distance * unit })
    }

    /// The global minimum of the distance to `point`. Borders, creases and poles count. If several places are as near, it
    /// gives one of them.
    ///
    /// ```
    /// let ring = agcd::Surface::torus(&agcd::Placement::default(), 3.0, 1.0, None)?;
    /// assert!((ring.nearest([0.0, 0.0, 4.0])?.distance - 4.0).abs() < 1e-14);
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn nearest(&self, point: [f64; 3]) -> Result<SurfaceNearest> {
        self.nearest_with(Vector::checked(point, "point")?, &mut Scratch::default())
    }

    /// As [`Self::nearest`], bit for bit, for each of `points`. `threads` is 1 to stay on the caller's thread, or 0 for one
    /// on each core.
    pub fn nearest_many(&self, points: &[[f64; 3]], threads: usize) -> Result<Vec<SurfaceNearest>> {
        check_coordinates(points.as_flattened(), "points")?;
        let mut all = memory::filled(points.len(), SurfaceNearest::default())?;
        let tasks = points.chunks(TASK).zip(all.chunks_mut(TASK));
        parallel::share(
            tasks,
            threads,
            &mut |_| ControlFlow::Continue(()),
            |scratch: &mut Scratch, (points, found), _| {
                for (&point, nearest) in points.iter().zip(found) {
                    *nearest = self.nearest_with(Coordinates(point), scratch)?;
                }
                Ok(())
            },
        )?;
        Ok(all)
    }
}
