//! The order of a contact.
//!
//! Write both curves as graphs over their common tangent, and let h be the difference. A contact of
//! order m is a common root of h, h′, …, h⁽ᵐ⁻¹⁾: their approximate GCD, one root at a time. Each
//! may miss zero by as much as moving the control points by the tolerance could change it. The root
//! is simple in the last of them, which therefore gives the parameter to full precision.

use super::newton::PointPair;
use crate::bezier::evaluate::Bezier;
use crate::bezier::projection::MAX_NEWTON_STEPS;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::poly::binomials::small_binomials;

pub(super) const MAX_ORDER: usize = 16;
const LEN: usize = MAX_ORDER + 1;
/// Tuning: above this sine of the angle between the curves, they are not graphs over one line.
const STEEP: f64 = 0.5;
/// The apex of a parabola is |A′|²/4|A″/2| away at most. So a curve is within four tolerances of a
/// singular point where |A′|² ≤ this · tolerance · |A″/2|.
const SINGULAR: f64 = 16.0;

/// Tuning: near a singular point, a change within the tolerance explains any curvature at all. Such
/// explanations count only up to √tolerance of a bend this sharp, over the curve's size.
const SHARPEST_BEND: f64 = 16.0;

/// Taylor coefficients of a vector function, and how far from zero each may be.
struct Expansion {
    terms: [Vector; LEN],
    allowed: [f64; LEN],
    /// The parameter's change for a unit of the series' variable.
    rate: f64,
}

impl Expansion {
    fn new() -> Self {
        Self { terms: [Vector::ZERO; LEN], allowed: [0.0; LEN], rate: 1.0 }
    }

    fn vanishes_to(&self, order: usize) -> bool {
        (0..order).all(|j| self.terms[j].norm() <= self.allowed[j])
    }

    /// The Gauss–Newton step to the root of derivative `order` − 1.
    fn step(&self, order: usize) -> f64 {
        -self.rate * self.terms[order - 1].dot(self.terms[order])
            / (order as f64 * self.terms[order].norm_sqr())
    }
}

/// The highest order to which a function vanishes in `range`, starting from a root `s`; and where.
/// `expand(s, order, expansion)` fills the terms up to `order`.
fn highest_order(
    mut s: f64,
    range: Interval,
    most: usize,
    mut expand: impl FnMut(f64, usize, &mut Expansion),
) -> (f64, usize) {
    let mut order = 1;
    let mut expansion = Expansion::new();
    'orders: while order < most {
        let mut trial = s;
        let mut last_step = f64::INFINITY;
        for _ in 0..MAX_NEWTON_STEPS {
            expand(trial, order + 1, &mut expansion);
            if expansion.vanishes_to(order + 1) {
                (s, order) = (trial, order + 1);
                continue 'orders;
            }
            let step = expansion.step(order + 1);
            let next = range.clamp(trial + step);
            // Newton's steps shrink unless there is no root to go to.
            if !step.is_finite() || (next - trial).abs() <= f64::EPSILON || (next - trial).abs() >= last_step
            {
                break;
            }
            let was_cut = next != trial + step;
            (last_step, trial) = (if was_cut || trial == s { f64::INFINITY } else { step.abs() }, next);
        }
        break;
    }
    let mut trial = s;
    let mut last_step = f64::INFINITY;
    for _ in 0..if order > 1 { MAX_NEWTON_STEPS } else { 0 } {
        expand(trial, order, &mut expansion);
        if !expansion.vanishes_to(order) {
            break;
        }
        let step = expansion.step(order);
        s = trial;
        if step.is_nan() || step.abs() >= last_step || range.clamp(s + step) == s {
            break;
        }
        (trial, last_step) = (range.clamp(s + step), step.abs());
    }
    (s, order)
}

/// How much Taylor coefficient `j` changes when control points move by 1: C(n, j) 2ʲ.
fn sensitivity(curve: Bezier, j: usize) -> f64 {
    small_binomials(curve.degree()).get(j).map_or(0.0, |binomial| binomial * (1u32 << j) as f64)
}

/// Turns a curve's Taylor `terms` in its parameter into those of its graph over `axis`, and adds
/// their uncertainties to `allowed`.
fn to_graph(curve: Bezier, axis: Vector, tolerance: f64, terms: &mut [Vector], allowed: &mut [f64]) {
    let order = terms.len() - 1;
    let speed = terms[1].dot(axis).abs();
    let size = curve.size();

    // A change of slope spreads to every later term, at the rate at which the curve bends: x′ changes
    // by up to |A″| = 2|terms[2]| in a step, and that counts twice in the second derivative of the graph.
    let bend = (1.0 + 4.0 * terms[2].norm() / speed) / speed;
    for (j, allowed) in allowed.iter_mut().enumerate().take(order).skip(1) {
        let spread = (j - 1) as f64 * sensitivity(curve, 1) / speed * bend.powi(j as i32 - 1);
        let first_order = tolerance * (sensitivity(curve, j) / speed.powi(j as i32) + spread);
        *allowed += first_order.min((tolerance * size).sqrt() * (SHARPEST_BEND / size).powi(j as i32));
    }

    // d/dx = (1/x′) d/ds, applied to the series again and again.
    let mut advance = [0.0; LEN];
    (0..order).for_each(|k| advance[k] = (k + 1) as f64 * terms[k + 1].dot(axis));
    for j in 1..=order {
        let series = &mut terms[j..];
        for k in 0..series.len() {
            let slope = series[k] * ((k + 1) as f64 / j as f64);
            series[k] = (1..=k).fold(slope, |sum, i| sum - series[k - i] * advance[i]) / advance[0];
        }
    }
}

