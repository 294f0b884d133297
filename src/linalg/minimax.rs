//! The solution of Aδ = b whose largest block has the least r-norm.
//!
//! For any y, with z = Aᵀy and 1/q + 1/r = 1, Hölder's inequality gives bᵀy = Σ zᵢᵀδᵢ ≤ max‖δᵢ‖ᵣ·Σ‖zᵢ‖q.
//! So each y bounds the minimum from below, and both methods here know how near they are.

use super::dense::Dense;
use super::float::{dot, larger, largest};
use super::norm::norm;
use crate::memory::with_scratch;
use std::ops::Range;

/// Under ten are usual in the 2-norm. Near r = 1 and r = ∞ the gap closes only as one over this.
const MAX_REWEIGHTINGS: usize = 400;
/// Weights stay within this of the largest, so that Cholesky's method keeps half its digits.
const LEAST_WEIGHT: f64 = 1e-8;
/// Tuning: limits on the exponent that balances blocks. It is 1 if they share one constraint, and grows
/// as their constraints become independent. And on the logarithm of one change, against overshooting.
const RATE_RANGE: [f64; 2] = [0.5, 64.0];
const LARGEST_CHANGE: f64 = 3.0;

/// The constraints: some rows of a matrix, in which column `target` is b and the columns after it are A.
pub(crate) struct Constraints<'a> {
    pub matrix: &'a Dense,
    pub rows: Range<usize>,
    pub target: usize,
    /// Where each block of δ ends.
    pub block_ends: &'a [usize],
}

impl Constraints<'_> {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.block_ends[self.block_ends.len() - 1]
    }

    #[inline(always)]
    pub(super) fn row(&self, k: usize) -> (&[f64], f64) {
        let row = &self.matrix.row(self.rows.start + k)[self.target..];
        (&row[1..=self.len()], row[0])
    }

    #[inline(always)]
    fn blocks(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        (0..self.block_ends.len())
            .map(|i| if i == 0 { 0 } else { self.block_ends[i - 1] }..self.block_ends[i])
    }

    /// Writes z = Aᵀy for the solution of A·diag(`weights`)·Aᵀy = b, by Cholesky's method without square
    /// roots. Returns bᵀy.
    #[inline]
    fn solve_weighted(&self, weights: &[f64], z: &mut [f64], scratch: &mut [f64]) -> f64 {
        let count = self.rows.len();
        let (y, scratch) = scratch.split_at_mut(count);
        let (inverse_pivots, lower) = scratch.split_at_mut(count);
        for i in 0..count {
            let (row, target) = self.row(i);
            z.iter_mut().zip(row).zip(weights).for_each(|((z, a), weight)| *z = a * weight);

            // Row i of L·D first, and then of L.
            let (above, own) = lower.split_at_mut(i * count);
            for j in 0..i {
                own[j] = dot(z, self.row(j).0) - dot(&own[..j], &above[j * count..]);
            }
            let mut pivot = dot(z, row);
            y[i] = target;
            for j in 0..i {
                let factor = own[j] * inverse_pivots[j];
                pivot -= factor * own[j];
                y[i] -= factor * y[j];
                own[j] = factor;
            }
            inverse_pivots[i] = if pivot > 0.0 { 1.0 / pivot } else { 0.0 };
        }

        z.fill(0.0);
        let mut product = 0.0;
        for i in (0..count).rev() {
            y[i] = (i + 1..count).fold(y[i] * inverse_pivots[i], |sum, j| sum - lower[j * count + i] * y[j]);
            let (row, target) = self.row(i);
            z.iter_mut().zip(row).for_each(|(z, a)| *z += y[i] * a);
            product += target * y[i];
        }
        product
    }

    /// Writes δ by reweighted least squares, to within the share `gap` of the minimum plus `slack`
    /// if it can, and
    /// returns its largest norm. `r` is finite.
    pub fn reweighted(&self, r: f64, gap: f64, slack: f64, solution: &mut [f64]) -> f64 {
        let len = self.len();
        let count = self.rows.len();
        let q = 1.0 / (1.0 - 1.0 / r);
        with_scratch(3 * len + count * (count + 2) + 4 * self.block_ends.len(), |scratch| {
            let (weights, scratch) = scratch.split_at_mut(len);
            let (z, scratch) = scratch.split_at_mut(len);
            let (delta, scratch) = scratch.split_at_mut(len);
            let (balance, scratch) = scratch.split_at_mut(4 * self.block_ends.len());
            let mut balance = Balance(balance.as_chunks_mut().0);
            weights.fill(1.0);

            let mut upper = f64::INFINITY;
            let mut lower = 0.0;
            for count in 0..MAX_REWEIGHTINGS {
                let product = self.solve_weighted(weights, z, scratch);
                (0..len).for_each(|j| delta[j] = weights[j] * z[j]);

                let mut top = 0.0;
                let mut dual = 0.0;
                for (block, [distance, ..]) in self.blocks().zip(&mut *balance.0) {
                    *distance = norm(r, delta[block.clone()].iter().copied());
                    top = largest(&[top, *distance]);
                    dual += norm(q, z[block].iter().copied());
                }
                if top < upper {
                    upper = top;
                    solution.copy_from_slice(delta);
                }
                lower = larger(product / dual, lower);
                if upper - lower <= gap * upper + slack || !top.is_finite() {
                    break;
                }

                // At the minimum, δⱼ ∝ |zⱼ|^(q−1) in each block. The form with the positive power converges.
                balance.update(top, r == 2.0 && count > 0, if r == 2.0 { 1.0 } else { RATE_RANGE[0] });
                for (block, [.., log_weight]) in self.blocks().zip(&*balance.0) {
                    let scale = log_weight.exp();
                    match r {
                        2.0 => weights[block].fill(scale),
                        ..2.0 => write_powers(&delta[block.clone()], r, 2.0 - r, scale, &mut weights[block]),
                        _ => write_powers(&z[block.clone()], q, q - 2.0, scale, &mut weights[block]),
                    }
                }
            }
            upper
        })
    }
}

