//! A polynomial in its basis.
//!
//! With u = t/(1−t), a Bernstein polynomial is (1−t)ⁿ Σ C(n,k) aₖ uᵏ. The numbers cₖ = C(n,k) aₖ
//! are its *scaled form*. The power basis is the same with u = x and no binomials, so everything
//! below works on scaled forms and nothing converts between the bases.

pub(crate) mod basis;
pub(crate) mod degree;
pub(crate) mod factor;
pub(crate) mod lanes;
pub(crate) mod newton_polygon;
pub(crate) mod norm;
pub(crate) mod polynomial;
pub(crate) mod product;
