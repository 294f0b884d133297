//! Verification: each root's backward error, and a disc that holds it under any allowed change.
//!
//! The disc of radius n|p/p′| about any point holds a root. If n such discs are disjoint, every
//! root is simple and none was missed. Distances are chordal, on the Riemann sphere, so that the
//! ends of the interval and infinity are points like any other.

use super::folded::Folded;
use crate::algebra::poly::coefficient::{Broadcast, Coefficients};
use crate::algebra::poly::domain::END_OF_INTERVAL;
use crate::numeric::memory::with_scratch;
use crate::numeric::simd::{self, Complex, Kernel, LANES, Lanes, Mask, Real};
use num_complex::Complex64;

/// A root in u, on or above the real axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Disc {
    pub centre: Complex64,
    /// Chordal.
    pub radius: f64,
    /// Whether the disc meets no other, nor its own conjugate.
    pub isolated: bool,
}

impl Disc {
    #[inline(always)]
    pub fn at(centre: Complex64) -> Self {
        Self { centre, radius: f64::INFINITY, isolated: false }
    }

    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        let a = in_range(self.centre);
        let b = in_range(other.centre);
        (a - b).norm_sqr()
            <= (self.radius + other.radius).powi(2) * (1.0 + a.norm_sqr()) * (1.0 + b.norm_sqr())
    }
}

/// Brings a root into the range where its square is a double.
#[inline(always)]
pub(crate) fn in_range(z: Complex64) -> Complex64 {
    Complex64::new(
        z.re.clamp(-END_OF_INTERVAL, END_OF_INTERVAL),
        z.im.clamp(-END_OF_INTERVAL, END_OF_INTERVAL),
    )
}

/// The square of the chordal distance |a − b| / √((1 + |a|²)(1 + |b|²)), which is at most 1.
#[inline(always)]
pub(crate) fn chord_sqr(a: Complex64, b: Complex64) -> f64 {
    let a = in_range(a);
    let b = in_range(b);
    (a - b).norm_sqr() / ((1.0 + a.norm_sqr()) * (1.0 + b.norm_sqr()))
}

/// How far each coefficient of a scaled form may move: `sizes[k] * factor`.
#[derive(Clone, Copy)]
pub(crate) struct Uncertainty<'a> {
    pub sizes: &'a [f64],
    pub factor: f64,
}

impl Uncertainty<'_> {
    pub fn share_for_joint_roots(&self) -> f64 {
        share_for_joint_roots(self.sizes.len(), self.factor)
    }
}

/// The share of its size by which each term of the product of all the roots may be off. One factor
/// `len` turns the largest term into any norm, and another undoes a bound on the Newton polygon.
#[inline(always)]
pub(super) fn share_for_joint_roots<T: Real>(len: usize, factor: T) -> T {
    factor.mul_add(T::splat(1.0 / (len * len) as f64), T::splat(backward_error_limit(len - 1)))
}

/// The largest componentwise backward error accepted: Horner's rule in complex arithmetic may
/// lose about 2nε, and rounding the root and its reciprocal as much again.
#[inline(always)]
pub(crate) fn backward_error_limit(degree: usize) -> f64 {
    4.0 * (degree + 1) as f64 * f64::EPSILON
}

/// Whether each point is a root within rounding, and the radius of its disc. `moved` bounds the
/// allowed change of the folded polynomial there.
#[inline(always)]
pub(super) fn measure<V: Lanes>(form: impl Coefficients<V>, folded: Folded<V>, moved: V) -> (V::Mask, V) {
    let at = folded.evaluate(form);
    let one = V::splat(1.0);

    // All is relative to Σ |cₖ||w|ᵏ, which keeps the squares in range.
    let inverse = one / at.absolute_sum.max(V::splat(f64::MIN_POSITIVE));
    let residual = at.value.scale(inverse).norm_sqr().sqrt();
    let slope = at.slope.scale(inverse).norm_sqr().sqrt();

    // n|p|/|p′|, with 2ε for the rounding of the coefficients and of the residual; then made chordal.
    let value = residual + moved.mul_add(inverse, V::splat(2.0 * f64::EPSILON));
    let radius =
        V::splat(form.degree() as f64) * value / (slope * folded.modulus.mul_add(folded.modulus, one));
    (residual.le(V::splat(backward_error_limit(form.degree()))), radius.min(one))
}

/// One vector of discs: re, im, radius and 1/(1 + |z|²), each for every lane.
type Block = [f64; 4 * LANES];

struct Verification<'a> {
    form: &'a [f64],
    uncertainty: Option<Uncertainty<'a>>,
    discs: &'a mut [Disc],
    blocks: &'a mut [Block],
}

