//! A bound on the squared distance of two pieces from its control values, as a rational function of both parameters.
//!
//! Unlike a capsule, it sees that the distance hardly changes where a piece is near the other's centre of curvature.

use crate::algebra::poly::binomials::small_binomials;
use crate::error::Result;
use crate::geometry::vector::{Homogeneous, Vector};
use crate::numeric::memory;

/// The rounding of a control value, over the squares that it is made of: a few ε for the products and their sum.
const VALUE_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The control points of a piece and the control values of its square, from `origin` and over the denominator w².
fn squared(control: &[Homogeneous], origin: Vector) -> Result<Vec<(Vector, f64)>> {
    let degree = control.len() - 1;
    let binomials = small_binomials(degree);
    let term = |k: usize| {
        let (mut point, mut square, mut total) = (Vector::ZERO, 0.0, 0.0);
        for i in k.saturating_sub(degree)..=k.min(degree) {
            let weight = binomials[i] * control[i].weight() * binomials[k - i] * control[k - i].weight();
            let [p, q] = [i, k - i].map(|index| control[index].cartesian() - origin);
            point = point + p * weight;
            square += p.dot(q) * weight;
            total += weight;
        }
        (point / total, square / total)
    };
    let mut terms = memory::with_capacity(2 * degree + 1)?;
    terms.extend((0..=2 * degree).map(term));
    Ok(terms)
}

/// No two points of the pieces are nearer than this.
pub(super) fn least_distance([a, b]: [&[Homogeneous]; 2]) -> Result<f64> {
    let origin = a[0].cartesian();
    let [own, other] = [squared(a, origin)?, squared(b, origin)?];
    let mut least = f64::INFINITY;
    for (p, own_square) in own {
        for (q, other_square) in &other {
            let rounding = VALUE_ROUNDING * (own_square.abs() + other_square.abs());
            least = least.min(own_square + other_square - 2.0 * p.dot(*q) - rounding);
        }
    }
    Ok(least.max(0.0).sqrt())
}
