//! The order of a contact of two curves.

use super::graph::{
    Member, SHARPEST_BEND, STEEP, WAVES, direction, is_singular, is_speck, order_by_angle, subtract_graphs,
};
use super::series::{Expansion, LEN, MAX_ORDER, Order, Series, highest_order, sensitivity, series};
use super::stand_in::StandIn;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::newton::PointPair;
use crate::curves::contact::pair::{Contact, Pair, Question};
use crate::curves::spline::path::Path;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::{larger, smaller};

/// Two conics with a contact of an order above 4 are one (Bézout). This leaves a term to spare.
const ONE_CONIC: usize = 6;

/// The order, if the first terms at `pair` settle it whatever the curves' lengths are, between their chords and a
/// bound on the `longest`. That spares most joints the measuring of those, and the whole series.
pub(crate) fn at_a_glance(
    [a, b]: [Bezier; 2],
    pair: PointPair,
    question: Question,
    longest: impl FnOnce() -> f64,
) -> Option<u32> {
    let tolerance = question.tolerance;
    let [own, other] = [a.first_terms(pair.s), b.first_terms(pair.t)];
    let chord = |curve: Bezier| (curve.point(curve.degree()) - curve.point(0)).max_norm();
    let shortest = smaller(chord(a), chord(b));
    (!is_singular(&own, tolerance) && !is_singular(&other, tolerance) && !is_speck(shortest, tolerance))
        .then_some(())?;

    // No slope over 2·SHARPEST_BEND·√(tolerance/L) is explained, and one of WAVES·tolerance/L always is.
    let per_squares = [1.0 / own[1].norm_sqr(), 1.0 / other[1].norm_sqr()];
    let sine_sqr = own[1].cross(other[1]).norm_sqr() * per_squares[0] * per_squares[1];
    if sine_sqr * shortest > (2.0 * SHARPEST_BEND).powi(2) * tolerance {
        return Some(1);
    }
    (sine_sqr * longest().powi(2) <= (WAVES * tolerance).powi(2) && pair.gap <= RESOLUTION * tolerance)
        .then_some(())?;

    let own = second_term(a, &own, per_squares[0], shortest, question);
    let other = second_term(b, &other, per_squares[1], shortest, question);
    ((own.0 - other.0).norm_sqr() > (own.1 + other.1).powi(2)).then_some(2)
}

/// The second term of a curve's graph, and a bound on what [`Member::graph`] allows it if the curve is at least
/// `shortest` long. `per_square` is 1/|c₁|² for its Taylor `terms`.
#[inline(always)]
fn second_term(
    curve: Bezier,
    terms: &[Vector; 4],
    per_square: f64,
    shortest: f64,
    question: Question,
) -> (Vector, f64) {
    // The third term is at most |c₃|/|c₁|³ + 2|c₂|²/|c₁|⁴. The factor 2 covers a gap along the tangent.
    let bending = terms[2].norm_sqr() * per_square;
    let third = ((terms[3].norm_sqr() * per_square).sqrt() + 2.0 * bending) * per_square;
    let explained = 2.0 * question.tolerance * WAVES * WAVES * larger(third, 1.0 / (shortest * shortest));
    let rounding =
        sensitivity(curve.degree(), 2) + sensitivity(curve.degree(), 1) * (1.0 + 4.0 * bending.sqrt());
    let term = (terms[2] - terms[1] * (terms[2].dot(terms[1]) * per_square)) * per_square;
    (term, explained + question.noise * rounding * per_square)
}

/// The order, if the directions at `pair` settle it: the curves are at a clear angle, or one is singular.
fn by_direction([a, b]: [Bezier; 2], pair: PointPair, whole: &Pair) -> Option<u32> {
    let tolerance = whole.question.tolerance;
    let (along_a, a_is_singular) = direction(a, pair.s, tolerance);
    let (along_b, b_is_singular) = direction(b, pair.t, tolerance);
    let sine = along_a.zip(along_b).map(|(own, other)| own.cross(other).norm());
    let Some(sine) = sine.filter(|&sine| sine <= STEEP) else { return Some(1) };

    let [own, other] = whole.paths.each_ref().map(Path::length);
    (a_is_singular || b_is_singular || is_speck(own.min(other), tolerance))
        .then(|| order_by_angle(sine, own.max(other), tolerance))
}

/// The difference of two spans' graphs over their common tangent, as a function of A's parameter.
struct Difference<'a> {
    curves: [Bezier<'a>; 2],
    members: [Member; 2],
    /// Where B's foot may go; `None` if both parameters are fixed, and taken to be in contact.
    t_range: Option<Interval>,
    /// The foot of the last point.
    t: f64,
    /// The last points at which a curve was singular.
    singular: Option<PointPair>,
}

