//! A planar curve on the stack, evaluated and split at eight parameters at once.

use super::centred::Centred;
use crate::algebra::poly::casteljau::{elevate_once, restrict_lanes};
use crate::algebra::poly::coefficient::{Broadcast, Coefficient};
use crate::algebra::poly::horner::bernstein;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::contact::newton::Cross;
use crate::geometry::vector::Homogeneous;
use crate::numeric::linalg::float::{larger, smaller};
use crate::numeric::simd::Lanes;

/// The highest degree with a quick path has this many points; its pieces fill 13 KiB of stack.
pub(super) const MAX_LEN: usize = 33;

/// Eight points of the plane.
#[derive(Clone, Copy)]
pub(super) struct Points<V> {
    pub x: V,
    pub y: V,
}

impl<V: Lanes> Coefficient<V> for Points<V> {
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
    #[inline(always)]
    fn times(self, factor: V) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
    #[inline(always)]
    fn times_plus(self, factor: V, term: Self) -> Self {
        Self { x: self.x.mul_add(factor, term.x), y: self.y.mul_add(factor, term.y) }
    }
    #[inline(always)]
    fn towards(self, other: Self, share: V) -> Self {
        Self { x: self.x.lerp(other.x, share), y: self.y.lerp(other.y, share) }
    }
}

impl<V: Lanes> Points<V> {
    /// |x| + |y|, a cheap bound on the length.
    #[inline(always)]
    pub fn taxicab(self) -> V {
        self.x.abs() + self.y.abs()
    }
}

impl<V: Lanes> Cross for Points<V> {
    type Product = V;
    type Scalar = V;
    #[inline(always)]
    fn cross(self, other: Self) -> V {
        self.y.neg_mul_add(other.x, self.x * other.y)
    }
    #[inline(always)]
    fn in_units_of(unit: V, products: [V; 2]) -> [V; 2] {
        let inverse = V::splat(1.0) / unit;
        [products[0] * inverse, products[1] * inverse]
    }
}

/// Eight pieces of one curve.
pub(super) struct Pieces<V, const CAP: usize> {
    pub points: [Points<V>; CAP],
    /// (least weight / greatest)². The derivative on a piece is a positive combination of its legs,
    /// whose factors add up to between the degree times this and the degree over this (Floater 1992).
    pub evenness: V,
}

/// Bounds on the lengths of two derivatives, over the whole curve.
#[derive(Clone, Copy)]
pub(super) struct DerivativeBounds {
    pub second: f64,
    pub third: f64,
}

/// Up to `CAP` homogeneous control points. Methods take their number, so that it can be a constant.
#[derive(Clone, Copy)]
pub(super) struct Planar<const CAP: usize, const RATIONAL: bool> {
    x: [f64; CAP],
    y: [f64; CAP],
    w: [f64; CAP],
}

impl<const CAP: usize, const RATIONAL: bool> Planar<CAP, RATIONAL> {
    const IS_CUBIC: bool = CAP == 4 && !RATIONAL;

    /// `curve`, elevated to `len` points.
    #[inline(always)]
    pub fn new(curve: Bezier, len: usize) -> Self {
        let mut planar = Self { x: [0.0; CAP], y: [0.0; CAP], w: [1.0; CAP] };
        if CAP == 4 && curve.control.len() == 4 {
            for k in 0..4 {
                [planar.x[k], planar.y[k], _, planar.w[k]] = match RATIONAL {
                    true => curve.homogeneous(k).0,
                    false => Bezier { is_rational: false, ..curve }.point(k).weighted(1.0).0,
                };
            }
            return planar;
        }

        for k in 0..curve.control.len().min(len) {
            [planar.x[k], planar.y[k], _, planar.w[k]] = curve.homogeneous(k).0;
        }

        for count in curve.control.len()..len {
            for values in [&mut planar.x, &mut planar.y, &mut planar.w] {
                elevate_once(&mut values[..=count]);
            }
        }
        planar
    }

