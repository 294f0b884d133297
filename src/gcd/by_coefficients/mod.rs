//! The GCD under a coefficient tolerance.

pub(crate) mod proposal;
pub(crate) mod search;
