//! Bézier curves.
//!
//! A hit is one connected piece of {(s, t) : |A(s) − B(t)| ≤ tolerance}. For planar curves,
//! `crossings` tries to prove that every piece is a plain crossing or a plain tangency. Whatever it
//! cannot prove goes to `contacts`, which maps the pieces themselves.

pub(crate) mod all;
mod cell;
mod contacts;
mod corner;
mod crossings;
mod frame;
mod gap;
pub(crate) mod hit;
pub(crate) mod intersect;
mod order;
mod pieces;
mod plain;
mod planar;
pub(crate) mod points;
mod regions;
mod shape;
pub(crate) mod simplify;
mod tangency;
pub(crate) mod view;
