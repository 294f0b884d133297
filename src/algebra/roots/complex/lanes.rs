//! Aberth's iteration and its verification on eight polynomials of one low degree, one to a lane.
//! What a lane returns does not depend on the others.

use super::aberth::repel;
use super::disc::{measure, share_for_joint_roots};
use super::folded::Folded;
use super::low_degree::{MAX_LOW_SWEEPS, low_step};
use super::points::NEARLY_REAL;
use super::radicals::{self, CLOSED_FORM_DEGREE};
use super::starts::rough_direction;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::domain::Domain;
use crate::numeric::simd::{Complex, Lanes, Mask};

pub(crate) const MAX_LANE_DEGREE: usize = 8;

/// Discs about every root, conjugates too.
pub(crate) struct LaneDiscs<V: Lanes> {
    pub degree: usize,
    pub centres: [Complex<V>; MAX_LANE_DEGREE],
    radii: [V; MAX_LANE_DEGREE],
    /// 1/(1 + |centre|²)
    shrinks: [V; MAX_LANE_DEGREE],
    /// The lanes whose roots are verified, finite, and in disjoint discs.
    pub simple: V::Mask,
}

#[inline(always)]
fn start<V: Lanes>(form: &[V], points: &mut [Complex<V>]) {
    /// Tuning: points alternate between two circles, and are turned off the real axis. Any such
    /// values converge; these save a sweep or so on random input.
    const RADII: [f64; 2] = [0.6, 1.6];
    const FIRST_TURN: f64 = 0.3;

    let degree = points.len();
    if degree <= CLOSED_FORM_DEGREE {
        return points.copy_from_slice(&radicals::roots(form)[..degree]);
    }

    // The geometric mean of the moduli is the n-th root of |c₀/cₙ|; the power 3/16 is near enough.
    let fourth_root = (form[0] / form[degree]).abs().sqrt().sqrt();
    let radius = (fourth_root * fourth_root.sqrt()).sqrt();
    for (k, point) in points.iter_mut().enumerate() {
        let (cos, sin) = rough_direction((k as f64 + FIRST_TURN) / degree as f64);
        *point = Complex { re: V::splat(cos), im: V::splat(sin) }.scale(radius * V::splat(RADII[k % 2]));
    }
}

#[inline(always)]
fn iterate<V: Lanes>(form: &[V], points: &mut [Complex<V>]) {
    let degree = points.len();
    let zero = V::splat(0.0);
    // A lane stops for good after a sweep of short steps, whatever the others still need.
    let mut moving = zero.le(zero);
    for _ in 0..MAX_LOW_SWEEPS {
        let mut any_long = zero.lt(zero);
        for k in 0..degree {
            let mut repulsion = Complex::real(zero);
            // The point that moved last comes last, so that its step overlaps this one.
            for j in (k + 1..degree).chain(0..k) {
                repel(&mut repulsion, points[k], points[j]);
            }
            let (step, is_long) = low_step(form, points[k], repulsion);
            points[k] = Complex::select(moving, points[k].minus(step), points[k]);
            any_long = any_long | is_long;
        }

        moving = moving & any_long;
        if moving.bits() == 0 {
            break;
        }
    }
}

/// `root` made exactly real if it nearly is, or under the axis the exact conjugate of its partner.
#[inline(always)]
fn symmetrised<V: Lanes>(root: Complex<V>, all: &[Complex<V>]) -> Complex<V> {
    let mut result = root;
    let mut nearest = V::splat(f64::INFINITY);
    for other in all {
        let distance = other.conj().minus(root).norm_sqr();
        result = Complex::select(distance.lt(nearest) & root.im.lt(V::splat(0.0)), other.conj(), result);
        nearest = distance.min(nearest);
    }

    let is_real = root.im.abs().le(root.re.abs() * V::splat(NEARLY_REAL));
    Complex::select(is_real, Complex::real(root.re), result)
}

