//! The GCD under a root tolerance.

pub(crate) mod enclosing;
pub(crate) mod matching;
pub(crate) mod pairing;
