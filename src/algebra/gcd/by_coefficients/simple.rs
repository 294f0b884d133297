//! The GCD where the roots of one input stay simple within the tolerance. Only that input is solved.
//!
//! Let tₖ be Taylor coefficients at a root, and e the most that the tolerance changes a value nearby. If |t₁|ρ
//! exceeds e plus all the other terms |tₖ|ρᵏ, the root stays alone within ρ (Pellet's theorem). If for another
//! input |t₀| does, that has no root there. The roots that are left bound the degree, and usually all are common.

use super::proposal::verified;
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::choice::fits_on_roots;
use crate::algebra::fit::forms::Forms;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::refine::keeps_promise;
use crate::algebra::fit::small::nearest::HOPELESS_EXCESS;
use crate::algebra::fit::small::on_roots::fit_on_roots;
use crate::algebra::poly::coefficient::{Broadcast, Coefficients};
use crate::algebra::roots::complex::disc::{Disc, all_isolated, in_range};
use crate::algebra::roots::complex::folded::{Folded, FoldedPoint};
use crate::algebra::roots::complex::solve::{RootFinder, solve_if_simple};
use crate::algebra::roots::count_of;
use crate::error::Result;
use crate::numeric::simd::{self, Complex, Kernel, LANES, Lanes, Mask};
use num_complex::Complex64;

/// Tuning: so many inputs are tried in turn for roots that stay simple.
const PIVOTS: usize = 2;

/// One input about eight points.
struct Expansion<'a, V: Lanes> {
    terms: &'a [f64],
    sizes: &'a [f64],
    at: Folded<V>,
    /// |t₀| to |t₃|
    taylor: [V; 4],
}

impl<'a, V: Lanes> Expansion<'a, V> {
    #[inline(always)]
    fn new(terms: &'a [f64], sizes: &'a [f64], at: Folded<V>) -> Self {
        let folded = at.fold(Broadcast(terms));
        let mut complex = [Complex::real(V::splat(0.0)); 4];
        for k in (0..terms.len()).rev() {
            for j in (1..4).rev() {
                complex[j] = complex[j].mul_add(at.w, complex[j - 1]);
            }
            complex[0] = complex[0].mul_add_real(at.w, folded.get(k));
        }
        let mut taylor = [V::splat(0.0); 4];
        for j in 0..4 {
            taylor[j] = complex[j].norm_sqr().sqrt();
        }
        Self { terms, sizes, at, taylor }
    }

    /// The most by which an allowed polynomial leaves the tangent within `radius`.
    #[inline(always)]
    fn departure(&self, radius: V) -> V {
        // The terms from t₄ on are bounded by those of the magnitudes. Their sum bounds rounding too.
        let outer = self.at.modulus + radius;
        let (terms, sizes) = (self.at.fold(Broadcast(self.terms)), self.at.fold(Broadcast(self.sizes)));
        let mut magnitudes = [V::splat(0.0); 5];
        let mut allowed = V::splat(0.0);
        for k in (0..self.terms.len()).rev() {
            for j in (1..5).rev() {
                magnitudes[j] = magnitudes[j].mul_add(outer, magnitudes[j - 1]);
            }
            magnitudes[0] = magnitudes[0].mul_add(outer, terms.get(k).abs());
            allowed = allowed.mul_add(outer, sizes.get(k));
        }
        let curved = magnitudes[4].mul_add(radius, self.taylor[3]).mul_add(radius, self.taylor[2]);
        (radius * radius).mul_add(curved, V::splat(2.0 * f64::EPSILON).mul_add(magnitudes[0], allowed))
    }

    /// The lanes in which the root at the point stays simple, and how far it can move.
    #[inline(always)]
    fn root_radius(&self) -> (V::Mask, V) {
        // Twice the first-order move leaves the most room for the second term.
        let [value, slope, ..] = self.taylor;
        let trial = V::splat(2.0) * (value + self.at.bound(Broadcast(self.sizes))) / slope;
        let radius = (value + self.departure(trial)) / slope;
        (radius.lt(trial), radius)
    }

    #[inline(always)]
    fn has_no_root_within(&self, radius: V) -> V::Mask {
        self.taylor[1].mul_add(radius, self.departure(radius)).lt(self.taylor[0])
    }
}

