//! An input polynomial, scaled free of its units, with how far it may move.

use super::options::{Options, Tolerance, Weighting};
use crate::error::{Error, Name, Result};
use crate::linalg::float::{exponent, larger, largest, shifted, smaller};
use crate::poly::basis::{Basis, ONES, normalised};
use crate::poly::degree::undo_elevation;
use crate::poly::norm::weighted_norm;
use crate::roots::RootFinder;
use crate::roots::complex::disc::{Disc, Reach, survey};
use crate::roots::complex::solve::solve;
use std::borrow::Cow;
use std::cell::Cell;

/// The least relative tolerance. Rounding the divisor, the cofactor and their product costs about ε each.
pub(crate) const LEAST_TOLERANCE: f64 = 4.0 * f64::EPSILON;
/// Leaves the smallest coefficient, and its rounding error, normal doubles beside a largest of 1.
const WIDEST_RANGE: f64 = 1e290;
/// A pinned row outweighs the others by this, which leaves it 10⁻¹⁶ of their residual.
const PIN_WEIGHT: f64 = 1e8;
/// Row scales stay between this and its reciprocal, so that their squares are doubles.
const LARGEST_ROW_SCALE: f64 = 1e110;

/// The distance that a polynomial of this `size` may move; distances are scaled by 2^−`shift`.
/// Without a coefficient tolerance it is the size itself, and serves only to compare inputs.
#[inline]
pub(crate) fn allowance(tolerance: Option<Tolerance>, size: f64, shift: i32) -> f64 {
    let allowed = match tolerance {
        Some(Tolerance::Relative(share)) => share * size,
        Some(Tolerance::Absolute(distance)) => shifted(distance, -shift),
        _ => size,
    };
    larger(allowed, LEAST_TOLERANCE * size)
}

