//! Making a surface, and reading it.

use crate::common::curves::{Bezier, distance};
use crate::common::splines::Nurbs;
use crate::common::surfaces::{Lattice, quarters, random_curve};
use crate::common::vectors::{Point, cross, minus, random_direction, random_point, unit};
use crate::common::{assert_close, for_seeds, uniform};
use agcd::{Border, ErrorKind, Hits, KnotSide, Net, Parameter, Placement, Result, Spline, Surface};
use std::f64::consts::{FRAC_PI_2, TAU};

const AFTER: [KnotSide; 2] = [KnotSide::After; 2];
const HERE: Placement = Placement { origin: [0.0; 3], axis: [0.0, 0.0, 1.0], reference: [1.0, 0.0, 0.0] };

#[test]
fn points_isocurves_and_trims_are_those_of_the_net() {
    for_seeds(100, |random| {
        let lattice = Lattice::random(random);
        let (surface, [u, v]) = (lattice.surface(), lattice.awkward_parameters(random));
        let [start, end] = [0; 2].map(|_| lattice.random_parameters(random));
        let [u_from, u_to, v_from, v_to] = lattice.domain();
        let laps = if surface.borders()[0] == Border::Seam {
            f64::from(random.i8(-3..4)) * (u_to - u_from)
        } else {
            0.0
        };
        let range = [
            start[0].min(u) + laps,
            (end[0].max(u) + 1e-3).min(u_to) + laps,
            (start[1].min(v) - 1e-3).max(v_from),
            end[1].max(v).min(v_to),
        ];
        let part = surface.trim(range).unwrap();
        assert_eq!(part.domain(), range);
        let found = [
            surface.point(u + laps, v),
            part.point(u + laps, v),
            surface.isocurve(Parameter::U, u + laps).unwrap().point(v),
            part.isocurve(Parameter::V, v).unwrap().point(u + laps),
        ];
        found.into_iter().for_each(|point| assert_close(&point.unwrap(), &lattice.at([u, v]), 1e-12));
    });
}

#[test]
fn derivatives_are_the_limits_of_differences_for_each_kind() {
    for_seeds(90, |random| {
        let (profile, origin, axis) =
            (random_curve(random).spline(), random_point(random, 1.0), random_direction(random));
        let surface = match random.usize(0..3) {
            0 => Surface::revolved(&profile, origin, axis, 0.0, 5.0).unwrap(),
            1 => Surface::extruded(&profile, axis, 0.0, 2.0).unwrap(),
            _ => Lattice::solid(random).surface(),
        };
        let ([u, v], step) = ([0; 2].map(|_| uniform(random, 0.1, 0.9)), 1e-6);
        let at = |u: f64, v: f64| surface.derivatives::<4>(u, v, AFTER).unwrap();
        for (i, j) in (0..9).map(|k| (k / 3, k % 3)) {
            let rates = [
                (minus(at(u + step, v)[i][j], at(u - step, v)[i][j]), at(u, v)[i + 1][j]),
                (minus(at(u, v + step)[i][j], at(u, v - step)[i][j]), at(u, v)[i][j + 1]),
            ];
            for (change, derivative) in rates {
                assert_close(
                    &change.map(|x| x / (2.0 * step)),
                    &derivative,
                    1e-5 * (1.0 + distance(derivative, [0.0; 3])),
                );
            }
        }
        assert_close(
            &surface.normal(u, v, AFTER).unwrap(),
            &unit(cross(at(u, v)[1][0], at(u, v)[0][1])),
            1e-12,
        );
        assert!(surface.nearest(at(u, v)[0][0]).unwrap().distance < 1e-13);
    });
}

