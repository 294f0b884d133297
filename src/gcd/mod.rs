//! Approximate common divisors.

pub(crate) mod by_coefficients;
pub(crate) mod by_roots;
pub(crate) mod quality;
pub(crate) mod result;
