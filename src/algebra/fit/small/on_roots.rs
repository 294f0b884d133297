//! The nearest inputs that share some simple roots, by one linearisation in those roots.
//!
//! A root z of input 0 that moves by h is common if δᵢ(z) = Pᵢ(z) + Pᵢ′(z)h for every input i. Eliminating h
//! leaves P₀′δᵢ − Pᵢ′δ₀ = P₀′Pᵢ − Pᵢ′P₀ at z: the constraints of `nearest`, with nothing to factor. The divisor
//! then comes from the moved roots, and the cofactors by division.

use super::nearest::{BALANCE_GAP, least_residuals};
use super::projection::Projection;
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::loss::rounding;
use crate::algebra::fit::problem::Problem;
use crate::algebra::poly::factor::{RootFactor, product_of, sort_by_angle, spread_out};
use crate::algebra::poly::horner;
use crate::algebra::roots::complex::folded::FoldedPoint;
use crate::algebra::roots::count_of;
use crate::numeric::linalg::dense::Dense;
use crate::numeric::linalg::gram_schmidt::orthonormalise;
use crate::numeric::linalg::minimax::Constraints;
use crate::numeric::memory::with_scratch;
use crate::numeric::simd;
use num_complex::Complex64;
use std::ops::Range;

/// The scaled forms of all inputs, one after another.
pub(crate) struct Forms<'a> {
    pub terms: &'a [f64],
    /// The change of each term that is one allowance.
    pub sizes: &'a [f64],
    ends: &'a [usize],
}

/// Tuning: with more inputs, the constraints cost more than a projection does.
const MAX_INPUTS: usize = 4;
/// And so they do when there are more than this many.
const MAX_CONSTRAINTS: usize = 48;

impl Forms<'_> {
    /// Lends those of `problem`, unless it is too large, or has pins or elevated inputs.
    #[inline(always)]
    pub fn with<R>(problem: &Problem, work: impl FnOnce(&Forms) -> Option<R>) -> Option<R> {
        let is_ordinary = problem.inputs.iter().all(|input| !input.has_pins && input.lowered.is_none());
        (is_ordinary && problem.inputs.len() <= MAX_INPUTS && Projection::suits(problem)).then_some(())?;

        with_scratch(2 * problem.rows(), |scratch| {
            let (terms, sizes) = scratch.split_at_mut(problem.rows());
            let mut ends = [0; MAX_INPUTS];
            let mut row = 0;
            for (input, end) in problem.inputs.iter().zip(&mut ends) {
                let per_allowance = input.per_allowance();
                for (k, scale) in problem.basis.scales(input.len()).high.iter().enumerate() {
                    terms[row + k] = input.coefficients[k] * scale;
                    sizes[row + k] = scale / input.row_scale(k, per_allowance);
                }
                row += input.len();
                *end = row;
            }
            work(&Forms { terms, sizes, ends: &ends[..problem.inputs.len()] })
        })
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Where input `i` is.
    #[inline]
    pub fn range(&self, i: usize) -> Range<usize> {
        (if i == 0 { 0 } else { self.ends[i - 1] })..self.ends[i]
    }
}

/// A root that is to become common, with each input's value and slope there.
struct CommonRoot {
    at: FoldedPoint,
    values: [Complex64; MAX_INPUTS],
    slopes: [Complex64; MAX_INPUTS],
    /// The square of how far one allowance moves each value.
    spreads: [f64; MAX_INPUTS],
}

impl CommonRoot {
    /// The values are taken in extra precision. Their rounding would move each root in its own direction.
    fn new(forms: &Forms, at: FoldedPoint) -> Self {
        let mut root =
            Self { at, values: [Complex64::ZERO; _], slopes: [Complex64::ZERO; _], spreads: [0.0; _] };
        simd::widened(
            #[inline(always)]
            || {
                for i in 0..forms.count() {
                    let form = at.fold(&forms.terms[forms.range(i)]);
                    root.values[i] = horner::accurately(form, at.w).0;
                    root.slopes[i] = horner::at_complex(form, at.w).1;
                    root.spreads[i] =
                        horner::power(at.fold(&forms.sizes[forms.range(i)]), at.modulus()).0.powi(2);
                }
            },
        );
        root
    }

