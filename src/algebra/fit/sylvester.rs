//! The Sylvester subresultant: a bound on the degree, and a proposal for the cofactors.
//!
//! If the P̃ᵢ share a divisor of degree k, their cofactors solve P̃₀·Uᵢ − P̃ᵢ·U₀ = 0. So the matrix
//! S of these equations for the Pᵢ is within ‖ΔS‖ of singular, and |ΔS| is at most the same matrix E
//! built from how far each coefficient may move. Rows and columns are scaled to balance E.
//!
//! The input of least degree, the *pivot*, has the part of P₀. Its cofactor is in every equation,
//! and so forms the border.

use super::input::Input;
use super::problem::Problem;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::degree::highest_holding;
use crate::algebra::poly::product::raised_form;
use crate::error::Result;
use crate::numeric::linalg::banded::{Banded, Layout};
use crate::numeric::linalg::float::{all_shifted, dot, exponent, larger, largest};
use crate::numeric::sort::sort_by_number;
use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

/// Alternate scalings of rows and columns (Sinkhorn). More change the bound little.
const BALANCING_PASSES: usize = 3;
/// Inverse iteration may overestimate the least singular value by about this.
const ESTIMATE_MARGIN: f64 = 2.0;
/// The uncertainty includes one rounding of each entry; the rotations add a few more.
const ROUNDING_MARGIN: f64 = 2.0;

/// Neighbouring singular values in this ratio are apart even if both estimates are off by their margin.
const CLEAR_GAP: f64 = ESTIMATE_MARGIN * ESTIMATE_MARGIN;
/// Tuning: crowded roots make every ratio wide, so only this many of the widest count.
const MAX_GAPS: usize = 4;
/// Tuning: one factorisation gives this many singular values. More would cost more than another does.
const GAP_WINDOW: usize = 128;
/// The substitutions for one of them, for each entry of a square matrix.
const WORK_PER_SINGULAR_VALUE: usize = 4;

/// A polynomial in scaled form at its stored degree, with how far each coefficient may move.
pub(crate) struct Operand {
    pub form: Vec<f64>,
    pub uncertainty: Vec<f64>,
    pub raised: usize,
}

impl Operand {
    pub fn of(basis: Basis, input: &Input) -> Self {
        Self {
            form: basis.scaled(&input.coefficients),
            uncertainty: input.uncertainty(basis),
            raised: input.raised(),
        }
    }

    fn degree(&self) -> usize {
        self.form.len() - 1 - self.raised
    }
}

/// The shift that centres binomials of this size in the range of doubles.
fn centring(values: &[f64]) -> i32 {
    -exponent(larger(largest(values), f64::MIN_POSITIVE)) / 2
}

/// The entries of one row of a convolution by `kernel`, with their columns, which are scaled.
#[inline]
fn row_of<'a>(kernel: &'a [f64], scales: &'a [f64], row: usize) -> impl Iterator<Item = (usize, f64)> + 'a {
    let columns = (row + 1).saturating_sub(kernel.len())..scales.len().min(row + 1);
    columns.map(move |column| (column, kernel[row - column] * scales[column]))
}

/// The convolution of one operand with the cofactor of another, as a block of S and of E.
#[derive(Clone)]
struct Block {
    form: Vec<f64>,
    uncertainty: Vec<f64>,
    cofactor: usize,
}

/// The equations P₀·Uᵢ − Pᵢ·U₀ = 0 of one operand i.
#[derive(Clone)]
struct Equations {
    blocks: [Block; 2],
    rows: usize,
}

/// S and E, with their columns scaled. To keep memory linear, blocks are made as they are needed, but for the first.
struct Matrix<'a> {
    basis: Basis,
    operands: &'a [Operand],
    degree: usize,
    pivot: usize,
    /// By operand, for the unknowns of its cofactor.
    column_scales: Vec<Vec<f64>>,
    first: OnceCell<Equations>,
}

impl<'a> Matrix<'a> {
    fn new(basis: Basis, operands: &'a [Operand], degree: usize) -> Self {
        let binomials = |operand: &Operand| {
            let scales = basis.scales(operand.degree() + 1 - degree).high;
            all_shifted(&scales, centring(&scales))
        };
        let pivot = (0..operands.len()).min_by_key(|&i| operands[i].degree()).unwrap_or(0);
        Self {
            basis,
            operands,
            degree,
            pivot,
            column_scales: operands.iter().map(binomials).collect(),
            first: OnceCell::new(),
        }
    }

    fn others(&self) -> impl Iterator<Item = usize> + use<> {
        let pivot = self.pivot;
        (0..self.operands.len()).filter(move |&i| i != pivot)
    }

    fn rows(&self, i: usize) -> usize {
        self.operands[i].form.len() + self.operands[self.pivot].form.len() - 1 - self.degree
    }

