//! Linear algebra that knows nothing of polynomials.

pub(crate) mod banded;
pub(crate) mod float;
pub(crate) mod qz;
pub(crate) mod wide;
