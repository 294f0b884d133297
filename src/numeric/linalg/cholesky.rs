//! LDLᵀ of a small positive semidefinite matrix: Cholesky's method without square roots.

use super::float::dot;

pub(super) struct Cholesky<'a> {
    /// L, row after row. Before factoring, the lower triangle of the matrix.
    lower: &'a mut [f64],
    /// 1/D, or 0 where the matrix is singular.
    pub inverse_pivots: &'a mut [f64],
}

impl<'a> Cholesky<'a> {
    pub fn room(order: usize) -> usize {
        order * (order + 1)
    }

    #[inline(always)]
    pub fn new(order: usize, room: &'a mut [f64]) -> Self {
        let (inverse_pivots, lower) = room.split_at_mut(order);
        Self { lower, inverse_pivots }
    }

    #[inline(always)]
    pub fn make_identity(&mut self) {
        self.lower.fill(0.0);
        self.inverse_pivots.fill(1.0);
    }

    /// Factors row `i`, whose entries up to the diagonal `entry` gives. Rows come in order.
    #[inline(always)]
    pub fn add_row(&mut self, i: usize, entry: impl Fn(usize) -> f64) {
        // Row i of L·D first, and then of L.
        let order = self.inverse_pivots.len();
        let (above, own) = self.lower.split_at_mut(i * order);
        for j in 0..i {
            own[j] = entry(j) - dot(&own[..j], &above[j * order..]);
        }
        let mut pivot = entry(i);
        for j in 0..i {
            let factor = own[j] * self.inverse_pivots[j];
            pivot -= factor * own[j];
            own[j] = factor;
        }
        self.inverse_pivots[i] = if pivot > 0.0 { 1.0 / pivot } else { 0.0 };
    }

    /// Replaces x by L⁻¹x.
    #[inline(always)]
    pub fn forward(&self, x: &mut [f64]) {
        for i in 1..x.len() {
            x[i] -= dot(&x[..i], &self.lower[i * x.len()..]);
        }
    }

    /// Replaces x by (LDLᵀ)⁻¹x.
    #[inline(always)]
    pub fn solve(&self, x: &mut [f64]) {
        self.forward(x);
        let order = x.len();
        for i in (0..order).rev() {
            x[i] = (i + 1..order)
                .fold(x[i] * self.inverse_pivots[i], |sum, j| sum - self.lower[j * order + i] * x[j]);
        }
    }
}
