//! Gauss–Newton refinement and the balance of two distances in the 2-norm, for eight pairs at once.
//!
//! It minimises λ‖P − G·U‖² + ‖Q − G·V‖², in allowances, and adjusts λ until the two distances are
//! equal. The systems are tiny, so they are solved by their normal equations. Those square the
//! condition number, which can only slow a lane down: what it returns is measured.

use super::inputs::{Inputs, MAX_LEN};
use crate::algebra::fit::descent::LEAST_JOINT_GAIN;
use crate::algebra::fit::small::nearest::BALANCE_GAP;
use crate::numeric::linalg::cholesky::{Cholesky, room_for};
use crate::numeric::simd::{Lanes, Mask};
use std::ops::Range;

/// A divisor of at least degree 1 and two cofactors.
const MAX_UNKNOWNS: usize = 2 * MAX_LEN;
/// A lane that needs more is solved alone.
const MAX_STEPS: usize = 20;
/// The first step finds the cofactors, and the second is the first to move the divisor.
const STEPS_BEFORE_BALANCING: usize = 2;
/// Tuning: limits on the secant's slope, which noise in two near values could make anything. With one
/// shared constraint it is ½; it grows as the constraints become independent.
const RATE_RANGE: [f64; 2] = [0.25, 64.0];
/// Tuning: λ changes by at most (1 + this)/(1 − this) = 19 in a step, and so stays positive.
const LARGEST_CHANGE: f64 = 0.9;
/// Beside one rounding for each term of a product: the scaling of the input by its size and by the
/// binomials, and the same two on the way back.
const SCALING_ROUNDINGS: usize = 4;

/// The normal equations. The unknowns are the two cofactors and then the divisor.
struct NormalEquations<'a, V> {
    matrix: Cholesky<'a, V>,
    target: &'a mut [V],
    /// Where the unknowns of each cofactor start, and those of the divisor.
    starts: [usize; 3],
}

impl<V: Lanes> NormalEquations<'_, V> {
    #[inline(always)]
    fn of_cofactor(&self, input: usize) -> Range<usize> {
        self.starts[input]..self.starts[input + 1]
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.matrix.clear();
        self.target.fill(V::splat(0.0));
    }

    /// Adds the equation of coefficient `row` of the product for one input.
    #[inline(always)]
    fn add(&mut self, input: usize, row: usize, [divisor, cofactor]: [&[V]; 2], weight: V, residual: V) {
        let Self { matrix, target, starts } = self;
        // The product's terms are divisor[k] × cofactor[row − k].
        let terms = (row + 1).saturating_sub(cofactor.len())..divisor.len().min(row + 1);
        for k in terms.clone() {
            let u = starts[input] + row - k;
            let g = starts[2] + k;
            let by_cofactor = weight * divisor[k];
            let by_divisor = weight * cofactor[row - k];
            target[u] = by_cofactor.mul_add(residual, target[u]);
            target[g] = by_divisor.mul_add(residual, target[g]);

            let of_cofactor = matrix.row_mut(u);
            for j in k..terms.end {
                let other_u = starts[input] + row - j;
                of_cofactor[other_u] = by_cofactor.mul_add(divisor[j], of_cofactor[other_u]);
            }
            let of_divisor = matrix.row_mut(g);
            for j in terms.clone() {
                let other_u = starts[input] + row - j;
                let other_g = starts[2] + j;
                of_divisor[other_u] = by_divisor.mul_add(divisor[j], of_divisor[other_u]);
                of_divisor[other_g] = by_divisor.mul_add(cofactor[row - j], of_divisor[other_g]);
            }
        }
    }

    /// Holds the divisor's largest coefficient, `top`, which fixes its scale: a zero pivot leaves its unknown
    /// at zero. While the cofactors are zero no equation has the divisor in it, so all of it is held.
    #[inline(always)]
    fn hold(&mut self, divisor: &[V], top: V) {
        let mut is_held = top.lt(top);
        for (k, coefficient) in divisor.iter().enumerate() {
            let holds = top.le(coefficient.abs()) & !is_held;
            let diagonal = &mut self.matrix.row_mut(self.starts[2] + k)[self.starts[2] + k];
            *diagonal = V::select(holds, V::splat(0.0), *diagonal);
            is_held = is_held | holds;
        }
    }

    #[inline(always)]
    fn solve(&mut self) -> &[V] {
        for i in 0..self.target.len() {
            // The second cofactor's unknowns do not meet the first's.
            self.matrix.factor_row(i, if self.of_cofactor(1).contains(&i) { self.starts[1] } else { 0 });
        }
        self.matrix.solve(self.target);
        self.target
    }
}

/// One input less the product, in scaled form.
struct Residual<V> {
    form: [V; MAX_LEN],
    /// Its norm, in allowances.
    distance: V,
    /// The same for one rounding of each term of the product.
    rounding: V,
}

impl<V: Lanes> Residual<V> {
    #[inline(always)]
    fn new(input: &Inputs<V>, weights: &[V], divisor: &[V], cofactor: &[V]) -> Self {
        let zero = V::splat(0.0);
        let mut form = input.form;
        let mut absolute_sums = [zero; MAX_LEN];
        for (j, u) in cofactor.iter().enumerate() {
            for (k, g) in divisor.iter().enumerate() {
                form[j + k] = g.neg_mul_add(*u, form[j + k]);
                absolute_sums[j + k] = g.abs().mul_add(u.abs(), absolute_sums[j + k]);
            }
        }

        let mut squares = zero;
        let mut term_squares = zero;
        for k in 0..input.len {
            let weight = weights[k];
            squares = (weight * form[k]).mul_add(form[k], squares);
            term_squares = (weight * absolute_sums[k]).mul_add(absolute_sums[k], term_squares);
        }
        let rounding = V::splat(f64::EPSILON) * (term_squares.sqrt() / input.allowed);
        Self { form, distance: squares.sqrt() / input.allowed, rounding }
    }
}

