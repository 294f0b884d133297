//! De Casteljau's algorithm: Bernstein coefficients on a part of the interval, or of a higher degree.
//! Every step is a convex combination, so each of the n levels adds at most one rounding or two.

use super::coefficient::Coefficient;
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::simd::{Lanes, Real};

/// Replaces `coefficients` by those on [t, 1], so that the first is the value at t.
#[inline(always)]
pub(super) fn keep_right<T: Real, C: Coefficient<T>>(coefficients: &mut [C], t: T) {
    let len = coefficients.len();
    for level in 1..len {
        for k in 0..len - level {
            coefficients[k] = coefficients[k].towards(coefficients[k + 1], t);
        }
    }
}

/// Replaces `coefficients` by those on [0, t], so that the last is the value at t.
#[inline(always)]
pub(super) fn keep_left<T: Real, C: Coefficient<T>>(coefficients: &mut [C], t: T) {
    let len = coefficients.len();
    for level in 1..len {
        for back in 0..len - level {
            let k = len - 1 - back;
            coefficients[k] = coefficients[k - 1].towards(coefficients[k], t);
        }
    }
}

/// As [`keep_right`] on `right`, and writes the coefficients on [0, t] to `left`.
#[inline(always)]
pub(crate) fn split<C: Coefficient<f64>>(left: &mut [C], right: &mut [C], t: f64) {
    debug_assert_eq!(left.len(), right.len());
    let len = right.len();
    left[0] = right[0];
    for level in 1..len {
        for k in 0..len - level {
            right[k] = right[k].towards(right[k + 1], t);
        }
        left[level] = right[0];
    }
}

/// Replaces `coefficients` by those on [from, to], which lies in [0, 1].
#[inline(always)]
pub(crate) fn restrict<C: Coefficient<f64>>(coefficients: &mut [C], from: f64, to: f64) {
    if to < 1.0 {
        keep_left(coefficients, to);
    }
    if from > 0.0 {
        keep_right(coefficients, from / to);
    }
}

/// The same for a range that may pass [0, 1], where the polynomial is extended.
#[inline(always)]
pub(crate) fn restrict_or_extend<C: Coefficient<f64>>(coefficients: &mut [C], from: f64, to: f64) {
    // Neither order divides by less than a half.
    let is_late = to >= 0.5;
    if is_late && to != 1.0 {
        keep_left(coefficients, to);
    }
    if from != 0.0 {
        keep_right(coefficients, if is_late { from / to } else { from });
    }
    if !is_late {
        keep_left(coefficients, (to - from) / (1.0 - from));
    }
}

/// The parts of [0, 1] that repeated halving gives, from left to right, with no stack.
#[derive(Default)]
pub(crate) struct Dyadic {
    depth: i32,
    /// Among the parts of that depth.
    index: u64,
    visited: usize,
    is_complete: bool,
}

impl Dyadic {
    /// A parameter has no more bits.
    const MAX_DEPTH: i32 = 53;
    /// The functions that are halved have under 200 extrema, and each keeps two parts open at each depth.
    const MAX_VISITS: usize = 400 * Self::MAX_DEPTH as usize;

    /// The ends of the next part, unless all are done or the bound on work is reached.
    #[inline(always)]
    pub fn current(&self) -> Option<[f64; 2]> {
        let ends = [self.index, self.index + 1].map(|k| k as f64 * power_of_two(-self.depth));
        (!self.is_complete && self.visited < Self::MAX_VISITS).then_some(ends)
    }

    /// Goes on to that part's left half if it `stays_open`, and otherwise past it.
    #[inline(always)]
    pub fn advance(&mut self, stays_open: bool) {
        self.visited += 1;
        if stays_open && self.depth < Self::MAX_DEPTH {
            self.depth += 1;
            self.index *= 2;
            return;
        }
        let finished = self.index.trailing_ones() as i32;
        self.is_complete = finished == self.depth;
        self.depth -= finished;
        self.index = (self.index >> finished) + 1;
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// Replaces `coefficients` by those on [from, from + share·(1 − from)], a different part in each lane.
#[inline(always)]
pub(crate) fn restrict_lanes<V: Lanes, C: Coefficient<V>>(coefficients: &mut [C], from: V, share: V) {
    keep_right(coefficients, from);
    keep_left(coefficients, share);
}

/// Raises the degree by one. The last entry is room for the new coefficient.
#[inline(always)]
pub(crate) fn elevate_once<C: Coefficient<f64>>(coefficients: &mut [C]) {
    let degree = coefficients.len() - 1;
    coefficients[degree] = coefficients[degree - 1];
    for k in (1..degree).rev() {
        let step = coefficients[k - 1].minus(coefficients[k]);
        coefficients[k] = step.times_plus(k as f64 / degree as f64, coefficients[k]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::poly::horner::bernstein;

    #[test]
    fn parts_and_elevations_keep_the_values() {
        let whole = [0.3, -1.0, 2.0, 0.5, -0.7];
        let value = |coefficients: &[f64], t: f64| -> f64 { bernstein(coefficients, t).0 };
        let mut left = [0.0; 5];
        let mut right = whole;
        split(&mut left, &mut right, 0.3);
        let mut middle = whole;
        restrict(&mut middle, 0.3, 0.65);
        let mut raised = [&whole[..], &[0.0]].concat();
        elevate_once(&mut raised);

        for t in [0.0, 0.2, 0.9, 1.0] {
            for (part, at) in
                [(&left[..], 0.3 * t), (&right, 0.3 + 0.7 * t), (&middle, 0.3 + 0.35 * t), (&raised, t)]
            {
                assert!((value(part, t) - value(&whole, at)).abs() < 1e-15);
            }
        }
    }
}
