//! The GCD under a coefficient tolerance, or of a fixed degree.
//!
//! `search` runs three searches in turn. Where one input's roots stay `simple`, they bound the degree and
//! usually give the answer. Up to degree 63, `greedy` then builds the divisor root by root. The general method goes
//! down `from_the_top`, with guesses from null vectors and from a `ranking` of matched roots. Each
//! `proposal` is refined, and the answer is the highest that is measured to be within the tolerance.

mod from_the_top;
mod greedy;
pub(super) mod proposal;
mod ranking;
pub(super) mod search;
mod simple;
