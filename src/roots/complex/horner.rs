//! Horner's rule on a scaled form, at eight complex points at once.

use crate::simd::{Lanes, Pair};

/// Points folded into the unit disc, where no power can overflow: w = z inside it, and outside
/// w = 1/z, with the coefficients reversed.
#[derive(Clone, Copy)]
pub(crate) struct Folded<V: Lanes> {
    pub w: Pair<V>,
    pub modulus: V,
    pub outside: V::Mask,
}

/// The folded polynomial q at the folded points.
pub(crate) struct Values<V> {
    pub value: Pair<V>,
    pub slope: Pair<V>,
    /// Σ |cₖ||w|ᵏ. The componentwise backward error of a root is |value| over this.
    pub bulk: V,
}

/// Coefficients by index: the same polynomial in every lane, or one for each.
pub(crate) trait Coefficients<V>: Copy {
    fn degree(self) -> usize;
    fn get(self, k: usize) -> V;
}

impl<V: Lanes> Coefficients<V> for &[f64] {
    #[inline(always)]
    fn degree(self) -> usize {
        self.len() - 1
    }
    #[inline(always)]
    fn get(self, k: usize) -> V {
        V::splat(self[k])
    }
}

impl<V: Lanes> Folded<V> {
    #[inline(always)]
    pub fn new(z: Pair<V>) -> Self {
        let (one, square) = (V::splat(1.0), z.norm_sqr());
        let (outside, inverse) = (one.lt(square), one / square.max(one));
        let w = Pair { re: z.re, im: V::select(outside, V::splat(0.0) - z.im, z.im) }.scale(inverse);
        Self { w, modulus: square.sqrt() * inverse, outside }
    }

    /// The coefficient that Horner's rule takes at this step.
    #[inline(always)]
    fn coefficient(self, form: impl Coefficients<V>, step: usize) -> V {
        V::select(self.outside, form.get(step), form.get(form.degree() - step))
    }

    #[inline(always)]
    pub fn evaluate(self, form: impl Coefficients<V>) -> Values<V> {
        let (w, first, second) = (self.w, self.coefficient(form, 0), self.coefficient(form, 1));
        let mut value = Pair { re: first.mul_add(w.re, second), im: first * w.im };
        let (mut slope, mut bulk) = (Pair::real(first), first.abs().mul_add(self.modulus, second.abs()));
        for step in 2..form.degree() + 1 {
            let coefficient = self.coefficient(form, step);
            slope = slope.mul_add(w, value);
            value = value.mul_add_real(w, coefficient);
            bulk = bulk.mul_add(self.modulus, coefficient.abs());
        }
        Values { value, slope, bulk }
    }

    /// Σ sizesₖ|w|ᵏ
    #[inline(always)]
    pub fn bound(self, sizes: impl Coefficients<V>) -> V {
        let mut sum = self.coefficient(sizes, 0);
        for step in 1..sizes.degree() + 1 {
            sum = sum.mul_add(self.modulus, self.coefficient(sizes, step));
        }
        sum
    }
}