impl<V: Lanes> LaneDiscs<V> {
    /// Coefficient k of each scaled form may move by `allowed * sizes[k]`.
    #[inline(always)]
    pub fn new(basis: Basis, form: &[V], sizes: &[V], allowed: V) -> Self {
        let degree = (form.len() - 1).min(MAX_LANE_DEGREE);
        let zero = V::splat(0.0);
        let one = V::splat(1.0);
        let mut found = [Complex::real(zero); MAX_LANE_DEGREE];
        start(form, &mut found[..degree]);
        iterate(form, &mut found[..degree]);

        let mut discs =
            Self { degree, centres: found, radii: [zero; _], shrinks: [zero; _], simple: zero.lt(one) };
        for k in 0..degree {
            let z = symmetrised(found[k], &found[..degree]);
            let folded = Folded::new(z);
            let (is_root, radius) = measure(form, folded, folded.bound(sizes) * allowed);
            discs.centres[k] = z;
            discs.radii[k] = radius;
            discs.shrinks[k] = one / (one + z.norm_sqr());

            // The disc must be clear of its conjugate, of x = ∞ at u = −1, and of the other discs.
            let is_clear = z.im.abs().le(zero) | radius.lt(z.im.abs() * discs.shrinks[k]);
            discs.simple = discs.simple & is_root & is_clear;
            if basis == Basis::Bernstein {
                let to_infinity = z.plus(Complex::real(one)).norm_sqr() * discs.shrinks[k] * V::splat(0.5);
                discs.simple = discs.simple & (radius * radius).lt(to_infinity);
            }
            for j in 0..k {
                discs.simple = discs.simple & discs.is_apart(k, &discs, j);
            }
        }
        discs
    }

    /// The lanes in which the roots multiply out to the `form` that `new` was given, within its tolerance.
    #[inline(always)]
    pub fn multiply_out_to(&self, form: &[V], sizes: &[V], allowed: V) -> V::Mask {
        // The leading coefficients come first.
        let mut product = [Complex::real(V::splat(0.0)); MAX_LANE_DEGREE + 1];
        product[0] = Complex::real(form[self.degree]);
        for count in 0..self.degree {
            for k in (0..=count).rev() {
                product[k + 1] = product[k].neg_mul_add(self.centres[count], product[k + 1]);
            }
        }

        let share = share_for_joint_roots(self.degree + 1, allowed);
        let mut is_near = self.simple;
        for k in 0..self.degree {
            is_near = is_near & (product[self.degree - k].re - form[k]).abs().le(share * sizes[k]);
        }
        is_near
    }

    /// The lanes in which the moduli of the roots are within a factor of √`ratio_sqr`.
    #[inline(always)]
    pub fn are_within_factor(&self, ratio_sqr: f64) -> V::Mask {
        let mut least = V::splat(f64::INFINITY);
        let mut most = V::splat(0.0);
        for centre in &self.centres[..self.degree] {
            least = least.min(centre.norm_sqr());
            most = most.max(centre.norm_sqr());
        }
        most.lt(least * V::splat(ratio_sqr))
    }

    /// Whether disc `k` is clear of disc `j` of `other`.
    #[inline(always)]
    pub fn is_apart(&self, k: usize, other: &Self, j: usize) -> V::Mask {
        let joint = self.radii[k] + other.radii[j];
        (joint * joint)
            .lt(self.centres[k].minus(other.centres[j]).norm_sqr() * self.shrinks[k] * other.shrinks[j])
    }

    /// The roots in x, and the lanes in which they are finite and further than `sigma` apart.
    #[inline(always)]
    pub fn in_x(&self, domain: Domain, sigma: f64) -> ([Complex<V>; MAX_LANE_DEGREE], V::Mask) {
        let mut roots = self.centres;
        let mut apart = self.simple;
        let one = V::splat(1.0);
        let width = V::splat(domain.width());
        for k in 0..self.degree {
            if domain.basis == Basis::Bernstein {
                // As in `Domain::x_of`.
                let Complex { re, im } = roots[k];
                let inverse = one / Complex { re: one + re, im }.norm_sqr();
                let t = re.mul_add(one + re, im * im) * inverse;
                let rest = (one + re) * inverse;
                let x = V::select(
                    t.le(rest),
                    width.mul_add(t, V::splat(domain.start)),
                    width.neg_mul_add(rest, V::splat(domain.end)),
                );
                roots[k] = Complex { re: x, im: width * (im * inverse) };
            }

            apart = apart & (roots[k].re.abs() + roots[k].im.abs()).lt(V::splat(f64::INFINITY));
            for j in 0..k {
                let offset = roots[k].minus(roots[j]);
                apart = apart & V::splat(sigma).lt(offset.re.abs().max(offset.im.abs()));
            }
        }
        (roots, apart)
    }
}
