//! One whole curve, prepared.
//!
//! `nurbs`, `arc`, `chain` and `trim` check the caller's data (`control`) and cut it into Bézier spans
//! (`span`). The `builder` joins those into a spline (`prepared`), with a tree of their boxes and `capsules`.
//! An `image` copies the spans of one into another, as `join` does for several; `split` trims one into parts.
//! Queries see it in their own frame, as a `path`, along which they `walk`; `laps` gives the caller's parameters.
//! Derivatives come from the `definition`, which keeps the caller's data; `evaluate` has the public calls for
//! them and for the spans.

mod arc;
pub(crate) mod builder;
mod capsules;
pub(crate) mod chain;
pub(crate) mod control;
mod definition;
pub(crate) mod evaluate;
pub(crate) mod image;
mod join;
pub(crate) mod laps;
pub(crate) mod nurbs;
pub(crate) mod path;
pub(crate) mod prepared;
pub(crate) mod span;
mod split;
pub(crate) mod trim;
pub(crate) mod walk;
