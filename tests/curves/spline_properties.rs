//! What must hold of any two splines, on seeded input.

use crate::common::curves::{distance, rigid_motion};
use crate::common::splines::{Found, Nurbs, found, grid_polygon, hits, is_tie, random_pair, self_hits};
use crate::common::{assert_enough_cases, for_seeds, uniform};
use agcd::{Hits, Side, Spline};
use fastrand::Rng;

fn random_tolerance(random: &mut Rng) -> f64 {
    10f64.powf(uniform(random, -11.0, -7.0))
}

/// What no way of writing the curves may change of a hit.
#[derive(Debug)]
struct Shape {
    multiplicity: u32,
    crosses: bool,
    ends: [[f64; 3]; 2],
    /// How far the hit may move. Just short of order 3, a piece holds two points of order 2, and either will do.
    leeway: f64,
}

fn shapes(a: &Nurbs, found: &Found) -> Vec<Shape> {
    let shape = |(hit, passage): &(agcd::Hit, agcd::Passage)| Shape {
        multiplicity: hit.multiplicity,
        crosses: passage.crosses(),
        ends: [a.at(hit.s), a.at(hit.s_end)],
        leeway: f64::from(is_tie(hit, passage)) * distance(a.at(passage.s_from), a.at(passage.s_to)),
    };
    found.iter().map(shape).collect()
}

/// Whether the lists pair off. Where curves part smoothly, rounding hides the place to about its cube root.
fn assert_same(expected: &[Shape], other: &[Shape], with_sides: bool, change: &str) {
    let is_same = |a: &Shape, b: &Shape| {
        let within = if a.multiplicity == 0 { 1e-3 } else { a.leeway.max(b.leeway).max(1e-6) };
        let is_loop =
            a.multiplicity == 0 && [a, b].iter().all(|shape| distance(shape.ends[0], shape.ends[1]) <= 1e-12);
        let are_near = |order: [usize; 2]| (0..2).all(|k| distance(a.ends[k], b.ends[order[k]]) <= within);
        a.multiplicity == b.multiplicity
            && (a.crosses == b.crosses || !with_sides)
            && (is_loop || are_near([0, 1]) || are_near([1, 0]))
    };
    let count = |list: &[Shape], shape: &Shape| list.iter().filter(|other| is_same(shape, other)).count();
    let pair_off = expected.len() == other.len()
        && expected.iter().all(|shape| count(expected, shape) == count(other, shape));
    let differing = |list| {
        Vec::from_iter(<[Shape]>::iter(list).filter(|shape| count(expected, shape) != count(other, shape)))
    };
    assert!(pair_off, "{change}:\n{:?}\n{:?}", differing(expected), differing(other));
}

/// With knots at random, and at and close beside its hits.
fn refined(curve: &Nurbs, random: &mut Rng, near: impl Iterator<Item = f64>) -> Nurbs {
    let (start, end) = curve.domain();
    let beside = near.map(|t| t + [0.0, 1e-13, -1e-10, 1e-7, -1e-4][random.usize(0..5)]).collect::<Vec<_>>();
    let knots = beside.into_iter().chain((0..3).map(|_| uniform(random, start, end)));
    knots
        .filter(|&t| start < t && t < end)
        .fold(curve.clone(), |curve, t| if curve.knots.contains(&t) { curve } else { curve.with_knot(t) })
}

#[test]
fn knots_degree_direction_and_dimension_change_no_hit() {
    for_seeds(150, |random| {
        let (a, b) = random_pair(random);
        let tolerance = random_tolerance(random);
        let first = hits(&a, &b, tolerance);
        let expected = shapes(&a, &first);
        let compare = |a: &Nurbs, b: &Nurbs, with_sides, change| {
            assert_same(&expected, &shapes(a, &hits(a, b, tolerance)), with_sides, change);
        };

        let finer_a = refined(&a, random, first.iter().map(|found| found.0.s));
        let finer_b = refined(&b, random, first.iter().map(|found| found.0.t));
        compare(&finer_a, &finer_b, true, "knots");
        compare(&a.elevated(random.usize(0..4)), &b.elevated(1), true, "degree");
        compare(&a.reversed(), &b, true, "A reversed");
        compare(&a, &b.reversed(), true, "B reversed");
        compare(&b, &a, false, "swapped");
        compare(&a.mapped(3, |point| point), &b.mapped(3, |point| point), false, "in space");
    });
}

#[test]
fn units_and_rigid_motions_change_no_hit() {
    for_seeds(100, |random| {
        let (a, b) = random_pair(random);
        let tolerance = random_tolerance(random);
        let expected = shapes(&a, &hits(&a, &b, tolerance));

        let unit = 10f64.powf(uniform(random, -100.0, 100.0));
        let dimension = random.usize(2..4);
        let motion = rigid_motion(random, dimension);
        let moved = |curve: &Nurbs| {
            Nurbs { poles: motion(&curve.poles), ..curve.clone() }
                .mapped(dimension, |point| point.map(|x| x * unit))
        };
        assert_same(
            &expected,
            &shapes(&a, &hits(&moved(&a), &moved(&b), tolerance * unit)),
            dimension == 2,
            "moved",
        );
    });
}

/// Two closed curves that often share some or all of their spans, touch, or have corners on each other.
fn closed_pair(random: &mut Rng) -> [(crate::common::curves::Bezier, usize); 2] {
    let degree = random.usize(1..4);
    let count = random.usize(4..10);
    let poles = Nurbs::random_poles(random, count);
    match random.usize(0..3) {
        0 => [(grid_polygon(random), 1), (grid_polygon(random), 1)],
        1 => [(poles, degree), (Nurbs::random_poles(random, 6), random.usize(1..4))],
        _ => {
            let mut other = poles.clone();
            other.control[0][0] += [0.0, 0.3][random.usize(0..2)];
            [(poles, degree), (other, degree)]
        }
    }
}

