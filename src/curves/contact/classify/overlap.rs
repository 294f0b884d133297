//! Whether a region is a stretch that the curve shares with its target, and where that ends.
//!
//! A shallow crossing or a tangency may be long too. But its gap grows all the way from its middle, so at an
//! exit, slope × length is only twice the order times the gap. An overlap ends more sharply than that.

use super::exit::{EXIT_GAP, Exit, Exits};
use super::region::{Ends, Region, nearest};
use super::target::{Sample, Target};
use crate::curves::contact::order::series::MAX_ORDER;
use crate::curves::spline::span::{Direction, Place};
use crate::geometry::interval::Interval;

/// A stretch must be this many tolerances long to be an overlap. Two ends that pass each other at
/// a clear angle stay within the tolerance for less.
pub(crate) const LEAST_OVERLAP: f64 = 8.0;
/// Slope × length over the gap, at the exits of a tangency of the highest order.
const SHARPNESS: f64 = 2.0 * MAX_ORDER as f64;
/// A knot within this many tolerances of an exit is at it: the curve and the target may each move by one.
const AT_EXIT: f64 = 2.0;
/// Curves that part with a contact of order m do so m·gap/slope before their exit. Past this order, noise would
/// hide the knot at which they do.
const INEXACT_PARTING: f64 = 2.0;
/// Tuning: the gap is probed at these shares of the way from a knot to the exit. The second bounds the share that
/// an overlap can lose by ending at the wrong knot.
const PROBES: [f64; 2] = [1.0 / 8.0, 1.0 / 256.0];
/// Tuning: there it must be within this factor of its leading term.
const LEADING_TERM: f64 = 4.0;
/// Steps from an exit back to within the tolerance: a few of Newton's, and one for each bit of a parameter.
const NEWTON_RETREATS: usize = 4;
const MAX_RETREATS: usize = NEWTON_RETREATS + 53;

/// The ends of the overlap, if a region is one. It is seen along each curve that has a part in it, with the exits
/// of that curve.
pub(crate) fn shared_stretch<T: Target>(
    views: &[(&Region<T>, Exits<T::Contact>)],
) -> Option<Ends<T::Contact>> {
    let length =
        |(region, exits): &(&Region<T>, Exits<T::Contact>)| region.length(exits.map(|exit| exit.contact));
    let lengths = views.iter().map(|view| (view, length(view)));
    let mut long =
        lengths.filter(|((region, _), length)| *length > LEAST_OVERLAP * region.tolerance()).peekable();
    let first_long = long.peek()?.0;

    let sharp =
        long.find(|((region, exits), length)| exits.iter().all(|&exit| region.is_sharp(exit, *length)));
    let (region, exits) =
        sharp.map(|found| found.0).or_else(|| first_long.0.has_common_spans().then_some(first_long))?;
    region.ends_between(*exits)
}

