//! The order of a contact.
//!
//! Write both curves as graphs over their common tangent, and let h be the difference. A contact of
//! order m is a common root of h, h′, …, h⁽ᵐ⁻¹⁾: their approximate GCD, one root at a time. Each
//! may miss zero by as much as moving the control points by the tolerance could change it. The root
//! is simple in the last of them, which therefore gives the parameter to full precision.

use crate::bezier::homogeneous::{MAX_NEWTON_STEPS, Point, Shape, Span, Spot};
use crate::poly::basis::small_binomials;

pub(crate) const MAX_ORDER: usize = 16;
const LEN: usize = MAX_ORDER + 1;
/// Above this sine of the angle between the curves, they are not graphs over one line.
const STEEP: f64 = 0.5;
/// A curve stops within the tolerance of a point where |A′|² ≤ this · tolerance · |A″/2|.
const STOPPING: f64 = 16.0;

/// Where a curve nearly stops, a change within the tolerance explains any curvature at all. Such
/// explanations count only up to √tolerance of a bend this sharp, over the curve's size.
const SHARPEST_BEND: f64 = 16.0;

/// Taylor coefficients of a vector function, and how far from zero each may be.
struct Expansion {
    terms: [Point; LEN],
    allowed: [f64; LEN],
    /// The parameter's change for a unit of the series' variable.
    rate: f64,
}

impl Expansion {
    fn new() -> Self {
        Self { terms: [Point::zeros(); LEN], allowed: [0.0; LEN], rate: 1.0 }
    }

    fn vanishes_to(&self, order: usize) -> bool {
        (0..order).all(|j| self.terms[j].norm() <= self.allowed[j])
    }

    /// The Gauss–Newton step to the root of derivative `order` − 1.
    fn step(&self, order: usize) -> f64 {
        -self.rate * self.terms[order - 1].dot(&self.terms[order])
            / (order as f64 * self.terms[order].norm_squared())
    }
}

