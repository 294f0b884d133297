//! B-splines and NURBS: each span put into Bézier form.

use super::builder::{Builder, NewSpan};
use super::control::{Control, bounds_of};
use super::definition::Definition;
use super::prepared::Spline;
use super::span::Source;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::view::MAX_CURVE_DEGREE;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::knots::{KNOT_ROUNDING, KnotNames, Knots};
use crate::geometry::vector::with_room;
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::memory;
use std::sync::Arc;

/// Between knots that differ by rounding, a connected curve moves by a few ε of its size. One that
/// moves by this share of it jumps.
pub(crate) const JUMP_SHARE: f64 = power_of_two(-10);

/// Refuses a degree, or a number of knots, before any is read.
pub(crate) fn check_counts(points: usize, degree: usize, knots: usize) -> Result<()> {
    Knots::check_counts(
        points,
        [degree, MAX_CURVE_DEGREE],
        knots,
        KnotNames { degree: "degree", knots: "knots" },
    )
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
        let knots = Knots::new(count, degree, knots, "knots")?;
        let spans = knots.spans().count();

        let mut poles = memory::with_capacity(count)?;
        poles.extend(control.poles());
        let bounds = bounds_of(&poles);
        let mut builder = Builder::new(bounds.extent(), bounds.magnitude(), spans, spans * (degree + 1))?;
        with_room(degree + 1, |points| {
            for first in knots.spans() {
                let support = &poles[first..=first + degree];
                let range = knots.range(first);
                let broken = |gap| broken(knots.index_of_start(first), range.start, gap);
                let is_rational = builder.load(support, points);
                knots.to_bezier(first, points);

                if range.width() <= KNOT_ROUNDING * range.magnitude() {
                    let jump =
                        Bounds::of(Bezier::new(points, true).ends().into_iter()).extent() / builder.scale;
                    if jump > JUMP_SHARE * bounds.extent() {
                        return Err(broken(jump));
                    }
                }
                let source = Source { first, offset: 0.0 };
                let span = NewSpan {
                    control: points,
                    is_rational,
                    origin: support[0].point,
                    range,
                    sweep: 0.0,
                    source,
                };
                builder.push(span).map_err(broken)?;
            }
            Ok(())
        })?;
        builder.finish(Arc::new(Definition::Nurbs { poles, knots }), control.dimension, false)
    }
}
