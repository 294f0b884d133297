//! The solution of Aδ = b of least ∞-norm, by an exchange method (after Barrodale and Roberts 1973).
//!
//! The dual problem is to minimise ‖z‖₁ over z = Aᵀy with bᵀy = 1. At a vertex, z is zero in one *basic*
//! column for each free direction of y. Then δ = sign(z)/‖z‖₁ in the other columns, and the constraints
//! give it in the basic ones. If none of those is larger, this is the minimum. Otherwise that column
//! is exchanged for the one at which ‖z‖₁ stops falling.

use super::float::{dot, largest};
use super::minimax::{Constraints, Solved};
use crate::numeric::simd;

/// Two or three exchanges for each constraint are usual.
const EXCHANGES_PER_CONSTRAINT: usize = 20;
/// An exchange takes about this many multiplications for each entry, and its search as long as that many rows.
const WORK_PER_ENTRY: usize = 3;
const ROWS_OF_OVERHEAD: usize = 8;

struct Tableau {
    /// The free directions of z, row after row. Each is 1 in its basic column and 0 in the others'.
    directions: Vec<f64>,
    basic: Vec<Option<usize>>,
    z: Vec<f64>,
    /// Of z, and 0 in basic columns. Kept apart, since z may be zero elsewhere too.
    signs: Vec<f64>,
    /// Room for the places where an entry of z changes sign along a direction.
    breaks: Vec<(f64, usize)>,
}

impl Tableau {
    /// `None` if b is zero. Columns that are not `is_free` are left out.
    #[inline(always)]
    fn new(constraints: &Constraints, is_free: &[bool]) -> Option<Self> {
        let count = constraints.rows.len();
        let targets = (0..count).map(|k| constraints.row(k).1.abs().to_bits());
        let (pivot_row, pivot) = constraints.row(targets.enumerate().max_by_key(|entry| entry.1)?.0);
        if pivot == 0.0 {
            return None;
        }

        // The row with the largest b gives bᵀy = 1, and is taken from the others to leave bᵀy alone.
        let z: Vec<f64> =
            pivot_row.iter().zip(is_free).map(|(a, &is_free)| f64::from(is_free) * a / pivot).collect();
        let mut directions = Vec::with_capacity((count - 1) * z.len());
        for (row, target) in
            (0..count).map(|k| constraints.row(k)).filter(|row| !std::ptr::eq(row.0, pivot_row))
        {
            directions.extend(
                row.iter().zip(is_free).zip(&z).map(|((a, &is_free), z)| f64::from(is_free) * a - target * z),
            );
        }
        let signs = z.iter().zip(is_free).map(|(z, &is_free)| f64::from(is_free).copysign(*z)).collect();
        Some(Self { directions, basic: vec![None; count - 1], breaks: Vec::with_capacity(z.len()), z, signs })
    }

    #[inline(always)]
    fn direction(&self, k: usize) -> &[f64] {
        &self.directions[k * self.z.len()..][..self.z.len()]
    }

    /// The slope of ‖z‖₁ along direction `k`, but for its basic column.
    #[inline(always)]
    fn slope(&self, k: usize) -> f64 {
        dot(self.direction(k), &self.signs)
    }

    /// Goes downhill along direction `k` to the least ‖z‖₁, and returns the column that is zero there.
    #[inline(always)]
    fn descend(&mut self, k: usize) -> Option<usize> {
        let slope = self.slope(k);
        let way = -1f64.copysign(slope);
        let len = self.z.len();
        let direction = &self.directions[k * len..][..len];
        self.breaks.clear();
        let shrinking = (0..len).filter(|&j| way * direction[j] * self.signs[j] < 0.0);
        self.breaks.extend(shrinking.map(|j| ((self.z[j] / direction[j]).abs(), j)));

        // Each entry that passes zero raises the slope by twice its own.
        let mut slope = f64::from(self.basic[k].is_some()) - slope.abs();
        while let Some(nearest) = (0..self.breaks.len()).min_by_key(|&i| self.breaks[i].0.to_bits()) {
            let column = self.breaks.swap_remove(nearest).1;
            slope += 2.0 * direction[column].abs();
            if slope >= 0.0 || self.breaks.is_empty() {
                self.basic[k].into_iter().for_each(|leaving| self.signs[leaving] = way);
                return Some(column);
            }
            self.signs[column] = -self.signs[column];
        }
        None
    }

    /// Makes `column` the basic one of direction `k`.
    #[inline(always)]
    fn pivot(&mut self, k: usize, column: usize) {
        let len = self.z.len();
        let (before, rest) = self.directions.split_at_mut(k * len);
        let (own, after) = rest.split_at_mut(len);
        let inverse = 1.0 / own[column];
        own.iter_mut().for_each(|entry| *entry *= inverse);

        for row in before.chunks_exact_mut(len).chain(after.chunks_exact_mut(len)).chain([&mut self.z[..]]) {
            let factor = row[column];
            row.iter_mut().zip(&*own).for_each(|(entry, own)| *entry -= factor * own);
        }
        self.signs[column] = 0.0;
        self.basic[k] = Some(column);
    }

    /// Returns the number of exchanges.
    #[inline(always)]
    fn minimise(&mut self, gap: f64) -> usize {
        let count = self.basic.len();
        for step in 0..EXCHANGES_PER_CONSTRAINT * count {
            // Each direction first gets a basic column; then the steepest goes next.
            let k = match step < count {
                true => step,
                false => (0..count).max_by_key(|&k| self.slope(k).abs().to_bits()).unwrap_or(0),
            };
            if step >= count && self.slope(k).abs() <= 1.0 + gap {
                return step;
            }
            if let Some(column) = self.descend(k) {
                self.pivot(k, column);
            }
        }
        EXCHANGES_PER_CONSTRAINT * count
    }
}

impl Constraints<'_> {
    /// Writes δ, which is zero where it is not `is_free`, to within the share `gap` of the minimum.
    pub fn by_exchange(&self, is_free: &[bool], gap: f64, solution: &mut [f64]) -> Solved {
        solution.fill(0.0);
        let exchanges = simd::widened(
            #[inline(always)]
            || {
                let Some(mut tableau) = Tableau::new(self, is_free) else { return 0 };
                let exchanges = tableau.minimise(gap);

                let level = 1.0 / dot(&tableau.z, &tableau.signs);
                solution.iter_mut().zip(&tableau.signs).for_each(|(delta, sign)| *delta = level * sign);
                for (k, column) in tableau.basic.iter().enumerate() {
                    column.iter().for_each(|&column| solution[column] = -level * tableau.slope(k));
                }
                exchanges
            },
        );
        let work = exchanges * (self.rows.len() + ROWS_OF_OVERHEAD) * self.len() * WORK_PER_ENTRY;
        Solved { distance: largest(solution), work: work as f64 }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn exchanges_reach_the_minimum() {
        crate::numeric::linalg::minimax::tests::check_against_brute_force(
            f64::INFINITY,
            1e-9,
            |constraints, delta| constraints.by_exchange(&[true; 3], 1e-10, delta),
        );
    }
}
