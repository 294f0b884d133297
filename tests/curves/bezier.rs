//! One small case of each kind of degenerate curve, with its right answer.

use crate::common::assert_close;
use crate::common::curves::{Bezier, hits, self_hits};
use agcd::{Curve, Hit, Hits};

const BOWL: [[f64; 2]; 3] = [[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]];
const CUSP: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]];

fn line(from: [f64; 2], to: [f64; 2]) -> Bezier {
    Bezier::plane(&[from, to])
}

/// For each hit: its multiplicity, s and t, and for an overlap s_end and t_end.
#[track_caller]
fn assert_hits(found: &[Hit], expected: &[&[f64]]) {
    let row = |hit: &Hit| {
        [f64::from(hit.multiplicity), hit.s, hit.t, hit.s_end, hit.t_end]
            [..if hit.multiplicity == 0 { 5 } else { 3 }]
            .to_vec()
    };
    assert_close(&found.iter().flat_map(row).collect::<Vec<_>>(), &expected.concat(), 1e-8);
}

#[test]
fn a_tangency_that_noise_lifts_or_splits_is_one_hit() {
    let at_height = |y: f64| hits(&Bezier::plane(&BOWL), &line([-1.0, y], [1.0, y]), 1e-8);
    for y in [-0.95e-8, 0.0, 0.95e-8] {
        assert_hits(&at_height(y), &[&[2.0, 0.5, 0.5]]);
    }
    assert_hits(&at_height(-1.01e-8), &[]);
    assert_hits(&at_height(4e-8), &[&[1.0, 0.4999, 0.4999], &[1.0, 0.5001, 0.5001]]);
}

#[test]
fn shared_ends_have_exact_parameters() {
    let bowl = Bezier::plane(&BOWL);
    let corner = Bezier::plane(&[[1.0 + 1e-12, 1.0], [2.0, 0.0], [3.0, 0.0]]);
    let smooth = Bezier::plane(&[[1.0, 1.0], [2.0, 3.0], [4.0, 3.0]]);
    let same_curve = bowl.part(1.0, 2.0);
    let doubled_handle = Bezier::plane(&[[1.0, 1.0], [1.0, 1.0], [2.0, 0.0], [3.0, 0.0]]);
    for (next, order) in [(corner, 1), (smooth, 2), (same_curve, 16), (doubled_handle, 1)] {
        let found = hits(&bowl, &next, 1e-9);
        assert_eq!(
            found.iter().map(|hit| (hit.multiplicity, hit.s, hit.t)).collect::<Vec<_>>(),
            [(order, 1.0, 0.0)]
        );
    }
    assert_eq!(hits(&bowl, &line([0.3, 0.09], [0.3, -1.0]), 1e-9)[0].t, 0.0);
}

#[test]
fn points_cusps_and_lines_stored_as_cubics() {
    let cusp = Bezier::plane(&CUSP);
    let point = Bezier::plane(&[[0.5, 0.75]; 3]);
    assert_close(&[hits(&cusp, &point, 1e-9)[0].s], &[0.5], 1e-12);
    assert_eq!(hits(&point, &point, 1e-9).len(), 1);
    assert_eq!(hits(&cusp, &line([0.0, 0.75], [1.0, 0.75]), 1e-9).len(), 1);
    let eased = Bezier::plane(&[[-1.0, 0.0], [-1.0, 0.0], [1.0, 0.0], [1.0, 0.0]]);
    assert_hits(&hits(&eased, &Bezier::plane(&BOWL), 1e-9), &[&[2.0, 0.5, 0.5]]);
    assert_hits(&hits(&eased, &line([2.0, 0.0], [0.0, 0.0]), 1e-9), &[&[0.0, 0.5, 1.0, 1.0, 0.5]]);
}

#[test]
fn a_curve_that_doubles_back_overlaps_in_one_piece() {
    let folded = Bezier::plane(&[[0.0, 0.0], [4.0, 0.0], [1.0, 0.0]]);
    let axis = line([-1.0, 0.0], [3.0, 0.0]);
    assert_hits(&hits(&folded, &axis, 1e-9), &[&[0.0, 0.0, 0.25, 1.0, 0.5]]);
    let found = self_hits(&folded, 1e-9);
    assert_close(
        &[found.len() as f64, found[0].s, found[0].t, found[0].s_end],
        &[1.0, 1.0 / 7.0, 1.0, 4.0 / 7.0],
        1e-4,
    );
}

