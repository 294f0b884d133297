//! Sections whose answers are known.

use crate::common::splines::Nurbs;
use crate::common::surfaces::Lattice;
use crate::common::vectors::{cross, dot, length, random_turn};
use crate::common::{assert_close, for_seeds, uniform};
use crate::contact_properties::{random_gap, random_tolerance};
use crate::section_properties::{cut, distance_to, samples, section, shape};
use agcd::{ErrorKind, HitKind, KnotSide, Placement, Sense, Slicing, Surface};
use std::f64::consts::TAU;
use std::ops::ControlFlow;

const Z: [f64; 3] = [0.0, 0.0, 1.0];

fn along(origin: [f64; 3], axis: [f64; 3]) -> Placement {
    Placement { origin, axis, reference: [0.3, 0.5, 0.1] }
}

fn tube(origin: [f64; 3], axis: [f64; 3], radius: f64) -> Surface {
    Surface::cylinder(&along(origin, axis), radius, [0.0, TAU, -2.0, 2.0]).unwrap()
}

#[test]
fn a_cap_is_a_loop_if_it_is_deeper_than_the_tolerance() {
    for_seeds(60, |random| {
        let (tolerance, turn) = (random_tolerance(random), random_turn(random));
        let depth = random_gap(random, tolerance);
        let normal = if random.bool() { Z } else { turn(Z) };
        let origin = normal.map(|x| x * (1.0 - depth));
        let ball = Lattice::sphere(1.0, uniform(random, 0.0, TAU));
        let other = ball.mapped(|point| [0, 1, 2].map(|k| turn(point)[k] + normal[k] * (2.0 - depth)));
        for found in [cut(&ball, origin, normal, tolerance), section(&ball, &other, tolerance)] {
            match depth / tolerance {
                ..-1.1 => assert_eq!(shape(&found).0, []),
                -0.9..0.9 => assert_eq!(shape(&found).0, [0]),
                1.1.. => assert_eq!(shape(&found).0, [2], "at a depth of {} tolerances", depth / tolerance),
                _ => {}
            }
        }
    });
}

#[test]
fn a_shallow_cap_round_a_pole_is_a_loop() {
    for k in 0..200 {
        let depth = 1e-8 * (1.1 + 0.004 * f64::from(k));
        assert_eq!(shape(&cut(&Lattice::sphere(1.0, f64::from(k)), [0.0, 0.0, 1.0 - depth], Z, 1e-8)).0, [2]);
    }
}

#[test]
fn parallel_tubes_that_nearly_touch_have_one_tangent_line() {
    for_seeds(30, |random| {
        let (tolerance, turn) = (random_tolerance(random), random_turn(random));
        let depth = random_gap(random, tolerance);
        let [a, b] =
            [0.0, 1.5 - depth].map(|x| tube(turn([x, 0.0, 0.0]), turn(Z), if x == 0.0 { 1.0 } else { 0.5 }));
        let found = shape(&a.intersect(&b, tolerance).unwrap());
        match depth / tolerance {
            ..-1.1 => assert_eq!(found, (vec![], 0)),
            -0.9..0.9 => assert_eq!(found, (vec![1; 2], 1)),
            1.1.. => assert_eq!(found, (vec![1; 4], 0), "at a depth of {} tolerances", depth / tolerance),
            _ => {}
        }
    });
}

#[test]
fn equal_tubes_cross_in_two_ellipses_with_shared_vertices() {
    for_seeds(20, |random| {
        let (tolerance, turn) = (random_tolerance(random), random_turn(random));
        let [a, b] = [(Z, 0.0), ([1.0, 0.0, 0.0], uniform(random, -0.8, 0.8))]
            .map(|(axis, gap)| tube([0.0; 3], turn(axis), 1.0 + gap * tolerance));
        let found = a.intersect(&b, tolerance).unwrap();
        assert_eq!(shape(&found), (vec![4, 4], 0));
        assert!(distance_to(&found, turn([1.0, 0.0, 1.0])) <= 2.0 * tolerance);
    });
}

#[test]
fn a_conic_is_exact_and_runs_along_the_product_of_the_normals() {
    let (pipe, normal) = (tube([0.0; 3], Z, 1.0), [0.6, 0.0, 0.8]);
    let [branch] = &pipe.intersect_plane([0.0; 3], normal, 1e-3).unwrap().branches[..] else { panic!() };
    assert!(branch.space.is_closed() && branch.on_b.is_none() && branch.kind == HitKind::Transversal);
    assert_close(&[branch.space.domain().1 - branch.space.domain().0], &[TAU], 1e-14);
    for t in samples(&branch.space, 50) {
        let mut jet = [[0.0; 3]; 2];
        branch.space.derivatives(t, KnotSide::After, &mut jet).unwrap();
        let outward = [jet[0][0], jet[0][1], 0.0];
        assert_close(&[length(outward), dot(jet[0], normal)], &[1.0, 0.0], 1e-12);
        assert!(dot(jet[1], cross(outward, normal)) > 0.0);
    }
    let lines = pipe.intersect_plane([0.6, 0.0, 0.0], [1.0, 0.0, 0.0], 0.0).unwrap().branches;
    assert_eq!(
        lines
            .iter()
            .map(|line| line.space.spans().map(|span| span.points.len() / 3).sum())
            .collect::<Vec<usize>>(),
        [2, 2]
    );
}

