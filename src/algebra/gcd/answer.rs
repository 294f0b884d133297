//! The search that the options ask for, and what it finds.

use super::by_coefficients::search::{make_room, of_degree, within_tolerance};
use super::by_roots::pairing::Pairing;
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::input::Input;
use crate::algebra::fit::options::{Options, Tolerance};
use crate::algebra::fit::problem::{Problem, Work};
use crate::error::Result;

#[derive(Clone, Debug)]
pub(super) enum Answer {
    /// Under a coefficient tolerance or a fixed degree; `None` is degree 0.
    Fitted { fit: Option<Fit>, has_tolerance: bool },
    /// Under a root tolerance.
    Matched { pairing: Pairing, pin_other_roots: bool },
}

/// What an answer rests on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Caveats {
    /// The inputs were taken for degree-elevated under their noise.
    pub is_lowered_by_noise: bool,
    /// The bound on work ended a search early.
    pub is_cut_short: bool,
}

impl Answer {
    /// The search may change the true degree that it takes each of `inputs` to have.
    pub fn find(inputs: &mut [Input], options: &Options) -> Result<(Self, Caveats)> {
        if let Some(degree) = options.degree {
            inputs.iter_mut().try_for_each(|input| make_room(options.domain.basis, input, degree))?;
        }

        let work = Work::default();
        let problem = Problem::new(options, inputs, &work);
        let mut is_lowered_by_noise = false;
        let answer = match (options.degree, options.tolerance) {
            (Some(0), _) => Self::Fitted { fit: None, has_tolerance: false },
            (Some(degree), _) => {
                Self::Fitted { fit: Some(of_degree(&problem, degree)?), has_tolerance: false }
            }
            (None, Tolerance::Root(sigma)) => Self::Matched {
                pairing: Pairing::new(&problem, options.domain, sigma)?,
                pin_other_roots: options.pin_other_roots,
            },
            (None, _) => {
                let (fit, lowered) = within_tolerance(&problem)?;
                is_lowered_by_noise = lowered.is_some();
                for (input, lowered) in inputs.iter_mut().zip(lowered.into_iter().flatten()) {
                    *input = lowered;
                }
                Self::Fitted { fit, has_tolerance: true }
            }
        };
        Ok((answer, Caveats { is_lowered_by_noise, is_cut_short: work.is_cut_short.get() }))
    }

    pub fn degree(&self) -> usize {
        match self {
            Self::Fitted { fit, .. } => fit.as_ref().map_or(0, Fit::degree),
            Self::Matched { pairing, .. } => pairing.degree(),
        }
    }

    /// Whether the inputs must stay within their allowances.
    pub fn has_tolerance(&self) -> bool {
        matches!(self, Self::Fitted { has_tolerance: true, .. })
    }
}
