//! Weighted least squares for a band of columns followed by a dense border.
//!
//! Rows are rotated one at a time into AᵀWA = RᵀDR, with R unit upper triangular, by Givens
//! rotations without square roots (Gentleman 1973). Rotations stay accurate under weights of very
//! different sizes, and the matrix itself is never stored.

use super::float::{dot, irregular, largest, make_unit, scattered};
use super::gram_schmidt::orthonormalise;
use crate::error::Result;
use crate::numeric::sort::sort_by_number;
use crate::numeric::{memory, simd};

/// A weighted square below this is dropped, so that its reciprocal cannot overflow.
const NEGLIGIBLE_SQUARE: f64 = 1e-250;

/// The columns of a problem.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    /// Columns in the band.
    pub band: usize,
    /// The most band entries in one row.
    pub width: usize,
    /// Dense columns after the band.
    pub border: usize,
}

impl Layout {
    /// About how many multiplications `rows` rows take.
    pub fn work(self, rows: usize) -> f64 {
        // Each pivot also waits on a division.
        const PIVOT_LATENCY: f64 = 64.0;
        let entries = (self.width + self.border) as f64;
        rows as f64 * entries * (entries + PIVOT_LATENCY)
    }
}

pub(crate) struct Banded {
    layout: Layout,
    /// D, then the rows of R. A row holds its band from the diagonal on, the border, and the
    /// right-hand side.
    storage: Vec<f64>,
    /// The weighted sum of squared residuals of the solution.
    pub residual_squares: f64,
}

/// Rotates `row` against the row of R whose pivot is `diagonal`, and returns its remaining weight.
#[inline(always)]
fn rotate<const PARTS: usize>(
    diagonal: &mut f64,
    weight: f64,
    entry: f64,
    parts: [(&mut [f64], &mut [f64]); PARTS],
) -> f64 {
    let weighted = weight * entry;
    if weighted * entry < NEGLIGIBLE_SQUARE {
        return weight;
    }

    let grown = weighted.mul_add(entry, *diagonal);
    let keep = *diagonal / grown;
    let take = weighted / grown;
    *diagonal = grown;
    for (stored, row) in parts {
        for (r, x) in stored.iter_mut().zip(row) {
            (*r, *x) = (keep.mul_add(*r, take * *x), (-entry).mul_add(*r, *x));
        }
    }
    weight * keep
}

impl Banded {
    pub fn new(layout: Layout) -> Result<Self> {
        let Layout { band, width, border } = layout;
        let len = band + border + band * (width + border + 1) + border * (border + 1);
        Ok(Self { layout, storage: memory::filled(len, 0.0)?, residual_squares: 0.0 })
    }

    pub fn columns(&self) -> usize {
        self.layout.band + self.layout.border
    }

    /// Adds an equation whose squared residual counts `weight` times. `band` holds its entries
    /// from column `first` on, and `border` the dense ones and then the right-hand side; both are
    /// used up. The last band column must not decrease from one call to the next.
    pub fn add_row(&mut self, mut weight: f64, first: usize, band: &mut [f64], border: &mut [f64]) {
        debug_assert!(band.len() <= self.layout.width && border.len() == self.layout.border + 1);
        let layout = self.layout;
        let columns = self.columns();
        let stride = layout.width + layout.border + 1;
        let (diagonal, rows) = self.storage.split_at_mut(columns);
        let (band_rows, border_rows) = rows.split_at_mut(layout.band * stride);

        // Eliminate the band entries, then the border. A row that fills an empty pivot has no weight left.
        simd::widened(
            #[inline(always)]
            || {
                for k in 0..band.len() {
                    let (near, far) = band_rows[(first + k) * stride..][..stride].split_at_mut(layout.width);
                    let entry = band[k];
                    let parts = [(&mut near[1..], &mut band[k + 1..]), (far, &mut *border)];
                    weight = rotate(&mut diagonal[first + k], weight, entry, parts);
                    if weight == 0.0 {
                        return;
                    }
                }

                for k in 0..layout.border {
                    let stored = &mut border_rows[k * (layout.border + 1)..][k + 1..=layout.border];
                    let entry = border[k];
                    weight = rotate(
                        &mut diagonal[layout.band + k],
                        weight,
                        entry,
                        [(stored, &mut border[k + 1..])],
                    );
                    if weight == 0.0 {
                        return;
                    }
                }

                self.residual_squares += weight * border[layout.border].powi(2);
            },
        )
    }

    /// Row `k` of R: what follows the diagonal directly, its border if it is a band row, and its
    /// right-hand side.
    #[inline(always)]
    fn row(&self, k: usize) -> (&[f64], &[f64], f64) {
        let Layout { band, width, border } = self.layout;
        let rows = &self.storage[self.columns()..];
        let stride = width + border + 1;
        if k < band {
            let row = &rows[k * stride..][..stride];
            (&row[1..width.min(band - k)], &row[width..stride - 1], row[stride - 1])
        } else {
            let row = &rows[band * stride + (k - band) * (border + 1)..][..=border];
            (&row[k - band + 1..border], &[], row[border])
        }
    }

    /// x ← R⁻¹x
    fn back_substitute(&self, x: &mut [f64]) {
        for k in (0..x.len()).rev() {
            let (near, far, _) = self.row(k);
            x[k] -= dot(near, &x[k + 1..]) + dot(far, &x[self.layout.band..]);
        }
    }

    /// x ← R⁻ᵀx
    fn forward_substitute(&self, x: &mut [f64]) {
        for k in 0..x.len() {
            if x[k] == 0.0 {
                continue;
            }
            let (near, far, _) = self.row(k);
            let known = x[k];
            x[k + 1..].iter_mut().zip(near).for_each(|(x, r)| *x -= r * known);
            x[self.layout.band..].iter_mut().zip(far).for_each(|(x, r)| *x -= r * known);
        }
    }

