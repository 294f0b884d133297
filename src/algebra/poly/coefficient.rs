//! What a polynomial's coefficients may be, and how an algorithm reads them.

use crate::numeric::simd::{Lanes, Real};

/// A coefficient for a variable of type `T`: a number like it, or a control point.
pub(crate) trait Coefficient<T>: Copy {
    fn minus(self, other: Self) -> Self;
    fn times(self, factor: T) -> Self;
    /// `self * factor + term`
    fn times_plus(self, factor: T, term: Self) -> Self;
    /// The value `share` of the way from `self` to `other`.
    fn towards(self, other: Self, share: T) -> Self;
}

impl<T: Real> Coefficient<T> for T {
    #[inline(always)]
    fn minus(self, other: T) -> T {
        self - other
    }
    #[inline(always)]
    fn times(self, factor: T) -> T {
        self * factor
    }
    #[inline(always)]
    fn times_plus(self, factor: T, term: T) -> T {
        self.mul_add(factor, term)
    }
    #[inline(always)]
    fn towards(self, other: T, share: T) -> T {
        self.lerp(other, share)
    }
}

/// Coefficients of type `C`, by index.
pub(crate) trait Coefficients<C>: Copy {
    fn degree(self) -> usize;
    fn get(self, k: usize) -> C;
}

impl<C: Copy> Coefficients<C> for &[C] {
    #[inline(always)]
    fn degree(self) -> usize {
        self.len() - 1
    }
    #[inline(always)]
    fn get(self, k: usize) -> C {
        self[k]
    }
}

/// The same polynomial in every lane.
#[derive(Clone, Copy)]
pub(crate) struct Broadcast<'a>(pub &'a [f64]);

impl<V: Lanes> Coefficients<V> for Broadcast<'_> {
    #[inline(always)]
    fn degree(self) -> usize {
        self.0.len() - 1
    }
    #[inline(always)]
    fn get(self, k: usize) -> V {
        V::splat(self.0[k])
    }
}

/// Coefficients that are read backwards if the flag is set, which gives uⁿp(1/u).
#[derive(Clone, Copy)]
pub(crate) struct ReversedIf<'a>(pub &'a [f64], pub bool);

impl Coefficients<f64> for ReversedIf<'_> {
    #[inline(always)]
    fn degree(self) -> usize {
        self.0.len() - 1
    }
    #[inline(always)]
    fn get(self, k: usize) -> f64 {
        self.0[if self.1 { self.degree() - k } else { k }]
    }
}
