//! Races on planar cubics. An answer is the parameter s of each hit, and both ends of an overlap.

use crate::measure::Table;
use agcd::{Curve, HitKind, Hits};
use fastrand::Rng;
use lyon_geom::euclid::default::{Rotation2D, Vector2D};
use lyon_geom::{CubicBezierSegment, point};

type Cubic = CubicBezierSegment<f64>;

type Maker = fn(&mut Rng) -> Pair;

struct Pair {
    cubics: [Cubic; 2],
    points: [[[f64; 2]; 4]; 2],
    /// Parameters on the first that the answer must hold exactly once.
    expected: Vec<f64>,
}

impl Pair {
    fn new(cubics: [Cubic; 2], expected: Vec<f64>) -> Self {
        Self {
            cubics,
            points: cubics.map(|c| [c.from, c.ctrl1, c.ctrl2, c.to].map(|p| p.to_array())),
            expected,
        }
    }
}

fn cubic(random: &mut Rng) -> Cubic {
    let [from, ctrl1, ctrl2, to] = [0; 4].map(|_| point(100.0 * random.f64(), 100.0 * random.f64()));
    Cubic { from, ctrl1, ctrl2, to }
}

/// Where fine polygons along the two curves cross.
fn polygon_crossings(cubics: [Cubic; 2]) -> Vec<f64> {
    const SIDES: usize = 1000;
    let [a, b] = cubics.map(|c| (0..=SIDES).map(|k| c.sample(k as f64 / SIDES as f64)).collect::<Vec<_>>());
    let mut crossings = Vec::new();
    for (i, p) in a.windows(2).enumerate() {
        for q in b.windows(2) {
            let u = p[1] - p[0];
            let v = q[1] - q[0];
            let apart = q[0] - p[0];
            let s = apart.cross(v) / u.cross(v);
            let t = apart.cross(u) / u.cross(v);
            crossings.extend(
                ((0.0..1.0).contains(&s) && (0.0..1.0).contains(&t)).then_some((i as f64 + s) / SIDES as f64),
            );
        }
    }
    crossings
}

fn crossing(random: &mut Rng) -> Pair {
    let cubics = [cubic(random), cubic(random)];
    Pair::new(cubics, polygon_crossings(cubics))
}

fn touching(random: &mut Rng) -> Pair {
    let a = cubic(random);
    let b = cubic(random);
    let s = 0.2 + 0.6 * random.f64();
    let t = 0.2 + 0.6 * random.f64();
    let angle = |v: Vector2D<f64>| v.y.atan2(v.x);
    let turn = Rotation2D::radians(angle(a.derivative(s)) - angle(b.derivative(t)));
    let [from, ctrl1, ctrl2, to] =
        [b.from, b.ctrl1, b.ctrl2, b.to].map(|p| a.sample(s) + turn.transform_vector(p - b.sample(t)));
    Pair::new([a, Cubic { from, ctrl1, ctrl2, to }], vec![s])
}

fn overlapping(random: &mut Rng) -> Pair {
    let whole = cubic(random);
    let start = 0.1 + 0.4 * random.f64();
    Pair::new([whole.split_range(0.0..0.8), whole.split_range(start..1.0)], vec![start / 0.8, 1.0])
}

/// The second goes on smoothly from the end of the first.
fn joined(random: &mut Rng) -> Pair {
    let a = cubic(random);
    let b = Cubic { from: a.to, ctrl1: a.to + (a.to - a.ctrl2) * (0.5 + random.f64()), ..cubic(random) };
    Pair::new([a, b], vec![1.0])
}

/// The second is straight, and each solver is given only its ends.
fn segments(table: &mut Table, random: &mut Rng) {
    let mut hits = Hits::new();
    let make = |_| {
        let [a, Cubic { from, to, .. }] = [cubic(random), cubic(random)];
        let cubics =
            [a, Cubic { from, ctrl1: from.lerp(to, 1.0 / 3.0), ctrl2: to.lerp(from, 1.0 / 3.0), to }];
        Pair::new(cubics, polygon_crossings(cubics))
    };
    let ours = |Pair { points: [a, b], .. }: &Pair, answer: &mut Vec<f64>| {
        agcd::intersect(&Curve::new(a).unwrap(), &Curve::new(&[b[0], b[3]]).unwrap(), 1e-9, &mut hits)
            .unwrap();
        answer.extend(hits.iter().map(|hit| hit.s));
    };
    let theirs = |Pair { cubics: [a, b], .. }: &Pair, answer: &mut Vec<f64>| {
        answer.extend(a.line_segment_intersections_t(&b.baseline()).iter().map(|hit| hit.0))
    };
    let inputs: Vec<Pair> = (0..2000).map(make).collect();
    let is_right =
        |pair: &Pair, answer: &[f64]| holds_each(pair, answer) && answer.len() == pair.expected.len();
    table.race(("A cubic and a segment".into(), "lyon_geom"), &inputs, ours, theirs, is_right);
}

fn holds_each(pair: &Pair, answer: &[f64]) -> bool {
    let near = |list: &[f64], s: f64| list.iter().filter(|other| (*other - s).abs() <= 1e-4).count();
    pair.expected.iter().all(|&s| near(answer, s) == near(&pair.expected, s))
}

pub fn race(table: &mut Table) {
    let mut random = Rng::with_seed(4);
    let mut hits = Hits::new();
    let kinds: [(_, Maker, _); 4] = [
        ("crossing", crossing, 2000),
        ("touching", touching, 1000),
        ("joined", joined, 1000),
        ("overlapping", overlapping, 100),
    ];
    for (kind, make, count) in kinds {
        let inputs: Vec<Pair> = (0..count).map(|_| make(&mut random)).collect();
        let ours = |pair: &Pair, answer: &mut Vec<f64>| {
            agcd::intersect(
                &Curve::new(&pair.points[0]).unwrap(),
                &Curve::new(&pair.points[1]).unwrap(),
                1e-9,
                &mut hits,
            )
            .unwrap();
            answer.extend(hits.iter().flat_map(|hit| {
                [hit.s, hit.s_end].into_iter().take(1 + usize::from(hit.kind == HitKind::Overlap))
            }));
        };
        let theirs = |pair: &Pair, answer: &mut Vec<f64>| {
            answer.extend(pair.cubics[0].cubic_intersections_t(&pair.cubics[1]).iter().map(|hit| hit.0))
        };
        let is_right = |pair: &Pair, answer: &[f64]| {
            holds_each(pair, answer) && (kind != "crossing" || answer.len() == pair.expected.len())
        };
        table.race((format!("Cubics, {kind}"), "lyon_geom"), &inputs, ours, theirs, is_right);
    }
    segments(table, &mut random);
}
