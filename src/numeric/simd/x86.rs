//! Lanes as two AVX2 registers, or one AVX-512 register.
//!
//! SAFETY, for every block here: a value of these types exists only below the `run` function that
//! requires its instructions, and every transmute is between plain data of equal size.

use super::{Kernel, LANES, Lanes, Mask, Real, operator};
use std::arch::x86_64::*;
use std::mem::transmute;

#[target_feature(enable = "avx2,fma")]
pub(super) fn run_avx2<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx2>()
}

#[target_feature(enable = "avx512f,avx2,fma")]
pub(super) fn run_avx512<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx512>()
}

/// Also serves as its own mask, with all the bits of a true lane set.
#[derive(Clone, Copy)]
struct Avx2([__m256d; 2]);

macro_rules! halves {
    ($function:expr, $($operand:expr),+) => {
        Avx2(unsafe { [$function($($operand.0[0]),+), $function($($operand.0[1]),+)] })
    };
}

operator!(Avx2, Add, add, |a, b| halves!(_mm256_add_pd, a, b));
operator!(Avx2, Sub, sub, |a, b| halves!(_mm256_sub_pd, a, b));
operator!(Avx2, Mul, mul, |a, b| halves!(_mm256_mul_pd, a, b));
operator!(Avx2, Div, div, |a, b| halves!(_mm256_div_pd, a, b));
operator!(Avx2, BitAnd, bitand, |a, b| halves!(_mm256_and_pd, a, b));
operator!(Avx2, BitOr, bitor, |a, b| halves!(_mm256_or_pd, a, b));

impl std::ops::Not for Avx2 {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        let ones = Self::splat(f64::from_bits(u64::MAX));
        halves!(_mm256_xor_pd, self, ones)
    }
}

impl Mask for Avx2 {
    #[inline(always)]
    fn bits(self) -> u8 {
        unsafe { (_mm256_movemask_pd(self.0[0]) | _mm256_movemask_pd(self.0[1]) << 4) as u8 }
    }

    /// Leaves the second register unread where it can, so that it need not be computed.
    #[inline(always)]
    fn first_bits(self, lanes: usize) -> u8 {
        let bits =
            if lanes <= LANES / 2 { unsafe { _mm256_movemask_pd(self.0[0]) as u8 } } else { self.bits() };
        bits & u8::MAX >> (LANES - lanes)
    }
}

impl Real for Avx2 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([unsafe { _mm256_set1_pd(value) }; 2])
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        halves!(_mm256_fmadd_pd, self, factor, term)
    }
    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        halves!(_mm256_fnmadd_pd, self, factor, term)
    }
    #[inline(always)]
    fn abs(self) -> Self {
        let sign = Self::splat(-0.0);
        halves!(_mm256_andnot_pd, sign, self)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        halves!(_mm256_sqrt_pd, self)
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        halves!(_mm256_min_pd, self, other)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        halves!(_mm256_max_pd, self, other)
    }
}

impl Lanes for Avx2 {
    type Mask = Self;
    #[inline(always)]
    fn from_array(values: [f64; LANES]) -> Self {
        Self(unsafe { transmute::<[f64; LANES], [__m256d; 2]>(values) })
    }
    #[inline(always)]
    fn to_array(self) -> [f64; LANES] {
        unsafe { transmute(self.0) }
    }
    #[inline(always)]
    fn lt(self, other: Self) -> Self {
        halves!(_mm256_cmp_pd::<_CMP_LT_OQ>, self, other)
    }
    #[inline(always)]
    fn le(self, other: Self) -> Self {
        halves!(_mm256_cmp_pd::<_CMP_LE_OQ>, self, other)
    }
    #[inline(always)]
    fn select(mask: Self, yes: Self, no: Self) -> Self {
        halves!(_mm256_blendv_pd, no, yes, mask)
    }
}

#[derive(Clone, Copy)]
struct Avx512(__m512d);

operator!(Avx512, Add, add, |a, b| Avx512(unsafe { _mm512_add_pd(a.0, b.0) }));
operator!(Avx512, Sub, sub, |a, b| Avx512(unsafe { _mm512_sub_pd(a.0, b.0) }));
operator!(Avx512, Mul, mul, |a, b| Avx512(unsafe { _mm512_mul_pd(a.0, b.0) }));
operator!(Avx512, Div, div, |a, b| Avx512(unsafe { _mm512_div_pd(a.0, b.0) }));

impl Real for Avx512 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(unsafe { _mm512_set1_pd(value) })
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(unsafe { _mm512_fmadd_pd(self.0, factor.0, term.0) })
    }
    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(unsafe { _mm512_fnmadd_pd(self.0, factor.0, term.0) })
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(unsafe { _mm512_abs_pd(self.0) })
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(unsafe { _mm512_sqrt_pd(self.0) })
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(unsafe { _mm512_min_pd(self.0, other.0) })
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(unsafe { _mm512_max_pd(self.0, other.0) })
    }
}

impl Lanes for Avx512 {
    type Mask = u8;
    #[inline(always)]
    fn from_array(values: [f64; LANES]) -> Self {
        Self(unsafe { transmute::<[f64; LANES], __m512d>(values) })
    }
    #[inline(always)]
    fn to_array(self) -> [f64; LANES] {
        unsafe { transmute(self.0) }
    }
    #[inline(always)]
    fn lt(self, other: Self) -> u8 {
        unsafe { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0) }
    }
    #[inline(always)]
    fn le(self, other: Self) -> u8 {
        unsafe { _mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, other.0) }
    }
    #[inline(always)]
    fn select(mask: u8, yes: Self, no: Self) -> Self {
        Self(unsafe { _mm512_mask_blend_pd(mask, no.0, yes.0) })
    }
}
