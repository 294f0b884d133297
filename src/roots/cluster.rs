//! Clusters of roots.
//!
//! Roots are linked by a minimum spanning tree. Cutting its longest links gives every clustering
//! by single linkage, whatever the order of the roots; links of equal length are cut together, so
//! that conjugate clusters stay conjugate.

use super::{Root, count_of, listing};
use crate::poly::basis::{Basis, Domain};
use crate::roots::complex::disc::Disc;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// A link of a spanning tree. A point's link to its parent comes before its links to its children.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub parent: usize,
    pub child: usize,
    pub length: f64,
}

/// Prim's algorithm.
pub(crate) fn spanning_tree(count: usize, distance: impl Fn(usize, usize) -> f64) -> Vec<Link> {
    let mut links: Vec<Link> =
        (1..count).map(|child| Link { parent: 0, child, length: distance(0, child) }).collect();
    for done in 0..links.len() {
        let nearest = (done..links.len()).min_by(|&a, &b| links[a].length.total_cmp(&links[b].length));
        links.swap(done, nearest.unwrap_or(done));
        let parent = links[done].child;
        for link in &mut links[done + 1..] {
            let length = distance(parent, link.child);
            if length < link.length {
                *link = Link { parent, length, ..*link };
            }
        }
    }
    links
}

/// The groups of points that the links of `tree` join, of those that `keep` accepts.
pub(crate) fn groups(tree: &[Link], keep: impl Fn(&Link) -> bool) -> Vec<Vec<usize>> {
    let (mut group_of, mut groups) = (vec![0; tree.len() + 1], vec![vec![0]]);
    for link in tree {
        if keep(link) {
            group_of[link.child] = group_of[link.parent];
            groups[group_of[link.child]].push(link.child);
        } else {
            group_of[link.child] = groups.len();
            groups.push(vec![link.child]);
        }
    }
    groups
}

/// Every root, conjugates too.
pub(crate) fn with_conjugates(discs: &[Disc]) -> Vec<Disc> {
    let both = |disc: &Disc| {
        [*disc, Disc { centre: disc.centre.conj(), ..*disc }].into_iter().take(count_of(disc.centre))
    };
    discs.iter().flat_map(both).collect()
}

/// The mean of a group of `points`: real if the group is its own conjugate, and `None` if it lies
/// under the axis, where its conjugate stands for it.
pub(crate) fn mean(points: &[Complex64], group: &[usize]) -> Option<Complex64> {
    let (origin, share) = (points[group[0]], 1.0 / group.len() as f64);
    let mean = origin + group.iter().map(|&k| (points[k] - origin) * share).sum::<Complex64>();
    match (group.iter().all(|&k| points[k].im > 0.0), group.iter().all(|&k| points[k].im < 0.0)) {
        (true, _) => Some(mean),
        (_, true) => None,
        _ => Some(mean.re.into()),
    }
}

/// P′(x)/P(x)
fn log_derivative(domain: Domain, form: &[f64], x: Complex64) -> Complex64 {
    let (numerator, denominator) = domain.ratio_of(x);
    let (n, zero) = (form.len() - 1, Complex64::new(0.0, 0.0));
    // P is homogeneous in the two, and is evaluated in the ratio of the smaller to the larger.
    let flipped = numerator.norm() > denominator.norm();
    let (small, large) = if flipped { (denominator, numerator) } else { (numerator, denominator) };
    let rates =
        if domain.basis == Basis::Power { (1.0, 0.0) } else { (1.0 / domain.width(), -1.0 / domain.width()) };
    let (small_rate, large_rate) = if flipped { (rates.1, rates.0) } else { rates };
    let w = small.fdiv(large);
    let (value, slope) = (0..=n).fold((zero, zero), |(value, slope), k| {
        (value * w + form[if flipped { k } else { n - k }], slope * w + value)
    });
    (n as f64 * large_rate + slope.fdiv(value) * (small_rate - w * large_rate)).fdiv(large)
}

