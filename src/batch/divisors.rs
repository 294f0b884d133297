//! The divisors of eight pairs whose roots are simple and match without contest.

use super::inputs::{Inputs, MAX_LEN, sigma};
use super::{Answers, Polys, refine};
use crate::fit::candidate::standardise;
use crate::fit::options::{Options, Tolerance};
use crate::poly::basis::Basis;
use crate::roots::complex::lanes::MAX_LANE_DEGREE;
use crate::simd::{Kernel, LANES, Lanes, Mask, Pair, set_bits};

pub(crate) struct Divisors<'a> {
    pub polys: &'a [Polys<'a, 2>; LANES],
    pub options: &'a Options,
    pub answers: &'a mut Answers<f64>,
}

/// Multiplies the first `len` coefficients of `form` by denominator·u − numerator, where `chosen`.
#[inline(always)]
fn add_root<V: Lanes>(
    form: &mut [Pair<V>; MAX_LEN],
    len: usize,
    chosen: V::Mask,
    numerator: Pair<V>,
    denominator: Pair<V>,
) {
    let zero = Pair::real(V::splat(0.0));
    let mut previous = zero;
    for coefficient in &mut form[..=len] {
        let product = coefficient.neg_mul_add(numerator, previous.mul_add(denominator, zero));
        (previous, *coefficient) = (*coefficient, Pair::select(chosen, product, *coefficient));
    }
}

impl Kernel for Divisors<'_> {
    type Output = u8;

    #[inline(always)]
    fn run<V: Lanes>(self) -> u8 {
        let Self { polys, options, answers } = self;
        let (zero, one, domain) = (V::splat(0.0), V::splat(1.0), options.domain);
        let inputs = [Inputs::<V>::new(polys, 0, options), Inputs::<V>::new(polys, 1, options)];
        let (p, q, by_roots) =
            (&inputs[0].discs, &inputs[1].discs, matches!(options.tolerance, Tolerance::Root(_)));
        let ((p_roots, p_apart), (q_roots, q_apart)) =
            (p.in_x(domain, sigma(options)), q.in_x(domain, sigma(options)));
        let (mut verified, mut degrees, mut taken) =
            (p_apart & q_apart, zero, [one.lt(zero); MAX_LANE_DEGREE]);
        let mut form = [Pair::real(zero); MAX_LEN];
        form[0] = Pair::real(one);
        let per_reach = V::splat(0.5 / sigma(options).max(f64::MIN_POSITIVE));
        for i in 0..p.degree {
            let (mut matched, mut partner) = (one.lt(zero), p_roots[i]);
            for j in 0..q.degree {
                let edge = if by_roots {
                    p_roots[i].minus(q_roots[j]).scale(per_reach).norm_sqr().le(one)
                } else {
                    !p.is_apart(i, q, j)
                };
                let is_alike = zero.lt(p.centres[i].im * q.centres[j].im)
                    | (p.centres[i].im.abs() + q.centres[j].im.abs()).le(zero);
                verified = verified & !(edge & (matched | taken[j] | !is_alike));
                (matched, taken[j], partner) =
                    (matched | edge, taken[j] | edge, Pair::select(edge, q_roots[j], partner));
            }
            if matched.bits() == 0 {
                continue;
            }
            degrees = degrees + V::select(matched, one, zero);
            let middle = p_roots[i].scale(V::splat(0.5)).plus(partner.scale(V::splat(0.5)));
            let (numerator, denominator) = match (by_roots, domain.basis) {
                (false, _) => (p.centres[i], Pair::real(one)),
                (true, Basis::Power) => (middle, Pair::real(one)),
                (true, Basis::Bernstein) => {
                    let (start, end, per_width) =
                        (V::splat(domain.start), V::splat(domain.end), V::splat(1.0 / domain.width()));
                    (
                        middle.minus(Pair::real(start)).scale(per_width),
                        Pair::real(end).minus(middle).scale(per_width),
                    )
                }
            };
            add_root(&mut form, i + 1, matched, numerator, denominator);
        }

        let (mut divisor, mut settled) = ([zero; MAX_LEN], 0);
        for degree in 0..=p.degree.min(q.degree) {
            let of_degree = V::splat(degree as f64);
            let mut lanes = verified & degrees.le(of_degree) & of_degree.le(degrees);
            if lanes.bits() == 0 || (degree > 0 && !by_roots && options.norm != 2.0) {
                continue;
            }
            for k in 0..=degree {
                divisor[k] = form[k].re;
            }
            if degree > 0 && !by_roots {
                lanes = refine::nearest(&inputs, &mut divisor[..=degree], lanes);
            }
            let scales = domain.basis.scales(degree + 1);
            for (k, &scale) in scales.high.iter().enumerate() {
                let coefficients = (divisor[k] / V::splat(scale)).to_array();
                set_bits(lanes.bits()).for_each(|lane| answers[lane].1[k] = coefficients[lane]);
            }
            for lane in set_bits(lanes.bits()) {
                answers[lane].0 = degree + 1;
                settled |= u8::from(
                    standardise(&mut answers[lane].1[..=degree]).abs() > f64::MIN_POSITIVE
                        && answers[lane].1[..=degree].iter().all(|g| g.is_finite()),
                ) << lane;
            }
        }
        settled
    }
}
