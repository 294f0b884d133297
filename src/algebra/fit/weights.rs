//! The weights αᵢ of one input.
//!
//! Replacing x by cx multiplies coefficient k by cᵏ, so uniform weights mean something else in each unit
//! of x. The Newton polygon changes in just the same way, so a change measured against it does not.

use super::options::{Options, Weighting};
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::newton_polygon::write_envelope;
use crate::error::{Error, Name, Result};
use crate::numeric::linalg::float::{exponent, larger, largest, shifted};
use crate::numeric::memory::with_scratch;

/// Leaves the smallest coefficient, and its rounding error, normal doubles beside a largest of 1.
const WIDEST_RANGE: f64 = 1e290;
/// In a GCD, a root under this share of the next, some 500ε, is what rounding left of a root at 0.
pub(crate) const RESIDUE_RATIO: f64 = 1e-13;
/// Its term is measured against that of a root at this share, so that the default tolerance covers it
/// four times over.
const RESIDUE_SCALE: f64 = 4e-3;

#[derive(Clone, Copy)]
pub(crate) enum Weights<'a> {
    Uniform,
    Proportional,
    /// Against the Newton polygon.
    UnitFree {
        forgives_residue: bool,
    },
    Own(&'a [f64]),
}

#[cold]
fn too_wide(name: Name) -> Error {
    Error::limit(format!("the coefficients of `{name}` differ by a factor of more than {WIDEST_RANGE:e}"))
}

impl<'a> Weights<'a> {
    /// Those of the caller's input `which`, which follows `weighting` unless it has its own.
    pub fn new(
        options: &'a Options,
        which: usize,
        len: usize,
        name: Name,
        weighting: Weighting,
        is_gcd: bool,
    ) -> Result<Self> {
        Ok(match (options.weights_of(which, len, name)?, weighting) {
            (Some(alpha), _) => Self::Own(alpha),
            (None, Weighting::Uniform) => Self::Uniform,
            (None, Weighting::Proportional) => Self::Proportional,
            (None, Weighting::UnitFree) => Self::UnitFree { forgives_residue: is_gcd },
        })
    }

    /// Refuses a coefficient that would underflow beside the largest, if it matters: it has a weight of
    /// its own, or it gives a power-basis polynomial its degree or its small roots.
    pub fn check_range(self, basis: Basis, given: &[f64], name: Name) -> Result<()> {
        let is_lost = |a: &f64| *a != 0.0 && a.abs() * WIDEST_RANGE < largest(given);
        let leading_is_lost =
            || basis == Basis::Power && given.iter().rfind(|&&a| a != 0.0).is_some_and(is_lost);
        let any_is_lost = match self {
            Self::Uniform => leading_is_lost(),
            Self::Proportional | Self::Own(_) => {
                given.iter().filter(|&&a| a != 0.0).min_by_key(|a| a.abs().to_bits()).is_some_and(is_lost)
            }
            // One lost term at an end is a simple root there. More would merge roots that are apart.
            Self::UnitFree { .. } => {
                let ends_lose_roots = |terms: &mut dyn Iterator<Item = &f64>| {
                    let mut terms = terms.skip_while(|&&a| a == 0.0);
                    terms.next().is_some_and(is_lost) && terms.next().is_some_and(|a| *a == 0.0 || is_lost(a))
                };
                leading_is_lost()
                    || ends_lose_roots(&mut given.iter())
                    || ends_lose_roots(&mut given.iter().rev())
            }
        };
        if any_is_lost { Err(too_wide(name)) } else { Ok(()) }
    }

    /// Writes the weights for `coefficients`, which are the caller's times 2^−`shift`. Returns e such
    /// that distances in these weights are the caller's times 2⁻ᵉ.
    pub fn write(self, coefficients: &[f64], shift: i32, weights: &mut [f64]) -> i32 {
        match self {
            Self::Uniform => {
                weights.fill(1.0);
                shift
            }
            Self::Proportional => {
                weights.iter_mut().zip(coefficients).for_each(|(weight, a)| *weight = 1.0 / a.abs());
                0
            }
            Self::UnitFree { forgives_residue } => {
                with_scratch(2 * weights.len(), |scratch| write_envelope(coefficients, weights, scratch));
                if forgives_residue {
                    forgive_residue(weights);
                }
                let least = largest(weights) / WIDEST_RANGE;
                weights.iter_mut().for_each(|size| {
                    *size = if *size == 0.0 { f64::INFINITY } else { 1.0 / larger(*size, least) }
                });
                0
            }
            Self::Own(alpha) => {
                let weight_shift = exponent(largest_finite(alpha));
                for (weight, &own) in weights.iter_mut().zip(alpha) {
                    *weight = larger(shifted(own, -weight_shift), f64::MIN_POSITIVE);
                }
                shift + weight_shift
            }
        }
    }
}

/// Raises the lowest term of the Newton polygon `sizes` if it is residue, but not above the largest.
fn forgive_residue(sizes: &mut [f64]) {
    let top = largest(sizes);
    let zeros = sizes.iter().take_while(|&&size| size == 0.0).count();
    if let [lowest, next, third, ..] = &mut sizes[zeros..]
        && *third > 0.0
    {
        // Roots are about the ratios of neighbouring terms. This term would give a second like the next.
        let in_line = *next * (*next / *third);
        if *lowest < RESIDUE_RATIO * in_line {
            *lowest = (RESIDUE_SCALE * in_line).min(top);
        }
    }
}

/// The largest weight that pins nothing; 1 if all do.
pub(super) fn largest_finite(weights: &[f64]) -> f64 {
    weights.iter().copied().filter(|weight| weight.is_finite()).reduce(f64::max).unwrap_or(1.0)
}

/// Whether every pinned coefficient is zero.
pub(crate) fn pins_only_zeros(coefficients: &[f64], weights: &[f64]) -> bool {
    coefficients.iter().zip(weights).all(|(&a, weight)| a == 0.0 || weight.is_finite())
}
