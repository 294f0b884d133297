//! The quick paths for roots, GCDs and batches.

use super::for_seeds_on;
use crate::common::polynomials::{
    add_noise, assert_roots, backward_error, multiples, norm, options, pair_with_multiple_roots, plant,
    random_basis, with_roots,
};
use crate::common::{assert_close, random_values, report, uniform};
use crate::numeric::quick_path::QuickPath::{self, *};
use crate::numeric::quick_path::switch::without;
use crate::*;
use fastrand::Rng;
use std::cell::Cell;

const FOR_ROOTS: [QuickPath; 4] = [SeparatedRoots, DescartesPieces, Projection, BatchLanes];
const FOR_GCDS: [QuickPath; 5] = [SimpleCommonRoots, FitOnRoots, GreedyDivisor, Projection, BatchLanes];

/// The answer with only the `kept` paths of `all`.
fn with_only<R>(kept: &[QuickPath], all: &[QuickPath], answer: impl Fn() -> R) -> R {
    without(&all.iter().copied().filter(|path| !kept.contains(path)).collect::<Vec<_>>(), answer)
}

/// That answer, and the one with none of them.
fn beside<R>(kept: &[QuickPath], all: &[QuickPath], answer: impl Fn() -> R) -> [R; 2] {
    [with_only(kept, all, &answer), without(all, &answer)]
}

#[track_caller]
fn assert_same_roots([quick, general]: &[Vec<Root>; 2], within: f64) -> bool {
    let upper = general.iter().filter(|root| root.im >= 0.0);
    assert_roots(quick, &upper.map(|root| (root.re, root.im, root.multiplicity)).collect::<Vec<_>>(), within);
    quick != general
}

/// Planted roots, of which up to two have a multiplicity up to `most`, and the relative noise on each coefficient.
fn noisy_polynomial(random: &mut Rng, basis: Basis, most: usize) -> (Vec<f64>, f64) {
    let count = random.usize(1..=5);
    let mut planted = plant(random, count, 1);
    planted.iter_mut().take(random.usize(1..=2)).for_each(|root| root.2 = random.usize(most.min(2)..=most));
    let noise = [0.0, 1e-13, 3e-11][random.usize(0..3)];
    (with_roots(basis, &planted).iter().map(|a| a * (1.0 + uniform(random, -noise, noise))).collect(), noise)
}

fn all_roots_agree(path: QuickPath, most: usize, solve: impl Fn(&[f64], &Options) -> Vec<Root>) {
    for_seeds_on(path, 400, |random| {
        let basis = random_basis(random);
        let (p, noise) = noisy_polynomial(random, basis, most);
        let kept = if path == IsolatedMultiples { SeparatedRoots } else { path };
        let both = beside(&[kept], &FOR_ROOTS, || solve(&p, Options::new().set_basis(basis)));
        assert!(backward_error(basis, &p, &both[0]) <= 2.0 * noise + 1e-12);
        assert_same_roots(&both, 1e-7)
    });
}

#[test]
fn separated_roots() {
    all_roots_agree(SeparatedRoots, 1, |p, options| find_roots(p, options).unwrap());
}

#[test]
fn isolated_multiples() {
    all_roots_agree(IsolatedMultiples, 3, |p, options| find_roots(p, options).unwrap());
}

#[test]
fn multiple_roots_by_projection() {
    all_roots_agree(Projection, 4, |p, options| find_roots(p, options).unwrap());
}

#[test]
fn roots_in_lanes() {
    all_roots_agree(BatchLanes, 1, |p, options| {
        find_roots_batch(&[p], options, 1).unwrap().get(0).unwrap().to_vec()
    });
}

#[test]
fn descartes_pieces() {
    for_seeds_on(DescartesPieces, 1000, |random| {
        let (p, _) = noisy_polynomial(random, Basis::Bernstein, 2);
        let tolerance = 10f64.powf(uniform(random, -15.0, -7.0));
        let solve = |tolerance| {
            let options = options(Basis::Bernstein, Tolerance::Relative(tolerance));
            real_roots(&p, &options, &mut [Root::default(); 16]).unwrap().to_vec()
        };
        let both = beside(&[DescartesPieces], &FOR_ROOTS, || solve(tolerance));

        // Each may blur the edge of the noise by an eighth.
        let [tighter, looser] = [0.875, 1.125].map(|share| without(&FOR_ROOTS, || solve(share * tolerance)));
        let multiplicities = |roots: &[Root]| roots.iter().map(|root| root.multiplicity).collect::<Vec<_>>();
        multiplicities(&tighter) == multiplicities(&looser) && assert_same_roots(&both, 1e-6)
    });
}

