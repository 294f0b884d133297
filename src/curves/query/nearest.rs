//! The point of a spline that is nearest to a given one: a descent of its tree, the nearer child first.

use crate::curves::spline::path::Path;
use crate::curves::spline::prepared::Spline;
use crate::curves::spline::span::Place;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::unit_above;
use crate::geometry::interval::Interval;
use crate::geometry::tree::{NearestFirst, Node};
use crate::geometry::vector::{Vector, check_coordinates};
use crate::numeric::linalg::float::larger;
use crate::numeric::{memory, parallel};
use std::ops::ControlFlow;

/// Tuning: a thread takes this many points at a time.
const TASK: usize = 512;

/// Where a spline is nearest to a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The parameter, in the domain.
    pub t: f64,
    /// The distance from the point to the spline there.
    pub distance: f64,
}

struct NearestSpan<'a> {
    path: Path<'a>,
    /// In model units.
    point: Vector,
    best: Option<Place>,
    /// Of the best place, or the bound that it must meet.
    distance: f64,
}

impl NearestFirst for NearestSpan<'_> {
    type Branch = Node;

    /// It is squared.
    #[inline]
    fn least(&self, node: Node) -> f64 {
        let of_box =
            (self.path.boxes[node.index].least_offset(&Bounds::at(self.point)) * self.path.scale).norm_sqr();
        if of_box > self.distance * self.distance {
            return of_box;
        }
        let of_capsule = self
            .path
            .capsule(node, self.point)
            .map(|capsule| capsule.offset_to(Vector::ZERO).norm() - capsule.radius);
        larger(of_capsule.map_or(0.0, |distance| distance.max(0.0).powi(2)), of_box)
    }

    fn may_gain(&self, least: f64) -> bool {
        // A tie gains nothing, and on a circle round the point every span ties.
        let square = self.distance * self.distance;
        least < square || (least == square && self.best.is_none())
    }

    #[inline]
    fn open(&mut self, node: Node) -> Result<Option<[Node; 2]>> {
        if !node.is_leaf() {
            return Ok(Some(node.children()));
        }
        let span = node.first as i64;
        if let Some(foot) =
            self.path.curve(span, self.point).nearest(Vector::ZERO, Interval::UNIT, self.distance)?
        {
            self.best = Some(Place { span, t: foot.t });
            self.distance = foot.distance;
        }
        Ok(None)
    }
}

impl Spline {
    /// The nearest point, unless it is further than `bound`.
    #[inline]
    pub(crate) fn nearest_within(&self, point: Vector, bound: f64) -> Result<Option<Nearest>> {
        let away = self.bounds().least_offset(&Bounds::at(point)).max_norm();
        let unit = unit_above(larger(self.span_extent, away));
        let path = self.path(unit);
        let mut search = NearestSpan { path, point, best: None, distance: bound * path.scale };
        search.descend(path.root())?;
        Ok(search.best.map(|place| Nearest { t: path.parameter(place), distance: search.distance * unit }))
    }

    #[inline]
    fn nearest_anywhere(&self, point: Vector) -> Result<Nearest> {
        Ok(self.nearest_within(point, f64::INFINITY)?.expect("every span is within an infinite bound"))
    }

    /// The global minimum of the distance to `point`, which has the spline's dimension. Ends, corners and
    /// cusps count. If several places are as near, it gives one of them.
    ///
    /// ```
    /// let circle = agcd::Spline::arc([0.0, 0.0], [2.0, 0.0], [0.0, 2.0], 0.0, 3.0)?;
    /// let nearest = circle.nearest(&[3.0, 4.0])?;
    /// assert!((nearest.distance - 3.0).abs() < 1e-14 && (nearest.t - 4f64.atan2(3.0)).abs() < 1e-14);
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn nearest(&self, point: &[f64]) -> Result<Nearest> {
        self.prefetch();
        self.nearest_anywhere(self.checked_vector(point, "point")?)
    }

    /// As [`Self::nearest`], bit for bit, for each of `points`: their coordinates in turn. `threads` is 1 to
    /// stay on the caller's thread, or 0 for one on each core.
    pub fn nearest_many(&self, points: &[f64], threads: usize) -> Result<Vec<Nearest>> {
        let dimension = self.dimension();
        if !points.len().is_multiple_of(dimension) {
            return Err(Error::invalid(format!(
                "`points` has {} coordinates, which is no multiple of the spline's dimension {dimension}",
                points.len()
            )));
        }
        check_coordinates(points, "points")?;

        let mut all = memory::filled(points.len() / dimension, Nearest::default())?;
        let tasks = points.chunks(TASK * dimension).zip(all.chunks_mut(TASK));
        parallel::share(
            tasks,
            threads,
            &mut |_| ControlFlow::Continue(()),
            |(): &mut (), (points, found), _| {
                for (point, nearest) in points.chunks_exact(dimension).zip(found) {
                    *nearest = self.nearest_anywhere(Vector::padded(point))?;
                }
                Ok(())
            },
        )?;
        Ok(all)
    }
}
