//! What curves and surfaces share.
//!
//! Points are `vector`s, ranges of a parameter are `interval`s, and `knots` cut a parameter into spans. Each span has its
//! `pace`, and its derivatives by `de_boor`. Work on two objects starts from their `bounds`, which give the `frame`
//! that it is done in. A `tree` finds the parts to work on, and a `forest` does among parts that are still
//! being added. A `capsule` bounds a curve more tightly than a box, and an
//! `oriented` box a surface.

pub(crate) mod bounds;
pub(crate) mod capsule;
pub(crate) mod de_boor;
pub(crate) mod forest;
pub(crate) mod frame;
pub(crate) mod interval;
pub(crate) mod knots;
pub(crate) mod oriented;
pub(crate) mod pace;
pub(crate) mod tree;
pub(crate) mod vector;
