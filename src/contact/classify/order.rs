//! The order of a contact.
//!
//! Write both curves as graphs over their common tangent, and let h be the difference. A contact of
//! order m is a common root of h, h′, …, h⁽ᵐ⁻¹⁾: their approximate GCD, one root at a time. The root
//! is simple in the last of them, which therefore gives the parameter to full precision.
//!
//! Each may miss zero by as much as a change within the tolerance explains. The change is taken to be as
//! smooth as the curve is: it varies over a quarter of the curve's length, or of the distance in which the
//! curve bends. So the order depends on the shapes alone, and not on degrees, knots or parameters.

use crate::bezier::evaluate::Bezier;
use crate::bezier::projection::MAX_NEWTON_STEPS;
use crate::contact::newton::PointPair;
use crate::contact::pair::Question;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::linalg::float::{larger, power_of_two};
use crate::poly::binomials::small_binomials;
use crate::spline::path::Path;

pub(crate) const MAX_ORDER: usize = 16;
const LEN: usize = MAX_ORDER + 1;
/// Tuning: series are taken to the first of these depths that suffices, since their cost is cubic.
const DEPTHS: [usize; 3] = [3, 6, MAX_ORDER];
/// Tuning: above this sine of the angle between the curves, they are not graphs over one line.
const STEEP: f64 = 0.5;
/// A change within the tolerance varies this many times as fast as the curve does.
const WAVES: f64 = 4.0;
/// Tuning: near a singular point, a change within the tolerance explains any curvature at all. Such
/// explanations count only up to √(tolerance·L) of a bend this sharp, over the curve's length L.
const SHARPEST_BEND: f64 = 16.0;
/// A curve is singular where a higher term of its series overtakes the first within this many tolerances:
/// the apex of a parabola is |c₁|²/4|c₂| away at most.
const SINGULAR_SECOND: f64 = 16.0;
const SINGULAR_THIRD: f64 = 8.0;
/// Tuning: a singular curve has the direction of the term that first takes it this many tolerances away.
const DIRECTION_REACH: f64 = 256.0;
/// Tuning: a term is known if its rounding is under this share of its size on a curve that bends as this one.
const KNOWN_SHARE: f64 = power_of_two(-10);

/// What the allowances depend on.
pub(super) struct Scales<'a> {
    pub question: Question,
    /// The whole curves. Their lengths are only measured when they are needed.
    pub paths: &'a [Path<'a>; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Order {
    pub value: u32,
    /// The part of that which rounding cannot explain. A short span does not know its higher derivatives.
    pub certain: u32,
    /// The last derivative that vanishes, as a share of what it is allowed. It is 0 at that derivative's root.
    pub residual: f64,
}

impl Order {
    fn of(value: u32) -> Self {
        Self { value, certain: value, residual: 0.0 }
    }
}

/// Taylor coefficients of a vector function, and how far from zero each may be.
struct Expansion {
    /// The parameter of its centre, and the index of its last term.
    centre: f64,
    depth: usize,
    terms: [Vector; LEN],
    allowed: [f64; LEN],
    /// How many of the terms are known beyond rounding.
    known: usize,
    /// The parameter's change for a unit of the series' variable.
    rate: f64,
}

impl Expansion {
    fn new() -> Self {
        Self {
            centre: f64::NAN,
            depth: 0,
            terms: [Vector::ZERO; LEN],
            allowed: [0.0; LEN],
            known: LEN,
            rate: 1.0,
        }
    }

    /// Has `expand` fill the terms at `centre`, at least up to `order`, unless they are there.
    #[inline(always)]
    fn reach(&mut self, centre: f64, order: usize, expand: &mut impl FnMut(&mut Self)) {
        if centre != self.centre || order > self.depth {
            self.centre = centre;
            self.depth = DEPTHS.into_iter().find(|&depth| depth >= order).unwrap_or(MAX_ORDER);
            expand(self);
        }
    }

    fn vanishes_to(&self, order: usize) -> bool {
        (0..order).all(|j| self.terms[j].norm() <= self.allowed[j])
    }

    fn residual(&self, order: usize) -> f64 {
        self.terms[order - 1].norm() / self.allowed[order - 1]
    }

