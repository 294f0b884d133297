//! Races on cubic B-splines in the plane. An intersection's answer is the x of each hit, and of both ends of an overlap.
//!
//! Both curves of a pair have their control points at x = 0, 1, 2, …, and so the same x at each parameter. They meet
//! where the difference of their heights is zero, which needs no intersection to tell.

use crate::inputs::{cubic_spline, wave};
use crate::measure::Table;
use crate::native::{Handle, OpenCascade};
use agcd::{HitKind, Hits, Spline};
use fastrand::Rng;

const SPANS: usize = 20;
const TOLERANCE: f64 = 1e-7;
/// Reference answers come from this many points on each curve.
const SAMPLES: usize = 200 * SPANS;

struct Pair {
    own: [Spline; 2],
    peer: [Handle; 2],
    expected: Vec<f64>,
}

fn samples(spline: &Spline) -> Vec<[f64; 3]> {
    (0..=SAMPLES).map(|k| spline.point((k * SPANS) as f64 / SAMPLES as f64).unwrap()).collect()
}

fn sign_changes([a, b]: &[Spline; 2]) -> Vec<f64> {
    let gaps: Vec<[f64; 2]> = samples(a).iter().zip(samples(b)).map(|(p, q)| [p[0], p[1] - q[1]]).collect();
    let changes = gaps.windows(2).filter(|pair| pair[0][1] * pair[1][1] < 0.0);
    changes
        .map(|pair| pair[0][0] + (pair[1][0] - pair[0][0]) * pair[0][1] / (pair[0][1] - pair[1][1]))
        .collect()
}

/// How much higher each control point of the second curve is, and the knots at which contacts begin or end.
fn contact(kind: &str, random: &mut Rng) -> (Vec<f64>, Vec<usize>) {
    let mut lift: Vec<f64> = (0..SPANS + 3).map(|_| 0.2 + random.f64()).collect();
    let knot = random.usize(3..SPANS / 2);
    match kind {
        // At an inner knot the height is (1, 4, 1)/6 of three control points, and the slope (−1, 0, 1)/2.
        "touching at a knot" => {
            [lift[knot + 1], lift[knot + 2]] = [-0.5 * lift[knot], lift[knot]];
            (lift, vec![knot])
        }
        "overlapping" => {
            lift[knot..knot + 9].fill(0.0);
            (lift, vec![knot, knot + 6])
        }
        _ => (lift.iter().map(|lift| lift - 0.7).collect(), Vec::new()),
    }
}

fn pair(
    peer: &OpenCascade,
    points: [Vec<[f64; 2]>; 2],
    expected: impl FnOnce(&[Spline; 2]) -> Vec<f64>,
) -> Pair {
    let own = points.each_ref().map(|points| cubic_spline(points));
    Pair { expected: expected(&own), own, peer: points.map(|points| peer.cubic(&points)) }
}

fn intersections(table: &mut Table, peer: &OpenCascade, random: &mut Rng) {
    let mut hits = Hits::new();
    for (kind, count) in [("crossing", 100), ("touching at a knot", 30), ("overlapping", 10)] {
        let make = |_| {
            let points = wave(random, SPANS);
            let (lift, knots) = contact(kind, random);
            let lifted = points.iter().zip(lift).map(|(&[x, y], lift)| [x, y + lift]).collect();
            pair(peer, [points, lifted], |own| match knots.is_empty() {
                true => sign_changes(own),
                false => knots.iter().map(|&knot| own[0].point(knot as f64).unwrap()[0]).collect(),
            })
        };
        let inputs: Vec<Pair> = (0..count).map(make).collect();

        let ours = |Pair { own: [a, b], .. }: &Pair, answer: &mut Vec<f64>| {
            a.intersect(b, TOLERANCE, &mut hits).unwrap();
            for hit in &hits {
                answer.push(hit.point[0]);
                answer.extend((hit.kind == HitKind::Overlap).then(|| a.point(hit.s_end).unwrap()[0]));
            }
        };
        // An overlap that parts as a cubic stays within the tolerance for a hundredth of a span more.
        let is_right = |pair: &Pair, answer: &[f64]| {
            let is_found = |x: &f64| answer.iter().any(|found| (found - x).abs() <= 0.02);
            answer.len() == pair.expected.len() && pair.expected.iter().all(is_found)
        };
        let theirs = |pair: &Pair, answer: &mut Vec<f64>| peer.intersect(pair.peer, TOLERANCE, answer);
        table.race((format!("Splines, {kind}"), "Open CASCADE"), &inputs, ours, theirs, is_right);
    }
}

fn least_distance(points: &[[f64; 3]], others: &[[f64; 3]]) -> f64 {
    let squares =
        points.iter().flat_map(|p| others.iter().map(|q| (p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2)));
    squares.fold(f64::INFINITY, f64::min).sqrt()
}

/// Right: no further than the nearest samples, and nearer only by what lies between samples.
fn is_least(sampled: f64, answer: &[f64]) -> bool {
    (sampled - 0.01..=sampled + 1e-9).contains(&answer[0])
}

fn distances(table: &mut Table, peer: &OpenCascade, random: &mut Rng) {
    let apart = |_| {
        let above = wave(random, SPANS).into_iter().map(|[x, y]| [x, y + 2.5]).collect();
        pair(peer, [wave(random, SPANS), above], |[a, b]| vec![least_distance(&samples(a), &samples(b))])
    };
    let pairs: Vec<Pair> = (0..10).map(apart).collect();

    let query = |k: usize| {
        let pair = &pairs[k % pairs.len()];
        let [x, y] = [SPANS as f64 * random.f64(), 4.0 * random.f64() - 2.0];
        (pair, [x, y], least_distance(&samples(&pair.own[0]), &[[x, y, 0.0]]))
    };
    table.race(
        ("Nearest point of a spline".into(), "Open CASCADE"),
        &(0..500).map(query).collect::<Vec<_>>(),
        |(pair, point, _), answer| answer.push(pair.own[0].nearest(point).unwrap().distance),
        |(pair, point, _), answer| answer.push(peer.nearest(pair.peer[0], *point)),
        |query, answer| is_least(query.2, answer),
    );
    table.race(
        ("Distance of two splines".into(), "Open CASCADE"),
        &pairs,
        |pair, answer| answer.push(pair.own[0].distance(&pair.own[1]).unwrap().distance),
        |pair, answer| answer.push(peer.distance(pair.peer)),
        |pair, answer| is_least(pair.expected[0], answer),
    );
}

pub fn race(table: &mut Table) {
    let Some(peer) = OpenCascade::load() else { return };
    let mut random = Rng::with_seed(12);
    intersections(table, &peer, &mut random);
    distances(table, &peer, &mut random);
}
