//! A planar curve on the stack, evaluated and split at eight parameters at once.

use crate::bezier::view::Curve;
use crate::geometry::frame::Frame;
use crate::linalg::float::{larger, smaller};
use crate::poly::lanes::{evaluate, restrict};
use crate::simd::Lanes;

/// Eight points of the plane.
#[derive(Clone, Copy)]
pub(crate) struct Points<V> {
    pub x: V,
    pub y: V,
}

impl<V: Lanes> Points<V> {
    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> V {
        self.y.neg_mul_add(other.x, self.x * other.y)
    }

    /// |x| + |y|, a cheap bound on the length.
    #[inline(always)]
    pub fn taxicab(self) -> V {
        self.x.abs() + self.y.abs()
    }
}

/// Eight pieces of one curve.
pub(crate) struct Arcs<V, const CAP: usize> {
    pub points: [Points<V>; CAP],
    /// The derivative on a piece is a positive combination of its legs. Times this, the weights
    /// add up to at least the degree; over this, to at most the degree (Floater 1992).
    pub evenness: V,
}

/// Up to `CAP` weighted control points. Methods take their number, so that it can be a constant.
pub(crate) struct Planar<const CAP: usize, const RATIONAL: bool> {
    x: [f64; CAP],
    y: [f64; CAP],
    w: [f64; CAP],
}

impl<const CAP: usize, const RATIONAL: bool> Planar<CAP, RATIONAL> {
    /// `curve` in the frame, elevated to `len` points.
    #[inline(always)]
    pub fn new(curve: &Curve, frame: &Frame, len: usize) -> Self {
        let mut planar = Self { x: [0.0; CAP], y: [0.0; CAP], w: [1.0; CAP] };
        for (k, point) in curve.points.as_chunks::<2>().0.iter().enumerate().take(len) {
            let ([x, y, _], weight) =
                (frame.to_frame([point[0], point[1], 0.0]), if RATIONAL { curve.weight(k) } else { 1.0 });
            (planar.x[k], planar.y[k], planar.w[k]) = (x * weight, y * weight, weight);
        }
        for count in curve.count..len {
            for values in [&mut planar.x, &mut planar.y, &mut planar.w] {
                values[count] = values[count - 1];
                (1..count)
                    .rev()
                    .for_each(|k| values[k] += (values[k - 1] - values[k]) * (k as f64 / count as f64));
            }
        }
        planar
    }

    #[inline(always)]
    pub fn point(&self, k: usize) -> (f64, f64) {
        if RATIONAL { (self.x[k] / self.w[k], self.y[k] / self.w[k]) } else { (self.x[k], self.y[k]) }
    }

    /// Bounds on the lengths of the second and third derivatives, over the whole curve.
    #[inline(always)]
    pub fn derivative_bounds(&self, len: usize) -> (f64, f64) {
        let (mut x, mut y, mut w) = (self.x, self.y, self.w);
        let (mut radius, mut least_weight) = (0.0, 1.0);
        if RATIONAL {
            let centre = (x[len / 2] / w[len / 2], y[len / 2] / w[len / 2]);
            for k in 0..len {
                (x[k], y[k]) = (x[k] - centre.0 * w[k], y[k] - centre.1 * w[k]);
                (radius, least_weight) =
                    (larger(radius, (x[k].abs() + y[k].abs()) / w[k]), smaller(least_weight, w[k]));
            }
        }
        let (mut of_numerator, mut of_weight, mut factor) = ([0.0; 4], [0.0; 4], 1.0);
        for order in 1..len.min(4) {
            factor *= (len - order) as f64;
            for k in 0..len - order {
                (x[k], y[k], w[k]) = (x[k + 1] - x[k], y[k + 1] - y[k], w[k + 1] - w[k]);
                of_numerator[order] = larger(of_numerator[order], x[k] * x[k] + y[k] * y[k]);
                of_weight[order] = larger(of_weight[order], factor * w[k].abs());
            }
            of_numerator[order] = factor * of_numerator[order].sqrt();
        }
        if !RATIONAL {
            return (of_numerator[2], of_numerator[3]);
        }
        // Leibniz's rule for the numerator wA.
        let ([_, x1, x2, x3], [_, w1, w2, w3]) = (of_numerator, of_weight);
        let first = (x1 + w1 * radius) / least_weight;
        let second = (x2 + 2.0 * w1 * first + w2 * radius) / least_weight;
        (second, (x3 + 3.0 * (w1 * second + w2 * first) + w3 * radius) / least_weight)
    }

    /// The pieces on [from, from + width].
    #[inline(always)]
    pub fn arcs<V: Lanes>(&self, len: usize, from: V, width: V) -> Arcs<V, CAP> {
        let one = V::splat(1.0);
        let share = width / (one - from);
        let (x, y) = (
            restrict::<V, CAP>(&self.x[..len], from, share),
            restrict::<V, CAP>(&self.y[..len], from, share),
        );
        let mut arcs = Arcs { points: [Points { x: one, y: one }; CAP], evenness: one };
        for k in 0..len {
            arcs.points[k] = Points { x: x[k], y: y[k] };
        }
        if RATIONAL {
            let w = restrict::<V, CAP>(&self.w[..len], from, share);
            let (mut least, mut most) = (w[0], w[0]);
            for k in 0..len {
                let inverse = one / w[k];
                arcs.points[k] = Points { x: x[k] * inverse, y: y[k] * inverse };
                (least, most) = (least.min(w[k]), most.max(w[k]));
            }
            arcs.evenness = (least * least) / (most * most);
        }
        arcs
    }

    /// The points and the derivatives at `t`.
    #[inline(always)]
    pub fn jet<V: Lanes>(&self, len: usize, t: V) -> (Points<V>, Points<V>) {
        let ((x, dx), (y, dy)) = (evaluate(&self.x[..len], t), evaluate(&self.y[..len], t));
        if !RATIONAL {
            return (Points { x, y }, Points { x: dx, y: dy });
        }
        let (w, dw) = evaluate(&self.w[..len], t);
        let inverse = V::splat(1.0) / w;
        let point = Points { x: x * inverse, y: y * inverse };
        (point, Points { x: dw.neg_mul_add(point.x, dx) * inverse, y: dw.neg_mul_add(point.y, dy) * inverse })
    }
}
