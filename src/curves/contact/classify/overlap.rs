//! Whether a region is a stretch that the curves share, and where that ends.
//!
//! A shallow crossing or a tangency may be long too. But its gap grows all the way from its middle, so at an
//! exit, slope × length is only twice the order times the gap. An overlap ends more sharply than that.

use super::exit::{EXIT_GAP, Exit, Exits, Walk};
use super::region::{Region, outermost};
use crate::curves::contact::order::series::MAX_ORDER;
use crate::curves::contact::pair::Contact;
use crate::curves::spline::span::{Direction, Place};
use crate::geometry::interval::Interval;

/// A stretch must be this many tolerances long to be an overlap. Two ends that pass each other at
/// a clear angle stay within the tolerance for less.
pub(crate) const LEAST_OVERLAP: f64 = 8.0;
/// Slope × length over the gap, at the exits of a tangency of the highest order.
pub(crate) const SHARPNESS: f64 = 2.0 * MAX_ORDER as f64;
/// The two sides of a cusp stay within the tolerance for about tolerance^(2/3). A curve that retraces
/// itself for this many times √(tolerance × its length) is folded.
const LEAST_FOLD: f64 = 4.0;
/// Curves that part with a contact of order m do so m·gap/slope before their exit. A knot whose gap is not
/// just rounding is taken as that place only up to this order, and so never cuts the overlap short.
pub(crate) const INEXACT_PARTING: f64 = 2.0;
/// Steps from an exit back to within the tolerance: a few of Newton's, and one for each bit of a parameter.
const NEWTON_RETREATS: usize = 4;
const MAX_RETREATS: usize = NEWTON_RETREATS + 53;

/// The two ends of an overlap, in any order.
pub(super) type Ends = [Contact; 2];

