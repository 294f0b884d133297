//! One real root in a bracket.

use crate::linalg::float::{larger, power_of_two, smaller};
use crate::poly::basis::small_binomials;

/// Bisection alone would need 64 steps for the bits of a double, and may alternate with Newton's.
const MAX_STEPS: usize = 200;
/// Newton's error squares, so after a relative step this small none is left.
pub(crate) const LAST_STEP: f64 = power_of_two(-28);

/// The root between `low` and `high` of a function that gives its value and slope, and that is
/// negative at `low` exactly if `rising`. Newton's method, kept inside the bracket.
#[inline(always)]
pub(crate) fn bracketed(
    function: impl Fn(f64) -> (f64, f64),
    (mut low, mut high): (f64, f64),
    rising: bool,
    mut x: f64,
) -> f64 {
    let mut last_step = high - low;
    for _ in 0..MAX_STEPS {
        let (value, slope) = function(x);
        let step = value / slope;
        // The second test confirms that convergence is quadratic, as it is not near a cluster.
        if value == 0.0
            || (step.abs() <= LAST_STEP * x.abs()
                && step.abs().powi(3) <= f64::EPSILON * x.abs() * last_step * last_step)
        {
            return if value == 0.0 { x } else { smaller(larger(x - step, low), high) };
        }
        (low, high) = if (value < 0.0) == rising { (x, high) } else { (low, x) };
        let mut next = x - step;
        if !(low < next && next < high && step.abs() < last_step) {
            next = 0.5 * (low + high);
            if next == low || next == high {
                break;
            }
        }
        (last_step, x) = ((next - x).abs(), next);
    }
    x
}

/// The value and slope of a Bernstein polynomial at t, by Horner's rule in t and 1 − t.
#[inline(always)]
pub(crate) fn bernstein(coefficients: &[f64], t: f64) -> (f64, f64) {
    let (n, rest) = (coefficients.len() - 1, 1.0 - t);
    if n == 0 {
        return (coefficients[0], 0.0);
    }
    // The two polynomials of degree n − 1 that de Casteljau's last step combines.
    let (binomials, mut left, mut right, mut power) =
        (small_binomials(n - 1), coefficients[0], coefficients[1], t);
    for k in 1..n {
        left = left * rest + power * (binomials[k] * coefficients[k]);
        right = right * rest + power * (binomials[k] * coefficients[k + 1]);
        power *= t;
    }
    (rest * left + t * right, n as f64 * (right - left))
}
