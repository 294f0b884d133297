//! Batches beside a loop of single calls.

use crate::inputs::planted_pair;
use crate::measure::best_times;
use agcd::{Options, Tolerance};
use fastrand::Rng;
use std::hint::black_box;

const COUNT: usize = 20_000;

fn row(workload: &str, degree: usize, mut single: impl FnMut(), batch: impl Fn(usize)) {
    let [single, one, two] = best_times([&mut single, &mut || batch(1), &mut || batch(2)]);
    println!(
        "| {workload} | {degree} | {:.2} | {:.1} | {:.1} |",
        one * 1e6 / COUNT as f64,
        single / one,
        one / two
    );
}

pub fn report() {
    println!(
        "\n| Batch | Degree | µs a problem | Over a loop | Two threads over one |\n|---|--:|--:|--:|--:|"
    );
    let mut random = Rng::with_seed(5);
    let default = Options::new();
    let mut by_roots = Options::new();
    by_roots.set_tolerance(Tolerance::Root(1e-6)).unwrap();
    let workloads = [
        ("Roots", 0, 0.0),
        ("GCD, coprime", 0, 0.0),
        ("GCD, exact factor", 2, 0.0),
        ("GCD, noisy factor", 2, 1e-11),
        ("GCD, root tolerance", 2, 1e-11),
    ];
    for (workload, common, noise) in workloads {
        for degree in [3, 4, 6] {
            let owned: Vec<_> =
                (0..COUNT).map(|_| planted_pair(&mut random, degree, common, noise)).collect();
            let pairs: Vec<[&[f64]; 2]> = owned.iter().map(|[p, q]| [&p[..], &q[..]]).collect();
            let options = if workload.contains("root tolerance") { &by_roots } else { &default };
            if workload == "Roots" {
                let polys: Vec<&[f64]> = pairs.iter().map(|pair| pair[0]).collect();
                let single =
                    || polys.iter().for_each(|p| drop(black_box(agcd::find_roots(p, options).unwrap())));
                row(workload, degree, single, |threads| {
                    drop(black_box(agcd::find_roots_batch(&polys, options, threads).unwrap()))
                });
            } else {
                // The loop asks only for the degree, which spares it some work that the batch does.
                let single = || {
                    pairs.iter().for_each(|[p, q]| _ = black_box(agcd::gcd(p, q, options).unwrap().degree()))
                };
                row(workload, degree, single, |threads| {
                    drop(black_box(agcd::gcd_batch(&pairs, options, threads).unwrap()))
                });
            }
        }
    }
}
