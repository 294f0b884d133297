//! A polynomial in its basis.
//!
//! With u = t/(1−t), a Bernstein polynomial is (1−t)ⁿ Σ C(n,k) aₖ uᵏ. The numbers cₖ = C(n,k) aₖ
//! are its *scaled form*. The power basis is the same with u = x and no binomials, so nothing
//! converts between the bases.
//!
//! Coefficients are checked and scaled in `basis`, and `domain` maps a root u back to the caller's x.
//! `horner` evaluates and `casteljau` subdivides, for numbers, vector lanes and control points alike.
//! `product`, `factor` and `degree` work on scaled forms, and `polynomial` is their public face.
//! `chebyshev` makes a polynomial of any smooth function.

pub(crate) mod basis;
pub(crate) mod binomials;
pub(crate) mod casteljau;
pub(crate) mod chebyshev;
pub(crate) mod coefficient;
pub(crate) mod degree;
pub(crate) mod domain;
pub(crate) mod factor;
pub(crate) mod horner;
pub(crate) mod newton_polygon;
pub(crate) mod polynomial;
pub(crate) mod product;