impl Region<'_> {
    /// For two Bézier curves: the contacts at their ends that are furthest apart, if they make an overlap.
    pub(super) fn end_to_end(&self) -> Option<Ends> {
        let ends = self.contacts().filter(|&contact| self.pair.ends(contact) > 0);
        let couples =
            ends.clone().enumerate().flat_map(|(k, to)| ends.clone().take(k).map(move |from| [from, to]));
        let length = |[from, to]: &Ends| to.at[0].after(from.at[0]).abs() + to.at[1].after(from.at[1]).abs();
        let [from, to] = couples.max_by(|a, b| length(a).total_cmp(&length(b)))?;

        // Points in contact with one point are within two tolerances of each other.
        let best_near = |end: Contact| {
            let near = ends.clone().filter(|&other| self.pair.travel(end, other) <= 2.0 * self.tolerance());
            self.best_end(near).unwrap_or(end)
        };
        (self.pair.travel(from, to) > LEAST_OVERLAP * self.tolerance()).then(|| [from, to].map(best_near))
    }

    fn walk(&self, own: usize, direction: Direction) -> Walk<'_> {
        Walk { pair: self.pair, own, direction }
    }

    /// The distance over which the gap at an exit of curve `own` would fall to nothing; 0 at a curve's end.
    fn run_out(&self, own: usize, exit: Exit) -> f64 {
        if exit.is_end || self.pair.paths[1 - own].is_end(exit.contact.at[1 - own]) {
            return 0.0;
        }
        let run_out = exit.contact.gap / self.walk(own, Direction::Forward).slope(exit.contact);
        if run_out.is_nan() { exit.contact.gap } else { run_out }
    }

    /// Where the curves part, before curve `own` takes its `exit` in `direction`. Spans that coincide do so
    /// up to a knot of one of them, unless one turns back.
    fn parting(&self, own: usize, direction: Direction, exit: Exit) -> Option<Contact> {
        let path = &self.pair.paths[own];
        let run_out = self.run_out(own, exit);
        let reach = |order: f64| order * run_out + 2.0 * self.tolerance();

        // The knots near the exit.
        let place = exit.contact.at[own];
        let inmost = path.departure(place, direction.reversed(), reach(MAX_ORDER as f64));
        let is_in_reach = |contact: &Contact| {
            inmost.is_none_or(|inmost| {
                (contact.at[own].span - inmost.entry.span) as f64 * direction.sign() >= 0.0
            })
        };
        let knots = self.contacts().filter(|contact| contact.knots() > 0).filter(is_in_reach);
        let within = |order: f64| {
            knots.clone().filter(move |contact| path.travel(place, contact.at[own]) <= reach(order))
        };

        self.best_end(within(INEXACT_PARTING))
            .or_else(|| {
                outermost(within(MAX_ORDER as f64).filter(|&contact| self.is_exact(contact)), own, direction)
            })
            .or_else(|| within(INEXACT_PARTING).min_by_key(|contact| contact.gap.to_bits()))
            .or_else(|| self.last_contact(own, direction, exit))
    }

    /// The last point within the tolerance before an exit.
    fn last_contact(&self, own: usize, direction: Direction, exit: Exit) -> Option<Contact> {
        let mut outer = exit.contact;
        if outer.gap <= self.tolerance() {
            return Some(outer);
        }
        let mut inner = outermost(self.contacts(), own, direction)?;
        let walk = self.walk(own, direction.reversed());
        let is_between = |place: Place, [inner, outer]: [Contact; 2]| {
            place.after(inner.at[own]) * outer.at[own].after(place) > 0.0
        };

        // Newton's method usually takes one step. Where the slope is lost in rounding, bisection takes over.
        for step in 0..MAX_RETREATS {
            let excess = outer.gap - EXIT_GAP * self.tolerance();
            let newton = walk.step(outer, (excess / walk.slope(outer)).max(excess)).map(|step| step.1);
            let newton = newton.filter(|&place| step < NEWTON_RETREATS && is_between(place, [inner, outer]));
            let behind = Interval::UNIT.clamp(outer.at[own].t + inner.at[own].after(outer.at[own]));
            let place = newton.unwrap_or(Place { t: 0.5 * (behind + outer.at[own].t), ..outer.at[own] });
            match walk.footed(place, outer.at[1 - own]) {
                found if found.gap > self.tolerance() => outer = found,
                found if found.gap >= 0.5 * self.tolerance() => return Some(found),
                found => inner = found,
            }
        }
        Some(inner)
    }

    /// The ends of an overlap that runs between these exits of curve `own`.
    fn ends_between(&self, own: usize, exits: [Exit; 2]) -> Option<Ends> {
        let [backward, forward] = Direction::BOTH;
        let ends = [self.parting(own, backward, exits[0])?, self.parting(own, forward, exits[1])?];
        let [from, to] = ends.map(|end| end.at[own]);
        if to.after(from) > 0.0 && self.pair.paths[own].travel(from, to) > self.tolerance() {
            return Some(ends);
        }
        Some([self.last_contact(own, backward, exits[0])?, self.last_contact(own, forward, exits[1])?])
    }

    /// For a region that goes right round A: from A's seam to there again.
    fn whole_laps(&self) -> Option<Ends> {
        let count = self.pair.paths[0].count();
        let is_at_seam = |contact: &Contact| {
            contact.at[0].is_on_knot() && (contact.at[0].span + contact.at[0].t as i64).rem_euclid(count) == 0
        };
        let from = self
            .contacts()
            .filter(is_at_seam)
            .min_by_key(|contact| (2 - contact.knots(), contact.gap.to_bits()))?;
        let mut to = from;
        (0..2).for_each(|k| to.at[k].span += i64::from(self.closure.laps[k]) * self.pair.paths[k].count());
        Some([from, to])
    }

    /// For two splines: the ends of the overlap, if the region is one.
    pub(super) fn shared_stretch(&self, exits: &Exits) -> Option<Ends> {
        let length = |own: usize| {
            self.pair.paths[own].travel(exits[own][0].contact.at[own], exits[own][1].contact.at[own])
        };
        let lengths = [length(0), length(1)];
        let mut long = (0..2).filter(|&own| lengths[own] > LEAST_OVERLAP * self.tolerance());
        let first_long = long.clone().next()?;
        if first_long == 0
            && self.closure.laps[0] > 0
            && let Some(ends) = self.whole_laps()
        {
            return Some(ends);
        }

        let ends_sharply =
            |&own: &usize| exits[own].iter().all(|&exit| SHARPNESS * self.run_out(own, exit) < lengths[own]);
        let own = long.find(ends_sharply).or_else(|| self.has_common_spans().then_some(first_long))?;
        self.ends_between(own, exits[own])
    }

    /// For a region of one curve that reaches s = t: its outer end and the turn, if the curve retraces itself.
    /// A spline, whose spans may part at a knot, also does so where they `may_part` sharply.
    pub(super) fn fold(&self, may_part: bool) -> Option<(Ends, Exit)> {
        let tolerance = self.tolerance();
        let separation = |contact: Contact| self.pair.separation(contact, false);
        let is_deep = |contact: &Contact| separation(*contact) > LEAST_OVERLAP * tolerance;
        self.samples().find(is_deep)?;

        let exit = self.exit(0, Direction::Backward);
        let length = separation(exit.contact);
        let reaches_end = self.contacts().any(|contact| self.pair.ends(contact) > 0 && is_deep(&contact));
        let is_long =
            || length > LEAST_FOLD * (tolerance * self.pair.paths[0].length()).sqrt().max(tolerance);
        let parts_sharply =
            || may_part && is_deep(&exit.contact) && SHARPNESS * self.run_out(0, exit) < length;
        (reaches_end || is_long() || parts_sharply()).then_some(())?;

        let turn = outermost(self.contacts(), 0, Direction::Forward)?;
        let start = self.parting(0, Direction::Backward, exit)?;
        (start.at[1].after(start.at[0]) > 0.0).then_some(([start, turn], exit))
    }
}
