//! The nearest inputs in the caller's norm, from a fit that is near them.
//!
//! One linearisation leaves only a few constraints Aδ = b on the residuals δ. The balance between the
//! inputs, and any norm, are found on those alone. The divisor then takes the step that gives this δ.

use super::projection::{Projection, Residuals};
use crate::algebra::fit::candidate::{Fit, standardise};
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::step::Unknowns;
use crate::algebra::poly::factor::{Factor, expand};
use crate::numeric::linalg::minimax::Constraints;
use crate::numeric::linalg::reweighting::Goal;
use std::ops::Range;

/// Refinement ends when the largest distance is within this share of its lower bound.
pub(crate) const BALANCE_GAP: f64 = 1e-4;
/// With the divisor fixed the problem is linear, and the methods for r = 1 and r = ∞ solve it to rounding.
const LINEAR_GAP: f64 = 1e-10;
/// One is enough unless the divisor is ill conditioned.
const MAX_LINEARISATIONS: usize = 12;
/// These are allowed however much work has been spent.
const ASSURED_LINEARISATIONS: usize = 3;
const MAX_HALVINGS: usize = 3;
/// Tuning: a fit is given up when even the linear model leaves it this many times over the bound.
pub(crate) const HOPELESS_EXCESS: f64 = 1.5;
/// One linearisation may take this share of the work that is left.
const REWEIGHTING_SHARE: f64 = 0.25;

/// The solution of the linearised problem.
struct Model {
    /// The residuals of all inputs in turn; none in the 2-norm, where the projection finds them.
    residuals: Vec<f64>,
    /// Of each coefficient of each factor.
    change: Vec<f64>,
    distance: f64,
}

/// Writes the least `residuals` that meet the constraints, to within the share `gap`, and returns their largest
/// distance. It may stop early once that is under the range that `matters`, or plainly above it.
pub(super) fn least_residuals(
    problem: &Problem,
    constraints: &Constraints,
    gap: f64,
    rounding: f64,
    matters: Range<f64>,
    residuals: &mut [f64],
) -> f64 {
    let is_free = || -> Vec<bool> {
        problem
            .inputs
            .iter()
            .flat_map(|input| input.weights.iter())
            .map(|weight| weight.is_finite())
            .collect()
    };
    let solved = match problem.norm {
        1.0 => constraints.by_simplex(&is_free(), gap, residuals),
        f64::INFINITY => constraints.by_exchange(&is_free(), gap, residuals),
        r => {
            let most_work = REWEIGHTING_SHARE * problem.hurried(1.0).work_left();
            let goal = Goal {
                gap: 0.5 * BALANCE_GAP,
                slack: rounding,
                enough: matters.start,
                hopeless: HOPELESS_EXCESS * matters.end,
                most_work,
            };
            constraints.reweighted(r, goal, residuals)
        }
    };
    problem.spend(solved.work);
    solved.distance
}

