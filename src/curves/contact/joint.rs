//! A proof that two spans which share an end meet nowhere else, as the edges of a chain do.
//!
//! A plane through the end has all of A's control points on one side, and all of B's on the other. Let
//! those from the m-th on be at least h from it, where m is 1, or 2 for a handle on its end point. With
//! weights up to r apart, a curve of degree n is then within reach of the other only for
//! (ns)ᵐ ≤ 10·r·tolerance/h. Up to there it leaves a ray by r·size·(ns)ᵐ⁺¹/(m + 1)! at most. If that is a
//! small share of the tolerance, the contact is connected, as that of two rays is.
//!
//! It is also connected, at any tolerance, if all the legs of A and the reversed legs of B are at acute angles.
//! A − B and both velocities are then in one cone, so the gap only grows along either curve.

use super::near_end::NearEnd;
use crate::algebra::poly::casteljau;
use crate::curves::bezier::evaluate::Bezier;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Homogeneous, with_room};
use crate::numeric::linalg::float::{larger, smaller};
use crate::numeric::simd::set_bits;

/// Tuning: ends count as shared up to this many tolerances apart. The proof may then show that there is no contact.
const SHARED_END: f64 = 4.0;
/// A handle is on its end point within this share of the tolerance. The ends must then be as near.
const SAME_POINT: f64 = 1.0 / 16.0;
/// The 10 above: a contact is up to 1 + SHARED_END tolerances from the plane, and for ns ≤ 1 the curve has
/// at least half the height that its first term gives.
const CONTACT_REACH: f64 = 10.0;
/// Where (h/r²·size)ᵐ⁺¹ is this many times tolerance/size, a curve leaves its ray by under a sixth of the tolerance.
const STRAIGHTNESS: f64 = 1024.0;
/// Legs with this squared cosine to the plane's normal have a cosine of ⅕ to each other. The gap then grows wherever
/// it is six times that of the ends.
const STEADY_COSINE_SQR: f64 = 0.6;

/// An end of each span, as 0 or 1, and the distance between them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Joint {
    pub ends: [usize; 2],
    pub gap: f64,
}

/// Bit i + 2j tells whether end i of A is shared with end j of B.
#[derive(Clone, Copy)]
pub(super) struct SharedEnds(u8);

impl SharedEnds {
    #[inline(always)]
    pub fn of([a, b]: [Bezier; 2], tolerance: f64) -> Self {
        let [own, other] = [a.ends(), b.ends()];
        let mut bits = 0;
        for k in 0..4 {
            bits |= u8::from((own[k % 2] - other[k / 2]).norm_sqr() <= (SHARED_END * tolerance).powi(2)) << k;
        }
        Self(bits)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn is_single(self) -> bool {
        self.0 != 0 && self.0 & (self.0 - 1) == 0
    }

    /// The first joint, which it gives up.
    #[inline]
    pub fn take(&mut self, [a, b]: &[Bezier; 2]) -> Option<Joint> {
        let bit = set_bits(self.0).next()?;
        self.0 &= self.0 - 1;
        let ends = [bit % 2, bit / 2];
        Some(Joint { ends, gap: (a.point(ends[0] * a.degree()) - b.point(ends[1] * b.degree())).norm() })
    }
}

/// A part of a span as it leaves the joint.
struct Arm<'a, const N: usize> {
    /// From the joint to each later control point.
    offsets: &'a [Coordinates<N>],
    /// The m above, less one.
    first: usize,
    weight_ratio: f64,
}

/// Writes the part of `curve` within `width` of this `end`, from there, in its first N coordinates.
#[inline(always)]
fn write_part<const N: usize>(curve: Bezier, end: usize, width: f64, part: &mut [Coordinates<N>]) {
    let len = part.len();
    for k in 0..len {
        let point = curve.control[if end == 0 { k } else { len - 1 - k }];
        part[k].0.copy_from_slice(&point.0[..N]);
    }
    casteljau::restrict(part, 0.0, width);
}

impl<'a> Arm<'a, 4> {
    /// Of any span, in the `room` for its control points. The last coordinate of an offset is 0.
    #[inline(always)]
    fn of_span(curve: Bezier, end: usize, width: f64, tolerance: f64, room: &'a mut [Homogeneous]) -> Self {
        write_part(curve, end, width, room);
        let weight_ratio = Bezier { control: room, ..curve }.weight_ratio();
        if curve.is_rational {
            room.iter_mut().for_each(|point| *point = point.cartesian().weighted(1.0));
        }
        Self::new(room, curve.scale, weight_ratio, tolerance)
    }
}

