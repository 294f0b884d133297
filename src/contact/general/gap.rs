//! Where two nearly parallel pieces are within the tolerance.
//!
//! Both advance along one axis, so each point of A has one partner on B at the same level. The
//! part of their difference normal to A is a smooth function of s, which is tiny wherever the
//! curves overlap, however they are parametrised. It is interpolated at Chebyshev points until the
//! error is below the resolution, and the interpolant is halved in Bernstein form.

use crate::bezier::homogeneous::{Point, Shape, Span};
use crate::bezier::pieces::{Piece, RESOLUTION};
use crate::error::{Error, Result};
use crate::memory;
use std::f64::consts::PI;
use std::sync::OnceLock;

/// A narrow piece usually needs no more; Bernstein form magnifies rounding by 2 to this power.
const DEGREE: usize = 12;
const LEN: usize = DEGREE + 1;
/// Runs are found for a gap this many tolerances wide, which covers the errors in measuring it.
pub(crate) const RUN_WIDTH: f64 = 1.0 + 4.0 * RESOLUTION;
/// A double's bits run out before this many halvings.
const MAX_DEPTH: usize = 64;
/// Halvings of one interpolant. Its curvature falls fourfold with each, from 1 to the least resolution.
const MAX_HALVINGS: usize = 30;

type Polygon = [Point; LEN];

struct Tables {
    /// Chebyshev's extreme points on [0, 1].
    nodes: [f64; LEN],
    /// From values at the nodes to Chebyshev coefficients.
    analysis: [[f64; LEN]; LEN],
    /// The Bernstein coefficients of each Chebyshev polynomial.
    bernstein: [[f64; LEN]; LEN],
}

fn tables() -> &'static Tables {
    static TABLES: OnceLock<Tables> = OnceLock::new();
    TABLES.get_or_init(|| {
        use crate::poly::basis::small_binomials as binomials;
        use std::array::from_fn;
        let angle = |k: usize| PI * (DEGREE - k) as f64 / DEGREE as f64;
        let halved_at_ends = |k: usize| if k == 0 || k == DEGREE { 0.5 } else { 1.0 };
        let analysis = |j: usize, k| {
            (j as f64 * angle(k)).cos() * halved_at_ends(j) * halved_at_ends(k) * 2.0 / DEGREE as f64
        };
        // Tⱼ has the scaled form (−1)^(j−i) C(2j, 2i), which is then elevated (Rababah 2003).
        let bernstein = |j: usize, k: usize| {
            let term = |i: usize| {
                (-1f64).powi((j - i) as i32) * binomials(2 * j)[2 * i] * binomials(DEGREE - j)[k - i]
            };
            (k.saturating_sub(DEGREE - j)..=j.min(k)).map(term).sum::<f64>() / binomials(DEGREE)[k]
        };
        Tables {
            nodes: from_fn(|k| 0.5 + 0.5 * angle(k).cos()),
            analysis: from_fn(|j| from_fn(|k| analysis(j, k))),
            bernstein: from_fn(|j| from_fn(|k| bernstein(j, k))),
        }
    })
}

/// A stretch of s within the tolerance, and where in it the gap seems least.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub span: Span,
    pub nearest: f64,
    least: f64,
}

pub(crate) struct Gap<'a> {
    pub a: &'a Shape,
    pub b: (&'a Shape, &'a Piece),
    pub axis: Point,
    pub tolerance: f64,
    /// The interpolations that the call may still make.
    pub budget: &'a mut usize,
    pub runs: &'a mut Vec<Run>,
}

/// Whether a plane keeps the polygon further than `distance` from the origin.
fn stays_outside(polygon: &Polygon, distance: f64) -> bool {
    let towards = polygon[0].normalize() + polygon[DEGREE].normalize();
    let least = distance * towards.norm();
    polygon.iter().all(|point| point.dot(&towards) > least)
}

