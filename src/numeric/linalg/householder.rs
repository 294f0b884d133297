//! Householder's QR of a small matrix, eight columns to a vector.
//!
//! A row of [`Banded`](super::banded::Banded) waits on one division for each of its entries. Here there
//! is one for each column, which makes small problems several times faster, at the price of storing
//! the whole matrix.

use super::dense::Dense;
use crate::numeric::simd::{self, Kernel, LANES, Lanes};

/// Rows from `first` on, less `scale`·v·vᵀ times them, in the vectors of columns from `column` on.
#[inline(always)]
fn reflect<V: Lanes>(matrix: &mut Dense, first: usize, column: usize, vector: &[f64], scale: f64) {
    let blocks = matrix.stride() / LANES;
    let rows = &mut matrix.starting_at(first, 0).as_chunks_mut::<LANES>().0[..vector.len() * blocks];
    for block in column / LANES..blocks {
        // Two sums, so that neither waits on the other.
        let mut sums = [V::splat(0.0); 2];
        for (row, &v) in rows.chunks_exact(blocks).zip(vector) {
            sums = [sums[1], V::from_array(row[block]).mul_add(V::splat(v), sums[0])];
        }
        let along = (sums[0] + sums[1]) * V::splat(scale);
        for (row, &v) in rows.chunks_exact_mut(blocks).zip(vector) {
            row[block] = along.neg_mul_add(V::splat(v), V::from_array(row[block])).to_array();
        }
    }
}

/// The orthogonal factor Q, as its reflections.
#[derive(Clone, Default)]
pub(crate) struct Reflections {
    /// For each: the row swapped with its first, its scale, and its vector.
    steps: Vec<f64>,
    window: usize,
}

/// What to triangularise.
#[derive(Clone, Copy)]
pub(crate) struct Pivots {
    pub columns: usize,
    /// The most entries in one column from its diagonal down.
    pub window: usize,
    /// Whether rows differ much in size. The largest entry is then taken as the pivot, without which
    /// small rows would be lost in the rounding of large ones (Powell and Reid 1969).
    pub is_stiff: bool,
}

struct Factoring<'a>(&'a mut Reflections, &'a mut Dense, Pivots);

impl Kernel for Factoring<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(reflections, matrix, pivots) = self;
        for (k, step) in reflections.steps.chunks_exact_mut(pivots.window + 2).enumerate() {
            let (head, vector) = step.split_at_mut(2);
            let vector = &mut vector[..pivots.window.min(matrix.rows() - k)];
            let mut squares = [0.0; 2];
            let stride = matrix.stride();
            for (v, row) in vector.iter_mut().zip(matrix.starting_at(k, 0).chunks_exact(stride)) {
                *v = row[k];
                squares = [squares[1], *v * *v + squares[0]];
            }

            let mut pivot = 0;
            if pivots.is_stiff {
                pivot = (0..vector.len())
                    .fold(0, |best, i| if vector[i].abs() > vector[best].abs() { i } else { best });
                vector.swap(0, pivot);
                matrix.swap_rows(k, k + pivot);
            }

            // v = x ± |x|e₁, with the sign that does not cancel; then 2/|v|² = 1/(|x||v₁|).
            let length = (squares[0] + squares[1]).sqrt().copysign(vector[0]);
            vector[0] += length;
            head[0] = f64::from(pivot as u32);
            head[1] = if length == 0.0 { 0.0 } else { 1.0 / (length * vector[0]) };
            reflect::<V>(matrix, k, k, vector, head[1]);
        }
    }
}

struct Applying<'a>(&'a Reflections, &'a mut Dense);

impl Kernel for Applying<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(reflections, matrix) = self;
        for (k, step) in reflections.steps.chunks_exact(reflections.window + 2).enumerate() {
            matrix.swap_rows(k, k + step[0] as u32 as usize);
            reflect::<V>(matrix, k, 0, &step[2..][..reflections.window.min(matrix.rows() - k)], step[1]);
        }
    }
}

impl Reflections {
    /// Replaces `matrix` by Qᵀ times it, which is triangular in its first columns. What is left under
    /// that triangle is rounding error.
    #[inline]
    pub fn factor(&mut self, matrix: &mut Dense, pivots: Pivots) {
        debug_assert!(pivots.columns <= matrix.rows() && pivots.window > 0);
        self.window = pivots.window;
        self.steps.resize(pivots.columns * (pivots.window + 2), 0.0);
        simd::run(Factoring(self, matrix, pivots))
    }

    /// Replaces `matrix` by Qᵀ times it.
    #[inline]
    pub fn apply(&self, matrix: &mut Dense) {
        simd::run(Applying(self, matrix))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::simd::testing::on_every_path;

    #[test]
    fn the_residual_is_normal_to_the_columns_and_heavy_rows_hold() {
        on_every_path(|| {
            let mut random = fastrand::Rng::with_seed(1);
            let mut original = Dense::default();
            original.reset(14, 11);
            for (row, column) in (0..14usize).flat_map(|row| (0..11).map(move |column| (row, column))) {
                let is_in_band = (row.saturating_sub(4)..=row).contains(&column) || column == 10;
                original.row_mut(row)[column] =
                    f64::from(is_in_band) * (random.f64() + 0.5) * if row == 6 { 1e12 } else { 1.0 };
            }

            let mut factored = original.clone();
            let mut reflections = Reflections::default();
            reflections.factor(&mut factored, Pivots { columns: 10, window: 5, is_stiff: true });
            let mut x = [0.0; 10];
            factored.back_substitute(10, &mut x);

            let residual = |row: usize| {
                original.row(row)[10] - crate::numeric::linalg::float::dot(original.row(row), &x)
            };
            let light = || (0..14).filter(|&row| row != 6);
            assert!(residual(6).abs() < 1e-2);
            for column in [0, 1, 7, 8, 9] {
                assert!(
                    light().map(|row| residual(row) * original.row(row)[column]).sum::<f64>().abs() < 1e-12
                );
            }

            let mut again = original.clone();
            reflections.apply(&mut again);
            let left: f64 = (10..14).map(|row| again.row(row)[10].powi(2)).sum();
            assert!((left - light().map(|row| residual(row).powi(2)).sum::<f64>()).abs() < 1e-12);
        });
    }
}
