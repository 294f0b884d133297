//! How often a closed plane curve winds round a point: the net number of times that it rises through a ray from there.

use super::ray::Ray;
use super::splines::effective_tolerance;
use crate::curves::spline::path::Anchored;
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Name, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::{check_tolerance, unit_above};
use crate::geometry::vector::Vector;

/// A box must clear the point by this share of the tolerance. That is above rounding; and the curve is a
/// tolerance away, so every small piece has such a box.
const CLEARANCE: f64 = 0.25;

/// Where a point is, for a closed plane curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winding {
    /// Within the tolerance of the curve.
    OnCurve,
    /// The curve goes round it this many times, anticlockwise. It is 0 outside.
    Turns(i64),
}

/// Refuses a spline that is no plane curve, or whose ends are over `tolerance` apart. `name` is the caller's for it.
pub(crate) fn check_is_loop(spline: &Spline, tolerance: f64, name: Name) -> Result<()> {
    if spline.dimension() != 2 {
        return Err(Error::invalid(format!(
            "`{name}` has dimension {}, but only a plane curve has an inside; `project` makes one",
            spline.dimension()
        )));
    }
    if spline.is_closed() || spline.opening().length() <= tolerance {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "`{name}` is not closed: its ends are {:.3e} apart; `join` with a wider tolerance closes it",
        spline.opening().length()
    )))
}

impl Spline {
    /// How often this closed plane curve winds round `point`, or that the point is within `tolerance` of it.
    /// The curve's ends may be up to `tolerance` apart. The point is inside by the nonzero rule if the number is not 0, and by the even-odd rule if it is odd.
    ///
    /// ```
    /// use agcd::{Spline, Winding};
    /// let circle = Spline::arc([0.0, 0.0], [1.0, 0.0], [0.0, 1.0], 0.0, std::f64::consts::TAU)?;
    /// assert_eq!(circle.winding(&[0.0, 0.0], 1e-9)?, Winding::Turns(1));
    /// assert_eq!(circle.winding(&[-2.0, 1.0], 1e-9)?, Winding::Turns(0));
    /// assert_eq!(circle.winding(&[0.6, 0.8], 1e-9)?, Winding::OnCurve);
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn winding(&self, point: &[f64], tolerance: f64) -> Result<Winding> {
        check_tolerance(tolerance)?;
        let tolerance = effective_tolerance([self; 2], tolerance);
        check_is_loop(self, tolerance, Name("spline", None))?;
        let point = self.checked_vector(point, "point")?;
        if !self.bounds().is_near(&Bounds::at(point), tolerance) {
            return Ok(Winding::Turns(0));
        }
        if self.nearest_within(point, tolerance)?.is_some() {
            return Ok(Winding::OnCurve);
        }

        let path = self.path(unit_above(self.span_extent.max(tolerance)));
        let point = Anchored { origin: point, offset: Vector::ZERO };
        let ray = Ray { path, point, axis: 0, resolution: CLEARANCE * tolerance * path.scale };
        ray.turns(&ray).map(Winding::Turns)
    }
}
