//! The approximate GCD as callers see it.

use super::answer::{Answer, Caveats};
use super::by_roots::pairing::Pairing;
use super::quality;
use super::root_distance::root_distance;
use super::solution::{Output, Solution};
use crate::algebra::fit::input::Input;
use crate::algebra::fit::limits::prepare;
use crate::algebra::fit::options::Options;
use crate::algebra::fit::problem::{Problem, Work};
use crate::algebra::fit::tolerance::LEAST_TOLERANCE;
use crate::algebra::multiple::find_roots::listing_in_x;
use crate::algebra::poly::domain::Domain;
use crate::algebra::poly::polynomial::Polynomial;
use crate::algebra::roots::complex::solve::{RootFinder, solve};
use crate::algebra::roots::{Root, listing};
use crate::error::{Error, Name, Result};
use crate::numeric::linalg::float::normalised;
use crate::numeric::linalg::norm::weighted_norm;
use crate::numeric::memory;
use num_complex::Complex64;
use std::sync::OnceLock;

/// Inputs scaled by more than this power of two might overflow or underflow on the way back.
const SAFE_SHIFT: i32 = 512;
/// Above this degree the nearest polynomials are computed at once, so that the call reports a
/// want of memory, and not an accessor.
const DEFERRED_DEGREE: usize = 128;

/// An approximate GCD, with the nearby polynomials that it divides exactly.
///
/// Most accessors compute their answer when first asked, and so can fail. `which` is an input's
/// place in the call: 0 for P and 1 for Q. Threads may share a result.
#[derive(Clone, Debug)]
pub struct Gcd {
    domain: Domain,
    norm: f64,
    finder: RootFinder,
    /// Those that constrain the divisor come first. The rest are zero within the tolerance.
    inputs: Vec<Input>,
    constraining: usize,
    degree: usize,
    answer: Answer,
    caveats: Caveats,
    solution: OnceLock<Box<Solution>>,
    roots: OnceLock<Vec<Root>>,
    condition: OnceLock<f64>,
    maximal: OnceLock<bool>,
}

/// The approximate GCD of two polynomials.
///
/// ```
/// // (2x − 1)(x + 1) and (2x − 1)(x + 2), with noise.
/// let result = agcd::gcd(&[-1.0, -0.5, 2.0], &[-2.0, -0.5 + 1e-12, 3.0], &agcd::Options::new())?;
/// assert_eq!(result.degree(), 1);
/// assert!((result.roots()?[0].re - 0.5).abs() < 1e-12);
/// # Ok::<(), agcd::Error>(())
/// ```
pub fn gcd(p: &[f64], q: &[f64], options: &Options) -> Result<Gcd> {
    Gcd::new(&[p, q], |which| Name(["p", "q"][which], None), options)
}

/// The approximate GCD of 1 to 1024 polynomials. One that is zero, or within an absolute
/// tolerance of zero, is divided by anything. For a `Vec<Vec<f64>>`, call [`gcd_of`].
pub fn gcd_many(polys: &[&[f64]], options: &Options) -> Result<Gcd> {
    Gcd::new(polys, |which| Name("polys", Some(which)), options)
}

/// As [`gcd_many`], for any collection of polynomials of one type.
///
/// ```
/// let polys = vec![vec![-1.0, -0.5, 2.0], vec![-2.0, -0.5, 3.0], vec![-1.0, 1.0]];
/// assert_eq!(agcd::gcd_of(&polys, &agcd::Options::new())?.degree(), 1);
/// # Ok::<(), agcd::Error>(())
/// ```
pub fn gcd_of(polys: &[impl AsRef<[f64]>], options: &Options) -> Result<Gcd> {
    let mut slices = memory::with_capacity(polys.len())?;
    slices.extend(polys.iter().map(AsRef::as_ref));
    gcd_many(&slices, options)
}

impl Polynomial {
    /// The [`gcd()`] with `other`, which is on the same interval. That interval and the Bernstein basis replace
    /// those of `options`.
    pub fn gcd(&self, other: &Self, options: &Options) -> Result<Gcd> {
        self.check_same_interval(other)?;
        let mut options = options.clone();
        options.domain = self.domain;
        gcd(self, other, &options)
    }
}

/// The value in `cell`, computed if it is not there yet. A failure is not kept.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

