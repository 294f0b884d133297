//! The paper's distance between two polynomials' roots.

use super::by_roots::matching::{assignment, largest};
use crate::error::Result;
use crate::numeric::linalg::norm::norm;
use crate::numeric::memory;
use num_complex::Complex64;

/// The least over all matchings of the largest `square`, for `left` ≤ `right` points in the unit disc.
fn bottleneck(left: usize, right: usize, square: impl Fn(usize, usize) -> f64) -> f64 {
    const DIAMETER_SQUARED: f64 = 4.0;
    let suffices =
        |bits| largest(left, right, |i, j| square(i, j) <= f64::from_bits(bits)).iter().all(Option::is_some);

    // No matching does better than giving each point its nearest, and that often is a matching.
    let nearest = (0..left).map(|i| (0..right).map(|j| square(i, j)).fold(f64::INFINITY, f64::min));
    let mut low = nearest.fold(0.0, f64::max).to_bits();
    let mut high = if suffices(low) { low } else { DIAMETER_SQUARED.to_bits() };

    // Positive doubles order as their bits do, so bisection takes at most 64 steps.
    while low < high {
        let middle = low + (high - low) / 2;
        if suffices(middle) { high = middle } else { low = middle + 1 }
    }
    f64::from_bits(low)
}

/// The paper's ρ: the least r-norm of the differences, over all ways to give each root of the
/// shorter list a root of the longer.
pub(super) fn root_distance(r: f64, a: &[Complex64], b: &[Complex64]) -> Result<f64> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let scale = norm(f64::INFINITY, a.iter().chain(b).map(|z| z.l1_norm())).max(f64::MIN_POSITIVE);
    let [short, long] = [short, long].map(|roots| roots.iter().map(|z| z / scale).collect::<Vec<_>>());
    let square = |i: usize, j: usize| (short[i] - long[j]).norm_sqr();

    let bottleneck = bottleneck(short.len(), long.len(), square);
    if r == f64::INFINITY || bottleneck == 0.0 {
        return Ok(bottleneck.sqrt() * scale);
    }

    // In units of the bottleneck the best total is at most n, so no dearer edge is used.
    let too_dear = (short.len() + 1) as f64;
    let cost = |i, j| match square(i, j) / bottleneck {
        ratio if ratio > too_dear * too_dear => too_dear,
        ratio => ratio.powf(0.5 * r).min(too_dear),
    };

    // The assignment may read each cost n times.
    let mut costs = memory::with_capacity(short.len() * long.len())?;
    costs.extend((0..short.len() * long.len()).map(|k| cost(k / long.len(), k % long.len())));
    let partners = assignment(short.len(), long.len(), |i, j| costs[i * long.len() + j]);
    Ok(scale * norm(r, partners.iter().enumerate().map(|(i, &j)| square(i, j).sqrt())))
}
