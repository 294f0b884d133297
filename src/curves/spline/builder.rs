//! From spans, one after another, to a spline.

use super::control::{MAX_SPLINE_POINTS, Pole};
use super::definition::Definition;
use super::path::BOX_ROUNDING;
use super::prepared::Spline;
use super::span::{Source, Span};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::view::least_share;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::{AUTOMATIC_SHARE, unit_above};
use crate::geometry::interval::Interval;
use crate::geometry::knots::KNOT_ROUNDING;
use crate::geometry::tree::Node;
use crate::geometry::vector::{Homogeneous, Vector};
use crate::numeric::linalg::float::{larger, power_of_two, smaller};
use crate::numeric::memory;
use std::sync::{Arc, OnceLock};

/// Points coincide within rounding if they are nearer than the automatic tolerance.
pub(crate) const JOINT_ROUNDING: f64 = AUTOMATIC_SHARE;
/// Far from the origin, a whole curve may be that small. It is closed only if its ends are also within
/// this share of its size.
pub(crate) const CLOSED_SHARE: f64 = power_of_two(-10);

/// Files hold parameters to ten or twelve digits, and kernels take those within 10⁻⁹ as equal. A range may
/// pass its domain by these shares of the domain's width and of its ends.
const EXCESS_OF_WIDTH: f64 = power_of_two(-29);
const EXCESS_OF_ENDS: f64 = power_of_two(-36);

/// Within this, a range is the same as `domain` but for the rounding of a double.
pub(crate) fn range_rounding(domain: Interval) -> f64 {
    JOINT_ROUNDING * domain.width() + KNOT_ROUNDING * domain.magnitude()
}

/// How far a range may pass `domain`. Beyond its rounding, it is cut back to it.
pub(crate) fn allowed_excess(domain: Interval) -> f64 {
    let of_ends = (EXCESS_OF_ENDS * domain.magnitude()).min(CLOSED_SHARE * domain.width());
    range_rounding(domain) + EXCESS_OF_WIDTH * domain.width() + of_ends
}

/// The range from `from` to `to`, if that is one.
pub(crate) fn checked_range(from: f64, to: f64) -> Result<Interval> {
    if from < to && (to - from).is_finite() {
        return Ok(Interval { start: from, end: to });
    }
    Err(Error::invalid(format!(
        "`from` is {from:?} and `to` is {to:?}; they must be finite, with `from` below `to`"
    )))
}

/// A span, as it is given to the builder.
pub(crate) struct NewSpan<'a> {
    /// In the builder's unit, relative to `origin`.
    pub control: &'a [Homogeneous],
    pub is_rational: bool,
    pub origin: Vector,
    pub range: Interval,
    pub sweep: f64,
    pub source: Source,
}

pub(crate) struct Builder {
    spans: Vec<Span>,
    control: Vec<Homogeneous>,
    unit: f64,
    /// The reciprocal of the unit.
    pub scale: f64,
    magnitude: f64,
}

impl Builder {
    /// For data of this `extent` and `magnitude`, with room for these many spans and points in them.
    pub fn new(extent: f64, magnitude: f64, spans: usize, points: usize) -> Result<Self> {
        Self::in_unit(unit_above(extent), magnitude, spans, points)
    }

    pub fn in_unit(unit: f64, magnitude: f64, spans: usize, points: usize) -> Result<Self> {
        if points > MAX_SPLINE_POINTS {
            return Err(Error::limit(format!(
                "the Bézier spans have a `count` of {points} control points; the limit is {MAX_SPLINE_POINTS}"
            )));
        }
        let spans = memory::with_capacity(spans)?;
        Ok(Self { spans, control: memory::with_capacity(points)?, unit, scale: 1.0 / unit, magnitude })
    }

    /// Writes `poles` to `control`, relative to the first. Returns whether their weights differ.
    pub fn load(&self, poles: &[Pole], control: &mut [Homogeneous]) -> bool {
        for (point, pole) in control.iter_mut().zip(poles) {
            *point = ((pole.point - poles[0].point) * self.scale).weighted(pole.weight / poles[0].weight);
        }
        poles.iter().any(|pole| pole.weight != poles[0].weight)
    }

    /// The start of span `next`, in the frame of span `last`.
    fn start_seen_from(&self, last: &Span, next: &Span) -> Vector {
        (next.origin - last.origin) * self.scale + self.control[next.first].numerator()
    }

