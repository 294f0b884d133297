//! Geometry that knows nothing of curves.
//!
//! Points are `vector`s and ranges of a parameter are `interval`s. Work on two objects starts from
//! their `bounds`, which give the `frame` that it is done in. A `box_tree` finds the pairs to work on.
//! A `capsule` bounds a distance more tightly than a box.

pub(crate) mod bounds;
pub(crate) mod box_tree;
pub(crate) mod capsule;
pub(crate) mod frame;
pub(crate) mod interval;
pub(crate) mod vector;
