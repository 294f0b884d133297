//! A unit of x in which the roots are of about size 1.
//!
//! Unit-free weights give the same problem in every unit. But the searches rank roots by their distance
//! on the Riemann sphere, and steps by their length, and those depend on it. So they work in this unit.
//! It is a power of two, and changes no digit.

use super::candidate::Fit;
use super::input::Input;
use super::problem::Problem;
use super::tolerance::LEAST_TOLERANCE;
use super::weights::largest_finite;
use crate::algebra::poly::basis::Basis;
use crate::algebra::roots::{Root, count_of};
use crate::error::Result;
use crate::numeric::linalg::float::{exponent, largest, shifted};

/// The caller's x is 2 to this power times the x of the search.
#[derive(Clone, Copy)]
pub(crate) struct Unit(i32);

/// `values[k]` · 2^(`slope`·k + `shift`)
fn tilted(values: &[f64], slope: i32, shift: i32) -> Vec<f64> {
    values.iter().zip(0..).map(|(&value, k)| shifted(value, slope * k + shift)).collect()
}

/// The shift that brings the largest tilted value into [1, 2).
fn normalising(values: &[f64], slope: i32) -> i32 {
    -values
        .iter()
        .zip(0..)
        .filter(|(value, _)| **value != 0.0)
        .map(|(&value, k)| exponent(value) + slope * k)
        .max()
        .unwrap_or(0)
}

/// `fit` with exact zeros for the roots at 0 that the inputs pin. A fit keeps a pin only within rounding, and
/// in another unit that rounding can outgrow every coefficient.
fn with_exact_zeros(problem: &Problem, fit: &Fit) -> Fit {
    let pinned_zeros = |input: &Input| input.weights.iter().take_while(|weight| weight.is_infinite()).count();
    let zeros: Vec<usize> = problem.inputs.iter().map(pinned_zeros).collect();

    // The divisor has some of each input's zeros, and the cofactor the rest. The split that drops least is right.
    let dropped =
        |values: &[f64], count: usize| largest(&values[..count.min(values.len())]) / largest(values);
    let loss = |common: &usize| {
        let of_cofactors = fit
            .parts
            .iter()
            .zip(&zeros)
            .map(|(part, own)| dropped(&part.cofactor, own.saturating_sub(*common)));
        of_cofactors.fold(dropped(&fit.divisor, *common), f64::max)
    };
    let most = zeros.iter().fold(0, |most, &own| own.max(most)).min(fit.degree());
    let common = (0..=most).min_by_key(|common| loss(common).to_bits()).unwrap_or(0);

    let mut exact = fit.clone();
    exact.divisor[..common].fill(0.0);
    for (part, own) in exact.parts.iter_mut().zip(&zeros) {
        part.cofactor.iter_mut().take(own.saturating_sub(common)).for_each(|u| *u = 0.0);
    }
    exact
}

impl Unit {
    /// The geometric mean of the roots, by the Newton polygons. `None` if the caller's unit will do.
    pub fn of(problem: &Problem) -> Option<Self> {
        if problem.basis != Basis::Power || !problem.inputs.iter().all(|input| input.is_unit_free) {
            return None;
        }

        let mut bits = 0;
        let mut roots = 0;
        for input in problem.inputs {
            let mut finite = input.weights.iter().filter(|weight| weight.is_finite());
            roots += finite.clone().count().saturating_sub(1);
            bits += finite
                .next()
                .zip(finite.next_back())
                .map_or(0, |(&first, &last)| exponent(last) - exponent(first));
        }
        let mean = (f64::from(bits) / roots.max(1) as f64 + 0.5).floor() as i32;
        (mean != 0).then_some(Self(mean))
    }

    /// The inputs in this unit, with allowances that leave room for rescaling a fit on the way back.
    pub fn inputs_with_room(self, inputs: &[Input]) -> Vec<Input> {
        let mut inputs = self.inputs(inputs);
        for input in &mut inputs {
            input.allowed = (input.allowed - LEAST_TOLERANCE * input.size).max(0.75 * input.allowed);
        }
        inputs
    }

    pub fn inputs(self, inputs: &[Input]) -> Vec<Input> {
        let convert = |input: &Input| {
            let shift = normalising(&input.coefficients, self.0);
            let weights = tilted(&input.weights, -self.0, -shift);
            Input {
                coefficients: tilted(&input.coefficients, self.0, shift),
                lowered: input.lowered.as_ref().map(|lowered| tilted(lowered, self.0, shift)),
                top_weight: largest_finite(&weights),
                weights: weights.into(),
                ..*input
            }
        };
        inputs.iter().map(convert).collect()
    }

    /// `fit` for the caller's `inputs`, taken to this unit if `direction` is 1, or back if it is −1.
    fn convert(self, target: &Problem, inputs: &[Input], fit: &Fit, direction: i32) -> Fit {
        let slope = direction * self.0;
        let shift = normalising(&fit.divisor, slope);
        let cofactors = fit.parts.iter().zip(inputs).map(|(part, input)| {
            tilted(&part.cofactor, slope, direction * normalising(&input.coefficients, self.0) - shift)
        });
        let mut converted = Fit::new(target, tilted(&fit.divisor, slope, shift), cofactors);
        converted.measure(target);
        converted
    }

    /// A fit of the problem `own`, for the same problem in this unit.
    pub fn fit(self, own: &Problem, balanced: &Problem, fit: &Fit) -> Fit {
        self.convert(balanced, own.inputs, fit, 1)
    }

    /// A fit in this unit, for the caller's problem.
    pub fn restore_fit(self, own: &Problem, fit: &Fit) -> Fit {
        self.convert(own, own.inputs, &with_exact_zeros(own, fit), -1)
    }

    /// The roots that `find` gives for `problem`, which it is handed in this unit.
    pub fn roots(
        self,
        problem: &Problem,
        find: impl FnOnce(&Problem) -> Result<Vec<Root>>,
    ) -> Result<Vec<Root>> {
        let mut roots = find(&Problem { inputs: &self.inputs(problem.inputs), ..*problem })?;
        for root in &mut roots {
            // A pair that underflows is a double root.
            let count = count_of(root.value());
            root.re = shifted(root.re, self.0);
            root.im = shifted(root.im, self.0);
            root.multiplicity *= count / count_of(root.value());
        }
        Ok(roots)
    }
}
