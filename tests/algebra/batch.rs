//! Batches agree with single calls.

use crate::common::polynomials::{options, product, with_real_roots};
use crate::common::{assert_close, for_seeds, random_values, uniform};
use agcd::{Basis, ErrorKind, Options, Root, Tolerance, find_roots, find_roots_batch, gcd, gcd_batch};
use fastrand::Rng;

fn random_options(random: &mut Rng) -> (Basis, Options) {
    let basis = [Basis::Bernstein, Basis::Power][random.usize(0..2)];
    let tolerances =
        [Tolerance::Relative(1e-9), Tolerance::Absolute(1e-8), Tolerance::Root(1e-6), Tolerance::Root(0.05)];
    let mut options = options(basis, tolerances[random.usize(0..4)]);
    options.set_interval(-1.0, 3.0).unwrap().set_norm([2.0, 2.0, f64::INFINITY][random.usize(0..3)]).unwrap();
    (basis, options)
}

#[test]
fn roots_agree_with_single_calls_on_any_number_of_threads() {
    for_seeds(20, |random| {
        let options = random_options(random).1;
        let mut poly = |k| match (k % 50, random.usize(1..12)) {
            (0, _) => with_real_roots(&[0.0, 0.4, 0.4]),
            (1, _) => vec![1.0, f64::NAN, 2.0],
            (_, len) => random_values(random, len),
        };
        let polys: Vec<Vec<f64>> = (0..600).map(&mut poly).collect();
        let polys: Vec<&[f64]> = polys.iter().map(Vec::as_slice).collect();
        let [batch, threaded] = [1, 3].map(|threads| find_roots_batch(&polys, &options, threads).unwrap());
        for (index, p) in polys.iter().enumerate() {
            assert_eq!(batch.get(index), threaded.get(index));
            assert_eq!(batch.get(index), find_roots_batch(&[p], &options, 1).unwrap().get(0));
            let flat = |roots: &[Root]| {
                roots
                    .iter()
                    .flat_map(|r| [r.re.atan(), r.im.atan(), r.multiplicity as f64])
                    .collect::<Vec<_>>()
            };
            match find_roots(p, &options) {
                Ok(roots) => assert_close(&flat(batch.get(index).unwrap()), &flat(&roots), 1e-9),
                Err(error) => assert_eq!(batch.get(index), Err(error)),
            }
        }
        assert_eq!(batch.get(600).unwrap_err().kind(), ErrorKind::InvalidArgument);
    });
}

#[test]
fn divisors_agree_with_single_calls() {
    for_seeds(30, |random| {
        let (basis, options) = random_options(random);
        let pair = |_| {
            let len = random.usize(1..5);
            let noise = [0.0, 1e-11][random.usize(0..2)];
            let divisor = random_values(random, len);
            [0; 2].map(|_| {
                let cofactor_len = random.usize(2..5);
                let multiple = product(basis, &[&divisor, &random_values(random, cofactor_len)]);
                multiple.iter().map(|a| a * (1.0 + uniform(random, -noise, noise))).collect::<Vec<_>>()
            })
        };
        let pairs: Vec<[Vec<f64>; 2]> = (0..150).map(pair).collect();
        let batch =
            gcd_batch(&pairs.iter().map(|[p, q]| [&p[..], &q[..]]).collect::<Vec<_>>(), &options, 0).unwrap();
        for (index, [p, q]) in pairs.iter().enumerate() {
            let single = gcd(p, q, &options).unwrap();
            // A tenth of what the noise could do, so an unrefined divisor would fail.
            assert_close(
                batch.get(index).unwrap(),
                single.coefficients().unwrap(),
                1e-12 * (1.0 + single.condition().unwrap()),
            );
        }
    });
}