/// Pellet's test on up to eight roots of input `pivot`.
struct Pellet<'a> {
    forms: &'a Forms<'a>,
    pivot: usize,
    roots: &'a [Disc],
}

impl Kernel for Pellet<'_> {
    /// Those that no other input rules out, as bits; `None` unless they all stay simple.
    type Output = Option<u8>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<u8> {
        let Self { forms, pivot, roots } = self;
        let [mut re, mut im] = [[0.0; LANES]; 2];
        for (lane, disc) in roots.iter().enumerate() {
            Complex64 { re: re[lane], im: im[lane] } = in_range(disc.centre);
        }
        let at = Folded::new(Complex { re: V::from_array(re), im: V::from_array(im) });

        let mut left = u8::MAX >> (LANES - roots.len());
        let mut radius = V::splat(0.0);
        for i in std::iter::once(pivot).chain((0..forms.count()).filter(|&i| i != pivot)) {
            let expansion = Expansion::new(&forms.terms[forms.range(i)], &forms.sizes[forms.range(i)], at);
            if i == pivot {
                let stays_simple;
                (stays_simple, radius) = expansion.root_radius();
                (left & !stays_simple.bits() == 0).then_some(())?;
            } else {
                left &= !expansion.has_no_root_within(radius).bits();
            }
        }
        Some(left)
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
    let mut roots = Vec::with_capacity(discs.len());
    for eight in discs.chunks(LANES) {
        let left = simd::run(Pellet { forms, pivot, roots: eight })?;
        roots.extend(simd::set_bits(left).map(|lane| FoldedPoint::new(eight[lane].centre)));
    }
    Some(roots)
}

/// A verified fit in which all these `roots` of input `pivot` are common, if they lead to one.
fn all_common(
    problem: &Problem,
    forms: &Forms,
    pivot: usize,
    roots: &[FoldedPoint],
    degree: usize,
) -> Result<Option<Fit>> {
    if !fits_on_roots(problem, degree) {
        let forms = problem.inputs.iter().map(|input| problem.basis.scaled(input.at_true_degree()));
        let fit = Fit::by_division(problem, roots.iter().map(|at| at.factor()).collect(), forms);
        return verified(problem, fit);
    }
    match fit_on_roots(problem, forms, pivot, roots) {
        Some((fit, promised))
            if keeps_promise(problem, &fit, promised) && fit.is_within_tolerance(problem) =>
        {
            Ok(Some(fit))
        }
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

    struct Check;

    impl Kernel for Check {
        type Output = ();

        fn run<V: Lanes>(self) {
            let mut random = fastrand::Rng::with_seed(1);
            let mut proved = [0; 2];
            for _ in 0..300 {
                let sizes = [10f64.powf(-1.0 - 4.0 * random.f64()); 7];
                let [own, other] = [(); 2].map(|()| sizes.map(|_| random.f64() - 0.5));
                let root = approximate_roots(&own)[0];
                let at = Folded::new(Complex { re: V::splat(root.re), im: V::splat(root.im) });
                let (stays_simple, radius) = Expansion::new(&own, &sizes, at).root_radius();
                if stays_simple.bits() == 0 {
                    continue;
                }
                let is_cleared = Expansion::new(&other, &sizes, at).has_no_root_within(radius).bits() != 0;
                proved[usize::from(is_cleared)] += 1;

                let fold = |z: Complex64| if root.norm() > 1.0 { z.inv() } else { z };
                for _ in 0..20 {
                    let mut has_root = |form: [f64; 7]| {
                        let changed = form.map(|c| c + if random.bool() { sizes[0] } else { -sizes[0] });
                        let is_inside = |z| (fold(z) - fold(root)).norm() <= radius.to_array()[0];
                        approximate_roots(&changed).into_iter().any(is_inside)
                    };
                    assert!(has_root(own) && !(is_cleared && has_root(other)));
                }
            }
            assert!(proved[0] > 0 && proved[1] > 100);
        }
    }

    #[test]
    fn no_allowed_change_takes_a_root_out_of_its_disc_or_into_a_cleared_one() {
        simd::run(Check);
    }
}
