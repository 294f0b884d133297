//! The GCD within a coefficient tolerance, checked in exact arithmetic.

use crate::common::polynomials::{
    add_noise, multiples, norm, options, pair_with_multiple_roots, residual, with_real_roots, with_roots,
};
use crate::common::{assert_close, for_seeds, random_values, uniform};
use agcd::{Basis, ErrorKind, Gcd, Options, Polynomial, Tolerance, Weighting, gcd, gcd_many};
use fastrand::Rng;

fn solve(polys: &[Vec<f64>], options: &Options) -> Gcd {
    gcd_many(&polys.iter().map(Vec::as_slice).collect::<Vec<_>>(), options).unwrap()
}

/// The largest relative distance between an input and gcd × cofactor.
fn true_distance(basis: Basis, r: f64, polys: &[Vec<f64>], result: &Gcd) -> f64 {
    let of = |(which, p): (usize, &Vec<f64>)| {
        let distance =
            norm(r, &residual(basis, p, result.coefficients().unwrap(), result.cofactor(which).unwrap()));
        assert_close(&[result.distance(which).unwrap()], &[distance], 1e-15 * norm(r, p));
        distance / norm(r, p)
    };
    polys.iter().enumerate().map(of).fold(0.0, f64::max)
}

#[test]
fn a_planted_divisor_comes_back_no_further_than_the_noise() {
    for_seeds(400, |random| {
        let basis = [Basis::Bernstein, Basis::Power][random.usize(0..2)];
        let r = [2.0, 2.0, 1.0, 3.0, f64::INFINITY][random.usize(0..5)];
        let degree = random.usize(1..8);
        let count = random.usize(2..5);
        let noise = 10f64.powf(uniform(random, -13.0, -5.0));
        let divisor = random_values(random, degree + 1);
        let mut polys = multiples(random, basis, &divisor, count);
        polys.iter_mut().for_each(|p| add_noise(random, p, r, noise));
        let result = solve(&polys, options(basis, Tolerance::Relative(1.5 * noise)).set_norm(r).unwrap());
        assert!(result.degree() >= degree, "degree {} of {degree}, r = {r}", result.degree());
        assert!(
            true_distance(basis, r, &polys, &result)
                <= if result.degree() == degree { 1.02 } else { 1.5 } * noise,
            "r = {r}"
        );
        let fixed = solve(
            &polys,
            options(basis, Tolerance::Relative(0.0)).set_norm(r).unwrap().set_degree(degree).unwrap(),
        );
        assert!(
            fixed.degree() == degree && true_distance(basis, r, &polys, &fixed) <= 1.02 * noise,
            "r = {r}"
        );
    });
}

#[test]
fn a_planted_divisor_with_multiple_roots_comes_back() {
    for_seeds(300, |random| {
        let (polys, degree, noise) = pair_with_multiple_roots(random);
        let result = solve(&polys, &options(Basis::Bernstein, Tolerance::Relative(3.0 * noise)));
        assert!(result.degree() >= degree, "degree {} of {degree}, noise {noise:e}", result.degree());
        assert!(true_distance(Basis::Bernstein, 2.0, &polys, &result) <= 3.0 * noise);
    });
}

#[test]
fn swapping_or_scaling_the_inputs_changes_only_the_obvious() {
    for_seeds(300, |random| {
        let len = random.usize(2..6);
        let divisor = random_values(random, len);
        let mut polys = multiples(random, Basis::Bernstein, &divisor, 2);
        polys.iter_mut().for_each(|p| add_noise(random, p, 2.0, 1e-11));
        let scale = -(10f64.powf(uniform(random, -200.0, 200.0)));
        let changed = [polys[1].iter().map(|a| a * scale).collect(), polys[0].clone()];
        for tolerance in [Tolerance::Relative(1e-10), Tolerance::Root(1e-5)] {
            let [own, other] =
                [&polys[..], &changed[..]].map(|polys| solve(polys, &options(Basis::Bernstein, tolerance)));
            assert_close(other.coefficients().unwrap(), own.coefficients().unwrap(), 1e-8);
            assert_close(
                &[other.distance(0).unwrap() / scale.abs()],
                &[own.distance(1).unwrap()],
                1e-13 + 0.01 * own.distance(1).unwrap(),
            );
        }
    });
}

