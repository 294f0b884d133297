//! An input polynomial, scaled free of its units, with how far it may move.

use super::tolerance::Measure;
use super::weights::{Weights, largest_finite, pins_only_zeros};
use crate::algebra::poly::basis::{Basis, ONES};
use crate::algebra::poly::degree::undo_elevation;
use crate::algebra::roots::complex::disc::{Disc, Uncertainty, verify_discs};
use crate::algebra::roots::complex::solve::{RootFinder, solve};
use crate::error::{Name, Result};
use crate::numeric::linalg::float::{normalised, smaller};
use crate::numeric::linalg::norm::weighted_norm;
use std::borrow::Cow;

/// A pinned row outweighs the others by this, which leaves it 10⁻¹⁶ of their residual.
const PIN_WEIGHT: f64 = 1e8;
/// Row scales stay between this and its reciprocal, so that their squares are doubles.
const LARGEST_ROW_SCALE: f64 = 1e110;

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
    pub is_unit_free: bool,
    /// See [`Measure::is_implied`].
    pub has_implied_weights: bool,
    /// The largest finite weight.
    pub top_weight: f64,
    /// ‖P‖
    pub size: f64,
    pub allowed: f64,
    /// Whether it is zero, or an absolute tolerance lets it move to zero without moving a pin.
    pub is_negligible: bool,
    /// The coefficients at the true degree, if that is lower.
    pub lowered: Option<Vec<f64>>,
}

impl Input {
    pub fn new(given: &[f64], which: usize, name: Name, measure: &Measure) -> Result<Self> {
        let options = measure.options;
        options.domain.basis.check(given, name)?;
        let (coefficients, shift) = normalised(given);

        let rule = measure.weights(given, which, name)?;
        let (weights, distance_shift, has_pins, top_weight) = match rule {
            Weights::Uniform => (ONES[..given.len()].into(), shift, false, 1.0),
            _ => {
                let mut weights = vec![0.0; given.len()];
                let distance_shift = rule.write(&coefficients, shift, &mut weights);
                let has_pins = weights.contains(&f64::INFINITY);
                let top_weight = largest_finite(&weights);
                (Cow::from(weights), distance_shift, has_pins, top_weight)
            }
        };

        let allowance = measure.allowance.shifted(distance_shift);
        let size = weighted_norm(options.norm, &coefficients, &weights);
        Ok(Self {
            which,
            is_unit_free: matches!(rule, Weights::UnitFree { .. }),
            has_implied_weights: measure.is_implied,
            lowered: undo_elevation(options.domain.basis, &coefficients)?,
            is_negligible: allowance.covers(size) && pins_only_zeros(&coefficients, &weights),
            coefficients,
            shift,
            weights,
            distance_shift,
            has_pins,
            top_weight,
            size,
            allowed: allowance.of(size, 1.0),
        })
    }

    /// The input with the weights in which its distances are reported.
    pub fn as_reported(&self, norm: f64) -> Cow<'_, Self> {
        if !self.has_implied_weights {
            return Cow::Borrowed(self);
        }
        let weights = &ONES[..self.len()];
        Cow::Owned(Self {
            size: weighted_norm(norm, &self.coefficients, weights),
            weights: weights.into(),
            distance_shift: self.shift,
            has_pins: false,
            top_weight: 1.0,
            ..self.clone()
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

    /// One value for each coefficient, in allowances, with those at pins left out.
    #[inline]
    pub fn in_allowances<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = f64> + Clone + 'a {
        let per_allowance = self.per_allowance();
        let free = values.iter().enumerate().filter(|&(k, _)| self.weights[k].is_finite());
        free.map(move |(k, value)| value * self.row_scale(k, per_allowance))
    }

    /// How far each coefficient of the scaled form may move, rounding included.
    pub fn uncertainty(&self, basis: Basis) -> Vec<f64> {
        let scales = basis.scales(self.len());
        let each = self.coefficients.iter().zip(&*self.weights).zip(&*scales.high);
        let allowed = 1.0 / self.per_allowance();
        each.map(|((a, weight), scale)| (allowed / weight + f64::EPSILON * a.abs()) * scale).collect()
    }

    /// Its roots, in discs that allow for `uncertainty`.
    pub fn discs(&self, basis: Basis, finder: RootFinder, uncertainty: Option<&[f64]>) -> Result<Vec<Disc>> {
        let form = basis.scaled(self.at_true_degree());
        let first = |len: usize| uncertainty.map(|sizes| Uncertainty { sizes: &sizes[..len], factor: 1.0 });
        if self.lowered.is_none() || basis == Basis::Power {
            return solve(basis, &form, first(form.len()), finder);
        }

        // The tolerance is on the stored coefficients.
        let mut discs = solve(basis, &form, None, finder)?;
        verify_discs(&basis.scaled(&self.coefficients), first(self.len()), &mut discs);
        Ok(discs)
    }
}
