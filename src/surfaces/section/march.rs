//! Legs along a crossing or a valley, from one station to where it ends.
//!
//! A leg is as long as its fit allows, but stops at a knot, and short of where the parties would be tangent. So it cannot step
//! over a vertex, or onto another branch.

use super::graph::Graph;
use super::leg::{Leg, MISS_SHARE};
use super::meeting::{Meeting, Station, Touch};
use super::party::unresolved;
use super::probe::Probe;
use super::solve::{Course, Gauge};
use crate::algebra::poly::chebyshev::{self, DEGREE, LEN};
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::memory;
use crate::surfaces::least::Scratch;

/// Tuning: a leg goes this share of the way to where the sine would vanish, or to a goal that it cannot reach at once.
const APPROACH: f64 = 0.8;
/// Tuning: a goal is ahead if it is at a cosine of at least this.
const AHEAD: f64 = 0.7;
/// A crossing is handed over where the gap turns within this many tolerances. A zone is found up to 1, so there is one.
pub(super) const ZONE_DEPTH: f64 = 0.75;
/// A valley ends where its gap passes the tolerance, and a leg aims for this share of it.
const FADING_GAP: f64 = 0.97;
/// Bisections for the edge of a band.
const BISECTIONS: usize = 6;

/// Why a march has stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum End {
    Border,
    /// It has reached this hub, or one that covers it.
    Hub(usize),
    /// It is back where it started.
    Closed,
    /// The parties have become tangent. It may be resumed.
    Zone,
    /// The gap along a valley has passed the tolerance.
    Fade,
    /// No leg will go on.
    Stall,
}

/// Where a leg is to end.
#[derive(Clone, Copy)]
enum Aim {
    Free,
    /// Where this parameter has this value.
    Knot(usize, f64),
    Goal(Station),
}

/// What came of a leg.
#[expect(clippy::large_enum_variant, reason = "one is on the stack at a time, and a box would allocate")]
enum Trial {
    /// With its miss.
    Made(Leg, f64),
    /// It should be this share of the length, with this aim.
    Again(f64, Aim),
    Fades(f64),
    Unsolved,
}

pub(super) struct March<'a> {
    pub meeting: &'a Meeting<'a>,
    pub is_valley: bool,
    pub legs: Vec<Leg>,
    start: Station,
    pub here: Station,
    /// How the station changes over a unit of length.
    heading: Station,
    /// For a crossing: 1 if it runs along A's normal × B's, and otherwise −1.
    sense: f64,
    length: f64,
    /// A hub that it starts at, and has not left yet.
    pub home: Option<usize>,
}

impl<'a> March<'a> {
    pub fn new(
        meeting: &'a Meeting<'a>,
        is_valley: bool,
        start: Station,
        heading: Station,
        sense: f64,
    ) -> Self {
        Self {
            meeting,
            is_valley,
            legs: Vec::new(),
            start,
            here: start,
            heading: heading * sense,
            sense,
            length: 0.5 * meeting.size,
            home: None,
        }
    }

    /// The direction at a `probe`, near this one. A crossing keeps its sense; a flat valley has no direction of its own.
    fn direction(&self, probe: &Probe, near: Vector) -> Vector {
        let own = if self.is_valley {
            let bends = probe.bends();
            let is_flat = self.meeting.width(bends.curvatures[0]) == self.meeting.width(0.0)
                || bends.directions[1].dot(near).abs() < AHEAD;
            if is_flat { near.across(probe.normals[0]) } else { bends.directions[1] }
        } else {
            probe.along()
        };
        own.direction().map_or(near, |own| own * own.dot(near).signum())
    }