impl Gap<'_> {
    fn at(&self, s: f64) -> Point {
        let ((point, slope), (shape, piece)) = (self.a.jet(s), self.b);
        let apart = point - shape.at(piece.reaching(shape, &self.axis, point.dot(&self.axis)));
        // Where A barely moves, its direction is noise and the axis stands in.
        let is_moving = slope.dot(&self.axis) > 0.5 * slope.norm();
        if is_moving { apart - slope * (apart.dot(&slope) / slope.norm_squared()) } else { apart }
    }

    /// Appends the runs in `span`, in order.
    pub fn find_runs(&mut self, span: Span, depth: usize) -> Result<()> {
        *self.budget = self.budget.checked_sub(1).ok_or_else(too_intricate)?;
        let tables = tables();
        let values: Polygon = tables.nodes.map(|node| self.at(span.lerp(node)));
        let series: Polygon =
            tables.analysis.map(|row| row.iter().zip(&values).map(|(weight, value)| value * *weight).sum());
        let polygon: Polygon =
            std::array::from_fn(|k| (0..LEN).map(|j| series[j] * tables.bernstein[j][k]).sum());
        // The last terms of a converging series bound what follows them; three guard against parity.
        let error: f64 = series[LEN - 3..].iter().map(|term| term.norm()).sum();
        let sway: f64 = series[1..].iter().map(|term| term.norm()).sum();
        let limit = RUN_WIDTH * self.tolerance + 2.0 * error;
        if series[0].norm() - sway > limit || stays_outside(&polygon, limit) {
            return Ok(());
        }
        let middle = span.lerp(0.5);
        let is_short = || (self.a.at(span.end) - self.a.at(span.start)).norm() <= RESOLUTION * self.tolerance;
        if error <= RESOLUTION * self.tolerance
            || series[0].norm() + sway + 4.0 * error <= 0.5 * self.tolerance
            || is_short()
        {
            return self.halve(&polygon, span, 0);
        }
        if depth == MAX_DEPTH {
            return Err(too_intricate());
        }
        self.find_runs(Span { end: middle, ..span }, depth + 1)?;
        self.find_runs(Span { start: middle, ..span }, depth + 1)
    }

    fn halve(&mut self, polygon: &Polygon, span: Span, depth: usize) -> Result<()> {
        let (width, first, chord) = (RUN_WIDTH * self.tolerance, polygon[0], polygon[DEGREE] - polygon[0]);
        if stays_outside(polygon, width) {
            return Ok(());
        }
        let is_within = |limit: f64, point: Point| point.norm_squared() <= limit * limit;
        if polygon.iter().all(|&point| is_within(0.5 * width, point)) {
            return self.add(Run { span, nearest: span.start, least: first.norm() });
        }
        let strays = |k: usize| polygon[k] - first - chord * (k as f64 / DEGREE as f64);
        if depth == MAX_HALVINGS || (1..DEGREE).all(|k| is_within(RESOLUTION * self.tolerance, strays(k))) {
            // A segment meets a ball in one stretch.
            let square = chord.norm_squared().max(f64::MIN_POSITIVE);
            let centre = -first.dot(&chord) / square;
            let half = ((width * width - (first + chord * centre).norm_squared()) / square).sqrt();
            let nearest = Span::WHOLE.clamp(centre);
            let least = (first + chord * nearest).norm();
            let at = |share| span.lerp(Span::WHOLE.clamp(share));
            let (from, to) = (
                if is_within(width, first) { 0.0 } else { centre - half },
                if is_within(width, polygon[DEGREE]) { 1.0 } else { centre + half },
            );
            let run = Run {
                span: Span::at(at(nearest))
                    .union(Span { start: at(from.min(nearest)), end: at(to.max(nearest)) }),
                nearest: at(nearest),
                least,
            };
            return if least <= width { self.add(run) } else { Ok(()) };
        }
        let (mut left, mut right, middle) = (*polygon, *polygon, span.lerp(0.5));
        for level in (0..DEGREE).rev() {
            (0..=level).for_each(|k| right[k] = 0.5 * (right[k] + right[k + 1]));
            left[DEGREE - level] = right[0];
        }
        self.halve(&left, Span { end: middle, ..span }, depth + 1)?;
        self.halve(&right, Span { start: middle, ..span }, depth + 1)
    }

    fn add(&mut self, run: Run) -> Result<()> {
        match self.runs.last_mut() {
            Some(last) if last.span.end >= run.span.start => {
                *last = Run {
                    span: last.span.union(run.span),
                    ..if run.least < last.least { run } else { *last }
                };
                Ok(())
            }
            _ => memory::push(self.runs, run),
        }
    }
}

#[cold]
pub(crate) fn too_intricate() -> Error {
    Error::unsettled("the curves' contacts at this `tolerance` could not be settled within the bound on work")
}
