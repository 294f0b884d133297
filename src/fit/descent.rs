//! Newton's method on Σ λᵢ (ρ² + ε²)^(p/2), over the residuals ρ of each input i in allowances.
//! Each step is a weighted least-squares problem.

use super::candidate::Fit;
use super::input::Problem;
use super::step::{Moving, Step};
use crate::error::Result;
use crate::linalg::float::{larger, largest};
use crate::poly::norm::{norm, power};

/// Quadratic convergence needs under ten; large residuals converge only linearly.
const MAX_STEPS: usize = 60;
/// Steps that are allowed however much work has been spent.
const ASSURED_STEPS: usize = 3;
/// In a narrow curved valley, full steps climb before they converge; this many are tolerated.
const BOLD_STEPS: usize = 4;
const MAX_HALVINGS: usize = 12;
/// A descent ends when it can lower its objective by less than this share.
const LEAST_GAIN: f64 = 1e-9;
/// The same, while the divisor moves and steps are dear.
pub(crate) const LEAST_JOINT_GAIN: f64 = 1e-5;
/// A descent that is outside the tolerance gives up when it gains less than this share a step.
const HOPELESS_GAIN: f64 = 0.02;
/// Rows that a high power ignores keep this weight, which damps the step.
pub(crate) const LEAST_WEIGHT: f64 = 1e-13;

/// The objective of one stage.
pub(crate) struct Loss {
    pub power: f64,
    /// ε, in allowances.
    pub smoothing: f64,
    /// λ by input; empty when they are equal.
    pub multipliers: Vec<f64>,
    /// A stage on the way to another need not come nearer its minimum than this share.
    pub slack: f64,
}

pub(crate) const SQUARES: Loss = Loss { power: 2.0, smoothing: 0.0, multipliers: Vec::new(), slack: 0.0 };

/// The residuals of input `i` that are not pinned, in allowances.
fn scaled_residuals<'a>(
    problem: &'a Problem,
    fit: &'a Fit,
    i: usize,
) -> impl Iterator<Item = f64> + Clone + 'a {
    let (input, per_allowance) = (&problem.inputs[i], problem.inputs[i].per_allowance());
    let free = fit.parts[i].residual.iter().enumerate().filter(|&(k, _)| input.weights[k].is_finite());
    free.map(move |(k, r)| r * input.row_scale(k, per_allowance))
}

pub(crate) fn largest_residual(problem: &Problem, fit: &Fit) -> f64 {
    norm(f64::INFINITY, (0..fit.parts.len()).flat_map(|i| scaled_residuals(problem, fit, i)))
}

/// The 2-norm, in allowances, of one rounding of every coefficient.
pub(crate) fn rounding(problem: &Problem) -> f64 {
    let squares = problem.inputs.iter().map(|input| {
        let per_allowance = input.per_allowance();
        let free = (0..input.len()).filter(|&k| input.weights[k].is_finite());
        free.map(|k| (input.coefficients[k] * input.row_scale(k, per_allowance)).powi(2)).sum::<f64>()
    });
    f64::EPSILON * squares.sum::<f64>().sqrt()
}

/// Orders fits: pins first, then the objective.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Merit {
    pub pin_miss: f64,
    pub value: f64,
}

impl Loss {
    fn multiplier(&self, i: usize) -> f64 {
        self.multipliers.get(i).copied().unwrap_or(1.0)
    }

    /// The p-th root of the objective.
    pub fn merit(&self, problem: &Problem, fit: &Fit) -> Merit {
        let value = if self.power == 2.0 {
            let squares =
                |i| self.multiplier(i) * scaled_residuals(problem, fit, i).map(|r| r * r).sum::<f64>();
            (0..fit.parts.len()).map(squares).sum::<f64>().sqrt()
        } else {
            let of_input = |i| {
                let smoothed =
                    scaled_residuals(problem, fit, i).map(|r| (r * r + self.smoothing.powi(2)).sqrt());
                self.multiplier(i).powf(1.0 / self.power) * norm(self.power, smoothed)
            };
            norm(self.power, (0..fit.parts.len()).map(of_input).collect::<Vec<_>>().into_iter())
        };
        Merit { pin_miss: if value.is_finite() { fit.pin_miss() } else { f64::INFINITY }, value }
    }

