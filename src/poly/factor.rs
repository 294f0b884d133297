//! Polynomials from their factors.

use crate::linalg::float::{exponent, largest, shifted};
use crate::linalg::wide::Wide;
use crate::simd;
use num_complex::Complex64;

/// A factor in scaled form, raised to a power.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    pub form: Vec<f64>,
    pub power: usize,
}

/// The real factor, of degree 1 or 2, of a root and its conjugate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RootFactor {
    form: [f64; 3],
    len: usize,
}

impl RootFactor {
    /// For the root u = numerator / denominator.
    #[inline]
    pub fn of_ratio((numerator, denominator): (Complex64, Complex64)) -> Self {
        let scale = 1.0 / largest(&[numerator.re, numerator.im, denominator.re, denominator.im]);
        let (n, d) = (numerator * scale, denominator * scale);
        if numerator.im == 0.0 && denominator.im == 0.0 {
            Self { form: [-n.re, d.re, 0.0], len: 2 }
        } else {
            Self { form: [n.norm_sqr(), -2.0 * (n * d.conj()).re, d.norm_sqr()], len: 3 }
        }
    }

    #[inline]
    pub fn of(u: Complex64) -> Self {
        Self::of_ratio((u, 1.0.into()))
    }

    pub fn to_the(self, power: usize) -> Factor {
        Factor { form: self.form[..self.len].to_vec(), power }
    }

    /// Increases with the angle of the root: −cos |cos|.
    fn angle(&self) -> f64 {
        let [a, b, c] = self.form;
        if self.len == 2 { (a * b).signum() } else { b * b.abs() / (4.0 * a * c) }
    }
}

/// Rescaling this often keeps a product of normalised factors in range.
const RESCALE_EVERY: usize = 16;

/// The scaled form of the product, up to a constant.
///
/// Neighbouring roots multiply to huge coefficients that later cancel. So the factors are sorted
/// by angle and taken in bit-reversed order, which spreads every partial product round the origin.
pub(crate) fn from_roots(factors: &mut [RootFactor]) -> Vec<f64> {
    /// Up to here, cancellation costs at most a few bits in any order.
    const FEW: usize = 4;
    if factors.len() > FEW {
        factors.sort_unstable_by(|a, b| a.angle().total_cmp(&b.angle()));
    }
    let mut form = Vec::with_capacity(factors.iter().map(|factor| factor.len - 1).sum::<usize>() + 1);
    form.push(1.0);
    let slots = factors.len().next_power_of_two().max(2);
    let order = (0..slots).map(|slot| slot.reverse_bits() >> (slots.leading_zeros() + 1));
    for (count, factor) in order.filter_map(|k| factors.get(k)).enumerate() {
        form.resize(form.len() + factor.len - 1, 0.0);
        let ([a, b, c], mut previous) = (factor.form, (0.0, 0.0));
        for x in &mut form {
            (*x, previous) = (a * *x + b * previous.0 + c * previous.1, (*x, previous.0));
        }
        if count % RESCALE_EVERY == RESCALE_EVERY - 1 {
            let shift = exponent(largest(&form));
            form.iter_mut().for_each(|x| *x = shifted(*x, -shift));
        }
    }
    form
}

/// The scaled form of Π factorᵖᵒʷᵉʳ, in double-double, with one copy of factor `without` left out.
pub(crate) fn expand(factors: &[Factor], without: Option<usize>) -> Vec<f64> {
    let mut form = vec![Wide::from(1.0)];
    let powers = |k: usize| factors[k].power - usize::from(without == Some(k));
    simd::widened(
        #[inline(always)]
        || {
            // Taking the factors in turn lets their terms cancel early, while they are small.
            for round in 0..factors.iter().map(|factor| factor.power).max().unwrap_or(0) {
                for (_, factor) in factors.iter().enumerate().filter(|&(k, _)| round < powers(k)) {
                    let mut product = vec![Wide::default(); form.len() + factor.form.len() - 1];
                    for (shift, &coefficient) in factor.form.iter().enumerate() {
                        for (sum, &term) in product[shift..].iter_mut().zip(&form) {
                            *sum = *sum + term * Wide::from(coefficient);
                        }
                    }
                    product.iter_mut().for_each(|sum| *sum = Wide::sum(sum.high, sum.low));
                    form = product;
                }
            }
        },
    );
    form.iter().map(|value| value.high).collect()
}
