//! Multiple roots that are far from all others, and so need no search.
//!
//! An m-fold root is a simple root of p⁽ᵐ⁻¹⁾. The least change that makes p, …, p⁽ᵐ⁻²⁾ vanish there is a
//! projection, so Newton's steps and projections in turn give the nearest polynomial with such a root.
//!
//! If tₘ is a Taylor coefficient at c, the disc about c of radius (C(n, m)|t₀/tₘ|)^(1/m) holds a root. Where
//! these discs and those of the simple roots are disjoint under any allowed change, no polynomial within the
//! tolerance has fewer distinct roots.

use super::check::product_distance;
use super::crowd::{MAX_MULTIPLICITY, Multiple, gather};
use crate::algebra::fit::tolerance::LEAST_TOLERANCE;
use crate::algebra::poly::horner;
use crate::algebra::roots::complex::disc::{Disc, Uncertainty, backward_error_limit};
use crate::algebra::roots::complex::folded::FoldedPoint;
use crate::algebra::roots::complex::points::Points;
use crate::algebra::roots::{Root, count_of};
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::linalg::gram_schmidt::orthonormalise;
use crate::numeric::memory::with_scratch;
use crate::numeric::simd::LANES;
use num_complex::Complex64;

/// Tuning: more conditions need the extra precision of the search.
const MAX_CONDITIONS: usize = 8;
/// Convergence is quadratic, so after a relative step this small only rounding is left.
const LAST_STEP: f64 = power_of_two(-30);
/// From the mean of a cluster, two or three are usual.
const MAX_ROUNDS: usize = 6;

/// Tuning: the product of well-conditioned roots is off by up to this many times the backward error of one.
const PRODUCT_ROUNDINGS: f64 = 8.0;

/// The length of an equation for a form of this length.
fn stride(len: usize) -> usize {
    (1 + len).next_multiple_of(LANES)
}

impl Multiple {
    /// Taylor coefficients m − 1 and m of the folded `form` there.
    #[inline]
    fn last_terms(self, form: &[f64]) -> [Complex64; 2] {
        let last = |terms: &[Complex64]| [terms[self.multiplicity - 1], terms[self.multiplicity]];
        match self.multiplicity {
            2 => last(&self.at.taylor::<3>(form)),
            _ => last(&self.at.taylor::<{ MAX_MULTIPLICITY + 1 }>(form)),
        }
    }

    /// Takes Newton's step towards the root of derivative m − 1, and returns whether it was the last. `None` if
    /// it leads nowhere, or onto the axis: the root would then have another number of conditions.
    fn step(&mut self, form: &[f64]) -> Option<bool> {
        let [value, slope] = self.last_terms(form);
        let step = value / (slope * self.multiplicity as f64);
        let moved = self.at.w - step;
        (moved.is_finite() && count_of(moved) == count_of(self.at.w)).then_some(())?;
        self.at.w = moved;
        Some(step.norm_sqr() <= LAST_STEP * LAST_STEP * moved.norm_sqr())
    }

    /// How many real equations say that the first m − 1 Taylor coefficients vanish.
    fn conditions(self) -> usize {
        (self.multiplicity - 1) * count_of(self.at.w)
    }

    /// Writes those equations for a change of `form` in units of `sizes`. Each starts with its right side.
    fn write_conditions(self, form: &[f64], sizes: &[f64], rows: &mut [f64]) {
        let len = form.len();
        if self.conditions() == 1 {
            // The commonest kind needs only real powers.
            let mut term = 1.0;
            rows[0] = 0.0;
            for k in (0..len).map(|power| if self.at.is_outside { len - 1 - power } else { power }) {
                rows[1 + k] = term * sizes[k];
                rows[0] += term * form[k];
                term *= self.at.w.re;
            }
            return;
        }

        let parts = count_of(self.at.w);
        let mut write = |order: usize, column: usize, value: Complex64| {
            rows[order * parts * stride(len) + column] = value.re;
            if parts == 2 {
                rows[(order * parts + 1) * stride(len) + column] = value.im;
            }
        };

        // The Taylor coefficients of wᵏ, by Pascal's rule.
        let mut of_power = [Complex64::ZERO; MAX_MULTIPLICITY];
        let mut of_form = of_power;
        of_power[0] = Complex64::ONE;
        for power in 0..len {
            let k = if self.at.is_outside { len - 1 - power } else { power };
            let mut lower = Complex64::ZERO;
            for (order, term) in of_power[..self.multiplicity - 1].iter_mut().enumerate() {
                write(order, 1 + k, *term * sizes[k]);
                of_form[order] += *term * form[k];
                lower = std::mem::replace(term, *term * self.at.w + lower);
            }
        }
        (0..self.multiplicity - 1).for_each(|order| write(order, 0, of_form[order]));
    }

