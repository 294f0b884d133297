//! The search for the highest degree that can be verified.
//!
//! A degree that fails says nothing of those above it: its guess may have been poor, and a conjugate pair
//! skips a degree. So every one is tried, from the top. Where that is too dear, the result says so.

use super::problem::Problem;
use super::sylvester::{Operand, clear_gaps};
use crate::error::Result;
use std::ops::Range;

/// Tuning: every degree is tried until this much work is spent on them, which is a few tenths of a second.
const THOROUGH_WORK: f64 = 1e9;

/// The success of `attempt` at the highest of these `degrees` that the work allows. The top one is always
/// tried, and so is each clear gap in the singular values of the `operands`.
pub(crate) fn descend_degrees<T>(
    problem: &Problem,
    operands: &[Operand],
    mut degrees: Range<usize>,
    mut attempt: impl FnMut(usize) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let thorough = problem.for_at_most(THOROUGH_WORK);
    while let Some(degree) = degrees.next_back() {
        if let Some(found) = attempt(degree)? {
            return Ok(Some(found));
        }
        if !degrees.is_empty() && thorough.is_exhausted() {
            break;
        }
    }

    for degree in clear_gaps(problem, operands, degrees)? {
        if let Some(found) = attempt(degree)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