impl Projection<'_> {
    /// Linearises at `fit`, whose `factors` may move, and solves.
    fn model(&mut self, fit: &Fit, factors: &[Factor], matters: Range<f64>) -> Model {
        let problem = self.problem;
        self.project_residuals(fit, &fit.divisor, &[]);
        self.inputs.iter_mut().zip(&fit.parts).for_each(|(input, part)| input.complete(&part.cofactor));
        let is_euclidean = problem.norm == 2.0;
        let (unknowns, block_ends) =
            self.eliminate(factors, if is_euclidean { Residuals::Projected } else { Residuals::Whole });

        let constraints = Constraints {
            matrix: &self.system,
            rows: unknowns..self.system.rows(),
            target: unknowns,
            block_ends: &block_ends,
            is_orthonormal: false,
        };
        let mut residuals = vec![0.0; block_ends[block_ends.len() - 1]];
        let gap = if factors.is_empty() { LINEAR_GAP } else { 0.5 * BALANCE_GAP };
        let distance =
            least_residuals(problem, &constraints, gap, self.rounding.sqrt(), matters, &mut residuals);

        let mut change = Vec::new();
        self.solve_change(unknowns, &residuals, &mut change);
        if is_euclidean {
            residuals.clear();
        }
        Model { residuals, change, distance }
    }

    /// `fit` moved by `length` times the model's step, with the cofactors that suit the moved divisor.
    fn moved(&mut self, fit: &Fit, factors: &[Factor], model: &Model, length: f64) -> Fit {
        let basis = self.problem.basis;
        let mut moved = fit.clone();
        if fit.factors.is_empty() && !factors.is_empty() {
            let scales = basis.scales(fit.divisor.len());
            moved
                .divisor
                .iter_mut()
                .zip(&model.change)
                .zip(&*scales.high)
                .for_each(|((g, change), scale)| *g += length * change / scale);
            standardise(&mut moved.divisor);
        } else if !factors.is_empty() {
            let mut change = model.change.iter();
            for factor in &mut moved.factors {
                let share = length / factor.power as f64;
                factor.form.iter_mut().zip(&mut change).for_each(|(c, change)| *c += share * change);
            }
            moved.divisor = basis.unscaled(expand(&moved.factors, None));
        }

        // The residuals aimed at go the same share of the way.
        let present = self.problem.inputs.iter().zip(&fit.parts).flat_map(|(input, part)| {
            part.residual.iter().enumerate().map(|(k, r)| r * input.row_scale(k, input.per_allowance()))
        });
        let aim: Vec<f64> = model
            .residuals
            .iter()
            .zip(present)
            .map(|(aim, present)| present + length * (aim - present))
            .collect();
        self.project_residuals(fit, &moved.divisor, &aim);
        for (part, input) in moved.parts.iter_mut().zip(&self.inputs) {
            input.add_correction(&mut part.cofactor);
        }
        moved.measure_as_is(self.problem);
        moved
    }

    /// The nearest fit that descent reaches from `fit`, which is measured, and the largest distance that
    /// the last linear model promised. It stops early under the range that `matters`, or if it will plainly stay above it.
    pub fn nearest(&mut self, mut fit: Fit, unknowns: Unknowns, matters: Range<f64>) -> (Fit, f64) {
        let problem = self.problem;
        let rounding = self.rounding.sqrt();
        let mut worst = fit.worst(problem);
        let mut promised = worst;

        for count in 0..MAX_LINEARISATIONS {
            if worst < matters.start || (count >= ASSURED_LINEARISATIONS && problem.is_exhausted()) {
                break;
            }
            let factors = match unknowns {
                Unknowns::Cofactors => Vec::new(),
                _ if fit.factors.is_empty() => vec![Factor::new(problem.basis.scaled(&fit.divisor), 1)],
                _ => fit.factors.clone(),
            };
            let model = self.model(&fit, &factors, matters.clone());
            promised = model.distance;
            if promised.is_nan() || promised > HOPELESS_EXCESS * matters.end {
                break;
            }

            let lengths = (0..=MAX_HALVINGS).map(|halvings| 0.5f64.powi(halvings as i32));
            let mut trials = lengths
                .map(|length| self.moved(&fit, &factors, &model, length))
                .map(|trial| (trial.worst(problem), trial));
            let is_final = |distance: f64| distance <= model.distance * (1.0 + BALANCE_GAP) + rounding;
            let better = match is_final(worst) {
                true => trials.next().filter(|trial| trial.0 < worst),
                false => trials.find(|trial| trial.0 < worst),
            };
            let Some((nearer, trial)) = better else { break };

            let is_stalled = nearer > worst * (1.0 - BALANCE_GAP);
            worst = nearer;
            fit = trial;
            if is_stalled || (is_final(worst) && worst >= model.distance * (1.0 - BALANCE_GAP) - rounding) {
                break;
            }
        }
        (fit, promised)
    }
}
