//! Legs along a straight line in the parameters of one party, with its feet on the other.

use super::leg::Leg;
use super::meeting::{Meeting, Station, Touch};
use crate::algebra::poly::chebyshev::{self, DEGREE, LEN};
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::numeric::memory;
use crate::surfaces::least::Scratch;

/// A leg is halved towards a singular point until it is as short as the tolerance.
const MAX_DEPTH: usize = 48;
/// Each stretch between knots takes a few legs, or a few for each halving towards a singular point.
const MAX_TRIALS: usize = 1 << 16;
/// Tuning: a knot that is within this share of a leg's end is not worth cutting it at.
const NEAR_END: f64 = 1.0 / 1024.0;
/// A station is between its two points, so they may be this many tolerances apart.
const WIDEST_GAP: f64 = 1.5;

pub(super) struct Guide<'a> {
    pub meeting: &'a Meeting<'a>,
    pub party: usize,
    /// Where the line starts and ends.
    pub ends: [[f64; 2]; 2],
    pub scratch: &'a mut Scratch,
    pub legs: &'a mut Vec<Leg>,
    /// Where the last leg ended, if there was one.
    pub last: Option<Station>,
    pub trials: usize,
}

impl Meeting<'_> {
    /// The first knot or border that a parameter passes between these `nodes`, further than `margin` from the first node's: the
    /// share of the leg at which it does, that parameter, and the knot.
    pub(super) fn first_knot(&self, nodes: &[Touch; LEN], margins: [f64; 4]) -> Option<(f64, usize, f64)> {
        let shares = chebyshev::nodes();
        (1..LEN).find_map(|k| {
            let passed = |index: usize| {
                let [first, from, to] = [0, k - 1, k].map(|node| nodes[node].station.parameter(index));
                let (party, along, way) = (&self.parties[index / 2], index % 2, (to - from).signum());
                let knot =
                    party.next_knot(along, party.limits(along).clamp(first + way * margins[index]), way)?;
                let share =
                    Interval { start: shares[k - 1], end: shares[k] }.lerp((knot - from) / (to - from));
                (way * (to - knot) > margins[index]).then_some((share, index, knot))
            };
            (0..4)
                .filter(|&index| margins[index].is_finite())
                .filter_map(passed)
                .min_by(|a, b| a.0.total_cmp(&b.0))
        })
    }
}

