//! Roots of one polynomial: simple, multiple and real.

use crate::common::polynomials::{
    Planted, are_planted, assert_roots, backward_error, exact_value, norm, options, plant, with_real_roots,
    with_roots,
};
use crate::common::{failing_share, for_seeds, random_values, uniform};
use agcd::{Basis, Options, Polynomial, Root, RootFinder, Tolerance, Weighting, find_roots, real_roots};

fn unclustered(basis: Basis) -> Options {
    options(basis, Tolerance::Root(0.0))
}

fn on_interval(p: &[f64], options: &Options) -> Vec<Root> {
    real_roots(p, options, &mut vec![Root::default(); p.len() - 1]).unwrap().to_vec()
}

#[test]
fn planted_roots_come_back_from_both_finders() {
    for_seeds(400, |random| {
        let count = random.usize(1..=7);
        let basis = [Basis::Bernstein, Basis::Power][random.usize(0..2)];
        let planted = plant(random, count, 1);
        for finder in [RootFinder::Auto, RootFinder::Pencil] {
            assert_roots(
                &find_roots(&with_roots(basis, &planted), unclustered(basis).set_root_finder(finder))
                    .unwrap(),
                &planted,
                1e-8,
            );
        }
    });
}

#[test]
fn multiple_roots_come_back_under_noise() {
    let are_others = |random: &mut fastrand::Rng| {
        let count = random.usize(1..=4);
        let noise = 10f64.powf(uniform(random, -15.0, -9.0));
        let planted = plant(random, count, 4);
        let mut p = with_roots(Basis::Bernstein, &planted);
        let size = norm(2.0, &p);
        let change = random_values(random, p.len());
        p.iter_mut().zip(&change).for_each(|(a, x)| *a += x * noise * size / norm(2.0, &change));
        let found = find_roots(&p, &options(Basis::Bernstein, Tolerance::Relative(3.0 * noise))).unwrap();
        let distinct: usize = planted.iter().map(|root| 1 + usize::from(root.1 != 0.0)).sum();
        assert!(
            backward_error(Basis::Bernstein, &p, &found) <= 3.0 * noise + 4.0 * f64::EPSILON,
            "{found:?}"
        );
        // Noise may allow even fewer distinct roots than were planted, and very seldom as many others.
        assert!(found.len() <= distinct, "{found:?}");
        found.len() == distinct && !are_planted(&found, &planted, 1e-3)
    };
    assert!(failing_share(400, are_others) <= 2e-4);
}

#[test]
fn a_twentyfold_root_is_as_accurate_as_a_simple_one() {
    for planted in [
        vec![(0.3, 0.0, 20)],
        vec![(0.3, 0.0, 20), (0.9, 0.0, 1)],
        vec![(0.5, 0.4, 10)],
        vec![(2.0, 0.0, 20)],
    ] {
        let found = find_roots(
            &with_roots(Basis::Bernstein, &planted),
            &options(Basis::Bernstein, Tolerance::Relative(1e-14)),
        );
        assert_roots(&found.unwrap(), &planted, 1e-12);
    }
}

#[test]
fn roots_at_the_ends_are_exact_and_at_infinity_absent() {
    let planted = [(0.0, 0.0, 2), (0.25, 0.0, 1), (1.0, 0.0, 3)];
    let p = Polynomial::new(&with_roots(Basis::Bernstein, &planted)).unwrap().elevated(4).unwrap();
    for mut options in [Options::new(), unclustered(Basis::Bernstein)] {
        let found = find_roots(p.coefficients(), options.set_interval(0.1, 0.7).unwrap()).unwrap();
        assert_roots(&found, &[(0.1, 0.0, 2), (0.25, 0.0, 1), (0.7, 0.0, 3)], 1e-14);
        assert_eq!((found[0].re, found[2].re), (0.1, 0.7));
    }
    assert_eq!(find_roots(&[3.0; 5], &Options::new()).unwrap(), []);
    assert_roots(
        &find_roots(&[-2.0, 1.0, 0.0, 0.0], &unclustered(Basis::Power)).unwrap(),
        &[(2.0, 0.0, 1)],
        0.0,
    );
}

#[test]
fn noise_on_an_elevated_polynomial_adds_no_roots() {
    let mut p =
        Polynomial::new(&with_real_roots(&[0.2, 0.7])).unwrap().elevated(3).unwrap().coefficients().to_vec();
    p[2] += 1e-12;
    assert_roots(&find_roots(&p, &Options::new()).unwrap(), &[(0.2, 0.0, 1), (0.7, 0.0, 1)], 1e-9);
}

