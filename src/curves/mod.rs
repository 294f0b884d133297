//! Curves, and the questions that are asked of them.
//!
//! `bezier` is one polynomial or rational piece, and `spline` a whole curve of such spans under a tree. `contact`
//! finds and classifies where a curve is within a tolerance of something. `query` has the public calls,
//! and a `region` is what loops enclose.

pub(crate) mod bezier;
pub(crate) mod contact;
pub(crate) mod query;
pub(crate) mod region;
pub(crate) mod spline;
