//! All the roots of a scaled form: compute cheaply, verify, and escalate only if that fails.

use super::aberth::{self, Stop, padded};
use super::disc::{Disc, Uncertainty, verify_discs};
use super::pencil::{self, MAX_PENCIL_DEGREE};
use super::points::{Points, with_points};
use super::radicals::CLOSED_FORM_DEGREE;
use super::{graded, starts};
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::domain::END_OF_INTERVAL;
use crate::algebra::roots::count_of;
use crate::error::{Error, Result};
use crate::numeric::linalg::float::shifted;
use crate::numeric::sort::sort_by_number;
use num_complex::Complex64;

/// How the roots of a polynomial are computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RootFinder {
    /// Aberth's iteration, with the pencil where that cannot be verified.
    #[default]
    Auto,
    /// Eigenvalues of Jónsson's companion pencil, as in the paper; up to degree 1000.
    Pencil,
}

/// From this many roots in overlapping discs, rounding blurs a region wide enough to trap a point
/// that belongs elsewhere. Eigenvalues cannot be miscounted in that way.
const CROWDED: usize = 5;
/// Above this degree the pencil is too slow to be used as a precaution.
const PRECAUTION_DEGREE: usize = 256;

/// Roots that are verified and lie in disjoint discs, or `None`.
#[inline]
fn in_disjoint_discs(form: &[f64], uncertainty: Option<Uncertainty>, by_radicals: bool) -> Option<Vec<Disc>> {
    with_points(form, by_radicals, Stop::Early, |points| points.disjoint_discs(0, form, uncertainty))
}

/// Makes a set of points symmetric about the real axis, and lists those on or above it. A point with
/// no near conjugate becomes real if `may_be_real` allows. Each may be a root within rounding, and then
/// so is its conjugate; so a pair is represented by one of its members, never by their mean.
pub(super) fn paired(mut points: Vec<Complex64>, may_be_real: impl Fn(f64) -> bool) -> Vec<Complex64> {
    // Points far from the axis choose their partners first.
    let steepness = |z: &Complex64| z.im.abs() / z.l1_norm();
    sort_by_number(&mut points, steepness);

    let mut upper = Vec::with_capacity(points.len());
    while let Some(z) = points.pop() {
        let distances = points.iter().map(|other| (other - z.conj()).l1_norm()).enumerate();
        match distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, distance)) if z.im != 0.0 && (distance < z.im.abs() || !may_be_real(z.re)) => {
                points.remove(index);
                upper.push(Complex64::new(z.re, z.im.abs()));
            }
            _ => upper.push(z.re.into()),
        }
    }
    upper
}

/// Iterates to rounding error from `start`, or from the Newton polygon, and verifies the result.
fn polished(form: &[f64], start: Option<&[Complex64]>) -> Option<Vec<Disc>> {
    let degree = form.len() - 1;
    let mut re = vec![0.0; padded(degree)];
    let mut im = vec![0.0; padded(degree)];
    match start {
        Some(points) => points.iter().enumerate().for_each(|(k, z)| (re[k], im[k]) = (z.re, z.im)),
        None => starts::from_polygon(form, &mut re, &mut im, &mut vec![0.0; 2 * form.len()]),
    }
    aberth::iterate(form, &mut re, &mut im, 0, Stop::AtRounding);

    let points: Vec<Complex64> = (0..degree).map(|k| Complex64::new(re[k], im[k])).collect();
    let is_root = |x: f64| verify_discs(form, None, &mut [Disc::at(x.into())]);
    let upper = points.iter().all(|z| z.is_finite()).then(|| paired(points, is_root))?;
    let mut discs: Vec<Disc> = upper.into_iter().map(Disc::at).collect();
    verify_discs(form, None, &mut discs).then_some(discs)
}

fn by_pencil(form: &[f64]) -> Result<Option<Vec<Disc>>> {
    let Some(mut points) = pencil::eigenvalues(form)? else { return Ok(None) };

    // Equal eigenvalues would move as one, so they are kept only if they need no polish.
    let mut exact: Vec<Disc> = points.iter().filter(|z| z.im >= 0.0).map(|&z| Disc::at(z)).collect();
    if (1..points.len()).any(|k| points[..k].contains(&points[k])) {
        if verify_discs(form, None, &mut exact) {
            return Ok(Some(exact));
        }
    } else if let Some(discs) = polished(form, Some(&points)) {
        return Ok(Some(discs));
    }

    // Real starting points stay real. A nudge lets two of them become a conjugate pair.
    for (k, z) in points.iter_mut().enumerate() {
        *z *= 1.0 + Complex64::cis(k as f64 + 1.0) * f64::EPSILON.sqrt();
    }
    Ok(polished(form, Some(&points)))
}

