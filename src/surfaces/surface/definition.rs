//! The caller's own data, from which a surface's patches and its derivatives come.

use super::net::Nurbs;
use super::strip::Strip;
use crate::curves::spline::control::bounds_of;
use crate::curves::spline::evaluate::KnotSide;
use crate::curves::spline::prepared::Spline;
use crate::error::{Name, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Homogeneous, Vector};
use crate::numeric::linalg::float::power_of_two;
use std::sync::Arc;

/// The highest derivative that is offered, in each parameter.
pub(crate) const MAX_SURFACE_DERIVATIVE: usize = 8;
/// A profile is in a plane through the axis if it is off it by this share of its coordinates at most: their rounding.
const MERIDIAN_ROUNDING: f64 = power_of_two(-48);

/// The half plane through the axis that holds a profile, or that does with its opposite.
#[derive(Clone, Copy)]
pub(crate) struct Meridian {
    /// Of length 1.
    pub outward: Vector,
    pub is_on_both_sides: bool,
}

pub(crate) struct Revolution {
    pub profile: Spline,
    /// (cos u, sin u)
    pub turn: Spline,
    pub origin: Vector,
    /// Of length 1.
    pub axis: Vector,
    pub meridian: Option<Meridian>,
}

pub(crate) struct Extrusion {
    pub profile: Spline,
    pub direction: Vector,
}

/// Copies share the data, and so do the trimmed parts of a net.
#[derive(Clone)]
pub(crate) enum Definition {
    Nurbs(Arc<Nurbs>),
    Revolved(Arc<Revolution>),
    Extruded(Arc<Extrusion>),
}

/// A profile's span for this `strip`: its origin, and its control points relative to that and times `scale`.
fn span_of<'a>(
    spline: &'a Spline,
    strip: &Strip,
    scale: f64,
) -> (Vector, impl Iterator<Item = (Vector, f64)> + Clone + use<'a>) {
    let (path, span) = (spline.path(1.0 / scale), strip.source.first as i64);
    let curve = path.own_curve(span);
    (path.span(span).origin, (0..strip.len).map(move |k| (curve.point(k), curve.control[k].weight())))
}

impl Revolution {
    pub fn new(profile: Spline, turn: Spline, origin: Vector, axis: Vector) -> Self {
        let path = profile.path(profile.unit);
        let spans = (0..path.count()).map(|span| path.curve(span, origin));
        let arms = spans.flat_map(|curve| (0..=curve.degree()).map(move |k| curve.point(k).across(axis)));
        let longest =
            arms.clone().max_by(|a, b| a.max_norm().total_cmp(&b.max_norm())).unwrap_or(Vector::ZERO);
        let rounding = MERIDIAN_ROUNDING * (profile.magnitude + origin.max_norm()) * path.scale;
        let outward = (longest / longest.max_norm()).across(axis).direction();
        let meridian = outward
            .filter(|&outward| arms.clone().all(|arm| arm.dot(axis.cross(outward)).abs() <= rounding))
            .map(|outward| Meridian {
                outward,
                is_on_both_sides: arms.clone().any(|arm| arm.dot(outward) < -rounding),
            });
        Self { profile, turn, origin, axis, meridian }
    }

    /// The part of `vector` across the axis, turned and scaled by the complex number in `by`.
    #[inline]
    pub fn across_times(&self, vector: Vector, by: Vector) -> Vector {
        vector.across(self.axis) * by[0] + self.axis.cross(vector) * by[1]
    }

    /// `vector`, turned by the angle whose cosine and sine are in `by`.
    #[inline]
    pub fn turned(&self, vector: Vector, by: Vector) -> Vector {
        self.axis * vector.dot(self.axis) + self.across_times(vector, by)
    }

    fn extract(&self, [of_u, of_v]: [&Strip; 2], scale: f64, points: &mut [Homogeneous]) -> Vector {
        let (start, turns) = span_of(&self.turn, of_u, 1.0);
        let (first, offsets) = span_of(&self.profile, of_v, scale);
        let arm = first - self.origin;
        let origin = self.origin + self.turned(arm, start);
        // Each term is as small as the patch, but for what the origin has lost by rounding.
        let lost = ((self.origin - origin) + self.turned(arm, start)) * scale;
        for (row, (turn, row_weight)) in points.chunks_exact_mut(of_v.len).zip(turns) {
            for (point, (offset, weight)) in row.iter_mut().zip(offsets.clone()) {
                let moved = self.turned(offset, start) + self.across_times(arm * scale + offset, turn);
                *point = (lost + moved).weighted(row_weight * weight);
            }
        }
        origin
    }
}

