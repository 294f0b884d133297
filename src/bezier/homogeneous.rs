//! A curve in the frame: its points, derivatives and Taylor series.

use super::view::Curve;
use crate::error::Result;
use crate::geometry::frame::Frame;
use crate::memory;
use crate::poly::basis::small_binomials;
use nalgebra::{Vector3, Vector4};

pub(crate) type Point = Vector3<f64>;
/// (wx, wy, wz, w)
pub(crate) type Weighted = Vector4<f64>;

#[inline(always)]
pub(crate) fn cartesian(point: &Weighted) -> Point {
    point.xyz() / point.w
}

#[derive(Default)]
pub(crate) struct Shape {
    /// At least two; a point is stored twice.
    pub control: Vec<Weighted>,
    pub is_rational: bool,
}

impl Shape {
    pub fn set(&mut self, curve: &Curve, frame: &Frame) -> Result<()> {
        self.control.clear();
        memory::reserve(&mut self.control, curve.count + 1)?;
        self.control.extend((0..curve.count.max(2)).map(|k| {
            let k = k.min(curve.count - 1);
            Point::from(frame.to_frame(curve.point(k))).push(1.0) * curve.weight(k)
        }));
        self.is_rational = curve.weights.is_some();
        Ok(())
    }

    pub fn degree(&self) -> usize {
        self.control.len() - 1
    }

    /// How far the control points reach from the first.
    pub fn size(&self) -> f64 {
        let first = cartesian(&self.control[0]);
        self.control.iter().map(|point| (cartesian(point) - first).amax()).fold(0.0, f64::max)
    }

    /// The point and the derivative at `t`, by Horner's rule in t and 1 − t.
    #[inline]
    pub fn jet(&self, t: f64) -> (Point, Point) {
        let (n, rest) = (self.degree(), 1.0 - t);
        let (mut left, mut right, mut power) = (self.control[0], self.control[1], t);
        for (pair, binomial) in self.control[1..].windows(2).zip(&small_binomials(n - 1)[1..]) {
            left = left * rest + pair[0] * (power * binomial);
            right = right * rest + pair[1] * (power * binomial);
            power *= t;
        }
        let (value, slope) = (left * rest + right * t, (right - left) * n as f64);
        if !self.is_rational {
            return (value.xyz(), slope.xyz());
        }
        let point = cartesian(&value);
        (point, (slope.xyz() - point * slope.w) / value.w)
    }

    pub fn at(&self, t: f64) -> Point {
        self.jet(t).0
    }

    /// Fills `terms` with the Taylor coefficients at `t`. `LEN` is at least their number.
    pub fn taylor<const LEN: usize>(&self, t: f64, terms: &mut [Point]) {
        let (n, rest) = (self.degree(), 1.0 - t);
        let order = (terms.len() - 1).min(n);
        // The points of de Casteljau's algorithm `order` levels from its end.
        let mut level = [Weighted::zeros(); LEN];
        for (first, point) in level[..=order].iter_mut().enumerate() {
            let mut power = 1.0;
            for (control, binomial) in self.control[first..].iter().zip(small_binomials(n - order)) {
                *point = *point * rest + control * (power * binomial);
                power *= t;
            }
        }
        // Term j is C(n, j) times their j-th differences, as a Bernstein polynomial, at t.
        let mut weights = [0.0; LEN];
        for j in 0..terms.len() {
            let (mut term, mut power) = (Weighted::zeros(), 1.0);
            if j <= order {
                for (difference, binomial) in level.iter().zip(small_binomials(order - j)) {
                    term = term * rest + difference * (power * binomial);
                    power *= t;
                }
                term *= small_binomials(n)[j];
                (0..order - j).for_each(|k| level[k] = level[k + 1] - level[k]);
            }
            (terms[j], weights[j]) = (term.xyz(), term.w);
            if self.is_rational {
                terms[j] = (1..=j).fold(terms[j], |term, k| term - terms[j - k] * weights[k]) / weights[0];
            }
        }
    }

    /// A lower bound on how far the curve travels between two parameters.
    pub fn travel(&self, from: f64, to: f64) -> f64 {
        let (start, samples) = (self.at(from), self.degree() + 1);
        (1..=samples)
            .map(|k| (self.at(from + (to - from) * k as f64 / samples as f64) - start).norm())
            .fold(0.0, f64::max)
    }
}

/// A pair of parameters, and the distance between the curves there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub s: f64,
    pub t: f64,
    pub gap: f64,
}

/// A range of a parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub start: f64,
    pub end: f64,
}

impl Span {
    pub const WHOLE: Self = Self { start: 0.0, end: 1.0 };

    pub fn at(t: f64) -> Self {
        Self { start: t, end: t }
    }

    pub fn union(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn lerp(self, share: f64) -> f64 {
        self.clamp((1.0 - share) * self.start + share * self.end)
    }

    /// The start, for NaN.
    pub fn clamp(self, t: f64) -> f64 {
        t.max(self.start).min(self.end)
    }

    pub fn holds(self, t: f64) -> bool {
        self.start <= t && t <= self.end
    }
}

/// Newton's method needs under ten steps at a simple root. At a multiple one it gains at least a
/// third of a bit a step, and this many reach the tolerance.
pub(crate) const MAX_NEWTON_STEPS: usize = 64;

impl Shape {
    /// From `t`, descends to the parameter in `span` that is nearest to `point`. Returns it and the distance.
    pub fn foot(&self, point: &Point, span: Span, mut t: f64) -> (f64, f64) {
        let (mut here, mut slope) = self.jet(t);
        let mut length = 1.0;
        for _ in 0..MAX_NEWTON_STEPS {
            let step = length * (point - here).dot(&slope) / slope.norm_squared();
            let next = span.clamp(t + step);
            if !step.is_finite() || next == t {
                break;
            }
            let (there, next_slope) = self.jet(next);
            let (before, after) = ((point - here).norm_squared(), (point - there).norm_squared());
            // A move this small beside the distance changes its square by less than rounding.
            let is_last = (there - here).norm_squared() <= f64::EPSILON * (before + f64::EPSILON);
            if after < before || is_last {
                (t, here, slope, length) = (next, there, next_slope, 1.0);
            } else {
                length *= 0.25 * (next - t) / step;
            }
            if is_last {
                break;
            }
        }
        (t, (point - here).norm())
    }
}

/// The Gauss–Newton step towards the nearest points of two curves, from their jets.
pub(crate) fn step_to_meet((a, da): (Point, Point), (b, db): (Point, Point)) -> (f64, f64) {
    let (normal, apart) = (da.cross(&db), b - a);
    let inverse = 1.0 / normal.norm_squared();
    (apart.cross(&db).dot(&normal) * inverse, apart.cross(&da).dot(&normal) * inverse)
}
