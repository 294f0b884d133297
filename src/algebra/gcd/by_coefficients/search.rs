//! The GCD within a coefficient tolerance: propose, refine, verify.

use super::greedy::Greedy;
use super::proposal::{Ranking, Shared, extension, from_divisor, from_subresultant, operands_of};
use super::simple::{Verdict, by_simple_roots};
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::elevation::{is_far, without_noisy_elevation};
use crate::algebra::fit::input::Input;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::refine::{nearest, nearest_within_tolerance};
use crate::algebra::fit::search::descend_degrees;
use crate::algebra::fit::small::projection::Projection;
use crate::algebra::fit::step::Unknowns;
use crate::algebra::fit::sylvester::{Operand, Subresultant, highest_plausible};
use crate::algebra::fit::tolerance::LEAST_TOLERANCE;
use crate::algebra::fit::unit::Unit;
use crate::algebra::multiple::structure::structure_of_input;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::degree::lower;
use crate::algebra::roots::complex::disc::{Disc, all_isolated};
use crate::algebra::roots::complex::solve::solve;
use crate::algebra::roots::{Root, count_of};
use crate::error::{Error, Result};

/// From this degree, the roots' own verdict is tried before the dearer subresultants.
const COSTLY_DEGREE: usize = 64;

fn discs_of(problem: &Problem) -> Result<Vec<Vec<Disc>>> {
    problem
        .inputs
        .iter()
        .map(|input| input.discs(problem.basis, problem.finder, Some(&input.uncertainty(problem.basis))))
        .collect()
}

/// The multiple roots of each input, as often as they count.
fn gathered(problem: &Problem) -> Result<Vec<Vec<Disc>>> {
    let of = |input| {
        let structure = structure_of_input(&problem.alone(input))?;
        Ok(structure.iter().flat_map(Root::copies).map(Disc::at).collect())
    };
    problem.inputs.iter().map(of).collect()
}

/// Gives `accept` each proposal of this degree until it returns a fit.
fn first_accepted(
    problem: &Problem,
    (ranking, operands): (&Ranking, &[Operand]),
    degree: usize,
    mut accept: impl FnMut(Fit) -> Result<Option<Fit>>,
) -> Result<Option<Fit>> {
    if operands.len() > 1
        && let Some(fit) =
            accept(from_subresultant(problem, &Subresultant::new(problem, operands, degree)?, degree)?)?
    {
        return Ok(Some(fit));
    }
    for skip_unpaired in [false, true] {
        if let Some(divisor) = ranking.divisor(problem.basis, degree, skip_unpaired)
            && let Some(fit) = accept(from_divisor(problem, divisor)?)?
        {
            return Ok(Some(fit));
        }
    }
    Ok(None)
}

fn verified(problem: &Problem, fit: Fit) -> Result<Option<Fit>> {
    nearest_within_tolerance(problem, fit, Unknowns::Both)
}

fn degree_of(fit: &Option<Fit>) -> usize {
    fit.as_ref().map_or(0, Fit::degree)
}

/// `best` with one more root, or a conjugate pair, until neither fits.
fn extended(problem: &Problem, mut best: Fit, most: usize) -> Result<Fit> {
    let mut by = 1;
    while by <= 2 && best.degree() + by <= most && !problem.is_exhausted() {
        let guess =
            extension(problem, &best, by)?.map(|divisor| from_divisor(problem, divisor)).transpose()?;
        match guess.map(|fit| verified(problem, fit)).transpose()?.flatten() {
            Some(higher) => {
                best = higher;
                by = 1;
            }
            None => by += 1,
        }
    }
    Ok(best)
}

