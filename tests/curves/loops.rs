//! Splines that are made from others, and their measures.

use crate::common::curves::{distance, rigid_motion};
use crate::common::splines::{Nurbs, star};
use crate::common::{assert_close, for_seeds, uniform};
use agcd::{ErrorKind, Hits, KnotSide, Spline, Winding};
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

fn circle(radius: f64) -> Spline {
    Spline::arc([0.0; 2], [radius, 0.0], [0.0, radius], 0.0, TAU).unwrap()
}

fn jet(spline: &Spline, t: f64) -> [[f64; 3]; 4] {
    let mut jet = [[0.0; 3]; 4];
    spline.derivatives(t, KnotSide::After, &mut jet).unwrap();
    jet
}

/// An arc or a trimmed NURBS in space that starts at `start`, or ends there if it is to be `reversed`.
fn piece_from(random: &mut Rng, start: [f64; 3], reversed: bool) -> Spline {
    let to_start = |own: [f64; 3]| [0, 1, 2].map(|k| start[k] - own[k]);
    if random.bool() {
        let [u, v] = [0; 2].map(|_| [0; 3].map(|_| uniform(random, -1.0, 1.0)));
        let from = uniform(random, -9.0, 9.0);
        let to = from + 10f64.powf(uniform(random, -3.0, 0.7));
        let (sine, cosine) = if reversed { to } else { from }.sin_cos();
        return Spline::arc(to_start([0, 1, 2].map(|k| u[k] * cosine + v[k] * sine)), u, v, from, to)
            .unwrap();
    }
    let curve = Nurbs::random(random).mapped(3, |[x, y, _]| [x, y, x * y]);
    let range = [uniform(random, 0.0, 0.9), uniform(random, 1.0, 2.0)];
    let shift = to_start(curve.at(range[usize::from(reversed)]));
    curve.mapped(3, |point| [0, 1, 2].map(|k| point[k] + shift[k])).spline().trim(range[0], range[1]).unwrap()
}

#[test]
fn a_join_follows_its_pieces_within_half_the_tolerance() {
    for_seeds(200, |random| {
        let gap = [0.0, 1e-9, 1e-4][random.usize(0..3)];
        let (mut pieces, mut reversed, mut end) = (Vec::new(), Vec::new(), [0.0; 3]);
        for _ in 0..random.usize(1..5) {
            let (start, is_reversed) = (end.map(|x| x + gap * uniform(random, -0.57, 0.57)), random.bool());
            let piece = piece_from(random, start, is_reversed);
            end = piece.point(if is_reversed { piece.domain().0 } else { piece.domain().1 }).unwrap();
            pieces.push(if random.bool() { piece } else { Spline::join(&[piece], None, 0.0).unwrap() });
            reversed.push(is_reversed);
        }
        let joined = Spline::join(&pieces, Some(&reversed), gap).unwrap();
        assert_eq!(joined.domain(), (0.0, pieces.len() as f64));

        for (k, (piece, is_reversed)) in pieces.iter().zip(reversed).enumerate() {
            let (share, (start, end)) = (uniform(random, 0.01, 0.99), piece.domain());
            let rate = if is_reversed { start - end } else { end - start };
            let expected = jet(piece, if is_reversed { end } else { start } + rate * share);
            let found = jet(&joined, k as f64 + share);
            assert!(distance(found[0], expected[0]) <= 0.5 * gap + 1e-13);
            assert!(joined.nearest(&found[0]).unwrap().distance <= 1e-13);
            for order in (1..3).filter(|_| gap == 0.0) {
                assert_close(&found[order], &expected[order].map(|x| x * rate.powi(order as i32)), 1e-6);
            }
        }
    });
}

