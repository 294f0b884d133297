//! A looser tolerance does not lower the degree of a GCD.

use crate::common::polynomials::{
    add_noise, multiples, options, pair_with_multiple_roots, product, random_basis,
};
use crate::common::{for_seeds, random_values, uniform};
use agcd::{Basis, Gcd, Tolerance, gcd_of};
use fastrand::Rng;

/// The results at these `multiples` of the noise, whose degrees are `least` or more and do not fall.
fn assert_rising(basis: Basis, polys: &[Vec<f64>], noise: f64, multiples: &[f64], least: usize) -> Vec<Gcd> {
    let at = |multiple: &f64| gcd_of(polys, &options(basis, Tolerance::Relative(multiple * noise))).unwrap();
    let results: Vec<Gcd> = multiples.iter().map(at).collect();
    let is_whole = |result: &&Gcd| result.input_degree(0).unwrap() + 1 == polys[0].len();
    let degrees: Vec<usize> = results.iter().filter(is_whole).map(Gcd::degree).collect();
    assert!(degrees.is_sorted() && degrees.iter().all(|&degree| degree >= least), "{degrees:?} from {least}");
    results
}

/// Two positive signals of about `len` samples under one blur.
fn blurred(random: &mut Rng, len: usize, degree: usize, noise: f64) -> [Vec<f64>; 2] {
    let mut signal = |len: usize| (0..len).map(|_| random.f64()).collect::<Vec<_>>();
    let blur = signal(degree + 1);
    let mut polys = [len, len - 3].map(|len| product(Basis::Power, &[&blur, &signal(len - degree)]));
    polys.iter_mut().for_each(|p| add_noise(random, p, 2.0, noise));
    polys
}

#[test]
fn with_simple_roots() {
    for_seeds(200, |random| {
        let basis = random_basis(random);
        let [degree, count] = [random.usize(0..8), random.usize(2..4)];
        let divisor = random_values(random, degree + 1);
        let mut polys = multiples(random, basis, &divisor, count);
        let noise = 10f64.powf(uniform(random, -8.0, -4.0));
        polys.iter_mut().for_each(|p| add_noise(random, p, 2.0, noise));
        assert_rising(basis, &polys, noise, &[1.5, 5.0, 20.0, 100.0, 500.0], degree);
    });
}

#[test]
fn with_multiple_roots() {
    for_seeds(200, |random| {
        let (polys, _, noise) = pair_with_multiple_roots(random);
        assert_rising(Basis::Bernstein, &polys, noise, &[0.5, 1.5, 3.0, 10.0, 30.0, 100.0], 0);
    });
}

#[test]
fn with_blurred_signals() {
    for_seeds(6, |random| {
        let [len, degree] = [random.usize(30..110), random.usize(3..20)];
        let noise = 10f64.powf(uniform(random, -6.0, -3.5));
        assert_rising(Basis::Power, &blurred(random, len, degree, noise), noise, &[1.5, 5.0, 20.0], degree);
    });
}

#[test]
fn long_signals_keep_their_blur_and_say_when_the_search_is_cut_short() {
    let polys = blurred(&mut Rng::with_seed(1), 400, 15, 1e-9);
    let results = assert_rising(Basis::Power, &polys, 1e-9, &[1.5, 1e3, 1e5], 15);
    assert_eq!([results[0].is_cut_short(), results[2].is_cut_short()], [false, true]);
}
