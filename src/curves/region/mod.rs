//! What loops enclose.
//!
//! A region is `prepared` once: its loops are scaled so that one tolerance serves both `axes`, and put under a tree. A
//! query sees it as a `view`, which gives the winding number of a point and the `transect` of a short line. `locate`
//! places a point. `clip` cuts a curve at its `contacts` with the loops and at their `folds`, and takes a `reading` of each piece.

pub(crate) mod axes;
mod clip;
mod contacts;
mod folds;
pub(crate) mod locate;
pub(crate) mod prepared;
mod reading;
mod transect;
mod view;
