//! One whole surface, prepared.
//!
//! Its `definition` keeps the caller's data: a `net`, or a profile that is turned or moved. Each parameter is cut into
//! `strip`s, and a strip of each gives a cell with one patch. `prepared` holds those under a tree of `boxes`, with the seams
//! and poles among its `borders`. `build`, `elementary` and `trim` make one; `evaluate` and `isocurve` read it, and
//! `lines` has its borders and creases as curves. Queries
//! see it in their own frame, as a `sheet`, which tells the `side` that a point is on.

pub(crate) mod borders;
mod boxes;
mod build;
pub(crate) mod definition;
pub(crate) mod elementary;
pub(crate) mod evaluate;
mod isocurve;
pub(crate) mod lines;
pub(crate) mod net;
pub(crate) mod prepared;
pub(crate) mod sheet;
mod side;
pub(crate) mod strip;
mod trim;
