//! One Bézier curve.

pub(crate) mod homogeneous;
pub(crate) mod pieces;
pub(crate) mod simplify;
pub(crate) mod view;
