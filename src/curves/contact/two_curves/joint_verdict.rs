//! A quick path: the verdict on a region round one point that is a knot or an end of both curves.
//!
//! Within the tolerance each curve is one or two rays from there. If no ray of one runs close to a ray of the other,
//! their exits need no walk. Bézier curves need no exits, and their first terms give the order.

use super::target::OtherCurve;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::classify::exit::{EXIT_GAP, Exit, Exits};
use crate::curves::contact::classify::region::{Region, Verdict};
use crate::curves::contact::classify::target::Sample;
use crate::curves::contact::hit::Hit;
use crate::curves::contact::newton::PointPair;
use crate::curves::contact::order::graph::STEEP;
use crate::curves::contact::order::of_curves::at_a_glance;
use crate::curves::contact::pair::{Contact, Question};
use crate::curves::spline::span::{Direction, Place};
use crate::geometry::vector::Vector;
use crate::numeric::quick_path::QuickPath;

/// With weights r apart, |A″| is about 4(nr)²·size at most. Up to an exit, 1.6 tolerances away, a curve whose
/// squared speed is this many times (nr)²·size·tolerance then leaves its ray by a hundredth of the tolerance.
const STEADY_SPEED: f64 = 512.0;

pub(super) struct Corner {
    pub verdict: Verdict<Contact>,
    pub exits: [Exits<Contact>; 2],
}

/// A curve as it leaves the corner.
#[derive(Clone, Copy)]
struct Ray {
    start: Place,
    direction: Vector,
    /// The change of the parameter for each unit of length.
    rate: f64,
}

impl Ray {
    #[inline]
    fn at(&self, distance: f64) -> Place {
        Place { t: self.start.t + self.rate * distance, ..self.start }
    }
}

/// Whether `sample` is a joint that may be judged here.
fn is_on_knots(sample: Contact, question: Question) -> bool {
    QuickPath::JointVerdict.is_on()
        && sample.knots() == 2
        && sample.gap <= question.tolerance
        && !question.is_self
}

/// The hit, in their frame, of a region of two Bézier curves whose only sample is an end of both.
#[inline]
pub(in crate::curves::contact) fn of_bezier_curves(
    curves: [Bezier; 2],
    samples: &[Contact],
    question: Question,
) -> Option<Hit> {
    let &[only] = samples else { return None };
    is_on_knots(only, question).then_some(())?;

    // In the frame the curves' box is under one unit wide, so no leg is as long as 2.
    let longest = || 2.0 * curves[0].degree().max(curves[1].degree()) as f64;
    let PointPair { s, t, gap } = only.local();
    let order = at_a_glance(curves, only.local(), question, longest)?;
    Some(Hit::at(s, t, order, curves[0].point(if s == 0.0 { 0 } else { curves[0].degree() }).0, gap))
}

impl Region<'_, OtherCurve<'_>> {
    /// The rays of curve `own` from `place`, backward and forward. `None` unless its speed is steady on each.
    #[inline]
    fn rays(&self, own: usize, place: Place) -> Option<[Option<Ray>; 2]> {
        let path = &self.target.pair.paths[own];
        let mut rays = [None; 2];
        for (ray, way) in rays.iter_mut().zip(Direction::BOTH) {
            let Some(start) = (if place.t == way.exit() { path.next_span(place, way) } else { Some(place) })
            else {
                continue;
            };
            let curve = path.own_curve(start.span);
            let velocity = curve.jet(start.t).velocity;
            let bending = (curve.degree() as f64 * curve.weight_ratio()).powi(2) * path.size(start.span);
            (velocity.norm_sqr() > STEADY_SPEED * bending * self.tolerance()).then_some(())?;

            let rate = way.sign() / velocity.norm();
            *ray = Some(Ray { start, direction: velocity * rate, rate });
        }
        Some(rays)
    }

    /// Where a `ray` of curve `own` leaves the nearest of the `others`, unless one runs close to it.
    #[inline]
    fn exit_of(&self, own: usize, ray: &Ray, others: &[Option<Ray>; 2]) -> Option<Exit<Contact>> {
        let cosine = |other: &Ray| ray.direction.dot(other.direction);
        let nearest = others.iter().flatten().reduce(|a, b| if cosine(a) >= cosine(b) { a } else { b })?;

        // Beyond a right angle, the foot is the corner itself.
        let ahead = cosine(nearest).max(0.0);
        let sine = (1.0 - ahead * ahead).sqrt();
        let gap = EXIT_GAP * self.tolerance();
        let [place, foot] = [ray.at(gap / sine), nearest.at(ahead * gap / sine)];
        let at = if own == 0 { [place, foot] } else { [foot, place] };
        (sine > STEEP).then_some(Exit { contact: Contact { at, gap }, is_end: false })
    }

    /// For the region as it is seen along A.
    pub(super) fn corner(&self) -> Option<Corner> {
        let question = self.target.pair.question;

        // Where the curves go on, a crossing beside the knot would be the better hit, unless the knot is exact.
        let is_shared_end =
            |sample: Contact| self.ends(sample) == 2 && sample.gap <= RESOLUTION * question.tolerance;
        let is_corner = |&sample: &Contact| {
            is_on_knots(sample, question) && (is_shared_end(sample) || self.is_exact(sample))
        };
        (self.parts.len() <= 4).then_some(())?;
        let contact = self.samples().find(is_corner)?;

        let rays = [self.rays(0, contact.at[0])?, self.rays(1, contact.at[1])?];
        let mut exits = [[Exit { contact, is_end: true }; 2]; 2];
        for own in 0..2 {
            for (exit, ray) in exits[own].iter_mut().zip(&rays[own]) {
                if let Some(ray) = ray {
                    *exit = self.exit_of(own, ray, &rays[1 - own])?;
                }
            }
        }

        // The order at a knot is the least of those of its rays.
        let is_steep_to =
            |ray: &Ray, other: &Ray| ray.direction.dot(other.direction).powi(2) < 1.0 - STEEP * STEEP;
        let is_steep =
            rays[0].iter().flatten().any(|ray| rays[1].iter().flatten().any(|other| is_steep_to(ray, other)));
        let order = if is_steep { 1 } else { is_shared_end(contact).then(|| self.order_of(contact))? };
        Some(Corner { verdict: Verdict::point(contact, order), exits })
    }
}
