//! Spans end to end, seen in the unit of one query. A Bézier curve is a path of one span.

use super::span::{Direction, Place, Source, Span};
use crate::curves::bezier::evaluate::Bezier;
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::tree::Node;
use crate::geometry::vector::{Homogeneous, Vector};
use std::sync::OnceLock;

/// A box in the tree is grown by this share of its largest coordinate, for the rounding of its corners.
pub(super) const BOX_ROUNDING: f64 = 2.0 * f64::EPSILON;
/// Tuning: a span is measured by this many chords for each dozen of its degree. Lengths only scale
/// thresholds, and these are right to a few percent.
const CHORDS: usize = 8;

/// A point, as an origin in model units and an offset in the query's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchored {
    pub origin: Vector,
    pub offset: Vector,
}

#[derive(Clone, Copy)]
pub(crate) struct Path<'a> {
    pub spans: &'a [Span],
    pub control: &'a [Homogeneous],
    /// In model units; see [`Node`].
    pub boxes: &'a [Bounds],
    /// Of the nodes' capsules, in the unit of `control`; or none.
    pub radii: &'a [f64],
    /// The query's units in one of the model, and in one of `control`.
    pub scale: f64,
    pub control_scale: f64,
    pub is_closed: bool,
    /// The size of the smallest span, and the whole length, in the unit of `control`.
    pub least_size: f64,
    pub length: &'a OnceLock<f64>,
}

/// What a path needs of a Bézier curve that is already in its frame.
pub(crate) struct SingleSpan<'a> {
    control: &'a [Homogeneous],
    span: [Span; 1],
    bounds: [Bounds; 1],
    length: OnceLock<f64>,
}

impl<'a> SingleSpan<'a> {
    #[inline]
    pub fn new(curve: Bezier<'a>) -> Self {
        debug_assert!(curve.scale == 1.0 && curve.shift == Vector::ZERO);
        let Bezier { control, is_rational, .. } = curve;
        let bounds = curve.bounds();
        let span = Span {
            first: 0,
            len: control.len(),
            is_rational,
            origin: Vector::ZERO,
            size: bounds.diagonal().norm(),
            range: Interval::UNIT,
            sweep: 0.0,
            source: Source::default(),
        };
        Self { control, span: [span], bounds: [bounds], length: OnceLock::new() }
    }

    /// The same for a curve whose frame has this `origin`, and whose own parameter stands for this `range`. It counts as
    /// having this `length`. Its box is left in the frame, so it serves only where one span needs none.
    #[inline]
    pub fn placed(curve: Bezier<'a>, origin: Vector, range: Interval, length: f64) -> Self {
        let single = Self::new(curve);
        Self { span: [Span { origin, range, ..single.span[0] }], length: OnceLock::from(length), ..single }
    }

    #[inline]
    pub fn path(&self) -> Path<'_> {
        Path {
            spans: &self.span,
            control: self.control,
            boxes: &self.bounds,
            radii: &[],
            scale: 1.0,
            control_scale: 1.0,
            is_closed: false,
            least_size: self.span[0].size,
            length: &self.length,
        }
    }
}

impl<'a> Path<'a> {
    #[inline]
    pub fn count(&self) -> i64 {
        self.spans.len() as i64
    }

    #[inline]
    pub fn root(&self) -> Node {
        Node::root(self.spans.len())
    }

    /// How often the span `index` is past the seam.
    #[inline(always)]
    pub fn lap(&self, index: i64) -> i64 {
        if (0..self.count()).contains(&index) { 0 } else { index.div_euclid(self.count()) }
    }

