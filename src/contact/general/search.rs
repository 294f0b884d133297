//! Every contact of two curves, or of one with itself, however degenerate.
//!
//! Each curve is halved into narrow pieces and dots. Pairs of pieces that are near each other tile
//! the set within the tolerance; their marks are joined into regions, and each region is one hit.

use super::gap::{RUN_WIDTH, Run, too_intricate};
use super::piece_pair::Cell;
use crate::bezier::homogeneous::{MAX_NEWTON_STEPS, Shape, Span, Spot, step_to_meet};
use crate::bezier::pieces::{Form, Pieces, RESOLUTION, are_apart};
use crate::contact::hit::{Hit, HitKind};
use crate::contact::order::{contact, sharpen};
use crate::contact::planar::tangency::Claim;
use crate::contact::regions::{Mark, Regions};
use crate::error::Result;
use crate::memory;

/// Pairs of pieces and interpolations in one call: 256 for each crossing that two curves of degree
/// 64 can have.
const WORK_LIMIT: usize = 1 << 20;
/// A stretch must be this many tolerances long to be an overlap. Two ends that pass each other at
/// a clear angle stay within the tolerance for less.
const LEAST_OVERLAP: f64 = 8.0;
/// The two sides of a cusp stay within the tolerance for about tolerance^(2/3). A curve that retraces
/// itself for this many times √tolerance is folded.
const LEAST_FOLD: f64 = 4.0;
/// Rounding error of a point in the frame, for each degree.
const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// Memory that calls reuse.
#[derive(Default)]
pub(crate) struct Workspace {
    pub a: Pieces,
    pub b: Pieces,
    pub claims: Vec<Claim>,
    regions: Regions,
    pending: Vec<(usize, usize)>,
    runs: Vec<Run>,
}

impl Workspace {
    /// Appends a hit, in the frame, for each region of the two shapes. If `is_self`, they are the
    /// same and only s < t counts.
    pub fn contacts(&mut self, tolerance: f64, is_self: bool, hits: &mut Vec<Hit>) -> Result<()> {
        self.mark(tolerance, is_self)?;
        for marks in self.regions.finish()? {
            let region = Region { a: &self.a.shape, b: &self.b.shape, marks, tolerance };
            let touches_diagonal = is_self && marks.iter().any(|mark| mark.spot.s >= mark.spot.t);
            if let Some(hit) = if touches_diagonal { region.fold() } else { region.hit() } {
                memory::push(hits, hit)?;
            }
        }
        Ok(())
    }

    fn mark(&mut self, tolerance: f64, is_self: bool) -> Result<()> {
        let Self { a, b, regions, pending, runs, .. } = self;
        a.reset(tolerance)?;
        b.reset(tolerance)?;
        regions.marks.clear();
        pending.clear();
        memory::push(pending, (0, 0))?;
        let mut budget = WORK_LIMIT;
        while let Some((i, j)) = pending.pop() {
            budget = budget.checked_sub(1).ok_or_else(too_intricate)?;
            memory::reserve(pending, 3)?;
            let (a_bends, b_bends) = (a[i].form == Form::Bent, b[j].form == Form::Bent);
            if is_self && a[i].span.start == b[j].span.start {
                if a_bends {
                    let (own, other) = (a.halves(i)?, b.halves(j)?);
                    pending.extend([(own[0], other[0]), (own[0], other[1]), (own[1], other[1])]);
                }
            } else if are_apart((a, i), (b, j), RUN_WIDTH * tolerance) {
            } else if a_bends && (!b_bends || a[i].bounds.extent() >= b[j].bounds.extent()) {
                pending.extend(a.halves(i)?.map(|half| (half, j)));
            } else if b_bends {
                pending.extend(b.halves(j)?.map(|half| (i, half)));
            } else {
                Cell { a: (&a.shape, &a[i]), b: (&b.shape, &b[j]), tolerance }.mark(
                    regions,
                    runs,
                    &mut budget,
                )?;
            }
        }
        Ok(())
    }
}

fn is_end(t: f64) -> bool {
    t == 0.0 || t == 1.0
}

impl Spot {
    /// How many of its parameters are ends.
    fn ends(&self) -> usize {
        usize::from(is_end(self.s)) + usize::from(is_end(self.t))
    }
}

/// A connected piece of the set within the tolerance.
struct Region<'a> {
    a: &'a Shape,
    b: &'a Shape,
    /// Sorted by s.
    marks: &'a [Mark],
    tolerance: f64,
}

