//! All the roots of a scaled form, each in a disc that is verified to hold it.
//!
//! `solve` takes `points` from `starts` or `radicals`, moves them by `aberth` or `low_degree`, and has `disc`
//! verify them. If that fails it turns to the `pencil`, after `graded` has split off roots of extreme size.
//! `lanes` is the same first attempt for eight polynomials at once. `polish` makes ill-conditioned roots
//! accurate.

pub(crate) mod aberth;
pub(crate) mod disc;
pub(crate) mod folded;
mod graded;
pub(crate) mod lanes;
mod low_degree;
pub(crate) mod pencil;
pub(crate) mod points;
pub(crate) mod polish;
pub(crate) mod radicals;
pub(crate) mod solve;
mod starts;