#[test]
fn moving_a_seam_changes_no_hit() {
    for_seeds(200, |random| {
        let pair = closed_pair(random);
        let tolerance = random_tolerance(random);
        let mut with_any_seams = || {
            let [a, b] =
                pair.each_ref().map(|(poles, degree)| Nurbs::periodic(poles, *degree, random.usize(0..9)));
            [shapes(&a, &hits(&a, &b, tolerance)), shapes(&a, &self_hits(&a, tolerance))]
        };
        let [first, second] = [with_any_seams(), with_any_seams()];
        let has_sides = !Nurbs::periodic(&pair[1].0, pair[1].1, 0).retraces_itself(tolerance);
        assert_same(&first[0], &second[0], has_sides, "seams");
        assert_same(&first[1], &second[1], false, "its own seam");
    });
}

#[test]
fn closed_curves_cross_an_even_number_of_times() {
    let crossings = std::cell::Cell::new(0);
    for_seeds(400, |random| {
        let [a, mut b] =
            closed_pair(random).map(|(poles, degree)| Nurbs::periodic(&poles, degree, random.usize(0..9)));
        if b.degree > 1 && random.bool() {
            b = b.touching(1.0, &a, 2.0);
        }

        let tolerance = random_tolerance(random);
        if a.retraces_itself(tolerance) || b.retraces_itself(tolerance) {
            return;
        }
        let found = hits(&a, &b, tolerance);
        let count = found.iter().filter(|(_, passage)| passage.crosses()).count();
        assert_eq!(count % 2, 0, "{found:?}");
        crossings.set(crossings.get() + count);
    });
    assert_enough_cases(crossings.get(), 400, 1.05);
}

#[test]
fn passages_hold_every_near_point_and_no_far_one() {
    for_seeds(60, |random| {
        let (a, b) = random_pair(random);
        let tolerance = 10f64.powf(uniform(random, -6.0, -0.7));
        let found = hits(&a, &b, tolerance);
        let extents = [
            (&a, &b, found.iter().map(|(_, passage)| [passage.s_from, passage.s_to]).collect::<Vec<_>>()),
            (&b, &a, found.iter().map(|(_, passage)| [passage.t_from, passage.t_to]).collect()),
        ];
        for (own, other, extents) in extents {
            let period = if own.is_closed() { own.domain().1 - own.domain().0 } else { 0.0 };
            let is_held = |t: f64| {
                extents
                    .iter()
                    .any(|&[from, to]| [t - period, t, t + period].iter().any(|t| (from..=to).contains(t)))
            };
            for t in own.parameters(40).filter(|&t| !is_held(t)) {
                assert!(other.distance_to(own.at(t)) > 0.5 * tolerance, "{t} is not in {extents:?}");
            }
            for [from, to] in &extents {
                for t in [0.0, 0.3, 0.7, 1.0].map(|share| (from + share * (to - from)).min(*to)) {
                    assert!(other.distance_to(own.at(t)) <= 2.0 * tolerance, "{t} is in {extents:?}");
                }
            }
        }
    });
}

#[test]
fn a_curve_meets_itself_where_its_parts_meet() {
    for_seeds(150, |random| {
        let curve = Nurbs::random(random);
        let tolerance = random_tolerance(random);
        let own = self_hits(&curve, tolerance);
        let finer = refined(&curve, random, own.iter().flat_map(|found| [found.0.s, found.0.t]));
        assert_same(&shapes(&curve, &own), &shapes(&finer, &self_hits(&finer, tolerance)), true, "knots");

        let (start, end) = curve.domain();
        let cut = uniform(random, start, end);
        let parts = [(start, cut), (cut, end)].map(|(from, to)| curve.spline().trim(from, to).unwrap());
        let mut between = Hits::new();
        parts[0].intersect(&parts[1], tolerance, &mut between).unwrap();
        let inner = found(&between)
            .into_iter()
            .filter(|(_, passage)| passage.before != Side::None && passage.after != Side::None);
        let across = own.iter().copied().filter(|(hit, _)| hit.s < cut && cut < hit.t);
        assert_same(&shapes(&curve, &across.collect()), &shapes(&curve, &inner.collect()), true, "cut");
    });
}

#[test]
fn a_set_gives_the_hits_of_its_pairs_on_any_number_of_threads() {
    let random = &mut Rng::with_seed(1);
    let placed = |k: usize| {
        Nurbs::random(random)
            .mapped(2, |[x, y, _]| [x + 0.7 * (k % 8) as f64, y + 0.7 * (k / 8) as f64, 0.0])
            .spline()
    };
    let splines: Vec<Spline> = (0..64).map(placed).collect();

    let mut hits = Hits::new();
    let mut expected = Found::new();
    for (a, b) in (0..64).flat_map(|a| (a + 1..64).map(move |b| (a, b))) {
        splines[a].intersect(&splines[b], 1e-7, &mut hits).unwrap();
        for mut pair in found(&hits) {
            (pair.0.a, pair.0.b) = (a, b);
            expected.push(pair);
        }
    }
    assert!(expected.len() > 20);
    for threads in [1, 3, 0] {
        Spline::intersect_all(&splines, 1e-7, threads, &mut hits).unwrap();
        assert_eq!(found(&hits), expected);
    }

    let cancelled = Spline::intersect_all_with_progress(&splines, 1e-7, 2, &mut hits, |_| {
        std::ops::ControlFlow::Break(())
    });
    assert_eq!(
        (cancelled.unwrap_err().kind(), hits.len(), hits.passages().len()),
        (agcd::ErrorKind::Cancelled, 0, 0)
    );
}
