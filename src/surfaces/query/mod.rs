//! The public calls on surfaces.
//!
//! Each checks its arguments, chooses a unit, has the work done there, and takes the answer back to model units. `nearest`
//! and `measure` ask where something is least. `curve` has the contacts of a spline or a ray, and `rays` those of many.
//! `section` cuts a surface with a plane or with another, and `slices` cuts many with parallel planes.

pub(crate) mod curve;
mod measure;
pub(crate) mod nearest;
pub(crate) mod rays;
mod section;
pub(crate) mod slices;
