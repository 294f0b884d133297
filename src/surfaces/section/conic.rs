//! Whether a branch is a straight line, a circle or an ellipse.

use super::leg::{Leg, MISS_SHARE};
use super::meeting::{Meeting, Station, Touch};
use crate::algebra::poly::chebyshev;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::linalg::small::{dual_basis, principal_axis};
use crate::numeric::memory;
use std::f64::consts::TAU;

/// A branch is a conic if it is within this many of its legs' misses of it.
const MISSES: f64 = 2.0;
/// Tuning: an arc is refused if its centre is this many of its own lengths away. Its points would lose digits.
const FURTHEST_CENTRE: f64 = 1024.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Conic {
    /// start + t·direction, with a direction of length 1.
    Line { start: Vector, direction: Vector },
    /// centre + u·cos t + v·sin t, with u and v along its axes.
    Ellipse { centre: Vector, u: Vector, v: Vector },
}

/// A conic, legs that have its parameter, and their ranges of that.
type ConicBranch = (Conic, Vec<Leg>, Vec<Interval>);

/// The circle through three points, in their order.
fn circle([p, q, r]: [Vector; 3]) -> Option<Conic> {
    let normal = (q - p).cross(r - p).direction()?;
    let duals = dual_basis([(q - p).0, (r - p).0, normal.0])?.map(Coordinates);
    let u = (duals[0] * (q - p).norm_sqr() + duals[1] * (r - p).norm_sqr()) * -0.5;
    Some(Conic::Ellipse { centre: p - u, u, v: normal.cross(u) })
}

/// The ellipse through three points, in their order, and through two `others`. In the barycentric coordinates of the three, it
/// is a·βγ + b·γα + c·αβ = 0.
fn ellipse([p, q, r]: [Vector; 3], others: [Vector; 2]) -> Option<Conic> {
    let normal = (q - p).cross(r - p).direction()?;
    let duals = dual_basis([(q - p).0, (r - p).0, normal.0])?.map(Coordinates);
    let [first, second] = others.map(|point| {
        let [beta, gamma] = [0, 1].map(|k| duals[k].dot(point - p));
        Coordinates([beta * gamma, gamma * (1.0 - beta - gamma), (1.0 - beta - gamma) * beta])
    });
    let [a, b, c] = first.cross(second).unit().0;
    let weights = [a * (b + c - a), b * (c + a - b), c * (a + b - c)];
    let u = ((q - p) * weights[1] + (r - p) * weights[2]) / -(weights[0] + weights[1] + weights[2]);

    // The diameter that is conjugate to u is along the tangent at p, and as long as puts q on the ellipse.
    let tangent = (q - p) * b - (r - p) * c;
    let [x, y, _] = dual_basis([u.0, tangent.0, normal.0])?.map(|dual| Coordinates(dual).dot(q - p));
    let v = tangent * (y.abs() / (-x * (2.0 + x)).sqrt() * u.cross(tangent).dot(normal).signum());
    let (_, [cosine, sine]) = principal_axis([u.norm_sqr(), u.dot(v), v.norm_sqr()]);
    v.norm().is_finite().then_some(Conic::Ellipse {
        centre: p - u,
        u: u * cosine + v * sine,
        v: v * cosine - u * sine,
    })
}

impl Conic {
    pub fn at(self, t: f64) -> Vector {
        match self {
            Self::Line { start, direction } => start + direction * t,
            Self::Ellipse { centre, u, v } => centre + u * t.cos() + v * t.sin(),
        }
    }

    /// The parameter of a `point` that is on it, in the turn that is nearest to `near`.
    fn parameter(self, point: Vector, near: f64) -> f64 {
        match self {
            Self::Line { start, direction } => (point - start).dot(direction),
            Self::Ellipse { centre, u, v } => {
                let [x, y] = [u, v].map(|axis| (point - centre).dot(axis) / axis.norm_sqr());
                y.atan2(x) + TAU * ((near - y.atan2(x)) / TAU).round()
            }
        }
    }

