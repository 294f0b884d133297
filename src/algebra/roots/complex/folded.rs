//! Points folded into the unit disc, where no power can overflow: w = z inside it, and outside
//! w = 1/z, with the coefficients reversed.

use crate::algebra::poly::coefficient::{Coefficients, ReversedIf};
use crate::algebra::poly::factor::RootFactor;
use crate::algebra::poly::horner::{self, ComplexValues};
use crate::numeric::simd::{Complex, Lanes};
use num_complex::Complex64;

#[derive(Clone, Copy)]
pub(crate) struct Folded<V: Lanes> {
    pub w: Complex<V>,
    pub modulus: V,
    pub outside: V::Mask,
}

/// Coefficients that are read backwards in the lanes of a mask.
#[derive(Clone, Copy)]
struct ReversedIn<C, M>(C, M);

impl<V: Lanes, C: Coefficients<V>> Coefficients<V> for ReversedIn<C, V::Mask> {
    #[inline(always)]
    fn degree(self) -> usize {
        self.0.degree()
    }
    #[inline(always)]
    fn get(self, k: usize) -> V {
        V::select(self.1, self.0.get(self.0.degree() - k), self.0.get(k))
    }
}

impl<V: Lanes> Folded<V> {
    #[inline(always)]
    pub fn new(z: Complex<V>) -> Self {
        let one = V::splat(1.0);
        let square = z.norm_sqr();
        let outside = one.lt(square);

        // 1/z is the conjugate over |z|².
        let inverse = one / square.max(one);
        let w = Complex::select(outside, z.conj(), z).scale(inverse);
        Self { w, modulus: square.sqrt() * inverse, outside }
    }

    /// The coefficients of `form` in powers of w.
    #[inline(always)]
    pub fn fold(self, form: impl Coefficients<V>) -> impl Coefficients<V> {
        ReversedIn(form, self.outside)
    }

    /// The folded polynomial q at w.
    #[inline(always)]
    pub fn evaluate(self, form: impl Coefficients<V>) -> ComplexValues<V> {
        horner::complex(ReversedIn(form, self.outside), self.w, self.modulus)
    }

    /// Σ sizesₖ|w|ᵏ, folded likewise.
    #[inline(always)]
    pub fn bound(self, sizes: impl Coefficients<V>) -> V {
        horner::power(ReversedIn(sizes, self.outside), self.modulus).0
    }
}

/// One folded point, which also stands for its conjugate.
#[derive(Clone, Copy)]
pub(crate) struct FoldedPoint {
    pub w: Complex64,
    pub is_outside: bool,
}

impl FoldedPoint {
    #[inline]
    pub fn new(z: Complex64) -> Self {
        let is_outside = z.norm_sqr() > 1.0;
        Self { w: if is_outside { z.inv() } else { z }, is_outside }
    }

    #[inline]
    pub fn unfolded(self) -> Complex64 {
        if self.is_outside { self.w.inv() } else { self.w }
    }

    #[inline]
    pub fn modulus(self) -> f64 {
        self.w.norm_sqr().sqrt()
    }

    /// The coefficients of `form` in powers of w.
    #[inline]
    pub fn fold(self, form: &[f64]) -> ReversedIf<'_> {
        ReversedIf(form, self.is_outside)
    }

    /// The first Taylor coefficients of the folded `form` there.
    #[inline]
    pub fn taylor<const N: usize>(self, form: &[f64]) -> [Complex64; N] {
        match self.w.im {
            0.0 => horner::taylor(self.fold(form), self.w.re).map(Complex64::from),
            _ => horner::taylor(self.fold(form), self.w),
        }
    }

    #[inline]
    pub fn factor(self) -> RootFactor {
        RootFactor::of_ratio(if self.is_outside {
            (Complex64::ONE, self.w)
        } else {
            (self.w, Complex64::ONE)
        })
    }
}