    #[inline(always)]
    pub fn span(&self, index: i64) -> &'a Span {
        &self.spans[(index - self.lap(index) * self.count()) as usize]
    }

    /// The diagonal of a span's box.
    #[inline]
    pub fn size(&self, index: i64) -> f64 {
        self.span(index).size * self.control_scale
    }

    /// A node's box without its margin for rounding, in the frame whose origin is `origin`.
    pub fn bounds_of(&self, node: Node, origin: Vector) -> Bounds {
        let bounds = self.boxes[node.index];
        bounds.grown(-BOX_ROUNDING * bounds.magnitude()).mapped(|corner| (corner - origin) * self.scale)
    }

    /// The diagonal of the whole path's box.
    pub fn bounds_diagonal(&self) -> f64 {
        (self.boxes[0].diagonal() * self.scale).norm()
    }

    /// A span in the frame whose origin is `origin`.
    #[inline(always)]
    pub fn curve(&self, index: i64, origin: Vector) -> Bezier<'a> {
        let span = self.span(index);
        Bezier {
            control: &self.control[span.first..][..span.len],
            is_rational: span.is_rational,
            scale: self.control_scale,
            shift: (span.origin - origin) * self.scale,
        }
    }

    /// A span in its own frame.
    #[inline(always)]
    pub fn own_curve(&self, index: i64) -> Bezier<'a> {
        self.curve(index, self.span(index).origin)
    }

    #[inline]
    pub fn point(&self, place: Place) -> Anchored {
        Anchored { origin: self.span(place.span).origin, offset: self.own_curve(place.span).at(place.t) }
    }

    /// The vector from the path at `place` to `point`.
    #[inline]
    pub fn offset_to(&self, point: Anchored, place: Place) -> Vector {
        point.offset - self.curve(place.span, point.origin).at(place.t)
    }

    #[inline]
    pub fn to_model(self, point: Anchored) -> Vector {
        point.origin + point.offset / self.scale
    }

    /// Where a walk enters the next span after that of `place`, unless the path ends.
    #[inline(always)]
    pub fn next_span(&self, place: Place, direction: Direction) -> Option<Place> {
        let span = place.span + direction.sign() as i64;
        (self.is_closed || (0..self.count()).contains(&span))
            .then_some(Place { span, t: direction.reversed().exit() })
    }

    #[inline]
    pub fn ends_at(&self, place: Place, direction: Direction) -> bool {
        place.t == direction.exit() && self.next_span(place, direction).is_none()
    }

    #[inline]
    pub fn is_end(&self, place: Place) -> bool {
        self.ends_at(place, Direction::Backward) || self.ends_at(place, Direction::Forward)
    }

    #[inline]
    pub fn domain(&self) -> Interval {
        Interval { start: self.spans[0].range.start, end: self.spans[self.spans.len() - 1].range.end }
    }

    /// The caller's parameter, which runs on past the seam as the place does.
    #[inline]
    pub fn parameter(&self, place: Place) -> f64 {
        self.span(place.span).parameter(place.t) + self.lap(place.span) as f64 * self.domain().width()
    }

    /// The place of a `parameter` in the domain.
    pub fn place(&self, parameter: f64) -> Place {
        let span = self.spans.partition_point(|span| span.range.end < parameter).min(self.spans.len() - 1);
        Place { span: span as i64, t: self.spans[span].pace().local(parameter) }
    }

    /// At least [`Self::length`], and quick. No curve is longer than its control polygon.
    #[inline]
    pub fn length_bound(&self) -> f64 {
        match self.spans {
            [only] => (only.len - 1) as f64 * self.size(0),
            _ => self.length(),
        }
    }

    /// The arc length, roughly. It takes a pass over the spans, the first time.
    pub fn length(&self) -> f64 {
        let of_span = |span: &Span| {
            let curve = Bezier::new(&self.control[span.first..][..span.len], span.is_rational);
            let chords = if span.len == 2 { 1 } else { CHORDS * curve.degree().div_ceil(12) };
            let mut last = curve.point(0);
            let chord = |k: usize| {
                let start = std::mem::replace(&mut last, curve.at(k as f64 / chords as f64));
                (last - start).norm()
            };
            (1..=chords).map(chord).sum::<f64>()
        };
        self.control_scale * self.length.get_or_init(|| self.spans.iter().map(of_span).sum())
    }

    /// As [`Node::all_in`], for the whole spans between a place and one in a later span.
    pub fn all_between(&self, from: Place, to: Place, mut holds: impl FnMut(Node) -> bool) -> bool {
        // They are in two ranges if they pass the seam.
        let first = (from.span + 1).rem_euclid(self.count()) as usize;
        let end = first + (to.span - from.span - 1) as usize;
        let ranges = [first..end, 0..end.saturating_sub(self.spans.len())];
        ranges.iter().all(|range| self.root().all_in(range, &mut holds))
    }

    /// About the diameter of the part between two places, in logarithmic time.
    pub fn travel(&self, from: Place, to: Place) -> f64 {
        if from.span == to.span {
            return if from.t == to.t { 0.0 } else { self.own_curve(from.span).travel(from.t, to.t) };
        }

        // Sample the spans at both ends.
        let (from, to) = if from.span < to.span { (from, to) } else { (to, from) };
        let origin = self.span(from.span).origin;
        let part = |place: Place, end: f64| {
            let curve = self.curve(place.span, origin);
            let start = Bounds::at(curve.at(place.t));
            if place.t == end { start } else { start.union(Bounds::of(curve.samples(place.t, end))) }
        };
        let sampled = part(from, 1.0).union(part(to, 0.0));

        // The tree has those between them.
        let mut between: Option<Bounds> = None;
        self.all_between(from, to, |node| {
            let bounds = self.boxes[node.index];
            between = Some(between.map_or(bounds, |between| between.union(bounds)));
            true
        });
        let whole = between.map_or(sampled, |between| {
            let shrunk = between.grown(-2.0 * BOX_ROUNDING * between.magnitude());
            sampled.union(shrunk.mapped(|corner| (corner - origin) * self.scale))
        });
        whole.diagonal().norm()
    }
}