impl Gcd {
    fn new(polys: &[&[f64]], name: impl Fn(usize) -> Name, options: &Options) -> Result<Self> {
        let (mut inputs, constraining) = prepare(polys, name, options)?;
        let (answer, caveats) = Answer::find(&mut inputs[..constraining], options)?;
        let result = Self {
            domain: options.domain,
            norm: options.norm,
            finder: options.finder,
            inputs,
            constraining,
            degree: answer.degree(),
            answer,
            caveats,
            solution: OnceLock::new(),
            roots: OnceLock::new(),
            condition: OnceLock::new(),
            maximal: OnceLock::new(),
        };

        let may_fail =
            |input: &Input| input.has_pins || input.shift.abs() > SAFE_SHIFT || input.len() > DEFERRED_DEGREE;
        if result.inputs.iter().any(may_fail) {
            result.solution()?;
        }
        Ok(result)
    }

    fn with_problem<T>(&self, work: impl FnOnce(&Problem) -> Result<T>) -> Result<T> {
        memory::ensure(memory::BYTES_PER_COEFFICIENT * self.inputs.iter().map(Input::len).sum::<usize>())?;
        let inputs = &self.inputs[..self.constraining];
        work(&Problem::with(self.domain.basis, self.norm, self.finder, inputs, &Work::default()))
    }

    fn solution(&self) -> Result<&Solution> {
        let compute =
            |problem: &Problem| Solution::new(problem, self.domain, &self.answer, &self.inputs).map(Box::new);
        cached(&self.solution, || self.with_problem(compute)).map(Box::as_ref)
    }

    /// The place of the caller's input `which` in `inputs`.
    fn index_of(&self, which: usize) -> Result<usize> {
        self.inputs.iter().position(|input| input.which == which).ok_or_else(|| {
            Error::invalid(format!("`which` is {which}, but there are {} inputs", self.inputs.len()))
        })
    }

    /// That place, and the input's output.
    fn find(&self, which: usize) -> Result<(usize, &Output)> {
        let index = self.index_of(which)?;
        Ok((index, &self.solution()?.outputs[index]))
    }

    /// The degree of the divisor; 0 for coprime inputs.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The divisor's coefficients. The largest magnitude is 1, and the last nonzero one is positive.
    pub fn coefficients(&self) -> Result<&[f64]> {
        Ok(&self.solution()?.fit.divisor)
    }

    /// The divisor's roots, sorted by real part and then imaginary part. Under a coefficient
    /// tolerance, roots merge if the inputs stay within it; they are then those of a nearby divisor.
    pub fn roots(&self) -> Result<&[Root]> {
        let compute = |problem: &Problem| match &self.answer {
            Answer::Matched { pairing, .. } => {
                Ok(listing(pairing.common.iter().map(|c| Root::new(c.centre, 1)), self.degree))
            }
            Answer::Fitted { fit: None, .. } => Ok(Vec::new()),
            Answer::Fitted { fit: Some(fit), has_tolerance } => {
                // With a fixed degree the distance reached stands for the noise, of which the fit has
                // absorbed a part; as much again is allowed for that.
                let noise = if *has_tolerance { 1.0 } else { 2.0 * fit.worst(problem) + LEAST_TOLERANCE };
                let inputs: Vec<Input> = problem
                    .inputs
                    .iter()
                    .map(|input| Input { allowed: noise * input.allowed, ..input.clone() })
                    .collect();
                let roots = quality::divisor_roots(&Problem { inputs: &inputs, ..*problem }, fit)?;
                Ok(listing_in_x(self.domain, roots.into_iter(), self.degree))
            }
        };
        cached(&self.roots, || self.with_problem(compute)).map(Vec::as_slice)
    }

    /// The polynomial near input `which` that the divisor divides: divisor × cofactor, as long as the input.
    pub fn nearby(&self, which: usize) -> Result<&[f64]> {
        Ok(&self.find(which)?.1.nearby)
    }

    /// The cofactor of input `which`: shorter than it by the degree, but never empty.
    pub fn cofactor(&self, which: usize) -> Result<&[f64]> {
        Ok(&self.find(which)?.1.cofactor)
    }

    /// ‖P − P̃‖ for input `which`, in the chosen norm and weights.
    pub fn distance(&self, which: usize) -> Result<f64> {
        Ok(self.find(which)?.1.distance)
    }

