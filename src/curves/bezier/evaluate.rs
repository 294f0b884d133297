//! A curve in a frame: its points, derivatives and Taylor series.

use crate::algebra::poly::binomials::small_binomials;
use crate::algebra::poly::coefficient::Coefficient;
use crate::algebra::poly::horner::bernstein;
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Homogeneous, Vector};
use crate::numeric::linalg::float::power_of_two;

/// A curve over [0, 1]: that of `control`, times `scale`, plus `shift`. So points that were prepared
/// once serve in any frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bezier<'a> {
    /// At least two; a curve that is a point has it twice.
    pub control: &'a [Homogeneous],
    /// Otherwise every weight is 1.
    pub is_rational: bool,
    pub scale: f64,
    pub shift: Vector,
}

/// Evaluates `$body` with `$control` bound to the points, in a copy for each low degree, where its loops unroll.
macro_rules! unrolled {
    ($points:expr, |$control:ident| $body:expr) => {
        if let Ok($control) = <&[_; 4]>::try_from($points).map(<[_; 4]>::as_slice) {
            $body
        } else if let Ok($control) = <&[_; 3]>::try_from($points).map(<[_; 3]>::as_slice) {
            $body
        } else if let Ok($control) = <&[_; 2]>::try_from($points).map(<[_; 2]>::as_slice) {
            $body
        } else {
            let $control = $points;
            $body
        }
    };
}
pub(super) use unrolled;

/// A point of a curve, and the derivative there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jet {
    pub point: Vector,
    pub velocity: Vector,
}

impl<'a> Bezier<'a> {
    /// The curve of `control`, where it stands.
    #[inline]
    pub fn new(control: &'a [Homogeneous], is_rational: bool) -> Self {
        Self { control, is_rational, scale: 1.0, shift: Vector::ZERO }
    }

    #[inline]
    pub fn degree(self) -> usize {
        self.control.len() - 1
    }

    /// Whether it is a polynomial cubic, the commonest kind.
    #[inline]
    pub fn is_cubic(self) -> bool {
        self.control.len() == 4 && !self.is_rational
    }

    /// Control point `k` in the frame, times its weight.
    #[inline(always)]
    pub fn homogeneous(self, k: usize) -> Homogeneous {
        let [x, y, z] = (self.control[k].numerator() * self.scale + self.shift * self.control[k].weight()).0;
        Coordinates([x, y, z, self.control[k].weight()])
    }

    /// Control point `k` in the frame.
    #[inline(always)]
    pub fn point(self, k: usize) -> Vector {
        let point = if self.is_rational { self.control[k].cartesian() } else { self.control[k].numerator() };
        point * self.scale + self.shift
    }

    /// The points at 0 and at 1.
    #[inline]
    pub fn ends(self) -> [Vector; 2] {
        [self.point(0), self.point(self.degree())]
    }

    /// The box of the control points.
    #[inline]
    pub fn bounds(self) -> Bounds {
        Bounds::of((0..self.control.len()).map(|k| self.point(k)))
    }

    /// The largest weight over the smallest.
    #[inline(always)]
    pub fn weight_ratio(self) -> f64 {
        if !self.is_rational {
            return 1.0;
        }
        let first = Interval::at(self.control[0].weight());
        let weights = self.control.iter().fold(first, |weights, point| weights.including(point.weight()));
        weights.end / weights.start
    }

    #[inline]
    pub fn jet(self, t: f64) -> Jet {
        self.jet_from(unrolled!(self.control, |control| bernstein(control, t)))
    }

    /// From the homogeneous point and derivative.
    #[inline(always)]
    pub(super) fn jet_from(self, (value, slope): (Homogeneous, Homogeneous)) -> Jet {
        let (point, velocity) = if self.is_rational {
            // (X/w)′ = (X′ − w′·X/w)/w
            let point = value.cartesian();
            (point, (slope.numerator() - point * slope.weight()) / value.weight())
        } else {
            (value.numerator(), slope.numerator())
        };
        Jet { point: point * self.scale + self.shift, velocity: velocity * self.scale }
    }

    pub fn at(self, t: f64) -> Vector {
        let value: Homogeneous = unrolled!(self.control, |control| bernstein(control, t).0);
        (if self.is_rational { value.cartesian() } else { value.numerator() }) * self.scale + self.shift
    }

    /// Fills `terms` with the Taylor coefficients at `t`. `LEN` is at least their number.
    #[inline(never)]
    pub fn taylor<const LEN: usize>(self, t: f64, terms: &mut [Vector]) {
        let degree = self.degree();
        let order = (terms.len() - 1).min(degree);

        // The points of de Casteljau's algorithm `order` levels from its end.
        let mut level = [Homogeneous::ZERO; LEN];
        for (point, window) in level.iter_mut().zip(self.control.windows(degree - order + 1)) {
            *point = bernstein(window, t).0;
        }

        // Term j is C(n, j) times their j-th differences, as a Bernstein polynomial, at t.
        let mut weights = [0.0; LEN];
        terms.fill(Vector::ZERO);
        for j in 0..=order {
            let (term, _): (Homogeneous, _) = bernstein(&level[..=order - j], t);
            terms[j] = term.numerator() * small_binomials(degree)[j];
            weights[j] = term.weight() * small_binomials(degree)[j];
            (0..order - j).for_each(|k| level[k] = level[k + 1] - level[k]);
        }
        self.finish_series(&weights, terms);
    }

