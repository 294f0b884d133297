//! Complex arithmetic on one number or on lanes.

use super::{Lanes, Real};
use num_complex::Complex64;

#[derive(Clone, Copy)]
pub(crate) struct Complex<V> {
    pub re: V,
    pub im: V,
}

impl From<Complex64> for Complex<f64> {
    #[inline(always)]
    fn from(Complex64 { re, im }: Complex64) -> Self {
        Self { re, im }
    }
}

impl From<Complex<f64>> for Complex64 {
    #[inline(always)]
    fn from(Complex { re, im }: Complex<f64>) -> Self {
        Self { re, im }
    }
}

impl<V: Lanes> Complex<V> {
    #[inline(always)]
    pub fn select(mask: V::Mask, yes: Self, no: Self) -> Self {
        Self { re: V::select(mask, yes.re, no.re), im: V::select(mask, yes.im, no.im) }
    }
}

impl<V: Real> Complex<V> {
    #[inline(always)]
    pub fn real(re: V) -> Self {
        Self { re, im: V::splat(0.0) }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    pub fn conj(self) -> Self {
        Self { im: V::splat(0.0) - self.im, ..self }
    }

    #[inline(always)]
    pub fn norm_sqr(self) -> V {
        self.re.mul_add(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub fn scale(self, factor: V) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// `self * factor + term`
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        Self {
            re: self.re.mul_add(factor.re, self.im.neg_mul_add(factor.im, term.re)),
            im: self.re.mul_add(factor.im, self.im.mul_add(factor.re, term.im)),
        }
    }

    /// `self * factor + term`, for a real term.
    #[inline(always)]
    pub fn mul_add_real(self, factor: Self, term: V) -> Self {
        Self {
            re: self.re.mul_add(factor.re, self.im.neg_mul_add(factor.im, term)),
            im: self.re.mul_add(factor.im, self.im * factor.re),
        }
    }

    /// `term - self * factor`
    #[inline(always)]
    pub fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self {
            re: self.re.neg_mul_add(factor.re, self.im.mul_add(factor.im, term.re)),
            im: self.re.neg_mul_add(factor.im, self.im.neg_mul_add(factor.re, term.im)),
        }
    }

    /// `self` times the conjugate of `other`.
    #[inline(always)]
    pub fn mul_conj(self, other: Self) -> Self {
        Self {
            re: self.re.mul_add(other.re, self.im * other.im),
            im: self.re.neg_mul_add(other.im, self.im * other.re),
        }
    }
}
