//! The smallest circle round a few points: for two, the paper's midpoint.

use num_complex::Complex64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Circle {
    pub centre: Complex64,
    pub radius: f64,
}

impl Circle {
    pub fn at(centre: Complex64) -> Self {
        Self { centre, radius: 0.0 }
    }

    #[inline]
    fn across(a: Complex64, b: Complex64) -> Self {
        let half = 0.5 * (b - a);
        Self { centre: 0.5 * a + 0.5 * b, radius: if half.im == 0.0 { half.re.abs() } else { half.norm() } }
    }

    fn through(a: Complex64, b: Complex64, c: Complex64) -> Self {
        // In the frame with a at 0 and b at 1, the centre has real part 1/2.
        let z = (c - a).fdiv(b - a);
        let offset = (b - a) * Complex64::new(0.5, 0.5 * (z.norm_sqr() - z.re) / z.im);
        Self { centre: a + offset, radius: offset.norm() }
    }

    /// Within rounding: of the centre, the radius, the difference and its length, ε each.
    fn holds(&self, point: Complex64) -> bool {
        (point - self.centre).norm()
            <= self.radius + 4.0 * f64::EPSILON * (self.radius + self.centre.l1_norm())
    }

    /// The smallest circle round `points` and `new`, given that `self` is that of `points`. A point
    /// outside the old circle lies on the new one (Welzl 1991).
    #[inline]
    pub fn including(self, points: &[Complex64], new: Complex64) -> Self {
        let mut circle = Self::across(points[0], new);
        if points.len() > 1 && self.holds(new) {
            return self;
        }
        for (count, &second) in points.iter().enumerate().skip(1) {
            if !circle.holds(second) {
                circle = Self::across(second, new);
                for &third in &points[..count] {
                    if !circle.holds(third) {
                        circle = Self::through(new, second, third);
                    }
                }
            }
        }
        circle
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_points_on_the_unit_circle_and_one_inside() {
        let points =
            [Complex64::cis(0.1), Complex64::new(0.2, 0.1), Complex64::cis(2.0), Complex64::cis(4.0)];
        let circle =
            (1..4).fold(Circle::at(points[0]), |circle, k| circle.including(&points[..k], points[k]));
        assert!(circle.centre.norm() < 1e-15 && (circle.radius - 1.0).abs() < 1e-15);
    }
}