impl Region<'_> {
    /// Marks reach a little beyond the tolerance. These are within it.
    fn spots(&self) -> impl DoubleEndedIterator<Item = Spot> + Clone {
        self.marks.iter().map(|mark| mark.spot).filter(|spot| spot.gap <= self.tolerance)
    }

    fn measure(&self, s: f64, t: f64) -> Spot {
        Spot { s, t, gap: (self.a.at(s) - self.b.at(t)).norm() }
    }

    fn point_hit(&self, spot: Spot, multiplicity: u32) -> Hit {
        Hit::at(spot.s, spot.t, multiplicity, self.a.at(spot.s).into(), spot.gap)
    }

    fn overlap_hit(&self, from: Spot, to: Spot) -> Hit {
        let (mut from, mut to) = if from.s <= to.s { (from, to) } else { (to, from) };
        // B may go out and back along A. One step of the parameter keeps s below s_end.
        if from.s == to.s {
            (from.s, to.s) = if to.s < 1.0 {
                (from.s, to.s.max(f64::MIN_POSITIVE).next_up())
            } else {
                (from.s.next_down(), to.s)
            };
        }
        Hit { kind: HitKind::Overlap, s_end: to.s, t_end: to.t, ..self.point_hit(from, 0) }
    }

    fn travel(&self, from: Spot, to: Spot) -> f64 {
        self.a.travel(from.s, to.s).max(self.b.travel(from.t, to.t))
    }

    /// The best spot on the boundary of the square in the same place as `spot`: a corner if there
    /// is one, and otherwise the one with the least gap.
    fn best_end(&self, spot: Spot) -> Spot {
        let same_place = self
            .spots()
            .filter(|other| other.ends() > 0 && self.travel(spot, *other) <= 2.0 * self.tolerance);
        same_place.min_by_key(|other| (2 - other.ends(), other.gap.to_bits())).unwrap_or(spot)
    }

    /// The two ends that are furthest apart in the square, if they make an overlap.
    fn overlap(&self) -> Option<Hit> {
        let ends = self.spots().filter(|spot| spot.ends() > 0);
        let pairs =
            ends.clone().enumerate().flat_map(|(k, to)| ends.clone().take(k).map(move |from| (from, to)));
        let length = |(from, to): &(Spot, Spot)| (to.s - from.s).abs() + (to.t - from.t).abs();
        let (from, to) = pairs.max_by(|a, b| length(a).total_cmp(&length(b)))?;
        (self.travel(from, to) > LEAST_OVERLAP * self.tolerance)
            .then(|| self.overlap_hit(self.best_end(from), self.best_end(to)))
    }

    /// For a region of one curve that reaches s = t: an overlap if the curve retraces itself.
    fn fold(&self) -> Option<Hit> {
        let (from, to) = (self.spots().next()?, self.spots().next_back()?);
        let is_fold = self.a.travel(from.s, from.t).min(self.travel(from, to))
            > LEAST_FOLD * self.tolerance.sqrt().max(self.tolerance);
        is_fold.then(|| self.overlap_hit(from, to))
    }

    /// Descends to where the curves are nearest.
    fn polish(&self, mut spot: Spot, (s_span, t_span): (Span, Span)) -> Spot {
        let mut length = 1.0;
        for _ in 0..MAX_NEWTON_STEPS {
            let (ds, dt) = step_to_meet(self.a.jet(spot.s), self.b.jet(spot.t));
            let (s, t) = (s_span.clamp(spot.s + length * ds), t_span.clamp(spot.t + length * dt));
            // Along a shallow crossing the step is right in s, but too long for t to follow linearly.
            let (t, gap) = self.b.foot(&self.a.at(s), t_span, t);
            let is_last = (s - spot.s).abs() <= f64::EPSILON.sqrt() * RESOLUTION;
            if gap < spot.gap || (is_last && gap <= self.tolerance && gap <= spot.gap + ROUNDING) {
                (spot, length) = (Spot { s, t, gap }, 1.0);
            } else {
                length *= 0.25;
            }
            if is_last || !ds.is_finite() || length < RESOLUTION {
                break;
            }
        }
        spot
    }

    fn hit(&self) -> Option<Hit> {
        let best = self.spots().min_by_key(|spot| spot.gap.to_bits())?;
        if let Some(overlap) = self.overlap() {
            return Some(overlap);
        }
        let (a, b, tolerance) = (self.a, self.b, self.tolerance);
        let fixed = |spot: Spot| contact(a, b, spot, (Span::at(spot.s), Span::at(spot.t)), tolerance).1;
        let end = self
            .spots()
            .filter(|spot| spot.ends() > 0)
            .min_by_key(|spot| (2 - spot.ends(), spot.gap.to_bits()));
        let is_dot = |shape: &Shape| shape.size() <= RESOLUTION * tolerance;
        if let Some(corner) =
            end.filter(|spot| spot.ends() == 2 && (spot.gap <= best.gap || !(is_dot(a) || is_dot(b))))
        {
            return Some(self.point_hit(corner, fixed(corner)));
        }
        let spans = self.marks.iter().fold((Span::at(best.s), Span::at(best.t)), |(s, t), mark| {
            (s.union(mark.s_span), t.union(mark.t_span))
        });
        if is_dot(a) || is_dot(b) {
            let spot = match is_dot(b) {
                true => self.measure(sharpen(a, &b.at(best.t), best.s, spans.0, tolerance), best.t),
                false => self.measure(best.s, sharpen(b, &a.at(best.s), best.t, spans.1, tolerance)),
            };
            return Some(self.point_hit(if spot.gap <= tolerance { spot } else { best }, 1));
        }
        let rounding = ROUNDING * (a.degree() + b.degree()) as f64;
        let crossing = self.polish(best, spans);
        let (spot, multiplicity) = contact(a, b, crossing, spans, tolerance);
        // An end that is as good gives an exact parameter, and one of higher order is the better hit.
        Some(match end.map(|end| (end, fixed(end))) {
            Some((end, order)) if order >= multiplicity.max(2) => self.point_hit(end, order),
            Some((end, _)) if multiplicity == 1 && end.gap <= spot.gap + rounding => self.point_hit(end, 1),
            _ => self.point_hit(spot, multiplicity),
        })
    }
}
