//! Where two Bézier curves are within the tolerance.
//!
//! A `hit` is one connected piece of the *contact set* {(s, t) : |A(s) − B(t)| ≤ tolerance}. For
//! curves in the plane, `planar` tries to prove that every piece is a transversal crossing, a simple
//! tangency or a shared end. If it cannot, `general` covers the set with patches, `regions` unites
//! those that touch, and `classify` makes a hit of each region, with its `order`. Both paths use
//! `newton`, and keep their memory in a `workspace`.

mod classify;
pub(crate) mod general;
pub(crate) mod hit;
mod newton;
mod order;
pub(crate) mod planar;
mod regions;
pub(crate) mod workspace;
