//! Where each curve leaves a region.
//!
//! From the outermost sample, one curve is followed while its foot slides along the other, until their
//! distance is most of the tolerance.

use super::region::{Region, outermost};
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::pair::{Contact, Pair};
use crate::curves::spline::span::{Direction, Place};
use crate::curves::spline::walk::safe_step;
use crate::geometry::interval::Interval;

/// An exit is at a gap in this range of shares of the tolerance, and is sought at the middle. Callers are
/// promised over a half; beyond 1, the next contact may begin.
const EXIT_GAPS: Interval = Interval { start: 0.6, end: 1.0 };
pub(crate) const EXIT_GAP: f64 = 0.8;
/// Tuning: the distance covered grows by up to this factor in a step. Longer steps might pass over a
/// stretch that is out of the tolerance.
const GROWTH: f64 = 8.0;
/// Within one span: growth from the least tolerance to its whole size, and as many halvings as a parameter has bits.
const MAX_STEPS: usize = 96;
/// Tuning: how often the foot may change to another branch of the other curve.
const MAX_BRANCHES: usize = 4;
/// Such a branch has a sample within this many tolerances of where the walk began.
const BRANCH_REACH: f64 = 4.0;
/// A foot is found to the resolution, which is under this share of the gap at an exit.
const FOOT_ERROR: f64 = 4.0 * RESOLUTION;

#[derive(Clone, Copy, Debug)]
pub(super) struct Exit {
    /// The place of the curve that leaves, and its foot on the other.
    pub contact: Contact,
    /// Whether the curve does not leave: it ends, turns back on itself, or comes round again.
    pub is_end: bool,
}

/// The exits of each curve, backward and forward.
pub(super) type Exits = [[Exit; 2]; 2];

/// A walk along curve `own`.
pub(super) struct Walk<'a> {
    pub pair: &'a Pair<'a>,
    pub own: usize,
    pub direction: Direction,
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

impl Walk<'_> {
    /// The contact of `place` with its foot, which is sought from `start`.
    pub fn footed(&self, place: Place, start: Place) -> Contact {
        let Pair { paths, question } = self.pair;
        let (foot, gap) =
            paths[1 - self.own].foot(paths[self.own].point(place), start, RESOLUTION * question.tolerance);
        let contact = Contact { at: if self.own == 0 { [place, foot] } else { [foot, place] }, gap };

        // On one curve, a foot may slide all the way to the point itself.
        let has_slid = question.is_self
            && gap < EXIT_GAPS.start * question.tolerance
            && [false, true]
                .into_iter()
                .any(|across_seam| self.pair.separation(contact, across_seam) <= question.tolerance);
        Contact { gap: if has_slid { f64::INFINITY } else { gap }, ..contact }
    }

    /// One step of about `distance`, which stops at the end of a span. Gives where it starts and ends in that
    /// span, and the distance that it covers.
    pub fn step(&self, from: Contact, distance: f64) -> Option<(Place, Place, f64)> {
        let path = &self.pair.paths[self.own];
        let place = from.at[self.own];
        let start =
            if place.t == self.direction.exit() { path.next_span(place, self.direction)? } else { place };
        let curve = path.own_curve(start.span);
        let jet = curve.jet(start.t);
        let step = safe_step(distance, jet.velocity.norm(), path.size(start.span), curve.degree());
        let t = Interval::UNIT.clamp(start.t + self.direction.sign() * step.min(1.0));
        Some((start, Place { t, ..start }, (curve.at(t) - jet.point).norm()))
    }

    /// The exit between two places of one span, of which the first is inside and the second too far out.
    fn bracketed(&self, mut inner: Contact, mut outer: Contact) -> Contact {
        let Self { own, .. } = *self;
        let tolerance = self.pair.question.tolerance;
        for step in 0..MAX_STEPS {
            // The gap is convex, so the secant falls short. Its square root is nearer to straight.
            let root = |gap: f64| if step % 3 == 0 { gap.sqrt() } else { gap };
            let secant = (root(EXIT_GAP * tolerance) - root(inner.gap)) / (root(outer.gap) - root(inner.gap));
            let share = if step % 3 == 2 || outer.gap.is_infinite() { 0.5 } else { secant };
            let t = inner.at[own].t + share * (outer.at[own].t - inner.at[own].t);
            let middle = self.footed(Place { t, ..outer.at[own] }, inner.at[1 - own]);
            match middle.gap / tolerance {
                gap if EXIT_GAPS.holds(gap) => return middle,
                gap if gap < EXIT_GAPS.start => inner = middle,
                _ => outer = middle,
            }
        }
        inner
    }

    /// Walks from a contact whose foot is known, for one lap at most.
    pub fn walk(&self, start: Contact) -> Exit {
        let Self { own, .. } = *self;
        let tolerance = self.pair.question.tolerance;
        let count = self.pair.paths[own].count();
        let wanted = EXIT_GAP * tolerance - start.gap;
        let mut here = start;
        let mut rise = Rise { distance: 0.0, gap: 0.0 };
        let mut distance = wanted;
        for _ in 0..(count as usize + 1).saturating_mul(MAX_STEPS) {
            if here.gap >= EXIT_GAPS.start * tolerance {
                return Exit {
                    contact: here,
                    is_end: self.pair.paths[own].ends_at(here.at[own], self.direction),
                };
            }
            let step =
                self.step(here, distance).filter(|_| here.at[own].after(start.at[own]).abs() < count as f64);
            let Some((entry, place, covered)) = step else { break };
            let next = self.footed(place, here.at[1 - own]);
            if next.gap > EXIT_GAPS.end * tolerance {
                here.at[own] = entry;
                let contact = self.bracketed(here, next);
                return Exit { contact, is_end: contact.gap < EXIT_GAPS.start * tolerance };
            }

            here = next;
            let earlier = rise;
            rise = Rise { distance: earlier.distance + covered, gap: here.gap - start.gap };
            let expected = if rise.gap > 0.0 { rise.distance_to(wanted, earlier) } else { f64::INFINITY };
            distance =
                (expected.min(GROWTH * rise.distance) - rise.distance).max(EXIT_GAP * tolerance - here.gap);
        }
        Exit { contact: here, is_end: true }
    }

    /// How fast the gap grows along the curve at an exit. NaN at a singular point.
    pub fn slope(&self, exit: Contact) -> f64 {
        let [place, foot] = [exit.at[self.own], exit.at[1 - self.own]];
        let path = &self.pair.paths[self.own];
        let own = path.own_curve(place.span).jet(place.t);
        let other = self.pair.paths[1 - self.own].curve(foot.span, path.span(place.span).origin).jet(foot.t);

        // The error of a foot is along the other curve, and would swamp a small slope. At a corner it is no error.
        let offset = (own.point - other.point).unit();
        let tangent = other.velocity.unit();
        let normal = if offset.dot(tangent).abs() <= FOOT_ERROR { offset.across(tangent) } else { offset };
        normal.dot(own.velocity.unit()).abs()
    }
}

