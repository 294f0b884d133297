//! One Bézier curve.
//!
//! The caller's points are checked into a `view`, and copied into a frame as homogeneous points.
//! `evaluate` gives their values and derivatives, `projection` the nearest parameter to a point, and
//! `subdivision` nearly straight pieces. `simplify` finds a curve of lower degree.

mod approximate;
pub(crate) mod evaluate;
pub(crate) mod projection;
pub(crate) mod simplify;
pub(crate) mod subdivision;
pub(crate) mod view;
