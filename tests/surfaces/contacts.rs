//! Contacts of curves and rays with surfaces, whose answers are known.

use crate::common::assert_close;
use crate::common::curves::Bezier;
use crate::common::splines::{Nurbs, found};
use crate::common::surfaces::{Lattice, parabola, quarters};
use crate::common::vectors::{Point, random_direction, random_point};
use crate::contact_properties::hits;
use agcd::{ErrorKind, HitKind, Hits, Parameter, Placement, Ray, Side, Spline, Surface};
use std::f64::consts::{FRAC_PI_4, PI, TAU};
use std::ops::ControlFlow;

const HERE: Placement = Placement { origin: [0.0; 3], axis: [0.0, 0.0, 1.0], reference: [1.0, 0.0, 0.0] };

fn polyline(points: &[Point]) -> Nurbs {
    Nurbs::clamped(Bezier::space(points), 1)
}

/// Each hit is expected as its order, its `s` and `s_end`, and its two sides.
#[track_caller]
fn assert_hits(curve: &Nurbs, surface: &Surface, tolerance: f64, expected: &[(u32, f64, f64, [i32; 2])]) {
    let found = hits(curve, surface, tolerance);
    let kinds: Vec<_> = found
        .iter()
        .map(|(hit, passage)| (hit.multiplicity, [passage.before as i32, passage.after as i32]))
        .collect();
    assert_eq!(kinds, expected.iter().map(|each| (each.0, each.3)).collect::<Vec<_>>(), "{found:?}");
    for ((hit, _), each) in found.iter().zip(expected) {
        assert_close(&[hit.s, hit.s_end], &[each.1, each.2], 1e-11);
    }
}

#[test]
fn a_contact_at_a_seam_a_pole_or_an_apex_is_one_hit() {
    let ball = Surface::sphere(&HERE, 1.0, None).unwrap();
    for [x, z] in [[2.0, 0.0], [0.0, 2.0]] {
        assert_hits(
            &polyline(&[[x, 0.0, z], [-x, 0.0, -z]]),
            &ball,
            1e-9,
            &[(1, 0.25, 0.25, [1, -1]), (1, 0.75, 0.75, [-1, 1])],
        );
    }
    assert_hits(&polyline(&[[-1.0, -2.0, 1.0], [1.0, 2.0, 1.0]]), &ball, 1e-9, &[(2, 0.5, 0.5, [1, 1])]);

    for half_angle in [0.01, FRAC_PI_4, 1.5] {
        let cone = Surface::cone(&HERE, 0.0, half_angle, [0.0, TAU, 0.0, 1.0]).unwrap();
        assert_hits(&polyline(&[[0.0, 0.0, -0.5], [0.0, 0.0, 0.5]]), &cone, 1e-9, &[(1, 0.5, 0.5, [1, -1])]);
        assert_hits(&polyline(&[[-1.0, -2.0, 0.0], [1.0, 2.0, 0.0]]), &cone, 1e-9, &[(1, 0.5, 0.5, [1, 1])]);
    }
}

#[test]
fn a_crease_is_touched_or_crossed() {
    let roof = Surface::extruded(
        &polyline(&[[-1.0, 0.0, 0.0], [0.0, 0.0, 9.0], [1.0, 0.0, 0.0]]).spline(),
        [0.0, 1.0, 0.0],
        -1.0,
        1.0,
    )
    .unwrap();
    assert_hits(&polyline(&[[-1.0, 0.0, 8.0], [1.0, 0.0, 10.0]]), &roof, 1e-9, &[(1, 0.5, 0.5, [1, 1])]);
    assert_hits(&polyline(&[[0.0, 0.0, 8.0], [0.0, 0.0, 10.0]]), &roof, 1e-9, &[(1, 0.5, 0.5, [-1, 1])]);
    assert_hits(&polyline(&[[0.0, -2.0, 9.0], [0.0, 2.0, 9.0]]), &roof, 1e-9, &[(0, 0.25, 0.75, [0, 0])]);
}

