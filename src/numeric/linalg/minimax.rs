//! The problem of solving Aδ = b so that the largest block of δ has the least r-norm. `simplex` solves it for r = 1,
//! `exchange` for r = ∞, and `reweighting` in between.
//!
//! For any y, with z = Aᵀy and 1/q + 1/r = 1, Hölder's inequality gives bᵀy = Σ zᵢᵀδᵢ ≤ max‖δᵢ‖ᵣ·Σ‖zᵢ‖q.
//! So each y bounds the minimum from below, and the methods know how near they are.

use super::dense::Dense;
use std::ops::Range;

#[derive(Clone, Copy)]
pub(crate) struct Solved {
    /// The norm of the largest block.
    pub distance: f64,
    /// About how many multiplications it took.
    pub work: f64,
}

/// The constraints: some rows of a matrix, in which column `target` is b and the columns after it are A.
pub(crate) struct Constraints<'a> {
    pub matrix: &'a Dense,
    pub rows: Range<usize>,
    pub target: usize,
    /// Where each block of δ ends.
    pub block_ends: &'a [usize],
    /// Whether AAᵀ = I is known.
    pub is_orthonormal: bool,
}

impl Constraints<'_> {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.block_ends[self.block_ends.len() - 1]
    }

    #[inline(always)]
    pub(super) fn row(&self, k: usize) -> (&[f64], f64) {
        let row = &self.matrix.row(self.rows.start + k)[self.target..];
        (&row[1..=self.len()], row[0])
    }

    #[inline(always)]
    pub(super) fn blocks(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        (0..self.block_ends.len())
            .map(|i| if i == 0 { 0 } else { self.block_ends[i - 1] }..self.block_ends[i])
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::numeric::linalg::float::{dot, largest};
    use crate::numeric::linalg::norm::norm;

    /// Each row is its right side and then `len` entries.
    pub fn random_equations(random: &mut fastrand::Rng, rows: usize, len: usize) -> Dense {
        let mut matrix = Dense::default();
        matrix.reset(rows, 1 + len);
        (0..rows).for_each(|k| matrix.row_mut(k)[..=len].fill_with(|| random.f64() - 0.5));
        matrix
    }

    pub fn all_rows<'a>(matrix: &'a Dense, block_ends: &'a [usize]) -> Constraints<'a> {
        Constraints { matrix, rows: 0..matrix.rows(), target: 0, block_ends, is_orthonormal: false }
    }

    /// Two constraints on three unknowns leave a line, which is searched by brute force.
    pub fn check_against_brute_force(
        r: f64,
        within: f64,
        solve: impl Fn(&Constraints, &mut [f64]) -> Solved,
    ) {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let matrix = random_equations(&mut random, 2, 3);
            let constraints = all_rows(&matrix, &[1, 3]);
            let mut delta = [0.0; 3];
            let found = solve(&constraints, &mut delta).distance;

            let [(a, a_target), (b, b_target)] = [0, 1].map(|k| constraints.row(k));
            assert!((dot(a, &delta) - a_target).abs().max((dot(b, &delta) - b_target).abs()) < 1e-6 * found);
            let along = [0, 1, 2].map(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
            let value = |step: f64| {
                let moved = [0, 1, 2].map(|k| delta[k] + step * found * along[k] / largest(&along));
                moved[0].abs().max(norm(r, moved[1..].iter().copied()))
            };
            assert!((value(0.0) - found).abs() <= 1e-12 * found);
            assert!((-2000..2000).all(|k| value(f64::from(k) / 1000.0) >= found * (1.0 - within)), "r = {r}");
        }
    }
}
