//! One guess at the multiplicities, refined with them held.
//!
//! A root of multiplicity m moves by ε^(1/m) under noise ε, but only by about ε among the
//! polynomials that keep the multiplicities (Kahan 1972; Zeng 2005).

use super::check::Factored;
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::choice::projects;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::refine::{solve_for, within_tolerance};
use crate::algebra::fit::small::projection::Projection;
use crate::algebra::fit::step::Unknowns;
use crate::algebra::poly::domain::END_OF_INTERVAL;
use crate::algebra::poly::factor::{Factor, RootFactor, from_roots};
use crate::algebra::roots::complex::disc::chord_sqr;
use crate::algebra::roots::complex::solve::approximate_roots;
use crate::algebra::roots::{Root, count_of};
use crate::error::Result;
use crate::numeric::linalg::float::largest;

/// The ends of the interval in u, and their factors.
const ENDS: [(f64, [f64; 2]); 2] = [(0.0, [0.0, 1.0]), (END_OF_INTERVAL, [1.0, 0.0])];

/// A fit that is within this share of the tolerance leaves room for the rounding of its roots.
const WELL_WITHIN: f64 = 0.9;
/// Solving the factors and checking their roots takes about this many multiplications for each squared coefficient count.
const CHECKING_WORK: usize = 200;

/// Roots in u on or above the axis.
pub(super) type Structure = Vec<Root>;

pub(super) fn distinct(structure: &[Root]) -> usize {
    structure.iter().map(|root| count_of(root.value())).sum()
}

pub(super) fn total(structure: &[Root]) -> usize {
    structure.iter().map(|root| root.multiplicity * count_of(root.value())).sum()
}

#[derive(Clone)]
pub(super) struct Fitted {
    pub roots: Structure,
    /// As in [`Projection`], or 0 at a degree too high for that.
    pub cost: f64,
    /// Whether the roots have passed the final check.
    pub is_verified: bool,
}

/// How far a guess is taken.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// To any fit within the tolerance.
    Verdict,
    /// To the nearest fit.
    Nearest,
    /// And one that the projection rejects gets the general method too. Under high multiplicities, only the extra
    /// precision of that can see the fit.
    Thorough,
}

pub(super) struct Fitter<'a> {
    problem: &'a Problem<'a>,
    projection: Option<Projection<'a>>,
    /// Whether the roots are those of a divisor of the inputs. Otherwise they are all of the only input's.
    is_divisor: bool,
    /// How many coefficients at each end are exactly zero in every input.
    zeros: [usize; 2],
    pub effort: Effort,
}

impl<'a> Fitter<'a> {
    pub fn new(problem: &'a Problem<'a>, is_divisor: bool) -> Self {
        let inputs = || problem.inputs.iter().map(|input| input.at_true_degree().iter());
        let leading = inputs().map(|terms| terms.take_while(|&&a| a == 0.0).count()).min();
        let trailing = inputs().map(|terms| terms.rev().take_while(|&&a| a == 0.0).count()).min();
        let projection = projects(problem).then(|| Projection::new(problem));
        let zeros = [leading.unwrap_or(0), trailing.unwrap_or(0)];
        let effort = if problem.is_of_low_degree() { Effort::Nearest } else { Effort::Thorough };
        Self { problem, projection, is_divisor, zeros, effort }
    }

    /// Whether guesses are cheap, and come with a cost to compare them by.
    pub fn ranks_guesses(&self) -> bool {
        self.projection.is_some()
    }

