//! The public calls on curves.
//!
//! Each checks its arguments, chooses a unit, has `contact` do the work there, and takes the answer back to
//! model units. `intersect` fills `hits` for a pair of Bézier curves, `splines` does for whole curves, and
//! `all` calls either for the near pairs of a set. `points` has the calls on one Bézier curve.

pub(crate) mod all;
pub(crate) mod hits;
pub(crate) mod intersect;
pub(crate) mod points;
mod splines;