/// Whether a curve with these Taylor terms is singular within the tolerance.
fn is_singular(curve: Bezier, terms: &[Vector], tolerance: f64) -> bool {
    terms[1].norm_sqr() <= SINGULAR * tolerance * terms[2].norm()
        || terms[1].norm() <= tolerance * sensitivity(curve, 1)
}

/// The direction of a curve at `t`, and whether it is singular there: a cusp, or a handle on its end point.
fn direction(curve: Bezier, t: f64, tolerance: f64) -> (Vector, bool) {
    let mut terms = [Vector::ZERO; LEN];
    curve.taylor::<3>(t, &mut terms[..3]);
    if !is_singular(curve, &terms, tolerance) {
        return (terms[1].unit(), false);
    }
    curve.taylor::<LEN>(t, &mut terms);
    let leading = (2..LEN).find(|&j| terms[j].norm() > tolerance.sqrt() * sensitivity(curve, j).max(1.0));
    (terms[leading.unwrap_or(1)].unit(), true)
}

/// The order of the contact at `pair`, or at a better point within these ranges; and that point.
pub(super) fn highest_contact(
    [a, b]: [Bezier; 2],
    pair: PointPair,
    [s_range, t_range]: [Interval; 2],
    tolerance: f64,
) -> (PointPair, u32) {
    // The order, if the curves are not graphs over one line at this pair.
    let by_direction = |pair: PointPair| {
        let (along_a, a_is_singular) = direction(a, pair.s, tolerance);
        let (along_b, b_is_singular) = direction(b, pair.t, tolerance);
        let sine = along_a.cross(along_b).norm();
        // A singular curve turns by about √tolerance within the tolerance.
        (a_is_singular || b_is_singular || sine.is_nan() || sine > STEEP)
            .then(|| 1 + u32::from(sine <= tolerance.sqrt().min(STEEP)))
    };
    if let Some(order) = by_direction(pair) {
        return (pair, order);
    }

    let mut t = pair.t;
    let mut singular = None;
    let mut other = [Vector::ZERO; LEN];
    let (s, order) = highest_order(pair.s, s_range, MAX_ORDER, |s, order, expansion| {
        let own = &mut expansion.terms[..=order];
        let other = &mut other[..=order];
        a.taylor::<LEN>(s, own);
        t = b.foot(own[0], t_range, t).0;
        b.taylor::<LEN>(t, other);
        if is_singular(a, own, tolerance) || is_singular(b, other, tolerance) {
            // No series holds here; NaN ends the search.
            singular = Some(PointPair { s, t, gap: (own[0] - other[0]).norm() });
            return own.fill(Vector::ZERO * f64::NAN);
        }

        let axis = other[1].unit();
        expansion.rate = 1.0 / own[1].dot(axis);
        expansion.allowed = [0.0; LEN];
        expansion.allowed[0] = tolerance;
        to_graph(a, axis, tolerance, own, &mut expansion.allowed);
        to_graph(b, axis, tolerance, other, &mut expansion.allowed);
        own.iter_mut().zip(other).for_each(|(own, other)| *own = *own - *other);
    });

    if let Some(singular) = singular
        .filter(|&singular| order <= 2 && singular.gap <= tolerance && by_direction(singular) == Some(2))
    {
        return (singular, 2);
    }

    // The search may have left t at a singular point, from which it cannot descend.
    let (t, gap) = b.foot(a.at(s), t_range, if singular.is_some() { pair.t } else { t });
    (if order > 1 && gap <= tolerance { PointPair { s, t, gap } } else { pair }, order as u32)
}

/// The order of the contact at `pair` itself.
pub(super) fn order_at(curves: [Bezier; 2], pair: PointPair, tolerance: f64) -> u32 {
    highest_contact(curves, pair, [Interval::at(pair.s), Interval::at(pair.t)], tolerance).1
}

/// Sharpens a parameter `s` at which `curve` passes through `point`. If it is singular there, distance
/// fixes only half the digits, and the root of a derivative gives the rest.
pub(super) fn sharpen(curve: Bezier, point: Vector, s: f64, range: Interval, tolerance: f64) -> f64 {
    let expand = |s, order, expansion: &mut Expansion| {
        curve.taylor::<LEN>(s, &mut expansion.terms[..=order]);
        expansion.terms[0] = expansion.terms[0] - point;
        (0..order).for_each(|j| expansion.allowed[j] = tolerance * sensitivity(curve, j));
    };
    highest_order(s, range, curve.degree().min(MAX_ORDER), expand).0
}
