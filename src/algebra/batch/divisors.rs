//! The divisors of eight pairs whose roots are simple and match without contest.

use super::inputs::{Inputs, MAX_LEN, sigma};
use super::refine;
use super::schedule::{Answers, Polys};
use crate::algebra::fit::candidate::standardise;
use crate::algebra::fit::options::{Options, Tolerance};
use crate::algebra::fit::tolerance::Measure;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::domain::Domain;
use crate::algebra::roots::complex::lanes::{LaneDiscs, MAX_LANE_DEGREE};
use crate::numeric::simd::{Complex, Kernel, LANES, Lanes, Mask, set_bits};

pub(crate) struct Divisors<'a> {
    pub polys: &'a [Polys<'a, 2>; LANES],
    pub options: &'a Options,
    pub answers: &'a mut Answers<f64>,
}

/// The product of the roots that two inputs share.
struct CommonRoots<V: Lanes> {
    /// Real, but for rounding, once both of each conjugate pair are in.
    form: [Complex<V>; MAX_LEN],
    degree: V,
    /// The lanes in which each root has at most one partner, of its own kind.
    verified: V::Mask,
}

/// As `Domain::ratio_of`.
#[inline(always)]
fn ratio_of<V: Lanes>(domain: Domain, x: Complex<V>) -> [Complex<V>; 2] {
    if domain.basis == Basis::Power {
        return [x, Complex::real(V::splat(1.0))];
    }
    let per_width = V::splat(1.0 / domain.width());
    let from_start = x.minus(Complex::real(V::splat(domain.start)));
    let to_end = Complex::real(V::splat(domain.end)).minus(x);
    [from_start.scale(per_width), to_end.scale(per_width)]
}

impl<V: Lanes> CommonRoots<V> {
    /// Multiplies the form, of at most `len` coefficients, by denominator·u − numerator where `chosen`.
    #[inline(always)]
    fn add(&mut self, len: usize, chosen: V::Mask, [numerator, denominator]: [Complex<V>; 2]) {
        let zero = Complex::real(V::splat(0.0));
        let mut previous = zero;
        for coefficient in &mut self.form[..=len] {
            let product = coefficient.neg_mul_add(numerator, previous.mul_add(denominator, zero));
            previous = *coefficient;
            *coefficient = Complex::select(chosen, product, *coefficient);
        }
        self.degree = self.degree + V::select(chosen, V::splat(1.0), zero.re);
    }

    /// Roots match if they are within 2σ or, under a coefficient tolerance, if their discs meet.
    #[inline(always)]
    fn new([p, q]: [&LaneDiscs<V>; 2], options: &Options) -> Self {
        let zero = V::splat(0.0);
        let one = V::splat(1.0);
        let by_roots = matches!(options.tolerance, Tolerance::Root(_));
        let per_match_distance = V::splat(0.5 / sigma(options).max(f64::MIN_POSITIVE));
        let (p_roots, p_apart) = p.in_x(options.domain, sigma(options));
        let (q_roots, q_apart) = q.in_x(options.domain, sigma(options));

        let mut common = Self { form: [Complex::real(zero); _], degree: zero, verified: p_apart & q_apart };
        common.form[0] = Complex::real(one);
        let mut taken = [one.lt(zero); MAX_LANE_DEGREE];
        for i in 0..p.degree {
            let mut matched = one.lt(zero);
            let mut partner = p_roots[i];
            for j in 0..q.degree {
                let edge = match by_roots {
                    true => p_roots[i].minus(q_roots[j]).scale(per_match_distance).norm_sqr().le(one),
                    false => !p.is_apart(i, q, j),
                };
                // Both real, or on the same side of the axis.
                let is_alike = zero.lt(p.centres[i].im * q.centres[j].im)
                    | (p.centres[i].im.abs() + q.centres[j].im.abs()).le(zero);
                common.verified = common.verified & !(edge & (matched | taken[j] | !is_alike));
                matched = matched | edge;
                taken[j] = taken[j] | edge;
                partner = Complex::select(edge, q_roots[j], partner);
            }

            // The midpoint is the paper's answer. Otherwise P's root is a start for refinement.
            if matched.bits() != 0 {
                let middle = p_roots[i].scale(V::splat(0.5)).plus(partner.scale(V::splat(0.5)));
                let ratio = if by_roots {
                    ratio_of(options.domain, middle)
                } else {
                    [p.centres[i], Complex::real(one)]
                };
                common.add(i + 1, matched, ratio);
            }
        }
        common
    }
}

/// Writes the standard coefficients of the scaled form `divisor` in `lanes`, and returns the lanes in
/// which they are usable.
#[inline(always)]
fn write<V: Lanes>(basis: Basis, divisor: &[V], lanes: u8, answers: &mut Answers<f64>) -> u8 {
    for (k, &scale) in basis.scales(divisor.len()).high.iter().enumerate() {
        let coefficients = (divisor[k] / V::splat(scale)).to_array();
        set_bits(lanes).for_each(|lane| answers[lane].1[k] = coefficients[lane]);
    }

    let mut usable = 0;
    for lane in set_bits(lanes) {
        answers[lane].0 = divisor.len();
        let coefficients = &mut answers[lane].1[..divisor.len()];
        let is_nonzero = standardise(coefficients).abs() > f64::MIN_POSITIVE;
        usable |= u8::from(is_nonzero && coefficients.iter().all(|g| g.is_finite())) << lane;
    }
    usable
}

impl Kernel for Divisors<'_> {
    type Output = u8;

    #[inline(always)]
    fn run<V: Lanes>(self) -> u8 {
        let Self { polys, options, answers } = self;
        let measure = Measure::for_gcd(options);
        // A loop, so that the root finder is compiled once.
        let mut both = [None, None];
        for which in 0..std::hint::black_box(2) {
            both[which] = Some(Inputs::<V>::new(polys, which, &measure));
        }
        let [Some(p), Some(q)] = &mut both else { return 0 };
        let inputs = [p, q];
        let mut common = CommonRoots::new([&inputs[0].discs, &inputs[1].discs], options);
        if measure.is_implied {
            common.verified = common.verified & inputs[0].has_no_residue() & inputs[1].has_no_residue();
            if (common.verified & V::splat(0.0).lt(common.degree)).bits() != 0 {
                inputs[0].weigh_exactly(&measure);
                inputs[1].weigh_exactly(&measure);
            }
        }

        // The lanes of each degree are finished together.
        let mut divisor = [V::splat(0.0); MAX_LEN];
        let mut solved = 0;
        for degree in 0..inputs[0].len.min(inputs[1].len) {
            let wanted = V::splat(degree as f64);
            let mut lanes = common.verified & common.degree.le(wanted) & wanted.le(common.degree);
            let needs_refining = degree > 0 && !matches!(options.tolerance, Tolerance::Root(_));
            if lanes.bits() == 0 || (needs_refining && options.norm != 2.0) {
                continue;
            }

            for k in 0..=degree {
                divisor[k] = common.form[k].re;
            }
            if needs_refining {
                lanes = refine::nearest([inputs[0], inputs[1]], &mut divisor[..=degree], lanes);
            }
            solved |= write(options.domain.basis, &divisor[..=degree], lanes.bits(), answers);
        }
        solved
    }
}
