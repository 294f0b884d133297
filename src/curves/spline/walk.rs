//! Local questions that do not stop at a knot: the foot of a point, and the way a path goes on.

use super::path::{Anchored, BOX_ROUNDING, Path};
use super::span::{Direction, Place};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::projection::Descent;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::geometry::interval::Interval;
use crate::geometry::tree::Node;
use crate::geometry::vector::Vector;

/// Tuning: a search for a secant lengthens its step by this factor.
const GROWTH: f64 = 4.0;
/// From the least step of a parameter to its whole range.
const MAX_GROWTHS: usize = 32;

/// A step in the parameter over which a curve of this `size` and `speed` moves by about `distance` at most.
/// Where the speed is 0, it moves by up to n²·size·step²/2.
#[inline]
fn safe_step(distance: f64, speed: f64, size: f64, degree: usize) -> f64 {
    (distance / (speed + degree as f64 * (distance * size).sqrt())).max(f64::EPSILON)
}

/// The foot within one span. A descent cannot leave a singular point, so from one it starts again on both sides.
fn foot_in_span(curve: Bezier, size: f64, point: Vector, start: f64) -> (f64, f64) {
    let Descent { t, distance, squared_speed } = curve.descend(point, Interval::UNIT, start);
    let found = (t, distance);
    let share = distance / size;
    if squared_speed > distance * size || share >= 1.0 {
        return found;
    }

    // At a zero of the velocity of order k − 1, the curve covers the distance in about its k-th root.
    let steps = [share.sqrt(), share.cbrt(), share.sqrt().sqrt()].map(|root| root / curve.degree() as f64);
    let starts = steps.into_iter().flat_map(|step| [t - step, t + step]);
    let feet = starts.filter(|&t| Interval::UNIT.holds(t)).map(|t| curve.foot(point, Interval::UNIT, t));
    feet.fold(found, |best, foot| if foot.1 < best.1 { foot } else { best })
}

/// How a path leaves a ball round one of its points.
#[derive(Clone, Copy)]
pub(crate) struct Departure {
    /// Where the walk entered the span that leaves, or where it started.
    pub entry: Place,
    /// From the centre to a point outside. Unlike a tangent, it exists at corners and cusps.
    pub secant: Vector,
}

/// A move within one span.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub entry: Place,
    pub end: Place,
    pub covered: f64,
}

impl Path<'_> {
    /// As [`Self::next_span`], but of a node that is no larger than `negligible`, it enters only the last span. So a
    /// run of coincident control points takes logarithmic time.
    fn next_span_past_specks(&self, place: Place, direction: Direction, negligible: f64) -> Option<Place> {
        let next = self.next_span(place, direction)?;
        Some(if self.size(next.span) > negligible {
            next
        } else {
            self.last_speck(next, direction, negligible)
        })
    }

    #[cold]
    fn last_speck(&self, next: Place, direction: Direction, negligible: f64) -> Place {
        let seam = self.lap(next.span) * self.count();
        let index = (next.span - seam) as usize;
        let is_speck = |node: Node| {
            let bounds = &self.boxes[node.index];
            (bounds.extent() - 4.0 * BOX_ROUNDING * bounds.magnitude()) * self.scale <= negligible
        };
        let mut node = self.root();
        while !node.is_leaf() && !is_speck(node) {
            let [left, right] = node.children();
            node = if index < left.end { left } else { right };
        }
        let last = if direction == Direction::Forward { node.end - 1 } else { node.first };
        Place { span: seam + last as i64, ..next }
    }

    /// One step of about `distance`, which stops at the end of a span. It passes over spans that are together no
    /// larger than `negligible`. `None` at the end of the path.
    pub fn step(&self, from: Place, direction: Direction, distance: f64, negligible: f64) -> Option<Step> {
        let entry = match from.t == direction.exit() {
            true => self.next_span_past_specks(from, direction, negligible)?,
            false => from,
        };
        let curve = self.own_curve(entry.span);
        let jet = curve.jet(entry.t);
        let step = safe_step(distance, jet.velocity.norm(), self.size(entry.span), curve.degree());
        let t = Interval::UNIT.clamp(entry.t + direction.sign() * step.min(1.0));
        Some(Step { entry, end: Place { t, ..entry }, covered: (curve.at(t) - jet.point).norm() })
    }

    /// From `start`, descends to a foot of `point`. Returns it and the distance. The descent steps over
    /// spans that are no larger than `negligible`.
    pub fn foot(&self, point: Anchored, start: Place, negligible: f64) -> (Place, f64) {
        let descend = |from: Place| {
            let curve = self.curve(from.span, point.origin);
            let (t, distance) = foot_in_span(curve, self.size(from.span), point.offset, from.t);
            (Place { t, ..from }, distance)
        };

        let first = descend(start);
        let mut best = first;
        for direction in Direction::BOTH {
            let mut last = first;
            for _ in 0..self.count() {
                let goes_on = last.0.t == direction.exit()
                    || (self.size(last.0.span) <= negligible && last.1 <= best.1 + 2.0 * negligible);
                let next = goes_on.then(|| self.next_span_past_specks(last.0, direction, negligible));
                let Some(next) = next.flatten().filter(|next| (next.span - start.span).abs() <= self.count())
                else {
                    break;
                };
                last = descend(next);
                if last.1 < best.1 {
                    best = last;
                }
            }
        }
        best
    }

    /// Walks from `place` in `direction` until it is `radius` away. `None` if the path ends sooner.
    pub fn departure(&self, place: Place, direction: Direction, radius: f64) -> Option<Departure> {
        let start = self.point(place);
        let mut from = place;
        for _ in 0..=self.count() {
            let curve = self.curve(from.span, start.origin);
            let speed = curve.jet(from.t).velocity.norm();
            let mut step = safe_step(radius, speed, self.size(from.span), curve.degree());
            for _ in 0..MAX_GROWTHS {
                let t = Interval::UNIT.clamp(from.t + direction.sign() * step);
                let chord = curve.at(t) - start.offset;
                if chord.norm() >= radius {
                    return Some(Departure { entry: from, secant: chord });
                }
                if t == direction.exit() {
                    break;
                }
                step *= GROWTH;
            }
            from = self.next_span_past_specks(from, direction, RESOLUTION * radius)?;
            ((from.span - place.span).abs() <= self.count()).then_some(())?;
        }
        None
    }
}
