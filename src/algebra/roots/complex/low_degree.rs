//! Aberth's iteration up to degree 16, with all the points in registers. The rows "All roots" of
//! `make bench` show that this second copy pays.

use super::aberth::{LAST_JOINT_STEP, Stop, Sweep, TINY_SQUARE, iterate, repel};
use super::radicals::{self, CLOSED_FORM_DEGREE};
use crate::algebra::poly::coefficient::{Broadcast, Coefficients};
use crate::algebra::poly::horner;
use crate::numeric::simd::{self, Complex, Kernel, LANE_INDICES, LANES, Lanes};

/// Up to here powers are taken as they are, which overflows only for roots beyond 10⁹.
pub(super) const LOW_DEGREE: usize = 2 * LANES;
/// Well-separated roots of low degree take under twelve.
pub(super) const MAX_LOW_SWEEPS: usize = 24;

/// As [`repel`] for two others, with one division. It serves distances from 10⁻⁶⁰ to 10⁷⁵; points that
/// are further apart or nearer fail their verification.
#[inline(always)]
fn repel_two<V: Lanes>(sum: &mut Complex<V>, z: Complex<V>, re: [f64; 2], im: [f64; 2]) {
    const TINY_FACTOR: f64 = 1e-140;
    let across = [z.re - V::splat(re[0]), z.re - V::splat(re[1])];
    let down = [V::splat(im[0]) - z.im, V::splat(im[1]) - z.im];
    let first = across[0].mul_add(across[0], down[0].mul_add(down[0], V::splat(TINY_FACTOR)));
    let second = across[1].mul_add(across[1], down[1].mul_add(down[1], V::splat(TINY_FACTOR)));
    let inverse = V::splat(1.0) / (first * second);
    sum.re = across[0].mul_add(second, across[1] * first).mul_add(inverse, sum.re);
    sum.im = down[0].mul_add(second, down[1] * first).mul_add(inverse, sum.im);
}

/// The step to subtract from `z` at low degree, and whether it is too long to be the last.
#[inline(always)]
pub(super) fn low_step<V: Lanes>(
    form: impl Coefficients<V>,
    z: Complex<V>,
    repulsion: Complex<V>,
) -> (Complex<V>, V::Mask) {
    let horner::ComplexValues { value, slope, .. } = horner::complex(form, z, V::splat(0.0));
    let denominator = value.neg_mul_add(repulsion, slope);
    let Complex { re, im } = denominator;
    let square = re.mul_add(re, im.mul_add(im, V::splat(TINY_SQUARE)));
    let is_long = (square * z.norm_sqr() * V::splat(LAST_JOINT_STEP.powi(2))).lt(value.norm_sqr());
    (value.mul_conj(denominator).scale(V::splat(1.0) / square), is_long)
}

/// With one or two vectors, a sweep waits on its longest chain of operations. So the vectors take
/// their steps together, and nothing is spent on range or on setting finished points aside.
///
/// Only the first `USED` lanes of the last vector are kept. Where a vector is several registers, those that hold
/// no such lane are then not computed.
struct LowIteration<'a, const VECTORS: usize, const USED: usize> {
    form: &'a [f64],
    re: &'a mut [f64],
    im: &'a mut [f64],
    by_radicals: bool,
    stop: Stop,
}

