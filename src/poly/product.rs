//! Products: in the scaled form they are convolutions.

use super::basis::{Basis, Scales};
use crate::linalg::wide::Wide;
use crate::memory::with_scratch;
use crate::simd;
use std::ops::Range;

/// The product of two scaled forms.
pub(crate) fn convolve(a: &[f64], b: &[f64]) -> Vec<f64> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let mut product = vec![0.0; a.len() + b.len() - 1];
    for (shift, factor) in short.iter().enumerate() {
        product[shift..].iter_mut().zip(long).for_each(|(sum, x)| *sum += factor * x);
    }
    product
}

/// The scaled form of `form` stored with a degree higher by `by`.
pub(crate) fn raised_form(basis: Basis, form: Vec<f64>, by: usize) -> Vec<f64> {
    if by == 0 { form } else { convolve(&form, &basis.scaled(&basis.one(by))) }
}

/// Calls `take` with each coefficient of `a` × `b`, computed in double-double.
#[inline(always)]
pub(crate) fn multiply_wide(basis: Basis, a: &[f64], b: &[f64], mut take: impl FnMut(usize, Wide)) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let len = a.len() + b.len() - 1;
    let (short_scales, long_scales, scales) =
        (basis.scales(short.len()), basis.scales(long.len()), basis.scales(len));
    #[inline(always)]
    fn scale(scales: &Scales, k: usize) -> Wide {
        Wide { high: scales.high[k], low: scales.low[k] }
    }
    with_scratch(2 * (len + long.len()), |scratch| {
        let (sums, factors) = scratch.split_at_mut(2 * len);
        let ((high, low), (long_high, long_low)) = (sums.split_at_mut(len), factors.split_at_mut(long.len()));
        simd::widened(
            #[inline(always)]
            || {
                for k in 0..long.len() {
                    Wide { high: long_high[k], low: long_low[k] } =
                        Wide::from(long[k]) * scale(&long_scales, k);
                }
                for (shift, &coefficient) in short.iter().enumerate() {
                    let factor = Wide::from(coefficient) * scale(&short_scales, shift);
                    let (high, low) = (&mut high[shift..][..long.len()], &mut low[shift..][..long.len()]);
                    for k in 0..long.len() {
                        let term = factor * Wide { high: long_high[k], low: long_low[k] };
                        Wide { high: high[k], low: low[k] } = Wide { high: high[k], low: low[k] } + term;
                    }
                }
                for k in 0..len {
                    take(k, Wide::sum(high[k], low[k]) / scale(&scales, k));
                }
            },
        )
    })
}

/// The coefficients of `a` × `b`, each rounded once.
pub(crate) fn multiply(basis: Basis, a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; a.len() + b.len() - 1];
    multiply_wide(basis, a, b, |k, value| product[k] = value.high);
    product
}

/// The same polynomial, stored with a degree higher by `by`.
pub(crate) fn elevate(basis: Basis, coefficients: &[f64], by: usize) -> Vec<f64> {
    multiply(basis, coefficients, &basis.one(by))
}

/// The banded matrix that multiplies coefficients by a fixed polynomial.
pub(crate) struct Multiplier {
    /// The scaled form of the fixed polynomial.
    form: Vec<f64>,
    column_scales: Scales,
    row_scales: Scales,
}

impl Multiplier {
    pub fn new(basis: Basis, form: Vec<f64>, columns: usize) -> Self {
        Self {
            column_scales: basis.scales(columns),
            row_scales: basis.scales(form.len() + columns - 1),
            form,
        }
    }

    pub fn columns(&self) -> usize {
        self.column_scales.high.len()
    }

    /// The most entries in one row.
    pub fn width(&self) -> usize {
        self.form.len().min(self.columns())
    }

    /// The columns in which row `row` has entries.
    #[inline]
    pub fn span(&self, row: usize) -> Range<usize> {
        (row + 1).saturating_sub(self.form.len())..self.columns().min(row + 1)
    }

    /// Writes the entries in `span(row)` to the start of `entries`.
    #[inline]
    pub fn write_row(&self, row: usize, entries: &mut [f64]) {
        let (span, inverse) = (self.span(row), 1.0 / self.row_scales.high[row]);
        let factors = self.form[..=row - span.start].iter().rev();
        for ((entry, scale), factor) in entries.iter_mut().zip(&self.column_scales.high[span]).zip(factors) {
            *entry = factor * scale * inverse;
        }
    }
}
