//! Parameters at which all the coordinates of a curve, or of its derivative, vanish together.

use super::hits::Hits;
use super::intersect::intersect;
use crate::curves::bezier::hodograph::Hodograph;
use crate::curves::bezier::view::Curve;
use crate::curves::contact::zeros::zeros;
use crate::error::{Error, Result};
use crate::geometry::frame::check_tolerance;

/// The parameters at which `curve` passes within `tolerance` of `point`, in order: the nearest
/// of each pass. `point` has the curve's dimension.
pub fn invert_point(curve: &Curve, point: &[f64], tolerance: f64) -> Result<Vec<f64>> {
    if point.len() != curve.dimension {
        return Err(Error::invalid(format!(
            "`point` has {} coordinates, but `curve` has dimension {}",
            point.len(),
            curve.dimension
        )));
    }
    let point = Curve::from_flat(point, None, point.len()).map_err(|error| error.within("`point`"))?;
    let mut hits = Hits::new();
    intersect(curve, &point, tolerance, &mut hits)?;
    Ok(hits.iter().map(|hit| hit.s).collect())
}

/// The parameters at which the derivative of `curve` vanishes, in order: the common roots of its
/// coordinates, as far as moving its control points by `tolerance` could make them so. A handle on
/// its end point gives 0 or 1. A curve that is a single point is refused.
pub fn cusps(curve: &Curve, tolerance: f64) -> Result<Vec<f64>> {
    check_tolerance(tolerance)?;
    let frame = curve.frame(tolerance);
    if curve.bounds.extent() <= frame.tolerance * frame.unit {
        return Err(Error::invalid(
            "`curve` is a single point within the `tolerance`, so its derivative vanishes everywhere",
        ));
    }

    // Control points that move by 1 change the mean leg by up to 2.
    let hodograph = Hodograph::new(curve.load(&frame, &mut Vec::new())?);
    let longest = hodograph.curve().bounds().magnitude();
    let least_leg = 2.0 * frame.tolerance.max(curve.least_share() * longest);
    Ok(zeros(hodograph.curve(), least_leg)?.into_iter().map(|t| hodograph.original_parameter(t)).collect())
}