    /// The disc that holds a root of every polynomial within the `uncertainty` of `form`, which has this root.
    fn disc(self, form: &[f64], uncertainty: Uncertainty) -> Disc {
        let m = self.multiplicity;
        let modulus = self.at.modulus();
        let moved: [f64; MAX_MULTIPLICITY + 1] = horner::taylor(self.at.fold(uncertainty.sizes), modulus);
        let leading = self.last_terms(form)[1].norm_sqr().sqrt() - uncertainty.factor * moved[m];

        let binomial: f64 = (1..=m).map(|k| (form.len() - k) as f64 / k as f64).product();
        let power = binomial * uncertainty.factor * moved[0] / leading.max(0.0);
        let radius = if m == 2 { power.sqrt() } else { power.powf(1.0 / m as f64) };
        let shrink = 1.0 / (1.0 + modulus * modulus);
        let isolated = radius < if self.at.w.im == 0.0 { 1.0 } else { self.at.w.im.abs() };
        Disc { centre: self.at.unfolded(), radius: radius * shrink, isolated }
    }
}

/// Writes the polynomial nearest to `form` that meets the conditions of the `multiples`, and returns the 2-norm
/// of the change over `sizes`.
fn project(
    form: &[f64],
    sizes: &[f64],
    multiples: &[Multiple],
    rows: &mut [f64],
    nearest: &mut [f64],
) -> f64 {
    let stride = stride(form.len());
    let mut count = 0;
    for multiple in multiples {
        multiple.write_conditions(form, sizes, &mut rows[count * stride..]);
        count += multiple.conditions();
    }
    orthonormalise(rows, stride, &mut []);

    // The least change is the sum of the orthonormal rows, each times its right side.
    nearest.copy_from_slice(form);
    let mut square = 0.0;
    for row in (0..count).map(|k| &rows[k * stride..]) {
        square += row[0] * row[0];
        nearest
            .iter_mut()
            .zip(&row[1..])
            .zip(sizes)
            .for_each(|((c, entry), size)| *c -= row[0] * entry * size);
    }
    square.sqrt()
}

/// Moves the `multiples` to where they cost least, writes the polynomial that has them, and returns its distance.
fn converge(
    form: &[f64],
    sizes: &[f64],
    multiples: &mut [Multiple],
    rows: &mut [f64],
    nearest: &mut [f64],
) -> Option<f64> {
    nearest.copy_from_slice(form);
    for round in 0..MAX_ROUNDS {
        let are_last = multiples
            .iter_mut()
            .try_fold(true, |are_last, multiple| Some(multiple.step(nearest)? & are_last))?;
        let distance = project(form, sizes, multiples, rows, nearest);
        // The first steps know of no change, so they are the last only if there is none but rounding.
        if are_last && (round > 0 || distance <= LEAST_TOLERANCE) {
            return Some(distance);
        }
    }
    None
}

/// The roots of a polynomial within `allowed` of `form`, in the `norm` of its change over its sizes. `None`
/// unless some of the `points` crowd together, every disc is isolated, and all of them are `admissible`.
#[inline(never)]
pub(super) fn roots(
    form: &[f64],
    allowed: Uncertainty,
    norm: f64,
    points: &mut Points,
    admissible: impl Fn(&Disc) -> bool,
) -> Option<Vec<Root>> {
    let mut room = [Multiple { at: FoldedPoint::new(Complex64::ZERO), multiplicity: 0 }; MAX_CONDITIONS];
    let (held, multiples) = gather(form, allowed, points, &mut room)?;
    let conditions: usize = multiples.iter().map(|multiple| multiple.conditions()).sum();
    let copies: usize =
        multiples.iter().map(|multiple| multiple.multiplicity * count_of(multiple.at.w)).sum();
    (conditions <= MAX_CONDITIONS && copies == held).then_some(())?;

    with_scratch(form.len() + conditions * stride(form.len()), |scratch| {
        let (nearest, rows) = scratch.split_at_mut(form.len());
        let distance = converge(form, allowed.sizes, multiples, rows, nearest)?;

        // What is within the tolerance of the input may be that much further from this polynomial.
        let uncertainty = Uncertainty { factor: allowed.factor + distance, ..allowed };
        let discs = discs_of(nearest, uncertainty, multiples, points, held)?;
        discs.iter().all(admissible).then_some(())?;
        let simple = discs.len() - multiples.len();
        let multiplicity = |k: usize| k.checked_sub(simple).map_or(1, |k| multiples[k].multiplicity);
        let mut roots: Vec<Root> =
            (0..discs.len()).map(|k| Root::new(discs[k].centre, multiplicity(k))).collect();

        // The roots must be about as near as that polynomial, or the search would give better ones.
        let in_norm = if norm < 2.0 { distance * (form.len() as f64).sqrt() } else { distance };
        let expected = 2.0 * in_norm + PRODUCT_ROUNDINGS * backward_error_limit(form.len() - 1);
        let are_near = |roots: &[Root]| {
            let copies = roots.iter().flat_map(|root| std::iter::repeat_n(root.value(), root.multiplicity));
            product_distance(form, allowed.sizes, norm, copies) <= expected.min(allowed.factor)
        };
        if !are_near(&roots) {
            polish_in_quotient(nearest, multiples, &mut roots[..simple]);
            are_near(&roots).then_some(())?;
        }
        Some(roots)
    })
}

