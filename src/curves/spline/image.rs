//! A spline's spans, copied into another: turned round, mapped, or bent a little to meet their neighbours.

use super::builder::{Builder, NewSpan};
use super::definition::Definition;
use super::prepared::Spline;
use super::span::Source;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, MAX_COORDINATE, Vector, with_room};
use crate::numeric::linalg::float::power_of_two;
use std::sync::Arc;

/// Axes whose sine is under this give coordinates with under six digits.
const LEAST_SINE: f64 = power_of_two(-32);

/// The map that takes a point to its offset from `origin`, times each of the `rows`.
#[derive(Clone, Copy)]
pub(crate) struct Affine {
    pub origin: Vector,
    pub rows: [Vector; 3],
}

impl Affine {
    pub fn scaling(origin: Vector, [x, y, z]: [f64; 3]) -> Self {
        Self { origin, rows: [[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]].map(Coordinates) }
    }

    fn linear(&self, vector: Vector) -> Vector {
        Coordinates(self.rows.map(|row| row.dot(vector)))
    }

    /// The most by which it multiplies a largest coordinate.
    fn gain(&self) -> f64 {
        self.rows.iter().map(|row| row.abs().0.iter().sum()).fold(0.0, f64::max)
    }
}

/// How a spline is copied.
#[derive(Clone, Copy)]
pub(crate) struct Image<'a> {
    pub spline: &'a Spline,
    pub is_reversed: bool,
    /// The parameters that it gets.
    pub range: Interval,
    pub map: Affine,
    /// How far its new start and its new end move, after the map. Its other points move in proportion, so it gains
    /// no corner; and each is a mean of its control points, so none moves further.
    pub moves: [Vector; 2],
}

impl<'a> Image<'a> {
    /// An exact copy.
    pub fn of(spline: &'a Spline) -> Self {
        let range = spline.path(spline.unit).domain();
        Self {
            spline,
            is_reversed: false,
            range,
            map: Affine::scaling(Vector::ZERO, [1.0; 3]),
            moves: [Vector::ZERO; 2],
        }
    }

    /// Its new parameter for an old one.
    fn parameter(&self, old: f64) -> f64 {
        let domain = self.spline.path(self.spline.unit).domain();
        let advance = if self.is_reversed { domain.end - old } else { old - domain.start };
        match advance {
            _ if self.range == domain && !self.is_reversed => old,
            _ if advance == domain.width() => self.range.end,
            _ if self.range == domain => domain.clamp(domain.start + advance),
            _ => self.range.clamp(self.range.start + advance / domain.width() * self.range.width()),
        }
    }

    /// Bounds on the size of its spans and on its coordinates.
    pub(super) fn extent_and_magnitude(&self) -> [f64; 2] {
        let moved = self.moves[0].max_norm() + self.moves[1].max_norm();
        [self.spline.unit, self.spline.magnitude + self.map.origin.max_norm()]
            .map(|size| size * self.map.gain() + moved)
    }

    pub(super) fn append_to(&self, builder: &mut Builder) {
        let Self { spline, is_reversed, range: whole, map, moves } = *self;
        let nth = |k: usize, count: usize| if is_reversed { count - 1 - k } else { k };
        for span in (0..spline.spans.len()).map(|k| &spline.spans[nth(k, spline.spans.len())]) {
            let range =
                Interval::at(self.parameter(span.range.start)).including(self.parameter(span.range.end));
            with_room(span.len, |control| {
                for (k, point) in control.iter_mut().enumerate() {
                    let old = spline.control[span.first + nth(k, span.len)];
                    let share = (range.lerp(k as f64 / (span.len - 1) as f64) - whole.start) / whole.width();
                    let moved = (moves[0] * (1.0 - share) + moves[1] * share) * builder.scale;
                    *point = (map.linear(old.cartesian()) * (spline.unit * builder.scale) + moved)
                        .weighted(old.weight());
                }
                let origin = map.linear(span.origin - map.origin);
                let (is_rational, sweep) = (span.is_rational, span.sweep);
                builder.push_joined(NewSpan {
                    control,
                    is_rational,
                    origin,
                    range,
                    sweep,
                    source: Source::default(),
                })
            });
        }
    }

    /// The copy alone, in this `dimension`. `name` is the caller's for what would make it too large.
    pub fn build(&self, dimension: usize, name: &str) -> Result<Spline> {
        let [extent, magnitude] = self.extent_and_magnitude();
        if !(magnitude <= 4.0 * MAX_COORDINATE && extent.is_finite()) {
            return Err(Error::limit(format!(
                "with `{name}`, coordinates would pass the limit of {MAX_COORDINATE:e}"
            )));
        }
        let mut builder =
            Builder::new(extent, magnitude, self.spline.spans.len(), self.spline.control.len())?;
        self.append_to(&mut builder);
        let copy = builder.finish(Arc::new(Definition::Spans), dimension, self.spline.is_closed)?;
        Ok(Spline { allowed_excess: self.spline.allowed_excess, ..copy })
    }
}

impl Spline {
    /// The same curve, run backwards over the same domain: its point at t is this one's at start + end − t.
    pub fn reverse(&self) -> Result<Self> {
        Image { is_reversed: true, ..Image::of(self) }.build(self.dimension, "spline")
    }

    /// The plane curve that this one projects to, with the same parameter. Its point (x, y) stands for
    /// `origin` + x·`x_axis` + y·`y_axis`, so the axes need not be of length 1, or at a right angle.
    ///
    /// ```
    /// let ring = agcd::Spline::arc([0.0, 0.0, 5.0], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0], 0.0, std::f64::consts::TAU)?;
    /// let flat = ring.project(&[0.0; 3], &[1.0, 0.0, 0.0], &[0.0, 1.0, 0.0])?;
    /// assert_eq!(flat.winding(&[1.0, 1.0], 0.0)?, agcd::Winding::Turns(1));
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn project(&self, origin: &[f64], x_axis: &[f64], y_axis: &[f64]) -> Result<Self> {
        let origin = self.checked_vector(origin, "origin")?;
        let axes = [self.checked_vector(x_axis, "x_axis")?, self.checked_vector(y_axis, "y_axis")?];
        let lengths = axes.map(Vector::length);
        let [x, y] = [0, 1].map(|k| axes[k] / lengths[k]);
        let normal = x.cross(y);
        if normal.norm().is_nan() || normal.norm() < LEAST_SINE {
            return Err(Error::invalid(
                "`x_axis` and `y_axis` are parallel, or one is zero, so they give no plane",
            ));
        }

        // The dual basis.
        let rows = [y.cross(normal) / lengths[0], normal.cross(x) / lengths[1], Vector::ZERO];
        let map = Affine { origin, rows: rows.map(|row| row / normal.norm_sqr()) };
        Image { map, ..Image::of(self) }.build(2, "x_axis` and `y_axis")
    }
}