    /// The Gauss–Newton step to the root of derivative `order` − 1.
    fn step(&self, order: usize) -> f64 {
        -self.rate * self.terms[order - 1].dot(self.terms[order])
            / (order as f64 * self.terms[order].norm_sqr())
    }
}

/// The highest order, up to `most`, to which a function vanishes in `range`, starting from a root `s`; and where.
fn highest_order(
    mut s: f64,
    range: Interval,
    most: usize,
    mut expand: impl FnMut(&mut Expansion),
) -> (f64, Order) {
    // Go to the root of each derivative in turn, while those before it still vanish.
    let mut order = 1;
    let mut known = LEN;
    let mut residual = 0.0;
    let mut expansion = Expansion::new();
    'orders: while order < most {
        let mut trial = s;
        let mut last_step = f64::INFINITY;
        for _ in 0..MAX_NEWTON_STEPS {
            expansion.reach(trial, order + 1, &mut expand);
            if expansion.vanishes_to(order + 1) {
                s = trial;
                order += 1;
                known = expansion.known;
                residual = expansion.residual(order);
                continue 'orders;
            }

            // Newton's steps shrink unless there is no root to go to.
            let step = expansion.step(order + 1);
            let next = range.clamp(trial + step);
            if !step.is_finite() || (next - trial).abs() <= f64::EPSILON || (next - trial).abs() >= last_step
            {
                break;
            }
            let was_cut = next != trial + step;
            last_step = if was_cut || trial == s { f64::INFINITY } else { step.abs() };
            trial = next;
        }
        break;
    }

    // Converge on the root of the last one.
    let mut trial = s;
    let mut last_step = f64::INFINITY;
    for _ in 0..if order > 1 && range.width() > 0.0 { MAX_NEWTON_STEPS } else { 0 } {
        expansion.reach(trial, order, &mut expand);
        if !expansion.vanishes_to(order) {
            break;
        }
        let step = expansion.step(order);
        s = trial;
        residual = expansion.residual(order);
        if step.is_nan() || step.abs() >= last_step || range.clamp(s + step) == s {
            break;
        }
        trial = range.clamp(s + step);
        last_step = step.abs();
    }
    (s, Order { value: order as u32, certain: order.min(known) as u32, residual })
}

/// Fills `terms` with the Taylor coefficients at `t`.
fn series(curve: Bezier, t: f64, terms: &mut [Vector]) {
    if terms.len() <= 4 { curve.taylor::<4>(t, terms) } else { curve.taylor::<LEN>(t, terms) }
}

/// How much Taylor coefficient `j` changes when control points move by 1: C(n, j) 2ʲ.
fn sensitivity(curve: Bezier, j: usize) -> f64 {
    small_binomials(curve.degree()).get(j).map_or(0.0, |binomial| binomial * (1u32 << j) as f64)
}

/// Turns a curve's Taylor `terms` in its parameter into those of its graph over `axis`.
fn to_graph(axis: Vector, terms: &mut [Vector]) {
    // d/dx = (1/x′) d/ds, applied to the series again and again.
    let order = terms.len() - 1;
    let mut advance = [0.0; LEN];
    (0..order).for_each(|k| advance[k] = (k + 1) as f64 * terms[k + 1].dot(axis));
    let per_advance = 1.0 / advance[0];
    for j in 1..=order {
        let series = &mut terms[j..];
        let per_order = 1.0 / j as f64;
        for k in 0..series.len() {
            let slope = series[k] * ((k + 1) as f64 * per_order);
            series[k] = (1..=k).fold(slope, |sum, i| sum - series[k - i] * advance[i]) * per_advance;
        }
    }
}

/// One curve of a contact.
#[derive(Clone, Copy)]
struct Member<'a> {
    curve: Bezier<'a>,
    /// Of the whole curve.
    length: f64,
    question: Question,
}

