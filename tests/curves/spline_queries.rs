//! Nearest points, distances, sections and winding numbers, against brute force.

use crate::common::curves::{Bezier, distance, rigid_motion};
use crate::common::splines::{Found, Nurbs, found, grid_polygon, hits, is_tie};
use crate::common::{assert_enough_cases, for_seeds, uniform};
use agcd::{HitKind, Hits, Side, Spline, Winding};
use fastrand::Rng;
use std::f64::consts::TAU;

/// Smooth or with corners, or with a cusp or a handle on its end point; in the plane or in space.
fn any_curve(random: &mut Rng, dimension: usize) -> Nurbs {
    let mut curve = match random.usize(0..6) {
        0 => Nurbs::clamped(Bezier::plane(&[[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]]), 3),
        1 => Nurbs::clamped(Nurbs::random_poles(random, 40), 2),
        _ => Nurbs::random(random),
    };
    if random.usize(0..5) == 0 && !curve.is_closed() {
        curve.poles.control[1] = curve.poles.control[0];
    }
    let [a, b] = [random.f64(), random.f64()];
    curve.mapped(dimension, |[x, y, _]| [x, y, if dimension == 3 { a * x * x + b * x * y } else { 0.0 }])
}

fn any_parameter(random: &mut Rng, curve: &Nurbs) -> f64 {
    let t = uniform(random, curve.domain().0, curve.domain().1);
    [t, t.round(), 0.5][random.usize(0..3)]
}

fn circle(centre: [f64; 3], u: [f64; 3], v: [f64; 3], from: f64) -> Spline {
    Spline::arc(centre, u, v, from, from + TAU).unwrap()
}

#[test]
fn no_point_is_nearer_than_the_nearest() {
    for_seeds(150, |random| {
        let dimension = random.usize(2..4);
        let curve = any_curve(random, dimension);
        let planted = any_parameter(random, &curve);
        let away = [0.0, 1e-9, 0.3, 1e6][random.usize(0..4)];
        let mut point = curve.at(planted);
        point[..dimension].iter_mut().for_each(|x| *x += away * uniform(random, -1.0, 1.0));

        let nearest = curve.spline().nearest(&point[..dimension]).unwrap();
        let slack = 1e-13 * (1.0 + away);
        assert!((distance(curve.at(nearest.t), point) - nearest.distance).abs() <= slack);
        assert!(nearest.distance <= curve.distance_to(point).min(distance(curve.at(planted), point)) + slack);
    });
}

#[test]
fn a_circle_is_its_radius_from_its_centre_and_axis() {
    for unit in [1e-200, 1.0, 1e200] {
        let ring = circle([unit, 2.0 * unit, 0.0], [3.0 * unit, 0.0, 0.0], [0.0, 3.0 * unit, 0.0], 0.3);
        for (height, expected) in [(0.0, 3.0), (4.0, 5.0)] {
            assert!(
                (ring.nearest(&[unit, 2.0 * unit, height * unit]).unwrap().distance / unit - expected).abs()
                    < 1e-14
            );
        }
    }
}

#[test]
fn many_points_get_the_answers_of_one_on_any_number_of_threads() {
    let random = &mut Rng::with_seed(1);
    let spline = Nurbs::clamped(Nurbs::random_poles(random, 50), 3).spline();
    let points = crate::common::random_values(random, 3000);
    let expected: Vec<_> = points.chunks(2).map(|point| spline.nearest(point).unwrap()).collect();
    for threads in [1, 3, 0] {
        assert_eq!(spline.nearest_many(&points, threads).unwrap(), expected);
    }
}

fn checked_distance(a: &Spline, b: &Spline) -> f64 {
    let [forward, backward] = [(a, b), (b, a)].map(|(a, b)| {
        let approach = a.distance(b).unwrap();
        let actual = distance(a.point(approach.s).unwrap(), b.point(approach.t).unwrap());
        assert!((actual - approach.distance).abs() <= 1e-13 * (1.0 + actual), "{approach:?}");
        approach.distance
    });
    assert!((forward - backward).abs() <= 1e-11 * (1.0 + forward), "{forward} {backward}");
    forward
}

