//! Roots up to degree 4 in closed form. Cancellation can spoil them, so they are only a start.

use crate::numeric::simd::{Complex, Lanes};

/// The highest degree with a closed form.
pub(crate) const CLOSED_FORM_DEGREE: usize = 4;

/// The cube root of a positive number, within 10⁻¹².
#[inline(always)]
fn cube_root<V: Lanes>(cube: V) -> V {
    // A third of the exponent, re-biased, is within 4% (Kahan); then Halley's method.
    const BIAS: u64 = 0x2a9f_7893 << 32;
    let mut guesses = cube.to_array();
    for guess in &mut guesses {
        *guess = f64::from_bits((u64::from((guess.to_bits() >> 32) as u32 / 3) << 32) + BIAS);
    }
    let mut root = V::from_array(guesses);
    for _ in 0..2 {
        let power = root * root * root;
        root = root * (power + cube + cube) / (power + power + cube);
    }
    root
}

/// The largest real root of z³ + az² + bz + c, by the formulas of Cardano and Viète.
#[inline(always)]
fn largest_cubic_root<V: Lanes>(a: V, b: V, c: V) -> V {
    let zero = V::splat(0.0);
    let half = V::splat(0.5);
    let third = V::splat(1.0 / 3.0);
    // With z = y − shift the cubic is y³ − 3py − 2q.
    let shift = a * third;
    let p = shift * shift - b * third;
    let q = half * (shift * (shift + shift).neg_mul_add(shift, b) - c);
    let discriminant = q * q - p * p * p;

    // With one real root, Cardano.
    let root = cube_root(q.abs() + discriminant.abs().sqrt());
    let single = V::select(q.lt(zero), zero - root - p / root, root + p / root);

    // With three, Viète: y = 2√p cos(θ/3). That is smooth in h = cos(θ/2): a fitted quartic is within
    // 2·10⁻⁵, and one Newton step on (2c − 1)√((c + 1)/2) = h finishes it.
    let radius = p.abs().sqrt();
    let h = half.mul_add(q / (p * radius), half).max(zero).sqrt();
    let mut cos = V::splat(-0.009_017);
    for coefficient in [0.039_115, -0.107_072, 0.576_974, 0.5] {
        cos = cos.mul_add(h, V::splat(coefficient));
    }
    let side = half.mul_add(cos, half).sqrt();
    cos = cos - ((cos + cos - V::splat(1.0)) * side - h) * side / cos.mul_add(V::splat(1.5), V::splat(0.75));

    V::select(zero.lt(discriminant), single, (radius + radius) * cos) - shift
}

/// The roots of y² − sum·y + product, less `shift`.
#[inline(always)]
fn quadratic<V: Lanes>(sum: V, product: V, shift: V) -> [Complex<V>; 2] {
    let zero = V::splat(0.0);
    let half = V::splat(0.5) * sum;
    let discriminant = half * half - product;
    let spread = discriminant.abs().sqrt();
    let pair = Complex { re: half - shift, im: spread };
    let outer = V::select(half.lt(zero), half - spread, half + spread);
    let is_complex = discriminant.lt(zero);
    [
        Complex::select(is_complex, pair, Complex::real(outer - shift)),
        Complex::select(is_complex, pair.conj(), Complex::real(product / outer - shift)),
    ]
}

/// The roots of a polynomial of degree 1 to 4 in each lane.
#[inline(always)]
pub(crate) fn roots<V: Lanes>(form: &[V]) -> [Complex<V>; CLOSED_FORM_DEGREE] {
    let degree = form.len() - 1;
    let zero = V::splat(0.0);
    let inverse = V::splat(1.0) / form[degree];
    let none = Complex::real(zero);
    let constant = form[0] * inverse;
    let linear = form[1] * inverse;

    let ([first, second], [third, fourth]) = match degree {
        1 => ([Complex::real(zero - constant), none], [none; 2]),
        2 => (quadratic(zero - linear, constant, zero), [none; 2]),
        3 => {
            let real = largest_cubic_root(form[2] * inverse, linear, constant);
            (
                quadratic(zero - form[2] * inverse - real, zero - constant / real, zero),
                [Complex::real(real), none],
            )
        }
        _ => {
            // Ferrari: with z = y − shift, y⁴ + py² + qy + r = (y² + sy + m − q/2s)(y² − sy + m + q/2s).
            let shift = V::splat(0.25) * form[3] * inverse;
            let b = form[2] * inverse;
            let half = V::splat(0.5);
            let square = shift * shift;
            let p = V::splat(-6.0).mul_add(square, b);
            let q = shift.mul_add(V::splat(8.0) * square - b - b, linear);
            let r = square.mul_add(V::splat(-3.0).mul_add(square, b), shift.neg_mul_add(linear, constant));

            // s² is a root of the resolvent cubic.
            let s_squared = largest_cubic_root(p + p, V::splat(-4.0).mul_add(r, p * p), zero - q * q);
            let s = s_squared.sqrt();
            let m = half * (p + s_squared);
            let skew = half * q / s;
            (quadratic(zero - s, m - skew, shift), quadratic(s, m + skew, shift))
        }
    };
    [first, second, third, fourth]
}