#[test]
fn a_tangency_where_a_curve_turns_back_has_order_two() {
    let curve = Bezier::plane(&[[0.0, 1.0], [0.0, 2.0], [3.0, 0.0], [2.0, 0.0], [3.0, 0.0]]);
    let folded = [[0.0, 2.0], [1.3e-12, 0.0], [1.2e-12, 2.0]];
    for shift in 0..40 {
        let folded = Bezier::plane(
            &folded.map(|[x, y]| [x * f64::from(shift % 5 - 2), y + 3e-13 * f64::from(shift / 5 - 4)]),
        );
        assert_eq!(hits(&curve, &folded, 1e-10).iter().map(|hit| hit.multiplicity).collect::<Vec<_>>(), [2]);
    }
}

#[test]
fn an_end_that_stops_along_a_line_is_tangent_in_either_order() {
    let straight = line([3.0, 1.0], [0.0, 1.0]);
    let eased = Bezier::plane(&[[2.0, 1.0], [2.0, 1.0], [2.0, 1.0], [1.0, 1.0], [3.0, 3.0]]);
    assert_hits(&hits(&straight, &eased, 1e-10), &[&[2.0, 1.0 / 3.0, 0.0]]);
    assert_hits(&hits(&eased, &straight, 1e-10), &[&[2.0, 0.0, 1.0 / 3.0]]);
}

#[test]
fn loops_meet_themselves_and_cusps_do_not() {
    let closed = Bezier::plane(&[[0.0, 0.0], [2.0, 1.0], [-2.0, 1.0], [0.0, 0.0]]);
    assert_hits(&self_hits(&closed, 1e-9), &[&[1.0, 0.0, 1.0]]);
    assert_hits(
        &hits(&closed, &closed, 1e-9),
        &[&[0.0, 0.0, 0.0, 1.0, 1.0], &[1.0, 0.0, 1.0], &[1.0, 1.0, 0.0]],
    );
    assert_hits(&self_hits(&Bezier::plane(&CUSP), 1e-9), &[]);
}

#[test]
fn nearly_identical_curves_overlap_or_cross_as_the_tolerance_says() {
    let bowl = Bezier::plane(&BOWL);
    let tilted = Bezier::plane(&BOWL.map(|[x, y]| [x, y + 1e-7 * x]));
    assert_eq!(
        hits(&bowl, &tilted, 1e-6).iter().map(|hit| (hit.s, hit.t_end)).collect::<Vec<_>>(),
        [(0.0, 1.0)]
    );
    assert_hits(&hits(&bowl, &tilted, 1e-11), &[&[1.0, 0.5, 0.5]]);
}

#[test]
fn units_and_distance_from_the_origin_do_not_matter() {
    for (scale, offset) in [(2f64.powi(-20), 2f64.powi(20)), (1e-200, 0.0), (1e200, 0.0)] {
        let points = |points: &[[f64; 2]]| {
            points.iter().map(|point| point.map(|x| x * scale + offset)).collect::<Vec<_>>()
        };
        let a = points(&BOWL);
        let b = points(&[[-1.0, 0.0], [3.0, 0.0]]);
        let mut found = Hits::new();
        agcd::intersect(&Curve::new(&a).unwrap(), &Curve::new(&b).unwrap(), 1e-9 * scale, &mut found)
            .unwrap();
        assert_hits(&found, &[&[2.0, 0.5, 0.25]]);
    }
}

#[test]
fn curves_in_space_meet_only_within_the_tolerance() {
    let twisted = Bezier::space(&[
        [-1.0, 1.0, -1.0],
        [-1.0 / 3.0, -1.0 / 3.0, 1.0],
        [1.0 / 3.0, -1.0 / 3.0, -1.0],
        [1.0, 1.0, 1.0],
    ]);
    let across = |z: f64| hits(&twisted, &Bezier::space(&[[0.0, -1.0, z], [0.0, 1.0, z]]), 1e-9);
    assert_hits(&across(9e-10), &[&[1.0, 0.5, 0.5]]);
    assert_hits(&across(11e-10), &[]);
    assert_hits(&hits(&twisted, &Bezier::plane(&BOWL).mapped(3, |point| point), 1e-9), &[&[3.0, 0.5, 0.5]]);
}

