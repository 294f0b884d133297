//! The nearest polynomials of a given structure: Pᵢ ≈ G·Uᵢ.
//!
//! The caller's `options` and coefficients pass `limits` and become an `input` each, with its `weights`
//! and the allowance that `tolerance` gives it. Together they are a `problem`, and `forms` lays them side by side.
//! A `candidate` holds G
//! and the Uᵢ, and measures itself. `refine` brings it to the nearest inputs by a `continuation` of
//! `descent`s, each on one `loss` and made of Gauss–Newton `step`s.
//!
//! `sylvester` bounds the degree of G, `search` goes through the degrees that are left, and
//! `elevation` finds degrees that only noise gave the inputs. `small` refines faster at low degree, where
//! `choice` says so, and `unit` rescales x for the searches.

pub(crate) mod candidate;
pub(crate) mod choice;
mod continuation;
pub(crate) mod descent;
pub(crate) mod elevation;
pub(crate) mod forms;
pub(crate) mod input;
pub(crate) mod limits;
mod loss;
pub(crate) mod options;
pub(crate) mod problem;
pub(crate) mod refine;
pub(crate) mod search;
pub(crate) mod small;
pub(crate) mod step;
pub(crate) mod sylvester;
pub(crate) mod tolerance;
pub(crate) mod unit;
pub(crate) mod weights;
