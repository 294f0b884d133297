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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fit::limits::prepare;
    use crate::algebra::fit::problem::Work;
    use crate::common::polynomials::product;
    use crate::common::random_values;
    use crate::error::Name;
    use crate::{Basis, Options};

    #[test]
    fn every_degree_is_tried_while_work_lasts_and_the_gap_even_after() {
        let random = &mut fastrand::Rng::with_seed(1);
        let divisor = random_values(random, 4);
        let polys = [20, 21].map(|len| product(Basis::Bernstein, &[&divisor, &random_values(random, len)]));
        let options = Options::new();
        let inputs = prepare(&[&polys[0], &polys[1]], |_| Name("p", None), &options).unwrap().0;
        let operands: Vec<Operand> =
            inputs.iter().map(|input| Operand::of(Basis::Bernstein, input)).collect();

        for (work_of_each, fitting, expected) in [(0.0, 11, (Some(11), false)), (1e12, 3, (Some(3), true))] {
            let work = Work::default();
            let problem = Problem::new(&options, &inputs, &work);
            let found = descend_degrees(&problem, &operands, 1..21, |degree| {
                problem.spend(work_of_each);
                Ok((degree == fitting).then_some(degree))
            });
            assert_eq!((found.unwrap(), work.is_cut_short.get()), expected);
        }
    }
}
