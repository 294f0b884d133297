//! The parts of a path whose height is within the tolerance.
//!
//! A span's height has the heights of its control points as Bernstein coefficients. It is halved until those
//! are all outside the band, all well inside it, or monotone; the edges of the band are then simple roots.

use super::plane::Section;
use crate::algebra::poly::casteljau::{self, Dyadic};
use crate::algebra::roots::real::bracket::bracketed;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::classify::exit::EXIT_GAP;
use crate::curves::contact::general::tiles::EDGE_WIDTH;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::tree::{Next, Node};
use crate::geometry::vector::{Coordinates, Homogeneous, with_room};
use crate::numeric::memory;

/// With n control legs, weights up to r apart and a box of this size, |h″| is under 4n²r²·size. Where h′² is this
/// many times n²r²·size·tolerance, h′ changes by under 1/256 of itself across the band.
pub(crate) const STEEPNESS: f64 = 1024.0;

/// The part of one span that is within the band, without a break.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub span: i64,
    pub range: Interval,
    /// Where the height seems least, and its size there.
    pub best: f64,
    pub gap: f64,
    /// For a plain crossing that is clear of the span's ends, the sign of its slope; otherwise 0.
    pub crossing: f64,
}

/// The height of one span, as the first coordinate of a curve.
struct Band<'a> {
    height: Bezier<'a>,
    span: i64,
    size: f64,
    tolerance: f64,
    parts: &'a mut Vec<Part>,
}

impl Band<'_> {
    #[inline(always)]
    fn at(&self, t: f64) -> (f64, f64) {
        let jet = self.height.jet(t);
        (jet.point[0], jet.velocity[0])
    }

    /// Where the height is at `level`, between these `ends` of `range`, which are on either side of it.
    #[inline(always)]
    fn reach(&self, level: f64, range: Interval, ends: [f64; 2]) -> f64 {
        let guess = range.lerp((level - ends[0]) / (ends[1] - ends[0]));
        let excess = |t: f64| {
            let (height, slope) = self.at(t);
            (height - level, slope)
        };
        bracketed(excess, (range.start, range.end), ends[0] < ends[1], guess)
    }

    /// Adds a part, or joins it to the last.
    fn add(&mut self, part: Part) -> Result<()> {
        match self.parts.last_mut() {
            Some(last) if last.span == part.span && last.range.end >= part.range.start => {
                let (best, gap) =
                    if part.gap < last.gap { (part.best, part.gap) } else { (last.best, last.gap) };
                let crossing = if last.crossing != 0.0 { last.crossing } else { part.crossing };
                *last = Part { range: last.range.union(part.range), best, gap, crossing, ..part };
                Ok(())
            }
            _ => memory::push(self.parts, part),
        }
    }

    /// Adds the part of a piece whose height passes each edge of the band once at most.
    #[inline(always)]
    fn add_piece(&mut self, range: Interval, ends: [f64; 2]) -> Result<()> {
        let Self { span, tolerance, .. } = *self;
        let best = match ends[0].signum() != ends[1].signum() && ends[0] != 0.0 && ends[1] != 0.0 {
            true => self.reach(0.0, range, ends),
            false if ends[0].abs() <= ends[1].abs() => range.start,
            false => range.end,
        };
        let (height, slope) = self.at(best);
        let gap = height.abs();

        let legs = self.height.degree() as f64 * self.height.weight_ratio();
        let radius = tolerance / slope.abs();
        let is_steep = slope * slope > STEEPNESS * legs * legs * self.size * tolerance;
        if is_steep && gap <= RESOLUTION * tolerance && 2.0 * radius < best.min(1.0 - best) {
            let range = Interval::around(best, EXIT_GAP * radius);
            return self.add(Part { span, range, best, gap, crossing: slope.signum() });
        }

        // An end that is about inside is taken exactly, so that neighbouring parts meet.
        let edge = |end: f64, height: f64| match height.abs() <= EDGE_WIDTH * tolerance {
            true => end,
            false => self.reach(EDGE_WIDTH * tolerance.copysign(height), range, ends),
        };
        let inside =
            Interval::at(best).including(edge(range.start, ends[0])).including(edge(range.end, ends[1]));
        self.add(Part { span, range: inside, best, gap, crossing: 0.0 })
    }

    /// Adds the part of `piece`, which covers `range`. Returns whether it must be halved first.
    #[inline(always)]
    fn stays_open(&mut self, piece: Bezier, range: Interval) -> Result<bool> {
        let first = piece.point(0)[0];
        let mut heights = Interval::at(first);
        let mut steps = Interval::at(0.0);
        let mut last = first;
        for k in 1..piece.control.len() {
            let height = piece.point(k)[0];
            heights = heights.including(height);
            steps = steps.including(height - last);
            last = height;
        }

        let tolerance = self.tolerance;
        if heights.distance(Interval::at(0.0)) > tolerance {
            return Ok(false);
        }
        let is_monotone = steps.start == 0.0 || steps.end == 0.0;
        if is_monotone || heights.magnitude() <= 0.5 * tolerance || heights.width() <= RESOLUTION * tolerance
        {
            return self.add_piece(range, [first, last]).map(|()| false);
        }
        Ok(true)
    }
}

