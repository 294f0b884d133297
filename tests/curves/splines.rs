//! Splines: what they accept and refuse, their points, and hits whose right values are known.

use crate::common::curves::{Bezier, distance};
use crate::common::splines::{Found, Nurbs, found, hits, self_hits};
use crate::common::{assert_close, for_seeds, uniform};
use agcd::HitKind::{Overlap, Tangent, Transversal};
use agcd::{Curve, ErrorKind, Hits, KnotSide, Side, Spline};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

fn circle(x: f64, radius: f64, from: f64) -> Spline {
    Spline::arc([x, 0.0], [radius, 0.0], [0.0, radius], from, from + TAU).unwrap()
}

fn contacts(a: &Spline, b: &Spline, tolerance: f64) -> Found {
    let mut hits = Hits::new();
    a.intersect(b, tolerance, &mut hits).unwrap();
    found(&hits)
}

#[track_caller]
fn only(found: Found) -> (agcd::Hit, agcd::Passage) {
    assert_eq!(found.len(), 1, "{found:?}");
    found[0]
}

#[test]
fn points_derivatives_spans_and_parts_are_those_of_the_curve() {
    for_seeds(100, |random| {
        let curve = Nurbs::random(random);
        let (start, end) = curve.domain();
        let from = uniform(random, start, end);
        let to = if curve.is_closed() {
            from + uniform(random, 0.0, end - start)
        } else {
            uniform(random, from, end)
        };
        let part = curve.spline().trim(from, to).unwrap();
        assert_eq!(
            (part.domain(), part.is_closed(), curve.spline().is_closed()),
            ((from, to), false, curve.is_closed())
        );

        for span in part.spans() {
            let points: Vec<[f64; 2]> = span.points.as_chunks().0.to_vec();
            let t = 0.7 * span.from + 0.3 * span.to;
            assert!(distance(Bezier::plane(&points).weighted(&span.weights).at(0.3), curve.at(t)) < 1e-13);

            let mut jet = [[0.0; 3]; 3];
            part.derivatives(t, KnotSide::After, &mut jet).unwrap();
            assert_close(&jet[0], &curve.at(t), 1e-14);
            if span.to - span.from > 0.01 {
                let [before, after] = [t - 1e-4, t + 1e-4].map(|t| curve.at(t));
                assert_close(&jet[1], &[0, 1, 2].map(|k| (after[k] - before[k]) / 2e-4), 1e-4);
                assert_close(
                    &jet[2],
                    &[0, 1, 2].map(|k| (after[k] + before[k] - 2.0 * jet[0][k]) / 1e-8),
                    1e-3,
                );
            }
        }
    });
}

#[test]
fn what_exporters_write_is_accepted() {
    let points = [[0.0, 0.0], [1.0, 2.0], [2.0, 1.0], [2.0, 1.0], [3.0, -2.0], [4.0, 0.0]];
    let wall = Nurbs::polyline(&[[2.0, -5.0], [2.0, 5.0]]).spline();
    let third = 1.0_f64 / 3.0;
    for (knots, at) in [
        // Full multiplicity inside, in both conventions; last bits that rise and fall; a domain far from 0.
        (vec![0.0, 0.0, 0.0, third, third, third, 1.0, 1.0, 1.0], third),
        (vec![0.0, 0.0, third, third, third, 1.0, 1.0], third),
        (vec![0.0, 0.0, third, third.next_up(), third.next_down(), 1.0, 1.0_f64.next_down()], third),
        ([0.0, 0.0, 1.0, 1.0, 1.0, 2.0, 2.0].map(|knot| 1e9 + knot).to_vec(), 1e9 + 1.0),
    ] {
        let (hit, passage) = only(contacts(&Spline::new(&points, 2, &knots).unwrap(), &wall, 1e-9));
        assert!(hit.kind == Transversal && (hit.s - at).abs() < 1e-15 && passage.crosses(), "{hit:?}");
    }

    // Pieces of no length, and a joint and a range that are off by rounding.
    let pieces: [&[[f64; 2]]; 4] = [
        &[[0.0, 0.0], [2.0, 0.3]],
        &[[2.0, 0.1 + 0.2]],
        &[[2.0, 0.3]; 4],
        &[[2.0, 0.3], [3.0, 1.0], [4.0, 0.0]],
    ];
    let chain = Spline::chain(&pieces.map(|piece| Curve::new(piece).unwrap())).unwrap();
    let (hit, passage) = only(contacts(&chain.trim(-1e-16, 4.0 + 1e-15).unwrap(), &wall, 1e-9));
    assert!(hit.kind == Transversal && passage.crosses() && passage.s_from < 1.0 && passage.s_to > 3.0);
    assert_eq!(chain.trim(-1e-10, 4.000000001).unwrap().domain(), (0.0, 4.0));
    assert!(Spline::arc([0.0], [1.0], [0.0], 1.0, 7.283185308).unwrap().is_closed());
    assert!(Spline::arc([0.0], [1.0], [0.0], 0.1, (0.1 + TAU).next_up()).unwrap().is_closed());
}

