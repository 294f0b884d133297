//! One step on a piece of a span and a piece of a patch.

use super::crossing::Crossing;
use super::flat::Quadrilateral;
use super::parts::{Part, Parts};
use super::scene::Couple;
use super::track::{Lead, foot_of};
use super::verdicts::{Clearance, Findings, Judge};
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::larger;
use crate::numeric::quick_path::QuickPath;
use crate::surfaces::patch::cone::Secants;
use crate::surfaces::patch::evaluate::PatchJet;
use crate::surfaces::patch::grid::{Rectangle, WHOLE, paired};
use crate::surfaces::patch::perpendicular::solve_held;
use crate::surfaces::patch::piece::Piece;
use crate::surfaces::patch::series::PatchSeries;

/// Tuning: clipping goes on while it leaves no more than this share of some parameter.
const GOOD_CLIP: f64 = 0.5;
/// Tuning: a curve hugs a patch if its gap and its slope would keep it within this share of its length.
const HUGGING: f64 = 1.0 / 32.0;
/// Tuning: the flat model is asked once the pieces are within this share of their size of it.
const NEARLY_FLAT: f64 = 1.0 / 8.0;

/// A piece of the span and one of the patch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub range: Interval,
    pub rectangle: Rectangle,
    /// Whether its crossing is known not to be plain.
    pub is_intricate: bool,
}

/// What is left to do.
pub(super) enum Left {
    Nothing,
    One(Pair),
    Two([Pair; 2]),
    /// The ranges that a track left unknown. If it found a part, they had better wait for the other patches.
    Unknown {
        pair: Pair,
        should_wait: bool,
    },
}

/// Memory that steps reuse.
#[derive(Default)]
pub(super) struct Bench {
    pub curve: Piece,
    patch: Piece,
    series: PatchSeries,
    pub findings: Findings,
}

impl Pair {
    /// The part between these shares of u, of v and of the curve.
    fn part(self, [u, v, t]: [Interval; 3]) -> Self {
        Self {
            range: self.range.part(t),
            rectangle: [self.rectangle[0].part(u), self.rectangle[1].part(v)],
            ..self
        }
    }

    fn ranges(self) -> [Interval; 3] {
        [self.rectangle[0], self.rectangle[1], self.range]
    }
}