#[test]
fn each_order_of_contact_is_told() {
    // z = y² + xᵏ, over a trough z = y² that bends across it.
    let trough = parabola([0.0; 3], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]).spline();
    let surface = Surface::extruded(&trough, [-1.0, 0.0, 0.0], -2.0, 2.0).unwrap();
    for order in 2..=6usize {
        let poles = (0..=order)
            .map(|k| [2.0 * k as f64 / order as f64 - 1.0, 0.5, 0.25 + (-1f64).powi((order - k) as i32)]);
        let curve = Nurbs::clamped(Bezier::space(&poles.collect::<Vec<_>>()), order);
        assert_hits(
            &curve,
            &surface,
            1e-11,
            &[(order as u32, 0.5, 0.5, [if order % 2 == 0 { 1 } else { -1 }, 1])],
        );
    }

    // A circle in the plane of a face, which touches its border from outside.
    let face = Surface::plane(&HERE, [1.0, 3.0, -1.0, 2.0]).unwrap();
    assert_hits(&quarters(1, -FRAC_PI_4, 1.0), &face, 1e-9, &[(2, 0.5, 0.5, [0, 0])]);
}

#[test]
fn an_overlap_ends_where_the_surface_or_the_curve_turns_away() {
    let flat_then_bent =
        Bezier::space(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [2.0, 0.0, 0.0], [3.0, 0.0, -1.0]]);
    let ramp =
        Surface::extruded(&Nurbs::clamped(flat_then_bent, 2).spline(), [0.0, 1.0, 0.0], -1.0, 1.0).unwrap();
    assert_hits(&polyline(&[[-1.0, -0.5, 0.0], [3.0, 0.5, 0.0]]), &ramp, 1e-9, &[(0, 0.25, 0.625, [0, 1])]);
    let landing = polyline(&[[0.1, 0.0, 1.0], [0.2, 0.0, 0.0], [1.0, 0.5, 0.0], [1.2, 0.0, -1.0]]);
    assert_hits(&landing, &ramp, 1e-9, &[(0, 1.0, 2.0, [1, -1])]);
}

#[test]
fn a_circle_on_a_torus_is_one_overlap_or_none_at_any_gap() {
    // One of Villarceau's: it is no isocurve, and passes both seams.
    let ring = Surface::torus(&HERE, 5.0, 3.0, None).unwrap();
    let slanted = Spline::arc([0.0, 3.0, 0.0], [4.0, 0.0, 3.0], [0.0, 5.0, 0.0], 0.0, TAU).unwrap();
    let mut hits = Hits::new();
    for tolerance in [0.0, 1e-9, 1e-2] {
        slanted.intersect_surface(&ring, tolerance, &mut hits).unwrap();
        assert_eq!((hits.len(), hits[0].kind, hits[0].s_end - hits[0].s), (1, HitKind::Overlap, TAU));
    }
    for (gap, count) in [(0.5, 1), (0.95, 1), (1.05, 0), (2.0, 0)] {
        let fatter = Surface::torus(&HERE, 5.0, 3.0 + gap * 1e-10, None).unwrap();
        slanted.intersect_surface(&fatter, 1e-10, &mut hits).unwrap();
        assert_eq!(hits.len(), count, "{gap}");
    }
}

#[test]
fn each_border_lies_on_its_surface_from_end_to_end() {
    let random = &mut fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let (surface, mut hits) = (Lattice::sheet(random).surface(), Hits::new());
        let [_, u_to, v_from, v_to] = surface.domain();
        for (fixed, value) in [(Parameter::U, u_to), (Parameter::V, v_from), (Parameter::V, v_to)] {
            let border = surface.isocurve(fixed, value).unwrap();
            border.intersect_surface(&surface, 0.0, &mut hits).unwrap();
            assert_eq!((hits.len(), (hits[0].s, hits[0].s_end)), (1, border.domain()));
        }
    }
}

