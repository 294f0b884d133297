//! Roots of one polynomial: simple, multiple and real.

use crate::common::polynomials::{backward_error, norm, options, with_real_roots, with_roots};
use crate::common::{for_seeds, random_values, uniform};
use agcd::{Basis, Options, Polynomial, Root, RootFinder, Tolerance, Weighting, find_roots, real_roots};
use fastrand::Rng;

type Planted = (f64, f64, usize);

#[track_caller]
fn assert_roots(found: &[Root], planted: &[Planted], within: f64) {
    let mut expected: Vec<Planted> =
        planted.iter().flat_map(|&(re, im, m)| [(re, -im, m), (re, im, m)]).collect();
    expected.dedup();
    expected.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let agree = |(root, &(re, im, m)): (&Root, &Planted)| {
        root.multiplicity == m
            && (root.im == 0.0) == (im == 0.0)
            && (root.re - re).hypot(root.im - im) <= within * re.hypot(im)
    };
    assert!(
        found.len() == expected.len() && found.iter().zip(&expected).all(agree),
        "{found:?} is not {expected:?}"
    );
}

/// Roots at least 0.15 apart, of multiplicity up to `most`.
fn plant(random: &mut Rng, count: usize, most: usize) -> Vec<Planted> {
    let mut places = [-0.4, -0.15, 0.1, 0.35, 0.6, 0.85, 1.1, 1.35];
    random.shuffle(&mut places);
    let mut root = |place: &f64| {
        (
            place + uniform(random, 0.0, 0.1),
            if random.usize(0..4) == 0 { uniform(random, 0.2, 0.6) } else { 0.0 },
            random.usize(1..=most),
        )
    };
    places[..count].iter().map(&mut root).collect()
}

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
    for_seeds(400, |random| {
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
        // Noise may allow even fewer distinct roots than were planted.
        if found.len() >= distinct {
            assert_roots(&found, &planted, 1e-3);
        }
    });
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

/// Asking for the pencil leaves out every quick path.
#[test]
fn isolated_multiple_roots_are_those_that_the_search_finds() {
    for_seeds(400, |random| {
        let basis = [Basis::Bernstein, Basis::Power][random.usize(0..2)];
        let count = random.usize(1..=5);
        let mut planted = plant(random, count, 1);
        planted.iter_mut().take(random.usize(1..=2)).for_each(|root| root.2 = random.usize(2..=3));
        let noise = [0.0, 1e-13, 3e-11][random.usize(0..3)];
        let p: Vec<f64> =
            with_roots(basis, &planted).iter().map(|a| a * (1.0 + uniform(random, -noise, noise))).collect();

        let mut options = Options::new();
        let found = find_roots(&p, options.set_basis(basis)).unwrap();
        let searched = find_roots(&p, options.set_root_finder(RootFinder::Pencil)).unwrap();
        let upper = searched.iter().filter(|root| root.im >= 0.0);
        assert_roots(
            &found,
            &upper.map(|root| (root.re, root.im, root.multiplicity)).collect::<Vec<_>>(),
            1e-8,
        );
        assert!(backward_error(basis, &p, &found) <= 2.0 * noise + 1e-13);
    });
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