/// `whole` and `piece` are rooms for the span's control points.
#[inline(always)]
fn search(
    section: &Section,
    span: i64,
    [whole, piece]: [&mut [Homogeneous]; 2],
    parts: &mut Vec<Part>,
) -> Result<()> {
    let curve = section.path.own_curve(span);
    let level = section.level(span);
    for (height, point) in whole.iter_mut().zip(curve.control) {
        let weighted = point.numerator().dot(section.normal) * curve.scale + level * point.weight();
        *height = Coordinates([weighted, 0.0, 0.0, point.weight()]);
    }

    let height = Bezier::new(whole, curve.is_rational);
    let mut band =
        Band { height, span, size: section.path.size(span), tolerance: section.question.tolerance, parts };
    let mut pieces = Dyadic::default();
    while let Some([start, end]) = pieces.current() {
        piece.copy_from_slice(whole);
        casteljau::restrict(piece, start, end);
        pieces.advance(band.stays_open(Bezier::new(piece, curve.is_rational), Interval { start, end })?);
    }
    if pieces.is_complete() {
        Ok(())
    } else {
        Err(Error::no_convergence("the plane's contacts could not be resolved within the bound on work"))
    }
}

/// Whether the box of `node` reaches the band.
fn is_near(section: &Section, node: Node) -> bool {
    // The corners of the box that are lowest and highest.
    let bounds = &section.path.boxes[node.index];
    let corner = |is_high: bool| {
        Coordinates(
            [0, 1, 2]
                .map(|k| if (section.normal[k] > 0.0) == is_high { bounds.high[k] } else { bounds.low[k] }),
        )
    };
    let reach = EDGE_WIDTH * section.question.tolerance;
    section.height_of(corner(false)) <= reach && section.height_of(corner(true)) >= -reach
}

fn search_span(section: &Section, span: i64, parts: &mut Vec<Part>) -> Result<()> {
    // A constant length unrolls the commonest case.
    match section.path.span(span).len {
        4 => search(section, span, [&mut [Homogeneous::ZERO; 4], &mut [Homogeneous::ZERO; 4]], parts),
        len => with_room(len, |whole| with_room(len, |piece| search(section, span, [whole, piece], parts))),
    }
}

/// Appends the parts of all spans, in order.
pub(super) fn find_parts(section: &Section, parts: &mut Vec<Part>) -> Result<()> {
    section.path.root().descend(&mut |node| {
        if !is_near(section, node) {
            return Ok(Next::Done);
        }
        if node.is_leaf() {
            search_span(section, node.first as i64, parts)?;
        }
        Ok(Next::Open)
    })
}
