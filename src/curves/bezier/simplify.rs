//! A curve at its least degree: with the common factor of its weighted coordinates removed, and any
//! degree elevation undone.
//!
//! The GCD and least squares on the coefficients do that where the noise is well under the tolerance.
//! Noise near the tolerance hides a factor from them, so the lower degrees that remain are fitted directly.

use super::approximate::Approximation;
use super::view::Curve;
use crate::algebra::fit::options::{Options, Tolerance};
use crate::algebra::gcd::result::gcd_many;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::casteljau::split;
use crate::algebra::poly::degree::{highest_holding, lower};
use crate::algebra::poly::product::{elevate, multiply};
use crate::error::{ErrorKind, Result};
use crate::geometry::frame::{Frame, check_tolerance};
use crate::geometry::vector::{Coordinates, Homogeneous};

/// Shares of the tolerance given to the GCD. A change of the weighted coordinates by δ moves a
/// point of the frame by under 4δ/w; the smaller shares serve when the larger finds a factor that
/// vanishes on the curve.
const GCD_SHARES: [f64; 3] = [0.25, 1e-3, 1e-6];

/// Each halving brings a control polygon four times nearer to its curve; these leave under 0.1% of the gap.
const MAX_HALVINGS: usize = 6;
/// Above this degree a direct fit takes longer than all the rest, and loses too many digits to succeed.
const MAX_FITTED_DEGREE: usize = 20;

/// In least squares this leaves an end 10⁻¹⁶ of the others' residual, and so holds it.
const END_WEIGHT: f64 = 1e8;

/// Control points and weights, as [`Curve::from_flat`] takes them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simplified {
    /// The coordinates of each point in turn, in the dimension of the original.
    pub points: Vec<f64>,
    /// One for each point; the first is 1. All are 1 if the original is polynomial.
    pub weights: Vec<f64>,
}

/// The polynomials wx, wy, wz and w.
type Components = [Vec<f64>; 4];

struct Original<'a> {
    curve: &'a Curve<'a>,
    frame: Frame,
    coordinates: Components,
}

fn coordinates_of(curve: &Curve, frame: &Frame) -> Result<Components> {
    let mut control = Vec::new();
    curve.load(frame, &mut control)?;
    Ok(std::array::from_fn(|k| control[..curve.count].iter().map(|point| point[k]).collect()))
}

/// Whether a rational curve with positive weights stays within `radius` of the origin. It lies in the hull
/// of its control points, and so do its halves.
fn stays_within(mut control: Vec<Homogeneous>, radius: f64, halvings: usize) -> bool {
    let is_near = |point: &Homogeneous| point.numerator().norm() <= radius * point.weight();
    if control.iter().all(is_near) {
        return true;
    }
    let mut left = control.clone();
    split(&mut left, &mut control, 0.5);
    halvings > 0
        && is_near(&control[0])
        && [left, control].into_iter().all(|half| stays_within(half, radius, halvings - 1))
}