#[test]
fn the_two_distances_are_balanced() {
    let p = with_real_roots(&[0.3, 0.9]);
    let q = with_real_roots(&[0.301, 0.5, 0.6, 2.0]);
    let result = gcd(&p, &q, &options(Basis::Bernstein, Tolerance::Absolute(1e-3))).unwrap();
    assert_eq!(result.degree(), 1);
    assert_close(&[result.distance(0).unwrap() / result.distance(1).unwrap()], &[1.0], 1e-2);
}

#[test]
fn pinned_coefficients_do_not_move() {
    for_seeds(200, |random| {
        let divisor = random_values(random, 3);
        let mut options = options(Basis::Bernstein, Tolerance::Absolute(1e-6));
        let mut polys = multiples(random, Basis::Bernstein, &divisor, 2);
        for (which, p) in polys.iter_mut().enumerate() {
            let is_end = |k: usize, len: usize| k == 0 || k + 1 == len;
            let len = p.len();
            p.iter_mut()
                .enumerate()
                .filter(|(k, _)| !is_end(*k, len))
                .for_each(|(_, a)| *a += uniform(random, -1e-7, 1e-7));
            options
                .set_weights(
                    which,
                    &(0..len).map(|k| if is_end(k, len) { f64::INFINITY } else { 1.0 }).collect::<Vec<_>>(),
                )
                .unwrap();
        }
        let result = solve(&polys, options.set_norm([2.0, f64::INFINITY][random.usize(0..2)]).unwrap());
        assert!(result.degree() >= 2);
        for (which, p) in polys.iter().enumerate() {
            let nearby = result.nearby(which).unwrap();
            let miss = residual(
                Basis::Bernstein,
                p,
                result.coefficients().unwrap(),
                result.cofactor(which).unwrap(),
            );
            assert_eq!((nearby.first(), nearby.last()), (p.first(), p.last()));
            assert_close(&[miss[0], miss[p.len() - 1]], &[0.0; 2], 1e-13);
        }
    });
}

#[test]
fn the_divisor_has_its_multiple_roots() {
    let p = with_roots(Basis::Bernstein, &[(0.25, 0.0, 4), (0.75, 0.0, 1), (1.5, 0.0, 1)]);
    let mut q = with_roots(Basis::Bernstein, &[(0.25, 0.0, 3), (0.75, 0.0, 2)]);
    add_noise(&mut Rng::with_seed(1), &mut q, 2.0, 1e-11);
    let result = gcd(&p, &q, &Options::new()).unwrap();
    let roots: Vec<f64> = result
        .roots()
        .unwrap()
        .iter()
        .flat_map(|root| [root.re, root.im, root.multiplicity as f64])
        .collect();
    assert_close(&roots, &[0.25, 0.0, 3.0, 0.75, 0.0, 1.0], 1e-9);
}

#[test]
fn elevation_is_no_common_factor_even_under_noise() {
    for_seeds(200, |random| {
        let noise = [0.0, 1e-12, 1e-7][random.usize(0..3)];
        let by = random.usize(1..6);
        let polys = [[0.2, 0.6], [0.2, 0.9]].map(|roots| {
            let mut p = Polynomial::new(&with_real_roots(&roots))
                .unwrap()
                .elevated(by)
                .unwrap()
                .coefficients()
                .to_vec();
            add_noise(random, &mut p, 2.0, noise);
            p
        });
        let result = solve(&polys, &options(Basis::Bernstein, Tolerance::Relative(2.0 * noise + 1e-14)));
        assert_eq!((result.degree(), result.cofactor(0).unwrap().len()), (1, 2 + by));
        // Now and then, noise of 10⁻¹² leaves one input elevated within rounding, and the other keeps that degree.
        let degrees = [0, 1].map(|which| result.input_degree(which).unwrap());
        if noise != 1e-12 {
            assert_eq!((degrees[0].min(degrees[1]), result.is_maximal().unwrap()), (2, noise == 0.0));
        }
    });
}

