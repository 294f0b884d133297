//! From the caller's tolerance and weighting to how far a polynomial may move: its *allowance*.
//! Every path takes the rule from here, whether it solves one polynomial or one in each lane.

use super::options::{Options, Tolerance, Weighting};
use crate::error::{Error, Name, Result};
use crate::linalg::float::{exponent, larger, largest, shifted};
use crate::poly::basis::Basis;
use crate::simd::Real;

/// The least relative tolerance. Rounding the divisor, the cofactor and their product costs about ε each.
pub(crate) const LEAST_TOLERANCE: f64 = 4.0 * f64::EPSILON;
/// Leaves the smallest coefficient, and its rounding error, normal doubles beside a largest of 1.
const WIDEST_RANGE: f64 = 1e290;

/// A bound on the change of a polynomial P: the larger of `share`·‖P‖ and `distance`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    share: f64,
    distance: f64,
}

impl Allowance {
    /// Without a coefficient tolerance, ‖P‖ itself is the unit in which inputs are compared.
    pub const SIZE: Self = Self { share: 1.0, distance: 0.0 };

    /// Under a root tolerance the coefficients are taken as exact, but for their rounding.
    #[inline(always)]
    pub fn new(tolerance: Tolerance) -> Self {
        match tolerance {
            Tolerance::Relative(share) => Self { share: larger(share, LEAST_TOLERANCE), distance: 0.0 },
            Tolerance::Absolute(distance) => Self { share: LEAST_TOLERANCE, distance },
            Tolerance::Root(_) => Self { share: LEAST_TOLERANCE, distance: 0.0 },
        }
    }

    /// The same bound, for distances that are multiplied by 2^−`shift`.
    #[inline(always)]
    pub fn shifted(self, shift: i32) -> Self {
        Self { distance: shifted(self.distance, -shift), ..self }
    }

    /// How far a polynomial of this `size` may move, where distances are multiplied by `scale`.
    #[inline(always)]
    pub fn of<T: Real>(self, size: T, scale: T) -> T {
        (T::splat(self.share) * size).max(T::splat(self.distance) * scale)
    }

    /// Whether a polynomial of this size may move to zero. A share of its own size never lets it.
    pub fn covers(self, size: f64) -> bool {
        size <= self.distance
    }
}

/// The weights of one input, which is scaled by 2^−`shift`.
pub(crate) enum Weights<'a> {
    Uniform,
    Proportional,
    Own(&'a [f64]),
}

impl<'a> Weights<'a> {
    /// Those of the caller's input `which`.
    pub fn new(given: &[f64], which: usize, name: Name, options: &'a Options) -> Result<Self> {
        check_range(given, which, name, options)?;
        Ok(match (options.weights_of(which, given.len(), name)?, options.weighting) {
            (Some(alpha), _) => Self::Own(alpha),
            (None, Weighting::Proportional) => Self::Proportional,
            (None, Weighting::Uniform) => Self::Uniform,
        })
    }

    /// Writes the weights for `coefficients`, which are the caller's times 2^−`shift`. Returns e such
    /// that distances in these weights are the caller's times 2⁻ᵉ.
    pub fn write(&self, coefficients: &[f64], shift: i32, weights: &mut [f64]) -> i32 {
        match self {
            Self::Uniform => {
                weights.fill(1.0);
                shift
            }
            Self::Proportional => {
                weights.iter_mut().zip(coefficients).for_each(|(weight, a)| *weight = 1.0 / a.abs());
                0
            }
            Self::Own(alpha) => {
                let weight_shift = exponent(largest_finite(alpha));
                for (weight, &own) in weights.iter_mut().zip(*alpha) {
                    *weight = larger(shifted(own, -weight_shift), f64::MIN_POSITIVE);
                }
                shift + weight_shift
            }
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

/// Refuses a coefficient that would underflow beside the largest, if it matters: it has a weight of
/// its own, or it gives a power-basis polynomial its degree.
fn check_range(given: &[f64], which: usize, name: Name, options: &Options) -> Result<()> {
    let is_weighted = options.weighting != Weighting::Uniform
        || options.weights.get(which).is_some_and(|alpha| !alpha.is_empty());
    let count = if is_weighted { given.len() } else { usize::from(options.domain.basis == Basis::Power) };
    let least = given.iter().rev().filter(|&&a| a != 0.0).take(count).map(|a| a.abs()).reduce(f64::min);

    if least.is_some_and(|least| least * WIDEST_RANGE < largest(given)) {
        return Err(Error::limit(format!(
            "the coefficients of `{name}` differ by a factor of more than {WIDEST_RANGE:e}"
        )));
    }
    Ok(())
}
