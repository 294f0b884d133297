//! One Bézier curve.
//!
//! The caller's points are checked into a `view`, and copied into a frame as homogeneous points.
//! `evaluate` gives their values and derivatives, and `subdivision` nearly straight pieces. The nearest
//! parameter to a point is found by `projection` from close by, and by `nearest` from nothing.
//! A `majorant` bounds it for complex parameters.
//! `hodograph` gives a curve that meets the origin at the cusps, and `simplify` one of lower degree.

mod approximate;
pub(crate) mod evaluate;
pub(crate) mod hodograph;
pub(crate) mod majorant;
pub(crate) mod nearest;
pub(crate) mod projection;
pub(crate) mod simplify;
pub(crate) mod subdivision;
pub(crate) mod view;
