//! Simple and double real roots on an interval by Descartes' rule, with no allocation.
//!
//! If the Bernstein coefficients of a piece are all clear of the noise and change sign at most
//! once, so do those of every polynomial within it. Eight pieces are tested, and their roots
//! found, at once; a piece that fails is a dip, whose bottom decides, or is cut into eight again.

use super::bracket::{LAST_STEP, bernstein, bracketed};
use crate::poly::basis::Domain;
use crate::poly::lanes::{evaluate, evaluate_each, restrict};
use crate::roots::Root;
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
    /// Unsettled pieces that bend one way, from ends of one sign towards zero; and where they turn.
    dips: u8,
    bottoms: [f64; LANES],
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

/// The pieces among `wanted` that are dips under any change up to `noise`, and where in them they turn.
#[inline(always)]
fn dips<V: Lanes>(piece: &mut [V], noise: f64, wanted: u8) -> (u8, V) {
    let (degree, zero, one) = (piece.len() - 1, V::splat(0.0), V::splat(1.0));
    let (sign, margin) = (V::select(piece[0].lt(zero), zero - one, one), V::splat(4.0 * noise));
    let mut is_dip = margin.lt(sign * piece[0]) & margin.lt(sign * piece[degree]);
    for k in 0..degree {
        piece[k] = sign * (piece[k + 1] - piece[k]);
    }
    let slopes = &piece[..degree];
    is_dip = is_dip & margin.lt(zero - slopes[0]) & margin.lt(slopes[degree - 1]);
    for pair in slopes.windows(2) {
        is_dip = is_dip & margin.lt(pair[1] - pair[0]);
    }
    let (wanted, mut u) = (wanted & is_dip.bits(), slopes[0] / (slopes[0] - slopes[degree - 1]));
    for _ in 0..if wanted == 0 { 0 } else { 2 * NEWTON_STEPS } {
        let (value, slope) = evaluate_each(slopes, u);
        let step = V::select(is_dip, value / slope, zero);
        u = u - step;
        if wanted & !(step.abs().le(V::splat(LAST_STEP)) & zero.lt(u) & u.lt(one)).bits() == 0 {
            return (wanted, u);
        }
    }
    (0, u)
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
        let mut piece = restrict::<V, LEN>(coefficients, from, (to - from) / (one - from));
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
        let (dips, u) = if degree > 1 && settled.bits() != u8::MAX {
            dips(&mut piece[..=degree], self.noise, !settled.bits())
        } else {
            (0, zero)
        };
        Findings {
            dips,
            bottoms: (to - from).mul_add(u, from).to_array(),
            crossing: crossing.bits(),
            converged,
            rising: before.lt(zero).bits(),
            unsettled: !settled.bits(),
            roots: t.to_array(),
        }
    }
}

/// A polynomial, and the roots found so far.
struct Search<'a, N> {
    domain: Domain,
    coefficients: &'a [f64],
    /// A bound on the noise, and the noise itself, which costs more.
    bound: f64,
    noise: N,
    roots: &'a mut [Root],
    count: usize,
}

impl<N: Fn() -> f64> Search<'_, N> {
    #[inline(always)]
    fn add(&mut self, t: f64, multiplicity: usize) -> Option<()> {
        *self.roots.get_mut(self.count)? = Root { re: self.domain.at(t, 1.0 - t), im: 0.0, multiplicity };
        self.count += 1;
        Some(())
    }

    fn add_crossing(&mut self, bracket: (f64, f64), rising: bool, guess: f64) -> Option<()> {
        self.add(bracketed(|t| bernstein(self.coefficients, t), bracket, rising, guess), 1)
    }

    /// The roots of a piece that is a dip: a double one if its bottom is zero within the noise.
    #[inline(never)]
    fn add_dip(&mut self, (from, to): (f64, f64), bottom: f64) -> Option<()> {
        let (value, (start, _)) =
            (bernstein(self.coefficients, bottom).0, bernstein(self.coefficients, from));
        if value.abs() <= self.bound && value.abs() <= (self.noise)() {
            return self.add(bottom, 2);
        }
        if (value < 0.0) != (start < 0.0) {
            // Where a parabola would cross.
            let reach = (bottom - from) * (value / (value - start)).sqrt();
            self.add_crossing((from, bottom), start < 0.0, bottom - reach)?;
            self.add_crossing((bottom, to), value < 0.0, (bottom + reach).min(to))?;
        }
        Some(())
    }

    /// Adds the roots on a piece, in order; `None` on meeting one that it cannot settle.
    #[inline]
    fn isolate(&mut self, start: f64, width: f64, depth: usize) -> Option<()> {
        let (coefficients, noise) = (self.coefficients, self.bound);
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
            let has = |bits: u8| bits >> lane & 1 == 1;
            match has(findings.unsettled) {
                false if has(findings.converged) => self.add(findings.roots[lane], 1),
                false => self.add_crossing((from, to), has(findings.rising), 0.5 * (from + to)),
                true if has(findings.dips) => self.add_dip((from, to), findings.bottoms[lane]),
                true if depth == MAX_DEPTH => None,
                true => self.isolate(from, to - from, depth + 1),
            }?;
        }
        Some(())
    }
}

/// Writes the roots of a Bernstein polynomial to `roots`, and returns their number, if they are at
/// most double and stay inside under any change up to `bound`. `noise` gives the change allowed.
#[inline(always)]
pub(crate) fn plain_roots(
    domain: Domain,
    coefficients: &[f64],
    (bound, noise): (f64, impl Fn() -> f64),
    roots: &mut [Root],
) -> Option<usize> {
    let (first, last) = (coefficients[0], coefficients[coefficients.len() - 1]);
    if coefficients.iter().fold(true, |all, a| all & (a * first.signum() > bound)) {
        return Some(0);
    }
    if first.abs() <= bound || last.abs() <= bound {
        return None;
    }
    let mut search = Search { domain, coefficients, bound, noise, roots, count: 0 };
    search.isolate(0.0, 1.0, 1).map(|()| search.count)
}