#[test]
fn no_two_points_are_nearer_than_the_distance() {
    for_seeds(100, |random| {
        let dimension = random.usize(2..4);
        let a = any_curve(random, dimension);
        let shift = [0.0, 0.7, 1.0, 1e3][random.usize(0..4)];
        let b = any_curve(random, dimension).mapped(dimension, |[x, y, z]| [x + shift, y, z]).spline();
        let sampled = a.least(|point| b.nearest(&point[..dimension]).unwrap().distance);
        assert!(checked_distance(&a.spline(), &b) <= sampled + 1e-12 * (1.0 + shift));
    });
}

/// Nearly flat, with control points and weights that are far from even.
fn uneven_curve(random: &mut Rng) -> Nurbs {
    let count = random.usize(3..6);
    let mut along: Vec<f64> = (0..count).map(|_| random.f64().powi(3)).collect();
    along.sort_by(f64::total_cmp);
    let points: Vec<[f64; 2]> = along.iter().map(|&x| [x, 0.03 * random.f64()]).collect();
    let widest: f64 = [1.0, 1e3][random.usize(0..2)];
    let weights: Vec<f64> = (0..count).map(|_| widest.powf(random.f64())).collect();
    Nurbs::clamped(Bezier::plane(&points).weighted(&weights), count - 1)
}

#[test]
fn uneven_parameters_hide_no_minimum_and_no_contact() {
    for_seeds(150, |random| {
        let [a, b] = [0; 2].map(|_| uneven_curve(random));
        let other = b.spline();
        let sampled = a.least(|point| other.nearest(&point[..2]).unwrap().distance);
        let least = checked_distance(&a.spline(), &other);
        assert!(least <= sampled + 1e-12, "{least} {sampled}");
        assert!(!hits(&a, &b, (1.05 * least).max(1e-9)).is_empty());
        assert!(least < 1e-9 || hits(&a, &b, 0.999 * least).is_empty());
    });
}

#[test]
fn a_minimum_that_is_not_isolated_is_found() {
    for_seeds(40, |random| {
        let gap = [0.0, 1e-9, 1e-4, 0.5][random.usize(0..4)];
        let assert_gap = |a: &Spline, b: &Spline, gap: f64| {
            assert!((checked_distance(a, b) - gap).abs() <= 2e-12, "{gap}")
        };

        // A curve, and a piece of it that is written in another way and lifted.
        let motion = rigid_motion(random, 3);
        let moved = |curve: &Nurbs, lift: f64| {
            Nurbs { poles: motion(&curve.poles.mapped(3, |[x, y, _]| [x, y, lift])), ..curve.clone() }
                .spline()
        };
        let curve = any_curve(random, 2);
        let copy = moved(&curve.elevated(random.usize(0..2)).with_knot(0.37), gap).trim(0.1, 0.9).unwrap();
        assert_gap(&moved(&curve, 0.0), &copy, gap);

        let segment = |from: f64, to: f64, y: f64| moved(&Nurbs::polyline(&[[from, y], [to, y]]), 0.0);
        assert_gap(&segment(0.0, 1.0, 0.0), &segment(1.5, random.f64(), gap), gap);

        // Concentric circles, a circle and its axis, and two links of a chain.
        let mut ring = |radius: f64| circle([0.0; 3], [radius, 0.0, 0.0], [0.0, radius, 0.0], random.f64());
        assert_gap(&ring(1.0), &ring(1.0 + gap), gap);
        assert_gap(&ring(1.0), &ring(gap), 1.0 - gap);
        assert_gap(
            &ring(1.0),
            &Spline::new(&[[0.0, 0.0, -1.0], [0.0, 0.0, 2.0]], 1, &[0.0, 1.0]).unwrap(),
            1.0,
        );
        assert_gap(&ring(1.0), &circle([1.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0], gap), 1.0);
    });
}

fn section(spline: &Spline, origin: &[f64], normal: &[f64], tolerance: f64) -> Found {
    let mut hits = Hits::new();
    spline.intersect_plane(origin, normal, tolerance, &mut hits).unwrap();
    found(&hits)
}

