//! From a seed that the graph does not cover, to a vertex or a branch.

use super::graph::Graph;
use super::leg::{Leg, reverse};
use super::march::{End, March};
use super::meeting::{Meeting, Station, Touch};
use super::party::unresolved;
use super::probe::{Bends, Probe};
use super::solve::{Course, Gauge};
use crate::curves::contact::hit::HitKind;
use crate::error::Result;
use crate::geometry::vector::Vector;
use crate::numeric::memory;
use crate::surfaces::least::Scratch;
use std::f64::consts::PI;

/// A tangent contact is a vertex unless it is this many times as long as it is wide.
const LONGEST_VERTEX: f64 = 32.0;
/// Tuning: the directions that are tried for a valley that has no curvature across it.
const BEARINGS: usize = 16;

pub(super) struct Tracer<'a> {
    pub meeting: &'a Meeting<'a>,
    pub graph: Graph,
    pub scratch: Scratch,
    /// The legs that may still be tried.
    pub budget: usize,
    /// The poles that are in a shared area, each with a distance within which all is.
    pub shared_poles: Vec<(Station, f64)>,
}

impl<'a> Tracer<'a> {
    pub fn is_covered(&self, station: Station) -> Result<bool> {
        Ok(self.shared_poles.iter().any(|&(pole, radius)| pole.distance(station) <= radius)
            || self.graph.cover(self.meeting, station, self.meeting.reach(station))?.is_some())
    }

    /// Whether a station is on both parties, but for less than the tolerance.
    pub fn is_inside(&self, station: Station) -> bool {
        let kept = self.meeting.kept_inside(station);
        kept == station || self.meeting.gap_at(kept, station.point()) <= 0.75 * self.meeting.tolerance
    }

    /// Takes `legs`, which end at `here`, on to a `hub`.
    fn dock(&mut self, here: Station, hub: usize, legs: &mut Vec<Leg>) -> Result<bool> {
        let goal = self.graph.hubs[hub].station;
        Ok(here.distance(goal) <= 0.75 * self.meeting.tolerance
            || self.meeting.bridge(here, goal, legs, &mut self.scratch)?)
    }

    /// The hub for the end of `legs` at `here`: one that covers it within `reach`, to which they are then taken; or a new one.
    pub fn moor(
        &mut self,
        here: Station,
        reach: f64,
        is_singular: bool,
        legs: &mut Vec<Leg>,
    ) -> Result<usize> {
        if let Some(cover) = self.graph.cover(self.meeting, here, reach)? {
            let hub = self.graph.hub_at(cover)?;
            if self.dock(here, hub, legs)? {
                return Ok(hub);
            }
        }
        self.graph.add_hub(self.meeting.kept_inside(here), 0.0, is_singular)
    }

    /// The hub at which a `march` has come to this `end`. It keeps within `reach` of where it is.
    fn conclude(&mut self, march: &mut March, end: End, reach: f64) -> Result<usize> {
        let reach = self.meeting.reach(march.here).min(reach);
        match end {
            End::Hub(hub) => Ok(hub),
            End::Stall if !self.is_covered(march.here)? && !march.is_valley => Err(unresolved()),
            _ => self.moor(march.here, reach, end != End::Border || march.is_valley, &mut march.legs),
        }
    }

    /// Runs a `march` to its end. It explores the zones that it meets, and passes a hub that it cannot be taken on to.
    fn run(&mut self, march: &mut March) -> Result<End> {
        loop {
            let end = march.run(&self.graph, &mut self.scratch, &mut self.budget)?;
            match end {
                End::Zone => {
                    self.explore(march.here)?;
                    if self.is_covered(march.here)? {
                        return Ok(end);
                    }
                }
                End::Hub(hub) if !self.dock(march.here, hub, &mut march.legs)? => march.home = Some(hub),
                // A crossing that grazes a crease stalls within the band of its vertex there.
                End::Stall if !march.is_valley => {
                    let is_goal = |hub: usize| self.graph.hubs[hub].is_singular;
                    return Ok(
                        match self.graph.nearest_hub(march.here, 4.0 * self.meeting.band(), &is_goal)? {
                            Some(hub) if self.dock(march.here, hub, &mut march.legs)? => End::Hub(hub),
                            _ => end,
                        },
                    );
                }
                _ => return Ok(end),
            }
        }
    }

