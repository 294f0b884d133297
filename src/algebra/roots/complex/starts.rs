//! Starting points for the iteration. They need to be good, never exact.

use crate::algebra::poly::newton_polygon::for_each_edge;
use crate::numeric::linalg::float::{GOLDEN, power_of_two};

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
    // The parabola through (0, 1) and (1, 2) that is nearest to 2ˣ.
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

    // An edge of k steps gives k points of one radius. First in polar form: the radius, and turns.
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
