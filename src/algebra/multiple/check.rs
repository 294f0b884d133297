//! The last step before roots are returned: multiply them out again, and measure the result.

use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::input::Input;
use crate::algebra::fit::problem::Problem;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::factor::{Factor, RootFactor, expand, from_roots};
use crate::algebra::poly::newton_polygon::log_envelope;
use crate::algebra::roots::Root;
use crate::algebra::roots::complex::disc::backward_error_limit;
use crate::algebra::roots::complex::polish::polish;
use crate::algebra::roots::complex::solve::{RootFinder, solve};
use crate::error::{ErrorKind, Result};
use crate::numeric::linalg::float::{dot, largest};
use crate::numeric::linalg::norm::{norm, weighted_norm};
use crate::numeric::memory::with_scratch;
use num_complex::Complex64;

/// The multiple of Π (u − root) that is nearest to the scaled form `form`, if their degrees agree, and the r-norm of
/// the change. The change of each term is measured against its entry in `sizes`.
#[inline]
fn rebuilt(
    form: &[f64],
    sizes: &[f64],
    r: f64,
    roots: impl Iterator<Item = Complex64>,
) -> Option<(Vec<f64>, f64)> {
    let mut factors = Vec::with_capacity(form.len());
    factors.extend(roots.map(RootFactor::of));
    let mut product = from_roots(&mut factors);
    (product.len() == form.len()).then_some(())?;

    let distance = with_scratch(2 * form.len(), |scratch| {
        let (direction, target) = scratch.split_at_mut(form.len());
        for k in 0..form.len() {
            let weight = 1.0 / sizes[k];
            direction[k] = product[k] * weight;
            target[k] = form[k] * weight;
        }
        // Scaled to about 1, its squares stay in range.
        let per_top = 1.0 / largest(direction);
        direction.iter_mut().for_each(|a| *a *= per_top);
        let scale = dot(direction, target) / dot(direction, direction);
        product.iter_mut().for_each(|c| *c *= scale * per_top);
        norm(r, direction.iter().zip(&*target).map(|(own, target)| scale * own - target))
    });
    Some((product, distance))
}

/// The distance of [`rebuilt`]; infinite if the degrees differ.
#[inline]
pub(super) fn product_distance(
    form: &[f64],
    sizes: &[f64],
    r: f64,
    roots: impl Iterator<Item = Complex64>,
) -> f64 {
    rebuilt(form, sizes, r, roots).map_or(f64::INFINITY, |(_, distance)| distance)
}

/// Whether `residual` is within the input's allowance, but for what rounding the roots adds.
///
/// Rounding the root z changes P by ε·zP/(u − z), whose terms follow the Newton polygon of P.
fn is_within_tolerance(problem: &Problem, input: &Input, residual: &[f64]) -> bool {
    if input.has_pins || weighted_norm(problem.norm, residual, &input.weights) > input.allowed {
        let polygon = log_envelope(&problem.basis.scaled(&input.coefficients));
        let sizes = problem.basis.unscaled(polygon.iter().map(|height| height.exp2()).collect());
        let rounding = backward_error_limit(input.len() - 1);
        let excess: Vec<f64> =
            residual.iter().zip(sizes).map(|(r, size)| (r.abs() - rounding * size).max(0.0)).collect();

        let keeps_pins =
            excess.iter().zip(&*input.weights).all(|(&r, weight)| r == 0.0 || weight.is_finite());
        if !(keeps_pins && weighted_norm(problem.norm, &excess, &input.weights) <= input.allowed) {
            return false;
        }
    }
    residual.iter().all(|r| r.is_finite())
}

/// A fit whose roots are reported, as factors with a list of roots each.
pub(super) struct Factored<'a> {
    problem: &'a Problem<'a>,
    fit: &'a Fit,
    /// Whether the only cofactor is the last of `factors`. Otherwise they are the divisor's alone.
    has_cofactor: bool,
    factors: Vec<Factor>,
}