#[test]
fn a_join_closes_within_the_tolerance_and_names_a_wider_gap() {
    let arc = circle(1.0).trim(0.0, PI).unwrap();
    let line = |from: f64, to: f64| Spline::new(&[[-1.0, from], [1.0, to]], 1, &[0.0, 1.0]).unwrap();
    let join = |from: f64, to: f64| Spline::join(&[&arc, &line(from, to)], None, 1e-3);
    assert!(join(-9e-4, -9e-4).unwrap().is_closed() && !join(0.0, -2e-3).unwrap().is_closed());
    let message = join(-2e-3, 0.0).unwrap_err().to_string();
    assert!(message.contains("`pieces[1]` starts 2.000e-3 from the end of `pieces[0]`"), "{message}");

    // The angle stays the parameter of an arc, in hits too.
    let mut hits = Hits::new();
    join(0.0, 0.0).unwrap().intersect_plane(&[0.5, 0.0], &[1.0, 0.0], 0.0, &mut hits).unwrap();
    assert_close(&[hits[0].s, hits[1].s], &[1.0 / 3.0, 1.75], 1e-14);

    let ring = Spline::arc([0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], 0.0, 1.0).unwrap();
    let refused = [
        Spline::join(&[&arc, &ring], None, 9.0),
        Spline::join(&[&arc], Some(&[]), 0.0),
        Spline::join::<Spline>(&[], None, 0.0),
    ];
    assert!(refused.into_iter().all(|outcome| outcome.unwrap_err().kind() == ErrorKind::InvalidArgument));
}

#[test]
fn a_curve_winds_if_its_ends_are_within_the_tolerance() {
    let open = Spline::new(
        &[[1.0, 4e-4], [1.0, 1.0], [-1.0, 0.0], [1.0, -1.0], [1.0, -4e-4]],
        1,
        &[0.0, 1.0, 2.0, 3.0, 4.0],
    )
    .unwrap();
    let turns = [0.0, 2.0, -2.0, 1.0].map(|x| open.winding(&[x, 0.0], 1e-3).unwrap());
    assert_eq!(turns, [Winding::Turns(1), Winding::Turns(0), Winding::Turns(0), Winding::OnCurve]);
    let message = open.winding(&[0.0; 2], 1e-4).unwrap_err().to_string();
    assert!(message.contains("8.000e-4 apart") && message.contains("`join`"), "{message}");
}

#[test]
fn a_reversed_or_projected_curve_has_the_same_points() {
    for_seeds(100, |random| {
        let curve = Nurbs::random(random);
        let t = uniform(random, 0.0, curve.domain().1);
        let reversed = curve.spline().reverse().unwrap();
        assert_eq!((reversed.domain(), reversed.is_closed()), (curve.domain(), curve.is_closed()));
        assert_close(&reversed.point(curve.domain().1 - t).unwrap(), &curve.at(t), 1e-14);

        // Into space on skew axes, off their plane, and back.
        let motion = rigid_motion(random, 3);
        let moved = |points: &[[f64; 3]]| motion(&crate::common::curves::Bezier::space(points)).arrays().0;
        let frame = moved(&[[0.0; 3], [2.0, 0.0, 0.0], [1.0, 0.5, 0.0]]);
        let [x_axis, y_axis] = [3, 6].map(|first| [0, 1, 2].map(|k| frame[first + k] - frame[k]));
        let poles = motion(&curve.poles.mapped(3, |[x, y, _]| [2.0 * x + y, 0.5 * y, x * x]));
        let flat = Nurbs { poles, ..curve.clone() }.spline().project(&frame[..3], &x_axis, &y_axis).unwrap();
        assert_eq!((flat.dimension(), flat.is_closed()), (2, curve.is_closed()));
        assert_close(&flat.point(t).unwrap(), &curve.at(t), 1e-13);
    });
    assert!(
        circle(1.0)
            .project(&[0.0; 2], &[1.0, 1.0], &[2.0, 2.0])
            .unwrap_err()
            .to_string()
            .contains("parallel")
    );
}