/// Refuses a coefficient that would underflow beside the largest, if it matters: it has a weight of
/// its own, or it gives a power-basis polynomial its degree.
pub(crate) fn check_range(given: &[f64], which: usize, name: Name, options: &Options) -> Result<()> {
    let is_weighted = options.weighting != Weighting::Uniform
        || options.weights.get(which).is_some_and(|alpha| !alpha.is_empty());
    let count = if is_weighted { given.len() } else { usize::from(options.domain.basis == Basis::Power) };
    let least = given.iter().rev().filter(|&&a| a != 0.0).take(count).map(|a| a.abs()).reduce(f64::min);
    match least.is_some_and(|least| least * WIDEST_RANGE < largest(given)) {
        true => Err(Error::limit(format!(
            "the coefficients of `{name}` differ by a factor of more than {WIDEST_RANGE:e}"
        ))),
        false => Ok(()),
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Input {
    /// Its place among the caller's inputs.
    pub which: usize,
    /// The caller's, times 2^−`shift`.
    pub coefficients: Vec<f64>,
    pub shift: i32,
    /// Infinite where pinned. Distances in these weights are the caller's times 2^−`distance_shift`.
    pub weights: Cow<'static, [f64]>,
    pub distance_shift: i32,
    pub has_pins: bool,
    /// The largest finite weight.
    pub top_weight: f64,
    /// ‖P‖
    pub size: f64,
    pub allowed: f64,
    /// The coefficients at the true degree, if that is lower.
    pub lowered: Option<Vec<f64>>,
}

impl Input {
    pub fn new(
        given: &[f64],
        which: usize,
        name: Name,
        options: &Options,
        tolerance: Option<Tolerance>,
    ) -> Result<Self> {
        options.domain.basis.check(given, name)?;
        let (coefficients, shift) = normalised(given);
        check_range(given, which, name, options)?;
        let top_of = |weights: &[f64]| {
            weights.iter().copied().filter(|w| w.is_finite()).reduce(f64::max).unwrap_or(1.0)
        };
        let (weights, distance_shift): (Cow<[f64]>, _) = match options.weights_of(which, given.len(), name)? {
            Some(alpha) => {
                let weight_shift = exponent(top_of(alpha));
                let scaled = |&weight: &f64| larger(shifted(weight, -weight_shift), f64::MIN_POSITIVE);
                (alpha.iter().map(scaled).collect(), shift + weight_shift)
            }
            None if options.weighting == Weighting::Proportional => {
                (coefficients.iter().map(|a| 1.0 / a.abs()).collect(), 0)
            }
            None => (ONES[..given.len()].into(), shift),
        };
        let (has_pins, top_weight) = match &weights {
            Cow::Borrowed(_) => (false, 1.0),
            Cow::Owned(weights) => (weights.contains(&f64::INFINITY), top_of(weights)),
        };
        let size = weighted_norm(options.norm, &coefficients, &weights);
        let allowed = allowance(tolerance, size, distance_shift);
        let lowered = undo_elevation(options.domain.basis, &coefficients)?;
        Ok(Self {
            which,
            coefficients,
            shift,
            weights,
            distance_shift,
            has_pins,
            top_weight,
            size,
            allowed,
            lowered,
        })
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn at_true_degree(&self) -> &[f64] {
        self.lowered.as_deref().unwrap_or(&self.coefficients)
    }

    pub fn degree(&self) -> usize {
        self.at_true_degree().len() - 1
    }

    /// By how much the stored degree exceeds the true one.
    pub fn raised(&self) -> usize {
        self.len() - 1 - self.degree()
    }

    /// Whether it is zero, or an absolute tolerance lets it move to zero without moving a pin.
    pub fn is_negligible(&self, tolerance: Option<Tolerance>) -> bool {
        let distance = if matches!(tolerance, Some(Tolerance::Absolute(_))) { self.allowed } else { 0.0 };
        self.size <= distance
            && self.coefficients.iter().zip(&*self.weights).all(|(&a, w)| a == 0.0 || w.is_finite())
    }

    /// Multiplies a weighted change to give it in allowances.
    #[inline]
    pub fn per_allowance(&self) -> f64 {
        1.0 / if self.allowed > 0.0 { smaller(self.allowed, LARGEST_ROW_SCALE) } else { f64::EPSILON }
    }

    /// Multiplies the change of each coefficient to give it in allowances.
    #[inline]
    pub fn row_scale(&self, k: usize, per_allowance: f64) -> f64 {
        let weight = if self.weights[k].is_finite() { self.weights[k] } else { PIN_WEIGHT * self.top_weight };
        smaller(weight * per_allowance, LARGEST_ROW_SCALE)
    }

    /// How far each coefficient of the scaled form may move, rounding included.
    pub fn reach(&self, basis: Basis) -> Vec<f64> {
        let scales = basis.scales(self.len());
        let each = self.coefficients.iter().zip(&*self.weights).zip(&*scales.high);
        let allowed = 1.0 / self.per_allowance();
        each.map(|((a, weight), scale)| (allowed / weight + f64::EPSILON * a.abs()) * scale).collect()
    }

    /// Its roots, in discs that allow for `reach`.
    pub fn discs(&self, basis: Basis, finder: RootFinder, reach: Option<&[f64]>) -> Result<Vec<Disc>> {
        let (form, reach) =
            (basis.scaled(self.at_true_degree()), reach.map(|sizes| Reach { sizes, factor: 1.0 }));
        if self.lowered.is_none() || basis == Basis::Power {
            return solve(
                basis,
                &form,
                reach.map(|reach| Reach { sizes: &reach.sizes[..form.len()], ..reach }),
                finder,
            );
        }
        // The tolerance is on the stored coefficients.
        let mut discs = solve(basis, &form, None, finder)?;
        survey(&basis.scaled(&self.coefficients), reach, &mut discs);
        Ok(discs)
    }
}

/// The bound on the work of one call, in multiplications. It is counted, not timed, so that
/// results do not depend on the machine's speed.
const WORK_LIMIT: f64 = 3e10;

/// Inputs that must share a divisor.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub basis: Basis,
    pub norm: f64,
    pub finder: RootFinder,
    pub inputs: &'a [Input],
    pub work: &'a Cell<f64>,
}

impl Problem<'_> {
    pub fn spend(&self, work: f64) {
        self.work.set(self.work.get() + work);
    }

    pub fn is_exhausted(&self) -> bool {
        self.work.get() > WORK_LIMIT
    }

    pub fn least_degree(&self) -> usize {
        self.inputs.iter().map(Input::degree).min().unwrap_or(0)
    }
}
