//! The divisor, built up one root at a time.
//!
//! Where roots crowd, the gap between two of them says little about what it costs to make them common.
//! So each further root is chosen by its *price*, the change of the coefficients that it needs. The
//! cheapest divisor of each degree is kept. When none of the next degree fits, the subresultants make
//! their offers, and then one root at a time is exchanged for another.

use super::proposal::{degree_of, from_subresultant, operands_of, verified};
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::small::new_root::{NewRoot, price};
use crate::algebra::fit::small::projection::{Projection, Trial};
use crate::algebra::fit::sylvester::{Operand, Subresultant, clear_gaps, highest_plausible};
use crate::algebra::poly::factor::{Factor, RootFactor, from_roots};
use crate::algebra::poly::product::convolve;
use crate::algebra::roots::complex::disc::chord_sqr;
use crate::algebra::roots::complex::solve::approximate_roots;
use crate::algebra::roots::count_of;
use crate::error::Result;
use crate::numeric::sort::sort_by_number;
use num_complex::Complex64;

// All of these are tuning. They trade time against the share of planted divisors that is missed when
// every root lies in [0, 1].

/// Candidates nearer than this, squared and on the Riemann sphere, lead to the same divisor.
const SAME_ROOT_SQR: f64 = 1e-6;
/// Roots priced under this share of the bound are added all at once.
const CHEAP_SHARE: f64 = 1e-6;
/// A price holds the divisor's other roots still, so it may be this many times too high.
const OVERPRICING: f64 = 1e10;
/// A divisor this many times over the bound is kept, since an exchange may bring it under.
const NEAR_MISS: f64 = 100.0;
/// A divisor replaces another of its degree if it costs under this share.
const CLEARLY_CHEAPER: f64 = 0.9;
/// The subresultants offer divisors for this many degrees above the best, and as many under the bound.
const SUBRESULTANT_DEGREES: usize = 3;
/// An exchange drops each of this many roots in turn, and tries that many others in its place.
const EXCHANGED_ROOTS: usize = 6;
const REPLACEMENTS: usize = 2;
const MAX_ROUNDS: usize = 10;
/// No further round starts after this much work, which is some milliseconds.
const ROUNDS_WORK: f64 = 3e7;
/// At low degree, exchanges end at this share of the call's work. The rest is for refinement.
const EXCHANGE_SHARE: f64 = 0.85;

/// Finding and pricing a candidate takes about this many multiplications for each coefficient.
const PRICING_WORK: usize = 64;

fn as_factors(form: Vec<f64>) -> Vec<Factor> {
    vec![Factor::new(form, 1)]
}

fn with_roots(roots: impl Iterator<Item = Complex64>) -> Vec<f64> {
    from_roots(&mut roots.map(RootFactor::of).collect::<Vec<_>>())
}

pub(super) struct Greedy<'a> {
    projection: Projection<'a>,
    /// The cheapest divisor found of each degree.
    best: Vec<Option<Trial>>,
    /// The most that a divisor within the tolerance costs; infinite for a fixed degree.
    bound: f64,
    /// Whether the subresultant of each degree has been tried.
    has_offered: Vec<bool>,
}

impl<'a> Greedy<'a> {
    /// Searches the degrees up to `most` for divisors that cost at most `bound`.
    pub fn search(problem: &'a Problem<'a>, most: usize, bound: f64) -> Result<Self> {
        let mut greedy = Self {
            projection: Projection::new(problem),
            best: vec![None; most + 1],
            bound,
            has_offered: vec![false; most + 1],
        };
        greedy.best[0] = Some(Trial { factors: as_factors(vec![1.0]), cost: 0.0 });
        if bound.is_finite() {
            greedy.add_cheap_roots();
        }
        greedy.run_rounds()?;
        Ok(greedy)
    }

    fn run_rounds(&mut self) -> Result<()> {
        let rounds = self.projection.problem.hurried(EXCHANGE_SHARE).for_at_most(ROUNDS_WORK);
        for _ in 0..MAX_ROUNDS {
            self.climb();
            // The first round of offers is always made, for it has the clear gaps.
            if (self.has_offered.contains(&true) && rounds.is_exhausted()) || !self.improve()? {
                break;
            }
        }
        Ok(())
    }

    /// The divisor found of this degree with its cofactors. A near miss counts: where the product cancels,
    /// its cost may be rounding, which refinement in extra precision removes.
    pub fn fit(&mut self, degree: usize) -> Option<Fit> {
        let trial = self.best.get(degree)?.as_ref()?;
        self.projection.project(&trial.factors);
        Some(self.projection.fit())
    }

