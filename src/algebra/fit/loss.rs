//! The objective Σ λᵢ (ρ² + ε²)^(p/2), over the residuals ρ of each input i in allowances, and its
//! Newton step, which is a weighted least-squares problem.

use super::candidate::Fit;
use super::problem::Problem;
use super::step::{Equation, Step, Unknowns};
use crate::error::Result;
use crate::numeric::linalg::float::larger;
use crate::numeric::linalg::norm::{norm, power};

/// Rows that a high power ignores keep this weight, which damps the step.
pub(super) const LEAST_WEIGHT: f64 = 1e-13;

pub(super) struct Loss {
    pub power: f64,
    /// ε, in allowances.
    pub smoothing: f64,
    /// λ by input; empty when they are equal.
    pub multipliers: Vec<f64>,
    /// A stage on the way to another need not come nearer its minimum than this share.
    pub slack: f64,
}

pub(super) const SQUARES: Loss = Loss { power: 2.0, smoothing: 0.0, multipliers: Vec::new(), slack: 0.0 };

/// Orders fits: pins first, then the objective.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Merit {
    pub pin_miss: f64,
    /// The p-th root of the objective.
    pub value: f64,
}

/// The residuals of input `i` that are not pinned, in allowances.
fn scaled_residuals<'a>(
    problem: &'a Problem,
    fit: &'a Fit,
    i: usize,
) -> impl Iterator<Item = f64> + Clone + 'a {
    problem.inputs[i].in_allowances(&fit.parts[i].residual)
}

pub(super) fn largest_residual(problem: &Problem, fit: &Fit) -> f64 {
    norm(f64::INFINITY, (0..fit.parts.len()).flat_map(|i| scaled_residuals(problem, fit, i)))
}

/// The 2-norm, in allowances, of one rounding of every coefficient.
pub(super) fn rounding(problem: &Problem) -> f64 {
    let coefficients = problem.inputs.iter().flat_map(|input| input.in_allowances(&input.coefficients));
    f64::EPSILON * coefficients.map(|a| a * a).sum::<f64>().sqrt()
}

impl Loss {
    pub fn is_squares(&self) -> bool {
        self.power == 2.0
    }

    fn multiplier(&self, i: usize) -> f64 {
        self.multipliers.get(i).copied().unwrap_or(1.0)
    }

    pub fn merit(&self, problem: &Problem, fit: &Fit) -> Merit {
        let inputs = 0..fit.parts.len();
        let value = if self.is_squares() {
            let squares = |i| scaled_residuals(problem, fit, i).map(|r| r * r).sum::<f64>();
            inputs.map(|i| self.multiplier(i) * squares(i)).sum::<f64>().sqrt()
        } else {
            let smoothed = |r: f64| (r * r + self.smoothing.powi(2)).sqrt();
            let distance = |i| norm(self.power, scaled_residuals(problem, fit, i).map(smoothed));
            let terms: Vec<f64> =
                inputs.map(|i| self.multiplier(i).powf(1.0 / self.power) * distance(i)).collect();
            norm(self.power, terms.into_iter())
        };
        Merit { pin_miss: if value.is_finite() { fit.pin_miss() } else { f64::INFINITY }, value }
    }

    /// For one term φ(ρ) and a power other than 2: φ″, scaled so that the largest is about 1 and pins
    /// keep their lead; and ρφ″/φ′. Both ρ and ε are given in units of the largest residual.
    fn curvature(&self, residual: f64, smoothing: f64) -> (f64, f64) {
        let square = residual * residual;
        if self.power > 2.0 {
            return (larger(power(square.min(1.0), 0.5 * self.power - 1.0), LEAST_WEIGHT), self.power - 1.0);
        }

        // φ′ ∝ ρ(ρ² + ε²)^(p/2 − 1), and φ″ ∝ (ρ² + ε²)^(p/2 − 2)((p − 1)ρ² + ε²).
        let floor = smoothing * smoothing + f64::EPSILON.powi(2);
        let ratio = ((self.power - 1.0) * square + floor) / (square + floor);
        (((square + floor) / floor).powf(0.5 * self.power - 1.0) * ratio, ratio)
    }

    /// Newton's step: each row is weighted by φ″ and aims at φ′/φ″.
    pub fn step(&self, problem: &Problem, fit: &Fit, unknowns: Unknowns) -> Result<Step> {
        let unit =
            if self.is_squares() { 1.0 } else { larger(largest_residual(problem, fit), self.smoothing) };
        Step::new(problem, fit, unknowns, |i, k| {
            let input = &problem.inputs[i];
            let residual = fit.parts[i].residual[k];
            let scale = input.row_scale(k, input.per_allowance());
            if input.weights[k].is_infinite() {
                return Equation { weight: scale * scale, target: residual };
            }

            let (curvature, ratio) = match self.is_squares() {
                true => (1.0, 1.0),
                false => self.curvature(residual * scale / unit, self.smoothing / unit),
            };
            Equation { weight: self.multiplier(i) * curvature * scale * scale, target: residual / ratio }
        })
    }

    pub fn full_step(&self, problem: &Problem, fit: &Fit, unknowns: Unknowns) -> Result<Fit> {
        let step = self.step(problem, fit, unknowns)?;
        Ok(step.apply(problem, fit, &step.system.solve(), 1.0))
    }
}
