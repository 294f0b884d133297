//! One Gauss–Newton step: the weighted least-squares solution of ΔG·Uᵢ + G·ΔUᵢ = rᵢ.
//!
//! Both terms are banded. The longer unknown forms the band, and the other the dense border.

use super::candidate::Fit;
use super::input::Problem;
use crate::error::Result;
use crate::linalg::banded::{Banded, Shape};
use crate::linalg::float::largest;
use crate::memory::{self, with_scratch};
use crate::poly::factor::expand;
use crate::poly::product::{Multiplier, convolve, raised_form};

/// Which unknowns a step may change.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Moving {
    Cofactors,
    Divisor,
    Both,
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
    moving: Moving,
}

/// The derivatives of one input's product with respect to the divisor's unknowns.
enum ByDivisor {
    Coefficients(Multiplier),
    /// For each factor, its multiplier in the scaled form; and the scales of the rows.
    Factors(Vec<Vec<f64>>, Vec<f64>),
}

impl ByDivisor {
    /// Writes row `row` into `entries`, which is zero and has a place for every unknown.
    fn write_row(&self, fit: &Fit, row: usize, held: usize, entries: &mut [f64]) {
        match self {
            Self::Coefficients(multiplier) => {
                multiplier.write_row(row, &mut entries[multiplier.span(row).start..]);
                entries[held] = 0.0;
            }
            Self::Factors(multipliers, scales) => {
                let mut entries = entries.iter_mut();
                for (factor, multiplier) in fit.factors.iter().zip(multipliers) {
                    let held = anchor(&factor.form);
                    for (k, entry) in (0..factor.form.len()).filter(|&k| k != held).zip(&mut entries) {
                        let term = row.checked_sub(k).and_then(|index| multiplier.get(index));
                        *entry = term.map_or(0.0, |term| {
                            term / scales[row] * factor.power as f64 * largest(&factor.form)
                        });
                    }
                }
            }
        }
    }
}