/// What to add to the mean of a group to get the mean of the exact roots.
///
/// Rounding scatters an m-fold root by ε^(1/m), but leaves the mean well conditioned. The sum of
/// the errors is the integral of (x − mean)(P′/P − Σ 1/(x − xⱼ))/2πi round the group, taken where
/// P is large enough to be evaluated accurately.
pub(crate) fn mean_correction(
    domain: Domain,
    form: &[f64],
    points: &[Complex64],
    group: &[usize],
    mean: Complex64,
) -> Complex64 {
    /// The trapezoid rule's error falls as (ratio of radii)^NODES, and the ratio is at most 1/2.
    const NODES: usize = 48;
    let spread = group.iter().map(|&k| (points[k] - mean).norm()).fold(0.0, f64::max);
    if spread == 0.0 {
        return 0.0.into();
    }
    let others = (0..points.len()).filter(|k| !group.contains(k)).map(|k| (points[k] - mean).norm());
    let own_scale = (mean - domain.start).norm().max(16.0 * spread);
    let radius = 0.5 * others.fold(own_scale, f64::min);
    if 2.0 * spread > radius {
        return 0.0.into();
    }
    let term = |node: usize| {
        let offset = Complex64::from_polar(radius, TAU * (node as f64 + 0.5) / NODES as f64);
        let known: Complex64 = points.iter().map(|root| offset.fdiv(mean + offset - root)).sum();
        (log_derivative(domain, form, mean + offset) * offset - known) * offset
    };
    let correction = (0..NODES).map(term).sum::<Complex64>() / (NODES * group.len()) as f64;
    match correction.norm() <= spread {
        true if mean.im == 0.0 => correction.re.into(),
        true => correction,
        false => 0.0.into(),
    }
}

/// The clusters on or above the axis, in x. Roots within `sigma` of each other join, unless that
/// leaves one further than `sigma` from the cluster's mean.
pub(crate) fn clusters(domain: Domain, form: &[f64], discs: &[Disc], sigma: f64) -> Vec<Root> {
    let mut singles: Vec<Root> = discs.iter().map(|disc| Root::new(domain.x_of(disc.centre), 1)).collect();
    singles.retain(|root| root.value().is_finite());
    let is_near = |a: &Root, b: &Root| (a.re - b.re).abs() <= sigma && (a.im - b.im).abs() <= sigma;
    let is_alone = |(k, root): (usize, &Root)| {
        (root.im == 0.0 || 2.0 * root.im > sigma) && !singles[..k].iter().any(|other| is_near(root, other))
    };
    if singles.iter().enumerate().all(is_alone) {
        return singles;
    }
    let points: Vec<Complex64> = listing(singles.into_iter(), 0).iter().flat_map(Root::copies).collect();
    let tree = spanning_tree(points.len(), |a, b| (points[a] - points[b]).norm());
    let mut kept: Vec<bool> = vec![false; points.len()];
    tree.iter().for_each(|link| kept[link.child] = link.length <= sigma);
    // Each pass cuts a link or is the last.
    loop {
        let (mut found, mut settled) = (Vec::new(), true);
        for group in groups(&tree, |link| kept[link.child]) {
            let Some(centre) = mean(&points, &group) else { continue };
            if group.iter().all(|&k| (points[k] - centre).norm() <= sigma) {
                found.push((centre, group));
                continue;
            }
            let inner: Vec<&Link> =
                tree.iter().filter(|link| kept[link.child] && group.contains(&link.child)).collect();
            let longest = inner.iter().fold(0.0, |top, link| link.length.max(top));
            inner.iter().for_each(|link| kept[link.child] = link.length < longest);
            settled &= inner.is_empty();
        }
        if settled {
            let finish = |(centre, group): (Complex64, Vec<usize>)| {
                Root::new(centre + mean_correction(domain, form, &points, &group, centre), group.len())
            };
            return found.into_iter().map(finish).collect();
        }
    }
}
