//! What holds of the contacts of any curve with any surface.

use crate::common::curves::{Bezier, distance};
use crate::common::splines::{Found, Nurbs, found};
use crate::common::surfaces::{Lattice, Planted, distance_to, parabola, random_curve};
use crate::common::vectors::{
    Point, cross, length, minus, moved, random_direction, random_point, random_turn, unit,
};
use crate::common::{assert_enough_cases, for_seeds, uniform};
use agcd::{HitKind, Hits, Placement, Side, Surface};
use fastrand::Rng;
use std::cell::Cell;
use std::f64::consts::{FRAC_PI_2, TAU};

pub fn random_tolerance(random: &mut Rng) -> f64 {
    10f64.powf(-uniform(random, 2.5, 10.0))
}

/// None, or from half to twice the tolerance.
pub fn random_gap(random: &mut Rng, tolerance: f64) -> f64 {
    if random.bool() {
        0.0
    } else {
        tolerance * uniform(random, 0.5, 2.0) * if random.bool() { 1.0 } else { -1.0 }
    }
}

/// The hits, with what holds of every list of them checked.
pub fn hits(curve: &Nurbs, surface: &Surface, tolerance: f64) -> Found {
    let mut hits = Hits::new();
    curve.spline().intersect_surface(surface, tolerance, &mut hits).unwrap();
    assert!(hits.is_sorted_by_key(|hit| hit.s) && hits.on_surface().len() == hits.len(), "{hits:?}");
    for (both @ (hit, passage), feet) in found(&hits).iter().zip(hits.on_surface()) {
        assert!([passage.s_from, hit.s, hit.s_end, passage.s_to].is_sorted(), "{both:?}");
        assert_eq!(hit.kind == HitKind::Overlap, hit.s < hit.s_end, "{both:?}");
        assert!(hit.gap <= tolerance && distance(curve.at(hit.s), hit.point) <= 0.1 * tolerance, "{both:?}");
        for (s, u, v) in [(hit.s, feet.u, feet.v), (hit.s_end, feet.u_end, feet.v_end)] {
            assert!(
                distance(curve.at(s), surface.point(u, v).unwrap()) <= 1.01 * tolerance,
                "{both:?} {feet:?}"
            );
        }
    }
    found(&hits)
}

fn is_covered(curve: &Nurbs, found: &Found, s: f64) -> bool {
    let period = if curve.is_closed() { curve.domain().1 - curve.domain().0 } else { 0.0 };
    found.iter().any(|(_, passage)| {
        [s - period, s, s + period].iter().any(|s| (passage.s_from..=passage.s_to).contains(s))
    })
}

/// Checks the passages against the `gap` of points of the curve: at `samples`, and at and within each passage.
fn assert_extents(curve: &Nurbs, found: &Found, tolerance: f64, samples: &[f64], gap: impl Fn(Point) -> f64) {
    for &s in samples.iter().filter(|&&s| !is_covered(curve, found, s)) {
        let gap = gap(curve.at(s)) / tolerance;
        assert!(gap > 0.97, "{s} is {gap} tolerances away, but in none of {found:?}");
    }
    let (start, end) = curve.domain();
    for both @ (_, passage) in found {
        for exit in [passage.s_from, passage.s_to] {
            let is_end = if curve.is_closed() {
                passage.s_to - passage.s_from > end - start - 1e-9
            } else {
                exit == start || exit == end
            };
            let gap = gap(curve.at(exit)) / tolerance;
            assert!(is_end || gap >= 0.5, "{both:?} ends at {exit}, {gap} tolerances away");
        }
    }
}

/// Checks that each passage stays within twice the tolerance, by points of the surface that the library suggests.
fn assert_all_near(curve: &Nurbs, lattice: &Lattice, found: &Found, tolerance: f64) {
    let surface = lattice.surface();
    for both @ (_, passage) in found {
        for share in [0.0, 0.01, 0.23, 0.5, 0.81, 0.99, 1.0] {
            let point =
                curve.at((passage.s_from + share * (passage.s_to - passage.s_from)).min(passage.s_to));
            let foot = surface.nearest(point).unwrap();
            let gap = distance(lattice.at([foot.u, foot.v]), point) / tolerance;
            assert!(gap <= 2.0, "{both:?} is {gap} tolerances away at {share}, by {foot:?}");
        }
    }
}

#[test]
fn passages_are_where_brute_force_is_within_the_tolerance() {
    let count = Cell::new(0);
    for_seeds(400, |random| {
        let (lattice, tolerance) = (Lattice::random(random), random_tolerance(random));
        let gap = random_gap(random, tolerance);
        let Planted { curve, mut near } = Planted::new(random, &lattice, gap);
        near.extend(curve.parameters(13));
        let surface = if random.bool() { lattice.surface() } else { lattice.disguised(random).0.surface() };
        let (found, cells) = (hits(&curve, &surface, tolerance), lattice.cells());
        assert_extents(&curve, &found, tolerance, &near, |point| distance_to(&cells, point, 4.0 * tolerance));
        assert_all_near(&curve, &lattice, &found, tolerance);
        count.set(count.get() + found.len());
    });
    assert_enough_cases(count.get(), 400, 1.0);
}

