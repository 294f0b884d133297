//! Which quick paths serve a fit or a search. All their limits are here.

use super::problem::Problem;
use super::step::Unknowns;
use crate::numeric::quick_path::QuickPath;

/// Tuning: above these sizes, the whole matrices of a projection cost more than banded steps.
pub(super) const MAX_PROJECTED_LEN: usize = 64;
const MAX_PROJECTED_ROWS: usize = 512;
/// Tuning: above this many constraints, so do reweighting and the simplex method.
const MAX_CONSTRAINTS: usize = 96;
/// Tuning: with more inputs or more constraints, a fit on the roots costs more than a projection.
pub(super) const MAX_INPUTS_ON_ROOTS: usize = 4;
const MAX_CONSTRAINTS_ON_ROOTS: usize = 48;
/// Tuning: up to this degree, the general search has few degrees to try.
const MAX_QUICKLY_SEARCHED_DEGREE: usize = 16;

/// Whether divisors are priced and refined by projection.
#[inline]
pub(crate) fn projects(problem: &Problem) -> bool {
    QuickPath::Projection.is_on()
        && problem.rows() <= MAX_PROJECTED_ROWS
        && problem.inputs.iter().all(|input| input.len() <= MAX_PROJECTED_LEN)
}

/// Whether projection also finishes a fit of this `degree` in the caller's norm.
pub(super) fn finishes_by_projection(problem: &Problem, degree: usize, unknowns: Unknowns) -> bool {
    let constraints = problem.inputs.iter().map(|input| degree + input.raised()).sum::<usize>();
    let is_direct = problem.norm == 2.0 || problem.norm == f64::INFINITY;
    let is_accurate_enough = unknowns == Unknowns::Both || problem.norm == 1.0;
    projects(problem) && (is_direct || (is_accurate_enough && constraints <= MAX_CONSTRAINTS))
}

/// Whether this many simple common roots give their fit directly.
#[inline]
pub(crate) fn fits_on_roots(problem: &Problem, degree: usize) -> bool {
    QuickPath::FitOnRoots.is_on()
        && problem.inputs.len() <= MAX_INPUTS_ON_ROOTS
        && degree * (problem.inputs.len() - 1) <= MAX_CONSTRAINTS_ON_ROOTS
        && problem.inputs.iter().all(|input| !input.has_pins && input.lowered.is_none())
        && projects(problem)
}

/// Whether the divisor of several inputs is first grown one root at a time.
pub(crate) fn grows_greedily(problem: &Problem) -> bool {
    QuickPath::GreedyDivisor.is_on() && projects(problem) && problem.inputs.len() > 1
}

/// Whether the general search follows a greedy one that ends under the bound on the degree.
///
/// At high degree it must: multiple roots lose their prices in rounding. At the lowest it is quick. In between,
/// crowded roots leave the bound loose, and the general search would take ten times as long to add almost nothing.
pub(crate) fn gives_way(problem: &Problem) -> bool {
    !problem.is_of_low_degree() || problem.least_degree() <= MAX_QUICKLY_SEARCHED_DEGREE
}
