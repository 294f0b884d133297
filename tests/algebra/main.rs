//! Roots and GCDs, through the public API.

#[path = "../common/mod.rs"]
mod common;

mod batch;
mod crowded;
mod gcd;
mod looser;
mod paper;
mod polynomial;
mod regressions;
mod roots;
mod units;