    /// The paper's ρ(P, P̃): the r-norm, unweighted, of how far the roots moved under their best
    /// matching. It is 0 for an input that is zero within the tolerance.
    pub fn root_distance(&self, which: usize) -> Result<f64> {
        let (index, output) = self.find(which)?;
        let compute = |problem: &Problem| {
            let Solution { fit, .. } = self.solution()?;
            let Some(part) = fit.parts.get(index) else { return Ok(0.0) };
            let roots_of = |coefficients: &[f64]| -> Result<Vec<Complex64>> {
                let discs = solve(
                    problem.basis,
                    &problem.basis.scaled(&normalised(coefficients).0),
                    None,
                    self.finder,
                )?;
                let roots = listing_in_x(self.domain, discs.iter().map(|disc| Root::new(disc.centre, 1)), 0);
                Ok(roots.iter().flat_map(Root::copies).collect())
            };

            let mut moved = roots_of(&part.cofactor)?;
            moved.extend(match self.answer {
                Answer::Matched { .. } => self.roots()?.iter().flat_map(Root::copies).collect(),
                Answer::Fitted { .. } => roots_of(&fit.divisor)?,
            });
            root_distance(self.norm, &roots_of(self.inputs[index].at_true_degree())?, &moved)
        };
        cached(&output.root_distance, || self.with_problem(compute)).copied()
    }

    /// To first order, the most that the divisor's direction turns for a relative change of the
    /// inputs in their weighted 2-norms. It is 0 at degree 0, and huge if a higher degree is near.
    pub fn condition(&self) -> Result<f64> {
        let size = |input: &Input| weighted_norm(2.0, &input.coefficients, &input.weights);
        let compute = |problem: &Problem| {
            if self.degree == 0 {
                return Ok(0.0);
            }
            let inputs: Vec<Input> =
                problem.inputs.iter().map(|input| input.as_reported(self.norm).into_owned()).collect();
            quality::sensitivity(&Problem { inputs: &inputs, ..*problem }, &self.solution()?.fit, size)
        };
        cached(&self.condition, || self.with_problem(compute)).copied()
    }

    /// The degree that input `which` was taken to have. It is below the stored one if the input is
    /// degree-elevated, exactly or within its noise.
    pub fn input_degree(&self, which: usize) -> Result<usize> {
        Ok(self.inputs[self.index_of(which)?].degree())
    }

    /// Whether the bound on work ended the search while it had more to try. A higher degree may then
    /// exist or, for a fixed degree, nearer inputs.
    pub fn is_cut_short(&self) -> bool {
        self.caveats.is_cut_short
    }

    /// Whether a higher degree is proved impossible within the coefficient tolerance, for inputs of their
    /// [degrees](Self::input_degree). It never is where noise was taken for degree elevation. Without such a
    /// tolerance, only if an input has no higher degree.
    pub fn is_maximal(&self) -> Result<bool> {
        let compute = |problem: &Problem| match self.answer {
            _ if self.caveats.is_lowered_by_noise => Ok(false),
            Answer::Fitted { has_tolerance: true, .. } => quality::is_maximal(problem, self.degree),
            _ => Ok(self.degree >= problem.least_degree()),
        };
        cached(&self.maximal, || self.with_problem(compute)).copied()
    }

    fn pairing(&self) -> Result<&Pairing> {
        match &self.answer {
            Answer::Matched { pairing, .. } => Ok(pairing),
            Answer::Fitted { .. } => Err(Error::invalid(
                "`result` has no clusters or matches: it was not computed with a root tolerance",
            )),
        }
    }

    /// Under a root tolerance, the clusters of input `which`; none for a zero input.
    pub fn clusters(&self, which: usize) -> Result<&[Root]> {
        let pairing = self.pairing()?;
        let (index, output) = self.find(which)?;
        Ok(output
            .clusters
            .get_or_init(|| listing(pairing.clusters.get(index).into_iter().flatten().copied(), 0)))
    }

    /// Under a root tolerance, the cluster of input `which` that each common root came from: one
    /// entry for each degree, in the order of [`roots`](Self::roots). Entries at the same place for
    /// P and Q are a matched pair. A zero input has none.
    pub fn matched(&self, which: usize) -> Result<&[Root]> {
        let pairing = self.pairing()?;
        let (index, output) = self.find(which)?;
        Ok(output
            .matched
            .get_or_init(|| if index < self.constraining { pairing.matched(index) } else { Vec::new() }))
    }
}
