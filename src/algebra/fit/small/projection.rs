//! Variable projection (Golub and Pereyra 1973, with Kaufman's Jacobian): Gauss–Newton steps on the
//! divisor's factors alone, with each cofactor always the best for them.
//!
//! The *cost* of a divisor is the sum over the inputs of their squared 2-norm distances from its
//! multiples, in allowances.

use super::multiples::Multiples;
use crate::algebra::fit::candidate::Fit;
use crate::algebra::fit::input::Input;
use crate::algebra::fit::loss::rounding;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::step::anchor;
use crate::algebra::poly::factor::{Factor, RootFactor};
use crate::algebra::poly::product::{convolve_into, raised_form};
use crate::numeric::linalg::dense::Dense;
use crate::numeric::linalg::float::{dot, largest};
use crate::numeric::linalg::householder::{Pivots, Reflections};
use crate::numeric::simd::LANES;

/// A projection and its step take about this many multiplications for each entry of the band.
const WORK_PER_ENTRY: usize = 32;
/// And each factor of several adds this many for each coefficient.
const WORK_PER_FACTOR: usize = 96;
/// Tuning: a search ranks divisors by cost, and stops refining one that can gain under this share.
const LEAST_GAIN: f64 = 0.02;
const MAX_STEPS: usize = 12;
/// Tuning: a full step that raises the cost is followed by up to this many more, and then by these shares
/// of itself.
const MAX_UPHILL_STEPS: usize = 5;
const SHORT_STEPS: [f64; 2] = [0.5, 0.25];
/// Tuning: a divisor is given up when even the linear model leaves it this many times over the bound.
const HOPELESS_EXCESS: f64 = 4.0;

/// A divisor in scaled form, by its factors. A divisor with no structure is one factor.
#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub factors: Vec<Factor>,
    pub cost: f64,
}

/// Whether the linearised equations get a column for each residual that is left after the step.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Residuals {
    None,
    /// In the coordinates of the projection, which keep the 2-norm.
    Projected,
    /// One for each coefficient.
    Whole,
}

pub(crate) struct Projection<'a> {
    pub problem: &'a Problem<'a>,
    pub inputs: Vec<Multiples>,
    /// The cost that rounding alone can give: that of the inputs, and as much again in the reflections.
    pub rounding: f64,
    /// The product of the factors last projected on.
    pub divisor: Vec<f64>,
    /// Room for products of polynomials.
    products: [Vec<f64>; 3],
    derivatives: Dense,
    /// For each coefficient of each factor.
    is_held: Vec<bool>,
    /// The linearised residuals of all inputs: a column for each unknown, their values, and any [`Residuals`].
    pub(super) system: Dense,
    reflections: Reflections,
}

/// Multiplies `product` by the factors, with one copy of factor `without` left out.
fn multiply(product: &mut Vec<f64>, factors: &[Factor], without: Option<usize>, room: &mut Vec<f64>) {
    for (k, factor) in factors.iter().enumerate() {
        for _ in usize::from(without == Some(k))..factor.power {
            if let Some(root) = RootFactor::with_form(&factor.form) {
                root.multiply(product);
            } else {
                convolve_into(product, &factor.form, room);
                std::mem::swap(product, room);
            }
        }
    }
}