#[test]
fn a_fit_is_closer_than_the_tolerance() {
    let (a, b) = (tube([0.0; 3], Z, 1.0), tube([0.0, 0.3, 0.0], [1.0, 0.0, 0.0], 0.65));
    let [loose, close] = [0.0, 1e-11].map(|fit| a.intersect_with_fit(&b, 1e-3, fit).unwrap());
    assert!(shape(&loose) == shape(&close) && loose.gap > 1e-10 && close.gap <= 1e-11);
    for branch in &close.branches {
        for [x, y, z] in samples(&branch.space, 200).map(|t| branch.space.point(t).unwrap()) {
            assert_close(&[x.hypot(y), z.hypot(y - 0.3)], &[1.0, 0.65], 1e-11);
        }
    }
    assert!(a.intersect_with_fit(&b, 0.0, -1.0).unwrap_err().to_string().contains("`fit`"));
}

#[test]
fn a_shared_area_has_a_sense_and_a_boundary() {
    let line = Nurbs::polyline(&[[0.0, 0.0], [1.0, 0.0]]);
    let square =
        |shift: f64| Lattice::like([&line, &line], |i, j| [i as f64 + shift, j as f64 + shift, 0.0, 1.0]);
    let found = section(&square(0.0), &square(0.5).swapped(), 1e-9);
    assert_eq!((found.overlap, shape(&found).0), (Some(Sense::Opposite), vec![2; 4]));

    // The area is on the left of each.
    let twice_area =
        |branch: &agcd::Branch| cross(found.vertices[branch.from].point, found.vertices[branch.to].point)[2];
    assert!(found.branches.iter().all(|branch| branch.kind == HitKind::Overlap));
    assert_close(&[found.branches.iter().map(twice_area).sum()], &[0.5], 1e-12);

    let ball = Surface::sphere(&Placement::default(), 1.0, None).unwrap();
    let same = ball.intersect(&ball, 1e-7).unwrap();
    assert_eq!((same.overlap, same.branches.len(), same.vertices.len()), (Some(Sense::Same), 0, 0));
}

#[test]
fn faces_that_meet_border_to_border_give_that_border() {
    let ring = |range: [f64; 4]| Surface::torus(&Placement::default(), 2.0, 1.0, Some(range)).unwrap();
    for gap in [0.0, 5e-7, -5e-7] {
        let found = ring([0.0, 2.0, 0.0, 1.0]).intersect(&ring([0.0, 2.0, 1.0 + gap, 2.0]), 1e-6).unwrap();
        assert_eq!((found.overlap, shape(&found)), (None, (vec![1, 1], 1)));
    }
    assert!(
        ring([0.0, 2.0, 0.0, 1.0])
            .intersect(&ring([0.0, 2.0, 1.0 + 2e-6, 2.0]), 1e-6)
            .unwrap()
            .vertices
            .is_empty()
    );
}

#[test]
fn slices_are_sorted_and_can_be_cancelled() {
    let all = [Surface::sphere(&Placement::default(), 1.0, None).unwrap(), tube([5.0, 0.0, 0.0], Z, 1.0)];
    let slicing = Slicing {
        origin: [0.0; 3],
        normal: [0.0, 0.0, 3.0],
        heights: &[1.5, 9.0, 0.6, -1.0],
        tolerance: 1e-9,
        fit: 0.0,
    };
    for threads in [1, 3] {
        let found = Surface::slice(&all, &slicing, threads).unwrap();
        let places: Vec<_> =
            found.iter().map(|slice| (slice.plane, slice.surface, slice.section.branches.len())).collect();
        assert_eq!(places, [(0, 1, 1), (2, 0, 1), (2, 1, 1), (3, 0, 0), (3, 1, 1)]);
        assert!(distance_to(&found[1].section, [0.0, 0.8, 0.6]) < 1e-12);
    }
    assert_eq!(
        Surface::slice_with_progress(&all, &slicing, 1, |_| ControlFlow::Break(())).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    assert!(
        Surface::slice(&all, &Slicing { heights: &[0.0, f64::NAN], ..slicing }, 1)
            .unwrap_err()
            .to_string()
            .contains("`heights`")
    );
}
