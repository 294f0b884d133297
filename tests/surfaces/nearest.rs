//! Nearest points and bounding boxes.

use crate::common::curves::{Bezier, distance};
use crate::common::splines::Nurbs;
use crate::common::surfaces::{Lattice, distance_to, quarters};
use crate::common::vectors::{Point, length, moved, random_direction, random_point, random_turn};
use crate::common::{assert_close, for_seeds, uniform};
use agcd::{Placement, Spline, Surface};
use std::f64::consts::TAU;

/// The distance, which must be that of the place that is given for it.
fn checked_distance(surface: &Surface, point: Point) -> f64 {
    let found = surface.nearest(point).unwrap();
    let [u_from, u_to, v_from, v_to] = surface.domain();
    assert!((u_from..=u_to).contains(&found.u) && (v_from..=v_to).contains(&found.v), "{found:?}");
    let own = distance(surface.point(found.u, found.v).unwrap(), point);
    assert!((own - found.distance).abs() <= 1e-11 * (1.0 + own), "{found:?} is {own} away");
    found.distance
}

#[test]
fn no_point_of_brute_force_is_nearer() {
    for_seeds(150, |random| {
        let lattice = Lattice::random(random);
        let (cells, surface, other) =
            (lattice.cells(), lattice.surface(), lattice.disguised(random).0.surface());
        for reach in [0.0, 1e-12, 1e-8, 1e-3, 0.3, 2.0, 1e3] {
            let point =
                moved(lattice.at(lattice.awkward_parameters(random)), random_direction(random), reach);
            let (least, slack) = (distance_to(&cells, point, reach), 1e-12 * (1.0 + reach));
            for found in [&surface, &other].map(|surface| checked_distance(surface, point)) {
                assert!(found <= least + slack, "{found:e} is over {least:e}, at {reach:e}");
            }
        }
    });
}

#[test]
fn a_surface_of_revolution_agrees_with_its_net() {
    for_seeds(100, |random| {
        let flat = Nurbs::random(random);
        let profile = flat.mapped(2, |[x, y, _]| [x - 0.3, y, 0.0]);
        let (count, start, turn) = (random.usize(1..5), uniform(random, -7.0, 7.0), random_turn(random));
        let net = Lattice::swung(&quarters(count, start, 1.0), &profile).mapped(turn).surface();
        let upright = profile.mapped(3, |[x, y, _]| turn([x, 0.0, y])).spline();
        let revolved = Surface::revolved(
            &upright,
            [0.0; 3],
            turn([0.0, 0.0, 3.0]),
            start,
            start + count as f64 * TAU / 4.0,
        )
        .unwrap();
        for point in
            [random_point(random, 1.0), turn([0.0, 0.0, random.f64()]), turn([1e-9, 0.0, random.f64()])]
        {
            assert_close(&[checked_distance(&revolved, point)], &[checked_distance(&net, point)], 1e-13);
        }
    });
}

#[test]
fn places_that_tie_take_bounded_work() {
    for_seeds(10, |random| {
        let turn = random_turn(random);
        let beside = random_direction(random).map(|x| x * [0.0, 1e-13, 1e-9, 1e-5][random.usize(0..4)]);
        let ball = Lattice::sphere(2.0, 1.0).uneven(100.0).mapped(turn).surface();
        assert_close(&[checked_distance(&ball, beside)], &[2.0 - length(beside)], 1e-12);

        // A tube with slanting ends: the circle of nearest points runs across its parameters.
        let line = Nurbs::polyline(&[[1.0, -3.0], [1.0, 3.0]]);
        let slanted = Lattice::swung(&quarters(4, 0.0, 1.0), &line)
            .mapped(|[x, y, z]| turn([x, y, z + x * (1.0 + 0.2 * z)]));
        assert_close(
            &[checked_distance(&slanted.surface(), turn(beside))],
            &[1.0 - beside[0].hypot(beside[1])],
            1e-12,
        );

        // A hyperboloid, whose profile is in no plane through the axis.
        let skew = Spline::new(&[[1.0, -2.0, -2.0], [1.0, 2.0, 2.0]].map(turn), 1, &[0.0, 1.0]).unwrap();
        let waisted = Surface::revolved(&skew, [0.0; 3], turn([0.0, 0.0, 1.0]), 0.0, TAU).unwrap();
        assert_close(&[checked_distance(&waisted, turn([0.0, 0.0, 1.0]))], &[1.5f64.sqrt()], 1e-13);
    });
}

