//! Starting points for the iteration. They need to be good, never exact.

use crate::linalg::float::{GOLDEN, larger, power_of_two};
use crate::linalg::qz::quadratic_roots;
use crate::poly::hull::for_each_edge;
use num_complex::Complex64;

/// log₂ |value| within 0.09: the bits of a double, read as a fixed-point number.
#[inline(always)]
fn rough_log(value: f64) -> f64 {
    if value == 0.0 { f64::NEG_INFINITY } else { value.abs().to_bits() as i64 as f64 * power_of_two(-52) }
}

/// 2^`exponent` within 0.3%, and exact at whole numbers.
#[inline(always)]
fn rough_exp(exponent: f64) -> f64 {
    let biased = (exponent + 1023.0).clamp(1.0, 2046.0);
    let whole = biased as i32;
    let part = biased - f64::from(whole);
    power_of_two(whole - 1023) * (1.0 + part * (0.66 + 0.34 * part))
}

/// The point `turns` of the way round the unit circle, within 2·10⁻⁴.
#[inline(always)]
pub(super) fn rough_direction(turns: f64) -> (f64, f64) {
    // Taylor series for half the angle, measured from the negative axis; then square.
    let half = (turns - f64::from(turns as i32) - 0.5) * std::f64::consts::PI;
    let x = half * half;
    let cos = 1.0 + x * (-0.5 + x * (1.0 / 24.0 + x * (-1.0 / 720.0 + x * (1.0 / 40320.0))));
    let sin =
        half * (1.0 + x * (-1.0 / 6.0 + x * (1.0 / 120.0 + x * (-1.0 / 5040.0 + x * (1.0 / 362_880.0)))));
    (sin * sin - cos * cos, -2.0 * sin * cos)
}

/// Points on the circles where the Newton polygon puts the roots (Bini 1996). `scratch` is twice
/// as long as `form`.
#[inline]
pub(super) fn from_polygon(form: &[f64], re: &mut [f64], im: &mut [f64], scratch: &mut [f64]) {
    // Not symmetric about the real axis, which the iteration could never leave.
    const FIRST_TURN: f64 = 0.11;
    let (heights, stack) = scratch.split_at_mut(form.len());
    heights.iter_mut().zip(form).for_each(|(height, &c)| *height = rough_log(c));
    for_each_edge(heights, stack, |first, last| {
        let share = 1.0 / f64::from((last - first) as u32);
        let radius = rough_exp((heights[first] - heights[last]) * share);
        let mut turns = FIRST_TURN + GOLDEN * f64::from(first as u32);
        for k in first..last {
            (re[k], im[k]) = (radius, turns);
            turns += share;
        }
    });
    for (re, im) in re.iter_mut().zip(im).take(form.len() - 1) {
        let (cos, sin) = rough_direction(*im);
        (*re, *im) = (*re * cos, *re * sin);
    }
}

/// The largest real root of z³ + az² + bz + c, by the formulas of Cardano and Viète.
#[inline(always)]
fn largest_cubic_root(a: f64, b: f64, c: f64) -> f64 {
    let shift = a * (1.0 / 3.0);
    let (p, q) = (shift * shift - b * (1.0 / 3.0), 0.5 * (shift * (b - 2.0 * shift * shift) - c));
    // With z = y − shift the cubic is y³ − 3py − 2q.
    let discriminant = q * q - p * p * p;
    let y = if discriminant > 0.0 {
        let cube = q.abs() + discriminant.sqrt();
        let mut root = f64::from_bits(cube.to_bits() / 3 + 0x2a9f_7893_782d_a1ce);
        for _ in 0..2 {
            let power = root * root * root;
            root *= (power + 2.0 * cube) / (2.0 * power + cube);
        }
        (root + p / root).copysign(q)
    } else {
        // cos(θ/3) is smooth in h = cos(θ/2), and 4c³ − 3c + 1 = (c + 1)(2c − 1)² = 2h².
        let radius = p.sqrt();
        let h = larger(0.5 + 0.5 * q / (p * radius), 0.0).sqrt();
        let mut cos = 0.5 + h * (0.576_974 + h * (-0.107_072 + h * (0.039_115 - h * 0.009_017)));
        let root = (0.5 + 0.5 * cos).sqrt();
        cos -= ((2.0 * cos - 1.0) * root - h) * root / (1.5 * cos + 0.75);
        2.0 * radius * cos
    };
    y - shift
}

/// The highest degree with a closed form.
pub(super) const CLOSED_FORM_DEGREE: usize = 4;

/// The roots by radicals. Cancellation can spoil them, so they too are only a start.
#[inline]
pub(super) fn from_radicals(form: &[f64]) -> [Complex64; CLOSED_FORM_DEGREE] {
    let (degree, none) = (form.len() - 1, Complex64::new(0.0, 0.0));
    let inverse = 1.0 / form[degree];
    let monic = |k: usize| form[k] * inverse;
    let ([first, second], [third, fourth]) = match degree {
        1 => ([(-monic(0)).into(), none], [none; 2]),
        2 => (quadratic_roots(-monic(1), monic(0)), [none; 2]),
        3 => {
            let real = largest_cubic_root(monic(2), monic(1), monic(0));
            (quadratic_roots(-monic(2) - real, -monic(0) / real), [real.into(), none])
        }
        _ => {
            // Ferrari: with z = y − shift, y⁴ + py² + qy + r = (y² + sy + m − q/2s)(y² − sy + m + q/2s).
            let (shift, b, c) = (0.25 * monic(3), monic(2), monic(1));
            let square = shift * shift;
            let (p, q) = (b - 6.0 * square, c + shift * (8.0 * square - 2.0 * b));
            let r = monic(0) - shift * c + square * (b - 3.0 * square);
            let s_squared = largest_cubic_root(2.0 * p, p * p - 4.0 * r, -q * q);
            let s = s_squared.sqrt();
            let (m, skew) = (0.5 * (p + s_squared), 0.5 * q / s);
            (
                quadratic_roots(-s, m - skew).map(|y| y - shift),
                quadratic_roots(s, m + skew).map(|y| y - shift),
            )
        }
    };
    [first, second, third, fourth]
}
