//! The one classifier: from a region of the contact set to its verdict, by the geometry alone.
//!
//! It walks along a curve and asks a `target` for a foot, a gap, a slope, a side and an order. The walk finds the
//! `exit`s from the `region`, and those tell an `overlap` from a `point` hit.

pub(crate) mod exit;
pub(crate) mod overlap;
pub(crate) mod point;
pub(crate) mod region;
pub(crate) mod target;
