//! Eight doubles at a time, in the widest instructions that the processor has.
//!
//! A caller writes a [`Kernel`] that is generic over [`Lanes`], and [`run`] gives it the vector type of
//! `x86`, `sse2`, `neon` or, on any other processor, `portable`. Arithmetic that needs no comparison is generic over [`Real`] instead,
//! and so serves one double too.
//!
//! The unsafe code here is sound because the vector types are private:
//! a kernel meets one only through [`run`], which has checked the processor. Every path
//! with fused multiply-add performs the same IEEE operations, and so returns the same bits.
#![allow(unsafe_code)]

mod complex;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(any(test, not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
mod portable;
mod real;
#[cfg(target_arch = "x86_64")]
mod sse2;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use complex::Complex;
pub(crate) use real::Real;
use std::ops::{BitAnd, BitOr, Not};
use std::sync::OnceLock;

pub(crate) const LANES: usize = 8;
pub(crate) const LANE_INDICES: [f64; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

/// A truth value for each lane.
pub(crate) trait Mask:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self>
{
    /// Lane `i` as bit `i`.
    fn bits(self) -> u8;

    /// Those of the first `lanes` alone.
    #[inline(always)]
    fn first_bits(self, lanes: usize) -> u8 {
        self.bits() & u8::MAX >> (LANES - lanes)
    }
}

impl Mask for u8 {
    #[inline(always)]
    fn bits(self) -> u8 {
        self
    }
}

/// [`LANES`] doubles. Comparisons with NaN are false.
pub(crate) trait Lanes: Real {
    type Mask: Mask;
    fn from_array(values: [f64; LANES]) -> Self;
    fn to_array(self) -> [f64; LANES];
    fn lt(self, other: Self) -> Self::Mask;
    fn le(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        Self::from_array(*values.first_chunk().expect("a whole vector"))
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        values[..LANES].copy_from_slice(&self.to_array());
    }
}

/// Work that is compiled once for each instruction set. `run`, and all that it calls with
/// vectors, must be `#[inline(always)]`, or it is compiled without those instructions.
pub(crate) trait Kernel {
    type Output;
    /// Whether it gets a copy for AVX-512. A large kernel that is seldom needed makes do with that for AVX2.
    const IS_WORTH_WIDEST: bool = true;
    fn run<V: Lanes>(self) -> Self::Output;
}

/// Every kernel is compiled for each of these, and that is a third of the time of a build.
#[derive(Clone, Copy, Debug, PartialEq)]
enum InstructionSet {
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    Portable,
    #[cfg(target_arch = "x86_64")]
    Sse2,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

/// The environment variable that caps the instruction set, for tests and for processors that slow down under AVX-512.
const CAP_VARIABLE: &str = "AGCD_MAX_SIMD";

/// The widest set that the processor has, up to the one that `cap` names. Any other text is no cap.
#[cfg(target_arch = "x86_64")]
fn detect(cap: &str) -> InstructionSet {
    let has_avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    if !has_avx2 || cap.eq_ignore_ascii_case("sse2") {
        InstructionSet::Sse2
    } else if !is_x86_feature_detected!("avx512f") || cap.eq_ignore_ascii_case("avx2") {
        InstructionSet::Avx2
    } else {
        InstructionSet::Avx512
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn detect(_cap: &str) -> InstructionSet {
    #[cfg(target_arch = "aarch64")]
    return InstructionSet::Neon;
    #[cfg(not(target_arch = "aarch64"))]
    InstructionSet::Portable
}

#[inline(always)]
fn widest() -> InstructionSet {
    static CHOSEN: OnceLock<InstructionSet> = OnceLock::new();
    *CHOSEN.get_or_init(|| detect(std::env::var(CAP_VARIABLE).unwrap_or_default().trim()))
}

#[inline(always)]
fn chosen() -> InstructionSet {
    #[cfg(test)]
    return testing::FORCED.get().unwrap_or_else(widest);
    #[cfg(not(test))]
    widest()
}

/// Runs `kernel` on the widest instructions available.
#[inline(always)]
pub(crate) fn run<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    return run_if_wide(kernel).unwrap_or_else(sse2::run);
    #[cfg(target_arch = "aarch64")]
    return neon::run(kernel);
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    portable::run(kernel)
}

/// As [`run`], for a kernel that is only a faster form of another. Where vectors are narrow and do not fuse, its
/// code would be twice as large and gain little, so it is given back.
#[inline(always)]
pub(crate) fn run_if_wide<K: Kernel>(kernel: K) -> Result<K::Output, K> {
    match chosen() {
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        InstructionSet::Portable => Err(kernel),
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Sse2 => Err(kernel),
        // SAFETY: `widest` found AVX2 and FMA.
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx2 => Ok(unsafe { x86::run_avx2(kernel) }),
        // SAFETY: `widest` found AVX-512F, AVX2 and FMA.
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 => {
            Ok(unsafe { if K::IS_WORTH_WIDEST { x86::run_avx512(kernel) } else { x86::run_avx2(kernel) } })
        }
        #[cfg(target_arch = "aarch64")]
        InstructionSet::Neon => Ok(neon::run(kernel)),
    }
}

/// Compiles ordinary loops for the widest instructions, where `f64::mul_add` is one instruction and
/// not a library call. Mark the closure `#[inline(always)]`.
#[inline(always)]
pub(crate) fn widened<R>(work: impl FnOnce() -> R) -> R {
    struct Loops<F>(F);
    impl<R, F: FnOnce() -> R> Kernel for Loops<F> {
        type Output = R;
        #[inline(always)]
        fn run<V: Lanes>(self) -> R {
            self.0()
        }
    }
    run(Loops(work))
}

/// Asks the processor to start loading the first few cache lines of `items`, and the last. It changes no result.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for offset in [0, 64, 128, 192, 256, size_of_val(items).saturating_sub(1)] {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has the instruction, and it faults at no address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().cast::<i8>().wrapping_add(offset)) };
    }
    let _ = items;
}

/// The indices of the bits that are set, lowest first.
#[inline(always)]
pub(crate) fn set_bits(bits: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut bits = bits.into();
    std::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        index
    })
}

/// Implements an operator for a vector type from an expression in its two operands.
macro_rules! operator {
    ($type:ty, $trait:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl std::ops::$trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $body
            }
        }
    };
}
use operator;

