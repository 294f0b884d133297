//! Bernstein polynomials at eight parameters at once.

use super::basis::small_binomials;
use crate::simd::Lanes;

/// The coefficients on [from, from + share·(1 − from)].
#[inline(always)]
pub(crate) fn restrict<V: Lanes, const CAP: usize>(coefficients: &[f64], from: V, share: V) -> [V; CAP] {
    let (len, mut arc) = (coefficients.len(), [V::splat(0.0); CAP]);
    for k in 0..len {
        arc[k] = V::splat(coefficients[k]);
    }
    for level in 1..len {
        for k in 0..len - level {
            arc[k] = from.mul_add(arc[k + 1] - arc[k], arc[k]);
        }
    }
    for level in 1..len {
        for back in 0..len - level {
            let k = len - 1 - back;
            arc[k] = share.mul_add(arc[k] - arc[k - 1], arc[k - 1]);
        }
    }
    arc
}

/// The value and slope at `t`, by Horner's rule in t and 1 − t.
#[inline(always)]
pub(crate) fn evaluate<V: Lanes>(coefficients: &[f64], t: V) -> (V, V) {
    let (n, rest) = (coefficients.len() - 1, V::splat(1.0) - t);
    let (mut left, mut right, mut power) = (V::splat(coefficients[0]), V::splat(coefficients[1]), t);
    for (k, binomial) in small_binomials(n - 1).iter().enumerate().skip(1) {
        left = left.mul_add(rest, power * V::splat(binomial * coefficients[k]));
        right = right.mul_add(rest, power * V::splat(binomial * coefficients[k + 1]));
        power = power * t;
    }
    (t.mul_add(right - left, left), (right - left) * V::splat(n as f64))
}

/// As [`evaluate`], for a different polynomial in each lane.
#[inline(always)]
pub(crate) fn evaluate_each<V: Lanes>(coefficients: &[V], t: V) -> (V, V) {
    let (n, rest) = (coefficients.len() - 1, V::splat(1.0) - t);
    let (mut left, mut right, mut power) = (coefficients[0], coefficients[1], t);
    for (pair, &binomial) in coefficients[1..].windows(2).zip(&small_binomials(n - 1)[1..]) {
        let weight = power * V::splat(binomial);
        (left, right, power) =
            (left.mul_add(rest, weight * pair[0]), right.mul_add(rest, weight * pair[1]), power * t);
    }
    (t.mul_add(right - left, left), (right - left) * V::splat(n as f64))
}
