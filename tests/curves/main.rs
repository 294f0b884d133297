//! Bézier curves and splines, through the public API.

#[path = "../common/mod.rs"]
mod common;

mod bezier;
mod bezier_properties;
mod near_tolerance;
mod regressions;
mod simplify;
mod spline_properties;
mod spline_queries;
mod splines;
