//! The points of Aberth's iteration that crowd together, as guesses at multiple roots.

use crate::algebra::poly::horner;
use crate::algebra::roots::complex::aberth::CROWDING;
use crate::algebra::roots::complex::disc::Uncertainty;
use crate::algebra::roots::complex::folded::FoldedPoint;
use crate::algebra::roots::complex::points::{NEARLY_REAL, Points};
use crate::numeric::linalg::float::power_of_two;
use num_complex::Complex64;

/// Tuning: higher multiplicities need the extra precision of the search.
pub(super) const MAX_MULTIPLICITY: usize = 4;
/// Crowded points lie on a circle of radius (m − 1)|z|/(2·CROWDING·n). This covers its diameter, times n/|z|.
const WIDEST_CLUSTER: f64 = MAX_MULTIPLICITY as f64 / CROWDING;
/// The disc of each point on that circle reaches its centre, so two of them are at most two radii apart. The
/// rest is for the circle's unevenness.
const RADII_APART: f64 = 2.5;
/// Tuning: points within this relative distance are tried as one root, without a look at their discs.
const SAME_POINT: f64 = power_of_two(-20);

/// A multiple root on or above the axis.
#[derive(Clone, Copy)]
pub(super) struct Multiple {
    pub at: FoldedPoint,
    pub multiplicity: usize,
}

/// The square of n|p/p′| at `z` under the worst allowed change: that disc holds a root.
fn radius_sqr(form: &[f64], uncertainty: Uncertainty, z: Complex64) -> f64 {
    let at = FoldedPoint::new(z);
    let [value, slope] = at.taylor(form);
    let moved = horner::power(at.fold(uncertainty.sizes), at.modulus()).0;
    let radius = (form.len() - 1) as f64 * (value.l1_norm() + uncertainty.factor * moved);
    radius * radius / slope.norm_sqr() * (z.norm_sqr() / at.w.norm_sqr())
}

/// Brings the points that crowd together to the front. Returns their number, and a root at the mean of each
/// cluster on or above the axis.
pub(super) fn gather<'a>(
    form: &[f64],
    uncertainty: Uncertainty,
    points: &mut Points,
    room: &'a mut [Multiple],
) -> Option<(usize, &'a mut [Multiple])> {
    let degree = form.len() - 1;
    let widest_sqr = (WIDEST_CLUSTER / degree as f64).powi(2);
    let mut found = 0;
    let mut held = 0;
    let mut seed = 0;
    while seed < degree {
        let z = points.get(seed);
        let limit = widest_sqr * z.norm_sqr();
        let is_partner = |other: Complex64| {
            let apart = (other - z).norm_sqr();
            let reaches = |from| apart <= RADII_APART * RADII_APART * radius_sqr(form, uncertainty, from);
            apart <= limit
                && (apart <= SAME_POINT * SAME_POINT * z.norm_sqr() || (reaches(z) && reaches(other)))
        };
        let mut members = [seed; MAX_MULTIPLICITY];
        let mut count = 1;
        for (offset, _) in points.from(seed + 1).enumerate().filter(|&(_, other)| is_partner(other)) {
            *members.get_mut(count)? = seed + 1 + offset;
            count += 1;
        }

        if count > 1 {
            let cluster = members.map(|k| points.get(k));
            if let Some(multiple) = at_mean(&cluster[..count]) {
                *room.get_mut(found)? = multiple;
                found += 1;
            }
            for &member in &members[..count] {
                points.swap(member, held);
                held += 1;
            }
        }
        seed = held.max(seed + 1);
    }
    (held > 0).then_some((held, &mut room[..found]))
}

/// The root that a cluster stands for: real if it lies round the axis, and `None` if it lies under it.
fn at_mean(cluster: &[Complex64]) -> Option<Multiple> {
    let mean = cluster.iter().sum::<Complex64>() / cluster.len() as f64;
    let spread = cluster.iter().map(|z| (z - mean).l1_norm()).fold(NEARLY_REAL * mean.re.abs(), f64::max);
    let is_real = mean.im.abs() <= spread;
    let at = FoldedPoint::new(if is_real { mean.re.into() } else { mean });
    (is_real || mean.im > 0.0).then_some(Multiple { at, multiplicity: cluster.len() })
}
