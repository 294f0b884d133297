//! Real roots on an interval, with no allocation.
//!
//! Most polynomials are settled by Descartes' rule on their Bernstein coefficients: if those are
//! all clear of the noise and change sign at most once, so do those of every polynomial within it.
//! The rest go through their derivatives. Between roots of P′, P is monotone; and a root of P′ of
//! multiplicity m at which P is zero within the noise is a root of P of multiplicity m + 1, known
//! as accurately as the simple root of the m-th derivative that it came from.

use super::Root;
use crate::linalg::float::{larger, power_of_two, smaller};
use crate::poly::basis::{Basis, Domain, small_binomials};

/// The highest degree solved on the stack.
pub(crate) const MAX_STACK_DEGREE: usize = 32;
const MAX_LEN: usize = MAX_STACK_DEGREE + 1;
/// Roots nearer than 2⁻¹² of the interval are left to the derivatives.
const MAX_DEPTH: usize = 12;
/// Bisection alone would need 64 steps for the bits of a double, and may alternate with Newton's.
const MAX_STEPS: usize = 200;
/// Newton's error squares, so after a relative step this small none is left.
const LAST_STEP: f64 = power_of_two(-28);

/// The root between `low` and `high` of a function that gives its value and slope, and that is
/// negative at `low` exactly if `rising`. Newton's method, kept inside the bracket.
#[inline(always)]
pub(crate) fn bracketed(
    function: impl Fn(f64) -> (f64, f64),
    (mut low, mut high): (f64, f64),
    rising: bool,
    mut x: f64,
) -> f64 {
    let mut last_step = high - low;
    for _ in 0..MAX_STEPS {
        let (value, slope) = function(x);
        let step = value / slope;
        // The second test confirms that convergence is quadratic, as it is not near a cluster.
        if value == 0.0
            || (step.abs() <= LAST_STEP * x.abs()
                && step.abs().powi(3) <= f64::EPSILON * x.abs() * last_step * last_step)
        {
            return if value == 0.0 { x } else { smaller(larger(x - step, low), high) };
        }
        (low, high) = if (value < 0.0) == rising { (x, high) } else { (low, x) };
        let mut next = x - step;
        if !(low < next && next < high && step.abs() < last_step) {
            next = 0.5 * (low + high);
            if next == low || next == high {
                break;
            }
        }
        (last_step, x) = ((next - x).abs(), next);
    }
    x
}