    /// Takes its heading from the patches that lie ahead. Over a crease the direction may turn by any angle.
    fn look_ahead(&mut self) -> Option<Probe> {
        let mut probe = self.meeting.probe(self.here, self.heading)?;
        let mut ahead = self.here;
        for (index, margin) in self.knot_margins(&probe).into_iter().enumerate() {
            ahead.0[3 + index] += margin.copysign(self.heading.parameter(index));
        }
        let is_at_knot = |index: usize| {
            let (own, way) = (self.here.parameter(index), self.heading.parameter(index));
            let party = &self.meeting.parties[index / 2];
            let is_passed = |knot: f64| {
                (ahead.parameter(index) - knot) * way > 0.0
                    && party.limits(index % 2).holds(ahead.parameter(index))
            };
            party.next_knot(index % 2, own, way).is_some_and(is_passed)
        };
        if (0..4).any(is_at_knot) {
            probe = self.meeting.probe(ahead, self.heading)?;
        }
        let near = if self.is_valley { self.heading.point() } else { probe.along() * self.sense };
        self.heading = probe.heading(self.direction(&probe, near.unit()));
        Some(probe)
    }

    /// How far each parameter moves the station by a quarter of the tolerance.
    fn margins(&self, probe: &Probe) -> [f64; 4] {
        probe.gradients.map(|gradient| 0.25 * self.meeting.tolerance * gradient.norm())
    }

    /// Within these of a knot it is on that. A kink so near to its end does not spoil a leg.
    fn knot_margins(&self, probe: &Probe) -> [f64; 4] {
        probe.gradients.map(|gradient| self.shortest() * gradient.norm())
    }

    fn shortest(&self) -> f64 {
        0.25 * MISS_SHARE * self.meeting.fit
    }

