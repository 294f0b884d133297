//! Whether a contact is part of a shared area.
//!
//! As an overlap of curves does, an area ends sharply: at a border, or where the gap doubles within a small share of the way
//! across. The band round a tangency does not.

use super::meeting::{Meeting, Station};
use crate::curves::contact::order::series::MAX_ORDER;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::surfaces::least::Scratch;

/// An area is this many bands wide at least. Faces that pass each other by less meet along a branch.
const LEAST_WIDTH: f64 = 4.0;
/// The gap at the end of a tangency of the highest order doubles within this share of its width.
const SHARP_SHARE: f64 = 0.5 / MAX_ORDER as f64;
/// Tuning: a walk lengthens its step by this factor, up to this share of the surfaces' size. It is content with a few of those.
const GROWTH: f64 = 8.0;
const LONGEST_STEP: f64 = 1.0 / 8.0;
const MAX_STEPS: usize = 12;
const BISECTIONS: usize = 10;

/// How far a contact goes in one direction.
struct Extent {
    distance: f64,
    /// Unless it reaches A's border or goes on: the last station in contact, and its heading.
    edge: Option<(Station, Station)>,
}

impl Meeting<'_> {
    /// The gap at `distance` from a station with this `heading`, and the station there.
    fn gap_ahead(
        &self,
        (from, heading): (Station, Station),
        distance: f64,
        scratch: &mut Scratch,
    ) -> Result<(f64, Station)> {
        let ahead = self.kept_inside(from + heading * distance);
        let touch = self.nearest_touch(0, ahead.on(0), Some(ahead.on(1)), scratch)?;
        Ok((touch.gap, touch.station))
    }

    fn extent(&self, mut here: Station, mut direction: Vector, scratch: &mut Scratch) -> Result<Extent> {
        let (mut distance, mut step) = (0.0, self.band());
        for _ in 0..MAX_STEPS {
            let Some(probe) = self.probe(here, Station::ZERO) else { break };
            direction = direction.across(probe.normals[0]).unit();
            let heading = probe.heading(direction);
            // Near a pole a straight line in the parameters is short in space.
            step = step.min(0.125 / heading.parameter(0).abs().max(heading.parameter(1).abs()));
            let to_border = |along: usize| {
                let room = self.parties[0].limits(along).moved(-here.parameter(along));
                (room.ends()[usize::from(heading.parameter(along) > 0.0)] / heading.parameter(along)).abs()
            };
            let to_border = to_border(0).min(to_border(1));

            let mut range = Interval { start: 0.0, end: step.min(to_border) };
            let (gap, ahead) = self.gap_ahead((here, heading), range.end, scratch)?;
            if gap > self.tolerance {
                for _ in 0..BISECTIONS {
                    range = range.halves()[usize::from(
                        self.gap_ahead((here, heading), range.lerp(0.5), scratch)?.0 <= self.tolerance,
                    )];
                }
                return Ok(Extent {
                    distance: distance + range.start,
                    edge: Some((here + heading * range.start, heading)),
                });
            }
            distance += range.end;
            if to_border <= step {
                break;
            }
            (here, step) = (ahead, (GROWTH * step).min(LONGEST_STEP * self.size));
        }
        Ok(Extent { distance, edge: None })
    }

    /// Whether the contact from a `station` in these `directions`, together, is wide and ends sharply.
    pub(super) fn is_shared_across(
        &self,
        station: Station,
        directions: &[Vector],
        scratch: &mut Scratch,
    ) -> Result<bool> {
        let (mut width, mut edges) = (0.0, [None; 2]);
        for (edge, &direction) in edges.iter_mut().zip(directions) {
            let extent = self.extent(station, direction, scratch)?;
            (width, *edge) = (width + extent.distance, extent.edge);
        }
        let mut is_shared =
            width > (LEAST_WIDTH * self.band()).min(0.125 * self.size).max(8.0 * self.tolerance);
        for edge @ (from, heading) in edges.into_iter().flatten() {
            let beyond = from + heading * (SHARP_SHARE * width);
            let is_past_border = self.kept_inside(beyond).on(0) != beyond.on(0);
            is_shared = is_shared
                && (is_past_border
                    || self.gap_ahead(edge, SHARP_SHARE * width, scratch)?.0 >= 2.0 * self.tolerance);
        }
        Ok(is_shared)
    }

    /// If a `station` is in a shared area: 1 if the normals agree there, and −1 if they are opposite.
    pub(super) fn shared_sense(&self, station: Station, scratch: &mut Scratch) -> Result<Option<f64>> {
        let Some(probe) = self.probe(station, Station::ZERO) else { return Ok(None) };
        for direction in probe.bends().directions {
            if !self.is_shared_across(station, &[direction, direction * -1.0], scratch)? {
                return Ok(None);
            }
        }
        Ok(Some(probe.agreement()))
    }
}
