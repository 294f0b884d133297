//! The slowest single call up to degree 30, over many inputs whose roots crowd.

use crate::inputs::{product, values, with_roots_inside};
use crate::measure::cost;
use agcd::{Options, Tolerance};
use fastrand::Rng;

const INPUTS: u64 = 300;

/// Two polynomials of one degree with half their roots in common, which may be multiple, under relative noise.
fn crowded_pair(random: &mut Rng, noise: f64) -> [Vec<f64>; 2] {
    let degree = random.usize(10..=30);
    let highest_multiplicity = random.usize(1..=4);
    let mut extend = |mut poly: Vec<f64>, degree: usize| {
        while poly.len() <= degree {
            let factor = with_roots_inside(random, vec![1.0], 1);
            let multiplicity = random.usize(1..=highest_multiplicity).min(degree + 1 - poly.len());
            poly = (0..multiplicity).fold(poly, |poly, _| product(&poly, &factor));
        }
        poly
    };
    let divisor = extend(vec![1.0], degree / 2);
    [extend(divisor.clone(), degree), extend(divisor, degree)].map(|poly| {
        poly.iter().zip(values(random, degree + 1)).map(|(a, change)| a * (1.0 + noise * change)).collect()
    })
}

/// The least seconds of two runs of `call`, each on what `prepare` gives.
fn seconds<T, R>(prepare: impl Fn() -> T, call: impl Fn(T) -> agcd::Result<R>) -> f64 {
    let once = |prepared: T| cost(|| call(prepared).unwrap()).0;
    once(prepare()).min(once(prepare()))
}

pub fn report() {
    const CALLS: [&str; 6] =
        ["Roots", "Real roots", "GCD", "GCD, ∞-norm", "GCD, fixed degree", "A GCD's roots"];
    let mut times = [const { Vec::new() }; CALLS.len()];
    for seed in 0..INPUTS {
        let mut random = Rng::with_seed(seed);
        let tolerance = [1e-14, 1e-10, 1e-6][seed as usize % 3];
        let [p, q] = &crowded_pair(&mut random, 0.1 * tolerance);
        let mut options = Options::new();
        options.set_tolerance(Tolerance::Relative(tolerance)).unwrap();
        let [mut largest, mut fixed] = [options.clone(), options.clone()];
        largest.set_norm(f64::INFINITY).unwrap();
        fixed.set_degree((p.len() - 1) / 2).unwrap();

        let gcd_with = |options| seconds(|| (), |()| agcd::gcd(p, q, options));
        let each = [
            seconds(|| (), |()| agcd::find_roots(p, &options)),
            seconds(
                || [agcd::Root::default(); 30],
                |mut room| agcd::real_roots(p, &options, &mut room).map(drop),
            ),
            gcd_with(&options),
            gcd_with(&largest),
            gcd_with(&fixed),
            seconds(|| agcd::gcd(p, q, &options).unwrap(), |result| result.roots().map(drop)),
        ];
        times.iter_mut().zip(each).for_each(|(times, time)| times.push(1e3 * time));
    }

    println!("\n| Call | Median ms | 99th percentile | Most |\n|---|--:|--:|--:|");
    for (call, mut times) in CALLS.into_iter().zip(times) {
        times.sort_by(f64::total_cmp);
        let at = |percent: usize| times[(times.len() - 1) * percent / 100];
        println!("| {call} | {:.2} | {:.2} | {:.2} |", at(50), at(99), at(100));
    }
}
