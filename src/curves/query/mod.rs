//! The public calls on curves.
//!
//! Each checks its arguments, chooses a unit, has `contact` do the work there, and takes the answer back to
//! model units. `intersect` fills `hits` for a pair of Bézier curves, `splines` does for whole curves, and
//! `all` calls either for the near pairs of a set. `points` has the calls on one Bézier curve.
//! `section` cuts a spline with a plane. `nearest`, `distance` and `winding` search its tree by themselves.

pub(crate) mod all;
pub(crate) mod distance;
pub(crate) mod hits;
pub(crate) mod intersect;
pub(crate) mod nearest;
pub(crate) mod points;
mod section;
mod splines;
pub(crate) mod winding;
