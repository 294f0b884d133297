//! A region that is one shared end of two curves, which leave it at a clear angle or in opposite directions. Within
//! the tolerance they are two rays, whose exits need no walk.

use super::exit::{EXIT_GAP, Exit, Exits};
use super::region::Region;
use crate::contact::order::graph::STEEP;
use crate::contact::pair::Contact;
use crate::geometry::vector::Vector;
use crate::spline::span::Direction;

/// With weights r apart, |A″| is about 4(nr)²·size at most. Up to an exit, 1.6 tolerances away, a curve whose
/// squared speed is this many times (nr)²·size·tolerance then leaves its ray by a hundredth of the tolerance.
const STEADY_SPEED: f64 = 512.0;

pub(super) struct Corner {
    pub contact: Contact,
    pub exits: Exits,
    /// Whether the angle alone shows that the order is 1.
    pub is_steep: bool,
}

impl Region<'_> {
    /// The velocity of curve `own` away from the end at `contact`, if it is steady there.
    #[inline(always)]
    fn steady_velocity(&self, own: usize, contact: Contact) -> Option<Vector> {
        let path = &self.pair.paths[own];
        let place = contact.at[own];
        let curve = path.own_curve(place.span);
        let velocity = curve.jet(place.t).velocity * (1.0 - 2.0 * place.t);
        let bending = (curve.degree() as f64 * curve.weight_ratio()).powi(2) * path.size(place.span);
        (velocity.norm_sqr() > STEADY_SPEED * bending * self.tolerance()).then_some(velocity)
    }

    pub(super) fn corner(&self) -> Option<Corner> {
        let [part] = self.parts else { return None };
        let [contact] = self.all_samples[part.samples.clone()] else { return None };
        (self.pair.ends(contact) == 2 && !self.pair.question.is_self && self.is_exact(contact))
            .then_some(())?;

        let velocities = [self.steady_velocity(0, contact)?, self.steady_velocity(1, contact)?];
        let per_speeds = [1.0 / velocities[0].norm(), 1.0 / velocities[1].norm()];
        let cosine = velocities[0].dot(velocities[1]) * per_speeds[0] * per_speeds[1];
        let is_steep = cosine * cosine < 1.0 - STEEP * STEEP;
        (is_steep || cosine < 0.0).then_some(())?;

        // Beyond a right angle, the foot of each ray on the other is the corner itself.
        let gap = EXIT_GAP * self.tolerance();
        let ahead = cosine.max(0.0);
        let distance = gap / (1.0 - ahead * ahead).sqrt();
        let exits_of = |own: usize| {
            let mut at = contact.at;
            for (k, distance) in [(own, distance), (1 - own, distance * ahead)] {
                at[k].t += (1.0 - 2.0 * at[k].t) * distance * per_speeds[k];
            }
            let [end, exit] =
                [Exit { contact, is_end: true }, Exit { contact: Contact { at, gap }, is_end: false }];
            if contact.at[own].t == Direction::Backward.exit() { [end, exit] } else { [exit, end] }
        };
        Some(Corner { contact, exits: [exits_of(0), exits_of(1)], is_steep })
    }
}
