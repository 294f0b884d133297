//! The least distance between two splines, by branch and bound.
//!
//! `search` descends both trees, and `spans` halves the spans that remain until they are flat, always passing
//! over pairs that cannot beat the `best` so far. A first pass takes only what Newton's method finds on flat
//! pairs. In the second, `profile` finds their true minimum, in bounded time even where they are parallel. Where it
//! cannot yet tell, and the `net` of their squared distance does not rule them out, they are halved again.

mod best;
mod net;
mod profile;
pub(crate) mod search;
mod spans;
