//! All the roots of one polynomial, under any tolerance.

use super::structure::{distinct, structure_of_input};
use crate::error::{Error, Name, Result};
use crate::fit::input::{Input, Problem, allowance};
use crate::fit::limits::check_pencil_size;
use crate::fit::options::{Options, Tolerance};
use crate::fit::search::{is_far, without_noisy_elevation};
use crate::linalg::float::{exponent, power_of_two};
use crate::memory::{self, with_scratch};
use crate::poly::basis::{Basis, Domain};
use crate::poly::degree::may_be_elevated;
use crate::poly::norm::norm;
use crate::roots::cluster::clusters;
use crate::roots::complex::disc::{Disc, Reach};
use crate::roots::complex::solve::solve_if_simple;
use crate::roots::{Root, count_of, listing};
use std::cell::Cell;

/// Roots in u, as the caller gets them.
#[inline]
pub(crate) fn listing_in_x(domain: Domain, roots: impl Iterator<Item = Root>, degree: usize) -> Vec<Root> {
    let in_x = |root: Root| match domain.x_of(root.value()) {
        // A pair that x cannot tell apart.
        x if x.im == 0.0 => Root::new(x, root.multiplicity * count_of(root.value())),
        x => Root::new(x, root.multiplicity),
    };
    listing(roots.map(in_x), degree)
}

/// Whether the root is simple and finite for every polynomial within the tolerance.
#[inline]
fn is_settled(basis: Basis, disc: &Disc) -> bool {
    disc.isolated && (basis == Basis::Power || !disc.meets(&Disc { radius: 0.0, ..Disc::at((-1.0).into()) }))
}

/// Writes the scaled form of `p`, normalised, and returns how far a coefficient may move. `None`
/// unless the options and the polynomial are of the ordinary kind that needs no more preparation.
#[inline(always)]
fn prepare_ordinary(p: &[f64], top: f64, options: &Options, scales: &[f64], form: &mut [f64]) -> Option<f64> {
    let is_plain = options.is_plain(1) && !matches!(options.tolerance, Tolerance::Root(_));
    if !is_plain || p.len() < 2 || !(1e-300..1e300).contains(&top) {
        return None;
    }
    let shift = exponent(top);
    let scale = power_of_two(-shift);
    form.iter_mut().zip(p).zip(scales).for_each(|((c, a), binomial)| *c = a * scale * binomial);
    let size = norm(options.norm, p.iter().copied()) * scale;
    let allowed = allowance(Some(options.tolerance), size, shift);
    (allowed < size && !may_be_elevated(options.domain.basis, form)).then_some(allowed)
}

/// The quick exit for roots that are well apart.
#[inline]
fn well_separated(p: &[f64], top: f64, options: &Options) -> Option<Vec<Root>> {
    let basis = options.domain.basis;
    let scales = basis.scales(p.len());
    let discs = with_scratch(p.len(), |form| {
        let allowed = prepare_ordinary(p, top, options, &scales.high, form)?;
        solve_if_simple(form, Some(Reach { sizes: &scales.high, factor: allowed }))
    })?;
    let roots = discs.iter().map(|disc| Root::new(disc.centre, 1));
    discs.iter().all(|disc| is_settled(basis, disc)).then(|| listing_in_x(options.domain, roots, p.len() - 1))
}

#[cold]
pub(crate) fn zero_polynomial(name: Name) -> Error {
    Error::invalid(format!("`{name}` is zero within the tolerance, so every point is a root"))
}

/// All the finite roots of `p`, sorted by real part and then imaginary part.
///
/// Under a coefficient tolerance they are the roots of the polynomial within it that has the
/// fewest distinct roots found. Under a root tolerance σ they are clusters; 0 merges only equal roots.
///
/// ```
/// // (2x − 1)², with noise.
/// let roots = agcd::find_roots(&[1.0, -1.0 + 1e-12, 1.0], &agcd::Options::new())?;
/// assert_eq!((roots.len(), roots[0].multiplicity), (1, 2));
/// assert!((roots[0].re - 0.5).abs() < 1e-12);
/// # Ok::<(), agcd::Error>(())
/// ```
pub fn find_roots(p: &[f64], options: &Options) -> Result<Vec<Root>> {
    let top = options.domain.basis.check(p, Name("p", None))?;
    memory::ensure(memory::BYTES_PER_COEFFICIENT * p.len())?;
    well_separated(p, top, options).map_or_else(|| carefully(p, options), Ok)
}

fn carefully(p: &[f64], options: &Options) -> Result<Vec<Root>> {
    let (name, domain) = (Name("p", None), options.domain);
    check_pencil_size(options, std::iter::once(p.len() - 1))?;
    let inputs = [Input::new(p, 0, name, options, Some(options.tolerance))?];
    if inputs[0].is_negligible(Some(options.tolerance)) {
        return Err(zero_polynomial(name));
    }
    if let Tolerance::Root(sigma) = options.tolerance {
        let discs = inputs[0].discs(domain.basis, options.finder, None)?;
        let form = domain.basis.scaled(inputs[0].at_true_degree());
        return Ok(listing(clusters(domain, &form, &discs, sigma).into_iter(), p.len() - 1));
    }
    let problem = Problem {
        basis: domain.basis,
        norm: options.norm,
        finder: options.finder,
        inputs: &inputs,
        work: &Cell::new(0.0),
    };
    let mut roots = structure_of_input(&problem)?;
    let far = roots
        .iter()
        .filter(|root| is_far(root.value()))
        .map(|root| root.multiplicity * count_of(root.value()));
    if let Some((inputs, _)) = without_noisy_elevation(&problem, || Ok(far.sum()))? {
        let fewer = structure_of_input(&Problem { inputs: &inputs, ..problem })?;
        if distinct(&fewer) < distinct(&roots) {
            roots = fewer;
        }
    }
    Ok(listing_in_x(domain, roots.into_iter(), p.len() - 1))
}
