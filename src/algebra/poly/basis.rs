//! The two bases: their limits, and the scaled form of their coefficients.

use super::binomials::Scales;
use crate::error::{Error, Name, Result, not_finite};
use crate::numeric::linalg::float::largest;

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
pub(super) const MAX_BERNSTEIN_DEGREE: usize = 1000;
pub(super) const MAX_POWER_DEGREE: usize = 2048;

pub(crate) static ONES: [f64; 2 * MAX_POWER_DEGREE + 1] = [1.0; _];
static ZEROS: [f64; 2 * MAX_POWER_DEGREE + 1] = [0.0; _];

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
        match self {
            Self::Power => Scales { high: ONES[..len].into(), low: ZEROS[..len].into() },
            Self::Bernstein => Scales::binomials(len - 1),
        }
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
