//! Splines whose gaps are about the tolerance, as those of real models are.

use crate::common::curves::{Bezier, distance};
use crate::common::splines::{Found, Nurbs, grid_polygon, hits, near_copy, star};
use crate::common::{assert_enough_cases, for_seeds, report, seeds, uniform};
use agcd::{Hit, HitKind, Passage, Side};
use fastrand::Rng;
use std::cell::Cell;
use std::f64::consts::TAU;

fn random_tolerance(random: &mut Rng) -> f64 {
    10f64.powf(uniform(random, -9.0, -5.0))
}

/// Net, from the right of B to its left.
fn signed_crossings(found: &Found) -> i64 {
    assert!(
        found.iter().all(|(_, passage)| passage.before != Side::None && passage.after != Side::None),
        "{found:?}"
    );
    found.iter().map(|(_, passage)| (passage.after as i64 - passage.before as i64) / 2).sum()
}

#[test]
fn signed_crossings_add_up_to_the_change_in_the_winding_number() {
    let [overlaps, nested] = [Cell::new(0), Cell::new(0)];
    for_seeds(400, |random| {
        // A shares some poles with the loop B, or touches it, and starts and ends anywhere.
        let degree = random.usize(1..4);
        let poles = if degree == 1 && random.bool() { grid_polygon(random) } else { star(random) };
        let b = Nurbs::periodic(&poles, degree, random.usize(0..9));
        let mut own = Nurbs::random_poles(random, 2 * degree);
        let shared = random.usize(1..=poles.control.len());
        own.control.splice(degree..degree, poles.control[..shared].iter().copied());
        let mut a = Nurbs::clamped(own, degree);
        if degree > 1 && random.usize(0..3) == 0 {
            let places =
                [&a, &b].map(|curve| (uniform(random, 0.1, 0.9) * curve.domain().1 * 2.0).ceil() / 2.0);
            a = a.touching(places[0], &b, places[1]);
        }

        let tolerance = random_tolerance(random);
        let a = near_copy(random, &a, tolerance);
        let ends = [a.domain().0, a.domain().1].map(|s| a.at(s));
        let is_point = poles.control.iter().all(|&pole| pole == poles.control[0]);
        if is_point || ends.iter().any(|&end| b.distance_to(end) < 2e-3) || b.retraces_itself(4.0 * tolerance)
        {
            return;
        }
        let found = hits(&a, &b, tolerance);
        let excess = signed_crossings(&found) - (b.turns_round(ends[1]) - b.turns_round(ends[0]));

        // Where A rounds a sharp tip of B, a crossing of one leg may lie within the passage along the other.
        let is_counted_twice = |&(hit, inner): &(Hit, Passage)| {
            let holds = |outer: &Passage| *outer != inner && (outer.s_from..=outer.s_to).contains(&hit.s);
            signed_crossings(&vec![(hit, inner)]) == excess && found.iter().any(|outer| holds(&outer.1))
        };
        assert!(excess == 0 || found.iter().any(is_counted_twice), "{tolerance} {found:?}");
        nested.set(nested.get() + usize::from(excess != 0));
        overlaps.set(overlaps.get() + found.iter().filter(|found| found.0.kind == HitKind::Overlap).count());
    });
    report(&format!("{} of them count a nested crossing twice", nested.get()));
    assert!(nested.get() <= 1 + seeds(400).count() / 5000);
    assert_enough_cases(overlaps.get(), 400, 0.2);
}

#[test]
fn a_segment_near_a_corner_has_the_sides_of_its_ends() {
    for_seeds(1000, |random| {
        let polygon = Nurbs::periodic(&star(random), 1, random.usize(0..9));
        let tolerance = random_tolerance(random);
        let [x, y, _] = polygon.at(1.0).map(|x| x + tolerance * uniform(random, -1.0, 1.0));
        let (sine, cosine) = uniform(random, 0.0, TAU).sin_cos();
        let segment = Nurbs::polyline(&[-0.01, 0.01].map(|step| [x + step * cosine, y + step * sine]));

        // Beside a corner, the winding number is that of the nearer leg's side.
        let found = hits(&segment, &polygon, tolerance);
        let side = |end: [f64; 3]| {
            let legs = [[0.0, 1.0], [1.0, 2.0]].map(|ends| ends.map(|t| polygon.at(t)));
            let is_left = |[from, to]: [[f64; 3]; 2], point: [f64; 3]| {
                (to[0] - from[0]) * (point[1] - from[1]) > (to[1] - from[1]) * (point[0] - from[0])
            };
            let sides = legs.map(|leg| is_left(leg, end));
            let is_convex = is_left(legs[0], legs[1][1]);
            if (is_convex && sides == [true; 2]) || (!is_convex && sides != [false; 2]) { 1 } else { -1 }
        };
        let ends = [0.0, 1.0].map(|s| segment.at(s));
        if ends.iter().all(|&end| polygon.distance_to(end) > 2.0 * tolerance) {
            assert_eq!(2 * signed_crossings(&found), side(ends[1]) - side(ends[0]), "{found:?}");
            assert!(found.len() != 1 || found[0].1.before as i64 == side(ends[0]), "{found:?}");
        }
    });
}

