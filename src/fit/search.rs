//! The search for the highest degree that can be verified, and for degrees lost in noise.

use super::candidate::Fit;
use super::input::{Input, Problem};
use super::refine::nearest_within_tolerance;
use super::step::Moving;
use crate::error::Result;
use crate::poly::basis::Basis;
use crate::poly::degree::{ELEVATION_JUMP, highest_holding, lower};
use crate::poly::norm::weighted_norm;
use num_complex::Complex64;

/// Until this much work is spent, every degree is tried; then the stride doubles.
const THOROUGH_WORK: f64 = 1e9;
/// A root this many interval lengths away may be a root at infinity that noise has moved.
const FAR: f64 = 16.0;

/// The success of `attempt` at the highest degree in `least..=most` that the work allows.
pub(crate) fn descend_degrees<T>(
    problem: &Problem,
    least: usize,
    most: usize,
    mut attempt: impl FnMut(usize) -> Result<Option<T>>,
) -> Result<Option<T>> {
    // Degrees from `failed` up are given up, and those below `least` are not wanted.
    let (mut best, mut least, mut failed, mut stride) = (None, least, most + 1, 1);
    while least < failed && (failed == most + 1 || !problem.is_exhausted()) {
        let degree = failed - stride.min((failed - least).div_ceil(2));
        match attempt(degree)? {
            Some(found) => (best, least) = (Some(found), degree + 1),
            None => failed = degree,
        }
        if problem.work.get() > THOROUGH_WORK {
            stride = (2 * stride).min(most + 1);
        }
    }
    Ok(best)
}

/// Whether the root u of a Bernstein polynomial is far from the interval: t = u/(1 + u).
#[inline]
pub(crate) fn is_far(u: Complex64) -> bool {
    FAR * FAR * (u + 1.0).norm_sqr() <= u.norm_sqr()
}

/// `input` taken to have a true degree lower by `by`, and how far that moves it.
fn lowered(problem: &Problem, input: &Input, by: usize) -> Result<(Input, f64)> {
    let scales: Vec<f64> = (0..input.len()).map(|k| input.row_scale(k, input.per_allowance())).collect();
    let (coefficients, residual) = lower(&input.coefficients, &scales, input.raised() + by)?;
    Ok((
        Input { lowered: Some(coefficients), ..input.clone() },
        weighted_norm(problem.norm, &residual, &input.weights),
    ))
}

/// The inputs at a lower true degree, and by how much, if they all seem to be degree-elevated
/// under their noise. That needs either `far_roots` to account for it, or a jump in the distance.
pub(crate) fn without_noisy_elevation(
    problem: &Problem,
    far_roots: impl FnOnce() -> Result<usize>,
) -> Result<Option<(Vec<Input>, usize)>> {
    let basis = problem.basis;
    let may_fall = |input: &Input| {
        let alternating = basis.scaled(&input.coefficients).iter().fold(0.0, |sum, c| c - sum);
        alternating.abs() <= input.reach(basis).iter().sum()
    };
    if basis == Basis::Power || !problem.inputs.iter().all(may_fall) {
        return Ok(None);
    }
    let all_lowered =
        |by| problem.inputs.iter().map(|input| lowered(problem, input, by)).collect::<Result<Vec<_>>>();
    let most = highest_holding(problem.least_degree(), |by| {
        for (input, _) in all_lowered(by)? {
            let alone = Problem { inputs: std::slice::from_ref(&input), ..*problem };
            if nearest_within_tolerance(&alone, Fit::of_divisor(&alone, vec![1.0]), Moving::Cofactors)?
                .is_none()
            {
                return Ok(false);
            }
        }
        Ok(true)
    })?;
    if most == 0 {
        return Ok(None);
    }
    let worst = |by| -> Result<f64> {
        Ok(all_lowered(by)?
            .iter()
            .fold(f64::EPSILON, |top, (input, distance)| top.max(distance / input.size)))
    };
    let next = if most == problem.least_degree() { 1.0 } else { worst(most + 1)? };
    let by = if next >= ELEVATION_JUMP * worst(most)? { most } else { most.min(far_roots()?) };
    Ok(if by == 0 {
        None
    } else {
        Some((all_lowered(by)?.into_iter().map(|(input, _)| input).collect(), by))
    })
}
