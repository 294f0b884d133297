//! Newton's method for a station. Each step goes to where three planes meet.

use super::meeting::{Meeting, Station, Touch};
use super::probe::Probe;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::linalg::small::dual_basis;

/// From a guess along the branch, Newton's method has converged by then if it will.
const MAX_STEPS: usize = 10;
/// After a step of this share of the distance over which things change, the next would be rounding.
const LAST_STEP: f64 = power_of_two(-25);
/// The rounding of a point or a normal in the frame.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// What a station lies on.
#[derive(Clone, Copy)]
pub(super) enum Course {
    /// Both parties.
    Crossing,
    /// A line along which the gap has no slope in this direction.
    Valley(Vector),
}

/// Which station of a course is sought.
#[derive(Clone, Copy)]
pub(super) enum Gauge {
    /// That which is level with the guess in this direction.
    Level(Vector),
    /// That which has the guess's value of this parameter. At a knot, it is on the patch that the number has the sign of.
    Held(usize, f64),
    /// That at which the gap has no slope in this direction either.
    Flat(Vector),
}

impl Meeting<'_> {
    /// The station that a `guess` leads to, if that is within `reach` of it; and the probe there.
    #[inline(never)]
    pub(super) fn solve(
        &self,
        course: Course,
        gauge: Gauge,
        guess: Station,
        reach: f64,
    ) -> Option<(Touch, Probe)> {
        let (mut station, mut lean) = (guess, Station::ZERO);
        if let Gauge::Held(index, side) = gauge {
            lean.0[3 + index] = side;
        }
        for _ in 0..MAX_STEPS {
            let probe = self.probe(station, lean)?;
            let offset = probe.offset();

            // Each plane is a normal, and a level over A's point.
            let flat = |direction: Vector| (probe.bend(direction), -probe.slope().dot(direction));
            let second = match course {
                Course::Crossing => (probe.normals[1], -probe.normals[1].dot(offset)),
                Course::Valley(across) => flat(across),
            };
            let third = match gauge {
                Gauge::Level(direction) => (direction, direction.dot(guess.point() - probe.jets[0].point)),
                Gauge::Held(index, _) => (
                    probe.gradients[index],
                    if index < 2 { 0.0 } else { -probe.gradients[index].dot(offset) },
                ),
                Gauge::Flat(direction) => flat(direction),
            };
            let duals = dual_basis([probe.normals[0].0, second.0.0, third.0.0])?.map(Coordinates);
            let of_a = duals[1] * second.1 + duals[2] * third.1;
            let of_b = (of_a + offset).across(probe.normals[1]);

            let [a, b] = [probe.jets[0].point + of_a, probe.jets[1].point + of_b];
            let moved = |party: usize, step: Vector| {
                [0, 1].map(|k| station.on(party)[k] + probe.gradients[2 * party + k].dot(step))
            };
            station = Station::of((a + b) * 0.5, [moved(0, of_a), moved(1, of_b)]);
            if let Gauge::Held(index, _) = gauge {
                station.0[3 + index] = guess.parameter(index);
            }
            (station.distance(guess) <= reach).then_some(())?;
            if of_a.max_norm().max(of_b.max_norm())
                <= (LAST_STEP * reach).max(ROUNDING * duals[1].max_norm().max(1.0))
            {
                return Some((Touch { station, gap: (a - b).norm() }, probe));
            }
        }
        None
    }
}