    /// Marches both ways from `start`, unless the first way comes back.
    fn march(
        &mut self,
        is_valley: bool,
        start: Station,
        heading: Station,
        home: Option<usize>,
    ) -> Result<[(March<'a>, End); 2]> {
        let mut both =
            [1.0, -1.0].map(|way| (March::new(self.meeting, is_valley, start, heading, way), End::Closed));
        for (march, end) in &mut both {
            march.home = home;
            *end = self.run(march)?;
            if *end == End::Closed {
                break;
            }
        }
        Ok(both)
    }

    /// Adds the branch of two marches from `start`, in the sense of the first.
    fn add_branch(
        &mut self,
        kind: HitKind,
        start: Station,
        [(mut forward, end), (mut backward, beginning)]: [(March, End); 2],
    ) -> Result<()> {
        let length: f64 = forward.legs.iter().chain(&backward.legs).map(Leg::chord).sum();
        if length <= 2.0 * self.meeting.tolerance {
            return Ok(());
        }
        if end == End::Closed || beginning == End::Closed {
            // If only the way back closes, it has all the loop.
            let own = if end == End::Closed { &mut forward } else { &mut backward };
            let hub = self.graph.add_hub(self.meeting.kept_inside(start), 0.0, false)?;
            self.dock(own.here, hub, &mut own.legs)?.then_some(()).ok_or_else(unresolved)?;
            let mut legs = std::mem::take(&mut own.legs);
            if end != End::Closed {
                reverse(&mut legs);
            }
            return self.graph.add_trail(kind, legs, [hub; 2]);
        }

        let ends = [
            self.conclude(&mut backward, beginning, 0.25 * length)?,
            self.conclude(&mut forward, end, 0.25 * length)?,
        ];
        reverse(&mut backward.legs);
        memory::reserve(&mut backward.legs, forward.legs.len())?;
        backward.legs.append(&mut forward.legs);
        self.graph.add_trail(kind, backward.legs, ends)
    }

    /// Follows the crossing that is near a `seed`, unless the graph has it. A seed at the hub `home` is not covered by that.
    pub fn follow_crossing(&mut self, seed: Station, home: Option<usize>) -> Result<()> {
        let (meeting, seed) = (self.meeting, self.meeting.off_stationary_border(seed));
        let Some(direction) = meeting.probe(seed, Station::ZERO).and_then(|probe| probe.along().direction())
        else {
            return Ok(());
        };
        // The second pass is for where things change over a short way, as beside a pole.
        let solve = |guess: Station, reach: f64| {
            meeting.solve(Course::Crossing, Gauge::Level(direction), guess, reach)
        };
        let Some((root, probe)) =
            solve(seed, meeting.size).and_then(|rough| solve(rough.0.station, meeting.band()))
        else {
            return Ok(());
        };
        let (start, Some(direction)) = (root.station, probe.along().direction()) else { return Ok(()) };
        let home = home.filter(|&hub| self.graph.hubs[hub].station.distance(start) <= meeting.reach(start));
        let is_covered = |this: &Self| match home {
            Some(_) => Ok(this.graph.covering_trail(meeting, start, meeting.reach(start))?.is_some()),
            None => this.is_covered(start),
        };
        if !self.is_inside(start) || is_covered(self)? {
            return Ok(());
        }
        if meeting.is_tangent(&probe, meeting.tolerance) {
            self.explore(start)?;
            if self.is_covered(start)? {
                return Ok(());
            }
        }
        let both = self.march(false, start, probe.heading(direction), home)?;
        self.add_branch(HitKind::Transversal, start, both)
    }

    /// For a gap with no curvature: the direction in which it stays least on both sides of a `station`.
    fn flattest_bearing(&self, station: Station, probe: &Probe, bends: Bends) -> Vector {
        let bearing = |k: usize| {
            let (sine, cosine) = (PI * k as f64 / BEARINGS as f64).sin_cos();
            bends.directions[1] * cosine + bends.directions[0] * sine
        };
        let gap = |direction: Vector| {
            let sides =
                [1.0, -1.0].map(|way| station + probe.heading(direction) * (way * self.meeting.width(0.0)));
            sides
                .map(|side| self.meeting.touch(0, side.on(0), side.on(1)).gap)
                .into_iter()
                .fold(f64::INFINITY, f64::min)
        };
        bearing((0..BEARINGS).min_by_key(|&k| gap(bearing(k)).to_bits()).unwrap_or(0))
    }

    /// Adds a hub at a point of tangency, if that is a contact that the graph lacks.
    fn add_touch(&mut self, touch: Touch, radius: f64) -> Result<()> {
        if touch.gap <= self.meeting.tolerance
            && self.is_inside(touch.station)
            && !self.is_covered(touch.station)?
        {
            self.graph.add_hub(self.meeting.kept_inside(touch.station), radius, true)?;
        }
        Ok(())
    }

    /// Adds the vertex or the tangent branch of the zone that holds a `seed`, if it is in one that the graph lacks.
    pub fn explore(&mut self, seed: Station) -> Result<()> {
        let meeting = self.meeting;
        let Some(probe) = meeting.probe(seed, Station::ZERO) else { return Ok(()) };
        if self.is_covered(seed)? {
            return Ok(());
        }
        let bends = probe.bends();
        let ([width, length], [across, along]) =
            (bends.curvatures.map(|curvature| meeting.width(curvature)), bends.directions);

        // Where the gap bends clearly both ways, it has one stationary point: a touch, a junction, or the middle of a loop.
        let is_flat = width == meeting.width(0.0);
        if !is_flat && bends.curvatures[1].abs() * LONGEST_VERTEX.powi(2) >= 4.0 * bends.curvatures[0].abs() {
            let reach = LONGEST_VERTEX * width + length;
            if let Some((centre, _)) = meeting.solve(Course::Valley(across), Gauge::Flat(along), seed, reach)
            {
                return self.add_touch(centre, length);
            }
            // Newton's method may fail round a pole. The second order then tells if that point is out of contact.
            let (distance, gap) = probe.stationary(bends);
            if distance <= length && gap > meeting.tolerance {
                return Ok(());
            }
        }

        let bottom = meeting
            .solve(Course::Valley(across), Gauge::Level(along), seed, 4.0 * width)
            .filter(|_| !is_flat);
        let start = bottom
            .map_or_else(|| meeting.touch(0, meeting.kept_inside(seed).on(0), seed.on(1)), |found| found.0);
        if start.gap > meeting.tolerance
            || !self.is_inside(start.station)
            || self.is_covered(start.station)?
        {
            return Ok(());
        }
        let direction = if is_flat { self.flattest_bearing(seed, &probe, bends) } else { along };
        let both = self.march(true, start.station, probe.heading(direction), None)?;

        let lengths = both.each_ref().map(|(march, _)| march.legs.iter().map(Leg::chord).sum::<f64>());
        let (whole, fading) = (
            lengths[0] + lengths[1],
            both.iter().filter(|(_, end)| matches!(end, End::Fade | End::Stall)).count(),
        );
        let longest = if is_flat { 2.0 * width } else { LONGEST_VERTEX * width }.min(0.25 * meeting.size);
        if whole > longest
            || (fading == 0 && whole > 4.0 * meeting.tolerance)
            || both.iter().any(|(_, end)| matches!(end, End::Hub(_))) && whole > width
        {
            return self.add_branch(HitKind::Tangent, start.station, both);
        }
        // A short zone is a vertex: at the border that cuts it, or at its middle.
        let at_border = both.iter().find(|(_, end)| *end == End::Border).map(|(march, _)| march.here);
        let stations = both
            .iter()
            .flat_map(|(march, _)| &march.legs)
            .flat_map(|leg| [0.0, 0.25, 0.5, 0.75, 1.0].map(|t| leg.at(t)));
        let middle = (both[0].0.here.point() + both[1].0.here.point()) * 0.5;
        let centre = at_border
            .or(stations.min_by_key(|station| (station.point() - middle).norm().to_bits()))
            .unwrap_or(start.station);
        self.add_touch(Touch { station: centre, gap: 0.0 }, whole + width)
    }
}
