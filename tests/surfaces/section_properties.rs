//! What holds of the section of any two surfaces.

use crate::common::curves::distance;
use crate::common::splines::Nurbs;
use crate::common::surfaces::Lattice;
use crate::common::vectors::{
    Point, cross, dot, length, minus, moved, random_direction, random_point, random_turn, unit,
};
use crate::common::{assert_enough_cases, for_seeds};
use crate::contact_properties::{hits, random_gap, random_tolerance};
use agcd::{Border, HitKind, Section, Spline, Surface};
use fastrand::Rng;
use std::cell::Cell;

pub fn samples(curve: &Spline, count: usize) -> impl Iterator<Item = f64> + use<> {
    let (from, to) = curve.domain();
    (0..=count).map(move |k| (from + (to - from) * k as f64 / count as f64).min(to))
}

/// The point of a `lattice` at these parameters, which may pass a seam but no border.
fn point_on(lattice: &Lattice, surface: &Surface, at: &[f64]) -> Point {
    let domain = lattice.domain();
    lattice.at([0, 1].map(|k| {
        let (from, to) = (domain[2 * k], domain[2 * k + 1]);
        if surface.borders()[2 * k] == Border::Seam {
            return from + (at[k] - from).rem_euclid(to - from);
        }
        assert!(from - 1e-12 <= at[k] && at[k] <= to + 1e-12, "{at:?} is outside {domain:?}");
        at[k].clamp(from, to)
    }))
}

/// Checks that each vertex and branch is on both, and that a branch runs between its vertices.
fn check(section: &Section, a: &Lattice, b: &dyn Fn(Point, Option<&[f64]>) -> f64, tolerance: f64) {
    let surface = a.surface();
    let gap = |point: Point, on_a: &[f64], on_b: Option<&[f64]>| {
        distance(point, point_on(a, &surface, on_a)).max(b(point, on_b))
    };
    assert!(section.gap <= tolerance);
    for vertex in &section.vertices {
        assert!(gap(vertex.point, &vertex.on_a, Some(&vertex.on_b)) <= tolerance, "{vertex:?} is off");
    }
    for branch in &section.branches {
        for t in samples(&branch.space, 37) {
            let on_b = branch.on_b.as_ref().map(|curve| curve.point(t).unwrap());
            let own = gap(
                branch.space.point(t).unwrap(),
                &branch.on_a.point(t).unwrap(),
                on_b.as_ref().map(|at| &at[..]),
            );
            assert!(own <= tolerance, "a branch is {} tolerances off", own / tolerance);
        }
        for (t, vertex) in samples(&branch.space, 1).zip([branch.from, branch.to]) {
            assert!(distance(branch.space.point(t).unwrap(), section.vertices[vertex].point) <= tolerance);
        }
    }
}

pub fn section(a: &Lattice, b: &Lattice, tolerance: f64) -> Section {
    let other = b.surface();
    let section = a.surface().intersect(&other, tolerance).unwrap();
    check(&section, a, &|point, at| distance(point, point_on(b, &other, at.unwrap())), tolerance);
    section
}

pub fn cut(a: &Lattice, origin: Point, normal: Point, tolerance: f64) -> Section {
    let section = a.surface().intersect_plane(origin, normal, tolerance).unwrap();
    check(&section, a, &|point, _| dot(minus(point, origin), normal).abs(), tolerance);
    section
}

fn nearest_point(section: &Section, point: Point) -> Option<Point> {
    let of_branches = section
        .branches
        .iter()
        .map(|branch| branch.space.point(branch.space.nearest(&point).unwrap().t).unwrap());
    section
        .vertices
        .iter()
        .map(|vertex| vertex.point)
        .chain(of_branches)
        .min_by_key(|&own| distance(own, point).to_bits())
}

pub fn distance_to(section: &Section, point: Point) -> f64 {
    nearest_point(section, point).map_or(f64::INFINITY, |own| distance(own, point))
}

