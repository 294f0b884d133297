//! Runs each vector kernel on every instruction set that this processor has.

use crate::numeric::simd::testing::on_every_path;
use crate::*;
use fastrand::Rng;

fn values(random: &mut Rng, len: usize) -> Vec<f64> {
    (0..len).map(|_| 2.0 * random.f64() - 1.0).collect()
}

#[track_caller]
fn assert_same_roots(found: &[Root], expected: &[Root]) {
    let is_near = |a: &Root, b: &Root| {
        a.multiplicity == b.multiplicity
            && (a.value() - b.value()).norm() <= 1e-9 * (1.0 + a.value().norm_sqr())
    };
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| is_near(a, b)),
        "{found:?} is not {expected:?}"
    );
}

#[test]
fn every_root_finder_agrees_with_the_pencil() {
    on_every_path(|| {
        let mut random = Rng::with_seed(3);
        for degree in (1..=20).cycle().take(200).chain([33, 64, 100]) {
            let p = values(&mut random, degree + 1);
            let mut options = Options::new();
            options.set_basis(if random.bool() { Basis::Power } else { Basis::Bernstein });
            let mut expected = find_roots(&p, options.clone().set_root_finder(RootFinder::Pencil)).unwrap();
            assert_eq!(expected.len(), degree);
            assert_same_roots(&find_roots(&p, &options).unwrap(), &expected);
            assert_same_roots(find_roots_batch(&[&p], &options, 1).unwrap().get(0).unwrap(), &expected);
            expected.retain(|root| root.im == 0.0 && (0.0..=1.0).contains(&root.re));
            assert_same_roots(real_roots(&p, &options, &mut [Root::default(); 100]).unwrap(), &expected);
        }
    });
}

#[test]
fn every_root_finder_gives_planted_multiplicities() {
    on_every_path(|| {
        for multiplicities in [[2, 1], [1, 2], [2, 2], [3, 1], [2, 4]] {
            let expected =
                [0, 1].map(|k| Root { re: [0.3, 0.8][k], im: 0.0, multiplicity: multiplicities[k] });
            let factors = expected
                .iter()
                .flat_map(Root::copies)
                .map(|x| Polynomial::new(&[-x.re, 1.0 - x.re]).unwrap());
            let product = factors.reduce(|p, factor| p.product(&factor).unwrap()).unwrap();
            let p = product.coefficients();

            let options = Options::new();
            assert_same_roots(&find_roots(p, &options).unwrap(), &expected);
            assert_same_roots(find_roots_batch(&[p], &options, 1).unwrap().get(0).unwrap(), &expected);
            assert_same_roots(real_roots(p, &options, &mut [Root::default(); 6]).unwrap(), &expected);
        }
    });
}

#[test]
fn a_planted_divisor_comes_back_alone_and_in_a_batch() {
    on_every_path(|| {
        let mut random = Rng::with_seed(4);
        for len in (2..7).cycle().take(50) {
            let divisor = Polynomial::new(&values(&mut random, len)).unwrap();
            let [p, q] = [3, 4]
                .map(|len| divisor.product(&Polynomial::new(&values(&mut random, len)).unwrap()).unwrap());
            let pair = [p.coefficients(), q.coefficients()];
            let options = Options::new();
            let expected = find_roots(divisor.coefficients(), &options).unwrap();
            assert_same_roots(gcd_many(&pair, &options).unwrap().roots().unwrap(), &expected);
            assert_same_roots(
                &find_roots(gcd_batch(&[pair], &options, 1).unwrap().get(0).unwrap(), &options).unwrap(),
                &expected,
            );
        }
    });
}

/// Above degree 32, curves take the general path, which has no vector kernel.
#[test]
fn quick_paths_agree_with_the_same_curves_at_degree_33() {
    on_every_path(|| {
        let mut random = Rng::with_seed(5);
        let [mut quick, mut general] = [Hits::new(), Hits::new()];
        for (count, len) in [2, 3, 4, 4, 7, 12].into_iter().cycle().take(600).enumerate() {
            let other_len = [len, 2, len][count / 6 % 3];
            let [a, mut b] = [len, other_len]
                .map(|len| (0..len).map(|_| [random.f64(), random.f64()]).collect::<Vec<_>>());
            if count % 7 == 0 {
                b[0] = a[len - 1];
            }
            let weights: Vec<f64> = (0..len).map(|_| 1.0 + (count % 5 / 3) as f64 * random.f64()).collect();
            let a = Curve::rational(&a, &weights).unwrap();
            intersect(&a, &Curve::new(&b).unwrap(), 0.0, &mut quick).unwrap();

            let [x, y] = [0, 1].map(|k| {
                let coordinate: Vec<f64> = b.iter().map(|point| point[k]).collect();
                algebra::poly::product::elevate(Basis::Bernstein, &coordinate, 34 - other_len)
            });
            let raised: Vec<[f64; 2]> = x.into_iter().zip(y).map(Into::into).collect();
            intersect(&a, &Curve::new(&raised).unwrap(), 0.0, &mut general).unwrap();

            let is_same =
                |(a, b): (&Hit, &Hit)| a.multiplicity == b.multiplicity && (a.s - b.s).abs() < 1e-12;
            assert!(
                quick.len() == general.len() && quick.iter().zip(&general).all(is_same),
                "{quick:?} {general:?}"
            );
        }
    });
}
