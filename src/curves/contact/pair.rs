//! Two paths under one tolerance, and a point of each.

use super::classify::target::Sample;
use super::newton::{GAP_ROUNDING, PointPair};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::Place;

/// A place on each curve, and the distance between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contact {
    pub at: [Place; 2],
    pub gap: f64,
}

impl Contact {
    #[inline]
    pub(super) fn in_spans(spans: [i64; 2], pair: PointPair) -> Self {
        Self { at: [Place { span: spans[0], t: pair.s }, Place { span: spans[1], t: pair.t }], gap: pair.gap }
    }

    #[inline]
    pub(super) fn spans(self) -> [i64; 2] {
        self.at.map(|place| place.span)
    }

    #[inline]
    pub(super) fn local(self) -> PointPair {
        PointPair { s: self.at[0].t, t: self.at[1].t, gap: self.gap }
    }

    #[inline]
    pub(super) fn swapped(self) -> Self {
        Self { at: [self.at[1], self.at[0]], ..self }
    }
}

impl Sample for Contact {
    fn gap(self) -> f64 {
        self.gap
    }

    fn knots(self) -> usize {
        self.at.iter().filter(|place| place.is_on_knot()).count()
    }

    fn is_at(self, other: Self) -> bool {
        self.at == other.at
    }
}

/// What a call asks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Question {
    /// In the unit of the query.
    pub tolerance: f64,
    /// The rounding of the caller's coordinates, in that unit.
    pub noise: f64,
    pub is_planar: bool,
    /// Whether both curves are the same one, and only s < t counts.
    pub is_self: bool,
}

impl Question {
    /// For coordinates of up to `magnitude`. Far from the origin they are taken as exact below the resolution.
    #[inline]
    pub fn new(tolerance: f64, magnitude: f64, dimension: usize, is_self: bool) -> Self {
        let noise = (f64::EPSILON * magnitude).min(RESOLUTION * tolerance);
        Self { tolerance, noise, is_planar: dimension == 2, is_self }
    }

    /// A gap up to this, between two spans, is rounding: of the evaluation, and of a control point of each.
    #[inline]
    pub(super) fn rounding(&self, [a, b]: [Bezier; 2]) -> f64 {
        GAP_ROUNDING * (a.degree() + b.degree()) as f64 + 2.0 * self.noise
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub paths: [Path<'a>; 2],
    pub question: Question,
}

impl<'a> Pair<'a> {
    /// A span of each curve, in the frame of the first.
    #[inline(always)]
    pub fn curves(&self, spans: [i64; 2]) -> [Bezier<'a>; 2] {
        let origin = self.paths[0].span(spans[0]).origin;
        [self.paths[0].curve(spans[0], origin), self.paths[1].curve(spans[1], origin)]
    }

    pub fn swapped(&self) -> Self {
        Self { paths: [self.paths[1], self.paths[0]], ..*self }
    }

    pub fn measure(&self, at: [Place; 2]) -> Contact {
        Contact { at, gap: self.paths[1].offset_to(self.paths[0].point(at[0]), at[1]).norm() }
    }

    /// How far the curve that moves more goes between two contacts.
    pub(super) fn travel(&self, from: Contact, to: Contact) -> f64 {
        let along = |k: usize| self.paths[k].travel(from.at[k], to.at[k]);
        along(0).max(along(1))
    }

    /// For a curve and itself: how far it goes from s to t; or, `across_seam`, on from t to s.
    pub(super) fn separation(&self, contact: Contact, across_seam: bool) -> f64 {
        let path = &self.paths[0];
        let [s, t] = contact.at;
        match across_seam {
            false => path.travel(s, t),
            true if path.is_closed => path.travel(t, Place { span: s.span + path.count(), ..s }),
            true => f64::INFINITY,
        }
    }
}
