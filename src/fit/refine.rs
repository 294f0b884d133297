//! Refinement of a fit to the nearest inputs: the least largest distance, in the caller's norm.
//!
//! A sequence of descents starts from least squares. The power p grows towards r, or for r < 2 the
//! smoothing ε shrinks. Lawson's rule raises λᵢ for whichever input is furthest.

use super::candidate::Fit;
use super::descent::{LEAST_WEIGHT, Loss, SQUARES, largest_residual, rounding};
use super::input::{Input, Problem};
use super::step::Moving;
use crate::error::Result;
use crate::linalg::banded::Shape;
use crate::linalg::float::{larger, largest, power_of_two};

/// Balancing ends when the largest distance is within this share of its lower bound.
pub(crate) const BALANCE_GAP: f64 = 1e-4;
/// All stages together may take the work of this many dense steps.
const CONTINUATION_STEPS: f64 = 2000.0;
const MAX_BALANCINGS: usize = 40;
/// The p-norm of n terms is within ln(n)/p of their ∞-norm.
const LARGEST_POWER: f64 = power_of_two(26);
/// The p-norm is about 1/p from the next stage's anyway; it is minimised to this share of that.
const STAGE_SLACK: f64 = 0.25;
/// Smoothing by ε changes the 1-norm by at most ε a term.
const LEAST_SMOOTHING: f64 = power_of_two(-26);

/// One least-squares solve for whatever is `moving`.
pub(crate) fn solve_for(problem: &Problem, fit: &Fit, moving: Moving) -> Result<Fit> {
    SQUARES.full_step(problem, fit, moving)
}

/// The way from the least-squares fit to the nearest in the caller's norm.
struct Continuation<'a> {
    problem: &'a Problem<'a>,
    moving: Moving,
    loss: Loss,
    current: Fit,
    /// The nearest fit so far, and its largest distance.
    best: (Fit, f64),
    /// The count of work at which it stops.
    deadline: f64,
}

impl Continuation<'_> {
    fn is_over(&self) -> bool {
        self.problem.is_exhausted() || self.problem.work.get() > self.deadline
    }

    fn advance(&mut self) -> Result<()> {
        self.current = self.loss.descend(self.problem, self.current.clone(), self.moving, f64::INFINITY)?;
        let worst = self.current.worst(self.problem);
        if worst < self.best.1 {
            self.best = (self.current.clone(), worst);
        }
        Ok(())
    }

    /// Lawson's iteration, until the largest distance is within `gap` of its lower bound.
    fn balance(&mut self, gap: f64) -> Result<()> {
        let (problem, r) = (self.problem, self.problem.norm);
        self.loss.multipliers.resize(problem.inputs.len(), 1.0);
        // With one shared constraint the distances go as λ^(−1/(r−1)), and this rate balances them at once.
        let (mut rate, mut furthest) = (larger(r - 1.0, 4.0 * gap), None);
        for _ in 0..MAX_BALANCINGS {
            let in_allowances = |(distance, input): (f64, &Input)| distance * input.per_allowance();
            let distances: Vec<f64> = self.current.distances(problem).map(in_allowances).collect();
            let (top, multipliers) = (largest(&distances), &self.loss.multipliers);
            // Any weighted mean of the distances, at its own minimum, bounds the minimax from below.
            let total: f64 = multipliers.iter().zip(&distances).map(|(l, d)| l * (d / top).powf(r)).sum();
            let bound = (total / multipliers.iter().sum::<f64>()).powf(1.0 / r);
            let is_unbalanced = top * (1.0 - bound) > gap * top + rounding(problem);
            if !is_unbalanced || self.is_over() {
                break;
            }
            let now_furthest = distances.iter().position(|&d| d == top);
            if furthest.is_some() {
                rate *= if furthest == now_furthest { 1.5 } else { 0.5 };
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
}

fn minimax(problem: &Problem, fit: Fit, moving: Moving) -> Result<Fit> {
    let (r, best) = (problem.norm, (fit.clone(), fit.worst(problem)));
    let rows = problem.inputs.iter().map(Input::len).sum();
    let deadline =
        problem.work.get() + CONTINUATION_STEPS * Shape { band: 0, width: 0, border: rows }.work(rows);
    let mut path = Continuation { problem, moving, loss: SQUARES, current: fit, best, deadline };
    // While the divisor moves, nothing finer than the balance is worth its cost.
    let (most_power, least_smoothing) = match moving {
        Moving::Both => (0.5 / BALANCE_GAP, BALANCE_GAP),
        _ => (LARGEST_POWER, LEAST_SMOOTHING),
    };
    while path.loss.power < r.min(most_power) && !path.is_over() {
        path.loss.power = (4.0 * path.loss.power).min(r);
        path.loss.slack = if path.loss.power < r { STAGE_SLACK / path.loss.power } else { 0.0 };
        path.advance()?;
    }
    // Near r = 1 the distances jump as λ changes, so λ is found while they are still smooth.
    let (unit, mut share) = (largest_residual(problem, &path.current), 1.0);
    while r < 2.0 && share > least_smoothing && !path.is_over() {
        share *= 0.25;
        (path.loss.power, path.loss.smoothing) = (r, share * unit);
        path.advance()?;
        path.balance(larger(0.125 * share, BALANCE_GAP))?;
    }
    if (2.0..most_power).contains(&r) {
        path.balance(BALANCE_GAP)?;
    }
    Ok(path.best.0)
}

/// The nearest fit that descent reaches from `fit`, which is measured.
pub(crate) fn nearest(problem: &Problem, fit: Fit, moving: Moving) -> Result<Fit> {
    let fit = SQUARES.descend(problem, fit, moving, f64::INFINITY)?;
    if is_final(problem, &fit) { Ok(fit) } else { minimax(problem, fit, moving) }
}

/// Whether a least-squares fit is also the nearest, or as near as rounding allows.
fn is_final(problem: &Problem, fit: &Fit) -> bool {
    let merit = SQUARES.merit(problem, fit);
    (problem.norm == 2.0 && fit.parts.len() == 1)
        || merit.pin_miss != 0.0
        || merit.value <= 4.0 * rounding(problem)
}

/// As [`nearest`], if that is within the tolerance. Gives up early where it cannot be.
pub(crate) fn nearest_within_tolerance(problem: &Problem, fit: Fit, moving: Moving) -> Result<Option<Fit>> {
    // n terms within one allowance in the r-norm have at most this sum of squares.
    let squares =
        |len: usize| if problem.norm <= 2.0 { 1.0 } else { (len as f64).powf(1.0 - 2.0 / problem.norm) };
    let hopeless = problem.inputs.iter().map(|input| squares(input.len())).sum::<f64>().sqrt();
    let mut fit = SQUARES.descend(problem, fit, moving, hopeless)?;
    if !is_final(problem, &fit) && SQUARES.merit(problem, &fit).value <= hopeless {
        fit = minimax(problem, fit, moving)?;
    }
    Ok(fit.is_within_tolerance(problem).then_some(fit))
}
