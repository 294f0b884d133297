//! The interval of a basis, and the map between u and the caller's x.

use super::basis::Basis;
use super::{casteljau, horner};
use crate::error::{Error, Result};
use crate::numeric::memory;
use num_complex::Complex64;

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
        let from_start = self.start + self.width() * t;
        let from_end = self.end - self.width() * rest;
        std::hint::select_unpredictable(t <= rest, from_start, from_end)
    }

    /// The x of a root u. It is not finite for u = −1 in a Bernstein basis.
    #[inline(always)]
    pub fn x_of(self, u: Complex64) -> Complex64 {
        if self.basis == Basis::Power {
            return u;
        }

        // t = u/(1 + u), and 1 − t = 1/(1 + u).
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

    /// The value at `x`, at any degree.
    pub fn evaluate(self, coefficients: &[f64], x: f64) -> f64 {
        if self.basis == Basis::Power {
            return horner::power(coefficients, x).0;
        }
        memory::with_scratch(coefficients.len(), |work| {
            work.copy_from_slice(coefficients);
            casteljau::keep_right(work, (x - self.start) / self.width());
            work[0]
        })
    }
}