    #[inline(always)]
    fn point(&self, k: usize) -> [f64; 2] {
        if RATIONAL { [self.x[k] / self.w[k], self.y[k] / self.w[k]] } else { [self.x[k], self.y[k]] }
    }

    /// Bounds on derivatives 0 to 3 of the numerator and of the weight. Entry 0 is not filled.
    #[inline(always)]
    fn homogeneous_bounds(mut self, len: usize) -> [[f64; 4]; 2] {
        let first = self.differentiate(len);
        let second = self.differentiate(len - 1);
        let third = self.differentiate(len.saturating_sub(2));
        [[0.0, first[0], second[0], third[0]], [0.0, first[1], second[1], third[1]]]
    }

    /// Replaces `len` control points by those of the derivative, and returns bounds on its numerator and weight.
    #[inline(always)]
    fn differentiate(&mut self, len: usize) -> [f64; 2] {
        let degree = len.saturating_sub(1);
        let [mut square, mut weight] = [0.0; 2];
        for k in 0..degree {
            self.x[k] = (self.x[k + 1] - self.x[k]) * degree as f64;
            self.y[k] = (self.y[k + 1] - self.y[k]) * degree as f64;
            self.w[k] = (self.w[k + 1] - self.w[k]) * degree as f64;
            square = larger(square, self.x[k] * self.x[k] + self.y[k] * self.y[k]);
            weight = larger(weight, self.w[k].abs());
        }
        [square.sqrt(), weight]
    }

    #[inline(always)]
    pub fn derivative_bounds(&self, len: usize) -> DerivativeBounds {
        if !RATIONAL {
            let [[_, _, second, third], _] = self.homogeneous_bounds(len);
            return DerivativeBounds { second, third };
        }

        // The bounds grow with the distance from the origin, so that is moved to the middle point.
        let mut centred = *self;
        let centre = self.point(len / 2);
        let mut radius = 0.0;
        let mut least_weight = 1.0;
        for k in 0..len {
            centred.x[k] -= centre[0] * self.w[k];
            centred.y[k] -= centre[1] * self.w[k];
            radius = larger(radius, (centred.x[k].abs() + centred.y[k].abs()) / self.w[k]);
            least_weight = smaller(least_weight, self.w[k]);
        }

        // Leibniz's rule for the numerator X = wA, solved for each derivative of A in turn.
        let [[_, x1, x2, x3], [_, w1, w2, w3]] = centred.homogeneous_bounds(len);
        let first = (x1 + w1 * radius) / least_weight;
        let second = (x2 + 2.0 * w1 * first + w2 * radius) / least_weight;
        let third = (x3 + 3.0 * (w1 * second + w2 * first) + w3 * radius) / least_weight;
        DerivativeBounds { second, third }
    }

    #[inline(always)]
    pub fn second_derivative_bound(&self, len: usize) -> f64 {
        if !Self::IS_CUBIC {
            return self.derivative_bounds(len).second;
        }
        let difference = |values: &[f64]| (values[2] - values[1]) - (values[1] - values[0]);
        let square = |k: usize| difference(&self.x[k..]).powi(2) + difference(&self.y[k..]).powi(2);
        6.0 * larger(square(0), square(1)).sqrt()
    }

    /// The pieces on [from, from + width].
    #[inline(always)]
    pub fn pieces<V: Lanes>(&self, len: usize, from: V, width: V) -> Pieces<V, CAP> {
        let one = V::splat(1.0);
        let mut pieces = Pieces { points: [Points { x: one, y: one }; CAP], evenness: one };
        if Self::IS_CUBIC {
            let [x, y] =
                [Centred::new(&self.x).restrict(from, width), Centred::new(&self.y).restrict(from, width)];
            for k in 0..4 {
                pieces.points[k] = Points { x: x[k], y: y[k] };
            }
            return pieces;
        }

        let share = width / (one - from);
        for k in 0..len {
            pieces.points[k] = Points { x: V::splat(self.x[k]), y: V::splat(self.y[k]) };
        }
        restrict_lanes(&mut pieces.points[..len], from, share);

        if RATIONAL {
            let mut w = [one; CAP];
            for k in 0..len {
                w[k] = V::splat(self.w[k]);
            }
            restrict_lanes(&mut w[..len], from, share);
            let mut least = w[0];
            let mut most = w[0];
            for k in 0..len {
                pieces.points[k] = pieces.points[k].times(one / w[k]);
                least = least.min(w[k]);
                most = most.max(w[k]);
            }
            pieces.evenness = (least * least) / (most * most);
        }
        pieces
    }

