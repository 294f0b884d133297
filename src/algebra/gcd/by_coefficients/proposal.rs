//! First guesses at the divisor and the cofactors, and their verification.

use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::refine::{solve_for, within_tolerance};
use crate::algebra::fit::step::Unknowns;
use crate::algebra::fit::sylvester::{Operand, Subresultant};
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::factor::{RootFactor, from_roots};
use crate::error::Result;
use crate::numeric::linalg::float::largest;

/// The coefficients with these roots; the largest is 1.
pub(super) fn with_roots(basis: Basis, roots: impl Iterator<Item = RootFactor>) -> Vec<f64> {
    let mut coefficients = basis.unscaled(from_roots(&mut roots.collect::<Vec<_>>()));
    let scale = 1.0 / largest(&coefficients);
    coefficients.iter_mut().for_each(|a| *a *= scale);
    coefficients
}

/// The best cofactors for this divisor.
pub(super) fn from_divisor(problem: &Problem, divisor: Vec<f64>) -> Result<Fit> {
    let mut fit = solve_for(problem, &Fit::of_divisor(problem, divisor), Unknowns::Cofactors)?;
    fit.measure(problem);
    Ok(fit)
}

/// The cofactors from the null vector, and the best divisor for them.
pub(super) fn from_subresultant(
    problem: &Problem,
    subresultant: &Subresultant,
    degree: usize,
) -> Result<Fit> {
    let mut cofactors: Vec<Vec<f64>> =
        subresultant.cofactors().into_iter().map(|form| problem.basis.unscaled(form)).collect();
    let scale = 1.0 / cofactors.iter().map(|cofactor| largest(cofactor)).fold(0.0, f64::max);
    cofactors.iter_mut().flatten().for_each(|u| *u *= scale);
    solve_for(problem, &Fit::new(problem, vec![0.0; degree + 1], cofactors.into_iter()), Unknowns::Divisor)
}

/// The nearest fit that `guess` leads to, if that is within the tolerance.
pub(super) fn verified(problem: &Problem, guess: Fit) -> Result<Option<Fit>> {
    within_tolerance(problem, guess, Unknowns::Both, 0.0)
}

pub(super) fn degree_of(fit: &Option<Fit>) -> usize {
    fit.as_ref().map_or(0, Fit::degree)
}

pub(crate) fn operands_of(problem: &Problem) -> Vec<Operand> {
    problem.inputs.iter().map(|input| Operand::of(problem.basis, input)).collect()
}
