//! Bounds on a curve for complex parameters, from which the error of an interpolant follows.
//!
//! About a centre, the curve is P + Vz + N(z), where the *bend* N starts at z². A *majorant* is a series whose
//! terms are at least as large as those of N. So it bounds N on a whole disc, and its derivative bounds N′.

use super::evaluate::Bezier;
use super::view::MAX_CURVE_DEGREE;
use crate::algebra::poly::binomials::small_binomials;
use crate::algebra::poly::horner::bernstein;
use crate::geometry::vector::{Homogeneous, Vector, with_room};

/// A curve as a function of z = (t − centre)/unit.
pub(crate) struct Centred<'a> {
    pub point: Vector,
    pub velocity: Vector,
    /// Term k holds that of z^(k + 2) in the bend's numerator, and that of z^(k + 1) in its denominator, which
    /// starts with 1.
    terms: &'a [Homogeneous],
}

/// Of one measure of the bend.
pub(crate) struct Majorant<'a> {
    terms: &'a [Homogeneous],
    sizes: [f64; MAX_CURVE_DEGREE],
}

/// Turns Bernstein coefficients into the Taylor terms in (t − centre)/unit.
#[inline(always)]
pub(crate) fn to_taylor(terms: &mut [Homogeneous], centre: f64, unit: f64) {
    // Term j is C(n, j) times the j-th differences, as a Bernstein polynomial. It takes the place of the
    // last of them, so the series is stored backwards.
    let degree = terms.len() - 1;
    for j in 0..degree + 1 {
        let term: Homogeneous = bernstein(&terms[..=degree - j], centre).0;
        (0..degree - j).for_each(|k| terms[k] = (terms[k + 1] - terms[k]) * unit);
        terms[degree - j] = term * small_binomials(degree)[j];
    }
    terms.reverse();
}

impl Bezier<'_> {
    /// Lends `work` the curve about `centre`. For a degree up to 64.
    pub fn centred<R>(self, centre: f64, unit: f64, work: impl FnOnce(&Centred) -> R) -> R {
        with_room(self.control.len(), |terms| work(&self.centred_in(terms, centre, unit)))
    }

    #[inline(never)]
    fn centred_in(self, terms: &mut [Homogeneous], centre: f64, unit: f64) -> Centred<'_> {
        let degree = self.degree();

        terms.copy_from_slice(self.control);
        to_taylor(terms, centre, unit);
        let per_weight = 1.0 / terms[0].weight();
        terms.iter_mut().for_each(|term| *term = *term * per_weight);

        // N = (X − (P + Vz)w)/w
        let point = terms[0].numerator();
        let velocity = terms[1].numerator() - point * terms[1].weight();
        for k in 0..degree {
            let weight = terms[k + 1].weight();
            let next = terms.get(k + 2).copied().unwrap_or(Homogeneous::ZERO);
            let [x, y, z] = ((next.numerator() - point * next.weight() - velocity * weight) * self.scale).0;
            terms[k].0 = [x, y, z, weight];
        }
        let [point, velocity] = [point * self.scale + self.shift, velocity * self.scale];
        Centred { point, velocity, terms: &terms[..degree] }
    }
}

impl Centred<'_> {
    /// The term of z².
    pub fn second_term(&self) -> Vector {
        self.terms[0].numerator()
    }

    /// `size` is a norm, or the magnitude of a linear map.
    #[inline(never)]
    pub fn majorant(&self, size: &dyn Fn(Vector) -> f64) -> Majorant<'_> {
        let mut sizes = [0.0; MAX_CURVE_DEGREE];
        sizes.iter_mut().zip(self.terms).for_each(|(each, term)| *each = size(term.numerator()));
        Majorant { terms: self.terms, sizes }
    }
}

impl Majorant<'_> {
    /// Bounds on the bend and on its derivative where |z| ≤ `radius`. They are infinite if a pole may be there.
    #[inline(never)]
    pub fn within(&self, radius: f64) -> [f64; 2] {
        // Horner's rule, for the value and the derivative of Σsₖrᵏ and of Σ|wₖ|rᵏ.
        let [mut top, mut top_slope, mut rest, mut rest_slope] = [0.0; 4];
        for (size, term) in self.sizes.iter().zip(self.terms).rev() {
            (top, top_slope) = (top * radius + size, top_slope * radius + top);
            (rest, rest_slope) = (rest * radius + term.weight().abs(), rest_slope * radius + rest);
        }
        let bottom = 1.0 - radius * rest;
        if bottom <= 0.0 {
            return [f64::INFINITY; 2];
        }
        let value = radius * radius * top / bottom;
        [value, (radius * (2.0 * top + radius * top_slope) + value * (rest + radius * rest_slope)) / bottom]
    }
}

/// A radius of at least `least` on whose circle slope·|τ| is above `rest`, a growing function of the radius. By
/// Rouché's theorem, slope·τ + f(τ) then has exactly one root in that disc if `rest` bounds f.
pub(crate) fn disc_of_root(slope: f64, least: f64, rest: impl Fn(f64) -> f64) -> Option<f64> {
    /// Tuning: each try is this much wider than the last one needed to be.
    const MARGIN: f64 = 1.25;
    const MAX_TRIES: usize = 4;
    let mut radius = least;
    for _ in 0..MAX_TRIES {
        let needed = rest(radius) / slope;
        if slope > 0.0 && needed < radius {
            return Some(radius);
        }
        radius = MARGIN * needed.abs();
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curves::bezier::evaluate::testing::{random_control, rational};

    #[test]
    fn a_majorant_bounds_the_bend_and_its_derivative_and_is_tight_near_the_centre() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in (1..9).cycle().take(400) {
            let control = random_control(&mut random, degree, 3, 5.0);
            let curve = Bezier { scale: 3.0, shift: control[0].numerator(), ..rational(&control) };
            let (centre, unit) = (0.3 + 0.4 * random.f64(), 0.1);
            curve.centred(centre, unit, |centred| {
                for z in [-2.0, -0.5, 1e-3, 1.0] {
                    let jet = curve.jet(centre + unit * z);
                    let bend = (jet.point - centred.point - centred.velocity * z).norm();
                    let [most, steepest] = centred.majorant(&Vector::norm).within(f64::abs(z));
                    assert!(
                        bend <= most + 1e-14
                            && (jet.velocity * unit - centred.velocity).norm() <= steepest + 1e-14
                    );
                    assert!(z != 1e-3 || most <= 1.1 * bend);
                }
            });
        }
    }
}
