//! The Aberth–Ehrlich iteration (Aberth 1973; Bini 1996), eight roots to a vector.
//!
//! Each point z takes the step 1/(p′/p − Σ 1/(z − zⱼ)): Newton's, with the other points divided out.

use super::horner::{Coefficients, Folded};
use crate::linalg::float::power_of_two;
use crate::simd::{self, Kernel, LANE_INDICES, LANES, Lanes, Mask, Pair};

/// Simple roots take 5 to 15 sweeps. Multiple ones converge linearly until they meet rounding.
const MAX_SWEEPS: usize = 200;
/// Convergence is cubic once every point is close: after relative steps this small, none is left.
pub(super) const LAST_JOINT_STEP: f64 = power_of_two(-21);
/// It is quadratic while other points still wander.
const LAST_LONE_STEP: f64 = power_of_two(-29);
/// Keeps a point's distance to itself, and a vanishing denominator, from dividing by zero.
const TINY_SQUARE: f64 = 1e-305;

/// When a point stops moving.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stop {
    /// After a small step. This assumes that the roots are well apart.
    Early,
    /// When its residual is rounding error.
    AtRounding,
}

/// The length of a list of `count` points, with room for any vector that starts in it.
pub(super) fn padded(count: usize) -> usize {
    count + LANES - 1
}

/// Adds 1/(z − other) to `sum`.
#[inline(always)]
pub(super) fn repel<V: Lanes>(sum: &mut Pair<V>, z: Pair<V>, other: Pair<V>) {
    let (across, down) = (z.re - other.re, other.im - z.im);
    let inverse = V::splat(1.0) / across.mul_add(across, down.mul_add(down, V::splat(TINY_SQUARE)));
    *sum = Pair { re: across.mul_add(inverse, sum.re), im: down.mul_add(inverse, sum.im) };
}

/// The step to subtract from `z`, and the square of its backward error.
#[inline(always)]
pub(super) fn step<V: Lanes>(form: impl Coefficients<V>, z: Pair<V>, repulsion: Pair<V>) -> (Pair<V>, V) {
    let (folded, zero) = (Folded::new(z), Pair::real(V::splat(0.0)));
    let at = folded.evaluate(form);
    // Outside the disc p(z) = zⁿq(w), so p′/p = w(nq − wq′)/q.
    let reversed = folded
        .w
        .neg_mul_add(at.slope, at.value.scale(V::splat(form.degree() as f64)))
        .mul_add(folded.w, zero);
    let slope = Pair::select(folded.outside, reversed, at.slope);
    let inverse = V::splat(1.0) / at.bulk;
    let (value, denominator) =
        (at.value.scale(inverse), at.value.neg_mul_add(repulsion, slope).scale(inverse));
    let step =
        value.mul_conj(denominator).scale(V::splat(1.0) / (denominator.norm_sqr() + V::splat(TINY_SQUARE)));
    (step, value.norm_sqr())
}

struct Iteration<'a> {
    form: &'a [f64],
    re: &'a mut [f64],
    im: &'a mut [f64],
    stop: Stop,
}

impl Kernel for Iteration<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { form, re, im, stop } = self;
        let degree = form.len() - 1;
        // Horner's rule loses about √n ε; the rounding of z itself may cost up to n ε/2.
        let rounding = V::splat((f64::EPSILON * (2.0 + 0.5 * degree as f64)).powi(2));
        // Points before `settled` have stopped.
        let mut settled = 0;
        for _ in 0..MAX_SWEEPS {
            let mut all_close = stop == Stop::Early;
            for first in (settled..degree).step_by(LANES) {
                let z = Pair { re: V::load(&re[first..]), im: V::load(&im[first..]) };
                let mut repulsion = Pair::real(V::splat(0.0));
                for (&re, &im) in re[..degree].iter().zip(&im[..degree]) {
                    repel(&mut repulsion, z, Pair { re: V::splat(re), im: V::splat(im) });
                }
                let (mut step, residual) = step(form, z, repulsion);
                let (length, size, mut done) = (step.norm_sqr(), z.norm_sqr(), residual.le(rounding));
                let real_lanes = u8::MAX >> (first + LANES).saturating_sub(degree);
                if stop == Stop::Early {
                    done = done | length.le(size * V::splat(LAST_LONE_STEP.powi(2)));
                    all_close &=
                        !length.le(size * V::splat(LAST_JOINT_STEP.powi(2))).bits() & real_lanes == 0;
                } else {
                    // Within a cluster, a step taken from rounding error could lead anywhere.
                    let wild = done & (size * V::splat(LAST_LONE_STEP.powi(2))).lt(length);
                    step = step.scale(V::select(wild, V::splat(0.0), V::splat(1.0)));
                }
                // The padding stays at zero, where arithmetic on it is harmless.
                let real = V::from_array(LANE_INDICES).lt(V::splat((degree - first) as f64));
                V::select(real, z.re - step.re, z.re).store(&mut re[first..]);
                V::select(real, z.im - step.im, z.im).store(&mut im[first..]);
                if degree <= LANES && stop == Stop::Early {
                    all_close |= !done.bits() & real_lanes == 0;
                    continue;
                }
                for lane in simd::set_bits(done.bits() & real_lanes) {
                    re.swap(settled, first + lane);
                    im.swap(settled, first + lane);
                    settled += 1;
                }
            }
            if all_close || settled == degree {
                return;
            }
        }
    }
}

/// Moves the points towards the roots of `form`, whose end coefficients are not zero. The caller
/// verifies them. Both lists are [`padded`].
#[inline]
pub(super) fn iterate(form: &[f64], re: &mut [f64], im: &mut [f64], stop: Stop) {
    simd::run(Iteration { form, re, im, stop })
}
