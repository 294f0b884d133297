//! A surface cut by a plane, or by another surface.

use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::{check_tolerance, requested, unit_above};
use crate::geometry::oriented::axes_of;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::linalg::float::power_of_two;
use crate::surfaces::section::meeting::Meeting;
use crate::surfaces::section::party::Party;
use crate::surfaces::section::result::Section;
use crate::surfaces::surface::prepared::{Surface, checked_direction};

/// A leg misses by a sixteenth of the fit, and that must be well over the rounding of a point of either surface. A branch is
/// also given in model coordinates, and in parameters, which are rounded too.
const LEAST_SHARE_OF_SIZE: f64 = power_of_two(-41);
const LEAST_SHARE_OF_COORDINATE: f64 = power_of_two(-46);

/// What a section is asked for.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    tolerance: f64,
    fit: f64,
}

impl Accuracy {
    pub fn new(tolerance: f64, fit: f64) -> Result<Self> {
        check_tolerance(tolerance)?;
        match fit >= 0.0 && fit.is_finite() {
            true => Ok(Self { tolerance, fit }),
            false => Err(Error::invalid(format!("`fit` is {fit:?}; it must be finite and not negative"))),
        }
    }

    /// The tolerance and the fit, in model units, for these `surfaces` and data of this `magnitude` beside them.
    pub fn of(self, surfaces: &[&Surface], magnitude: f64) -> [f64; 2] {
        let largest =
            |of: &dyn Fn(&Surface) -> f64| surfaces.iter().map(|surface| of(surface)).fold(0.0, f64::max);
        let (extent, magnitude) = (
            largest(&|surface| surface.bounds.extent()),
            largest(&|surface| surface.magnitude).max(magnitude),
        );
        let of_parameters = |surface: &Surface| {
            (0..2).map(|k| surface.range(k).magnitude() / surface.range(k).width()).fold(0.0, f64::max)
                * surface.bounds.extent()
        };
        let least = (4.0 * largest(&|surface| surface.least_tolerance(extent, 0.0)))
            .max(LEAST_SHARE_OF_SIZE * extent)
            .max(LEAST_SHARE_OF_COORDINATE * magnitude.max(largest(&of_parameters)))
            .max(f64::MIN_POSITIVE);
        let tolerance = requested(self.tolerance, magnitude).max(least);
        [tolerance, if self.fit > 0.0 { self.fit.max(least).min(tolerance) } else { tolerance }]
    }
}

impl Surface {
    /// The section by the plane through `point` with this unit `normal`.
    pub(super) fn cut(&self, point: Vector, normal: Vector, accuracy: Accuracy) -> Result<Section> {
        let [tolerance, fit] = accuracy.of(&[self], point.abs().dot(normal.abs()));
        let (origin, size) = (middle_of(&self.bounds), self.bounds.diagonal().length());
        let height = (point - origin).dot(normal);
        if height.abs() > 0.5 * self.bounds.diagonal().dot(normal.abs()) + tolerance {
            return Ok(Section::default());
        }
        let unit = unit_above(size.max(tolerance));
        let plane = Party::Plane { point: normal * (height / unit), axes: axes_of(Vector::ZERO, normal) };
        let parties = [Party::Surface { sheet: self.sheet(unit), origin }, plane];
        Meeting {
            parties,
            origin,
            unit,
            tolerance: tolerance / unit,
            fit: fit / unit,
            size: size.max(tolerance) / unit,
        }
        .section()
    }

    /// Finds where it is within `tolerance` of the plane through `origin` that is normal to `normal`, of any length.
    ///
    /// ```
    /// use agcd::{Placement, Surface};
    /// let ring = Surface::torus(&Placement::default(), 5.0, 3.0, None)?;
    /// let section = ring.intersect_plane([0.0; 3], [-0.6, 0.0, 0.8], 1e-9)?;
    ///
    /// // Villarceau's two circles cross where the plane touches the torus.
    /// assert_eq!((section.vertices.len(), section.branches.len()), (2, 4));
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn intersect_plane(&self, origin: [f64; 3], normal: [f64; 3], tolerance: f64) -> Result<Section> {
        self.intersect_plane_with_fit(origin, normal, tolerance, 0.0)
    }

    /// As [`Self::intersect_plane`], with a `fit` as for [`Self::intersect_with_fit`].
    pub fn intersect_plane_with_fit(
        &self,
        origin: [f64; 3],
        normal: [f64; 3],
        tolerance: f64,
        fit: f64,
    ) -> Result<Section> {
        self.cut(
            Vector::checked(origin, "origin")?,
            checked_direction(normal, "normal")?,
            Accuracy::new(tolerance, fit)?,
        )
    }

    /// Finds where it is within `tolerance` of an `other` surface. That is a distance in model units; 0 picks 2⁻⁴⁰ of the
    /// largest coordinate.
    pub fn intersect(&self, other: &Self, tolerance: f64) -> Result<Section> {
        self.intersect_with_fit(other, tolerance, 0.0)
    }

    /// As [`Self::intersect`], with branches that are within `fit` of where the surfaces really cross. Where they only come
    /// near, a branch is midway between them. A `fit` of 0, or one over the tolerance, is the tolerance.
    pub fn intersect_with_fit(&self, other: &Self, tolerance: f64, fit: f64) -> Result<Section> {
        let [tolerance, fit] = Accuracy::new(tolerance, fit)?.of(&[self, other], 0.0);
        if !self.bounds.is_near(&other.bounds, tolerance) {
            return Ok(Section::default());
        }
        let sizes = [self, other].map(|surface| surface.bounds.diagonal().length().max(tolerance));
        let origin = middle_of(if sizes[0] <= sizes[1] { &self.bounds } else { &other.bounds });
        let unit = unit_above(sizes[0].max(sizes[1]));
        let parties = [self, other].map(|surface| Party::Surface { sheet: surface.sheet(unit), origin });
        Meeting {
            parties,
            origin,
            unit,
            tolerance: tolerance / unit,
            fit: fit / unit,
            size: sizes[0].min(sizes[1]) / unit,
        }
        .section()
    }
}

pub(super) fn middle_of(bounds: &Bounds) -> Vector {
    Coordinates(bounds.low) + bounds.diagonal() * 0.5
}
