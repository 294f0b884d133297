//! Fewer roots in place of a group of near ones.
//!
//! Noise scatters the roots of a group, but barely changes their first few power sums. The k roots
//! with multiplicities that have the same first 2k sums are a Gaussian quadrature rule (Prony's method).

use super::fitter::total;
use crate::algebra::poly::domain::END_OF_INTERVAL;
use crate::algebra::roots::Root;
use crate::algebra::roots::cluster::{spanning_tree, with_conjugates};
use crate::algebra::roots::complex::disc::chord_sqr;
use crate::algebra::roots::complex::solve::solve_if_simple;
use crate::error::Result;
use crate::numeric::linalg::banded::{Banded, Layout};
use crate::numeric::sort::sort_by_number;
use num_complex::Complex64;

/// Tuning: only this many of the shortest links between roots give groups.
const MOST_LINKS: usize = 24;
/// Higher power sums are too noisy to use.
const MOST_NODES: usize = 6;
/// Tuning: the two splits on either side of the skewness, and the next.
const MOST_SPLITS: usize = 3;
/// Estimates whose rounded sum is further off than this are noise.
const MOST_CORRECTIONS: usize = 2;

/// u ↦ 1/ū, which keeps the upper half plane and exchanges the ends of the interval.
pub(super) fn invert(u: Complex64) -> Complex64 {
    match u {
        Complex64::ZERO => END_OF_INTERVAL.into(),
        _ if u.im == 0.0 && u.re.abs() == END_OF_INTERVAL => Complex64::ZERO,
        _ if u.im == 0.0 => u.re.recip().into(),
        _ => u.finv().conj(),
    }
}

/// `count` roots, of which those on or above the axis are listed, for a group that is its own
/// conjugate and has the mean `centre`.
fn quadrature(group: &[Root], centre: f64, count: usize) -> Result<Option<Vec<Root>>> {
    let radius = group.iter().map(|root| (root.value() - centre).l1_norm()).fold(f64::MIN_POSITIVE, f64::max);
    let mut sums = vec![0.0; 2 * count];
    for root in group {
        let offset = (root.value() - centre) / radius;
        let mut term = Complex64::from(root.multiplicity as f64);
        for sum in &mut sums {
            *sum += term.re;
            term *= offset;
        }
    }

    // The nodes are the roots of the monic polynomial that is orthogonal to all lower powers.
    let mut system = Banded::new(Layout { band: 0, width: 0, border: count })?;
    sums.windows(count + 1).for_each(|row| system.add_row(1.0, 0, &mut [], &mut row.to_vec()));
    let monic: Vec<f64> = system.solve().iter().map(|c| -c).chain([1.0]).collect();
    let Some(nodes) = solve_if_simple(&monic, None) else { return Ok(None) };

    let with_weight = |node: Complex64| {
        // The weight is the sum over the group of the node's Lagrange polynomial.
        let mut quotient = Complex64::ZERO;
        let mut weight = Complex64::ZERO;
        let mut value = Complex64::ZERO;
        for k in (0..count).rev() {
            quotient = quotient * node + monic[k + 1];
            weight += quotient * sums[k];
            value = value * node + quotient;
        }
        (centre + radius * node, (weight / value).re)
    };
    Ok(apportioned(nodes.iter().map(|node| with_weight(node.centre)).collect(), sums[0] as usize))
}

/// Whole multiplicities that add up to `degree`, for roots with these estimates of theirs.
pub(super) fn apportioned(estimates: Vec<(Complex64, f64)>, degree: usize) -> Option<Vec<Root>> {
    let rounded =
        |&(root, estimate): &(Complex64, f64)| Root::new(root, (estimate.round() as usize).min(degree));
    let mut roots: Vec<Root> = estimates.iter().map(rounded).collect();

    // The real root that was nearest to rounding the other way does, until the sum is right.
    for _ in 0..MOST_CORRECTIONS {
        let sign = (degree as isize - total(&roots) as isize).signum();
        let excess = |&k: &usize| sign as f64 * (estimates[k].1 - roots[k].multiplicity as f64);
        let movable =
            (0..roots.len()).filter(|&k| roots[k].im == 0.0 && (sign > 0 || roots[k].multiplicity > 0));
        let Some(k) = movable.max_by(|a, b| excess(a).total_cmp(&excess(b))) else { break };
        roots[k].multiplicity = roots[k].multiplicity.saturating_add_signed(sign);
    }

    roots.retain(|root| root.multiplicity > 0);
    (total(&roots) == degree).then_some(roots)
}

