//! From a region of the contact set to its hit: the kind, the order and the best point.

use super::hit::{Hit, HitKind};
use super::newton::{self, GAP_ROUNDING, PointPair};
use super::order::{highest_contact, order_at, sharpen};
use super::regions::Patch;
use crate::bezier::evaluate::Bezier;
use crate::bezier::projection::BACKTRACK;
use crate::bezier::subdivision::RESOLUTION;
use crate::geometry::interval::Interval;

/// A stretch must be this many tolerances long to be an overlap. Two ends that pass each other at
/// a clear angle stay within the tolerance for less.
const LEAST_OVERLAP: f64 = 8.0;
/// The two sides of a cusp stay within the tolerance for about tolerance^(2/3). A curve that retraces
/// itself for this many times √tolerance is folded.
const LEAST_FOLD: f64 = 4.0;

impl PointPair {
    /// How many of its parameters are ends.
    fn ends(&self) -> usize {
        [self.s, self.t].iter().filter(|&&parameter| parameter == 0.0 || parameter == 1.0).count()
    }
}

/// Of pairs on the boundary of the square, a corner if there is one, and then the least gap.
fn best_end(pairs: impl Iterator<Item = PointPair>) -> Option<PointPair> {
    pairs.filter(|pair| pair.ends() > 0).min_by_key(|pair| (2 - pair.ends(), pair.gap.to_bits()))
}

/// A connected piece of the contact set.
pub(super) struct Region<'a> {
    pub curves: [Bezier<'a>; 2],
    /// Sorted by s.
    pub patches: &'a [Patch],
    pub tolerance: f64,
}

impl Region<'_> {
    /// Patches go a little beyond the tolerance. These pairs are within it.
    fn pairs(&self) -> impl DoubleEndedIterator<Item = PointPair> + Clone {
        self.patches.iter().map(|patch| patch.best).filter(|pair| pair.gap <= self.tolerance)
    }

    fn point_hit(&self, pair: PointPair, multiplicity: u32) -> Hit {
        Hit::at(pair.s, pair.t, multiplicity, self.curves[0].at(pair.s).0, pair.gap)
    }

    fn overlap_hit(&self, from: PointPair, to: PointPair) -> Hit {
        let (mut from, mut to) = if from.s <= to.s { (from, to) } else { (to, from) };
        // B may go out and back along A. One step of the parameter keeps s below s_end.
        match (from.s == to.s, to.s < 1.0) {
            (true, true) => to.s = to.s.max(f64::MIN_POSITIVE).next_up(),
            (true, false) => from.s = from.s.next_down(),
            (false, _) => {}
        }
        Hit { kind: HitKind::Overlap, s_end: to.s, t_end: to.t, ..self.point_hit(from, 0) }
    }

    fn travel(&self, from: PointPair, to: PointPair) -> f64 {
        self.curves[0].travel(from.s, to.s).max(self.curves[1].travel(from.t, to.t))
    }

    /// The two ends that are furthest apart in the square, if they make an overlap.
    fn overlap(&self) -> Option<Hit> {
        let ends = self.pairs().filter(|pair| pair.ends() > 0);
        let couples =
            ends.clone().enumerate().flat_map(|(k, to)| ends.clone().take(k).map(move |from| (from, to)));
        let length = |(from, to): &(PointPair, PointPair)| (to.s - from.s).abs() + (to.t - from.t).abs();
        let (from, to) = couples.max_by(|a, b| length(a).total_cmp(&length(b)))?;

        // Points in contact with one point are within two tolerances of each other.
        let best_near = |end: PointPair| {
            best_end(ends.clone().filter(|&other| self.travel(end, other) <= 2.0 * self.tolerance))
                .unwrap_or(end)
        };
        (self.travel(from, to) > LEAST_OVERLAP * self.tolerance)
            .then(|| self.overlap_hit(best_near(from), best_near(to)))
    }

    /// For a region of one curve that reaches s = t: an overlap if the curve retraces itself.
    pub fn fold(&self) -> Option<Hit> {
        let from = self.pairs().next()?;
        let to = self.pairs().next_back()?;
        let length = self.curves[0].travel(from.s, from.t).min(self.travel(from, to));
        (length > LEAST_FOLD * self.tolerance.sqrt().max(self.tolerance)).then(|| self.overlap_hit(from, to))
    }

    /// Descends to where the curves are nearest.
    fn polish(&self, start: PointPair, ranges: [Interval; 2]) -> PointPair {
        // Along a shallow crossing the step is right in s, but too long for t to follow linearly.
        let [a, b] = self.curves;
        let reproject = |from: PointPair, [ds, dt]: [f64; 2]| {
            let lengths = std::iter::successors(Some(1.0), |length| Some(length * BACKTRACK));
            lengths.take_while(|&length| length >= RESOLUTION && ds.is_finite()).find_map(|length| {
                let s = ranges[0].clamp(from.s + length * ds);
                let (t, gap) = b.foot(a.at(s), ranges[1], ranges[1].clamp(from.t + length * dt));
                (gap < from.gap).then_some([s, t])
            })
        };
        Some(newton::converge(self.curves, ranges, [start.s, start.t], reproject))
            .filter(|pair| pair.gap <= self.tolerance)
            .unwrap_or(start)
    }

    /// The hit where curve `point` is a single point.
    fn hit_of_point(&self, point: usize, best: PointPair, ranges: [Interval; 2]) -> Hit {
        let curve = 1 - point;
        let mut at = [best.s, best.t];
        at[curve] = sharpen(
            self.curves[curve],
            self.curves[point].at(at[point]),
            at[curve],
            ranges[curve],
            self.tolerance,
        );
        let sharpened = PointPair::measure(self.curves, at[0], at[1]);
        self.point_hit(if sharpened.gap <= self.tolerance { sharpened } else { best }, 1)
    }

    pub fn hit(&self) -> Option<Hit> {
        let best = self.pairs().min_by_key(|pair| pair.gap.to_bits())?;
        if let Some(overlap) = self.overlap() {
            return Some(overlap);
        }

        // End points that coincide give the hit their exact parameters.
        let Self { curves, tolerance, .. } = *self;
        let end = best_end(self.pairs());
        let point = (0..2).rfind(|&k| curves[k].size() <= RESOLUTION * tolerance);
        if let Some(corner) = end.filter(|end| end.ends() == 2 && (end.gap <= best.gap || point.is_none())) {
            return Some(self.point_hit(corner, order_at(curves, corner, tolerance)));
        }

        let whole = |[s, t]: [Interval; 2], patch: &Patch| [s.union(patch.s_range), t.union(patch.t_range)];
        let ranges = self.patches.iter().fold([Interval::at(best.s), Interval::at(best.t)], whole);
        if let Some(point) = point {
            return Some(self.hit_of_point(point, best, ranges));
        }

        // An end that is as good gives an exact parameter, and one of higher order is the better hit.
        let (pair, multiplicity) = highest_contact(curves, self.polish(best, ranges), ranges, tolerance);
        let rounding = GAP_ROUNDING * (curves[0].degree() + curves[1].degree()) as f64;
        Some(match end.map(|end| (end, order_at(curves, end, tolerance))) {
            Some((end, order)) if order >= multiplicity.max(2) => self.point_hit(end, order),
            Some((end, _)) if multiplicity == 1 && end.gap <= pair.gap + rounding => self.point_hit(end, 1),
            _ => self.point_hit(pair, multiplicity),
        })
    }
}