/// These share a root near x = −1000 exactly.
#[test]
fn nothing_is_proved_of_inputs_that_noise_may_have_elevated() {
    let polys = [vec![1.0, 0.0005, -1.001], vec![1.0, 1.5005, 2.002]];
    let facts = |tolerance| {
        let result = solve(&polys, &options(Basis::Bernstein, Tolerance::Relative(tolerance)));
        (result.degree(), result.input_degree(1).unwrap(), result.is_maximal().unwrap())
    };
    assert_eq!([facts(1e-10), facts(1e-3)], [(1, 2, true), (0, 1, false)]);
    assert!(solve(&polys, &Options::new()).input_degree(2).unwrap_err().to_string().contains("`which`"));
}

#[test]
fn an_input_within_the_tolerance_of_zero_divides_by_anything() {
    let polys =
        [vec![1e-9, -2e-9, 1e-9], with_real_roots(&[0.2, 0.6]), vec![0.0], with_real_roots(&[0.2, 0.9])];
    let result = solve(&polys, &options(Basis::Bernstein, Tolerance::Absolute(1e-8)));
    assert_eq!((result.degree(), result.nearby(2).unwrap()), (1, &[0.0][..]));
    assert!(result.distance(0).unwrap() <= norm(2.0, &polys[0]));
    assert_eq!(solve(&polys, &Options::new()).degree(), 0);
    assert_eq!(solve(&polys[1..], &options(Basis::Bernstein, Tolerance::Root(1e-6))).degree(), 1);
    assert_eq!(solve(&polys[1..3], &Options::new()).degree(), 2);
}

#[test]
fn three_roots_match_if_one_point_is_within_sigma_of_all() {
    let polys = [0.30, 0.48, 0.32].map(|x| with_real_roots(&[x]));
    assert_close(
        &[solve(&polys, &options(Basis::Bernstein, Tolerance::Root(0.1))).roots().unwrap()[0].re],
        &[0.39],
        1e-14,
    );
    assert_eq!(solve(&polys, &options(Basis::Bernstein, Tolerance::Root(0.08))).degree(), 0);
}

#[test]
fn maximality_is_claimed_only_where_the_next_degree_is_out_of_reach() {
    let mut verdicts = Vec::new();
    for step in 0..60 {
        let polys = [
            with_real_roots(&[0.2, 0.6, 1.5]),
            with_real_roots(&[0.2, 0.6 + 1e-11 * 1.2f64.powi(step), -1.0]),
        ];
        let result = solve(&polys, &Options::new());
        let next = solve(&polys, Options::new().set_degree(2).unwrap());
        assert_eq!(result.degree() == 2, true_distance(Basis::Bernstein, 2.0, &polys, &next) <= 1e-10);
        verdicts.push((result.degree(), result.is_maximal().unwrap()));
    }
    verdicts.dedup();
    assert_eq!(verdicts, [(2, true), (1, false), (1, true)]);
}

#[test]
fn the_condition_number_bounds_how_far_noise_turns_the_divisor() {
    for_seeds(100, |random| {
        let divisor = random_values(random, 4);
        let mut polys = multiples(random, Basis::Bernstein, &divisor, 2);
        let clean = solve(&polys, &Options::new());
        polys.iter_mut().for_each(|p| add_noise(random, p, 2.0, 1e-12));
        let noisy = solve(&polys, &Options::new());
        let unit = |result: &Gcd| {
            result
                .coefficients()
                .unwrap()
                .iter()
                .map(|g| g / norm(2.0, result.coefficients().unwrap()))
                .collect::<Vec<_>>()
        };
        assert_close(&unit(&noisy), &unit(&clean), 2e-12 * clean.condition().unwrap());
    });
    let with_gap = |gap: f64| {
        gcd(&with_real_roots(&[0.2, 0.2 + gap]), &with_real_roots(&[0.2, 0.2 - gap]), &Options::new())
            .unwrap()
    };
    assert!(with_gap(0.5).condition().unwrap() < 10.0 && with_gap(1e-4).condition().unwrap() > 1e3);
}

