//! The power basis gives the same answers in every unit of x.

use crate::common::polynomials::{norm, residual, with_roots};
use crate::common::{assert_close, for_seeds, uniform};
use agcd::{
    Basis, Options, Root, Tolerance, Weighting, find_roots, find_roots_batch, gcd, gcd_batch, real_roots,
};
use fastrand::Rng;

fn power_basis() -> Options {
    let mut options = Options::new();
    options.set_basis(Basis::Power);
    options
}

/// The default, or the same measure chosen with a tolerance of the caller's.
fn unit_free(random: &mut Rng) -> Options {
    let mut options = power_basis();
    if random.bool() {
        options.set_weighting(Weighting::UnitFree).set_tolerance(Tolerance::Relative(1e-9)).unwrap();
    }
    options
}

fn with_real(roots: &[(f64, usize)], unit: f64) -> Vec<f64> {
    with_roots(Basis::Power, &roots.iter().map(|&(re, m)| (re * unit, 0.0, m)).collect::<Vec<_>>())
}

/// Sorted, at least 0.3 apart.
fn plant(random: &mut Rng, count: usize, most: usize) -> Vec<(f64, usize)> {
    let mut places = [-2.0, -1.5, -1.0, -0.5, 0.3, 0.8, 1.3, 1.8];
    random.shuffle(&mut places);
    let mut roots: Vec<_> =
        places[..count].iter().map(|x| (x + uniform(random, 0.0, 0.2), random.usize(1..=most))).collect();
    roots.sort_by(|a, b| a.0.total_cmp(&b.0));
    roots
}

#[track_caller]
fn assert_planted(found: &[Root], planted: &[(f64, usize)], unit: f64) {
    let agree = |(root, &(re, m)): (&Root, &(f64, usize))| {
        root.multiplicity == m && root.im == 0.0 && (root.re / unit - re).abs() < 1e-8
    };
    assert!(
        found.len() == planted.len() && found.iter().zip(planted).all(agree),
        "{found:?} is not {planted:?} × {unit}"
    );
}

#[test]
fn large_roots_are_neither_merged_nor_lost() {
    let roots = find_roots(&[-1e12, 0.0, 0.0, 0.0, 1.0], &power_basis()).unwrap();
    let mut values: Vec<f64> = roots.iter().map(|root| root.re + 2.0 * root.im).collect();
    values.sort_by(f64::total_cmp);
    assert_close(&values, &[-2000.0, -1000.0, 1000.0, 2000.0], 1e-9);

    let hundreds = [(1.0, 1), (2.0, 1), (3.0, 1), (4.0, 1)];
    assert_planted(&find_roots(&with_real(&hundreds, 100.0), &power_basis()).unwrap(), &hundreds, 100.0);

    let mut buffer = [Root::default(); 2];
    let found =
        real_roots(&[-1e10, 0.0, 1.0], power_basis().set_interval(-2e5, 2e5).unwrap(), &mut buffer).unwrap();
    assert_planted(found, &[(-1.0, 1), (1.0, 1)], 1e5);

    let p = with_real(&[(-1.0, 1), (-3.0, 1)], 1000.0);
    let q = with_real(&[(-2.0, 1), (-5.0, 1), (-10.0, 1)], 1000.0);
    let result = gcd(&p, &q, &power_basis()).unwrap();
    assert_eq!((result.degree(), result.is_maximal().unwrap()), (0, true));

    // A tolerance of the caller's is on the plain norm, in which these do share a root.
    assert_eq!(
        gcd(&p, &q, power_basis().set_tolerance(Tolerance::Relative(1e-10)).unwrap()).unwrap().degree(),
        1
    );
}

