//! Arithmetic and resources that know nothing of polynomials or shapes.
//!
//! `simd` runs a kernel on eight doubles at a time, and `linalg` solves equations. `memory` allocates without
//! aborting, and `parallel` shares work among threads that end with the call. `quick_path` lists the shortcuts
//! that a test can turn off.

pub(crate) mod linalg;
pub(crate) mod memory;
pub(crate) mod parallel;
pub(crate) mod quick_path;
pub(crate) mod simd;
pub(crate) mod sort;
