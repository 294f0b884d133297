//! First guesses at the divisor and the cofactors. Each finds cases that another misses.

use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::refine::solve_for;
use crate::algebra::fit::step::Unknowns;
use crate::algebra::fit::sylvester::{Operand, Subresultant};
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::factor::{RootFactor, from_roots};
use crate::algebra::poly::product::multiply;
use crate::algebra::poly::product::{convolve, raised_form};
use crate::algebra::roots::cluster::with_conjugates;
use crate::algebra::roots::complex::disc::{Disc, chord_sqr};
use crate::algebra::roots::complex::solve::solve;
use crate::algebra::roots::count_of;
use crate::error::{ErrorKind, Result};
use crate::numeric::linalg::float::{dot, largest};
use num_complex::Complex64;

/// The coefficients with these roots in u; the largest is 1.
fn with_roots(basis: Basis, roots: impl Iterator<Item = Complex64>) -> Vec<f64> {
    let mut coefficients = basis.unscaled(from_roots(&mut roots.map(RootFactor::of).collect::<Vec<_>>()));
    let scale = 1.0 / largest(&coefficients);
    coefficients.iter_mut().for_each(|a| *a *= scale);
    coefficients
}

/// The best cofactors for this divisor.
pub(super) fn from_divisor(problem: &Problem, divisor: Vec<f64>) -> Result<Fit> {
    let mut fit = solve_for(problem, &Fit::of_divisor(problem, divisor), Unknowns::Cofactors)?;
    fit.measure(problem);
    Ok(fit)
}

/// The cofactors from the null vector, and the best divisor for them.
pub(super) fn from_subresultant(
    problem: &Problem,
    subresultant: &Subresultant,
    degree: usize,
) -> Result<Fit> {
    let mut cofactors: Vec<Vec<f64>> =
        subresultant.cofactors().into_iter().map(|form| problem.basis.unscaled(form)).collect();
    let scale = 1.0 / cofactors.iter().map(|cofactor| largest(cofactor)).fold(0.0, f64::max);
    cofactors.iter_mut().flatten().for_each(|u| *u *= scale);
    solve_for(problem, &Fit::new(problem, vec![0.0; degree + 1], cofactors.into_iter()), Unknowns::Divisor)
}

/// The roots of an input with isolated discs that meet a disc of every other input. No others can
/// be common, so their number bounds the degree.
pub(crate) struct Shared {
    pub degree: usize,
    roots: Vec<Complex64>,
    /// For each input in turn, whether each of its discs is taken by one of `roots`.
    taken: Vec<bool>,
}

impl Shared {
    pub fn new(discs: &[Vec<Disc>], isolated: usize) -> Self {
        let mut roots = Vec::with_capacity(discs[isolated].len());
        let mut partners = Vec::with_capacity(discs.len());
        let mut taken = vec![false; discs.iter().map(Vec::len).sum()];

        for own in &discs[isolated] {
            let mut sharpest = own;
            let mut offset = 0;
            partners.clear();
            for others in discs {
                let Some(index) = others.iter().position(|other| own.meets(other)) else { break };
                if others[index].radius < sharpest.radius
                    && count_of(others[index].centre) == count_of(own.centre)
                {
                    sharpest = &others[index];
                }
                partners.push(offset + index);
                offset += others.len();
            }
            if partners.len() == discs.len() {
                roots.push(sharpest.centre);
                partners.iter().for_each(|&index| taken[index] = true);
            }
        }
        Self { degree: roots.iter().map(|&root| count_of(root)).sum(), roots, taken }
    }

    /// The divisor from the shared roots, and each cofactor from the rest, if their numbers agree.
    pub fn fit(&self, problem: &Problem, discs: &[Vec<Disc>]) -> Result<Fit> {
        let basis = problem.basis;
        let mut taken = self.taken.iter();
        let divisor = with_roots(basis, self.roots.iter().copied());
        let divisor_form = basis.scaled(&divisor);

        let mut cofactors = Vec::with_capacity(discs.len());
        for (discs, input) in discs.iter().zip(problem.inputs) {
            let rest = discs.iter().zip(&mut taken).filter(|(_, taken)| !**taken);
            let mut cofactor = with_roots(basis, rest.map(|(disc, _)| disc.centre));
            if cofactor.len() + self.degree != input.degree() + 1 {
                return from_divisor(problem, divisor);
            }

            let product = basis.unscaled(raised_form(
                basis,
                convolve(&divisor_form, &basis.scaled(&cofactor)),
                input.raised(),
            ));
            let scale = dot(&product, &input.coefficients) / dot(&product, &product);
            cofactor.iter_mut().for_each(|u| *u *= scale);
            cofactors.push(cofactor);
        }

        let mut fit = Fit::new(problem, divisor, cofactors.into_iter());
        fit.measure(problem);
        Ok(fit)
    }
}