    fn highest_verified(&mut self) -> Result<Option<Fit>> {
        let problem = self.projection.problem;
        let fits = (1..self.best.len()).rev().filter_map(|degree| self.fit(degree));
        fits.map(|fit| verified(problem, fit)).find_map(Result::transpose).transpose()
    }

    /// The verified fit of the highest degree, and the highest degree that the search has not ruled out.
    pub fn highest(mut self) -> Result<(Option<Fit>, usize)> {
        let mut fit = self.highest_verified()?;

        // A cost within the bound can still be too much for one of the inputs. The search then goes on under it.
        let failed = self.best.iter().skip(degree_of(&fit) + 1).flatten();
        let least_failed = failed.fold(f64::INFINITY, |least, trial| least.min(trial.cost));
        if least_failed <= self.bound && !self.is_late() {
            self.bound = CLEARLY_CHEAPER * least_failed;
            self.run_rounds()?;
            if self.top() > degree_of(&fit) {
                fit = self.highest_verified()?.or(fit);
            }
        }
        Ok((fit, self.best.len() - 1))
    }

    fn is_late(&self) -> bool {
        self.projection.problem.hurried(EXCHANGE_SHARE).is_exhausted()
    }

    /// The highest degree with a divisor that costs at most the bound.
    fn top(&self) -> usize {
        let is_within = |best: &Option<Trial>| best.as_ref().is_some_and(|trial| trial.cost <= self.bound);
        self.best.iter().rposition(is_within).unwrap_or(0)
    }

    /// What a divisor of this degree must cost less than, to be kept.
    fn cost_to_beat(&self, degree: usize) -> f64 {
        match self.best.get(degree) {
            None => 0.0,
            Some(None) => NEAR_MISS * self.bound,
            Some(Some(trial)) => CLEARLY_CHEAPER * trial.cost,
        }
    }

    /// Refines the scaled form `divisor`, and returns whether it is the cheapest of its degree.
    fn offer(&mut self, divisor: Vec<f64>) -> bool {
        let degree = divisor.len() - 1;
        let to_beat = self.cost_to_beat(degree);
        let trial = self.projection.refine(as_factors(divisor), to_beat);
        let is_cheapest = trial.cost < to_beat;
        if is_cheapest {
            self.best[degree] = Some(trial);
        }
        is_cheapest
    }

    /// Further roots for the divisor last projected on, cheapest first. They start from the roots of two
    /// cofactors. Noise may have lifted a real root off the axis, so each pair gives a real start too.
    fn candidates(&self) -> Vec<NewRoot> {
        let mut starts = Vec::new();
        for root in self.projection.inputs.iter().take(2).flat_map(|input| approximate_roots(&input.cofactor))
        {
            starts.push(NewRoot { root, price: 0.0 });
            if root.im != 0.0 {
                let real = if root.norm_sqr() > 1.0 { 1.0 / root.inv().re } else { root.re };
                starts.push(NewRoot { root: real.into(), price: 0.0 });
            }
        }
        self.projection.problem.spend((PRICING_WORK * starts.len() * self.projection.problem.rows()) as f64);
        price(&self.projection.inputs, &mut starts);
        starts.retain(|new| new.price.is_finite() && new.root.is_finite());
        sort_by_number(&mut starts, |new| new.price);

        let mut distinct: Vec<NewRoot> = Vec::with_capacity(starts.len());
        for new in starts {
            let is_same = |other: &NewRoot| {
                count_of(other.root) == count_of(new.root) && chord_sqr(other.root, new.root) < SAME_ROOT_SQR
            };
            if !distinct.iter().any(is_same) {
                distinct.push(new);
            }
        }
        distinct
    }

    /// Starts from as many of the roots that cost next to nothing alone as cost little together.
    fn add_cheap_roots(&mut self) {
        self.projection.project(&as_factors(vec![1.0]));
        let cheap = CHEAP_SHARE * self.bound;
        let mut roots = self.candidates();
        roots.retain(|new| new.price < cheap);

        while roots.len() > 1 {
            let divisor = with_roots(roots.iter().map(|new| new.root));
            let degree = divisor.len() - 1;
            let limit = cheap * roots.len() as f64;
            if degree < self.best.len() {
                let trial = self.projection.refine(as_factors(divisor), limit);
                if trial.cost < limit {
                    self.best[degree] = Some(trial);
                    return;
                }
            }
            roots.truncate(roots.len() * 2 / 3);
        }
    }

