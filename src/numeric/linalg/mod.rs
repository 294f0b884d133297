//! Linear algebra that knows nothing of polynomials.
//!
//! `banded` takes a least-squares problem row by row, and gives its solution and least singular value;
//! `householder` is faster on small, `dense` ones. Too few equations get their shortest solution from `gram_schmidt`,
//! or are posed in `minimax` for any `norm`. `qz` takes a pencil and gives its eigenvalues. `small` has the systems in two or
//! three unknowns. `float` and
//! `double_double` are the exact scaling and the extra precision under both them and the layers above.

pub(crate) mod banded;
pub(crate) mod cholesky;
pub(crate) mod dense;
pub(crate) mod double_double;
mod exchange;
pub(crate) mod float;
pub(crate) mod gram_schmidt;
pub(crate) mod householder;
pub(crate) mod matrix;
pub(crate) mod minimax;
pub(crate) mod norm;
pub(crate) mod qz;
pub(crate) mod reweighting;
mod simplex;
pub(crate) mod small;
