//! The real roots on an interval, with no allocation.
//!
//! `descartes` isolates simple and double roots by the signs of Bernstein coefficients. What it
//! cannot decide goes to `cascade`, which works down from the highest derivative. Both hand each
//! sign change to `bracket`.

pub(crate) mod bracket;
pub(crate) mod cascade;
pub(crate) mod descartes;
