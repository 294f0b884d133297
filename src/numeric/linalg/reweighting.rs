//! The solution of Aδ = b whose largest block has the least r-norm, by reweighted least squares.
//!
//! δ = WAᵀy for AWAᵀy = b. Inside a block the weights W follow the last δ, which brings the r-norm. Between
//! blocks, Newton's method finds the factors that make their norms equal.

use super::cholesky::{Cholesky, room_for};
use super::float::{dot, larger, largest, smaller};
use super::minimax::{Constraints, Solved};
use super::norm::norm;
use crate::numeric::memory::with_scratch;

/// Under five are usual in the 2-norm. Near r = 1 and r = ∞ the gap closes only as one over this.
const MAX_REWEIGHTINGS: usize = 400;
/// These are allowed however little work is left.
const ASSURED_REWEIGHTINGS: usize = 10;
/// Weights stay within this of the largest, so that Cholesky's method keeps half its digits.
const LEAST_WEIGHT: f64 = 1e-8;
/// Tuning: the most that the logarithm of a block's factor changes at once, against overshooting.
const LARGEST_CHANGE: f64 = 3.0;
/// A block's norm is taken to answer its factor by at least this power. Independent blocks do not answer at all.
const LEAST_RESPONSE: f64 = 1e-5;
/// A product of two rows takes as long to start as this many multiplications, and the powers of one entry that many.
const PRODUCT_LATENCY: usize = 64;
const POWERS_WORK: usize = 320;

/// When to stop.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// Within this share of the minimum, plus `slack`.
    pub gap: f64,
    pub slack: f64,
    /// Or at any distance under the first, or once the minimum is known to be above the second.
    pub enough: f64,
    pub hopeless: f64,
    /// Or after this many multiplications.
    pub most_work: f64,
}

struct Reweighting<'a> {
    constraints: &'a Constraints<'a>,
    r: f64,
    weights: &'a mut [f64],
    /// Of AWAᵀ.
    factors: Cholesky<'a, f64>,
    y: &'a mut [f64],
    /// Aᵀy
    z: &'a mut [f64],
    delta: &'a mut [f64],
    /// For each block: the norm of its δ, and the logarithm of the factor of its weights.
    distances: &'a mut [f64],
    log_factors: &'a mut [f64],
}

