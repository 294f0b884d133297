//! A region round one point that is a knot or an end of both curves. Within the tolerance each curve is one or two
//! rays from there. If no ray of one runs close to a ray of the other, their exits need no walk.

use super::exit::{EXIT_GAP, Exit, Exits};
use super::region::Region;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::order::graph::STEEP;
use crate::curves::contact::pair::Contact;
use crate::curves::spline::span::{Direction, Place};
use crate::geometry::vector::Vector;
use crate::numeric::quick_path::QuickPath;

/// With weights r apart, |A″| is about 4(nr)²·size at most. Up to an exit, 1.6 tolerances away, a curve whose
/// squared speed is this many times (nr)²·size·tolerance then leaves its ray by a hundredth of the tolerance.
const STEADY_SPEED: f64 = 512.0;

pub(super) struct Corner {
    pub contact: Contact,
    pub exits: Exits,
    /// Whether the angle alone shows that the order is 1.
    pub is_steep: bool,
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

impl Region<'_> {
    /// The rays of curve `own` from `place`, backward and forward. `None` unless its speed is steady on each.
    #[inline]
    fn rays(&self, own: usize, place: Place) -> Option<[Option<Ray>; 2]> {
        let path = &self.pair.paths[own];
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
    fn exit_of(&self, own: usize, ray: &Ray, others: &[Option<Ray>; 2]) -> Option<Exit> {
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

    pub(super) fn corner(&self) -> Option<Corner> {
        // Where the curves go on, a crossing beside the knot would be the better hit, unless the knot is exact.
        let is_joint =
            |sample: Contact| self.pair.ends(sample) == 2 && sample.gap <= RESOLUTION * self.tolerance();
        let is_corner =
            |&sample: &Contact| sample.knots() == 2 && (is_joint(sample) || self.is_exact(sample));
        (QuickPath::JointVerdict.is_on() && self.parts.len() <= 4 && !self.pair.question.is_self)
            .then_some(())?;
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
        (is_steep || is_joint(contact)).then_some(Corner { contact, exits, is_steep })
    }
}