    /// The least-squares solution. An unknown that no equation mentions is zero.
    pub fn solve(&self) -> Vec<f64> {
        let mut x: Vec<f64> = (0..self.columns()).map(|k| self.row(k).2).collect();
        self.back_substitute(&mut x);
        x
    }

    /// x ← (AᵀWA)⁻¹x, with the pivots raised to `floor`.
    pub fn solve_normal(&self, x: &mut [f64], floor: f64) {
        self.forward_substitute(x);
        x.iter_mut().zip(&self.storage).for_each(|(x, pivot)| *x /= pivot.max(floor));
        self.back_substitute(x);
    }

    /// An estimate from above of the least singular value, and its vector, by inverse iteration.
    /// The columns should have lengths near 1.
    pub fn least_singular(&self) -> (f64, Vec<f64>) {
        // The error shrinks by (σₙ/σₙ₋₁)² a step; without a gap, no vector is much better than another.
        const STEPS: usize = 4;
        let mut vector = irregular(self.columns());
        let mut growth = 0.0;
        for _ in 0..STEPS {
            self.solve_normal(&mut vector, f64::EPSILON.powi(4));
            growth = make_unit(&mut vector);
        }
        (if growth.is_finite() { growth.sqrt().recip() } else { 0.0 }, vector)
    }

    /// Estimates of the `count` least singular values, in order, by inverse iteration on as many vectors. They
    /// are best beside a gap. Those under the rounding of the largest are raised to about that.
    pub fn least_singular_values(&self, count: usize) -> Result<Vec<f64>> {
        /// Each shrinks the error at a gap by the gap's ratio.
        const HALF_STEPS: usize = 4;
        let columns = self.columns();
        let pivots = &self.storage[..columns];
        let floor = f64::EPSILON.powi(2) * largest(pivots);
        let scales: Vec<f64> = pivots.iter().map(|pivot| pivot.max(floor).sqrt().recip()).collect();

        // Each vector follows a right side, which stays zero.
        let stride = (1 + columns).next_multiple_of(simd::LANES);
        let mut rows = memory::filled(count * stride, 0.0)?;
        let entries = rows.chunks_mut(stride).flat_map(|row| &mut row[1..=columns]);
        entries.zip(1..).for_each(|(entry, k)| *entry = scattered(k));

        let mut growths = vec![1.0; count];
        for half_step in 0..HALF_STEPS {
            for vector in rows.chunks_mut(stride).map(|row| &mut row[1..=columns]) {
                if half_step % 2 == 0 {
                    self.forward_substitute(vector);
                }
                vector.iter_mut().zip(&scales).for_each(|(x, scale)| *x *= scale);
                if half_step % 2 == 1 {
                    self.back_substitute(vector);
                }
            }
            // The vectors can be parallel within rounding, and a second pass mends what that leaves.
            growths.fill(1.0);
            (0..2).for_each(|_| orthonormalise(&mut rows, stride, &mut growths));
        }

        let mut values: Vec<f64> = growths.iter().map(|growth| growth.recip()).collect();
        sort_by_number(&mut values, |&value| value);
        Ok(values)
    }

    /// A bound from below on the least singular value: 1/‖A⁺‖ in the Frobenius norm.
    pub fn least_singular_bound(&self) -> f64 {
        let mut x = vec![0.0; self.columns()];
        let mut sum = 0.0;
        for k in 0..x.len() {
            x.fill(0.0);
            x[k] = 1.0;
            self.forward_substitute(&mut x);
            sum += x
                .iter()
                .zip(&self.storage)
                .filter(|(x, _)| **x != 0.0)
                .map(|(x, pivot)| x * x / pivot)
                .sum::<f64>();
        }
        if sum.is_finite() { sum.sqrt().recip() } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::{DMatrix, DVector};

    #[test]
    fn agrees_with_dense_normal_equations() {
        let mut random = fastrand::Rng::with_seed(1);
        let rows = 20;
        let layout = Layout { band: 7, width: 3, border: 2 };
        let mut system = Banded::new(layout).unwrap();
        let mut matrix = DMatrix::zeros(rows, 9);
        let mut target = DVector::zeros(rows);
        for i in 0..rows {
            let first = i / 4;
            let scale = 0.5 + random.f64();
            let mut row: Vec<f64> = (0..6).map(|_| random.f64() - 0.5).collect();
            for (k, column) in [first, first + 1, first + 2, 7, 8].into_iter().enumerate() {
                matrix[(i, column)] = scale * row[k];
            }
            target[i] = scale * row[5];
            let (band, border) = row.split_at_mut(3);
            system.add_row(scale * scale, first, band, border);
        }
        let normal = matrix.transpose() * &matrix;
        let expected = normal.clone().cholesky().unwrap().solve(&(matrix.transpose() * target));
        assert!((DVector::from_vec(system.solve()) - expected).norm() < 1e-11);
        let mut values: Vec<f64> =
            normal.symmetric_eigenvalues().iter().map(|square| square.sqrt()).collect();
        values.sort_by(f64::total_cmp);
        let estimates = system.least_singular_values(4).unwrap();
        assert!(estimates.iter().zip(&values).all(|(own, value)| (0.7..1.5).contains(&(own / value))));
        let least = values[0];
        assert!((least * 0.999..least * 1.5).contains(&system.least_singular().0));
        assert!((least / 3.0..=least).contains(&system.least_singular_bound()));
    }
}
