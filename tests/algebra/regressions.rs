//! Inputs that once failed, from regressions.txt.

use agcd::{Basis, Options, Tolerance, find_roots, find_roots_batch, gcd_of};

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

#[test]
fn each_gives_its_right_answer() {
    let lines = include_str!("regressions.txt").lines();
    let cases: Vec<&str> = lines.filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    assert!(!cases.is_empty());
    for case in cases {
        let fields: Vec<&str> = case.split('|').map(str::trim).collect();
        let mut options = Options::new();
        options.set_basis(if fields[0] == "power" { Basis::Power } else { Basis::Bernstein });
        if let [tolerance] = numbers(fields[1])[..] {
            options.set_tolerance(Tolerance::Relative(tolerance)).unwrap();
        }

        let expected = numbers(fields[2]);
        let polys: Vec<Vec<f64>> = fields[3..].iter().map(|field| numbers(field)).collect();
        if let [p] = &polys[..] {
            let batch = find_roots_batch(&[p], &options, 1).unwrap();
            for roots in [&find_roots(p, &options).unwrap(), batch.get(0).unwrap()] {
                let found: Vec<f64> =
                    roots.iter().flat_map(|root| [root.re, root.multiplicity as f64]).collect();
                crate::common::assert_close(&found, &expected, 1e-9);
            }
        } else {
            let degree = gcd_of(&polys, &options).unwrap().degree();
            assert!(
                (expected[0]..=expected[expected.len() - 1]).contains(&(degree as f64)),
                "{degree}: {case}"
            );
        }
    }
}
