//! Polynomials from their factors.

use crate::linalg::double_double::DoubleDouble;
use crate::linalg::float::{exponent, largest, shifted};
use crate::simd;
use num_complex::Complex64;

/// A factor in scaled form, raised to a power.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    pub form: Vec<f64>,
    pub power: usize,
    /// Whether a fit should leave it where it is.
    pub is_held: bool,
}

impl Factor {
    pub fn new(form: Vec<f64>, power: usize) -> Self {
        Self { form, power, is_held: false }
    }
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
        let n = numerator * scale;
        let d = denominator * scale;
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
        Factor::new(self.form[..self.len].to_vec(), power)
    }

    /// Multiplies the scaled form `form` by this factor.
    #[inline]
    fn multiply(&self, form: &mut Vec<f64>) {
        let [constant, linear, square] = self.form;
        form.resize(form.len() + self.len - 1, 0.0);
        let mut previous = [0.0; 2];
        for coefficient in form {
            let product = constant * *coefficient + linear * previous[0] + square * previous[1];
            previous = [*coefficient, previous[0]];
            *coefficient = product;
        }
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
    let slots = factors.len().next_power_of_two().max(2);
    let bit_reversed = (0..slots).map(|slot| slot.reverse_bits() >> (slots.leading_zeros() + 1));

    let mut form = Vec::with_capacity(factors.iter().map(|factor| factor.len - 1).sum::<usize>() + 1);
    form.push(1.0);
    for (count, factor) in bit_reversed.filter_map(|k| factors.get(k)).enumerate() {
        factor.multiply(&mut form);
        if count % RESCALE_EVERY == RESCALE_EVERY - 1 {
            let shift = exponent(largest(&form));
            form.iter_mut().for_each(|x| *x = shifted(*x, -shift));
        }
    }
    form
}

/// The scaled form of Π factorᵖᵒʷᵉʳ, in double-double, with one copy of factor `without` left out.
pub(crate) fn expand(factors: &[Factor], without: Option<usize>) -> Vec<f64> {
    let mut form = vec![DoubleDouble::from(1.0)];
    let powers = |k: usize| factors[k].power - usize::from(without == Some(k));
    simd::widened(
        #[inline(always)]
        || {
            // Taking the factors in turn lets their terms cancel early, while they are small.
            for round in 0..factors.iter().map(|factor| factor.power).max().unwrap_or(0) {
                for (_, factor) in factors.iter().enumerate().filter(|&(k, _)| round < powers(k)) {
                    let mut product = vec![DoubleDouble::default(); form.len() + factor.form.len() - 1];
                    for (shift, &coefficient) in factor.form.iter().enumerate() {
                        for (sum, &term) in product[shift..].iter_mut().zip(&form) {
                            *sum = *sum + term * DoubleDouble::from(coefficient);
                        }
                    }
                    product.iter_mut().for_each(|sum| *sum = DoubleDouble::sum(sum.high, sum.low));
                    form = product;
                }
            }
        },
    );
    form.iter().map(|value| value.high).collect()
}
