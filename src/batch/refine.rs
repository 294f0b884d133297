//! Gauss–Newton refinement and Lawson's balance in the 2-norm, for eight pairs at once.
//!
//! The systems are tiny, so they are solved by their normal equations. Those square the condition
//! number, which can only slow a lane down: what it returns is measured.

use super::inputs::{Inputs, MAX_LEN};
use crate::fit::descent::LEAST_JOINT_GAIN;
use crate::fit::refine::BALANCE_GAP;
use crate::simd::{Lanes, Mask};

/// A divisor of at least degree 1 and two cofactors.
const MAX_UNKNOWNS: usize = 2 * MAX_LEN;
/// A lane that needs more is solved alone.
const MAX_STEPS: usize = 20;

/// The lower triangle of a symmetric matrix, with the right-hand side as one more row.
type Normal<V> = [[V; MAX_UNKNOWNS]; MAX_UNKNOWNS + 1];

/// Solves by Cholesky's method without square roots, leaving the solution in row `size`.
#[inline(always)]
fn solve<V: Lanes>(matrix: &mut Normal<V>, size: usize, blocks: [usize; 2]) {
    for k in 0..size {
        // The first cofactor's unknowns do not meet the second's.
        let skipped = if k < blocks[0] { blocks[0]..blocks[1] } else { 0..0 };
        let inverse = V::splat(1.0) / matrix[k][k];
        // From the last row up, so that column k is still unscaled in the rows that each one needs.
        for i in (k + 1..=size).rev().filter(|i| !skipped.contains(i)) {
            let factor = matrix[i][k] * inverse;
            for j in (k + 1..size.min(i + 1)).filter(|j| !skipped.contains(j)) {
                matrix[i][j] = factor.neg_mul_add(matrix[j][k], matrix[i][j]);
            }
            matrix[i][k] = factor;
        }
    }
    for k in (0..size).rev() {
        for i in k + 1..size {
            matrix[size][k] = matrix[i][k].neg_mul_add(matrix[size][i], matrix[size][k]);
        }
    }
}

