//! Exact scaling by powers of two, and other small helpers on doubles.

/// 2^`exponent`, for a normal result.
#[inline(always)]
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// ⌊log₂ |value|⌋ for a finite value other than zero.
#[inline]
pub(crate) fn exponent(value: f64) -> i32 {
    let biased = |value: f64| (value.to_bits() >> 52 & 0x7ff) as i32;
    match biased(value) {
        0 => biased(value * power_of_two(64)) - 1023 - 64,
        normal => normal - 1023,
    }
}

/// `value` · 2^`exponent` for any exponent; exact unless it overflows or underflows.
#[inline]
pub(crate) fn shifted(value: f64, exponent: i32) -> f64 {
    if exponent.abs() <= 1000 {
        return value * power_of_two(exponent);
    }

    // Doubles span under 2¹¹ bits, so a longer shift gives 0 or ∞ anyway; a third of this one is normal.
    let exponent = exponent.clamp(-2400, 2400);
    let third = exponent / 3;
    value * power_of_two(third) * power_of_two(third) * power_of_two(exponent - 2 * third)
}

/// The larger value, in one instruction: `b` if either is NaN.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The smaller value, in one instruction: `b` if either is NaN.
#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The largest magnitude; NaN if there is one. Magnitudes order as their bits do.
#[inline(always)]
pub(crate) fn largest(values: &[f64]) -> f64 {
    f64::from_bits(values.iter().fold(0, |top, value| top.max(value.abs().to_bits())))
}

/// `values` · 2⁻ᵉ with the largest in [1, 2), and e. No later step can depend on the units.
pub(crate) fn normalised(values: &[f64]) -> (Vec<f64>, i32) {
    let top = largest(values);
    let shift = if top == 0.0 { 0 } else { exponent(top) };
    (all_shifted(values, -shift), shift)
}

pub(crate) fn all_shifted(values: &[f64], exponent: i32) -> Vec<f64> {
    values.iter().map(|&value| shifted(value, exponent)).collect()
}

/// Over the shorter length. Four sums run side by side.
#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let (a_fours, a_rest) = a[..len].as_chunks::<4>();
    let (b_fours, b_rest) = b[..len].as_chunks::<4>();
    let sums = a_fours
        .iter()
        .zip(b_fours)
        .fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|k| sums[k] + a[k] * b[k]));
    a_rest.iter().zip(b_rest).fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, (a, b)| sum + a * b)
}

/// Scales `vector` to length 1 without overflow, and returns the length that it had.
pub(crate) fn make_unit(vector: &mut [f64]) -> f64 {
    let top = largest(vector);
    let length = top * vector.iter().map(|x| (x / top).powi(2)).sum::<f64>().sqrt();
    vector.iter_mut().for_each(|x| *x /= length);
    length
}

/// The fractional part of the golden ratio. Its multiples spread evenly modulo 1.
pub(crate) const GOLDEN: f64 = 0.618_033_988_749_894_9;

/// Value `k` of a sequence with no symmetry. Its mean is not zero, so neither smooth nor alternating vectors
/// are normal to it.
pub(crate) fn scattered(k: usize) -> f64 {
    (GOLDEN * (k as f64).powi(2)).fract() - 0.4
}

/// A fixed vector to start power iteration from.
pub(crate) fn irregular(len: usize) -> Vec<f64> {
    (1..=len).map(scattered).collect()
}