#[test]
fn elementary_surfaces_have_the_parameters_of_step() {
    let placement = Placement { origin: [1.0, 2.0, 3.0], axis: [0.0, 7.0, 0.0], reference: [0.0, 5.0, 2.0] };
    let (range, u, v) = ([0.0, TAU, -1.0, 1.0], 0.3f64, 0.7f64);
    let placed = |radius: f64, height: f64| [1.0 + radius * u.sin(), 2.0 + height, 3.0 + radius * u.cos()];
    let cases = [
        (Surface::plane(&placement, range), [1.0 + v, 2.0, 3.0 + u]),
        (Surface::cylinder(&placement, 2.0, range), placed(2.0, v)),
        (Surface::cone(&placement, 2.0, 0.5, range), placed(2.0 + v * 0.5f64.tan(), v)),
        (Surface::sphere(&placement, 2.0, None), placed(2.0 * v.cos(), 2.0 * v.sin())),
        (Surface::torus(&placement, 5.0, 2.0, None), placed(5.0 + 2.0 * v.cos(), 2.0 * v.sin())),
    ];
    let borders = cases.map(|(surface, point)| {
        let surface = surface.unwrap();
        assert_close(&surface.point(u, v).unwrap(), &point, 1e-14);
        surface.borders().map(|border| border as i32)
    });
    assert_eq!(borders, [[0, 0, 0, 0], [1, 1, 0, 0], [1, 1, 0, 0], [1, 1, 2, 2], [1, 1, 1, 1]]);
}

