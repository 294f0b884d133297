//! Parameters at which all the coordinates of a curve, or of its derivative, vanish together.

use super::hits::Hits;
use super::intersect::intersect;
use crate::bezier::evaluate::Bezier;
use crate::bezier::view::Curve;
use crate::contact::workspace::general_hits;
use crate::error::{Error, Result};
use crate::geometry::frame::check_tolerance;
use crate::geometry::vector::{Coordinates, Homogeneous, Vector};
use crate::poly::basis::Basis;
use crate::poly::product::{elevate, multiply};

/// The parameters at which `curve` passes within `tolerance` of `point`, in order: one for each
/// pass. `point` has the curve's dimension.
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

/// The derivative, as a curve. That of X/w is (X′w − Xw′)/w².
fn hodograph(curve: Bezier) -> Vec<Homogeneous> {
    let slopes: Vec<Homogeneous> =
        curve.control.windows(2).map(|pair| (pair[1] - pair[0]) * curve.degree() as f64).collect();
    if !curve.is_rational {
        return (0..slopes.len().max(2))
            .map(|k| slopes[k.min(slopes.len() - 1)].numerator().weighted(1.0))
            .collect();
    }

    let coordinate =
        |points: &[Homogeneous], k: usize| points.iter().map(|point| point[k]).collect::<Vec<_>>();
    let product = |a: &[f64], b: &[f64]| multiply(Basis::Bernstein, a, b);
    let w = coordinate(curve.control, 3);
    let numerator = |k| {
        let first = product(&coordinate(&slopes, k), &w);
        let second = product(&coordinate(curve.control, k), &coordinate(&slopes, 3));
        elevate(Basis::Bernstein, &first.iter().zip(second).map(|(a, b)| a - b).collect::<Vec<_>>(), 1)
    };
    let parts = [numerator(0), numerator(1), numerator(2), product(&w, &w)];
    (0..parts[3].len()).map(|k| Coordinates(parts.each_ref().map(|part| part[k]))).collect()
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

    let control = hodograph(curve.load(&frame, &mut Vec::new())?);
    let derivative = Bezier { control: &control, is_rational: curve.weights.is_some() };
    let origin = Bezier { control: &[Vector::ZERO.weighted(1.0); 2], is_rational: false };

    // Control points that move by 1 change the derivative by up to 2n.
    let fastest = control.iter().map(|point| point.cartesian().max_norm()).fold(0.0, f64::max);
    let speed = (2.0 * (curve.count - 1) as f64 * frame.tolerance).max(2.0 * curve.least_share() * fastest);
    let mut hits = Vec::new();
    general_hits(&mut Default::default(), [derivative, origin], speed, false, &mut hits)?;
    hits.sort_by(|a, b| a.s.total_cmp(&b.s));
    Ok(hits.iter().map(|hit| hit.s).collect())
}
