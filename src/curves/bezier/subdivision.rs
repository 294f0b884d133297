//! A curve halved, as far as it is asked for, into pieces that are nearly straight or are points.

use super::evaluate::Bezier;
use crate::algebra::poly::casteljau;
use crate::algebra::roots::real::bracket::{LAST_STEP, bracketed};
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Homogeneous, Vector};
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::memory;

/// Contacts are mapped to this share of the tolerance.
pub(crate) const RESOLUTION: f64 = 1.0 / 64.0;
/// From a good guess, Newton's method stops after one short step. Uneven weights multiply the square of that by up to 2³²,
/// so a step of this size needs another.
const UNCONFIRMED_STEP: Interval = Interval { start: power_of_two(-44), end: LAST_STEP };
/// Tuning: every tangent of a flat piece is within this angle of its chord. A smaller angle makes more
/// pieces, and a larger one blurs the distance between two of them by more.
pub(crate) const FLAT_ANGLE: f64 = 0.15;
const FLAT_COSINE: f64 = 1.0 - 0.5 * FLAT_ANGLE * FLAT_ANGLE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flatness {
    /// Within the resolution of a single point.
    Point,
    Flat,
    Curved,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub range: Interval,
    pub flatness: Flatness,
    pub first: Vector,
    pub last: Vector,
    /// The direction of the chord; zero if it has none.
    pub axis: Vector,
    pub bounds: Bounds,
    /// The index of its left half, which its right half follows; 0 until it is split.
    halves: usize,
}

impl Piece {
    fn new(points: &[Vector], range: Interval, resolution: f64) -> Self {
        let first = points[0];
        let last = points[points.len() - 1];
        let bounds = Bounds::of(points.iter().copied());
        let axis = if (last - first).norm_sqr() > 0.0 { (last - first).unit() } else { Vector::ZERO };

        // Tangents are positive combinations of the legs. Those may together stray by the resolution,
        // so that a handle on its end point is no corner.
        let slack = resolution / points.len() as f64;
        let follows = |pair: &[Vector]| {
            (pair[1] - pair[0]).dot(axis) + slack >= FLAT_COSINE * (pair[1] - pair[0]).norm()
        };
        let flatness = match bounds.extent() <= resolution {
            true => Flatness::Point,
            false if points.windows(2).all(follows) => Flatness::Flat,
            false => Flatness::Curved,
        };
        Self { range, flatness, first, last, axis, bounds, halves: 0 }
    }

    /// The parameter at which the piece, which advances along `direction`, is at `level` of it; or
    /// its nearer end.
    pub fn at_level(&self, curve: Bezier, direction: Vector, level: f64) -> f64 {
        self.at_level_near(curve, direction, level, None)
    }

    /// The same, from a `guess` if there is one.
    pub fn at_level_near(&self, curve: Bezier, direction: Vector, level: f64, guess: Option<f64>) -> f64 {
        let before = self.first.dot(direction) - level;
        let after = self.last.dot(direction) - level;
        if before == 0.0 || after == 0.0 || (before < 0.0) == (after < 0.0) {
            return if before.abs() <= after.abs() { self.range.start } else { self.range.end };
        }

        let height = |t| {
            let jet = curve.jet(t);
            let height = jet.point.dot(direction) - level;
            // Within rounding of the level, a further step would follow noise.
            let is_level = height.abs() <= f64::EPSILON * jet.point.abs().dot(direction.abs());
            (if is_level { 0.0 } else { height }, jet.velocity.dot(direction))
        };
        let guess = guess.unwrap_or_else(|| self.range.lerp(before / (before - after)));
        let mut found = guess;
        for _ in 0..2 {
            let start = found;
            found = bracketed(height, (self.range.start, self.range.end), before < 0.0, start);
            if !UNCONFIRMED_STEP.holds((found - start).abs()) {
                break;
            }
        }
        found
    }

    /// The parameter of the piece nearest to `point`, and the distance.
    pub fn nearest(&self, curve: Bezier, point: Vector) -> (f64, f64) {
        curve.foot(point, self.range, self.at_level(curve, self.axis, point.dot(self.axis)))
    }
}

/// A binary tree of pieces. Piece 0 is the whole curve.
#[derive(Default)]
pub(crate) struct Subdivision {
    pieces: Vec<Piece>,
    /// The control points of each piece in turn, homogeneous and Cartesian; and how many each has.
    control: Vec<Homogeneous>,
    points: Vec<Vector>,
    len: usize,
    is_rational: bool,
    resolution: f64,
}

impl std::ops::Index<usize> for Subdivision {
    type Output = Piece;
    fn index(&self, index: usize) -> &Piece {
        &self.pieces[index]
    }
}

impl Subdivision {
    /// Starts again from the whole of `curve`.
    pub fn reset(&mut self, curve: Bezier, tolerance: f64) -> Result<()> {
        self.pieces.clear();
        self.control.clear();
        self.points.clear();
        self.len = curve.control.len();
        self.is_rational = curve.is_rational;
        self.resolution = RESOLUTION * tolerance;

        /// Tuning: room for this many pieces spares most calls any growth.
        const USUAL_PIECES: usize = 32;
        memory::reserve(&mut self.pieces, USUAL_PIECES)?;
        memory::reserve(&mut self.points, USUAL_PIECES * self.len)?;
        memory::reserve(&mut self.control, USUAL_PIECES * self.len)?;
        self.control.extend((0..self.len).map(|k| curve.homogeneous(k)));
        self.describe_next(Interval::UNIT)
    }

