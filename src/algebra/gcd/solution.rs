//! The polynomials that callers get: in their units, and measured as they are returned.

use super::answer::Answer;
use super::by_roots::pairing::nearest_multiple;
use crate::algebra::fit::candidate::{Fit, Part};
use crate::algebra::fit::input::Input;
use crate::algebra::fit::problem::Problem;
use crate::algebra::poly::domain::Domain;
use crate::algebra::poly::product::multiply;
use crate::algebra::roots::Root;
use crate::error::{Error, Result};
use crate::numeric::linalg::float::{all_shifted, shifted};
use crate::numeric::linalg::norm::weighted_norm;
use std::sync::OnceLock;

/// A multiple replaces zero as an input's nearby polynomial only if it is nearer by more than the
/// accuracy of refinement. Rounding then cannot take it outside the tolerance.
const CLEARLY_NEARER: f64 = 0.999;

/// What belongs to one input.
#[derive(Clone, Debug)]
pub(super) struct Output {
    pub nearby: Vec<f64>,
    pub cofactor: Vec<f64>,
    pub distance: f64,
    pub root_distance: OnceLock<f64>,
    pub clusters: OnceLock<Vec<Root>>,
    pub matched: OnceLock<Vec<Root>>,
}

impl Output {
    /// Fails if the nearby polynomial is further than `limit` from the input, as it may be when the
    /// caller's units make a number overflow or underflow.
    fn new(problem: &Problem, input: &Input, divisor: &[f64], cofactor: &[f64], limit: f64) -> Result<Self> {
        // Each is taken to the caller's units and back before it is used.
        let cofactor = all_shifted(cofactor, input.shift);
        let mut product = multiply(problem.basis, divisor, &all_shifted(&cofactor, -input.shift));
        product.truncate(input.len());
        for k in (0..input.len()).filter(|&k| input.weights[k].is_infinite()) {
            product[k] = input.coefficients[k];
        }
        let nearby = all_shifted(&product, input.shift);

        let change: Vec<f64> =
            nearby.iter().zip(&input.coefficients).map(|(&a, b)| shifted(a, -input.shift) - b).collect();
        let distance = weighted_norm(problem.norm, &change, &input.weights);
        if !(distance <= limit && cofactor.iter().chain(&nearby).all(|x| x.is_finite())) {
            return Err(Error::limit(format!(
                "input {} is so large or small that its cofactor does not fit in doubles",
                input.which
            )));
        }

        let reported = input.as_reported(problem.norm);
        Ok(Self {
            nearby,
            cofactor,
            distance: shifted(
                weighted_norm(problem.norm, &change, &reported.weights),
                reported.distance_shift,
            ),
            root_distance: OnceLock::new(),
            clusters: OnceLock::new(),
            matched: OnceLock::new(),
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Solution {
    pub fit: Fit,
    /// One for each input.
    pub outputs: Vec<Output>,
}

/// For an input within the tolerance of zero: zero, unless another multiple of `divisor` is nearer.
fn cofactor_of_negligible(problem: &Problem, input: &Input, divisor: &[f64]) -> Result<Vec<f64>> {
    let degree = divisor.len() - 1;
    if input.size > 0.0 && input.len() > degree {
        let whole = Input { lowered: None, allowed: input.size, ..input.clone() };
        let is_nearer = |part: &Part| {
            weighted_norm(problem.norm, &part.residual, &input.weights) < CLEARLY_NEARER * input.size
        };
        if let Some(part) = nearest_multiple(problem, &whole, divisor)?.filter(is_nearer) {
            return Ok(part.cofactor);
        }
    }
    Ok(vec![0.0; input.len().saturating_sub(degree).max(1)])
}

impl Solution {
    /// `inputs` are those of the problem, and then those that are negligible.
    pub fn new(problem: &Problem, domain: Domain, answer: &Answer, inputs: &[Input]) -> Result<Self> {
        let fit = match answer {
            Answer::Fitted { fit: Some(fit), .. } => fit.clone(),
            Answer::Matched { pairing, pin_other_roots } if answer.degree() > 0 || *pin_other_roots => {
                pairing.fit(problem, domain, *pin_other_roots)?
            }
            _ => Fit { divisor: vec![1.0], factors: Vec::new(), parts: Vec::new() },
        };

        let mut outputs = Vec::with_capacity(inputs.len());
        for (index, input) in inputs.iter().enumerate() {
            let cofactor = match fit.parts.get(index) {
                Some(part) => part.stored_cofactor(problem.basis, input).into_owned(),
                None if fit.degree() == 0 => input.coefficients.clone(),
                None => cofactor_of_negligible(problem, input, &fit.divisor)?,
            };
            let limit = if answer.has_tolerance() { input.allowed } else { f64::MAX };
            outputs.push(Output::new(problem, input, &fit.divisor, &cofactor, limit)?);
        }
        Ok(Self { fit, outputs })
    }
}
