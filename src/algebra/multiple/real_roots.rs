//! The real roots on the interval, for inner loops.

use super::find_roots::{find_roots, zero_polynomial};
use crate::algebra::fit::options::{Options, Tolerance, Weighting};
use crate::algebra::fit::tolerance::{Allowance, LEAST_TOLERANCE, Measure};
use crate::algebra::fit::weights::pins_only_zeros;
use crate::algebra::poly::basis::Basis;
use crate::algebra::roots::Root;
use crate::algebra::roots::real::band::{Band, evaluation_rounding};
use crate::algebra::roots::real::descartes::{MAX_STACK_DEGREE, simple_and_double_roots};
use crate::algebra::roots::real::stretches::{Found, ROOM_PER_COEFFICIENT, for_each_stretch};
use crate::error::{Error, ErrorKind, Name, Result};
use crate::numeric::linalg::double_double::DoubleDouble;
use crate::numeric::linalg::float::{exponent, larger, largest, shifted};
use crate::numeric::linalg::norm::{norm, weighted_norm};
use crate::numeric::memory::{self, with_scratch};
use crate::numeric::quick_path::QuickPath;

/// The product of two numbers in this range, each times ε, is a normal double.
const UNSCALED_RANGE: std::ops::Range<f64> = 1e-130..1e130;
const NAME: Name = Name("p", None);

/// The share of the noise that the rounding of a value may be. Where it would be more, values are taken in
/// double-double.
const ROUNDING_MARGIN: f64 = 0.125;

/// Writes the real roots of `p` on the closed interval of `options` to `roots`, in order, and
/// returns those written. `roots` must have room for the degree.
///
/// The *noise* at a point is the most that `p` changes there if every coefficient moves as far as the
/// tolerance lets it. Each connected stretch on which `p` is within the noise gives one root, so double
/// roots and roots at the ends are kept. Rounding blurs the edge of the noise by at most an eighth. Up to degree 32 nothing is allocated. Under a root tolerance
/// this selects from [`find_roots`], and adds any stretch within rounding that has no root near it.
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
    let top = options.domain.basis.check(p, NAME)?;
    if roots.len() < p.len() - 1 {
        return Err(Error::invalid(format!(
            "`roots` has a `capacity` of {}, but `p` has degree {}",
            roots.len(),
            p.len() - 1
        )));
    }

    let roots = &mut roots[..p.len() - 1];
    let count = match options.tolerance {
        Tolerance::Root(sigma) => from_clusters(p, options, sigma, roots)?,
        _ => match quickly(p, top, options, roots) {
            Some(count) => count,
            None => from_stretches(p, options, roots)?,
        },
    };
    Ok(merged(&mut roots[..count]))
}

#[inline(always)]
fn quickly(p: &[f64], top: f64, options: &Options, roots: &mut [Root]) -> Option<usize> {
    // A bound on the noise is enough to rule multiple roots out: no norm exceeds n times the largest term.
    let allowance = Allowance::new(options.tolerance);
    let largest_norm = p.len() as f64 * top;
    let noise = allowance.of(largest_norm, 1.0);
    let is_ordinary = options.domain.basis == Basis::Bernstein
        && options.is_uniform(1)
        && QuickPath::DescartesPieces.is_on();
    if !(is_ordinary && p.len() <= MAX_STACK_DEGREE + 1 && UNSCALED_RANGE.contains(&top) && noise < top) {
        return None;
    }

    // Subdividing rounds in each of its two passes.
    let rounding = 2.0 * LEAST_TOLERANCE * largest_norm;
    let is_zero = |value: f64| {
        let noise = allowance.of(norm(options.norm, p.iter().copied()), 1.0);
        let doubt = 0.5 * evaluation_rounding(p.len()) * top - ROUNDING_MARGIN * noise;
        ((value.abs() - noise).abs() > doubt).then_some(value.abs() <= noise)
    };
    simple_and_double_roots(options.domain, p, (noise + rounding, is_zero), roots)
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

/// Writes the scaled forms of `p` and of its noise. Returns the share of the noise that rounding in doubles may be.
/// If that is over the margin, it also writes what scaling rounded off.
fn write_band(p: &[f64], options: &Options, [form, noise, remainders]: [&mut [f64]; 3]) -> Result<f64> {
    let top = largest(p);
    if top == 0.0 {
        return Err(zero_polynomial(NAME));
    }
    let shift = exponent(top);
    form.iter_mut().zip(p).for_each(|(scaled, &a)| *scaled = shifted(a, -shift));

    // The list of the noise holds the weights at first.
    let measure = Measure::for_roots(options);
    let distance_shift = measure.weights(p, 0, NAME)?.write(form, shift, noise);
    let size = weighted_norm(options.norm, form, noise);
    let allowed = measure.allowance.shifted(distance_shift).of(size, 1.0);
    if size <= allowed && pins_only_zeros(p, noise) {
        return Err(zero_polynomial(NAME));
    }

    let mut rounding_share = 0.0;
    let scales = options.domain.basis.scales(p.len());
    for (k, scale) in scales.high.iter().enumerate() {
        // Even a pinned coefficient has its own rounding. However light a weight is, the noise and its slope must
        // stay finite.
        let change = larger(allowed / noise[k], f64::EPSILON * form[k].abs());
        let change = change.min(f64::MAX / (p.len().pow(2) as f64 * scale));
        rounding_share = larger(0.5 * evaluation_rounding(p.len()) * form[k].abs() / change, rounding_share);
        remainders[k] = form[k];
        form[k] *= scale;
        noise[k] = change * scale;
    }
    if rounding_share > ROUNDING_MARGIN {
        remainders
            .iter_mut()
            .enumerate()
            .for_each(|(k, a)| *a = (DoubleDouble::from(*a) * scales.get(k)).low);
    }
    Ok(rounding_share)
}

/// Calls `found` for each stretch, in x and in order, but for exact roots at 0 and at the ends.
/// Those are returned with their multiplicities, which may be 0.
fn search(p: &[f64], options: &Options, found: Found) -> Result<[Root; 2]> {
    let domain = options.domain;
    memory::ensure(memory::BYTES_PER_COEFFICIENT * p.len())?;
    with_scratch((3 + ROOM_PER_COEFFICIENT) * p.len(), |scratch| {
        let (form, scratch) = scratch.split_at_mut(p.len());
        let (noise, scratch) = scratch.split_at_mut(p.len());
        let (remainders, room) = scratch.split_at_mut(p.len());
        let in_doubles = write_band(p, options, [form, noise, remainders])?;
        let rounding = in_doubles.min(ROUNDING_MARGIN);

        // Zeros that cannot move are divided out, since their powers would underflow.
        let first = noise.iter().take_while(|&&change| change == 0.0).count();
        let after_last = noise.iter().rposition(|&change| change != 0.0).map_or(p.len(), |last| last + 1);
        let band = Band {
            basis: domain.basis,
            form: &form[first..after_last],
            noise: &noise[first..after_last],
            remainders: (in_doubles > ROUNDING_MARGIN).then(|| &remainders[first..after_last]),
        };
        let exact = |re: f64, multiplicity: usize| Root { re, im: 0.0, multiplicity };

        if domain.basis == Basis::Power {
            for_each_stretch(band, [domain.start, domain.end], rounding, room, found)?;
            let at_zero = if domain.start <= 0.0 && 0.0 <= domain.end { first } else { 0 };
            return Ok([exact(0.0, at_zero), exact(0.0, 0)]);
        }
        let in_x = |t: f64| domain.at(t, 1.0 - t);
        let mut found_in_x =
            |root: Root, ends: [f64; 2]| found(Root { re: in_x(root.re), ..root }, ends.map(in_x));
        for_each_stretch(band, [0.0, 1.0], rounding, room, &mut found_in_x)?;
        Ok([exact(domain.start, first), exact(domain.end, p.len() - after_last)])
    })
}

/// A sorted list of roots in the caller's buffer.
struct List<'a> {
    roots: &'a mut [Root],
    count: usize,
    has_overflowed: bool,
}