impl Reweighting<'_> {
    /// The exponent that is dual to r.
    fn q(&self) -> f64 {
        1.0 / (1.0 - 1.0 / self.r)
    }

    /// Finds δ for the present weights, and returns the lower bound on the minimum that its y gives.
    #[inline(always)]
    fn solve(&mut self, has_unit_weights: bool) -> f64 {
        let constraints = self.constraints;
        (0..self.y.len()).for_each(|i| self.y[i] = constraints.row(i).1);
        if has_unit_weights && constraints.is_orthonormal {
            self.factors.clear();
        } else {
            for i in 0..self.y.len() {
                let row = constraints.row(i).0;
                self.z.iter_mut().zip(row).zip(&*self.weights).for_each(|((z, a), weight)| *z = a * weight);
                self.factors.add_row(i, |j| dot(self.z, constraints.row(j).0));
            }
            self.factors.solve(self.y);
        }

        self.z.fill(0.0);
        let mut product = 0.0;
        for (i, y) in self.y.iter().enumerate() {
            let (row, target) = constraints.row(i);
            self.z.iter_mut().zip(row).for_each(|(z, a)| *z += y * a);
            product += target * y;
        }
        self.delta
            .iter_mut()
            .zip(&*self.z)
            .zip(&*self.weights)
            .for_each(|((delta, z), weight)| *delta = z * weight);

        let mut dual = 0.0;
        for (i, block) in constraints.blocks().enumerate() {
            self.distances[i] = norm(self.r, self.delta[block.clone()].iter().copied());
            dual += norm(self.q(), self.z[block].iter().copied());
        }
        product / dual
    }

    /// One step towards equal distances d, which changes no log factor θ by more than `reach`.
    ///
    /// With sᵢ = zᵢᵀδᵢ and Hᵢⱼ = (Aᵢδᵢ)ᵀ(AWAᵀ)⁻¹Aⱼδⱼ, S·∂log d/∂θ = S − H, whose rows add up to zero. A block that
    /// cannot be brought up to the others gets a large factor, so a small s, and then has no say.
    #[inline(always)]
    fn balance(&mut self, reach: f64, scratch: &mut [f64]) {
        let constraints = self.constraints;
        let count = self.distances.len();
        let rows = self.y.len();
        let (images, scratch) = scratch.split_at_mut(count * rows);
        let (shares, scratch) = scratch.split_at_mut(count);
        let (step, scratch) = scratch.split_at_mut(count);

        let top = largest(self.distances);
        for (i, block) in constraints.blocks().enumerate() {
            let delta = &self.delta[block.clone()];
            let image = &mut images[i * rows..][..rows];
            (0..rows).for_each(|k| image[k] = dot(delta, &constraints.row(k).0[block.start..]));
            self.factors.forward(image);
            shares[i] = dot(delta, &self.z[block]);
            step[i] = larger(self.distances[i] / top, LEAST_WEIGHT).ln();
        }
        let mean = dot(step, shares) / shares.iter().sum::<f64>();

        let coupling = |i: usize, j: usize| -> f64 {
            (0..rows)
                .map(|k| images[i * rows + k] * images[j * rows + k] * self.factors.inverse_pivots[k])
                .sum()
        };
        let mut jacobian = Cholesky::new(count, scratch);
        for i in 0..count {
            let others: f64 = (0..count).filter(|&j| j != i).map(|j| coupling(i, j)).sum();
            // Damped, so that a block that hardly answers does not ask the others to allow for a huge step.
            let mismatch = mean - step[i];
            let damping = larger(mismatch.abs() / reach, LEAST_RESPONSE) * shares[i];
            jacobian.add_row(i, |j| if j == i { others + damping } else { -coupling(i, j) });
            step[i] = shares[i] * mismatch;
        }
        jacobian.solve(step);

        // Tuning: away from r = 2 the weights inside the blocks change too, and whole steps would oscillate.
        let share = if self.r <= 2.0 { (self.r - 1.0).sqrt() } else { 0.5 * self.q() };
        self.log_factors
            .iter_mut()
            .zip(&*step)
            .for_each(|(log, step)| *log += smaller(larger(share * step, -reach), reach));
        let least = self.log_factors.iter().copied().fold(f64::INFINITY, smaller);
        self.log_factors.iter_mut().for_each(|log| *log = smaller(*log - least, -LEAST_WEIGHT.ln()));
    }

    /// At the minimum, δⱼ ∝ |zⱼ|^(q−1) in each block. The form with the positive power converges.
    #[inline(always)]
    fn reweight(&mut self) {
        let q = self.q();
        for (block, log_factor) in self.constraints.blocks().zip(&*self.log_factors) {
            let factor = log_factor.exp();
            let weights = &mut self.weights[block.clone()];
            match self.r {
                2.0 => weights.fill(factor),
                ..2.0 => write_powers(&self.delta[block], self.r, 2.0 - self.r, factor, weights),
                _ => write_powers(&self.z[block], q, q - 2.0, factor, weights),
            }
        }
    }

    fn run(&mut self, goal: Goal, solution: &mut [f64], scratch: &mut [f64]) -> Solved {
        let rows = self.y.len();
        let len = self.z.len();
        let products = rows * (rows / 2 + 4) * (len + PRODUCT_LATENCY);
        let work = (products + if self.r == 2.0 { 0 } else { POWERS_WORK * len }) as f64;

        let mut solved = Solved { distance: f64::INFINITY, work: 0.0 };
        let mut lower = 0.0;
        let [mut last_bound, mut last_top] = [0.0, f64::INFINITY];
        let mut reach = LARGEST_CHANGE;
        for count in 1..=MAX_REWEIGHTINGS {
            let bound = self.solve(count == 1);
            let top = largest(self.distances);
            solved.work += work;
            if top < solved.distance {
                solved.distance = top;
                solution.copy_from_slice(self.delta);
            }

            lower = larger(bound, lower);
            let is_near = solved.distance - lower <= goal.gap * solved.distance + goal.slack;
            let is_late = count >= ASSURED_REWEIGHTINGS && solved.work > goal.most_work;
            let is_decided = top < goal.enough || lower > goal.hopeless;
            if is_near || is_late || is_decided || !top.is_finite() {
                break;
            }

            // Either bound may slip a little on the way, but only a step that overshoots makes both worse.
            let has_overshot = bound < last_bound && top > last_top;
            reach = if has_overshot { 0.5 * reach } else { smaller(1.25 * reach, LARGEST_CHANGE) };
            [last_bound, last_top] = [bound, top];
            if self.distances.len() > 1 {
                self.balance(reach, scratch);
            }
            self.reweight();
        }
        solved
    }
}

