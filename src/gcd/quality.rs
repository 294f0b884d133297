//! What can be said about a result: its condition, its own roots, and how far roots moved.

use crate::error::Result;
use crate::fit::candidate::Fit;
use crate::fit::input::{Input, Problem};
use crate::fit::step::{Moving, Step, anchor};
use crate::fit::sylvester::Subresultant;
use crate::gcd::by_coefficients::search::operands_of;
use crate::gcd::by_roots::matching::{assignment, largest};
use crate::linalg::float::{dot, irregular, make_unit};
use crate::memory;
use crate::multiple::structure::{Subject, restore_ends};
use crate::poly::norm::norm;
use crate::roots::Root;
use crate::roots::complex::disc::Reach;
use crate::roots::complex::solve::solve;
use num_complex::Complex64;

/// The largest change in the direction of the divisor for a change in the inputs, to first order.
/// Each input's change is in its weighted 2-norm, over `unit(input)`.
pub(super) fn sensitivity(problem: &Problem, fit: &Fit, unit: impl Fn(&Input) -> f64) -> Result<f64> {
    /// Power iteration is then within a few percent, from any reasonable start.
    const STEPS: usize = 12;
    let step = Step::new(problem, fit, Moving::Both, |i, k| {
        let input = &problem.inputs[i];
        (input.row_scale(k, 1.0 / unit(input).max(f64::EPSILON.powi(2))).powi(2), 0.0)
    })?;
    let mut direction = fit.divisor.clone();
    let length = make_unit(&mut direction);
    let held = anchor(&fit.divisor);
    let turn = |change: &mut [f64]| {
        let along = dot(change, &direction);
        change.iter_mut().zip(&direction).for_each(|(x, g)| *x -= along * g);
    };
    let (mut change, mut growth) = (irregular(direction.len()), 0.0);
    for _ in 0..STEPS {
        let mut all = vec![0.0; step.system.columns()];
        turn(&mut change);
        change[held] = 0.0;
        all[step.divisor_at..][..change.len()].copy_from_slice(&change);
        step.system.solve_normal(&mut all, f64::EPSILON.powi(4));
        change.copy_from_slice(&all[step.divisor_at..][..direction.len()]);
        turn(&mut change);
        growth = make_unit(&mut change);
    }
    Ok(if growth.is_finite() { growth.sqrt() / length } else { f64::INFINITY })
}

/// Whether no inputs within the tolerance share a divisor of a degree above this one.
pub(super) fn is_maximal(problem: &Problem, degree: usize) -> Result<bool> {
    Ok(degree >= problem.least_degree()
        || (problem.inputs.len() > 1
            && Subresultant::new(problem, &operands_of(problem), degree + 1)?.is_impossible()))
}

/// The roots of the divisor in u, with the multiplicities that the inputs allow it.
pub(super) fn divisor_roots(problem: &Problem, fit: &Fit) -> Result<Vec<Root>> {
    let (basis, len) = (problem.basis, fit.divisor.len());
    let form = basis.scaled(&fit.divisor);
    // The 2-norm of a change is at most √n times any other.
    let spread = sensitivity(problem, fit, |input| input.allowed * (input.len() as f64).sqrt())?;
    let moved = (spread.min(1.0) + f64::EPSILON) * norm(2.0, fit.divisor.iter().copied());
    let reach = basis.scaled(&vec![moved; len]);
    let discs = solve(basis, &form, Some(Reach { sizes: &reach, factor: 1.0 }), problem.finder)?;
    let mut roots =
        Subject { form: &form, reach: &reach, discs: &discs, is_divisor: true }.structure(problem)?;
    restore_ends(problem, &mut roots);
    Ok(roots)
}

/// The paper's ρ: the least r-norm of the differences, over all ways to give each root of the
/// shorter list a root of the longer.
pub(super) fn root_distance(r: f64, a: &[Complex64], b: &[Complex64]) -> Result<f64> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let scale = norm(f64::INFINITY, a.iter().chain(b).map(|z| z.l1_norm())).max(f64::MIN_POSITIVE);
    let [short, long] = [short, long].map(|roots| roots.iter().map(|z| z / scale).collect::<Vec<_>>());
    let square = |i: usize, j: usize| (short[i] - long[j]).norm_sqr();
    // The least largest difference: bisect on the bits of its square, from that of the nearest roots.
    let nearest =
        (0..short.len()).map(|i| (0..long.len()).map(|j| square(i, j)).fold(f64::INFINITY, f64::min));
    let suffices = |bits| {
        largest(short.len(), long.len(), |i, j| square(i, j) <= f64::from_bits(bits))
            .iter()
            .all(Option::is_some)
    };
    let mut low = nearest.fold(0.0, f64::max).to_bits();
    let mut high = if suffices(low) { low } else { 4f64.to_bits() };
    while low < high {
        let middle = low + (high - low) / 2;
        if suffices(middle) { high = middle } else { low = middle + 1 }
    }
    let bottleneck = f64::from_bits(low);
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