impl Original<'_> {
    /// The candidate in model coordinates, with the original's end points, if its weights are
    /// positive and it is within the tolerance at every parameter.
    fn verified(&self, candidate: &Components) -> Result<Option<Simplified>> {
        let dimension = self.curve.dimension;
        let last = candidate[3].len() - 1;
        if last == 0 && self.curve.point(0) != self.curve.point(self.curve.count - 1) {
            return Ok(None);
        }

        let point = |k: usize| match k {
            0 => self.curve.point(0),
            _ if k == last => self.curve.point(self.curve.count - 1),
            _ => self.frame.to_model(Coordinates([0, 1, 2, 3].map(|i| candidate[i][k])).cartesian()),
        };
        let weight =
            |k: usize| if self.curve.weights.is_some() { candidate[3][k] / candidate[3][0] } else { 1.0 };
        let simplified = Simplified {
            points: (0..=last).flat_map(|k| point(k).0.into_iter().take(dimension)).collect(),
            weights: (0..=last).map(weight).collect(),
        };
        let Ok(curve) = Curve::from_flat(&simplified.points, Some(&simplified.weights), dimension) else {
            return Ok(None);
        };

        // The difference (Xw̃ − X̃w)/(ww̃) is a rational curve.
        let own = &self.coordinates;
        let other = coordinates_of(&curve, &self.frame)?;
        let product = |a: &[f64], b: &[f64]| multiply(Basis::Bernstein, a, b);
        let terms = [0, 1, 2].map(|i| (product(&own[i], &other[3]), product(&other[i], &own[3])));
        let control = |(k, &weight): (usize, &f64)| {
            let [x, y, z] = terms.each_ref().map(|(a, b)| a[k] - b[k]);
            Coordinates([x, y, z, weight])
        };
        let difference = product(&own[3], &other[3]).iter().enumerate().map(control).collect();
        Ok(stays_within(difference, self.frame.tolerance, MAX_HALVINGS).then_some(simplified))
    }

    /// `candidate`, elevated by less than `room` until its weights are positive, if it is then verified.
    fn elevated(&self, candidate: [&[f64]; 4], room: usize) -> Result<Option<(Components, Simplified)>> {
        for by in 0..room {
            let elevated = candidate.map(|component| elevate(Basis::Bernstein, component, by));
            if let Some(simplified) = self.verified(&elevated)? {
                return Ok(Some((elevated, simplified)));
            }
        }
        Ok(None)
    }

    /// The direct fit of the least degree under `degree` that is verified.
    fn fitted(&self, degree: usize) -> Result<Option<Simplified>> {
        let mut room = Vec::new();
        let curve = self.curve.load(&self.frame, &mut room)?;
        for lower in 1..degree.min(MAX_FITTED_DEGREE + 1) {
            let Some(control) = Approximation::new(curve, lower).within(self.frame.tolerance)? else {
                continue;
            };
            let candidate: Components =
                std::array::from_fn(|k| control.iter().map(|point| point[k]).collect());
            if let Some((_, simplified)) =
                self.elevated(candidate.each_ref().map(Vec::as_slice), degree - lower)?
            {
                return Ok(Some(simplified));
            }
        }
        Ok(None)
    }

    /// The cofactors of the approximate GCD.
    fn without_common_factor(&self, share: f64) -> Result<Option<(Components, Simplified)>> {
        let least_weight = self.coordinates[3].iter().copied().fold(f64::INFINITY, f64::min);
        let mut options = Options::new();
        options
            .set_norm(f64::INFINITY)?
            .set_tolerance(Tolerance::Absolute(share * self.frame.tolerance.min(1.0) * least_weight))?;
        let common = match gcd_many(&self.coordinates.each_ref().map(Vec::as_slice), &options) {
            Err(error) if error.kind() == ErrorKind::NoConvergence => return Ok(None),
            outcome => outcome?,
        };
        let cofactors = [common.cofactor(0)?, common.cofactor(1)?, common.cofactor(2)?, common.cofactor(3)?];
        self.elevated(cofactors, common.degree())
    }
}

/// The curve of the lowest degree found that has the same end points as `curve`, and is within
/// `tolerance` of it at every parameter. If there is none lower, a copy.
pub fn simplify(curve: &Curve, tolerance: f64) -> Result<Simplified> {
    check_tolerance(tolerance)?;
    let frame = curve.frame(tolerance);
    let original = Original { curve, frame, coordinates: coordinates_of(curve, &frame)? };
    let copy = Simplified {
        points: curve.points.to_vec(),
        weights: (0..curve.count).map(|k| curve.weight(k)).collect(),
    };
    let shares = if curve.weights.is_some() { &GCD_SHARES[..] } else { &[] };
    let reduced =
        shares.iter().find_map(|&share| original.without_common_factor(share).transpose()).transpose()?;
    let (coordinates, mut best) = reduced.unwrap_or((original.coordinates.clone(), copy));

    // Then the degree falls as far as the tolerance allows.
    let len = coordinates[3].len();
    let weights: Vec<f64> = (0..len)
        .map(|k| if k == 0 || k == len - 1 { END_WEIGHT } else { 1.0 } / coordinates[3][k].abs())
        .collect();
    highest_holding(len - 1, |by| {
        let lowered = |k: usize| lower(&coordinates[k], &weights, by).map(|(lowered, _)| lowered);
        let found = original.verified(&[lowered(0)?, lowered(1)?, lowered(2)?, lowered(3)?])?;
        Ok(found.map(|simplified| best = simplified).is_some())
    })?;
    Ok(original.fitted(best.weights.len() - 1)?.unwrap_or(best))
}
