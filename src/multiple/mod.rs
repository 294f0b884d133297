//! Roots within a tolerance.

pub(crate) mod find_roots;
pub(crate) mod moments;
pub(crate) mod real_roots;
pub(crate) mod structure;
