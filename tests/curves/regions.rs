//! Points and curves against regions.

use crate::common::splines::{Nurbs, grid_polygon, near_copy, star};
use crate::common::{for_seeds, uniform};
use agcd::{Axis, ErrorKind, Fill, Hits, Location, Region, Spline};
use fastrand::Rng;
use std::f64::consts::TAU;

fn polyline(points: &[[f64; 2]]) -> Spline {
    Nurbs::polyline(points).spline()
}

/// Anticlockwise, from its lowest corner.
fn rectangle([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Spline {
    polyline(&[[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]])
}

/// The start of each stretch, and its left and right.
fn clip(region: &Region, curve: &Spline, tolerance: f64) -> Vec<(f64, i32, i32)> {
    let mut hits = Hits::new();
    region.clip(curve, tolerance, &mut hits).unwrap();
    let stretches = hits.stretches();
    assert_eq!((stretches[0].from, stretches[stretches.len() - 1].to), curve.domain());
    assert!(stretches.iter().all(|stretch| stretch.from < stretch.to), "{stretches:?}");
    let follows = |two: &[agcd::Stretch]| {
        two[0].to == two[1].from && (two[0].left, two[0].right) != (two[1].left, two[1].right)
    };
    assert!(stretches.windows(2).all(follows), "{stretches:?}");
    stretches.iter().map(|stretch| (stretch.from, stretch.left as i32, stretch.right as i32)).collect()
}

#[track_caller]
fn assert_clip(region: &Region, curve: &Spline, tolerance: f64, expected: &[(f64, i32, i32)]) {
    let found = clip(region, curve, tolerance);
    let is_same =
        |(a, b): (&(f64, i32, i32), &(f64, i32, i32))| (a.0 - b.0).abs() < 1e-4 && (a.1, a.2) == (b.1, b.2);
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_same), "{found:?}");
}

/// Loops that often share edges, touch, cross themselves, or are near copies.
fn random_loops(random: &mut Rng, tolerance: f64) -> Vec<Nurbs> {
    let mut loops: Vec<Nurbs> = Vec::new();
    let is_on_grid = random.bool();
    for _ in 0..random.usize(1..4) {
        let poles = if is_on_grid { grid_polygon(random) } else { star(random) };
        let fresh = Nurbs::periodic(&poles, if is_on_grid { 1 } else { random.usize(1..4) }, 0);
        let mut next = loops.last().filter(|_| random.usize(0..3) == 0).cloned().unwrap_or(fresh);
        if random.usize(0..4) == 0 {
            let shift = [0; 2].map(|_| tolerance * uniform(random, -5.0, 5.0));
            next = next.mapped(2, |[x, y, _]| [x + shift[0], y + shift[1], 0.0]);
        }
        loops.push(next);
    }
    loops.retain(|each| each.spline().is_closed());
    loops
}

fn is_inside(loops: &[Nurbs], fill: Fill, point: [f64; 3]) -> bool {
    let turns: i64 = loops.iter().map(|each| each.turns_round(point)).sum();
    if fill == Fill::EvenOdd { turns % 2 != 0 } else { turns != 0 }
}

fn random_region(random: &mut Rng, tolerance: f64) -> (Vec<Nurbs>, Fill, Region) {
    let (loops, fill) = (random_loops(random, tolerance), [Fill::NonZero, Fill::EvenOdd][random.usize(0..2)]);
    let region = Region::new(&loops.iter().map(Nurbs::spline).collect::<Vec<_>>(), fill).unwrap();
    (loops, fill, region)
}

#[test]
fn a_point_is_where_the_sum_of_the_angles_puts_it() {
    for_seeds(150, |random| {
        let tolerance = 10f64.powf(uniform(random, -10.0, -3.0));
        let (loops, fill, region) = random_region(random, tolerance);
        let point =
            [0; 2].map(|_| if random.bool() { random.f64() } else { f64::from(random.u8(0..11)) / 10.0 });
        let [x, y] = point;
        let away = loops.iter().map(|each| each.distance_to([x, y, 0.0])).fold(f64::INFINITY, f64::min);
        let location = region.classify(point, tolerance).unwrap();
        match away {
            _ if away <= tolerance => assert!(location != Location::Outside || loops.len() > 1),
            _ if away < 2e-3 => assert_ne!(location, Location::OnEdge),
            _ => assert_eq!(location as i32, i32::from(is_inside(&loops, fill, [x, y, 0.0]))),
        }
    });
}