    fn equations(&self, i: usize) -> Cow<'_, Equations> {
        match self.others().next() == Some(i) {
            true => Cow::Borrowed(self.first.get_or_init(|| self.new_equations(i))),
            false => Cow::Owned(self.new_equations(i)),
        }
    }

    fn new_equations(&self, i: usize) -> Equations {
        let operands = self.operands;
        let shift = centring(&operands[i].form).min(centring(&operands[self.pivot].form));
        let block = |kernel: usize, cofactor: usize| {
            let raise =
                |values| raised_form(self.basis, all_shifted(values, shift), operands[cofactor].raised);
            Block {
                form: raise(&operands[kernel].form),
                uncertainty: raise(&operands[kernel].uncertainty),
                cofactor,
            }
        };
        Equations { blocks: [block(self.pivot, i), block(i, self.pivot)], rows: self.rows(i) }
    }

    /// The factors that make each row of E add up to 1.
    fn row_scales(&self, equations: &Equations) -> Vec<f64> {
        let mut sums = vec![0.0; equations.rows];
        for Block { uncertainty, cofactor, .. } in &equations.blocks {
            for (column, scale) in self.column_scales[*cofactor].iter().enumerate() {
                sums[column..].iter_mut().zip(uncertainty).for_each(|(sum, entry)| *sum += scale * entry);
            }
        }
        sums.iter_mut().for_each(|sum| *sum = 1.0 / larger(*sum, f64::MIN_POSITIVE));
        sums
    }

    /// The sum of each column of E, once its rows are scaled.
    fn column_sums(&self) -> Vec<Vec<f64>> {
        let mut sums: Vec<Vec<f64>> =
            self.column_scales.iter().map(|scales| vec![0.0; scales.len()]).collect();
        for equations in self.others().map(|i| self.equations(i)) {
            let row_scales = self.row_scales(&equations);
            for Block { uncertainty, cofactor, .. } in &equations.blocks {
                for (column, (sum, scale)) in
                    sums[*cofactor].iter_mut().zip(&self.column_scales[*cofactor]).enumerate()
                {
                    *sum += scale * dot(uncertainty, &row_scales[column..]);
                }
            }
        }
        sums
    }

    /// Scales the columns, and returns a bound on ‖E‖₂.
    fn balance(&mut self) -> f64 {
        for _ in 0..BALANCING_PASSES {
            let sums = self.column_sums();
            let pairs = self.column_scales.iter_mut().flatten().zip(sums.iter().flatten());
            pairs.filter(|(_, sum)| sum.is_normal()).for_each(|(scale, sum)| *scale /= sum);
        }

        // ‖E‖₂² ≤ ‖E‖₁‖E‖∞, and every row adds up to 1.
        self.column_sums().iter().map(|sums| largest(sums)).fold(0.0, f64::max).sqrt()
    }

    fn layout(&self) -> Layout {
        let unknowns = |i: usize| self.column_scales[i].len();
        let width =
            |i: usize| unknowns(i).min(self.operands[self.pivot].form.len() + self.operands[i].raised);
        Layout {
            band: self.others().map(unknowns).sum(),
            width: self.others().map(width).max().unwrap_or(0),
            border: unknowns(self.pivot),
        }
    }

    /// The triangular factor of S.
    fn factor(&self) -> Result<Banded> {
        let layout = self.layout();
        let mut system = Banded::new(layout)?;
        let mut band = Vec::with_capacity(layout.width);
        let mut border = vec![0.0; layout.border + 1];
        let mut offset = 0;

        for i in self.others() {
            let equations = self.equations(i);
            let [of_own, of_pivot] = &equations.blocks;
            for (row, row_scale) in self.row_scales(&equations).into_iter().enumerate() {
                band.clear();
                band.extend(
                    row_of(&of_own.form, &self.column_scales[i], row).map(|entry| entry.1 * row_scale),
                );

                border.fill(0.0);
                for (column, entry) in row_of(&of_pivot.form, &self.column_scales[self.pivot], row) {
                    border[column] = -entry * row_scale;
                }
                system.add_row(
                    1.0,
                    offset + (row + 1).saturating_sub(of_own.form.len()),
                    &mut band,
                    &mut border,
                );
            }
            offset += self.column_scales[i].len();
        }
        Ok(system)
    }
}

pub(crate) struct Subresultant {
    system: Banded,
    /// By operand: the scaled form of its cofactor is the null vector times these.
    column_scales: Vec<Vec<f64>>,
    pivot: usize,
    /// Bounds ‖ΔS‖₂.
    uncertainty: f64,
}

impl Subresultant {
    pub fn new(problem: &Problem, operands: &[Operand], degree: usize) -> Result<Self> {
        debug_assert!(operands.len() > 1 && operands.iter().all(|operand| operand.degree() >= degree));
        let mut matrix = Matrix::new(problem.basis, operands, degree);
        let uncertainty = matrix.balance();
        problem.spend(matrix.layout().work(matrix.others().map(|i| matrix.rows(i)).sum()));
        Ok(Self {
            system: matrix.factor()?,
            column_scales: matrix.column_scales,
            pivot: matrix.pivot,
            uncertainty,
        })
    }

