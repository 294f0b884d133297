//! Where two nearly parallel pieces are within the tolerance.
//!
//! Both advance along one axis, so each point of A has one partner on B at the same level. The
//! part of their difference normal to A is a smooth function of s, which is tiny wherever the
//! curves overlap, however they are parametrised. It is interpolated at Chebyshev points until the
//! error is below the resolution, and the interpolant is halved in Bernstein form.

use crate::algebra::poly::casteljau;
use crate::algebra::poly::chebyshev::{self, DEGREE, ERROR_MARGIN, Interpolant, LEN};
use crate::curves::bezier::evaluate::{Bezier, Jet};
use crate::curves::bezier::subdivision::{Piece, RESOLUTION};
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::memory;

/// Stretches are found for a gap this many tolerances wide. That covers four errors of one resolution:
/// each piece's straying, the interpolation, and the chord that stands for the interpolant.
pub(super) const STRETCH_WIDTH: f64 = 1.0 + 4.0 * RESOLUTION;
/// Tuning: a true tangent of a flat piece is within 0.4 of the axis, so one with a cosine under this is noise.
const LEAST_ALIGNMENT: f64 = 0.5;
/// The square of a smaller speed would underflow.
const LEAST_SPEED: f64 = 1e-150;
/// A double's bits stretch out before this many halvings.
const MAX_DEPTH: usize = 64;
/// Halvings of one interpolant. Its curvature falls fourfold with each, from 1 to the least resolution.
const MAX_HALVINGS: usize = 30;

type Polygon = [Vector; LEN];

/// A stretch of s within the tolerance, and where in it the gap seems least.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub range: Interval,
    pub nearest: f64,
    least: f64,
}

pub(crate) struct Gap<'a> {
    pub a: Bezier<'a>,
    pub b: (Bezier<'a>, &'a Piece),
    pub axis: Vector,
    pub tolerance: f64,
    /// The interpolations and halvings that the call may still make.
    pub budget: &'a mut usize,
    pub stretches: &'a mut Vec<Stretch>,
}

/// Whether a plane keeps the polygon further than `distance` from the origin.
fn stays_outside(polygon: &Polygon, distance: f64) -> bool {
    let towards = polygon[0].unit() + polygon[DEGREE].unit();
    let least = distance * towards.norm();
    polygon.iter().all(|point| point.dot(towards) > least)
}

/// The part of `range` on which a segment is within `width` of the origin. It meets a ball in one piece.
fn stretch_of_segment([first, last]: [Vector; 2], range: Interval, width: f64) -> Option<Stretch> {
    let chord = last - first;
    let square = chord.norm_sqr().max(f64::MIN_POSITIVE);
    let centre = -first.dot(chord) / square;
    let nearest = Interval::UNIT.clamp(centre);
    let least = (first + chord * nearest).norm();

    // An end that is inside is taken exactly, so that neighbouring stretches meet.
    let half = ((width * width - (first + chord * centre).norm_sqr()) / square).sqrt();
    let from = if first.norm_sqr() <= width * width { 0.0 } else { centre - half };
    let to = if last.norm_sqr() <= width * width { 1.0 } else { centre + half };
    let at = |share| range.lerp(Interval::UNIT.clamp(share));
    let inside = Interval::at(at(nearest)).including(at(from.min(nearest))).including(at(to.max(nearest)));
    (least <= width).then_some(Stretch { range: inside, nearest: at(nearest), least })
}

impl Gap<'_> {
    fn at(&self, s: f64) -> Vector {
        let Jet { point, velocity } = self.a.jet(s);
        let (curve, piece) = self.b;
        let apart = point - curve.at(piece.at_level(curve, self.axis, point.dot(self.axis)));

        // Where A barely moves, its direction is noise and the axis stands in.
        let is_moving = velocity.dot(self.axis) > LEAST_ALIGNMENT * velocity.norm().max(LEAST_SPEED);
        if is_moving { apart - velocity * (apart.dot(velocity) / velocity.norm_sqr()) } else { apart }
    }

    /// Appends the stretches in `range`, in order.
    pub fn find_stretches(&mut self, range: Interval, depth: usize) -> Result<()> {
        *self.budget = self.budget.checked_sub(1).ok_or_else(too_intricate)?;
        let values = chebyshev::nodes().map(|node| self.at(range.lerp(node)));
        let Interpolant { polygon, mean, variation, error } = Interpolant::new(values, Vector::norm);

        let limit = STRETCH_WIDTH * self.tolerance + ERROR_MARGIN * error;
        if mean - variation > limit || stays_outside(&polygon, limit) {
            return Ok(());
        }

        // The interpolant will do if it is accurate, or far inside the tolerance, or A hardly moves.
        let is_far_inside =
            mean + variation + ERROR_MARGIN * error <= 0.5 * self.tolerance - ERROR_MARGIN * error;
        let is_short =
            || (self.a.at(range.end) - self.a.at(range.start)).norm() <= RESOLUTION * self.tolerance;
        if error <= RESOLUTION * self.tolerance || is_far_inside || is_short() {
            return self.halve(&polygon, range, 0);
        }
        if depth == MAX_DEPTH {
            return Err(too_intricate());
        }
        range.halves().into_iter().try_for_each(|half| self.find_stretches(half, depth + 1))
    }

    /// Appends the stretches of an interpolant, by halving it until it is outside, inside or straight.
    fn halve(&mut self, polygon: &Polygon, range: Interval, depth: usize) -> Result<()> {
        *self.budget = self.budget.checked_sub(1).ok_or_else(too_intricate)?;
        let width = STRETCH_WIDTH * self.tolerance;
        let first = polygon[0];
        let is_within = |limit: f64, point: Vector| point.norm_sqr() <= limit * limit;
        if stays_outside(polygon, width) {
            return Ok(());
        }
        // Within half the width, any point will do as the nearest.
        if polygon.iter().all(|&point| is_within(0.5 * width, point)) {
            return self.add(Stretch { range, nearest: range.start, least: first.norm() });
        }

        let off_chord =
            |k: usize| polygon[k] - first - (polygon[DEGREE] - first) * (k as f64 / DEGREE as f64);
        if depth == MAX_HALVINGS || (1..DEGREE).all(|k| is_within(RESOLUTION * self.tolerance, off_chord(k)))
        {
            return stretch_of_segment([first, polygon[DEGREE]], range, width)
                .map_or(Ok(()), |stretch| self.add(stretch));
        }

        let [mut left, mut right] = [*polygon; 2];
        casteljau::split(&mut left, &mut right, 0.5);
        let [left_range, right_range] = range.halves();
        self.halve(&left, left_range, depth + 1)?;
        self.halve(&right, right_range, depth + 1)
    }

    fn add(&mut self, stretch: Stretch) -> Result<()> {
        match self.stretches.last_mut() {
            Some(last) if last.range.end >= stretch.range.start => {
                *last = Stretch {
                    range: last.range.union(stretch.range),
                    ..if stretch.least < last.least { stretch } else { *last }
                };
                Ok(())
            }
            _ => memory::push(self.stretches, stretch),
        }
    }
}

#[cold]
pub(super) fn too_intricate() -> Error {
    Error::no_convergence(
        "the curves' contacts at this `tolerance` could not be resolved within the bound on work",
    )
}
