//! From a least-squares fit to the least largest distance, in the caller's norm.
//!
//! In a sequence of descents the power p grows towards r, or for r < 2 the smoothing ε shrinks. Lawson's
//! rule raises λᵢ for whichever input is furthest.

use super::candidate::Fit;
use super::descent::descend;
use super::loss::{LEAST_WEIGHT, Loss, SQUARES, largest_residual, rounding};
use super::problem::Problem;
use super::small::nearest::BALANCE_GAP;
use super::step::Unknowns;
use crate::error::Result;
use crate::numeric::linalg::banded::Layout;
use crate::numeric::linalg::float::{larger, largest, power_of_two};

/// All stages together may take the work of this many dense steps.
const CONTINUATION_STEPS: f64 = 2000.0;
/// Under ten are usual; the rest serve a rate that has to be found by trial.
const MAX_BALANCINGS: usize = 40;
/// Tuning: each stage multiplies the power, or divides the smoothing, by this. A larger factor saves
/// stages, but starts each further from its minimum.
const STAGE_FACTOR: f64 = 4.0;
/// The p-norm of n terms is within ln(n)/p of their ∞-norm.
const LARGEST_POWER: f64 = power_of_two(26);
/// The p-norm is about 1/p from the next stage's anyway; it is minimised to this share of that.
const STAGE_SLACK: f64 = 0.25;
/// Smoothing by ε changes the 1-norm by at most ε a term.
const LEAST_SMOOTHING: f64 = power_of_two(-26);
/// Tuning: Lawson's exponent grows by the first factor while the same input stays furthest, and
/// shrinks by the second after an overshoot. Their product is below 1, so that oscillation dies out.
const RATE_CHANGES: [f64; 2] = [1.5, 0.5];

/// The way from the least-squares fit to the nearest in the caller's norm.
struct Continuation<'a> {
    problem: &'a Problem<'a>,
    unknowns: Unknowns,
    loss: Loss,
    current: Fit,
    /// The nearest fit so far, and its largest distance.
    best: (Fit, f64),
}

impl Continuation<'_> {
    /// Minimises the present loss.
    fn advance(&mut self) -> Result<()> {
        self.current = descend(&self.loss, self.problem, self.current.clone(), self.unknowns, f64::INFINITY)?;
        let worst = self.current.worst(self.problem);
        if worst < self.best.1 {
            self.best = (self.current.clone(), worst);
        }
        Ok(())
    }

    /// Lawson's iteration, until the largest distance is within `gap` of its lower bound.
    fn balance(&mut self, gap: f64) -> Result<()> {
        let problem = self.problem;
        let r = problem.norm;
        self.loss.multipliers.resize(problem.inputs.len(), 1.0);
        // With one shared constraint the distances go as λ^(−1/(r−1)), and this rate balances them at
        // once. At r = 1 the smoothing, which is of the order of the gap, takes the place of r − 1.
        let mut rate = larger(r - 1.0, STAGE_FACTOR * gap);
        let mut furthest = None;

        for _ in 0..MAX_BALANCINGS {
            let distances: Vec<f64> = self.current.distances_in_allowances(problem).collect();
            let top = largest(&distances);
            let multipliers = &self.loss.multipliers;

            // Any weighted mean of the distances, at its own minimum, bounds the minimax from below.
            let total: f64 = multipliers.iter().zip(&distances).map(|(l, d)| l * (d / top).powf(r)).sum();
            let bound = (total / multipliers.iter().sum::<f64>()).powf(1.0 / r);
            let is_unbalanced = top * (1.0 - bound) > gap * top + rounding(problem);
            if !is_unbalanced || self.problem.is_exhausted() {
                break;
            }

            let now_furthest = distances.iter().position(|&d| d == top);
            if furthest.is_some() {
                rate *= RATE_CHANGES[usize::from(furthest != now_furthest)];
            }
            furthest = now_furthest;

            let multipliers = &mut self.loss.multipliers;
            multipliers.iter_mut().zip(&distances).for_each(|(l, d)| *l *= (d / top).powf(rate));
            let scale = largest(multipliers);
            multipliers.iter_mut().for_each(|l| *l = larger(*l / scale, LEAST_WEIGHT));
            self.advance()?;
        }
        Ok(())
    }

    /// For r ≥ 2. Beyond `most` the power alone balances the inputs.
    fn raise_power(&mut self, most: f64) -> Result<()> {
        let r = self.problem.norm;
        while self.loss.power < r.min(most) && !self.problem.is_exhausted() {
            self.loss.power = (STAGE_FACTOR * self.loss.power).min(r);
            self.loss.slack = if self.loss.power < r { STAGE_SLACK / self.loss.power } else { 0.0 };
            self.advance()?;
        }
        if r < most { self.balance(BALANCE_GAP) } else { Ok(()) }
    }

    /// For r < 2. Near r = 1 the distances jump as λ changes, so λ is found while they are still smooth.
    fn shrink_smoothing(&mut self, least: f64) -> Result<()> {
        let unit = largest_residual(self.problem, &self.current);
        let mut share = 1.0;
        self.loss.power = self.problem.norm;
        while share > least && !self.problem.is_exhausted() {
            share /= STAGE_FACTOR;
            self.loss.smoothing = share * unit;
            self.advance()?;
            // To half the next stage's smoothing; a finer balance would be lost there.
            self.balance(larger(0.5 * share / STAGE_FACTOR, BALANCE_GAP))?;
        }
        Ok(())
    }
}

/// The nearest fit that is reached from the least-squares `fit`.
pub(super) fn minimax(problem: &Problem, fit: Fit, unknowns: Unknowns) -> Result<Fit> {
    let dense_step = Layout { band: 0, width: 0, border: problem.rows() }.work(problem.rows());
    let problem = &problem.for_at_most(CONTINUATION_STEPS * dense_step);
    let best = (fit.clone(), fit.worst(problem));
    let mut path = Continuation { problem, unknowns, loss: SQUARES, current: fit, best };

    // While the divisor moves, nothing finer than the balance is worth its cost.
    let (most_power, least_smoothing) = match unknowns {
        Unknowns::Both => (0.5 / BALANCE_GAP, BALANCE_GAP),
        _ => (LARGEST_POWER, LEAST_SMOOTHING),
    };
    match problem.norm < 2.0 {
        true => path.shrink_smoothing(least_smoothing)?,
        false => path.raise_power(most_power)?,
    }
    Ok(path.best.0)
}