    /// The points and the derivatives at `t`.
    #[inline(always)]
    pub fn jet<V: Lanes>(&self, len: usize, t: V) -> (Points<V>, Points<V>) {
        if Self::IS_CUBIC {
            let [[x, dx, _], [y, dy, _]] = [Centred::new(&self.x).taylor(t), Centred::new(&self.y).taylor(t)];
            return (Points { x, y }, Points { x: dx, y: dy });
        }

        let (x, dx): (V, V) = bernstein(Broadcast(&self.x[..len]), t);
        let (y, dy): (V, V) = bernstein(Broadcast(&self.y[..len]), t);
        if !RATIONAL {
            return (Points { x, y }, Points { x: dx, y: dy });
        }

        let (w, dw): (V, V) = bernstein(Broadcast(&self.w[..len]), t);
        let inverse = V::splat(1.0) / w;
        let point = Points { x: x * inverse, y: y * inverse };
        (point, Points { x: dw.neg_mul_add(point.x, dx) * inverse, y: dw.neg_mul_add(point.y, dy) * inverse })
    }
}

/// A bound on the second derivative of the last coordinate of a curve.
pub(super) fn second_derivative_of_depth(control: &[Homogeneous], is_rational: bool) -> f64 {
    fn bound<const CAP: usize, const RATIONAL: bool>(control: &[Homogeneous]) -> f64 {
        let mut depth = Planar::<CAP, RATIONAL> { x: [0.0; CAP], y: [0.0; CAP], w: [1.0; CAP] };
        for (k, point) in control.iter().enumerate().take(CAP) {
            [_, _, depth.x[k], depth.w[k]] = point.0;
        }
        depth.derivative_bounds(control.len().min(CAP)).second
    }
    if control.len() <= 4 && !is_rational {
        bound::<4, false>(control)
    } else {
        bound::<MAX_LEN, true>(control)
    }
}

#[cfg(test)]
pub(super) mod testing {
    use super::*;
    use crate::curves::bezier::evaluate::testing::{random_control, rational};
    use crate::geometry::vector::{Homogeneous, Vector};

    /// The greatest length of a derivative, by brute force.
    pub fn sampled_derivative(curve: Bezier, order: usize) -> f64 {
        let at = |k: u32| {
            let mut terms = [Vector::ZERO; 4];
            curve.taylor::<4>(f64::from(k) / 256.0, &mut terms);
            terms[order].norm() * (1..=order).product::<usize>() as f64
        };
        (0..=256).map(at).fold(0.0, f64::max)
    }

    pub fn planar(control: &[Homogeneous]) -> Planar<8, true> {
        let [x, y, w] =
            [0, 1, 3].map(|i| std::array::from_fn(|k| control.get(k).map_or(1.0, |point| point[i])));
        Planar { x, y, w }
    }

    #[test]
    fn derivatives_stay_within_their_bounds() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in (1..8).cycle().take(300) {
            let ratio = [1.0, 2.0, 1e3][random.usize(0..3)];
            let control = random_control(&mut random, degree, 2, ratio);
            let bounds = planar(&control).derivative_bounds(degree + 1);
            for (order, bound) in [(2, bounds.second), (3, bounds.third)] {
                assert!(sampled_derivative(rational(&control), order) <= bound * (1.0 + 1e-12) + 1e-12);
            }
        }
    }
}
