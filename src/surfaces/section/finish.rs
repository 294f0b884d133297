//! From the graph to splines in the caller's units, each checked against both parties as the last step.

use super::conic::Conic;
use super::graph::{Graph, Trail};
use super::leg::{Leg, checkpoints};
use super::meeting::{Meeting, Station};
use super::result::{Branch, Section, Sense, Vertex};
use crate::algebra::poly::chebyshev::{DEGREE, LEN};
use crate::curves::contact::hit::HitKind;
use crate::curves::spline::builder::{Builder, NewSpan};
use crate::curves::spline::prepared::Spline;
use crate::curves::spline::span::Source;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::memory;
use crate::numeric::sort::sort_in_place;
use std::ops::Range;

/// Tuning: two derivatives that differ by less than this share were meant to be one.
const KINK: f64 = power_of_two(-8);
/// Tuning: the speed of a branch stays within this factor of 1.
const SPEED_RANGE: f64 = 4.0;
/// The coordinates of a station that each of the three splines has.
const GROUPS: [Range<usize>; 3] = [0..3, 3..5, 5..7];
/// A span is straight if its control points are off their chord by this share of their size: the rounding of its fit.
const STRAIGHT: f64 = power_of_two(-44);

fn unverified() -> Error {
    Error::no_convergence("the section could not be verified at this `tolerance`")
}

/// Ranges for `legs`, each about as long as it is, such that their speeds agree at each joint.
fn ranges_of(legs: &[Leg]) -> Result<Vec<Interval>> {
    let mut ranges: Vec<Interval> = memory::with_capacity(legs.len())?;
    for (index, leg) in legs.iter().enumerate() {
        let length: f64 = leg.0.windows(2).map(|two| two[0].distance(two[1])).sum();
        let matching = ranges.last().map(|last| {
            last.width() * leg.0[0].distance(leg.0[1]) / legs[index - 1].0[DEGREE - 1].distance(leg.0[0])
        });
        let width = matching
            .filter(|width| (length / SPEED_RANGE..=length * SPEED_RANGE).contains(width))
            .unwrap_or(length);
        let start = ranges.last().map_or(0.0, |last| last.end);
        ranges.push(Interval {
            start,
            end: (start + width).max((start + f64::EPSILON) * (1.0 + 64.0 * f64::EPSILON)),
        });
    }
    Ok(ranges)
}

/// Gives two legs of these `widths` one derivative at their joint, in each spline in which they nearly have.
fn smooth([before, after]: [&mut Leg; 2], widths: [f64; 2]) {
    let rates =
        [(before.0[DEGREE] - before.0[DEGREE - 1]) / widths[0], (after.0[1] - after.0[0]) / widths[1]];
    // The longer leg knows it better, and would be moved further.
    let mean = (rates[0] * widths[0] + rates[1] * widths[1]) / (widths[0] + widths[1]);
    for group in GROUPS {
        let size = |vector: Station| vector.0[group.clone()].iter().fold(0.0, |most, x| x.abs().max(most));
        if size(rates[0] - rates[1]) <= KINK * size(mean) {
            for k in group {
                (before.0[DEGREE - 1].0[k], after.0[1].0[k]) =
                    (before.0[DEGREE][k] - mean[k] * widths[0], after.0[0][k] + mean[k] * widths[1]);
            }
        }
    }
}

