//! All the roots of one polynomial, under any tolerance.

use super::check::product_distance;
use super::fitter::distinct;
use super::isolated;
use super::structure::structure_of_input;
use crate::algebra::fit::elevation::{is_far, without_noisy_elevation};
use crate::algebra::fit::input::Input;
use crate::algebra::fit::limits::check_pencil_size;
use crate::algebra::fit::options::{Options, Tolerance};
use crate::algebra::fit::problem::{Problem, Work};
use crate::algebra::fit::tolerance::{Measure, implied_share_of_terms};
use crate::algebra::fit::unit::Unit;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::degree::may_be_elevated;
use crate::algebra::poly::domain::Domain;
use crate::algebra::poly::newton_polygon::write_envelope;
use crate::algebra::roots::cluster::clusters;
use crate::algebra::roots::complex::aberth::Stop;
use crate::algebra::roots::complex::disc::{Disc, Uncertainty};
use crate::algebra::roots::complex::points::{Points, with_points};
use crate::algebra::roots::complex::radicals::CLOSED_FORM_DEGREE;
use crate::algebra::roots::{Root, count_of, listing};
use crate::error::{Error, Name, Result};
use crate::numeric::linalg::float::{exponent, power_of_two};
use crate::numeric::linalg::norm::norm;
use crate::numeric::memory::{self, with_scratch};
use crate::numeric::quick_path::QuickPath;

/// One normal power of two scales a largest coefficient in this range to 1.
const SCALABLE: std::ops::Range<f64> = 1e-300..1e300;

/// Tuning: roots whose estimated joint error is over the tolerance divided by this are multiplied out
/// and measured, which costs a tenth of finding them.
const CONDITION_MARGIN: f64 = 256.0;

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

/// Whether the disc is clear of x = ∞.
#[inline]
fn stays_finite(basis: Basis, disc: &Disc) -> bool {
    basis == Basis::Power || !disc.meets(&Disc { radius: 0.0, ..Disc::at((-1.0).into()) })
}

/// Writes the scaled form of `p`, normalised, and returns how far a coefficient may move. `None`
/// unless the options and the polynomial are of the ordinary kind that needs no more preparation.
#[inline(always)]
fn prepare_ordinary(p: &[f64], top: f64, measure: &Measure, scales: &[f64], form: &mut [f64]) -> Option<f64> {
    let options = measure.options;
    let is_ordinary = options.is_ordinary(1) && !matches!(options.tolerance, Tolerance::Root(_));
    if !(is_ordinary && QuickPath::SeparatedRoots.is_on()) || p.len() < 2 || !SCALABLE.contains(&top) {
        return None;
    }

    let scale = power_of_two(-exponent(top));
    form.iter_mut().zip(p).zip(scales).for_each(|((c, a), binomial)| *c = a * scale * binomial);
    if measure.is_implied {
        return Some(implied_share_of_terms(p.len()));
    }
    let size = norm(options.norm, p.iter().copied()) * scale;
    let allowed = measure.allowance.of(size, scale);
    (allowed < size && !may_be_elevated(options.domain.basis, form)).then_some(allowed)
}

/// Whether the discs are so small that the roots' errors together stay far within the `allowed` change.
/// A root's error is to its radius as ε is to `allowed`, and changes a coefficient by about as much.
#[inline(always)]
fn are_well_conditioned(discs: &[Disc], allowed: f64) -> bool {
    let limit = allowed * allowed / (CONDITION_MARGIN * f64::EPSILON);
    discs.iter().all(|disc| disc.radius <= limit)
}

/// Lends the heights of the Newton polygon of `form`.
fn with_envelope<R>(form: &[f64], work: impl FnOnce(&[f64]) -> R) -> R {
    with_scratch(3 * form.len(), |scratch| {
        let (sizes, scratch) = scratch.split_at_mut(form.len());
        write_envelope(form, sizes, scratch);
        work(sizes)
    })
}

/// A polynomial of the ordinary kind.
struct Ordinary<'a> {
    form: &'a [f64],
    /// It covers every change within the tolerance.
    uncertainty: Uncertainty<'a>,
    measure: Measure<'a>,
}

