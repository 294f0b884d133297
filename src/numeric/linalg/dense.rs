//! A small matrix whose rows are whole vectors.

use crate::numeric::simd::LANES;

/// Stored row after row, each padded with zeros to whole vectors.
#[derive(Clone, Default)]
pub(crate) struct Dense {
    rows: usize,
    stride: usize,
    /// Where the first row starts: on a cache line, so that no vector lies in two.
    start: usize,
    entries: Vec<f64>,
}

impl Dense {
    /// Becomes a matrix of zeros, in the memory that it has.
    #[inline]
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.rows = rows;
        self.stride = columns.next_multiple_of(LANES);
        self.entries.clear();
        self.entries.resize(rows * self.stride + LANES - 1, 0.0);
        self.start = self.entries.as_ptr().align_offset(size_of::<[f64; LANES]>()) % LANES;
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of entries in a row, with its padding.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.stride
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.entries[self.start + row * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[self.start + row * self.stride..][..self.stride]
    }

    /// All the rows, one after another.
    #[inline(always)]
    pub fn rows_mut(&mut self) -> &mut [f64] {
        &mut self.entries[self.start..][..self.rows * self.stride]
    }

    /// All the entries from this one on.
    #[inline(always)]
    pub fn starting_at(&mut self, row: usize, column: usize) -> &mut [f64] {
        &mut self.entries[self.start + row * self.stride + column..]
    }

    /// Writes `values` to a column, from `row` down.
    #[inline(always)]
    pub fn write_column(&mut self, row: usize, column: usize, values: impl Iterator<Item = f64>) {
        let stride = self.stride;
        let entries = self.starting_at(row, column);
        values.enumerate().for_each(|(k, value)| entries[k * stride] = value);
    }

    /// Row `upper`, and row `lower` unless that is the same.
    #[inline(always)]
    pub fn two_rows_mut(&mut self, upper: usize, lower: usize) -> (&mut [f64], Option<&mut [f64]>) {
        let stride = self.stride;
        let (row, after) = self.starting_at(upper, 0).split_at_mut(stride);
        (row, (upper < lower).then(|| &mut after[(lower - upper - 1) * stride..][..stride]))
    }

    #[inline(always)]
    pub fn swap_rows(&mut self, upper: usize, lower: usize) {
        if let (row, Some(other)) = self.two_rows_mut(upper, lower) {
            row.swap_with_slice(other);
        }
    }

    /// Solves Rx = column `target`, for the triangle R of the first `x.len()` rows and columns. An
    /// unknown with no pivot is zero.
    #[inline]
    pub fn back_substitute(&self, target: usize, x: &mut [f64]) {
        for k in (0..x.len()).rev() {
            let row = self.row(k);
            let known: f64 = row[k + 1..x.len()].iter().zip(&x[k + 1..]).rev().map(|(r, x)| r * x).sum();
            x[k] = if row[k] == 0.0 { 0.0 } else { (row[target] - known) * (1.0 / row[k]) };
        }
    }
}