    /// Writes the constraints between the `pivot` and input `i`, from row `first` on.
    fn write_constraints(&self, forms: &Forms, [pivot, i]: [usize; 2], matrix: &mut Dense, first: usize) {
        let Self { at, values, slopes, .. } = self;
        let (real, mut imaginary) = matrix.two_rows_mut(first, first + count_of(at.w) - 1);
        let mut write = |column: usize, value: Complex64| {
            real[column] = value.re;
            if let Some(row) = &mut imaginary {
                row[column] = value.im;
            }
        };

        write(0, slopes[pivot] * values[i] - slopes[i] * values[pivot]);
        for (range, mut term) in [(forms.range(i), slopes[pivot]), (forms.range(pivot), -slopes[i])] {
            for power in 0..range.len() {
                let k = if at.is_outside { range.end - 1 - power } else { range.start + power };
                write(1 + k, term * forms.sizes[k]);
                term *= at.w;
            }
        }
    }

    /// Its factor in the inputs less `changes`. All agree on the step to first order; the sharpest count most.
    fn moved(&self, forms: &Forms, changes: &[f64]) -> RootFactor {
        let mut gradient = Complex64::ZERO;
        let mut curvature = 0.0;
        for i in 0..forms.count() {
            let [change] = self.at.taylor(&changes[forms.range(i)]);
            let weighted = self.slopes[i].conj() * (1.0 / self.spreads[i]);
            gradient += weighted * (self.values[i] - change);
            curvature += (weighted * self.slopes[i]).re;
        }
        FoldedPoint { w: self.at.w - gradient / curvature, ..self.at }.factor()
    }
}

/// A measured fit whose divisor has roots near these simple `roots` of input `pivot`, and the largest distance that
/// the linear model promised. `None` if there are too many constraints.
pub(crate) fn fit_on_roots(
    problem: &Problem,
    forms: &Forms,
    pivot: usize,
    roots: &[FoldedPoint],
) -> Option<(Fit, f64)> {
    let degree: usize = roots.iter().map(|root| count_of(root.w)).sum();
    let rows = degree * (forms.count() - 1);
    (rows <= MAX_CONSTRAINTS && degree <= problem.least_degree()).then_some(())?;

    let len = forms.terms.len();
    let roots: Vec<CommonRoot> = roots.iter().map(|&at| CommonRoot::new(forms, at)).collect();
    let mut matrix = Dense::default();
    matrix.reset(rows, 1 + len);
    let mut first = 0;
    for root in &roots {
        for i in (0..forms.count()).filter(|&i| i != pivot) {
            root.write_constraints(forms, [pivot, i], &mut matrix, first);
            first += count_of(root.at.w);
        }
    }
    // The powers of crowded roots are nearly parallel, and the methods that follow would square that.
    orthonormalise(&mut matrix);

    with_scratch(len, |changes| {
        let constraints = Constraints {
            matrix: &matrix,
            rows: 0..rows,
            target: 0,
            block_ends: forms.ends,
            is_orthonormal: true,
        };
        let promised =
            least_residuals(problem, &constraints, 0.5 * BALANCE_GAP, rounding(problem), 0.0..1.0, changes);
        changes.iter_mut().zip(forms.sizes).for_each(|(change, size)| *change *= size);

        let mut factors: Vec<RootFactor> = roots.iter().map(|root| root.moved(forms, changes)).collect();
        sort_by_angle(&mut factors);
        let divisor = product_of(&factors);
        (divisor.len() == degree + 1).then_some(())?;
        let cofactor = |i: usize| {
            let mut form: Vec<f64> = forms.range(i).map(|k| forms.terms[k] - changes[k]).collect();
            for factor in spread_out(&factors) {
                factor.divide(&mut form);
            }
            problem.basis.unscaled(form)
        };

        let mut fit = Fit::new(problem, problem.basis.unscaled(divisor), (0..forms.count()).map(cofactor));
        fit.measure(problem);
        Some((fit, promised))
    })
}
