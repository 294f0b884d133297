//! Polynomials whose roots differ in size by more than the iteration's arithmetic can span.

use crate::algebra::poly::newton_polygon::log_envelope;
use crate::numeric::linalg::float::{exponent, largest, power_of_two, shifted};

/// Where the moduli of successive roots differ by this many bits, the terms on one side are below
/// rounding at the roots of the other.
const INDEPENDENT_BITS: f64 = 64.0;
/// By Cauchy's bound, roots and their squares stay far from overflow while neighbouring
/// coefficients on the Newton polygon are within this ratio.
const MODERATE_RATIO: f64 = power_of_two(200);

/// Whether the roots of the scaled form of `coefficients` can be found as it stands.
#[inline]
pub(super) fn is_moderate(coefficients: &[f64]) -> bool {
    let n = coefficients.len() - 1;
    // The binomials between an end and the k-th coefficient add under 10 bits a step.
    let bounded = |end: f64, inner: &[f64]| largest(inner) < end.abs() * MODERATE_RATIO;
    bounded(coefficients[0], coefficients) && bounded(coefficients[n], coefficients)
}

/// Splits `form` into polynomials whose roots, times 2^shift, are together its roots. Each comes
/// with its shift, and has roots centred on modulus 1.
pub(crate) fn split(form: &[f64]) -> Vec<(Vec<f64>, i32)> {
    let heights = log_envelope(form);
    let n = form.len() - 1;
    let is_cut = |&k: &usize| k == n || 2.0 * heights[k] - heights[k - 1] - heights[k + 1] > INDEPENDENT_BITS;

    let mut first = 0;
    let parts = (1..=n).filter(is_cut).map(|last| {
        let part = &form[first..=last];
        // The slope of the Newton polygon gives the mean size of the roots.
        let shift = ((heights[first] - heights[last]) / (last - first) as f64).round() as i32;
        let tilt = |k: usize| shift * k as i32;

        // The part's exponents are centred in the range of doubles.
        let sizes = part.iter().enumerate().filter(|(_, c)| **c != 0.0).map(|(k, &c)| exponent(c) + tilt(k));
        let centre = (sizes.clone().max().unwrap_or(0) + sizes.take(1).sum::<i32>()) / 2;
        first = last;
        (part.iter().enumerate().map(|(k, &c)| shifted(c, tilt(k) - centre)).collect(), shift)
    });
    parts.collect()
}