impl Member<'_> {
    /// Turns its Taylor `terms` into those of its graph over `axis`, and adds what they are `allowed`. Returns
    /// how many of them are known.
    fn graph(&self, axis: Vector, terms: &mut [Vector], allowed: &mut [f64]) -> usize {
        let Question { tolerance, noise, .. } = self.question;
        let per_speed = 1.0 / terms[1].dot(axis).abs();
        // A change of slope spreads to every later term, at the rate at which the parameter bends: x′ changes
        // by up to 2|c₂| in a step, and that counts twice in the second derivative of the graph.
        let spreading = (1.0 + 4.0 * terms[2].norm() * per_speed) * per_speed;
        to_graph(axis, terms);

        // Term k of the graph is about bend^(k − 1), where 1/bend is the distance in which the curve changes.
        let mut bend = (1.0 / self.length).max(terms[2].norm()).max(terms[3].norm().sqrt());
        let mut sharpest = (tolerance * self.length).sqrt();
        let mut direct = noise;
        let mut spread = noise * sensitivity(self.curve, 1) * per_speed;
        let mut known = LEN;
        for j in 1..terms.len() - 1 {
            let mut usual = bend.powi(j as i32 - 1);
            if j > 3 && terms[j].norm() > usual {
                usual = terms[j].norm();
                bend = usual.powf(1.0 / (j - 1) as f64);
            }
            sharpest *= SHARPEST_BEND / self.length;
            let explained = (tolerance * usual * bend * WAVES.powi(j as i32)).min(sharpest);

            direct *= per_speed;
            let rounding = direct * sensitivity(self.curve, j) + (j - 1) as f64 * spread;
            spread *= spreading;
            allowed[j] += explained + rounding;
            if rounding > explained + KNOWN_SHARE * usual {
                known = known.min(j);
            }
        }
        known
    }
}

/// Whether a curve with these first four Taylor terms is singular within the tolerance.
fn is_singular(terms: &[Vector], tolerance: f64) -> bool {
    let square = terms[1].norm_sqr();
    square * square <= (SINGULAR_SECOND * tolerance).powi(2) * terms[2].norm_sqr()
        || square.powi(3) <= (SINGULAR_THIRD * tolerance).powi(4) * terms[3].norm_sqr()
}

/// The direction of a curve at `t`, and whether it is singular there: a cusp, or a handle on its end point.
fn direction(curve: Bezier, t: f64, tolerance: f64) -> (Vector, bool) {
    let mut terms = [Vector::ZERO; 4];
    curve.taylor::<4>(t, &mut terms);
    if !is_singular(&terms, tolerance) {
        return (terms[1].unit(), false);
    }

    let mut terms = [Vector::ZERO; LEN];
    let terms = &mut terms[..=curve.degree().min(MAX_ORDER)];
    series(curve, t, terms);
    let reach = DIRECTION_REACH * tolerance;
    let mut leading = 1;
    let mut step = reach / terms[1].norm();
    for j in 2..terms.len() {
        if terms[j].norm() * step.powi(j as i32) > reach {
            leading = j;
            step = (reach / terms[j].norm()).powf(1.0 / j as f64);
        }
    }
    (terms[leading].unit(), true)
}

/// The order, if the directions at `pair` settle it: the curves are at a clear angle, or one is singular.
fn by_direction([a, b]: [Bezier; 2], pair: PointPair, scales: &Scales, is_fixed: bool) -> Option<u32> {
    let tolerance = scales.question.tolerance;
    let (along_a, a_is_singular) = direction(a, pair.s, tolerance);
    let (along_b, b_is_singular) = direction(b, pair.t, tolerance);
    let sine = along_a.cross(along_b).norm();
    if sine.is_nan() || sine > STEEP {
        return Some(1);
    }

    // No slope over 2·SHARPEST_BEND·√(tolerance/L) is explained, and a chord is no longer than L.
    let chord = |curve: Bezier| (curve.point(curve.degree()) - curve.point(0)).max_norm();
    if is_fixed && sine * sine * chord(a).min(chord(b)) > (2.0 * SHARPEST_BEND).powi(2) * tolerance {
        return Some(1);
    }

    // A singular curve turns by about √(tolerance/L) within the tolerance. A speck has no direction at all.
    let [own, other] = scales.paths.each_ref().map(Path::length);
    let is_speck = own.min(other) <= SINGULAR_THIRD * tolerance;
    (a_is_singular || b_is_singular || is_speck)
        .then(|| 1 + u32::from(sine * sine * larger(own, other) <= tolerance))
}

