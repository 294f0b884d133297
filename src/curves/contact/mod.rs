//! Where two curves are within the tolerance.
//!
//! A `hit` is one connected piece of the *contact set* {(s, t) : |A(s) − B(t)| ≤ tolerance} of a `pair` of
//! paths. A knot is not an end, so there are three stages, which the `workspace` runs:
//!
//! 1. `find` pairs the spans, or many at once as a `block`, and
//!    `span_pair` gives the `parts` of the set that each pair holds. It tries
//!    the proof for a `joint`, then the `planar` search, helped by any `coincidence`, and falls back on the
//!    `general` path. All use `newton`. A segment and a single cubic have a shorter way, by the `line`.
//! 2. `unite` joins the parts that meet across a knot or a seam into regions.
//! 3. `classify` judges each region from its geometry alone, with the other of `two_curves` as its target. A point
//!    hit has an `order`.
//!
//! A contact that is proved to be clear of every knot is a hit at once. A `section` by a plane has the same
//! stages in one parameter and the same classifier, and `zeros` serves curves of too high a degree for them.

mod block;
pub(crate) mod classify;
mod coincidence;
mod find;
pub(crate) mod general;
pub(crate) mod hit;
mod joint;
pub(crate) mod line;
mod near_end;
pub(crate) mod newton;
pub(crate) mod order;
pub(crate) mod pair;
pub(crate) mod parts;
pub(crate) mod planar;
pub(crate) mod section;
mod span_pair;
mod two_curves;
mod unite;
pub(crate) mod workspace;
pub(crate) mod zeros;