impl Extrusion {
    fn extract(&self, [of_u, of_v]: [&Strip; 2], scale: f64, points: &mut [Homogeneous]) -> Vector {
        let (first, offsets) = span_of(&self.profile, of_u, scale);
        let heights = of_v.pace.range;
        let origin = first + self.direction * heights.start;
        let lost = ((first - origin) + self.direction * heights.start) * scale;
        let rise = self.direction * heights.width() * scale;
        for (row, (offset, weight)) in points.chunks_exact_mut(2).zip(offsets) {
            row.copy_from_slice(&[lost + offset, lost + offset + rise].map(|point| point.weighted(weight)));
        }
        origin
    }
}

impl Definition {
    /// A bound on the differences that its patches are made from, and one on its coordinates. `heights` is the range of v.
    pub fn extent_and_magnitude(&self, heights: Interval) -> [f64; 2] {
        match self {
            Self::Nurbs(nurbs) => {
                let bounds = bounds_of(&nurbs.poles);
                [bounds.extent(), bounds.magnitude()]
            }
            Self::Revolved(revolution) => {
                let Revolution { profile, origin, .. } = &**revolution;
                let arm = profile.bounds().greatest_offset(&Bounds::at(*origin)).length();
                [2.0 * arm, profile.magnitude.max(origin.max_norm() + arm)]
            }
            Self::Extruded(extrusion) => {
                let (profile, length) = (&extrusion.profile, extrusion.direction.max_norm());
                [profile.bounds().extent(), profile.magnitude]
                    .map(|size| size + length * heights.magnitude().max(heights.width()))
            }
        }
    }

    /// Writes the Bézier points of the patch of these `strips`, relative to an origin and times `scale`. Returns that
    /// origin, and whether their weights differ.
    pub fn extract(&self, strips: [&Strip; 2], scale: f64, points: &mut [Homogeneous]) -> (Vector, bool) {
        let origin = match self {
            Self::Nurbs(nurbs) => return nurbs.extract(strips, scale, points),
            Self::Revolved(revolution) => revolution.extract(strips, scale, points),
            Self::Extruded(extrusion) => extrusion.extract(strips, scale, points),
        };
        (origin, points.iter().any(|point| point.weight() != 1.0))
    }

    /// Fills a square of `len` × `len` derivatives at these parameters, which are in the patch of these `strips`.
    pub fn derivatives(
        &self,
        strips: [&Strip; 2],
        at: [f64; 2],
        len: usize,
        derivatives: &mut [[f64; 3]],
    ) -> Result<()> {
        let of_curve = |curve: &Spline, along: usize| {
            let mut found = [[0.0; 3]; MAX_SURFACE_DERIVATIVE + 1];
            let side =
                if at[along] < strips[along].pace.range.end { KnotSide::After } else { KnotSide::Before };
            curve.evaluate(at[along], Name(["u", "v"][along], None), side, &mut found[..len])?;
            Result::Ok(found.map(|derivative| Vector::padded(&derivative)))
        };
        let mut fill = |term: &dyn Fn(usize, usize) -> Vector| {
            derivatives
                .iter_mut()
                .enumerate()
                .for_each(|(index, each)| *each = term(index / len, index % len).0);
        };
        match self {
            Self::Nurbs(nurbs) => {
                return nurbs.derivatives(
                    strips,
                    [0, 1].map(|k| at[k] - strips[k].source.offset),
                    len,
                    derivatives,
                );
            }
            Self::Revolved(revolution) => {
                let (turns, mut arms) = (of_curve(&revolution.turn, 0)?, of_curve(&revolution.profile, 1)?);
                arms[0] = arms[0] - revolution.origin;
                fill(&|i, j| match (i, j) {
                    (0, 0) => revolution.origin + revolution.turned(arms[0], turns[0]),
                    (0, _) => revolution.turned(arms[j], turns[0]),
                    _ => revolution.across_times(arms[j], turns[i]),
                });
            }
            Self::Extruded(extrusion) => {
                let profile = of_curve(&extrusion.profile, 0)?;
                fill(&|i, j| match (i, j) {
                    (0, 0) => profile[0] + extrusion.direction * at[1],
                    (_, 0) => profile[i],
                    (0, 1) => extrusion.direction,
                    _ => Vector::ZERO,
                });
            }
        }
        Ok(())
    }
}