/// A plane curve, and a point and a unit direction of a line that often touches it or holds some of it.
fn curve_and_line(random: &mut Rng) -> (Nurbs, [f64; 3], [f64; 2]) {
    let mut curve = Nurbs::random(random);
    if random.usize(0..3) == 0 && curve.poles.control.len() > 2 * curve.degree + 2 {
        let flat = &mut curve.poles.control[curve.degree..=2 * curve.degree + 1];
        flat.iter_mut()
            .enumerate()
            .for_each(|(k, pole)| *pole = [0.2 * k as f64 * pole[3], 0.5 * pole[3], 0.0, pole[3]]);
        return (curve, [0.0, 0.5, 0.0], [1.0, 0.0]);
    }
    let mut jet = [[0.0; 3]; 2];
    curve.spline().derivatives(any_parameter(random, &curve), Default::default(), &mut jet).unwrap();
    let angle = if random.bool() { jet[1][1].atan2(jet[1][0]) } else { uniform(random, 0.0, TAU) };
    (curve, jet[0], [angle.cos(), angle.sin()])
}

#[test]
fn a_line_cuts_a_curve_as_a_long_segment_does_and_so_does_a_plane() {
    for_seeds(300, |random| {
        let (curve, [x, y, _], [dx, dy]) = curve_and_line(random);
        let tolerance = 10f64.powf(uniform(random, -11.0, -8.0));
        let expected =
            hits(&curve, &Nurbs::polyline(&[-3.0, 3.0].map(|k| [x + k * dx, y + k * dy])), tolerance);
        let assert_same = |found: Found| {
            let key = |(hit, passage): &(agcd::Hit, agcd::Passage)| {
                (hit.multiplicity, passage.before, passage.after)
            };
            assert!(found.iter().map(key).eq(expected.iter().map(key)), "{found:?}\n{expected:?}");
            for ((hit, passage), (other, _)) in found.iter().zip(&expected) {
                let is_near = (hit.s - other.s).abs().max((hit.s_end - other.s_end).abs()) < 1e-4;
                let is_other_point =
                    is_tie(hit, passage) && (passage.s_from..=passage.s_to).contains(&other.s);
                assert!((is_near || is_other_point) && hit.t == 0.0, "{hit:?}\n{other:?}");
            }
        };
        assert_same(section(&curve.spline(), &[x, y], &[-7.0 * dy, 7.0 * dx], tolerance));

        let near =
            expected.first().map_or(0.5, |found| found.0.s + 1e-7).clamp(0.01, curve.domain().1 - 0.01);
        let in_space = curve.with_knot(near).mapped(3, |[x, y, _]| [x, 0.6 * y, 0.8 * y]);
        assert_same(section(
            &in_space.spline(),
            &[x, 0.6 * y, 0.8 * y],
            &[-dy, 0.6 * dx, 0.8 * dx],
            tolerance,
        ));
    });
}

#[test]
fn the_passages_of_a_section_hold_every_near_point_and_no_far_one() {
    for_seeds(200, |random| {
        let dimension = random.usize(1..4);
        let curve = any_curve(random, dimension.max(2)).mapped(dimension, |point| point);
        let origin = curve.at(any_parameter(random, &curve));
        let normal = crate::common::random_values(random, dimension);
        let length = normal.iter().map(|x| x * x).sum::<f64>().sqrt();
        let height =
            |t: f64| (0..dimension).map(|k| (curve.at(t)[k] - origin[k]) * normal[k] / length).sum::<f64>();
        let tolerance = 10f64.powf(uniform(random, -9.0, -0.5));
        let spline = curve.spline();
        let found = section(&spline, &origin[..dimension], &normal, tolerance);

        let period = if spline.is_closed() { curve.domain().1 } else { 0.0 };
        let holders = |t: f64| {
            let holds = |passage: &agcd::Passage| {
                [t - period, t, t + period].iter().any(|t| (passage.s_from..=passage.s_to).contains(t))
            };
            found.iter().filter(|(_, passage)| holds(passage)).count()
        };
        assert!(!found.is_empty());
        for t in curve.parameters(2000) {
            assert!(height(t).abs() > 0.5 * tolerance || holders(t) == 1, "{t} {found:?}");
            assert!(height(t).abs() <= 2.0 * tolerance || holders(t) == 0, "{t} {found:?}");
        }
        for (hit, passage) in &found {
            assert!(height(hit.s).abs().max(height(hit.s_end).abs()) <= 1.001 * tolerance, "{hit:?}");
            for (side, t) in [(passage.before, passage.s_from), (passage.after, passage.s_to)] {
                assert!(
                    side == Side::None || f64::from(side as i32) * height(t) >= 0.5 * tolerance,
                    "{passage:?}"
                );
            }
        }
    });
}

