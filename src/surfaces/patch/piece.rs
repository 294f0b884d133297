//! A part of a patch or of a curve, and the bounds that its control points give. A curve is a grid of one column.

use super::evaluate::Patch;
use super::grid::{Grid, Rectangle};
use crate::curves::bezier::evaluate::Bezier;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Homogeneous, Vector};
use crate::numeric::linalg::float::{larger, smaller};
use crate::numeric::memory;

#[derive(Default)]
pub(crate) struct Piece {
    /// (x, y, z, w): each Cartesian point in the frame, and its weight.
    poles: Vec<Homogeneous>,
    pub grid: Grid,
    pub is_rational: bool,
}

/// Of a polynomial that must not be negative: its first coefficient and its last, and the steepest rise from each.
/// It lies under both of those lines.
struct Envelope {
    ends: [f64; 2],
    rises: [f64; 2],
    highest: f64,
}

impl Envelope {
    #[inline(always)]
    fn new(ends: [f64; 2]) -> Self {
        let rise = ends[1] - ends[0];
        Self { ends, rises: [rise, -rise], highest: larger(ends[0], ends[1]) }
    }

    /// Takes in a coefficient, with the reciprocal of its distance from each end.
    #[inline(always)]
    fn add(&mut self, value: f64, per_distance: [f64; 2]) {
        self.rises = [0, 1].map(|k| larger((value - self.ends[k]) * per_distance[k], self.rises[k]));
        self.highest = larger(value, self.highest);
    }

    /// The part of [0, 1] outside which it is negative.
    #[inline(always)]
    fn range(&self) -> Option<Interval> {
        let cut =
            |k: usize| if self.ends[k] < 0.0 { smaller(-self.ends[k] / self.rises[k], 1.0) } else { 0.0 };
        (self.highest >= 0.0).then(|| Interval::at(cut(0)).including(1.0 - cut(1)))
    }
}

impl Piece {
    fn load(
        &mut self,
        control: &[Homogeneous],
        rectangle: Rectangle,
        scale: f64,
        shift: Vector,
    ) -> Result<()> {
        self.poles.clear();
        memory::reserve(&mut self.poles, control.len())?;
        self.poles.extend_from_slice(control);
        self.grid.restrict(&mut self.poles, rectangle);
        for pole in &mut self.poles {
            let (factor, weight) =
                if self.is_rational { (scale / pole.weight(), pole.weight()) } else { (scale, 1.0) };
            let [x, y, z] = (pole.numerator() * factor + shift).0;
            *pole = Coordinates([x, y, z, weight]);
        }
        Ok(())
    }

    pub fn load_patch(&mut self, patch: &Patch, rectangle: Rectangle) -> Result<()> {
        (self.grid, self.is_rational) = (patch.grid, patch.is_rational);
        self.load(&patch.control, rectangle, patch.scale, patch.shift)
    }

    pub fn load_curve(&mut self, curve: Bezier, range: Interval) -> Result<()> {
        (self.grid, self.is_rational) = (Grid([curve.control.len(), 1]), curve.is_rational);
        self.load(curve.control, [range, Interval::UNIT], curve.scale, curve.shift)
    }

    #[inline(always)]
    pub fn point(&self, index: usize) -> Vector {
        self.poles[index].numerator()
    }

    #[inline(always)]
    pub fn weight(&self, index: usize) -> f64 {
        self.poles[index].weight()
    }

    pub fn points(&self) -> impl Iterator<Item = Vector> + Clone {
        self.poles.iter().map(|pole| pole.numerator())
    }

    /// At (0, 0), (1, 0), (1, 1) and (0, 1).
    #[inline]
    pub fn corners(&self) -> [Vector; 4] {
        self.grid.corners().map(|index| self.point(index))
    }

    /// The mean of its two chords along u, and of those along v.
    #[inline]
    pub fn chords(&self) -> [Vector; 2] {
        let [a, b, c, d] = self.corners();
        [((b - a) + (c - d)) * 0.5, ((d - a) + (c - b)) * 0.5]
    }