/// Whether two lists have the same hits, with the sides times `sign`.
fn are_alike(curve: &Nurbs, [own, other]: [&Found; 2], sign: i32, tolerance: f64) -> bool {
    let is_alike = |((a, of_a), (b, of_b)): (&(agcd::Hit, agcd::Passage), &(agcd::Hit, agcd::Passage))| {
        let sides = [of_a.before, of_a.after].map(|side| side as i32 * sign);
        let is_within =
            |s: f64| is_covered(curve, &vec![(*b, *of_b)], s) || distance(curve.at(s), b.point) <= tolerance;
        let is_placed = if a.kind == HitKind::Transversal && of_a.crosses() {
            distance(a.point, b.point) <= 2.0 * tolerance
        } else {
            is_within(a.s)
        };
        // Beside a border, an exit may count as beyond it or not.
        let is_opposite = sides[0] * (of_b.before as i32) < 0 || sides[1] * (of_b.after as i32) < 0;
        a.kind == b.kind && !is_opposite && is_placed
    };
    own.len() == other.len() && own.iter().zip(other).all(is_alike)
}

#[test]
fn knots_degrees_weights_units_and_the_order_of_u_and_v_change_no_hit() {
    let count = Cell::new(0);
    for_seeds(400, |random| {
        let (lattice, tolerance) = (Lattice::random(random), random_tolerance(random).min(1e-5));
        let gap = [0.0, 0.0, 0.4, 2.0][random.usize(0..4)] * tolerance;
        let curve = Planted::new(random, &lattice, gap).curve;
        let (surface, (other, is_normal_kept)) = (lattice.surface(), lattice.disguised(random));
        let own = hits(&curve, &surface, tolerance);

        // An answer that a small change of the tolerance changes may go either way.
        let is_stable = [0.8, 1.25].iter().all(|factor| {
            are_alike(&curve, [&own, &hits(&curve, &surface, factor * tolerance)], 1, tolerance)
        });
        let unit = 2f64.powi(random.i32(-200..200));
        let scaled = |point: Point| point.map(|x| x * unit);
        let mut changed = hits(&curve.mapped(3, scaled), &other.mapped(scaled).surface(), tolerance * unit);
        changed.iter_mut().for_each(|(hit, _)| hit.point = hit.point.map(|x| x / unit));
        assert!(
            !is_stable || are_alike(&curve, [&own, &changed], if is_normal_kept { 1 } else { -1 }, tolerance),
            "{own:?} became {changed:?}"
        );
        count.set(count.get() + own.len() * usize::from(is_stable));
    });
    assert_enough_cases(count.get(), 400, 0.9);
}

#[test]
fn a_sphere_has_the_hits_of_its_equation_in_any_form() {
    for_seeds(300, |random| {
        let (turn, tolerance, seam) =
            (random_turn(random), random_tolerance(random).min(1e-4), uniform(random, -7.0, 7.0));
        let placement =
            Placement { origin: [0.0; 3], axis: turn([0.0, 0.0, 1.0]), reference: turn([1.0, 0.0, 0.0]) };
        let net = Lattice::sphere(1.0, 0.0).mapped(turn);
        let forms = [
            Surface::sphere(&placement, 1.0, None).unwrap(),
            Surface::sphere(&placement, 1.0, Some([seam, seam + TAU, -FRAC_PI_2, FRAC_PI_2])).unwrap(),
            net.surface().trim([seam, seam + 4.0, 0.0, 2.0]).unwrap(),
            Lattice::sphere(1.0, seam).uneven(100.0).mapped(turn).surface(),
        ];

        // It touches from outside or from inside, or crosses at random.
        let (up, gap) = (
            net.at(net.awkward_parameters(random)),
            [0.0, 0.0, 0.6, -0.6, 1.5, -1.5][random.usize(0..6)] * tolerance,
        );
        let (tangent, bend) =
            (unit(cross(up, random_direction(random))), [0.3, -0.2, -1.0][random.usize(0..3)]);
        let is_touching = random.usize(0..3) > 0;
        let curve = if is_touching {
            parabola(moved(up, up, gap), tangent, up.map(|x| x * bend))
        } else {
            random_curve(random)
        };
        let height = |point: Point| length(point) - 1.0;
        for surface in &forms {
            let found = hits(&curve, surface, tolerance);
            assert_extents(&curve, &found, tolerance, &curve.parameters(16).collect::<Vec<_>>(), |point| {
                height(point).abs()
            });
            for (_, passage) in &found {
                for (exit, side) in [(passage.s_from, passage.before), (passage.s_to, passage.after)]
                    .into_iter()
                    .filter(|end| end.1 != Side::None)
                {
                    assert!(
                        (0.5..2.0).contains(&(height(curve.at(exit)) * f64::from(side as i32) / tolerance)),
                        "{found:?}"
                    );
                }
            }
            let heights: Vec<(f64, f64)> = curve.parameters(400).map(|s| (s, height(curve.at(s)))).collect();
            for pair in heights.windows(2).filter(|pair| pair[0].1 * pair[1].1 < 0.0) {
                let (from, to) = (pair[0].0, pair[1].0);
                assert!(
                    is_covered(&curve, &found, from)
                        || is_covered(&curve, &found, to)
                        || found.iter().any(|(hit, _)| (from..=to).contains(&hit.s))
                );
            }
            if is_touching && gap.abs() < tolerance {
                let touch = found
                    .iter()
                    .find(|(_, passage)| (passage.s_from..=passage.s_to).contains(&0.5))
                    .unwrap()
                    .0;
                assert!(
                    touch.multiplicity == 2 && (touch.s - 0.5).abs() <= 1e-7 + 16.0 * tolerance,
                    "{touch:?} at {tolerance:e}"
                );
            }
        }
    });
}

