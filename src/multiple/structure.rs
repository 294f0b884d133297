//! Multiple roots: find which roots coincide within the tolerance, then refine on that structure.
//!
//! A root of multiplicity m moves by ε^(1/m) under noise ε, but only by about ε among the
//! polynomials that keep the multiplicities (Kahan 1972; Zeng 2005).

use super::moments::{first_coarser, invert};
use crate::error::{ErrorKind, Result};
use crate::fit::candidate::Fit;
use crate::fit::problem::Problem;
use crate::fit::refine::{nearest_within_tolerance, solve_for};
use crate::fit::search::descend_degrees;
use crate::fit::step::Unknowns;
use crate::fit::sylvester::{Operand, Subresultant, highest_plausible};
use crate::linalg::float::largest;
use crate::poly::basis::Basis;
use crate::poly::coefficient::ReversedIf;
use crate::poly::domain::{Domain, END_OF_INTERVAL};
use crate::poly::factor::{Factor, RootFactor, from_roots};
use crate::poly::horner;
use crate::roots::cluster::{groups, mean, mean_correction, spanning_tree, with_conjugates};
use crate::roots::complex::disc::{Disc, all_isolated, chord_sqr};
use crate::roots::complex::solve::RootFinder;
use crate::roots::complex::solve::solve;
use crate::roots::{Root, count_of};
use num_complex::Complex64;

/// Groups of near roots that are tried, each time the structure is made coarser.
const MOST_GROUPS: usize = 24;

/// A polynomial whose structure is sought, at its true degree.
pub(crate) struct Subject<'a> {
    pub form: &'a [f64],
    /// How far each coefficient of the form may plausibly move.
    pub uncertainty: &'a [f64],
    pub discs: &'a [Disc],
    /// Whether it divides the problem's inputs. Otherwise it is the only input.
    pub is_divisor: bool,
}

/// Roots in u on or above the axis.
type Structure = Vec<Root>;

pub(crate) fn distinct(structure: &[Root]) -> usize {
    structure.iter().map(|root| count_of(root.value())).sum()
}

fn total(structure: &[Root]) -> usize {
    structure.iter().map(|root| root.multiplicity * count_of(root.value())).sum()
}

/// The roots of a form that refinement produced, or `None` if they cannot be verified.
fn roots_of(basis: Basis, form: &[f64], power: usize) -> Result<Option<Structure>> {
    if !form.iter().all(|c| c.is_finite()) || form.iter().all(|&c| c == 0.0) {
        return Ok(None);
    }
    match solve(basis, form, None, RootFinder::Auto) {
        Ok(discs) => Ok(Some(discs.iter().map(|disc| Root::new(disc.centre, power)).collect())),
        Err(error) if error.kind() == ErrorKind::NoConvergence => Ok(None),
        Err(error) => Err(error),
    }
}