impl<T: Target> Region<'_, T> {
    /// How far the curve goes between two contacts.
    #[inline(never)]
    fn length(&self, [from, to]: Ends<T::Contact>) -> f64 {
        self.target.travel(self.target.place(from), self.target.place(to))
    }

    /// The distance over which the gap at an exit would fall to nothing; 0 at an end.
    #[inline(never)]
    fn run_out(&self, exit: Exit<T::Contact>) -> f64 {
        if exit.is_end || self.target.is_on_border(exit.contact) {
            return 0.0;
        }
        let run_out = exit.contact.gap() / self.target.slope(exit.contact);
        if run_out.is_nan() { exit.contact.gap() } else { run_out }
    }

    /// Whether a stretch of this `length` ends more sharply at `exit` than any tangency does.
    pub fn is_sharp(&self, exit: Exit<T::Contact>, length: f64) -> bool {
        SHARPNESS * self.run_out(exit) < length
    }

    /// Whether one span lies on one of the target over a stretch, as far as the tolerance tells.
    fn has_common_spans(&self) -> bool {
        let is_long_in_one_span = |part: &&[T::Contact]| {
            let ends =
                Direction::BOTH.map(|way| self.outermost(part.iter().copied(), way).unwrap_or(part[0]));
            self.target.place(ends[0]).span == self.target.place(ends[1]).span
                && self.length(ends) > LEAST_OVERLAP * self.tolerance()
        };
        self.parts().filter(is_long_in_one_span).any(|part| {
            let mut is_common = false;
            self.target.for_each_candidate(part, |candidate| is_common |= candidate.order.is_coincidence());
            is_common
        })
    }

    /// The gap at about `distance` from a contact, and how far from it that really is.
    #[inline(never)]
    fn probe(&self, from: T::Contact, direction: Direction, distance: f64) -> (f64, f64) {
        let target = &self.target;
        let mut place = target.place(from);
        let mut covered = 0.0;
        for _ in 0..target.path().count() as usize + MAX_RETREATS {
            let step = target.step(place, direction, distance - covered);
            let Some(step) = step.filter(|_| covered < 0.5 * distance) else { break };
            place = step.end;
            covered += step.covered;
        }
        (target.footed(place, from).gap(), covered)
    }

    /// Whether the curve and the target part at this `knot`, on the way to an `exit`. From there the gap grows as a
    /// whole power of the distance. At a knot that is merely a near point, as those of an interpolant are, it does not.
    fn parts_at(&self, knot: T::Contact, direction: Direction, exit: Exit<T::Contact>) -> bool {
        let distance = self.length([knot, exit.contact]);
        if distance <= AT_EXIT * self.tolerance() {
            return true;
        }
        let order = distance / self.run_out(exit);
        let rounding = self.target.rounding(knot);
        let follows = |share: f64, [lowest, highest]: [f64; 2]| {
            let (gap, covered) = self.probe(knot, direction, share * distance);
            let term = |order: f64| exit.contact.gap() * (covered / distance).powf(order.max(1.0));
            let expected = term(highest) / LEADING_TERM - rounding..=term(lowest) * LEADING_TERM + rounding;
            expected.contains(&(gap - knot.gap()).abs())
        };

        // Where they coincide up to the last knot, that is the place. Otherwise rounding blurs the order, and lower
        // terms may rule near the knot.
        if self.is_exact(knot) && self.probe(knot, direction.reversed(), PROBES[0] * distance).0 <= rounding {
            let last = self.outermost(self.samples().filter(|sample| sample.knots() > 0), direction);
            return last.is_some_and(|last| self.is_exact(last))
                || (follows(0.5, [order; 2]) && follows(PROBES[0], [order - 1.0, f64::INFINITY]));
        }
        order.round() <= INEXACT_PARTING && PROBES.into_iter().all(|share| follows(share, [order.round(); 2]))
    }

    /// Where the curve parts from the target, before it takes its `exit` in `direction`. Spans that coincide do so
    /// up to a knot of one of them, unless one turns back.
    pub fn parting(&self, direction: Direction, exit: Exit<T::Contact>) -> Option<T::Contact> {
        let target = &self.target;
        if self.is_endless && exit.contact.gap() <= self.tolerance() {
            return Some(exit.contact);
        }
        let run_out = self.run_out(exit);
        let reach = |order: f64| order * run_out + AT_EXIT * self.tolerance();

        // The knots near the exit.
        let inmost = target.entry(target.place(exit.contact), direction.reversed(), reach(MAX_ORDER as f64));
        let is_in_reach = |&contact: &T::Contact| {
            inmost.is_none_or(|inmost| {
                (target.place(contact).span - inmost.span) as f64 * direction.sign() >= 0.0
            })
        };
        let knots = self.contacts().filter(|contact| contact.knots() > 0).filter(is_in_reach);
        let within =
            |order: f64| knots.clone().filter(move |&knot| self.length([exit.contact, knot]) <= reach(order));

        let parts_there = |&knot: &T::Contact| self.parts_at(knot, direction, exit);
        let exact = within(MAX_ORDER as f64).filter(|&knot| self.is_exact(knot));
        self.best_end(within(INEXACT_PARTING))
            .or_else(|| self.outermost(exact, direction).filter(parts_there))
            .or_else(|| nearest(within(INEXACT_PARTING)).filter(parts_there))
            .or_else(|| self.last_contact(direction, exit))
    }

    /// The last point within the tolerance before an exit.
    #[inline(never)]
    fn last_contact(&self, direction: Direction, exit: Exit<T::Contact>) -> Option<T::Contact> {
        let target = &self.target;
        let mut outer = exit.contact;
        if outer.gap() <= self.tolerance() {
            return Some(outer);
        }
        let mut inner = self.outermost(self.contacts(), direction)?;

        // Newton's method usually takes one step. Where the slope is lost in rounding, bisection takes over.
        for step in 0..MAX_RETREATS {
            let [near, far] = [target.place(inner), target.place(outer)];
            let excess = outer.gap() - EXIT_GAP * self.tolerance();
            let newton = target.step(far, direction.reversed(), (excess / target.slope(outer)).max(excess));
            let is_between = |place: &Place| place.after(near) * far.after(*place) > 0.0;
            let newton = newton.map(|step| step.end).filter(|_| step < NEWTON_RETREATS).filter(is_between);
            let behind = Interval::UNIT.clamp(far.t + near.after(far));
            match target.footed(newton.unwrap_or(Place { t: 0.5 * (behind + far.t), ..far }), outer) {
                found if found.gap() > self.tolerance() => outer = found,
                found if found.gap() >= 0.5 * self.tolerance() => return Some(found),
                found => inner = found,
            }
        }
        Some(inner)
    }

    /// The ends of an overlap that runs between these exits, if it is long enough within the tolerance.
    fn ends_between(&self, [first, last]: Exits<T::Contact>) -> Option<Ends<T::Contact>> {
        let [backward, forward] = Direction::BOTH;
        let is_long = |&[from, to]: &Ends<T::Contact>| {
            self.target.place(to).after(self.target.place(from)) > 0.0
                && self.length([from, to]) > LEAST_OVERLAP * self.tolerance()
        };
        let widest = || Some([self.last_contact(backward, first)?, self.last_contact(forward, last)?]);
        let partings = [self.parting(backward, first)?, self.parting(forward, last)?];
        Some(partings).filter(is_long).or_else(|| widest().filter(is_long))
    }
}