/// Writes `scale`·(|x|/‖x‖ᵣ)^`power` for each x of `values`.
fn write_powers(values: &[f64], r: f64, power: f64, scale: f64, weights: &mut [f64]) {
    let inverse = 1.0 / larger(norm(r, values.iter().copied()), f64::MIN_POSITIVE);
    for (weight, value) in weights.iter_mut().zip(values) {
        *weight = scale * larger(value.abs() * inverse, LEAST_WEIGHT).powf(power);
    }
}

impl Constraints<'_> {
    /// Writes δ, for a finite `r` above 1.
    pub fn reweighted(&self, r: f64, goal: Goal, solution: &mut [f64]) -> Solved {
        let len = self.len();
        let rows = self.rows.len();
        let blocks = self.block_ends.len();
        let for_balance = blocks * (rows + 2) + room_for(blocks);
        with_scratch(3 * len + rows + 2 * blocks + room_for(rows) + for_balance, |mut scratch| {
            let mut take = |len: usize| scratch.split_off_mut(..len).unwrap_or_default();
            let mut reweighting = Reweighting {
                constraints: self,
                r,
                weights: take(len),
                factors: Cholesky::new(rows, take(room_for(rows))),
                y: take(rows),
                z: take(len),
                delta: take(len),
                distances: take(blocks),
                log_factors: take(blocks),
            };
            reweighting.weights.fill(1.0);
            reweighting.run(goal, solution, scratch)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::linalg::minimax::tests::{all_rows, check_against_brute_force, random_equations};

    const GOAL: Goal =
        Goal { gap: 1e-4, slack: 0.0, enough: 0.0, hopeless: f64::INFINITY, most_work: f64::INFINITY };

    #[test]
    fn many_blocks_agree_with_the_methods_for_the_outer_norms() {
        // Of n entries, ‖δ‖∞ ≤ ‖δ‖ᵣ ≤ n^(1/r)·‖δ‖∞, and ‖δ‖ᵣ ≤ ‖δ‖₁ ≤ n^(1 − 1/r)·‖δ‖ᵣ. Here n is at most 7.
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50 {
            let matrix = random_equations(&mut random, 8, 20);
            let constraints = all_rows(&matrix, &[4, 9, 13, 20]);
            let delta = &mut [0.0; 20];
            let over_largest = constraints.reweighted(40.0, GOAL, delta).distance
                / constraints.by_exchange(&[true; 20], 1e-10, delta).distance;
            let under_sum = constraints.by_simplex(&[true; 20], 1e-10, delta).distance
                / constraints.reweighted(1.05, GOAL, delta).distance;
            assert!((1.0..7f64.powf(1.0 / 40.0)).contains(&over_largest), "{over_largest}");
            assert!((1.0..7f64.powf(1.0 - 1.0 / 1.05)).contains(&under_sum), "{under_sum}");
        }
    }

    #[test]
    fn reweighting_reaches_the_minimum() {
        for r in [2.0, 1.2, 1.5, 5.0] {
            check_against_brute_force(r, 2e-4, |constraints, delta| constraints.reweighted(r, GOAL, delta));
        }
    }
}