#[test]
fn degree_64_overlaps_its_own_lower_form() {
    let cubic = Bezier::plane(&[[0.0, 0.0], [1.0, 2.0], [2.0, -1.0], [3.0, 1.0]]);
    assert_hits(
        &hits(&cubic.elevated(61), &cubic.part(0.75, 0.25).elevated(29), 1e-10),
        &[&[0.0, 0.25, 1.0, 0.75, 0.0]],
    );
}

#[test]
fn cusps_are_found_on_polynomial_and_rational_curves() {
    let of = |curve: Bezier| curve.with_view(|view| agcd::cusps(&view, 1e-9));
    assert_close(&of(Bezier::plane(&CUSP).part(0.2, 1.2)).unwrap(), &[0.3], 1e-12);
    assert_close(&of(Bezier::plane(&CUSP).reparametrised(3.0)).unwrap(), &[0.25], 1e-12);
    // (2t − 1)³ along a line stops without turning back.
    assert_close(
        &of(Bezier::plane(&[[-1.0; 2], [1.0; 2], [-1.0; 2], [1.0; 2]]).part(0.2, 1.2)).unwrap(),
        &[0.3],
        1e-12,
    );
    assert_eq!(of(Bezier::plane(&[[0.0, 0.0], [0.0, 0.0], [1.0, 1.0], [2.0, 0.0]])).unwrap(), [0.0]);
    assert_eq!(of(Bezier::plane(&BOWL)).unwrap(), []);
    assert!(of(Bezier::plane(&[[1.0, 1.0]; 2])).is_err());
}

#[test]
fn a_set_gives_the_hits_of_its_pairs_on_any_number_of_threads() {
    crate::common::for_seeds(6, |random| {
        let mut place = || [0; 2].map(|_| f64::from(random.u8(0..24)));
        let corners: Vec<[f64; 2]> = (0..300).map(|_| place()).collect();
        let points: Vec<Vec<[f64; 2]>> = corners
            .iter()
            .map(|corner| {
                (0..random.usize(1..6)).map(|_| corner.map(|x| x + f64::from(random.u8(0..4)))).collect()
            })
            .collect();
        let curves: Vec<Curve> = points.iter().map(|points| Curve::new(points).unwrap()).collect();
        let tolerance = [0.0, 1e-7, 0.3][random.usize(0..3)];
        let mut found = Hits::new();
        let mut expected = Vec::new();
        for (a, b) in (0..curves.len()).flat_map(|a| (a + 1..curves.len()).map(move |b| (a, b))) {
            agcd::intersect(&curves[a], &curves[b], tolerance, &mut found).unwrap();
            expected.extend(found.iter().map(|&(mut hit)| {
                (hit.a, hit.b) = (a, b);
                hit
            }));
        }
        for threads in [1, 2, 7] {
            agcd::intersect_all(&curves, tolerance, threads, &mut found).unwrap();
            assert!(expected.len() > 100 && *found == expected);
        }
    });
}

#[test]
fn the_order_does_not_depend_on_degree_or_dimension() {
    let orders =
        |a: &Bezier, b: &Bezier| hits(a, b, 1e-6).iter().map(|hit| hit.multiplicity).collect::<Vec<_>>();
    let axis = Bezier::plane(&[[-2.0, 0.0], [2.0, 0.0]]);
    let parabola = Bezier::plane(&[[-1.0, 2e-5], [0.0, -2e-5], [1.0, 2e-5]]);
    assert_eq!([0, 1, 5, 20].map(|by| orders(&parabola.elevated(by), &axis)), [[2]; 4]);

    let lines =
        [[[0.0, -5e-6], [1.0, 5e-6]], [[0.0, 0.0], [1.0, 0.0]]].map(|ends| Bezier::plane(&ends).elevated(2));
    for dimension in [2, 3] {
        let [a, b] = lines.each_ref().map(|line| line.mapped(dimension, |point| point));
        assert_eq!([orders(&a, &b), orders(&b, &a)], [[1]; 2]);
    }
}

