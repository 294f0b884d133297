//! The solution of Aδ = b whose largest block has the least 1-norm, by the simplex method.
//!
//! With δ = δ⁺ − δ⁻ it is a linear programme: minimise t, where Σ(δ⁺ + δ⁻) + sᵢ = t over each block i, and no
//! variable is negative.

use super::float::larger;
use super::minimax::{Constraints, Solved};
use super::norm::norm;
use crate::numeric::simd;

/// Two or three pivots for each row are usual.
const PIVOTS_PER_ROW: usize = 20;
/// Entries start at the order of 1. Under this they may be the rounding of the pivots so far.
const LEAST_ENTRY: f64 = 1e-11;

/// The columns are δ⁺ and δ⁻ of each unknown in turn, the slacks s, t, and the right-hand side. The rows are the
/// constraints, the blocks, and the objective.
struct Tableau {
    entries: Vec<f64>,
    width: usize,
    /// The column of each row but the last. A constraint that depends on the others has none.
    basic: Vec<Option<usize>>,
    pivots: usize,
}

impl Tableau {
    /// The objective is t − `reward`·Σs, so that no block is further than it need be.
    fn new(constraints: &Constraints, is_free: &[bool], reward: f64) -> Self {
        let count = constraints.rows.len();
        let blocks = constraints.block_ends.len();
        let slacks = 2 * constraints.len();
        let width = slacks + blocks + 2;
        let mut entries = vec![0.0; (count + blocks + 1) * width];

        let (equations, rest) = entries.split_at_mut(count * width);
        for (k, row) in equations.chunks_exact_mut(width).enumerate() {
            let (terms, target) = constraints.row(k);
            for (j, &term) in terms.iter().enumerate().filter(|&(j, _)| is_free[j]) {
                row[2 * j..][..2].copy_from_slice(&[term, -term]);
            }
            row[width - 1] = target;
        }

        // The slacks start in the basis, so the objective is written in the other variables.
        let (sums, objective) = rest.split_at_mut(blocks * width);
        for (i, (row, block)) in sums.chunks_exact_mut(width).zip(constraints.blocks()).enumerate() {
            row[2 * block.start..2 * block.end].fill(1.0);
            row[slacks + i] = 1.0;
            row[width - 2] = -1.0;
        }
        objective[..slacks].fill(reward);
        objective[width - 2] = 1.0 - reward * blocks as f64;

        let basic = (0..count).map(|_| None).chain((slacks..slacks + blocks).map(Some)).collect();
        Self { entries, width, basic, pivots: 0 }
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.width..][..self.width - 1]
    }

    fn value(&self, row: usize) -> f64 {
        self.entries[(row + 1) * self.width - 1]
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let (before, rest) = self.entries.split_at_mut(row * self.width);
        let (own, after) = rest.split_at_mut(self.width);
        let inverse = 1.0 / own[column];
        own.iter_mut().for_each(|entry| *entry *= inverse);
        own[column] = 1.0;
        let width = self.width;
        simd::widened(
            #[inline(always)]
            || {
                for rows in [before, after] {
                    for other in rows.chunks_exact_mut(width) {
                        let factor = other[column];
                        other.iter_mut().zip(&*own).for_each(|(entry, own)| *entry -= factor * own);
                    }
                }
            },
        );
        self.basic[row] = Some(column);
        self.pivots += 1;
    }

    /// A first vertex: any solution of the `count` constraints, with t at its largest block.
    fn start(&mut self, count: usize) {
        for row in 0..count {
            let entries = self.row(row);
            let largest = (0..entries.len()).max_by(|&a, &b| entries[a].total_cmp(&entries[b]));
            if let Some(column) = largest.filter(|&column| entries[column] > 0.0) {
                self.pivot(row, column);
            }
        }
        for row in 0..count {
            if let Some(column) = self.basic[row].filter(|_| self.value(row) < 0.0) {
                self.pivot(row, column ^ 1);
            }
        }
        let furthest = (count..self.basic.len()).min_by(|&a, &b| self.value(a).total_cmp(&self.value(b)));
        self.pivot(furthest.unwrap_or(count), self.width - 2);
    }

    /// The column that lowers the objective fastest, and the row whose variable then reaches zero first.
    fn next_pivot(&self) -> Option<(usize, usize)> {
        let costs = self.row(self.basic.len());
        let column = (0..costs.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b]))?;
        (costs[column] < -LEAST_ENTRY).then_some(())?;

        let falling = (0..self.basic.len()).filter(|&row| self.row(row)[column] > LEAST_ENTRY);
        let steps = falling.map(|row| (larger(self.value(row), 0.0) / self.row(row)[column], row));
        steps.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| (row, column))
    }
}

impl Constraints<'_> {
    /// Writes δ, which is zero where it is not `is_free`, to within the share `gap` of the minimum.
    pub fn by_simplex(&self, is_free: &[bool], gap: f64, solution: &mut [f64]) -> Solved {
        let mut tableau = Tableau::new(self, is_free, gap / self.block_ends.len() as f64);
        tableau.start(self.rows.len());
        for _ in 0..PIVOTS_PER_ROW * tableau.basic.len() {
            let Some((row, column)) = tableau.next_pivot() else { break };
            tableau.pivot(row, column);
        }

        solution.fill(0.0);
        for (row, column) in tableau.basic.iter().enumerate() {
            if let Some(column) = column.filter(|&column| column < 2 * solution.len()) {
                solution[column / 2] +=
                    if column % 2 == 0 { tableau.value(row) } else { -tableau.value(row) };
            }
        }
        let distances = self.blocks().map(|block| norm(1.0, solution[block].iter().copied()));
        Solved {
            distance: norm(f64::INFINITY, distances),
            work: (2 * tableau.pivots * tableau.entries.len()) as f64,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::numeric::linalg::float::dot;
    use crate::numeric::linalg::minimax::tests::{all_rows, check_against_brute_force, random_equations};

    #[test]
    fn pinned_entries_stay_zero() {
        let matrix = random_equations(&mut fastrand::Rng::with_seed(1), 4, 9);
        let constraints = all_rows(&matrix, &[3, 6, 9]);
        let is_free = std::array::from_fn::<_, 9, _>(|k| k % 4 != 0);
        let mut delta = [1.0; 9];
        constraints.by_simplex(&is_free, 1e-10, &mut delta);
        assert_eq!([delta[0], delta[4], delta[8]], [0.0; 3]);
        assert!(
            (0..4).map(|k| constraints.row(k)).all(|(row, target)| (dot(row, &delta) - target).abs() < 1e-13)
        );
    }

    #[test]
    fn the_simplex_method_reaches_the_minimum() {
        check_against_brute_force(1.0, 1e-9, |constraints, delta| {
            constraints.by_simplex(&[true; 3], 1e-10, delta)
        });
    }
}
