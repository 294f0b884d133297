//! The search for the highest degree that can be verified.

use super::problem::Problem;
use crate::error::Result;

/// Until this much work is spent, every degree is tried; then the stride doubles.
const THOROUGH_WORK: f64 = 1e9;

/// The success of `attempt` at the highest degree in `least..=most` that the work allows.
pub(crate) fn descend_degrees<T>(
    problem: &Problem,
    mut least: usize,
    most: usize,
    mut attempt: impl FnMut(usize) -> Result<Option<T>>,
) -> Result<Option<T>> {
    // Degrees from `failed` up are given up, and those below `least` are not wanted. Each attempt
    // narrows that range, and the first is made however much work has been spent.
    let mut best = None;
    let mut failed = most + 1;
    let mut stride = 1;
    while least < failed && (failed == most + 1 || !problem.is_exhausted()) {
        let degree = failed - stride.min((failed - least).div_ceil(2));
        match attempt(degree)? {
            Some(found) => {
                best = Some(found);
                least = degree + 1;
            }
            None => failed = degree,
        }

        if problem.work.get() > THOROUGH_WORK {
            stride = (2 * stride).min(most + 1);
        }
    }
    Ok(best)
}
