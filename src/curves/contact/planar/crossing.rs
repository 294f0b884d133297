//! Eight cells of the (s, t) square at a time: which are empty, and which hold one transversal crossing.
//!
//! A cell is empty if boxes or fat lines part its pieces by more than the tolerance. If no leg of
//! one piece is parallel to a leg of the other, A − B is one to one on it, and its only contact is
//! the root that Newton's method finds.
//!
//! From that root, A − B = āΔs − b̄Δt, where ā and b̄ are mean velocities. Crossing with b̄ shows that
//! every point within the tolerance has |Δs| ≤ tolerance·|b̄|/|ā × b̄|, and likewise for t.

use super::cell::{Cell, FIRST_LEVEL, Squares};
use super::curve::{Planar, Points};
use super::hulls::{Cones, Range, are_apart, boxes, chord, follow_diagonal};
use super::proof::{Proof, keep};
use crate::algebra::poly::coefficient::Coefficient;
use crate::curves::contact::coincidence::Diagonal;
use crate::curves::contact::hit::Hit;
use crate::curves::contact::near_end::NearEnd;
use crate::curves::contact::newton;
use crate::geometry::interval::Interval;
use crate::numeric::simd::{LANE_INDICES, LANES, Lanes, Mask, set_bits};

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
        let [x, y] = [x.grown(V::splat(self.tolerance)), y.grown(V::splat(self.tolerance))];

        let sides = [b_x.low.to_array(), b_x.high.to_array(), b_y.low.to_array(), b_y.high.to_array()];
        let mut near = 0;
        for j in 0..LANES {
            let across = x.meets(Range { low: V::splat(sides[0][j]), high: V::splat(sides[1][j]) });
            let up = y.meets(Range { low: V::splat(sides[2][j]), high: V::splat(sides[3][j]) });
            near |= u64::from((across & up).bits()) << (LANES * j);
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

    /// Adds the crossings that it proves in the first `count` cells to `hits`, or if they reach an end to
    /// `near_ends`. Returns the cells that stay open, as bits.
    #[inline(always)]
    pub fn decide<V: Lanes>(
        &self,
        (cells, count): (&[Cell; LANES], usize),
        hits: &mut Vec<Hit>,
        near_ends: &mut Vec<NearEnd>,
    ) -> Proof<u8> {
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
        let has_later_cells = cells[(count - 1) % LANES].level() > FIRST_LEVEL;
        let mut open =
            !are_apart(a, b, V::splat(self.tolerance), has_later_cells).bits() & u8::MAX >> (LANES - count);
        if let Some(diagonal) = self.diagonal {
            open &= !follow_diagonal([a, b], squares, diagonal, V::splat(self.tolerance)).bits();
        }
        if open == 0 {
            return Ok(0);
        }

        // A root is sought where the cones are apart, and the chords cross within half a width of the cell.
        let cones = Cones::new([&a_pieces, &b_pieces], lens, squares.width);
        let shares = newton::step(b[0].minus(a[0]), chord(a), chord(b));
        let promising =
            zero.lt(cones.least_cross) & (shares[0] - half).abs().max((shares[1] - half).abs()).le(one);
        if open & promising.bits() == 0 {
            return Ok(open);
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
        Ok(open & !inside & !at_end)
    }
}

/// Adds a box at an end, unless it is outside the square or is known.
#[inline(never)]
fn record_near_end(ranges: [Interval; 2], near_ends: &mut Vec<NearEnd>) -> Proof {
    let found = NearEnd::straight(ranges.map(Interval::within_unit));
    let is_outside = ranges.iter().any(|range| range.distance(Interval::UNIT) > 0.0);
    if is_outside || near_ends.iter().any(|known| known.meets(&found)) {
        Ok(())
    } else {
        keep(near_ends, found)
    }
}

/// Adds the roots in `lanes` that a neighbouring cell has not found already.
#[inline(always)]
fn record<V: Lanes>(roots: &Roots<V>, radii: [V; 2], lanes: u8, hits: &mut Vec<Hit>) -> Proof {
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
            keep(hits, Hit::at(s[lane], t[lane], 1, [x[lane], y[lane], 0.0], gap[lane]))?;
        }
    }
    Ok(())
}
