//! LDLᵀ of a small positive semidefinite matrix, or of one in each lane: Cholesky's method without square roots.

use crate::numeric::simd::Real;

pub(crate) struct Cholesky<'a, T> {
    /// L, row after row. Before factoring, the lower triangle of the matrix.
    lower: &'a mut [T],
    /// 1/D, or 0 where the matrix is singular.
    pub inverse_pivots: &'a mut [T],
}

/// How many numbers a matrix of this order needs.
pub(crate) const fn room_for(order: usize) -> usize {
    order * (order + 1)
}

/// `value` − a·b, over the shorter length.
#[inline(always)]
fn less_products<T: Real>(mut value: T, a: &[T], b: &[T]) -> T {
    for (a, b) in a.iter().zip(b) {
        value = a.neg_mul_add(*b, value);
    }
    value
}

impl<'a, T: Real> Cholesky<'a, T> {
    #[inline(always)]
    pub fn new(order: usize, room: &'a mut [T]) -> Self {
        let (inverse_pivots, lower) = room[..room_for(order)].split_at_mut(order);
        Self { lower, inverse_pivots }
    }

    /// Becomes the zero matrix before factoring, and the identity after.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.lower.fill(T::splat(0.0));
        self.inverse_pivots.fill(T::splat(1.0));
    }

    /// Row `i` of the matrix. Entries after the diagonal are never read.
    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        let order = self.inverse_pivots.len();
        &mut self.lower[i * order..][..order]
    }

    /// Factors row `i`, which is zero before column `first`. Rows come in order.
    #[inline(always)]
    pub fn factor_row(&mut self, i: usize, first: usize) {
        // Row i of L·D first, and then of L.
        let order = self.inverse_pivots.len();
        let (above, own) = self.lower.split_at_mut(i * order);
        for j in first..i {
            own[j] = less_products(own[j], &own[first..j], &above[j * order + first..]);
        }
        let mut pivot = own[i];
        for j in first..i {
            let factor = own[j] * self.inverse_pivots[j];
            pivot = factor.neg_mul_add(own[j], pivot);
            own[j] = factor;
        }

        // The second factor is 1 for a positive pivot, and otherwise 0.
        let inverse = T::splat(1.0) / pivot.max(T::splat(f64::MIN_POSITIVE));
        self.inverse_pivots[i] = inverse * (pivot.max(T::splat(0.0)) * inverse);
    }

    /// Writes and factors row `i`, whose entries up to the diagonal `entry` gives.
    #[inline(always)]
    pub fn add_row(&mut self, i: usize, entry: impl Fn(usize) -> T) {
        for j in 0..=i {
            self.row_mut(i)[j] = entry(j);
        }
        self.factor_row(i, 0);
    }

    /// Replaces x by L⁻¹x.
    #[inline(always)]
    pub fn forward(&self, x: &mut [T]) {
        for i in 1..x.len() {
            x[i] = less_products(x[i], &x[..i], &self.lower[i * x.len()..]);
        }
    }

    /// Replaces x by (LDLᵀ)⁻¹x.
    #[inline(always)]
    pub fn solve(&self, x: &mut [T]) {
        self.forward(x);
        let order = x.len();
        for i in 0..order {
            x[i] = x[i] * self.inverse_pivots[i];
        }
        for i in (1..order).rev() {
            let known = x[i];
            for (x, entry) in x[..i].iter_mut().zip(&self.lower[i * order..]) {
                *x = entry.neg_mul_add(known, *x);
            }
        }
    }
}
