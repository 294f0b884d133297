//! Whether a region is on each side of a curve, at one parameter.
//!
//! A short line crosses the curve there. The strands of the loops that the curve lies along count as being on it,
//! wherever they cross the line, so both sides are beyond all of them. Any other strand counts on the side where it is:
//!
//! ```text
//!   left     ─────┼───┼─┼─●──┼──────┼─────     right
//!               other  along along  other
//! ```

use super::contacts::Along;
use super::transect::{Strand, Transect};
use super::view::View;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::{Direction, Place};
use crate::error::Result;

/// The line is within 45° of the curve's normal, and a loop that the curve lies along is up to 1.2 tolerances away.
const LINE_REACH: f64 = 1.9;
/// Tuning: a reading is in doubt if the curve turns by over 60° within this many tolerances. Near a corner the line
/// may meet the wrong leg.
const STRAIGHT_REACH: f64 = 4.0;
/// It is also in doubt if another strand is within this share of the tolerance, about as near as crossings are placed.
const LEAST_CLEARANCE: f64 = 0.25;

/// The strands that the curve lies along.
#[derive(Clone, Copy)]
pub(super) enum Lying<'a> {
    /// Those of these overlaps, of which there may be none.
    Along(&'a [Along]),
    /// Any that is within the tolerance.
    AlongAny,
}

#[derive(Clone, Copy)]
pub(super) struct Reading {
    /// Whether the region is on the left, and on the right.
    pub sides: [bool; 2],
    /// The distance to the nearest other strand, in tolerances; 0 near a corner.
    pub clearance: f64,
    pub is_sure: bool,
}

impl Along {
    fn holds(&self, view: &View, strand: &Strand) -> bool {
        let path = view.region.loops[strand.copy.index].spline.path(view.unit);
        let t = path.parameter(strand.crossing.place);
        let period = if path.is_closed { path.domain().width() } else { 0.0 };
        self.copy == strand.copy
            && [-1.0, 0.0, 1.0, -2.0, 2.0].into_iter().any(|laps| self.on_loop.holds(t + laps * period))
    }
}

fn is_straight(path: &Path, place: Place, reach: f64) -> bool {
    match Direction::BOTH.map(|way| path.departure(place, way, reach)) {
        [Some(behind), Some(ahead)] => behind.secant.unit().dot(ahead.secant.unit()) < -0.5,
        _ => true,
    }
}

impl View<'_> {
    pub fn reading(&self, path: &Path, parameter: f64, lying: Lying) -> Result<Reading> {
        let place = path.place(parameter);
        let tangent = path.own_curve(place.span).jet(place.t).velocity.direction();
        let [dx, dy, _] = tangent.map_or([1.0, 0.0, 0.0], |tangent| tangent.0);
        let axis = usize::from(dx.abs() > dy.abs());
        let transect = Transect::new(self, path.point(place), axis, LINE_REACH)?;

        let distance = |strand: &Strand| strand.crossing.offset.abs() * dx.abs().max(dy.abs()) / self.reach();
        let is_along = |strand: &Strand| match lying {
            Lying::Along(overlaps) => overlaps.iter().any(|along| along.holds(self, strand)),
            Lying::AlongAny => distance(strand) <= 1.0,
        };
        let (mut after, mut across, mut along_count) = (transect.last_turns, 0, 0);
        let is_regular = tangent.is_some() && is_straight(path, place, STRAIGHT_REACH * self.reach());
        let mut clearance = if is_regular { f64::INFINITY } else { 0.0 };
        for strand in &transect.strands {
            if is_along(strand) {
                across += strand.crossing.turns;
                along_count += 1;
            } else {
                after += if strand.crossing.offset > 0.0 { strand.crossing.turns } else { 0 };
                clearance = distance(strand).min(clearance);
            }
        }

        // The normal (−y′, x′) points to the left.
        let is_left_after = if axis == 0 { dy < 0.0 } else { dx > 0.0 };
        let turns = if is_left_after { [after, after + across] } else { [after + across, after] };
        let expected = if let Lying::Along(overlaps) = lying { overlaps.len() } else { 1 };
        let is_sure = clearance > LEAST_CLEARANCE && along_count == expected;
        Ok(Reading { sides: turns.map(|turns| self.region.is_filled(turns)), clearance, is_sure })
    }
}
