//! The paper's GCD: cluster the roots, match the clusters, and take the midpoints.

use super::enclosing::Circle;
use super::matching::largest_and_shortest;
use crate::algebra::fit::candidate::{Fit, Part, standardise};
use crate::algebra::fit::input::Input;
use crate::algebra::fit::problem::Problem;
use crate::algebra::fit::refine::nearest;
use crate::algebra::fit::step::Unknowns;
use crate::algebra::poly::domain::Domain;
use crate::algebra::poly::factor::{RootFactor, from_roots};
use crate::algebra::poly::product::{elevate, multiply};
use crate::algebra::roots::cluster::clusters;
use crate::algebra::roots::complex::solve::solve;
use crate::algebra::roots::{Root, count_of};
use crate::error::{Error, Result};
use crate::numeric::memory;
use crate::numeric::sort::sort_by_number;
use num_complex::Complex64;

/// Clusters and their matching. Only roots on or above the axis are listed.
#[derive(Clone, Debug)]
pub(crate) struct Pairing {
    /// By input.
    pub clusters: Vec<Vec<Root>>,
    /// The centres are the common roots, a multiple one as often as it counts.
    pub common: Vec<Circle>,
    /// For each common root in turn, the root of each input that it stands for.
    members: Vec<Complex64>,
}

impl Pairing {
    pub fn new(problem: &Problem, domain: Domain, sigma: f64) -> Result<Self> {
        let mut all = Vec::with_capacity(problem.inputs.len());
        for input in problem.inputs {
            let form = domain.basis.scaled(input.at_true_degree());
            all.push(clusters(domain, &form, &solve(domain.basis, &form, None, problem.finder)?, sigma));
        }

        // Every root of the first input starts as common, and each other input thins them out.
        let members: Vec<Complex64> = all[0].iter().flat_map(Root::copies).collect();
        let mut pairing =
            Self { common: members.iter().map(|&root| Circle::at(root)).collect(), members, clusters: all };
        for input in 1..problem.inputs.len() {
            pairing.admit(input, sigma)?;
        }
        Ok(pairing)
    }

    /// Keeps the common roots that a root of input `input` can join, each moving at most `sigma`.
    fn admit(&mut self, input: usize, sigma: f64) -> Result<()> {
        let roots: Vec<Complex64> = self.clusters[input].iter().flat_map(Root::copies).collect();
        let members_of = |i: usize| &self.members[i * input..][..input];
        let joined = |i: usize, root: Complex64| {
            let offset = root - self.common[i].centre;
            let is_near = offset.re.abs() <= 2.0 * sigma && offset.im.abs() <= 2.0 * sigma;
            is_near
                .then(|| self.common[i].including(members_of(i), root))
                .filter(|circle| circle.radius <= sigma)
        };
        let is_real = |i: usize| self.common[i].centre.im == 0.0;

        // The divisor is real, so real roots match real ones, and pairs match pairs.
        let mut partners = largest_and_shortest(self.common.len(), roots.len(), |i, j| {
            joined(i, roots[j]).filter(|_| is_real(i) == (roots[j].im == 0.0)).map(|circle| circle.radius)
        });
        if [0, input].iter().flat_map(|&k| &self.clusters[k]).any(|root| root.multiplicity > 1) {
            let joins = |i: usize, j: usize| joined(i, roots[j]).is_some();
            self.match_pairs_with_real_twins(input, &roots, joins, &mut partners);
        }

        let count = partners.iter().flatten().count();
        let mut common = Vec::with_capacity(count);
        let mut members = memory::with_capacity(count * (input + 1))?;
        for (i, partner) in partners.into_iter().enumerate() {
            if let Some(j) = partner {
                common.extend(joined(i, roots[j]));
                members.extend_from_slice(members_of(i));
                members.push(roots[j]);
            }
        }
        self.common = common;
        self.members = members;
        Ok(())
    }

