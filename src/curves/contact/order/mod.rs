//! The order of a contact.
//!
//! Write both curves as graphs over their common tangent, and let h be the difference. A contact of
//! order m is a common root of h, h′, …, h⁽ᵐ⁻¹⁾: their approximate GCD, one root at a time. The root
//! is simple in the last of them, which therefore gives the parameter to full precision.
//!
//! `series` finds such a root, and `graph` gives the derivatives and how far from zero each may be. A span
//! that is too short for that has a `stand_in`. `of_curves` and `of_plane` put these together.

pub(crate) mod graph;
pub(crate) mod of_curves;
pub(crate) mod of_plane;
pub(crate) mod series;
pub(crate) mod stand_in;
