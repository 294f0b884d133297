//! The two bases, their scale factors, and the map between u and the caller's x.

use crate::error::{Error, Name, Result};
use crate::linalg::float::{exponent, largest, shifted};
use crate::linalg::wide::Wide;
use num_complex::Complex64;
use std::borrow::Cow;

/// The basis of a list of coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Bernstein polynomials on an interval, up to degree 1000.
    #[default]
    Bernstein,
    /// Powers of x, constant term first, up to degree 2048.
    Power,
}

/// C(1000, 500) is about 10³⁰⁰, near the largest double.
pub(crate) const MAX_BERNSTEIN_DEGREE: usize = 1000;
pub(crate) const MAX_POWER_DEGREE: usize = 2048;

/// Binomials of this degree fit in an `i128`.
const TABULATED: usize = 128;
const TABLE_LEN: usize = (TABULATED + 1) * (TABULATED + 2) / 2;
pub(crate) static ONES: [f64; 2 * MAX_POWER_DEGREE + 1] = [1.0; _];
static ZEROS: [f64; 2 * MAX_POWER_DEGREE + 1] = [0.0; _];

/// Pascal's triangle, row after row: the nearest doubles, and what they leave.
static PASCAL: [[f64; TABLE_LEN]; 2] = {
    let (mut table, mut row) = ([[0.0; TABLE_LEN]; 2], [1i128; TABULATED + 1]);
    let mut n = 0;
    while n <= TABULATED {
        let mut k = n + 1;
        while k > 0 {
            k -= 1;
            if 0 < k && k < n {
                row[k] += row[k - 1];
            }
            let high = row[k] as f64;
            table[0][n * (n + 1) / 2 + k] = high;
            table[1][n * (n + 1) / 2 + k] = (row[k] - high as i128) as f64;
        }
        n += 1;
    }
    table
};

/// C(`degree`, k) for every k, for a degree up to 128.
#[inline(always)]
pub(crate) fn small_binomials(degree: usize) -> &'static [f64] {
    &PASCAL[0][degree * (degree + 1) / 2..][..=degree]
}

/// The factors from coefficients to the scaled form, as double-doubles.
pub(crate) struct Scales {
    pub high: Cow<'static, [f64]>,
    pub low: Cow<'static, [f64]>,
}

#[cold]
fn large_binomials(degree: usize) -> Scales {
    let (mut high, mut low) = (vec![1.0; degree + 1], vec![0.0; degree + 1]);
    let mut binomial = Wide::from(1.0);
    for k in 1..=degree / 2 {
        binomial = binomial * Wide::from((degree + 1 - k) as f64) / Wide::from(k as f64);
        (high[k], high[degree - k]) = (binomial.high, binomial.high);
        (low[k], low[degree - k]) = (binomial.low, binomial.low);
    }
    Scales { high: high.into(), low: low.into() }
}

impl Basis {
    pub(crate) fn max_degree(self) -> usize {
        match self {
            Self::Bernstein => MAX_BERNSTEIN_DEGREE,
            Self::Power => MAX_POWER_DEGREE,
        }
    }

    /// The scale factors of a polynomial with `len` coefficients.
    #[inline(always)]
    pub(crate) fn scales(self, len: usize) -> Scales {
        let (high, low) = match self {
            Self::Power => (&ONES[..len], &ZEROS[..len]),
            Self::Bernstein if len <= TABULATED + 1 => {
                (small_binomials(len - 1), &PASCAL[1][len * (len - 1) / 2..][..len])
            }
            Self::Bernstein => return large_binomials(len - 1),
        };
        Scales { high: high.into(), low: low.into() }
    }

    pub(crate) fn scaled(self, coefficients: &[f64]) -> Vec<f64> {
        coefficients.iter().zip(&*self.scales(coefficients.len()).high).map(|(a, scale)| a * scale).collect()
    }

    pub(crate) fn unscaled(self, mut form: Vec<f64>) -> Vec<f64> {
        let scales = self.scales(form.len());
        form.iter_mut().zip(&*scales.high).for_each(|(c, scale)| *c /= scale);
        form
    }