/// How many branches end at each vertex, in order; and the number of tangent branches.
pub fn shape(section: &Section) -> (Vec<usize>, usize) {
    let mut degrees = vec![0; section.vertices.len()];
    section
        .branches
        .iter()
        .flat_map(|branch| [branch.from, branch.to])
        .for_each(|vertex| degrees[vertex] += 1);
    degrees.sort();
    (degrees, section.branches.iter().filter(|branch| branch.kind == HitKind::Tangent).count())
}

/// Asserts that `other`, in this `unit`, has the graph of `own`. A graph that a change of the tolerance changes may differ.
#[track_caller]
fn assert_alike(find: &dyn Fn(f64) -> Section, other: &Section, unit: f64, tolerance: f64) {
    let own = find(tolerance);
    if shape(&own) != shape(other) {
        let is_stable = [0.25, 4.0].iter().all(|factor| shape(&find(factor * tolerance)) == shape(&own));
        return assert!(!is_stable, "{:?} became {:?} at {tolerance:e}", shape(&own), shape(other));
    }
    // Two contacts may be apart by the width of a tangency's band.
    for branch in &own.branches {
        for point in samples(&branch.space, 5).map(|t| branch.space.point(t).unwrap()) {
            assert!(distance_to(other, point.map(|x| x * unit)) <= 4.0 * tolerance.sqrt() * unit);
        }
    }
}

/// A periodic curve with its seam at the next knot; any other as it is.
fn reseamed(curve: &Nurbs) -> Nurbs {
    let mut poles = curve.poles.clone();
    poles.control.truncate(poles.control.len() - curve.degree);
    if curve.knots[0] == curve.knots[1] { curve.clone() } else { Nurbs::periodic(&poles, curve.degree, 1) }
}

fn placed(random: &mut Rng, lattice: &Lattice) -> Lattice {
    let (turn, shift) = (random_turn(random), random_point(random, 0.5));
    lattice.mapped(|point| moved(turn(point), shift, 1.0))
}

/// A plane anywhere, or through a point of a knot line, or tangent; and then moved by this `gap`.
fn random_plane(random: &mut Rng, lattice: &Lattice, gap: f64) -> (Point, Point) {
    let (point, normal) = match (random.usize(0..3), lattice.random_parameters(random)) {
        (0, _) => (random_point(random, 0.5), random_direction(random)),
        (1, _) => (lattice.at(lattice.awkward_parameters(random)), random_direction(random)),
        (_, at) => (lattice.at(at), lattice.normal(at)),
    };
    let normal = if length(normal) > 0.5 { unit(normal) } else { [0.0, 0.0, 1.0] };
    (moved(point, normal, gap), normal)
}

#[test]
fn knots_seams_units_and_the_order_of_the_surfaces_leave_the_graph() {
    let count = Cell::new(0);
    for_seeds(60, |random| {
        let (a, b, tolerance) =
            (Lattice::random(random), Lattice::random(random), random_tolerance(random).min(1e-5));
        let (b, unit) = (placed(random, &b), 2f64.powi(random.i32(-200..200)));
        let [other_a, other_b] = [&a, &b].map(|own| {
            own.along_u(reseamed)
                .along_v(reseamed)
                .disguised(random)
                .0
                .mapped(|point| point.map(|x| x * unit))
        });
        let other = section(&other_b, &other_a, tolerance * unit);
        assert_alike(&|tolerance| section(&a, &b, tolerance), &other, unit, tolerance);
        count.set(count.get() + other.branches.len());
    });
    assert_enough_cases(count.get(), 60, 1.0);
}

