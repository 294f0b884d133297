//! One coordinate of a polynomial cubic, in powers of t − ½. About the middle, those are as well conditioned as the
//! control points, and take half the work; the rows "Cubics" of `make bench` show that it pays.

use crate::numeric::simd::Lanes;

#[derive(Clone, Copy)]
pub(super) struct Centred([f64; 4]);

impl Centred {
    #[inline(always)]
    pub fn new(control: &[f64]) -> Self {
        let [outer_sum, inner_sum] = [control[0] + control[3], control[1] + control[2]];
        let [outer, inner] = [control[3] - control[0], control[2] - control[1]];
        Self([
            0.125 * outer_sum + 0.375 * inner_sum,
            0.75 * (outer + inner),
            1.5 * (outer_sum - inner_sum),
            outer - 3.0 * inner,
        ])
    }

    /// The value, the derivative, and half the second derivative.
    #[inline(always)]
    pub fn taylor<V: Lanes>(self, t: V) -> [V; 3] {
        let [constant, linear, square, cube] = self.0;
        let x = t - V::splat(0.5);
        let value = V::splat(cube)
            .mul_add(x, V::splat(square))
            .mul_add(x, V::splat(linear))
            .mul_add(x, V::splat(constant));
        let half_second = V::splat(3.0 * cube).mul_add(x, V::splat(square));
        [value, (half_second + V::splat(square)).mul_add(x, V::splat(linear)), half_second]
    }

    /// The control points on [from, from + width].
    #[inline(always)]
    pub fn restrict<V: Lanes>(self, from: V, width: V) -> [V; 4] {
        let [value, slope, half_second] = self.taylor(from);
        let third = width * V::splat(1.0 / 3.0);
        let second = slope.mul_add(third, value);
        let bent = half_second.mul_add(width, slope);
        let last = V::splat(self.0[3]).mul_add(width * width, bent).mul_add(width, value);
        [value, second, bent.mul_add(third, second), last]
    }
}
