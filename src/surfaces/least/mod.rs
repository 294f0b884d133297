//! Where a distance or a height is least on a surface.
//!
//! On one patch the objective is a `ratio` of two polynomials in Bernstein form. The `search` halves that until each part
//! is too high, or has one minimum, which a descent then finds. Where a whole curve of points ties, the `valley` has a
//! bound of its own. `tree` takes the patches in turn, the most promising first.

pub(crate) mod ratio;
mod search;
pub(crate) mod tree;
pub(crate) mod valley;

pub(crate) use search::Scratch;
