//! One span of a branch: the polynomial through stations at Chebyshev's points.

use super::meeting::{Meeting, Station, Touch};
use crate::algebra::poly::casteljau;
use crate::algebra::poly::chebyshev::{self, DEGREE, LEN};
use crate::algebra::poly::horner::bernstein;
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;

/// A leg may miss by this share of the fit. The rest is for making its joints smooth, which magnifies that some times.
pub(super) const MISS_SHARE: f64 = 1.0 / 16.0;
/// Between its nodes, the gap of two parties may be this many times what it is at them.
const GAP_BETWEEN_NODES: f64 = 1.25;
/// A leg is nearly straight, and a foot on it takes a few steps.
const FOOT_STEPS: usize = 5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Leg(pub [Station; LEN]);

/// The shares at which a leg is checked: one between each two nodes, where an interpolant errs most.
pub(super) fn checkpoints() -> impl Iterator<Item = f64> {
    let nodes = chebyshev::nodes();
    (0..DEGREE).map(move |k| 0.5 * (nodes[k] + nodes[k + 1]))
}

impl Leg {
    pub fn start(&self) -> Station {
        self.0[0]
    }

    pub fn end(&self) -> Station {
        self.0[DEGREE]
    }

    /// The station at `t`, and its derivative.
    #[inline(never)]
    pub fn jet(&self, t: f64) -> (Station, Station) {
        bernstein(&self.0[..], t)
    }

    pub fn at(&self, t: f64) -> Station {
        self.jet(t).0
    }

    pub fn chord(&self) -> f64 {
        self.start().distance(self.end())
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.0.iter().map(|station| station.point()))
    }

    #[inline(never)]
    pub fn part(mut self, range: Interval) -> Self {
        casteljau::restrict(&mut self.0, range.start, range.end);
        self
    }

    /// The share at which it is nearest to `point`.
    pub fn foot(&self, point: Vector) -> f64 {
        let nearest = (0..LEN).min_by_key(|&k| (self.0[k].point() - point).norm_sqr().to_bits()).unwrap_or(0);
        (0..FOOT_STEPS).fold(nearest as f64 / DEGREE as f64, |t, _| {
            let (station, rate) = self.jet(t);
            let step = (point - station.point()).dot(rate.point()) / rate.point().norm_sqr();
            if step.is_finite() { Interval::UNIT.clamp(t + step) } else { t }
        })
    }
}

/// Turns `legs` round.
pub(super) fn reverse(legs: &mut [Leg]) {
    legs.reverse();
    legs.iter_mut().for_each(|leg| leg.0.reverse());
}

impl Meeting<'_> {
    /// The leg through these `nodes`, and how far it misses the contact between them, as a share of what it may. Its
    /// parameters stay within their limits, since those of its control points do.
    #[inline(never)]
    pub(super) fn leg_through(&self, nodes: &[Touch; LEN]) -> (Leg, f64) {
        // Only its bend is converted, which keeps the rounding of that small.
        let [start, end] = [nodes[0].station, nodes[DEGREE].station];
        let (shares, on_chord) = (chebyshev::nodes(), |t: f64| start + (end - start) * t);
        let bends = chebyshev::polygon(&chebyshev::series(&std::array::from_fn(|k| {
            nodes[k].station - on_chord(shares[k])
        })));
        let mut leg = Leg(std::array::from_fn(|k| on_chord(k as f64 / DEGREE as f64) + bends[k]));
        (leg.0[0], leg.0[DEGREE]) = (start, end);
        leg.0.iter_mut().for_each(|station| *station = self.kept_inside(*station));

        // At a border, a node may have been moved back by a little.
        let of_node = |node: &Touch| match self.kept_inside(node.station) {
            same if same == node.station => node.gap,
            kept => 2.0 * self.gap_at(kept, kept.point()),
        };
        let gap = GAP_BETWEEN_NODES * nodes.iter().map(of_node).fold(0.0, f64::max);
        let mut miss: f64 = 0.0;
        for station in checkpoints().map(|t| leg.at(t)) {
            let own = self.gap_at(station, station.point());
            miss =
                if own <= self.tolerance { miss.max(own - 0.5 * gap) } else { miss.max(own.min(f64::MAX)) };
        }
        (leg, miss / (MISS_SHARE * self.fit))
    }

    /// How far `point` is from the further of the parties' points at a `station`.
    pub(super) fn gap_at(&self, station: Station, point: Vector) -> f64 {
        let [of_a, of_b] = [0, 1].map(|party| (self.parties[party].at(station.on(party)) - point).norm());
        if of_a + of_b >= 0.0 { of_a.max(of_b) } else { f64::INFINITY }
    }
}