impl<const VECTORS: usize, const USED: usize> LowIteration<'_, VECTORS, USED> {
    #[inline(always)]
    fn lanes(vector: usize) -> usize {
        if vector + 1 == VECTORS { USED } else { LANES }
    }

    #[inline(always)]
    fn store<V: Lanes>(&mut self, vector: usize, points: Complex<V>) {
        let lanes = Self::lanes(vector);
        self.re[vector * LANES..][..lanes].copy_from_slice(&points.re.to_array()[..lanes]);
        self.im[vector * LANES..][..lanes].copy_from_slice(&points.im.to_array()[..lanes]);
    }

    /// Takes the step of one vector of points, and stores them.
    #[inline(always)]
    fn moved<V: Lanes>(
        &mut self,
        vector: usize,
        z: Complex<V>,
        repulsion: Complex<V>,
        sweep: &mut Sweep,
    ) -> Complex<V> {
        let degree = self.form.len() - 1;
        let (step, is_long) = low_step(Broadcast(self.form), z, repulsion);
        let in_use = V::from_array(LANE_INDICES).lt(V::splat((degree - vector * LANES) as f64));
        sweep.add(is_long & in_use, z, repulsion, self.stop.crowding_sqr(degree), Self::lanes(vector));
        let moved = Complex::select(in_use, z.minus(step), Complex::real(V::splat(0.0)));
        self.store(vector, moved);
        moved
    }

    #[inline(always)]
    fn start<V: Lanes>(&mut self) -> [Complex<V>; VECTORS] {
        let zero = V::splat(0.0);
        let mut points = [Complex::real(zero); VECTORS];
        if VECTORS == 1 && USED <= CLOSED_FORM_DEGREE && self.by_radicals {
            let mut lanes = [zero; CLOSED_FORM_DEGREE + 1];
            for (lane, &coefficient) in lanes.iter_mut().zip(self.form) {
                *lane = V::splat(coefficient);
            }
            for (k, root) in radicals::roots(&lanes[..self.form.len()]).into_iter().enumerate() {
                points[0] =
                    Complex::select(V::splat(k as f64).le(V::from_array(LANE_INDICES)), root, points[0]);
            }
            self.store(0, points[0]);
        } else {
            for (k, point) in points.iter_mut().enumerate() {
                *point = Complex { re: V::load(&self.re[k * LANES..]), im: V::load(&self.im[k * LANES..]) };
            }
        }
        points
    }
}

impl<const VECTORS: usize, const USED: usize> Kernel for LowIteration<'_, VECTORS, USED> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> bool {
        let degree = self.form.len() - 1;
        let zero = Complex::real(V::splat(0.0));
        let mut points = self.start::<V>();

        for _ in 0..MAX_LOW_SWEEPS {
            let mut repulsions = [zero; VECTORS];
            let [(re_pairs, re), (im_pairs, im)] =
                [self.re[..degree].as_chunks(), self.im[..degree].as_chunks()];
            for (&re, &im) in re_pairs.iter().zip(im_pairs) {
                for k in 0..VECTORS {
                    repel_two(&mut repulsions[k], points[k], re, im);
                }
            }
            if let (&[re], &[im]) = (re, im) {
                for k in 0..VECTORS {
                    repel(&mut repulsions[k], points[k], Complex { re: V::splat(re), im: V::splat(im) });
                }
            }

            let mut sweep = Sweep::default();
            // Written out, since the lanes of each must be constants.
            points[0] = self.moved(0, points[0], repulsions[0], &mut sweep);
            if VECTORS == 2 {
                points[1] = self.moved(1, points[1], repulsions[1], &mut sweep);
            }
            if sweep.moving == 0 {
                return sweep.crowded == 0;
            }
        }
        false
    }
}

/// As [`iterate`], for well-separated roots up to [`LOW_DEGREE`].
#[inline]
pub(super) fn iterate_low(
    form: &[f64],
    re: &mut [f64],
    im: &mut [f64],
    by_radicals: bool,
    stop: Stop,
) -> bool {
    const HALF: usize = LANES / 2;
    let converged = match (form.len() - 1).div_ceil(HALF) {
        ..=1 => Some(simd::run(LowIteration::<1, HALF> { form, re, im, by_radicals, stop })),
        2 => simd::run_if_wide(LowIteration::<1, LANES> { form, re, im, by_radicals, stop }).ok(),
        3 => simd::run_if_wide(LowIteration::<2, HALF> { form, re, im, by_radicals, stop }).ok(),
        _ => simd::run_if_wide(LowIteration::<2, LANES> { form, re, im, by_radicals, stop }).ok(),
    };
    converged.unwrap_or_else(|| iterate(form, re, im, 0, stop))
}