impl Region<'_> {
    /// The nearest foot of an exit on any branch of the other curve, if that is not the one it has.
    fn nearer_foot(&self, walk: &Walk, start: Contact, exit: Contact) -> Option<Contact> {
        let own = walk.own;
        let [path, other] = [&self.pair.paths[own], &self.pair.paths[1 - own]];
        let began = path.point(start.at[own]);
        let reach = BRANCH_REACH * self.tolerance() + path.offset_to(began, exit.at[own]).norm();

        let reaches_span = |samples: &&[Contact]| {
            [samples[0], samples[samples.len() - 1]]
                .iter()
                .any(|sample| sample.at[own].span == start.at[own].span)
        };
        let branches = self.parts().filter(reaches_span).flat_map(|samples| {
            let [first, last] = Direction::BOTH
                .map(|way| outermost(samples.iter().copied(), 1 - own, way).map(|end| end.at[1 - own]));
            first.into_iter().chain(last.filter(|_| last != first))
        });

        // A joint has one sample, however far its arms go on together.
        let is_near = |place: Place| {
            let arm = if place.is_on_knot() { other.size(place.span) } else { 0.0 };
            other.offset_to(began, place).norm() <= reach + arm
        };
        let starts = branches.filter(|&place| place != start.at[1 - own] && is_near(place));
        let nearest =
            starts.map(|place| walk.footed(exit.at[own], place)).min_by_key(|contact| contact.gap.to_bits());
        nearest.filter(|nearest| nearest.gap < exit.gap - self.rounding(exit))
    }

    /// Where curve `own` leaves the region in `direction`.
    pub(super) fn exit(&self, own: usize, direction: Direction) -> Exit {
        let start = outermost(self.samples(), own, direction).expect("a part has a sample");
        if self.closure.is_endless[own] || self.pair.paths[own].ends_at(start.at[own], direction) {
            return Exit { contact: start, is_end: true };
        }

        let walk = Walk { pair: self.pair, own, direction };
        let first = if self.is_exact(start) { start } else { walk.footed(start.at[own], start.at[1 - own]) };
        if first.gap.is_infinite() {
            return Exit { contact: start, is_end: true };
        }
        let mut exit = walk.walk(first);
        for _ in 0..MAX_BRANCHES {
            let Some(nearer) = self.nearer_foot(&walk, start, exit.contact).filter(|_| !exit.is_end) else {
                break;
            };
            exit = walk.walk(nearer);
        }
        exit
    }

    pub(super) fn exits(&self) -> Exits {
        [0, 1].map(|own| Direction::BOTH.map(|direction| self.exit(own, direction)))
    }
}
