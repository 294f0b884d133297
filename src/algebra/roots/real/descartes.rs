//! Simple and double real roots on an interval by Descartes' rule, with no allocation.
//!
//! If the Bernstein coefficients of a piece are all clear of the noise and change sign at most
//! once, so do those of every polynomial within it. Eight pieces are tested, and their roots found,
//! at once. A piece that fails is decided by its extremum if it is convex or concave, and is otherwise
//! cut into eight again.

use super::bracket::{LAST_STEP, are_last_steps, bracketed};
use crate::algebra::poly::casteljau::restrict_lanes;
use crate::algebra::poly::coefficient::Broadcast;
use crate::algebra::poly::domain::Domain;
use crate::algebra::poly::horner::bernstein;
use crate::algebra::roots::Root;
use crate::numeric::simd::{self, Kernel, LANES, Lanes, Mask, set_bits};

/// The highest degree solved on the stack.
pub(crate) const MAX_STACK_DEGREE: usize = 32;
/// Roots nearer than about 8⁻³ of the interval are left to the derivatives.
const MAX_DEPTH: usize = 3;
/// Where the pieces meet: away from simple fractions, at which symmetric input has its roots.
const CUTS: [f64; LANES + 1] = [0.0, 0.1213, 0.2459, 0.3718, 0.4961, 0.6227, 0.7463, 0.8729, 1.0];
/// Two are usual. After this many, a root is found with safeguards.
const NEWTON_STEPS: usize = 4;

/// What eight pieces hold, as bits, and where.
struct Findings {
    /// Exactly one simple root.
    crossing: u8,
    rising: u8,
    /// The entry of `roots` is accurate.
    converged: u8,
    roots: [f64; LANES],
    /// Descartes' rule does not decide.
    undecided: u8,
    /// Undecided, but of one sign at both ends, with |p| convex and one extremum between them.
    convex: u8,
    extrema: [f64; LANES],
}

/// The signs of the coefficients of eight pieces.
struct SignChanges<V: Lanes> {
    /// No coefficient is within the noise, and the sign changes at most once.
    decided: V::Mask,
    any: V::Mask,
    rising: V::Mask,
    /// Where the control polygon crosses zero, as a share of the piece.
    crossing: V,
}

#[inline(always)]
fn sign_changes<V: Lanes>(piece: &[V], noise: f64) -> SignChanges<V> {
    let degree = piece.len() - 1;
    let zero = V::splat(0.0);
    let mut least = piece[0].abs();
    let mut once = zero.lt(zero);
    let mut twice = once;

    // The leg of the control polygon that crosses: its index, and its ends.
    let mut leg = zero;
    let mut before = V::splat(1.0);
    let mut after = zero;
    for k in 0..degree {
        let crosses = (piece[k] * piece[k + 1]).lt(zero);
        least = least.min(piece[k + 1].abs());
        twice = twice | (once & crosses);
        once = once | crosses;
        leg = V::select(crosses, V::splat(k as f64), leg);
        before = V::select(crosses, piece[k], before);
        after = V::select(crosses, piece[k + 1], after);
    }

    SignChanges {
        decided: V::splat(noise).lt(least) & !twice,
        any: once,
        rising: before.lt(zero),
        crossing: (leg + before / (before - after)) * V::splat(1.0 / degree as f64),
    }
}

/// One step of Halley's method from `u`, on the cubic with the end values and slopes of `piece`.
#[inline(always)]
fn halley_on_hermite_cubic<V: Lanes>(piece: &[V], u: V) -> V {
    let last = piece.len() - 1;
    let degree = V::splat(last as f64);
    let rise = piece[last] - piece[0];
    let linear = degree * (piece[1] - piece[0]);
    let end_slope = degree * (piece[last] - piece[last - 1]);
    let cubic = linear + end_slope - (rise + rise);
    let square = rise - linear - cubic;

    let value = cubic.mul_add(u, square).mul_add(u, linear).mul_add(u, piece[0]);
    let half_second = (V::splat(3.0) * cubic).mul_add(u, square);
    let slope = (half_second + square).mul_add(u, linear);
    u - value * slope / value.neg_mul_add(half_second, slope * slope)
}