/// The verified fit of the highest degree up to `most` that any proposal leads to, or the `best` known.
fn search(problem: &Problem, discs: &[Vec<Disc>], mut best: Option<Fit>, most: usize) -> Result<Option<Fit>> {
    let verify = |fit| verified(problem, fit);
    let ranking = Ranking::new(discs);
    let operands = operands_of(problem);

    // At high degree, one subresultant may confirm the roots' own verdict.
    if most >= COSTLY_DEGREE
        && let Some(divisor) = ranking.divisor(problem.basis, ranking.degree_at_jump(), false)
    {
        best = verify(from_divisor(problem, divisor)?)?;
    }
    let known = degree_of(&best);
    if known > 0 && (known >= most || !Subresultant::new(problem, &operands, known + 1)?.is_plausible()) {
        return Ok(best);
    }

    let most = highest_plausible(problem, &operands, most)?;
    let attempt = |degree| first_accepted(problem, (&ranking, &operands), degree, verify);
    best = descend_degrees(problem, known + 1, most, attempt)?.or(best);

    // Roots that noise has scattered match badly, so each input's are gathered again.
    if degree_of(&best) < most && problem.inputs.iter().all(|input| input.degree() < COSTLY_DEGREE) {
        let ranking = Ranking::new(&gathered(problem)?);
        let attempt = |degree| first_accepted(problem, (&ranking, &[]), degree, verify);
        best = descend_degrees(problem, degree_of(&best) + 1, most, attempt)?.or(best);
    }
    best.map(|fit| extended(problem, fit, most)).transpose()
}

/// The verified fit of the highest degree found, if that is above 0.
fn highest(problem: &Problem) -> Result<Option<Fit>> {
    let mut most = problem.least_degree();
    if most == 0 {
        return Ok(None);
    }
    if let [only] = problem.inputs {
        let mut fit = Fit::new(problem, only.at_true_degree().to_vec(), [vec![1.0]].into_iter());
        fit.measure(problem);
        return verified(problem, fit);
    }

    match by_simple_roots(problem)? {
        Verdict::Coprime => return Ok(None),
        Verdict::Common(fit) => return Ok(Some(fit)),
        Verdict::Open => {}
    }

    // At any degree, and with pins or elevation: if one input's discs are disjoint, those that the others'
    // meet bound the degree, and usually give the divisor.
    let discs = discs_of(problem)?;
    if let Some(isolated) = discs.iter().position(|discs| all_isolated(discs)) {
        let shared = Shared::new(&discs, isolated);
        if shared.degree == 0 {
            return Ok(None);
        }
        if shared.degree <= most
            && let Some(fit) = verified(problem, shared.fit(problem, &discs)?)?
        {
            return Ok(Some(fit));
        }
        most = most.min(shared.degree);
    }
    if !Projection::suits(problem) {
        return search(problem, &discs, None, most);
    }

    let mut greedy = Greedy::search(problem, most, problem.largest_cost())?;
    let most = greedy.highest_plausible();
    let fits = (1..=most).rev().filter_map(|degree| greedy.fit(degree));
    let best = fits.map(|fit| verified(problem, fit)).find_map(Result::transpose).transpose()?;
    if degree_of(&best) == most || problem.is_of_low_degree() {
        return Ok(best);
    }

    // Under high multiplicities the prices are lost in rounding, and only the proposals from the top succeed.
    search(problem, &discs, best, most)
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
    if Projection::suits(problem)
        && problem.inputs.len() > 1
        && let Some(fit) = Greedy::search(problem, degree, f64::INFINITY)?.fit(degree)
    {
        let fit = nearest(problem, fit, Unknowns::Both)?;
        if fit.worst(problem).is_finite() {
            return Ok(fit);
        }
    }

    let ranking = Ranking::new(&discs_at_rounding(problem)?);
    let operands = operands_of(problem);
    let mut best = None;
    let mut least = f64::INFINITY;
    let mut consider = |fit| {
        let fit = nearest(problem, fit, Unknowns::Both)?;
        let worst = fit.worst(problem);
        if worst < least {
            best = Some(fit.clone());
            least = worst;
        }
        // Nothing can improve on rounding error.
        Ok((worst <= LEAST_TOLERANCE || (best.is_some() && problem.is_exhausted())).then_some(fit))
    };
    first_accepted(problem, (&ranking, &operands), degree, &mut consider)?;
    best.ok_or_else(|| {
        Error::no_convergence(format!(
            "no divisor of `degree` {degree} was found that keeps the pinned coefficients"
        ))
    })
}

fn discs_at_rounding(problem: &Problem) -> Result<Vec<Vec<Disc>>> {
    problem.inputs.iter().map(|input| input.discs(problem.basis, problem.finder, None)).collect()
}