/// λ, which the secant method moves until neither distance exceeds the other.
struct Balance<V> {
    multiplier: V,
    /// The last (d₀ − d₁)/(d₀ + d₁), and the change of ½ log λ that was made for each unit of it.
    excess: V,
    rate: V,
}

impl<V: Lanes> Balance<V> {
    /// The weighted mean of the distances. At its minimum it bounds the larger one from below.
    #[inline(always)]
    fn lower_bound(&self, [first, second]: [V; 2]) -> V {
        ((self.multiplier * first).mul_add(first, second * second) / (self.multiplier + V::splat(1.0))).sqrt()
    }

    #[inline(always)]
    fn update(&mut self, [first, second]: [V; 2], has_secant: bool) {
        let one = V::splat(1.0);
        let excess = (first - second) / (first + second);
        if has_secant {
            let secant = self.rate * self.excess / (self.excess - excess);
            self.rate = secant.max(V::splat(RATE_RANGE[0])).min(V::splat(RATE_RANGE[1]));
        }

        // (1 + c)/(1 − c) stands for exp(2c).
        let change = (self.rate * excess).max(V::splat(-LARGEST_CHANGE)).min(V::splat(LARGEST_CHANGE));
        self.multiplier = self.multiplier * (one + change) / (one - change);
        self.rate = change / excess;
        self.excess = excess;
    }
}

#[inline(always)]
fn largest<V: Lanes>(values: &[V]) -> V {
    let mut top = V::splat(0.0);
    for value in values {
        top = top.max(value.abs());
    }
    top
}

/// Refines the scaled form `divisor` in `lanes`, and returns those in which it reached the nearest
/// inputs and they are within the tolerance.
#[inline(always)]
pub(super) fn nearest<V: Lanes>(inputs: [&Inputs<V>; 2], divisor: &mut [V], lanes: V::Mask) -> V::Mask {
    let zero = V::splat(0.0);
    let one = V::splat(1.0);
    let len = divisor.len();
    debug_assert!(len > 1 && len <= inputs[0].len.min(inputs[1].len));
    let starts = [0, inputs[0].len + 1 - len, inputs[0].len + inputs[1].len + 2 - 2 * len];
    let size = starts[2] + len;
    let (mut room, mut target) = ([zero; room_for(MAX_UNKNOWNS)], [zero; MAX_UNKNOWNS]);
    let mut equations =
        NormalEquations { matrix: Cholesky::new(size, &mut room), target: &mut target[..size], starts };

    let mut weights = [[zero; MAX_LEN]; 2];
    for (weights, input) in weights.iter_mut().zip(inputs) {
        for k in 0..input.len {
            weights[k] = one / (input.sizes[k] * input.sizes[k]);
        }
    }

    let mut cofactors = [zero; MAX_UNKNOWNS];
    let mut balance = Balance { multiplier: one, excess: zero, rate: one };
    let mut open = lanes;
    let mut accepted = one.lt(zero);
    let mut step_was_short = one.lt(zero);

    for count in 0..MAX_STEPS {
        let residuals = [
            Residual::new(inputs[0], &weights[0], divisor, &cofactors[equations.of_cofactor(0)]),
            Residual::new(inputs[1], &weights[1], divisor, &cofactors[equations.of_cofactor(1)]),
        ];

        // A lane is done when the larger distance meets its lower bound.
        if count >= STEPS_BEFORE_BALANCING {
            let distances = [residuals[0].distance, residuals[1].distance];
            let rounding = residuals[0].rounding.max(residuals[1].rounding);
            let top = distances[0].max(distances[1]);
            let bound = balance.lower_bound(distances);
            let is_done =
                open & step_was_short & (top - bound).le(top.mul_add(V::splat(BALANCE_GAP), rounding));

            // `max` can drop a NaN, but the sum keeps it. A bound of twice the allowance is hopeless.
            let is_within = rounding.mul_add(V::splat((len + SCALING_ROUNDINGS) as f64), top).le(one)
                & (distances[0] + distances[1]).le(one + one);
            accepted = accepted | (is_done & is_within);
            open = open & !is_done & bound.le(one + one);
            if open.bits() == 0 {
                break;
            }
            balance.update(distances, count > STEPS_BEFORE_BALANCING);
        }

        // The Gauss–Newton step for this λ.
        equations.clear();
        for (i, input) in inputs.iter().enumerate() {
            let cofactor = &cofactors[equations.of_cofactor(i)];
            let multiplier = if i == 0 { balance.multiplier } else { one } / (input.allowed * input.allowed);
            for row in 0..input.len {
                let weight = multiplier * weights[i][row];
                equations.add(i, row, [divisor, cofactor], weight, residuals[i].form[row]);
            }
        }
        let top = largest(divisor);
        equations.hold(divisor, top);
        let (of_cofactors, of_divisor) = equations.solve().split_at(starts[2]);

        // A lane that is done keeps its divisor, so that it does not depend on the others.
        for k in 0..of_cofactors.len() {
            cofactors[k] = cofactors[k] + of_cofactors[k];
        }
        for k in 0..len {
            divisor[k] = V::select(open, divisor[k] + of_divisor[k], divisor[k]);
        }
        step_was_short = largest(of_divisor).le(top * V::splat(LEAST_JOINT_GAIN));
    }
    accepted
}