#[test]
fn a_ray_starts_at_its_origin_and_has_its_own_parameter() {
    let (tube, mut hits) = (Surface::cylinder(&HERE, 1.0, [0.0, TAU, 0.0, 1.0]).unwrap(), Hits::new());
    tube.intersect_ray([0.0, 1.0, 0.5], [0.0, -1e-100, 0.0], 1e-9, &mut hits).unwrap();
    let sides: Vec<_> = hits.passages().iter().map(|passage| [passage.before, passage.after]).collect();
    assert_eq!(sides, [[Side::None, Side::Right], [Side::Right, Side::Left]]);
    assert_close(
        &[hits[0].s, hits[1].s / 1e100, hits.on_surface()[1].u, hits.on_surface()[1].v],
        &[0.0, 2.0, 1.5 * PI, 0.5],
        1e-14,
    );

    tube.intersect_ray([1e9, 0.6, 0.5], [-1.0, 0.0, 0.0], 0.0, &mut hits).unwrap();
    assert_close(&[hits[0].point[0], hits[1].point[0]], &[0.8, -0.8], 1e-12);
    // It is in the box of a flat face for a few tolerances only.
    let disc =
        Surface::revolved(&polyline(&[[0.0; 3], [1.0, 0.0, 0.0]]).spline(), [0.0; 3], HERE.axis, 0.0, TAU)
            .unwrap();
    disc.intersect_ray([0.0, 0.0, 0.1], [0.5, 0.0, -0.1], 1e-7, &mut hits).unwrap();
    assert_eq!((hits.len(), hits[0].kind, hits.passages()[0].crosses()), (1, HitKind::Transversal, true));
    tube.intersect_ray([2.0, 0.0, 0.5], [1.0, 0.0, 0.0], 1e-9, &mut hits).unwrap();
    assert!(hits.is_empty() && hits.on_surface().is_empty());
}

#[test]
fn many_rays_get_what_each_does_and_can_be_cancelled() {
    let random = &mut fastrand::Rng::with_seed(1);
    let mut scattered = |_| {
        let centre = random_point(random, 4.0);
        Lattice::random(random).mapped(|point| [0, 1, 2].map(|k| point[k] + centre[k])).surface()
    };
    let surfaces: Vec<Surface> = (0..20).map(&mut scattered).collect();
    let rays: Vec<Ray> = (0..300)
        .map(|_| Ray { origin: random_point(random, 4.0), direction: random_direction(random) })
        .collect();

    let (mut hits, mut expected) = (Hits::new(), Vec::new());
    for (a, ray) in rays.iter().enumerate() {
        for (b, surface) in surfaces.iter().enumerate() {
            surface.intersect_ray(ray.origin, ray.direction, 0.0, &mut hits).unwrap();
            expected.extend(
                found(&hits)
                    .iter()
                    .zip(hits.on_surface())
                    .map(|((hit, passage), feet)| (a, hit.s, b, *passage, *feet)),
            );
        }
    }
    expected.sort_by(|own, other| own.0.cmp(&other.0).then(own.1.total_cmp(&other.1)));
    assert!(expected.len() > 100);
    for threads in [1, 3] {
        Surface::intersect_rays(&surfaces, &rays, 0.0, threads, &mut hits).unwrap();
        let all = found(&hits)
            .into_iter()
            .zip(hits.on_surface())
            .map(|((hit, passage), feet)| (hit.a, hit.s, hit.b, passage, *feet));
        assert!(all.eq(expected.iter().copied()));
    }

    let stop = |done: f64| if done < 0.5 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    let error = Surface::intersect_rays_with_progress(&surfaces, &rays, 0.0, 1, &mut hits, stop).unwrap_err();
    assert_eq!((error.kind(), hits.len(), hits.on_surface().len()), (ErrorKind::Cancelled, 0, 0));
    let blind = [rays[0], Ray { direction: [0.0; 3], ..rays[0] }];
    assert!(
        Surface::intersect_rays(&surfaces, &blind, 0.0, 1, &mut hits)
            .unwrap_err()
            .to_string()
            .contains("`rays[1]`: `direction`")
    );
}