#[test]
fn a_short_retrace_up_to_an_end_is_an_overlap() {
    let curve = Bezier::plane(&[[0.0, 0.0], [-0.1, 0.0], [10.0, 0.0]]);
    for (curve, end) in [(curve.clone(), 0), (curve.reversed(), 1)] {
        let found = self_hits(&curve, 1e-7);
        assert!(found.len() == 1 && found[0].multiplicity == 0, "{found:?}");
        assert_eq!([found[0].s, found[0].t][end], end as f64);
    }
}

#[test]
fn cusps_follow_the_weights() {
    let cusps = |points: &[[f64; 2]], weights: &[f64]| {
        agcd::cusps(&Curve::rational(points, weights).unwrap(), 1e-6).unwrap()
    };
    assert_eq!(cusps(&[[0.0, 0.0], [6e-7, 0.0], [1.0, 1.0], [2.0, 0.0]], &[1.0, 4.0, 4.0, 1.0]), [0.0]);
    assert_eq!(cusps(&[[0.0, 0.0], [0.1, 0.0]], &[1.0, 1e5]), []);
}

#[test]
fn a_loose_tolerance_inverts_a_point_to_the_nearest_parameter() {
    let parabola = Curve::new(&[[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]]).unwrap();
    for tolerance in [0.2, 1.0, 10.0] {
        assert_close(&agcd::invert_point(&parabola, &[0.0, -0.1], tolerance).unwrap(), &[0.5], 1e-12);
    }
}

#[test]
fn coordinates_whose_squares_underflow_beside_the_others_do_not_hang() {
    let a = Bezier::space(&[[0.2, 2.2, 3.0], [-6e239, 4.5, 0.3], [-1.0, 0.4, -3.0], [-1.5, 9.0, 9.0]]);
    let handles = Bezier::space(&[
        [-2.0, 9.0, 0.25],
        [1.4, -2.0, 0.0],
        [0.0, 1.0, 0.5],
        [-1e240, -1.0, -0.5],
        [1.0, 6.0, -0.5],
    ]);
    assert!(!hits(&a, &handles, 1e230).is_empty());
    assert_eq!(self_hits(&handles, 1e230).len(), 1);
}

#[test]
fn a_retrace_that_starts_just_outside_the_tolerance_is_still_whole() {
    let curve = Bezier::plane(&[[0.0, -1.3e-9], [1.0, 0.0], [0.0, 0.0], [0.0, 0.0]]);
    for tolerance in [1.2e-9, 1.25e-9, 1.29e-9] {
        let found = self_hits(&curve, tolerance);
        assert!(found.len() == 1 && found[0].multiplicity == 0 && found[0].s < 0.2, "{found:?}");
    }
}

#[test]
fn an_overlap_does_not_swallow_an_end_that_loops_back_to_it() {
    let looped = Bezier::plane(&[[0.0, 0.0], [3.0, 2.0], [-2.0, 2.0], [1.0, 0.0]]);
    let Hit { s: first, t: second, .. } = self_hits(&looped, 1e-9)[0];
    let from = first - 0.01;
    let overlap = [0.0, 0.0, from / first, 0.01 / (second - from), 1.0];
    assert_hits(
        &hits(&looped.part(from, second), &looped.part(0.0, first), 1e-9),
        &[&overlap, &[1.0, 1.0, 1.0]],
    );
}

#[test]
fn a_segment_that_starts_on_a_cubic_meets_it_at_a_tight_tolerance() {
    crate::common::for_seeds(2000, |random| {
        let cubic = Bezier::random(random, 3, false);
        let s = random.f64();
        let [x, y, _] = cubic.at(s);
        let found = hits(&cubic, &line([x, y], [random.f64(), random.f64()]), 1e-12);
        assert!(found.iter().any(|hit| hit.t < 1e-6 && (hit.s - s).abs() < 1e-4), "{found:?}");
    });
}
