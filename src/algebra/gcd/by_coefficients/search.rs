//! The GCD within a coefficient tolerance or of a fixed degree: which searches run, and in what order.

use super::from_the_top;
use super::greedy::Greedy;
use super::proposal::{degree_of, verified};
use super::simple::by_simple_roots;
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::choice::{gives_way, grows_greedily};
use crate::algebra::fit::elevation::{is_far, without_noisy_elevation};
use crate::algebra::fit::input::Input;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::refine::nearest;
use crate::algebra::fit::step::Unknowns;
use crate::algebra::fit::unit::Unit;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::degree::lower;
use crate::algebra::roots::complex::solve::solve;
use crate::algebra::roots::count_of;
use crate::error::{Error, Result};
use crate::numeric::quick_path::QuickPath;

/// The verified fit of the highest degree found, if that is above 0. Each search may raise the best fit or lower
/// the bound on the degree, and the next runs only while those differ.
fn highest(problem: &Problem) -> Result<Option<Fit>> {
    let mut most = problem.least_degree();
    let mut best = None;
    if let ([only], 1..) = (problem.inputs, most) {
        let mut fit = Fit::new(problem, only.at_true_degree().to_vec(), [vec![1.0]].into_iter());
        fit.measure(problem);
        return verified(problem, fit);
    }

    if most > 0 && QuickPath::SimpleCommonRoots.is_on() {
        (most, best) = by_simple_roots(problem)?;
    }
    let is_greedy = grows_greedily(problem);
    if degree_of(&best) < most && is_greedy {
        (best, most) = Greedy::search(problem, most, problem.largest_cost())?.highest()?;
    }
    if degree_of(&best) < most && (!is_greedy || gives_way(problem)) {
        (best, most) = from_the_top::highest(&problem.hurried(1.0), best, most)?;
    }

    if degree_of(&best) >= most {
        problem.work.is_cut_short.set(false);
    }
    Ok(best)
}

/// As [`highest`], but a root at infinity that noise has made finite is not common either. Returns
/// the inputs at their lower degrees if it found such roots.
pub(crate) fn within_tolerance(problem: &Problem) -> Result<(Option<Fit>, Option<Vec<Input>>)> {
    if let Some(unit) = Unit::of(problem) {
        let inputs = unit.inputs_with_room(problem.inputs);
        let fit = highest(&Problem { inputs: &inputs, ..*problem })?;
        let restored = fit.map(|fit| unit.restore_fit(problem, &fit));
        // Coefficients that underflow in the caller's unit can spoil it; the search is then made there.
        if restored.as_ref().is_none_or(|fit| fit.is_within_tolerance(problem)) {
            return Ok((restored, None));
        }
    }

    let Some(fit) = highest(problem)? else { return Ok((None, None)) };
    let far_roots = || {
        let discs = solve(problem.basis, &problem.basis.scaled(&fit.divisor), None, problem.finder)?;
        Ok(discs.iter().filter(|disc| is_far(disc.centre)).map(|disc| count_of(disc.centre)).sum())
    };
    if let Some((inputs, by)) = without_noisy_elevation(problem, far_roots)? {
        let lower = highest(&Problem { inputs: &inputs, ..*problem })?;
        if degree_of(&lower) + by >= fit.degree() {
            return Ok((lower, Some(inputs)));
        }
    }
    Ok((Some(fit), None))
}

/// Lets an elevated input keep enough of its stored degree to have a divisor of this one.
pub(crate) fn make_room(basis: Basis, input: &mut Input, degree: usize) -> Result<()> {
    if input.degree() < degree {
        input.lowered = Some(match basis {
            Basis::Power => input.coefficients[..=degree].to_vec(),
            Basis::Bernstein => {
                lower(&input.coefficients, &vec![1.0; input.len()], input.len() - 1 - degree)?.0
            }
        });
    }
    Ok(())
}

/// The nearest fit found of this degree, which is positive and which every input has room for.
pub(crate) fn of_degree(problem: &Problem, degree: usize) -> Result<Fit> {
    if grows_greedily(problem)
        && let Some(fit) = Greedy::search(problem, degree, f64::INFINITY)?.fit(degree)
    {
        let fit = nearest(problem, fit, Unknowns::Both)?;
        if fit.worst(problem).is_finite() {
            return Ok(fit);
        }
    }

    from_the_top::of_degree(problem, degree)?.ok_or_else(|| {
        Error::no_convergence(format!(
            "no divisor of `degree` {degree} was found that keeps the pinned coefficients"
        ))
    })
}
