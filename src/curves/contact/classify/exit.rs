//! Where the curve leaves a region.
//!
//! From the outermost sample, the curve is followed while its foot slides along the target. Beyond that sample the
//! gap is convex, but it may first fall, and the curve may cross. So the walk ends only where the gap is most of the
//! tolerance and is also above that at its start.

use super::region::Region;
use super::target::{Sample, Target};
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::hit::Side;
use crate::curves::spline::span::{Direction, Place};
use crate::geometry::interval::Interval;

/// An exit is at a gap in this range of shares of the tolerance, and is sought at the middle. Callers are
/// promised over a half; beyond 1, the next contact may begin.
pub(crate) const EXIT_GAPS: Interval = Interval { start: 0.6, end: 1.0 };
pub(crate) const EXIT_GAP: f64 = 0.8;
/// The gap has risen once it is this share of the tolerance higher: each of two feet is found to the resolution.
const CLEAR_RISE: f64 = 2.0 * RESOLUTION;
/// Tuning: the distance covered grows by up to this factor in a step. Longer steps might pass over a
/// stretch that is out of the tolerance.
const GROWTH: f64 = 8.0;
/// Within one span: growth from the least tolerance to its whole size, and as many halvings as a parameter has bits.
const MAX_STEPS: usize = 96;
/// Tuning: how often the foot may change to another branch of the target.
const MAX_BRANCHES: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit<C> {
    pub contact: C,
    /// Whether the curve does not leave: it ends, turns back on itself, or comes round again.
    pub is_end: bool,
}

/// Backward and forward.
pub(crate) type Exits<C> = [Exit<C>; 2];

impl<C: Copy> Exit<C> {
    pub fn side(self, target: &impl Target<Contact = C>) -> Side {
        if self.is_end { Side::None } else { target.side(self.contact) }
    }
}

/// How the gap has grown over the distance covered.
#[derive(Clone, Copy)]
struct Rise {
    distance: f64,
    gap: f64,
}

impl Rise {
    /// The distance at which it reaches `gap`, if it is the power of the distance that `earlier` suggests.
    fn distance_to(self, gap: f64, earlier: Self) -> f64 {
        let ratio = gap / self.gap;
        if earlier.distance == 0.0 || earlier.gap <= 0.0 {
            return self.distance * ratio;
        }
        let power = (self.gap / earlier.gap).ln() / (self.distance / earlier.distance).ln();
        self.distance * ratio.powf(1.0 / power.max(1.0))
    }
}

pub(crate) struct Walk<'a, T> {
    target: &'a T,
    direction: Direction,
    /// Those at which it may end.
    gaps: Interval,
}

impl<'a, T: Target> Walk<'a, T> {
    /// The walk out from a sample with this `gap`.
    pub fn new(target: &'a T, direction: Direction, gap: f64) -> Self {
        let tolerance = target.tolerance();
        let least = match gap > tolerance {
            true => tolerance,
            false => (EXIT_GAPS.start * tolerance).max(gap + CLEAR_RISE * tolerance),
        };
        let most = (EXIT_GAPS.end * tolerance).max(least + 2.0 * CLEAR_RISE * tolerance);
        Self { target, direction, gaps: Interval { start: least, end: most } }
    }

    /// The exit between a contact that is inside and one that is too far out, in the span that starts at `entry`.
    fn bracketed(&self, entry: Place, mut inner: T::Contact, mut outer: T::Contact) -> T::Contact {
        let mut ends = [entry.t, self.target.place(outer).t];
        for step in 0..MAX_STEPS {
            // The gap is convex, so the secant falls short. Its square root is nearer to straight.
            let root = |gap: f64| if step % 3 == 0 { gap.sqrt() } else { gap };
            let secant =
                (root(self.gaps.lerp(0.5)) - root(inner.gap())) / (root(outer.gap()) - root(inner.gap()));
            let share = if step % 3 == 2 || outer.gap().is_infinite() { 0.5 } else { secant };
            let t = ends[0] + share * (ends[1] - ends[0]);
            match self.target.footed(Place { t, ..entry }, inner) {
                middle if self.gaps.holds(middle.gap()) => return middle,
                middle if middle.gap() < self.gaps.start => (inner, ends[0]) = (middle, t),
                middle => (outer, ends[1]) = (middle, t),
            }
        }
        inner
    }

    /// Walks from a contact whose foot is known, for one lap at most.
    pub fn from(&self, start: T::Contact) -> Exit<T::Contact> {
        let Self { target, direction, gaps } = *self;
        let count = target.path().count();
        let aim = gaps.lerp(0.5);
        let mut here = start;
        let mut rise = Rise { distance: 0.0, gap: 0.0 };
        let mut distance = aim - start.gap();
        let mut longest = f64::INFINITY;
        for _ in 0..(count as usize + 1).saturating_mul(MAX_STEPS) {
            let place = target.place(here);
            if here.gap() >= gaps.start {
                return Exit { contact: here, is_end: target.path().ends_at(place, direction) };
            }
            let is_first_lap = place.after(target.place(start)).abs() < count as f64;
            let Some(step) = target.step(place, direction, distance).filter(|_| is_first_lap) else { break };
            let next = target.footed(step.end, here);
            if next.gap() > gaps.end {
                let contact = self.bracketed(step.entry, here, next);
                return Exit { contact, is_end: contact.gap() < EXIT_GAPS.start * target.tolerance() };
            }

            // Past a crease the gap may have risen and fallen again, into the next contact. Then bisection finds it.
            let highest = here.gap().max(next.gap()) + target.peak_between(here, next, step.covered);
            if highest > gaps.end && distance > aim - here.gap() {
                longest = 0.5 * step.covered.min(distance);
                distance = longest;
                continue;
            }

            here = next;
            let earlier = rise;
            rise = Rise { distance: earlier.distance + step.covered, gap: here.gap() - start.gap() };
            let expected = match rise.gap > 0.0 {
                true => rise.distance_to(aim - start.gap(), earlier),
                false => f64::INFINITY,
            };
            distance =
                (expected.min(GROWTH * rise.distance) - rise.distance).min(longest).max(aim - here.gap());
            longest *= 1.5;
        }
        Exit { contact: here, is_end: true }
    }
}

impl<T: Target> Region<'_, T> {
    /// Where the curve leaves the region in `direction`.
    pub fn exit(&self, direction: Direction) -> Exit<T::Contact> {
        let target = &self.target;
        let start = self.outermost(self.samples(), direction).expect("a part has a sample");
        let is_end = self.is_endless || target.path().ends_at(target.place(start), direction);
        if is_end || T::SAMPLES_REACH_EXITS {
            return Exit { contact: start, is_end };
        }

        let first = match self.is_exact(start) {
            true => start,
            false => target.confined(self.parts(), target.footed(target.place(start), start)),
        };
        if first.gap().is_infinite() {
            return Exit { contact: start, is_end: true };
        }
        let mut exit = Walk::new(target, direction, first.gap()).from(first);
        for _ in 0..MAX_BRANCHES {
            let nearer = (!exit.is_end).then(|| target.nearer_foot(self.parts(), start, exit.contact));
            let Some(nearer) = nearer.flatten() else { break };
            exit = Walk::new(target, direction, nearer.gap()).from(nearer);
        }
        Exit { contact: target.confined(self.parts(), exit.contact), ..exit }
    }

    pub fn exits(&self) -> Exits<T::Contact> {
        Direction::BOTH.map(|direction| self.exit(direction))
    }
}