#[test]
fn anything_else_is_refused_with_the_index_at_fault() {
    let points = [[0.0, 0.0], [1.0, 2.0], [2.0, 0.0], [3.0, 1.0]];
    let line = Spline::new(&points, 1, &[0.0, 1.0, 2.0, 3.0]).unwrap();
    let function = Spline::new(&[[0.0], [1.0]], 1, &[0.0, 1.0]).unwrap();
    let pieces = [Curve::new(&points[..2]).unwrap(), Curve::new(&points[2..]).unwrap()];
    let hits = &mut Hits::new();
    for (error, words) in [
        (Spline::new(&points, 2, &[0.0, 0.0, 0.0, 3.0, 2.0, 2.0, 2.0]).err(), "`knots` has 2.0 at index 4"),
        (Spline::new(&points, 2, &[0.0, 0.0, f64::NAN, 2.0, 2.0]).err(), "`knots` has NaN at index 2"),
        (Spline::new(&points, 1, &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0]).err(), "at index 3, that the curve breaks"),
        (Spline::new(&points, 2, &[0.0; 6]).err(), "need 7, or two fewer"),
        (
            Spline::rational(&points, &[1.0, 1.0, 0.0, 1.0], 1, &[0.0; 4]).err(),
            "`weights` has 0.0 at index 2",
        ),
        (Spline::chain(&pieces).err(), "`pieces[1]` starts"),
        (Spline::arc([0.0; 2], [1.0, 0.0], [0.0, 1.0], 0.0, 360.0).err(), "radians"),
        (line.trim(1.0, 3.1).err(), "`to` is 3.1"),
        (line.point(-0.1).err(), "`t` is -0.1"),
        (line.intersect(&function, 0.0, hits).err(), "`b` has dimension 1"),
        (function.self_intersect(0.0, hits).err(), "`spline` has dimension 1"),
        (line.intersect_plane(&[0.0; 2], &[0.0; 2], 0.0, hits).err(), "`normal` is zero"),
        (line.nearest(&[0.0; 3]).err(), "`point` has 3 coordinates"),
        (line.nearest_many(&[0.0, 0.0, f64::NAN, 0.0], 1).err(), "`points` has NaN at index 2"),
        (line.winding(&[0.0; 2], 0.0).err(), "`spline` is not closed"),
    ] {
        let error = error.expect(words);
        assert!(error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn circles_touch_once_wherever_their_seams_are() {
    for (from, tolerance) in [(0.0, 0.0), (0.0, 1e-3), (-PI, 1e-9), (1.0, 1e-7), (-FRAC_PI_2, 1e-12)] {
        for (other, side) in [(circle(3.0, 2.0, PI), Side::Right), (circle(-1.0, 2.0, 0.0), Side::Left)] {
            let (hit, passage) = only(contacts(&circle(0.0, 1.0, from), &other, tolerance));
            assert_eq!((hit.multiplicity, passage.before, passage.after), (2, side, side));
            assert_close(&hit.point, &[1.0, 0.0, 0.0], 1e-14);
        }
    }
}

#[test]
fn an_overlap_runs_on_past_a_seam() {
    let ring = circle(0.0, 1.0, 0.0);
    let (hit, passage) = only(contacts(&ring, &ring.trim(5.0, 7.0).unwrap(), 1e-9));
    assert_close(&[hit.s, hit.s_end, hit.t, hit.t_end], &[5.0, 7.0, 5.0, 7.0], 1e-14);
    assert_eq!((hit.kind, passage.t_from, passage.t_to), (Overlap, 5.0, 7.0));

    let clockwise = Spline::arc([0.0; 2], [1.0, 0.0], [0.0, -1.0], 1.0, 1.0 + TAU).unwrap();
    let (hit, passage) = only(contacts(&ring, &clockwise, 1e-9));
    assert_close(&[hit.s, hit.s_end, hit.t, hit.t_end], &[0.0, TAU, TAU, 0.0], 1e-14);
    assert_eq!((passage.before, passage.after), (Side::None, Side::None));
}

#[test]
fn an_overlap_may_start_anywhere_but_a_shallow_crossing_is_none() {
    let road = Nurbs::polyline(&[[0.0, 0.0], [9.0, 0.0]]);
    let (hit, passage) = only(hits(
        &Nurbs::polyline(&[[1.0, 1.0], [2.0, 0.0], [3.0, 0.0], [5.0, 0.0], [6.0, -1.0]]),
        &road,
        1e-6,
    ));
    assert_eq!(
        (hit.kind, hit.s, hit.s_end, passage.before, passage.after),
        (Overlap, 1.0, 3.0, Side::Left, Side::Right)
    );

    // Its middle span is wholly within the tolerance.
    let shallow = Nurbs::polyline(&[1.0, 3.99, 4.02, 8.0].map(|x| [x, 1e-5 * (x - 4.0)]));
    let (hit, passage) = only(hits(&shallow, &road, 1e-6));
    assert!(hit.kind == Transversal && (hit.point[0] - 4.0).abs() < 1e-9 && passage.crosses(), "{hit:?}");
}

#[test]
fn sides_are_right_at_corners_and_cusps() {
    let wedge = Nurbs::polyline(&[[-1.0, 0.01], [0.0, 0.0], [-1.0, -0.01]]);
    let sides = |points: &[[f64; 2]], b: &Nurbs, tolerance| {
        let found = hits(&Nurbs::polyline(points), b, tolerance);
        found.iter().map(|(_, passage)| (passage.before, passage.after)).collect::<Vec<_>>()
    };
    assert_eq!(sides(&[[0.0, -1.0], [0.0, 1.0]], &wedge, 1e-9), [(Side::Left, Side::Left)]);
    assert_eq!(sides(&[[1.0, 0.0], [-0.5, 0.0]], &wedge, 1e-9), [(Side::Left, Side::Right)]);
    assert_eq!(sides(&[[0.0, 0.0], [0.0, 1.0]], &wedge, 1e-9), [(Side::None, Side::Left)]);

    // The tip of the cusp is at (0.5, 0.75), and the curve turns right there.
    let cusp = Nurbs::clamped(Bezier::plane(&[[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]]), 3);
    for (tolerance, slope) in [(1e-6, 0.0), (1e-9, 0.5), (1e-12, -0.3), (1e-12, 0.0)] {
        let across = [[0.25, 0.75 - 0.25 * slope], [0.75, 0.75 + 0.25 * slope]];
        assert_eq!(sides(&across, &cusp, tolerance), [(Side::Left, Side::Left)], "{tolerance}");
    }
}

#[test]
fn a_curve_meets_itself_only_where_it_comes_back() {
    let square = Bezier::plane(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    assert_eq!([1, 3].map(|degree| self_hits(&Nurbs::periodic(&square, degree, 1), 1e-9).len()), [0, 0]);

    let bow = Nurbs::polyline(&[
        [0.0, 0.0],
        [1.0, 1.0],
        [1.0, -1.0],
        [0.0, 0.0],
        [-1.0, 1.0],
        [-1.0, -1.0],
        [0.0, 0.0],
    ]);
    let (hit, passage) = only(self_hits(&bow, 1e-9));
    assert_eq!((hit.kind, hit.s, hit.t, passage.crosses()), (Transversal, 0.0, 3.0, true));

    let spike = Nurbs::polyline(&[[0.0, 1.0], [1.0, 0.0], [1.001, 0.0], [1.0, 0.0], [0.0, -1.0]]);
    let (hit, _) = only(self_hits(&spike, 1e-5));
    assert_eq!((hit.kind, [hit.s, hit.s_end, hit.t, hit.t_end]), (Overlap, [1.0, 2.0, 3.0, 2.0]));
}

#[test]
fn a_tolerance_may_cover_many_spans() {
    let arc = |count: usize, sign: f64| {
        let points =
            (0..=count).map(|k| 2.0 * k as f64 / count as f64 - 1.0).map(|x| [x, sign * (x * x - 1e-3)]);
        Nurbs::clamped(Bezier::plane(&points.collect::<Vec<_>>()), 3).spline()
    };
    let (hit, passage) = only(contacts(&arc(3000, 1.0), &arc(2000, -1.0), 0.03));
    assert!(hit.kind == Tangent && hit.point[0].abs() < 1e-9 && !passage.crosses(), "{hit:?}");
    assert_eq!(only(contacts(&arc(3000, 1.0), &arc(2000, 1.0), 0.03)).0.kind, Overlap);
}

#[test]
fn arcs_of_one_circle_overlap_or_join_however_their_spans_fall() {
    for_seeds(200, |random| {
        let arc =
            |from, to| Spline::arc([3.0, -1.0, 2.0], [0.0, 3.0, 4.0], [5.0, 0.0, 0.0], from, to).unwrap();
        let [start, end] = [uniform(random, 0.1, 1.0), uniform(random, 1.5, 4.0)];
        let (hit, _) = only(contacts(&arc(0.0, end), &arc(start, 5.5), 1e-7));
        assert_eq!(hit.kind, Overlap);
        assert_close(&[hit.s, hit.s_end, hit.t, hit.t_end], &[start, end, start, end], 1e-12);

        let (hit, _) = only(contacts(&arc(0.0, end), &arc(end, 5.5), 1e-7));
        assert_eq!((hit.kind, hit.multiplicity, hit.s, hit.t), (Tangent, 16, end, end));
    });
}

#[test]
fn a_passage_through_a_corner_ends_where_the_gap_is_most_of_the_tolerance() {
    for_seeds(300, |random| {
        let first = uniform(random, 0.0, TAU);
        let angles = [0.0, 1.0, 2.0, 3.0].map(|k| first + k * FRAC_PI_2 + uniform(random, -0.6, 0.6));
        let path = |from: usize, to: usize| {
            let [from, to] = [from, to].map(|k| [angles[k].cos(), angles[k].sin()]);
            Spline::new(&[from, [0.0, 0.0], to], 1, &[0.0, 0.0, 1.0, 2.0, 2.0]).unwrap()
        };
        let crosses = random.bool();
        let [a, b] = if crosses { [path(0, 2), path(1, 3)] } else { [path(0, 1), path(2, 3)] };
        let (hit, passage) = only(contacts(&a, &b, 1e-7));
        assert_eq!((hit.kind, hit.s, hit.t, passage.crosses()), (Transversal, 1.0, 1.0, crosses));
        for (own, other, exits) in
            [(&a, &b, [passage.s_from, passage.s_to]), (&b, &a, [passage.t_from, passage.t_to])]
        {
            let gaps = exits.map(|exit| other.nearest(&own.point(exit).unwrap()[..2]).unwrap().distance);
            assert_close(&gaps, &[0.8e-7; 2], 0.21e-7);
        }
    });
}
