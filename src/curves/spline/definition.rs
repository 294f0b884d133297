//! The caller's own data, and its derivatives.
//!
//! A short span holds its derivatives only as differences of nearly equal points. These formulas use the
//! whole support, and are accurate however short the span is.

use super::control::Pole;
use crate::algebra::poly::binomials::small_binomials;
use crate::algebra::poly::coefficient::Coefficient;
use crate::curves::bezier::evaluate::with_room;
use crate::geometry::knots::Knots;
use crate::geometry::vector::{Homogeneous, Vector};

pub(super) enum Definition {
    /// centre + u·cos θ + v·sin θ
    Ellipse {
        centre: Vector,
        u: Vector,
        v: Vector,
    },
    Nurbs {
        poles: Vec<Pole>,
        knots: Knots,
    },
    /// The poles of each piece in turn. Every piece is over [0, 1].
    Chain {
        poles: Vec<Pole>,
    },
}

/// De Boor's algorithm, in place, on the points from `order` on: those of that derivative.
fn de_boor(points: &mut [Homogeneous], knot: impl Fn(usize) -> f64, order: usize, at: f64) -> Homogeneous {
    let degree = points.len() - 1;
    for level in order + 1..=degree {
        for k in (level..=degree).rev() {
            let start = knot(k - 1);
            points[k] = points[k - 1].towards(points[k], (at - start) / (knot(k + degree - level) - start));
        }
    }
    points[degree]
}

/// The derivatives of the span that `poles` and their 2n knots govern.
fn of_span(poles: &[Pole], knot: impl Fn(usize) -> f64, at: f64, derivatives: &mut [[f64; 3]]) {
    let degree = poles.len() - 1;
    // Measured from the nearer end, which a clamped curve then gives exactly.
    let origin = poles[if at - knot(degree - 1) <= knot(degree) - at { 0 } else { degree }].point;
    let heaviest = poles.iter().map(|pole| pole.weight).fold(0.0, f64::max);

    with_room(derivatives.len(), |weighted| {
        with_room(poles.len(), |points| {
            for (point, pole) in points.iter_mut().zip(poles) {
                *point = (pole.point - origin).weighted(pole.weight / heaviest);
            }
            for order in 0..weighted.len().min(degree + 1) {
                // A derivative is a spline of one degree less, whose points are scaled differences.
                for k in (order..=degree).rev().filter(|_| order > 0) {
                    let rate = (degree + 1 - order) as f64 / (knot(k + degree - order) - knot(k - 1));
                    points[k] = (points[k] - points[k - 1]) * rate;
                }
                weighted[order] = with_room(points.len(), |copy| {
                    copy.copy_from_slice(points);
                    de_boor(copy, &knot, order, at)
                });
            }
        });

        // Leibniz's rule for X = wC, solved for each derivative of C in turn.
        for order in 0..weighted.len() {
            let known = |k: usize| {
                Vector::padded(&derivatives[order - k]) * (small_binomials(order)[k] * weighted[k].weight())
            };
            let rest = weighted[order].numerator() - (1..=order.min(degree)).map(known).sum();
            derivatives[order] = (rest / weighted[0].weight()).0;
        }
    });
    derivatives[0] = (origin + Vector::padded(&derivatives[0])).0;
}

impl Definition {
    /// Fills `derivatives`, from the point on, at the parameter `at` of the span with `len` poles from `first`.
    pub fn derivatives(&self, first: usize, len: usize, at: f64, derivatives: &mut [[f64; 3]]) {
        match self {
            Self::Ellipse { centre, u, v } => {
                let (mut sine, mut cosine) = at.sin_cos();
                for derivative in &mut *derivatives {
                    *derivative = (*u * cosine + *v * sine).0;
                    (sine, cosine) = (cosine, -sine);
                }
                derivatives[0] = (*centre + Vector::padded(&derivatives[0])).0;
            }
            Self::Nurbs { poles, knots } => {
                let own = knots.of_span(first);
                of_span(&poles[first..][..len], |k| own[k], knots.range(first).clamp(at), derivatives);
            }
            Self::Chain { poles } => {
                of_span(&poles[first..][..len], |k| f64::from(k + 1 >= len), at.clamp(0.0, 1.0), derivatives);
            }
        }
    }
}
