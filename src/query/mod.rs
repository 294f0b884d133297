//! The public calls on curves.

pub(crate) mod all;
pub(crate) mod intersect;
pub(crate) mod points;
