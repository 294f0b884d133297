//! What a track proves: on which ranges the curve is within the tolerance of the patch, and on which it is apart from a piece.
//!
//! It is within where the offset is short and the foot is on the patch. It is apart where the offset is long and stands clear
//! of every secant from the foot to the piece.

use super::parts::Part;
use super::scene::Couple;
use super::track::{Station, Track, foot_of, offset_of};
use crate::algebra::poly::casteljau;
use crate::algebra::poly::chebyshev::{DEGREE, LEN};
use crate::algebra::poly::horner::bernstein;
use crate::algebra::roots::real::bracket::bracketed;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::{larger, smaller};
use crate::numeric::memory;
use crate::surfaces::patch::cone::Secants;

/// Its bend falls fourfold with each halving, and a straight one then twofold: from 1 to the least resolution.
const MAX_HALVINGS: usize = 56;
/// A polynomial of this degree crosses each of the few levels that matter a dozen times at most.
const MAX_VISITS: usize = 2048;
/// Tuning: a foot that wavers over a side of the patch is followed for this many halvings.
const WAVERING_HALVINGS: usize = 3;

type Polygon = [Station; LEN];

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Within,
    Apart,
    Unknown,
}

/// The secants of a piece that holds the feet, and which way the piece lies from them in each parameter.
#[derive(Clone, Copy)]
pub(super) struct Clearance {
    pub secants: Secants,
    pub ways: [f64; 2],
}

impl Clearance {
    /// The direction in which an `offset` is measured. Inside the patch that is its normal. From a side it may lean outward.
    fn direction(&self, offset: Vector) -> Vector {
        let [by_u, by_v, normal] = self.secants.axes.axes;
        let upright = normal * offset.dot(normal).signum();
        let Some(along) = (0..2).find(|&k| self.ways[k] != 0.0) else { return upright };
        let leaning = offset.across([by_v, by_u][along]);
        let is_outward = leaning.dot(self.secants.axes.duals[along]) * self.ways[along] < 0.0;
        leaning.direction().filter(|_| is_outward).unwrap_or(upright)
    }

    /// A bound from below on the distance to the piece, for each of `offsets`; in the direction for a `typical` one. If unit
    /// secants have products of up to σ with that, it is √(1 − σ²) of the part along it, less σ of the part across.
    pub fn distances(&self, typical: Vector, offsets: impl Iterator<Item = Vector>) -> Interval {
        let direction = self.direction(typical);
        let sine = smaller(self.secants.steepest(direction, self.ways), 1.0);
        let cosine = (1.0 - sine * sine).sqrt();
        let bounds =
            offsets.map(|offset| cosine * offset.dot(direction) - sine * offset.across(direction).norm());
        bounds.fold(Interval { start: f64::INFINITY, end: f64::NEG_INFINITY }, Interval::including)
    }
}

/// How far the foot of a `station` is beyond a side of the patch: u = 0, u = 1, v = 0 or v = 1.
fn beyond_side(station: Station, side: usize) -> f64 {
    let t = foot_of(station)[side / 2];
    if side.is_multiple_of(2) { -t } else { t - 1.0 }
}

/// What is left of a range after a track.
#[derive(Default)]
pub(super) struct Findings {
    pub parts: Vec<Part>,
    pub unknown: Vec<Interval>,
}

pub(super) struct Judge<'a> {
    pub couple: &'a Couple<'a>,
    pub track: &'a Track,
    pub clearance: Option<Clearance>,
    pub findings: &'a mut Findings,
    pub visits: usize,
}

