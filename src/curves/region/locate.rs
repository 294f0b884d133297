//! Whether a point is inside a region, outside it, or on its edge.

use super::prepared::Region;
use super::transect::Transect;
use super::view::View;
use crate::curves::spline::path::Anchored;
use crate::error::{Error, Result};
use crate::geometry::frame::check_tolerance;
use crate::geometry::vector::{MAX_COORDINATE, Vector, check_coordinates};
use crate::numeric::{memory, parallel};
use std::ops::ControlFlow;

/// Tuning: a thread takes this many points at a time.
const TASK: usize = 512;
/// Tuning: the half widths, in tolerances, of two frames round a point that is on a loop. The small one sees any
/// edge, and the large one a notch that opens by over 4°. The sides are unequal, so that a diagonal misses the corners.
const FRAMES: [[f64; 2]; 2] = [[1.9, 1.63], [15.3, 13.1]];

/// Where a point is, for a [`Region`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(i32)]
pub enum Location {
    /// Outside. That includes an edge that two loops share, if the region is on neither side of it.
    #[default]
    Outside = 0,
    /// Inside. That includes a seam, and an edge that has the region on both its sides.
    Inside = 1,
    /// Within the tolerance of the region's edge.
    OnEdge = 2,
}

impl View<'_> {
    /// Whether the region is all round `point`, or nowhere round it, but for gaps no wider than `crack`. `None` at an edge.
    fn surrounds(&self, point: Anchored, crack: f64) -> Result<Option<bool>> {
        let mut is_filled = None;
        for half_widths in FRAMES {
            for (axis, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
                let mut middle = point;
                middle.offset.0[1 - axis] += sign * half_widths[1 - axis] * self.reach();
                let side = Transect::new(self, middle, axis, half_widths[axis])?;
                let mut covers = side
                    .gaps()
                    .filter(|(from, to, _)| to - from >= crack)
                    .map(|gap| self.region.is_filled(gap.2));
                if covers.any(|cover| cover != *is_filled.get_or_insert(cover)) {
                    return Ok(None);
                }
            }
        }
        Ok(is_filled)
    }

    fn locate(&self, point: [f64; 2]) -> Result<Location> {
        let Region { axes, loops, .. } = self.region;
        let point = Anchored { origin: axes.scaled(point), offset: Vector::ZERO };
        if point.origin.max_norm() > MAX_COORDINATE {
            return Err(Error::limit(format!(
                "`{}` over its axis's factor is beyond {MAX_COORDINATE:e}",
                self.name
            )));
        }

        let mut near_loops = 0;
        self.for_each_copy(&self.around_point(point, 1.0), &mut |copy| {
            let own = point.origin - axes.shift(copy.laps);
            near_loops +=
                usize::from(loops[copy.index].spline.nearest_within(own, self.tolerance)?.is_some());
            Ok(())
        })?;

        // Two loops that share an edge leave a crack, which is no edge. Between the legs of one loop it may be a sharp tip.
        let is_inside = match near_loops {
            0 => Some(self.region.is_filled(self.turns(point, 0)?)),
            1 => self.surrounds(point, 0.0)?.filter(|&is_inside| is_inside),
            _ => self.surrounds(point, self.reach())?,
        };
        Ok(is_inside.map_or(
            Location::OnEdge,
            |is_inside| if is_inside { Location::Inside } else { Location::Outside },
        ))
    }
}

impl Region {
    /// Where `point` is. A `tolerance` of 0 picks 2⁻⁴⁰ of the region's largest coordinate.
    pub fn classify(&self, point: [f64; 2], tolerance: f64) -> Result<Location> {
        check_tolerance(tolerance)?;
        check_coordinates(&point, "point")?;
        View::new(self, None, tolerance, "point").locate(point)
    }

    /// As [`Self::classify`], for each of `points`. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
    pub fn classify_many(
        &self,
        points: &[[f64; 2]],
        tolerance: f64,
        threads: usize,
    ) -> Result<Vec<Location>> {
        check_tolerance(tolerance)?;
        check_coordinates(points.as_flattened(), "points")?;
        let view = View::new(self, None, tolerance, "points");
        let mut all = memory::filled(points.len(), Location::default())?;
        let tasks = points.chunks(TASK).zip(all.chunks_mut(TASK));
        parallel::share(
            tasks,
            threads,
            &mut |_| ControlFlow::Continue(()),
            |(): &mut (), (points, found), _| {
                points
                    .iter()
                    .zip(found)
                    .try_for_each(|(&point, slot)| view.locate(point).map(|location| *slot = location))
            },
        )?;
        Ok(all)
    }
}
