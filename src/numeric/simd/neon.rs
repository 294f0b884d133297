//! Lanes as four NEON registers.
//!
//! SAFETY, for every block here: every aarch64 target with a standard library has NEON, and every
//! transmute is between plain data of equal size.

use super::{Kernel, LANES, Lanes, Mask, Real, operator};
use std::arch::aarch64::*;
use std::mem::transmute;

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Neon>()
}

#[derive(Clone, Copy)]
struct Neon([float64x2_t; 4]);

#[derive(Clone, Copy)]
struct NeonMask([uint64x2_t; 4]);

macro_rules! quarters {
    ($function:expr, $($operand:expr),+) => {
        unsafe {
            [
                $function($($operand.0[0]),+),
                $function($($operand.0[1]),+),
                $function($($operand.0[2]),+),
                $function($($operand.0[3]),+),
            ]
        }
    };
}

operator!(Neon, Add, add, |a, b| Neon(quarters!(vaddq_f64, a, b)));
operator!(Neon, Sub, sub, |a, b| Neon(quarters!(vsubq_f64, a, b)));
operator!(Neon, Mul, mul, |a, b| Neon(quarters!(vmulq_f64, a, b)));
operator!(Neon, Div, div, |a, b| Neon(quarters!(vdivq_f64, a, b)));
operator!(NeonMask, BitAnd, bitand, |a, b| NeonMask(quarters!(vandq_u64, a, b)));
operator!(NeonMask, BitOr, bitor, |a, b| NeonMask(quarters!(vorrq_u64, a, b)));

impl std::ops::Not for NeonMask {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(quarters!(vceqzq_u64, self))
    }
}

impl Mask for NeonMask {
    #[inline(always)]
    fn bits(self) -> u8 {
        let lanes: [u64; LANES] = unsafe { transmute(self.0) };
        (0..LANES).fold(0, |bits, i| bits | lanes[i] as u8 & 1 << i)
    }
}

impl Real for Neon {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([unsafe { vdupq_n_f64(value) }; 4])
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(quarters!(vfmaq_f64, term, self, factor))
    }
    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        Self(quarters!(vfmsq_f64, term, self, factor))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(quarters!(vabsq_f64, self))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(quarters!(vsqrtq_f64, self))
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self::select(self.lt(other), self, other)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::select(other.lt(self), self, other)
    }
}

impl Lanes for Neon {
    type Mask = NeonMask;
    #[inline(always)]
    fn from_array(values: [f64; LANES]) -> Self {
        Self(unsafe { transmute::<[f64; LANES], [float64x2_t; 4]>(values) })
    }
    #[inline(always)]
    fn to_array(self) -> [f64; LANES] {
        unsafe { transmute(self.0) }
    }
    #[inline(always)]
    fn lt(self, other: Self) -> NeonMask {
        NeonMask(quarters!(vcltq_f64, self, other))
    }
    #[inline(always)]
    fn le(self, other: Self) -> NeonMask {
        NeonMask(quarters!(vcleq_f64, self, other))
    }
    #[inline(always)]
    fn select(mask: NeonMask, yes: Self, no: Self) -> Self {
        Self(quarters!(vbslq_f64, mask, yes, no))
    }
}
