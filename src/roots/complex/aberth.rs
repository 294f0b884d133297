//! The Aberth–Ehrlich iteration (Aberth 1973; Bini 1996), eight roots to a vector.
//!
//! Each point z takes the step 1/(p′/p − Σ 1/(z − zⱼ)): Newton's, with the other points divided out.

use super::horner::{Coefficients, Folded};
use super::radicals::{self, CLOSED_FORM_DEGREE};
use crate::linalg::float::power_of_two;
use crate::simd::{self, Kernel, LANE_INDICES, LANES, Lanes, Mask, Pair};

/// Simple roots take 5 to 15 sweeps. Multiple ones converge linearly until they meet rounding.
const MAX_SWEEPS: usize = 200;
/// Convergence is cubic once every point is close: after relative steps this small, none is left.
const LAST_JOINT_STEP: f64 = power_of_two(-21);
/// It is quadratic while other points still wander.
const LAST_LONE_STEP: f64 = power_of_two(-29);
/// Keeps a point's distance to itself, and a vanishing denominator, from dividing by zero.
const TINY_SQUARE: f64 = 1e-305;

/// When a point stops moving.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stop {
    /// After a small step. This assumes that the roots are well apart.
    Early,
    /// When its residual is rounding error.
    AtRounding,
}

/// The length of a list of `count` points, with room for any vector that starts in it.
pub(crate) fn padded(count: usize) -> usize {
    count + LANES - 1
}

/// Adds 1/(z − other) to `sum`.
#[inline(always)]
pub(crate) fn repel<V: Lanes>(sum: &mut Pair<V>, z: Pair<V>, other: Pair<V>) {
    let (across, down) = (z.re - other.re, other.im - z.im);
    let inverse = V::splat(1.0) / across.mul_add(across, down.mul_add(down, V::splat(TINY_SQUARE)));
    *sum = Pair { re: across.mul_add(inverse, sum.re), im: down.mul_add(inverse, sum.im) };
}

/// The step to subtract from `z`, and the square of its backward error.
#[inline(always)]
fn step<V: Lanes>(form: &[f64], z: Pair<V>, repulsion: Pair<V>) -> (Pair<V>, V) {
    let (folded, zero) = (Folded::new(z), Pair::real(V::splat(0.0)));
    let at = folded.evaluate(form);
    // Outside the disc p(z) = zⁿq(w), so p′/p = w(nq − wq′)/q.
    let reversed = folded
        .w
        .neg_mul_add(at.slope, at.value.scale(V::splat((form.len() - 1) as f64)))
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
pub(crate) fn iterate(form: &[f64], re: &mut [f64], im: &mut [f64], stop: Stop) {
    simd::run(Iteration { form, re, im, stop })
}

/// Up to here powers are taken as they are, which overflows only for roots beyond 10⁹.
pub(crate) const LOW_DEGREE: usize = 2 * LANES;
/// Well-separated roots of low degree take under twelve.
pub(crate) const MAX_LOW_SWEEPS: usize = 24;

/// The step to subtract from `z` at low degree, and whether it is too long to be the last.
#[inline(always)]
pub(crate) fn low_step<V: Lanes>(
    form: impl Coefficients<V>,
    z: Pair<V>,
    repulsion: Pair<V>,
) -> (Pair<V>, V::Mask) {
    let (degree, leading) = (form.degree(), form.get(form.degree()));
    let (mut value, mut slope) =
        (Pair { re: leading.mul_add(z.re, form.get(degree - 1)), im: leading * z.im }, Pair::real(leading));
    for k in (0..degree - 1).rev() {
        (slope, value) = (slope.mul_add(z, value), value.mul_add_real(z, form.get(k)));
    }
    let denominator = value.neg_mul_add(repulsion, slope);
    let square = denominator.norm_sqr();
    let is_long = (square * z.norm_sqr() * V::splat(LAST_JOINT_STEP.powi(2))).lt(value.norm_sqr());
    (value.mul_conj(denominator).scale(V::splat(1.0) / square), is_long)
}

/// With one or two vectors, a sweep waits on its longest chain of operations. So the vectors take
/// their steps together, and nothing is spent on range or on setting finished points aside.
struct LowIteration<'a, const VECTORS: usize> {
    form: &'a [f64],
    re: &'a mut [f64],
    im: &'a mut [f64],
    by_radicals: bool,
}

impl<const VECTORS: usize> Kernel for LowIteration<'_, VECTORS> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { form, re, im, by_radicals } = self;
        let (degree, zero, indices) =
            (form.len() - 1, Pair::real(V::splat(0.0)), V::from_array(LANE_INDICES));
        let mut points = [zero; VECTORS];
        if VECTORS == 1 && by_radicals {
            let mut lanes = [zero.re; CLOSED_FORM_DEGREE + 1];
            for (lane, &coefficient) in lanes.iter_mut().zip(form) {
                *lane = V::splat(coefficient);
            }
            for (k, root) in radicals::roots(&lanes[..=degree]).into_iter().enumerate() {
                points[0] = Pair::select(V::splat(k as f64).le(indices), root, points[0]);
            }
            points[0].re.store(re);
            points[0].im.store(im);
        } else {
            for (k, point) in points.iter_mut().enumerate() {
                *point = Pair { re: V::load(&re[k * LANES..]), im: V::load(&im[k * LANES..]) };
            }
        }
        for _ in 0..MAX_LOW_SWEEPS {
            let (mut repulsions, mut long_steps) = ([zero; VECTORS], 0);
            for (&re, &im) in re[..degree].iter().zip(&im[..degree]) {
                for k in 0..VECTORS {
                    repel(&mut repulsions[k], points[k], Pair { re: V::splat(re), im: V::splat(im) });
                }
            }
            for k in 0..VECTORS {
                let ((step, is_long), real) = (
                    low_step(form, points[k], repulsions[k]),
                    indices.lt(V::splat((degree - k * LANES) as f64)),
                );
                points[k] = Pair::select(real, points[k].minus(step), zero);
                points[k].re.store(&mut re[k * LANES..]);
                points[k].im.store(&mut im[k * LANES..]);
                long_steps |= (is_long & real).bits();
            }
            if long_steps == 0 {
                return;
            }
        }
    }
}

/// As [`iterate`], for well-separated roots up to [`LOW_DEGREE`].
#[inline]
pub(crate) fn iterate_low(form: &[f64], re: &mut [f64], im: &mut [f64], by_radicals: bool) {
    if form.len() <= LANES + 1 {
        simd::run(LowIteration::<1> { form, re, im, by_radicals })
    } else {
        simd::run(LowIteration::<2> { form, re, im, by_radicals })
    }
}
