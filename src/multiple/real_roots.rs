//! The real roots on the interval, for inner loops.

use super::find_roots::{find_roots, zero_polynomial};
use crate::error::{Error, Name, Result};
use crate::fit::options::{Options, Tolerance};
use crate::fit::tolerance::{Allowance, LEAST_TOLERANCE, Weights, pins_only_zeros};
use crate::linalg::float::largest;
use crate::linalg::float::{exponent, larger, shifted};
use crate::poly::basis::Basis;
use crate::poly::norm::{norm, weighted_norm};
use crate::roots::Root;
use crate::roots::real::cascade::all_roots;
use crate::roots::real::descartes::{MAX_STACK_DEGREE, simple_and_double_roots};

/// The product of two numbers in this range, each times ε, is a normal double.
const UNSCALED_RANGE: std::ops::Range<f64> = 1e-130..1e130;

/// Evaluation by Horner's rule loses up to this share of the terms' magnitudes.
#[inline(always)]
fn evaluation_rounding(len: usize) -> f64 {
    len as f64 * f64::EPSILON
}

/// Writes the real roots of `p` on the closed interval of `options` to `roots`, in order, and
/// returns those written. `roots` must have room for the degree.
///
/// A point where `p` is zero within the coefficient tolerance counts as a root, so double roots and
/// roots at the ends are kept. Up to degree 32 nothing is allocated. Above that, and under a root
/// tolerance, this selects from [`find_roots`].
///
/// ```
/// let mut buffer = [agcd::Root::default(); 3];
/// // 3x(2x − 1)²
/// let roots = agcd::real_roots(&[0.0, 1.0, -2.0, 3.0], &agcd::Options::new(), &mut buffer)?;
/// assert_eq!(roots.iter().map(|root| (root.re, root.multiplicity)).collect::<Vec<_>>(), [(0.0, 1), (0.5, 2)]);
/// # Ok::<(), agcd::Error>(())
/// ```
#[inline]
pub fn real_roots<'a>(p: &[f64], options: &Options, roots: &'a mut [Root]) -> Result<&'a [Root]> {
    let top = options.domain.basis.check(p, Name("p", None))?;
    if roots.len() < p.len() - 1 {
        return Err(Error::invalid(format!(
            "`roots` has a `capacity` of {}, but `p` has degree {}",
            roots.len(),
            p.len() - 1
        )));
    }
    if p.len() > MAX_STACK_DEGREE + 1 || matches!(options.tolerance, Tolerance::Root(_)) {
        return from_all_roots(p, options, roots);
    }

    // A bound on the noise is enough to rule multiple roots out: no norm exceeds n times the largest term.
    let allowance = Allowance::new(options.tolerance);
    let largest_norm = p.len() as f64 * top;
    let noise = allowance.of(largest_norm, 1.0);
    if options.domain.basis == Basis::Bernstein
        && options.allows_fast_path(1)
        && UNSCALED_RANGE.contains(&top)
        && noise < top
    {
        // Subdividing rounds in each of its two passes.
        let rounding = 2.0 * LEAST_TOLERANCE * largest_norm;
        let exactly = || {
            allowance.of(norm(options.norm, p.iter().copied()), 1.0).max(evaluation_rounding(p.len()) * top)
        };
        if let Some(count) = simple_and_double_roots(options.domain, p, (noise + rounding, exactly), roots) {
            return Ok(merged(&mut roots[..count]));
        }
    }

    // Clearing the scratch arrays is much of the cost at low degree.
    match p.len() {
        ..6 => with_multiplicities::<6>(p, top, options, roots),
        6..12 => with_multiplicities::<12>(p, top, options, roots),
        _ => with_multiplicities::<{ MAX_STACK_DEGREE + 2 }>(p, top, options, roots),
    }
}

/// Joins roots that x cannot tell apart, on a narrow interval or at its ends.
#[inline(always)]
fn merged(roots: &mut [Root]) -> &[Root] {
    let mut count = roots.len().min(1);
    for k in 1..roots.len() {
        if roots[k].re > roots[count - 1].re {
            roots[count] = roots[k];
            count += 1;
        } else {
            roots[count - 1].multiplicity += roots[k].multiplicity;
        }
    }
    &roots[..count]
}

#[inline(never)]
fn with_multiplicities<'a, const LEN: usize>(
    p: &[f64],
    top: f64,
    options: &Options,
    roots: &'a mut [Root],
) -> Result<&'a [Root]> {
    let name = Name("p", None);
    let len = p.len();
    let domain = options.domain;
    if top == 0.0 {
        return Err(zero_polynomial(name));
    }

    let shift = exponent(top);
    let [mut coefficients, mut weights, mut noise] = [[0.0; LEN]; 3];
    coefficients.iter_mut().zip(p).for_each(|(scaled, &a)| *scaled = shifted(a, -shift));
    let distance_shift =
        Weights::new(p, 0, name, options)?.write(&coefficients[..len], shift, &mut weights[..len]);

    let size = weighted_norm(options.norm, &coefficients[..len], &weights);
    let allowed = Allowance::new(options.tolerance).shifted(distance_shift).of(size, 1.0);
    if size <= allowed && pins_only_zeros(p, &weights) {
        return Err(zero_polynomial(name));
    }
    for k in 0..len {
        noise[k] = larger(allowed / weights[k], evaluation_rounding(len) * coefficients[k].abs());
    }

    let extent = domain.start.abs().max(domain.end.abs());
    if domain.basis == Basis::Power && extent.powi(len as i32) > UNSCALED_RANGE.end {
        return from_all_roots(p, options, roots);
    }

    let mut count = 0;
    all_roots::<LEN>(domain, &coefficients[..len], &noise[..len], |root| {
        if let Some(slot) = roots.get_mut(count) {
            *slot = root;
        }
        count += 1;
    });
    // Noise as large as the polynomial can touch zero more often than its degree.
    if count > len - 1 { from_all_roots(p, options, roots) } else { Ok(merged(&mut roots[..count])) }
}

#[cold]
fn from_all_roots<'a>(p: &[f64], options: &Options, roots: &'a mut [Root]) -> Result<&'a [Root]> {
    let domain = options.domain;
    let mut count = 0;
    // A root just outside is at the end, if the tolerance lets it move there.
    let margin = match options.tolerance {
        Tolerance::Root(sigma) => sigma,
        Tolerance::Relative(share) => share * domain.width(),
        Tolerance::Absolute(distance) => distance / largest(p) * domain.width(),
    } + evaluation_rounding(p.len()) * domain.width();
    for root in find_roots(p, options)? {
        let re = root.re.clamp(domain.start, domain.end);
        if root.im == 0.0 && (re - root.re).abs() <= margin {
            roots[count] = Root { re, ..root };
            count += 1;
        }
    }
    Ok(merged(&mut roots[..count]))
}
