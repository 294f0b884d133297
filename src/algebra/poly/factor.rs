//! Polynomials from their factors.

use crate::numeric::linalg::double_double::DoubleDouble;
use crate::numeric::linalg::float::{exponent, larger, largest, shifted};
use crate::numeric::simd;
use crate::numeric::sort::sort_by_number;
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

    /// The factor with this scaled form, if it is that of a finite root or of a conjugate pair.
    #[inline]
    pub fn with_form(form: &[f64]) -> Option<Self> {
        match *form {
            [.., 0.0] => None,
            [constant, linear] => Some(Self { form: [constant, linear, 0.0], len: 2 }),
            [constant, linear, square] if linear * linear <= 4.0 * constant * square => {
                Some(Self { form: [constant, linear, square], len: 3 })
            }
            _ => None,
        }
    }

    pub fn degree(&self) -> usize {
        self.len - 1
    }

    pub fn to_the(self, power: usize) -> Factor {
        Factor::new(self.form[..self.len].to_vec(), power)
    }

    /// Multiplies the scaled form `form` by this factor.
    #[inline]
    pub fn multiply(&self, form: &mut Vec<f64>) {
        let [constant, linear, square] = self.form;
        let len = form.len() + self.len - 1;
        form.extend([0.0; 2]);
        form.truncate(len);
        let mut previous = [0.0; 2];
        for coefficient in form {
            let product = constant * *coefficient + linear * previous[0] + square * previous[1];
            previous = [*coefficient, previous[0]];
            *coefficient = product;
        }
    }

    /// Divides the scaled form `form`, of which this is a factor but for rounding.
    ///
    /// Each recurrence is stable only while the terms at the root grow, so both run up to the largest
    /// (Peters and Wilkinson 1971).
    #[inline]
    pub fn divide(&self, form: &mut Vec<f64>) {
        let by = self.len - 1;
        let len = form.len() - by;
        let [constant, linear, _] = self.form;
        let [leading, next] = [self.form[by], self.form[by - 1]];
        let ratio = (constant / leading).abs();
        let split = largest_term(form, if by == 2 { ratio.sqrt() } else { ratio }).min(len);
        let [last, first] = if by == 2 { [leading, constant] } else { [0.0; 2] };

        // Each term waits on the last for only one product and one difference.
        let step = |previous: &mut [f64; 2], coefficient: &mut f64, [inverse, near, far]: [f64; 3]| {
            *coefficient = (*coefficient * inverse - far * previous[1]) - near * previous[0];
            *previous = [*coefficient, previous[0]];
        };
        let mut previous = [0.0; 2];
        let upward = [1.0, linear, last].map(|c| c / constant);
        form[..split].iter_mut().for_each(|coefficient| step(&mut previous, coefficient, upward));

        previous = [0.0; 2];
        let downward = [1.0, next, first].map(|c| c / leading);
        form[split + by..]
            .iter_mut()
            .rev()
            .for_each(|coefficient| step(&mut previous, coefficient, downward));
        form.copy_within(split + by.., split);
        form.truncate(len);
    }

    /// Increases with the angle of the root: −cos |cos|.
    fn angle(&self) -> f64 {
        let [a, b, c] = self.form;
        if self.len == 2 { (a * b).signum() } else { b * b.abs() / (4.0 * a * c) }
    }
}

/// The k of the largest |cₖ|·`modulus`ᵏ. Outside the unit disc, powers of the reciprocal are taken from the top.
#[inline]
fn largest_term(form: &[f64], modulus: f64) -> usize {
    let is_outside = modulus > 1.0;
    let ratio = if is_outside { 1.0 / modulus } else { modulus };
    let mut power = 1.0;
    let mut best = (0.0, if is_outside { form.len() - 1 } else { 0 });
    for step in 0..form.len() {
        let k = if is_outside { form.len() - 1 - step } else { step };
        let term = form[k].abs() * power;
        best = std::hint::select_unpredictable(term > best.0, (term, k), best);
        power *= ratio;
    }
    best.1
}

/// Rescaling this often keeps a product of normalised factors in range.
const RESCALE_EVERY: usize = 16;
/// Fewer than this many stay within 5⁶⁴ of 1 anyway, and their product is left as it is.
const UNSCALED_FACTORS: usize = 64;

/// Prepares the factors for [`spread_out`].
#[inline]
pub(crate) fn sort_by_angle(factors: &mut [RootFactor]) {
    /// Up to here, cancellation costs at most a few bits in any order.
    const FEW: usize = 4;
    /// Up to here, counting ranks is faster than a sort that branches.
    const SEVERAL: usize = 16;
    if factors.len() > SEVERAL {
        sort_by_number(factors, RootFactor::angle);
    } else if factors.len() > FEW {
        let mut keyed = [(0.0, factors[0]); SEVERAL];
        let keyed = &mut keyed[..factors.len()];
        keyed
            .iter_mut()
            .zip(&*factors)
            .for_each(|(entry, &factor)| *entry = (larger(factor.angle(), -1.0), factor));
        for (k, &(angle, factor)) in keyed.iter().enumerate() {
            let before = keyed[..k].iter().filter(|other| other.0 <= angle).count();
            factors[before + keyed[k..].iter().filter(|other| other.0 < angle).count()] = factor;
        }
    }
}

/// Neighbouring roots multiply to huge coefficients that later cancel. So factors that are sorted by angle are
/// taken in bit-reversed order, which spreads every partial product round the origin.
#[inline]
pub(crate) fn spread_out(factors: &[RootFactor]) -> impl Iterator<Item = &RootFactor> {
    let slots = factors.len().next_power_of_two().max(2);
    (0..slots).filter_map(move |slot| factors.get(slot.reverse_bits() >> (slots.leading_zeros() + 1)))
}

/// The scaled form of the product of sorted factors. That of very many is divided by 2ᵉ; e is returned too.
#[inline]
pub(crate) fn rescaled_product(factors: &[RootFactor]) -> (Vec<f64>, i32) {
    let mut total_shift = 0;
    let mut form = Vec::with_capacity(2 * factors.len() + 2);
    form.push(1.0);
    for (count, factor) in spread_out(factors).enumerate() {
        factor.multiply(&mut form);
        if count % RESCALE_EVERY == RESCALE_EVERY - 1 && factors.len() >= UNSCALED_FACTORS {
            let shift = exponent(largest(&form));
            form.iter_mut().for_each(|x| *x = shifted(*x, -shift));
            total_shift += shift;
        }
    }
    (form, total_shift)
}

/// The scaled form of the product, up to a constant.
pub(crate) fn from_roots(factors: &mut [RootFactor]) -> Vec<f64> {
    sort_by_angle(factors);
    rescaled_product(factors).0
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_undoes_multiplication_for_roots_of_any_size() {
        let mut random = fastrand::Rng::with_seed(1);
        for modulus in [0.0, 1e-9, 0.3, 1.0, 4.0, 1e9].into_iter().cycle().take(120) {
            let angle = [0.0, 3.0 * random.f64()][random.usize(0..2)];
            let factor = RootFactor::of(Complex64::from_polar(modulus, angle));
            let quotient: Vec<f64> = (0..random.usize(1..12)).map(|_| random.f64() - 0.5).collect();
            let mut form = quotient.clone();
            factor.multiply(&mut form);
            factor.divide(&mut form);
            assert!(
                form.len() == quotient.len()
                    && form.iter().zip(&quotient).all(|(a, b)| (a - b).abs() < 1e-13)
            );
        }
    }
}