impl<'a> Factored<'a> {
    pub fn new(problem: &'a Problem<'a>, fit: &'a Fit, has_cofactor: bool) -> Self {
        let whole = |coefficients: &[f64]| Factor::new(problem.basis.scaled(coefficients), 1);
        let mut factors =
            if fit.factors.is_empty() { vec![whole(&fit.divisor)] } else { fit.factors.clone() };
        factors.extend(has_cofactor.then(|| whole(&fit.parts[0].cofactor)));
        Self { problem, fit, has_cofactor, factors }
    }

    /// Whether the inputs are within the tolerance of polynomials that have these roots for each factor.
    fn has_roots(&self, roots: &[Vec<Complex64>]) -> bool {
        let problem = self.problem;
        let rebuild = |(factor, roots): (&Factor, &Vec<Complex64>)| {
            rebuilt(&factor.form, &problem.basis.scales(factor.form.len()).high, 2.0, roots.iter().copied())
                .map(|(form, _)| Factor::new(form, factor.power))
        };
        let Some(mut factors) = self.factors.iter().zip(roots).map(rebuild).collect::<Option<Vec<_>>>()
        else {
            return false;
        };

        let mut fit = self.fit.clone();
        if let Some(cofactor) = factors.pop_if(|_| self.has_cofactor) {
            fit.parts[0].cofactor = problem.basis.unscaled(cofactor.form);
        }
        fit.divisor = problem.basis.unscaled(expand(&factors, None));
        fit.measure_as_is(problem);
        fit.parts
            .iter()
            .zip(problem.inputs)
            .all(|(part, input)| is_within_tolerance(problem, input, &part.residual))
    }

    /// The roots, from those of each factor: as they are or polished, whichever passes the check.
    pub fn checked(&self, mut roots: Vec<Vec<Complex64>>) -> Option<Vec<Root>> {
        if !self.has_roots(&roots) {
            roots =
                self.factors.iter().zip(&roots).map(|(factor, roots)| polish(&factor.form, roots)).collect();
            self.has_roots(&roots).then_some(())?;
        }
        let with_power = |(factor, roots): (&Factor, Vec<Complex64>)| {
            let power = factor.power;
            roots.into_iter().map(move |root| Root::new(root, power))
        };
        Some(self.factors.iter().zip(roots).flat_map(with_power).collect())
    }

    /// Solves each factor, and returns the roots if they pass the check.
    pub fn roots(&self) -> Result<Option<Vec<Root>>> {
        let mut roots = Vec::with_capacity(self.factors.len());
        for factor in &self.factors {
            let Some(own) = roots_of(self.problem.basis, &factor.form)? else { return Ok(None) };
            roots.push(own);
        }
        Ok(self.checked(roots))
    }
}

/// The roots of a form that refinement produced, or `None` if they cannot be verified.
pub(super) fn roots_of(basis: Basis, form: &[f64]) -> Result<Option<Vec<Complex64>>> {
    if !form.iter().all(|c| c.is_finite()) || form.iter().all(|&c| c == 0.0) {
        return Ok(None);
    }
    match solve(basis, form, None, RootFinder::Auto) {
        Ok(discs) => Ok(Some(discs.iter().map(|disc| disc.centre).collect())),
        Err(error) if error.kind() == ErrorKind::NoConvergence => Ok(None),
        Err(error) => Err(error),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::for_seeds;
    use crate::common::polynomials::{backward_error, norm, plant, with_roots};

    #[test]
    fn the_distance_of_a_product_is_the_exact_backward_error() {
        for_seeds(100, |random| {
            let planted = plant(random, 4, 1);
            let p = with_roots(Basis::Power, &planted);
            let moved: Vec<Complex64> =
                planted.iter().map(|&(re, im, _)| Complex64::new(re + 1e-4, im)).collect();
            let exact =
                backward_error(Basis::Power, &p, &moved.iter().map(|&z| Root::new(z, 1)).collect::<Vec<_>>());
            let sizes = vec![norm(2.0, &p); p.len()];
            assert!((product_distance(&p, &sizes, 2.0, moved.iter().copied()) / exact - 1.0).abs() < 1e-8);
            assert_eq!(product_distance(&p, &sizes, 2.0, moved[1..].iter().copied()), f64::INFINITY);
        });
    }
}