#[test]
fn a_plane_as_a_patch_gives_the_graph_of_the_plane() {
    for_seeds(100, |random| {
        let (lattice, tolerance) = (Lattice::random(random), random_tolerance(random).min(1e-5));
        let gap = [0.0, 0.0, 0.4, 2.0][random.usize(0..4)] * tolerance;
        let (origin, normal) = random_plane(random, &lattice, gap);
        let x = unit(cross(normal, random_direction(random)));
        let line = Nurbs::polyline(&[[0.0, 0.0], [1.0, 0.0]]);
        let patch = Lattice::like([&line, &line], |i, j| {
            let [x, y, z] =
                moved(moved(origin, x, 12.0 * i as f64 - 6.0), cross(normal, x), 12.0 * j as f64 - 6.0);
            [x, y, z, 1.0]
        });
        assert_alike(
            &|tolerance| cut(&lattice, origin, normal, tolerance),
            &section(&lattice, &patch, tolerance),
            1.0,
            tolerance,
        );
    });
}

#[test]
fn two_closed_surfaces_meet_in_closed_curves() {
    let count = Cell::new(0);
    for_seeds(60, |random| {
        let (a, b) = (Lattice::solid(random), Lattice::solid(random));
        let found = section(&a, &placed(random, &b), random_tolerance(random));
        let (degrees, tangent) = shape(&found);
        assert!(tangent > 0 || degrees.iter().all(|degree| degree % 2 == 0), "{degrees:?}");
        count.set(count.get() + found.branches.len());
    });
    assert_enough_cases(count.get(), 60, 0.8);
}

#[test]
fn the_hits_of_an_isocurve_lie_on_the_section() {
    let count = Cell::new(0);
    for_seeds(60, |random| {
        let (a, b, tolerance) = (Lattice::random(random), Lattice::random(random), random_tolerance(random));
        let b = placed(random, &b);
        let (found, other) = (section(&a, &b, tolerance), b.surface());
        for lattice in [&a, &a.swapped()] {
            for _ in 0..4 {
                for (hit, _) in
                    hits(&lattice.isocurve(lattice.random_parameters(random)[1]), &other, tolerance)
                {
                    assert!(
                        distance_to(&found, hit.point) <= 4.0 * tolerance.sqrt(),
                        "{hit:?} is missed at {tolerance:e}"
                    );
                    count.set(count.get() + 1);
                }
            }
        }
    });
    assert_enough_cases(count.get(), 60, 3.0);
}

#[test]
fn a_cut_has_each_change_of_sign_and_each_point_in_contact() {
    for_seeds(100, |random| {
        let (lattice, tolerance) = (Lattice::random(random), random_tolerance(random));
        let gap = random_gap(random, tolerance);
        let (origin, normal) = random_plane(random, &lattice, gap);
        let found = cut(&lattice, origin, normal, tolerance);
        // On a flat sheet, the band of a contact can be of any width.
        let is_covered = |point: Point, band: f64| {
            let is_joined = |own: Point| {
                lattice.surface().nearest(moved(point, minus(own, point), 0.5)).unwrap().distance <= tolerance
            };
            found.overlap.is_some()
                || nearest_point(&found, point)
                    .is_some_and(|own| distance(own, point) <= band || is_joined(own))
        };

        let curve = lattice.isocurve(lattice.random_parameters(random)[1]);
        let is_above = |t: f64| dot(minus(curve.at(t), origin), normal) > 0.0;
        for (mut low, mut high) in curve
            .parameters(64)
            .zip(curve.parameters(64).skip(1))
            .filter(|&(s, t)| is_above(s) != is_above(t))
        {
            for _ in 0..40 {
                let middle = 0.5 * (low + high);
                *(if is_above(middle) == is_above(low) { &mut low } else { &mut high }) = middle;
            }
            assert!(
                is_covered(curve.at(low), 16.0 * tolerance.sqrt()),
                "a crossing is missed at {tolerance:e}"
            );
        }
        let planted = moved(origin, normal, -gap);
        let is_in_contact =
            gap.abs() < 0.9 * tolerance && lattice.surface().nearest(planted).unwrap().distance < 1e-13;
        assert!(
            !is_in_contact || is_covered(planted, 8.0 * tolerance.powf(0.25)),
            "the contact at a gap of {} tolerances of {tolerance:e} is missed",
            gap / tolerance
        );
    });
}
