//! Eight cells of the (s, t) square at a time: which are empty, and which hold one plain crossing.
//!
//! A cell is empty if boxes or fat lines part its pieces by more than the tolerance. If no leg of
//! one piece is parallel to a leg of the other, A − B is one to one on it, and its only contact is
//! the root that Newton's method finds.

use super::curve::{Arcs, Planar, Points};
use crate::contact::hit::Hit;
use crate::linalg::float::power_of_two;
use crate::memory;
use crate::simd::{LANE_INDICES, LANES, Lanes, Mask, set_bits};

/// Cells start at 2⁻³ of each curve, and their indices have room down to 2⁻¹⁴.
pub(crate) const FIRST_LEVEL: u32 = 3;
pub(crate) const LAST_LEVEL: u32 = 14;
/// From the crossing of the chords, three steps are usual.
const MAX_EVALUATIONS: usize = 7;

/// A square cell: its level, and its place along s and t.
#[derive(Clone, Copy)]
pub(crate) struct Cell(pub u32);

impl Cell {
    #[inline(always)]
    pub fn new(level: u32, along_s: u32, along_t: u32) -> Self {
        Self(level << (2 * LAST_LEVEL) | along_s << LAST_LEVEL | along_t)
    }

    #[inline(always)]
    pub fn parts(self) -> (u32, u32, u32) {
        let mask = (1 << LAST_LEVEL) - 1;
        (self.0 >> (2 * LAST_LEVEL), self.0 >> LAST_LEVEL & mask, self.0 & mask)
    }

    /// Where it starts in s and t, and its width.
    #[inline(always)]
    pub fn place(self) -> (f64, f64, f64) {
        let (level, along_s, along_t) = self.parts();
        let width = power_of_two(-(level as i32));
        (f64::from(along_s) * width, f64::from(along_t) * width, width)
    }
}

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
    let (mut x, mut y) = (Range::at(points[0].x), Range::at(points[0].y));
    for point in &points[1..] {
        (x, y) = (x.including(point.x), y.including(point.y));
    }
    [x, y]
}

/// Whether `other` stays further than the tolerance from the strip along the chord of `own`.
#[inline(always)]
fn misses_fat_line<V: Lanes>(own: &[Points<V>], other: &[Points<V>], tolerance: V) -> V::Mask {
    let chord = own[own.len() - 1].minus(own[0]);
    let (mut strip, mut heights) = (Range::at(chord.cross(own[0])), Range::at(chord.cross(other[0])));
    for &point in &own[1..own.len() - 1] {
        strip = strip.including(chord.cross(point));
    }
    for &point in &other[1..] {
        heights = heights.including(chord.cross(point));
    }
    (tolerance * chord.taxicab()).lt(strip.distance(heights))
}

/// Bounds on the derivatives in eight cells.
struct Cones<V> {
    /// At most |A′ × B′|; not positive if the pieces may be parallel.
    least_cross: V,
    /// At least |A′|, and |B′|.
    speeds: [V; 2],
}

#[inline(always)]
fn cones<V: Lanes, const CAP: usize>(
    [a, b]: [&Arcs<V, CAP>; 2],
    [a_len, b_len]: [usize; 2],
    width: V,
) -> Cones<V> {
    let mut crosses = Range { low: V::splat(f64::INFINITY), high: V::splat(f64::NEG_INFINITY) };
    let (mut legs, mut longest) = (b.points, [V::splat(0.0); 2]);
    for j in 0..b_len - 1 {
        legs[j] = b.points[j + 1].minus(b.points[j]);
        longest[1] = longest[1].max(legs[j].taxicab());
    }
    for i in 0..a_len - 1 {
        let leg = a.points[i + 1].minus(a.points[i]);
        longest[0] = longest[0].max(leg.taxicab());
        for &other in &legs[..b_len - 1] {
            crosses = crosses.including(leg.cross(other));
        }
    }
    let per_width = V::splat(1.0) / width;
    let rates = [per_width * V::splat((a_len - 1) as f64), per_width * V::splat((b_len - 1) as f64)];
    Cones {
        least_cross: crosses.distance(Range::at(V::splat(0.0)))
            * (rates[0] * a.evenness)
            * (rates[1] * b.evenness),
        speeds: [longest[0] * rates[0] / a.evenness, longest[1] * rates[1] / b.evenness],
    }
}

/// Two curves, with what their cells need of them.
pub(crate) struct Pair<const CAP: usize, const RATIONAL: bool> {
    pub planar: [Planar<CAP, RATIONAL>; 2],
    pub lens: [usize; 2],
    /// Bounds on |A″| and |B″|.
    pub bends: [f64; 2],
    pub tolerance: f64,
}

impl<const CAP: usize, const RATIONAL: bool> Pair<CAP, RATIONAL> {
    /// Cubics have a path of their own, in which every loop is unrolled.
    #[inline(always)]
    pub fn lens(&self) -> [usize; 2] {
        if CAP == 4 { [4, 4] } else { [self.lens[0].min(CAP), self.lens[1].min(CAP)] }
    }

    /// Bit 8j + i tells whether piece i of A is near piece j of B.
    #[inline(always)]
    pub fn first_cells<V: Lanes>(&self) -> u64 {
        let ([a_len, b_len], width) = (self.lens(), V::splat(1.0 / LANES as f64));
        let from = V::from_array(LANE_INDICES) * width;
        let [x, y] = boxes(&self.planar[0].arcs(a_len, from, width).points[..a_len]);
        let [other_x, other_y] = boxes(&self.planar[1].arcs(b_len, from, width).points[..b_len]);
        let sides = [
            other_x.low.to_array(),
            other_x.high.to_array(),
            other_y.low.to_array(),
            other_y.high.to_array(),
        ];
        let mut near = 0;
        for j in 0..LANES {
            let across = x.distance(Range { low: V::splat(sides[0][j]), high: V::splat(sides[1][j]) });
            let up = y.distance(Range { low: V::splat(sides[2][j]), high: V::splat(sides[3][j]) });
            near |= u64::from(across.max(up).le(V::splat(self.tolerance)).bits()) << (LANES * j);
        }
        near
    }

