//! The plane, the cylinder, the cone, the sphere and the torus, in the parameters of STEP (ISO 10303-42).

use super::prepared::{Surface, checked_direction};
use super::trim::checked_ranges;
use crate::curves::spline::builder::allowed_excess;
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::{MAX_COORDINATE, Vector};
use crate::numeric::linalg::float::power_of_two;
use std::f64::consts::{FRAC_PI_2, TAU};

/// A reference whose sine to the axis is under this gives a direction with under six digits.
const LEAST_SINE: f64 = power_of_two(-32);

/// Where an elementary surface stands. With Z along `axis`, X along the part of `reference` across that, and Y = Z × X,
/// the direction at an angle u is R(u) = X cos u + Y sin u. The default has the coordinate axes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Placement {
    /// O
    pub origin: [f64; 3],
    /// Of any length.
    pub axis: [f64; 3],
    /// Of any length. It need not be at a right angle to the axis.
    pub reference: [f64; 3],
}

impl Default for Placement {
    fn default() -> Self {
        Self { origin: [0.0; 3], axis: [0.0, 0.0, 1.0], reference: [1.0, 0.0, 0.0] }
    }
}

impl Placement {
    /// O, X and Z.
    fn checked(&self) -> Result<[Vector; 3]> {
        let read = || {
            let axis = checked_direction(self.axis, "axis")?;
            let across = checked_direction(self.reference, "reference")?.across(axis);
            if across.norm() < LEAST_SINE {
                return Err(Error::invalid("`reference` is parallel to `axis`"));
            }
            Ok([Vector::checked(self.origin, "origin")?, across.across(axis).unit(), axis])
        };
        read().map_err(|error| error.within("`placement`"))
    }

    /// The surface that a `profile` in the plane of X and Z makes over these `angles`.
    fn turn(&self, profile: Result<Spline>, angles: Interval) -> Result<Surface> {
        let turned = profile.and_then(|profile| {
            Surface::revolved(&profile, self.origin, self.axis, angles.start, angles.end)
        });
        turned.map_err(|error| error.within("`range`"))
    }
}

fn check_radius(radius: f64, name: &str, may_be_zero: bool) -> Result<()> {
    if (radius > 0.0 || (may_be_zero && radius == 0.0)) && radius <= MAX_COORDINATE {
        return Ok(());
    }
    let least = if may_be_zero { "0 or more" } else { "positive" };
    Err(Error::invalid(format!("`{name}` is {radius:?}; it must be {least}, and at most {MAX_COORDINATE:e}")))
}

/// point + t·direction, over `range`.
fn segment(point: Vector, direction: Vector, range: Interval) -> Result<Spline> {
    Spline::new(&range.ends().map(|t| (point + direction * t).0), 1, &range.ends())
}

impl Surface {
    /// O + uX + vY, over `range`: [u_from, u_to, v_from, v_to].
    pub fn plane(placement: &Placement, range: [f64; 4]) -> Result<Self> {
        let ([origin, x, z], [u, v]) = (placement.checked()?, checked_ranges(range)?);
        let plane =
            segment(origin, x, u).and_then(|line| Self::extruded(&line, z.cross(x).0, v.start, v.end));
        plane.map_err(|error| error.within("`range`"))
    }

    /// O + radius·R(u) + vZ, over `range`.
    pub fn cylinder(placement: &Placement, radius: f64, range: [f64; 4]) -> Result<Self> {
        check_radius(radius, "radius", false)?;
        Self::cone(placement, radius, 0.0, range)
    }

    /// O + (radius + v·tan(half_angle))·R(u) + vZ, over `range`. So v is measured along the axis, and not along the slope.
    pub fn cone(placement: &Placement, radius: f64, half_angle: f64, range: [f64; 4]) -> Result<Self> {
        if half_angle.is_nan() || half_angle.abs() >= FRAC_PI_2 {
            return Err(Error::invalid(format!(
                "`half_angle` is {half_angle:?}; it must be between −π/2 and π/2"
            )));
        }
        check_radius(radius, "radius", half_angle != 0.0)?;
        let ([origin, x, z], [u, v]) = (placement.checked()?, checked_ranges(range)?);
        placement.turn(segment(origin + x * radius, z + x * half_angle.tan(), v), u)
    }

    /// O + radius·(R(u) cos v + Z sin v), over `range`; or the whole, with u from 0 to 2π and v from −π/2 to π/2.
    pub fn sphere(placement: &Placement, radius: f64, range: Option<[f64; 4]>) -> Result<Self> {
        check_radius(radius, "radius", false)?;
        let [origin, x, z] = placement.checked()?;
        let [u, v] = checked_ranges(range.unwrap_or([0.0, TAU, -FRAC_PI_2, FRAC_PI_2]))?;
        let whole = Interval::around(0.0, FRAC_PI_2);
        if v.magnitude() > FRAC_PI_2 + allowed_excess(whole) {
            return Err(Error::invalid(format!(
                "`range` has v from {:?} to {:?}, which is outside [−π/2, π/2]",
                v.start, v.end
            )));
        }
        placement.turn(
            Spline::arc(origin.0, (x * radius).0, (z * radius).0, whole.clamp(v.start), whole.clamp(v.end)),
            u,
        )
    }

    /// O + (major_radius + minor_radius·cos v)·R(u) + minor_radius·Z sin v, over `range`; or the whole, with both from 0 to 2π.
    pub fn torus(
        placement: &Placement,
        major_radius: f64,
        minor_radius: f64,
        range: Option<[f64; 4]>,
    ) -> Result<Self> {
        check_radius(major_radius, "major_radius", true)?;
        check_radius(minor_radius, "minor_radius", false)?;
        let [origin, x, z] = placement.checked()?;
        let [u, v] = checked_ranges(range.unwrap_or([0.0, TAU, 0.0, TAU]))?;
        let centre = origin + x * major_radius;
        placement.turn(Spline::arc(centre.0, (x * minor_radius).0, (z * minor_radius).0, v.start, v.end), u)
    }
}