    /// The largest weight over the smallest; infinite unless all are positive.
    pub fn weight_ratio(&self) -> f64 {
        let weights =
            self.poles.iter().fold(Interval::at(self.weight(0)), |all, pole| all.including(pole.weight()));
        if weights.start > 0.0 { weights.end / weights.start } else { f64::INFINITY }
    }

    /// The range of its products with `direction`.
    #[inline]
    pub fn levels(&self, direction: Vector) -> Interval {
        let none = Interval { start: f64::INFINITY, end: f64::NEG_INFINITY };
        self.points().fold(none, |levels, point| levels.including(point.dot(direction)))
    }

    /// The shares `along` it between which its product with `direction` may be `allowed`. This is Bézier clipping
    /// (Sederberg and Nishita 1990), and converges quadratically where that product changes steadily.
    #[inline(never)]
    pub fn clip(&self, along: usize, direction: Vector, allowed: Interval) -> Option<Interval> {
        // How far the points at one index are above the range's start and below its end, at most.
        let room = |k: usize| {
            (0..self.grid.len(1 - along)).fold([f64::NEG_INFINITY; 2], |room, line| {
                let pole = self.poles[self.grid.index(along, line, k)];
                let level = pole.numerator().dot(direction);
                [
                    larger((level - allowed.start) * pole.weight(), room[0]),
                    larger((allowed.end - level) * pole.weight(), room[1]),
                ]
            })
        };
        let degree = self.grid.len(along) - 1;
        let [first, last] = [room(0), room(degree)];
        let mut envelopes = [0, 1].map(|side| Envelope::new([first[side], last[side]]));
        for k in 1..degree {
            let (room, per_distance) = (room(k), [k, degree - k].map(|steps| degree as f64 / steps as f64));
            (0..2).for_each(|side| envelopes[side].add(room[side], per_distance));
        }
        envelopes[0].range()?.common(envelopes[1].range()?)
    }

    /// How far its weights are from being products of one for each row and one for each column, as a share.
    pub fn mixing(&self) -> f64 {
        let (columns, mut ratios) = (self.grid.len(1), Interval::at(1.0));
        for row in self.poles.chunks_exact(columns).skip(1).filter(|_| self.is_rational) {
            let first = self.weight(0) / row[0].weight();
            (1..columns).for_each(|j| ratios = ratios.including(first * row[j].weight() / self.weight(j)));
        }
        ratios.end / ratios.start - 1.0
    }

    /// How far a line `along` it may be from its chord, when both are run through evenly. Weights that differ by a
    /// ratio of r move a point by under (r − 1)/4 of the line's size.
    pub fn bend(&self, along: usize) -> f64 {
        let degree = self.grid.len(along) - 1;
        let of_line = |line: usize| {
            let pole = |k: usize| self.poles[self.grid.index(along, line, k)];
            let (first, chord) = (pole(0).numerator(), (pole(degree) - pole(0)).numerator());
            let off_chord =
                |k: usize| (pole(k).numerator() - first - chord * (k as f64 / degree as f64)).norm_sqr();
            let bend = (1..degree).map(off_chord).fold(0.0, larger).sqrt();
            if !self.is_rational {
                return bend;
            }
            let weights =
                (1..=degree).fold(Interval::at(pole(0).weight()), |all, k| all.including(pole(k).weight()));
            bend + smaller(0.25 * weights.width() / weights.start, 1.0) * (chord.norm() + 2.0 * bend)
        };
        (0..self.grid.len(1 - along)).map(of_line).fold(0.0, larger)
    }

    /// A bound on the size of a line `along` it.
    pub fn size(&self, along: usize) -> f64 {
        let of_line = |line: usize| {
            let point = |k: usize| self.point(self.grid.index(along, line, k));
            (1..self.grid.len(along)).map(|k| (point(k) - point(0)).norm_sqr()).fold(0.0, larger)
        };
        2.0 * (0..self.grid.len(1 - along)).map(of_line).fold(0.0, larger).sqrt()
    }
}
