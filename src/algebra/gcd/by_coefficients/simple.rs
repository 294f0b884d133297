//! The GCD where the roots of one input stay simple within the tolerance. Only that input is solved.
//!
//! Let tₖ be Taylor coefficients at a root, and e the most that the tolerance changes a value nearby. If |t₁|ρ
//! exceeds e plus all the other terms |tₖ|ρᵏ, the root stays alone within ρ (Pellet's theorem). If for another
//! input |t₀| does, that has no root there. The roots that are left bound the degree, and usually all are common.

use super::proposal::{from_divisor, verified, with_roots};
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::choice::fits_on_roots;
use crate::algebra::fit::forms::Forms;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::refine::keeps_promise;
use crate::algebra::fit::small::nearest::HOPELESS_EXCESS;
use crate::algebra::fit::small::on_roots::fit_on_roots;
use crate::algebra::poly::coefficient::{Coefficients, ReversedIf};
use crate::algebra::poly::horner;
use crate::algebra::roots::complex::disc::{Disc, all_isolated};
use crate::algebra::roots::complex::folded::FoldedPoint;
use crate::algebra::roots::complex::solve::{RootFinder, solve_if_simple};
use crate::algebra::roots::count_of;
use crate::error::Result;

/// Tuning: so many inputs are tried in turn for roots that stay simple.
const PIVOTS: usize = 2;

#[derive(Clone, Copy)]
struct Magnitudes<'a>(ReversedIf<'a>);

impl Coefficients<f64> for Magnitudes<'_> {
    fn degree(self) -> usize {
        self.0.degree()
    }
    fn get(self, k: usize) -> f64 {
        self.0.get(k).abs()
    }
}

/// One input about a point.
struct Expansion<'a> {
    terms: ReversedIf<'a>,
    sizes: ReversedIf<'a>,
    modulus: f64,
    /// |t₀| to |t₃|
    taylor: [f64; 4],
}

impl<'a> Expansion<'a> {
    fn new(terms: &'a [f64], sizes: &'a [f64], at: FoldedPoint) -> Self {
        let taylor = at.taylor(terms).map(|term| term.norm_sqr().sqrt());
        Self { terms: at.fold(terms), sizes: at.fold(sizes), modulus: at.modulus(), taylor }
    }

    /// The most by which an allowed polynomial leaves the tangent within `radius`.
    fn departure(&self, radius: f64) -> f64 {
        // The terms from t₄ on are bounded by those of the magnitudes. Their sum bounds rounding too.
        let outer = self.modulus + radius;
        let [sum, _, _, _, fourth] = horner::taylor(Magnitudes(self.terms), outer);
        let allowed = horner::power(self.sizes, outer).0 + 2.0 * f64::EPSILON * sum;
        allowed + radius * radius * (self.taylor[2] + radius * (self.taylor[3] + radius * fourth))
    }

    /// How far the root at the point can move, if it stays simple.
    fn root_radius(&self) -> Option<f64> {
        // Twice the first-order move leaves the most room for the second term.
        let [value, slope, ..] = self.taylor;
        let trial = 2.0 * (value + horner::power(self.sizes, self.modulus).0) / slope;
        Some((value + self.departure(trial)) / slope).filter(|&radius| radius < trial)
    }

    fn has_no_root_within(&self, radius: f64) -> bool {
        self.taylor[0] > self.taylor[1] * radius + self.departure(radius)
    }
}

/// The roots of input `pivot` at its true degree, if rounding leaves them apart.
fn distinct_roots(problem: &Problem, forms: &Forms, pivot: usize) -> Result<Option<Vec<Disc>>> {
    let input = &problem.inputs[pivot];
    let form = &forms.terms[forms.range(pivot)];
    let has_end_root = form[0] == 0.0 || form[form.len() - 1] == 0.0;
    if problem.finder == RootFinder::Auto && input.lowered.is_none() && !has_end_root {
        return Ok(solve_if_simple(form, None));
    }
    Ok(Some(input.discs(problem.basis, problem.finder, None)?).filter(|discs| all_isolated(discs)))
}

/// Those of the roots of input `pivot` that no other input rules out; `None` unless they all stay simple.
fn candidates(forms: &Forms, pivot: usize, discs: Vec<Disc>) -> Option<Vec<FoldedPoint>> {
    let about = |i: usize, at| Expansion::new(&forms.terms[forms.range(i)], &forms.sizes[forms.range(i)], at);
    let mut roots = Vec::new();
    for disc in discs {
        let at = FoldedPoint::new(disc.centre);
        let radius = about(pivot, at).root_radius()?;
        if !(0..forms.count()).any(|i| i != pivot && about(i, at).has_no_root_within(radius)) {
            roots.push(at);
        }
    }
    Some(roots)
}

/// A verified fit in which all these `roots` of input `pivot` are common, if they lead to one.
fn all_common(problem: &Problem, forms: &Forms, pivot: usize, roots: &[FoldedPoint], degree: usize) -> Result<Option<Fit>> {
    if !fits_on_roots(problem, degree) {
        let divisor = with_roots(problem.basis, roots.iter().map(|at| at.factor()));
        return verified(problem, from_divisor(problem, divisor)?);
    }
    match fit_on_roots(problem, forms, pivot, roots) {
        Some((fit, promised)) if keeps_promise(problem, &fit, promised) && fit.is_within_tolerance(problem) => Ok(Some(fit)),
        Some((fit, promised)) if promised <= HOPELESS_EXCESS => verified(problem, fit),
        _ => Ok(None),
    }
}

/// A bound on the degree, and a verified fit of that degree if the simple roots give one.
pub(super) fn by_simple_roots(problem: &Problem) -> Result<(usize, Option<Fit>)> {
    let most = problem.least_degree();
    Forms::with(problem, |forms| {
        for pivot in 0..PIVOTS {
            let discs = distinct_roots(problem, forms, pivot)?;
            let Some(roots) = discs.and_then(|discs| candidates(forms, pivot, discs)) else { continue };
            let degree: usize = roots.iter().map(|at| count_of(at.w)).sum();
            if degree == 0 || degree > most {
                return Ok((degree.min(most), None));
            }
            return Ok((degree, all_common(problem, forms, pivot, &roots, degree)?));
        }
        Ok((most, None))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::roots::complex::solve::approximate_roots;

    #[test]
    fn no_allowed_change_takes_a_root_out_of_its_disc_or_into_a_cleared_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut proved = [0; 2];
        for _ in 0..300 {
            let sizes = [10f64.powf(-1.0 - 4.0 * random.f64()); 7];
            let [own, other] = [(); 2].map(|()| sizes.map(|_| random.f64() - 0.5));
            let at = FoldedPoint::new(approximate_roots(&own)[0]);
            let Some(radius) = Expansion::new(&own, &sizes, at).root_radius() else { continue };
            let is_cleared = Expansion::new(&other, &sizes, at).has_no_root_within(radius);
            proved[usize::from(is_cleared)] += 1;

            for _ in 0..20 {
                let mut has_root = |form: [f64; 7]| {
                    let changed = form.map(|c| c + if random.bool() { sizes[0] } else { -sizes[0] });
                    let fold = |z: num_complex::Complex64| if at.is_outside { z.inv() } else { z };
                    approximate_roots(&changed).into_iter().any(|z| (fold(z) - at.w).norm() <= radius)
                };
                assert!(has_root(own) && !(is_cleared && has_root(other)));
            }
        }
        assert!(proved[0] > 0 && proved[1] > 100);
    }
}
