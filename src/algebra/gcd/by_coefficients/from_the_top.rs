//! The general search: bound the degree, and go down from there with proposals from null vectors and from
//! matched roots. Each kind of proposal finds cases that another misses.

use super::proposal::{degree_of, from_divisor, from_subresultant, operands_of, verified};
use super::ranking::{Ranking, extension};
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::input::Input;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::refine::nearest;
use crate::algebra::fit::search::descend_degrees;
use crate::algebra::fit::step::Unknowns;
use crate::algebra::fit::sylvester::{Operand, Subresultant, highest_plausible};
use crate::algebra::fit::tolerance::LEAST_TOLERANCE;
use crate::algebra::multiple::structure::structure_of_input;
use crate::algebra::roots::Root;
use crate::algebra::roots::complex::disc::Disc;
use crate::error::Result;

/// Tuning: from this degree, the roots' own verdict is tried before the dearer subresultants.
const COSTLY_DEGREE: usize = 64;

/// The roots of all inputs, matched. Their discs allow for the tolerance if there is one.
fn ranking(problem: &Problem, has_tolerance: bool) -> Result<Ranking> {
    let discs_of = |input: &Input| {
        let uncertainty = has_tolerance.then(|| input.uncertainty(problem.basis));
        input.discs(problem.basis, problem.finder, uncertainty.as_deref())
    };
    Ok(Ranking::new(&problem.inputs.iter().map(discs_of).collect::<Result<Vec<_>>>()?))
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

/// The verified fit of the highest degree up to `most` that any proposal leads to, or the `best` known; and the
/// highest degree that is still plausible.
pub(super) fn highest(problem: &Problem, mut best: Option<Fit>, most: usize) -> Result<(Option<Fit>, usize)> {
    let verify = |fit| verified(problem, fit);
    let ranking = ranking(problem, true)?;
    let operands = operands_of(problem);

    // At high degree the roots speak first, and one subresultant may confirm them.
    let is_costly = problem.inputs.iter().any(|input| input.degree() >= COSTLY_DEGREE);
    if is_costly {
        if let Some(divisor) = ranking.divisor(problem.basis, ranking.degree_at_jump(), false) {
            best = verify(from_divisor(problem, divisor)?)?.or(best);
        }
        best = ranking.cheapest(problem, degree_of(&best))?.or(best);
    }
    let known = degree_of(&best);
    if known >= most || !Subresultant::new(problem, &operands, known + 1)?.is_plausible() {
        return Ok((best, known));
    }

    let most = highest_plausible(problem, &operands, known + 1, most)?;
    let attempt = |degree| first_accepted(problem, (&ranking, &operands), degree, verify);
    best = descend_degrees(problem, &operands, known + 1..most + 1, attempt)?.or(best);

    // Roots that noise has scattered match badly, so each input's are gathered again.
    if degree_of(&best) < most && !is_costly {
        let ranking = Ranking::new(&gathered(problem)?);
        let attempt = |degree| first_accepted(problem, (&ranking, &[]), degree, verify);
        best = descend_degrees(problem, &operands, degree_of(&best) + 1..most + 1, attempt)?.or(best);
    }
    Ok((best.map(|fit| extended(problem, fit, most)).transpose()?, most))
}

/// The nearest fit of this degree that any proposal leads to, if one keeps the pins.
pub(super) fn of_degree(problem: &Problem, degree: usize) -> Result<Option<Fit>> {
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
    first_accepted(problem, (&ranking(problem, false)?, &operands_of(problem)), degree, &mut consider)?;
    Ok(best)
}
