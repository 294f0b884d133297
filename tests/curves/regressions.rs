//! Inputs that once failed, with their right values.

use crate::common::curves::{Bezier, distance};
use crate::common::splines::{Nurbs, found, hits};
use agcd::{HitKind, Hits, Side, Spline};
use std::f64::consts::{FRAC_PI_2, TAU};

#[test]
fn a_touch_beside_a_corner_is_no_crossing() {
    let triangle = Nurbs::polyline(&[[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 0.0]]);
    let segment = Nurbs::polyline(&[[-5.0, 4.0 - 1e-7], [5.0, -4.0 - 1e-7]]);
    let sides: Vec<_> =
        hits(&segment, &triangle, 1e-6).iter().map(|found| [found.1.before, found.1.after]).collect();
    assert_eq!(sides, [[Side::Right; 2]]);
}

#[test]
fn an_overlap_keeps_its_sides_and_ends_at_any_gap() {
    for gap in [1e-7, 5e-7, 7e-7, 9e-7, 9.9e-7] {
        let hump = Bezier::plane(&[[-1.0, -1.0], [-0.5, gap], [0.0, gap], [0.5, gap], [1.0, -1.0]]);
        let found = hits(&Nurbs::polyline(&[[-1.0, 0.0], [1.0, 0.0]]), &Nurbs::clamped(hump, 2), 1e-6);
        let [(hit, passage)] = found[..] else { panic!("{found:?}") };
        assert_eq!((hit.kind, passage.before, passage.after), (HitKind::Overlap, Side::Left, Side::Left));
        assert!((0.99..=1.0).contains(&hit.t) && (2.0..2.01).contains(&hit.t_end), "{hit:?}");
    }
}

#[test]
fn uneven_weights_hide_no_crossing_from_the_distance() {
    let a = Nurbs::clamped(Bezier::plane(&[[0.0, 2.0], [30.0, 0.0], [86.0, 2.0]]), 2);
    let b = Nurbs::clamped(
        Bezier::plane(&[[8.0, 1.0], [59.0, 2.0], [75.0, 2.0]]).weighted(&[1.0, 100.0, 100.0]),
        2,
    );
    assert!(a.spline().distance(&b.spline()).unwrap().distance < 1e-11);
}

#[test]
fn an_overlap_does_not_end_at_the_knots_of_an_interpolant() {
    // Hermite cubics through points of a line, a quarter circle and a line.
    let jet = |along: f64| {
        let (sine, cosine) = (along / 10.0).clamp(0.0, FRAC_PI_2).sin_cos();
        let beyond = along - along.clamp(0.0, 10.0 * FRAC_PI_2);
        [[10.0 * cosine - beyond * sine, 10.0 * sine + beyond * cosine], [-sine, cosine]]
    };
    let step = (20.0 + 10.0 * FRAC_PI_2) / 15.0;
    let handles = (0..16).flat_map(|k| {
        let [point, tangent] = jet(f64::from(k) * step - 10.0);
        [-1.0, 0.0, 1.0].map(|side| [0, 1].map(|axis| point[axis] + side * step / 3.0 * tangent[axis]))
    });
    let knots: Vec<f64> = (0..48).map(|k| f64::from(k / 3)).collect();
    let outline = Spline::new(&handles.collect::<Vec<_>>()[1..47], 3, &knots).unwrap();

    for seam in [-1.0, 0.0, 0.5] {
        let circle = Spline::arc([0.0, 0.0], [10.0, 0.0], [0.0, 10.0], seam, seam + TAU).unwrap();
        let mut hits = Hits::new();
        circle.intersect(&outline, 0.05, &mut hits).unwrap();
        let start = (hits[0].s + 1.0).rem_euclid(TAU) - 1.0;
        assert!(
            hits.len() == 1 && start <= 0.0 && start + hits[0].s_end - hits[0].s >= FRAC_PI_2,
            "{hits:?}"
        );
    }
}

#[test]
fn a_near_copy_has_no_overlap_of_no_length() {
    let a = Nurbs::polyline(&[[420.0, 1556.0], [420.0, 543.0], [868.0, 956.0], [715.0, 956.0]]);
    let found = hits(&a, &a.mapped(2, |[x, y, z]| [x + 1.5e-6, y, z]), 1e-6);
    let overlaps = found.iter().map(|found| found.0).filter(|hit| hit.kind == HitKind::Overlap);
    let lengths: Vec<f64> = overlaps.map(|hit| distance(a.at(hit.s), a.at(hit.s_end))).collect();
    assert!(!lengths.is_empty() && lengths.iter().all(|&length| length > 100.0), "{found:?}");
}