#[test]
fn the_sides_of_a_stretch_are_those_of_the_points_beside_it() {
    for_seeds(60, |random| {
        let tolerance = 10f64.powf(uniform(random, -10.0, -6.0));
        let (loops, fill, region) = random_region(random, tolerance);
        let curve = match (random.usize(0..3), loops.first()) {
            (0, Some(first)) => first.clone(),
            (1, _) => Nurbs::clamped(grid_polygon(random), 1),
            _ => Nurbs::random(random),
        };
        let stretches = clip(&region, &curve.spline(), tolerance);
        let gaps = |point: [f64; 3]| loops.iter().map(move |each| each.distance_to(point));
        assert!(
            stretches[1..].iter().all(|stretch| gaps(curve.at(stretch.0)).any(|gap| gap <= 2.0 * tolerance))
        );

        // A probe tells the side only if the loops that are near are those that the curve is on, and nothing is between.
        for s in [0; 4].map(|_| uniform(random, 0.01, curve.domain().1 - 0.01)) {
            let [behind, point, ahead] = [-1e-6, 0.0, 1e-6].map(|step| curve.at(s + step));
            let speed = (ahead[0] - behind[0]).hypot(ahead[1] - behind[1]);
            let normal = [(behind[1] - ahead[1]) / speed, (ahead[0] - behind[0]) / speed];
            let beside = |step: f64| [point[0] + step * normal[0], point[1] + step * normal[1], 0.0];
            let is_clear = |step: f64| gaps(beside(step)).all(|gap| gap >= 0.95 * step.abs());
            if speed == 0.0
                || gaps(point).any(|gap| (1e-13..4e-3).contains(&gap))
                || !is_clear(2e-3)
                || !is_clear(-2e-3)
            {
                continue;
            }
            let &(_, left, right) = stretches.iter().rfind(|stretch| stretch.0 <= s).unwrap();
            let expected = [2e-3, -2e-3].map(|step| i32::from(is_inside(&loops, fill, beside(step))));
            assert_eq!([left, right], expected, "{s} {stretches:?}");
        }
    });
}

#[test]
fn a_loop_has_its_region_on_its_left_all_round_and_so_has_a_close_copy() {
    for_seeds(200, |random| {
        let curve = Nurbs::periodic(&star(random), random.usize(1..4), 0);
        let tolerance = 10f64.powf(uniform(random, -11.0, -3.0));
        let region = Region::new(&[curve.spline()], Fill::NonZero).unwrap();
        let copy = near_copy(random, &curve, 0.2 * tolerance);
        assert_eq!(clip(&region, &curve.spline(), tolerance), [(0.0, 1, 0)]);
        assert_eq!(clip(&region, &copy.spline().reverse().unwrap(), tolerance), [(0.0, 0, 1)]);
    });
}

#[test]
fn shared_edges_corners_and_tangencies() {
    let boxes = [rectangle([0.0, 0.0], [1.0, 1.0]), rectangle([1.0, 0.5], [2.0, 2.0])];
    let region = Region::new(&boxes, Fill::NonZero).unwrap();
    assert_clip(&region, &boxes[0], 0.0, &[(0.0, 1, 0), (1.5, 1, 1), (2.0, 1, 0)]);
    assert_clip(&region, &polyline(&[[-1.0, 1.0], [1.0, -1.0]]), 0.0, &[(0.0, 0, 0)]);
    assert_clip(
        &region,
        &polyline(&[[-1.0, -1.0], [3.0, 3.0]]),
        0.0,
        &[(0.0, 0, 0), (0.25, 1, 1), (0.75, 0, 0)],
    );
    let inscribed = Spline::arc([0.5, 0.5], [0.5, 0.0], [0.0, 0.5], 0.0, TAU).unwrap();
    assert_clip(&region, &inscribed, 1e-7, &[(0.0, 1, 1)]);
    let locations =
        [[1.0, 0.75], [1.0, 0.25], [1.0, 1.0], [0.5, 1.5]].map(|point| region.classify(point, 0.0).unwrap());
    assert_eq!(locations, [Location::Inside, Location::OnEdge, Location::OnEdge, Location::Outside]);

    // A curve that turns back along the edge, and an edge that turns back along the curve.
    assert_clip(&region, &polyline(&[[0.1, 0.0], [0.9, 0.0], [0.2, 0.0]]), 1e-9, &[(0.0, 1, 0), (1.0, 0, 1)]);
    assert_clip(
        &region,
        &polyline(&[[-1.0, -1.0], [0.2, 0.0], [0.9, 0.0], [0.2, 0.0]]),
        1e-9,
        &[(0.0, 0, 0), (1.0, 1, 0), (2.0, 0, 1)],
    );
    let antenna = polyline(&[[0.0, 0.0], [5.0, 0.0], [3.0, 0.0], [3.0, 1.0], [0.0, 1.0], [0.0, 0.0]]);
    let spiked = Region::new(&[&antenna], Fill::NonZero).unwrap();
    assert_clip(
        &spiked,
        &polyline(&[[-2.0, 0.0], [8.0, 0.0]]),
        1e-9,
        &[(0.0, 0, 0), (0.2, 1, 0), (0.5, 0, 0)],
    );
    assert_clip(&spiked, &antenna, 1e-9, &[(0.0, 1, 0), (0.6, 0, 0), (2.0, 1, 0)]);
    assert_clip(&Region::new::<Spline>(&[], Fill::NonZero).unwrap(), &inscribed, 0.0, &[(0.0, 0, 0)]);
}

