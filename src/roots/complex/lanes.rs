//! Aberth's iteration and its verification on eight polynomials of one low degree, one to a lane.
//! What a lane returns does not depend on the others.

use super::aberth::{MAX_LOW_SWEEPS, low_step, repel};
use super::disc::measure;
use super::horner::{Coefficients, Folded};
use super::radicals::{self, CLOSED_FORM_DEGREE};
use super::solve::NEARLY_REAL;
use super::starts::rough_direction;
use crate::poly::basis::{Basis, Domain};
use crate::simd::{Lanes, Mask, Pair};

pub(crate) const MAX_LANE_DEGREE: usize = 8;

impl<V: Lanes> Coefficients<V> for &[V] {
    #[inline(always)]
    fn degree(self) -> usize {
        self.len() - 1
    }
    #[inline(always)]
    fn get(self, k: usize) -> V {
        self[k]
    }
}

/// Discs about every root, conjugates too.
pub(crate) struct LaneDiscs<V: Lanes> {
    pub degree: usize,
    pub centres: [Pair<V>; MAX_LANE_DEGREE],
    radii: [V; MAX_LANE_DEGREE],
    /// 1/(1 + |centre|²)
    shrinks: [V; MAX_LANE_DEGREE],
    /// The lanes whose roots are verified, finite, and in disjoint discs.
    pub simple: V::Mask,
}

#[inline(always)]
fn iterate<V: Lanes>(form: &[V], points: &mut [Pair<V>]) {
    let (degree, zero, one) = (points.len(), V::splat(0.0), V::splat(1.0));
    if degree <= CLOSED_FORM_DEGREE {
        points.copy_from_slice(&radicals::roots(form)[..degree]);
    } else {
        // About the geometric mean of the moduli, and not symmetric about the real axis.
        let fourth_root = (form[0] / form[degree]).abs().sqrt().sqrt();
        let radius = (fourth_root * fourth_root.sqrt()).sqrt();
        for (k, point) in points.iter_mut().enumerate() {
            let (cos, sin) = rough_direction((k as f64 + 0.3) / degree as f64);
            *point =
                Pair { re: V::splat(cos), im: V::splat(sin) }.scale(radius * V::splat(0.6 + (k % 2) as f64));
        }
    }
    let mut moving = zero.lt(one);
    for _ in 0..MAX_LOW_SWEEPS {
        let mut any_long = one.lt(zero);
        for k in 0..degree {
            let mut repulsion = Pair::real(zero);
            // The point that moved last comes last, so that its step overlaps this one.
            for j in (k + 1..degree).chain(0..k) {
                repel(&mut repulsion, points[k], points[j]);
            }
            let (step, is_long) = low_step(form, points[k], repulsion);
            (points[k], any_long) =
                (Pair::select(moving, points[k].minus(step), points[k]), any_long | is_long);
        }
        moving = moving & any_long;
        if moving.bits() == 0 {
            break;
        }
    }
}

impl<V: Lanes> LaneDiscs<V> {
    /// Coefficient k of each scaled form may move by `allowed * scales[k]`.
    #[inline(always)]
    pub fn new(basis: Basis, form: &[V], scales: &[f64], allowed: V) -> Self {
        let (degree, zero, one) = ((form.len() - 1).min(MAX_LANE_DEGREE), V::splat(0.0), V::splat(1.0));
        let mut centres = [Pair::real(zero); MAX_LANE_DEGREE];
        iterate(form, &mut centres[..degree]);
        let found = centres;
        for k in 0..degree {
            // A root under the axis becomes the exact conjugate of its partner.
            let (mut nearest, is_real) =
                (V::splat(f64::INFINITY), found[k].im.abs().le(found[k].re.abs() * V::splat(NEARLY_REAL)));
            for other in &found[..degree] {
                let distance = other.conj().minus(found[k]).norm_sqr();
                centres[k] =
                    Pair::select(distance.lt(nearest) & found[k].im.lt(zero), other.conj(), centres[k]);
                nearest = distance.min(nearest);
            }
            centres[k] = Pair::select(is_real, Pair::real(found[k].re), centres[k]);
        }
        let mut discs = Self { degree, centres, radii: [zero; _], shrinks: [zero; _], simple: zero.lt(one) };
        for k in 0..degree {
            let (z, folded) = (centres[k], Folded::new(centres[k]));
            let (is_root, radius) = measure(form, folded, folded.bound(scales) * allowed);
            (discs.radii[k], discs.shrinks[k]) = (radius, one / (one + z.norm_sqr()));
            discs.simple =
                discs.simple & is_root & (z.im.abs().le(zero) | radius.lt(z.im.abs() * discs.shrinks[k]));
            if basis == Basis::Bernstein {
                let to_infinity = z.plus(Pair::real(one)).norm_sqr() * discs.shrinks[k] * V::splat(0.5);
                discs.simple = discs.simple & (radius * radius).lt(to_infinity);
            }
            for j in 0..k {
                discs.simple = discs.simple & discs.is_apart(k, &discs, j);
            }
        }
        discs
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
    pub fn in_x(&self, domain: Domain, sigma: f64) -> ([Pair<V>; MAX_LANE_DEGREE], V::Mask) {
        let (mut roots, mut apart, one, width) =
            (self.centres, self.simple, V::splat(1.0), V::splat(domain.width()));
        for k in 0..self.degree {
            if domain.basis == Basis::Bernstein {
                let Pair { re, im } = roots[k];
                let inverse = one / Pair { re: one + re, im }.norm_sqr();
                let (t, rest) = (re.mul_add(one + re, im * im) * inverse, (one + re) * inverse);
                let x = V::select(
                    t.le(rest),
                    width.mul_add(t, V::splat(domain.start)),
                    width.neg_mul_add(rest, V::splat(domain.end)),
                );
                roots[k] = Pair { re: x, im: width * (im * inverse) };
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
