//! The Aberth–Ehrlich iteration (Aberth 1973; Bini 1996), eight roots to a vector.
//!
//! Each point z takes the step 1/(p′/p − Σ 1/(z − zⱼ)): Newton's, with the other points divided out.

use super::folded::Folded;
use crate::algebra::poly::coefficient::Broadcast;
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::simd::{self, Complex, Kernel, LANE_INDICES, LANES, Lanes, Mask};

/// Simple roots take 5 to 15 sweeps. Multiple ones converge linearly until they meet rounding.
const MAX_SWEEPS: usize = 200;
/// Convergence is cubic once every point is close: after relative steps this small, none is left.
pub(super) const LAST_JOINT_STEP: f64 = power_of_two(-21);
/// It is quadratic while other points still wander.
const LAST_LONE_STEP: f64 = power_of_two(-29);
/// Keeps a point's distance to itself, and a vanishing denominator, from dividing by zero.
pub(super) const TINY_SQUARE: f64 = 1e-305;

/// When a point stops moving.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stop {
    /// After a small step. This assumes that the roots are well apart.
    Early,
    /// As `Early`. But all stop once each that still moves has a close neighbour, since points close in on a
    /// multiple root only linearly.
    EarlyOrCrowded,
    /// When its residual is rounding error.
    AtRounding,
}

/// Tuning: among n evenly spread points the repulsion is about n/2|z|. A point is *crowded* if it is over
/// this many times n/|z|. A smaller value would stop sooner at a multiple root, and more often at close simple ones.
pub(crate) const CROWDING: f64 = 8.0;

impl Stop {
    /// The square of |z|·|repulsion| above which a point does not keep the iteration going.
    #[inline(always)]
    pub(super) fn crowding_sqr(self, degree: usize) -> f64 {
        if self == Self::EarlyOrCrowded { (CROWDING * degree as f64).powi(2) } else { f64::INFINITY }
    }
}

/// What one sweep found, as bits that are set for some point.
#[derive(Clone, Copy, Default)]
pub(super) struct Sweep {
    pub crowded: u8,
    /// Not crowded, and with a step too long to be the last.
    pub moving: u8,
}

impl Sweep {
    /// Adds what it found of the first `lanes` of these points.
    #[inline(always)]
    pub(super) fn add<V: Lanes>(
        &mut self,
        is_long: V::Mask,
        z: Complex<V>,
        repulsion: Complex<V>,
        crowding_sqr: f64,
        lanes: usize,
    ) {
        let crowded = V::splat(crowding_sqr).lt(z.norm_sqr() * repulsion.norm_sqr()).first_bits(lanes);
        self.crowded |= crowded;
        self.moving |= is_long.first_bits(lanes) & !crowded;
    }
}

/// The length of a list of `count` points, with room for any vector that starts in it.
pub(super) fn padded(count: usize) -> usize {
    count + LANES - 1
}

/// Adds 1/(z − other) to `sum`.
#[inline(always)]
pub(super) fn repel<V: Lanes>(sum: &mut Complex<V>, z: Complex<V>, other: Complex<V>) {
    let across = z.re - other.re;
    let down = other.im - z.im;
    let inverse = V::splat(1.0) / across.mul_add(across, down.mul_add(down, V::splat(TINY_SQUARE)));
    *sum = Complex { re: across.mul_add(inverse, sum.re), im: down.mul_add(inverse, sum.im) };
}