#[test]
fn a_run_of_coincident_points_is_one_hit() {
    let run = |[x, y]: [f64; 2]| {
        let points = [vec![[-x, -y]], vec![[0.0; 2]; 20_000], vec![[x, y]]].concat();
        Nurbs::polyline(&points).spline()
    };
    let mut hits = Hits::new();
    run([1.0, 0.0]).intersect(&run([0.0, 1.0]), 1e-9, &mut hits).unwrap();
    assert_eq!(found(&hits).iter().map(|found| found.1.crosses()).collect::<Vec<_>>(), [true]);
}

#[test]
fn extreme_weights_do_not_blur_the_nearest_distance() {
    for weights in [[1e8, 1.0], [1.0, 1e8]] {
        let segment = Spline::rational(&[[0.0, 0.0], [1.0, 0.0]], &weights, 1, &[0.0, 1.0]).unwrap();
        for (x, y) in (1..20).flat_map(|k| [0.0, 1e-9, 0.1].map(|y| (f64::from(k) / 20.0, y))) {
            assert!((segment.nearest(&[x, y]).unwrap().distance - y).abs() <= 2f64.powi(-46) * (1.0 + y));
        }
    }
}

#[test]
fn a_whole_circle_keeps_its_shape_at_any_angle() {
    let circle = |from: f64| Spline::arc([0.0; 2], [1.0, 0.0], [0.0, 1.0], from, from + TAU).unwrap();
    for circle in [circle(1e8), circle(0.0).trim(1e8, 1e8 + TAU).unwrap()] {
        for (y, x) in (0..64).map(|k| f64::from(k).sin_cos()) {
            assert!(circle.nearest(&[x, y]).unwrap().distance < 1e-14);
        }
    }
}

#[test]
fn a_part_takes_the_parameter_that_it_was_trimmed_at() {
    let part = Nurbs::polyline(&[[0.0, 0.0], [1.0, 0.0]]).spline().trim(-1e-9, 0.01).unwrap();
    assert_eq!(part.point(-1e-9).unwrap(), [0.0; 3]);
    assert!(part.trim(-1e-9, 0.005).is_ok() && part.point(-1e-8).is_err());
}

#[test]
fn a_corner_stays_transversal_beside_a_knot() {
    let parabola = Nurbs::clamped(Bezier::plane(&[[0.3, 0.7], [0.8, 0.7], [1.3, 0.8]]), 2);
    let corner = Nurbs::polyline(&[[0.1, 1.0], [0.3, 0.7], [1.3, 0.7]]);
    for step in (1..40).map(|k| f64::from(k) * 1e-8) {
        let found = hits(&parabola.with_knot(step), &corner.with_knot(1.0 + 1.3 * step), 4e-9);
        assert_eq!(found.iter().map(|found| found.0.multiplicity).collect::<Vec<_>>(), [1], "{step}");
    }
}

#[test]
fn a_shallow_crossing_is_found_where_uneven_weights_make_a_curve_race() {
    let racing = [
        [0.01153432275, 0.00123415564, 0.01693020335],
        [0.05038821242, 0.0338752996, 0.14421575945],
        [15.19161294881, 45.12042701808, 68.02594367584],
        [0.01009511474, 0.00969595808, 0.01586400864],
    ];
    let racing = Bezier { dimension: 2, control: racing.map(|[x, y, weight]| [x, y, 0.0, weight]).to_vec() };
    let x =
        [0.855597, 0.033083, 0.163944, 0.24164, 0.892202, 0.751561, 0.507015, 0.168879, 0.582134, 0.810745];
    let y =
        [0.934912, 0.532216, 0.424305, 0.63362, 0.306398, 0.894692, 0.694771, 0.467283, 0.674796, 0.054624];
    let other = Bezier::plane(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map(|k| [x[k], y[k]]));
    let found: Vec<f64> =
        crate::common::curves::hits(&other, &racing, 1e-10).iter().map(|hit| hit.s).collect();
    crate::common::assert_close(&found, &[0.1163, 0.5658, 0.6429], 1e-4);
}
