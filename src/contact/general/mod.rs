//! The general path.

pub(crate) mod gap;
pub(crate) mod piece_pair;
pub(crate) mod search;
