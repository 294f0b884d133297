//! Points folded into the unit disc, where no power can overflow: w = z inside it, and outside
//! w = 1/z, with the coefficients reversed.

use crate::poly::coefficient::Coefficients;
use crate::poly::horner::{self, ComplexValues};
use crate::simd::{Complex, Lanes};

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