#[cfg(test)]
pub(crate) mod testing {
    use super::*;
    use std::cell::Cell;

    thread_local!(pub(super) static FORCED: Cell<Option<InstructionSet>> = const { Cell::new(None) });

    /// Calls `test` once for each instruction set that this processor has.
    pub(crate) fn on_every_path(mut test: impl FnMut()) {
        let mut sets = ["sse2", "avx2", ""].map(detect).to_vec();
        sets.dedup();
        for set in sets {
            FORCED.set(Some(set));
            test();
        }
        FORCED.set(None);
    }

    #[test]
    #[cfg(target_arch = "x86_64")]
    fn a_cap_lowers_the_instruction_set() {
        assert_eq!(detect("SSE2"), InstructionSet::Sse2);
        assert_ne!(detect("avx2"), InstructionSet::Avx512);
        assert_eq!(detect("avx512"), detect(""));
        // scripts/emulate-avx512.sh reads this.
        println!("the widest set is {:?}", detect(""));
    }

    #[test]
    fn every_operation_agrees_with_scalar_arithmetic() {
        struct Check;
        impl Kernel for Check {
            type Output = ();
            fn run<V: Lanes>(self) {
                let a = [1.0, -2.0, 4.0, 0.25, -9.0, 16.0, 3.0, 7.0];
                let b = [2.0, -2.0, 1.0, 8.0, 0.5, -4.0, 3.0, 32.0];
                let x = V::from_array(a);
                let y = V::from_array(b);
                let same = |vector: V, scalar: fn(f64, f64) -> f64| {
                    assert_eq!(vector.to_array(), std::array::from_fn(|i| scalar(a[i], b[i])));
                };
                same((x + y) * x - x / y, |a, b| (a + b) * a - a / b);
                same(x.mul_add(y, x), |a, b| a * b + a);
                same(x.neg_mul_add(y, V::splat(3.0)), |a, b| 3.0 - a * b);
                same(x.abs().sqrt(), |a, _| a.abs().sqrt());
                same(x.min(y), f64::min);
                same(x.max(y), f64::max);
                same(V::select(x.lt(y), x, y), f64::min);
                same(V::splat(f64::NAN).min(y), |_, b| b);
                same(V::splat(f64::NAN).max(y), |_, b| b);
                assert_eq!(x.lt(y).bits(), 0b1001_1001);
                assert_eq!((x.le(y) & !x.lt(y)).bits(), 0b0100_0010);
                assert_eq!((x.lt(y) | y.lt(x)).bits(), 0b1011_1101);
                assert_eq!(V::splat(f64::NAN).le(x).bits(), 0);
            }
        }
        on_every_path(|| run(Check));
        portable::run(Check);
    }
}