impl Verification<'_> {
    /// Fills the blocks, and returns whether every centre is a root.
    #[inline(always)]
    fn measure_all<V: Lanes>(&mut self) -> bool {
        let one = V::splat(1.0);
        let mut all_roots = true;
        for (block, discs) in self.blocks.iter_mut().zip(self.discs.chunks(LANES)) {
            let mut re = [0.0; LANES];
            let mut im = [0.0; LANES];
            for (lane, disc) in discs.iter().enumerate() {
                Complex64 { re: re[lane], im: im[lane] } = in_range(disc.centre);
            }
            let z = Complex { re: V::from_array(re), im: V::from_array(im) };

            let folded = Folded::new(z);
            let moved = match self.uncertainty {
                Some(Uncertainty { sizes, factor }) => folded.bound(Broadcast(sizes)) * V::splat(factor),
                None => V::splat(0.0),
            };
            let (is_root, radius) = measure(Broadcast(self.form), folded, moved);
            all_roots &= !is_root.bits() & u8::MAX >> (LANES - discs.len()) == 0;

            z.re.store(block);
            z.im.store(&mut block[LANES..]);
            radius.store(&mut block[2 * LANES..]);
            (one / (one + z.norm_sqr())).store(&mut block[3 * LANES..]);
        }
        all_roots
    }
}

/// The discs of `block` that meet none of the `count` others in `blocks`, as bits.
#[inline(always)]
fn isolated<V: Lanes>(block: &Block, blocks: &[Block], count: usize) -> u8 {
    let zero = V::splat(0.0);
    let one = V::splat(1.0);
    let centre = Complex { re: V::load(block), im: V::load(&block[LANES..]) };
    let radius = V::load(&block[2 * LANES..]);
    let shrink = V::load(&block[3 * LANES..]);

    // Count the discs that each meets: first its conjugate, then all, of which it is one.
    let mut met = V::select(zero.lt(centre.im) & (centre.im * shrink).le(radius), one, zero);
    for j in 0..count {
        let other = &blocks[j / LANES][j % LANES..][..=3 * LANES];
        let offset = centre.minus(Complex { re: V::splat(other[0]), im: V::splat(other[LANES]) });
        let chord_sqr = offset.norm_sqr() * shrink * V::splat(other[3 * LANES]);
        let joint = radius + V::splat(other[2 * LANES]);
        met = met + V::select((joint * joint).lt(chord_sqr), zero, one);
    }
    met.le(one).bits()
}

impl Kernel for Verification<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> bool {
        let all_roots = self.measure_all::<V>();

        let count = self.discs.len();
        for (block, discs) in self.blocks.iter().zip(self.discs.chunks_mut(LANES)) {
            let isolated = isolated::<V>(block, self.blocks, count);
            for (lane, disc) in discs.iter_mut().enumerate() {
                disc.radius = block[2 * LANES + lane];
                disc.isolated = isolated >> lane & 1 == 1;
            }
        }
        all_roots
    }
}

/// Sets the radius and isolation of each disc, and returns whether every centre is a root of
/// `form` within rounding.
#[inline]
pub(crate) fn verify_discs(form: &[f64], uncertainty: Option<Uncertainty>, discs: &mut [Disc]) -> bool {
    with_scratch(4 * discs.len().next_multiple_of(LANES), |scratch| {
        simd::run(Verification { form, uncertainty, discs, blocks: scratch.as_chunks_mut().0 })
    })
}

#[inline]
pub(crate) fn all_isolated(discs: &[Disc]) -> bool {
    discs.iter().all(|disc| disc.isolated)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::{for_seeds, random_values, uniform};

    /// By the argument principle: p winds round 0 along the edge.
    fn holds_root(form: &[f64], disc: &Disc) -> bool {
        const POINTS: usize = 400;
        let radius = disc.radius * (1.0 + disc.centre.norm_sqr());
        let value = |k: usize| {
            let z =
                disc.centre + Complex64::from_polar(radius, std::f64::consts::TAU * k as f64 / POINTS as f64);
            form.iter().rev().fold(Complex64::ZERO, |sum, c| sum * z + c)
        };
        (0..POINTS).map(|k| (value(k + 1) / value(k)).arg()).sum::<f64>() > 1.0
    }

    #[test]
    fn a_disc_holds_a_root_under_any_allowed_change_and_a_wrong_centre_is_refused() {
        for_seeds(100, |random| {
            let roots: Vec<f64> = (0..5).map(|k| f64::from(k) - 2.0 + uniform(random, 0.1, 0.6)).collect();
            let planted: Vec<_> = roots.iter().map(|&root| (root, 0.0, 1)).collect();
            let form = crate::common::polynomials::with_roots(crate::Basis::Power, &planted);
            let uncertainty =
                Uncertainty { sizes: &[1.0; 6], factor: 10f64.powf(uniform(random, -9.0, -4.0)) };
            let mut discs: Vec<Disc> = roots.iter().map(|&root| Disc::at(root.into())).collect();
            assert!(verify_discs(&form, Some(uncertainty), &mut discs) && all_isolated(&discs));

            let signs = random_values(random, 6).into_iter().map(f64::signum);
            let changed: Vec<f64> =
                form.iter().zip(signs).map(|(c, sign)| c + sign * uncertainty.factor).collect();
            assert!(discs.iter().all(|disc| holds_root(&changed, disc)));
            assert!(!verify_discs(&form, None, &mut [Disc::at((roots[0] + 1e-9).into())]));
        });
    }
}
