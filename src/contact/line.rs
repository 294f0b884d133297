//! A segment and a polynomial curve up to degree 3, in the plane: the commonest pair, and one that needs no cells.
//!
//! The curve's signed distance from the line is a cubic. If that is clear of the tolerance at its ends and its
//! extrema, each monotone part that changes sign holds one contact, round its root.

use super::hit::Hit;
use super::section::band::STEEPNESS;
use crate::bezier::view::least_share;
use crate::geometry::frame::requested;
use crate::linalg::float::{larger, power_of_two, smaller};
use crate::simd::set_bits;

/// Ends, extrema and roots must be this many tolerances from mattering. That covers rounding.
const MARGIN: f64 = 2.0;
/// With a longer contact, as a share of the segment, a change within the tolerance might turn it parallel.
const LARGEST_RADIUS: f64 = 0.25;
/// From the chord of a monotone part, two or three steps are usual. A root that needs more is left to the others.
const MAX_STEPS: usize = 10;
/// Over the distance in which the slope changes by itself, Halley's method cubes the error. After a step this
/// small, one of Newton's leaves only rounding.
const LAST_STEP: f64 = power_of_two(-10);
/// Fourth powers of lengths within this factor of 1 are doubles.
const MODERATE: f64 = 1e60;

type Point = [f64; 2];

/// The coefficients in the power basis, from those in a Bernstein basis.
#[inline(always)]
fn in_powers(values: [f64; 4], degree: usize) -> [f64; 4] {
    let [a, b, c, d] = values;
    match degree {
        1 => [a, b - a, 0.0, 0.0],
        2 => [a, 2.0 * (b - a), (c - b) - (b - a), 0.0],
        _ => [a, 3.0 * (b - a), 3.0 * ((c - b) - (b - a)), (d - a) - 3.0 * (c - b)],
    }
}

/// The value and the derivative by Estrin's scheme, whose chain of operations is shorter than Horner's; the race's
/// segments show that it pays.
#[inline(always)]
fn jet(&[constant, linear, square, cube]: &[f64; 4], s: f64) -> (f64, f64) {
    (
        (constant + linear * s) + (square + cube * s) * (s * s),
        (linear + 2.0 * square * s) + 3.0 * cube * (s * s),
    )
}

/// The ends of the monotone parts of a cubic on [0, 1]. Some parts may be empty.
#[inline(always)]
fn breaks([_, linear, square, cube]: [f64; 4]) -> [f64; 4] {
    let discriminant = square * square - 3.0 * cube * linear;
    let sum = -(square + larger(discriminant, 0.0).sqrt().copysign(square));
    let inside = |s: f64| if discriminant > 0.0 { smaller(larger(s, 0.0), 1.0) } else { 0.0 };
    let [first, second] = [inside(sum / (3.0 * cube)), inside(linear / sum)];
    [0.0, smaller(first, second), larger(first, second), 1.0]
}

/// The root of a cubic that has these `values` at the `ends` of a monotone part, by Halley's method.
#[inline(always)]
fn root(cubic: &[f64; 4], ends: [f64; 2], values: [f64; 2]) -> Option<f64> {
    let mut s = ends[0] + (ends[1] - ends[0]) * values[0] / (values[0] - values[1]);
    for _ in 0..MAX_STEPS {
        let (value, slope) = jet(cubic, s);
        let half_second = cubic[2] + 3.0 * cubic[3] * s;
        let step = value * slope / (slope * slope - value * half_second);
        s -= step;
        if step.abs() * (half_second.abs() + cubic[3].abs() + slope.abs()) <= LAST_STEP * slope.abs() {
            return (ends[0] < s && s < ends[1]).then_some(s);
        }
    }
    None
}

#[inline(always)]
fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline(always)]
fn taxicab([x, y]: Point) -> f64 {
    x.abs() + y.abs()
}

/// Whether all the `values` are under `low`, or all are over `high`.
#[inline(always)]
fn are_outside([a, b, c, d]: [f64; 4], low: f64, high: f64) -> bool {
    (larger(larger(a, b), larger(c, d)) < low) | (smaller(smaller(a, b), smaller(c, d)) > high)
}

/// Gives `found` each crossing of `curve`, as A, with `segment`, in order. Returns whether those are proved to be
/// all the contacts. The arguments need not be checked: nothing is proved of any that a check would refuse.
#[inline(always)]
pub(crate) fn crossings(
    curve: &[Point],
    [start, end]: [Point; 2],
    tolerance: f64,
    mut found: impl FnMut(Hit),
) -> bool {
    let degree = curve.len() - 1;
    let offset = |k: usize| minus(curve[k.min(degree)], start);
    let offsets = [offset(0), offset(1), offset(2), offset(3)];
    let leg = |k: usize| taxicab(minus(offsets[k + 1], offsets[k]));
    let size = leg(0) + leg(1) + leg(2);
    let [dx, dy] = minus(end, start);
    let length = taxicab([dx, dy]);
    let magnitude = size + length + taxicab(offsets[0]) + taxicab(start);
    if !((smaller(size, length) > 1.0 / MODERATE) & (magnitude + tolerance < MODERATE) & (tolerance >= 0.0)) {
        return false;
    }

    // This is at least the tolerance that other calls take, and what is proved holds for any smaller one.
    let tolerance = larger(requested(tolerance, magnitude), least_share(curve.len(), 1.0) * (size + length));

    // Across the segment and along it, both times its length.
    let across = |k: usize| dx * offsets[k][1] - dy * offsets[k][0];
    let along = |k: usize| dx * offsets[k][0] + dy * offsets[k][1];
    let heights = [across(0), across(1), across(2), across(3)];
    let advances = [along(0), along(1), along(2), along(3)];
    let band = MARGIN * tolerance * length;
    let square = dx * dx + dy * dy;
    if are_outside(heights, -band, band) | are_outside(advances, -band, square + band) {
        return true;
    }

    let height = in_powers(heights, degree);
    let breaks = breaks(height);
    let values = [heights[0], jet(&height, breaks[1]).0, jet(&height, breaks[2]).0, heights[3]];
    if smaller(smaller(values[0].abs(), values[1].abs()), smaller(values[2].abs(), values[3].abs())) <= band {
        return false;
    }

    let advance = in_powers(advances, degree);
    let per_square = 1.0 / square;
    let change = |k: usize| u8::from((values[k] < 0.0) != (values[k + 1] < 0.0)) << k;
    let changes = change(0) | change(1) | change(2);
    for k in set_bits(changes).map(|k| k.min(2)) {
        let Some(s) = root(&height, [breaks[k], breaks[k + 1]], [values[k], values[k + 1]]) else {
            return false;
        };
        let (residual, slope) = jet(&height, s);
        let (along, speed) = jet(&advance, s);

        // The contact must be a plain crossing that is clear of the segment's ends, on either side of them.
        let t = along * per_square;
        let room = smaller(t, 1.0 - t);
        let radius = band * (slope.abs() + speed.abs()) * per_square;
        let is_steep = slope * slope > STEEPNESS * 9.0 * size * tolerance * square;
        if !(is_steep & (radius < smaller(room.abs(), LARGEST_RADIUS) * slope.abs())) {
            return false;
        }
        if room > 0.0 {
            // One more step leaves only rounding.
            let step = residual / slope;
            let t = t - step * speed * per_square;
            let gap = jet(&height, s - step).0.abs() * per_square.sqrt();
            found(Hit::at(s - step, t, 1, [start[0] + t * dx, start[1] + t * dy, 0.0], gap));
        }
    }
    true
}
