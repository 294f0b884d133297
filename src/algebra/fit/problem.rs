//! Inputs that must share a divisor, and the bound on the work spent on them.

use super::input::Input;
use super::options::Options;
use crate::algebra::poly::basis::Basis;
use crate::algebra::roots::complex::solve::RootFinder;
use std::cell::Cell;

/// The bound on the work of one call, in multiplications. It is counted, not timed, so that
/// results do not depend on the machine's speed.
const WORK_LIMIT: f64 = 3e10;

/// Up to this degree, searches that only improve an answer end after this much work for up to three inputs. That
/// keeps a call under 10 ms.
const LOW_DEGREE: usize = 30;
const LOW_WORK_LIMIT: f64 = 2.4e7;

/// What one call has spent.
#[derive(Default)]
pub(crate) struct Work {
    spent: Cell<f64>,
    /// Whether a bound on work has ended a search early.
    pub is_cut_short: Cell<bool>,
}

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub basis: Basis,
    pub norm: f64,
    pub finder: RootFinder,
    pub inputs: &'a [Input],
    pub work: &'a Work,
    pub work_limit: f64,
}

impl<'a> Problem<'a> {
    pub fn new(options: &Options, inputs: &'a [Input], work: &'a Work) -> Self {
        Self::with(options.domain.basis, options.norm, options.finder, inputs, work)
    }

    pub fn with(basis: Basis, norm: f64, finder: RootFinder, inputs: &'a [Input], work: &'a Work) -> Self {
        Self { basis, norm, finder, inputs, work, work_limit: WORK_LIMIT }
    }

    pub fn is_of_low_degree(&self) -> bool {
        self.inputs.iter().all(|input| input.len() <= LOW_DEGREE + 1)
    }

    /// The problem for a search that may be cut short. At low degree, it ends at this `share` of the call's work.
    pub fn hurried(&self, share: f64) -> Self {
        if !self.is_of_low_degree() {
            return *self;
        }
        let limit = share * LOW_WORK_LIMIT * (self.inputs.len() as f64 / 3.0).max(1.0);
        Self { work_limit: limit.min(self.work_limit), ..*self }
    }

    /// The problem for a search that ends after this much `more` work.
    pub fn for_at_most(&self, more: f64) -> Self {
        Self { work_limit: self.work_limit.min(self.work.spent.get() + more), ..*self }
    }

    /// The problem of one input alone, which spends from the same bound.
    pub fn alone(&self, input: &'a Input) -> Self {
        Self { inputs: std::slice::from_ref(input), ..*self }
    }

    pub fn spend(&self, work: f64) {
        self.work.spent.set(self.work.spent.get() + work);
    }

    pub fn work_left(&self) -> f64 {
        self.work_limit - self.work.spent.get()
    }

    /// Whether to stop. It is asked only with more still to try, so a yes is recorded for the result.
    pub fn is_exhausted(&self) -> bool {
        let is_exhausted = self.work_left() < 0.0;
        self.work.is_cut_short.set(self.work.is_cut_short.get() | is_exhausted);
        is_exhausted
    }

    pub fn least_degree(&self) -> usize {
        self.inputs.iter().map(Input::degree).min().unwrap_or(0)
    }

    /// The most that the squared residuals, in allowances, can add up to within the tolerance. By
    /// Hölder's inequality that is n^(1 − 2/r) for each input of n coefficients, or 1 for r ≤ 2.
    pub fn largest_cost(&self) -> f64 {
        let of = |input: &Input| {
            if self.norm <= 2.0 { 1.0 } else { (input.len() as f64).powf(1.0 - 2.0 / self.norm) }
        };
        self.inputs.iter().map(of).sum()
    }

    /// The number of coefficients in all the inputs.
    pub fn rows(&self) -> usize {
        self.inputs.iter().map(Input::len).sum()
    }
}