impl<'a, const N: usize> Arm<'a, N> {
    #[inline]
    fn new(points: &'a mut [Coordinates<N>], scale: f64, weight_ratio: f64, tolerance: f64) -> Self {
        let start = points[0];
        let offsets = &mut points[1..];
        offsets.iter_mut().for_each(|point| *point = (*point - start) * scale);
        let has_handle_on_end =
            offsets.len() > 1 && offsets[0].norm_sqr() <= (SAME_POINT * tolerance).powi(2);
        Self { offsets, first: usize::from(has_handle_on_end), weight_ratio }
    }

    /// The least height of the control points that count, along `normal`.
    #[inline]
    fn height(&self, normal: Coordinates<N>) -> f64 {
        let later = self.offsets[1..].iter().map(|offset| offset.dot(normal));
        later.fold(if self.first == 0 { self.offsets[0].dot(normal) } else { f64::INFINITY }, smaller)
    }

    /// Whether it rises steeply enough to this `height` over the plane to be straight within the contact.
    #[inline]
    fn is_straight(&self, height: f64, tolerance: f64) -> bool {
        let size = self.offsets.iter().map(|offset| offset.norm_sqr()).fold(0.0, larger).sqrt();
        let rise = height / (self.weight_ratio * self.weight_ratio);
        let [power, of_size] =
            if self.first == 0 { [rise * rise, size] } else { [rise * rise * rise, size * size] };
        power >= STRAIGHTNESS * tolerance * of_size
    }

    /// Whether every leg is near the unit vector `normal`, and the first leaves the contact.
    fn is_steady(&self, normal: Coordinates<N>, tolerance: f64) -> bool {
        let is_near = |leg: Coordinates<N>| {
            leg.dot(normal) * leg.dot(normal).abs() >= STEADY_COSINE_SQR * leg.norm_sqr()
        };
        self.offsets[0].dot(normal) > CONTACT_REACH * self.weight_ratio * tolerance
            && is_near(self.offsets[0])
            && self.offsets.windows(2).all(|ends| is_near(ends[1] - ends[0]))
    }

    /// The share of the arm that holds the contact, if it has this `height`.
    #[inline]
    fn contact_share(&self, height: f64, tolerance: f64) -> f64 {
        smaller(CONTACT_REACH * self.weight_ratio * tolerance / (height * self.offsets.len() as f64), 1.0)
    }
}

impl Joint {
    /// Whether the two spans leave it in about the same direction.
    #[inline(never)]
    pub fn is_cusp(self, curves: &[Bezier; 2]) -> bool {
        /// Tuning: below this sine of their angle, no proof is tried.
        const LEAST_SINE: f64 = 1e-6;
        let leg = |k: usize| {
            let [end, next] =
                if self.ends[k] == 0 { [0, 1] } else { [curves[k].degree(), curves[k].degree() - 1] };
            curves[k].point(next) - curves[k].point(end)
        };
        let [u, v] = [leg(0), leg(1)];
        u.dot(v) > 0.0 && u.cross(v).norm_sqr() <= LEAST_SINE * LEAST_SINE * u.norm_sqr() * v.norm_sqr()
    }

    /// The share of each arm that holds every contact of the two, if that can be proved.
    #[inline]
    fn contact_shares<const N: usize>(self, [a, b]: [Arm<N>; 2], tolerance: f64) -> Option<[f64; 2]> {
        let has_handle_on_end = a.first + b.first > 0;
        if has_handle_on_end && self.gap > SAME_POINT * tolerance {
            return None;
        }

        // The plane halves the angle between the tangents, or failing that between the chords.
        for [own, other] in [[a.first, b.first], [a.offsets.len() - 1, b.offsets.len() - 1]] {
            let [u, v] = [a.offsets[own], b.offsets[other]];
            let normal = u * v.norm() - v * u.norm();
            let heights = [a.height(normal), b.height(normal * -1.0)];
            if heights[0] > 0.0 && heights[1] > 0.0 {
                let per_length = 1.0 / normal.norm();
                let [own, other] = [heights[0] * per_length, heights[1] * per_length];
                let is_connected = (a.is_straight(own, tolerance) && b.is_straight(other, tolerance))
                    || (self.gap <= SAME_POINT * tolerance
                        && a.is_steady(normal * per_length, tolerance)
                        && b.is_steady(normal * -per_length, tolerance));
                if is_connected {
                    let shares = [a.contact_share(own, tolerance), b.contact_share(other, tolerance)];
                    return Some(if has_handle_on_end { [0.0; 2] } else { shares });
                }
            }
        }
        None
    }

