//! The GCD under a coefficient tolerance, or of a fixed degree.
//!
//! Where one input's roots stay `simple`, they give the answer at once. Otherwise `search` bounds the
//! degree. Up to degree 63, `greedy` then builds the divisor root by root. From degree 31, `search` goes down
//! from the bound with guesses from `proposal`. Either way the answer is the highest that is
//! measured to be within the tolerance.

mod greedy;
pub(super) mod proposal;
pub(super) mod search;
mod simple;