    /// The first knot or border ahead, and about how far it is. It goes on along one that it is on.
    fn next_knot(&self, probe: &Probe, within: f64) -> Option<(f64, Aim)> {
        let ahead = |index: usize| {
            let (own, rate, margin) =
                (self.here.parameter(index), self.heading.parameter(index), self.knot_margins(probe)[index]);
            let (party, along) = (&self.meeting.parties[index / 2], index % 2);
            let knot =
                party.next_knot(along, party.limits(along).clamp(own + margin.copysign(rate)), rate)?;
            let distance = (knot - own) / rate;
            (distance < within && (knot - own) * rate.signum() > margin)
                .then_some((distance, Aim::Knot(index, knot)))
        };
        (0..4).filter_map(ahead).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn course(&self, probe: &Probe, direction: Vector) -> Course {
        if self.is_valley { Course::Valley(probe.normals[0].cross(direction)) } else { Course::Crossing }
    }

    /// The nodes of a leg to `end`, which it reaches with this heading; and the first at which the parties are tangent.
    fn nodes(
        &self,
        probe: &Probe,
        end: Touch,
        last_heading: Station,
    ) -> Option<([Touch; LEN], Option<usize>)> {
        let (meeting, chord) = (self.meeting, end.station - self.here);
        let (length, axis) = (chord.point().norm(), chord.point().unit());
        let slopes = [self.heading, last_heading]
            .map(|heading| heading * (length / heading.point().dot(axis)) - chord);
        let (mut nodes, mut tangent, mut along) = ([end; LEN], None, probe.along());
        nodes[0] = Touch { station: self.here, gap: 2.0 * meeting.gap_at(self.here, self.here.point()) };
        for (k, t) in chebyshev::nodes().into_iter().enumerate().take(DEGREE).skip(1) {
            // Hermite's cubic, whose level along the chord is even.
            let guess = self.here + chord * t + (slopes[0] * (1.0 - t) - slopes[1] * t) * (t * (1.0 - t));
            let (node, own) = meeting.solve(
                self.course(probe, axis),
                Gauge::Level(axis),
                guess,
                0.5 * length + meeting.tolerance,
            )?;
            if !self.is_valley {
                (own.along().dot(along) > 0.0).then_some(())?;
                tangent = tangent.or(meeting.is_tangent(&own, ZONE_DEPTH * meeting.tolerance).then_some(k));
            }
            (nodes[k], along) = (node, own.along());
        }
        Some((nodes, tangent))
    }

    fn try_leg(&self, probe: &Probe, length: f64, aim: Aim) -> Trial {
        let (meeting, direction) = (self.meeting, self.heading.point());
        let mut guess = self.here + self.heading * length;
        let mut gauge = Gauge::Level(direction);
        if let Aim::Knot(index, knot) = aim {
            (guess.0[3 + index], gauge) = (knot, Gauge::Held(index, self.here.parameter(index) - knot));
        }
        let (end, last_heading) = if let Aim::Goal(goal) = aim {
            // It arrives as an arc would.
            let mut goal = meeting.beside(goal, guess);
            let on_the_way = meeting.solve(
                self.course(probe, direction),
                gauge,
                self.here + self.heading * (0.5 * length),
                length,
            );
            goal = on_the_way
                .map_or(goal, |found| meeting.beside(goal, found.0.station + (found.0.station - self.here)));
            let chord = (goal - self.here) / goal.distance(self.here);
            (
                Touch { station: goal, gap: 2.0 * meeting.gap_at(goal, goal.point()) },
                chord * (2.0 * chord.point().dot(direction)) - self.heading,
            )
        } else {
            let Some((end, own)) =
                meeting.solve(self.course(probe, direction), gauge, guess, 0.75 * length + meeting.tolerance)
            else {
                return Trial::Unsolved;
            };
            (end, own.heading(self.direction(&own, (end.station - self.here).point().unit())))
        };
        let axis = (end.station - self.here).point().unit();
        let is_onward = axis.dot(direction) >= AHEAD && axis.dot(last_heading.point()) >= 0.5 * AHEAD;
        let Some((nodes, tangent)) = is_onward.then(|| self.nodes(probe, end, last_heading)).flatten() else {
            return Trial::Unsolved;
        };

        // It may have passed a border, or the end of the contact, or have come into a zone.
        let (shares, margins) = (chebyshev::nodes(), self.margins(probe));
        let is_outside = |index: usize| {
            nodes.iter().any(|node| {
                !meeting.parties[index / 2]
                    .limits(index % 2)
                    .grown(margins[index])
                    .holds(node.station.parameter(index))
            })
        };
        let passed = meeting
            .first_knot(&nodes, self.knot_margins(probe))
            .map(|(share, index, knot)| Trial::Again(share, Aim::Knot(index, knot)));
        let faded = (1..LEN)
            .find(|&k| nodes[k].gap > meeting.tolerance && !matches!((k, aim), (DEGREE, Aim::Goal(_))))
            .map(|k| {
                let share =
                    (FADING_GAP * meeting.tolerance - nodes[k - 1].gap) / (nodes[k].gap - nodes[k - 1].gap);
                Interval { start: shares[k - 1], end: shares[k] }.lerp(share)
            });
        match (faded, &passed) {
            (Some(fading), Some(Trial::Again(share, _))) if *share < fading => {
                return passed.unwrap_or(Trial::Unsolved);
            }
            (Some(fading), _) => return Trial::Fades(fading),
            _ if (0..4).any(is_outside) => return passed.unwrap_or(Trial::Unsolved),
            _ => {}
        }
        let is_news =
            |_: &usize| !matches!(aim, Aim::Goal(_)) && !meeting.is_tangent(probe, meeting.tolerance);
        if let Some(node) = tangent.filter(is_news).filter(|&node| node + 2 < DEGREE) {
            return Trial::Again(shares[node], Aim::Free);
        }
        match meeting.leg_through(&nodes) {
            (leg, miss) if miss <= 1.0 => Trial::Made(leg, miss),
            (_, miss) => passed
                .unwrap_or(Trial::Again((0.9 * miss.powf(-1.0 / LEN as f64)).clamp(0.3, 0.8), Aim::Free)),
        }
    }

    /// Where the gap is too flat across a valley for Newton's method: goes straight to the middle of the band.
    fn coast(&mut self, probe: &Probe, length: f64, scratch: &mut Scratch) -> Result<bool> {
        let meeting = self.meeting;
        let (ahead, across) =
            (self.here + self.heading * length, probe.heading(probe.normals[0].cross(self.heading.point())));
        let touch = |distance: f64| {
            let station = meeting.kept_inside(ahead + across * distance);
            meeting.touch(0, station.on(0), station.on(1))
        };
        let edge = |way: f64| {
            let mut range = Interval { start: 0.0, end: meeting.width(0.0).min(length) };
            for _ in 0..BISECTIONS {
                range = range.halves()[usize::from(touch(way * range.lerp(0.5)).gap <= meeting.tolerance)];
            }
            range.start
        };
        let end = touch(0.5 * (edge(1.0) - edge(-1.0)));
        let is_onward = end.gap <= meeting.tolerance && end.station.distance(self.here) > 0.25 * length;
        Ok(is_onward && meeting.bridge(self.here, end.station, &mut self.legs, scratch)?)
    }

    /// The nearest hub or the start, if one is ahead and within `length`.
    fn goal(&self, graph: &Graph, length: f64) -> Result<Option<(Station, End)>> {
        let is_ahead = |goal: Station| {
            let (distance, advance) =
                (goal.distance(self.here), (goal - self.here).point().dot(self.heading.point()));
            distance <= length && advance > AHEAD * distance
        };
        let is_goal = |hub: usize| {
            graph.hubs[hub].is_singular && Some(hub) != self.home && is_ahead(graph.hubs[hub].station)
        };
        let hub = graph
            .nearest_hub(self.here, length, &is_goal)?
            .map(|hub| (graph.hubs[hub].station, End::Hub(hub)));
        let start = (!self.legs.is_empty() && is_ahead(self.start)).then_some((self.start, End::Closed));
        Ok([hub, start]
            .into_iter()
            .flatten()
            .min_by(|a, b| a.0.distance(self.here).total_cmp(&b.0.distance(self.here))))
    }

    /// Cuts a `leg` short at a goal that it has passed, as one that was longer than it set out to be may.
    fn stop_at_goal(&self, graph: &Graph, leg: &mut Leg) -> Result<Option<End>> {
        let Some((goal, end)) = self.goal(graph, leg.chord())? else { return Ok(None) };
        let share = leg.foot(goal.point());
        let is_passed = share > 0.0 && leg.at(share).distance(goal) <= 4.0 * self.meeting.tolerance;
        if is_passed {
            *leg = leg.part(Interval { start: 0.0, end: share });
        }
        Ok(is_passed.then_some(end))
    }

    /// A hub, or the start, that covers where it is.
    fn arrival(&mut self, graph: &Graph) -> Result<Option<End>> {
        let (meeting, here) = (self.meeting, self.here);
        let reach = meeting.reach(here);
        let covers = |station: Station, radius: f64| {
            station.distance(here) <= reach + radius && meeting.are_joined(here, station)
        };
        self.home = self.home.filter(|&hub| covers(graph.hubs[hub].station, graph.hubs[hub].radius));
        let is_goal = |hub: usize| graph.hubs[hub].is_singular && Some(hub) != self.home;
        let hub = graph
            .nearest_hub(here, reach, &is_goal)?
            .filter(|&hub| covers(graph.hubs[hub].station, graph.hubs[hub].radius));
        let is_returning = self.legs.len() > 1
            && (self.start - here).point().dot(self.heading.point()) >= -meeting.tolerance;
        Ok(hub.map(End::Hub).or((is_returning && covers(self.start, 0.0)).then_some(End::Closed)))
    }

    /// Whether it is on a border.
    fn is_at_border(&self, probe: &Probe) -> bool {
        let is_at = |index: usize| {
            !self.meeting.parties[index / 2]
                .limits(index % 2)
                .grown(-4.0 * self.margins(probe)[index])
                .holds(self.here.parameter(index))
        };
        (0..4).any(is_at)
    }

    /// Adds a leg, or says why there is none. `budget` counts the trials.
    fn advance(&mut self, graph: &Graph, scratch: &mut Scratch, budget: &mut usize) -> Result<Option<End>> {
        let meeting = self.meeting;
        let Some(probe) = self.look_ahead() else { return Ok(Some(End::Stall)) };
        let [turning, vanishing] =
            if self.is_valley { [f64::INFINITY; 2] } else { probe.horizons(self.heading.point()) };
        let room = self.length.min(turning);
        let leaves = |index: usize| {
            let (limits, own) = (meeting.parties[index / 2].limits(index % 2), self.here.parameter(index));
            let (margin, change) =
                (self.margins(&probe)[index], self.heading.parameter(index) * room.min(meeting.band()));
            !limits.grown(-margin).holds(own) && !limits.grown(margin).holds(own + change)
        };
        if (0..4).any(leaves) {
            return Ok(Some(End::Border));
        }

        let (mut length, mut aim) = self.next_knot(&probe, room).unwrap_or((room, Aim::Free));
        // Where it comes tangent to a knot line, that is twice as far as it seems.
        let mut goal = self.goal(graph, 1.125 * room.min(2.0 * length) + 2.0 * meeting.tolerance)?;
        if let Some((station, _)) = goal {
            (length, aim) = (station.distance(self.here), Aim::Goal(station));
        } else if length > APPROACH * vanishing {
            (length, aim) = ((APPROACH * vanishing).max(2.0 * meeting.tolerance), Aim::Free);
        }

        let mut stop = End::Stall;
        while length > 0.5 * self.shortest() {
            *budget = budget.checked_sub(1).ok_or_else(unresolved)?;
            let (trial, missed) = (self.try_leg(&probe, length, aim), goal.take());
            let shrink = if missed.is_some() { APPROACH } else { 0.5 };
            let (share, next) = match trial {
                Trial::Made(mut leg, miss) => {
                    let end = match missed {
                        Some((_, end)) => Some(end),
                        None => self.stop_at_goal(graph, &mut leg)?,
                    };
                    memory::push(&mut self.legs, leg)?;
                    let rate = leg.jet(1.0).1;
                    (self.here, self.heading) = (leg.end(), rate / rate.point().norm());
                    let grown = leg.chord() * (0.9 * miss.powf(-1.0 / LEN as f64)).clamp(1.0, 3.0);
                    self.length = if matches!(aim, Aim::Free) { grown } else { grown.max(self.length) };
                    return Ok(end);
                }
                Trial::Again(share, Aim::Knot(index, knot)) if !matches!(aim, Aim::Knot(own, same) if (own, same) == (index, knot)) => {
                    (share.min(0.999), Aim::Knot(index, knot))
                }
                Trial::Again(share, _) => {
                    (share.min(if missed.is_some() { APPROACH } else { 0.9 }), Aim::Free)
                }
                Trial::Fades(share)
                    if share * length <= 0.125 * meeting.width(probe.bends().curvatures[0])
                        && self.is_valley =>
                {
                    return Ok(Some(End::Fade));
                }
                Trial::Fades(share) => (share.min(0.9), Aim::Free),
                Trial::Unsolved
                    if self.is_valley && length <= 8.0 * meeting.width(probe.bends().curvatures[0]) =>
                {
                    if length < meeting.width(probe.bends().curvatures[0]) / 64.0 {
                        stop = End::Fade;
                        break;
                    } else if self.coast(&probe, length, scratch)? {
                        let end = self.legs[self.legs.len() - 1].end();
                        (self.heading, self.here, self.length) =
                            ((end - self.here) / end.distance(self.here), end, 2.0 * length);
                        return Ok(None);
                    }
                    stop = End::Fade;
                    (0.5, Aim::Free)
                }
                Trial::Unsolved => (shrink, Aim::Free),
            };
            (length, aim) = (share * length, next);
        }
        Ok(Some(if self.is_at_border(&probe) { End::Border } else { stop }))
    }

    /// Goes on until it ends.
    pub fn run(&mut self, graph: &Graph, scratch: &mut Scratch, budget: &mut usize) -> Result<End> {
        loop {
            *budget = budget.checked_sub(1).ok_or_else(unresolved)?;
            let end = self.advance(graph, scratch, budget)?;
            if let Some(end) = if end.is_some() { end } else { self.arrival(graph)? } {
                return Ok(end);
            }
            let is_tangent =
                |probe: Probe| self.meeting.is_tangent(&probe, ZONE_DEPTH * self.meeting.tolerance);
            if !self.is_valley
                && self.home.is_none()
                && self.meeting.probe(self.here, self.heading).is_some_and(is_tangent)
            {
                return Ok(End::Zone);
            }
        }
    }
}
