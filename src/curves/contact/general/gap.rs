//! Where two nearly parallel pieces are within the tolerance.
//!
//! Both advance along the axis of B's piece, so each point of A has one partner on B at the same level. Their
//! difference is a smooth function of s, which is tiny wherever the curves overlap, however they are parametrised.
//! It is interpolated at Chebyshev points on ranges so short that the error is proved to be below the resolution,
//! and the interpolant is halved in Bernstein form.

use crate::algebra::poly::casteljau;
use crate::algebra::poly::chebyshev::{self, DEGREE, Interpolant, LEN, REAL_ERROR};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::majorant::{Centred, disc_of_root};
use crate::curves::bezier::subdivision::{Piece, RESOLUTION};
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::memory;

/// Stretches are found for a gap this many tolerances wide. That covers five errors of one resolution: each piece's
/// straying, the partner for the foot, the interpolation, and the chord that stands for the interpolant.
pub(super) const STRETCH_WIDTH: f64 = 1.0 + 5.0 * RESOLUTION;
/// Tuning: a true tangent of a flat piece is close to its axis, so one with a cosine under this is noise.
const LEAST_ALIGNMENT: f64 = 0.5;
/// A double's bits run out before this many halvings.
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
    fn partner(&self, point: Vector, guess: Option<f64>) -> f64 {
        self.b.1.at_level_near(self.b.0, self.axis, point.dot(self.axis), guess)
    }

    /// The difference at a `share` of a `range`, whose ends and middle have these `partners`.
    fn at(&self, range: Interval, [first, middle, last]: [f64; 3], share: f64) -> Vector {
        let point = self.a.at(range.lerp(share));
        let on_parabola =
            first + share * (last - first) + share * (1.0 - share) * (4.0 * middle - 2.0 * (first + last));
        point - self.b.0.at(self.partner(point, Some(self.b.1.range.clamp(on_parabola))))
    }

    /// A bound on the error of the interpolant where A is `own` for |z| ≤ 1, and its partners are `other` within `reach`.
    /// Seen along B's tangent, the difference departs from a straight line only by the curves' bends.
    fn error_between(&self, own: &Centred, other: &Centred, reach: f64) -> f64 {
        let level = |vector: Vector| vector.dot(self.axis);
        let is_moving = level(other.velocity).abs() > LEAST_ALIGNMENT * other.velocity.norm();
        let along = if is_moving { other.velocity / level(other.velocity) } else { self.axis };
        let sideways = |vector: Vector| (vector - along * level(vector)).norm();
        let bends = [own.majorant(&sideways), other.majorant(&sideways)];
        let deviation = |radius: f64, reach: f64| {
            bends[0].within(radius)[0] + bends[1].within(reach)[0] + sideways(other.velocity) * reach
        };

        let enough = RESOLUTION * self.tolerance;
        let on_the_line = REAL_ERROR * deviation(1.0, reach);
        if on_the_line <= enough {
            return on_the_line;
        }

        // The partner is analytic as far as it is the only root of the difference of levels.
        let rises = [own, other].map(|curve| curve.majorant(&|vector| level(vector).abs()));
        let in_the_plane = chebyshev::error_bound(enough, |radius| {
            let of_own = level(own.point - other.point).abs()
                + level(own.velocity).abs() * radius
                + rises[0].within(radius)[0];
            let rest = |reach: f64| of_own + rises[1].within(reach)[0];
            Some(deviation(radius, disc_of_root(level(other.velocity).abs(), reach * radius, rest)?))
        });
        in_the_plane.min(on_the_line)
    }

    /// That bound for a `range` of A whose ends have these `partners`, with the gap and the partner at its middle.
    fn survey(&self, range: Interval, partners: [f64; 2]) -> [f64; 3] {
        self.a.centred(range.lerp(0.5), 0.5 * range.width(), |own| {
            let middle = self.partner(own.point, Some(0.5 * (partners[0] + partners[1])));
            let reach = (partners[0] - middle).abs().max((partners[1] - middle).abs());
            self.b.0.centred(middle, 1.0, |other| {
                [self.error_between(own, other, reach), (own.point - other.point).norm(), middle]
            })
        })
    }

    /// Appends the stretches in `range`, in order.
    pub fn find_stretches(&mut self, range: Interval) -> Result<()> {
        self.search(range, [range.start, range.end].map(|s| self.partner(self.a.at(s), None)), 0)
    }

    fn search(&mut self, range: Interval, [first, last]: [f64; 2], depth: usize) -> Result<()> {
        *self.budget = self.budget.checked_sub(1).ok_or_else(too_intricate)?;
        let resolution = RESOLUTION * self.tolerance;
        let [error, gap, middle] = self.survey(range, [first, last]);
        let limit = STRETCH_WIDTH * self.tolerance + error;

        // The interpolant will do if it is accurate, or A hardly moves, or it is far inside or outside the tolerance.
        let is_accurate =
            error <= resolution || (self.a.at(range.end) - self.a.at(range.start)).norm() <= resolution;
        if is_accurate || gap > limit || gap + error <= 0.5 * self.tolerance {
            let values = chebyshev::nodes().map(|node| self.at(range, [first, middle, last], node));
            let Interpolant { polygon, mean, variation } = Interpolant::new(values, Vector::norm);
            if mean - variation > limit || stays_outside(&polygon, limit) {
                return Ok(());
            }
            if is_accurate || mean + variation + error <= 0.5 * self.tolerance {
                return self.halve(&polygon, range, 0);
            }
        }
        if depth == MAX_DEPTH {
            return Err(too_intricate());
        }
        let [left, right] = range.halves();
        self.search(left, [first, middle], depth + 1)?;
        self.search(right, [middle, last], depth + 1)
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
