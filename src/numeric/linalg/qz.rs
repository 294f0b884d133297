//! Eigenvalues of a real pencil A − λB by the QZ algorithm (Moler and Stewart 1973).

use super::matrix::Square;
use num_complex::Complex64;

/// LAPACK allows the same; two or three are usual.
const SWEEPS_PER_EIGENVALUE: usize = 30;
/// After this many sweeps without a deflation, an arbitrary shift breaks the cycle.
const STALLED_SWEEPS: usize = 10;
/// A diagonal entry of B counts as zero only below this. A test relative to ‖B‖ would call the
/// large eigenvalues of a graded pencil infinite.
const NEGLIGIBLE_PIVOT: f64 = 1e-150;

/// The rotation (cos, sin) that takes (keep, kill) to (r, 0).
fn rotation(keep: f64, kill: f64) -> (f64, f64) {
    let length = keep.hypot(kill);
    if length == 0.0 { (1.0, 0.0) } else { (keep / length, kill / length) }
}

/// A Hessenberg and B triangular, with the block of rows and columns that is still being worked on.
struct Pencil {
    a: Square,
    b: Square,
    first: usize,
    last: usize,
}

impl Pencil {
    /// Rotates rows `row` and `row + 1`.
    fn rotate_rows(&mut self, row: usize, (cos, sin): (f64, f64)) {
        let size = self.a.size;
        let from = row.saturating_sub(2).max(self.first);
        for matrix in [&mut self.a, &mut self.b] {
            for column in matrix.entries[from * size..(self.last + 1) * size].chunks_exact_mut(size) {
                let x = column[row];
                let y = column[row + 1];
                (column[row], column[row + 1]) = (cos * x + sin * y, cos * y - sin * x);
            }
        }
    }

