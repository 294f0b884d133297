//! What the control points of eight pairs of pieces show: that they are apart, that they only follow a known
//! overlap, or that they are nowhere parallel.

use super::cell::Squares;
use super::curve::{Pieces, Points};
use crate::algebra::poly::coefficient::Coefficient;
use crate::curves::contact::coincidence::{Diagonal, LEAST_ADVANCE};
use crate::curves::contact::newton::Cross;
use crate::numeric::simd::Lanes;

/// Tuning: a chord that pieces advance along is at least this many tolerances long.
const LEAST_CHORD: f64 = 16.0;
/// Tuning: a cell meets the diagonal if it is within this share of its width of it.
const DIAGONAL_SLACK: f64 = 1.0 / 1024.0;

/// The least and greatest of eight sets of numbers.
#[derive(Clone, Copy)]
pub(super) struct Range<V> {
    pub low: V,
    pub high: V,
}

impl<V: Lanes> Range<V> {
    #[inline(always)]
    fn at(value: V) -> Self {
        Self { low: value, high: value }
    }

    #[inline(always)]
    fn including(self, value: V) -> Self {
        Self { low: self.low.min(value), high: self.high.max(value) }
    }

    #[inline(always)]
    pub fn grown(self, by: V) -> Self {
        Self { low: self.low - by, high: self.high + by }
    }

    #[inline(always)]
    pub fn meets(self, other: Self) -> V::Mask {
        self.low.le(other.high) & other.low.le(self.high)
    }

    /// How far apart two ranges are; negative if they overlap.
    #[inline(always)]
    fn distance(self, other: Self) -> V {
        (self.low - other.high).max(other.low - self.high)
    }
}

#[inline(always)]
pub(super) fn boxes<V: Lanes>(points: &[Points<V>]) -> [Range<V>; 2] {
    let mut x = Range::at(points[0].x);
    let mut y = Range::at(points[0].y);
    for point in &points[1..] {
        x = x.including(point.x);
        y = y.including(point.y);
    }
    [x, y]
}

#[inline(always)]
pub(super) fn chord<V: Lanes>(points: &[Points<V>]) -> Points<V> {
    points[points.len() - 1].minus(points[0])
}

/// Whether `other` stays further than the tolerance from the strip along the chord of `own`.
#[inline(always)]
fn misses_fat_line<V: Lanes>(own: &[Points<V>], other: &[Points<V>], tolerance: V) -> V::Mask {
    let chord = chord(own);
    let mut strip = Range::at(chord.cross(own[0]));
    for &point in &own[1..own.len() - 1] {
        strip = strip.including(chord.cross(point));
    }

    let mut heights = Range::at(chord.cross(other[0]));
    for &point in &other[1..] {
        heights = heights.including(chord.cross(point));
    }
    (tolerance * chord.taxicab()).lt(strip.distance(heights))
}

#[inline(always)]
pub(super) fn are_apart<V: Lanes>(
    a: &[Points<V>],
    b: &[Points<V>],
    tolerance: V,
    tests_boxes: bool,
) -> V::Mask {
    let by_fat_lines = misses_fat_line(a, b, tolerance) | misses_fat_line(b, a, tolerance);
    if !tests_boxes {
        return by_fat_lines;
    }
    let [a_x, a_y] = boxes(a);
    let [b_x, b_y] = boxes(b);
    by_fat_lines | tolerance.lt(a_x.distance(b_x).max(a_y.distance(b_y)))
}

/// The least by which a leg of `points`, taken the `way` given, advances along `axis` more than it must.
#[inline(always)]
fn spare_advance<V: Lanes>(points: &[Points<V>], way: V, axis: Points<V>) -> V {
    let share = axis.taxicab() * V::splat(LEAST_ADVANCE);
    let mut least = V::splat(f64::INFINITY);
    for k in 1..points.len() {
        let leg = points[k].minus(points[k - 1]);
        least = least.min(leg.taxicab().neg_mul_add(share, way * leg.x.mul_add(axis.x, leg.y * axis.y)));
    }
    least
}