#[test]
fn a_closed_curve_leaves_a_closed_surface_as_often_as_it_enters() {
    let count = Cell::new(0);
    for_seeds(400, |random| {
        let (turn, tolerance) = (random_turn(random), random_tolerance(random));
        let solid = Lattice::solid(random).mapped(turn);

        // It passes corners, creases and poles within twice the tolerance, and may turn there or run along the surface.
        let mut corners = Vec::new();
        for _ in 0..random.usize(2..4) {
            let near = moved(
                solid.at(solid.awkward_parameters(random)),
                random_direction(random),
                random_gap(random, tolerance),
            );
            let before = random_point(random, 2.0);
            corners
                .extend([before, if random.bool() { near } else { moved(near, minus(near, before), 0.5) }]);
        }
        let along = solid.isocurve(solid.awkward_parameters(random)[1]);
        let (aside, gap) = (random_direction(random), random_gap(random, tolerance));
        let curve = match random.usize(0..4) {
            0 => along.mapped(3, |point| moved(point, aside, 2.0 * gap)),
            1 => Nurbs::periodic(&Bezier::space(&corners), 2, 0),
            _ => Nurbs::periodic(&Bezier::space(&corners), 1, 0),
        };

        let surface = if random.bool() { solid.surface() } else { solid.disguised(random).0.surface() };
        let found = hits(&curve, &surface, tolerance);
        for (k, (_, passage)) in found.iter().enumerate() {
            let is_endless = found.len() == 1
                && passage.s_to - passage.s_from > curve.domain().1 - curve.domain().0 - 1e-9;
            assert!(
                passage.after == found[(k + 1) % found.len()].1.before
                    && (is_endless || passage.after != Side::None),
                "{k} of {found:?}"
            );
        }
        let crossings = found.iter().filter(|(_, passage)| passage.crosses()).count();
        assert_eq!(crossings % 2, 0);
        count.set(count.get() + crossings);
    });
    assert_enough_cases(count.get(), 400, 2.0);
}

#[test]
fn a_ray_has_the_hits_of_a_long_segment() {
    for_seeds(200, |random| {
        let (lattice, tolerance) = (Lattice::random(random), random_tolerance(random).min(1e-5));
        let target = lattice.at(lattice.awkward_parameters(random));
        let origin = if random.usize(0..4) == 0 {
            lattice.at(lattice.awkward_parameters(random))
        } else {
            random_point(random, 3.0)
        };
        let direction = if origin == target { [1.0; 3] } else { minus(target, origin) };
        let direction = unit(direction).map(|x| 16.0 * x);
        let (segment, surface) =
            (Nurbs::clamped(Bezier::space(&[origin, moved(origin, direction, 1.0)]), 1), lattice.surface());
        let mut of_ray = Hits::new();
        surface.intersect_ray(origin, direction, tolerance, &mut of_ray).unwrap();
        let [own, lower, higher] =
            [1.0, 0.8, 1.25].map(|factor| hits(&segment, &surface, factor * tolerance));
        let is_stable = are_alike(&segment, [&own, &lower], 1, tolerance)
            && are_alike(&segment, [&own, &higher], 1, tolerance);
        assert!(
            !of_ray.is_empty() && (!is_stable || are_alike(&segment, [&own, &found(&of_ray)], 1, tolerance)),
            "{own:?} and {:?}",
            found(&of_ray)
        );
    });
}
