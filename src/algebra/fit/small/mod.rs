//! Fits of low degree, where a search makes thousands of them.
//!
//! `multiples` projects one input on the multiples of a divisor, which eliminates its cofactor.
//! `projection` does that for all inputs and moves the divisor alone (variable projection), in memory
//! that it reuses. `new_root` prices a further common root from the same factorisations, and
//! `nearest` finishes a fit in the caller's norm. Where the divisor's roots are simple and known, `on_roots`
//! does so with no factorisation.
//!
//! This is a second way to do what `step` and `descent` do at any degree. `make bench-paths` shows what it
//! buys.

pub(crate) mod multiples;
pub(crate) mod nearest;
pub(crate) mod new_root;
pub(crate) mod on_roots;
pub(crate) mod projection;
