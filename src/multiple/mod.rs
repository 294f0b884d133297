//! Roots within a tolerance, with their multiplicities.
//!
//! `find_roots` returns at once if the roots are apart. Otherwise `structure` guesses which of them
//! coincide, with the help of `moments`, and fits a polynomial with those multiplicities.
//! `real_roots` turns the tolerance into a band round the polynomial, and finds where that holds zero.

pub(crate) mod find_roots;
mod moments;
pub(crate) mod real_roots;
pub(crate) mod structure;