/// The pieces among `wanted` on which |p| is convex with one minimum, under any change up to `noise`;
/// and where in them it is. `piece` is used up.
#[inline(always)]
fn convex_pieces<V: Lanes>(piece: &mut [V], noise: f64, wanted: u8) -> (u8, V) {
    let degree = piece.len() - 1;
    let zero = V::splat(0.0);
    let one = V::splat(1.0);
    // A second difference, a − 2b + c, changes by up to four times the noise.
    let margin = V::splat(4.0 * noise);

    // Made positive at its ends, the piece must fall at first, rise at last, and bend up throughout.
    let sign = V::select(piece[0].lt(zero), zero - one, one);
    let mut is_convex = margin.lt(sign * piece[0]) & margin.lt(sign * piece[degree]);
    for k in 0..degree {
        piece[k] = sign * (piece[k + 1] - piece[k]);
    }
    let slopes = &piece[..degree];
    is_convex = is_convex & margin.lt(zero - slopes[0]) & margin.lt(slopes[degree - 1]);
    for pair in slopes.windows(2) {
        is_convex = is_convex & margin.lt(pair[1] - pair[0]);
    }

    // Newton's method on the derivative, from where its chord crosses zero.
    let wanted = wanted & is_convex.bits();
    let mut u = slopes[0] / (slopes[0] - slopes[degree - 1]);
    for _ in 0..if wanted == 0 { 0 } else { 2 * NEWTON_STEPS } {
        let (value, slope): (V, V) = bernstein(slopes, u);
        let step = V::select(is_convex, value / slope, zero);
        u = u - step;
        if wanted & !(step.abs().le(V::splat(LAST_STEP)) & zero.lt(u) & u.lt(one)).bits() == 0 {
            return (wanted, u);
        }
    }
    (0, u)
}

/// Newton's method from `t` in the lanes of `crossing`. Returns the lanes that converge between
/// `from` and `to`, and the roots.
#[inline(always)]
fn polish<V: Lanes>(coefficients: &[f64], crossing: V::Mask, [from, to]: [V; 2], mut t: V) -> (u8, V) {
    let mut converged = 0;
    let mut previous = to - from;
    for count in 0..NEWTON_STEPS {
        if crossing.bits() & !converged == 0 {
            break;
        }
        let (value, slope): (V, V) = bernstein(Broadcast(coefficients), t);
        let step = V::select(crossing, value / slope, V::splat(0.0));
        t = t - step;
        if count > 0 {
            converged = (are_last_steps(t, step, previous) & from.lt(t) & t.lt(to)).bits();
        }
        previous = step;
    }
    (converged, t)
}

/// Eight pieces of [start, start + width]. `LEN` is the number of coefficients, or for the largest a
/// bound on it.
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
        let degree = coefficients.len() - 1;
        let from = V::load(&CUTS).mul_add(V::splat(self.width), V::splat(self.start));
        let to = V::load(&CUTS[1..]).mul_add(V::splat(self.width), V::splat(self.start));
        let mut piece = [V::splat(0.0); LEN];
        let piece = &mut piece[..=degree];
        for k in 0..piece.len() {
            piece[k] = V::splat(coefficients[k]);
        }
        restrict_lanes(piece, from, (to - from) / (V::splat(1.0) - from));

        let signs = sign_changes(piece, self.noise);
        let crossing = signs.decided & signs.any;
        let guess = (to - from).mul_add(halley_on_hermite_cubic(piece, signs.crossing), from);
        let (converged, roots) = polish(coefficients, crossing, [from, to], guess);

        let undecided = !signs.decided.bits();
        let (convex, extrema) = if degree > 1 && undecided != 0 {
            convex_pieces(piece, self.noise, undecided)
        } else {
            (0, from)
        };

        Findings {
            crossing: crossing.bits(),
            rising: signs.rising.bits(),
            converged,
            roots: roots.to_array(),
            undecided,
            convex,
            extrema: (to - from).mul_add(extrema, from).to_array(),
        }
    }
}

