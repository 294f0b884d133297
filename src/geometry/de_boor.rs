//! The derivatives of one span of a B-spline, from its own poles and knots.

use super::vector::{Homogeneous, with_room};
use crate::algebra::poly::coefficient::Coefficient;

/// De Boor's algorithm, in place, on the points from `order` on: those of that derivative.
fn value(points: &mut [Homogeneous], knot: &dyn Fn(usize) -> f64, order: usize, at: f64) -> Homogeneous {
    let degree = points.len() - 1;
    for level in order + 1..=degree {
        for k in (level..=degree).rev() {
            let start = knot(k - 1);
            points[k] = points[k - 1].towards(points[k], (at - start) / (knot(k + degree - level) - start));
        }
    }
    points[degree]
}

/// Fills `derivatives`, from the point on, for the span that these n + 1 `points` and 2n knots govern. The points are
/// used up.
pub(crate) fn derivatives(
    points: &mut [Homogeneous],
    knot: &dyn Fn(usize) -> f64,
    at: f64,
    derivatives: &mut [Homogeneous],
) {
    let degree = points.len() - 1;
    derivatives.fill(Homogeneous::ZERO);
    for order in 0..derivatives.len().min(degree + 1) {
        // A derivative is a spline of one degree less, whose points are scaled differences.
        for k in (order..=degree).rev().filter(|_| order > 0) {
            let rate = (degree + 1 - order) as f64 / (knot(k + degree - order) - knot(k - 1));
            points[k] = (points[k] - points[k - 1]) * rate;
        }
        derivatives[order] = with_room(points.len(), |copy| {
            copy.copy_from_slice(points);
            value(copy, knot, order, at)
        });
    }
}
