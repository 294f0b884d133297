//! Lanes as a plain array, for processors without a file of their own.
//! Multiply-add rounds twice, since fusing it may be a library call.

use super::{Kernel, LANES, Lanes, Real, operator};
use std::array::from_fn;

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Array>()
}

#[derive(Clone, Copy)]
struct Array([f64; LANES]);

operator!(Array, Add, add, |a, b| Array(from_fn(|i| a.0[i] + b.0[i])));
operator!(Array, Sub, sub, |a, b| Array(from_fn(|i| a.0[i] - b.0[i])));
operator!(Array, Mul, mul, |a, b| Array(from_fn(|i| a.0[i] * b.0[i])));
operator!(Array, Div, div, |a, b| Array(from_fn(|i| a.0[i] / b.0[i])));

impl Real for Array {
    #[inline]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }
    #[inline]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
    #[inline]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        term - self * factor
    }
    #[inline]
    fn abs(self) -> Self {
        Self(self.0.map(f64::abs))
    }
    #[inline]
    fn sqrt(self) -> Self {
        Self(self.0.map(f64::sqrt))
    }
    #[inline]
    fn min(self, other: Self) -> Self {
        Self(from_fn(|i| if self.0[i] < other.0[i] { self.0[i] } else { other.0[i] }))
    }
    #[inline]
    fn max(self, other: Self) -> Self {
        Self(from_fn(|i| if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] }))
    }
}

impl Lanes for Array {
    type Mask = u8;
    #[inline]
    fn from_array(values: [f64; LANES]) -> Self {
        Self(values)
    }
    #[inline]
    fn to_array(self) -> [f64; LANES] {
        self.0
    }
    #[inline]
    fn lt(self, other: Self) -> u8 {
        (0..LANES).fold(0, |bits, i| bits | u8::from(self.0[i] < other.0[i]) << i)
    }
    #[inline]
    fn le(self, other: Self) -> u8 {
        (0..LANES).fold(0, |bits, i| bits | u8::from(self.0[i] <= other.0[i]) << i)
    }
    #[inline]
    fn select(mask: u8, yes: Self, no: Self) -> Self {
        Self(from_fn(|i| if mask >> i & 1 == 1 { yes.0[i] } else { no.0[i] }))
    }
}
