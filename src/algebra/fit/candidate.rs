//! A candidate answer, Pᵢ ≈ G·Uᵢ, and its measured distance from the inputs.

use super::input::Input;
use super::problem::Problem;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::factor::{Factor, RootFactor, expand, rescaled_product, sort_by_angle, spread_out};
use crate::algebra::poly::product::{elevate, multiply, multiply_accurately};
use crate::numeric::linalg::float::{larger, largest, shifted};
use crate::numeric::linalg::norm::weighted_norm;
use std::borrow::Cow;

/// A pin holds while it is missed by at most this share of the terms that make it up.
const PIN_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// What belongs to one input.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// Uᵢ, at its true degree.
    pub cofactor: Vec<f64>,
    /// Pᵢ − G·Uᵢ, from the numbers that would be returned. Zero at a pin that holds.
    pub residual: Vec<f64>,
    /// The largest residual at a pin.
    pub pin_miss: f64,
}

impl Part {
    /// The cofactor, raised so that its product with the divisor is as long as the input.
    pub fn stored_cofactor(&self, basis: Basis, input: &Input) -> Cow<'_, [f64]> {
        match input.raised() {
            0 => self.cofactor.as_slice().into(),
            raised => elevate(basis, &self.cofactor, raised).into(),
        }
    }

    fn measure(&mut self, problem: &Problem, input: &Input, divisor: &[f64]) {
        // A double-double multiply-add is about this many ordinary ones, and so is starting a loop.
        const COST: usize = 12;

        let mut residual = std::mem::take(&mut self.residual);
        let cofactor = self.stored_cofactor(problem.basis, input);
        debug_assert_eq!(divisor.len() + cofactor.len(), input.len() + 1);
        problem.spend((COST * (divisor.len() + COST) * (cofactor.len() + COST)) as f64);
        multiply_accurately(problem.basis, divisor, &cofactor, |k, value| {
            residual[k] = input.coefficients[k] - value.high - value.low;
        });

        self.pin_miss = match input.has_pins {
            true => measure_pins(problem.basis, input, [divisor, &cofactor], &mut residual),
            false => 0.0,
        };
        self.residual = residual;
    }
}

/// Zeroes the residual at each pin that holds, and returns the largest at one that does not.
fn measure_pins(basis: Basis, input: &Input, factors: [&[f64]; 2], residual: &mut [f64]) -> f64 {
    let [divisor, cofactor] = factors.map(|values| values.iter().map(|x| x.abs()).collect::<Vec<_>>());
    let absolute_sums = multiply(basis, &divisor, &cofactor);
    // A pinned zero may have no terms; the most tightly held coefficient gives it a scale.
    let least = (input.size / input.top_weight).min(1.0);

    let mut miss = 0.0;
    for k in (0..input.len()).filter(|&k| input.weights[k].is_infinite()) {
        if residual[k].abs() <= PIN_ROUNDING * (absolute_sums[k] + least) {
            residual[k] = 0.0;
        }
        miss = largest(&[miss, residual[k]]);
    }
    miss
}

#[derive(Clone, Debug)]
pub(crate) struct Fit {
    /// G
    pub divisor: Vec<f64>,
    /// If there are any, G is their product, and moves only as they do.
    pub factors: Vec<Factor>,
    pub parts: Vec<Part>,
}

impl Fit {
    /// A fit that is not yet [measured](Self::measure).
    pub fn new(problem: &Problem, divisor: Vec<f64>, cofactors: impl Iterator<Item = Vec<f64>>) -> Self {
        let part = |(cofactor, input): (_, &Input)| Part {
            cofactor,
            residual: input.coefficients.clone(),
            pin_miss: 0.0,
        };
        Self { divisor, factors: Vec::new(), parts: cofactors.zip(problem.inputs).map(part).collect() }
    }