    /// The box that holds every contact of the parts of the spans within `width` of the joint, if that can be proved.
    #[inline(never)]
    pub fn prove(self, [a, b]: &[Bezier; 2], is_planar: bool, width: f64, tolerance: f64) -> Option<NearEnd> {
        let shares = if is_planar && a.is_cubic() && b.is_cubic() {
            // Loops of constant length, on half the coordinates.
            let [mut own, mut other] = [[Coordinates::<2>::ZERO; 4]; 2];
            write_part(*a, self.ends[0], width, &mut own);
            write_part(*b, self.ends[1], width, &mut other);
            let own = Arm::new(&mut own, a.scale, 1.0, tolerance);
            self.contact_shares([own, Arm::new(&mut other, b.scale, 1.0, tolerance)], tolerance)
        } else {
            with_room(a.control.len(), |own| {
                with_room(b.control.len(), |other| {
                    let own = Arm::of_span(*a, self.ends[0], width, tolerance, own);
                    self.contact_shares(
                        [own, Arm::of_span(*b, self.ends[1], width, tolerance, other)],
                        tolerance,
                    )
                })
            })
        }?;
        let range = |end: usize, share: f64| match end {
            0 => Interval { start: 0.0, end: share * width },
            _ => Interval { start: 1.0 - share * width, end: 1.0 },
        };
        Some(NearEnd::straight([range(self.ends[0], shares[0]), range(self.ends[1], shares[1])]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curves::bezier::evaluate::testing::random_control;

    #[test]
    fn no_contact_leaves_the_box_of_a_joint() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut proved = 0;
        for dimension in [2, 3].into_iter().cycle().take(600) {
            let is_rational = random.bool();
            let (degree, ratio) = if is_rational { (4, 2.0) } else { (3, 1.0) };
            let mut control = [3, degree].map(|degree| random_control(&mut random, degree, dimension, ratio));
            control[1][0] = control[0][3];
            let curves = [Bezier::new(&control[0], is_rational), Bezier::new(&control[1], is_rational)];
            let tolerance = 10f64.powf(-4.0 - 4.0 * random.f64());
            let width = [1.0, 0.125][random.usize(0..2)];
            let Some(found) =
                (Joint { ends: [1, 0], gap: 0.0 }).prove(&curves, dimension == 2, width, tolerance)
            else {
                continue;
            };
            proved += 1;

            // From the edge of the box to that of the part, A is clear of all of B's part.
            let clear = Interval { start: 1.0 - width, end: found.ranges[0].start };
            for share in [0.0, 0.5, 0.9, 0.999, 1.0] {
                let near = curves[1].nearest(
                    curves[0].at(clear.lerp(share)),
                    Interval { start: 0.0, end: width },
                    tolerance,
                );
                assert!(near.unwrap().is_none());
            }
        }
        assert!(proved > 100);
    }

    #[test]
    fn at_a_loose_tolerance_the_gap_grows_away_from_a_proved_joint() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut proved = 0;
        for _ in 0..600 {
            let [own, other] = [1.0, -1.0].map(|way| {
                let mut control = random_control(&mut random, 4, 3, 1.5);
                for (k, point) in control.iter_mut().enumerate() {
                    let along = Coordinates([way * k as f64, 0.0, 0.0]);
                    *point = (along + point.cartesian() * (0.7 * k.min(1) as f64)).weighted(point.weight());
                }
                control
            });
            let curves = [Bezier::new(&own, true), Bezier::new(&other, true)];
            if (Joint { ends: [0, 0], gap: 0.0 }).prove(&curves, false, 1.0, 0.01).is_some() {
                proved += 1;
                let gap = |i: u32, j: u32| {
                    (curves[0].at(f64::from(i) / 16.0) - curves[1].at(f64::from(j) / 16.0)).norm()
                };
                assert!(
                    (0..256)
                        .map(|k| (k / 16, k % 16))
                        .all(|(i, j)| gap(i, j) < gap(i + 1, j).min(gap(i, j + 1)))
                );
            }
        }
        assert!((20..580).contains(&proved), "{proved}");
    }
}
