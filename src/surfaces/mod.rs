//! Whole surfaces.
//!
//! A `surface` is a grid of rational Bézier `patch`es under a tree. `least` finds where a distance or a height is least on
//! one, and `contact` where a curve is within the tolerance of it. A `section` is where a plane or another surface is.
//! `query` has the public calls.

pub(crate) mod contact;
pub(crate) mod least;
pub(crate) mod patch;
pub(crate) mod query;
pub(crate) mod section;
pub(crate) mod surface;
