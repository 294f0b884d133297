//! A spline cut by a plane.

use super::hits::Hits;
use super::splines::LEAST_TOLERANCE;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::pair::Question;
use crate::curves::contact::section::plane::Section;
use crate::curves::contact::section::report;
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::{check_tolerance, requested, unit_above};
use crate::numeric::linalg::float::larger;

/// A height is a sum of three rounded products, and that must be within the resolution.
const LEAST_SHARE_OF_HEIGHT: f64 = 2.0 * f64::EPSILON / RESOLUTION;
/// Tuning: the domain of a function that is nearly constant counts as this many tolerances long.
const LEAST_VALUE_RANGE: f64 = 1024.0;

impl Spline {
    /// Finds the contacts with the plane through `origin` that is normal to `normal`, of any length. In two
    /// dimensions that is an unbounded line. In one, the hits are where a spline function has the value `origin`.
    ///
    /// Hits and passages are as for [`Self::intersect`], with every `t` 0. A stretch that lies in the plane is
    /// an overlap. [`Side::Left`](crate::Side) is the side that `normal` points to, in space too.
    ///
    /// ```
    /// use agcd::{Hits, Spline};
    /// // y for x = 1.5
    /// let roof = Spline::new(&[[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]], 1, &[0.0, 1.0, 2.0])?;
    /// let mut hits = Hits::new();
    /// roof.intersect_plane(&[1.5, 0.0], &[1.0, 0.0], 0.0, &mut hits)?;
    /// assert_eq!((hits.len(), hits[0].point[1]), (1, 1.0));
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn intersect_plane(
        &self,
        origin: &[f64],
        normal: &[f64],
        tolerance: f64,
        hits: &mut Hits,
    ) -> Result<()> {
        hits.clear();
        check_tolerance(tolerance)?;
        let origin = self.checked_vector(origin, "origin")?;
        let normal = self.checked_vector(normal, "normal")?;
        if normal.max_norm() == 0.0 {
            return Err(Error::invalid("`normal` is zero, so it gives no plane"));
        }
        let normal = (normal / normal.max_norm()).unit();

        // Coordinates count as far as they enter a height.
        let magnitude = larger(self.magnitude, origin.abs().dot(normal.abs()));
        let furthest = self.bounds().greatest_offset(&Bounds::at(origin)).dot(normal.abs());
        let least = larger(self.least_share * self.span_extent, LEAST_SHARE_OF_HEIGHT * furthest);
        let tolerance = larger(requested(tolerance, magnitude), least);

        let path = self.path(unit_above(larger(self.span_extent, tolerance)));
        let tolerance = larger(tolerance * path.scale, LEAST_TOLERANCE);
        let question = Question::new(tolerance, magnitude * path.scale, self.dimension(), false);
        let value_range = larger(self.bounds().extent() * path.scale, LEAST_VALUE_RANGE * tolerance);
        let section = Section {
            path,
            origin,
            normal,
            question,
            value_range: (self.dimension() == 1).then_some(value_range),
        };
        report::hits(&section, &mut hits.workspace.section, &mut hits.found)?;
        hits.publish_found()
    }
}
