//! A Bernstein polynomial as a value.

use super::basis::Basis;
use super::casteljau;
use super::degree::undo_elevation;
use super::domain::Domain;
use super::product::multiply;
use crate::error::{Error, Name, Result};
use crate::numeric::linalg::float::{normalised, shifted};
use crate::numeric::memory;

/// A polynomial in the Bernstein basis of an interval, up to degree 1000.
///
/// ```
/// let parabola = agcd::Polynomial::new(&[1.0, -1.0, 1.0])?; // (2x − 1)²
/// assert_eq!(parabola.evaluate(0.5), 0.0);
/// assert_eq!(parabola.derivative()?.coefficients(), [-4.0, 4.0]);
/// assert_eq!(parabola.elevated(3)?.lowered()?.degree(), 2);
/// # Ok::<(), agcd::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial {
    coefficients: Vec<f64>,
    pub(crate) domain: Domain,
}

/// Its coefficients, so that it can be passed wherever those are wanted. Such calls take the interval from
/// their [`Options`](crate::Options); [`Polynomial::gcd`] takes it from the polynomials.
impl std::ops::Deref for Polynomial {
    type Target = [f64];
    fn deref(&self) -> &[f64] {
        &self.coefficients
    }
}

impl AsRef<[f64]> for Polynomial {
    fn as_ref(&self) -> &[f64] {
        &self.coefficients
    }
}

impl Polynomial {
    /// The polynomial with these coefficients on [0, 1].
    pub fn new(coefficients: &[f64]) -> Result<Self> {
        Self::on_interval(coefficients, 0.0, 1.0)
    }

    /// The polynomial with these coefficients on [`a`, `b`].
    pub fn on_interval(coefficients: &[f64], a: f64, b: f64) -> Result<Self> {
        Basis::Bernstein.check(coefficients, Name("coefficients", None))?;
        Ok(Self { coefficients: coefficients.to_vec(), domain: Domain::new(Basis::Bernstein, a, b)? })
    }

    /// One more than the degree.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The degree of the basis, which may be above the true one; see [`lowered`](Self::lowered).
    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The ends of the interval.
    pub fn interval(&self) -> (f64, f64) {
        (self.domain.start, self.domain.end)
    }

    /// The value at `x`, by de Casteljau's algorithm.
    pub fn evaluate(&self, x: f64) -> f64 {
        self.domain.evaluate(&self.coefficients, x)
    }

    /// A polynomial on the same interval with coefficients · 2^`shift`, unless they overflow.
    fn with(&self, mut coefficients: Vec<f64>, shift: i32) -> Result<Self> {
        coefficients.iter_mut().for_each(|a| *a = shifted(*a, shift));
        Basis::Bernstein.check(&coefficients, Name("the result", None))?;
        Ok(Self { coefficients, domain: self.domain })
    }

    /// The derivative in x, one degree lower.
    pub fn derivative(&self) -> Result<Self> {
        let factor = self.degree() as f64 / self.domain.width();
        let slopes: Vec<f64> =
            self.coefficients.windows(2).map(|pair| factor * (pair[1] - pair[0])).collect();
        self.with(if slopes.is_empty() { vec![0.0] } else { slopes }, 0)
    }

    /// The square matrix, row after row, that takes coefficients in this basis to those of the
    /// derivative in the same basis.
    pub fn differentiation_matrix(&self) -> Result<Vec<f64>> {
        let n = self.degree();
        let len = self.coefficients.len();
        let mut matrix = memory::filled(len * len, 0.0)?;
        for (i, row) in matrix.chunks_exact_mut(len).enumerate() {
            let before = i as f64 / self.domain.width();
            let after = (n - i) as f64 / self.domain.width();
            row[i.saturating_sub(1)] -= before;
            row[i] += before - after;
            row[(i + 1).min(n)] += after;
        }
        Ok(matrix)
    }

    pub(crate) fn check_same_interval(&self, other: &Self) -> Result<()> {
        if self.domain == other.domain {
            Ok(())
        } else {
            Err(Error::invalid("`other` is on a different interval"))
        }
    }

    /// The product with a polynomial on the same interval.
    pub fn product(&self, other: &Self) -> Result<Self> {
        self.check_same_interval(other)?;
        Basis::Bernstein.check_len(self.degree() + other.degree() + 1, Name("the result", None))?;
        let (a, a_shift) = normalised(&self.coefficients);
        let (b, b_shift) = normalised(&other.coefficients);
        self.with(multiply(Basis::Bernstein, &a, &b), a_shift + b_shift)
    }

    /// The same polynomial in the basis that is `by` degrees higher.
    pub fn elevated(&self, by: usize) -> Result<Self> {
        Basis::Bernstein.check_len(self.coefficients.len().saturating_add(by), Name("the result", None))?;
        self.product(&self.with(vec![1.0; by + 1], 0)?)
    }

    /// The same polynomial, within rounding, at its true degree.
    pub fn lowered(&self) -> Result<Self> {
        let (coefficients, shift) = normalised(&self.coefficients);
        match undo_elevation(Basis::Bernstein, &coefficients)? {
            Some(lowered) => self.with(lowered, shift),
            None => Ok(self.clone()),
        }
    }

    /// The same polynomial on [a, `x`] and on [`x`, b].
    pub fn split(&self, x: f64) -> Result<(Self, Self)> {
        let (a, b) = self.interval();
        if !(a < x && x < b) {
            return Err(Error::invalid(format!(
                "`x` is {x:?}; it must lie strictly between {a:?} and {b:?}"
            )));
        }

        let mut left = self.clone();
        let mut right = self.clone();
        casteljau::split(&mut left.coefficients, &mut right.coefficients, (x - a) / (b - a));
        left.domain.end = x;
        right.domain.start = x;
        Ok((left, right))
    }
}
