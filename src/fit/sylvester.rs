//! The Sylvester subresultant: a bound on the degree, and a proposal for the cofactors.
//!
//! If the P̃ᵢ share a divisor of degree k, their cofactors solve P̃₀·Uᵢ − P̃ᵢ·U₀ = 0. So the matrix
//! S of these equations for the Pᵢ is within ‖ΔS‖ of singular, and |ΔS| is at most the same matrix
//! built from how far each coefficient may move. Rows and columns are scaled to balance that one.

use super::input::{Input, Problem};
use crate::error::Result;
use crate::linalg::banded::{Banded, Shape};
use crate::linalg::float::{exponent, larger, largest, shifted};
use crate::poly::basis::Basis;
use crate::poly::degree::highest_holding;
use crate::poly::product::raised_form;

/// Alternate scalings of rows and columns (Sinkhorn). More change the bound little.
const BALANCING_PASSES: usize = 3;
/// Inverse iteration may overestimate the least singular value by about this.
const ESTIMATE_MARGIN: f64 = 2.0;

/// A polynomial in scaled form at its stored degree, with how far each coefficient may move.
pub(crate) struct Operand {
    pub form: Vec<f64>,
    pub reach: Vec<f64>,
    pub raised: usize,
}

impl Operand {
    pub fn of(basis: Basis, input: &Input) -> Self {
        Self { form: basis.scaled(&input.coefficients), reach: input.reach(basis), raised: input.raised() }
    }

    fn degree(&self) -> usize {
        self.form.len() - 1 - self.raised
    }
}

/// The convolution by one operand, as a block of S and of the bound on ΔS.
struct Block {
    form: Vec<f64>,
    reach: Vec<f64>,
}

/// The columns of a convolution that row `row` touches, with the kernel's entry for each.
#[inline]
fn row_of(kernel: &[f64], columns: usize, row: usize) -> impl Iterator<Item = (usize, f64)> {
    ((row + 1).saturating_sub(kernel.len())..columns.min(row + 1))
        .map(move |column| (column, kernel[row - column]))
}

/// The shift that centres binomials of this size in the range of doubles.
fn centring(values: &[f64]) -> i32 {
    -exponent(larger(largest(values), f64::MIN_POSITIVE)) / 2
}

pub(crate) struct Subresultant {
    system: Banded,
    /// By operand: the scaled form of its cofactor is the null vector times these.
    column_scales: Vec<Vec<f64>>,
    /// The operand whose cofactor is in every equation, and so forms the border.
    pivot: usize,
    /// Bounds ‖ΔS‖₂.
    uncertainty: f64,
}

