//! Eight cells of the (s, t) square at a time: which are empty, and which hold one transversal crossing.
//!
//! A cell is empty if boxes or fat lines part its pieces by more than the tolerance. If no leg of
//! one piece is parallel to a leg of the other, A − B is one to one on it, and its only contact is
//! the root that Newton's method finds.
//!
//! From that root, A − B = āΔs − b̄Δt, where ā and b̄ are mean velocities. Crossing with b̄ shows that
//! every point within the tolerance has |Δs| ≤ tolerance·|b̄|/|ā × b̄|, and likewise for t.

use super::cell::{Cell, FIRST_LEVEL, Square};
use super::curve::{Pieces, Planar, Points};
use crate::contact::coincidence::{Diagonal, LEAST_ADVANCE};
use crate::contact::hit::Hit;
use crate::contact::near_end::NearEnd;
use crate::contact::newton::{self, Cross};
use crate::geometry::interval::Interval;
use crate::memory;
use crate::poly::coefficient::Coefficient;
use crate::simd::{LANE_INDICES, LANES, Lanes, Mask, set_bits};

/// From the crossing of the chords, three steps are usual.
const MAX_EVALUATIONS: usize = 7;
/// A root's radii are drawn for this many tolerances. That covers rounding, and leaves a clear band
/// between its contact and any other.
const RADIUS_MARGIN: f64 = 2.0;
/// Within its radii the curves may together leave their tangents by half this share of the tolerance.
/// The contact is then connected, as the ellipse of two lines is.
const STRAIGHT_SHARE: f64 = 0.25;
/// With larger radii, a change within the tolerance might turn the curves parallel.
const LARGEST_RADIUS: f64 = 0.25;
/// Tuning: the bounds on derivatives end with the curves, so a root is trusted only this far beyond them.
const LARGEST_RADIUS_AT_END: f64 = 1.0 / 256.0;

/// Tuning: a chord that pieces advance along is at least this many tolerances long.
const LEAST_CHORD: f64 = 16.0;
/// Tuning: a cell meets the diagonal if it is within this share of its width of it.
const DIAGONAL_SLACK: f64 = 1.0 / 1024.0;

/// The least and greatest of eight sets of numbers.
#[derive(Clone, Copy)]
struct Range<V> {
    low: V,
    high: V,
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

    /// How far apart two ranges are; negative if they overlap.
    #[inline(always)]
    fn distance(self, other: Self) -> V {
        (self.low - other.high).max(other.low - self.high)
    }
}

#[inline(always)]
fn boxes<V: Lanes>(points: &[Points<V>]) -> [Range<V>; 2] {
    let mut x = Range::at(points[0].x);
    let mut y = Range::at(points[0].y);
    for point in &points[1..] {
        x = x.including(point.x);
        y = y.including(point.y);
    }
    [x, y]
}

