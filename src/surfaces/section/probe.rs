//! The two parties to second order at a station.
//!
//! Where they are nearly parallel, the *gap* is the height of A over B along A's normal. Its Hessian is the difference of their
//! second fundamental forms.

use super::meeting::{Meeting, Station};
use crate::geometry::vector::Vector;
use crate::numeric::linalg::small::principal_axis;
use crate::surfaces::patch::evaluate::PatchJet;

/// Tuning: above this sine the parties simply cross, however they bend.
const CLEAR_SINE: f64 = 0.125;

#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub jets: [PatchJet; 2],
    pub normals: [Vector; 2],
    /// The gradient of each of the four parameters, along its party.
    pub gradients: [Vector; 4],
}

/// The principal curvatures of the gap, the larger in size first, and their directions.
#[derive(Clone, Copy)]
pub(super) struct Bends {
    pub curvatures: [f64; 2],
    pub directions: [Vector; 2],
}

impl Meeting<'_> {
    /// `None` where a party has no normal. At a knot, it takes the patches that `lean` heads into.
    #[inline(never)]
    pub(super) fn probe(&self, station: Station, lean: Station) -> Option<Probe> {
        let jets = [0, 1].map(|party| self.parties[party].jet(station.on(party), lean.on(party)));
        let mut probe = Probe { jets, normals: [Vector::ZERO; 2], gradients: [Vector::ZERO; 4] };
        for (party, PatchJet { tangents: [by_u, by_v], .. }) in jets.into_iter().enumerate() {
            let product = by_u.cross(by_v);
            let per_area = Some(1.0 / product.norm()).filter(|each| each.is_finite())?;
            let normal = product * per_area;
            probe.normals[party] = normal;
            probe.gradients[2 * party..][..2]
                .copy_from_slice(&[by_v.cross(normal) * per_area, normal.cross(by_u) * per_area]);
        }
        Some(probe)
    }

    /// How wide the band of a tangency is whose gap has this `curvature`. If it has next to none, the fourth order rules.
    pub(super) fn width(&self, curvature: f64) -> f64 {
        let widest = 2.0 * (self.band() * self.size).sqrt();
        (8.0 * self.tolerance / curvature.abs()).sqrt().min(widest).max(2.0 * self.tolerance)
    }

    /// Whether the parties are so nearly parallel at a `probe` that the gap turns within this `depth`.
    pub(super) fn is_tangent(&self, probe: &Probe, depth: f64) -> bool {
        let sine = probe.along().norm();
        sine <= CLEAR_SINE
            && sine * self.width(probe.bends().curvatures[0]) <= 4.0 * (depth * self.tolerance).sqrt()
    }

    /// How far from a `station` its contact may reach, across the way that it runs.
    pub(super) fn reach(&self, station: Station) -> f64 {
        let Some(probe) = self.probe(station, Station::ZERO) else { return 4.0 * self.tolerance };
        let sine = probe.along().norm();
        let of_crossing = 4.0 * self.tolerance / sine + 2.0 * self.tolerance;
        if sine > CLEAR_SINE {
            of_crossing
        } else {
            of_crossing.min(2.0 * self.width(probe.bends().curvatures[0]))
        }
    }
}

impl Probe {
    /// The direction of a crossing, times its sine.
    #[inline]
    pub fn along(&self) -> Vector {
        self.normals[0].cross(self.normals[1])
    }

    /// 1 if the normals agree, and −1 if they are opposite.
    pub fn agreement(&self) -> f64 {
        self.normals[0].dot(self.normals[1]).signum()
    }

    /// From B's point to A's.
    #[inline]
    pub fn offset(&self) -> Vector {
        self.jets[0].point - self.jets[1].point
    }

    /// How a station changes along a `direction` in space.
    #[inline]
    pub fn heading(&self, direction: Vector) -> Station {
        let [a, b, c, d] = self.gradients.map(|gradient| gradient.dot(direction));
        Station::of(direction, [[a, b], [c, d]])
    }

    /// The second fundamental form of a `party`, as a map of a `direction`.
    #[inline(never)]
    pub fn form(&self, party: usize, direction: Vector) -> Vector {
        let [by_u, mixed, by_v] = self.jets[party].second.map(|second| second.dot(self.normals[party]));
        let [of_u, of_v] = [self.gradients[2 * party], self.gradients[2 * party + 1]];
        let [u, v] = [of_u.dot(direction), of_v.dot(direction)];
        of_u * (by_u * u + mixed * v) + of_v * (mixed * u + by_v * v)
    }

    /// The gap's Hessian, as a map of a `direction`.
    pub fn bend(&self, direction: Vector) -> Vector {
        self.form(0, direction) - self.form(1, direction) * self.agreement()
    }

    /// The gap's gradient at A's point.
    pub fn slope(&self) -> Vector {
        (self.normals[1].across(self.normals[0]) - self.form(1, self.offset())) * self.agreement()
    }

    #[inline(never)]
    pub fn bends(&self) -> Bends {
        let x = self.jets[0].tangents[0].unit();
        let y = self.normals[0].cross(x);
        let (curvatures, [cosine, sine]) =
            principal_axis([self.bend(x).dot(x), self.bend(x).dot(y), self.bend(y).dot(y)]);
        Bends { curvatures, directions: [x * cosine + y * sine, y * cosine - x * sine] }
    }

    /// To second order: how far it is to where the gap has no slope, and the size of the gap there.
    pub fn stationary(&self, Bends { curvatures, directions }: Bends) -> (f64, f64) {
        let slopes = directions.map(|direction| self.slope().dot(direction));
        let steps = [0, 1].map(|k| -slopes[k] / curvatures[k]);
        let gap = self.offset().dot(self.normals[0]) + 0.5 * (slopes[0] * steps[0] + slopes[1] * steps[1]);
        (steps[0].hypot(steps[1]), gap.abs())
    }

    /// For a crossing in this `direction`: how far it goes before it has turned by a radian, and before its sine is 0.
    pub fn horizons(&self, direction: Vector) -> [f64; 2] {
        let ([of_a, of_b], [a, b]) = ([0, 1].map(|party| self.form(party, direction)), self.normals);
        let sine = self.along().norm();
        let turning = (b * of_a.dot(direction) - a * of_b.dot(direction)).norm();
        // A normal changes by minus its form.
        let fall = (of_a.cross(b) + a.cross(of_b)).dot(self.along()) / sine;
        [sine / turning, sine / fall.max(0.0)]
    }
}
