//! Verification: each root's backward error, and a disc that holds it under any allowed change.
//!
//! The disc of radius n|p/p′| about any point holds a root. If n such discs are disjoint, every
//! root is simple and none was missed. Distances are chordal, on the Riemann sphere, so that the
//! ends of the interval and infinity are points like any other.

use super::horner::{Coefficients, Folded};
use crate::memory::with_scratch;
use crate::poly::basis::END_OF_INTERVAL;
use crate::simd::{self, Kernel, LANES, Lanes, Mask, Pair};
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
        let (a, b) = (in_range(self.centre), in_range(other.centre));
        (a - b).norm_sqr()
            <= (self.radius + other.radius).powi(2) * (1.0 + a.norm_sqr()) * (1.0 + b.norm_sqr())
    }
}

/// Brings a root into the range where its square is a double.
#[inline(always)]
fn in_range(z: Complex64) -> Complex64 {
    Complex64::new(
        z.re.clamp(-END_OF_INTERVAL, END_OF_INTERVAL),
        z.im.clamp(-END_OF_INTERVAL, END_OF_INTERVAL),
    )
}

/// The square of the chordal distance |a − b| / √((1 + |a|²)(1 + |b|²)), which is at most 1.
#[inline(always)]
pub(crate) fn chord_sqr(a: Complex64, b: Complex64) -> f64 {
    let (a, b) = (in_range(a), in_range(b));
    (a - b).norm_sqr() / ((1.0 + a.norm_sqr()) * (1.0 + b.norm_sqr()))
}

/// How far each coefficient of a scaled form may move: `sizes[k] * factor`.
#[derive(Clone, Copy)]
pub(crate) struct Reach<'a> {
    pub sizes: &'a [f64],
    pub factor: f64,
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
pub(crate) fn measure<V: Lanes>(form: impl Coefficients<V>, folded: Folded<V>, moved: V) -> (V::Mask, V) {
    let (at, one) = (folded.evaluate(form), V::splat(1.0));
    let inverse = one / at.bulk.max(V::splat(f64::MIN_POSITIVE));
    let (residual, slope) =
        (at.value.scale(inverse).norm_sqr().sqrt(), at.slope.scale(inverse).norm_sqr().sqrt());
    let change = residual + moved.mul_add(inverse, V::splat(2.0 * f64::EPSILON));
    let radius =
        V::splat(form.degree() as f64) * change / (slope * folded.modulus.mul_add(folded.modulus, one));
    (residual.le(V::splat(backward_error_limit(form.degree()))), radius.min(one))
}

struct Survey<'a> {
    form: &'a [f64],
    reach: Option<Reach<'a>>,
    discs: &'a mut [Disc],
    scratch: &'a mut [f64],
}

impl Kernel for Survey<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Lanes>(self) -> bool {
        let Self { form, reach, discs, scratch } = self;
        let (count, one, mut all_roots) = (discs.len(), V::splat(1.0), true);
        // For each vector of discs: re, im, radius, and 1/(1 + |z|²).
        let (blocks, _) = scratch.as_chunks_mut::<{ 4 * LANES }>();
        for (block, discs) in blocks.iter_mut().zip(discs.chunks(LANES)) {
            let (mut re, mut im) = ([0.0; LANES], [0.0; LANES]);
            for (lane, disc) in discs.iter().enumerate() {
                Complex64 { re: re[lane], im: im[lane] } = in_range(disc.centre);
            }
            let z = Pair { re: V::from_array(re), im: V::from_array(im) };
            let folded = Folded::new(z);
            let moved = match reach {
                Some(reach) => folded.bound(reach.sizes) * V::splat(reach.factor),
                None => V::splat(0.0),
            };
            let (is_root, radius) = measure(form, folded, moved);
            all_roots &= !is_root.bits() & u8::MAX >> (LANES - discs.len()) == 0;
            z.re.store(block);
            z.im.store(&mut block[LANES..]);
            radius.store(&mut block[2 * LANES..]);
            (one / (one + z.norm_sqr())).store(&mut block[3 * LANES..]);
        }
        for (block, discs) in blocks.iter().zip(discs.chunks_mut(LANES)) {
            let (re, im) = (V::load(block), V::load(&block[LANES..]));
            let (radius, shrink) = (V::load(&block[2 * LANES..]), V::load(&block[3 * LANES..]));
            // A disc meets itself, and must meet nothing else.
            let mut met = V::select(V::splat(0.0).lt(im) & (im * shrink).le(radius), one, V::splat(0.0));
            for j in 0..count {
                let other = &blocks[j / LANES][j % LANES..][..=3 * LANES];
                let apart = Pair { re: re - V::splat(other[0]), im: im - V::splat(other[LANES]) }.norm_sqr();
                let joint = radius + V::splat(other[2 * LANES]);
                met = met
                    + V::select(
                        (joint * joint).lt(apart * shrink * V::splat(other[3 * LANES])),
                        V::splat(0.0),
                        one,
                    );
            }
            let isolated = met.le(one).bits();
            for (lane, disc) in discs.iter_mut().enumerate() {
                (disc.radius, disc.isolated) = (block[2 * LANES + lane], isolated >> lane & 1 == 1);
            }
        }
        all_roots
    }
}

/// Sets the radius and isolation of each disc, and returns whether every centre is a root of
/// `form` within rounding.
#[inline]
pub(crate) fn survey(form: &[f64], reach: Option<Reach>, discs: &mut [Disc]) -> bool {
    with_scratch(4 * discs.len().next_multiple_of(LANES), |scratch| {
        simd::run(Survey { form, reach, discs, scratch })
    })
}

#[inline]
pub(crate) fn all_isolated(discs: &[Disc]) -> bool {
    discs.iter().all(|disc| disc.isolated)
}
