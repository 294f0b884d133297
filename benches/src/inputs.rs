//! Seeded polynomials and splines.

use agcd::{Polynomial, Spline};
use fastrand::Rng;

pub fn values(random: &mut Rng, len: usize) -> Vec<f64> {
    (0..len).map(|_| 2.0 * random.f64() - 1.0).collect()
}

pub fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    let [a, b] = [a, b].map(|coefficients| Polynomial::new(coefficients).unwrap());
    a.product(&b).unwrap().coefficients().to_vec()
}

pub fn power_product(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; a.len() + b.len() - 1];
    for (shift, x) in a.iter().enumerate() {
        product[shift..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
    }
    product
}

pub fn binomials(degree: usize) -> Vec<f64> {
    (0..=degree)
        .scan(1.0, |next, k| Some(std::mem::replace(next, *next * (degree - k) as f64 / (k + 1) as f64)))
        .collect()
}

/// Two Bernstein polynomials with a random common factor, and relative noise on each coefficient.
pub fn planted_pair(random: &mut Rng, degree: usize, common: usize, noise: f64) -> [Vec<f64>; 2] {
    let divisor = values(random, common + 1);
    [0; 2].map(|_| {
        let multiple = product(&divisor, &values(random, degree - common + 1));
        multiple
            .iter()
            .zip(values(random, degree + 1))
            .map(|(a, change)| a * (1.0 + noise * change))
            .collect()
    })
}

/// The control points of a curve that is a graph over x, with heights in [−1, 1].
pub fn wave(random: &mut Rng, spans: usize) -> Vec<[f64; 2]> {
    values(random, spans + 3).into_iter().enumerate().map(|(k, y)| [k as f64, y]).collect()
}

/// The clamped cubic whose knots are the whole numbers.
pub fn cubic_spline(points: &[[f64; 2]]) -> Spline {
    let knots: Vec<f64> = (0..points.len() + 4).map(|k| (k.clamp(3, points.len()) - 3) as f64).collect();
    Spline::new(points, 3, &knots).unwrap()
}

/// `poly` times a factor for each of `count` roots in [0, 1].
pub fn with_roots_inside(random: &mut Rng, poly: Vec<f64>, count: usize) -> Vec<f64> {
    (0..count).map(|_| random.f64()).fold(poly, |poly, root| product(&poly, &[-root, 1.0 - root]))
}

/// A bicubic sheet with `side` × `side` control points, one to a unit of area, and heights up to 1.
pub fn hills(random: &mut Rng, side: usize) -> impl Fn() -> agcd::Surface + use<> {
    let point = |k: usize| [(k / side) as f64, (k % side) as f64, random.f64()];
    let points: Vec<[f64; 3]> = (0..side * side).map(point).collect();
    let knots: Vec<f64> = (0..side + 4).map(|k| k as f64 - 2.0).collect();
    move || {
        agcd::Surface::new(
            &agcd::Net { points: &points, weights: None, counts: [side; 2] },
            [3; 2],
            [&knots; 2],
        )
        .unwrap()
    }
}