    /// How far span `last` ends from the start of span `next`, in model units.
    fn gap(&self, last: &Span, next: &Span) -> f64 {
        let end = self.control[last.first + last.len - 1].cartesian();
        (self.start_seen_from(last, next) - end).max_norm() * self.unit
    }

    /// Moves the end of span `last` to the start of span `next`.
    fn weld(&mut self, last: Span, next: Span) {
        let end = last.first + last.len - 1;
        self.control[end] = self.start_seen_from(&last, &next).weighted(self.control[end].weight());
    }

    /// Appends a span, and fails with its distance from the end of the last if that is over rounding.
    pub fn push(&mut self, new: NewSpan) -> std::result::Result<(), f64> {
        let gap = self.push_joined(new);
        if gap <= JOINT_ROUNDING * self.magnitude { Ok(()) } else { Err(gap) }
    }

    /// Appends a span, and moves the end of the last to its start. Returns how far that was.
    pub fn push_joined(&mut self, new: NewSpan) -> f64 {
        debug_assert!(self.control.len() + new.control.len() <= self.control.capacity());
        // Its origin is the double nearest to its start, and its first weight is 1.
        let curve = Bezier::new(new.control, new.is_rational);
        let origin = new.origin + curve.point(0) * self.unit;
        let moved = (origin - new.origin) * self.scale;
        let weight =
            |k: usize| if new.is_rational { new.control[k].weight() / new.control[0].weight() } else { 1.0 };

        let NewSpan { is_rational, range, sweep, source, .. } = new;
        let len = new.control.len();
        let span =
            Span { first: self.control.len(), len, is_rational, origin, size: 0.0, range, sweep, source };
        self.control.extend((0..len).map(|k| (curve.point(k) - moved).weighted(weight(k))));

        let last = self.spans.last().copied();
        self.spans.push(span);
        last.map_or(0.0, |last| {
            let gap = self.gap(&last, &span);
            self.weld(last, span);
            gap
        })
    }

    /// As [`Self::finish`], for a spline that has no definition but its spans.
    pub fn finish_spans(self, dimension: usize, is_whole_period: bool) -> Result<Spline> {
        self.finish(Arc::new(Definition::Spans), dimension, is_whole_period)
    }

    /// `is_whole_period` says that the curve is closed, whatever rounding has done to its ends.
    pub(super) fn finish(
        mut self,
        definition: Arc<Definition>,
        dimension: usize,
        is_whole_period: bool,
    ) -> Result<Spline> {
        let first = self.spans[0];
        let last = self.spans[self.spans.len() - 1];
        let gap = self.gap(&last, &first);
        let is_larger_than_gap = |span: &Span| {
            let curve = Bezier::new(&self.control[span.first..][..span.len], span.is_rational);
            let from_start = |k: usize| (span.origin - first.origin) + curve.point(k) * self.unit;
            (0..span.len).any(|k| gap <= CLOSED_SHARE * from_start(k).max_norm())
        };
        let is_closed = is_whole_period
            || (gap <= JOINT_ROUNDING * self.magnitude && self.spans.iter().any(is_larger_than_gap));
        if is_closed {
            self.weld(last, first);
        }

        // Measure the spans, now that their ends are final.
        let Self { mut spans, control, unit, magnitude, .. } = self;
        let mut boxes = memory::filled(2 * spans.len() - 1, Bounds::at(Vector::ZERO))?;
        let mut span_extent = 0.0;
        let mut share = 0.0;
        Node::root(spans.len()).build(&mut boxes, &mut |index| {
            let span = &mut spans[index];
            let curve = Bezier::new(&control[span.first..][..span.len], span.is_rational);
            let local = curve.bounds();
            span.size = local.diagonal().norm();
            span_extent = larger(larger(local.extent(), local.magnitude()) * unit, span_extent);
            share = larger(least_share(span.len, curve.weight_ratio()), share);

            let bounds = local.mapped(|corner| span.origin + corner * unit);
            bounds.grown(BOX_ROUNDING * bounds.magnitude())
        });

        let mut spline = Spline {
            allowed_excess: allowed_excess(Interval { start: first.range.start, end: last.range.end }),
            least_size: spans.iter().map(|span| span.size).fold(f64::INFINITY, smaller),
            spans,
            control,
            boxes,
            radii: Vec::new(),
            unit,
            definition,
            dimension,
            is_closed,
            length: OnceLock::new(),
            magnitude,
            span_extent,
            least_share: share,
        };
        spline.radii = spline.path(unit).measure_radii()?;
        Ok(spline)
    }
}
