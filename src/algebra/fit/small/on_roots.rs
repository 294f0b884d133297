//! The nearest inputs that share some simple roots, by one linearisation in those roots.
//!
//! A root z of input 0 that moves by h is common if δᵢ(z) = Pᵢ(z) + Pᵢ′(z)h for every input i. Eliminating h
//! leaves P₀′δᵢ − Pᵢ′δ₀ = P₀′Pᵢ − Pᵢ′P₀ at z: the constraints of `nearest`, with nothing to factor. The divisor
//! then comes from the moved roots, and the cofactors by division.

use super::nearest::{BALANCE_GAP, least_residuals};
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::choice::MAX_INPUTS_ON_ROOTS as MAX_INPUTS;
use crate::algebra::fit::forms::Forms;
use crate::algebra::fit::loss::rounding;
use crate::algebra::fit::problem::Problem;
use crate::algebra::poly::factor::RootFactor;
use crate::algebra::poly::horner;
use crate::algebra::roots::complex::folded::FoldedPoint;
use crate::algebra::roots::count_of;
use crate::numeric::linalg::dense::Dense;
use crate::numeric::linalg::gram_schmidt::orthonormalise;
use crate::numeric::linalg::minimax::Constraints;
use crate::numeric::memory::with_scratch;
use crate::numeric::simd;
use num_complex::Complex64;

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
/// the linear model promised. `None` if a step changes their number.
pub(crate) fn fit_on_roots(
    problem: &Problem,
    forms: &Forms,
    pivot: usize,
    roots: &[FoldedPoint],
) -> Option<(Fit, f64)> {
    let degree: usize = roots.iter().map(|root| count_of(root.w)).sum();
    let rows = degree * (forms.count() - 1);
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
    let stride = matrix.stride();
    orthonormalise(matrix.rows_mut(), stride, &mut []);
    let ends: [usize; MAX_INPUTS] = std::array::from_fn(|i| forms.range(i.min(forms.count() - 1)).end);

    with_scratch(len, |changes| {
        let constraints = Constraints {
            matrix: &matrix,
            rows: 0..rows,
            target: 0,
            block_ends: &ends[..forms.count()],
            is_orthonormal: true,
        };
        let promised =
            least_residuals(problem, &constraints, 0.5 * BALANCE_GAP, rounding(problem), 0.0..1.0, changes);
        changes.iter_mut().zip(forms.sizes).for_each(|(change, size)| *change *= size);

        let factors: Vec<RootFactor> = roots.iter().map(|root| root.moved(forms, changes)).collect();
        let nearby =
            (0..forms.count()).map(|i| forms.range(i).map(|k| forms.terms[k] - changes[k]).collect());
        let keeps_degree = factors.iter().map(RootFactor::degree).sum::<usize>() == degree;
        keeps_degree.then(|| (Fit::by_division(problem, factors, nearby), promised))
    })
}
