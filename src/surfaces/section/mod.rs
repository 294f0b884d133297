//! Where a surface is within the tolerance of a plane or of another surface.
//!
//! Each of the two is a `party` to a `meeting`, and a *station* is a point with its parameters on both. A `probe` has the
//! geometry there, from which `solve` finds stations on a crossing or along a valley of the gap. A `leg` is a polynomial
//! through stations. A `march` makes legs along a contact, and a `guide` along a given line of one party.
//!
//! Every piece of the contact reaches a border, a crease or a pole; or it has a point that is furthest in a fixed direction,
//! where it turns or the surfaces are tangent. `edges` finds the first kind. `pairs` halves the patches until none of the
//! second can be missed, helped by the `field` of the gap where they are nearly parallel. `areas` tells which points are in a
//! shared area. `find` has `trace` follow each of those seeds that the `graph` does not cover yet.
//!
//! `finish` makes the splines of the `result`, exact where a branch is a `conic`, and checks them.

mod areas;
mod conic;
mod edges;
mod field;
pub(crate) mod find;
mod finish;
mod graph;
mod guide;
mod leg;
mod march;
pub(crate) mod meeting;
mod pairs;
pub(crate) mod party;
mod probe;
pub(crate) mod result;
mod solve;
mod trace;
