//! All points within a radius of a segment. A piece of a smooth curve fills its capsule to the second order,
//! and its box only to the first.

use super::interval::Interval;
use super::vector::Vector;
use crate::numeric::linalg::float::larger;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Capsule {
    pub ends: [Vector; 2],
    pub radius: f64,
}

impl Capsule {
    /// Round `points`, from the first to the last.
    #[inline]
    pub fn of(points: impl DoubleEndedIterator<Item = Vector> + Clone) -> Self {
        let ends = [points.clone().next(), points.clone().next_back()]
            .map(|end| end.expect("a capsule needs a point"));
        let axis = Self { ends, radius: 0.0 };
        Self {
            ends,
            radius: points.fold(0.0, |square, point| larger(axis.offset_to(point).norm_sqr(), square)).sqrt(),
        }
    }

    /// The share of the axis at which it is nearest to `point`.
    #[inline]
    fn share_at(&self, point: Vector) -> f64 {
        let chord = self.ends[1] - self.ends[0];
        Interval::UNIT.clamp((point - self.ends[0]).dot(chord) / chord.norm_sqr())
    }

    #[inline]
    fn at(&self, share: f64) -> Vector {
        self.ends[0] + (self.ends[1] - self.ends[0]) * share
    }

    /// From the nearest point of the axis to `point`.
    #[inline]
    pub fn offset_to(&self, point: Vector) -> Vector {
        point - self.at(self.share_at(point))
    }

    /// The shares at which the two axes are about nearest: where their lines are, then each foot in turn.
    #[inline(always)]
    pub fn nearest_shares(&self, other: &Self) -> [f64; 2] {
        let [own_chord, other_chord] = [self, other].map(|capsule| capsule.ends[1] - capsule.ends[0]);
        let normal = own_chord.cross(other_chord);
        let on_line = (other.ends[0] - self.ends[0]).cross(other_chord).dot(normal) / normal.norm_sqr();
        let t = other.share_at(self.at(Interval::UNIT.clamp(on_line)));
        [self.share_at(other.at(t)), t]
    }

    /// A lower bound on the distance between the capsules. It is their gap along the line between those
    /// points, so it holds however inexact they are.
    #[inline(always)]
    pub fn least_distance(&self, other: &Self) -> f64 {
        let [s, t] = self.nearest_shares(other);
        let towards = (other.at(t) - self.at(s)).unit();
        let levels = |capsule: &Self| {
            Interval::at(capsule.ends[0].dot(towards)).including(capsule.ends[1].dot(towards))
        };
        (levels(self).distance(levels(other)) - self.radius - other.radius).max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::vector::Coordinates;

    #[test]
    fn the_least_distance_of_two_segments_is_that_of_their_samples() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let [a, b] = [0; 2].map(|_| Capsule {
                ends: [0; 2].map(|_| Coordinates([0; 3].map(|_| random.f64()))),
                radius: 0.0,
            });
            let sampled = (0..=1000)
                .map(|k| b.offset_to(a.at(f64::from(k) / 1000.0)).norm())
                .fold(f64::INFINITY, f64::min);
            assert!((sampled - 1e-3..=sampled + 1e-15).contains(&a.least_distance(&b)));
        }
    }
}