    /// The first four of them, which is all that most callers need.
    #[inline(never)]
    pub fn first_terms(self, t: f64) -> [Vector; 4] {
        let mut terms = [Vector::ZERO; 4];
        match *self.control {
            // At a joint, a cubic's terms are its differences.
            [p, q, r, s] if !self.is_rational && (t == 0.0 || t == 1.0) => {
                let [p, q, r, s] = if t == 0.0 { [p, q, r, s] } else { [s, r, q, p] };
                let sign = 1.0 - 2.0 * t;
                let [first, second] = [q - p, (r - q) - (q - p)];
                let third = ((s - r) - (r - q) - second) * sign;
                terms = [
                    p.numerator(),
                    first.numerator() * (3.0 * sign),
                    second.numerator() * 3.0,
                    third.numerator(),
                ];
                Self { is_rational: false, ..self }.finish_series(&[], &mut terms);
            }
            [p, q] => self.write_differences(t, [p, q], &mut terms),
            [p, q, r] => self.write_differences(t, [p, q, r], &mut terms),
            [p, q, r, s] => self.write_differences(t, [p, q, r, s], &mut terms),
            _ => self.taylor::<4>(t, &mut terms),
        }
        terms
    }

    /// The same for a polynomial cubic. It is inlined, so what a caller drops is not computed.
    #[inline(always)]
    pub fn terms_if_cubic(self, t: f64) -> Option<[Vector; 4]> {
        let (&[p, q, r, s], false) = (self.control, self.is_rational) else { return None };
        let mut terms = [Vector::ZERO; 4];
        self.write_differences(t, [p, q, r, s], &mut terms);
        Some(terms)
    }

    /// As [`Self::taylor`], with loops of constant length that unroll; the row "Cubics, joined" of `make bench` shows that it pays.
    #[inline(always)]
    fn write_differences<const N: usize>(
        self,
        t: f64,
        mut points: [Homogeneous; N],
        terms: &mut [Vector; 4],
    ) {
        let mut weights = [0.0; 4];
        for j in 0..N {
            let mut level = points;
            for depth in 1..N {
                for k in 0..N - 1 {
                    if k + depth + j < N {
                        level[k] = level[k].towards(level[k + 1], t);
                    }
                }
            }
            let term = level[0] * small_binomials(N - 1)[j];
            (terms[j], weights[j]) = (term.numerator(), term.weight());
            for k in 0..N - 1 {
                points[k] = points[k + 1] - points[k];
            }
        }
        self.finish_series(&weights, terms);
    }

    /// From the series of the numerator and of the weight to that of the curve.
    #[inline(always)]
    fn finish_series(self, weights: &[f64], terms: &mut [Vector]) {
        if self.is_rational {
            let per_weight = 1.0 / weights[0];
            for j in 0..terms.len() {
                terms[j] = (0..j).fold(terms[j], |term, k| term - terms[k] * weights[j - k]) * per_weight;
            }
        }
        terms.iter_mut().for_each(|term| *term = *term * self.scale);
        terms[0] = terms[0] + self.shift;
    }

    /// Points after `from`, up to `to`. A curve of degree n cannot return to its start at n + 1 places.
    pub fn samples(self, from: f64, to: f64) -> impl Iterator<Item = Vector> {
        /// Over a step this short, times the degree and the weight ratio, its cube is rounding, and the curve is a parabola.
        const SHORT_STEP: f64 = power_of_two(-16);
        let is_short = (to - from).abs() * self.degree() as f64 * self.weight_ratio() <= SHORT_STEP;
        let count = if is_short { 2 } else { self.degree() + 1 };
        (1..=count).map(move |k| self.at(from + (to - from) * k as f64 / count as f64))
    }

    /// A lower bound on the arc length between two parameters.
    pub fn travel(self, from: f64, to: f64) -> f64 {
        let start = self.at(from);
        self.samples(from, to).map(|sample| (sample - start).norm_sqr()).fold(0.0, f64::max).sqrt()
    }
}

#[cfg(test)]
pub(crate) mod testing {
    use super::*;

    /// Control points in the unit square or cube, with weights up to `weight_ratio` apart.
    pub fn random_control(
        random: &mut fastrand::Rng,
        degree: usize,
        dimension: usize,
        weight_ratio: f64,
    ) -> Vec<Homogeneous> {
        let point = |_| {
            let point = Coordinates([0, 1, 2].map(|k| if k < dimension { random.f64() } else { 0.0 }));
            point.weighted(weight_ratio.powf(random.f64()))
        };
        (0..=degree).map(point).collect()
    }

    pub fn rational(control: &[Homogeneous]) -> Bezier<'_> {
        Bezier::new(control, true)
    }

    #[test]
    fn a_taylor_series_gives_the_points_near_its_centre() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in (1..20).cycle().take(200) {
            let control = random_control(&mut random, degree, 3, 4.0);
            let curve = rational(&control);
            let t = random.f64();
            let mut terms = [Vector::ZERO; 12];
            curve.taylor::<12>(t, &mut terms);

            let sum: Vector = terms.iter().enumerate().map(|(j, &term)| term * 1e-3f64.powi(j as i32)).sum();
            assert!((sum - curve.at(t + 1e-3)).norm() < 1e-14);
            assert!((terms[1] - curve.jet(t).velocity).norm() < 1e-12);
        }
    }
}
