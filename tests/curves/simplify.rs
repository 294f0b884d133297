//! Curves whose degree only noise keeps up.

use crate::common::curves::{Bezier, distance};
use crate::common::polynomials::product;
use crate::common::{for_seeds, uniform};
use agcd::{Curve, simplify};

#[test]
fn a_factor_or_an_elevation_is_removed_under_noise_near_the_tolerance() {
    for_seeds(200, |random| {
        let degree = random.usize(1..=4);
        let mut curve = Bezier::random(random, degree, false);
        if random.bool() {
            let weights: Vec<f64> = (0..=degree).map(|_| uniform(random, 0.5, 2.0)).collect();
            let factor: Vec<f64> = (0..random.usize(2..=4)).map(|_| uniform(random, 0.5, 2.0)).collect();
            let own = curve.weighted(&weights).control;
            let times_factor = |k: usize| {
                product(
                    agcd::Basis::Bernstein,
                    &[&own.iter().map(|point| point[k]).collect::<Vec<_>>(), &factor],
                )
            };
            let components = [0, 1, 2, 3].map(times_factor);
            curve.control =
                (0..components[0].len()).map(|j| [0, 1, 2, 3].map(|k| components[k][j])).collect();
        } else {
            curve = curve.elevated(random.usize(1..=4));
        }

        // Each inner point moves by 0.9 of the tolerance.
        let tolerance = 10f64.powf(uniform(random, -9.0, -3.0));
        let last = curve.control.len() - 1;
        for point in &mut curve.control[1..last] {
            let (sin, cos) = uniform(random, 0.0, 6.3).sin_cos();
            point[0] += 0.9 * tolerance * cos * point[3];
            point[1] += 0.9 * tolerance * sin * point[3];
        }

        let simple = curve.with_view(|view| simplify(&view, tolerance)).unwrap();
        assert!(simple.weights.len() <= degree + 1);
        let simple = Bezier::plane(simple.points.as_chunks().0).weighted(&simple.weights);
        assert!(
            (0..=200)
                .map(|k| k as f64 / 200.0)
                .all(|t| distance(curve.at(t), simple.at(t)) <= 1.001 * tolerance)
        );
    });
}

#[test]
fn a_curve_shorter_than_the_tolerance_keeps_both_ends() {
    let points = [[0.0, 0.0], [3e-8, 1e-8], [1e-7, 0.0]];
    assert_eq!(simplify(&Curve::new(&points).unwrap(), 1e-6).unwrap().points, [0.0, 0.0, 1e-7, 0.0]);
}
