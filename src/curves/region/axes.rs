//! The two axes of a region, which may be the parameters of a surface.

use crate::curves::spline::image::Affine;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::vector::{Coordinates, MAX_COORDINATE, Vector};
use std::ops::RangeInclusive;

/// Beyond this many periods, a coordinate has under six digits within a period.
const MAX_LAPS: f64 = 1e9;
/// The most copies of a region that one query may reach.
const MAX_COPIES: f64 = 1e6;

/// One axis of a [`Region`](crate::Region).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    /// Along this axis, a query's tolerance is multiplied by this. For a parameter of a surface, give its change over a
    /// unit of length: tolerances are then distances in space.
    pub tolerance_factor: f64,
    /// The region repeats along this axis with this period; or 0.
    pub period: f64,
}

/// That of a plane.
impl Default for Axis {
    fn default() -> Self {
        Self { tolerance_factor: 1.0, period: 0.0 }
    }
}

/// How many periods a copy of a loop is moved along each axis.
pub(super) type Laps = [i64; 2];

/// Both axes. Inside a region, each coordinate is divided by its factor.
#[derive(Clone, Copy)]
pub(super) struct Axes {
    factors: [f64; 2],
    /// In those coordinates.
    pub periods: [f64; 2],
}

impl Axes {
    pub fn new(axes: [Axis; 2]) -> Result<Self> {
        for (index, Axis { tolerance_factor, period }) in axes.into_iter().enumerate() {
            if !(1.0 / MAX_COORDINATE..=MAX_COORDINATE).contains(&tolerance_factor) {
                return Err(Error::invalid(format!(
                    "`axes[{index}]` has the `tolerance_factor` {tolerance_factor:?}; it must be finite and above 0"
                )));
            }
            if !(period == 0.0 || (f64::MIN_POSITIVE..=MAX_COORDINATE).contains(&(period / tolerance_factor)))
            {
                return Err(Error::invalid(format!(
                    "`axes[{index}]` has the `period` {period:?}; it must be 0, or finite and above 0"
                )));
            }
        }
        let factors = axes.map(|axis| axis.tolerance_factor);
        Ok(Self { factors, periods: axes.map(|axis| axis.period * axis.tolerance_factor.recip()) })
    }

    pub fn is_scaled(&self) -> bool {
        self.factors != [1.0; 2]
    }

    /// From the caller's coordinates.
    pub fn map(&self) -> Affine {
        Affine::scaling(Vector::ZERO, [self.factors[0].recip(), self.factors[1].recip(), 0.0])
    }

    pub fn scaled(&self, [x, y]: [f64; 2]) -> Vector {
        Coordinates([x * self.factors[0].recip(), y * self.factors[1].recip(), 0.0])
    }

    pub fn unscaled(&self, point: Vector) -> [f64; 3] {
        [point[0] * self.factors[0], point[1] * self.factors[1], 0.0]
    }

    pub fn shift(&self, laps: Laps) -> Vector {
        Coordinates([laps[0] as f64 * self.periods[0], laps[1] as f64 * self.periods[1], 0.0])
    }

    /// Along each axis, the laps that bring the box `moved` to meet the box `fixed`. `name` is the caller's for that.
    pub fn laps_to(&self, moved: &Bounds, fixed: &Bounds, name: &str) -> Result<[RangeInclusive<i64>; 2]> {
        let ends = [0, 1].map(|k| match self.periods[k] {
            0.0 => [0.0; 2],
            period => [
                ((fixed.low[k] - moved.high[k]) / period).ceil(),
                ((fixed.high[k] - moved.low[k]) / period).floor(),
            ],
        });
        let copies: f64 = ends.iter().map(|[first, last]| (last - first + 1.0).max(1.0)).product();
        if copies <= MAX_COPIES && ends.as_flattened().iter().all(|laps| laps.abs() <= MAX_LAPS) {
            return Ok(ends.map(|[first, last]| first as i64..=last as i64));
        }
        Err(Error::limit(format!(
            "`{name}` is over {MAX_LAPS:e} periods from the region, or with the `tolerance` reaches over {MAX_COPIES:e} copies of it"
        )))
    }
}