impl Ordinary<'_> {
    /// The roots, if the points are at roots that stay simple and finite within the tolerance.
    #[inline(always)]
    fn simple_roots(&self, points: &Points) -> Option<Vec<Root>> {
        let Self { form, uncertainty, measure } = *self;
        let domain = measure.options.domain;
        let discs = points.disjoint_discs(0, form, Some(uncertainty))?;
        let are_within = |sizes: &[f64]| {
            let roots = discs.iter().map(|disc| disc.centre);
            product_distance(form, sizes, f64::INFINITY, roots) <= uncertainty.share_for_joint_roots()
        };
        // A small term may move by more than its own size allows, but that takes longer to work out.
        let is_one_polynomial = match measure.is_implied {
            false => are_well_conditioned(&discs, uncertainty.factor) || are_within(uncertainty.sizes),
            true => are_within(uncertainty.sizes) || with_envelope(form, are_within),
        };

        let roots = discs.iter().map(|disc| Root::new(disc.centre, 1));
        (is_one_polynomial && discs.iter().all(|disc| stays_finite(domain.basis, disc)))
            .then(|| listing_in_x(domain, roots, form.len() - 1))
    }

    /// The roots, if the points crowd round multiple roots that are isolated.
    fn isolated_roots(&self, points: &mut Points) -> Option<Vec<Root>> {
        let Self { form, uncertainty, measure } = *self;
        let Options { domain, norm, .. } = *measure.options;
        QuickPath::IsolatedMultiples.is_on().then_some(())?;
        let mut within = |allowed: Uncertainty| {
            isolated::roots(form, allowed, norm, points, |disc| stays_finite(domain.basis, disc))
        };

        let roots = match measure.is_implied {
            false => within(uncertainty),
            true => with_envelope(form, |sizes| {
                within(Uncertainty { sizes, factor: measure.allowance.of(0.0, 1.0) })
            }),
        }?;
        Some(listing_in_x(domain, roots.into_iter(), form.len() - 1))
    }

    /// The roots, if the points are not at simple ones yet.
    #[inline(never)]
    fn crowded_roots(&self, points: &mut Points) -> Option<Vec<Root>> {
        self.isolated_roots(points).or_else(|| {
            // The iteration may have stopped before it could tell close roots apart.
            (!points.have_converged).then(|| points.iterate(self.form, 0))?;
            self.simple_roots(points).or_else(|| self.isolated_roots(points))
        })
    }
}

/// The quick exit for roots, simple or multiple, that are well apart.
#[inline]
fn well_separated(p: &[f64], top: f64, options: &Options) -> Option<Vec<Root>> {
    let scales = options.domain.basis.scales(p.len());
    let measure = Measure::for_roots(options);
    with_scratch(2 * p.len(), |scratch| {
        let (form, magnitudes) = scratch.split_at_mut(p.len());
        let allowed = prepare_ordinary(p, top, &measure, &scales.high, form)?;
        let mut uncertainty = Uncertainty { sizes: &scales.high, factor: allowed };
        if measure.is_implied {
            magnitudes.iter_mut().zip(&*form).for_each(|(size, c)| *size = c.abs());
            uncertainty.sizes = magnitudes;
        }

        let degree = p.len() - 1;
        let ordinary = Ordinary { form, uncertainty, measure };
        (form[0] != 0.0 && form[degree] != 0.0).then_some(())?;
        with_points(form, degree <= CLOSED_FORM_DEGREE, Stop::EarlyOrCrowded, |points| {
            let simple = if points.have_converged { ordinary.simple_roots(points) } else { None };
            simple.or_else(|| ordinary.crowded_roots(points))
        })
    })
}

#[cold]
pub(super) fn zero_polynomial(name: Name) -> Error {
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
    well_separated(p, top, options).map_or_else(|| in_general(p, options), Ok)
}

fn in_general(p: &[f64], options: &Options) -> Result<Vec<Root>> {
    let name = Name("p", None);
    let domain = options.domain;
    check_pencil_size(options, std::iter::once(p.len() - 1))?;
    let inputs = [Input::new(p, 0, name, &Measure::for_roots(options))?];
    if inputs[0].is_negligible {
        return Err(zero_polynomial(name));
    }

    if let Tolerance::Root(sigma) = options.tolerance {
        let discs = inputs[0].discs(domain.basis, options.finder, None)?;
        let form = domain.basis.scaled(inputs[0].at_true_degree());
        return Ok(listing(clusters(domain, &form, &discs, sigma).into_iter(), p.len() - 1));
    }

    let work = Work::default();
    let problem = Problem::new(options, &inputs, &work);
    let mut roots = match Unit::of(&problem) {
        Some(unit) => unit.roots(&problem, structure_of_input)?,
        None => structure_of_input(&problem)?,
    };

    // Far roots may be those at infinity of a noisy elevation. Without them there may be fewer.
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