    /// The constant 1, stored with this degree.
    pub(crate) fn one(self, degree: usize) -> Vec<f64> {
        (0..=degree).map(|k| f64::from(k == 0 || self == Self::Bernstein)).collect()
    }

    /// Refuses a length that is zero or over the limit.
    #[inline]
    pub(crate) fn check_len(self, len: usize, name: Name) -> Result<()> {
        match self.max_degree() {
            _ if len == 0 => Err(Error::invalid(format!("`{name}` has no coefficients"))),
            max if len > max + 1 => {
                Err(Error::limit(format!("`{name}` has {len} coefficients; the limit is degree {max}")))
            }
            _ => Ok(()),
        }
    }

    /// Refuses unusable coefficients, and returns the largest magnitude.
    #[inline]
    pub(crate) fn check(self, coefficients: &[f64], name: Name) -> Result<f64> {
        self.check_len(coefficients.len(), name)?;
        let top = largest(coefficients);
        if top.is_finite() { Ok(top) } else { Err(not_finite(coefficients, name)) }
    }
}

#[cold]
pub(crate) fn not_finite(values: &[f64], name: Name) -> Error {
    let index = values.iter().position(|x| !x.is_finite()).unwrap_or(0);
    Error::invalid(format!("`{name}` has {} at index {index}; it must be finite", values[index]))
}

/// `coefficients` · 2⁻ᵉ with the largest in [1, 2), and e. No later step can depend on the units.
pub(crate) fn normalised(coefficients: &[f64]) -> (Vec<f64>, i32) {
    let top = largest(coefficients);
    let shift = if top == 0.0 { 0 } else { exponent(top) };
    (coefficients.iter().map(|&a| shifted(a, -shift)).collect(), shift)
}

/// Stands for u = ∞, the end of the interval. Its square is still a double.
pub(crate) const END_OF_INTERVAL: f64 = 1e150;

/// A basis with its interval. The interval does not change the power basis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Domain {
    pub basis: Basis,
    pub start: f64,
    pub end: f64,
}

impl Domain {
    pub const UNIT: Self = Self { basis: Basis::Bernstein, start: 0.0, end: 1.0 };

    pub fn new(basis: Basis, start: f64, end: f64) -> Result<Self> {
        if start < end && (end - start).is_finite() {
            return Ok(Self { basis, start, end });
        }
        Err(Error::invalid(format!(
            "the interval [`a`, `b`] is [{start:?}, {end:?}]; it must be finite, with a < b"
        )))
    }

    pub fn width(self) -> f64 {
        self.end - self.start
    }

    /// The x at `t` of the interval, which is exact at both ends. `rest` is 1 − t.
    #[inline(always)]
    pub fn at(self, t: f64, rest: f64) -> f64 {
        std::hint::select_unpredictable(
            t <= rest,
            self.start + self.width() * t,
            self.end - self.width() * rest,
        )
    }

    /// The x of a root u. It is not finite for u = −1 in a Bernstein basis.
    #[inline(always)]
    pub fn x_of(self, u: Complex64) -> Complex64 {
        if self.basis == Basis::Power {
            return u;
        }
        let sum = 1.0 + u.re;
        let square = sum * sum + u.im * u.im;
        let t = (u.re * sum + u.im * u.im) / square;
        Complex64::new(self.at(t, sum / square), self.width() * (u.im / square))
    }

    /// The root at `x` as a ratio u = numerator / denominator.
    pub fn ratio_of(self, x: Complex64) -> (Complex64, Complex64) {
        match self.basis {
            Basis::Power => (x, 1.0.into()),
            Basis::Bernstein => ((x - self.start) / self.width(), (self.end - x) / self.width()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_recurrence_agrees_with_the_exact_table() {
        let (exact, computed) = (Basis::Bernstein.scales(TABULATED + 1), large_binomials(TABULATED));
        assert_eq!(small_binomials(4), [1.0, 4.0, 6.0, 4.0, 1.0]);
        for k in 0..=TABULATED {
            let difference = (exact.high[k] - computed.high[k]) + (exact.low[k] - computed.low[k]);
            assert!(difference.abs() <= 1e-29 * exact.high[k]);
        }
    }
}