#[test]
fn the_normal_at_a_pole_or_a_crease_is_a_limit() {
    for ball in [Surface::sphere(&HERE, 2.0, None).unwrap(), Lattice::sphere(2.0, 0.0).surface()] {
        let [.., south, north] = ball.domain();
        assert_close(&ball.normal(1.3, south, AFTER).unwrap(), &[0.0, 0.0, -1.0], 1e-14);
        assert_close(&ball.normal(1.3, north, AFTER).unwrap(), &[0.0, 0.0, 1.0], 1e-14);
    }
    let cone = Surface::cone(&HERE, 0.0, 0.5, [0.0, TAU, 0.0, 1.0]).unwrap();
    assert_close(&cone.normal(FRAC_PI_2, 0.0, AFTER).unwrap(), &[0.0, 0.5f64.cos(), -0.5f64.sin()], 1e-14);

    // A cup whose profile starts with a doubled point, and has a corner.
    let profile = Nurbs {
        knots: vec![0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0],
        ..Nurbs::clamped(Bezier::plane(&[[0.0, 0.0], [0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [1.0, 2.0]]), 2)
    };
    let cup = Lattice::swung(&quarters(4, 0.0, 1.0), &profile).surface();
    let normals = [(0.0, KnotSide::After), (1.0, KnotSide::Before), (1.0, KnotSide::After)]
        .map(|(v, side)| cup.normal(0.0, v, [side; 2]).unwrap());
    assert_close(normals.as_flattened(), &[0.0, 0.0, -1.0, 0.0, 0.0, -1.0, 1.0, 0.0, 0.0], 1e-14);
}

#[test]
fn what_exporters_write_is_taken() {
    // Twelve digits, the short form of the knots, and a double knot that is off in its last bit.
    let mut ball = Lattice::sphere(10.0, 0.3).mapped(|point| point.map(|x| x + 100.0));
    ball.rows[8] = ball.rows[8].mapped(3, |point| point.map(|x| x + 4e-11));
    (ball.knots[4], ball.knots[6]) = (1f64.next_up(), 2f64.next_down());
    let poles: Vec<[f64; 4]> = ball.rows.iter().flat_map(|row| row.poles.control.clone()).collect();
    let (points, weights): (Vec<Point>, Vec<f64>) =
        poles.iter().map(|pole| ([0, 1, 2].map(|k| pole[k] / pole[3]), pole[3])).unzip();
    let net = Net { points: &points, weights: Some(&weights), counts: [9, 5] };
    let surface = Surface::new(&net, [2, 2], [&ball.knots, &ball.rows[0].knots[1..7]]).unwrap();
    assert_eq!(surface.borders(), [Border::Seam, Border::Seam, Border::Pole, Border::Pole]);

    let part = surface.trim([3.0, 7.0 + 1e-10, -1e-10, 1.0 + 1e-15]).unwrap();
    assert_eq!(
        (part.domain(), part.borders()),
        ([3.0, 7.0, 0.0, 1.0 + 1e-15], [Border::Seam, Border::Seam, Border::Pole, Border::Open])
    );
    let mut hits = Hits::new();
    for u in [0.0, 1.0, 2.0] {
        part.intersect_ray([100.0; 3], minus(part.point(u, 0.5).unwrap(), [100.0; 3]), 1e-13, &mut hits)
            .unwrap();
        assert_eq!((hits.len(), hits.passages()[0].crosses()), (1, true));
    }
}

#[test]
fn a_net_too_large_to_keep_its_patches_has_the_same_answers() {
    // z = xy, which any degree holds exactly.
    let (degree, count) = (25, 140);
    let line = Nurbs::clamped(Bezier::plane(&vec![[0.0; 2]; count]), degree);
    let greville = |k: usize| line.knots[k + 1..=k + degree].iter().sum::<f64>() / degree as f64;
    let saddle = Lattice::like([&line, &line], |i, j| {
        [greville(i), greville(j), greville(i) * greville(j) / 100.0, 1.0]
    })
    .surface();
    let mut hits = Hits::new();
    saddle.intersect_ray([30.5, 70.25, 200.0], [0.0, 0.0, -1.0], 1e-8, &mut hits).unwrap();
    let (feet, nearest) = (hits.on_surface(), saddle.nearest(hits[0].point).unwrap());
    assert_close(
        &[feet.len() as f64, feet[0].u, feet[0].v, nearest.u, nearest.v, nearest.distance],
        &[1.0, 30.5, 70.25, 30.5, 70.25, 0.0],
        1e-11,
    );
}

#[test]
fn bad_input_is_refused_by_name() {
    #[track_caller]
    fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, kind: ErrorKind, words: &str) {
        let error = outcome.unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
    }
    let (invalid, limit) = (ErrorKind::InvalidArgument, ErrorKind::Limit);
    let points: Vec<Point> = (0..8).map(|k| [f64::from(k / 2), f64::from(k % 2), 0.0]).collect();
    let (net, of_v) = (Net { points: &points, weights: None, counts: [4, 2] }, [0.0, 1.0]);
    let with_knots = |knots: &[f64]| Surface::new(&net, [1, 1], [knots, &of_v]);
    assert_refused(with_knots(&[0.0, 2.0, 1.0, 3.0]), invalid, "`knots_u` has 1.0 at index 2");
    assert_refused(with_knots(&[0.0, 1.0, 1.0, 3.0]), invalid, "`knots_u` repeats 1.0 so often, at index 2");
    assert_refused(Surface::new(&net, [1, 33], [&[0.0; 4], &of_v]), limit, "`degree_v`");
    assert_refused(
        Surface::new(&Net { counts: [1 << 13, 1 << 12], ..net }, [1, 1], [&of_v; 2]),
        limit,
        "`control`",
    );
    let weighted = Net { weights: Some(&[1.0, 1.0, 1.0, 1.0, 1.0, -1.0, 1.0, 1.0]), ..net };
    assert_refused(
        Surface::new(&weighted, [1, 1], [&[0.0, 1.0, 2.0, 3.0], &of_v]),
        invalid,
        "`weights` has -1.0 at index 5",
    );

    let (strip, ring) =
        (with_knots(&[0.0, 1.0, 2.0, 3.0]).unwrap(), Surface::torus(&HERE, 2.0, 1.0, None).unwrap());
    assert_refused(strip.trim([0.0, 3.0, 0.0, 1.1]), invalid, "`range[3]` is 1.1");
    assert_refused(ring.trim([0.0, 1.0, 0.0, 7.0]), invalid, "`range` has 0.0 at index 2");
    assert_refused(strip.point(0.5, f64::NAN), invalid, "`v`");
    assert_refused(Surface::sphere(&HERE, 1.0, Some([0.0, 1.0, 0.0, 2.0])), invalid, "`range`");
    assert_refused(Surface::cylinder(&HERE, 0.0, [0.0, 1.0, 0.0, 1.0]), invalid, "`radius`");
    assert_refused(Surface::cone(&HERE, 1.0, 30.0, [0.0, 1.0, 0.0, 1.0]), invalid, "`half_angle`");
    assert_refused(
        Surface::plane(&Placement { reference: [0.0, 0.0, 2.0], ..HERE }, [0.0, 1.0, 0.0, 1.0]),
        invalid,
        "`reference`",
    );

    let line = Spline::new(&[[0.0; 3], [0.0, 0.0, 1.0]], 1, &of_v).unwrap();
    assert_refused(Surface::extruded(&line, [1e300, 0.0, 0.0], 0.0, 1e300), limit, "`to`");
    assert_refused(
        Surface::extruded(&line, [0.0, 0.0, 1.0], 0.0, 1.0).unwrap().normal(0.5, 0.5, AFTER),
        invalid,
        "no normal",
    );
}
