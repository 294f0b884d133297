//! Lanes as four SSE2 registers, for x86-64 without AVX2. Multiply-add rounds twice. The results are those of
//! `portable`, which takes several times as long to compile.
//!
//! SAFETY, for every block here: all x86-64 processors have SSE2, and every transmute is between plain data of
//! equal size.

use super::{Kernel, LANES, Lanes, Mask, Real, operator};
use std::arch::x86_64::*;
use std::mem::transmute;

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Sse2>()
}

/// Also serves as its own mask, with all the bits of a true lane set.
#[derive(Clone, Copy)]
struct Sse2([__m128d; 4]);

macro_rules! quarters {
    ($function:expr, $($operand:expr),+) => {
        Sse2(unsafe { [
            $function($($operand.0[0]),+),
            $function($($operand.0[1]),+),
            $function($($operand.0[2]),+),
            $function($($operand.0[3]),+),
        ] })
    };
}

operator!(Sse2, Add, add, |a, b| quarters!(_mm_add_pd, a, b));
operator!(Sse2, Sub, sub, |a, b| quarters!(_mm_sub_pd, a, b));
operator!(Sse2, Mul, mul, |a, b| quarters!(_mm_mul_pd, a, b));
operator!(Sse2, Div, div, |a, b| quarters!(_mm_div_pd, a, b));
operator!(Sse2, BitAnd, bitand, |a, b| quarters!(_mm_and_pd, a, b));
operator!(Sse2, BitOr, bitor, |a, b| quarters!(_mm_or_pd, a, b));

impl std::ops::Not for Sse2 {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        let ones = Self::splat(f64::from_bits(u64::MAX));
        quarters!(_mm_xor_pd, self, ones)
    }
}

impl Mask for Sse2 {
    #[inline(always)]
    fn bits(self) -> u8 {
        let [a, b, c, d] = self.0;
        unsafe {
            (_mm_movemask_pd(a) | _mm_movemask_pd(b) << 2 | _mm_movemask_pd(c) << 4 | _mm_movemask_pd(d) << 6)
                as u8
        }
    }
}

impl Real for Sse2 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([unsafe { _mm_set1_pd(value) }; 4])
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        term - self * factor
    }
    #[inline(always)]
    fn abs(self) -> Self {
        let sign = Self::splat(-0.0);
        quarters!(_mm_andnot_pd, sign, self)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        quarters!(_mm_sqrt_pd, self)
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        quarters!(_mm_min_pd, self, other)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        quarters!(_mm_max_pd, self, other)
    }
}

impl Lanes for Sse2 {
    type Mask = Self;
    #[inline(always)]
    fn from_array(values: [f64; LANES]) -> Self {
        Self(unsafe { transmute::<[f64; LANES], [__m128d; 4]>(values) })
    }
    #[inline(always)]
    fn to_array(self) -> [f64; LANES] {
        unsafe { transmute(self.0) }
    }
    #[inline(always)]
    fn lt(self, other: Self) -> Self {
        quarters!(_mm_cmplt_pd, self, other)
    }
    #[inline(always)]
    fn le(self, other: Self) -> Self {
        quarters!(_mm_cmple_pd, self, other)
    }
    #[inline(always)]
    fn select(mask: Self, yes: Self, no: Self) -> Self {
        mask & yes | quarters!(_mm_andnot_pd, mask, no)
    }
}