/// The value and slope of a Bernstein polynomial at t, by Horner's rule in t and 1 − t.
#[inline(always)]
fn bernstein(coefficients: &[f64], t: f64) -> (f64, f64) {
    let (n, rest) = (coefficients.len() - 1, 1.0 - t);
    if n == 0 {
        return (coefficients[0], 0.0);
    }
    // The two polynomials of degree n − 1 that de Casteljau's last step combines.
    let (binomials, mut left, mut right, mut power) =
        (small_binomials(n - 1), coefficients[0], coefficients[1], t);
    for k in 1..n {
        left = left * rest + power * (binomials[k] * coefficients[k]);
        right = right * rest + power * (binomials[k] * coefficients[k + 1]);
        power *= t;
    }
    (rest * left + t * right, n as f64 * (right - left))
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
                found(bracketed(
                    |t| bernstein(coefficients, t),
                    (start, start + width),
                    piece[0] < 0.0,
                    guess,
                ));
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

/// A derivative of the polynomial, with a bound on its noise in the same basis.
struct Level {
    basis: Basis,
    len: usize,
    coefficients: [f64; MAX_LEN],
    noise: [f64; MAX_LEN],
}

impl Level {
    /// The derivative of this order, up to a positive constant.
    fn new(basis: Basis, coefficients: &[f64], noise: &[f64], order: usize) -> Self {
        let mut level =
            Self { basis, len: coefficients.len(), coefficients: [0.0; MAX_LEN], noise: [0.0; MAX_LEN] };
        level.coefficients[..level.len].copy_from_slice(coefficients);
        level.noise[..level.len].copy_from_slice(noise);
        for _ in 0..order {
            level.len -= 1;
            let Self { coefficients: a, noise: e, len, .. } = &mut level;
            for k in 0..*len {
                (a[k], e[k]) = match basis {
                    Basis::Bernstein => (a[k + 1] - a[k], e[k + 1] + e[k]),
                    Basis::Power => (a[k + 1] * (k + 1) as f64, e[k + 1] * (k + 1) as f64),
                };
            }
        }
        level
    }

    fn evaluate(&self, coefficients: &[f64; MAX_LEN], x: f64) -> (f64, f64) {
        match self.basis {
            Basis::Bernstein => bernstein(&coefficients[..self.len], x),
            Basis::Power => coefficients[..self.len]
                .iter()
                .rev()
                .fold((0.0, 0.0), |(value, slope), a| (value * x + a, slope * x + value)),
        }
    }

    /// Writes its roots to `roots`, given those of its derivative, and returns their number.
    fn roots(&self, (start, end): (f64, f64), turns: &[Root], roots: &mut [Root; MAX_LEN + 1]) -> usize {
        let end_point = |re| Root { re, im: 0.0, multiplicity: 0 };
        let first = (turns.first().is_none_or(|turn| turn.re > start)).then(|| end_point(start));
        let last = (turns.last().is_none_or(|turn| turn.re < end)).then(|| end_point(end));
        let (mut count, mut all_zero) = (0, true);
        // The previous point, its value, and whether that is zero within the noise.
        let mut previous: Option<(Root, f64, bool)> = None;
        for point in first.into_iter().chain(turns.iter().copied()).chain(last) {
            let value = self.evaluate(&self.coefficients, point.re).0;
            let is_zero = value.abs() <= self.evaluate(&self.noise, point.re.abs()).0;
            all_zero &= is_zero;
            let before = previous.replace((point, value, is_zero));
            // An end that is zero only within the noise gives way to a true crossing beside it.
            let crossing = before.filter(|&(other, other_value, other_is_zero)| {
                let is_firm = |point: Root, is_zero: bool| !is_zero || point.multiplicity == 0;
                let opposite = (value < 0.0 && other_value > 0.0) || (value > 0.0 && other_value < 0.0);
                opposite
                    && !(is_zero && other_is_zero)
                    && is_firm(point, is_zero)
                    && is_firm(other, other_is_zero)
            });
            if let Some((other, other_value, other_is_zero)) = crossing {
                let guess = other.re + (point.re - other.re) * (other_value / (other_value - value));
                let re = bracketed(
                    |x| self.evaluate(&self.coefficients, x),
                    (other.re, point.re),
                    value > 0.0,
                    guess,
                );
                count -= usize::from(other_is_zero);
                roots[count] = Root { re, im: 0.0, multiplicity: 1 };
                count += 1;
            } else if is_zero && before.is_some_and(|(_, _, was_zero)| was_zero) {
                // The function stays within the noise from the last root to here: they are one.
                let root = &mut roots[count - 1];
                let share =
                    point.multiplicity as f64 / (root.multiplicity - 1 + point.multiplicity).max(1) as f64;
                root.re += share * (point.re - root.re);
                root.multiplicity += point.multiplicity;
            } else if is_zero {
                roots[count] = Root { multiplicity: point.multiplicity + 1, ..point };
                count += 1;
            }
        }
        // Zero throughout, as the derivatives of a degree-elevated polynomial are.
        if all_zero { 0 } else { count }
    }
}

/// Calls `found` with each root on the interval, in order. `noise` bounds the change of each coefficient.
pub(crate) fn all_roots(domain: Domain, coefficients: &[f64], noise: &[f64], mut found: impl FnMut(Root)) {
    let ends = if domain.basis == Basis::Power { (domain.start, domain.end) } else { (0.0, 1.0) };
    let (mut roots, mut count) = ([Root::default(); MAX_LEN + 1], 0);
    for order in (0..coefficients.len() - 1).rev() {
        let turns = roots;
        count = Level::new(domain.basis, coefficients, noise, order).roots(ends, &turns[..count], &mut roots);
    }
    for root in &roots[..count] {
        found(Root {
            re: if domain.basis == Basis::Power { root.re } else { domain.at(root.re, 1.0 - root.re) },
            ..*root
        });
    }
}