    pub fn curve(&self) -> Bezier<'_> {
        Bezier::new(&self.control[..self.len], self.is_rational)
    }

    pub fn control(&self, index: usize) -> &[Homogeneous] {
        &self.control[index * self.len..][..self.len]
    }

    pub fn points(&self, index: usize) -> &[Vector] {
        &self.points[index * self.len..][..self.len]
    }

    /// Adds the piece whose homogeneous points come next.
    fn describe_next(&mut self, range: Interval) -> Result<()> {
        let start = self.points.len();
        let cartesian =
            |point: &Homogeneous| if self.is_rational { point.cartesian() } else { point.numerator() };
        memory::reserve(&mut self.points, self.len)?;
        self.points.extend(self.control[start..][..self.len].iter().map(cartesian));
        memory::push(&mut self.pieces, Piece::new(&self.points[start..], range, self.resolution))
    }

    /// The indices of the two halves of a piece.
    pub fn halves(&mut self, index: usize) -> Result<[usize; 2]> {
        if self.pieces[index].halves == 0 {
            let ranges = self.pieces[index].range.halves();
            if ranges.iter().any(|range| range.width() == 0.0) {
                return Err(Error::no_convergence(
                    "a curve turns faster than its parameter can follow at this `tolerance`",
                ));
            }

            let len = self.len;
            memory::reserve(&mut self.control, 2 * len)?;
            (0..2).for_each(|_| self.control.extend_from_within(index * len..(index + 1) * len));
            let (left, right) = self.control[self.points.len()..].split_at_mut(len);
            casteljau::split(left, right, 0.5);

            self.pieces[index].halves = self.pieces.len();
            ranges.into_iter().try_for_each(|range| self.describe_next(range))?;
        }
        Ok([self.pieces[index].halves, self.pieces[index].halves + 1])
    }
}

/// Whether a plane shows two pieces to be further apart than `distance`. Each lies in the convex hull
/// of its control points.
pub(crate) fn are_apart((a, i): (&Subdivision, usize), (b, j): (&Subdivision, usize), distance: f64) -> bool {
    let first = &a[i];
    let second = &b[j];
    let separates = |normal: Vector| {
        let heights = |points: &[Vector]| {
            points[1..]
                .iter()
                .fold(Interval::at(points[0].dot(normal)), |range, point| range.including(point.dot(normal)))
        };
        heights(a.points(i)).distance(heights(b.points(j))) > distance * normal.norm()
    };

    // The planes tried hold one chord and face the other piece, or in space hold both chords.
    let between = (second.first + second.last) - (first.first + first.last);
    let is_level = |piece: &Piece| piece.bounds.high[2] == piece.bounds.low[2];
    !first.bounds.is_near(&second.bounds, distance)
        || separates(between.across(first.axis))
        || separates(between.across(second.axis))
        || (!(is_level(first) && is_level(second)) && separates(first.axis.cross(second.axis)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curves::bezier::evaluate::testing::{random_control, rational};

    /// Descends at random from the whole of a random curve.
    fn random_piece(random: &mut fastrand::Rng, dimension: usize) -> (Subdivision, usize) {
        let degree = random.usize(1..6);
        let mut pieces = Subdivision::default();
        pieces.reset(rational(&random_control(random, degree, dimension, 30.0)), 1e-9).unwrap();
        let index =
            (0..random.usize(0..6)).fold(0, |index, _| pieces.halves(index).unwrap()[random.usize(0..2)]);
        (pieces, index)
    }

    fn samples(pieces: &Subdivision, index: usize) -> Vec<crate::curves::bezier::evaluate::Jet> {
        (0..=32).map(|k| pieces.curve().jet(pieces[index].range.lerp(f64::from(k) / 32.0))).collect()
    }

    #[test]
    fn the_tangents_of_a_flat_piece_follow_its_chord() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces = (0..1000).map(|k| random_piece(&mut random, 2 + k % 2));
        let flat: Vec<_> =
            pieces.filter(|(pieces, index)| pieces[*index].flatness == Flatness::Flat).collect();
        assert!(flat.len() > 200);
        for (pieces, index) in flat {
            for jet in samples(&pieces, index) {
                assert!(jet.velocity.unit().dot(pieces[index].axis).min(1.0).acos() <= 1.01 * FLAT_ANGLE);
            }
        }
    }

    #[test]
    fn pieces_that_are_called_apart_have_no_near_points() {
        let mut random = fastrand::Rng::with_seed(2);
        for dimension in [2, 3].into_iter().cycle().take(2000) {
            let (a, i) = random_piece(&mut random, dimension);
            let (b, j) = random_piece(&mut random, dimension);
            let others = samples(&b, j);
            let distances = samples(&a, i)
                .into_iter()
                .flat_map(|p| others.iter().map(move |q| (p.point - q.point).norm()));
            assert!(!are_apart((&a, i), (&b, j), distances.fold(f64::INFINITY, f64::min) + 1e-14));
        }
    }
}
