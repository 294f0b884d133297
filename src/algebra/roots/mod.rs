//! Roots of given coefficients.
//!
//! `complex` finds them all, in the variable u of the scaled form. It lists only those on or above
//! the real axis, and each of the latter stands for its conjugate too. `cluster` groups those that
//! are near, and `root` makes the sorted list. `real` finds only those on an interval.

pub(crate) mod cluster;
pub(crate) mod complex;
pub(crate) mod real;
mod root;

pub use root::Root;
pub(crate) use root::{count_of, listing};