    /// A fit with zero cofactors, whose residuals are therefore the inputs.
    pub fn of_divisor(problem: &Problem, divisor: Vec<f64>) -> Self {
        let degree = divisor.len() - 1;
        let zeros = problem.inputs.iter().map(|input| vec![0.0; input.degree() + 1 - degree]);
        let mut fit = Self::new(problem, divisor, zeros);
        for (part, input) in fit.parts.iter_mut().zip(problem.inputs) {
            part.pin_miss = f64::from(input.has_pins);
        }
        fit
    }

    pub fn of_factors(problem: &Problem, factors: Vec<Factor>) -> Self {
        Self {
            factors: factors.clone(),
            ..Self::of_divisor(problem, problem.basis.unscaled(expand(&factors, None)))
        }
    }

    /// The measured fit whose divisor has these `roots`. Its cofactors come from the scaled `forms`, which nearly
    /// have those roots, by division.
    #[inline]
    pub fn by_division(
        problem: &Problem,
        mut roots: Vec<RootFactor>,
        forms: impl Iterator<Item = Vec<f64>>,
    ) -> Self {
        sort_by_angle(&mut roots);
        let (divisor, shift) = rescaled_product(&roots);
        let cofactor = |mut form: Vec<f64>| {
            spread_out(&roots).for_each(|root| root.divide(&mut form));
            form.iter_mut().for_each(|c| *c = shifted(*c, shift));
            problem.basis.unscaled(form)
        };
        let mut fit = Self::new(problem, problem.basis.unscaled(divisor), forms.map(cofactor));
        fit.measure(problem);
        fit
    }

    pub fn degree(&self) -> usize {
        self.divisor.len() - 1
    }

    /// Gives a free divisor its standard scale, and recomputes the residuals.
    pub fn measure(&mut self, problem: &Problem) {
        if self.factors.is_empty() {
            let scale = standardise(&mut self.divisor);
            self.parts.iter_mut().flat_map(|part| &mut part.cofactor).for_each(|u| *u *= scale);
        }
        self.measure_as_is(problem);
    }

    /// Recomputes the residuals.
    pub fn measure_as_is(&mut self, problem: &Problem) {
        for (part, input) in self.parts.iter_mut().zip(problem.inputs) {
            part.measure(problem, input, &self.divisor);
        }
    }

    pub fn pin_miss(&self) -> f64 {
        self.parts.iter().fold(0.0, |top, part| largest(&[top, part.pin_miss]))
    }

    /// ‖Pᵢ − G·Uᵢ‖ for each input.
    fn distances<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = (f64, &'a Input)> {
        let of = |(part, input): (&Part, &'a Input)| {
            (weighted_norm(problem.norm, &part.residual, &input.weights), input)
        };
        self.parts.iter().zip(problem.inputs).map(of)
    }

    pub fn distances_in_allowances<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = f64> {
        self.distances(problem).map(|(distance, input)| distance * input.per_allowance())
    }

    /// The largest distance, in allowances; infinite if a pin is missed or a number is not finite.
    pub fn worst(&self, problem: &Problem) -> f64 {
        let worst =
            self.distances_in_allowances(problem).fold(0.0, |top, distance| largest(&[top, distance]));
        if worst.is_finite() && self.pin_miss() == 0.0 { worst } else { f64::INFINITY }
    }

    /// Whether every input is within its allowance, even after the product is rounded.
    pub fn is_within_tolerance(&self, problem: &Problem) -> bool {
        let is_within =
            |(distance, input): (f64, &Input)| distance + 0.5 * f64::EPSILON * input.size <= input.allowed;
        self.pin_miss() == 0.0 && self.distances(problem).all(is_within)
    }
}

/// Scales a divisor so that its largest magnitude is 1 and its last nonzero coefficient is
/// positive. Returns the factor taken out.
pub(crate) fn standardise(divisor: &mut [f64]) -> f64 {
    let sign = divisor.iter().rfind(|&&g| g != 0.0).map_or(1.0, |g| g.signum());
    let scale = sign * larger(largest(divisor), f64::MIN_POSITIVE);
    if scale != 1.0 {
        divisor.iter_mut().for_each(|g| *g = *g / scale + 0.0);
    }
    scale
}
