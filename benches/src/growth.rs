//! Time and peak memory at ten times the size.

use crate::inputs::{cubic_spline, hills, planted_pair, values, wave};
use crate::measure::cost;
use agcd::{Curve, Fill, Hits, Options, Region, Spline};
use fastrand::Rng;

/// `prepare` makes the work of a size. Its time is the least of three runs.
fn row<W: Fn()>(workload: &str, size: usize, prepare: impl Fn(usize) -> W) {
    let [small, large] = [size, 10 * size].map(|size| {
        let work = prepare(size);
        (0..3)
            .map(|_| cost(&work))
            .fold((f64::INFINITY, 0.0), |least, (seconds, megabytes, ())| (seconds.min(least.0), megabytes))
    });
    let times = large.0 / small.0;
    let memories = large.1 / small.1;
    println!(
        "| {workload} | {size} | {:.2} | {:.1} | {times:.1} | {:.2} | {:.1} | {memories:.1} |",
        1e3 * small.0,
        1e3 * large.0,
        small.1,
        large.1
    );
}

/// Cubics in unit boxes, scattered one to a unit of area.
fn scattered(count: usize, threads: usize) -> impl Fn() {
    let mut random = Rng::with_seed(6);
    let side = (count as f64).sqrt();
    let cubic = |_| {
        let corner = [side * random.f64(), side * random.f64()];
        [0; 4].map(|_| corner.map(|x| x + random.f64()))
    };
    let points: Vec<[[f64; 2]; 4]> = (0..count).map(cubic).collect();
    move || {
        let curves: Vec<Curve> = points.iter().map(|points| Curve::new(points).unwrap()).collect();
        agcd::intersect_all(&curves, 1e-9, threads, &mut Hits::new()).unwrap();
    }
}

/// Prepares two splines from these seeds, and intersects them.
fn splines(spans: usize, seeds: [u64; 2]) -> impl Fn() {
    let points = seeds.map(|seed| wave(&mut Rng::with_seed(seed), spans));
    move || {
        let mut hits = Hits::new();
        cubic_spline(&points[0]).intersect(&cubic_spline(&points[1]), 1e-7, &mut hits).unwrap();
        assert_eq!(hits.len() == 1, seeds[0] == seeds[1]);
    }
}

/// The segments of a wavy ring whose joints do not quite meet, moved along x by `shift`.
fn ring(count: usize, shift: f64) -> Vec<Spline> {
    let corner = |k: f64| {
        let angle = std::f64::consts::TAU * k / count as f64;
        let radius = count as f64 + (0.7 * k).sin() * (0.5 * angle).sin();
        [shift + radius * angle.cos(), radius * angle.sin()]
    };
    let segment = |k: usize| Spline::new(&[corner(k as f64), corner(k as f64 + 1.0 - 1e-6)], 1, &[0.0, 1.0]);
    (0..count).map(|k| segment(k).unwrap()).collect()
}

fn regions() {
    let joined = |pieces: &[Spline]| Spline::join(pieces, None, 1e-4).unwrap();
    row("A join and its area, by pieces", 20_000, |count| {
        let pieces = ring(count, 0.0);
        move || assert!(joined(&pieces).area().unwrap() > 0.0)
    });
    row("10,000 points in a region, by spans", 20_000, |count| {
        let region = Region::new(&[joined(&ring(count, 0.0))], Fill::NonZero).unwrap();
        let coordinates: Vec<f64> =
            values(&mut Rng::with_seed(16), 20_000).iter().map(|x| x * count as f64).collect();
        move || drop(region.classify_many(coordinates.as_chunks().0, 1e-6, 1).unwrap())
    });
    row("A loop clipped by its near copy, by spans", 5000, |count| {
        let [own, other] = [0.0, 2e-6].map(|shift| joined(&ring(count, shift)));
        move || Region::new(&[&other], Fill::NonZero).unwrap().clip(&own, 1e-6, &mut Hits::new()).unwrap()
    });
}

pub fn report() {
    println!(
        "\n| Workload | Size | ms | ms at 10× | Growth | MB | MB at 10× | Growth |\n|---|--:|--:|--:|--:|--:|--:|--:|"
    );
    row("All pairs of cubics, one thread", 100_000, |count| scattered(count, 1));
    row("All pairs of cubics, two threads", 100_000, |count| scattered(count, 2));
    row("Two splines that cross, by spans", 20_000, |spans| splines(spans, [13, 14]));
    row("Two splines that overlap, by spans", 20_000, |spans| splines(spans, [13, 13]));
    row("10,000 nearest points, by spans", 20_000, |spans| {
        let mut random = Rng::with_seed(15);
        let spline = cubic_spline(&wave(&mut random, spans));
        let points: Vec<f64> =
            (0..10_000).flat_map(|_| [spans as f64 * random.f64(), 4.0 * random.f64()]).collect();
        move || drop(spline.nearest_many(&points, 1).unwrap())
    });
    regions();
    let side = |points: usize| (points as f64).sqrt().round() as usize;
    row("A bicubic surface prepared, by points", 100_000, |points| {
        let make = hills(&mut Rng::with_seed(1), side(points));
        move || drop(make())
    });
    row("10,000 nearest points on it", 100_000, |points| {
        let (sheet, mut random) = (hills(&mut Rng::with_seed(1), side(points))(), Rng::with_seed(2));
        let targets: Vec<[f64; 3]> = (0..10_000)
            .map(|_| [side(points) as f64, side(points) as f64, 3.0].map(|size| size * random.f64()))
            .collect();
        move || drop(sheet.nearest_many(&targets, 1))
    });
    row("Its level curves, by points", 10_000, |points| {
        let sheet = hills(&mut Rng::with_seed(1), side(points))();
        move || drop(sheet.intersect_plane([0.0, 0.0, 0.3], [0.0, 0.0, 1.0], 1e-6).unwrap())
    });
    row("Its section with another, by points", 1_000, |points| {
        let [a, b] = [1, 2].map(|seed| hills(&mut Rng::with_seed(seed), side(points))());
        move || drop(a.intersect(&b, 1e-6).unwrap())
    });
    row("Batch of quartics", 100_000, |count| {
        let coefficients = values(&mut Rng::with_seed(7), 5 * count);
        move || {
            drop(
                agcd::find_roots_batch(&coefficients.chunks(5).collect::<Vec<_>>(), &Options::new(), 1)
                    .unwrap(),
            )
        }
    });
    row("Roots, by degree", 100, |degree| {
        let p = values(&mut Rng::with_seed(8), degree + 1);
        move || drop(agcd::find_roots(&p, &Options::new()).unwrap())
    });
    row("GCD with half the roots common, by degree", 100, |degree| {
        let [p, q] = planted_pair(&mut Rng::with_seed(9), degree, degree / 2, 0.0);
        move || assert!(agcd::gcd(&p, &q, &Options::new()).unwrap().degree() >= degree / 2)
    });
}
