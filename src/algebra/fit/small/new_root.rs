//! What one more common root would cost.
//!
//! With the divisor held, a root at z asks that bᵀU = 0 for the powers b of z. Changing the cofactor U by
//! Δ adds |RΔ|² to the cost, so the least that this adds is U(z)²/|R⁻ᵀb|². For a conjugate pair it is
//! the same quadratic form in the real and imaginary parts.

use super::multiples::Multiples;
use crate::algebra::fit::choice::MAX_PROJECTED_LEN;
use crate::algebra::poly::coefficient::Broadcast;
use crate::algebra::roots::complex::folded::Folded;
use crate::numeric::simd::{self, Complex, Kernel, LANES, Lanes};
use num_complex::Complex64;

/// Tuning: evaluations of the price from each start. The refinement that follows does the rest.
const EVALUATIONS: usize = 3;

/// A root in u, on or above the axis, and an estimate from above of what it adds to the cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NewRoot {
    pub root: Complex64,
    pub price: f64,
}

/// The price at eight points, and the Gauss–Newton step towards its minimum.
#[inline(always)]
fn price_and_step<V: Lanes>(
    inputs: &[Multiples],
    at: Folded<V>,
    solved: &mut [Complex<V>; MAX_PROJECTED_LEN],
) -> (V, Complex<V>) {
    let zero = V::splat(0.0);
    let one = V::splat(1.0);
    let mut price = zero;
    let mut gradient = Complex::real(zero);
    let mut curvature = zero;

    for input in inputs {
        // b, which outside the unit disc holds the powers of 1/z backwards.
        let len = input.cofactor.len().min(MAX_PROJECTED_LEN);
        let mut power = Complex::real(one);
        for k in 0..len {
            solved[k] = power;
            power = power.mul_add_real(at.w, zero);
        }
        for k in 0..len / 2 {
            let [low, high] = [solved[k], solved[len - 1 - k]];
            solved[k] = Complex::select(at.outside, high, low);
            solved[len - 1 - k] = Complex::select(at.outside, low, high);
        }

        // y = R⁻ᵀb, and the Gram matrix of its real and imaginary parts.
        let band = input.weights.len() + 1 - len;
        let [mut rr, mut ri, mut ii] = [zero; 3];
        for k in 0..len {
            let row = input.matrix.row(k);
            let y = solved[k].scale(V::splat(1.0 / row[k]));
            for j in k + 1..len.min(k + band) {
                let entry = V::splat(row[j]);
                solved[j] = Complex {
                    re: y.re.neg_mul_add(entry, solved[j].re),
                    im: y.im.neg_mul_add(entry, solved[j].im),
                };
            }
            rr = y.re.mul_add(y.re, rr);
            ri = y.re.mul_add(y.im, ri);
            ii = y.im.mul_add(y.im, ii);
        }

        // The real part's price, and then that of what it leaves of the imaginary part.
        let values = at.evaluate(Broadcast(&input.cofactor));
        let Complex { re, im } = values.value;
        let slope = ri / rr;
        let left = slope.neg_mul_add(re, im);
        let of_pair = left * left / slope.neg_mul_add(ri, ii).abs();
        price = price + re * re / rr + V::select(zero.lt(ii), of_pair, zero);

        let precision = one / (rr + ii);
        gradient = gradient.plus(values.value.mul_conj(values.slope).scale(precision));
        curvature = values.slope.norm_sqr().mul_add(precision, curvature);
    }
    (price, gradient.scale(one / curvature))
}

struct Pricing<'a> {
    inputs: &'a [Multiples],
    roots: &'a mut [NewRoot],
}

impl Kernel for Pricing<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let one = V::splat(1.0);
        let mut solved = [Complex::real(one); MAX_PROJECTED_LEN];
        for roots in self.roots.chunks_mut(LANES) {
            let mut re = [0.5; LANES];
            let mut im = [0.0; LANES];
            for (lane, new) in roots.iter().enumerate() {
                Complex64 { re: re[lane], im: im[lane] } = new.root;
            }
            let mut at = Folded::new(Complex { re: V::from_array(re), im: V::from_array(im) });

            // A step that does not lower the price is halved.
            let mut best = at.w;
            let mut least = V::splat(f64::INFINITY);
            for _ in 0..EVALUATIONS {
                let (price, step) = price_and_step(self.inputs, at, &mut solved);
                let is_lower = price.lt(least);
                least = price.min(least);
                best = Complex::select(is_lower, at.w, best);
                at.w = Complex::select(is_lower, at.w.minus(step), at.w.plus(best).scale(V::splat(0.5)));
            }

            let z = Complex::select(at.outside, best.conj().scale(one / best.norm_sqr()), best);
            let [re, im, price] = [z.re.to_array(), z.im.abs().to_array(), least.to_array()];
            for (lane, new) in roots.iter_mut().enumerate() {
                *new = NewRoot { root: Complex64::new(re[lane], im[lane]), price: price[lane] };
            }
        }
    }
}

/// Moves each of `roots` downhill in price, for the divisor last projected on. Real ones stay real.
pub(crate) fn price(inputs: &[Multiples], roots: &mut [NewRoot]) {
    simd::run(Pricing { inputs, roots })
}