impl<'a> Projection<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self {
            problem,
            inputs: problem.inputs.iter().map(|input| Multiples::new(problem.basis, input)).collect(),
            rounding: (2.0 * rounding(problem)).powi(2),
            divisor: Vec::new(),
            products: Default::default(),
            derivatives: Dense::default(),
            is_held: Vec::new(),
            system: Dense::default(),
            reflections: Reflections::default(),
        }
    }

    fn spend_on_projection(&self) {
        let entries = |input: &Input| input.len() * (self.divisor.len() + input.raised() + LANES);
        self.problem.spend((self.problem.inputs.iter().map(entries).sum::<usize>() * WORK_PER_ENTRY) as f64);
    }

    /// Projects every input on the multiples of a divisor, and returns its cost.
    pub fn project(&mut self, factors: &[Factor]) -> f64 {
        self.divisor.clear();
        self.divisor.push(1.0);
        multiply(&mut self.divisor, factors, None, &mut self.products[0]);
        self.spend_on_projection();
        let cost: f64 = self.inputs.iter_mut().map(|input| input.project(&self.divisor)).sum();
        if cost.is_nan() { f64::INFINITY } else { cost }
    }

    /// Projects what `fit` leaves of each input once its divisor has become `divisor`, less `aim` if that
    /// is not empty. This is as accurate as the fit's measured residuals.
    pub(super) fn project_residuals(&mut self, fit: &Fit, divisor: &[f64], mut aim: &[f64]) {
        let basis = self.problem.basis;
        let scales = basis.scales(divisor.len()).high;
        self.divisor.clear();
        self.divisor.extend(divisor.iter().zip(&*scales).map(|(g, scale)| g * scale));
        self.spend_on_projection();

        let has_moved = divisor != fit.divisor;
        for ((multiples, input), part) in self.inputs.iter_mut().zip(self.problem.inputs).zip(&fit.parts) {
            // P − (G + Δ)U = (P − GU) − ΔU
            let [product, change, _] = &mut self.products;
            product.clear();
            if has_moved {
                change.clear();
                change.extend(
                    divisor
                        .iter()
                        .zip(&fit.divisor)
                        .zip(&*scales)
                        .map(|((new, old), scale)| (new - old) * scale),
                );
                convolve_into(
                    change,
                    &raised_form(basis, basis.scaled(&part.cofactor), input.raised()),
                    product,
                );
            }

            let row_scales = basis.scales(input.len()).high;
            let entry = |values: &[f64], row: usize| values.get(row).copied().unwrap_or(0.0);
            multiples.solve(&self.divisor, |own, row| {
                own.weights[row] * (part.residual[row] * row_scales[row] - entry(product, row))
                    - entry(aim, row)
            });
            aim = &aim[input.len().min(aim.len())..];
        }
    }

    /// Fills `derivatives` with those of the weighted product for input `which`, by each coefficient that is not held.
    fn differentiate(&mut self, which: usize, factors: &[Factor]) {
        let input = &self.inputs[which];
        let [rest, room, product] = &mut self.products;
        if factors.len() > 1 {
            convolve_into(&input.cofactor, &self.divisor, product);
            self.problem.spend((factors.len() * input.weights.len() * WORK_PER_FACTOR) as f64);
        }

        // d(Fᵐ·R) = m·Fᵐ⁻¹·R·dF. The factor m is left to the step.
        let mut first = 0;
        for (k, factor) in factors.iter().enumerate().filter(|(_, factor)| !factor.is_held) {
            if let Some(own) = RootFactor::with_form(&factor.form).filter(|_| factors.len() > 1) {
                rest.clone_from(product);
                own.divide(rest);
            } else {
                rest.clone_from(&input.cofactor);
                multiply(rest, factors, Some(k), room);
            }
            let held = anchor(&factor.form);
            input.write_derivatives(
                rest,
                (0..factor.form.len()).filter(|&k| k != held),
                &mut self.derivatives,
                first,
            );
            first += factor.form.len() - 1;
        }
    }

    /// Fills `system` at the factors last projected on, and triangularises it in their unknowns. Returns
    /// the number of those, and where the columns of each input's `residuals` end.
    pub(super) fn eliminate(&mut self, factors: &[Factor], residuals: Residuals) -> (usize, Vec<usize>) {
        // A factor's scale is free, so its largest coefficient is held.
        self.is_held.clear();
        for factor in factors {
            let held = anchor(&factor.form);
            self.is_held.extend((0..factor.form.len()).map(|k| k == held || factor.is_held));
        }

        let unknowns = self.is_held.iter().filter(|&&is_held| !is_held).count();
        let width = |input: &Multiples| match residuals {
            Residuals::None => 0,
            Residuals::Projected => input.residual().len(),
            Residuals::Whole => input.weights.len(),
        };
        let rows = self.inputs.iter().map(|input| input.residual().len()).sum();
        self.system.reset(rows, unknowns + 1 + self.inputs.iter().map(width).sum::<usize>());

        let mut block_ends = Vec::new();
        let mut next_row = 0;
        let mut next_column = 0;
        for which in 0..self.inputs.len() {
            let len = self.inputs[which].weights.len();
            let whole = if residuals == Residuals::Whole { len } else { 0 };
            self.derivatives.reset(len, unknowns + whole);
            self.differentiate(which, factors);
            (0..whole).for_each(|row| self.derivatives.row_mut(row)[unknowns + row] = 1.0);

            // What a change of the cofactor can absorb is projected away.
            let input = &self.inputs[which];
            input.reflections.apply(&mut self.derivatives);
            for (k, residual) in input.residual().enumerate() {
                let (by_factors, by_residuals) =
                    self.derivatives.row(input.cofactor.len() + k).split_at(unknowns);
                let (own, others) = self.system.row_mut(next_row + k).split_at_mut(unknowns + 1);
                own[..unknowns].copy_from_slice(by_factors);
                own[unknowns] = residual;
                match residuals {
                    Residuals::None => {}
                    Residuals::Projected => others[next_column + k] = 1.0,
                    Residuals::Whole => {
                        others[next_column..][..whole].copy_from_slice(&by_residuals[..whole])
                    }
                }
            }

            next_row += input.residual().len();
            next_column += width(input);
            block_ends.extend((residuals != Residuals::None).then_some(next_column));
        }

        let is_stiff = self.inputs.iter().any(Multiples::is_stiff);
        self.reflections
            .factor(&mut self.system, Pivots { columns: unknowns, window: rows.max(1), is_stiff });
        (unknowns, block_ends)
    }

    /// Writes the change of each coefficient of each factor that leaves these `residuals`.
    pub(super) fn solve_change(&mut self, unknowns: usize, residuals: &[f64], change: &mut Vec<f64>) {
        for row in 0..unknowns {
            let row = &mut self.system.row_mut(row)[unknowns..];
            row[0] -= dot(&row[1..], residuals);
        }
        change.reserve(self.is_held.len());
        change.resize(unknowns, 0.0);
        self.system.back_substitute(unknowns, change);
        (0..self.is_held.len()).filter(|&k| self.is_held[k]).for_each(|k| change.insert(k, 0.0));
    }

    /// Writes the Gauss–Newton step from the factors last projected on, and returns the cost that it promises.
    fn step(&mut self, factors: &[Factor], change: &mut Vec<f64>) -> f64 {
        let (unknowns, _) = self.eliminate(factors, Residuals::None);
        self.solve_change(unknowns, &[], change);
        (unknowns..self.system.rows()).map(|row| self.system.row(row)[unknowns].powi(2)).sum()
    }

    /// Writes `factors` plus `change` to `moved`, and returns its cost once that is below `cost`.
    ///
    /// Among crowded roots the minimum lies in a narrow, curved valley. A full step leaves the valley, but
    /// the next ones return to it much further on than short steps get.
    fn full_steps(
        &mut self,
        factors: &[Factor],
        change: &[f64],
        cost: f64,
        moved: &mut [Factor],
    ) -> Option<f64> {
        move_factors(factors, change, 1.0, moved);
        let mut reached = self.project(moved);
        let mut change = Vec::new();
        for _ in 0..MAX_UPHILL_STEPS {
            let goes_on = reached >= cost && reached.is_finite() && self.step(moved, &mut change) < cost;
            if !goes_on {
                break;
            }
            let uphill = moved.to_vec();
            move_factors(&uphill, &change, 1.0, moved);
            reached = self.project(moved);
        }
        (reached < cost).then_some(reached)
    }

    /// Descends from `factors` to a local minimum of the cost, unless that is plainly above `bound`.
    /// The last projection is on what it returns.
    pub fn refine(&mut self, mut factors: Vec<Factor>, bound: f64) -> Trial {
        let mut cost = self.project(&factors);
        let mut moved = factors.clone();
        let mut change = Vec::new();

        for _ in 0..MAX_STEPS {
            if cost <= self.rounding || !cost.is_finite() {
                break;
            }
            let promised = self.step(&factors, &mut change);
            if !(promised < (1.0 - LEAST_GAIN) * cost && promised < HOPELESS_EXCESS * bound) {
                break;
            }

            let lower = self.full_steps(&factors, &change, cost, &mut moved).or_else(|| {
                SHORT_STEPS.into_iter().find_map(|length| {
                    move_factors(&factors, &change, length, &mut moved);
                    Some(self.project(&moved)).filter(|&lower| lower < cost)
                })
            });
            let Some(lower) = lower else {
                self.project(&factors);
                break;
            };

            std::mem::swap(&mut factors, &mut moved);
            cost = lower;
            if cost <= (1.0 + LEAST_GAIN) * promised {
                break;
            }
        }
        Trial { factors, cost }
    }

    /// The last projection, which was on `factors`, as a measured fit that keeps them.
    pub fn fit_of(&self, factors: Vec<Factor>) -> Fit {
        let mut fit = Fit::of_factors(self.problem, factors);
        for (part, input) in fit.parts.iter_mut().zip(&self.inputs) {
            part.cofactor = self.problem.basis.unscaled(input.cofactor.clone());
        }
        fit.measure(self.problem);
        fit
    }

    /// The last projection as a measured fit, whose divisor is free.
    pub fn fit(&self) -> Fit {
        let basis = self.problem.basis;
        let cofactors = self.inputs.iter().map(|input| basis.unscaled(input.cofactor.clone()));
        let mut fit = Fit::new(self.problem, basis.unscaled(self.divisor.clone()), cofactors);
        fit.measure(self.problem);
        fit
    }
}

/// Writes `factors` plus `length` times `change` to `moved`, each with a largest coefficient of 1.
fn move_factors(factors: &[Factor], change: &[f64], length: f64, moved: &mut [Factor]) {
    let mut change = change.iter();
    for (factor, moved) in factors.iter().zip(moved) {
        let share = length / factor.power as f64;
        for ((new, old), change) in moved.form.iter_mut().zip(&factor.form).zip(&mut change) {
            *new = old + share * change;
        }
        let scale = 1.0 / largest(&moved.form);
        moved.form.iter_mut().for_each(|c| *c *= scale);
    }
}
