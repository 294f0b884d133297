//! The nearest polynomials of a given structure.

pub(crate) mod candidate;
pub(crate) mod descent;
pub(crate) mod input;
pub(crate) mod limits;
pub(crate) mod options;
pub(crate) mod refine;
pub(crate) mod search;
pub(crate) mod step;
pub(crate) mod sylvester;
