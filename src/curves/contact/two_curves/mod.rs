//! The classifier on two curves, or on a curve and itself.
//!
//! Each curve in turn is the `target` of the other, which has a `side` of it and best points in each `window`.
//! `verdict` adds the rules that only two curves need, and `joint_verdict` is its quick path. `report` gives the hit
//! in the caller's parameters, and `neighbours` keeps two overlaps from crossing.

pub(super) mod joint_verdict;
pub(super) mod neighbours;
pub(super) mod report;
mod side;
mod target;
pub(super) mod verdict;
mod window;
