//! Which roots coincide within the tolerance. First guesses come from the clusters of the computed
//! roots, and from the GCD of the partial derivatives.

use super::check::{Factored, roots_of};
use super::fitter::Structure;
use super::ladder::{Ladder, SEARCH_SHARE};
use super::moments::{apportioned, invert};
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::search::descend_degrees;
use crate::algebra::fit::sylvester::{Operand, Subresultant, highest_plausible};
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::coefficient::ReversedIf;
use crate::algebra::poly::domain::Domain;
use crate::algebra::poly::horner;
use crate::algebra::roots::Root;
use crate::algebra::roots::cluster::{groups, mean, mean_correction, spanning_tree, with_conjugates};
use crate::algebra::roots::complex::disc::{Disc, all_isolated, chord_sqr};
use crate::error::Result;
use crate::numeric::linalg::float::largest;
use crate::numeric::sort::sort_by_number;
use num_complex::Complex64;
use std::borrow::Cow;

/// A polynomial whose structure is sought, at its true degree.
pub(crate) struct Subject<'a> {
    pub form: &'a [f64],
    /// How far each coefficient of the form may plausibly move.
    pub uncertainty: &'a [f64],
    pub discs: &'a [Disc],
    /// The fit of which it is the divisor. Otherwise it is the problem's only input.
    pub divides: Option<&'a Fit>,
}

