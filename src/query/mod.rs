//! The public calls on curves.
//!
//! Each checks its arguments, chooses a frame, has `contact` do the work there, and takes the answer
//! back to model units. `intersect` fills `hits` for a pair, and `all` calls it for the near pairs of a
//! set. `points` treats a point, or the origin of the hodograph, as a curve.

pub(crate) mod all;
pub(crate) mod hits;
pub(crate) mod intersect;
pub(crate) mod points;
