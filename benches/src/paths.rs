//! What each quick path buys: `make bench-paths`.

use crate::inputs::{hills, planted_pair, product, values, with_roots_inside};
use crate::measure::best_times;
use agcd::QuickPath::{self, *};
use agcd::{Curve, Hits, Options, Parameter, Placement, Root, Spline, Surface, without};
use fastrand::Rng;
use std::cell::RefCell;
use std::hint::black_box;

const COUNT: usize = 200;
const TOLERANCE: f64 = 1e-9;

/// Times `solve` on all the `inputs`, with the `path` and without it.
fn row<I, R>(path: QuickPath, workload: &str, inputs: &[I], solve: impl Fn(&I) -> R) {
    let each = || inputs.iter().for_each(|input| drop(black_box(solve(input))));
    let [quick, general] = best_times([&mut || each(), &mut || without(&[path], each)]);
    println!("| {path:?} | {workload} | {:.2} | {:.1} |", quick * 1e6 / inputs.len() as f64, general / quick);
}

fn inputs<I>(mut make: impl FnMut(&mut Rng) -> I) -> Vec<I> {
    let mut random = Rng::with_seed(21);
    (0..COUNT).map(|_| make(&mut random)).collect()
}

fn polynomials() {
    let options = Options::new();
    let roots = |p: &Vec<f64>| agcd::find_roots(p, &options).unwrap();
    let degree = |[p, q]: &[Vec<f64>; 2]| agcd::gcd(p, q, &options).unwrap().degree();

    let quartics = inputs(|random| values(random, 5));
    row(SeparatedRoots, "All roots, degree 4", &quartics, roots);
    let doubles = inputs(|random| {
        let factor = with_roots_inside(random, vec![1.0], 1);
        product(&product(&factor, &factor), &values(random, 9))
    });
    row(IsolatedMultiples, "All roots, degree 10, one double", &doubles, roots);
    row(DescartesPieces, "Real roots, degree 4", &quartics, |p| {
        agcd::real_roots(p, &options, &mut [Root::default(); 4]).unwrap().len()
    });

    let noisy = inputs(|random| planted_pair(random, 10, 5, 1e-11));
    row(SimpleCommonRoots, "GCD, degree 10, noisy", &noisy, degree);
    row(FitOnRoots, "GCD, degree 10, noisy", &noisy, degree);
    let crowded = inputs(|random| {
        let divisor = with_roots_inside(random, vec![1.0], 8);
        [0; 2].map(|_| with_roots_inside(random, divisor.clone(), 10))
    });
    row(GreedyDivisor, "GCD, degree 18, roots in [0, 1]", &crowded, degree);
    let triples = inputs(|random| {
        let factor = with_roots_inside(random, vec![1.0], 4);
        product(&product(&factor, &factor), &factor)
    });
    row(Projection, "All roots, four triple ones in [0, 1]", &triples, roots);

    let batch: Vec<&[f64]> = quartics.iter().map(Vec::as_slice).collect();
    row(BatchLanes, "A batch of 200 quartics", &[batch], |batch| {
        agcd::find_roots_batch(batch, &options, 1).unwrap()
    });
}

fn contacts() {
    let hits = RefCell::new(Hits::new());
    let cubic = |random: &mut Rng| [0; 4].map(|_| [random.f64(), random.f64()]);
    let count = |[a, b]: &[Vec<[f64; 2]>; 2]| {
        let [a, b] = [a, b].map(|points| Curve::new(points).unwrap());
        agcd::intersect(&a, &b, TOLERANCE, &mut hits.borrow_mut()).unwrap();
    };

    let lines = inputs(|random| [cubic(random).to_vec(), cubic(random)[..2].to_vec()]);
    row(SegmentCrossings, "A cubic and a segment", &lines, count);
    row(PlanarSearch, "Two cubics", &inputs(|random| [0; 2].map(|_| cubic(random).to_vec())), count);
    let copies = inputs(|random| {
        let points = cubic(random);
        [points.to_vec(), points.into_iter().rev().collect()]
    });
    row(Coincidence, "A cubic and its reverse", &copies, count);

    // Each arm advances along x, as the edges of an outline do.
    let arm = |random: &mut Rng, sign: f64| {
        let point = |k: u8| [sign * f64::from(k), f64::from(k) * (random.f64() - 0.5)];
        (0..4).map(point).collect::<Vec<_>>()
    };
    let joined = inputs(|random| [arm(random, 1.0), arm(random, -1.0)]);
    row(JointProof, "Cubics, joined", &joined, count);
    row(JointVerdict, "Cubics, joined", &joined, count);
    let spline = |points: &Vec<[f64; 2]>| Spline::new(points, 3, &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0]).unwrap();
    let splines: Vec<[Spline; 2]> = joined.iter().map(|pair| pair.each_ref().map(spline)).collect();
    row(JointVerdict, "Splines, joined", &splines, |[a, b]| {
        a.intersect(b, TOLERANCE, &mut hits.borrow_mut())
    });
}

fn surfaces() {
    let (hits, sheet) = (RefCell::new(Hits::new()), hills(&mut Rng::with_seed(1), 8)());
    let points = inputs(|random| [2.0 + 3.0 * random.f64(), 2.0 + 3.0 * random.f64(), 2.0]);
    row(PlainCrossing, "A ray and a bicubic sheet", &points, |&point| {
        sheet.intersect_ray(point, [0.1, 0.2, -1.0], TOLERANCE, &mut hits.borrow_mut())
    });
    let lying: Vec<Spline> =
        points[..4].iter().map(|point| sheet.isocurve(Parameter::U, point[0]).unwrap()).collect();
    row(FootTrack, "A curve on that sheet, at 10⁻⁶", &lying, |curve| {
        curve.intersect_surface(&sheet, 1e-6, &mut hits.borrow_mut())
    });
    let ring = Surface::torus(&Placement::default(), 4.0, 1.0, None).unwrap();
    row(ProfileNearest, "The nearest point of a torus", &points, |&point| ring.nearest(point));
}

pub fn report() {
    println!("| Quick path | Workload | µs | Times as long without it |\n|---|---|--:|--:|");
    polynomials();
    contacts();
    surfaces();
}