impl Subject<'_> {
    fn degree(&self) -> usize {
        self.form.len() - 1
    }

    /// The computed roots, polished if only that makes them the roots of one nearby polynomial. If nothing
    /// does, each is still a root within rounding.
    fn unmerged(&self, problem: &Problem) -> Structure {
        let centres: Vec<Complex64> = self.discs.iter().map(|disc| disc.centre).collect();
        let whole =
            || Fit::new(problem, problem.inputs[0].at_true_degree().to_vec(), [vec![1.0]].into_iter());
        let fit = self.divides.map_or_else(|| Cow::Owned(whole()), Cow::Borrowed);
        let checked = Factored::new(problem, &fit, false).checked(vec![centres.clone()]);
        checked.unwrap_or_else(|| centres.into_iter().map(|root| Root::new(root, 1)).collect())
    }

    /// The two partial derivatives of the homogeneous form. Their GCD has each m-fold root m − 1 times.
    fn partials(&self) -> [Operand; 2] {
        let n = self.degree();
        let first = |values: &[f64]| (0..n).map(|k| (n - k) as f64 * values[k]).collect();
        let second = |values: &[f64]| (1..=n).map(|k| k as f64 * values[k]).collect();
        [
            Operand { form: first(self.form), uncertainty: first(self.uncertainty), raised: 0 },
            Operand { form: second(self.form), uncertainty: second(self.uncertainty), raised: 0 },
        ]
    }

    /// With cofactors U₀ and U₁ of the partials, p′/p = nU₁/V for V = U₀ + uU₁. The roots of V are
    /// the distinct roots, and the residues there are their multiplicities.
    fn by_residues(
        &self,
        problem: &Problem,
        partials: &[Operand],
        repeated: usize,
    ) -> Result<Option<Structure>> {
        let cofactors = Subresultant::new(problem, partials, repeated)?.cofactors();
        let term =
            |which: usize, k: Option<usize>| k.and_then(|k| cofactors[which].get(k)).copied().unwrap_or(0.0);
        let simple: Vec<f64> =
            (0..=cofactors[0].len()).map(|k| term(0, Some(k)) + term(1, k.checked_sub(1))).collect();
        let Some(roots) = roots_of(problem.basis, &simple)? else { return Ok(None) };

        let with_residue = |root: Complex64| {
            // Outside the unit disc, the same holds in 1/u with the cofactors exchanged.
            let outside = root.norm() > 1.0;
            let w = if outside { root.finv() } else { root };
            let at_w = |values: &[f64]| horner::at_complex(ReversedIf(values, outside), w);
            let residue =
                at_w(&cofactors[usize::from(!outside)]).0.fdiv(at_w(&simple).1) * self.degree() as f64;
            (root, residue.re)
        };
        Ok(apportioned(roots.into_iter().map(with_residue).collect(), self.degree()))
    }

    /// One root for each group of `points`, at their mean.
    fn by_groups(&self, points: &[Complex64], groups: Vec<Vec<usize>>) -> Structure {
        let in_u = Domain { basis: Basis::Power, ..Domain::UNIT };
        let inverted: Vec<_> = points.iter().map(|&u| invert(u)).collect();
        let reversed: Vec<_> = self.form.iter().rev().copied().collect();
        let centre = |group: &[usize]| {
            let outside = group.iter().map(|&k| points[k].norm().ln()).sum::<f64>() > 0.0 && group.len() > 1;
            let (points, form) = if outside { (&inverted[..], &reversed[..]) } else { (points, self.form) };
            let rough = mean(points, group)?;
            let centre = rough + mean_correction(in_u, form, points, group, rough);
            Some(Root::new(if outside { invert(centre) } else { centre }, group.len()))
        };
        groups.iter().filter_map(|group| centre(group)).collect()
    }

    /// The verified structure with the fewest distinct roots found.
    pub fn structure(&self, problem: &Problem) -> Result<Structure> {
        let may_merge = self.degree() >= 2 && !all_isolated(self.discs);
        let merged = if may_merge { self.merged(problem)? } else { None };
        Ok(merged.unwrap_or_else(|| self.unmerged(problem)))
    }

    fn merged(&self, problem: &Problem) -> Result<Option<Structure>> {
        let all = with_conjugates(self.discs, |disc| &mut disc.centre.im);
        let points: Vec<Complex64> = all.iter().map(|disc| disc.centre).collect();

        // Only roots whose discs meet can merge. Chordal distances are at most 1.
        const APART: f64 = 2.0;
        let tree = spanning_tree(all.len(), |a, b| {
            if all[a].meets(&all[b]) { chord_sqr(points[a], points[b]) } else { APART }
        });
        let mut lengths: Vec<f64> =
            tree.iter().map(|link| link.length).filter(|&length| length < APART).collect();
        sort_by_number(&mut lengths, |&length| length);

        // The grouping that joins the `repeated` shortest links, unless the next is as short.
        let by_linkage = |repeated: usize| {
            let is_level = lengths.get(repeated).is_none_or(|&next| next > lengths[repeated - 1]);
            is_level
                .then(|| self.by_groups(&points, groups(&tree, |link| link.length <= lengths[repeated - 1])))
        };
        if lengths.is_empty() {
            return Ok(None);
        }

        let mut ladder = Ladder::new(problem, self.divides.is_some(), self.degree());
        let mut fits = |guess: Option<Structure>| guess.map_or(Ok(false), |guess| ladder.offer(&guess));
        if fits(by_linkage(lengths.len()))? {
            return Ok(ladder.into_best());
        }

        let partials = self.partials();
        let most = highest_plausible(problem, &partials, 0, lengths.len())?;
        descend_degrees(&problem.hurried(SEARCH_SHARE), &partials, 1..most + 1, |repeated| {
            let is_found = fits(self.by_residues(problem, &partials, repeated)?)?
                || (repeated < lengths.len() && fits(by_linkage(repeated))?);
            Ok(is_found.then_some(()))
        })?;

        ladder.search(
            self.discs.iter().map(|disc| Root::new(disc.centre, 1)).collect(),
            self.degree() - most,
        )?;
        Ok(ladder.into_best())
    }
}

/// The structure of the problem's only input.
pub(crate) fn structure_of_input(problem: &Problem) -> Result<Vec<Root>> {
    let basis = problem.basis;
    let input = &problem.inputs[0];
    let form = basis.scaled(input.at_true_degree());
    let mut uncertainty = input.uncertainty(basis);
    let discs = input.discs(basis, problem.finder, Some(&uncertainty))?;
    if basis == Basis::Bernstein && input.raised() > 0 {
        // Undoing an elevation can double a change for each degree.
        let most = largest(&basis.unscaled(uncertainty)) * 2f64.powi(input.raised().min(form.len()) as i32);
        uncertainty = basis.scaled(&vec![most; form.len()]);
    }

    Subject { form: &form, uncertainty: &uncertainty[..form.len()], discs: &discs, divides: None }
        .structure(problem)
}