    /// Newton's step: each row is weighted by φ″ and aims at φ′/φ″.
    fn step(&self, problem: &Problem, fit: &Fit, moving: Moving) -> Result<Step> {
        let unit =
            if self.power == 2.0 { 1.0 } else { larger(largest_residual(problem, fit), self.smoothing) };
        Step::new(problem, fit, moving, |i, k| {
            let (input, residual) = (&problem.inputs[i], fit.parts[i].residual[k]);
            let scale = input.row_scale(k, input.per_allowance());
            if input.weights[k].is_infinite() {
                return (scale * scale, residual);
            }
            if self.power == 2.0 {
                return (self.multiplier(i) * scale * scale, residual);
            }
            let (square, floor) =
                ((residual * scale / unit).powi(2), (self.smoothing / unit).powi(2) + f64::EPSILON.powi(2));
            let bend = ((self.power - 1.0) * square + floor) / (square + floor);
            // The largest weight is about 1, so that pins keep their lead.
            let curvature = match self.power < 2.0 {
                true => ((square + floor) / floor).powf(0.5 * self.power - 1.0) * bend,
                false => larger(power(square.min(1.0), 0.5 * self.power - 1.0), LEAST_WEIGHT),
            };
            let target = residual / if self.power < 2.0 { bend } else { self.power - 1.0 };
            (self.multiplier(i) * curvature * scale * scale, target)
        })
    }

    pub fn full_step(&self, problem: &Problem, fit: &Fit, moving: Moving) -> Result<Fit> {
        let step = self.step(problem, fit, moving)?;
        Ok(step.apply(problem, fit, &step.system.solve(), 1.0))
    }

    /// Minimises the objective. Above `hopeless`, slow progress is a reason to stop.
    pub fn descend(&self, problem: &Problem, mut best: Fit, moving: Moving, hopeless: f64) -> Result<Fit> {
        let (noise, squares) = (rounding(problem), self.power == 2.0);
        let least_gain =
            larger(self.slack, if moving == Moving::Both { LEAST_JOINT_GAIN } else { LEAST_GAIN });
        let mut merit = self.merit(problem, &best);
        let (mut bold, mut bold_steps) =
            (None::<Fit>, if squares && moving == Moving::Both { BOLD_STEPS } else { 0 });
        for count in 0..MAX_STEPS {
            if (merit.pin_miss == 0.0 && merit.value <= noise && (squares || count > 0))
                || (count >= ASSURED_STEPS && problem.is_exhausted())
            {
                break;
            }
            let from = bold.as_ref().unwrap_or(&best);
            let step = self.step(problem, from, moving)?;
            let (change, promised) = (step.system.solve(), step.system.misfit.sqrt());
            let mut trial = step.apply(problem, from, &change, 1.0);
            let mut trial_merit = self.merit(problem, &trial);
            let settled = squares
                && merit.pin_miss == 0.0
                && bold.is_none()
                && merit.value - promised <= least_gain * merit.value + noise;
            if settled {
                return Ok(if trial_merit <= (Merit { value: merit.value + 0.25 * noise, ..merit }) {
                    trial
                } else {
                    best
                });
            }
            // After a step this short, the neglected term ΔG·ΔU is below the gain that is worth having.
            let exact = moving != Moving::Both || largest(&change) <= least_gain;
            if squares
                && exact
                && trial_merit.pin_miss == 0.0
                && trial_merit.value <= promised * (1.0 + least_gain) + 2.0 * noise
            {
                return Ok(if trial_merit < merit { trial } else { best });
            }
            let (mut length, is_curved) =
                (1.0, moving == Moving::Both && largest(&change).powi(2) > f64::EPSILON);
            for halvings in 0..=MAX_HALVINGS {
                if trial_merit >= merit && is_curved && !problem.is_exhausted() {
                    // Variable projection: the best cofactors for the moved divisor.
                    trial = self.full_step(problem, &trial, Moving::Cofactors)?;
                    trial_merit = self.merit(problem, &trial);
                }
                if trial_merit < merit || bold_steps > 0 || bold.is_some() || halvings == MAX_HALVINGS {
                    break;
                }
                length *= if squares { 0.5 } else { 0.25 };
                trial = step.apply(problem, from, &change, length);
                trial_merit = self.merit(problem, &trial);
            }
            // Newton's steps on a high power fall short.
            while self.power > 2.0 && trial_merit < merit && (1.0..self.power).contains(&length) {
                length *= 2.0;
                let longer = step.apply(problem, from, &change, length);
                match self.merit(problem, &longer) {
                    longer_merit if longer_merit < trial_merit => {
                        (trial, trial_merit) = (longer, longer_merit)
                    }
                    _ => break,
                }
            }
            if trial_merit < merit {
                let gain = if merit.pin_miss > 0.0 {
                    1.0 - trial_merit.pin_miss / merit.pin_miss
                } else {
                    1.0 - trial_merit.value / merit.value
                };
                (best, merit, bold) = (trial, trial_merit, None);
                let is_hopeless = merit.value > hopeless && promised > hopeless && gain < HOPELESS_GAIN;
                if gain < least_gain || is_hopeless {
                    break;
                }
            } else if bold_steps > 0 && trial_merit.value.is_finite() {
                (bold, bold_steps) = (Some(trial), bold_steps - 1);
            } else if bold.is_some() || bold_steps > 0 {
                (bold, bold_steps) = (None, 0);
            } else {
                break;
            }
        }
        Ok(best)
    }
}
