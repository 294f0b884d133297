//! The real roots on an interval, with no allocation.
//!
//! `descartes` is the quick path, for simple and double roots of a Bernstein polynomial. Anything else
//! becomes a `band`: the polynomial, give or take its noise. `stretches` finds where the band holds
//! zero, and `multiplicity` makes one root of each such stretch. All hand sign changes to `bracket`.

pub(crate) mod band;
pub(crate) mod bracket;
pub(crate) mod descartes;
mod multiplicity;
pub(crate) mod stretches;