    /// Rotates columns `column + 1` and `column`.
    fn rotate_columns(&mut self, column: usize, (cos, sin): (f64, f64)) {
        let size = self.a.size;
        let rows = self.first..(column + 3).min(self.last) + 1;
        for matrix in [&mut self.a, &mut self.b] {
            let (left, right) = matrix.entries[column * size..].split_at_mut(size);
            for (y, x) in left[rows.clone()].iter_mut().zip(&mut right[rows.clone()]) {
                (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
            }
        }
    }

    /// Rotates two rows, then removes the entry that this puts under the diagonal of B.
    fn rotate_and_restore(&mut self, row: usize, by: (f64, f64)) {
        self.rotate_rows(row, by);
        self.rotate_columns(row, rotation(self.b[(row + 1, row + 1)], self.b[(row + 1, row)]));
        self.b[(row + 1, row)] = 0.0;
    }

    /// Chases a zero on the diagonal of B to the last row, where it splits off.
    fn deflate_infinite(&mut self, zero: usize) {
        self.b[(zero, zero)] = 0.0;
        for k in zero..=self.last {
            if k < self.last {
                self.rotate_rows(k, rotation(self.b[(k, k + 1)], self.b[(k + 1, k + 1)]));
                self.b[(k + 1, k + 1)] = 0.0;
            }
            if k > self.first {
                let row = (k + 1).min(self.last);
                self.rotate_columns(k - 1, rotation(self.a[(row, k)], self.a[(row, k - 1)]));
                self.a[(row, k - 1)] = 0.0;
            }
        }
    }

    /// The 2 × 2 block of AB⁻¹ formed from rows and columns `k` and `k + 1`, by rows.
    fn quotient(&self, k: usize) -> [f64; 4] {
        let a = &self.a;
        let b = &self.b;
        let top = a[(k, k)] / b[(k, k)];
        let bottom = a[(k + 1, k)] / b[(k, k)];
        let second = |entry: f64, first: f64| (entry - first * b[(k, k + 1)]) / b[(k + 1, k + 1)];
        [top, second(a[(k, k + 1)], top), bottom, second(a[(k + 1, k + 1)], bottom)]
    }

    /// The trace and determinant of the last 2 × 2 block.
    fn trailing(&self) -> (f64, f64) {
        let a = &self.a;
        let b = &self.b;
        let k = self.last - 1;
        let block = self.quotient(k);
        let determinant = a[(k, k)] * a[(k + 1, k + 1)] - a[(k, k + 1)] * a[(k + 1, k)];
        (block[0] + block[3], determinant / b[(k, k)] / b[(k + 1, k + 1)])
    }

    /// The sum and product of EISPACK's exceptional shifts: the usual mean plus (¾ ± i√7/4)·scale.
    fn exceptional_shifts(&self) -> (f64, f64) {
        let scale = self.quotient(self.last - 1)[2].abs() + self.quotient(self.last - 2)[2].abs();
        let mean = 0.5 * self.trailing().0 + 0.75 * scale;
        (2.0 * mean, mean * mean + 7.0 / 16.0 * scale * scale)
    }

    /// Works from now on in the largest block that ends at `last` and has no negligible subdiagonal
    /// entry. Returns its first row.
    fn select_block(&mut self, last: usize) -> usize {
        let a = &self.a;
        let splits =
            |&k: &usize| a[(k, k - 1)].abs() <= f64::EPSILON * (a[(k, k)].abs() + a[(k - 1, k - 1)].abs());
        let first = (1..=last).rev().find(splits).unwrap_or(0);
        if first > 0 {
            self.a[(first, first - 1)] = 0.0;
        }
        self.first = first;
        self.last = last;
        first
    }

    /// One implicit double-shift sweep, for shifts with this sum and product.
    fn sweep(&mut self, sum: f64, product: f64) {
        // The first column of (AB⁻¹ − σ₁)(AB⁻¹ − σ₂) starts the bulge.
        let top = self.first;
        let [m11, m12, m21, m22] = self.quotient(top);
        let m32 = self.a[(top + 2, top + 1)] / self.b[(top + 1, top + 1)];
        let mut bulge = [(m11 * (m11 - sum) + product) / m21 + m12, m11 + m22 - sum, m32];

        // Chase it down the subdiagonal.
        for k in top..self.last {
            let deep = k + 2 <= self.last;
            if k > top {
                bulge = [
                    self.a[(k, k - 1)],
                    self.a[(k + 1, k - 1)],
                    if deep { self.a[(k + 2, k - 1)] } else { 0.0 },
                ];
            }
            if deep {
                let lower = rotation(bulge[1], bulge[2]);
                bulge[1] = lower.0 * bulge[1] + lower.1 * bulge[2];
                self.rotate_and_restore(k + 1, lower);
            }
            self.rotate_and_restore(k, rotation(bulge[0], bulge[1]));
            if k > top {
                self.a[(k + 1, k - 1)] = 0.0;
                self.a[((k + 2).min(self.last), k - 1)] = 0.0;
            }
        }
    }
}

/// The roots of λ² − sum·λ + product: two real ones, or exact conjugates.
fn quadratic_roots(sum: f64, product: f64) -> [Complex64; 2] {
    let half = 0.5 * sum;
    let discriminant = half * half - product;
    let spread = discriminant.abs().sqrt();
    if discriminant < 0.0 {
        return [Complex64::new(half, spread), Complex64::new(half, -spread)];
    }
    let outer = half + spread.copysign(half);
    [outer.into(), (if outer == 0.0 { 0.0 } else { product / outer }).into()]
}

/// The eigenvalues for Hessenberg `a` and triangular `b`, or `None` if the sweeps run out.
/// A singular `b` gives infinite ones. Complex ones come in exact conjugate pairs.
pub(crate) fn eigenvalues(a: Square, b: Square) -> Option<Vec<Complex64>> {
    let size = a.size;
    let mut pencil = Pencil { a, b, first: 0, last: 0 };
    let mut found = Vec::with_capacity(size);
    let mut since_deflation = 0;
    for _ in 0..=SWEEPS_PER_EIGENVALUE * size {
        if found.len() == size {
            return Some(found);
        }
        let before = found.len();
        let last = size - 1 - before;
        let first = pencil.select_block(last);

        if let Some(zero) = (first..=last).rev().find(|&k| pencil.b[(k, k)].abs() < NEGLIGIBLE_PIVOT) {
            pencil.deflate_infinite(zero);
            found.push(f64::INFINITY.into());
        } else if first == last {
            found.push((pencil.a[(last, last)] / pencil.b[(last, last)]).into());
        } else if first + 1 == last {
            let (sum, product) = pencil.trailing();
            found.extend(quadratic_roots(sum, product));
        } else {
            let is_stalled = since_deflation % STALLED_SWEEPS == STALLED_SWEEPS - 1;
            let (sum, product) = if is_stalled { pencil.exceptional_shifts() } else { pencil.trailing() };
            pencil.sweep(sum, product);
        }
        since_deflation = if found.len() == before { since_deflation + 1 } else { 0 };
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sorted_real_parts(a: &[f64], diagonal: &[f64]) -> Vec<f64> {
        let size = diagonal.len();
        let mut pencil = [0; 2].map(|_| Square::zeros(size).unwrap());
        for (k, &entry) in a.iter().enumerate() {
            pencil[0][(k / size, k % size)] = entry;
            pencil[1][(k / size, k / size)] = diagonal[k / size];
        }
        let [a, b] = pencil;
        let values = eigenvalues(a, b).unwrap();
        let mut parts: Vec<f64> = values.iter().map(|z| z.re).collect();
        parts.sort_by(f64::total_cmp);
        parts
    }

    #[test]
    fn converges_where_plain_shifts_cycle() {
        let found = sorted_real_parts(&[0., 1., 0., 1., 0., 1., 0., 1., 0.], &[1.0; 3]);
        for (found, expected) in found.iter().zip([-(2f64.sqrt()), 0.0, 2f64.sqrt()]) {
            assert!((found - expected).abs() < 1e-14);
        }
    }

    #[test]
    fn a_singular_b_gives_an_infinite_eigenvalue() {
        // The companion pencil of 0λ³ + λ² − 3λ + 2.
        let found = sorted_real_parts(&[-1., 3., -2., 1., 0., 0., 0., 1., 0.], &[0.0, 1.0, 1.0]);
        assert!((found[0] - 1.0).abs() < 1e-14 && (found[1] - 2.0).abs() < 1e-14);
        assert_eq!(found[2], f64::INFINITY);
    }
}