impl<'a> Difference<'a> {
    fn new(curves: [Bezier<'a>; 2], whole: &Pair, t: f64, t_range: Option<Interval>) -> Self {
        let member = |k: usize| Member {
            degree: curves[k].degree(),
            length: whole.paths[k].length(),
            question: whole.question,
        };
        Self { curves, members: [member(0), member(1)], t_range, t, singular: None }
    }

    fn expand(&mut self, expansion: &mut Expansion) -> Series {
        let [a, b] = self.curves;
        let tolerance = self.members[0].question.tolerance;
        let Expansion { centre: s, depth, .. } = *expansion;
        let own = &mut expansion.terms[..=depth];
        let other = &mut [Vector::ZERO; LEN][..=depth];
        series(a, s, own);
        self.t = self.t_range.map_or(self.t, |range| b.foot(own[0], range, self.t).0);
        series(b, self.t, other);
        if is_singular(own, tolerance) || is_singular(other, tolerance) {
            self.singular = Some(PointPair { s, t: self.t, gap: (own[0] - other[0]).norm() });
            return Series::Singular;
        }

        let reach = if self.t_range.is_some() { tolerance } else { f64::INFINITY };
        subtract_graphs(self.members, expansion, other, reach);
        Series::Regular
    }
}

/// The order at a `pair` of points of two spans of the `whole` curves.
fn order_at(curves: [Bezier; 2], pair: PointPair, whole: &Pair) -> Order {
    let longest = || larger(whole.paths[0].length_bound(), whole.paths[1].length_bound());
    if let Some(order) =
        at_a_glance(curves, pair, whole.question, longest).or_else(|| by_direction(curves, pair, whole))
    {
        return Order::of(order);
    }

    let most = if curves[0].degree().max(curves[1].degree()) <= 2 { ONE_CONIC } else { MAX_ORDER };
    let mut difference = Difference::new(curves, whole, pair.t, None);
    let (_, order) =
        highest_order(pair.s, Interval::at(pair.s), most, &mut |expansion| difference.expand(expansion));
    if order.value == most as u32 { Order { value: MAX_ORDER as u32, ..order } } else { order }
}

/// The points of the highest order within these ranges, starting from `pair`.
fn highest_within(
    curves: [Bezier; 2],
    pair: PointPair,
    [s_range, t_range]: [Interval; 2],
    whole: &Pair,
) -> (PointPair, Order) {
    if let Some(order) = by_direction(curves, pair, whole) {
        return (pair, Order::of(order));
    }
    let tolerance = whole.question.tolerance;
    let mut difference = Difference::new(curves, whole, pair.t, Some(t_range));
    let (s, order) = highest_order(pair.s, s_range, MAX_ORDER, &mut |expansion| difference.expand(expansion));

    let Difference { t, singular, .. } = difference;
    let is_tangent =
        |pair: &PointPair| pair.gap <= tolerance && by_direction(curves, *pair, whole) == Some(2);
    if let Some(singular) = singular.filter(|singular| order.value <= 2 && is_tangent(singular)) {
        return (singular, Order::of(2));
    }

    // The search may have left t at a singular point, from which it cannot descend.
    let (t, gap) = curves[1].foot(curves[0].at(s), t_range, if singular.is_some() { pair.t } else { t });
    (if order.value > 1 && gap <= tolerance { PointPair { s, t, gap } } else { pair }, order)
}

/// The contact of the highest order within `ranges` of the spans of `start`, and that order. Without ranges,
/// the order at `start` itself.
pub(crate) fn highest_contact(
    pair: &Pair,
    start: Contact,
    ranges: Option<[Interval; 2]>,
) -> (Contact, Order) {
    let spans = start.spans();
    let origin = pair.paths[0].span(spans[0]).origin;
    let rounding = pair.question.rounding(pair.curves(spans));
    let both = [0, 1].map(|k| StandIn::new(&pair.paths[k], spans[k], origin, rounding));
    let from = PointPair {
        s: both[0].parameter(start.at[0].t),
        t: both[1].parameter(start.at[1].t),
        gap: start.gap,
    };
    let curves = [both[0].curve, both[1].curve];
    let Some(ranges) = ranges else { return (start, order_at(curves, from, pair)) };

    let (found, order) = highest_within(curves, from, [0, 1].map(|k| both[k].range(ranges[k])), pair);
    if (found.s, found.t) == (from.s, from.t) {
        return (start, order);
    }
    let own = PointPair { s: both[0].own_parameter(found.s), t: both[1].own_parameter(found.t), ..found };
    (Contact::in_spans(spans, own), order)
}
