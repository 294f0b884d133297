//! The box that holds a surface.

use crate::curves::query::measure::BoundingBox;
use crate::curves::spline::path::Anchored;
use crate::error::Result;
use crate::geometry::frame::unit_above;
use crate::geometry::vector::{Coordinates, Vector};
use crate::surfaces::least::Scratch;
use crate::surfaces::patch::descent::Objective;
use crate::surfaces::surface::prepared::Surface;

impl Surface {
    /// The box of the surface itself, not of its control points, to within rounding.
    pub fn bounding_box(&self) -> Result<BoundingBox> {
        let sheet = self.sheet(unit_above(self.bounds.extent()));
        let origin = sheet.anchored_patch([0, 0]).0;
        let (mut corners, mut scratch) = ([origin.0; 2], Scratch::default());
        for (corner, sign) in corners.iter_mut().zip([1.0, -1.0]) {
            for k in 0..3 {
                let up =
                    Objective::Height(Coordinates([0, 1, 2].map(|axis| if axis == k { sign } else { 0.0 })));
                let least = sheet.least(
                    up,
                    Anchored { origin, offset: Vector::ZERO },
                    f64::INFINITY,
                    &mut scratch,
                )?;
                corner[k] += least.map_or(0.0, |(_, height)| sign * height / sheet.scale);
            }
        }
        Ok(BoundingBox { low: corners[0], high: corners[1] })
    }
}
