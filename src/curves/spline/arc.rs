//! Circles and ellipses, as rational quadratic spans whose parameter is the angle.

use super::builder::{Builder, NewSpan, allowed_excess, checked_range, range_rounding};
use super::control::check_dimension;
use super::definition::Definition;
use super::prepared::Spline;
use super::span::Source;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Vector, check_coordinates};
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

/// Beyond this, an angle has under six digits after the point.
const MAX_ANGLE: f64 = 1e9;

impl Spline {
    /// centre + u·cos t + v·sin t for t from `from` to `to`, which is one turn at most: a circle or an
    /// ellipse, with the angle as its parameter. `D` is 1, 2 or 3.
    pub fn arc<const D: usize>(
        centre: [f64; D],
        u: [f64; D],
        v: [f64; D],
        from: f64,
        to: f64,
    ) -> Result<Self> {
        Self::of_ellipse(&centre, &u, &v, from, to)
    }

    /// The three vectors have the same length.
    pub(crate) fn of_ellipse(centre: &[f64], u: &[f64], v: &[f64], from: f64, to: f64) -> Result<Self> {
        let dimension = centre.len();
        check_dimension(dimension)?;
        for (vector, name) in [(centre, "centre"), (u, "u"), (v, "v")] {
            check_coordinates(vector, name)?;
        }
        let angles = checked_range(from, to)?;
        if angles.magnitude() > MAX_ANGLE {
            return Err(Error::limit(format!(
                "`from` is {from:e} and `to` is {to:e}; the limit is ±{MAX_ANGLE:e}"
            )));
        }
        let rounding = range_rounding(angles);
        if angles.width() > TAU + allowed_excess(angles) {
            return Err(Error::invalid(format!(
                "`from` and `to` are {:?} apart, which is over one turn; angles are in radians",
                angles.width()
            )));
        }

        let angles =
            if angles.width() > TAU + rounding { Interval { end: from + TAU, ..angles } } else { angles };

        let is_whole_turn = angles.width() >= TAU - rounding;

        // Spans of up to a quarter turn keep the weights within √2 of each other.
        let [centre, u, v] = [centre, u, v].map(Vector::padded);
        let radius = (u.abs() + v.abs()).max_norm();
        let count = (((angles.width() - rounding) / FRAC_PI_2).ceil() as usize).max(1);
        let mut builder = Builder::new(radius, centre.max_norm() + radius, count, 3 * count)?;
        let [along_u, along_v] = [u, v].map(|axis| axis * builder.scale);
        for k in 0..count {
            let [start, end] = [k, k + 1].map(|k| angles.lerp(k as f64 / count as f64));
            let (sine, cosine) = start.sin_cos();
            let outward = along_u * cosine + along_v * sine;
            let forward = along_v * cosine - along_u * sine;

            // The legs are formed apart from the radius, so that a short arc of a large circle keeps its shape.
            // A whole turn ends where it starts, however `to` is rounded.
            let sweep = if is_whole_turn && k + 1 == count { TAU - (start - from) } else { end - start };
            let (half_sine, half_cosine) = (0.5 * sweep).sin_cos();
            let origin = centre + outward / builder.scale;
            let first = outward - (origin - centre) * builder.scale;
            let apex = first + forward * (half_sine / half_cosine);
            let last = first + (forward * half_cosine - outward * half_sine) * (2.0 * half_sine);
            let span = NewSpan {
                control: &[first.weighted(1.0), apex.weighted(half_cosine), last.weighted(1.0)],
                is_rational: true,
                origin,
                range: Interval { start, end },
                sweep,
                source: Source::default(),
            };
            builder.push_joined(span);
        }
        builder.finish(Arc::new(Definition::Ellipse { centre, u, v }), dimension, is_whole_turn)
    }
}
