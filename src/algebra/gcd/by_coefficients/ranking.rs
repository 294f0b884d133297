//! Divisors from the roots of the inputs, matched with each other.

use super::proposal::{from_divisor, verified, with_roots};
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::forms::Forms;
use crate::algebra::fit::problem::Problem;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::degree::highest_holding;
use crate::algebra::poly::factor::RootFactor;
use crate::algebra::poly::product::multiply;
use crate::algebra::roots::cluster::with_conjugates;
use crate::algebra::roots::complex::disc::{Disc, chord_sqr};
use crate::algebra::roots::complex::folded::FoldedPoint;
use crate::algebra::roots::complex::solve::solve;
use crate::algebra::roots::count_of;
use crate::error::{ErrorKind, Result};
use crate::numeric::sort::sort_by_number;
use num_complex::Complex64;

/// Tuning: a root is priced where one input has it. Sharing the move halves the price, and the rest of this
/// factor is for roots that are not nearly linear in the coefficients.
const OVERPRICING: f64 = 16.0;

/// Roots that could be common, the likeliest first. Conjugates are both listed.
pub(super) struct Ranking {
    roots: Vec<Complex64>,
    /// The chordal distance between the roots that each stands for.
    spreads: Vec<f64>,
}

impl Ranking {
    /// Matches the roots of each input in turn, nearest first, and keeps the better conditioned of a pair.
    pub fn new(discs: &[Vec<Disc>]) -> Self {
        let mut lists: Vec<Vec<Disc>> =
            discs.iter().map(|discs| with_conjugates(discs, |disc| &mut disc.centre.im)).collect();
        sort_by_number(&mut lists, |list| -(list.len() as f64));
        let mut matched: Vec<(Disc, f64)> =
            lists.pop().unwrap_or_default().into_iter().map(|disc| (disc, 0.0)).collect();

        for mut free in lists {
            let nearest = |disc: &Disc, free: &[Disc]| {
                let distances = free.iter().map(|other| chord_sqr(disc.centre, other.centre)).enumerate();
                distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 1.0))
            };
            sort_by_number(&mut matched, |(disc, _)| nearest(disc, &free).1);
            for (disc, spread) in &mut matched {
                let (index, distance) = nearest(disc, &free);
                let partner = free.swap_remove(index);
                *spread = distance.sqrt().max(*spread);
                if partner.radius < disc.radius {
                    *disc = partner;
                }
            }
        }

        sort_by_number(&mut matched, |&(_, spread)| spread);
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

    /// The verified fit with the most of the cheapest roots, if that has a degree above `known`.
    ///
    /// The order of the roots and of the trials does not depend on the tolerance. So a looser one takes the same
    /// way until it succeeds where a tighter one failed, and cannot end lower.
    pub fn cheapest(&self, problem: &Problem, known: usize) -> Result<Option<Fit>> {
        let upper = self.roots.iter().filter(|root| root.im >= 0.0);
        let mut priced: Vec<(f64, Complex64)> = Forms::with(problem, |forms| {
            upper.map(|&root| (forms.price(FoldedPoint::new(root)), root)).collect()
        });
        priced.retain(|(price, _)| !price.is_nan());
        sort_by_number(&mut priced, |&(price, _)| price);

        let mut best = None;
        highest_holding(priced.len(), |count| {
            let roots = priced[..count].iter().map(|&(_, root)| root);
            let degree: usize = roots.clone().map(count_of).sum();
            if degree <= known {
                return Ok(true);
            }
            let is_too_dear = priced[count - 1].0 > OVERPRICING * problem.largest_cost();
            if is_too_dear || degree > problem.least_degree() || problem.is_exhausted() {
                return Ok(false);
            }
            let guess = from_divisor(problem, with_roots(problem.basis, roots.map(RootFactor::of)))?;
            Ok(verified(problem, guess)?.map(|fit| best = Some(fit)).is_some())
        })?;
        Ok(best)
    }

    /// A real divisor from the first `degree` roots. A complex root that lacks a conjugate among
    /// them is replaced by its real part; if `skip_unpaired`, a later real root goes first.
    pub fn divisor(&self, basis: Basis, degree: usize, skip_unpaired: bool) -> Option<Vec<f64>> {
        let mut chosen = self.roots[..degree].to_vec();
        let mut spare = self.roots[degree..].iter().filter(|root| root.im == 0.0);
        let mut roots = Vec::with_capacity(degree);
        let mut skipped = false;

        sort_by_number(&mut chosen, |root| root.im.abs());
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
        (skipped == skip_unpaired).then(|| with_roots(basis, roots.into_iter().map(RootFactor::of)))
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
