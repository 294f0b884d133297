//! The general path: any two curves, however degenerate their contact.
//!
//! `search` halves both into flat pieces, and gives each pair that may be near to `piece_pair`. That
//! adds `tiles` that cover the contact set, and has `gap` follow pieces that are nearly parallel.

mod gap;
mod piece_pair;
pub(crate) mod search;
pub(super) mod tiles;
