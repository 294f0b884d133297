//! Coordinates centred on a pair of curves and of about unit size, so that nothing depends on the
//! model's units or on its distance from the origin.

use super::bounds::Bounds;
use super::vector::{Coordinates, Vector};
use crate::error::{Error, Result};
use crate::numeric::linalg::float::{exponent, larger, power_of_two, smaller};

/// The automatic tolerance, over the largest coordinate: 4096 roundings of the data.
pub(crate) const AUTOMATIC_SHARE: f64 = power_of_two(-40);
/// In the frame, every curve is a single point long before the tolerance is this large.
const LARGEST_TOLERANCE: f64 = 1024.0;

#[inline(always)]
pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    if tolerance >= 0.0 && tolerance.is_finite() {
        return Ok(());
    }
    Err(Error::invalid(format!("`tolerance` is {tolerance:?}; it must be finite and not negative")))
}

/// The caller's tolerance, or for 0 the automatic one.
#[inline(always)]
pub(crate) fn requested(tolerance: f64, magnitude: f64) -> f64 {
    if tolerance > 0.0 { tolerance } else { AUTOMATIC_SHARE * magnitude }
}

/// The least power of two above `size`, whose reciprocal is exact too.
#[inline(always)]
pub(crate) fn unit_above(size: f64) -> f64 {
    power_of_two(exponent(larger(size, f64::MIN_POSITIVE)).min(1020) + 1)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    origin: Vector,
    /// Frame units in a model unit, a power of two; and its reciprocal.
    scale: f64,
    pub unit: f64,
    /// In the frame.
    pub tolerance: f64,
    /// The largest coordinate of the pair, in model units.
    pub magnitude: f64,
}

impl Frame {
    /// `None` if the boxes are further apart than `tolerance`.
    #[inline(always)]
    pub fn new(a: &Bounds, b: &Bounds, tolerance: f64) -> Option<Self> {
        let both = a.union(*b);
        let magnitude = both.magnitude();
        if !a.is_near(b, tolerance) {
            return None;
        }

        // The middle of what the boxes share, so that a small curve keeps all its digits.
        let middle = |k| 0.5 * (larger(a.low[k], b.low[k]) + smaller(a.high[k], b.high[k]));
        let shift = exponent(larger(both.extent(), f64::MIN_POSITIVE)) + 1;
        let scale = power_of_two(-shift);
        Some(Self {
            origin: Coordinates(std::array::from_fn(middle)),
            scale,
            unit: power_of_two(shift),
            tolerance: smaller(larger(tolerance * scale, f64::EPSILON), LARGEST_TOLERANCE),
            magnitude,
        })
    }

    #[inline(always)]
    pub fn to_frame(self, point: Vector) -> Vector {
        (point - self.origin) * self.scale
    }

    #[inline(always)]
    pub fn to_model(self, point: Vector) -> Vector {
        point * self.unit + self.origin
    }
}
