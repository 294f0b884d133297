//! Where a spline is within the tolerance of a plane.
//!
//! The signed height above the `plane` is a function of one parameter. `band` finds its parts within the tolerance, in
//! order, and `report` has the classifier judge each run of them, with the plane as its `target`.

pub(super) mod band;
pub(crate) mod plane;
pub(crate) mod report;
mod target;