/// The cells whose only contact is that along the diagonal. Their pieces share a point, so together they are one
/// arc; and that advances steadily along an axis, so it does not come back to itself.
#[inline(always)]
pub(super) fn follow_diagonal<V: Lanes>(
    [a, b]: [&[Points<V>]; 2],
    squares: Squares<V>,
    diagonal: Diagonal,
    tolerance: V,
) -> V::Mask {
    let on_diagonal =
        Range::at(diagonal.at(squares.from[0])).including(diagonal.at(squares.from[0] + squares.width));
    let own = Range { low: squares.from[1], high: squares.from[1] + squares.width };
    let meets = on_diagonal
        .distance(own)
        .le(squares.width * V::splat(DIAGONAL_SLACK * diagonal.least_rate().abs().min(1.0)));

    let way = V::splat(diagonal.least_rate().signum());
    let [own_chord, other_chord] = [chord(a), chord(b)];
    let axis =
        Points { x: way.mul_add(other_chord.x, own_chord.x), y: way.mul_add(other_chord.y, own_chord.y) };
    let spare = spare_advance(a, V::splat(1.0), axis).min(spare_advance(b, way, axis));
    // A handle on its end point is a leg of no length.
    meets
        & (V::splat(-f64::EPSILON) * axis.taxicab()).le(spare)
        & (tolerance * V::splat(LEAST_CHORD)).lt(axis.taxicab())
}

/// Bounds on the velocities in eight cells, from the tangent cones.
pub(super) struct Cones<V> {
    /// At most |A′ × B′|; not positive if the pieces may be parallel.
    pub least_cross: V,
    /// At least |A′|, and |B′|.
    pub speeds: [V; 2],
}

impl<V: Lanes> Cones<V> {
    #[inline(always)]
    pub fn new<const CAP: usize>([a, b]: [&Pieces<V, CAP>; 2], [a_len, b_len]: [usize; 2], width: V) -> Self {
        let mut longest = [V::splat(0.0); 2];
        let mut b_legs = b.points;
        for j in 0..b_len - 1 {
            b_legs[j] = b.points[j + 1].minus(b.points[j]);
            longest[1] = longest[1].max(b_legs[j].taxicab());
        }

        let mut crosses = Range { low: V::splat(f64::INFINITY), high: V::splat(f64::NEG_INFINITY) };
        for i in 0..a_len - 1 {
            let leg = a.points[i + 1].minus(a.points[i]);
            longest[0] = longest[0].max(leg.taxicab());
            for &other in &b_legs[..b_len - 1] {
                crosses = crosses.including(leg.cross(other));
            }
        }

        // A velocity is a mean of the legs times the degree over the width, within the evenness.
        let per_width = V::splat(1.0) / width;
        let rates = [per_width * V::splat((a_len - 1) as f64), per_width * V::splat((b_len - 1) as f64)];
        let least_of_legs = crosses.distance(Range::at(V::splat(0.0)));
        Self {
            least_cross: least_of_legs * (rates[0] * a.evenness) * (rates[1] * b.evenness),
            speeds: [longest[0] * rates[0] / a.evenness, longest[1] * rates[1] / b.evenness],
        }
    }

    /// The bounds after each velocity has changed by up to `changes`.
    #[inline(always)]
    pub fn widened(self, changes: [V; 2]) -> Self {
        let speeds = [self.speeds[0] + changes[0], self.speeds[1] + changes[1]];
        Self { least_cross: self.least_cross - changes[0].mul_add(speeds[1], changes[1] * speeds[0]), speeds }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curves::bezier::evaluate::testing::{random_control, rational};
    use crate::curves::contact::planar::curve::testing::planar;
    use crate::numeric::simd::testing::on_every_path;
    use crate::numeric::simd::{self, Kernel, LANE_INDICES, LANES, Mask};

    /// Sets the cones and the test for empty cells against samples, on the diagonal of the first level.
    struct Check(u64);

    impl Kernel for Check {
        type Output = ();
        fn run<V: Lanes>(self) {
            let mut random = fastrand::Rng::with_seed(self.0);
            let control = [3, 5].map(|degree| random_control(&mut random, degree, 2, 20.0));
            let width = V::splat(0.125);
            let [a, b] = [0, 1].map(|k| {
                planar(&control[k]).pieces(control[k].len(), V::from_array(LANE_INDICES) * width, width)
            });
            let cones = Cones::new([&a, &b], [4, 6], width);
            let apart = are_apart(&a.points[..4], &b.points[..6], V::splat(0.1), true).bits();

            for (lane, i, j) in (0..LANES).flat_map(|lane| (0..81).map(move |k| (lane, k / 9, k % 9))) {
                let own = rational(&control[0]).jet((8 * lane + i) as f64 / 64.0);
                let other = rational(&control[1]).jet((8 * lane + j) as f64 / 64.0);
                assert!(own.velocity.cross_z(other.velocity).abs() >= cones.least_cross.to_array()[lane]);
                assert!(own.velocity.norm() <= cones.speeds[0].to_array()[lane]);
                assert!(other.velocity.norm() <= cones.speeds[1].to_array()[lane]);
                assert!(apart >> lane & 1 == 0 || (own.point - other.point).norm() > 0.1);
            }
        }
    }

    #[test]
    fn cones_and_fat_lines_hold_every_sample() {
        on_every_path(|| (0..100).for_each(|seed| simd::run(Check(seed))));
    }
}
