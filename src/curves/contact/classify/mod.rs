//! From a region of the contact set to its hit, by the geometry alone.
//!
//! Each curve is followed to its `exit`s from the `region`, where A has a `side`. The exits tell an `overlap`
//! from a `point` hit; those of a `corner` are known at once. `report` puts the verdict into the caller's parameters.

mod corner;
pub(super) mod exit;
pub(super) mod overlap;
pub(super) mod point;
pub(super) mod region;
pub(super) mod report;
mod side;