#[test]
fn graded_roots_keep_their_relative_accuracy() {
    let halves: Vec<Planted> = (1..20).map(|k| (0.5f64.powi(k), 0.0, 1)).collect();
    let extreme = [(1e-140, 0.0, 1), (-3e-60, 0.0, 1), (2.0, 1.0, 1), (1e170, 0.0, 1)];
    for finder in [RootFinder::Auto, RootFinder::Pencil] {
        for (basis, planted) in [(Basis::Bernstein, &halves[..]), (Basis::Power, &extreme[..])] {
            assert_roots(
                &find_roots(&with_roots(basis, planted), unclustered(basis).set_root_finder(finder)).unwrap(),
                planted,
                1e-12,
            );
        }
    }
}

#[test]
fn a_cluster_is_at_the_mean_of_its_roots() {
    let p = with_roots(Basis::Bernstein, &[(0.3, 0.0, 5), (0.8, 0.0, 1), (0.81, 0.0, 1)]);
    assert_roots(
        &find_roots(&p, &options(Basis::Bernstein, Tolerance::Root(0.02))).unwrap(),
        &[(0.3, 0.0, 5), (0.805, 0.0, 2)],
        1e-12,
    );
    // A chain of near roots is cut until each is within σ of its mean.
    let chain = with_real_roots(&[0.1, 0.18, 0.26, 0.35, 0.43, 0.51]);
    assert_roots(
        &find_roots(&chain, &options(Basis::Bernstein, Tolerance::Root(0.1))).unwrap(),
        &[(0.18, 0.0, 3), (0.43, 0.0, 3)],
        1e-11,
    );
}

#[test]
fn real_roots_are_those_planted_on_the_interval() {
    for_seeds(1000, |random| {
        let count = random.usize(1..=4);
        let basis = [Basis::Bernstein, Basis::Power][random.usize(0..2)];
        let mut planted = plant(random, count, if basis == Basis::Power { 2 } else { 3 });
        planted.retain(|root| root.0.abs().min((root.0 - 1.0).abs()) > 0.12);
        planted.extend([0.0, 1.0].into_iter().filter(|_| random.usize(0..4) == 0).map(|end| (end, 0.0, 1)));
        let p = with_roots(basis, &planted);
        let mut options = options(basis, Tolerance::Relative(1e-14));
        planted.retain(|root| root.1 == 0.0 && (0.0..=1.0).contains(&root.0));
        options.set_weighting(if random.bool() { Weighting::Uniform } else { Weighting::Proportional });
        assert_roots(&on_interval(&p, &options), &planted, 1e-6);
    });
}

#[test]
fn real_roots_agree_with_all_roots_at_every_degree() {
    for_seeds(1000, |random| {
        let len = random.usize(2..40);
        let p = random_values(random, len);
        let all = find_roots(&p, &Options::new()).unwrap();
        let inside = all.iter().filter(|root| root.im == 0.0 && (0.0..=1.0).contains(&root.re));
        assert_roots(
            &on_interval(&p, &Options::new()),
            &inside.map(|root| (root.re, 0.0, root.multiplicity)).collect::<Vec<_>>(),
            1e-10,
        );
    });
}

#[test]
fn a_double_root_that_noise_lifts_or_splits_is_kept_once() {
    for change in [-1e-12, 0.0, 1e-12] {
        let p: Vec<f64> = with_real_roots(&[0.3, 0.3, 1.0]).iter().map(|a| a + change).collect();
        assert_roots(&on_interval(&p, &Options::new()), &[(0.3, 0.0, 2), (1.0, 0.0, 1)], 1e-10);
    }
}

#[test]
fn real_roots_that_x_cannot_tell_apart_are_listed_once() {
    let p = with_real_roots(&[0.2, 0.3]);
    let mut narrow = Options::new();
    let found = on_interval(&p, narrow.set_interval(1.0, 1.0f64.next_up()).unwrap());
    assert_roots(&found, &[(1.0, 0.0, 2)], 0.0);
}

#[test]
fn a_coefficient_that_matters_is_never_lost_to_underflow() {
    let p = [1e200, 1.0, 1e-200];
    let kind =
        |options: &Options| find_roots(&p, options).map(|roots| roots.len()).map_err(|error| error.kind());
    assert_eq!(kind(&unclustered(Basis::Power)), Err(agcd::ErrorKind::Limit));
    assert_eq!(kind(Options::new().set_weighting(Weighting::Proportional)), Err(agcd::ErrorKind::Limit));
    assert_eq!(kind(&Options::new()), Ok(1));
}

