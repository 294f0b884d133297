//! The public calls on surfaces.
//!
//! Each checks its arguments, chooses a unit, has the work done there, and takes the answer back to model units. `nearest`
//! and `measure` ask where something is least. `curve` has the contacts of a spline or a ray, and `rays` those of many.

pub(crate) mod curve;
mod measure;
pub(crate) mod nearest;
pub(crate) mod rays;
