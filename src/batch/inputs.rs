//! Eight polynomials of one length, each in its lane, with their roots.

use crate::fit::options::{Options, Tolerance};
use crate::fit::tolerance::Allowance;
use crate::poly::binomials::Scales;
use crate::roots::complex::lanes::{LaneDiscs, MAX_LANE_DEGREE};
use crate::simd::{LANES, Lanes};

pub(crate) const MAX_LEN: usize = MAX_LANE_DEGREE + 1;
/// Outside these magnitudes, a single call checks that the cofactors fit in doubles.
const LEAST_SIZE: f64 = 1e-150;

pub(crate) struct Inputs<V: Lanes> {
    pub len: usize,
    /// Scaled forms, of coefficients whose largest is 1.
    pub form: [V; MAX_LEN],
    pub scales: Scales,
    /// Exact in the 2-norm, and an upper bound in any other.
    pub allowed: V,
    pub discs: LaneDiscs<V>,
}

impl<V: Lanes> Inputs<V> {
    #[inline(always)]
    pub fn new<const N: usize>(polys: &[[&[f64]; N]; LANES], which: usize, options: &Options) -> Self {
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
        for (coefficient, &scale) in form[..len].iter_mut().zip(&*scales.high) {
            let scaled = *coefficient * inverse;
            *coefficient = scaled * V::splat(scale);
            sum = sum + scaled.abs();
            squares = scaled.mul_add(scaled, squares);
        }
        let size = if options.norm >= 2.0 { squares.sqrt() } else { sum };
        let allowed = Allowance::new(options.tolerance).of(size, inverse);

        let mut discs = LaneDiscs::new(options.domain.basis, &form[..len], &scales.high, allowed);
        // A NaN anywhere has spread to the sum.
        discs.simple = discs.simple
            & V::splat(LEAST_SIZE).lt(top.min(inverse))
            & allowed.lt(sum.min(V::splat(1.0)))
            & zero.lt(sum);
        Self { len, form, scales, allowed, discs }
    }
}

/// The root tolerance, or 0 without one.
pub(crate) fn sigma(options: &Options) -> f64 {
    if let Tolerance::Root(sigma) = options.tolerance { sigma } else { 0.0 }
}
