//! Roots within a tolerance, with their multiplicities.
//!
//! `find_roots` returns at once if the roots are apart, or if each `crowd` of them is an `isolated` multiple
//! root. Otherwise `structure` guesses which of them coincide, and `ladder` searches on from those guesses
//! with moves from `moments`. `fitter` refines each guess with its multiplicities held, and `check` measures
//! the roots as they are returned.
//! `real_roots` turns the tolerance into a band round the polynomial, and finds where that holds zero.

mod check;
mod crowd;
pub(crate) mod find_roots;
mod fitter;
mod isolated;
mod ladder;
mod moments;
pub(crate) mod real_roots;
pub(crate) mod structure;
