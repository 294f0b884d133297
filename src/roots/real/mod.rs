//! Real roots.

pub(crate) mod bracket;
pub(crate) mod cascade;
pub(crate) mod descartes;
