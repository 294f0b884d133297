//! One Gauss–Newton step: the weighted least-squares solution of ΔG·Uᵢ + G·ΔUᵢ = rᵢ.
//!
//! Both terms are banded. The longer unknown forms the band, and the other the dense border. For two
//! inputs the matrix is one of these:
//!
//! ```text
//!   ΔU₀ ΔU₁ ΔG          ΔG ΔU₀ ΔU₁
//!  [ G      U₀ ]       [ U₀  G     ]   with the rows of the two
//!  [     G  U₁ ]       [ U₁      G ]   inputs interleaved
//! ```

use super::candidate::Fit;
use super::problem::Problem;
use crate::algebra::poly::factor::{Factor, expand};
use crate::algebra::poly::product::{Multiplier, convolve, raised_form};
use crate::error::Result;
use crate::numeric::linalg::banded::{Banded, Layout};
use crate::numeric::linalg::float::largest;
use crate::numeric::memory::{self, with_scratch};

/// Expanding all the factors but one, in double-double, takes about this many operations for each
/// pair of the divisor's coefficients.
const EXPANSION_WORK: usize = 16;

/// What a step may change.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unknowns {
    Cofactors,
    Divisor,
    Both,
}

/// The right-hand side of one equation, and how many times its squared residual counts.
pub(crate) struct Equation {
    pub weight: f64,
    pub target: f64,
}

/// The index of the largest magnitude. Holding that coefficient fixes the scale.
pub(crate) fn anchor(values: &[f64]) -> usize {
    let top = largest(values);
    values.iter().position(|x| x.abs() == top).unwrap_or(0)
}

/// The factored equations of a step.
pub(crate) struct Step {
    pub system: Banded,
    /// Where the unknowns of the divisor start, and those of the cofactors.
    pub divisor_at: usize,
    cofactors_at: usize,
    unknowns: Unknowns,
}

/// The derivatives of one input's product with respect to the divisor's unknowns.
enum ByDivisor<'a> {
    /// The coefficients, of which one is held.
    Coefficients { multiplier: Multiplier, held: usize },
    /// The factors' coefficients but for their anchors, in units of those. `rests` has the scaled
    /// form of the product with one copy of each factor left out.
    Factors { factors: &'a [Factor], rests: Vec<Vec<f64>>, row_scales: Vec<f64> },
}

impl ByDivisor<'_> {
    /// Writes row `row` into `entries`, which is zero and has a place for every unknown.
    fn write_row(&self, row: usize, entries: &mut [f64]) {
        match self {
            Self::Coefficients { multiplier, held } => {
                multiplier.write_row(row, &mut entries[multiplier.columns_in(row).start..]);
                entries[*held] = 0.0;
            }
            Self::Factors { factors, rests, row_scales } => {
                // d(Fᵐ·R) = m·Fᵐ⁻¹·R·dF
                let mut entries = entries.iter_mut();
                for (factor, rest) in factors.iter().zip(rests) {
                    let held = anchor(&factor.form);
                    let scale = factor.power as f64 * factor.form[held].abs() / row_scales[row];
                    for (k, entry) in (0..factor.form.len()).filter(|&k| k != held).zip(&mut entries) {
                        let term = row.checked_sub(k).and_then(|index| rest.get(index));
                        *entry = term.map_or(0.0, |term| term * scale);
                    }
                }
            }
        }
    }
}

/// The Jacobian of the products G·Uᵢ at a fit.
struct Jacobian<'a> {
    problem: &'a Problem<'a>,
    fit: &'a Fit,
    unknowns: Unknowns,
}

