//! The paper's GCD, under a root tolerance.
//!
//! `pairing` clusters each input's roots, has `matching` pair the clusters, and puts each common root
//! at the centre of the `enclosing` circle of those that it stands for.

mod enclosing;
pub(super) mod matching;
pub(super) mod pairing;