impl Step {
    /// `equation(input, row)` gives the weight and the right-hand side of each equation.
    pub fn new(
        problem: &Problem,
        fit: &Fit,
        moving: Moving,
        equation: impl Fn(usize, usize) -> (f64, f64),
    ) -> Result<Self> {
        let (basis, inputs, structured) = (problem.basis, problem.inputs, !fit.factors.is_empty());
        let divisor_unknowns = match moving {
            Moving::Cofactors => 0,
            _ if structured => fit.factors.iter().map(|factor| factor.form.len() - 1).sum(),
            _ => fit.divisor.len(),
        };
        let cofactor_len = |i: usize| if moving == Moving::Divisor { 0 } else { fit.parts[i].cofactor.len() };
        let cofactor_unknowns: usize = (0..inputs.len()).map(cofactor_len).sum();
        let divisor_is_band = !structured && divisor_unknowns > cofactor_unknowns;
        let width_of = |i: usize| match divisor_is_band {
            true => divisor_unknowns.min(fit.parts[i].cofactor.len() + inputs[i].raised()),
            false => cofactor_len(i).min(fit.divisor.len() + inputs[i].raised()),
        };
        let width = (0..inputs.len()).map(width_of).max().unwrap_or(0);
        let (band, border) = if divisor_is_band {
            (divisor_unknowns, cofactor_unknowns)
        } else {
            (cofactor_unknowns, divisor_unknowns)
        };
        let shape = Shape { band, width, border };
        problem.spend(shape.work(inputs.iter().map(|input| input.len()).sum()));
        let mut system = Banded::new(shape)?;

        let by_cofactor = |i: usize| {
            let form = raised_form(basis, basis.scaled(&fit.divisor), inputs[i].raised());
            (moving != Moving::Divisor).then(|| Multiplier::new(basis, form, cofactor_len(i)))
        };
        let cofactor_form =
            |i: usize| raised_form(basis, basis.scaled(&fit.parts[i].cofactor), inputs[i].raised());
        let held = if moving == Moving::Both { anchor(&fit.divisor) } else { usize::MAX };
        if divisor_is_band {
            let multipliers: Vec<_> = (0..inputs.len())
                .map(|i| (Multiplier::new(basis, cofactor_form(i), band), by_cofactor(i)))
                .collect();
            // Rows go in the order of their last band column.
            with_scratch(width + border + 1, |scratch| {
                let (near, far) = scratch.split_at_mut(width);
                for row in 0..inputs.iter().map(|input| input.len()).max().unwrap_or(0) {
                    let mut offset = 0;
                    for (i, (by_divisor, by_cofactor)) in multipliers.iter().enumerate() {
                        if row < inputs[i].len() {
                            let span = by_divisor.span(row);
                            by_divisor.write_row(row, near);
                            if span.contains(&held) {
                                near[held - span.start] = 0.0;
                            }
                            far.fill(0.0);
                            if let Some(by_cofactor) = by_cofactor {
                                by_cofactor.write_row(row, &mut far[offset + by_cofactor.span(row).start..]);
                            }
                            let weight;
                            (weight, far[border]) = equation(i, row);
                            system.add_row(weight, span.start, &mut near[..span.len()], far);
                        }
                        offset += cofactor_len(i);
                    }
                }
            });
            return Ok(Self { system, divisor_at: 0, cofactors_at: band, moving });
        }

        let moving_factors = if moving == Moving::Cofactors { 0 } else { fit.factors.len() };
        memory::ensure(16 * moving_factors * inputs.iter().map(|input| input.len()).max().unwrap_or(0))?;
        problem.spend((moving_factors * 16 * fit.divisor.len().pow(2)) as f64);
        let others: Vec<Vec<f64>> = (0..moving_factors).map(|k| expand(&fit.factors, Some(k))).collect();
        with_scratch(width + border + 1, |scratch| {
            let ((near, far), mut offset) = (scratch.split_at_mut(width), 0);
            for (i, input) in inputs.iter().enumerate() {
                let Some(by_cofactor) = by_cofactor(i) else { continue };
                let by_divisor = (moving == Moving::Both).then(|| match (structured, cofactor_form(i)) {
                    (true, form) => {
                        let multipliers = others.iter().map(|other| convolve(other, &form)).collect();
                        ByDivisor::Factors(multipliers, basis.scales(input.len()).high.into_owned())
                    }
                    (false, form) => ByDivisor::Coefficients(Multiplier::new(basis, form, border)),
                });
                for row in 0..input.len() {
                    let span = by_cofactor.span(row);
                    by_cofactor.write_row(row, near);
                    if let Some(by_divisor) = &by_divisor {
                        far.fill(0.0);
                        by_divisor.write_row(fit, row, held, far);
                    }
                    let weight;
                    (weight, far[border]) = equation(i, row);
                    system.add_row(weight, offset + span.start, &mut near[..span.len()], far);
                }
                offset += cofactor_len(i);
            }
        });
        Ok(Self { system, divisor_at: band, cofactors_at: 0, moving })
    }

    /// `fit` moved by `length` times the solution `change`, and measured.
    pub fn apply(&self, problem: &Problem, fit: &Fit, change: &[f64], length: f64) -> Fit {
        let mut moved = fit.clone();
        if self.moving != Moving::Divisor {
            let cofactors = moved.parts.iter_mut().flat_map(|part| &mut part.cofactor);
            cofactors.zip(&change[self.cofactors_at..]).for_each(|(u, change)| *u += length * change);
        }
        if self.moving == Moving::Cofactors {
            moved.measure_as_is(problem);
            return moved;
        }
        let mut change = change[self.divisor_at..].iter();
        for factor in &mut moved.factors {
            let (held, scale) = (anchor(&factor.form), largest(&factor.form));
            let free = factor.form.iter_mut().enumerate().filter(|(k, _)| *k != held);
            free.zip(&mut change).for_each(|((_, c), change)| *c += length * change * scale);
        }
        if moved.factors.is_empty() {
            moved.divisor.iter_mut().zip(change).for_each(|(g, change)| *g += length * change);
        } else {
            moved.divisor = problem.basis.unscaled(expand(&moved.factors, None));
        }
        moved.measure(problem);
        moved
    }
}