#[test]
fn roots_do_not_depend_on_the_unit() {
    for_seeds(300, |random| {
        let count = random.usize(1..=4);
        let planted = plant(random, count, 3);
        let unit = 10f64.powf(uniform(random, -12.0, 12.0));
        let p = with_real(&planted, unit);
        let mut options = unit_free(random);
        options.set_interval(-3.0 * unit, 3.0 * unit).unwrap();

        assert_planted(&find_roots(&p, &options).unwrap(), &planted, unit);
        // Real roots are one for each stretch within the noise, so |P| must rise clear of it between them. The
        // noise is under 10⁻⁹ of √n·n times the sum of the terms' magnitudes.
        let share_of_terms = |x: f64| -> f64 {
            planted.iter().map(|&(re, m)| ((x - re).abs() / (x.abs() + re.abs())).powi(m as i32)).product()
        };
        if planted.windows(2).all(|pair| share_of_terms(0.5 * (pair[0].0 + pair[1].0)) > 5e-8) {
            assert_planted(real_roots(&p, &options, &mut [Root::default(); 12]).unwrap(), &planted, unit);
        }
        let batch = find_roots_batch(&[&p[..]; 8], &options, 1).unwrap();
        assert_planted(batch.get(7).unwrap(), &planted, unit);
    });
}

#[test]
fn a_divisor_does_not_depend_on_the_unit_and_keeps_the_plain_tolerance() {
    for_seeds(300, |random| {
        let mut roots = plant(random, 7, 1);
        random.shuffle(&mut roots);
        let (common, rest) = roots.split_at_mut(random.usize(0..=3));
        common.sort_by(|a, b| a.0.total_cmp(&b.0));
        common.iter_mut().for_each(|root| root.1 = random.usize(1..=2));
        let unit = 10f64.powf(uniform(random, -9.0, 9.0));
        let [p, q] = [&rest[..2], &rest[2..]].map(|own| {
            let exact = with_real(&[common, own].concat(), unit);
            exact.iter().map(|a| a * (1.0 + uniform(random, -1e-12, 1e-12))).collect::<Vec<_>>()
        });

        let result = gcd(&p, &q, &power_basis()).unwrap();
        assert_planted(result.roots().unwrap(), common, unit);
        let divisor = result.coefficients().unwrap();
        let moved = norm(2.0, &residual(Basis::Power, &p, divisor, result.cofactor(0).unwrap()));
        assert!(moved <= 1e-10 * norm(2.0, &p));
        assert!((result.distance(0).unwrap() - moved).abs() <= 1e-15 * norm(2.0, &p));

        let batch = gcd_batch(&[[&p[..], &q[..]]; 8], &power_basis(), 1).unwrap();
        assert_close(batch.get(7).unwrap(), divisor, 1e-8);
    });
}

#[test]
fn rounding_residue_in_a_constant_term_is_a_root_at_zero() {
    for unit in [1e-6, 1.0, 1e4] {
        let p = [3e-16 * unit * unit, -2.0 * unit, 1.0];
        let q = [0.0, 5.0 * unit, 1.0];
        assert_eq!(gcd(&p, &q, &power_basis()).unwrap().degree(), 1);
        assert_eq!(gcd_batch(&[[&p[..], &q[..]]; 8], &power_basis(), 1).unwrap().get(0).unwrap().len(), 2);
    }
}

#[test]
fn roots_at_zero_do_not_make_the_answer_depend_on_the_unit() {
    for_seeds(200, |random| {
        let zeros = [random.usize(1..=2), random.usize(0..=2)];
        let mut own: Vec<(f64, usize)> = (1..=random.u32(3..=12)).map(|k| (f64::from(k), 1)).collect();
        let unit = 10f64.powf(uniform(random, -15.0, 15.0));
        own.insert(0, (0.0, zeros[0]));
        let p = with_real(&own, unit);
        let q = with_real(&[(0.0, zeros[1]), (1.0, 1), (-20.0, 1)], unit);

        let options = unit_free(random);
        let result = gcd(&p, &q, &options).unwrap();
        let mut common = vec![(0.0, zeros[0].min(zeros[1])), (1.0, 1)];
        common.retain(|root| root.1 > 0);
        assert_planted(result.roots().unwrap(), &common, unit);
        let (divisor, cofactor) = (result.coefficients().unwrap(), result.cofactor(0).unwrap());
        assert!(norm(2.0, &residual(Basis::Power, &p, divisor, cofactor)) <= 1e-9 * norm(2.0, &p));
        assert_planted(&find_roots(&p, &power_basis()).unwrap()[..2], &own[..2], unit);
    });
}