impl Judge<'_> {
    /// How far beyond the patch a `station`'s foot is, in space.
    fn overhang(&self, station: Station) -> f64 {
        let beyond = foot_of(station).map(|t| larger(-t, t - 1.0));
        (0..2).filter(|&k| beyond[k] > 0.0).map(|k| beyond[k] * self.track.speeds[k]).sum()
    }

    /// The verdict on a whole `polygon`, or `None` if its halves may do better.
    fn verdict(&self, polygon: &Polygon, overhang: f64) -> Option<Verdict> {
        let (couple, error) = (self.couple, self.track.error);
        let offsets = polygon.iter().map(|&station| offset_of(station));
        let [first, last] = [polygon[0], polygon[DEGREE]].map(offset_of);
        let longest = offsets.clone().map(Vector::norm_sqr).fold(0.0, larger).sqrt();
        let is_still = offsets.clone().all(|offset| (offset - first).max_norm() <= 0.5 * couple.resolution());
        let towards = (first + last).direction().unwrap_or(Vector::ZERO);
        let shortest = offsets.clone().map(|offset| offset.dot(towards)).fold(f64::INFINITY, smaller);

        // A part must show a contact if it has one.
        let shows_contact = smaller(first.norm(), last.norm()) + error + overhang < couple.tolerance
            || shortest > couple.tolerance;
        let is_short = longest + error + overhang <= couple.together();
        if is_short && (shows_contact || is_still) {
            return Some(Verdict::Within);
        }
        let distances = self.clearance.map(|clearance| clearance.distances(first + last, offsets));
        if distances.is_some_and(|distances| distances.start - error > couple.apart()) {
            return Some(Verdict::Apart);
        }

        let may_be_within = larger(shortest, 0.0) + error + overhang <= couple.together();
        // The direction may turn, and then the bound is no better for being taken along it.
        let is_turning = shortest < 0.5 * longest;
        let may_be_apart = distances.is_some_and(|distances| {
            larger(distances.end, if is_turning { longest } else { 0.0 }) - error > couple.apart()
        });
        (is_still || !(may_be_within || may_be_apart)).then_some(Verdict::Unknown)
    }

    fn record(&mut self, verdict: Verdict, polygon: &Polygon, range: Interval) -> Result<()> {
        let Findings { parts, unknown } = self.findings;
        if verdict == Verdict::Unknown {
            let start = unknown.pop_if(|last| last.end == range.start).map_or(range.start, |last| last.start);
            return memory::push(unknown, Interval { start, ..range });
        } else if verdict == Verdict::Apart {
            return Ok(());
        }

        let ends = [(range.start, polygon[0]), (range.end, polygon[DEGREE])];
        let [first, last] = ends.map(|(t, station)| {
            let gap = offset_of(station).norm() + self.track.error;
            self.couple.contact(t, (foot_of(station).map(|each| Interval::UNIT.clamp(each)), gap))
        });
        let best = if last.gap < first.gap { last } else { first };
        match parts.last_mut().filter(|part| part.range.end == range.start) {
            Some(part) => {
                (part.range.end, part.feet[1]) = (range.end, last.foot.at);
                part.best = if best.gap < part.best.gap { best } else { part.best };
                Ok(())
            }
            None => {
                memory::push(parts, Part { range, best, feet: [first.foot.at, last.foot.at], crossing: 0.0 })
            }
        }
    }

    /// The share at which the foot passes a side of the patch, if it does so once, and not at an end.
    fn passage(&self, polygon: &Polygon) -> Option<f64> {
        (0..4).find_map(|side: usize| {
            let beyond = polygon.map(|station| beyond_side(station, side));
            let [first, last] = [beyond[0], beyond[DEGREE]];
            let is_clear = smaller(first.abs(), last.abs()) * self.track.speeds[side / 2]
                > 0.25 * self.couple.resolution();
            let is_steady = beyond.windows(2).all(|two| (two[1] > two[0]) == (last > first));
            (first * last < 0.0 && is_clear && is_steady).then(|| {
                bracketed(|t| bernstein(&beyond[..], t), (0.0, 1.0), last > first, first / (first - last))
            })
        })
    }

    /// Records the verdicts on a `polygon` over `range`, in order.
    pub fn sort(&mut self, polygon: &Polygon, range: Interval, depth: usize) -> Result<()> {
        self.visits += 1;
        let overhang = polygon.iter().map(|&station| self.overhang(station)).fold(0.0, larger);
        let mut verdict = self.verdict(polygon, overhang);
        let mut share = 0.5;
        if overhang > self.couple.resolution() && verdict.is_none_or(|verdict| verdict == Verdict::Unknown) {
            // The range is cut where the foot leaves the patch. Beyond that, only a clear gap is of any use.
            let is_outside = |side: usize| polygon.iter().all(|&station| beyond_side(station, side) >= 0.0);
            match self.passage(polygon) {
                Some(passage) => (verdict, share) = (None, passage),
                None if depth < WAVERING_HALVINGS && !(0..4).any(is_outside) => verdict = None,
                None => verdict = Some(Verdict::Unknown),
            }
        }
        if let Some(verdict) =
            verdict.or((depth == MAX_HALVINGS || self.visits >= MAX_VISITS).then_some(Verdict::Unknown))
        {
            return self.record(verdict, polygon, range);
        }

        let [mut left, mut right] = [*polygon; 2];
        casteljau::split(&mut left, &mut right, share);
        let middle = range.lerp(share);
        self.sort(&left, Interval { end: middle, ..range }, depth + 1)?;
        self.sort(&right, Interval { start: middle, ..range }, depth + 1)
    }
}
