//! Clusters of roots.
//!
//! Roots are linked by a minimum spanning tree. Cutting its longest links gives every clustering
//! by single linkage, whatever the order of the roots; links of equal length are cut together, so
//! that conjugate clusters stay conjugate.

use super::{Root, listing};
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::coefficient::ReversedIf;
use crate::algebra::poly::domain::Domain;
use crate::algebra::poly::horner;
use crate::algebra::roots::complex::disc::Disc;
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

        // The point that joined may be nearer to those still outside.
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
    let mut group_of = vec![0; tree.len() + 1];
    let mut groups = vec![vec![0]];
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

/// Every root, with each conjugate straight after its partner. `im` finds the imaginary part of one.
pub(crate) fn with_conjugates<T: Copy>(upper: &[T], im: impl Fn(&mut T) -> &mut f64) -> Vec<T> {
    let both = |&root: &T| {
        let mut conjugate = root;
        let im = im(&mut conjugate);
        *im = -*im;
        let count = 1 + usize::from(*im != 0.0);
        [root, conjugate].into_iter().take(count)
    };
    upper.iter().flat_map(both).collect()
}

/// The mean of a group of `points`: real if the group is its own conjugate, and `None` if it lies
/// under the axis, where its conjugate stands for it.
pub(crate) fn mean(points: &[Complex64], group: &[usize]) -> Option<Complex64> {
    let origin = points[group[0]];
    let share = 1.0 / group.len() as f64;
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
    let rates =
        if domain.basis == Basis::Power { (1.0, 0.0) } else { (1.0 / domain.width(), -1.0 / domain.width()) };

    // P is homogeneous in the two, and is evaluated as largeⁿ·q(w) for w = small/large.
    let flipped = numerator.norm() > denominator.norm();
    let (small, large) = if flipped { (denominator, numerator) } else { (numerator, denominator) };
    let (small_rate, large_rate) = if flipped { (rates.1, rates.0) } else { rates };
    let w = small.fdiv(large);
    let (value, slope) = horner::at_complex(ReversedIf(form, flipped), w);

    let degree = (form.len() - 1) as f64;
    (degree * large_rate + slope.fdiv(value) * (small_rate - w * large_rate)).fdiv(large)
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
    /// Tuning: a lone group at the origin gets a circle of half this many spreads. Further out P is
    /// larger beside its rounding, but the rounding of the integrand grows with the radius.
    const LEAST_SCALE_IN_SPREADS: f64 = 16.0;

    let spread = group.iter().map(|&k| (points[k] - mean).norm()).fold(0.0, f64::max);
    if spread == 0.0 {
        return 0.0.into();
    }

    // The circle lies halfway to the nearest other root, and at least twice as far out as the group.
    let others = (0..points.len()).filter(|k| !group.contains(k)).map(|k| (points[k] - mean).norm());
    let own_scale = (mean - domain.start).norm().max(LEAST_SCALE_IN_SPREADS * spread);
    let radius = 0.5 * others.fold(own_scale, f64::min);
    if 2.0 * spread > radius {
        return 0.0.into();
    }

    let per_radius = 1.0 / radius;
    let term = |node: usize| {
        let direction = Complex64::cis(TAU * (node as f64 + 0.5) / NODES as f64);
        let offset = direction * radius;
        // In units of the radius, only the squares of distances that add nothing can overflow.
        let reciprocal = |z: Complex64| z.conj() * (1.0 / z.norm_sqr());
        let known = direction
            * points.iter().map(|root| reciprocal((mean + offset - root) * per_radius)).sum::<Complex64>();
        (log_derivative(domain, form, mean + offset) * offset - known) * offset
    };
    // Round a real mean, the lower half of the circle gives the conjugates of the upper.
    let nodes = if mean.im == 0.0 { NODES / 2 } else { NODES };
    let mut correction = (0..nodes).map(term).sum::<Complex64>() / (nodes * group.len()) as f64;
    if mean.im == 0.0 {
        correction.im = 0.0;
    }

    // The true mean is inside the group, so a larger correction is itself an error.
    if correction.norm() <= spread { correction } else { 0.0.into() }
}

/// The clusters on or above the axis, in x. Roots within `sigma` of each other join, unless that
/// leaves one further than `sigma` from the cluster's mean.
pub(crate) fn clusters(domain: Domain, form: &[f64], discs: &[Disc], sigma: f64) -> Vec<Root> {
    let mut singles: Vec<Root> = discs.iter().map(|disc| Root::new(domain.x_of(disc.centre), 1)).collect();
    singles.retain(|root| root.value().is_finite());

    // Usually no root has a neighbour, and no tree is needed.
    let is_near = |a: &Root, b: &Root| (a.re - b.re).abs() <= sigma && (a.im - b.im).abs() <= sigma;
    let is_alone = |(k, root): (usize, &Root)| {
        (root.im == 0.0 || 2.0 * root.im > sigma) && !singles[..k].iter().any(|other| is_near(root, other))
    };
    if singles.iter().enumerate().all(is_alone) {
        return singles;
    }

    let points: Vec<Complex64> = listing(singles.into_iter(), 0).iter().flat_map(Root::copies).collect();
    let at_mean = |group: Vec<usize>| {
        let centre = mean(&points, &group)?;
        Some(Root::new(centre + mean_correction(domain, form, &points, &group, centre), group.len()))
    };
    groups_within(&points, sigma).into_iter().filter_map(at_mean).collect()
}

/// Single linkage at `sigma`, cut further until each point is within `sigma` of its group's mean.
/// Groups under the axis are not cut, since their conjugates stand for them.
fn groups_within(points: &[Complex64], sigma: f64) -> Vec<Vec<usize>> {
    let tree = spanning_tree(points.len(), |a, b| (points[a] - points[b]).norm());
    let mut kept = vec![false; points.len()];
    tree.iter().for_each(|link| kept[link.child] = link.length <= sigma);
    let is_wide = |group: &&Vec<usize>| {
        mean(points, group).is_some_and(|centre| group.iter().any(|&k| (points[k] - centre).norm() > sigma))
    };

    // Each pass but the last cuts a link, so there are at most as many as points.
    let mut found = groups(&tree, |link| kept[link.child]);
    for _ in 0..points.len() {
        let mut any_cut = false;
        for group in found.iter().filter(is_wide) {
            let inner: Vec<&Link> =
                tree.iter().filter(|link| kept[link.child] && group.contains(&link.child)).collect();
            let longest = inner.iter().fold(0.0, |top, link| link.length.max(top));
            inner.iter().for_each(|link| kept[link.child] = link.length < longest);
            any_cut = true;
        }
        if !any_cut {
            break;
        }
        found = groups(&tree, |link| kept[link.child]);
    }
    found
}