#[test]
fn a_spline_function_has_its_roots_with_their_multiplicities() {
    let roots = |values: &[f64], degree: usize, knots: &[f64]| {
        let function = Spline::from_flat(values, None, 1, degree, knots).unwrap();
        let found = section(&function, &[0.0], &[1.0], 0.0);
        found.iter().map(|(hit, _)| (hit.kind, hit.multiplicity, hit.s, hit.s_end)).collect::<Vec<_>>()
    };
    for unit in [1e-30, 1.0, 1e30] {
        // t², then t³, on [−1, 2] with a knot at the root.
        assert_eq!(
            roots(&[unit, 0.0, 0.0, 4.0 * unit], 2, &[-1.0, -1.0, 0.0, 2.0, 2.0]),
            [(HitKind::Tangent, 2, 0.0, 0.0)]
        );
        let cube = [-unit, 0.0, 0.0, 0.0, 8.0 * unit];
        assert_eq!(
            roots(&cube, 3, &[-1.0, -1.0, -1.0, 0.0, 2.0, 2.0, 2.0]),
            [(HitKind::Tangent, 3, 0.0, 0.0)]
        );

        let knots = [0.0, 1.0, 2.0, 3.0, 4.0];
        assert_eq!(roots(&[unit, 0.0, 0.0, 0.0, -unit], 1, &knots), [(HitKind::Overlap, 0, 1.0, 3.0)]);
        assert_eq!(roots(&[0.0; 5], 1, &knots), [(HitKind::Overlap, 0, 0.0, 4.0)]);
        assert_eq!(
            roots(&[unit, 0.0, unit, unit, 2.0 * unit], 1, &knots),
            [(HitKind::Transversal, 1, 1.0, 1.0)]
        );
    }
}

#[test]
fn the_winding_number_is_the_sum_of_the_angles() {
    let inside = std::cell::Cell::new(0);
    for_seeds(300, |random| {
        // On a grid, the ray often runs through corners and along edges, or touches the curve.
        let poles = if random.bool() { grid_polygon(random) } else { Nurbs::random_poles(random, 20) };
        let curve = Nurbs::periodic(&poles, random.usize(1..4), 0);
        let point = [random.f64(), curve.at(any_parameter(random, &curve))[1], 0.0];
        let tolerance = 10f64.powf(uniform(random, -12.0, -2.0));
        let winding = curve.spline().winding(&point[..2], tolerance).unwrap();

        let away = curve.distance_to(point);
        assert_eq!(winding == Winding::OnCurve, away <= tolerance);
        if away > 2e-3 {
            let wraps = curve.turns_round(point);
            assert!(winding == Winding::OnCurve || winding == Winding::Turns(wraps), "{winding:?} {wraps}");
            inside.set(inside.get() + usize::from(wraps != 0));
        }
    });
    assert_enough_cases(inside.get(), 300, 0.11);
}

#[test]
fn a_point_is_inside_or_outside_from_just_beyond_the_tolerance() {
    let ring = Spline::arc([5.0, 0.0], [1.0, 0.0], [0.0, -1.0], 0.0, TAU).unwrap();
    for angle in (0..16).map(|k| f64::from(k) * TAU / 16.0) {
        let at = |excess: f64| {
            ring.winding(&[5.0 + (1.0 + excess) * angle.cos(), (1.0 + excess) * angle.sin()], 1e-12).unwrap()
        };
        assert_eq!(
            [-1.1e-12, 0.9e-12, 1.1e-12].map(at),
            [Winding::Turns(-1), Winding::OnCurve, Winding::Turns(0)]
        );
    }
}
