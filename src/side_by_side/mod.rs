//! Tests that set two ways to one answer beside each other: each instruction set, and each quick path with the
//! general method. They are here because only a unit test can choose the way.

mod curves;
mod instruction_sets;
mod polynomials;
mod surfaces;

use crate::common::for_seeds;
use crate::numeric::quick_path::QuickPath;
use fastrand::Rng;
use std::cell::Cell;

/// Runs `property` on each seed. It returns whether its two answers differ in any bit, as they must now and
/// then if the path is really taken and really turned off.
fn for_seeds_on(path: QuickPath, quick: u64, property: impl Fn(&mut Rng) -> bool) {
    let have_differed = Cell::new(false);
    for_seeds(quick, |random| have_differed.set(property(random) | have_differed.get()));
    assert!(have_differed.get(), "{path:?} made no difference");
}
