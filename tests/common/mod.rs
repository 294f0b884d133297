//! Seeded input, and arithmetic that owes nothing to the library.
#![allow(dead_code)]

pub mod curves;
pub mod polynomials;
pub mod splines;

use fastrand::Rng;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs `property` on seeds 0 to `quick`. AGCD_SEEDS=N or AGCD_SEEDS=A..B chooses others.
pub fn for_seeds(quick: u64, property: impl Fn(&mut Rng)) {
    let seeds = std::env::var("AGCD_SEEDS").map_or(0..quick, |text| {
        let (first, end) = text.split_once("..").unwrap_or(("0", &text));
        first.parse().expect("AGCD_SEEDS")..end.parse().expect("AGCD_SEEDS")
    });
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| property(&mut Rng::with_seed(seed)))).is_err();
    let failed: Vec<u64> = seeds.filter(fails).take(20).collect();
    assert!(failed.is_empty(), "failed on seeds {failed:?}");
}

pub fn uniform(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

pub fn random_values(random: &mut Rng, len: usize) -> Vec<f64> {
    (0..len).map(|_| uniform(random, -1.0, 1.0)).collect()
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], within: f64) {
    let close =
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= within);
    assert!(close, "{found:?} is not {expected:?} within {within:e}");
}
