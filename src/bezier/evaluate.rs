//! A curve in a frame: its points, derivatives and Taylor series.

use crate::geometry::vector::{Homogeneous, Vector};
use crate::poly::binomials::small_binomials;
use crate::poly::horner::bernstein;

/// A curve over [0, 1].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bezier<'a> {
    /// At least two; a curve that is a point has it twice.
    pub control: &'a [Homogeneous],
    /// Otherwise every weight is 1.
    pub is_rational: bool,
}

/// A point of a curve, and the derivative there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jet {
    pub point: Vector,
    pub velocity: Vector,
}

impl Bezier<'_> {
    pub fn degree(self) -> usize {
        self.control.len() - 1
    }

    /// How far the control points are from the first, along any axis.
    pub fn size(self) -> f64 {
        let first = self.control[0].cartesian();
        self.control.iter().map(|point| (point.cartesian() - first).max_norm()).fold(0.0, f64::max)
    }

    #[inline]
    pub fn jet(self, t: f64) -> Jet {
        let (value, slope): (Homogeneous, _) = bernstein(self.control, t);
        if !self.is_rational {
            return Jet { point: value.numerator(), velocity: slope.numerator() };
        }

        // (X/w)′ = (X′ − w′·X/w)/w
        let point = value.cartesian();
        Jet { point, velocity: (slope.numerator() - point * slope.weight()) / value.weight() }
    }

    pub fn at(self, t: f64) -> Vector {
        self.jet(t).point
    }

    /// Fills `terms` with the Taylor coefficients at `t`. `LEN` is at least their number.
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

        // Divide the series of the numerator by that of the weight.
        for j in 0..if self.is_rational { terms.len() } else { 0 } {
            terms[j] = (1..=j).fold(terms[j], |term, k| term - terms[j - k] * weights[k]) / weights[0];
        }
    }

    /// A lower bound on the arc length between two parameters.
    pub fn travel(self, from: f64, to: f64) -> f64 {
        // A curve of degree n cannot return to its start at n + 1 places.
        let samples = self.degree() + 1;
        let start = self.at(from);
        let sample = |k: usize| self.at(from + (to - from) * k as f64 / samples as f64);
        (1..=samples).map(|k| (sample(k) - start).norm()).fold(0.0, f64::max)
    }
}

#[cfg(test)]
pub(crate) mod testing {
    use super::*;
    use crate::geometry::vector::Coordinates;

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
        Bezier { control, is_rational: true }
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