/// The roots of a form with moderate, nonzero end coefficients.
fn with_fallbacks(form: &[f64], finder: RootFinder) -> Result<Vec<Disc>> {
    let degree = form.len() - 1;
    let found = if finder == RootFinder::Pencil {
        by_pencil(form)?.or_else(|| polished(form, None))
    } else if let Some(discs) = in_disjoint_discs(form, None, false) {
        Some(discs)
    } else {
        let overlapping =
            |discs: &[Disc]| discs.iter().filter(|d| !d.isolated).map(|d| count_of(d.centre)).sum::<usize>();
        match polished(form, None) {
            Some(discs) if overlapping(&discs) < CROWDED || degree > PRECAUTION_DEGREE => Some(discs),
            found if degree <= MAX_PENCIL_DEGREE => by_pencil(form)?.or(found),
            found => found,
        }
    };
    found.ok_or_else(|| Error::no_convergence("the roots of the polynomial could not be verified"))
}

/// The roots of a nonzero polynomial with the scaled form `form`, each exact for coefficients
/// within rounding of its own. The discs allow for `uncertainty`.
#[inline]
pub(crate) fn solve(
    basis: Basis,
    form: &[f64],
    uncertainty: Option<Uncertainty>,
    finder: RootFinder,
) -> Result<Vec<Disc>> {
    let simple = (finder == RootFinder::Auto).then(|| solve_if_simple(form, uncertainty)).flatten();
    simple.map_or_else(|| solve_any(basis, form, uncertainty, finder), Ok)
}

/// The roots, if the cheapest attempt puts them in disjoint discs.
#[inline]
pub(crate) fn solve_if_simple(form: &[f64], uncertainty: Option<Uncertainty>) -> Option<Vec<Disc>> {
    let degree = form.len() - 1;
    (degree > 0 && form[0] != 0.0 && form[degree] != 0.0)
        .then(|| in_disjoint_discs(form, uncertainty, degree <= CLOSED_FORM_DEGREE))?
}

/// The roots of a form that spans too wide a range to be solved whole.
fn of_graded_form(basis: Basis, form: &[f64], finder: RootFinder) -> Result<Vec<Disc>> {
    let mut discs = Vec::new();
    for (part, shift) in graded::split(form) {
        for Disc { centre, .. } in with_fallbacks(&part, finder)? {
            let u = Complex64::new(shifted(centre.re, shift), shifted(centre.im, shift));
            let at_end = basis == Basis::Bernstein && u.norm() > END_OF_INTERVAL;
            // A pair that underflows, or that x cannot tell from the end, is a double root.
            let copies = if at_end || u.im == 0.0 { count_of(centre) } else { 1 };
            let disc = Disc::at(if at_end { END_OF_INTERVAL.into() } else { u });
            discs.extend(std::iter::repeat_n(disc, copies));
        }
    }
    Ok(discs)
}

fn solve_any(
    basis: Basis,
    form: &[f64],
    uncertainty: Option<Uncertainty>,
    finder: RootFinder,
) -> Result<Vec<Disc>> {
    // Zero coefficients at the ends are exact roots at u = 0 and u = ∞.
    let first = form.iter().position(|&c| c != 0.0).unwrap_or(0);
    let last = form.iter().rposition(|&c| c != 0.0).unwrap_or(0);
    let mut discs = vec![Disc::at(0.0.into()); first];
    discs.resize(first + form.len() - 1 - last, Disc::at(END_OF_INTERVAL.into()));

    let inner = &form[first..=last];
    if last > first {
        discs.extend(match graded::is_moderate(&basis.unscaled(form.to_vec())[first..=last]) {
            true => with_fallbacks(inner, finder)?,
            false => of_graded_form(basis, inner, finder)?,
        });
    }

    // The centres are verified; this gives the discs their radii in the whole polynomial.
    if !discs.is_empty() {
        verify_discs(form, uncertainty, &mut discs);
    }
    Ok(discs)
}

/// Guesses at the roots, on or above the axis, that are cheap and not verified. They stand for as many
/// roots as the degree, or for fewer if some are not finite.
pub(crate) fn approximate_roots(form: &[f64]) -> Vec<Complex64> {
    let first = form.iter().position(|&c| c != 0.0).unwrap_or(0);
    let last = form.iter().rposition(|&c| c != 0.0).unwrap_or(0);
    let mut roots = Vec::with_capacity(form.len());
    roots.resize(first, Complex64::ZERO);
    roots.resize(first + form.len() - 1 - last, END_OF_INTERVAL.into());

    let inner = &form[first..=last];
    if inner.len() > 1 {
        let finite = |points: &mut Points| points.from(0).filter(|z| z.is_finite()).collect();
        roots.extend(paired(with_points(inner, false, Stop::Early, finite), |_| true));
    }
    roots
}