    /// The root of `guess` that the zero coefficients at each end stand for, if any does.
    fn at_ends(&self, guess: &[Root]) -> [Option<usize>; 2] {
        let at_end = |side: usize| {
            (self.zeros[side] > 0).then_some(())?;
            let distance = |&k: &usize| chord_sqr(guess[k].value(), ENDS[side].0.into());
            let nearest = (0..guess.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            nearest.filter(|&k| guess[k].im == 0.0 && guess[k].multiplicity <= self.zeros[side])
        };
        let first = at_end(0);
        [first, at_end(1).filter(|&last| Some(last) != first)]
    }

    /// The factors to fit. The simple roots of a single input are left to its cofactor.
    fn factors(&self, guess: &[Root], at_ends: [Option<usize>; 2]) -> Vec<Factor> {
        let mut factors = Vec::with_capacity(guess.len());
        let mut simple = Vec::new();
        for (k, root) in guess.iter().enumerate() {
            if let Some(side) = at_ends.iter().position(|&end| end == Some(k)) {
                factors.push(Factor { form: ENDS[side].1.to_vec(), power: root.multiplicity, is_held: true });
            } else if root.multiplicity > 1 {
                factors.push(RootFactor::of(root.value()).to_the(root.multiplicity));
            } else if self.is_divisor {
                simple.push(RootFactor::of(root.value()));
            }
        }
        factors.extend((!simple.is_empty()).then(|| Factor::new(from_roots(&mut simple), 1)));
        factors
    }

    /// The checked roots of the nearest fit that descent reaches from `start`, if it is within the tolerance.
    fn verify(&self, start: Fit) -> Result<Option<Structure>> {
        let problem = self.problem;
        let enough = if self.effort == Effort::Verdict { WELL_WITHIN } else { 0.0 };
        let before = start.factors.clone();
        let mut fit = within_tolerance(problem, start, Unknowns::Both, enough)?;

        // The method for high degrees moves every factor, so the held ones are put back.
        let has_moved = |(after, before): (&Factor, &Factor)| before.is_held && after.form != before.form;
        if let Some(moved) = fit.take_if(|fit| fit.factors.iter().zip(&before).any(has_moved)) {
            let kept = |(after, before): (Factor, Factor)| if before.is_held { before } else { after };
            let start = self.start(moved.factors.into_iter().zip(before).map(kept).collect())?;
            fit = within_tolerance(problem, start, Unknowns::Cofactors, enough)?;
        }
        let Some(fit) = fit else { return Ok(None) };
        let len = if self.is_divisor { fit.divisor.len() } else { problem.rows() };
        problem.spend((CHECKING_WORK * len * len) as f64);
        Factored::new(problem, &fit, !self.is_divisor).roots()
    }

    /// These factors with their best cofactors, at any degree.
    fn start(&self, factors: Vec<Factor>) -> Result<Fit> {
        // Factors of high powers multiply to something very small or large; the first takes up the scale.
        let mut fit = Fit::of_factors(self.problem, factors);
        let scale = largest(&fit.divisor).powf(-1.0 / fit.factors[0].power as f64);
        fit.factors[0].form.iter_mut().for_each(|c| *c *= scale);
        solve_for(self.problem, &Fit::of_factors(self.problem, fit.factors), Unknowns::Cofactors)
    }

    fn fit_factors(&mut self, factors: Vec<Factor>, to_beat: f64) -> Result<Option<Fitted>> {
        if self.projection.is_some() && self.effort != Effort::Thorough {
            return self.fit_by_projection(factors, to_beat);
        }
        let projected = self.fit_by_projection(factors.clone(), to_beat)?;
        if projected.as_ref().is_some_and(|fitted| fitted.is_verified) {
            return Ok(projected);
        }
        let roots = self.verify(self.start(factors)?)?;
        Ok(roots.map(|roots| Fitted { roots, cost: 0.0, is_verified: true }).or(projected))
    }

    fn fit_by_projection(&mut self, factors: Vec<Factor>, to_beat: f64) -> Result<Option<Fitted>> {
        let Some(projection) = &mut self.projection else { return Ok(None) };
        let trial = projection.refine(factors, to_beat);
        let cost = trial.cost;
        if cost >= to_beat {
            return Ok(None);
        }

        let roots_of = |form: &[f64], power: usize| {
            approximate_roots(form).into_iter().map(move |root| Root::new(root, power))
        };
        let mut roots: Structure =
            trial.factors.iter().flat_map(|factor| roots_of(&factor.form, factor.power)).collect();
        if !self.is_divisor {
            roots.extend(roots_of(&projection.inputs[0].cofactor, 1));
        }
        if cost <= self.problem.largest_cost() + projection.rounding {
            let start = projection.fit_of(trial.factors);
            if let Some(roots) = self.verify(start)? {
                return Ok(Some(Fitted { roots, cost, is_verified: true }));
            }
        }
        Ok(Some(Fitted { roots, cost, is_verified: false }))
    }

    /// Refines `guess`, unless it cannot cost less than `to_beat`. Roots that zero coefficients put exactly
    /// at an end stay there if the tolerance allows.
    pub fn fit(&mut self, guess: &[Root], to_beat: f64) -> Result<Option<Fitted>> {
        if guess.iter().all(|root| root.multiplicity == 1) {
            return Ok(None);
        }
        let at_ends = self.at_ends(guess);
        if at_ends != [None; 2] {
            let held = self.fit_factors(self.factors(guess, at_ends), to_beat)?;
            if held.as_ref().is_some_and(|fitted| fitted.is_verified) {
                return Ok(held);
            }
        }
        self.fit_factors(self.factors(guess, [None; 2]), to_beat)
    }
}