/// A polynomial, and the roots found so far.
struct RootList<'a, N> {
    domain: Domain,
    coefficients: &'a [f64],
    /// A bound on the noise and the rounding.
    bound: f64,
    /// Whether a value is within the noise, unless rounding hides that. It costs more than the bound.
    is_zero: N,
    roots: &'a mut [Root],
    count: usize,
}

impl<N: Fn(f64) -> Option<bool>> RootList<'_, N> {
    #[inline(always)]
    fn add(&mut self, t: f64, multiplicity: usize) -> Option<()> {
        *self.roots.get_mut(self.count)? = Root { re: self.domain.at(t, 1.0 - t), im: 0.0, multiplicity };
        self.count += 1;
        Some(())
    }

    fn add_crossing(&mut self, bracket: (f64, f64), rising: bool, guess: f64) -> Option<()> {
        self.add(bracketed(|t| bernstein(self.coefficients, t), bracket, rising, guess), 1)
    }

    /// The roots of a convex piece: a double one if its extremum is zero within the noise.
    #[inline(never)]
    fn add_convex(&mut self, (from, to): (f64, f64), extremum: f64) -> Option<()> {
        let value: f64 = bernstein(self.coefficients, extremum).0;
        if value.abs() <= self.bound && (self.is_zero)(value)? {
            return self.add(extremum, 2);
        }

        let start: f64 = bernstein(self.coefficients, from).0;
        if (value < 0.0) != (start < 0.0) {
            // Where a parabola would cross.
            let offset = (extremum - from) * (value / (value - start)).sqrt();
            self.add_crossing((from, extremum), start < 0.0, extremum - offset)?;
            self.add_crossing((extremum, to), value < 0.0, (extremum + offset).min(to))?;
        }
        Some(())
    }

    /// Adds the roots on a piece, in order; `None` on meeting one that it cannot decide.
    #[inline]
    fn isolate(&mut self, start: f64, width: f64, depth: usize) -> Option<()> {
        let coefficients = self.coefficients;
        let noise = self.bound;
        macro_rules! for_lengths {
            ($($len:literal)*) => {
                match coefficients.len() {
                    $($len => simd::run_if_wide(Pieces::<$len> { coefficients, noise, start, width }).ok(),)*
                    _ => None,
                }
            };
        }
        let findings = for_lengths!(2 3 4 5 6 7 8 9 10).unwrap_or_else(|| {
            simd::run(Pieces::<{ MAX_STACK_DEGREE + 1 }> { coefficients, noise, start, width })
        });

        for lane in set_bits(findings.crossing | findings.undecided) {
            let from = start + width * CUTS[lane];
            let to = start + width * CUTS[lane + 1];
            let has = |bits: u8| bits >> lane & 1 == 1;
            match has(findings.undecided) {
                false if has(findings.converged) => self.add(findings.roots[lane], 1),
                false => self.add_crossing((from, to), has(findings.rising), 0.5 * (from + to)),
                true if has(findings.convex) => self.add_convex((from, to), findings.extrema[lane]),
                true if depth == MAX_DEPTH => None,
                true => self.isolate(from, to - from, depth + 1),
            }?;
        }
        Some(())
    }
}

/// Writes the roots of a Bernstein polynomial to `roots`, and returns their number, if they are at
/// most double and stay inside under any change up to `bound`. `is_zero` judges a value under that.
#[inline(always)]
pub(crate) fn simple_and_double_roots(
    domain: Domain,
    coefficients: &[f64],
    (bound, is_zero): (f64, impl Fn(f64) -> Option<bool>),
    roots: &mut [Root],
) -> Option<usize> {
    let first = coefficients[0];
    let last = coefficients[coefficients.len() - 1];
    if coefficients.iter().fold(true, |all, a| all & (a * first.signum() > bound)) {
        return Some(0);
    }
    if first.abs() <= bound || last.abs() <= bound {
        return None;
    }

    let mut list = RootList { domain, coefficients, bound, is_zero, roots, count: 0 };
    list.isolate(0.0, 1.0, 1).map(|()| list.count)
}