impl Subresultant {
    /// For at least two operands, each of at least this degree.
    pub fn new(problem: &Problem, operands: &[Operand], degree: usize) -> Result<Self> {
        let basis = problem.basis;
        let pivot = (0..operands.len()).min_by_key(|&i| operands[i].degree()).unwrap_or(0);
        let others = || (0..operands.len()).filter(move |&i| i != pivot);
        let centred =
            |values: &[f64], shift: i32| values.iter().map(|&x| shifted(x, shift)).collect::<Vec<_>>();
        let column_scale = |operand: &Operand| {
            let scales = basis.scales(operand.degree() + 1 - degree).high;
            centred(&scales, centring(&scales))
        };
        let mut column_scales: Vec<Vec<f64>> = operands.iter().map(column_scale).collect();
        let blocks = |i: usize| {
            let shift = centring(&operands[i].form).min(centring(&operands[pivot].form));
            [(pivot, i), (i, pivot)].map(|(kernel, unknown)| {
                let raise =
                    |values: &[f64]| raised_form(basis, centred(values, shift), operands[unknown].raised);
                (
                    Block { form: raise(&operands[kernel].form), reach: raise(&operands[kernel].reach) },
                    unknown,
                )
            })
        };
        let rows_of = |i: usize| operands[i].form.len() + operands[pivot].form.len() - 1 - degree;
        let row_sum = |blocks: &[(Block, usize); 2], column_scales: &[Vec<f64>], row: usize| {
            let sum = |(block, unknown): &(Block, usize)| {
                let scales = &column_scales[*unknown];
                row_of(&block.reach, scales.len(), row)
                    .map(|(column, reach)| reach * scales[column])
                    .sum::<f64>()
            };
            larger(blocks.iter().map(sum).sum(), f64::MIN_POSITIVE)
        };

        let mut uncertainty = 0.0;
        for pass in 0..=BALANCING_PASSES {
            let mut sums: Vec<Vec<f64>> =
                column_scales.iter().map(|scales| vec![0.0; scales.len()]).collect();
            for i in others() {
                let blocks = blocks(i);
                for row in 0..rows_of(i) {
                    let inverse = 1.0 / row_sum(&blocks, &column_scales, row);
                    for (block, unknown) in &blocks {
                        let (scales, sums) = (&column_scales[*unknown], &mut sums[*unknown]);
                        row_of(&block.reach, scales.len(), row)
                            .for_each(|(k, reach)| sums[k] += reach * scales[k] * inverse);
                    }
                }
            }
            // ‖·‖₂² ≤ ‖·‖₁‖·‖∞, and every row sums to 1.
            uncertainty = sums.iter().map(|sums| largest(sums)).fold(0.0, f64::max).sqrt();
            if pass < BALANCING_PASSES {
                let pairs = column_scales.iter_mut().flatten().zip(sums.iter().flatten());
                pairs.filter(|(_, sum)| sum.is_normal()).for_each(|(scale, sum)| *scale /= sum);
            }
        }

        let border = column_scales[pivot].len();
        let width = others()
            .map(|i| column_scales[i].len().min(operands[pivot].form.len() + operands[i].raised))
            .max();
        let shape =
            Shape { band: others().map(|i| column_scales[i].len()).sum(), width: width.unwrap_or(0), border };
        problem.spend(shape.work(others().map(rows_of).sum()));
        let mut system = Banded::new(shape)?;
        let (mut near, mut far, mut offset) = (Vec::new(), vec![0.0; border + 1], 0);
        for i in others() {
            let (blocks, scales) = (blocks(i), &column_scales[i]);
            for row in 0..rows_of(i) {
                let inverse = 1.0 / row_sum(&blocks, &column_scales, row);
                near.clear();
                near.extend(
                    row_of(&blocks[0].0.form, scales.len(), row).map(|(k, c)| c * scales[k] * inverse),
                );
                far.fill(0.0);
                row_of(&blocks[1].0.form, border, row)
                    .for_each(|(k, c)| far[k] = -c * column_scales[pivot][k] * inverse);
                system.add_row(
                    1.0,
                    offset + (row + 1).saturating_sub(blocks[0].0.form.len()),
                    &mut near,
                    &mut far,
                );
            }
            offset += scales.len();
        }
        Ok(Self { system, column_scales, pivot, uncertainty })
    }

    /// Whether the least singular value seems small enough for a divisor of this degree.
    pub fn is_plausible(&self) -> bool {
        let least = self.system.least_singular().0;
        least.is_nan() || least <= ESTIMATE_MARGIN * self.uncertainty
    }

    /// Whether no polynomials within reach share a divisor of this degree or more.
    pub fn is_impossible(&self) -> bool {
        // The reach includes one rounding of each entry; the rotations add a few more.
        const ROUNDING_MARGIN: f64 = 2.0;
        !self.is_plausible() && self.system.least_singular_bound() > ROUNDING_MARGIN * self.uncertainty
    }

    /// The scaled forms of the cofactors, up to one common constant.
    pub fn cofactors(&self) -> Vec<Vec<f64>> {
        let vector = self.system.least_singular().1;
        let (band, border) = vector.split_at(vector.len() - self.column_scales[self.pivot].len());
        let (mut band, mut border) = (band.iter(), border.iter());
        let of = |(i, scales): (usize, &Vec<f64>)| {
            scales
                .iter()
                .zip(if i == self.pivot { &mut border } else { &mut band })
                .map(|(scale, x)| scale * x)
                .collect()
        };
        self.column_scales.iter().enumerate().map(of).collect()
    }
}

/// The highest degree up to `most` that the subresultants leave plausible.
pub(crate) fn highest_plausible(problem: &Problem, operands: &[Operand], most: usize) -> Result<usize> {
    // High degrees have the small matrices, so the search starts there.
    let ruled_out = highest_holding(most, |count| {
        Ok(!problem.is_exhausted() && !Subresultant::new(problem, operands, most + 1 - count)?.is_plausible())
    })?;
    Ok(most - ruled_out)
}