#[test]
fn a_split_cuts_once_at_each_place_and_at_a_seam_only_if_asked() {
    let domains = |parts: Vec<Spline>| parts.iter().map(Spline::domain).collect::<Vec<_>>();
    let square = Nurbs::polyline(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]]).spline();
    let side = square.trim(0.0, 2.0).unwrap();
    assert_eq!(domains(side.split(&[1.5, 2.0, 0.5, 1.5]).unwrap()), [(0.0, 0.5), (0.5, 1.5), (1.5, 2.0)]);
    assert_eq!(domains(square.split(&[3.0, 5.0, 1.0]).unwrap()), [(1.0, 3.0), (3.0, 5.0)]);
    assert_eq!(domains(square.split(&[4.0, 1.0]).unwrap()), [(0.0, 1.0), (1.0, 4.0)]);
    assert_eq!(domains(square.split(&[]).unwrap()), [(0.0, 4.0)]);
    assert!(side.split(&[1.0, 3.0]).unwrap_err().to_string().contains("`parameters[1]`"));

    let mut hits = Hits::new();
    let line = Nurbs::polyline(&[[-1.0, 0.5], [3.0, 0.5]]).spline();
    line.intersect(&square, 0.0, &mut hits).unwrap();
    assert_eq!(domains(line.split_at_hits(&hits, 0).unwrap()), [(0.0, 0.25), (0.25, 0.5), (0.5, 1.0)]);
    let halves = square.split_at_hits(&hits, 1).unwrap();
    assert!(Spline::join(&halves, None, 0.0).unwrap().is_closed());
    assert_eq!(domains(halves), [(1.5, 3.5), (3.5, 5.5)]);
}

#[test]
fn the_box_is_that_of_the_extreme_points() {
    for_seeds(100, |random| {
        let curve = Nurbs::random(random).mapped(3, |[x, y, _]| [x, y, x * y]);
        let found = curve.spline().bounding_box().unwrap();
        assert_close(&found.low, &[0, 1, 2].map(|k| curve.least(|point| point[k])), 1e-13);
        assert_close(&found.high, &[0, 1, 2].map(|k| -curve.least(|point| -point[k])), 1e-13);
    });
}

#[test]
fn the_area_is_that_of_fine_polygons() {
    for_seeds(60, |random| {
        let poles = if random.bool() { star(random) } else { Nurbs::random_poles(random, 12) };
        let curve = Nurbs::periodic(&poles, random.usize(1..4), 0).elevated([0, 8][random.usize(0..2)]);
        let polygon = |sides: usize| {
            let points: Vec<_> =
                curve.parameters(sides * curve.domain().1 as usize).map(|t| curve.at(t)).collect();
            points
                .windows(2)
                .map(|ends| 0.5 * (ends[0][0] * ends[1][1] - ends[0][1] * ends[1][0]))
                .sum::<f64>()
        };
        // Richardson's extrapolation.
        assert_close(&[curve.spline().area().unwrap()], &[(4.0 * polygon(200) - polygon(100)) / 3.0], 1e-7);
    });
}

#[test]
fn the_area_has_all_its_digits_at_any_unit_and_weights() {
    for unit in [1e-100, 1.0, 1e100] {
        let far = Spline::arc([1e6 * unit; 2], [0.0, 2.0 * unit], [unit, 0.0], 1.0, 1.0 + TAU).unwrap();
        assert_close(&[far.area().unwrap() / (unit * unit)], &[-2.0 * PI], 1e-14);
    }
    let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]];
    let triangle = Spline::rational(&corners, &[1.0, 1e8, 1.0, 1e4], 1, &[0.0, 1.0, 2.0, 3.0]).unwrap();
    assert_close(&[triangle.area().unwrap()], &[0.5], 1e-14);
    assert_eq!(circle(1e200).area().unwrap_err().kind(), ErrorKind::Limit);
    assert!(triangle.trim(0.0, 2.0).unwrap().area().unwrap_err().to_string().contains("not closed"));
}