/// The step to subtract from `z`, and the square of its backward error.
#[inline(always)]
fn step<V: Lanes>(form: &[f64], z: Complex<V>, repulsion: Complex<V>) -> (Complex<V>, V) {
    let folded = Folded::new(z);
    let zero = Complex::real(V::splat(0.0));
    let at = folded.evaluate(Broadcast(form));

    // Outside the disc p(z) = zⁿq(w), so p′/p = w(nq − wq′)/q.
    let degree = V::splat((form.len() - 1) as f64);
    let reversed = folded.w.neg_mul_add(at.slope, at.value.scale(degree)).mul_add(folded.w, zero);
    let slope = Complex::select(folded.outside, reversed, at.slope);

    // The step is p/(p′ − p·repulsion). Both are scaled to keep their squares in range.
    let inverse = V::splat(1.0) / at.absolute_sum;
    let value = at.value.scale(inverse);
    let denominator = at.value.neg_mul_add(repulsion, slope).scale(inverse);
    let step =
        value.mul_conj(denominator).scale(V::splat(1.0) / (denominator.norm_sqr() + V::splat(TINY_SQUARE)));
    (step, value.norm_sqr())
}

struct Iteration<'a> {
    form: &'a [f64],
    re: &'a mut [f64],
    im: &'a mut [f64],
    held: usize,
    stop: Stop,
}

impl Iteration<'_> {
    /// Moves the vector of points from `first` on. Returns those that have converged, as bits.
    #[inline(always)]
    fn move_vector<V: Lanes>(&mut self, first: usize, sweep: &mut Sweep) -> u8 {
        let degree = self.form.len() - 1;
        let z = Complex { re: V::load(&self.re[first..]), im: V::load(&self.im[first..]) };
        let mut repulsion = Complex::real(V::splat(0.0));
        for (&re, &im) in self.re[..degree].iter().zip(&self.im[..degree]) {
            repel(&mut repulsion, z, Complex { re: V::splat(re), im: V::splat(im) });
        }
        let (mut step, residual) = step(self.form, z, repulsion);

        // Horner's rule loses about √n ε; the rounding of z itself may cost up to n ε/2.
        let mut converged = residual.le(V::splat((f64::EPSILON * (2.0 + 0.5 * degree as f64)).powi(2)));
        let length = step.norm_sqr();
        let last_lone_step = z.norm_sqr() * V::splat(LAST_LONE_STEP.powi(2));
        let is_long = !length.le(z.norm_sqr() * V::splat(LAST_JOINT_STEP.powi(2)));
        if self.stop != Stop::AtRounding {
            converged = converged | length.le(last_lone_step);
        } else {
            // Within a cluster, a step taken from rounding error could lead anywhere.
            let is_wild = converged & last_lone_step.lt(length);
            step = step.scale(V::select(is_wild, V::splat(0.0), V::splat(1.0)));
        }

        // The padding stays at zero, where arithmetic on it is harmless.
        let in_use = V::from_array(LANE_INDICES).lt(V::splat((degree - first) as f64));
        V::select(in_use, z.re - step.re, z.re).store(&mut self.re[first..]);
        V::select(in_use, z.im - step.im, z.im).store(&mut self.im[first..]);
        sweep.add(is_long & in_use, z, repulsion, self.stop.crowding_sqr(degree), LANES);
        (converged & in_use).bits()
    }
}

impl Kernel for Iteration<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> bool {
        let degree = self.form.len() - 1;
        // Points that have converged are swapped to the front, and later sweeps start after them.
        let mut finished = self.held;
        for _ in 0..MAX_SWEEPS {
            let mut sweep = Sweep::default();
            for first in (finished..degree).step_by(LANES) {
                for lane in simd::set_bits(self.move_vector::<V>(first, &mut sweep)) {
                    self.re.swap(finished, first + lane);
                    self.im.swap(finished, first + lane);
                    finished += 1;
                }
            }
            if finished == degree || (self.stop != Stop::AtRounding && sweep.moving == 0) {
                return sweep.crowded == 0;
            }
        }
        false
    }
}

/// Moves all but the first `held` points towards the roots of `form`, whose end coefficients are not zero.
/// Returns whether they seem to have converged, and none is crowded; the caller verifies them. Both lists are [`padded`].
#[inline]
pub(super) fn iterate(form: &[f64], re: &mut [f64], im: &mut [f64], held: usize, stop: Stop) -> bool {
    simd::run(Iteration { form, re, im, held, stop })
}