#[test]
fn proportional_weights_keep_zeros_and_serve_graded_coefficients() {
    let p = with_roots(Basis::Power, &[(0.0, 0.0, 1), (1e-8, 0.0, 1), (1e8, 0.0, 1)]);
    let q = with_roots(Basis::Power, &[(1e8, 0.0, 1), (2e-8, 0.0, 1)]);
    let result =
        gcd(&p, &q, Options::new().set_basis(Basis::Power).set_weighting(Weighting::Proportional)).unwrap();
    assert_eq!((result.degree(), result.nearby(0).unwrap()[0]), (1, 0.0));
    assert_close(&[result.roots().unwrap()[0].re], &[1e8], 1e-6);
}

#[test]
fn bad_input_is_named() {
    let failure = |outcome: agcd::Result<Gcd>| {
        outcome.map(drop).map_err(|error| (error.kind(), error.to_string())).unwrap_err()
    };
    let (kind, message) = failure(gcd(&[1.0], &[1.0, f64::NAN], &Options::new()));
    assert!(kind == ErrorKind::InvalidArgument && message.contains("`q`") && message.contains("index 1"));
    let (kind, message) = failure(gcd_many(&[&[1.0], &[1.0], &[1.0; 1002]], &Options::new()));
    assert!(kind == ErrorKind::Limit && message.contains("`polys[2]`"));
    assert_eq!(failure(gcd_many(&[&[1.0; 1001][..]; 10], &Options::new())).0, ErrorKind::Limit);
    assert!(
        failure(gcd(&[1.0, 2.0], &[1.0, 2.0, 4.0], Options::new().set_degree(2).unwrap())).1.contains("`p`")
    );
}

/// A divisor of degree 6 is planted under noise of 10⁻⁶. Neither the scattered roots nor the null vector lead to it.
#[test]
fn multiple_roots_that_blur_together_are_gathered_before_matching() {
    let polys = [
        vec![
            -0.01633333,
            -0.02786746,
            -0.00529287,
            0.15828063,
            0.54046338,
            0.65735869,
            -0.42129501,
            -0.16327088,
            0.14641695,
            0.06120708,
            -0.06196263,
            -0.04524100,
            0.04380175,
            0.11188505,
        ],
        vec![
            0.99932989,
            -0.03384693,
            -0.01389718,
            0.00082341,
            0.00081217,
            0.00001950,
            -0.00010043,
            -0.00003636,
            0.00000588,
        ],
    ];
    let result = solve(&polys, &options(Basis::Bernstein, Tolerance::Relative(3e-6)));
    assert!(result.degree() >= 6 && true_distance(Basis::Bernstein, 2.0, &polys, &result) <= 3e-6);
}

/// Test 6 of Zeng (2011), with his weights.
#[test]
fn a_polynomial_with_high_multiplicities_shares_most_of_its_roots_with_its_derivative() {
    let p = with_roots(Basis::Power, &[(1.0, 0.0, 20), (2.0, 0.0, 14), (3.0, 0.0, 10), (4.0, 0.0, 5)]);
    let derivative = (1..p.len()).map(|k| k as f64 * p[k]).collect();
    let polys = [p, derivative];
    let mut options = options(Basis::Power, Tolerance::Absolute(1e-12));
    for (which, poly) in polys.iter().enumerate() {
        options.set_weights(which, &poly.iter().map(|a| 1.0 / a.abs().max(1.0)).collect::<Vec<_>>()).unwrap();
    }
    assert_eq!(solve(&polys, &options).degree(), 45);
}
