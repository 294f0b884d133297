//! Linear algebra that knows nothing of polynomials.
//!
//! `banded` takes a least-squares problem row by row and gives its solution and least singular
//! value. `qz` takes a pencil and gives its eigenvalues. `float` and `double_double` are the exact
//! scaling and the extra precision under both them and the layers above.

pub(crate) mod banded;
pub(crate) mod double_double;
pub(crate) mod float;
pub(crate) mod matrix;
pub(crate) mod qz;