impl Jacobian<'_> {
    fn divisor_unknowns(&self) -> usize {
        match self.unknowns {
            Unknowns::Cofactors => 0,
            _ if self.fit.factors.is_empty() => self.fit.divisor.len(),
            _ => self.fit.factors.iter().map(|factor| factor.form.len() - 1).sum(),
        }
    }

    fn cofactor_unknowns(&self, i: usize) -> usize {
        if self.unknowns == Unknowns::Divisor { 0 } else { self.fit.parts[i].cofactor.len() }
    }

    /// The scaled form of a factor of input `i`, raised so that the product has the input's length.
    fn raised(&self, i: usize, coefficients: &[f64]) -> Vec<f64> {
        raised_form(
            self.problem.basis,
            self.problem.basis.scaled(coefficients),
            self.problem.inputs[i].raised(),
        )
    }

    fn by_cofactor(&self, i: usize) -> Multiplier {
        Multiplier::new(self.problem.basis, self.raised(i, &self.fit.divisor), self.cofactor_unknowns(i))
    }

    fn by_divisor(&self, i: usize) -> Multiplier {
        Multiplier::new(
            self.problem.basis,
            self.raised(i, &self.fit.parts[i].cofactor),
            self.fit.divisor.len(),
        )
    }

    /// The columns, and whether the divisor's form the band. Those of factors have no band.
    fn layout(&self) -> (Layout, bool) {
        let inputs = 0..self.problem.inputs.len();
        let of_divisor = self.divisor_unknowns();
        let of_cofactors = inputs.clone().map(|i| self.cofactor_unknowns(i)).sum();
        let raised = |i: usize| self.problem.inputs[i].raised();

        // A row of a product has as many terms as the shorter factor.
        if self.fit.factors.is_empty() && of_divisor > of_cofactors {
            let width = inputs.map(|i| of_divisor.min(self.fit.parts[i].cofactor.len() + raised(i))).max();
            (Layout { band: of_divisor, width: width.unwrap_or(0), border: of_cofactors }, true)
        } else {
            let width =
                inputs.map(|i| self.cofactor_unknowns(i).min(self.fit.divisor.len() + raised(i))).max();
            (Layout { band: of_cofactors, width: width.unwrap_or(0), border: of_divisor }, false)
        }
    }

    /// Adds the rows with the divisor in the band. They go in the order of their last band column,
    /// so the inputs take turns.
    fn add_interleaved(
        &self,
        system: &mut Banded,
        layout: Layout,
        equation: impl Fn(usize, usize) -> Equation,
    ) {
        let inputs = self.problem.inputs;
        let is_joint = self.unknowns == Unknowns::Both;
        let held = is_joint.then(|| anchor(&self.fit.divisor));
        let multipliers: Vec<_> =
            (0..inputs.len()).map(|i| (self.by_divisor(i), is_joint.then(|| self.by_cofactor(i)))).collect();

        with_scratch(layout.width + layout.border + 1, |scratch| {
            let (band, border) = scratch.split_at_mut(layout.width);
            for row in 0..inputs.iter().map(|input| input.len()).max().unwrap_or(0) {
                let mut next_offset = 0;
                for (i, (by_divisor, by_cofactor)) in multipliers.iter().enumerate() {
                    let offset = next_offset;
                    next_offset += self.cofactor_unknowns(i);
                    if row >= inputs[i].len() {
                        continue;
                    }

                    let columns = by_divisor.columns_in(row);
                    by_divisor.write_row(row, band);
                    if let Some(held) = held.filter(|held| columns.contains(held)) {
                        band[held - columns.start] = 0.0;
                    }

                    border.fill(0.0);
                    if let Some(by_cofactor) = by_cofactor {
                        by_cofactor.write_row(row, &mut border[offset + by_cofactor.columns_in(row).start..]);
                    }

                    let Equation { weight, target } = equation(i, row);
                    border[layout.border] = target;
                    system.add_row(weight, columns.start, &mut band[..columns.len()], border);
                }
            }
        })
    }

    /// The divisor with one copy of each moving factor left out in turn.
    fn divisor_rests(&self) -> Result<Vec<Vec<f64>>> {
        let count = if self.unknowns == Unknowns::Cofactors { 0 } else { self.fit.factors.len() };
        let longest = self.problem.inputs.iter().map(|input| input.len()).max().unwrap_or(0);
        // These, and their products with one cofactor.
        memory::ensure(2 * size_of::<f64>() * count * longest)?;
        self.problem.spend((count * EXPANSION_WORK * self.fit.divisor.len().pow(2)) as f64);
        Ok((0..count).map(|k| expand(&self.fit.factors, Some(k))).collect())
    }

    fn border_of(&self, i: usize, divisor_rests: &[Vec<f64>]) -> ByDivisor<'_> {
        if self.fit.factors.is_empty() {
            return ByDivisor::Coefficients {
                multiplier: self.by_divisor(i),
                held: anchor(&self.fit.divisor),
            };
        }
        let cofactor = self.raised(i, &self.fit.parts[i].cofactor);
        ByDivisor::Factors {
            factors: &self.fit.factors,
            rests: divisor_rests.iter().map(|rest| convolve(rest, &cofactor)).collect(),
            row_scales: self.problem.basis.scales(self.problem.inputs[i].len()).high.into_owned(),
        }
    }

    /// Adds the rows with the cofactors in the band, one input after another.
    fn add_stacked(
        &self,
        system: &mut Banded,
        layout: Layout,
        equation: impl Fn(usize, usize) -> Equation,
    ) -> Result<()> {
        debug_assert!(self.unknowns != Unknowns::Divisor, "a divisor that moves alone is the band");
        let divisor_rests = self.divisor_rests()?;

        with_scratch(layout.width + layout.border + 1, |scratch| {
            let (band, border) = scratch.split_at_mut(layout.width);
            let mut offset = 0;
            for (i, input) in self.problem.inputs.iter().enumerate() {
                let by_cofactor = self.by_cofactor(i);
                let by_divisor = (self.unknowns == Unknowns::Both).then(|| self.border_of(i, &divisor_rests));

                for row in 0..input.len() {
                    let columns = by_cofactor.columns_in(row);
                    by_cofactor.write_row(row, band);
                    if let Some(by_divisor) = &by_divisor {
                        border.fill(0.0);
                        by_divisor.write_row(row, border);
                    }

                    let Equation { weight, target } = equation(i, row);
                    border[layout.border] = target;
                    system.add_row(weight, offset + columns.start, &mut band[..columns.len()], border);
                }
                offset += self.cofactor_unknowns(i);
            }
        });
        Ok(())
    }
}

