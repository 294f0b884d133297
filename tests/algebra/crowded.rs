//! Polynomials with all their roots in [0, 1], where noise blurs roots together.

use crate::common::polynomials::{backward_error, norm, options, product, with_real_roots};
use crate::common::{assert_close, failing_share, for_seeds, random_values, uniform};
use agcd::{
    Basis, Options, Polynomial, Root, Tolerance, Weighting, find_roots, find_roots_batch, gcd, real_roots,
};
use fastrand::Rng;

/// With these roots, and a largest coefficient of 1.
fn scaled(roots: &[f64]) -> Vec<f64> {
    let p = with_real_roots(roots);
    p.iter().map(|a| a / norm(f64::INFINITY, &p)).collect()
}

fn noisy(random: &mut Rng, p: &[f64], share: f64) -> Vec<f64> {
    let noise = random_values(random, p.len());
    let scale = share * norm(2.0, p) / norm(2.0, &noise);
    p.iter().zip(noise).map(|(a, change)| a + scale * change).collect()
}

/// `count` places at least 0.02 apart, each repeated up to `most` times.
fn plant(random: &mut Rng, count: usize, most: usize) -> Vec<f64> {
    let mut places: Vec<usize> = (0..33).collect();
    random.shuffle(&mut places);
    let copies =
        |&place: &usize| vec![0.03 * place as f64 + uniform(random, 0.01, 0.02); random.usize(1..=most)];
    places[..count].iter().flat_map(copies).collect()
}

fn on_interval(p: &[f64], options: &Options) -> Vec<Root> {
    real_roots(p, options, &mut vec![Root::default(); p.len() - 1]).unwrap().to_vec()
}

fn absolute(tolerance: f64) -> Options {
    let mut options = options(Basis::Bernstein, Tolerance::Absolute(tolerance));
    options.set_norm(f64::INFINITY).unwrap();
    options
}

/// Each run of samples within the tolerance leads to a reported root without leaving it.
fn assert_none_lost(p: &[f64], tolerance: f64) {
    const SAMPLES: usize = 1000;
    let found = on_interval(p, &absolute(tolerance));
    let polynomial = Polynomial::new(p).unwrap();
    let value = |x: f64| polynomial.evaluate(x);
    assert!(found.iter().all(|root| value(root.re).abs() <= 1.001 * tolerance));

    let values: Vec<f64> = (0..=SAMPLES).map(|k| value(k as f64 / SAMPLES as f64)).collect();
    for k in (0..SAMPLES).filter(|&k| values[k].abs() < 0.999 * tolerance || values[k] * values[k + 1] < 0.0)
    {
        let is_joined = |root: &Root| {
            let place = root.re * SAMPLES as f64;
            let mut between = (k + 1).min(place.ceil() as usize)..=k.max(place as usize);
            between.all(|j| j == k || j == k + 1 || values[j].abs() <= 1.001 * tolerance)
        };
        assert!(found.iter().any(is_joined), "none of {found:?} is joined to sample {k}");
    }
}

#[test]
fn every_stretch_within_the_noise_holds_a_real_root() {
    assert_none_lost(&scaled(&[0.3, 0.4, 0.4, 0.4, 0.7, 0.7, 0.7, 0.8]), 1e-4);
    for_seeds(200, |random| {
        let count = random.usize(1..=6);
        let p = scaled(&plant(random, count, 3));
        assert_none_lost(&p, 10f64.powf(uniform(random, -9.0, -2.0)));
    });
}

#[test]
fn a_root_just_outside_is_at_the_end_at_every_degree() {
    for_seeds(60, |random| {
        let positive: Vec<f64> = (0..random.usize(1..70)).map(|_| uniform(random, 1.0, 2.0)).collect();
        let end = f64::from(random.bool());
        let outside = end + (end - 0.5) * 2e-6;
        let p = product(Basis::Bernstein, &[&with_real_roots(&[outside; 2]), &positive]);
        let found = on_interval(&p, &Options::new());
        assert_eq!(found.iter().map(|root| root.re).collect::<Vec<_>>(), [end]);
    });
}

#[test]
fn roots_beside_an_exact_zero_are_within_the_tolerance() {
    let p = [
        0.0,
        0.0,
        3.98169e-06,
        -5.266865e-05,
        0.0004875545,
        -0.0037684465,
        0.025986309,
        -0.16585984,
        0.99999974,
    ];
    let roots = find_roots(&p, &options(Basis::Bernstein, Tolerance::Relative(3e-6))).unwrap();
    assert!(roots.len() <= 3 && backward_error(Basis::Bernstein, &p, &roots) <= 3e-6, "{roots:?}");

    for_seeds(300, |random| {
        let zeros = random.usize(1..=3);
        let count = random.usize(1..=3);
        let noise = 10f64.powf(uniform(random, -12.0, -5.0));
        let exact = scaled(&[vec![0.0; zeros], plant(random, count, 3)].concat());
        let mut p = noisy(random, &exact, noise);
        p[..zeros].fill(0.0);
        if random.bool() {
            p.reverse();
        }

        let options = options(Basis::Bernstein, Tolerance::Relative(3.0 * noise));
        let roots = find_roots(&p, &options).unwrap();
        assert!(backward_error(Basis::Bernstein, &p, &roots) <= 3.01 * noise);
        let result = gcd(&p, &p, &options).unwrap();
        assert!(backward_error(Basis::Bernstein, &p, result.roots().unwrap()) <= 3.01 * noise);
    });
}