/// The highest order to which a function vanishes in `span`, starting from a root `s`; and where.
/// `expand(s, order, expansion)` fills the terms up to `order`.
fn highest_order(
    mut s: f64,
    span: Span,
    most: usize,
    mut expand: impl FnMut(f64, usize, &mut Expansion),
) -> (f64, usize) {
    let (mut order, mut expansion) = (1, Expansion::new());
    'orders: while order < most {
        let (mut trial, mut last_step) = (s, f64::INFINITY);
        for _ in 0..MAX_NEWTON_STEPS {
            expand(trial, order + 1, &mut expansion);
            if expansion.vanishes_to(order + 1) {
                (s, order) = (trial, order + 1);
                continue 'orders;
            }
            let step = expansion.step(order + 1);
            let next = span.clamp(trial + step);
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
    let (mut trial, mut last_step) = (s, f64::INFINITY);
    for _ in 0..if order > 1 { MAX_NEWTON_STEPS } else { 0 } {
        expand(trial, order, &mut expansion);
        if !expansion.vanishes_to(order) {
            break;
        }
        let step = expansion.step(order);
        s = trial;
        if step.is_nan() || step.abs() >= last_step || span.clamp(s + step) == s {
            break;
        }
        (trial, last_step) = (span.clamp(s + step), step.abs());
    }
    (s, order)
}

/// How much Taylor coefficient `j` changes when control points move by 1: C(n, j) 2ʲ.
fn sensitivity(shape: &Shape, j: usize) -> f64 {
    small_binomials(shape.degree()).get(j).map_or(0.0, |binomial| binomial * (1u32 << j) as f64)
}

/// Turns a curve's Taylor `terms` in its parameter into those of its graph over `axis`, and adds
/// their uncertainties to `allowed`.
fn to_graph(shape: &Shape, axis: &Point, tolerance: f64, terms: &mut [Point], allowed: &mut [f64]) {
    let order = terms.len() - 1;
    let (speed, size) = (terms[1].dot(axis).abs(), shape.size());
    // A change of slope spreads to every later term, at the rate at which the curve bends.
    let bend = (1.0 + 4.0 * terms[2].norm() / speed) / speed;
    for (j, allowed) in allowed.iter_mut().enumerate().take(order).skip(1) {
        let spread = (j - 1) as f64 * sensitivity(shape, 1) / speed * bend.powi(j as i32 - 1);
        let first_order = tolerance * (sensitivity(shape, j) / speed.powi(j as i32) + spread);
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

/// Whether a curve with these Taylor terms stops within the tolerance.
fn stops(shape: &Shape, terms: &[Point], tolerance: f64) -> bool {
    terms[1].norm_squared() <= STOPPING * tolerance * terms[2].norm()
        || terms[1].norm() <= tolerance * sensitivity(shape, 1)
}

/// The direction of a curve at `t`, and whether it stops there: a cusp, or a handle on its end point.
fn direction(shape: &Shape, t: f64, tolerance: f64) -> (Point, bool) {
    let mut terms = [Point::zeros(); LEN];
    shape.taylor::<3>(t, &mut terms[..3]);
    if !stops(shape, &terms, tolerance) {
        return (terms[1].normalize(), false);
    }
    shape.taylor::<LEN>(t, &mut terms);
    let leading = (2..LEN).find(|&j| terms[j].norm() > tolerance.sqrt() * sensitivity(shape, j).max(1.0));
    (terms[leading.unwrap_or(1)].normalize(), true)
}

/// The order of the contact at `spot`, or at a better point within these spans; and that point.
pub(crate) fn contact(
    a: &Shape,
    b: &Shape,
    spot: Spot,
    (s_span, t_span): (Span, Span),
    tolerance: f64,
) -> (Spot, u32) {
    // The order, if the curves are not graphs over one line at this spot.
    let by_direction = |spot: Spot| {
        let ((along_a, a_stops), (along_b, b_stops)) =
            (direction(a, spot.s, tolerance), direction(b, spot.t, tolerance));
        let sine = along_a.cross(&along_b).norm();
        // A curve that stops turns by about √tolerance within the tolerance.
        (a_stops || b_stops || sine.is_nan() || sine > STEEP)
            .then(|| 1 + u32::from(sine <= tolerance.sqrt().min(STEEP)))
    };
    if let Some(order) = by_direction(spot) {
        return (spot, order);
    }
    let (mut t, mut stop) = (spot.t, None);
    let mut other = [Point::zeros(); LEN];
    let (s, order) = highest_order(spot.s, s_span, MAX_ORDER, |s, order, expansion| {
        let (own, other) = (&mut expansion.terms[..=order], &mut other[..=order]);
        a.taylor::<LEN>(s, own);
        t = b.foot(&own[0], t_span, t).0;
        b.taylor::<LEN>(t, other);
        if stops(a, own, tolerance) || stops(b, other, tolerance) {
            // No series holds here; NaN ends the search.
            stop = Some(Spot { s, t, gap: (own[0] - other[0]).norm() });
            return own.fill(Point::repeat(f64::NAN));
        }
        let axis = other[1].normalize();
        expansion.rate = 1.0 / own[1].dot(&axis);
        expansion.allowed = [0.0; LEN];
        expansion.allowed[0] = tolerance;
        to_graph(a, &axis, tolerance, own, &mut expansion.allowed);
        to_graph(b, &axis, tolerance, other, &mut expansion.allowed);
        own.iter_mut().zip(other).for_each(|(own, other)| *own -= *other);
    });
    if let Some(stop) =
        stop.filter(|&stop| order <= 2 && stop.gap <= tolerance && by_direction(stop) == Some(2))
    {
        return (stop, 2);
    }
    // The search may have left t at a stop, from which it cannot descend.
    let (t, gap) = b.foot(&a.at(s), t_span, if stop.is_some() { spot.t } else { t });
    (if order > 1 && gap <= tolerance { Spot { s, t, gap } } else { spot }, order as u32)
}

/// Sharpens a parameter `s` at which `shape` passes through `point`. If it stops there, distance
/// fixes only half the digits, and the root of a derivative gives the rest.
pub(crate) fn sharpen(shape: &Shape, point: &Point, s: f64, span: Span, tolerance: f64) -> f64 {
    let expand = |s, order, expansion: &mut Expansion| {
        shape.taylor::<LEN>(s, &mut expansion.terms[..=order]);
        expansion.terms[0] -= point;
        (0..order).for_each(|j| expansion.allowed[j] = tolerance * sensitivity(shape, j));
    };
    highest_order(s, span, shape.degree().min(MAX_ORDER), expand).0
}