/// Refines the scaled form `divisor` in `lanes`, and returns those in which it reached the nearest
/// inputs and they are within the tolerance.
#[inline(always)]
pub(crate) fn nearest<V: Lanes>(inputs: &[Inputs<V>; 2], divisor: &mut [V], lanes: V::Mask) -> V::Mask {
    let (zero, one, len) = (V::splat(0.0), V::splat(1.0), divisor.len());
    // The unknowns are the two cofactors and then the divisor.
    let starts = [0, inputs[0].len + 1 - len, inputs[0].len + inputs[1].len + 2 - 2 * len];
    let (own, size) = (starts[2], starts[2] + len);
    let (mut cofactors, mut matrix): (_, Normal<V>) =
        ([zero; MAX_UNKNOWNS], [[zero; MAX_UNKNOWNS]; MAX_UNKNOWNS + 1]);
    let (mut open, mut accepted, mut is_short) = (lanes, one.lt(zero), one.lt(zero));
    // λ of the first input over that of the second, and how the last change of it moved the distances.
    let (mut ratio, mut last_excess, mut rate) = (one, zero, one);
    for count in 0..MAX_STEPS {
        let (mut residuals, mut squares, mut bulks) = ([[zero; MAX_LEN]; 2], [zero; 2], [zero; 2]);
        for (i, input) in inputs.iter().enumerate() {
            let mut bulk = [zero; MAX_LEN];
            residuals[i] = input.form;
            for (j, u) in cofactors[starts[i]..starts[i + 1]].iter().enumerate() {
                for (k, g) in divisor.iter().enumerate() {
                    (residuals[i][j + k], bulk[j + k]) =
                        (g.neg_mul_add(*u, residuals[i][j + k]), g.abs().mul_add(u.abs(), bulk[j + k]));
                }
            }
            for (k, scale) in input.scales.high.iter().enumerate() {
                let weight = V::splat(1.0 / (scale * scale));
                squares[i] = (weight * residuals[i][k]).mul_add(residuals[i][k], squares[i]);
                bulks[i] = (weight * bulk[k]).mul_add(bulk[k], bulks[i]);
            }
        }
        if count >= 2 {
            let distances = [squares[0].sqrt() / inputs[0].allowed, squares[1].sqrt() / inputs[1].allowed];
            let rounding = V::splat(f64::EPSILON)
                * (bulks[0].sqrt() / inputs[0].allowed).max(bulks[1].sqrt() / inputs[1].allowed);
            let top = distances[0].max(distances[1]);
            let bound = ((ratio * distances[0]).mul_add(distances[0], distances[1] * distances[1])
                / (ratio + one))
                .sqrt();
            let is_done = open & is_short & (top - bound).le(top.mul_add(V::splat(BALANCE_GAP), rounding));
            // The residual, and the scaling of the inputs and of the answer, are rounded.
            let is_within = rounding.mul_add(V::splat((len + 4) as f64), top).le(one)
                & (distances[0] + distances[1]).le(one + one);
            (accepted, open) = (accepted | (is_done & is_within), open & !is_done & bound.le(one + one));
            if open.bits() == 0 {
                break;
            }
            // The secant method on the excess of one distance over the other.
            let excess = (distances[0] - distances[1]) / (distances[0] + distances[1]);
            if count > 2 {
                rate = (rate * last_excess / (last_excess - excess)).max(V::splat(0.25)).min(V::splat(64.0));
            }
            let change = (rate * excess).max(V::splat(-0.9)).min(V::splat(0.9));
            (ratio, rate, last_excess) = (ratio * (one + change) / (one - change), change / excess, excess);
        }

        for row in &mut matrix[..=size] {
            row[..size].fill(zero);
        }
        for (i, input) in inputs.iter().enumerate() {
            let (cofactor, balance) = (
                &cofactors[starts[i]..starts[i + 1]],
                if i == 0 { ratio } else { one } / (input.allowed * input.allowed),
            );
            for (row, scale) in input.scales.high.iter().enumerate() {
                let weight = balance * V::splat(1.0 / (scale * scale));
                // This row's terms are divisor[k] × cofactor[row − k].
                let terms = (row + 1).saturating_sub(cofactor.len())..len.min(row + 1);
                for k in terms.clone() {
                    let (column, by_cofactor, by_divisor) =
                        (starts[i] + row - k, weight * divisor[k], weight * cofactor[row - k]);
                    matrix[size][column] = by_cofactor.mul_add(residuals[i][row], matrix[size][column]);
                    matrix[size][own + k] = by_divisor.mul_add(residuals[i][row], matrix[size][own + k]);
                    for j in terms.clone() {
                        let other = starts[i] + row - j;
                        matrix[own + k][other] = by_divisor.mul_add(divisor[j], matrix[own + k][other]);
                        matrix[column][other] = by_cofactor.mul_add(divisor[j], matrix[column][other]);
                        matrix[own + k][own + j] =
                            by_divisor.mul_add(cofactor[row - j], matrix[own + k][own + j]);
                    }
                }
            }
        }
        // Holding the divisor's largest coefficient fixes its scale. At first, with zero cofactors, all are held.
        let (mut top, mut is_held) = (zero, one.lt(zero));
        for g in divisor.iter() {
            top = top.max(g.abs());
        }
        for k in 0..len {
            let holds = top.le(divisor[k].abs()) & !is_held;
            matrix[own + k][own + k] =
                if count == 0 { one } else { V::select(holds, V::splat(f64::MAX), matrix[own + k][own + k]) };
            is_held = is_held | holds;
        }
        solve(&mut matrix, size, [starts[1], starts[2]]);
        let mut longest = zero;
        for k in 0..own {
            cofactors[k] = cofactors[k] + matrix[size][k];
        }
        for k in 0..len {
            (divisor[k], longest) = (
                V::select(open, divisor[k] + matrix[size][own + k], divisor[k]),
                longest.max(matrix[size][own + k].abs()),
            );
        }
        is_short = longest.le(top * V::splat(LEAST_JOINT_GAIN));
    }
    accepted
}
