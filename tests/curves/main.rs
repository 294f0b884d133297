//! Bézier curves and splines, through the public API.

#[path = "../common/mod.rs"]
mod common;

mod bezier;
mod bezier_properties;
mod booleans;
mod loops;
mod near_tolerance;
mod regions;
mod regressions;
mod simplify;
mod spline_properties;
mod spline_queries;
mod splines;
