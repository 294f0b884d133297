//! Eight polynomials of one length, each in its lane, with their roots.

use crate::algebra::fit::options::{Options, Tolerance};
use crate::algebra::fit::tolerance::{Allowance, Measure, implied_share_of_terms};
use crate::algebra::fit::weights::{RESIDUE_RATIO, Weights};
use crate::algebra::roots::complex::lanes::{LaneDiscs, MAX_LANE_DEGREE};
use crate::numeric::simd::{LANES, Lanes};

pub(crate) const MAX_LEN: usize = MAX_LANE_DEGREE + 1;
/// Outside these magnitudes, a single call checks that the cofactors fit in doubles.
const LEAST_SIZE: f64 = 1e-150;

pub(crate) struct Inputs<V: Lanes> {
    pub len: usize,
    /// Scaled forms, of coefficients whose largest is 1.
    pub form: [V; MAX_LEN],
    /// Coefficient k may move by `allowed` times its size.
    pub sizes: [V; MAX_LEN],
    /// Exact in the 2-norm, and an upper bound in any other.
    pub allowed: V,
    pub discs: LaneDiscs<V>,
}

impl<V: Lanes> Inputs<V> {
    #[inline(always)]
    pub fn new<const N: usize>(polys: &[[&[f64]; N]; LANES], which: usize, measure: &Measure) -> Self {
        let options = measure.options;
        let len = polys[0][which].len().min(MAX_LEN);
        let zero = V::splat(0.0);
        let mut form = [zero; MAX_LEN];
        let mut top = zero;
        let scales = options.domain.basis.scales(len);

        // Transpose, so that each vector holds one coefficient of all eight.
        for (k, coefficient) in form[..len].iter_mut().enumerate() {
            let mut column = [0.0; LANES];
            for lane in 0..LANES {
                column[lane] = polys[lane][which][k];
            }
            *coefficient = V::from_array(column);
            top = top.max(coefficient.abs());
        }

        let inverse = V::splat(1.0) / top;
        let mut sum = zero;
        let mut squares = zero;
        let mut sizes = [zero; MAX_LEN];
        for k in 0..len {
            let scaled = form[k] * inverse;
            form[k] = scaled * V::splat(scales.high[k]);
            sizes[k] = if measure.is_implied { scaled.abs() } else { V::splat(scales.high[k]) };
            sum = sum + scaled.abs();
            squares = scaled.mul_add(scaled, squares);
        }
        let size = if options.norm >= 2.0 { squares.sqrt() } else { sum };
        let allowed = match measure.is_implied {
            true => V::splat(implied_share_of_terms(len)),
            false => Allowance::new(options.tolerance).of(size, inverse),
        };

        let mut discs = LaneDiscs::new(options.domain.basis, &form[..len], &sizes[..len], allowed);
        // A NaN anywhere has spread to the sum.
        discs.simple = discs.simple
            & V::splat(LEAST_SIZE).lt(top.min(inverse))
            & allowed.lt(sum.min(V::splat(1.0)))
            & zero.lt(sum);
        Self { len, form, sizes, allowed, discs }
    }

    /// The lanes in which no root is so small beside another that a GCD might take it for residue.
    #[inline(always)]
    pub fn has_no_residue(&self) -> V::Mask {
        // A root is within a factor of the degree of what the Newton polygon says, and there are two.
        self.discs.are_within_factor((RESIDUE_RATIO * (MAX_LEN * MAX_LEN) as f64).powi(-2))
    }

    /// Replaces the bound on the implied measure, which served the discs, by that measure.
    #[inline(always)]
    pub fn weigh_exactly(&mut self, measure: &Measure) {
        let mut columns = [[0.0; LANES]; MAX_LEN];
        for k in 0..self.len {
            columns[k] = self.form[k].to_array();
        }
        for lane in 0..LANES {
            let coefficients = columns.map(|column| column[lane]);
            let mut weights = [0.0; MAX_LEN];
            Weights::UnitFree { forgives_residue: false }.write(
                &coefficients[..self.len],
                0,
                &mut weights[..self.len],
            );
            (0..self.len).for_each(|k| columns[k][lane] = 1.0 / weights[k]);
        }
        for k in 0..self.len {
            self.sizes[k] = V::from_array(columns[k]);
        }
        self.allowed = measure.allowance.of(V::splat(1.0), V::splat(1.0));
    }
}

/// The root tolerance, or 0 without one.
pub(crate) fn sigma(options: &Options) -> f64 {
    if let Tolerance::Root(sigma) = options.tolerance { sigma } else { 0.0 }
}