#[inline(always)]
fn chord<V: Lanes>(points: &[Points<V>]) -> Points<V> {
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
fn are_apart<V: Lanes>(a: &[Points<V>], b: &[Points<V>], tolerance: V, tests_boxes: bool) -> V::Mask {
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
fn follow_diagonal<V: Lanes>(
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
struct Cones<V> {
    /// At most |A′ × B′|; not positive if the pieces may be parallel.
    least_cross: V,
    /// At least |A′|, and |B′|.
    speeds: [V; 2],
}

impl<V: Lanes> Cones<V> {
    #[inline(always)]
    fn new<const CAP: usize>([a, b]: [&Pieces<V, CAP>; 2], [a_len, b_len]: [usize; 2], width: V) -> Self {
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
    fn widened(self, changes: [V; 2]) -> Self {
        let speeds = [self.speeds[0] + changes[0], self.speeds[1] + changes[1]];
        Self { least_cross: self.least_cross - changes[0].mul_add(speeds[1], changes[1] * speeds[0]), speeds }
    }
}

/// Eight cells: where each starts in s and in t, and its width.
#[derive(Clone, Copy)]
struct Squares<V> {
    from: [V; 2],
    width: V,
}

impl<V: Lanes> Squares<V> {
    /// Spare lanes get the whole square.
    #[inline(always)]
    fn new(cells: &[Cell]) -> Self {
        let mut s = [0.0; LANES];
        let mut t = [0.0; LANES];
        let mut width = [1.0; LANES];
        for (lane, cell) in cells.iter().enumerate() {
            Square { s: s[lane], t: t[lane], width: width[lane] } = cell.square();
        }
        Self { from: [V::from_array(s), V::from_array(t)], width: V::from_array(width) }
    }

    /// How far parameter `k` is outside.
    #[inline(always)]
    fn excess(self, k: usize, parameter: V) -> V {
        (self.from[k] - parameter).max(parameter - self.from[k] - self.width).max(V::splat(0.0))
    }
}

/// Where Newton's method ended.
struct Roots<V> {
    s: V,
    t: V,
    point: Points<V>,
    b_less_a: Points<V>,
    converged: u8,
}

/// Two curves, with what their cells need of them.
pub(super) struct CurvePair<const CAP: usize, const RATIONAL: bool> {
    pub curves: [Planar<CAP, RATIONAL>; 2],
    pub lens: [usize; 2],
    /// Bounds on |A″| and |B″|.
    pub second_derivatives: [f64; 2],
    pub tolerance: f64,
    pub diagonal: Option<Diagonal>,
}

impl<const CAP: usize, const RATIONAL: bool> CurvePair<CAP, RATIONAL> {
    /// Cubics have a path of their own, in which every loop is unrolled.
    #[inline(always)]
    fn lens(&self) -> [usize; 2] {
        if CAP == 4 { [4, 4] } else { [self.lens[0].min(CAP), self.lens[1].min(CAP)] }
    }

    /// The error of A − B in the frame: about ε/2 for each control point.
    #[inline(always)]
    fn rounding(&self) -> f64 {
        (self.lens()[0] + self.lens()[1]) as f64 * 0.5 * f64::EPSILON
    }

    /// Bit 8j + i tells whether piece i of A is near piece j of B.
    #[inline(always)]
    pub fn first_cells<V: Lanes>(&self) -> u64 {
        let [a_len, b_len] = self.lens();
        let width = V::splat(1.0 / LANES as f64);
        let from = V::from_array(LANE_INDICES) * width;
        let [x, y] = boxes(&self.curves[0].pieces(a_len, from, width).points[..a_len]);
        let [b_x, b_y] = boxes(&self.curves[1].pieces(b_len, from, width).points[..b_len]);

        let sides = [b_x.low.to_array(), b_x.high.to_array(), b_y.low.to_array(), b_y.high.to_array()];
        let mut near = 0;
        for j in 0..LANES {
            let across = x.distance(Range { low: V::splat(sides[0][j]), high: V::splat(sides[1][j]) });
            let up = y.distance(Range { low: V::splat(sides[2][j]), high: V::splat(sides[3][j]) });
            near |= u64::from(across.max(up).le(V::splat(self.tolerance)).bits()) << (LANES * j);
        }
        near
    }

    /// Newton's method from (s, t), until the lanes in `wanted` have converged. Only those in `moving` move.
    #[inline(always)]
    fn find_roots<V: Lanes>(&self, [mut s, mut t]: [V; 2], moving: V::Mask, wanted: u8) -> Roots<V> {
        let [a_len, b_len] = self.lens();
        let mut evaluations = 0;
        loop {
            let (point, a_velocity) = self.curves[0].jet(a_len, s);
            let (other, b_velocity) = self.curves[1].jet(b_len, t);
            let b_less_a = other.minus(point);
            let converged = wanted & b_less_a.taxicab().le(V::splat(self.rounding())).bits();
            evaluations += 1;
            if converged == wanted || evaluations == MAX_EVALUATIONS {
                return Roots { s, t, point, b_less_a, converged };
            }

            let [ds, dt] = newton::step(b_less_a, a_velocity, b_velocity);
            s = V::select(moving, s + ds, s);
            t = V::select(moving, t + dt, t);
        }
    }

    /// The lanes whose root is proved to be the cell's only contact, and its radii in s and t.
    #[inline(always)]
    fn prove<V: Lanes>(&self, squares: Squares<V>, cones: Cones<V>, roots: &Roots<V>) -> (u8, [V; 2]) {
        // The root may lie outside the cell, if the cones stay apart as far as that.
        let [a_second, b_second] =
            [V::splat(self.second_derivatives[0]), V::splat(self.second_derivatives[1])];
        let cones =
            cones.widened([a_second * squares.excess(0, roots.s), b_second * squares.excess(1, roots.t)]);

        let per_speed = V::splat(RADIUS_MARGIN * self.tolerance) / cones.least_cross;
        let radii = [per_speed * cones.speeds[1], per_speed * cones.speeds[0]];
        let bending = (a_second * radii[0]).mul_add(radii[0], b_second * radii[1] * radii[1]);
        let is_proved =
            V::splat(0.0).lt(cones.least_cross) & bending.le(V::splat(STRAIGHT_SHARE * self.tolerance));
        (roots.converged & is_proved.bits(), radii)
    }

    /// Adds the crossings that it proves to `hits`, or if they reach an end to `near_ends`. Returns the cells
    /// that stay open, as bits; `None` if there is no memory.
    #[inline(always)]
    pub fn decide<V: Lanes>(
        &self,
        cells: &[Cell],
        hits: &mut Vec<Hit>,
        near_ends: &mut Vec<NearEnd>,
    ) -> Option<u8> {
        let zero = V::splat(0.0);
        let half = V::splat(0.5);
        let one = V::splat(1.0);
        let lens = self.lens();
        let squares = Squares::<V>::new(cells);
        let a_pieces = self.curves[0].pieces(lens[0], squares.from[0], squares.width);
        let b_pieces = self.curves[1].pieces(lens[1], squares.from[1], squares.width);
        let a = &a_pieces.points[..lens[0]];
        let b = &b_pieces.points[..lens[1]];

        // The first cells were chosen by their boxes, and come before all others.
        let has_later_cells = cells.last().is_some_and(|cell| cell.level() > FIRST_LEVEL);
        let mut open = !are_apart(a, b, V::splat(self.tolerance), has_later_cells).bits()
            & u8::MAX >> (LANES - cells.len());
        if let Some(diagonal) = self.diagonal {
            open &= !follow_diagonal([a, b], squares, diagonal, V::splat(self.tolerance)).bits();
        }
        if open == 0 {
            return Some(0);
        }

        // A root is sought where the cones are apart, and the chords cross within half a width of the cell.
        let cones = Cones::new([&a_pieces, &b_pieces], lens, squares.width);
        let shares = newton::step(b[0].minus(a[0]), chord(a), chord(b));
        let promising =
            zero.lt(cones.least_cross) & (shares[0] - half).abs().max((shares[1] - half).abs()).le(one);
        if open & promising.bits() == 0 {
            return Some(open);
        }
        let s = V::select(promising, shares[0], half).mul_add(squares.width, squares.from[0]);
        let t = V::select(promising, shares[1], half).mul_add(squares.width, squares.from[1]);
        let roots = self.find_roots([s, t], promising, open & promising.bits());
        let (proved, radii) = self.prove(squares, cones, &roots);

        // A crossing is a hit if its contact is clear of the curves' ends.
        let s_room = roots.s.min(one - roots.s);
        let t_room = roots.t.min(one - roots.t);
        let radius = radii[0].max(radii[1]);
        let inside =
            proved & (radii[0].lt(s_room) & radii[1].lt(t_room) & radius.lt(V::splat(LARGEST_RADIUS))).bits();
        record(&roots, radii, inside, hits)?;

        let is_small = radius.max(zero - s_room.min(t_room)).lt(V::splat(LARGEST_RADIUS_AT_END));
        let at_end = proved & !inside & is_small.bits();
        if at_end != 0 {
            let [s, t, s_radius, t_radius] =
                [roots.s.to_array(), roots.t.to_array(), radii[0].to_array(), radii[1].to_array()];
            for lane in set_bits(at_end) {
                record_near_end(
                    [Interval::around(s[lane], s_radius[lane]), Interval::around(t[lane], t_radius[lane])],
                    near_ends,
                )?;
            }
        }
        Some(open & !inside & !at_end)
    }
}

/// Adds a box at an end, unless it is outside the square or is known.
#[inline(never)]
fn record_near_end(ranges: [Interval; 2], near_ends: &mut Vec<NearEnd>) -> Option<()> {
    let found = NearEnd::straight(ranges.map(Interval::within_unit));
    let is_outside = ranges.iter().any(|range| range.distance(Interval::UNIT) > 0.0);
    if is_outside || near_ends.iter().any(|known| known.meets(&found)) {
        Some(())
    } else {
        memory::push(near_ends, found).ok()
    }
}

/// Adds the roots in `lanes` that a neighbouring cell has not found already.
#[inline(always)]
fn record<V: Lanes>(roots: &Roots<V>, radii: [V; 2], lanes: u8, hits: &mut Vec<Hit>) -> Option<()> {
    let Points { x, y } = roots.b_less_a;
    let gap = x.mul_add(x, y * y).sqrt().to_array();
    let [s, t] = [roots.s.to_array(), roots.t.to_array()];
    let [s_radius, t_radius] = [radii[0].to_array(), radii[1].to_array()];
    let [x, y] = [roots.point.x.to_array(), roots.point.y.to_array()];

    for lane in set_bits(lanes) {
        let is_same = |hit: &Hit| {
            (hit.s - s[lane]).abs() <= s_radius[lane] && (hit.t - t[lane]).abs() <= t_radius[lane]
        };
        if !hits.iter().any(is_same) {
            memory::push(hits, Hit::at(s[lane], t[lane], 1, [x[lane], y[lane], 0.0], gap[lane])).ok()?;
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bezier::evaluate::testing::{random_control, rational};
    use crate::contact::planar::curve::testing::planar;
    use crate::simd::testing::on_every_path;
    use crate::simd::{self, Kernel};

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