    /// Its range along each of `legs`, if they follow it within `allowed`.
    fn ranges(self, legs: &[Leg], allowed: f64) -> Result<Option<Vec<Interval>>> {
        let (mut ranges, mut last) = (Vec::new(), self.parameter(legs[0].start().point(), 0.0));
        for leg in legs {
            let start = last;
            for point in [0.5, 1.0].map(|t| leg.at(t).point()) {
                let own = self.parameter(point, last);
                if !(own > last && (self.at(own) - point).norm() <= allowed) {
                    return Ok(None);
                }
                last = own;
            }
            memory::push(&mut ranges, Interval { start, end: last })?;
        }
        Ok(Some(ranges))
    }
}

impl Meeting<'_> {
    /// The leg that has the parameter of a `conic` over a `range`, in place of one that follows it.
    fn refitted(&self, leg: &Leg, conic: Conic, range: Interval) -> Option<Leg> {
        let nodes = chebyshev::nodes().map(|share| {
            let (point, guess) = (conic.at(range.lerp(share)), leg.at(share));
            let feet =
                [0, 1].map(|party| self.parties[party].foot(point, guess.on(party), self.negligible_speed()));
            let gap = feet.iter().map(|foot| (foot.1 - point).norm()).fold(0.0, f64::max);
            Touch { station: Station::of(point, feet.map(|foot| foot.0)), gap: 2.0 * gap }
        });
        let old = (0..5)
            .map(|k| leg.at(f64::from(k) / 4.0))
            .map(|station| self.gap_at(station, station.point()))
            .fold(0.0, f64::max);
        let is_as_near =
            nodes.iter().all(|node| 0.5 * node.gap <= 1.25 * old + 2.0 * MISSES * MISS_SHARE * self.fit);
        Some(self.leg_through(&nodes))
            .filter(|found| is_as_near && found.1 <= 2.0 * MISSES)
            .map(|found| found.0)
    }

    /// The conic that `legs` follow, if any.
    pub(super) fn as_conic(&self, legs: &[Leg], is_closed: bool) -> Result<Option<ConicBranch>> {
        // Nodes are exact. These are spread about evenly.
        let length: f64 = legs.iter().map(Leg::chord).sum();
        let node_at = |share: f64| {
            let mut left = share * length * if is_closed { 0.8 } else { 1.0 };
            let is_there = |leg: &&Leg| {
                left <= leg.chord() || {
                    left -= leg.chord();
                    false
                }
            };
            let leg = legs.iter().find(is_there).unwrap_or(&legs[legs.len() - 1]);
            let wanted = if share == 1.0 && !is_closed { 1.0 } else { left / leg.chord() };
            leg.at(chebyshev::nodes()
                .into_iter()
                .min_by_key(|node| (node - wanted).abs().to_bits())
                .unwrap_or(0.0))
                .point()
        };
        let [start, second, middle, fourth, end] = [0.0, 0.25, 0.5, 0.75, 1.0].map(node_at);

        let candidate = |kind: usize| match kind {
            0 => (end - start).direction().map(|direction| Conic::Line { start, direction }),
            1 => circle([start, middle, end]),
            _ => ellipse([start, middle, end], [second, fourth]),
        };
        for conic in (0..3).filter_map(candidate) {
            let is_remote = matches!(conic, Conic::Ellipse { centre, .. } if (centre - start).norm() > FURTHEST_CENTRE * length);
            let Some(mut ranges) = conic.ranges(legs, MISSES * MISS_SHARE * self.fit)?.filter(|_| !is_remote)
            else {
                continue;
            };
            let (first, last) = (ranges[0].start, ranges.len() - 1);
            if matches!(conic, Conic::Ellipse { .. }) && (is_closed || ranges[last].end > first + TAU) {
                ranges[last].end = first + TAU;
            }
            let mut refitted = memory::with_capacity(legs.len())?;
            refitted
                .extend(legs.iter().zip(&ranges).map_while(|(leg, &range)| self.refitted(leg, conic, range)));
            if refitted.len() == legs.len() {
                return Ok(Some((conic, refitted, ranges)));
            }
        }
        Ok(None)
    }
}
