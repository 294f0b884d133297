//! Simple real roots on an interval by Descartes' rule, with no allocation.
//!
//! If the Bernstein coefficients of a piece are all clear of the noise and change sign at most
//! once, so do those of every polynomial within it. Other pieces are halved.

use super::Root;
use super::bracket::{bernstein, bracketed};
use crate::linalg::float::{larger, power_of_two, smaller};
use crate::poly::basis::{Domain, small_binomials};

/// The highest degree solved on the stack.
pub(crate) const MAX_STACK_DEGREE: usize = 32;
const MAX_LEN: usize = MAX_STACK_DEGREE + 1;
/// Roots nearer than 2⁻⁸ of the interval are left to the derivatives.
const MAX_DEPTH: usize = 8;
/// Up to this length, powers of t are accurate enough for a start.
const POWER_FORM_LEN: usize = 6;

/// Two steps of Halley's method from `t`, on the Taylor series at 0. They need no branches.
#[inline(always)]
fn improved<const LEN: usize>(coefficients: &[f64], (low, high): (f64, f64), mut t: f64) -> f64 {
    let mut taylor = [0.0; LEN];
    taylor.copy_from_slice(coefficients);
    for order in 1..LEN {
        (order..LEN).rev().for_each(|k| taylor[k] -= taylor[k - 1]);
    }
    (1..LEN).for_each(|k| taylor[k] *= small_binomials(LEN - 1)[k]);
    for _ in 0..2 {
        let (mut value, mut slope, mut half_bend) = (taylor[LEN - 1] * t + taylor[LEN - 2], taylor[LEN - 1], 0.0);
        for coefficient in taylor[..LEN - 2].iter().rev() {
            (value, slope, half_bend) = (value * t + coefficient, slope * t + value, half_bend * t + slope);
        }
        t = smaller(larger(t - value * slope / (slope * slope - value * half_bend), low), high);
    }
    t
}

/// Calls `found` with each simple root in t, in order, and returns true; or returns false on
/// meeting a piece that it cannot settle. `LEN` is at least the number of coefficients.
#[inline(always)]
fn isolate<const LEN: usize>(coefficients: &[f64], noise: f64, mut found: impl FnMut(f64)) -> bool {
    let n = coefficients.len() - 1;
    let mut piece = [0.0; LEN];
    piece[..=n].copy_from_slice(coefficients);
    // Right halves that wait their turn, each with its width.
    let mut waiting = [const { None::<([f64; LEN], f64)> }; MAX_DEPTH];
    let (mut depth, mut start, mut width) = (0, 0.0, 1.0);
    // Each pass splits a piece, to a bounded depth, or finishes one.
    loop {
        let (mut signs, mut least) = (0u64, f64::INFINITY);
        for (k, a) in piece[..=n].iter().enumerate() {
            signs |= a.to_bits() >> 63 << k;
            least = smaller(least, a.abs());
        }
        let changes = (signs ^ signs >> 1) & ((1 << n) - 1);
        if least > noise && changes & changes.wrapping_sub(1) == 0 {
            if changes != 0 {
                // Start where the control polygon crosses.
                let k = changes.trailing_zeros() as usize;
                let guess = start + width / n as f64 * (k as f64 + piece[k] / (piece[k] - piece[k + 1]));
                let ends = (start, start + width);
                let guess = if LEN <= POWER_FORM_LEN { improved::<LEN>(coefficients, ends, guess) } else { guess };
                found(bracketed(|t| bernstein(coefficients, t), ends, piece[0] < 0.0, guess));
            }
            if depth == 0 {
                return true;
            }
            depth -= 1;
            start += width;
            (piece, width) = waiting[depth].unwrap_or((piece, width));
        } else if width <= power_of_two(-(MAX_DEPTH as i32))
            || smaller(piece[0].abs(), piece[n].abs()) <= noise
        {
            return false;
        } else {
            let mut right = piece;
            for level in (0..n).rev() {
                (0..=level).for_each(|k| right[k] = 0.5 * (right[k] + right[k + 1]));
                piece[n - level] = right[0];
            }
            width *= 0.5;
            waiting[depth] = Some((right, width));
            depth += 1;
        }
    }
}

/// Writes the roots of a Bernstein polynomial to `roots`, which has room for its degree, and
/// returns their number, if they stay simple and inside under any change up to `noise`.
#[inline(always)]
pub(crate) fn simple_roots(
    domain: Domain,
    coefficients: &[f64],
    noise: f64,
    roots: &mut [Root],
) -> Option<usize> {
    let mut count = 0;
    let found = |t: f64| {
        roots[count] = Root { re: domain.at(t, 1.0 - t), im: 0.0, multiplicity: 1 };
        count += 1;
    };
    macro_rules! for_lengths {
        ($($len:literal)*) => {
            match coefficients.len() {
                $($len => isolate::<$len>(&coefficients[..$len], noise, found),)*
                _ => isolate::<MAX_LEN>(coefficients, noise, found),
            }
        };
    }
    for_lengths!(3 4 5 6 7 8 10).then_some(count)
}

