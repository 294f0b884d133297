//! The true degree of a polynomial that is stored with a higher one.

use super::basis::Basis;
use super::newton_polygon::log_envelope;
use super::product::{Multiplier, multiply_accurately};
use crate::error::Result;
use crate::numeric::linalg::banded::{Banded, Layout};
use crate::numeric::linalg::float::larger;

/// How far rounding moves an elevated coefficient, relative to those around it: under 2ε for each
/// step of elevation, and the steps average out.
const ELEVATION_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// A smooth polynomial of high degree is also near one of lower degree, but its misfit then grows
/// gradually as the degree falls. True elevation shows a jump by more than this.
pub(crate) const ELEVATION_JUMP: f64 = 4096.0;
/// Below this degree, a polynomial is that smooth only if its roots are far from the interval.
const SMOOTH_DEGREE: usize = 8;
/// Weights stop here, so that their squares stay doubles.
const LEAST_LOG_SIZE: f64 = -300.0;

/// Whether Σ (−1)ᵏcₖ, which elevation makes zero, is within rounding of it.
#[inline]
pub(crate) fn may_be_elevated(basis: Basis, form: &[f64]) -> bool {
    if basis == Basis::Power {
        return form[form.len() - 1] == 0.0;
    }
    // Each coefficient is rounded relative to its largest neighbour, so three share one's error;
    // the fourth share covers the sum's own rounding.
    let absolute_sum: f64 = form.iter().map(|c| c.abs()).sum();
    alternating_sum(form.iter().copied()).abs() <= 4.0 * ELEVATION_ROUNDING * absolute_sum
}

/// The scaled form at u = −1, up to sign: the leading coefficient in powers of t.
#[inline]
pub(crate) fn alternating_sum(form: impl Iterator<Item = f64>) -> f64 {
    form.fold(0.0, |sum, c| c - sum)
}

/// The Bernstein polynomial of a degree lower by `by` that fits best in weighted least squares,
/// and the residual of each coefficient.
pub(crate) fn lower(coefficients: &[f64], weights: &[f64], by: usize) -> Result<(Vec<f64>, Vec<f64>)> {
    let basis = Basis::Bernstein;
    let columns = coefficients.len() - by;
    let one = basis.one(by);
    let elevation = Multiplier::new(basis, basis.scaled(&one), columns);
    let mut lowered = vec![0.0; columns];
    let mut residual = coefficients.to_vec();
    let mut entries = vec![0.0; elevation.width()];

    // Roots at the ends stay exact.
    let at_start = coefficients.iter().take_while(|&&a| a == 0.0).count();
    let at_end = coefficients.iter().rev().take_while(|&&a| a == 0.0).count();
    let free = at_start..columns.saturating_sub(at_end);

    // The second pass is iterative refinement.
    for _ in 0..2 {
        let mut system = Banded::new(Layout { band: columns, width: elevation.width(), border: 0 })?;
        for (row, weight) in weights.iter().enumerate() {
            let columns_in_row = elevation.columns_in(row);
            elevation.write_row(row, &mut entries);
            system.add_row(
                weight * weight,
                columns_in_row.start,
                &mut entries[..columns_in_row.len()],
                &mut [residual[row]],
            );
        }

        let change = system.solve();
        free.clone().for_each(|k| lowered[k] += change[k]);
        multiply_accurately(basis, &lowered, &one, |k, value| {
            residual[k] = coefficients[k] - value.high - value.low
        });
    }
    Ok((lowered, residual))
}

/// The largest count in 0..=`most` that `holds`, given that 0 does and that holding is monotone.
pub(crate) fn highest_holding(most: usize, mut holds: impl FnMut(usize) -> Result<bool>) -> Result<usize> {
    let mut good = 0;
    let mut bad = most + 1;
    while good + 1 < bad {
        // Doubling first keeps the usual small answers cheap.
        let trial = (2 * good + 1).min((good + bad) / 2);
        if holds(trial)? { good = trial } else { bad = trial }
    }
    Ok(good)
}

/// The coefficients at the true degree, if that is lower. The largest should be near 1.
pub(crate) fn undo_elevation(basis: Basis, coefficients: &[f64]) -> Result<Option<Vec<f64>>> {
    let degree = coefficients.len() - 1;
    if degree == 0 || !may_be_elevated(basis, &basis.scaled(coefficients)) {
        return Ok(None);
    }
    let Some(last) = coefficients.iter().rposition(|&a| a != 0.0) else { return Ok(Some(vec![0.0])) };
    if basis == Basis::Power {
        return Ok(Some(coefficients[..=last].to_vec()));
    }

    // A coefficient that is small by cancellation carries the rounding of its neighbours.
    let sizes = log_envelope(coefficients);
    let local_size = |k: usize| {
        sizes[k.saturating_sub(1)..=(k + 1).min(degree)].iter().fold(LEAST_LOG_SIZE, |a, &b| a.max(b))
    };
    let weights: Vec<f64> = (0..=degree).map(|k| (-local_size(k)).exp2()).collect();
    let misfit = |by| -> Result<f64> {
        let (_, residual) = lower(coefficients, &weights, by)?;
        Ok(residual.iter().zip(&weights).fold(0.0, |top, (r, weight)| larger(top, r.abs() * weight)))
    };
    let is_sharp = |by: usize| -> Result<bool> {
        Ok(by > 0 && (degree - by < SMOOTH_DEGREE || misfit(by + 1)? >= ELEVATION_JUMP * ELEVATION_ROUNDING))
    };

    // The most degrees that fall within rounding, if the misfit jumps after them.
    let mut by = highest_holding(degree, |by| Ok(misfit(by)? <= ELEVATION_ROUNDING))?;
    if by > 0 && !is_sharp(by)? {
        // Halfway down from a high degree the fit is too ill-conditioned to tell, so come from below.
        by = degree - highest_holding(degree - by, |len| Ok(misfit(degree + 1 - len)? > ELEVATION_ROUNDING))?;
    }
    Ok(if is_sharp(by)? { Some(lower(coefficients, &weights, by)?.0) } else { None })
}
