//! The derivative of a curve, scaled so that it measures how far the curve is from having a cusp.
//!
//! The numerator of (X/w)′ is Σ (j − i)·wᵢwⱼ·BᵢBⱼ·(Pⱼ − Pᵢ)/t(1 − t), over i < j. Divided by the same sum
//! with j − i in place of Pⱼ − Pᵢ, it is a convex combination of the legs of the control polygon. So
//! control points that move by 1 change it by up to 2, at every parameter and whatever the weights.

use super::evaluate::Bezier;
use crate::algebra::poly::binomials::small_binomials;
use crate::geometry::vector::Homogeneous;

/// The mean leg, as a curve.
pub(crate) struct Hodograph {
    control: Vec<Homogeneous>,
    is_rational: bool,
    /// Weight k was multiplied by this to the power k, which makes the end weights equal.
    balance: f64,
}

impl Hodograph {
    pub fn new(curve: Bezier) -> Self {
        let degree = curve.degree();
        let leg = |i: usize, j: usize| (curve.point(j) - curve.point(i)) / (j - i) as f64;
        if !curve.is_rational || degree == 1 {
            let legs = (0..degree.max(2)).map(|k| k.min(degree - 1)).map(|k| leg(k, k + 1).weighted(1.0));
            return Self { control: legs.collect(), is_rational: false, balance: 1.0 };
        }

        let balance = (curve.control[0].weight() / curve.control[degree].weight()).powf(1.0 / degree as f64);
        let scaled =
            |k: usize| curve.control[k].weight() * balance.powi(k as i32) * small_binomials(degree)[k];
        let mut control = vec![Homogeneous::ZERO; 2 * degree - 1];
        for j in 1..=degree {
            for i in 0..j {
                let k = i + j - 1;
                let weight =
                    (j - i).pow(2) as f64 * scaled(i) * scaled(j) / small_binomials(2 * degree - 2)[k];
                control[k] = control[k] + leg(i, j).weighted(weight);
            }
        }
        Self { control, is_rational: true, balance }
    }

    pub fn curve(&self) -> Bezier<'_> {
        Bezier::new(&self.control, self.is_rational)
    }

    /// The parameter of the original curve that `t` stands for.
    pub fn original_parameter(&self, t: f64) -> f64 {
        if self.is_rational { self.balance * t / (self.balance * t + (1.0 - t)) } else { t }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curves::bezier::evaluate::testing::{random_control, rational};

    #[test]
    fn the_mean_leg_points_along_the_curve() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in (1..9).cycle().take(200) {
            let control = random_control(&mut random, degree, 3, 100.0);
            let hodograph = Hodograph::new(rational(&control));
            let t = random.f64();
            let velocity = rational(&control).jet(hodograph.original_parameter(t)).velocity;
            assert!((hodograph.curve().at(t).unit() - velocity.unit()).norm() < 1e-10);
        }
    }
}
