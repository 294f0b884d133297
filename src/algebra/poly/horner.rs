//! Horner's rule, in the Bernstein basis and in powers of a real or a complex variable.
//!
//! Each function returns all that any caller needs. They are inlined, so what a caller drops is not
//! computed.

use super::binomials::small_binomials;
use super::coefficient::{Coefficient, Coefficients};
use crate::numeric::linalg::double_double::DoubleDouble;
use crate::numeric::simd::{Complex, Real};
use num_complex::Complex64;
use std::ops::{Add, Mul};

/// The value and the derivative of a Bernstein polynomial of degree up to 129 at `t`.
///
/// On [0, 1] no term is negated, so the error is under 2nε Σ |aₖ|Bₖ(t), as in de Casteljau's
/// algorithm. The value is exact at both ends.
#[inline(always)]
pub(crate) fn bernstein<T: Real, C: Coefficient<T>>(coefficients: impl Coefficients<C>, t: T) -> (C, C) {
    let degree = coefficients.degree();
    let mut left = coefficients.get(0);
    if degree == 0 {
        return (left, left.minus(left));
    }

    // The two polynomials of degree n − 1 that de Casteljau's last step combines.
    let binomials = small_binomials(degree - 1);
    let rest = T::splat(1.0) - t;
    let mut right = coefficients.get(1);
    let mut power = t;
    for k in 1..degree {
        let weight = power * T::splat(binomials[k]);
        left = left.times_plus(rest, coefficients.get(k).times(weight));
        right = right.times_plus(rest, coefficients.get(k + 1).times(weight));
        power = power * t;
    }

    (left.towards(right, t), right.minus(left).times(T::splat(degree as f64)))
}

/// The value and the derivative of Σ cₖxᵏ.
#[inline(always)]
pub(crate) fn power<T: Real>(coefficients: impl Coefficients<T>, x: T) -> (T, T) {
    let mut value = coefficients.get(coefficients.degree());
    let mut slope = T::splat(0.0);
    for k in (0..coefficients.degree()).rev() {
        slope = slope.mul_add(x, value);
        value = value.mul_add(x, coefficients.get(k));
    }
    (value, slope)
}

/// A real polynomial Σ cₖzᵏ at a complex point.
pub(crate) struct ComplexValues<T> {
    pub value: Complex<T>,
    pub slope: Complex<T>,
    /// Σ |cₖ||z|ᵏ. The componentwise backward error of a root is |value| over this.
    pub absolute_sum: T,
}

/// Evaluates at `z`, whose modulus is needed only for the absolute sum.
#[inline(always)]
pub(crate) fn complex<T: Real>(
    coefficients: impl Coefficients<T>,
    z: Complex<T>,
    modulus: T,
) -> ComplexValues<T> {
    let degree = coefficients.degree();
    let leading = coefficients.get(degree);
    if degree == 0 {
        let slope = Complex::real(T::splat(0.0));
        return ComplexValues { value: Complex::real(leading), slope, absolute_sum: leading.abs() };
    }

    // The first step multiplies by a real number, which halves its work.
    let next = coefficients.get(degree - 1);
    let mut value = Complex { re: leading.mul_add(z.re, next), im: leading * z.im };
    let mut slope = Complex::real(leading);
    let mut absolute_sum = leading.abs().mul_add(modulus, next.abs());

    for k in (0..degree - 1).rev() {
        let coefficient = coefficients.get(k);
        slope = slope.mul_add(z, value);
        value = value.mul_add_real(z, coefficient);
        absolute_sum = absolute_sum.mul_add(modulus, coefficient.abs());
    }
    ComplexValues { value, slope, absolute_sum }
}

/// The value and the derivative at one complex point.
pub(crate) fn at_complex(coefficients: impl Coefficients<f64>, z: Complex64) -> (Complex64, Complex64) {
    let values = complex(coefficients, z.into(), 0.0);
    (values.value.into(), values.slope.into())
}

/// The first Taylor coefficients of Σ cₖzᵏ at `z`, which is real or complex.
#[inline(always)]
pub(crate) fn taylor<C, const N: usize>(coefficients: impl Coefficients<f64>, z: C) -> [C; N]
where
    C: Copy + From<f64> + Add<Output = C> + Mul<Output = C>,
{
    let mut terms = [0.0.into(); N];
    for k in (0..=coefficients.degree()).rev() {
        for j in (1..N).rev() {
            terms[j] = terms[j] * z + terms[j - 1];
        }
        terms[0] = terms[0] * z + coefficients.get(k).into();
    }
    terms
}

/// The value and the derivative at `z`, computed in double-double.
#[inline(always)]
pub(crate) fn accurately(coefficients: impl Coefficients<f64>, z: Complex64) -> (Complex64, Complex64) {
    type Accurate = [DoubleDouble; 2];
    #[inline(always)]
    fn mul_add(a: Accurate, z: Complex64, b: Accurate) -> Accurate {
        if z.im == 0.0 {
            return [a[0] * z.re.into() + b[0], b[1]];
        }
        let re = a[0] * z.re.into() + a[1] * (-z.im).into() + b[0];
        let im = a[0] * z.im.into() + a[1] * z.re.into() + b[1];
        [re, im]
    }

    let mut value = Accurate::default();
    let mut slope = Accurate::default();
    for k in (0..=coefficients.degree()).rev() {
        slope = mul_add(slope, z, value);
        value = mul_add(value, z, [coefficients.get(k).into(), DoubleDouble::default()]);
    }
    let rounded = |[re, im]: Accurate| Complex64::new(re.high + re.low, im.high + im.low);
    (rounded(value), rounded(slope))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_gives_the_sum_of_its_terms_and_of_their_derivatives() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in 0..12 {
            let a: Vec<f64> = (0..=degree).map(|_| random.f64() - 0.5).collect();
            let t = 0.1 + 0.8 * random.f64();
            let z = Complex64::new(t, 0.4);

            let in_powers = |z: Complex64| (0..=degree).map(|k| a[k] * z.powi(k as i32)).sum::<Complex64>();
            let in_bernstein = |z: Complex64| {
                let basis = |k: usize| {
                    small_binomials(degree)[k] * z.powi(k as i32) * (1.0 - z).powi((degree - k) as i32)
                };
                (0..=degree).map(|k| a[k] * basis(k)).sum::<Complex64>()
            };
            let check =
                |sum: &dyn Fn(Complex64) -> Complex64, z: Complex64, value: Complex64, slope: Complex64| {
                    assert!((value - sum(z)).norm() < 1e-14);
                    assert!((slope - (sum(z + 1e-6) - sum(z - 1e-6)) / 2e-6).norm() < 1e-8);
                };

            let (value, slope) = bernstein(&a[..], t);
            check(&in_bernstein, t.into(), Complex64::new(value, 0.0), Complex64::new(slope, 0.0));
            let (value, slope) = power(&a[..], t);
            check(&in_powers, t.into(), value.into(), slope.into());
            let (value, slope) = at_complex(&a[..], z);
            check(&in_powers, z, value, slope);
            let [value, slope] = taylor(&a[..], z);
            check(&in_powers, z, value, slope);
            let (value, slope) = accurately(&a[..], z);
            check(&in_powers, z, value, slope);
        }
    }
}