impl Subject<'_> {
    fn degree(&self) -> usize {
        self.form.len() - 1
    }

    /// The refined roots, if polynomials with this structure are within the tolerance.
    fn verify(&self, problem: &Problem, guess: &[Root]) -> Result<Option<Structure>> {
        let multiple = guess.iter().filter(|root| root.multiplicity > 1);
        let mut factors: Vec<Factor> =
            multiple.map(|root| RootFactor::of(root.value()).to_the(root.multiplicity)).collect();
        // Underflow can leave a group without its conjugate, and the guess with the wrong degree.
        if factors.is_empty() || total(guess) != self.degree() {
            return Ok(None);
        }
        let mut simple: Vec<_> = guess
            .iter()
            .filter(|root| root.multiplicity == 1)
            .map(|root| RootFactor::of(root.value()))
            .collect();
        if self.is_divisor && !simple.is_empty() {
            factors.push(Factor { form: from_roots(&mut simple), power: 1 });
        }

        let mut start = Fit::of_factors(problem, factors);
        // Factors of high powers multiply to something very small or large; the first takes up the scale.
        let scale = largest(&start.divisor).powf(-1.0 / start.factors[0].power as f64);
        start.factors[0].form.iter_mut().for_each(|c| *c *= scale);
        let start = solve_for(problem, &Fit::of_factors(problem, start.factors), Unknowns::Cofactors)?;
        let Some(mut fit) = nearest_within_tolerance(problem, start, Unknowns::Both)? else {
            return Ok(None);
        };
        if !self.is_divisor {
            fit.factors.push(Factor { form: problem.basis.scaled(&fit.parts[0].cofactor), power: 1 });
        }

        let mut refined = Vec::new();
        for factor in &fit.factors {
            let Some(roots) = roots_of(problem.basis, &factor.form, factor.power)? else { return Ok(None) };
            refined.extend(roots);
        }
        Ok(Some(refined))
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
        let Some(mut roots) = roots_of(problem.basis, &simple, 1)? else { return Ok(None) };

        let mut excesses = Vec::with_capacity(roots.len());
        for root in &mut roots {
            // Outside the unit disc, the same holds in 1/u with the cofactors exchanged.
            let outside = root.value().norm() > 1.0;
            let w = if outside { root.value().finv() } else { root.value() };
            let at_w = |values: &[f64]| horner::at_complex(ReversedIf(values, outside), w);
            let residue =
                at_w(&cofactors[usize::from(!outside)]).0.fdiv(at_w(&simple).1) * self.degree() as f64;
            root.multiplicity = (residue.re.round() as usize).min(self.degree() + 1);
            excesses.push(residue.re - root.multiplicity as f64);
        }

        // If rounding is off by one, the real root that was nearest to rounding the other way does.
        let short = self.degree() as f64 - total(&roots) as f64;
        let candidates =
            (0..roots.len()).filter(|&k| roots[k].im == 0.0 && roots[k].multiplicity as f64 + short >= 0.0);
        if let Some(k) = candidates
            .max_by(|&a, &b| (short * excesses[a]).total_cmp(&(short * excesses[b])))
            .filter(|_| short.abs() == 1.0)
        {
            roots[k].multiplicity = (roots[k].multiplicity as f64 + short) as usize;
        }

        roots.retain(|root| root.multiplicity > 0);
        Ok((total(&roots) == self.degree()).then_some(roots))
    }

    /// One root for each group of `points`, at their mean.
    fn by_groups(&self, points: &[Complex64], groups: Vec<Vec<usize>>) -> Structure {
        let plain = Domain { basis: Basis::Power, ..Domain::UNIT };
        let (inverted, reversed): (Vec<_>, Vec<_>) =
            (points.iter().map(|&u| invert(u)).collect(), self.form.iter().rev().copied().collect());
        let centre = |group: &[usize]| {
            let outside = group.iter().map(|&k| points[k].norm().ln()).sum::<f64>() > 0.0 && group.len() > 1;
            let (points, form) = if outside { (&inverted[..], &reversed[..]) } else { (points, self.form) };
            let rough = mean(points, group)?;
            let centre = rough + mean_correction(plain, form, points, group, rough);
            Some(Root::new(if outside { invert(centre) } else { centre }, group.len()))
        };
        groups.iter().filter_map(|group| centre(group)).collect()
    }

    /// The verified structure with the fewest distinct roots found.
    pub fn structure(&self, problem: &Problem) -> Result<Structure> {
        let simple = || self.discs.iter().map(|disc| Root::new(disc.centre, 1)).collect();
        if all_isolated(self.discs) || self.degree() < 2 {
            return Ok(simple());
        }
        let all = with_conjugates(self.discs, |disc| &mut disc.centre.im);
        let points: Vec<Complex64> = all.iter().map(|disc| disc.centre).collect();

        // Only roots whose discs meet can merge. Chordal distances are at most 1.
        const APART: f64 = 2.0;
        let tree = spanning_tree(all.len(), |a, b| {
            if all[a].meets(&all[b]) { chord_sqr(points[a], points[b]) } else { APART }
        });
        let mut lengths: Vec<f64> =
            tree.iter().map(|link| link.length).filter(|&length| length < APART).collect();
        lengths.sort_by(f64::total_cmp);

        // The grouping that joins the `repeated` shortest links, unless the next is as short.
        let by_linkage = |repeated: usize| {
            let is_level = lengths.get(repeated).is_none_or(|&next| next > lengths[repeated - 1]);
            is_level
                .then(|| self.by_groups(&points, groups(&tree, |link| link.length <= lengths[repeated - 1])))
        };
        let verify = |guess: Option<Structure>| guess.map_or(Ok(None), |guess| self.verify(problem, &guess));

        if lengths.is_empty() {
            return Ok(simple());
        }
        if let Some(found) = verify(by_linkage(lengths.len()))? {
            return Ok(found);
        }

        let partials = self.partials();
        let most = highest_plausible(problem, &partials, lengths.len())?;
        let attempt = |repeated| match verify(self.by_residues(problem, &partials, repeated)?)? {
            None if repeated < lengths.len() => verify(by_linkage(repeated)),
            found => Ok(found),
        };
        let mut best = descend_degrees(problem, 1, most, attempt)?.unwrap_or_else(simple);

        // Each pass leaves fewer distinct roots.
        while self.degree() - distinct(&best) < most {
            let accept = |guess: Structure| match problem.is_exhausted() {
                true => Ok(None),
                false => Ok(self.verify(problem, &guess)?.filter(|found| distinct(found) < distinct(&best))),
            };
            let Some(coarser) = first_coarser(&best, MOST_GROUPS, accept)? else { break };
            best = coarser;
        }
        Ok(best)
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

    let mut roots =
        Subject { form: &form, uncertainty: &uncertainty[..form.len()], discs: &discs, is_divisor: false }
            .structure(problem)?;
    restore_ends(problem, &mut roots);
    Ok(roots)
}

/// Restores the roots at the ends of the interval that exact zero coefficients give, which
/// refinement moves by the noise.
pub(crate) fn restore_ends(problem: &Problem, structure: &mut [Root]) {
    let zeros = |from_end: bool| {
        let of = |a: &[f64]| {
            (0..a.len()).take_while(|&k| a[if from_end { a.len() - 1 - k } else { k }] == 0.0).count()
        };
        problem.inputs.iter().map(|input| of(input.at_true_degree())).min().unwrap_or(0)
    };
    for (end, multiplicity) in [(0.0, zeros(false)), (END_OF_INTERVAL, zeros(true))] {
        let distance = |root: &Root| chord_sqr(root.value(), end.into());
        let nearest = structure.iter_mut().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        // Further than this, it is another root.
        let limit = problem.inputs.iter().map(|input| input.allowed / input.size).fold(0.0, f64::max);
        if let Some(root) = nearest
            .filter(|root| root.im == 0.0 && root.multiplicity == multiplicity && distance(root) <= limit)
        {
            root.re = end;
        }
    }
}