impl Meeting<'_> {
    /// The largest gap along a `leg`. If it has the parameter of a `conic` over a range, that is its curve in space.
    fn gap_along(&self, leg: &Leg, conic: Option<(Conic, Interval)>) -> f64 {
        let gap = |t: f64| {
            let station = leg.at(t);
            self.gap_at(station, conic.map_or(station.point(), |(conic, range)| conic.at(range.lerp(t))))
        };
        checkpoints().chain([0.0, 1.0]).map(gap).fold(0.0, f64::max)
    }

    /// Makes the joints of `legs` smooth wherever that keeps them as near as they must be. Returns their largest gap.
    fn smoothed(&self, legs: &mut [Leg], ranges: &[Interval]) -> f64 {
        let (mut largest, mut rough) = (0.0, legs[0]);
        for index in 0..legs.len() {
            let next = legs.get(index + 1).copied();
            if let [own, next, ..] = &mut legs[index..] {
                smooth([own, next], [ranges[index].width(), ranges[index + 1].width()]);
            }
            legs[index].0.iter_mut().for_each(|station| *station = self.kept_inside(*station));
            let mut gap = self.gap_along(&legs[index], None);
            if gap > 0.5 * self.fit {
                let of_rough = self.gap_along(&rough, None);
                if gap > (of_rough + 0.5 * self.fit).min(self.tolerance) {
                    (legs[index], gap) = (rough, of_rough);
                }
            }
            (largest, rough) = (gap.max(largest), next.unwrap_or(rough));
        }
        largest
    }

    /// One of the three splines, in this `dimension`. `map` gives a station's offset from `origin`.
    #[inline(never)]
    fn spline(
        &self,
        legs: &[Leg],
        ranges: &[Interval],
        dimension: usize,
        origin: Vector,
        map: &dyn Fn(Station) -> Vector,
    ) -> Result<Spline> {
        let bounds = Bounds::of(legs.iter().flat_map(|leg| leg.0.map(map)));
        let magnitude = bounds.magnitude() + origin.max_norm();
        let mut builder = Builder::new(bounds.extent(), magnitude, legs.len(), LEN * legs.len())?;
        for (leg, &range) in legs.iter().zip(ranges) {
            let start = origin + map(leg.start());
            let offsets = leg.0.map(|station| (origin - start) + map(station));
            let off_chord = |k: usize| {
                offsets[k] - offsets[0] - (offsets[DEGREE] - offsets[0]) * (k as f64 / DEGREE as f64)
            };
            let is_straight = (1..DEGREE).all(|k| off_chord(k).max_norm() <= STRAIGHT * bounds.extent());
            let all = offsets.map(|offset| (offset * builder.scale).weighted(1.0));
            let control = if is_straight { &[all[0], all[DEGREE]][..] } else { &all };
            builder.push_joined(NewSpan {
                control,
                is_rational: false,
                origin: start,
                range,
                sweep: 0.0,
                source: Source::default(),
            });
        }
        builder.finish_spans(dimension, false)
    }

    /// The branch of these `legs`, and its largest gap.
    fn branch(&self, kind: HitKind, mut legs: Vec<Leg>, [from, to]: [usize; 2]) -> Result<(Branch, f64)> {
        // It starts in the first period of each parameter.
        let first = legs[0].at(0.5);
        let laps = Station::of(
            Vector::ZERO,
            [0, 1].map(|party| {
                [0, 1].map(|k| if self.parties[party].repeats(k) { first.on(party)[k].floor() } else { 0.0 })
            }),
        );
        legs.iter_mut().flat_map(|leg| &mut leg.0).for_each(|station| *station = *station - laps);

        let in_model = |point: Vector| (self.origin + point * self.unit).0;
        let is_closed = from == to && legs[0].start().distance(legs[legs.len() - 1].end()) <= self.tolerance;
        let (conic, mut ranges, gap);
        (conic, legs, ranges, gap) = match self.as_conic(&legs, is_closed)? {
            Some((conic, legs, ranges)) => {
                let gap = legs
                    .iter()
                    .zip(&ranges)
                    .map(|(leg, &range)| self.gap_along(leg, Some((conic, range))))
                    .fold(0.0, f64::max);
                (Some(conic), legs, ranges, gap)
            }
            None => {
                let ranges = ranges_of(&legs)?;
                let gap = self.smoothed(&mut legs, &ranges);
                (None, legs, ranges, gap)
            }
        };

        // Only an angle has no unit.
        let whole = ranges[0].union(ranges[ranges.len() - 1]);
        if !matches!(conic, Some(Conic::Ellipse { .. })) {
            ranges.iter_mut().for_each(|range| {
                *range = Interval { start: range.start * self.unit, end: range.end * self.unit }
            });
        }
        let space = match conic {
            Some(Conic::Ellipse { centre, u, v }) => {
                Spline::arc(in_model(centre), (u * self.unit).0, (v * self.unit).0, whole.start, whole.end)
            }
            Some(line) => Spline::new(
                &whole.ends().map(|t| in_model(line.at(t))),
                1,
                &whole.ends().map(|t| t * self.unit),
            ),
            None => self.spline(&legs, &ranges, 3, self.origin, &|station| station.point() * self.unit),
        }?;
        let on = |party: usize| {
            let own = &self.parties[party];
            self.spline(&legs, &ranges, 2, Vector::ZERO, &|station| {
                Coordinates([
                    own.parameter(0, station.on(party)[0]),
                    own.parameter(1, station.on(party)[1]),
                    0.0,
                ])
            })
        };
        let on_b = self.parties[1].surface().map(|_| on(1)).transpose()?;
        Ok((Branch { kind, from, to, space, on_a: on(0)?, on_b }, gap))
    }

    /// Adds the branches of a `trail`, between the hubs at which others end on it.
    fn add_branches(&self, Trail { kind, legs, ends, mut cuts }: Trail, section: &mut Section) -> Result<()> {
        sort_in_place(&mut cuts, |a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut from = (0, 0.0, ends[0]);
        for to in cuts.into_iter().chain([(legs.len() - 1, 1.0, ends[1])]) {
            let mut own = memory::with_capacity(to.0 + 1 - from.0)?;
            for index in from.0..=to.0 {
                let range = Interval {
                    start: if index == from.0 { from.1 } else { 0.0 },
                    end: if index == to.0 { to.1 } else { 1.0 },
                };
                own.extend((range.width() > 0.0).then(|| legs[index].part(range)));
            }
            if !own.is_empty() {
                let (branch, gap) = self.branch(kind, own, [from.2, to.2])?;
                section.gap = gap.max(section.gap);
                memory::ensure_headroom_at(section.branches.len())?;
                memory::push(&mut section.branches, branch)?;
            }
            from = to;
        }
        Ok(())
    }

    fn vertex(&self, station: Station) -> Vertex {
        let on = |party: usize| {
            let own = &self.parties[party];
            let share = |k: usize| {
                if own.repeats(k) { station.on(party)[k].rem_euclid(1.0) } else { station.on(party)[k] }
            };
            own.surface()
                .map_or([0.0; 2], |_| [0, 1].map(|k| own.parameter(k, Interval::UNIT.clamp(share(k)))))
        };
        Vertex { point: (self.origin + station.point() * self.unit).0, on_a: on(0), on_b: on(1) }
    }

    pub(super) fn finish(&self, graph: Graph, overlap: Option<Sense>) -> Result<Section> {
        let mut section =
            Section { vertices: memory::with_capacity(graph.hubs.len())?, overlap, ..Section::default() };
        // A contact that a branch has passed through is no vertex.
        let mut vertices = memory::with_capacity(graph.hubs.len())?;
        for hub in &graph.hubs {
            vertices.push(section.vertices.len());
            if hub.is_named || graph.covering_trail(self, hub.station, self.reach(hub.station))?.is_none() {
                section.gap = self.gap_at(hub.station, hub.station.point()).max(section.gap);
                section.vertices.push(self.vertex(hub.station));
            }
        }
        for trail in graph.trails {
            let ends = [trail.legs[0].start(), trail.legs[trail.legs.len() - 1].end()];
            (0..2)
                .all(|k| ends[k].distance(graph.hubs[trail.ends[k]].station) <= self.tolerance)
                .then_some(())
                .ok_or_else(unverified)?;
            self.add_branches(trail, &mut section)?;
        }
        section
            .branches
            .iter_mut()
            .for_each(|branch| (branch.from, branch.to) = (vertices[branch.from], vertices[branch.to]));
        (section.gap <= self.tolerance).then_some(()).ok_or_else(unverified)?;
        Ok(Section { gap: section.gap * self.unit, ..section })
    }
}
