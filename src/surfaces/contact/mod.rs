//! Where a curve is within the tolerance of a surface.
//!
//! The contact set is a set of intervals of the curve's parameter, in one `scene`. There are three stages:
//!
//! 1. `find` pairs each span with the patches near it, and `pair` clips and halves a piece of each until they are apart or
//!    `flat`. A plain `crossing` is settled sooner, and so is a curve that hugs the patch, by the `track` of its feet and
//!    the `verdicts` on that. What is found is kept as `parts`, and no other patch is searched there.
//! 2. `report` unites the parts that meet into runs, and takes `samples` of those.
//! 3. The one classifier judges each run, with the surface as its `target`. A point hit has an `order`.

mod crossing;
mod find;
mod flat;
mod order;
mod pair;
mod parts;
pub(crate) mod report;
mod samples;
pub(crate) mod scene;
mod target;
mod track;
mod verdicts;
