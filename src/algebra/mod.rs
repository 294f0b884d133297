//! Polynomials: their roots and their approximate GCD.
//!
//! `poly` holds a polynomial in its basis, and `roots` finds the roots of given coefficients. `fit` finds the
//! nearest polynomials of a given structure. On those, `multiple` finds roots within a tolerance and `gcd` finds
//! common factors. `batch` does either for many small problems.

pub(crate) mod batch;
pub(crate) mod fit;
pub(crate) mod gcd;
pub(crate) mod multiple;
pub(crate) mod poly;
pub(crate) mod roots;
