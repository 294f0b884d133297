//! A curve halved, as far as it is asked for, into pieces that are nearly straight or are points.

use super::homogeneous::{Point, Shape, Span, Weighted, cartesian};
use super::view::Bounds;
use crate::error::{Error, Result};
use crate::memory;
use crate::roots::real::bracket::bracketed;

/// Contacts are mapped to this share of the tolerance.
pub(crate) const RESOLUTION: f64 = 1.0 / 64.0;
/// Every tangent of a narrow piece is within this angle of its chord.
pub(crate) const NARROW_ANGLE: f64 = 0.15;
const NARROW_COSINE: f64 = 1.0 - 0.5 * NARROW_ANGLE * NARROW_ANGLE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// Within the resolution of a single point.
    Dot,
    Narrow,
    Bent,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub span: Span,
    pub form: Form,
    pub first: Point,
    pub last: Point,
    /// The direction of the chord; zero if it has none.
    pub axis: Point,
    pub bounds: Bounds,
    /// The index of its left half, which its right half follows; 0 until it is split.
    halves: usize,
}

impl Piece {
    /// The parameter at which the piece, which advances along `direction`, reaches `level` of it;
    /// or its nearer end.
    pub fn reaching(&self, shape: &Shape, direction: &Point, level: f64) -> f64 {
        let (before, after) = (self.first.dot(direction) - level, self.last.dot(direction) - level);
        if before == 0.0 || after == 0.0 || (before < 0.0) == (after < 0.0) {
            return if before.abs() <= after.abs() { self.span.start } else { self.span.end };
        }
        let height = |t| {
            let (point, slope) = shape.jet(t);
            let height = point.dot(direction) - level;
            // Within rounding of the level, a further step would follow noise.
            (
                if height.abs() <= f64::EPSILON * point.abs().dot(&direction.abs()) { 0.0 } else { height },
                slope.dot(direction),
            )
        };
        bracketed(
            height,
            (self.span.start, self.span.end),
            before < 0.0,
            self.span.lerp(before / (before - after)),
        )
    }

    /// The parameter of the piece nearest to `point`, and the distance.
    pub fn nearest(&self, shape: &Shape, point: &Point) -> (f64, f64) {
        shape.foot(point, self.span, self.reaching(shape, &self.axis, point.dot(&self.axis)))
    }
}

#[derive(Default)]
pub(crate) struct Pieces {
    pub shape: Shape,
    pieces: Vec<Piece>,
    /// The control points of each piece in turn, weighted and Cartesian.
    weighted: Vec<Weighted>,
    points: Vec<Point>,
    resolution: f64,
}

impl std::ops::Index<usize> for Pieces {
    type Output = Piece;
    fn index(&self, index: usize) -> &Piece {
        &self.pieces[index]
    }
}

impl Pieces {
    /// Starts again from the whole of `shape`, which is piece 0.
    pub fn reset(&mut self, tolerance: f64) -> Result<()> {
        self.pieces.clear();
        self.weighted.clear();
        self.points.clear();
        self.resolution = RESOLUTION * tolerance;
        memory::reserve(&mut self.weighted, self.shape.control.len())?;
        self.weighted.extend_from_slice(&self.shape.control);
        self.describe_next(Span::WHOLE)
    }

    pub fn points(&self, index: usize) -> &[Point] {
        let len = self.shape.control.len();
        &self.points[index * len..][..len]
    }

    /// Adds the piece whose weighted points come next.
    fn describe_next(&mut self, span: Span) -> Result<()> {
        let (len, start) = (self.shape.control.len(), self.points.len());
        memory::reserve(&mut self.points, len)?;
        let is_rational = self.shape.is_rational;
        self.points.extend(
            self.weighted[start..][..len]
                .iter()
                .map(|point| if is_rational { cartesian(point) } else { point.xyz() }),
        );
        let points = &self.points[start..];
        let (first, last) = (points[0], points[len - 1]);
        let bounds = points
            .iter()
            .fold(Bounds::at(first.into()), |bounds, &point| bounds.union(Bounds::at(point.into())));
        let axis = (last - first).try_normalize(0.0).unwrap_or_default();
        // The legs together may stray by the resolution, so a handle on its end point is no corner.
        let slack = self.resolution / len as f64;
        let follows = |pair: &[Point]| {
            (pair[1] - pair[0]).dot(&axis) + slack >= NARROW_COSINE * (pair[1] - pair[0]).norm()
        };
        let form = match bounds.extent() <= self.resolution {
            true => Form::Dot,
            false if points.windows(2).all(follows) => Form::Narrow,
            false => Form::Bent,
        };
        memory::push(&mut self.pieces, Piece { span, form, first, last, axis, bounds, halves: 0 })
    }

    /// The indices of the two halves of a piece.
    pub fn halves(&mut self, index: usize) -> Result<[usize; 2]> {
        if self.pieces[index].halves == 0 {
            let (len, Span { start, end }) = (self.shape.control.len(), self.pieces[index].span);
            let middle = 0.5 * (start + end);
            if middle == start || middle == end {
                return Err(Error::unsettled(
                    "a curve turns faster than its parameter can follow at this `tolerance`",
                ));
            }
            memory::reserve(&mut self.weighted, 2 * len)?;
            (0..2).for_each(|_| self.weighted.extend_from_within(index * len..(index + 1) * len));
            let (left, right) = self.weighted[self.points.len()..].split_at_mut(len);
            for level in (0..len - 1).rev() {
                (0..=level).for_each(|k| right[k] = 0.5 * (right[k] + right[k + 1]));
                left[len - 1 - level] = right[0];
            }
            self.pieces[index].halves = self.pieces.len();
            self.describe_next(Span { start, end: middle })?;
            self.describe_next(Span { start: middle, end })?;
        }
        Ok([self.pieces[index].halves, self.pieces[index].halves + 1])
    }
}

/// Whether a plane shows two pieces to be further apart than `distance`.
pub(crate) fn are_apart((a, i): (&Pieces, usize), (b, j): (&Pieces, usize), distance: f64) -> bool {
    let (first, second) = (&a[i], &b[j]);
    let separates = |normal: Point| {
        let range = |points: &[Point]| {
            let heights = points.iter().map(|point| point.dot(&normal));
            heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), height| {
                (low.min(height), high.max(height))
            })
        };
        let (own, other) = (range(a.points(i)), range(b.points(j)));
        (own.0 - other.1).max(other.0 - own.1) > distance * normal.norm()
    };
    let between = (second.first + second.last) - (first.first + first.last);
    let across = |axis: &Point| between - axis * between.dot(axis);
    let is_flat =
        first.bounds.high[2] == first.bounds.low[2] && second.bounds.high[2] == second.bounds.low[2];
    !first.bounds.is_near(&second.bounds, distance)
        || separates(across(&first.axis))
        || separates(across(&second.axis))
        || (!is_flat && separates(first.axis.cross(&second.axis)))
}
