//! Unions and intersections of two outlines, built on `clip` and `join` as a host would.

use crate::common::curves::{Bezier, distance};
use crate::common::splines::{Nurbs, near_copy, star};
use crate::common::{for_seeds, uniform};
use agcd::Cover::{Inside, Outside};
use agcd::{Cover, Fill, Hits, Region, Spline};
use fastrand::Rng;

/// The parts of `curve` that have one of these pairs of `sides` in the region of `other`.
fn parts(curve: &Spline, other: &Spline, sides: &[[Cover; 2]], tolerance: f64) -> Vec<Spline> {
    let mut hits = Hits::new();
    Region::new(&[other], Fill::NonZero).unwrap().clip(curve, tolerance, &mut hits).unwrap();
    let kept = hits.stretches().iter().filter(|stretch| sides.contains(&[stretch.left, stretch.right]));
    kept.map(|stretch| curve.trim(stretch.from, stretch.to).unwrap()).collect()
}

/// Chains the parts, each to the nearest start, and gives the area of the loops. They must close within `gap`.
fn area_of_loops(mut parts: Vec<Spline>, gap: f64) -> f64 {
    let mut area = 0.0;
    while let Some(first) = parts.pop() {
        let mut chain = vec![first];
        loop {
            let last = &chain[chain.len() - 1];
            let to = |next: &Spline| {
                distance(last.point(last.domain().1).unwrap(), next.point(next.domain().0).unwrap())
            };
            match (0..parts.len()).min_by(|&i, &j| to(&parts[i]).total_cmp(&to(&parts[j]))) {
                Some(next) if to(&parts[next]) < to(&chain[0]) => chain.push(parts.swap_remove(next)),
                _ => break,
            }
        }
        area += Spline::join(&chain, None, gap).unwrap().area().unwrap();
    }
    area
}

/// An edge that both have is taken from A.
fn assert_areas_add_up(a: &Spline, b: &Spline, tolerance: f64) -> [f64; 2] {
    let areas = [[Outside; 2], [Inside; 2]].map(|sides| {
        let own = parts(a, b, &[sides, [Inside, Outside]], tolerance);
        area_of_loops([own, parts(b, a, &[sides], tolerance)].concat(), 16.0 * tolerance)
    });
    let [own, other] = [a, b].map(|curve| curve.area().unwrap());
    let slack = 50.0 * tolerance;
    assert!((areas[0] + areas[1] - own - other).abs() <= slack, "{areas:?} {own} {other}");
    assert!(areas[0] >= own.max(other) - slack && (-slack..=own.min(other) + slack).contains(&areas[1]));
    areas
}

fn outline(random: &mut Rng) -> Nurbs {
    Nurbs::periodic(&star(random), random.usize(1..4), 0)
}

#[test]
fn union_plus_intersection_is_the_sum_for_outlines_that_cross_or_touch() {
    for_seeds(200, |random| {
        let [a, b] = [outline(random), outline(random)];
        let shift = uniform(random, 0.0, 1.0);
        let b = if random.bool() {
            b.touching(1.5, &a, 2.0)
        } else {
            b.mapped(2, |[x, y, _]| [x + shift, y, 0.0])
        };
        assert_areas_add_up(&a.spline(), &b.spline(), 10f64.powf(uniform(random, -10.0, -5.0)));
    });
}

#[test]
fn union_plus_intersection_is_the_sum_for_rectangles_that_share_edges() {
    for_seeds(200, |random| {
        let sides = [0; 2].map(|_| [0; 2].map(|_| (f64::from(random.u8(0..3)), f64::from(random.u8(1..3)))));
        let [a, b] = sides.map(|[(x, width), (y, height)]| {
            let corners = [[x, y], [x + width, y], [x + width, y + height], [x, y + height]];
            Nurbs::periodic(&Bezier::plane(&corners), 1, random.usize(0..4)).spline()
        });
        let shared = |k: usize| {
            let [(from, width), (start, length)] = [sides[0][k], sides[1][k]];
            ((from + width).min(start + length) - from.max(start)).max(0.0)
        };
        assert!((assert_areas_add_up(&a, &b, 1e-9)[1] - shared(0) * shared(1)).abs() < 1e-12);
    });
}

#[test]
fn union_plus_intersection_is_the_sum_for_near_copies() {
    for_seeds(400, |random| {
        let (a, tolerance) = (outline(random), 10f64.powf(uniform(random, -9.0, -5.0)));
        let spread = [0.5, 1.0, 3.0][random.usize(0..3)];
        let mut b = near_copy(random, &a, spread * tolerance);
        let count = b.poles.control.len() - b.degree;
        b.poles.control.copy_within(..b.degree, count);
        assert_areas_add_up(&a.spline(), &b.spline(), tolerance);
    });
}
