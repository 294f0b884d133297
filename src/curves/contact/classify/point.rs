//! The best point of a region that is no overlap, and the order of the contact there.

use super::region::{Region, Verdict, nearest};
use super::target::{Candidate, Sample, Target};
use std::cmp::Reverse;

/// A knot within this many tolerances of a contact counts as being at it: the curve and the target may each move by one.
pub(crate) const KNOT_REACH: f64 = 2.0;
/// Tuning: Newton's method ends within this many roundings of a knot at which the two touch.
const KNOT_ROUNDINGS: f64 = 16.0;

impl<T: Target> Region<'_, T> {
    /// At a knot, the least order of the spans on either side. `None` if the contact is at no knot.
    #[inline(never)]
    fn order_across_knots(&self, contact: T::Contact) -> Option<u32> {
        let mut least = None;
        for side in self.target.beside_knots(contact) {
            let order = self.target.order_at(side);
            least = Some(least.map_or(order, |least: u32| least.min(order)));
            if order == 1 {
                break;
            }
        }
        least
    }

    pub fn order_of(&self, contact: T::Contact) -> u32 {
        self.order_across_knots(contact).unwrap_or_else(|| self.target.order_at(contact))
    }

    /// Whether a `candidate` is a better hit than the `best` so far.
    fn is_better(&self, candidate: &Candidate<T::Contact>, best: &Candidate<T::Contact>) -> bool {
        let both = [candidate, best];
        let [own, other] = both.map(|each| each.order.rank(each.highest.gap()));
        let is_tie = own.0 > 1
            && candidate.order.rank(0.0) == best.order.rank(0.0)
            && both.iter().all(|each| self.is_exact(each.highest))
            && self.target.separation(candidate.highest, best.highest) > KNOT_REACH * self.tolerance();
        if !is_tie {
            return own > other;
        }

        // Rounding cannot tell these points apart. If either is at a corner, the contact is.
        let [at_own, at_other] =
            both.map(|each| self.order_across_knots(each.highest).unwrap_or(each.order.value));
        (Reverse(at_own), own) > (Reverse(at_other), other)
    }

    /// The contact of the highest order, and that order; or if it is 1, the contact with the least gap.
    fn best_contact(&self) -> Option<(T::Contact, u32)> {
        let mut best = None;
        let mut least = None;
        for part in self.parts() {
            self.target.for_each_candidate(part, |candidate| {
                best = best.filter(|best| !self.is_better(&candidate, best)).or(Some(candidate));
                least = nearest(least.into_iter().chain([candidate.nearest]));
            });
        }

        let Candidate { highest, order, .. } = best?;
        let across = if order.value > 1 { self.order_across_knots(highest) } else { None };
        match order.value.min(across.unwrap_or(order.value)) {
            1 => Some((least?, 1)),
            order => Some((highest, order)),
        }
    }

    /// A knot or an end that is as good as the best contact gives an exact parameter.
    fn snapped(&self, contact: T::Contact, order: u32) -> T::Contact {
        let rounding = self.target.rounding(contact);
        let is_as_good = |&knot: &T::Contact| {
            knot.gap() <= contact.gap() + rounding
                && (order == 1 || self.target.separation(contact, knot) <= KNOT_ROUNDINGS * rounding)
        };
        let knots = self.contacts().filter(|knot| knot.knots() > 0).filter(is_as_good);
        knots
            .min_by_key(|&knot| (Reverse((self.ends(knot), knot.knots())), knot.gap().to_bits()))
            .unwrap_or(contact)
    }

    /// The region as a point hit; `None` if it stays outside the tolerance.
    pub fn point(&self) -> Option<Verdict<T::Contact>> {
        let (contact, order) = self.best_contact()?;

        // A tangent end is the better hit, unless a contact of higher order is near.
        Some(match self.best_end(self.contacts()).map(|end| (end, self.order_of(end))) {
            Some((end, at_end)) if at_end >= order.max(2) => Verdict::point(end, at_end),
            _ => Verdict::point(self.snapped(contact, order), order),
        })
    }
}
