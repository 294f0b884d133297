//! Two parties under one tolerance, and a point with its parameters on both.

use super::party::Party;
use crate::error::Result;
use crate::geometry::vector::{Coordinates, Vector};
use crate::surfaces::least::Scratch;

/// Two points are in contact if they are within this many tolerances. The curves' own contacts reach a little less far.
const IN_CONTACT: f64 = 1.25;
/// A tangent is negligible if it is under this many tolerances.
const NEGLIGIBLE_SPEED: f64 = 16.0;
/// Tuning: this many tolerances from a border, a crossing is beyond the reach of its vertex there.
const CLEAR_OF_BORDER: f64 = 64.0;

/// A point, its two shares on A, and its two on B. The four shares are also counted as its *parameters*, from 0.
pub(super) type Station = Coordinates<7>;

impl Station {
    pub(super) fn of(point: Vector, [on_a, on_b]: [[f64; 2]; 2]) -> Self {
        Self([point[0], point[1], point[2], on_a[0], on_a[1], on_b[0], on_b[1]])
    }

    #[inline]
    pub(super) fn point(self) -> Vector {
        Coordinates([self[0], self[1], self[2]])
    }

    #[inline]
    pub(super) fn on(self, party: usize) -> [f64; 2] {
        [self[3 + 2 * party], self[4 + 2 * party]]
    }

    #[inline]
    pub(super) fn parameter(self, index: usize) -> f64 {
        self[3 + index]
    }

    pub(super) fn distance(self, other: Self) -> f64 {
        (self.point() - other.point()).norm()
    }
}

/// A station that is midway between its points on the two parties, and how far apart those are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Touch {
    pub station: Station,
    pub gap: f64,
}

/// Lengths are in a frame in which each party is under one unit wide.
pub(crate) struct Meeting<'a> {
    pub parties: [Party<'a>; 2],
    /// The frame's origin and its unit, in model units.
    pub origin: Vector,
    pub unit: f64,
    pub tolerance: f64,
    /// How far a branch may be from a contact that is exact.
    pub fit: f64,
    /// The diagonal of the smaller surface's box.
    pub size: f64,
}

impl Meeting<'_> {
    pub(super) fn is_in_contact(&self, touch: Touch) -> bool {
        touch.gap <= IN_CONTACT * self.tolerance
    }

    pub(super) fn negligible_speed(&self) -> f64 {
        NEGLIGIBLE_SPEED * self.tolerance
    }

    /// About half the width of the band in which a tangency as curved as the surfaces are large is within the tolerance.
    pub(super) fn band(&self) -> f64 {
        (self.tolerance * self.size).sqrt().max(self.tolerance)
    }

    /// The touch of a `party` at these shares with its foot on the other, which is sought from a `guess`.
    pub(super) fn touch(&self, party: usize, at: [f64; 2], guess: [f64; 2]) -> Touch {
        let point = self.parties[party].at(at);
        let (foot, other) = self.parties[1 - party].foot(point, guess, self.negligible_speed());
        let station = Station::of((point + other) * 0.5, if party == 0 { [at, foot] } else { [foot, at] });
        Touch { station, gap: (point - other).norm() }
    }

    /// The same with the nearest point of all of the other, unless there is a `guess` that leads to a contact.
    pub(super) fn nearest_touch(
        &self,
        party: usize,
        at: [f64; 2],
        guess: Option<[f64; 2]>,
        scratch: &mut Scratch,
    ) -> Result<Touch> {
        if let Some(touch) =
            guess.map(|guess| self.touch(party, at, guess)).filter(|&touch| self.is_in_contact(touch))
        {
            return Ok(touch);
        }
        let other = &self.parties[1 - party];
        let mut foot = other.nearest(self.parties[party].at(at), scratch)?;
        for along in (0..2).filter(|&along| other.repeats(along)) {
            foot[along] += guess.map_or(0.0, |guess| (guess[along] - foot[along]).round());
        }
        Ok(self.touch(party, at, foot))
    }

    /// The same `station`, in the periods that are nearest to `near`. At a pole it takes that one's parameter round it.
    pub(super) fn beside(&self, mut station: Station, near: Station) -> Station {
        for index in 0..4 {
            let (party, along) = (&self.parties[index / 2], index % 2);
            let own = &mut station.0[3 + index];
            if party.repeats(along) {
                *own += (near.parameter(index) - *own).round();
            }
            if party.jet(station.on(index / 2), [1.0; 2]).tangents[along].max_norm() <= self.tolerance {
                station.0[3 + index] = near.parameter(index);
            }
        }
        station
    }

    /// The same `station`, with its parameters within their limits.
    pub(super) fn kept_inside(&self, mut station: Station) -> Station {
        (0..4).for_each(|index| {
            station.0[3 + index] = self.parties[index / 2].limits(index % 2).clamp(station.parameter(index))
        });
        station
    }

    /// The same `station`, unless it is on a border across which a party has no speed, and so no normal. It is then moved in.
    pub(super) fn off_stationary_border(&self, station: Station) -> Station {
        for (party, along) in (0..4).map(|index| (index / 2, index % 2)) {
            let (own, mut at) = (&self.parties[party], station.on(party));
            let end = at[along];
            if !own.limits(along).ends().contains(&end)
                || own.jet(at, [1.0; 2]).tangents[along].max_norm() > self.negligible_speed()
            {
                continue;
            }
            let mut share = self.tolerance.sqrt();
            while share < 0.5 {
                (at[along], share) = ((end - share).abs(), 2.0 * share);
                if (own.at(at) - station.point()).norm() > CLEAR_OF_BORDER * self.tolerance {
                    return self.touch(party, at, station.on(1 - party)).station;
                }
            }
        }
        station
    }

    /// Whether the way from `from` to `to` stays in contact.
    pub(super) fn are_joined(&self, from: Station, to: Station) -> bool {
        let mut last = from;
        from.distance(to) <= 2.0 * self.tolerance
            || [0.25, 0.5, 0.75].into_iter().all(|share| {
                let point = from.point() + (to.point() - from.point()) * share;
                let touch = self.touch(
                    0,
                    self.parties[0].foot(point, last.on(0), self.negligible_speed()).0,
                    last.on(1),
                );
                last = touch.station;
                self.is_in_contact(touch)
                    && (last.point() - point).norm() <= 0.25 * from.distance(to) + self.tolerance
            })
    }
}
