//! Degree elevation under noise, which moves roots at infinity to far but finite places.

use super::candidate::Fit;
use super::input::Input;
use super::problem::Problem;
use super::refine::within_tolerance;
use super::step::Unknowns;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::degree::{ELEVATION_JUMP, alternating_sum, highest_holding, lower};
use crate::error::Result;
use crate::numeric::linalg::norm::weighted_norm;
use num_complex::Complex64;

/// Tuning: a root this many interval lengths away may be a root at infinity that noise has moved.
/// A smaller value would drop true roots, and a larger one keep those of a multiple elevation.
const FAR: f64 = 16.0;

/// Whether the root u of a Bernstein polynomial is far from the interval: t = u/(1 + u).
#[inline]
pub(crate) fn is_far(u: Complex64) -> bool {
    FAR * FAR * (u + 1.0).norm_sqr() <= u.norm_sqr()
}

/// The inputs, each taken to have a true degree lower by `by`; and the furthest that one moves for
/// that, over its size.
fn lowered(problem: &Problem, by: usize) -> Result<(Vec<Input>, f64)> {
    let mut inputs = Vec::with_capacity(problem.inputs.len());
    let mut furthest = f64::EPSILON;
    for input in problem.inputs {
        let scales: Vec<f64> = (0..input.len()).map(|k| input.row_scale(k, input.per_allowance())).collect();
        let (coefficients, residual) = lower(&input.coefficients, &scales, input.raised() + by)?;
        inputs.push(Input { lowered: Some(coefficients), ..input.clone() });
        furthest = furthest.max(weighted_norm(problem.norm, &residual, &input.weights) / input.size);
    }
    Ok((inputs, furthest))
}

/// Whether every input is within the tolerance of a polynomial whose degree is lower by `by`.
fn can_fall(problem: &Problem, by: usize) -> Result<bool> {
    for input in &lowered(problem, by)?.0 {
        let alone = problem.alone(input);
        if within_tolerance(&alone, Fit::of_divisor(&alone, vec![1.0]), Unknowns::Cofactors, 0.0)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The inputs at a lower true degree, and by how much, if they all seem to be degree-elevated
/// under their noise. That needs either `far_roots` to account for it, or a jump in the distance.
pub(crate) fn without_noisy_elevation(
    problem: &Problem,
    far_roots: impl FnOnce() -> Result<usize>,
) -> Result<Option<(Vec<Input>, usize)>> {
    // The cheap test: an input can fall only if its leading coefficient is within its noise.
    let basis = problem.basis;
    let may_fall = |input: &Input| {
        let scales = basis.scales(input.len());
        let terms = input.coefficients.iter().zip(&*scales.high).map(|(a, scale)| a * scale);
        alternating_sum(terms).abs() <= input.uncertainty(basis).iter().sum()
    };
    if basis == Basis::Power || !problem.inputs.iter().all(may_fall) {
        return Ok(None);
    }

    let most = highest_holding(problem.least_degree(), |by| can_fall(problem, by))?;
    if most == 0 {
        return Ok(None);
    }

    // A smooth polynomial can fall too, but gradually, and its roots are not far.
    let next = if most == problem.least_degree() { 1.0 } else { lowered(problem, most + 1)?.1 };
    let is_sharp = next >= ELEVATION_JUMP * lowered(problem, most)?.1;
    let by = if is_sharp { most } else { most.min(far_roots()?) };
    Ok(if by == 0 { None } else { Some((lowered(problem, by)?.0, by)) })
}
