//! Simple real roots on an interval by Descartes' rule, with no allocation.
//!
//! If the Bernstein coefficients of a piece are all clear of the noise and change sign at most
//! once, so do those of every polynomial within it. Eight pieces are tested, and their roots
//! found, at once; a piece that fails is cut into eight again.

use super::Root;
use super::bracket::{LAST_STEP, bernstein, bracketed};
use crate::poly::basis::Domain;
use crate::poly::lanes::{evaluate, restrict};
use crate::simd::{self, Kernel, LANES, Lanes, Mask, set_bits};

/// The highest degree solved on the stack.
pub(crate) const MAX_STACK_DEGREE: usize = 32;
/// Roots nearer than about 8⁻³ of the interval are left to the derivatives.
const MAX_DEPTH: usize = 3;
/// Where the pieces meet: away from simple fractions, at which symmetric input has its roots.
const CUTS: [f64; LANES + 1] = [0.0, 0.1213, 0.2459, 0.3718, 0.4961, 0.6227, 0.7463, 0.8729, 1.0];
/// Two are usual. After this many, a root is found with safeguards.
const NEWTON_STEPS: usize = 4;

/// What eight pieces hold, as bits, and their roots.
struct Findings {
    crossing: u8,
    converged: u8,
    rising: u8,
    unsettled: u8,
    roots: [f64; LANES],
}

/// One step of Halley's method from `u`, on the cubic with the end values and slopes of `piece`.
#[inline(always)]
fn improved<V: Lanes>(piece: &[V], u: V) -> V {
    let (last, three) = (piece.len() - 1, V::splat(3.0));
    let (rise, degree) = (piece[last] - piece[0], V::splat(last as f64));
    let (linear, end_slope) = (degree * (piece[1] - piece[0]), degree * (piece[last] - piece[last - 1]));
    let cubic = linear + end_slope - (rise + rise);
    let square = rise - linear - cubic;
    let (value, half_bend) = (
        cubic.mul_add(u, square).mul_add(u, linear).mul_add(u, piece[0]),
        (three * cubic).mul_add(u, square),
    );
    let slope = (half_bend + square).mul_add(u, linear);
    u - value * slope / value.neg_mul_add(half_bend, slope * slope)
}

/// `LEN` is the number of coefficients, or for the largest a bound on it.
struct Pieces<'a, const LEN: usize> {
    coefficients: &'a [f64],
    noise: f64,
    start: f64,
    width: f64,
}

impl<const LEN: usize> Kernel for Pieces<'_, LEN> {
    type Output = Findings;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Findings {
        let coefficients =
            if LEN <= MAX_STACK_DEGREE { &self.coefficients[..LEN] } else { self.coefficients };
        let (degree, zero, one) = (coefficients.len() - 1, V::splat(0.0), V::splat(1.0));
        let from = V::load(&CUTS).mul_add(V::splat(self.width), V::splat(self.start));
        let to = V::load(&CUTS[1..]).mul_add(V::splat(self.width), V::splat(self.start));
        let piece = restrict::<V, LEN>(coefficients, from, (to - from) / (one - from));
        let (mut least, mut once, mut twice) = (piece[0].abs(), one.lt(zero), one.lt(zero));
        // The leg of the control polygon that crosses: its index, and its ends.
        let (mut leg, mut before, mut after) = (zero, one, zero);
        for k in 0..degree {
            let crosses = (piece[k] * piece[k + 1]).lt(zero);
            (least, once, twice) = (least.min(piece[k + 1].abs()), once | crosses, twice | (once & crosses));
            leg = V::select(crosses, V::splat(k as f64), leg);
            (before, after) = (V::select(crosses, piece[k], before), V::select(crosses, piece[k + 1], after));
        }
        let settled = V::splat(self.noise).lt(least) & !twice;
        let guess = (leg + before / (before - after)) * V::splat(1.0 / degree as f64);
        let mut t = (to - from).mul_add(improved(&piece[..=degree], guess), from);
        let (crossing, mut converged, mut last_step) = (settled & once, 0, to - from);
        for count in 1..=if crossing.bits() == 0 { 0 } else { NEWTON_STEPS } {
            let (value, slope) = evaluate(coefficients, t);
            let step = V::select(crossing, value / slope, zero);
            t = t - step;
            if count > 1 {
                // As in `bracketed`: the step is small, and convergence is quadratic.
                let (length, rounding) = (step.abs(), V::splat(f64::EPSILON) * t);
                let is_last = length.le(V::splat(LAST_STEP) * t)
                    & (length * length * length).le(rounding * last_step * last_step);
                converged = ((is_last | length.le(rounding)) & from.lt(t) & t.lt(to)).bits();
            }
            last_step = step;
            if crossing.bits() & !converged == 0 {
                break;
            }
        }
        Findings {
            crossing: crossing.bits(),
            converged,
            rising: before.lt(zero).bits(),
            unsettled: !settled.bits(),
            roots: t.to_array(),
        }
    }
}

/// Calls `found` with each root in t on a piece, in order; `None` on meeting one it cannot settle.
#[inline]
fn isolate(
    coefficients: &[f64],
    noise: f64,
    (start, width): (f64, f64),
    depth: usize,
    found: &mut impl FnMut(f64),
) -> Option<()> {
    macro_rules! for_lengths {
        ($($len:literal)*) => {
            match coefficients.len() {
                $($len => simd::run(Pieces::<$len> { coefficients, noise, start, width }),)*
                _ => simd::run(Pieces::<{ MAX_STACK_DEGREE + 1 }> { coefficients, noise, start, width }),
            }
        };
    }
    let findings = for_lengths!(2 3 4 5 6 7 8 9 10);
    for lane in set_bits(findings.crossing | findings.unsettled) {
        let (from, to) = (start + width * CUTS[lane], start + width * CUTS[lane + 1]);
        match (findings.unsettled >> lane & 1, findings.converged >> lane & 1) {
            (0, 1) => found(findings.roots[lane]),
            (0, _) => found(bracketed(
                |t| bernstein(coefficients, t),
                (from, to),
                findings.rising >> lane & 1 == 1,
                0.5 * (from + to),
            )),
            _ if depth == MAX_DEPTH => return None,
            _ => isolate(coefficients, noise, (from, to - from), depth + 1, found)?,
        }
    }
    Some(())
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
    let (first, last, mut count) = (coefficients[0], coefficients[coefficients.len() - 1], 0);
    if coefficients.iter().fold(true, |all, a| all & (a * first.signum() > noise)) {
        return Some(0);
    }
    if first.abs() <= noise || last.abs() <= noise {
        return None;
    }
    isolate(coefficients, noise, (0.0, 1.0), 1, &mut |t| {
        roots[count] = Root { re: domain.at(t, 1.0 - t), im: 0.0, multiplicity: 1 };
        count += 1;
    })?;
    Some(count)
}