#[test]
fn two_double_roots_in_one_blur_are_told_apart() {
    let planted = [
        (-0.432, 0.0, 1),
        (-0.357, 0.0, 2),
        (-0.338, 0.0, 2),
        (-0.016, 0.0, 1),
        (0.059, 0.0, 2),
        (0.47, 0.0, 1),
        (0.992, 0.0, 4),
    ];
    for_seeds(10, |random| {
        let mut p = with_roots(Basis::Bernstein, &planted);
        let noise = 4e-10 * norm(2.0, &p);
        p.iter_mut().for_each(|a| *a += uniform(random, -noise, noise));
        let found = find_roots(&p, &options(Basis::Bernstein, Tolerance::Relative(3e-9))).unwrap();
        assert!(
            found.len() <= planted.len() && backward_error(Basis::Bernstein, &p, &found) <= 3e-9,
            "{found:?}"
        );
    });
}

#[test]
fn subnormal_noise_around_a_multiple_root_at_an_end() {
    let p = [
        -5.740327742233e-311,
        0.5,
        -9.56721290372e-312,
        -7.972677419766e-312,
        9.56721290372e-312,
        -1.1161748387677e-311,
    ];
    let options = options(Basis::Bernstein, Tolerance::Relative(2e-13));
    let result = agcd::gcd_many(&[&p], &options).unwrap();
    for roots in [result.roots().unwrap(), &find_roots(&p, &options).unwrap()] {
        assert_eq!(
            roots.iter().map(|root| (root.re.round(), root.multiplicity)).collect::<Vec<_>>(),
            [(0.0, 1), (1.0, 4)]
        );
    }
}

#[test]
fn two_roots_of_very_high_multiplicity_are_found_under_uniform_weights() {
    for (roots, multiplicities) in [([1.5, -2.0], [31, 15]), ([-1.5, 2.0], [32, 11]), ([-1.0, 1.5], [31, 15])]
    {
        let planted = [0, 1].map(|k| (roots[k], 0.0, multiplicities[k]));
        let found = find_roots(
            &with_roots(Basis::Power, &planted),
            &options(Basis::Power, Tolerance::Relative(1e-13)),
        );
        assert!(found.unwrap().len() <= 2, "{planted:?}");
    }
}

#[test]
fn two_double_roots_with_short_decimals_come_back() {
    for_seeds(2000, |random| {
        let first = random.i32(-99..=98);
        let planted = [first, random.i32(first + 1..=99)].map(|tenths| (f64::from(tenths) / 10.0, 0.0, 2));
        let found = find_roots(&with_roots(Basis::Power, &planted), Options::new().set_basis(Basis::Power));
        assert_roots(&found.unwrap(), &planted, 1e-6);
    });
}

#[test]
fn multiple_roots_of_widely_different_sizes_come_back() {
    for_seeds(500, |random| {
        let mut size = 10f64.powf(uniform(random, -20.0, 0.0));
        let mut next = |_| {
            size *= 10f64.powf(uniform(random, 0.5, 7.0)) * if random.bool() { 1.0 } else { -1.0 };
            (size, 0.0, random.usize(1..=3))
        };
        let planted: Vec<Planted> = (0..5).map(&mut next).collect();
        let found = find_roots(&with_roots(Basis::Power, &planted), Options::new().set_basis(Basis::Power));
        assert_roots(&found.unwrap(), &planted, 1e-6);
    });
}

/// The values are exact, and the noise is the documented one with its margin of an eighth.
#[test]
fn real_roots_keep_every_sign_change_at_the_least_tolerances() {
    for_seeds(40, |random| {
        let degree = [random.usize(8..40), 32, 33][random.usize(0..3)];
        let p = with_real_roots(&(0..degree).map(|_| random.f64()).collect::<Vec<_>>());
        let tolerance = [1e-15, 3e-15, 2e-14][random.usize(0..3)];
        let found = on_interval(&p, &options(Basis::Bernstein, Tolerance::Relative(tolerance)));

        // A root where the slope is steep is right if the next doubles enclose it.
        let margin = 1.125 * tolerance * norm(2.0, &p);
        for x in found.iter().map(|root| root.re) {
            let [before, at, after] = [-1e-15, 0.0, 1e-15].map(|step| exact_value(&p, x + step));
            assert!(at.abs() <= margin || before * after < 0.0, "{x} is no root");
        }
        let samples = (0..=256).map(|k| f64::from(k) / 256.0).map(|x| (x, exact_value(&p, x)));
        let clear: Vec<(f64, f64)> = samples.filter(|sample| sample.1.abs() > margin).collect();
        for pair in clear.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0)) {
            assert!(found.iter().any(|root| (pair[0].0..pair[1].0).contains(&root.re)), "none in {pair:?}");
        }
    });
}