#[test]
fn copies_a_few_tolerances_apart_keep_their_own_edges() {
    let grown = |by: f64| rectangle([-by; 2], [1.0 + by; 2]);
    for (gap, sides) in [(0.5, [(0, 0), (0, 0)]), (1.5, [(0, 1), (1, 0)]), (3.0, [(0, 1), (1, 0)])] {
        let loops = [grown(0.0), grown(gap * 1e-6)];
        let frame = Region::new(&loops, Fill::EvenOdd).unwrap();
        for (curve, (left, right)) in loops.iter().zip(sides) {
            assert_clip(&frame, curve, 1e-6, &[(0.0, left, right)]);
        }
    }
}

#[test]
fn a_line_through_nested_loops_is_in_and_out_in_turn() {
    let ring = |k: i32| Spline::arc([0.0; 2], [f64::from(k), 0.0], [0.0, f64::from(k)], 0.0, TAU).unwrap();
    let region = Region::new(&(1..=2000).map(ring).collect::<Vec<_>>(), Fill::EvenOdd).unwrap();
    let expected: Vec<_> = (0..=2000).map(|k| (f64::from(k) / 2001.0, k % 2, k % 2)).collect();
    assert_clip(&region, &polyline(&[[0.0, 0.0], [2001.0, 0.0]]), 1e-9, &expected);
}

#[test]
fn each_axis_has_its_own_tolerance() {
    let axes = [1e-6, 1e-2].map(|tolerance_factor| Axis { tolerance_factor, period: 0.0 });
    let region = Region::with_axes(&[rectangle([0.0; 2], [1.0; 2])], Fill::NonZero, axes).unwrap();
    let points = [[0.5, 0.005], [0.5, 0.02], [0.005, 0.5], [5e-7, 0.5]];
    let expected = [Location::OnEdge, Location::Inside, Location::Inside, Location::OnEdge];
    assert_eq!(region.classify_many(&points, 1.0, 1).unwrap(), expected);
    assert_clip(&region, &polyline(&[[0.2, 0.005], [0.8, 0.005]]), 1.0, &[(0.0, 1, 0)]);
    assert_clip(&region, &polyline(&[[0.005, 0.2], [0.005, 0.8]]), 1.0, &[(0.0, 1, 1)]);

    let mut hits = Hits::new();
    region.clip(&polyline(&[[0.5, 0.5], [1.5, 0.5]]), 1.0, &mut hits).unwrap();
    assert!((hits[0].point[0] - 1.0).abs() < 1e-14 && (hits.len(), hits[0].b) == (1, 1));
}