/// Beside a multiple root, p′ is small and rounding moves a simple root far. In the quotient it does not.
#[cold]
fn polish_in_quotient(nearest: &[f64], multiples: &[Multiple], simple: &mut [Root]) {
    let mut quotient = nearest.to_vec();
    for multiple in multiples {
        (0..multiple.multiplicity).for_each(|_| multiple.at.factor().divide(&mut quotient));
    }
    for root in simple {
        let mut at = FoldedPoint::new(root.value());
        let [value, slope] = at.taylor(&quotient);
        at.w -= value / slope;
        *root = Root::new(at.unfolded(), 1);
    }
}

/// Disjoint discs for the simple roots of `nearest`, which start from the points after the first `held`; and then
/// for its `multiples`.
fn discs_of(
    nearest: &[f64],
    uncertainty: Uncertainty,
    multiples: &[Multiple],
    points: &Points,
    held: usize,
) -> Option<Vec<Disc>> {
    let mut simple = points.disjoint_discs(held, nearest, Some(uncertainty));
    if simple.is_none() {
        let copies = multiples.iter().flat_map(|multiple| {
            let both = [multiple.at.unfolded(), multiple.at.unfolded().conj()]
                .into_iter()
                .take(count_of(multiple.at.w));
            both.flat_map(|u| std::iter::repeat_n(u, multiple.multiplicity))
        });
        simple = points.with_copy(|points| {
            copies.enumerate().for_each(|(k, u)| points.set(k, u));
            points.iterate(nearest, held);
            points.disjoint_discs(held, nearest, Some(uncertainty))
        });
    }

    let mut discs = simple?;
    for multiple in multiples {
        let disc = multiple.disc(nearest, uncertainty);
        (disc.isolated && !discs.iter().any(|other| disc.meets(other))).then_some(())?;
        discs.push(disc);
    }
    Some(discs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::roots::complex::solve::approximate_roots;
    use crate::common::polynomials::with_roots;
    use crate::common::{for_seeds, uniform};

    #[test]
    fn a_multiple_roots_disc_holds_a_root_under_any_allowed_change() {
        for_seeds(200, |random| {
            let (place, multiplicity) = (uniform(random, -0.9, 0.9), random.usize(2..=MAX_MULTIPLICITY));
            let form = with_roots(crate::Basis::Power, &[(place, 0.0, multiplicity), (3.0, 1.0, 1)]);
            let sizes = vec![1.0; form.len()];
            let factor = 10f64.powf(uniform(random, -10.0, -5.0));
            let multiple = Multiple { at: FoldedPoint::new(place.into()), multiplicity };
            let disc = multiple.disc(&form, Uncertainty { sizes: &sizes, factor });

            let changed: Vec<f64> =
                form.iter().map(|c| c + if random.bool() { factor } else { -factor }).collect();
            let is_inside = |root| disc.meets(&Disc { radius: 0.0, ..Disc::at(root) });
            assert!(disc.isolated && approximate_roots(&changed).into_iter().any(is_inside));
        });
    }

    #[test]
    fn a_step_from_a_point_of_inflection_gives_way() {
        let mut multiple = Multiple { at: FoldedPoint::new(Complex64::ZERO), multiplicity: 2 };
        assert_eq!(multiple.step(&[1.0, 1.0, 0.0, 1.0]), None);
    }
}
