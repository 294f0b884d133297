//! Newton's method on two curves: towards A(s) = B(t), or in space towards their nearest points.

use crate::curves::bezier::evaluate::{Bezier, Jet};
use crate::curves::bezier::projection::MAX_NEWTON_STEPS;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;

/// The error squares, so after a step this small none is left.
const LAST_STEP: f64 = power_of_two(-32);
/// How much rounding can raise a gap in the frame: ε for each of the two points.
pub(crate) const GAP_ROUNDING: f64 = 2.0 * f64::EPSILON;

/// A point of each curve, and the distance between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PointPair {
    pub s: f64,
    pub t: f64,
    pub gap: f64,
}

impl PointPair {
    pub fn measure([a, b]: [Bezier; 2], s: f64, t: f64) -> Self {
        Self { s, t, gap: (a.at(s) - b.at(t)).norm() }
    }

    /// Whether either parameter is an end of its span.
    pub fn is_on_border(&self) -> bool {
        [self.s, self.t].iter().any(|&parameter| parameter == 0.0 || parameter == 1.0)
    }
}

/// A vector of space, or one of the plane in each lane.
pub(super) trait Cross: Copy {
    type Product: Copy;
    type Scalar;
    fn cross(self, other: Self) -> Self::Product;
    /// The multiples of `unit` that are nearest to each of `products`.
    fn in_units_of(unit: Self::Product, products: [Self::Product; 2]) -> [Self::Scalar; 2];
}

impl Cross for Vector {
    type Product = Self;
    type Scalar = f64;
    #[inline(always)]
    fn cross(self, other: Self) -> Self {
        Vector::cross(self, other)
    }
    #[inline(always)]
    fn in_units_of(unit: Self, products: [Self; 2]) -> [f64; 2] {
        let inverse = 1.0 / unit.norm_sqr();
        products.map(|product| product.dot(unit) * inverse)
    }
}

/// The least-squares solution of A′Δs − B′Δt = B − A, where the tangents meet or pass. Crossing the
/// equation with either velocity removes one unknown.
#[inline(always)]
pub(super) fn step<V: Cross>(b_less_a: V, a_velocity: V, b_velocity: V) -> [V::Scalar; 2] {
    V::in_units_of(a_velocity.cross(b_velocity), [b_less_a.cross(b_velocity), b_less_a.cross(a_velocity)])
}

/// Descends from `start` to the nearest points within `ranges`. Where a step leaves them or gains
/// nothing, `recover` is given the present pair and the step, and may offer other parameters.
pub(crate) fn converge(
    [a, b]: [Bezier; 2],
    ranges: [Interval; 2],
    start: [f64; 2],
    recover: impl Fn(PointPair, [f64; 2]) -> Option<[f64; 2]>,
) -> PointPair {
    let measure = |[s, t]: [f64; 2]| -> (PointPair, [Jet; 2]) {
        let jets = [a.jet(s), b.jet(t)];
        (PointPair { s, t, gap: (jets[0].point - jets[1].point).norm() }, jets)
    };

    let (mut best, mut jets) = measure(start);
    for _ in 0..MAX_NEWTON_STEPS {
        let [ds, dt] = step(jets[1].point - jets[0].point, jets[0].velocity, jets[1].velocity);
        let is_inside = ranges[0].holds(best.s + ds) && ranges[1].holds(best.t + dt);
        let next = is_inside.then(|| measure([best.s + ds, best.t + dt]));

        // In space the gap cannot show the last step, which still corrects the parameters.
        if let Some((last, _)) = next.filter(|_| ds.abs().max(dt.abs()) <= LAST_STEP) {
            return if last.gap <= best.gap + GAP_ROUNDING { last } else { best };
        }

        let is_nearer = |next: &(PointPair, _)| next.0.gap < best.gap;
        match next.filter(is_nearer).or_else(|| recover(best, [ds, dt]).map(measure).filter(is_nearer)) {
            Some(nearer) => (best, jets) = nearer,
            None => break,
        }
    }
    best
}

/// From near a minimum of the distance, Newton's method on its gradient. A parameter at an end of its span stays
/// there, and `start` is kept unless the steps converge to a pair that is as near.
pub(crate) fn stationary(curves: [Bezier; 2], start: PointPair) -> PointPair {
    /// The start has half the digits.
    const MAX_STEPS: usize = 4;
    let mut at = [start.s, start.t];
    let is_free = at.map(|parameter| 0.0 < parameter && parameter < 1.0);
    for _ in 0..MAX_STEPS {
        let [mut a, mut b] = [[Vector::ZERO; 3]; 2];
        curves[0].taylor::<3>(at[0], &mut a);
        curves[1].taylor::<3>(at[1], &mut b);

        // Of half the squared distance.
        let apart = a[0] - b[0];
        let free = |k: usize, value: f64, fixed: f64| if is_free[k] { value } else { fixed };
        let gradient = [free(0, apart.dot(a[1]), 0.0), free(1, -apart.dot(b[1]), 0.0)];
        let along_s = free(0, a[1].norm_sqr() + 2.0 * apart.dot(a[2]), 1.0);
        let along_t = free(1, b[1].norm_sqr() - 2.0 * apart.dot(b[2]), 1.0);
        let mixed = free(0, free(1, -a[1].dot(b[1]), 0.0), 0.0);

        let determinant = along_s * along_t - mixed * mixed;
        let step = [mixed * gradient[1] - along_t * gradient[0], mixed * gradient[0] - along_s * gradient[1]]
            .map(|x| x / determinant);
        at = [at[0] + step[0], at[1] + step[1]];
        if !at.iter().all(|&parameter| Interval::UNIT.holds(parameter)) {
            break;
        }
        if step[0].abs().max(step[1].abs()) <= LAST_STEP {
            let found = PointPair::measure(curves, at[0], at[1]);
            return if found.gap <= start.gap + GAP_ROUNDING * (1.0 + start.gap) { found } else { start };
        }
    }
    start
}