#[test]
fn the_overlaps_of_near_copies_are_long_and_do_not_cross() {
    for_seeds(300, |random| {
        let a = Nurbs::periodic(&star(random), random.usize(1..3), random.usize(0..9));
        let tolerance = random_tolerance(random);
        let mut b = near_copy(random, &a, tolerance);
        if random.bool() {
            let count = b.poles.control.len() - b.degree;
            b.poles.control.copy_within(..b.degree, count);
        }
        let found = hits(&a, &b, tolerance);
        let overlaps: Vec<_> =
            found.iter().map(|found| found.0).filter(|hit| hit.kind == HitKind::Overlap).collect();
        for hit in &overlaps {
            let reach = |curve: &Nurbs, from: f64, to: f64| {
                let points = [0.3, 0.5, 1.0].map(|share| curve.at(from + share * (to - from)));
                points.map(|point| distance(point, curve.at(from))).into_iter().fold(0.0, f64::max)
            };
            assert!(
                reach(&a, hit.s, hit.s_end).max(reach(&b, hit.t, hit.t_end)) > 4.0 * tolerance,
                "{hit:?}"
            );
        }
        assert!(
            overlaps.windows(2).all(|two| two[0].s_end <= two[1].s),
            "{tolerance} {:?} {:?} {overlaps:?}",
            a.poles.control,
            b.poles.control
        );
    });
}

#[test]
fn an_overlap_covers_all_that_the_curves_share() {
    for_seeds(200, |random| {
        // B follows the segment A for x in [0, 1], within a fifth of the tolerance. It parts at no knot of A.
        let tolerance = 10f64.powf(uniform(random, -7.0, -3.5));
        let degree = random.usize(1..4);
        let count = random.usize(3..40);
        let noise = [0.0, 1e-4, 0.2][random.usize(0..3)] * tolerance;
        let slopes =
            [0; 2].map(|_| 10f64.powf(uniform(random, -1.0, 0.0)) * if random.bool() { 1.0 } else { -1.0 });
        let spread = (degree - 1) as f64 / 2.0;
        let pole = |k: i32| {
            let x = (f64::from(k) - spread) / count as f64;
            let beyond =
                [-k, k - (count + degree - 1) as i32].map(|steps| f64::from(steps.max(0)) / count as f64);
            let wobble = if random.bool() { 0.0 } else { uniform(random, -noise, noise) };
            [x, slopes[0] * beyond[0] + slopes[1] * beyond[1] + wobble]
        };
        let poles: Vec<_> = (-3..(count + degree) as i32 + 3).map(pole).collect();
        let b = Nurbs::clamped(Bezier::plane(&poles), degree);
        let a = Nurbs::polyline(&[[-2.0, 0.0], [3.0, 0.0]]).with_knot(uniform(random, 0.4, 0.6));

        // Where noise hides the start of a smooth parting, the curves still share it.
        for (a, b) in [(&a, &b), (&b, &a)] {
            let found = hits(a, b, tolerance);
            let [(hit, _)] = found[..] else { panic!("{found:?}") };
            let [from, to] = [hit.s, hit.s_end].map(|s| a.at(s)[0]);
            let is_overlap = hit.kind == HitKind::Overlap;
            assert!(is_overlap || degree > 1 && tolerance > 1e-6, "{hit:?}");
            assert!(!is_overlap || (from <= 2.0 * tolerance && to >= 1.0 - 2.0 * tolerance), "{from} {to}");
        }
    });
}

#[test]
fn short_spans_change_no_hit_at_a_loose_tolerance() {
    for_seeds(30, |random| {
        // Fine polylines on an arc, and on another that crosses it, shares it, or touches it.
        let tolerance = 10f64.powf(uniform(random, -3.0, -2.3));
        let (centre, radius, order) = [(-0.7, 1.4, 1), (0.0, 1.0, 0), (0.5, 0.5, 2)][random.usize(0..3)];
        let mut arc = |centre: f64, radius: f64| {
            let count = random.usize(1000..3000);
            let point = |k: usize| (3.0 * k as f64 / count as f64 - 1.0).sin_cos();
            let points =
                (0..=count).map(point).map(|(sine, cosine)| [radius * sine, centre + radius * cosine]);
            Nurbs::polyline(&points.collect::<Vec<_>>())
        };
        let found = hits(&arc(0.0, 1.0), &arc(centre, radius), tolerance);
        let [(hit, passage)] = found[..] else { panic!("{found:?}") };
        assert_eq!((hit.kind == HitKind::Overlap, passage.crosses()), (order == 0, order == 1));
    });
}
