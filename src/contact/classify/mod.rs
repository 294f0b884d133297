//! From a region of the contact set to its hit, by the geometry alone.
//!
//! Each curve is followed to its `exit`s from the `region`, where A has a `side`. The exits tell an `overlap`
//! from a `point` hit, which has an `order`; a short span takes that from a `stand_in`. `report` puts the
//! verdict into the caller's parameters.

mod exit;
pub(crate) mod order;
mod overlap;
mod point;
pub(super) mod region;
pub(super) mod report;
mod side;
mod stand_in;
