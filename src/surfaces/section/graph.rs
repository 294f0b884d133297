//! The vertices and branches that are known so far, and whether they cover a station.

use super::leg::Leg;
use super::meeting::{Meeting, Station};
use crate::curves::contact::hit::HitKind;
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::forest::Forest;
use crate::numeric::memory;

/// A vertex.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hub {
    pub station: Station,
    /// How far its contact reaches round it, if that is known.
    pub radius: f64,
    /// Whether a march must aim for it. It finds by itself a border that it simply crosses.
    pub is_singular: bool,
    pub is_named: bool,
}

/// A branch.
pub(super) struct Trail {
    pub kind: HitKind,
    pub legs: Vec<Leg>,
    pub ends: [usize; 2],
    /// Where other branches end on it: the index of a leg, the share of that, and the hub.
    pub cuts: Vec<(usize, f64, usize)>,
}

/// The part of the graph that covers a station.
#[derive(Clone, Copy)]
pub(super) enum Cover {
    Hub(usize),
    Trail { trail: usize, leg: usize, share: f64 },
}

#[derive(Default)]
pub(super) struct Graph {
    pub hubs: Vec<Hub>,
    pub trails: Vec<Trail>,
    /// The trail of each leg, and its index in that.
    legs: Vec<[usize; 2]>,
    near_hubs: Forest,
    near_legs: Forest,
}

impl Graph {
    pub fn add_hub(&mut self, station: Station, radius: f64, is_singular: bool) -> Result<usize> {
        self.near_hubs.add(Bounds::at(station.point()).grown(radius))?;
        memory::push(&mut self.hubs, Hub { station, radius, is_singular, is_named: false })?;
        Ok(self.hubs.len() - 1)
    }

    pub fn add_trail(&mut self, kind: HitKind, legs: Vec<Leg>, ends: [usize; 2]) -> Result<()> {
        memory::ensure_headroom_at(self.trails.len())?;
        for (index, leg) in legs.iter().enumerate() {
            self.near_legs.add(leg.bounds())?;
            memory::push(&mut self.legs, [self.trails.len(), index])?;
        }
        ends.into_iter().for_each(|hub| self.hubs[hub].is_named = true);
        memory::push(&mut self.trails, Trail { kind, legs, ends, cuts: Vec::new() })
    }

    /// The nearest hub that is `wanted`, of those whose radius comes within `reach` of a `station`.
    pub fn nearest_hub(
        &self,
        station: Station,
        reach: f64,
        wanted: &dyn Fn(usize) -> bool,
    ) -> Result<Option<usize>> {
        let mut best = (None, f64::INFINITY);
        self.near_hubs.search(station.point(), reach, &mut |index| {
            let distance = self.hubs[index].station.distance(station);
            if distance < best.1 && distance <= reach + self.hubs[index].radius && wanted(index) {
                best = (Some(index), distance);
            }
            best.1
        })?;
        Ok(best.0)
    }

    /// The nearest point of any trail, if it is within `reach` of a `station` and in contact with that.
    pub fn covering_trail(&self, meeting: &Meeting, station: Station, reach: f64) -> Result<Option<Cover>> {
        let mut best = (None, reach);
        self.near_legs.search(station.point(), reach, &mut |index| {
            let [trail, leg] = self.legs[index];
            let share = self.trails[trail].legs[leg].foot(station.point());
            let foot = self.trails[trail].legs[leg].at(share);
            if foot.distance(station) <= best.1 {
                best = (Some((Cover::Trail { trail, leg, share }, foot)), foot.distance(station));
            }
            best.1
        })?;
        Ok(best.0.filter(|&(_, foot)| meeting.are_joined(station, foot)).map(|found| found.0))
    }

    /// What covers a `station` whose contact has this `reach`: a hub if one does, and otherwise a trail.
    pub fn cover(&self, meeting: &Meeting, station: Station, reach: f64) -> Result<Option<Cover>> {
        let hub = self.nearest_hub(station, reach, &|_| true)?;
        match hub.filter(|&hub| meeting.are_joined(station, self.hubs[hub].station)) {
            Some(hub) => Ok(Some(Cover::Hub(hub))),
            None => self.covering_trail(meeting, station, reach),
        }
    }

    /// The hub at a `cover`. One is made if it is on a trail.
    pub fn hub_at(&mut self, cover: Cover) -> Result<usize> {
        match cover {
            Cover::Hub(hub) => Ok(hub),
            Cover::Trail { trail, leg, share } => {
                let hub = self.add_hub(self.trails[trail].legs[leg].at(share), 0.0, true)?;
                self.hubs[hub].is_named = true;
                memory::push(&mut self.trails[trail].cuts, (leg, share, hub)).map(|()| hub)
            }
        }
    }
}
