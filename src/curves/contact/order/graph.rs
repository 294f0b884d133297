//! A curve as a graph over a line.
//!
//! Each Taylor term of the graph may change by as much as a change within the tolerance explains. That change
//! is taken to be as smooth as the curve is: it varies over a quarter of the curve's length, or of the distance
//! in which the curve bends. So the order depends on the shapes alone, and not on degrees, knots or parameters.

use super::series::{Expansion, LEN, MAX_ORDER, sensitivity, series};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::contact::pair::Question;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;

/// Tuning: above this sine of the angle between the curves, they are not graphs over one line.
pub(crate) const STEEP: f64 = 0.5;
/// A change within the tolerance varies this many times as fast as the curve does.
pub(crate) const WAVES: f64 = 4.0;
/// Tuning: near a singular point, a change within the tolerance explains any curvature at all. Such
/// explanations count only up to √(tolerance·L) of a bend this sharp, over the curve's length L.
pub(crate) const SHARPEST_BEND: f64 = 16.0;
/// A curve is singular where a higher term of its series overtakes the first within this many tolerances:
/// the apex of a parabola is |c₁|²/4|c₂| away at most.
const SINGULAR_SECOND: f64 = 16.0;
const SINGULAR_THIRD: f64 = 8.0;
/// Tuning: a singular curve has the direction of the term that first takes it this many tolerances away.
const DIRECTION_REACH: f64 = 256.0;
/// Tuning: a term is known if its rounding is under this share of its size on a curve that bends as this one.
pub(crate) const KNOWN_SHARE: f64 = power_of_two(-10);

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
pub(crate) struct Member {
    pub degree: usize,
    /// Of the whole curve.
    pub length: f64,
    pub question: Question,
}

impl Member {
    /// Turns its Taylor `terms` into those of its graph over `axis`, and adds what they are `allowed`. Returns
    /// how many of them are known.
    pub fn graph(&self, axis: Vector, terms: &mut [Vector], allowed: &mut [f64]) -> usize {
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
        let mut spread = noise * sensitivity(self.degree, 1) * per_speed;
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
            let rounding = direct * sensitivity(self.degree, j) + (j - 1) as f64 * spread;
            spread *= spreading;
            allowed[j] += explained + rounding;
            if rounding > explained + KNOWN_SHARE * usual {
                known = known.min(j);
            }
        }
        known
    }
}

/// Turns the Taylor terms of one curve, which are in `expansion`, into those of its graph less that of the `other`,
/// over the other's tangent. The two may be `reach` apart.
pub(crate) fn subtract_graphs(
    [a, b]: [Member; 2],
    expansion: &mut Expansion,
    other: &mut [Vector],
    reach: f64,
) {
    let depth = expansion.depth;
    let own = &mut expansion.terms[..=depth];
    let axis = other[1].unit();
    expansion.rate = 1.0 / own[1].dot(axis);
    expansion.allowed = [0.0; LEN];
    expansion.allowed[0] = reach;
    let known = a.graph(axis, own, &mut expansion.allowed);
    expansion.known = known.min(b.graph(axis, other, &mut expansion.allowed));

    // At the end of a span, the foot may fall short of being level with A's point.
    let ahead = (own[0] - other[0]).dot(axis);
    (1..depth).for_each(|j| other[j] = other[j] + other[j + 1] * ((j + 1) as f64 * ahead));
    own.iter_mut().zip(other).for_each(|(own, other)| *own = *own - *other);
}

/// Whether a curve with these first four Taylor terms is singular within the tolerance.
pub(crate) fn is_singular(terms: &[Vector], tolerance: f64) -> bool {
    let square = terms[1].norm_sqr();
    square * square <= (SINGULAR_SECOND * tolerance).powi(2) * terms[2].norm_sqr()
        || square.powi(3) <= (SINGULAR_THIRD * tolerance).powi(4) * terms[3].norm_sqr()
}

/// The direction of a curve at `t`, and whether it is singular there: a cusp, or a handle on its end point.
/// A curve that is a point has none.
pub(crate) fn direction(curve: Bezier, t: f64, tolerance: f64) -> (Option<Vector>, bool) {
    let terms = curve.first_terms(t);
    if !is_singular(&terms, tolerance) {
        return (terms[1].direction(), false);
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
    (terms[leading].direction(), true)
}

/// The order where a curve of this `length` has no graph, from the `sine` of its angle. A singular curve turns
/// by about √(tolerance/length) within the tolerance.
pub(crate) fn order_by_angle(sine: f64, length: f64, tolerance: f64) -> u32 {
    1 + u32::from(sine * sine * length <= tolerance)
}

/// Whether a curve is too short to have a graph anywhere.
pub(crate) fn is_speck(length: f64, tolerance: f64) -> bool {
    length <= SINGULAR_THIRD * tolerance
}