    /// Whether the least singular value seems small enough for a divisor of this degree.
    pub fn is_plausible(&self) -> bool {
        let least = self.system.least_singular().0;
        least.is_nan() || least <= ESTIMATE_MARGIN * self.uncertainty
    }

    /// Whether no polynomials within the uncertainty share a divisor of this degree or more. By Weyl's
    /// inequality, S + ΔS is not singular while σ(S) > ‖ΔS‖.
    pub fn is_impossible(&self) -> bool {
        !self.is_plausible() && self.system.least_singular_bound() > ROUNDING_MARGIN * self.uncertainty
    }

    /// The scaled forms of the cofactors, up to one common constant.
    pub fn cofactors(&self) -> Vec<Vec<f64>> {
        let vector = self.system.least_singular().1;
        let (band, border) = vector.split_at(vector.len() - self.column_scales[self.pivot].len());
        let mut band = band.iter();
        let mut border = border.iter();

        let cofactor = |(i, scales): (usize, &Vec<f64>)| {
            let entries = if i == self.pivot { &mut border } else { &mut band };
            scales.iter().zip(entries).map(|(scale, x)| scale * x).collect()
        };
        self.column_scales.iter().enumerate().map(cofactor).collect()
    }
}

/// The highest degree from `least` to `most` that the subresultants leave plausible. They are not asked about `least`.
pub(crate) fn highest_plausible(
    problem: &Problem,
    operands: &[Operand],
    least: usize,
    most: usize,
) -> Result<usize> {
    // High degrees have the small matrices, so the search starts there.
    let ruled_out = highest_holding(most - least, |count| {
        Ok(!problem.is_exhausted() && !Subresultant::new(problem, operands, most + 1 - count)?.is_plausible())
    })?;
    Ok(most - ruled_out)
}

/// The degrees among these at which the singular values have a clear gap, highest first. A divisor of degree d
/// gives the subresultant of degree k as many as d − k + 1 small ones.
pub(crate) fn clear_gaps(
    problem: &Problem,
    operands: &[Operand],
    degrees: Range<usize>,
) -> Result<Vec<usize>> {
    let mut gaps = Vec::new();
    for first in degrees.clone().step_by(GAP_WINDOW) {
        if first > degrees.start && problem.is_exhausted() {
            break;
        }
        let system = Subresultant::new(problem, operands, first)?.system;
        let count = (GAP_WINDOW.min(degrees.end - first) + 1).min(system.columns());
        problem.spend((WORK_PER_SINGULAR_VALUE * count * system.columns().pow(2)) as f64);
        let values = system.least_singular_values(count)?;
        gaps.extend(values.windows(2).map(|pair| pair[1] / pair[0]).zip(first..));
    }

    gaps.retain(|&(ratio, _)| ratio >= CLEAR_GAP);
    sort_by_number(&mut gaps, |gap| -gap.0);
    let mut widest: Vec<usize> = gaps.iter().take(MAX_GAPS).map(|gap| gap.1).collect();
    sort_by_number(&mut widest, |&degree| -(degree as f64));
    Ok(widest)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fit::limits::prepare;
    use crate::algebra::fit::problem::Work;
    use crate::common::polynomials::{add_noise, options, product, random_basis};
    use crate::common::{for_seeds, random_values};
    use crate::error::Name;

    /// Lends two random multiples of a random divisor, with relative `noise`, under this `tolerance`.
    fn with_pair(
        random: &mut fastrand::Rng,
        degree: usize,
        [noise, tolerance]: [f64; 2],
        check: impl Fn(&Problem, &[Operand]),
    ) {
        let basis = random_basis(random);
        let divisor = random_values(random, degree + 1);
        let mut polys = [6, 7].map(|len| product(basis, &[&divisor, &random_values(random, len)]));
        polys.iter_mut().for_each(|p| add_noise(random, p, 2.0, noise));
        let options = options(basis, crate::Tolerance::Relative(tolerance));
        let inputs = prepare(&[&polys[0], &polys[1]], |_| Name("p", None), &options).unwrap().0;
        let operands: Vec<Operand> = inputs.iter().map(|input| Operand::of(basis, input)).collect();
        check(&Problem::new(&options, &inputs, &Work::default()), &operands);
    }

    #[test]
    fn a_divisor_at_the_very_edge_of_the_tolerance_is_not_ruled_out() {
        for_seeds(200, |random| {
            let degree = random.usize(1..8);
            with_pair(random, degree, [0.999e-6, 1e-6], |problem, operands| {
                assert!(!Subresultant::new(problem, operands, degree).unwrap().is_impossible());
                assert!(highest_plausible(problem, operands, 0, problem.least_degree()).unwrap() >= degree);
            });
        });
    }

    #[test]
    fn the_gap_of_a_divisor_shows_at_a_far_looser_tolerance() {
        for_seeds(200, |random| {
            let degree = random.usize(1..8);
            with_pair(random, degree, [1e-12, 1e-2], |problem, operands| {
                assert!(clear_gaps(problem, operands, 1..problem.least_degree()).unwrap().contains(&degree));
            });
        });
    }
}
