//! One real root in a bracket.

use crate::numeric::linalg::float::{larger, power_of_two, smaller};
use crate::numeric::simd::Lanes;

/// Bisection alone would need 64 steps for the bits of a double, and may alternate with Newton's.
const MAX_STEPS: usize = 200;
/// Newton's error squares, so after a relative step this small none is left.
pub(crate) const LAST_STEP: f64 = power_of_two(-28);

/// Whether Newton's `step` at `x` leaves only rounding error.
///
/// The next step would be K·step², and the last two give K ≈ step/previous². Asking that to be under
/// εx confirms that convergence is quadratic, as it is not near a cluster.
#[inline(always)]
fn is_last_step(x: f64, step: f64, previous: f64) -> bool {
    step.abs() <= LAST_STEP * x.abs() && step.abs().powi(3) <= f64::EPSILON * x.abs() * previous * previous
}

/// As [`is_last_step`], at positive `x` in each lane.
#[inline(always)]
pub(super) fn are_last_steps<V: Lanes>(x: V, step: V, previous: V) -> V::Mask {
    let length = step.abs();
    let rounding = V::splat(f64::EPSILON) * x;
    let is_quadratic = (length * length * length).le(rounding * previous * previous);
    (length.le(V::splat(LAST_STEP) * x) & is_quadratic) | length.le(rounding)
}

/// The root between `low` and `high` of a function that gives its value and slope, and that is
/// negative at `low` exactly if `rising`. Newton's method from `x`, kept inside the bracket.
#[inline(always)]
pub(crate) fn bracketed(
    function: impl Fn(f64) -> (f64, f64),
    (mut low, mut high): (f64, f64),
    rising: bool,
    mut x: f64,
) -> f64 {
    debug_assert!(low <= high);
    let mut previous = high - low;
    let mut before_previous = f64::INFINITY;
    for _ in 0..MAX_STEPS {
        let (value, slope) = function(x);
        if value == 0.0 {
            return x;
        }
        let step = value / slope;
        if is_last_step(x, step, previous) {
            return smaller(larger(x - step, low), high);
        }

        (low, high) = if (value < 0.0) == rising { (x, high) } else { (low, x) };

        // Bisect if the step leaves the bracket or has not halved in two steps.
        let mut next = x - step;
        if !(low < next && next < high && step.abs() < smaller(previous, 0.5 * before_previous)) {
            next = 0.5 * (low + high);
            if next == low || next == high {
                break;
            }
        }
        before_previous = previous;
        previous = (next - x).abs();
        x = next;
    }
    x
}