/// Two real roots with the group's mean and variance, for the multiplicities whose skewness is
/// nearest to its own. When they are very close, that third moment is mostly noise.
fn splits(group: &[Root], centre: f64, total: usize) -> Vec<Vec<Root>> {
    let moment = |power| {
        group
            .iter()
            .map(|root| root.multiplicity as f64 * (root.value() - centre).powu(power).re)
            .sum::<f64>()
            / total as f64
    };
    let spread = moment(2).sqrt();

    // Masses in the ratio odds² : 1 have the skewness 1/odds − odds.
    let odds = |left: usize| ((total - left) as f64 / left as f64).sqrt();
    let skewness = moment(3) / spread.powi(3);
    let mismatch = |&left: &usize| (1.0 / odds(left) - odds(left) - skewness).abs();
    let mut lefts: Vec<usize> = (1..total).filter(|_| spread > 0.0).collect();
    sort_by_number(&mut lefts, mismatch);

    let split = |left| {
        vec![
            Root::new((centre - spread * odds(left)).into(), left),
            Root::new((centre + spread / odds(left)).into(), total - left),
        ]
    };
    lefts.into_iter().take(MOST_SPLITS).map(split).collect()
}

/// The replacements for one group, fewest roots first.
fn replacements(group: &[Root]) -> Result<Vec<Vec<Root>>> {
    // Sums of powers are taken inside the unit disc.
    let outside = group.iter().map(|root| root.value().norm().ln()).sum::<f64>() > 0.0;
    let fold =
        |root: &Root| Root::new(if outside { invert(root.value()) } else { root.value() }, root.multiplicity);
    let group: Vec<Root> = group.iter().map(fold).collect();

    let total: usize = group.iter().map(|root| root.multiplicity).sum();
    let mean =
        group.iter().map(|root| root.value() * root.multiplicity as f64).sum::<Complex64>() / total as f64;
    let is_upper = group.iter().all(|root| root.im > 0.0);

    let mut found = vec![vec![Root::new(if is_upper { mean } else { mean.re.into() }, total)]];
    for count in (2..=MOST_NODES.min(group.len() - 1)).filter(|_| !is_upper) {
        found.extend(quadrature(&group, mean.re, count)?);
    }
    if !is_upper {
        found.extend(splits(&group, mean.re, total));
    }
    Ok(found.iter().map(|roots| roots.iter().map(fold).collect()).collect())
}

/// The groups of near roots, tightest first: the ends of each link of their spanning tree, those with a
/// third, and all that the links up to that one join. A group above the axis stands for its conjugate too.
fn near_groups(all: &[Root]) -> Vec<Vec<usize>> {
    let tree = spanning_tree(all.len(), |a, b| chord_sqr(all[a].value(), all[b].value()));
    let mut links = tree.clone();
    sort_by_number(&mut links, |link| link.length);
    // A root under the axis follows its conjugate.
    let conjugate = |k: usize| if all[k].im < 0.0 { k - 1 } else { k + usize::from(all[k].im > 0.0) };

    let mut found: Vec<Vec<usize>> = Vec::new();
    let mut group = Vec::with_capacity(2 * all.len());
    let mut add = |members: &mut dyn Iterator<Item = usize>| {
        group.clear();
        group.extend(members);
        if group.iter().all(|&k| all[k].im < 0.0) {
            group.iter_mut().for_each(|k| *k = conjugate(*k));
        } else if !group.iter().all(|&k| all[k].im > 0.0) {
            (0..group.len()).for_each(|k| group.push(conjugate(group[k])));
        }
        sort_by_number(&mut group, |&k| k as f64);
        group.dedup();
        if !found.contains(&group) {
            found.push(group.clone());
        }
    };

    // Each root's first ancestor by the links so far.
    let mut heads = vec![0; all.len()];
    for last in links.iter().take(MOST_LINKS) {
        let ends = [last.parent, last.child];
        add(&mut ends.into_iter());
        for link in &tree {
            if link.length < last.length && (ends.contains(&link.parent) || ends.contains(&link.child)) {
                add(&mut ends.into_iter().chain([link.parent, link.child]));
            }
            heads[link.child] = if link.length <= last.length { heads[link.parent] } else { link.child };
        }
        add(&mut (0..all.len()).filter(|&k| heads[k] == heads[last.child]));
    }
    found
}

/// For each group of near roots in turn: the structure with that group replaced by fewer, or with the multiplicities
/// of two shared in another way. Only roots on or above the axis are listed.
pub(super) fn regroupings(structure: &[Root]) -> impl Iterator<Item = Result<Vec<Vec<Root>>>> + use<> {
    let all = with_conjugates(structure, |root| &mut root.im);
    let mut rest = Vec::with_capacity(all.len());
    near_groups(&all).into_iter().map(move |group| {
        rest.clear();
        rest.extend((0..all.len()).filter(|k| all[*k].im >= 0.0 && !group.contains(k)).map(|k| all[k]));
        let found = replacements(&group.iter().map(|&k| all[k]).collect::<Vec<_>>())?;
        Ok(found.into_iter().map(|roots| [&rest[..], &roots].concat()).collect())
    })
}