impl Guide<'_> {
    fn place(&self, share: f64) -> [f64; 2] {
        let [from, to] = self.ends;
        [0, 1].map(|k| if share == 1.0 { to[k] } else { from[k] + share * (to[k] - from[k]) })
    }

    /// The nodes over a `range` of the line. They are found from the middle outward, since an end may be at a pole.
    fn nodes(&mut self, range: Interval) -> Result<[Touch; LEN]> {
        let (meeting, party, middle) = (self.meeting, self.party, DEGREE / 2);
        let shares = chebyshev::nodes();
        let guess = self.last.map(|last| last.on(1 - party));
        let mut nodes =
            [meeting.nearest_touch(party, self.place(range.lerp(0.5)), guess, self.scratch)?; LEN];
        for way in [-1, 1] {
            for step in 1..=middle as isize {
                let [own, last, before] =
                    [step, step - 1, (step - 2).max(0)].map(|step| middle.wrapping_add_signed(way * step));
                let onward = if step > 1 {
                    (shares[own] - shares[last]) / (shares[last] - shares[before])
                } else {
                    0.0
                };
                let guess = nodes[last].station + (nodes[last].station - nodes[before].station) * onward;
                nodes[own] = meeting.nearest_touch(
                    party,
                    self.place(range.lerp(shares[own])),
                    Some(guess.on(1 - party)),
                    self.scratch,
                )?;
            }
        }
        if let Some(last) = self.last {
            let laps = meeting.beside(nodes[0].station, last) - nodes[0].station;
            let laps = Station::of(
                laps.point(),
                [0, 1].map(|party| {
                    [0, 1].map(|k| {
                        if meeting.parties[party].repeats(k) { laps.on(party)[k].round() } else { 0.0 }
                    })
                }),
            );
            nodes.iter_mut().for_each(|node| node.station = node.station + laps);
            nodes[0].station = last;
        }
        Ok(nodes)
    }

    /// Appends the legs over a `range`. Returns whether it is all in contact.
    fn cover(&mut self, range: Interval, depth: usize) -> Result<bool> {
        self.trials += 1;
        let (meeting, nodes) = (self.meeting, self.nodes(range)?);
        if self.trials > MAX_TRIALS
            || depth > MAX_DEPTH
            || nodes.iter().any(|node| node.gap > WIDEST_GAP * meeting.tolerance)
        {
            return Ok(false);
        }
        let (leg, miss) = meeting.leg_through(&nodes);
        // At a singular point no leg may be close, but one that is as short as the tolerance is within that.
        let is_short = || {
            leg.bounds().extent() <= meeting.tolerance
                && miss * super::leg::MISS_SHARE * meeting.fit <= 0.25 * meeting.tolerance
        };
        if miss <= 1.0 || is_short() {
            self.last = Some(leg.end());
            return memory::push(self.legs, leg).map(|()| true);
        }

        let travel = nodes[DEGREE].station - nodes[0].station;
        let margins =
            [0, 1, 2, 3].map(|index| NEAR_END * travel.parameter(index).abs() + f64::EPSILON.sqrt());
        let knot = meeting
            .first_knot(&nodes, margins)
            .map(|found| found.0)
            .filter(|&share| Interval::UNIT.grown(-NEAR_END).holds(share));
        let middle = range.lerp(knot.unwrap_or(0.5));
        Ok(self.cover(Interval { end: middle, ..range }, depth + 1)?
            && self.cover(Interval { start: middle, ..range }, depth + 1)?)
    }

    /// Appends the legs of the whole line, with a joint at each knot of its own party. Returns whether it is all in contact.
    pub fn run(mut self) -> Result<bool> {
        let (own, [from, to]) = (&self.meeting.parties[self.party], self.ends);
        let mut start = 0.0;
        while start < 1.0 {
            let next = |along: usize| {
                let rise = to[along] - from[along];
                let knot =
                    own.next_knot(along, self.place(start)[along] + rise * f64::EPSILON.sqrt(), rise)?;
                Some((knot - from[along]) / rise)
                    .filter(|&share| share > start && share < 1.0 - f64::EPSILON.sqrt())
            };
            let end = (0..2).filter_map(next).fold(1.0, f64::min);
            self.trials = 0;
            if !self.cover(Interval { start, end }, 0)? {
                return Ok(false);
            }
            start = end;
        }
        Ok(true)
    }
}

impl Meeting<'_> {
    /// Appends legs that go straight from `from` to `to`, if that way is in contact. Returns whether it is.
    pub(super) fn bridge(
        &self,
        from: Station,
        to: Station,
        legs: &mut Vec<Leg>,
        scratch: &mut Scratch,
    ) -> Result<bool> {
        // A pole is reached along a line of its own party.
        let to = self.beside(to, from);
        let is_pole = |station: Station| {
            self.parties[1]
                .jet(station.on(1), [1.0; 2])
                .tangents
                .iter()
                .any(|tangent| tangent.max_norm() <= self.tolerance)
        };
        let (party, before) = (usize::from(is_pole(to) || is_pole(from)), legs.len());
        let guide = Guide {
            meeting: self,
            party,
            ends: [from.on(party), to.on(party)],
            scratch,
            legs,
            last: Some(from),
            trials: 0,
        };
        let is_in_contact = guide.run()?;
        if !is_in_contact {
            legs.truncate(before);
        }
        Ok(is_in_contact)
    }
}
