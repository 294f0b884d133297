//! A proof that two spans which share an end meet nowhere else, as the edges of a chain do.
//!
//! A plane through the end has all of A's control points on one side, and all of B's on the other. Let
//! those from the m-th on be at least h from it, where m is 1, or 2 for a handle on its end point. With
//! weights up to r apart, a curve of degree n is then within reach of the other only for
//! (ns)ᵐ ≤ 10·r·tolerance/h. Up to there it leaves a ray by r·size·(ns)ᵐ⁺¹/(m + 1)! at most. If that is a
//! small share of the tolerance, the contact is connected, as that of two rays is.

use super::near_end::NearEnd;
use crate::bezier::evaluate::{Bezier, with_room};
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::linalg::float::{larger, smaller};
use crate::poly::casteljau;

/// Tuning: ends count as shared up to this many tolerances apart. The proof may then show that there is no contact.
const SHARED_END: f64 = 4.0;
/// A handle is on its end point within this share of the tolerance. The ends must then be as near.
const SAME_POINT: f64 = 1.0 / 16.0;
/// The 10 above: a contact is up to 1 + SHARED_END tolerances from the plane, and for ns ≤ 1 the curve has
/// at least half the height that its first term gives.
const CONTACT_REACH: f64 = 10.0;
/// Where (h/r²·size)ᵐ⁺¹ is this many times tolerance/size, a curve leaves its ray by under a sixth of the tolerance.
const STRAIGHTNESS: f64 = 1024.0;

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
        let is_shared =
            |bit: usize| (own[bit % 2] - other[bit / 2]).norm_sqr() <= (SHARED_END * tolerance).powi(2);
        Self((0..4).fold(0, |bits, bit| bits | u8::from(is_shared(bit)) << bit))
    }

    #[inline(always)]
    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub fn joints(self, [a, b]: [Bezier; 2]) -> impl Iterator<Item = Joint> {
        let joint = move |ends: [usize; 2]| Joint {
            ends,
            gap: (a.point(ends[0] * a.degree()) - b.point(ends[1] * b.degree())).norm(),
        };
        (0..4).filter(move |bit| self.0 >> bit & 1 == 1).map(move |bit| joint([bit % 2, bit / 2]))
    }
}

/// A span as it leaves the joint.
struct Arm<'a> {
    curve: Bezier<'a>,
    end: usize,
    start: Vector,
    /// The m above.
    first: usize,
}

impl<'a> Arm<'a> {
    #[inline(always)]
    fn new(curve: Bezier<'a>, end: usize, tolerance: f64) -> Self {
        let arm = Self { curve, end, start: curve.point(end * curve.degree()), first: 1 };
        let has_handle_on_end =
            curve.degree() > 1 && arm.offset(1).norm_sqr() <= (SAME_POINT * tolerance).powi(2);
        Self { first: 1 + usize::from(has_handle_on_end), ..arm }
    }

    /// From the joint to control point `k`, counted from there.
    #[inline(always)]
    fn offset(&self, k: usize) -> Vector {
        self.curve.point(if self.end == 0 { k } else { self.curve.degree() - k }) - self.start
    }

    /// The range of the parameter that holds the contact, if the arm leaves the plane along the unit `normal`.
    #[inline(always)]
    fn contact_range(&self, normal: Vector, tolerance: f64) -> Option<Interval> {
        let mut height = f64::INFINITY;
        let mut square = 0.0;
        for k in self.first..=self.curve.degree() {
            let offset = self.offset(k);
            height = smaller(height, offset.dot(normal));
            square = larger(square, offset.norm_sqr());
        }

        let size = square.sqrt();
        let ratio = self.curve.weight_ratio();
        let share = height / (size * ratio * ratio);
        let power = share * share * if self.first == 2 { share } else { 1.0 };
        let reach = CONTACT_REACH * ratio * tolerance / (height * self.curve.degree() as f64);
        (height > 0.0 && power * size >= STRAIGHTNESS * tolerance)
            .then(|| Interval::around(self.end as f64, reach).within_unit())
    }
}

impl Joint {
    /// Whether the two spans leave it in about the same direction.
    #[inline]
    pub fn is_cusp(self, curves: [Bezier; 2]) -> bool {
        /// Tuning: below this sine of their angle, no proof is tried.
        const LEAST_SINE: f64 = 1e-6;
        let [u, v] = [0, 1].map(|k| Arm::new(curves[k], self.ends[k], 0.0).offset(1));
        u.dot(v) > 0.0 && u.cross(v).norm_sqr() <= LEAST_SINE * LEAST_SINE * u.norm_sqr() * v.norm_sqr()
    }

    /// The box that holds every contact of the two spans, if that can be proved.
    pub fn prove(self, curves: [Bezier; 2], tolerance: f64) -> Option<NearEnd> {
        let arms = [0, 1].map(|k| Arm::new(curves[k], self.ends[k], tolerance));
        let has_handle_on_end = arms[0].first + arms[1].first > 2;
        if has_handle_on_end && self.gap > SAME_POINT * tolerance {
            return None;
        }

        // The plane halves the angle between the tangents, or failing that between the chords.
        let attempt = |points: [usize; 2]| {
            let normal = (arms[0].offset(points[0]).unit() - arms[1].offset(points[1]).unit()).unit();
            (!normal[0].is_nan()).then_some(())?;
            Some([
                arms[0].contact_range(normal, tolerance)?,
                arms[1].contact_range(normal * -1.0, tolerance)?,
            ])
        };
        let ranges =
            attempt([arms[0].first, arms[1].first]).or_else(|| attempt(curves.map(Bezier::degree)))?;
        Some(NearEnd::straight(if has_handle_on_end {
            self.ends.map(|end| Interval::at(end as f64))
        } else {
            ranges
        }))
    }

    /// As [`Self::prove`], for the parts of the spans within `width` of the joint.
    pub fn prove_within(self, curves: [Bezier; 2], width: f64, tolerance: f64) -> Option<NearEnd> {
        let parts = self.ends.map(|end| Interval::around(end as f64, width).within_unit());
        let found = with_room(curves[0].control.len(), |own| {
            with_room(curves[1].control.len(), |other| {
                for (k, control) in [&mut *own, &mut *other].into_iter().enumerate() {
                    control.copy_from_slice(curves[k].control);
                    casteljau::restrict(control, parts[k].start, parts[k].end);
                }
                self.prove(
                    [Bezier { control: own, ..curves[0] }, Bezier { control: other, ..curves[1] }],
                    tolerance,
                )
            })
        })?;
        let in_whole = |k: usize| Interval {
            start: parts[k].lerp(found.ranges[k].start),
            end: parts[k].lerp(found.ranges[k].end),
        };
        Some(NearEnd::straight([in_whole(0), in_whole(1)]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bezier::evaluate::testing::{random_control, rational};

    #[test]
    fn no_contact_leaves_the_box_of_a_joint() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut proved = 0;
        for dimension in [2, 3].into_iter().cycle().take(600) {
            let mut control = [3, 4].map(|degree| random_control(&mut random, degree, dimension, 2.0));
            control[1][0] = control[0][3];
            let curves = [rational(&control[0]), rational(&control[1])];
            let tolerance = 10f64.powf(-4.0 - 4.0 * random.f64());
            let width = [1.0, 0.125][random.usize(0..2)];
            let Some(found) = (Joint { ends: [1, 0], gap: 0.0 }).prove_within(curves, width, tolerance)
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
}
