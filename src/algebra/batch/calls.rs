//! The batch calls.

use super::outcomes::Batch;
use super::schedule::{Polys, Solvers};
use super::{divisors, roots};
use crate::algebra::fit::options::Options;
use crate::algebra::gcd::result::gcd;
use crate::algebra::multiple::find_roots::find_roots;
use crate::algebra::roots::Root;
use crate::error::Result;
use crate::numeric::quick_path::QuickPath;
use crate::numeric::simd;

/// Whether problems of so many `inputs` may share a vector.
fn suits_lanes(options: &Options, inputs: usize) -> bool {
    QuickPath::BatchLanes.is_on() && options.is_ordinary(inputs)
}

pub(crate) fn roots_of_each<'a>(
    count: usize,
    read: impl Fn(usize) -> Result<Polys<'a, 1>> + Sync,
    options: &Options,
    threads: usize,
) -> Result<Batch<Root>> {
    let fits_lanes = suits_lanes(options, 1);
    let together = |polys: &_, answers: &mut _| {
        if fits_lanes { simd::run_if_wide(roots::Roots { polys, options, answers }).unwrap_or(0) } else { 0 }
    };
    Solvers { together, alone: |[p]: Polys<'a, 1>| find_roots(p, options) }.solve(count, threads, read)
}

pub(crate) fn divisor_of_each<'a>(
    count: usize,
    read: impl Fn(usize) -> Result<Polys<'a, 2>> + Sync,
    options: &Options,
    threads: usize,
) -> Result<Batch<f64>> {
    let fits_lanes = suits_lanes(options, 2) && options.degree.is_none();
    let together = |polys: &_, answers: &mut _| {
        if fits_lanes {
            simd::run_if_wide(divisors::Divisors { polys, options, answers }).unwrap_or(0)
        } else {
            0
        }
    };
    let alone = |[p, q]: Polys<'a, 2>| Ok(gcd(p, q, options)?.coefficients()?.to_vec());
    Solvers { together, alone }.solve(count, threads, read)
}

/// [`find_roots`] for each polynomial. The answers agree with single calls within their accuracy,
/// and do not depend on the other problems or on `threads`, which is as in
/// [`intersect_all`](crate::intersect_all).
pub fn find_roots_batch(polys: &[&[f64]], options: &Options, threads: usize) -> Result<Batch<Root>> {
    roots_of_each(polys.len(), |index| Ok([polys[index]]), options, threads)
}

/// The coefficients of the [`gcd`] of each pair; otherwise as [`find_roots_batch`].
pub fn gcd_batch(pairs: &[[&[f64]; 2]], options: &Options, threads: usize) -> Result<Batch<f64>> {
    divisor_of_each(pairs.len(), |index| Ok(pairs[index]), options, threads)
}
