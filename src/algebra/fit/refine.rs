//! Refinement of a fit to the nearest inputs: by projection where that serves, and then by the general method.

use super::candidate::Fit;
use super::choice::finishes_by_projection;
use super::continuation::minimax;
use super::descent::descend;
use super::loss::{SQUARES, rounding};
use super::problem::Problem;
use super::small::nearest::BALANCE_GAP;
use super::small::projection::Projection;
use super::step::Unknowns;
use crate::error::Result;
use std::ops::Range;

/// Rounding the divisor, the cofactor and the input leaves a residual of up to this many roundings.
const EXACT_FIT_ROUNDINGS: f64 = 4.0;

/// The method for low degrees is done if it ends within this factor of its linear model. Otherwise the
/// valley is too curved for it, or the product cancels, and the general method goes on from there.
const KEPT_PROMISE: f64 = 1.0 + 10.0 * BALANCE_GAP;

/// One least-squares solve for the `unknowns`.
pub(crate) fn solve_for(problem: &Problem, fit: &Fit, unknowns: Unknowns) -> Result<Fit> {
    SQUARES.full_step(problem, fit, unknowns)
}

/// Whether `fit` is within so many `roundings` of the inputs.
fn is_exact(problem: &Problem, fit: &Fit, roundings: f64) -> bool {
    let merit = SQUARES.merit(problem, fit);
    merit.pin_miss == 0.0 && merit.value <= roundings * rounding(problem)
}

/// Whether `fit` is as near as a linear model `promised`, and so needs no further step.
pub(crate) fn keeps_promise(problem: &Problem, fit: &Fit, promised: f64) -> bool {
    fit.worst(problem) <= KEPT_PROMISE * promised + EXACT_FIT_ROUNDINGS * rounding(problem)
}

/// Least squares, and then the caller's norm unless the distance is plainly over `limit` allowances.
fn in_general(problem: &Problem, start: Fit, unknowns: Unknowns, limit: f64) -> Result<Fit> {
    let hopeless = limit * problem.largest_cost().sqrt();
    let fit = descend(&SQUARES, problem, start, unknowns, hopeless)?;
    let merit = SQUARES.merit(problem, &fit);
    let is_nearest =
        (problem.norm == 2.0 && fit.parts.len() == 1) || is_exact(problem, &fit, EXACT_FIT_ROUNDINGS);
    if is_nearest || merit.pin_miss != 0.0 || merit.value > hopeless {
        return Ok(fit);
    }
    minimax(problem, fit, unknowns)
}

/// Refines `fit`, which is measured. It may stop under the range of distances that `matters`, or plainly above it.
fn refined(problem: &Problem, mut fit: Fit, unknowns: Unknowns, matters: Range<f64>) -> Result<Fit> {
    // With the divisor fixed, the minimum is promised. Otherwise this is one of many searches.
    let problem = &if unknowns == Unknowns::Both { problem.hurried(1.0) } else { *problem };
    if finishes_by_projection(problem, fit.degree(), unknowns) {
        if is_exact(problem, &fit, 1.0) {
            return Ok(fit);
        }
        let promised;
        (fit, promised) = Projection::new(problem).nearest(fit, unknowns, matters.clone());
        let is_settled = fit.worst(problem) < matters.start || KEPT_PROMISE * promised > matters.end;
        if is_settled || keeps_promise(problem, &fit, promised) {
            return Ok(fit);
        }
    }

    let other = in_general(problem, fit.clone(), unknowns, matters.end)?;
    Ok(if fit.worst(problem) < other.worst(problem) { fit } else { other })
}

/// The nearest fit that descent reaches from `fit`, which is measured.
pub(crate) fn nearest(problem: &Problem, fit: Fit, unknowns: Unknowns) -> Result<Fit> {
    refined(problem, fit, unknowns, 0.0..f64::INFINITY)
}

/// As [`nearest`], if that is within the tolerance. It may stop at any distance under `enough` allowances.
pub(crate) fn within_tolerance(
    problem: &Problem,
    fit: Fit,
    unknowns: Unknowns,
    enough: f64,
) -> Result<Option<Fit>> {
    Ok(Some(refined(problem, fit, unknowns, enough..1.0)?).filter(|fit| fit.is_within_tolerance(problem)))
}
