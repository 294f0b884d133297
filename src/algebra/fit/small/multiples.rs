//! One input, projected on the multiples of a divisor.
//!
//! With the weights W, the multiples of G are the columns of W·C(G) = QR. The last rows of Qᵀ span all
//! that they miss, so those rows of QᵀWP are the residual, whatever the cofactor.

use crate::algebra::fit::input::Input;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::product::raised_form;
use crate::numeric::linalg::dense::Dense;
use crate::numeric::linalg::float::{largest, smaller};
use crate::numeric::linalg::householder::{Pivots, Reflections};

/// Rows further apart than this need pivoting, or the small ones would lose over three digits.
const STIFF_RATIO: f64 = 1024.0;

/// All polynomials here are scaled forms, and all distances are in allowances.
pub(crate) struct Multiples {
    basis: Basis,
    raised: usize,
    is_stiff: bool,
    /// W, for the scaled form.
    pub(super) weights: Vec<f64>,
    /// P
    pub(super) form: Vec<f64>,
    /// R, with QᵀWP as one more column.
    pub(super) matrix: Dense,
    pub(super) reflections: Reflections,
    /// Of the nearest multiple.
    pub cofactor: Vec<f64>,
}

impl Multiples {
    pub fn new(basis: Basis, input: &Input) -> Self {
        let per_allowance = input.per_allowance();
        let mut weights: Vec<f64> = (0..input.len()).map(|k| input.row_scale(k, per_allowance)).collect();
        let is_stiff = largest(&weights) > STIFF_RATIO * weights.iter().copied().fold(f64::INFINITY, smaller);
        weights.iter_mut().zip(&*basis.scales(input.len()).high).for_each(|(weight, scale)| *weight /= scale);

        Self {
            basis,
            raised: input.raised(),
            is_stiff,
            weights,
            form: basis.scaled(&input.coefficients),
            matrix: Dense::default(),
            reflections: Reflections::default(),
            cofactor: Vec::with_capacity(input.len()),
        }
    }

    /// Writes the derivatives of the weighted product by these `coefficients` of a factor to `matrix`, from column
    /// `first` on. The product is that factor times `rest`.
    #[inline]
    pub(super) fn write_derivatives(
        &self,
        rest: &[f64],
        coefficients: impl Iterator<Item = usize>,
        matrix: &mut Dense,
        first: usize,
    ) {
        let raised = (self.raised > 0).then(|| raised_form(self.basis, rest.to_vec(), self.raised));
        let rest = raised.as_deref().unwrap_or(rest);
        for (column, k) in coefficients.enumerate() {
            matrix.write_column(
                k,
                first + column,
                self.weights[k..].iter().zip(rest).map(|(weight, term)| weight * term),
            );
        }
    }

    /// Factors the multiples of `divisor`, with `target(row)` as one more column, and solves for the cofactor.
    #[inline]
    pub(super) fn solve(&mut self, divisor: &[f64], target: impl Fn(&Self, usize) -> f64) {
        let rows = self.weights.len();
        let window = divisor.len() + self.raised;
        let columns = rows + 1 - window;
        let mut matrix = std::mem::take(&mut self.matrix);
        matrix.reset(rows, columns + 1);
        self.write_derivatives(divisor, 0..columns, &mut matrix, 0);
        matrix.write_column(0, columns, (0..rows).map(|row| target(self, row)));

        self.reflections.factor(&mut matrix, Pivots { columns, window, is_stiff: self.is_stiff });
        self.cofactor.resize(columns, 0.0);
        matrix.back_substitute(columns, &mut self.cofactor);
        self.matrix = matrix;
    }

    /// Finds the nearest multiple of `divisor`, and returns the square of its distance.
    pub fn project(&mut self, divisor: &[f64]) -> f64 {
        self.solve(divisor, |own, row| own.weights[row] * own.form[row]);
        self.residual().map(|r| r * r).sum()
    }

    /// Adds the cofactor found for a residual to the coefficients that left that residual.
    #[inline]
    pub(super) fn add_correction(&self, coefficients: &mut [f64]) {
        let scales = self.basis.scales(coefficients.len());
        coefficients
            .iter_mut()
            .zip(&self.cofactor)
            .zip(&*scales.high)
            .for_each(|((u, change), scale)| *u += change / scale);
    }

    /// The reverse: adds those coefficients to the cofactor found.
    #[inline]
    pub(super) fn complete(&mut self, coefficients: &[f64]) {
        let scales = self.basis.scales(coefficients.len());
        self.cofactor
            .iter_mut()
            .zip(coefficients)
            .zip(&*scales.high)
            .for_each(|((change, u), scale)| *change += u * scale);
    }

    /// The coordinates of the residual, one for each degree of the divisor and of elevation.
    #[inline]
    pub(super) fn residual(&self) -> impl ExactSizeIterator<Item = f64> {
        let columns = self.cofactor.len();
        (columns..self.weights.len()).map(move |row| self.matrix.row(row)[columns])
    }

    pub(super) fn is_stiff(&self) -> bool {
        self.is_stiff
    }
}