#[test]
fn ill_conditioned_simple_roots_are_those_of_one_nearby_polynomial() {
    for_seeds(200, |random| {
        let count = random.usize(2..=24);
        let p = scaled(&plant(random, count, 1));
        let tolerance = 10f64.powf(uniform(random, -13.0, -10.0));
        let mut options = options(Basis::Bernstein, Tolerance::Relative(tolerance));
        assert!(backward_error(Basis::Bernstein, &p, &find_roots(&p, &options).unwrap()) <= 1.1 * tolerance);
        let batch = find_roots_batch(&[&p[..]; 8], &options, 1).unwrap();
        assert!(backward_error(Basis::Bernstein, &p, batch.get(0).unwrap()) <= 1.1 * tolerance);

        // No coefficient moves by more than the norm's share of itself.
        let roots = find_roots(&p, options.set_weighting(Weighting::Proportional)).unwrap();
        assert!(backward_error(Basis::Bernstein, &p, &roots) <= 5.0 * tolerance);
    });
}

#[test]
fn a_fixed_degree_takes_the_roots_that_cost_least() {
    let p = [0.029, -0.1093, 0.2446, -0.4387, 0.6696, -0.8823, 1.0];
    let q = [0.2078, -0.6891, 1.0, -0.9961, 0.7406, -0.386, 0.0786];
    let result = gcd(&p, &q, Options::new().set_degree(2).unwrap()).unwrap();
    let roots: Vec<f64> = result.roots().unwrap().iter().map(|root| root.re).collect();
    assert_close(&roots, &[0.06, 0.32], 0.01);
}

/// Two polynomials of degree 17 to 30 with noise of this `share`, and the degree of their common factor.
fn crowded_pair(random: &mut Rng, share: f64) -> ([Vec<f64>; 2], usize) {
    let degree = random.usize(17..=30);
    let common: Vec<f64> = (0..random.usize(1..degree - 2)).map(|_| random.f64()).collect();
    let mut multiple = || {
        let own: Vec<f64> = (common.len()..degree).map(|_| random.f64()).collect();
        noisy(random, &scaled(&[&common[..], &own].concat()), share)
    };
    ([multiple(), multiple()], common.len())
}

#[test]
fn the_searches_seldom_fall_short_of_what_was_planted() {
    let is_too_far = |random: &mut Rng| {
        let ([p, q], degree) = crowded_pair(random, 1e-11);
        let result = gcd(&p, &q, Options::new().set_degree(degree).unwrap()).unwrap();
        result.distance(0).unwrap() > 2e-11 * norm(2.0, &p)
    };
    assert!(failing_share(150, is_too_far) <= 0.03);

    let is_too_low = |random: &mut Rng| {
        let ([p, q], degree) = crowded_pair(random, 3e-11);
        gcd(&p, &q, &Options::new()).unwrap().degree() < degree
    };
    assert!(failing_share(150, is_too_low) <= 0.01);

    let has_too_many = |random: &mut Rng| {
        let count = random.usize(6..=10);
        let exact = scaled(&plant(random, count, 3));
        find_roots(&noisy(random, &exact, 3e-11), &Options::new()).unwrap().len() > count
    };
    assert!(failing_share(150, has_too_many) <= 0.04);
}

#[test]
fn many_inputs_keep_their_common_roots_in_every_norm() {
    for_seeds(4, |random| {
        for (count, r) in [3, 6].into_iter().flat_map(|count| [1.0, 1.5, 6.0].map(|r| (count, r))) {
            let common = plant(random, 6, 2);
            let input = |_| {
                let p = scaled(&[common.clone(), plant(random, 9, 1)].concat());
                noisy(random, &p, 1e-12)
            };
            let polys: Vec<Vec<f64>> = (0..count).map(input).collect();
            let mut options = options(Basis::Bernstein, Tolerance::Relative(1e-10));
            let result = agcd::gcd_of(&polys, options.set_norm(r).unwrap()).unwrap();
            assert!(result.degree() >= common.len(), "{count} inputs, r = {r}");
            assert!((0..count).all(|i| result.distance(i).unwrap() <= 1e-10 * norm(r, &polys[i])));
        }
    });
}

#[test]
fn a_looser_tolerance_lowers_the_degree_seldom_and_only_when_the_search_is_cut_short() {
    let falls = |random: &mut Rng| {
        let ([p, q], _) = crowded_pair(random, 3e-11);
        let at = |tolerance| gcd(&p, &q, &options(Basis::Bernstein, Tolerance::Relative(tolerance))).unwrap();
        let [tighter, looser] = [1e-10, 5e-10].map(at);
        let falls = looser.degree() < tighter.degree() && looser.input_degree(0).unwrap() + 1 == p.len();
        assert!(!falls || looser.is_cut_short());
        falls
    };
    assert!(failing_share(100, falls) <= 0.02);
}
