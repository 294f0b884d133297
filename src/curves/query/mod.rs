//! The public calls on curves.
//!
//! Each checks its arguments, chooses a unit, has `contact` do the work there, and takes the answer back to
//! model units. `intersect` fills `hits` for a pair of Bézier curves, `splines` does for whole curves, and
//! `all` calls either for the near pairs of a set. `points` has the calls on one Bézier curve.
//! `section` cuts a spline with a plane. `nearest` and `distance` search its tree by themselves, and so
//! does the `ray` that gives a `winding` number. `measure` has its area and its box.

pub(crate) mod all;
pub(crate) mod distance;
pub(crate) mod hits;
pub(crate) mod intersect;
pub(crate) mod measure;
pub(crate) mod nearest;
pub(crate) mod points;
pub(crate) mod ray;
mod section;
pub(crate) mod splines;
pub(crate) mod winding;