/// Roots that could be common, the likeliest first. Conjugates are both listed.
pub(crate) struct Ranking {
    roots: Vec<Complex64>,
    /// The chordal distance between the roots that each stands for.
    spreads: Vec<f64>,
}

impl Ranking {
    /// Matches the roots of each input in turn, nearest first, and keeps the better conditioned of a pair.
    pub fn new(discs: &[Vec<Disc>]) -> Self {
        let mut lists: Vec<Vec<Disc>> =
            discs.iter().map(|discs| with_conjugates(discs, |disc| &mut disc.centre.im)).collect();
        lists.sort_by_key(|list| std::cmp::Reverse(list.len()));
        let mut matched: Vec<(Disc, f64)> =
            lists.pop().unwrap_or_default().into_iter().map(|disc| (disc, 0.0)).collect();

        for mut free in lists {
            let nearest = |disc: &Disc, free: &[Disc]| {
                let distances = free.iter().map(|other| chord_sqr(disc.centre, other.centre)).enumerate();
                distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 1.0))
            };
            matched.sort_by_cached_key(|(disc, _)| nearest(disc, &free).1.to_bits());
            for (disc, spread) in &mut matched {
                let (index, distance) = nearest(disc, &free);
                let partner = free.swap_remove(index);
                *spread = distance.sqrt().max(*spread);
                if partner.radius < disc.radius {
                    *disc = partner;
                }
            }
        }

        matched.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (roots, spreads) = matched.into_iter().map(|(disc, spread)| (disc.centre, spread)).unzip();
        Self { roots, spreads }
    }

    /// The number of roots before the largest jump in spread.
    pub fn degree_at_jump(&self) -> usize {
        let spread = |k: usize| self.spreads.get(k).map_or(1.0, |spread| spread + f64::EPSILON);
        (1..=self.roots.len())
            .max_by(|&a, &b| (spread(a) / spread(a - 1)).total_cmp(&(spread(b) / spread(b - 1))))
            .unwrap_or(0)
    }

    /// A real divisor from the first `degree` roots. A complex root that lacks a conjugate among
    /// them is replaced by its real part; if `skip_unpaired`, a later real root goes first.
    pub fn divisor(&self, basis: Basis, degree: usize, skip_unpaired: bool) -> Option<Vec<f64>> {
        let mut chosen = self.roots[..degree].to_vec();
        let mut spare = self.roots[degree..].iter().filter(|root| root.im == 0.0);
        let mut roots = Vec::with_capacity(degree);
        let mut skipped = false;

        chosen.sort_by(|a, b| a.im.abs().total_cmp(&b.im.abs()));
        while let Some(z) = chosen.pop() {
            let distances = chosen.iter().map(|other| (other - z.conj()).norm_sqr()).enumerate();
            match distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((index, distance)) if distance < z.im * z.im => {
                    roots.push(0.5 * (z + chosen.remove(index).conj()))
                }
                _ if z.im != 0.0 && skip_unpaired && !skipped => {
                    skipped = true;
                    roots.push(*spare.next()?);
                }
                _ => roots.push(z.re.into()),
            }
        }
        (skipped == skip_unpaired).then(|| with_roots(basis, roots.into_iter()))
    }
}

/// Divisors of higher degree: the divisor of `fit` times the likeliest common roots of its
/// cofactors, which no longer have the clusters that misled the other proposals.
pub(super) fn extension(problem: &Problem, fit: &Fit, by: usize) -> Result<Option<Vec<f64>>> {
    let basis = problem.basis;
    let mut discs = Vec::new();
    for part in &fit.parts {
        match solve(basis, &basis.scaled(&part.cofactor), None, problem.finder) {
            Ok(found) => discs.push(found),
            Err(error) if error.kind() == ErrorKind::NoConvergence => return Ok(None),
            Err(error) => return Err(error),
        }
    }
    let more = Ranking::new(&discs).divisor(basis, by, false);
    Ok(more.map(|more| multiply(basis, &fit.divisor, &more)))
}

pub(crate) fn operands_of(problem: &Problem) -> Vec<Operand> {
    problem.inputs.iter().map(|input| Operand::of(problem.basis, input)).collect()
}
