//! Products: in the scaled form they are convolutions.

use super::basis::Basis;
use super::binomials::Scales;
use crate::numeric::linalg::double_double::DoubleDouble;
use crate::numeric::memory::with_scratch;
use crate::numeric::simd;
use std::ops::Range;

/// The product of two scaled forms.
pub(crate) fn convolve(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut product = Vec::new();
    convolve_into(a, b, &mut product);
    product
}

/// As [`convolve`], in the memory of `product`.
#[inline]
pub(crate) fn convolve_into(a: &[f64], b: &[f64], product: &mut Vec<f64>) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    product.clear();
    product.resize(a.len() + b.len() - 1, 0.0);
    for (shift, factor) in short.iter().enumerate() {
        product[shift..].iter_mut().zip(long).for_each(|(sum, x)| *sum += factor * x);
    }
}

/// The scaled form of `form` stored with a degree higher by `by`.
pub(crate) fn raised_form(basis: Basis, form: Vec<f64>, by: usize) -> Vec<f64> {
    if by == 0 { form } else { convolve(&form, &basis.scaled(&basis.one(by))) }
}

/// Calls `take` with each coefficient of `a` × `b`, computed in double-double.
#[inline(always)]
pub(crate) fn multiply_accurately(
    basis: Basis,
    a: &[f64],
    b: &[f64],
    mut take: impl FnMut(usize, DoubleDouble),
) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let len = a.len() + b.len() - 1;
    let short_scales = basis.scales(short.len());
    let long_scales = basis.scales(long.len());
    let scales = basis.scales(len);

    // High and low parts are kept in separate lists, so that the loops are vectorised.
    with_scratch(2 * (len + long.len()), |scratch| {
        let (sums, factors) = scratch.split_at_mut(2 * len);
        let (high, low) = sums.split_at_mut(len);
        let (long_high, long_low) = factors.split_at_mut(long.len());
        simd::widened(
            #[inline(always)]
            || {
                for k in 0..long.len() {
                    let scaled = DoubleDouble::from(long[k]) * long_scales.get(k);
                    long_high[k] = scaled.high;
                    long_low[k] = scaled.low;
                }

                // Convolve the two scaled forms.
                for (shift, &coefficient) in short.iter().enumerate() {
                    let factor = DoubleDouble::from(coefficient) * short_scales.get(shift);
                    let high = &mut high[shift..][..long.len()];
                    let low = &mut low[shift..][..long.len()];
                    for k in 0..long.len() {
                        let term = factor * DoubleDouble { high: long_high[k], low: long_low[k] };
                        let sum = DoubleDouble { high: high[k], low: low[k] } + term;
                        high[k] = sum.high;
                        low[k] = sum.low;
                    }
                }

                for k in 0..len {
                    take(k, DoubleDouble::sum(high[k], low[k]) / scales.get(k));
                }
            },
        )
    })
}

/// The coefficients of `a` × `b`, each rounded once.
pub(crate) fn multiply(basis: Basis, a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; a.len() + b.len() - 1];
    multiply_accurately(basis, a, b, |k, value| product[k] = value.high);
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
    pub fn columns_in(&self, row: usize) -> Range<usize> {
        (row + 1).saturating_sub(self.form.len())..self.columns().min(row + 1)
    }

    /// Writes the entries in `columns_in(row)` to the start of `entries`.
    #[inline]
    pub fn write_row(&self, row: usize, entries: &mut [f64]) {
        let columns = self.columns_in(row);
        let inverse = 1.0 / self.row_scales.high[row];
        let factors = self.form[..=row - columns.start].iter().rev();
        for ((entry, scale), factor) in entries.iter_mut().zip(&self.column_scales.high[columns]).zip(factors)
        {
            *entry = factor * scale * inverse;
        }
    }
}
