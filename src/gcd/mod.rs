//! Approximate common divisors, and multiple roots.

pub(crate) mod batch;
mod by_coefficients;
mod by_roots;
mod descent;
mod enclosing;
pub(crate) mod find_roots;
mod fit;
mod input;
pub(crate) mod limits;
mod matching;
mod moments;
mod multiple;
pub(crate) mod options;
mod proposal;
mod quality;
pub(crate) mod real_roots;
mod refine;
pub(crate) mod result;
mod search;
mod step;
mod sylvester;
