//! The most time and memory found on input that is built to be hard.

use crate::inputs::{power_product, product, values};
use crate::measure::cost;
use agcd::{Basis, Curve, Hits, Options, RootFinder, Tolerance};
use fastrand::Rng;

/// Pairs of this degree, each with a name.
fn families(basis: Basis, degree: usize) -> Vec<(&'static str, [Vec<f64>; 2])> {
    let mut random = Rng::with_seed(10);
    let multiply = |a: &[f64], b: &[f64]| {
        let product = if basis == Basis::Power { power_product(a, b) } else { product(a, b) };
        let top = product.iter().fold(0.0, |top, x| x.abs().max(top));
        product.iter().map(|x| x / top).collect::<Vec<f64>>()
    };
    let linear = |x: f64| if basis == Basis::Power { [0.5 - x, 0.5] } else { [-x, 1.0 - x] };
    let with_roots = |root: &mut dyn FnMut(usize) -> f64| {
        (0..degree).fold(vec![1.0], |p, k| multiply(&p, &linear(root(k))))
    };
    let divisor = values(&mut random, degree / 2 + 1);
    let mut noisy = || {
        let multiple = multiply(&divisor, &values(&mut random, degree - degree / 2 + 1));
        multiple.iter().map(|a| a * (1.0 + 1e-11 * random.f64())).collect()
    };
    vec![
        ("noisy factor", [noisy(), noisy()]),
        ("crowded real roots", [0; 2].map(|_| with_roots(&mut |_| random.f64()))),
        ("high multiplicity", [3, 4].map(|count| with_roots(&mut |k| 0.1 + 0.2 * (k % count) as f64))),
        (
            "smooth",
            [3.0, 5.0].map(|rate| (0..=degree).map(|k| (rate * k as f64 / degree as f64).cos()).collect()),
        ),
    ]
}

/// Computes a GCD with every accessor, or the roots of one input.
fn exercise(polys: &[&[f64]], options: &Options) -> agcd::Result<()> {
    if let [p] = polys {
        return agcd::find_roots(p, options).map(drop);
    }
    let result = agcd::gcd_many(polys, options)?;
    result.roots()?;
    result.root_distance(0)?;
    result.condition()?;
    result.is_maximal().map(drop)
}

fn polynomials(basis: Basis, degree: usize) {
    let with = |tolerance, r| {
        Options::new().set_basis(basis).set_tolerance(tolerance).unwrap().set_norm(r).unwrap().clone()
    };
    let mut settings = vec![
        ("roots", 1, with(Tolerance::Relative(1e-10), 2.0)),
        ("GCD", 2, with(Tolerance::Relative(1e-10), 2.0)),
        ("GCD, ∞-norm", 2, with(Tolerance::Relative(1e-4), f64::INFINITY)),
        ("GCD, root tolerance", 2, with(Tolerance::Root(1e-2), 1.0)),
        ("GCD, fixed degree", 2, with(Tolerance::Root(0.0), 2.0).set_degree(degree / 3).unwrap().clone()),
    ];
    if basis == Basis::Bernstein {
        settings.push(("GCD of nine", 9, with(Tolerance::Relative(1e-10), 2.0)));
        settings.push((
            "GCD, pencil",
            2,
            with(Tolerance::Root(1e-6), 2.0).set_root_finder(RootFinder::Pencil).clone(),
        ));
    }
    let families = families(basis, degree);
    for (call, count, options) in settings {
        let mut slowest = (0.0, "");
        let mut memory = 0.0;
        let mut refused = 0;
        for (family, pair) in &families {
            let polys: Vec<&[f64]> = (0..count).map(|k| &pair[k % 2][..]).collect();
            let (seconds, megabytes, outcome) = cost(|| exercise(&polys, &options));
            slowest = if seconds > slowest.0 { (seconds, family) } else { slowest };
            (memory, refused) = (megabytes.max(memory), refused + usize::from(outcome.is_err()));
        }
        println!(
            "| {basis:?} {degree} | {call} | {:.2} | {} | {memory:.0} | {refused} of {} |",
            slowest.0,
            slowest.1,
            families.len()
        );
    }
}

/// Curves of degree 64: a tangle with itself nearly, and two waves that cross everywhere.
fn curves() {
    let mut random = Rng::with_seed(11);
    let tangle: Vec<[f64; 2]> = (0..65)
        .map(|k| [0; 2].map(|_| (random.f64() - 0.5) * 1.5f64.powi(32 - (k - 32i32).abs()).sqrt()))
        .collect();
    let nudged: Vec<[f64; 2]> = tangle.iter().map(|point| point.map(|x| x + 4e-9 * random.f64())).collect();
    let wave: Vec<[f64; 2]> = (0..65).map(|k| [f64::from(k) / 64.0, f64::from(1 - k % 2 * 2)]).collect();
    let across: Vec<[f64; 2]> = wave.iter().map(|&[x, y]| [y + 0.5, x - 0.5]).collect();
    let pairs = [
        ("nearly equal tangles", &tangle, &nudged),
        ("equal tangles", &tangle, &tangle),
        ("waves", &wave, &across),
    ];
    let costs = pairs.map(|(name, a, b)| {
        (cost(|| agcd::intersect(&Curve::new(a)?, &Curve::new(b)?, 1e-9, &mut Hits::new())), name)
    });
    let ((seconds, ..), name) = costs.iter().max_by(|a, b| a.0.0.total_cmp(&b.0.0)).unwrap();
    let (memory, refused) = costs
        .iter()
        .fold((0.0, 0), |(most, count), (cost, _)| (cost.1.max(most), count + usize::from(cost.2.is_err())));
    println!(
        "| Curves 64 | intersection | {seconds:.2} | {name} | {memory:.0} | {refused} of {} |",
        costs.len()
    );
}

pub fn report() {
    println!("\n| Input | Call | Most seconds | On | Most MB | Refused |\n|---|---|--:|---|--:|--:|");
    curves();
    polynomials(Basis::Bernstein, 100);
    polynomials(Basis::Bernstein, 1000);
    polynomials(Basis::Power, 2048);
}
