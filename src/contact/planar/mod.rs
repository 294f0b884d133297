//! The quick path.

pub(crate) mod cells;
pub(crate) mod corner;
pub(crate) mod curve;
pub(crate) mod search;
pub(crate) mod tangency;