#[test]
fn a_cylinder_is_one_region_with_a_seam_or_without() {
    for axis in 0..2 {
        // The second axis is the first, turned by a right angle.
        let turned = |[u, v]: [f64; 2]| if axis == 0 { [u, v] } else { [-v, u] };
        let line = |points: &[[f64; 2]]| polyline(&points.iter().copied().map(turned).collect::<Vec<_>>());
        let axes = [0, 1].map(|k| Axis { period: if k == axis { 4.0 } else { 0.0 }, ..Axis::default() });
        let hole = line(&[[3.5, 0.4], [3.5, 0.6], [4.5, 0.6], [4.5, 0.4], [3.5, 0.4]]);
        let with_seam = [line(&[[0.0, 0.0], [4.0, 0.0], [4.0, 1.0], [0.0, 1.0], [0.0, 0.0]]), hole.clone()];
        let rims = [line(&[[0.0, 0.0], [4.000001, 0.0]]), line(&[[6.0, 1.0], [2.0, 1.0]]), hole];
        for loops in [&with_seam[..], &rims] {
            let region = Region::with_axes(loops, Fill::NonZero, axes).unwrap();
            let points =
                [[0.0, 0.2], [-38.0, 0.7], [8.0, 0.5], [4.0, 1.0], [2.0, 1.1], [0.0, -0.1]].map(turned);
            assert_eq!(points.map(|point| region.classify(point, 1e-9).unwrap() as i32), [1, 1, 0, 2, 0, 0]);
            assert_clip(
                &region,
                &line(&[[8.0, -1.0], [8.0, 9.0]]),
                1e-9,
                &[(0.0, 0, 0), (0.1, 1, 1), (0.14, 0, 0), (0.16, 1, 1), (0.2, 0, 0)],
            );
            assert_clip(&region, &line(&[[-9.0, 1.0], [9.0, 1.0]]), 1e-9, &[(0.0, 0, 1)]);
            assert_clip(
                &region,
                &line(&[[-5.0, 0.5], [-1.0, 0.5], [1.0, 0.5]]),
                1e-9,
                &[(0.0, 1, 1), (0.125, 0, 0), (0.375, 1, 1), (1.25, 0, 0), (1.75, 1, 1)],
            );
        }

        // One rim bounds a cap, on its left.
        for (rim, expected) in [(&rims[0], [0, 1]), (&rims[1], [1, 0])] {
            let cap = Region::with_axes(&[rim], Fill::NonZero, axes).unwrap();
            assert_eq!([-5.0, 5.0].map(|v| cap.classify(turned([1.0, v]), 0.0).unwrap() as i32), expected);
        }

        // On a torus, rims that are the other way round bound the rest.
        let torus = [Axis { period: 4.0, ..Axis::default() }; 2];
        for (is_reversed, expected) in [(false, [1, 0, 1]), (true, [0, 1, 0])] {
            let rims = [0, 1].map(|k| if is_reversed { rims[k].reverse().unwrap() } else { rims[k].clone() });
            let band = Region::with_axes(&rims, Fill::NonZero, torus).unwrap();
            assert_eq!(
                [0.5, 2.0, -7.5].map(|v| band.classify(turned([1.0, v]), 0.0).unwrap() as i32),
                expected
            );
        }
    }
}

#[test]
fn many_points_get_the_answers_of_one_on_any_number_of_threads() {
    let random = &mut Rng::with_seed(1);
    let loops: Vec<Spline> = (0..400)
        .map(|k| [k % 20, k / 20].map(f64::from))
        .map(|low| rectangle(low, low.map(|x| x + 0.7)))
        .collect();
    let region = Region::new(&loops, Fill::EvenOdd).unwrap();
    let points: Vec<[f64; 2]> = (0..3000).map(|_| [0; 2].map(|_| uniform(random, 0.0, 20.0))).collect();
    let expected: Vec<i32> =
        points.iter().map(|point| i32::from(point.iter().all(|x| x.fract() < 0.7))).collect();
    for threads in [1, 3, 0] {
        assert!(
            region
                .classify_many(&points, 0.0, threads)
                .unwrap()
                .into_iter()
                .map(|location| location as i32)
                .eq(expected.iter().copied())
        );
    }
}

#[test]
fn bad_input_is_named() {
    let square = rectangle([0.0; 2], [1.0; 2]);
    let region = Region::new(&[&square], Fill::NonZero).unwrap();
    let periodic = |period: f64| [Axis { period, ..Axis::default() }; 2];
    let tiled = Region::with_axes(&[&square], Fill::NonZero, periodic(2.0)).unwrap();
    let in_space = Spline::new(&[[0.0; 3], [1.0; 3]], 1, &[0.0, 1.0]).unwrap();
    let mut hits = Hits::new();
    let errors = [
        (
            Region::new(&[&square, &square.trim(0.0, 3.0).unwrap()], Fill::NonZero).unwrap_err(),
            "`loops[1]` is not closed",
        ),
        (Region::new(&[&in_space], Fill::NonZero).unwrap_err(), "`project`"),
        (Region::with_axes(&[&square], Fill::NonZero, periodic(-1.0)).unwrap_err(), "`period`"),
        (
            Region::with_axes(&[square.trim(0.0, 1.0).unwrap()], Fill::NonZero, periodic(1.0)).unwrap_err(),
            "bound nothing",
        ),
        (region.classify([f64::NAN, 0.0], 0.0).unwrap_err(), "`point`"),
        (region.clip(&in_space, 0.0, &mut hits).unwrap_err(), "`curve`"),
        (region.clip(&square, -1.0, &mut hits).unwrap_err(), "`tolerance`"),
    ];
    assert!(
        errors
            .iter()
            .all(|(error, words)| error.kind() == ErrorKind::InvalidArgument
                && error.to_string().contains(words)),
        "{errors:?}"
    );
    assert_eq!(
        tiled.clip(&polyline(&[[0.0; 2], [1e5; 2]]), 0.0, &mut hits).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert!(hits.is_empty() && hits.stretches().is_empty());
}
