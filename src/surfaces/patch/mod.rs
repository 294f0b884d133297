//! One rational Bézier patch. Code takes the direction, u or v, as an index called `along`.
//!
//! Its points form a `grid`. `evaluate` gives its values and derivatives, and `series` its Taylor series and its normal.
//! A `descent` finds a foot from close by, and a `perpendicular` one that may be beyond the patch.
//! A `piece` is a part of a patch or of a curve, with the bounds that its
//! control points give, and `cone` bounds the directions of its secants.

pub(crate) mod cone;
pub(crate) mod descent;
pub(crate) mod evaluate;
pub(crate) mod grid;
pub(crate) mod perpendicular;
pub(crate) mod piece;
pub(crate) mod series;
