//! Parameters at which all the coordinates of a curve, or of its derivative, vanish together.

use super::intersect::intersect;
use crate::bezier::homogeneous::{Shape, Weighted, cartesian};
use crate::bezier::view::Curve;
use crate::contact::general::search::Workspace;
use crate::contact::hit::Hits;
use crate::error::{Error, Result};
use crate::geometry::frame::{Frame, check_tolerance, least_share};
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
    let (point, mut hits) =
        (Curve::from_flat(point, None, point.len()).map_err(|error| error.within("`point`"))?, Hits::new());
    intersect(curve, &point, tolerance, &mut hits)?;
    Ok(hits.iter().map(|hit| hit.s).collect())
}

/// The derivative, as a curve. That of X/w is (X′w − Xw′)/w².
fn hodograph(shape: &Shape) -> Shape {
    let slopes: Vec<Weighted> =
        shape.control.windows(2).map(|pair| (pair[1] - pair[0]) * shape.degree() as f64).collect();
    if !shape.is_rational {
        let control = (0..slopes.len().max(2)).map(|k| slopes[k.min(slopes.len() - 1)].xyz().push(1.0));
        return Shape { control: control.collect(), is_rational: false };
    }
    let coordinate = |points: &[Weighted], k: usize| points.iter().map(|point| point[k]).collect::<Vec<_>>();
    let product = |a: &[f64], b: &[f64]| multiply(Basis::Bernstein, a, b);
    let (w, dw) = (coordinate(&shape.control, 3), coordinate(&slopes, 3));
    let numerator = |k| {
        let (first, second) =
            (product(&coordinate(&slopes, k), &w), product(&coordinate(&shape.control, k), &dw));
        elevate(Basis::Bernstein, &first.iter().zip(second).map(|(a, b)| a - b).collect::<Vec<_>>(), 1)
    };
    let parts = [numerator(0), numerator(1), numerator(2), product(&w, &w)];
    Shape {
        control: (0..parts[3].len()).map(|k| Weighted::from_fn(|i, _| parts[i][k])).collect(),
        is_rational: true,
    }
}

/// The parameters at which `curve` stops, in order: the common roots of its derivative's
/// coordinates, as far as moving its control points by `tolerance` could make them so. A handle on
/// its end point gives 0 or 1. A curve that is a single point is refused.
pub fn cusps(curve: &Curve, tolerance: f64) -> Result<Vec<f64>> {
    check_tolerance(tolerance)?;
    let (frame, mut shape) = (Frame::of(curve, tolerance), Shape::default());
    if curve.bounds.extent() <= frame.tolerance * frame.unit {
        return Err(Error::invalid(
            "`curve` is a single point within the `tolerance`, so it stops everywhere",
        ));
    }
    shape.set(curve, &frame)?;
    let (mut workspace, mut hits) = (Workspace::default(), Vec::new());
    workspace.a.shape = hodograph(&shape);
    workspace.b.shape.control = vec![Weighted::w(); 2];
    // Control points that move by 1 change the derivative by up to 2n.
    let fastest = workspace.a.shape.control.iter().map(|point| cartesian(point).amax()).fold(0.0, f64::max);
    let speed = (2.0 * shape.degree() as f64 * frame.tolerance).max(2.0 * least_share(curve) * fastest);
    workspace.contacts(speed, false, &mut hits)?;
    hits.sort_by(|a, b| a.s.total_cmp(&b.s));
    Ok(hits.iter().map(|hit| hit.s).collect())
}