    /// What is left of a multiple real root can still match a conjugate pair. That spends two copies.
    fn match_pairs_with_real_twins(
        &self,
        input: usize,
        roots: &[Complex64],
        joins: impl Fn(usize, usize) -> bool,
        partners: &mut [Option<usize>],
    ) {
        let members_of = |i: usize| &self.members[i * input..][..input];
        let mut is_used: Vec<bool> = partners.iter().map(Option::is_some).collect();
        let mut is_taken = vec![false; roots.len()];
        partners.iter().flatten().for_each(|&j| is_taken[j] = true);

        for (i, j) in (0..partners.len()).flat_map(|i| (0..roots.len()).map(move |j| (i, j))) {
            let is_real = self.common[i].centre.im == 0.0;
            if is_used[i] || is_taken[j] || is_real == (roots[j].im == 0.0) || !joins(i, j) {
                continue;
            }

            // The real one of the two needs a free twin.
            let twin = match is_real {
                true => {
                    (0..partners.len()).find(|&k| k != i && !is_used[k] && members_of(k) == members_of(i))
                }
                false => (0..roots.len()).find(|&k| k != j && !is_taken[k] && roots[k] == roots[j]),
            };
            let Some(twin) = twin else { continue };
            (if is_real { &mut is_used } else { &mut is_taken })[twin] = true;

            partners[i] = Some(j);
            is_used[i] = true;
            is_taken[j] = true;
        }
    }

    pub fn degree(&self) -> usize {
        self.common.iter().map(|circle| count_of(circle.centre)).sum()
    }

    /// For each root of the divisor, in the order of its sorted roots, the root of input `input`.
    pub fn matched(&self, input: usize) -> Vec<Root> {
        let mut pairs = Vec::new();
        for (circle, members) in self.common.iter().zip(self.members.chunks(self.clusters.len())) {
            let both = [(circle.centre, members[input]), (circle.centre.conj(), members[input].conj())];
            pairs.extend_from_slice(&both[..count_of(circle.centre)]);
        }
        sort_by_number(&mut pairs, |pair| pair.0.im);
        sort_by_number(&mut pairs, |pair| pair.0.re);
        pairs.into_iter().map(|(_, root)| Root::new(root + Complex64::ZERO, 1)).collect()
    }

    /// The roots of input `input` that are not matched.
    fn unmatched(&self, input: usize) -> Vec<Complex64> {
        let mut roots: Vec<Complex64> = self.clusters[input].iter().flat_map(Root::copies).collect();
        for root in self.matched(input) {
            if let Some(index) = roots.iter().position(|&other| other == root.value()) {
                roots.swap_remove(index);
            }
        }
        roots
    }

    /// The divisor, and for each input the nearest multiple of it.
    pub fn fit(&self, problem: &Problem, domain: Domain, pin_other_roots: bool) -> Result<Fit> {
        let divisor = with_roots(domain, self.common.iter().map(|circle| circle.centre));
        let mut parts = Vec::new();
        for (index, input) in problem.inputs.iter().enumerate() {
            let part = if pin_other_roots {
                let rest = with_roots(domain, self.unmatched(index).into_iter());
                // Roots too large for a double are at infinity, and the cofactor is raised for them.
                let rest = elevate(domain.basis, &rest, input.degree() + 2 - divisor.len() - rest.len());
                nearest_multiple(problem, input, &multiply(domain.basis, &divisor, &rest))?.map(|part| Part {
                    cofactor: rest.iter().map(|u| u * part.cofactor[0]).collect(),
                    ..part
                })
            } else {
                nearest_multiple(problem, input, &divisor)?
            };

            let refusal = || {
                format!(
                    "input {} cannot have the matched roots and keep the coefficients that `options` pins",
                    input.which
                )
            };
            parts.push(part.ok_or_else(|| Error::no_convergence(refusal()))?);
        }
        Ok(Fit { divisor, factors: Vec::new(), parts })
    }
}

/// The standard coefficients with these roots in x and their conjugates.
fn with_roots(domain: Domain, roots: impl Iterator<Item = Complex64>) -> Vec<f64> {
    let mut factors: Vec<RootFactor> = roots.map(|x| RootFactor::of_ratio(domain.ratio_of(x))).collect();
    let mut coefficients = domain.basis.unscaled(from_roots(&mut factors));
    standardise(&mut coefficients);
    coefficients
}

/// The multiple of `divisor` nearest to `input`, unless its pins rule them all out.
pub(crate) fn nearest_multiple(problem: &Problem, input: &Input, divisor: &[f64]) -> Result<Option<Part>> {
    let alone = problem.alone(input);
    let mut fit = nearest(&alone, Fit::of_divisor(&alone, divisor.to_vec()), Unknowns::Cofactors)?;
    Ok(if fit.worst(&alone).is_finite() { fit.parts.pop() } else { None })
}
