//! The order of a contact with a plane, and of a root of a spline function.

use super::graph::{KNOWN_SHARE, Member, STEEP, WAVES, direction, is_singular, is_speck, order_by_angle};
use super::series::{Expansion, LEN, MAX_ORDER, Order, Series, highest_order, sensitivity, series};
use super::stand_in::StandIn;
use crate::curves::contact::section::plane::Section;
use crate::curves::spline::span::Place;
use crate::geometry::interval::Interval;

/// The height of one span, whose frame's origin is at `level`.
struct Height<'a> {
    section: &'a Section<'a>,
    span: StandIn<'a>,
    level: f64,
}

impl Height<'_> {
    /// The order, if the direction at `t` settles it: the curve is at a clear angle, or is singular.
    fn by_direction(&self, t: f64) -> Option<u32> {
        let Section { path, normal, question, .. } = self.section;
        let (along, is_singular) = direction(self.span.curve, t, question.tolerance);
        let Some(sine) = along.map(|along| along.dot(*normal).abs()).filter(|&sine| sine <= STEEP) else {
            return Some(1);
        };
        (is_singular || is_speck(path.length(), question.tolerance))
            .then(|| order_by_angle(sine, path.length(), question.tolerance))
    }

    /// The height as a function of the distance along the plane. Returns whether it is one.
    fn expand_curve(&self, expansion: &mut Expansion) -> bool {
        let Section { path, normal, question, .. } = *self.section;
        let terms = &mut expansion.terms[..=expansion.depth];
        if is_singular(terms, question.tolerance) {
            return false;
        }
        let axis = terms[1].across(normal).unit();
        expansion.rate = 1.0 / terms[1].dot(axis);
        let member = Member { degree: self.span.curve.degree(), length: path.length(), question };
        expansion.known = member.graph(axis, terms, &mut expansion.allowed);
        true
    }

    /// A function has its parameter for an axis. A change within the tolerance varies over a quarter of the
    /// domain, or of the step in which a term of the function covers its whole range of values.
    fn allow_for_function(&self, expansion: &mut Expansion, range: f64) {
        let Section { path, question, .. } = self.section;
        let rate = |j: usize| (expansion.terms[j].norm() / range).powf(1.0 / j as f64);
        let mut fastest =
            (1..=3).map(rate).fold(path.span(self.span.span).range.width() / path.domain().width(), f64::max);
        expansion.known = LEN;
        for j in 1..expansion.depth {
            fastest = fastest.max(rate(j));
            let explained = question.tolerance * (WAVES * fastest).powi(j as i32);
            let rounding = question.noise * sensitivity(self.span.curve.degree(), j);
            expansion.allowed[j] = explained + rounding;
            if rounding > explained + KNOWN_SHARE * range * fastest.powi(j as i32) {
                expansion.known = expansion.known.min(j);
            }
        }
    }

    /// The search within `range`, from a parameter `t` whose height may be up to `reach`.
    fn search(&self, t: f64, range: Interval, reach: f64) -> (f64, Order) {
        let Section { normal, value_range, .. } = *self.section;
        if let Some(order) = value_range.is_none().then(|| self.by_direction(t)).flatten() {
            return (t, Order::of(order));
        }

        let mut singular = None;
        let (found, order) = highest_order(t, range, MAX_ORDER, &mut |expansion| {
            series(self.span.curve, expansion.centre, &mut expansion.terms[..=expansion.depth]);
            expansion.terms[0] = expansion.terms[0] + normal * self.level;
            expansion.allowed = [0.0; LEN];
            expansion.allowed[0] = reach;
            if let Some(range) = value_range {
                self.allow_for_function(expansion, range);
            } else if !self.expand_curve(expansion) {
                singular = (expansion.terms[0].dot(normal).abs() <= reach).then_some(expansion.centre);
                return Series::Singular;
            }
            expansion.terms.iter_mut().for_each(|term| *term = normal * term.dot(normal));
            Series::Regular
        });
        let tangent = singular.filter(|&t| order.value <= 2 && self.by_direction(t) == Some(2));
        tangent.map_or((found, order), |t| (t, Order::of(2)))
    }
}

/// The contact of the highest order within `range` of the span of `start`, and that order. Without a range,
/// the order at `start` itself.
pub(crate) fn highest_contact(section: &Section, start: Place, range: Option<Interval>) -> (Place, Order) {
    let path = &section.path;
    let span = StandIn::new(path, start.span, path.span(start.span).origin, section.rounding_in(start.span));
    let height = Height { section, span, level: section.level(start.span) };
    let from = span.parameter(start.t);
    let reach = if range.is_some() { section.question.tolerance } else { f64::INFINITY };
    let (found, order) = height.search(from, span.range(range.unwrap_or(Interval::at(start.t))), reach);
    (if found == from { start } else { Place { t: span.own_parameter(found), ..start } }, order)
}
