//! Coordinates centred on a pair of curves and of about unit size, so that nothing depends on the
//! model's units or on its distance from the origin.

use crate::bezier::view::Curve;
use crate::error::{Error, Result};
use crate::linalg::float::{exponent, larger, power_of_two, smaller};

/// The automatic tolerance, over the largest coordinate: 4096 roundings of the data.
const AUTOMATIC_SHARE: f64 = power_of_two(-40);
/// The least tolerance, over the size and the degree. Contacts are mapped to 1/64 of the
/// tolerance, and that must exceed the rounding of an evaluation.
const LEAST_SHARE: f64 = power_of_two(-45);
/// Unequal weights speed a curve up; this keeps one step of the parameter within the same 1/64.
const LEAST_SHARE_PER_WEIGHT_RATIO: f64 = power_of_two(-48);
/// In the frame, every curve is a single point long before the tolerance is this large.
const LARGEST_TOLERANCE: f64 = 1024.0;

#[inline]
pub(crate) fn check_tolerance(tolerance: f64) -> Result<()> {
    if tolerance >= 0.0 && tolerance.is_finite() {
        return Ok(());
    }
    Err(Error::invalid(format!("`tolerance` is {tolerance:?}; it must be finite and not negative")))
}

/// The least tolerance that `curve` supports, as a share of the size of the pair.
#[inline(always)]
pub(crate) fn least_share(curve: &Curve) -> f64 {
    larger(curve.count as f64, 4.0) * larger(LEAST_SHARE, LEAST_SHARE_PER_WEIGHT_RATIO * curve.weight_ratio)
}

/// The caller's tolerance, or for 0 the automatic one.
#[inline(always)]
pub(crate) fn requested(tolerance: f64, magnitude: f64) -> f64 {
    if tolerance > 0.0 { tolerance } else { AUTOMATIC_SHARE * magnitude }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    origin: [f64; 3],
    /// Frame units in a model unit, a power of two; and its reciprocal.
    scale: f64,
    pub unit: f64,
    /// In the frame.
    pub tolerance: f64,
}

impl Frame {
    /// `None` if the curves' boxes are further apart than the tolerance.
    #[inline(always)]
    pub fn new(a: &Curve, b: &Curve, tolerance: f64) -> Option<Self> {
        let least = larger(least_share(a), least_share(b)) * larger(a.bounds.extent(), b.bounds.extent());
        let both = a.bounds.union(b.bounds);
        let tolerance = larger(requested(tolerance, both.magnitude()), least);
        if !a.bounds.is_near(&b.bounds, tolerance) {
            return None;
        }
        // The middle of what the boxes share, so that a small curve keeps all its digits.
        let middle = |k| {
            0.5 * (larger(a.bounds.low[k], b.bounds.low[k]) + smaller(a.bounds.high[k], b.bounds.high[k]))
        };
        let shift = exponent(larger(both.extent(), f64::MIN_POSITIVE)) + 1;
        let (scale, unit) = (power_of_two(-shift), power_of_two(shift));
        let tolerance = smaller(larger(tolerance * scale, f64::EPSILON), LARGEST_TOLERANCE);
        Some(Self { origin: std::array::from_fn(middle), scale, unit, tolerance })
    }

    /// The frame of one curve.
    pub fn of(curve: &Curve, tolerance: f64) -> Self {
        Self::new(curve, curve, tolerance).expect("a box is near itself")
    }

    #[inline(always)]
    pub fn to_frame(self, point: [f64; 3]) -> [f64; 3] {
        std::array::from_fn(|k| (point[k] - self.origin[k]) * self.scale)
    }

    #[inline(always)]
    pub fn to_model(self, point: [f64; 3]) -> [f64; 3] {
        std::array::from_fn(|k| point[k] * self.unit + self.origin[k])
    }
}