    /// Adds the crossings that it proves to `hits`, and returns the cells that stay open, as bits.
    /// `None` for a contact at an end, unless ends are `expected`.
    #[inline(always)]
    pub fn settle<V: Lanes>(&self, cells: &[Cell], expected: bool, hits: &mut Vec<Hit>) -> Option<u8> {
        let (mut s_from, mut t_from, mut width) = ([0.0; LANES], [0.0; LANES], [1.0; LANES]);
        for (lane, cell) in cells.iter().enumerate() {
            (s_from[lane], t_from[lane], width[lane]) = cell.place();
        }
        let (from, width) = ([V::from_array(s_from), V::from_array(t_from)], V::from_array(width));
        let (lens, tolerance) = (self.lens(), V::splat(self.tolerance));
        let (zero, half, one) = (V::splat(0.0), V::splat(0.5), V::splat(1.0));
        let arcs =
            [self.planar[0].arcs(lens[0], from[0], width), self.planar[1].arcs(lens[1], from[1], width)];
        let (a, b) = (&arcs[0].points[..lens[0]], &arcs[1].points[..lens[1]]);
        let (a_box, b_box) = (boxes(a), boxes(b));
        let empty = tolerance.lt(a_box[0].distance(b_box[0]).max(a_box[1].distance(b_box[1])))
            | misses_fat_line(a, b, tolerance)
            | misses_fat_line(b, a, tolerance);
        let open = !empty.bits() & u8::MAX >> (LANES - cells.len());
        if open == 0 {
            return Some(0);
        }

        let Cones { least_cross, speeds } = cones([&arcs[0], &arcs[1]], lens, width);
        let (a_chord, b_chord, apart) =
            (a[lens[0] - 1].minus(a[0]), b[lens[1] - 1].minus(b[0]), b[0].minus(a[0]));
        let inverse = one / a_chord.cross(b_chord);
        let shares = [apart.cross(b_chord) * inverse, apart.cross(a_chord) * inverse];
        let promising = zero.lt(least_cross) & (shares[0] - half).abs().max((shares[1] - half).abs()).le(one);
        let tried = open & promising.bits();
        if tried == 0 {
            return Some(open);
        }
        let mut s = V::select(promising, shares[0], half).mul_add(width, from[0]);
        let mut t = V::select(promising, shares[1], half).mul_add(width, from[1]);
        let rounding = V::splat((lens[0] + lens[1]) as f64 * 0.5 * f64::EPSILON);
        let mut evaluations = 0;
        let (point, apart, converged) = loop {
            let ((point, da), (other, db)) = (self.planar[0].jet(lens[0], s), self.planar[1].jet(lens[1], t));
            let apart = other.minus(point);
            let converged = apart.taxicab().le(rounding);
            evaluations += 1;
            if tried & !converged.bits() == 0 || evaluations == MAX_EVALUATIONS {
                break (point, apart, tried & converged.bits());
            }
            let inverse = V::select(promising, one / da.cross(db), zero);
            (s, t) = (apart.cross(db).mul_add(inverse, s), apart.cross(da).mul_add(inverse, t));
        };

        // The root may lie outside the cell, if the cones stay apart as far as that.
        let bends = [V::splat(self.bends[0]), V::splat(self.bends[1])];
        let turn_a = bends[0] * (from[0] - s).max(s - from[0] - width).max(zero);
        let turn_b = bends[1] * (from[1] - t).max(t - from[1] - width).max(zero);
        let speeds = [speeds[0] + turn_a, speeds[1] + turn_b];
        let least_cross = least_cross - turn_a.mul_add(speeds[1], turn_b * speeds[0]);
        // Every point within the tolerance is then this near the root.
        let reach = (tolerance + tolerance) / least_cross;
        let (s_reach, t_reach) = (reach * speeds[1], reach * speeds[0]);
        // If the curves are straight on that scale, its region is an ellipse that holds nothing else.
        let straight = (bends[0] * s_reach)
            .mul_add(s_reach, bends[1] * t_reach * t_reach)
            .le(tolerance * V::splat(0.25));
        let proved = converged & (zero.lt(least_cross) & straight).bits();
        let (s_room, t_room) = (s.min(one - s), t.min(one - t));
        let inside = proved & (s_reach.lt(s_room) & t_reach.lt(t_room)).bits();
        let at_end = proved
            & !inside
            & (s_room.abs().min(t_room.abs()).le(tolerance + rounding)
                & (zero - tolerance).le(s_room.min(t_room)))
            .bits();
        if at_end != 0 && !expected {
            return None;
        }
        let gap = apart.x.mul_add(apart.x, apart.y * apart.y).sqrt().to_array();
        let (s, t, s_reach, t_reach) = (s.to_array(), t.to_array(), s_reach.to_array(), t_reach.to_array());
        let (x, y) = (point.x.to_array(), point.y.to_array());
        for lane in set_bits(inside) {
            if !hits.iter().any(|hit| {
                (hit.s - s[lane]).abs() <= s_reach[lane] && (hit.t - t[lane]).abs() <= t_reach[lane]
            }) {
                memory::push(hits, Hit::at(s[lane], t[lane], 1, [x[lane], y[lane], 0.0], gap[lane])).ok()?;
            }
        }
        Some(open & !inside)
    }
}