/// Writes `scale`·(|x|/‖x‖ᵣ)^`power` for each x of `values`.
fn write_powers(values: &[f64], r: f64, power: f64, scale: f64, weights: &mut [f64]) {
    let inverse = 1.0 / larger(norm(r, values.iter().copied()), f64::MIN_POSITIVE);
    for (weight, value) in weights.iter_mut().zip(values) {
        *weight = scale * larger(value.abs() * inverse, LEAST_WEIGHT).powf(power);
    }
}

/// For each block: its distance, the logarithm of its last one, the last change of its log weight, and
/// that log weight. A block that is further than the mean is made stiffer (Lawson's rule).
struct Balance<'a>(&'a mut [[f64; 4]]);

impl Balance<'_> {
    #[inline]
    fn update(&mut self, top: f64, has_secant: bool, usual_rate: f64) {
        // A block at the least weight that is still the nearer cannot be balanced, and is left out.
        let mut mean = 0.0;
        let mut count = 0.0;
        for [distance, .., log_weight] in self.0.iter_mut() {
            let is_nearer = *distance < top;
            *distance = larger(*distance / top, LEAST_WEIGHT).ln();
            if *log_weight < -0.5 * LEAST_WEIGHT.ln() || !is_nearer {
                mean += *distance;
                count += 1.0;
            }
        }
        self.0.iter_mut().for_each(|[distance, ..]| *distance -= mean / count);

        // Barzilai and Borwein's rate, which for two blocks is the secant method.
        let moved: f64 = self.0.iter().map(|[.., change, _]| change * change).sum();
        let answered: f64 = self.0.iter().map(|[now, before, change, _]| change * (now - before)).sum();
        let rate = if has_secant && answered > 0.0 {
            (moved / answered).clamp(RATE_RANGE[0], RATE_RANGE[1])
        } else {
            usual_rate
        };

        for [now, before, change, log_weight] in self.0.iter_mut() {
            let wanted = *log_weight - (rate * *now).clamp(-LARGEST_CHANGE, LARGEST_CHANGE);
            let next = wanted.clamp(0.5 * LEAST_WEIGHT.ln(), -0.5 * LEAST_WEIGHT.ln());
            *change = next - *log_weight;
            *log_weight = next;
            *before = *now;
        }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// Two constraints on three unknowns leave a line, which is searched by brute force.
    pub fn check_against_brute_force(r: f64, within: f64, solve: impl Fn(&Constraints, &mut [f64]) -> f64) {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut matrix = Dense::default();
            matrix.reset(2, 4);
            (0..8).for_each(|k| matrix.row_mut(k / 4)[k % 4] = random.f64() - 0.5);
            let constraints = Constraints { matrix: &matrix, rows: 0..2, target: 0, block_ends: &[1, 3] };
            let mut delta = [0.0; 3];
            let found = solve(&constraints, &mut delta);

            let [(a, a_target), (b, b_target)] = [0, 1].map(|k| constraints.row(k));
            assert!((dot(a, &delta) - a_target).abs().max((dot(b, &delta) - b_target).abs()) < 1e-6 * found);
            let along = [0, 1, 2].map(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
            let value = |step: f64| {
                let moved = [0, 1, 2].map(|k| delta[k] + step * found * along[k] / largest(&along));
                moved[0].abs().max(norm(r, moved[1..].iter().copied()))
            };
            assert!((value(0.0) - found).abs() <= 1e-12 * found);
            assert!((-2000..2000).all(|k| value(f64::from(k) / 1000.0) >= found * (1.0 - within)), "r = {r}");
        }
    }

    #[test]
    fn reweighting_reaches_the_minimum() {
        for (r, within) in [(2.0, 2e-4), (1.0, 5e-3), (1.5, 2e-3), (5.0, 2e-3)] {
            check_against_brute_force(r, within, |constraints, delta| {
                constraints.reweighted(r, 1e-4, 0.0, delta)
            });
        }
    }
}
