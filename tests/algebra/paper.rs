//! The examples of Corless and Rafiee Sevyeri, "Approximate GCD in a Bernstein basis".

use crate::common::assert_close;
use crate::common::polynomials::{norm, options, with_real_roots, with_roots};
use agcd::{Basis, Gcd, Options, Root, RootFinder, Tolerance, Weighting, find_roots, gcd};

const P: [f64; 5] = [5.887134, 1.341879, 0.080590, 0.000769, -0.000086];
const Q: [f64; 4] = [-17.88416, -9.503893, -4.226960, -1.05336];

fn by_roots(sigma: f64) -> Options {
    options(Basis::Bernstein, Tolerance::Root(sigma))
}

fn real_parts(roots: &[Root]) -> Vec<f64> {
    roots.iter().map(|root| root.re).collect()
}

fn example(pin_other_roots: bool) -> Gcd {
    gcd(&P, &Q, by_roots(0.7).set_weighting(Weighting::Proportional).set_pin_other_roots(pin_other_roots))
        .unwrap()
}

#[test]
fn both_finders_give_the_printed_roots() {
    for finder in [RootFinder::Auto, RootFinder::Pencil] {
        let roots =
            find_roots(&[42.336, 23.058, 11.730, 5.377, 2.024], by_roots(0.0).set_root_finder(finder))
                .unwrap();
        assert_close(&real_parts(&roots), &[1.2, 2.1, 3.0, 5.6], 1e-10);
    }
}

#[test]
fn the_example_gives_the_printed_gcd_and_nearby_polynomials() {
    let result = example(false);
    assert_close(&real_parts(result.roots().unwrap()), &[1.078, 5.145], 1e-3);
    assert_close(result.nearby(0).unwrap(), &[6.204827, 1.381210, 0.071293, 0.000777, -0.000086], 2e-5);
    assert_close(result.nearby(1).unwrap(), &[-17.202067, -10.003156, -4.698063, -0.872077], 2e-5);
    assert_eq!(result.clusters(0).unwrap().iter().map(|root| root.multiplicity).collect::<Vec<_>>(), [3, 1]);
    let from_p = result.matched(0).unwrap();
    let from_q = result.matched(1).unwrap();
    let midpoints: Vec<f64> = from_p.iter().zip(from_q).map(|(p, q)| 0.5 * (p.re + q.re)).collect();
    assert_close(&midpoints, &real_parts(result.roots().unwrap()), 1e-14);
    // The root 3.2 of Q is not held, and goes to 7.48; the best matching takes it to 5.145.
    assert!((3.1..3.2).contains(&result.root_distance(1).unwrap()), "{:?}", result.root_distance(1));
}

#[test]
fn pinning_the_other_roots_keeps_them() {
    let result = example(true);
    let roots = find_roots(result.nearby(1).unwrap(), &by_roots(0.0)).unwrap();
    assert_close(&real_parts(&roots), &[1.078, 3.2, 5.145], 1e-3);
    assert!(result.distance(1).unwrap() > example(false).distance(1).unwrap());
    assert!(result.root_distance(1).unwrap() < 0.7);
}

#[test]
fn the_largest_matching_beats_the_nearest_pair() {
    let result = gcd(&with_real_roots(&[0.1, 0.3]), &with_real_roots(&[0.28, 0.48]), &by_roots(0.1)).unwrap();
    assert_close(&real_parts(result.roots().unwrap()), &[0.19, 0.39], 1e-12);
}

#[test]
fn a_double_root_takes_a_conjugate_pair_but_a_simple_one_does_not() {
    let pair = with_roots(Basis::Bernstein, &[(0.5, 0.08, 1)]);
    for (real, degree) in [(with_real_roots(&[0.5, 0.5]), 2), (with_real_roots(&[0.5, 3.0]), 0)] {
        assert_eq!(gcd(&pair, &real, &by_roots(0.05)).unwrap().degree(), degree);
        assert_eq!(gcd(&real, &pair, &by_roots(0.05)).unwrap().degree(), degree);
    }
}

/// For one real common root the constraint is b·ΔP = −P(x), with b the basis at x, so the least
/// change is |P(x)| over the dual norm of b.
#[test]
fn the_nearest_polynomial_is_the_true_minimum_in_every_norm() {
    crate::common::for_seeds(100, |random| {
        let x = crate::common::uniform(random, 0.1, 0.9);
        let p = with_real_roots(&[x - 0.01, -1.0, 2.0]);
        let q = with_real_roots(&[x + 0.01, 4.0]);
        let basis = [(1.0 - x).powi(3), 3.0 * x * (1.0 - x).powi(2), 3.0 * x * x * (1.0 - x), x.powi(3)];
        let value: f64 = p.iter().zip(basis).map(|(a, b)| a * b).sum();
        for (r, dual) in [(1.0, f64::INFINITY), (1.5, 3.0), (2.0, 2.0), (5.0, 1.25), (f64::INFINITY, 1.0)] {
            let found = gcd(&p, &q, by_roots(0.02).set_norm(r).unwrap()).unwrap().distance(0).unwrap();
            assert_close(&[found * norm(dual, &basis) / value.abs()], &[1.0], 1e-6);
        }
    });
}