#[test]
fn the_answer_scales_with_the_unit() {
    let lattice = Lattice::random(&mut fastrand::Rng::with_seed(1));
    let expected = lattice.surface().nearest([0.1, 0.2, 0.9]).unwrap();
    for unit in [2f64.powi(-900), 2f64.powi(900)] {
        let found = lattice
            .mapped(|point| point.map(|x| x * unit))
            .surface()
            .nearest([0.1, 0.2, 0.9].map(|x| x * unit))
            .unwrap();
        assert_close(
            &[found.u, found.v, found.distance / unit],
            &[expected.u, expected.v, expected.distance],
            1e-14,
        );
    }
    assert_eq!(lattice.surface().nearest([1e300, 0.0, 0.0]).unwrap().distance, 1e300);
}

#[test]
fn many_points_get_what_one_does_on_any_number_of_threads() {
    let random = &mut fastrand::Rng::with_seed(2);
    let surface = Lattice::solid(random).surface();
    let points: Vec<Point> = (0..700).map(|_| random_point(random, 2.0)).collect();
    let singly: Vec<_> = points.iter().map(|&point| surface.nearest(point).unwrap()).collect();
    assert!([1, 3].iter().all(|&threads| surface.nearest_many(&points, threads).unwrap() == singly));
    assert!(
        surface
            .nearest_many(&[[0.0; 3], [0.0, f64::NAN, 0.0]], 1)
            .unwrap_err()
            .to_string()
            .contains("index 4")
    );
}

#[test]
fn a_surface_that_is_a_line_or_a_point_has_a_nearest_point() {
    let line = Nurbs::clamped(Bezier::plane(&[[0.0, 0.0], [0.0, 1.0], [0.0, 3.0]]), 2);
    let needle = Lattice::swung(&quarters(4, 0.0, 1.0), &line);
    assert_close(&[checked_distance(&needle.surface(), [3.0, 4.0, 1.0])], &[5.0], 1e-14);
    assert_close(&[checked_distance(&needle.mapped(|_| [1.0; 3]).surface(), [4.0, 5.0, 1.0])], &[5.0], 1e-14);
}

#[test]
fn the_box_is_that_of_the_surface_itself() {
    let tilted = Placement { origin: [1.0, 2.0, 3.0], axis: [0.0, 0.6, 0.8], ..Placement::default() };
    let found = Surface::torus(&tilted, 5.0, 1.0, None).unwrap().bounding_box().unwrap();
    assert_close([found.low, found.high].as_flattened(), &[-5.0, -3.0, -1.0, 7.0, 7.0, 7.0], 1e-13);

    // From far along an axis, the nearest point is nearly the furthest out that way.
    for_seeds(60, |random| {
        let lattice = Lattice::random(random);
        let (cells, found) = (lattice.cells(), lattice.disguised(random).0.surface().bounding_box().unwrap());
        for (k, sign, side) in (0..3).flat_map(|k| [(k, -1.0, found.low[k]), (k, 1.0, found.high[k])]) {
            let far = [0, 1, 2].map(|axis| if axis == k { sign * 1e6 } else { 0.0 });
            assert!(sign * side >= 1e6 - distance_to(&cells, far, f64::INFINITY) - 1e-9);
            assert!(sign * side <= 1e6 - checked_distance(&lattice.surface(), far) + 1e-5);
        }
    });
}
