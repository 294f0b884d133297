//! The GCD under a coefficient tolerance, or of a fixed degree.
//!
//! `search` bounds the degree and goes down from there. At each degree it takes guesses from
//! `proposal`, has them refined, and keeps the first that is measured to be within the tolerance.

mod proposal;
pub(super) mod search;
