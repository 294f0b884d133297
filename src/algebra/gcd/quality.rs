//! What can be said about a result: its condition, whether its degree is the highest, and its own roots.

use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::input::Input;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::step::{Equation, Step, Unknowns, anchor};
use crate::algebra::fit::sylvester::Subresultant;
use crate::algebra::fit::unit::Unit;
use crate::algebra::gcd::by_coefficients::proposal::operands_of;
use crate::algebra::multiple::structure::Subject;
use crate::algebra::roots::Root;
use crate::algebra::roots::complex::disc::Uncertainty;
use crate::algebra::roots::complex::solve::solve;
use crate::error::Result;
use crate::numeric::linalg::float::{dot, irregular, make_unit};
use crate::numeric::linalg::norm::norm;

/// The largest change in the direction of the divisor for a change in the inputs, to first order.
/// Each input's change is in its weighted 2-norm, over `unit(input)`.
pub(super) fn sensitivity(problem: &Problem, fit: &Fit, unit: impl Fn(&Input) -> f64) -> Result<f64> {
    /// Power iteration is then within a few percent, from any reasonable start.
    const STEPS: usize = 12;
    let step = Step::new(problem, fit, Unknowns::Both, |i, k| {
        let input = &problem.inputs[i];
        Equation {
            weight: input.row_scale(k, 1.0 / unit(input).max(f64::EPSILON.powi(2))).powi(2),
            target: 0.0,
        }
    })?;

    // Only the part of a change that is normal to the divisor turns it.
    let mut direction = fit.divisor.clone();
    let length = make_unit(&mut direction);
    let held = anchor(&fit.divisor);
    let turn = |change: &mut [f64]| {
        let along = dot(change, &direction);
        change.iter_mut().zip(&direction).for_each(|(x, g)| *x -= along * g);
    };

    // Power iteration on the divisor's block of (JᵀWJ)⁻¹, whose largest eigenvalue is the square.
    let mut change = irregular(direction.len());
    let mut growth = 0.0;
    for _ in 0..STEPS {
        let mut all = vec![0.0; step.system.columns()];
        turn(&mut change);
        change[held] = 0.0;
        all[step.divisor_at..][..change.len()].copy_from_slice(&change);
        step.system.solve_normal(&mut all, f64::EPSILON.powi(4));
        change.copy_from_slice(&all[step.divisor_at..][..direction.len()]);
        turn(&mut change);
        growth = make_unit(&mut change);
    }
    Ok(if growth.is_finite() { growth.sqrt() / length } else { f64::INFINITY })
}

/// Whether no inputs within the tolerance share a divisor of a degree above this one.
pub(super) fn is_maximal(problem: &Problem, degree: usize) -> Result<bool> {
    if degree >= problem.least_degree() || problem.inputs.len() == 1 {
        return Ok(degree >= problem.least_degree());
    }
    let balanced = Unit::of(problem).map(|unit| unit.inputs(problem.inputs));
    let problem = &Problem { inputs: balanced.as_deref().unwrap_or(problem.inputs), ..*problem };
    Ok(Subresultant::new(problem, &operands_of(problem), degree + 1)?.is_impossible())
}

/// The roots of the divisor in u, with the multiplicities that the inputs allow it.
pub(super) fn divisor_roots(problem: &Problem, fit: &Fit) -> Result<Vec<Root>> {
    match Unit::of(problem) {
        Some(unit) => {
            unit.roots(problem, |balanced| structure_of(balanced, &unit.fit(problem, balanced, fit)))
        }
        None => structure_of(problem, fit),
    }
}

fn structure_of(problem: &Problem, fit: &Fit) -> Result<Vec<Root>> {
    let basis = problem.basis;
    let len = fit.divisor.len();
    let form = basis.scaled(&fit.divisor);
    // The 2-norm of a change is at most √n times any other.
    let spread = sensitivity(problem, fit, |input| input.allowed * (input.len() as f64).sqrt())?;
    let moved = (spread.min(1.0) + f64::EPSILON) * norm(2.0, fit.divisor.iter().copied());
    let uncertainty = basis.scaled(&vec![moved; len]);
    let discs = solve(basis, &form, Some(Uncertainty { sizes: &uncertainty, factor: 1.0 }), problem.finder)?;
    Subject { form: &form, uncertainty: &uncertainty, discs: &discs, divides: Some(fit) }.structure(problem)
}
