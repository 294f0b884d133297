//! The caller's own data, and its derivatives.
//!
//! A short span holds its derivatives only as differences of nearly equal points. These formulas use the
//! whole support, and are accurate however short the span is.

use super::control::Pole;
use super::span::Span;
use crate::algebra::poly::binomials::small_binomials;
use crate::curves::bezier::view::MAX_CURVE_DEGREE;
use crate::geometry::de_boor;
use crate::geometry::knots::Knots;
use crate::geometry::vector::{Homogeneous, Vector, with_room};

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
    /// The spline is made from others, and its spans are all that there is.
    Spans,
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
            de_boor::derivatives(points, &knot, at, weighted);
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

/// The same for an arc through `poles`, whose angle from its middle is `angle` and grows at this `rate`. With h half
/// its sweep and M the middle of its chord, it is M + u(cos θ − cos h) + v·sin θ.
fn of_arc(poles: &[Pole], sweep: f64, angle: f64, rate: f64, derivatives: &mut [[f64; 3]]) {
    let (sine, cosine) = (0.5 * sweep).sin_cos();
    let middle = (poles[0].point + poles[2].point) * 0.5;
    let [bulge, half_chord] = [(poles[1].point - middle) * cosine, poles[2].point - middle];

    // u is bulge/sin²h, and v is half_chord/sin h. The factors are formed so that a short arc keeps its digits.
    let [before, after] = [1.0, -1.0].map(|sign| (0.25 * sweep + 0.5 * sign * angle).sin() / sine);
    let (mut along_v, mut along_u) = angle.sin_cos();
    derivatives[0] = (middle + bulge * (2.0 * before * after) + half_chord * (along_v / sine)).0;
    let mut factor = rate / sine;
    for derivative in &mut derivatives[1..] {
        (along_u, along_v) = (-along_v, along_u);
        *derivative = ((bulge * (along_u / sine) + half_chord * along_v) * factor).0;
        factor *= rate;
    }
}

/// The derivatives of a `span` with these `control` points, which are in this `unit`.
fn of_own_span(span: &Span, control: &[Homogeneous], unit: f64, at: f64, derivatives: &mut [[f64; 3]]) {
    let mut poles = [Pole { point: Vector::ZERO, weight: 1.0 }; MAX_CURVE_DEGREE + 1];
    let poles = &mut poles[..span.len];
    for (pole, point) in poles.iter_mut().zip(control) {
        *pole = Pole { point: point.cartesian() * unit, weight: point.weight() };
    }

    let (range, at) = (span.range, span.range.clamp(at));
    if span.sweep > 0.0 {
        let rate = span.sweep / range.width();
        of_arc(poles, span.sweep, (at - range.start) * rate - 0.5 * span.sweep, rate, derivatives);
    } else {
        of_span(poles, |k| if k + 1 < span.len { range.start } else { range.end }, at, derivatives);
    }
    derivatives[0] = (span.origin + Vector::padded(&derivatives[0])).0;
}

impl Definition {
    /// Fills `derivatives`, from the point on, at a `parameter` of a `span` that has these `control` points in this `unit`.
    pub fn derivatives(
        &self,
        span: &Span,
        control: &[Homogeneous],
        unit: f64,
        parameter: f64,
        derivatives: &mut [[f64; 3]],
    ) {
        let (first, len, at) = (span.source.first, span.len, parameter - span.source.offset);
        match self {
            Self::Spans => of_own_span(span, control, unit, parameter, derivatives),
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
