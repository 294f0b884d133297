//! The weighted r-norm (Σ |αᵢvᵢ|ʳ)^(1/r).

use super::float::larger;

/// xʳ for x in [0, 1], by squaring where r is whole.
#[inline]
pub(crate) fn power(x: f64, r: f64) -> f64 {
    /// xʳ ≤ exp(−(1 − x)r), and e⁻¹⁰⁰ is far below rounding. Squaring on would only meet slow subnormals.
    const NEGLIGIBLE_DECAY: f64 = 100.0;
    if (1.0 - x) * r > NEGLIGIBLE_DECAY {
        return 0.0;
    }
    if f64::from(r as i32) == r { x.powi(r as i32) } else { x.powf(r) }
}

/// The r-norm of `terms`, without overflow; NaN if a term is.
#[inline]
pub(crate) fn norm(r: f64, terms: impl Iterator<Item = f64> + Clone) -> f64 {
    /// Sums of squares in this range have lost nothing to overflow or underflow.
    const SAFE_SQUARES: std::ops::Range<f64> = 1e-280..1e280;
    if r == 2.0
        && let squares = terms.clone().map(|x| x * x).sum::<f64>()
        && SAFE_SQUARES.contains(&squares)
    {
        return squares.sqrt();
    }

    // Otherwise the terms are taken as shares of the largest.
    let top = f64::from_bits(terms.clone().fold(0, |top, term| top.max(term.abs().to_bits())));
    if r == f64::INFINITY || !top.is_normal() {
        return top;
    }
    let inverse = 1.0 / top;
    let shares = terms.map(|term| term.abs() * inverse);
    top * match r {
        2.0 => shares.map(|x| x * x).sum::<f64>().sqrt(),
        1.0 => shares.sum(),
        _ => larger(shares.map(|x| power(x.min(1.0), r)).sum::<f64>(), 1.0).powf(1.0 / r),
    }
}

/// The weighted norm. A pinned coefficient, whose weight is infinite, is left out.
#[inline]
pub(crate) fn weighted_norm(r: f64, values: &[f64], weights: &[f64]) -> f64 {
    norm(r, values.iter().zip(weights).map(|(x, &weight)| if weight.is_finite() { x * weight } else { 0.0 }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn norms_of_a_weighted_vector_with_a_pin() {
        let of = |r| weighted_norm(r, &[3e200, 9.0, -2e200], &[1.0, f64::INFINITY, 2.0]) / 1e200;
        for (r, expected) in [(1.0, 7.0), (2.0, 5.0), (3.0, 91f64.cbrt()), (1e300, 4.0), (f64::INFINITY, 4.0)]
        {
            assert!((of(r) - expected).abs() < 1e-14, "r = {r}");
        }
    }
}
