//! The approximate GCD.
//!
//! `answer` finds the degree, through `by_roots` under a root tolerance and `by_coefficients`
//! otherwise. `result` keeps that, and works out the rest when it is asked for: the polynomials in the
//! caller's units in `solution`, and what can be said of them in `quality` and `root_distance`.

mod answer;
mod by_coefficients;
mod by_roots;
mod quality;
pub(crate) mod result;
mod root_distance;
mod solution;
