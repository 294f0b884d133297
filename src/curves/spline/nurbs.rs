//! B-splines and NURBS: their knots checked, and each span put into Bézier form.

use super::builder::{Builder, NewSpan};
use super::control::{Control, bounds_of};
use super::definition::Definition;
use super::prepared::Spline;
use super::span::{KNOT_ROUNDING, Source};
use crate::algebra::poly::coefficient::Coefficient;
use crate::curves::bezier::evaluate::{Bezier, with_room};
use crate::curves::bezier::view::{MAX_CURVE_DEGREE, check_coordinates};
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Homogeneous;
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::memory;
use std::sync::Arc;

/// Between knots that differ by rounding, a connected curve moves by a few ε of its size. One that
/// moves by this share of it jumps.
const JUMP_SHARE: f64 = power_of_two(-10);

/// Refuses a degree, or a number of knots, before any is read.
pub(crate) fn check_counts(points: usize, degree: usize, knots: usize) -> Result<()> {
    if degree > MAX_CURVE_DEGREE {
        Err(Error::limit(format!("`degree` is {degree}; the limit is {MAX_CURVE_DEGREE}")))
    } else if degree == 0 || degree >= points {
        Err(Error::invalid(format!(
            "`degree` is {degree}; it must be at least 1, and below the {points} control points"
        )))
    } else if knots != points + degree + 1 && knots != points + degree - 1 {
        Err(Error::invalid(format!(
            "there are {knots} `knots`; {points} control points of degree {degree} need {}, or two fewer",
            points + degree + 1
        )))
    } else {
        Ok(())
    }
}

/// A copy of the knots without `outer` at each end, in which those that fell by rounding are raised.
fn rising_knots(knots: &[f64], outer: usize) -> Result<Vec<f64>> {
    check_coordinates(knots, "knots")?;
    let rounding = KNOT_ROUNDING * knots[0].abs().max(knots[knots.len() - 1].abs());
    let mut rising = memory::with_capacity(knots.len())?;
    let mut highest = f64::NEG_INFINITY;
    // Some exporters write 0 for both outer knots, which govern nothing.
    for (index, &knot) in knots.iter().enumerate().take(knots.len() - outer).skip(outer) {
        if knot < highest - rounding {
            return Err(Error::invalid(format!(
                "`knots` has {knot:?} at index {index}, after {highest:?}; knots must not decrease"
            )));
        }
        highest = highest.max(knot);
        rising.push(highest);
    }
    Ok(rising)
}

/// Turns the n + 1 poles of a span into its Bézier points, by inserting both its ends until they are
/// n-fold (Boehm 1980). Pole k is the blossom at the n `knots` from k on.
fn to_bezier(points: &mut [Homogeneous], knots: &[f64]) {
    let degree = points.len() - 1;
    let [start, end] = [knots[degree - 1], knots[degree]];
    for level in 1..degree {
        for k in (0..degree - level).take_while(|k| knots[k + level - 1] < start) {
            let first = knots[k + level - 1];
            points[k] = points[k].towards(points[k + 1], (start - first) / (knots[k + degree] - first));
        }
    }
    for level in 1..degree {
        for k in (level + 1..=degree).rev().take_while(|k| knots[degree + k - level] > end) {
            points[k] = points[k - 1].towards(points[k], (end - start) / (knots[degree + k - level] - start));
        }
    }
}

#[cold]
fn broken(index: usize, knot: f64, gap: f64) -> Error {
    Error::invalid(format!(
        "`knots` repeats {knot:?} so often, at index {index}, that the curve breaks: its parts are {gap:e} apart"
    ))
}

impl Spline {
    /// A B-spline, clamped or not. `D` is 1, 2 or 3.
    ///
    /// Repeated knots are written out: `points.len() + degree + 1` of them, or two fewer as openNURBS
    /// keeps them. A periodic spline is given unrolled, with its first `degree` points repeated.
    pub fn new<const D: usize>(points: &[[f64; D]], degree: usize, knots: &[f64]) -> Result<Self> {
        Self::from_flat(points.as_flattened(), None, D, degree, knots)
    }

    /// A NURBS. The points are Cartesian, not multiplied by their weights. The weights are positive,
    /// and within a factor of 10⁸ of each other.
    pub fn rational<const D: usize>(
        points: &[[f64; D]],
        weights: &[f64],
        degree: usize,
        knots: &[f64],
    ) -> Result<Self> {
        Self::from_flat(points.as_flattened(), Some(weights), D, degree, knots)
    }

    /// Either kind, from `dimension` coordinates for each point in turn.
    pub fn from_flat(
        points: &[f64],
        weights: Option<&[f64]>,
        dimension: usize,
        degree: usize,
        knots: &[f64],
    ) -> Result<Self> {
        Self::of_control(Control::new(points, weights, dimension)?, degree, knots)
    }

    pub(crate) fn of_control(control: Control, degree: usize, knots: &[f64]) -> Result<Self> {
        let count = control.count();
        check_counts(count, degree, knots.len())?;
        let outer = usize::from(knots.len() == count + degree + 1);
        let knots = rising_knots(knots, outer)?;
        let range = |first: usize| Interval { start: knots[first + degree - 1], end: knots[first + degree] };
        let firsts = (0..count - degree).filter(|&first| range(first).width() > 0.0);
        let spans = firsts.clone().count();
        if spans == 0 {
            return Err(Error::invalid(format!(
                "`knots` are equal from index {} to {}, so the domain is empty",
                degree - 1 + outer,
                count - 1 + outer
            )));
        }

        let mut poles = memory::with_capacity(count)?;
        poles.extend(control.poles());
        let bounds = bounds_of(&poles);
        let mut builder = Builder::new(bounds.extent(), bounds.magnitude(), spans, spans * (degree + 1))?;
        with_room(degree + 1, |points| {
            for first in firsts {
                let support = &poles[first..=first + degree];
                let range = range(first);
                let broken = |gap| broken(first + degree - 1 + outer, range.start, gap);
                let is_rational = builder.load(support, points);
                to_bezier(points, &knots[first..first + 2 * degree]);

                if range.width() <= KNOT_ROUNDING * range.magnitude() {
                    let jump =
                        Bounds::of(Bezier::new(points, true).ends().into_iter()).extent() / builder.scale;
                    if jump > JUMP_SHARE * bounds.extent() {
                        return Err(broken(jump));
                    }
                }
                let source = Source { first, offset: 0.0 };
                let span = NewSpan { control: points, is_rational, origin: support[0].point, range, source };
                builder.push(span).map_err(broken)?;
            }
            Ok(())
        })?;
        builder.finish(Arc::new(Definition::Nurbs { poles, knots }), control.dimension, false)
    }
}
