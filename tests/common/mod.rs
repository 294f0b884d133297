//! Seeded input, and arithmetic that owes nothing to the library.
#![allow(dead_code)]

pub mod curves;
pub mod polynomials;
pub mod splines;
pub mod surfaces;
pub mod vectors;

use fastrand::Rng;
use std::cell::Cell;
use std::io::Write;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Seeds 0 to `quick`, or AGCD_SOAK times as many. AGCD_SEEDS=N or AGCD_SEEDS=A..B chooses others.
pub fn seeds(quick: u64) -> Range<u64> {
    let factor = std::env::var("AGCD_SOAK").map_or(1, |text| text.parse().expect("AGCD_SOAK"));
    std::env::var("AGCD_SEEDS").map_or(0..factor * quick, |text| {
        let (first, end) = text.split_once("..").unwrap_or(("0", &text));
        first.parse().expect("AGCD_SEEDS")..end.parse().expect("AGCD_SEEDS")
    })
}

/// Runs `property` on each of the [`seeds`], and names those that fail.
pub fn for_seeds(quick: u64, property: impl Fn(&mut Rng)) {
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| property(&mut Rng::with_seed(seed)))).is_err();
    let failed: Vec<u64> = seeds(quick).filter(fails).collect();
    report(&format!("{} of {} seeds fail", failed.len(), seeds(quick).count()));
    assert!(failed.is_empty(), "{} seeds failed: {:?}", failed.len(), &failed[..failed.len().min(20)]);
}

/// The share of the seeds on which `fails` does.
pub fn failing_share(seeds: u64, fails: impl Fn(&mut Rng) -> bool) -> f64 {
    let [failed, tried] = [Cell::new(0.0), Cell::new(0.0)];
    for_seeds(seeds, |random| {
        failed.set(failed.get() + f64::from(fails(random)));
        tried.set(tried.get() + 1.0);
    });
    report(&format!("{} of them fall short", failed.get()));
    failed.get() / tried.get()
}

/// Guards a property against holding for want of cases: there must be about `per_seed` of them for each of the
/// [`seeds`]. A few seeds may have none by chance.
#[track_caller]
pub fn assert_enough_cases(cases: usize, quick: u64, per_seed: f64) {
    assert!(cases as f64 >= per_seed * (seeds(quick).count() as f64 - 20.0), "only {cases} cases");
}

/// Under `make soak`, prints a line for the running test even if that passes.
pub fn report(text: &str) {
    if std::env::var_os("AGCD_SOAK").is_some() {
        let line = format!("soak {}: {text}\n", std::thread::current().name().unwrap_or_default());
        std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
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