    /// Offers `divisor` times each of its `tries` cheapest real roots and as many pairs, but no root
    /// that was just `dropped`. Returns whether any was kept.
    fn extend(&mut self, divisor: &[f64], tries: usize, dropped: &[Complex64]) -> bool {
        let cost = self.projection.project(&as_factors(divisor.to_vec()));
        let mut tried = [0, 0];
        let mut is_kept = false;
        for new in self.candidates() {
            let count = count_of(new.root);
            let to_beat = self.cost_to_beat(divisor.len() - 1 + count);
            let is_promising = cost < to_beat && new.price <= OVERPRICING * to_beat;
            let is_dropped = dropped.iter().any(|&root| chord_sqr(root, new.root) < SAME_ROOT_SQR);
            if is_promising && !is_dropped && tried[count - 1] < tries && !(is_kept && self.is_late()) {
                tried[count - 1] += 1;
                is_kept |= self.offer(convolve(divisor, &RootFactor::of(new.root).to_the(1).form));
            }
        }
        is_kept
    }

    /// Extends the highest divisor until no further root fits.
    fn climb(&mut self) {
        for degree in self.top()..self.best.len() - 1 {
            if let Some(trial) = self.best[degree].clone().filter(|trial| trial.cost <= self.bound) {
                self.extend(&trial.factors[0].form, 1, &[]);
            }
        }
    }

    /// Whether exchanging one root of the divisor of this degree gives a cheaper one.
    fn exchange(&mut self, degree: usize) -> bool {
        let Some(Some(trial)) = self.best.get(degree).filter(|_| !self.is_late()) else { return false };
        let roots = approximate_roots(&trial.factors[0].form);

        // The roots without which the rest costs least come first.
        let without = |dropped: usize| {
            let rest = with_roots((0..roots.len()).filter(|&k| k != dropped).map(|k| roots[k]));
            (self.projection.project(&as_factors(rest.clone())), rest, roots[dropped])
        };
        let mut choices: Vec<_> = (0..roots.len()).map(without).collect();
        sort_by_number(&mut choices, |choice| choice.0);
        choices
            .iter()
            .take(EXCHANGED_ROOTS)
            .any(|(_, rest, root)| !self.is_late() && self.extend(rest, REPLACEMENTS, &[*root]))
    }

    fn offer_subresultant(&mut self, operands: &[Operand], degree: usize) -> Result<bool> {
        if std::mem::replace(&mut self.has_offered[degree], true) {
            return Ok(false);
        }
        let problem = self.projection.problem;
        let fit = from_subresultant(problem, &Subresultant::new(problem, operands, degree)?, degree)?;
        Ok(self.offer(problem.basis.scaled(&fit.divisor)))
    }

    /// Whether any other proposal gives a divisor worth climbing from.
    fn improve(&mut self) -> Result<bool> {
        let problem = self.projection.problem;
        let most = self.best.len() - 1;
        let top = self.top();
        let is_exact = self.best[top].as_ref().is_some_and(|trial| trial.cost <= self.projection.rounding);
        if top == most && (self.bound.is_finite() || is_exact) {
            return Ok(false);
        }

        // Degrees that the singular values rule out need no search.
        let operands = operands_of(problem);
        let is_first = !self.has_offered.contains(&true);
        let most = if is_first && self.bound.is_finite() {
            highest_plausible(problem, &operands, top, most)?
        } else {
            most
        };
        self.best.truncate(most + 1);
        if top == most && self.bound.is_finite() {
            return Ok(false);
        }

        // Multiple roots can hide every root of the divisor from the prices, but not the whole of it.
        let between = top + 1 + SUBRESULTANT_DEGREES..(most + 1).saturating_sub(SUBRESULTANT_DEGREES);
        let gaps = if is_first { clear_gaps(problem, &operands, between.clone())? } else { Vec::new() };
        let mut is_kept = false;
        for degree in (most.min(top + 1)..=most).rev() {
            if !between.contains(&degree) || gaps.contains(&degree) {
                is_kept |= self.offer_subresultant(&operands, degree)?;
            }
            if self.top() >= degree {
                break;
            }
        }
        Ok(is_kept || self.exchange(top + 1) || (!is_exact && self.exchange(top)))
    }
}