/// Multiples of a random divisor, with half as much noise as the options allow, in the r-norm.
fn noisy_multiples(random: &mut Rng, count: usize, r: f64) -> (Vec<Vec<f64>>, Options) {
    let basis = random_basis(random);
    let len = random.usize(1..=7);
    let divisor = random_values(random, len);
    let mut polys = multiples(random, basis, &divisor, count);
    let tolerance = [1e-10, 1e-6][random.usize(0..2)];
    polys.iter_mut().for_each(|p| add_noise(random, p, r, 0.5 * tolerance));
    let mut options = options(basis, Tolerance::Relative(tolerance));
    options.set_norm(r).unwrap();
    (polys, options)
}

/// Sets the GCD with the `kept` paths beside that with all but the first of them.
fn divisors_agree(kept: &[QuickPath]) {
    let [further, tried] = [Cell::new(0), Cell::new(0)];
    for_seeds_on(kept[0], 200, |random| {
        let r = [2.0, 2.0, 1.0, 3.0, f64::INFINITY][random.usize(0..5)];
        let count = random.usize(2..=4);
        let (polys, options) = noisy_multiples(random, count, r);
        let both =
            [kept, &kept[1..]].map(|kept| with_only(kept, &FOR_GCDS, || gcd_of(&polys, &options).unwrap()));
        assert_eq!(both[0].degree(), both[1].degree());

        // Each ends at a local minimum, so very seldom they differ by more than the accuracy of refinement.
        let distance = |result: &Gcd, i: usize| result.distance(i).unwrap() / norm(r, &polys[i]);
        let [quick, general] =
            both.map(|result| (0..count).map(|i| distance(&result, i)).fold(0.0, f64::max));
        further.set(further.get() + usize::from(quick > 1.005 * general + 1e-14));
        tried.set(tried.get() + 1);
        quick != general
    });
    report(&format!("{} of them end further", further.get()));
    assert!(2000 * further.get() <= tried.get());
}

#[test]
fn simple_common_roots() {
    divisors_agree(&[SimpleCommonRoots, Projection]);
}

#[test]
fn fit_on_roots() {
    divisors_agree(&[FitOnRoots, SimpleCommonRoots, Projection]);
}

#[test]
fn divisor_by_projection() {
    divisors_agree(&[Projection]);
}

#[test]
fn greedy_divisor() {
    divisors_agree(&[GreedyDivisor, Projection]);
}

/// Where roots blur together both are searches, and the quick one must not be the worse.
#[test]
fn greedy_divisor_with_multiple_roots() {
    for_seeds_on(GreedyDivisor, 200, |random| {
        let (polys, _, noise) = pair_with_multiple_roots(random);
        let options = options(Basis::Bernstein, Tolerance::Relative(3.0 * noise));
        let [quick, general] = beside(&FOR_GCDS, &FOR_GCDS, || gcd_of(&polys, &options).unwrap());
        assert!(quick.degree() >= general.degree(), "{} and {}", quick.degree(), general.degree());
        quick.coefficients() != general.coefficients()
    });
}

#[test]
fn divisors_in_lanes() {
    for_seeds_on(BatchLanes, 400, |random| {
        let (polys, options) = noisy_multiples(random, 2, 2.0);
        let solve = || gcd_batch(&[[&polys[0], &polys[1]]], &options, 1).unwrap().get(0).unwrap().to_vec();
        let [quick, general] = beside(&[BatchLanes], &FOR_GCDS, solve);

        // A tenth of what the noise could do, so an unrefined divisor would fail.
        let single = gcd_of(&polys, &options).unwrap();
        let noise = single.distance(0).unwrap() / norm(2.0, &polys[0]);
        assert_close(&quick, &general, (0.1 * noise + 1e-14) * (1.0 + single.condition().unwrap()));
        quick != general
    });
}