impl Step {
    /// `equation` is given an input and one of its rows.
    pub fn new(
        problem: &Problem,
        fit: &Fit,
        unknowns: Unknowns,
        equation: impl Fn(usize, usize) -> Equation,
    ) -> Result<Self> {
        debug_assert_eq!(fit.parts.len(), problem.inputs.len());
        let jacobian = Jacobian { problem, fit, unknowns };
        let (layout, divisor_is_band) = jacobian.layout();
        problem.spend(layout.work(problem.rows()));

        let mut system = Banded::new(layout)?;
        if divisor_is_band {
            jacobian.add_interleaved(&mut system, layout, equation);
            Ok(Self { system, divisor_at: 0, cofactors_at: layout.band, unknowns })
        } else {
            jacobian.add_stacked(&mut system, layout, equation)?;
            Ok(Self { system, divisor_at: layout.band, cofactors_at: 0, unknowns })
        }
    }

    /// `fit` moved by `length` times the solution `change`, and measured.
    pub fn apply(&self, problem: &Problem, fit: &Fit, change: &[f64], length: f64) -> Fit {
        let mut moved = fit.clone();
        if self.unknowns != Unknowns::Divisor {
            let cofactors = moved.parts.iter_mut().flat_map(|part| &mut part.cofactor);
            cofactors.zip(&change[self.cofactors_at..]).for_each(|(u, change)| *u += length * change);
        }
        if self.unknowns == Unknowns::Cofactors {
            moved.measure_as_is(problem);
            return moved;
        }

        let mut change = change[self.divisor_at..].iter();
        if moved.factors.is_empty() {
            moved.divisor.iter_mut().zip(change).for_each(|(g, change)| *g += length * change);
        } else {
            for factor in &mut moved.factors {
                let held = anchor(&factor.form);
                let scale = factor.form[held].abs();
                let free = factor.form.iter_mut().enumerate().filter(|(k, _)| *k != held);
                free.zip(&mut change).for_each(|((_, c), change)| *c += length * change * scale);
            }
            problem.spend((EXPANSION_WORK * fit.divisor.len().pow(2)) as f64);
            moved.divisor = problem.basis.unscaled(expand(&moved.factors, None));
        }
        moved.measure(problem);
        moved
    }
}
