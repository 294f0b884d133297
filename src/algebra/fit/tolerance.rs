//! From the caller's tolerance and weighting to how far a polynomial may move: its *allowance*.
//! Every path takes the rule from here, whether it solves one polynomial or one in each lane.

use super::options::{DEFAULT_TOLERANCE, Options, Tolerance, Weighting};
use super::weights::Weights;
use crate::algebra::poly::basis::Basis;
use crate::error::{Name, Result};
use crate::numeric::linalg::float::{larger, shifted};
use crate::numeric::simd::Real;

/// The least relative tolerance. Rounding the divisor, the cofactor and their product costs about ε each.
pub(crate) const LEAST_TOLERANCE: f64 = 4.0 * f64::EPSILON;

/// A bound on the change of a polynomial P: the larger of `share`·‖P‖ and `distance`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    share: f64,
    distance: f64,
}

impl Allowance {
    /// Without a coefficient tolerance, ‖P‖ itself is the unit in which inputs are compared.
    const SIZE: Self = Self { share: 1.0, distance: 0.0 };

    /// The default in the power basis. The Newton polygon is nowhere above the largest coefficient, so a
    /// change within this is also within the default share of ‖P‖, in every unit and norm.
    const UNIT_FREE: Self = Self { share: LEAST_TOLERANCE, distance: DEFAULT_TOLERANCE };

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

/// How one call measures the change of its inputs.
#[derive(Clone, Copy)]
pub(crate) struct Measure<'a> {
    pub options: &'a Options,
    pub allowance: Allowance,
    pub weighting: Weighting,
    /// Whether the weighting is ours and not the caller's. Distances are then reported unweighted.
    pub is_implied: bool,
    is_gcd: bool,
}

impl<'a> Measure<'a> {
    #[inline(always)]
    pub fn for_roots(options: &'a Options) -> Self {
        let is_implied = options.domain.basis == Basis::Power && options.leaves_measure_open();
        let (allowance, weighting) = match is_implied {
            true => (Allowance::UNIT_FREE, Weighting::UnitFree),
            false => (Allowance::new(options.tolerance), options.weighting.unwrap_or_default()),
        };
        Self { options, allowance, weighting, is_implied, is_gcd: false }
    }

    #[inline(always)]
    pub fn for_gcd(options: &'a Options) -> Self {
        if options.degree.is_none() && !matches!(options.tolerance, Tolerance::Root(_)) {
            return Self { is_gcd: true, ..Self::for_roots(options) };
        }
        let weighting = options.weighting.unwrap_or_default();
        Self { options, allowance: Allowance::SIZE, weighting, is_implied: false, is_gcd: true }
    }

    /// The weights of the caller's input `which`, if its coefficients are in range for them.
    #[inline]
    pub fn weights(&self, given: &[f64], which: usize, name: Name) -> Result<Weights<'a>> {
        let weights = Weights::new(self.options, which, given.len(), name, self.weighting, self.is_gcd)?;
        weights.check_range(self.options.domain.basis, given, name).map(|()| weights)
    }
}

/// A cheap bound on the implied measure: at any x, the allowed change of a polynomial is under this share
/// of Σ |aₖ||x|ᵏ, since no term of the Newton polygon exceeds the largest of those `len` terms.
#[inline(always)]
pub(crate) fn implied_share_of_terms(len: usize) -> f64 {
    len as f64 * DEFAULT_TOLERANCE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::poly::horner;
    use crate::common::{for_seeds, uniform};

    #[test]
    fn the_cheap_bound_covers_the_implied_measure_at_any_x() {
        for_seeds(200, |random| {
            let p: Vec<f64> =
                (0..random.usize(2..12)).map(|_| 10f64.powf(uniform(random, -12.0, 0.0))).collect();
            let mut weights = vec![0.0; p.len()];
            Weights::UnitFree { forgives_residue: false }.write(&p, 0, &mut weights);
            let changes: Vec<f64> = weights.iter().map(|weight| DEFAULT_TOLERANCE / weight).collect();
            let x = 10f64.powf(uniform(random, -8.0, 8.0));
            assert!(
                horner::power(&changes[..], x).0
                    <= implied_share_of_terms(p.len()) * horner::power(&p[..], x).0
            );
        });
    }
}