/// As [`highest_contact`]. If `is_fixed`, the ranges are points, and are taken to be in contact.
fn search(
    curves: [Bezier; 2],
    pair: PointPair,
    [s_range, t_range]: [Interval; 2],
    scales: &Scales,
    is_fixed: bool,
) -> (PointPair, Order) {
    if let Some(order) = by_direction(curves, pair, scales, is_fixed) {
        return (pair, Order::of(order));
    }

    let [a, b] = curves;
    let question = scales.question;
    let tolerance = question.tolerance;
    let members = [0, 1].map(|k| Member { curve: curves[k], length: scales.paths[k].length(), question });
    let mut t = pair.t;
    let mut singular = None;
    let mut other = [Vector::ZERO; LEN];
    let (s, order) = highest_order(pair.s, s_range, MAX_ORDER, |expansion| {
        let Expansion { centre: s, depth, .. } = *expansion;
        let own = &mut expansion.terms[..=depth];
        let other = &mut other[..=depth];
        series(a, s, own);
        t = if is_fixed { t } else { b.foot(own[0], t_range, t).0 };
        series(b, t, other);
        if is_singular(own, tolerance) || is_singular(other, tolerance) {
            // No series holds here; NaN ends the search.
            singular = Some(PointPair { s, t, gap: (own[0] - other[0]).norm() });
            return own.fill(Vector::ZERO * f64::NAN);
        }

        let axis = other[1].unit();
        expansion.rate = 1.0 / own[1].dot(axis);
        expansion.allowed = [0.0; LEN];
        expansion.allowed[0] = if is_fixed { f64::INFINITY } else { tolerance };
        expansion.known = members[0].graph(axis, own, &mut expansion.allowed).min(members[1].graph(
            axis,
            other,
            &mut expansion.allowed,
        ));

        // At the end of a span, the foot may fall short of being level with A's point.
        let ahead = (own[0] - other[0]).dot(axis);
        (1..depth).for_each(|j| other[j] = other[j] + other[j + 1] * ((j + 1) as f64 * ahead));
        own.iter_mut().zip(other).for_each(|(own, other)| *own = *own - *other);
    });
    if is_fixed {
        return (pair, order);
    }

    let is_tangent =
        |pair: &PointPair| pair.gap <= tolerance && by_direction(curves, *pair, scales, false) == Some(2);
    if let Some(singular) = singular.filter(|singular| order.value <= 2 && is_tangent(singular)) {
        return (singular, Order::of(2));
    }

    // The search may have left t at a singular point, from which it cannot descend.
    let (t, gap) = b.foot(a.at(s), t_range, if singular.is_some() { pair.t } else { t });
    (if order.value > 1 && gap <= tolerance { PointPair { s, t, gap } } else { pair }, order)
}

/// The order of the contact at `pair`, or at a better point within these ranges; and that point.
pub(super) fn highest_contact(
    curves: [Bezier; 2],
    pair: PointPair,
    ranges: [Interval; 2],
    scales: &Scales,
) -> (PointPair, Order) {
    search(curves, pair, ranges, scales, false)
}

/// The order of the contact at `pair` itself.
pub(super) fn order_at(curves: [Bezier; 2], pair: PointPair, scales: &Scales) -> Order {
    search(curves, pair, [Interval::at(pair.s), Interval::at(pair.t)], scales, true).1
}

/// Sharpens a parameter `s` at which `curve` passes through `point`. If it is singular there, distance
/// fixes only half the digits, and the root of a derivative gives the rest.
pub(crate) fn sharpen(curve: Bezier, point: Vector, s: f64, range: Interval, tolerance: f64) -> f64 {
    let expand = |expansion: &mut Expansion| {
        series(curve, expansion.centre, &mut expansion.terms[..=expansion.depth]);
        expansion.terms[0] = expansion.terms[0] - point;
        (0..expansion.depth).for_each(|j| expansion.allowed[j] = tolerance * sensitivity(curve, j));
    };
    highest_order(s, range, curve.degree().min(MAX_ORDER), expand).0
}