impl Couple<'_> {
    /// The shares of u, of v and of the curve outside which the pieces are apart.
    fn clipped(&self, Bench { curve, patch, .. }: &Bench) -> Option<[Interval; 3]> {
        let cut = |piece: &Piece, along: usize, other: &Piece, direction: Vector| match direction.direction()
        {
            Some(direction) => piece.clip(along, direction, other.levels(direction).grown(self.apart())),
            None => Some(Interval::UNIT),
        };
        let [by_u, by_v] = patch.chords();
        let normal = by_u.cross(by_v);
        let mut of_curve = cut(curve, 0, patch, normal)?;

        // The patch is seen along the curve if that crosses it, and otherwise from above.
        let is_steep = of_curve.width() <= GOOD_CLIP;
        let view = if is_steep { curve.chords()[0] } else { normal };
        let across = [by_v.cross(view), by_u.cross(view)];
        for direction in across.into_iter().filter(|_| !is_steep) {
            of_curve = of_curve.common(cut(curve, 0, patch, direction)?)?;
        }
        Some([cut(patch, 0, curve, across[0])?, cut(patch, 1, curve, across[1])?, of_curve])
    }

    /// The lead of a `range` that hugs the patch, or a side of it; with the patch's jet and the offset there.
    fn lead(&self, range: Interval, start: [f64; 2]) -> Option<(Lead, PatchJet, Vector)> {
        let own = self.curve.jet(range.lerp(0.5));
        let advance = own.velocity * (0.5 * range.width());
        let (foot, gap) = self.patch.foot(own.point, WHOLE, start);
        (gap <= HUGGING * advance.norm() + self.together()).then_some(())?;

        let try_with = |foot: [f64; 2], held: Option<usize>| {
            let jet = self.patch.jet(foot);
            let rate = solve_held(jet.metric(), jet.levels(advance), held)?;
            let (offset, drift) = (own.point - jet.point, (advance - jet.advance(rate)).norm());
            // A side is followed only while that costs no more than the gap that there is.
            let allowed = if held.is_some() { gap + self.tolerance } else { HUGGING * advance.norm() };
            let is_hugging = drift <= allowed && offset.norm() <= gap + 0.5 * self.tolerance;
            is_hugging.then_some((Lead { range, foot, rate, held }, jet, offset))
        };
        let on_side = |along: usize| {
            let side = paired(along, foot[along].round(), foot[1 - along]);
            ((self.patch.at(side) - own.point).norm() <= gap + 0.5 * self.tolerance).then_some(())?;
            try_with(side, Some(along))
        };
        on_side(0).or_else(|| on_side(1)).or_else(|| try_with(foot, None))
    }

    /// Follows the feet of a `pair` whose curve hugs the patch. Returns whether the bench has findings.
    fn follow(&self, pair: Pair, bench: &mut Bench) -> Result<bool> {
        let start = pair.rectangle.map(|range| range.lerp(0.5));
        let Some((lead, jet, offset)) = self.lead(pair.range, start) else { return Ok(false) };
        let ways = [0, 1].map(|k| if lead.held == Some(k) { 1.0 - 2.0 * lead.foot[k] } else { 0.0 });
        let clearance =
            |piece: &Piece| Secants::of(piece, self.resolution()).map(|secants| Clearance { secants, ways });

        // A track is of no use unless it can decide its own middle.
        let gap = offset.norm();
        let allowed = if gap <= self.together() {
            larger(0.25 * (self.tolerance - gap), self.resolution())
        } else {
            let proved = clearance(&bench.patch)
                .map_or(0.0, |clearance| clearance.distances(offset, [offset].into_iter()).start);
            if proved <= self.apart() + self.resolution() {
                return Ok(false);
            }
            larger(0.25 * (proved - self.apart()), self.resolution())
        };
        let Some(track) = self.track(&lead, &jet, allowed, &mut bench.series)? else { return Ok(false) };

        // The secants run from the feet to the piece.
        let is_all_within =
            track.polygon.iter().all(|station| (0..3).all(|k| station[k].abs() <= 0.5 * self.tolerance));
        let mut around = None;
        if !is_all_within {
            let holding =
                |rectangle: Rectangle, station| [0, 1].map(|k| rectangle[k].including(foot_of(station)[k]));
            bench.patch.load_patch(&self.patch, track.polygon.into_iter().fold(pair.rectangle, holding))?;
            around = clearance(&bench.patch);
        }
        let findings = &mut bench.findings;
        findings.parts.clear();
        findings.unknown.clear();
        Judge { couple: self, track: &track, clearance: around, findings, visits: 0 }.sort(
            &track.polygon,
            pair.range,
            0,
        )?;

        let is_useful = findings.unknown != [pair.range];
        if !is_useful && !is_all_within {
            bench.patch.load_patch(&self.patch, pair.rectangle)?;
        }
        Ok(is_useful)
    }

    /// Settles a `pair` that is flat, and otherwise narrows it by its flat model, or halves what bends most.
    fn flatten(&self, pair: Pair, Bench { curve, patch, .. }: &Bench, parts: &mut Parts) -> Result<Left> {
        let quadrilateral = Quadrilateral::new(patch.corners(), self.resolution());
        let [start, end, ..] = curve.corners();
        let lengths = patch.chords().map(Vector::norm);
        let mut bends = [patch.bend(0), patch.bend(1), curve.bend(0)];
        let size = lengths[0] + lengths[1] + 2.0 * (bends[0] + bends[1]);
        // Twist and mixed weights fall with either parameter.
        let shorter = usize::from(lengths[1] + bends[1] < lengths[0] + bends[0]);
        bends[1 - shorter] += quadrilateral.twist + 0.25 * patch.mixing().min(4.0) * size;
        let error: f64 = bends.iter().sum();

        let can_halve = |k: &usize| !pair.ranges()[*k].halves().contains(&pair.ranges()[*k]);
        let most_bent = (0..3).filter(can_halve).max_by_key(|&k| bends[k].to_bits());
        let Some(along) = most_bent
            .filter(|&along| error > 2.0 * self.resolution() && bends[along] > 0.25 * self.resolution())
        else {
            let near = quadrilateral.near([start, end], self.together());
            if let Some(near) = near.filter(|near| near.distance <= self.apart() + error) {
                let best =
                    self.footed(pair.range.lerp(near.nearest), pair.rectangle.map(|range| range.lerp(0.5)));
                parts.add(
                    Part {
                        range: pair.range.part(near.shares),
                        best,
                        feet: [best.foot.at; 2],
                        crossing: 0.0,
                    },
                    self.tolerance,
                )?;
            }
            return Ok(Left::Nothing);
        };

        if error <= NEARLY_FLAT * (size + (end - start).norm()) {
            let Some(near) = quadrilateral.near([start, end], self.apart() + error) else {
                return Ok(Left::Nothing);
            };
            if near.shares.width() <= GOOD_CLIP && pair.range.part(near.shares) != pair.range {
                return Ok(Left::One(pair.part([Interval::UNIT, Interval::UNIT, near.shares])));
            }
        }
        let half =
            |half: Interval| pair.part([0, 1, 2].map(|k| if k == along { half } else { Interval::UNIT }));
        Ok(Left::Two(Interval::UNIT.halves().map(half)))
    }

    /// Adds what one step finds of a `pair` to `parts`. The whole span has this size.
    pub fn step(&self, mut pair: Pair, span_size: f64, bench: &mut Bench, parts: &mut Parts) -> Result<Left> {
        bench.curve.load_curve(self.curve, pair.range)?;
        bench.patch.load_patch(&self.patch, pair.rectangle)?;
        let Some(shares) = self.clipped(bench) else { return Ok(Left::Nothing) };

        if !pair.is_intricate && QuickPath::PlainCrossing.is_on() {
            match self.crossing([&bench.curve, &bench.patch], pair.range, pair.rectangle, span_size) {
                Crossing::Plain(part) => return parts.add(part, self.tolerance).map(|()| Left::Nothing),
                Crossing::Intricate => pair.is_intricate = true,
                Crossing::Unknown => {}
            }
        }
        let clipped = pair.part(shares);
        let has_shrunk = |k: usize| shares[k].width() <= GOOD_CLIP && clipped.ranges()[k] != pair.ranges()[k];
        if (0..3).any(has_shrunk) {
            return Ok(Left::One(clipped));
        }

        let is_long = bench.curve.size(0) > self.tolerance / HUGGING;
        if is_long && QuickPath::FootTrack.is_on() && self.follow(pair, bench)? {
            for part in &mut bench.findings.parts {
                part.best = self.footed(part.best.place.t, part.best.foot.at);
                parts.add(*part, self.tolerance)?;
            }
            return Ok(Left::Unknown { pair, should_wait: !bench.findings.parts.is_empty() });
        }
        self.flatten(pair, bench, parts)
    }
}
