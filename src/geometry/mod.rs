//! Intervals, boxes and frames.

pub(crate) mod frame;