impl List<'_> {
    fn insert(&mut self, root: Root) {
        let place = self.roots[..self.count].partition_point(|other| other.re <= root.re);
        if place > 0 && self.roots[place - 1].re == root.re {
            self.roots[place - 1].multiplicity += root.multiplicity;
        } else if self.count < self.roots.len() {
            self.roots.copy_within(place..self.count, place + 1);
            self.roots[place] = Root { re: root.re + 0.0, ..root };
            self.count += 1;
        } else {
            self.has_overflowed = true;
        }
    }

    /// The number of roots. Each stretch counts its own derivatives, so under heavy noise the highest
    /// multiplicities may have to give way until they add up to the degree.
    fn finish(self) -> Result<usize> {
        if self.has_overflowed {
            return Err(Error::no_convergence(
                "`p` is within the tolerance of zero in more places than its degree",
            ));
        }
        let degree = self.roots.len();
        let roots = &mut self.roots[..self.count];
        let mut total: usize = roots.iter().map(|root| root.multiplicity).sum();
        while total > degree
            && let Some(highest) = roots.iter_mut().max_by_key(|root| root.multiplicity)
        {
            // By two where it can, which keeps the parity.
            let step = if highest.multiplicity > 2 { 2 } else { 1 };
            highest.multiplicity -= step;
            total -= step;
        }
        Ok(self.count)
    }
}

#[inline(never)]
fn from_stretches(p: &[f64], options: &Options, roots: &mut [Root]) -> Result<usize> {
    let mut list = List { roots, count: 0, has_overflowed: false };
    let exact = search(p, options, &mut |root, _| list.insert(root))?;
    exact.into_iter().filter(|root| root.multiplicity > 0).for_each(|root| list.insert(root));
    list.finish()
}

#[cold]
fn from_clusters(p: &[f64], options: &Options, sigma: f64, roots: &mut [Root]) -> Result<usize> {
    // A root just outside is at the end, if the tolerance lets it move there.
    let domain = options.domain;
    let margin = sigma + evaluation_rounding(p.len()) * domain.width();
    let mut list = List { roots, count: 0, has_overflowed: false };
    for root in find_roots(p, options)? {
        let re = root.re.clamp(domain.start, domain.end);
        if root.im == 0.0 && (re - root.re).abs() <= margin {
            list.insert(Root { re, ..root });
        }
    }

    // Rounding can lift a double root off the axis by more than σ. It changes each coefficient by a
    // share of its own size.
    let mut within_rounding = Options::new();
    within_rounding.set_tolerance(Tolerance::Root(0.0))?.set_weighting(Weighting::UnitFree);
    within_rounding.domain = domain;
    let outcome = search(p, &within_rounding, &mut |root, [start, end]| {
        let is_near = |other: &Root| start - margin <= other.re && other.re <= end + margin;
        if !list.roots[..list.count].iter().any(is_near) && list.count < list.roots.len() {
            list.insert(root);
        }
    });
    match outcome {
        // Coefficients too far apart for that measure have their clusters alone.
        Err(error) if error.kind() != ErrorKind::Limit => Err(error),
        _ => list.finish(),
    }
}
