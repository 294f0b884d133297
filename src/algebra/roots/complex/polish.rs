//! Roots that are accurate together, not only one by one.
//!
//! Rounding moves each computed root by its condition number times ε, and each in its own direction.
//! So every one is a root of a nearby polynomial, but no nearby polynomial has them all. Aberth's
//! iteration with values in double-double takes that error to the condition number times ε².

use super::folded::FoldedPoint;
use super::solve::paired;
use crate::algebra::poly::domain::END_OF_INTERVAL;
use crate::algebra::poly::horner;
use crate::algebra::roots::cluster::with_conjugates;
use crate::numeric::simd;
use num_complex::Complex64;

/// Two are usual. The rest serve points that start outside the cluster of their root.
const MAX_SWEEPS: usize = 48;
/// Sweeps stop once they have evaluated this many terms, which bounds the time at high degree.
const MAX_TERMS: usize = 20_000_000;
/// Breaks the symmetry, so that two real points can become a conjugate pair, or the reverse.
const NUDGE: f64 = 1e-9;
/// After a relative step this short, the next would be under ε.
const LAST_STEP: f64 = 1e-13;

/// Moves point `k` by one step, and returns whether it may still be off by more than rounding.
#[inline(always)]
fn advance(form: &[f64], points: &mut [Complex64], k: usize) -> bool {
    let at = FoldedPoint::new(points[k]);
    let w = at.w;
    let fold = |z: Complex64| if at.is_outside { z.inv() } else { z };

    let (value, slope) = horner::accurately(at.fold(form), w);
    let newton = value.fdiv(slope);
    let others = points.iter().enumerate().filter(|&(j, _)| j != k);
    let repulsion: Complex64 = others.map(|(_, &other)| (w - fold(other)).inv()).sum();
    let step = newton / (1.0 - newton * repulsion);
    if fold(w - step).is_finite() {
        points[k] = fold(w - step);
    }
    step.l1_norm() > LAST_STEP * w.l1_norm()
}

/// The roots of `form` on or above the axis, from approximations to them. They are not verified.
pub(crate) fn polish(form: &[f64], roots: &[Complex64]) -> Vec<Complex64> {
    // Zeros at the ends are exact roots.
    let first = form.iter().position(|&c| c != 0.0).unwrap_or(0);
    let last = form.iter().rposition(|&c| c != 0.0).unwrap_or(0);
    let (mut exact, inner): (Vec<_>, Vec<_>) =
        roots.iter().partition(|&&z| z == Complex64::ZERO || z.re == END_OF_INTERVAL);
    let mut points = with_conjugates(&inner, |z: &mut Complex64| &mut z.im);
    if points.len() != last - first {
        return roots.to_vec();
    }

    for (k, z) in points.iter_mut().enumerate() {
        *z *= 1.0 + Complex64::cis(k as f64 + 1.0) * NUDGE;
    }
    let mut moving: Vec<usize> = (0..points.len()).collect();
    let mut terms = 0;
    for _ in 0..MAX_SWEEPS {
        terms += moving.len() * form.len();
        moving.retain(|&k| {
            simd::widened(
                #[inline(always)]
                || advance(&form[first..=last], &mut points, k),
            )
        });
        if moving.is_empty() || terms > MAX_TERMS {
            break;
        }
    }
    exact.extend(paired(points, |_| true));
    exact
}
