//! Seeded properties of curve intersection.

use crate::common::curves::{Bezier, distance, hits, rigid_motion, self_hits};
use crate::common::{for_seeds, uniform};
use agcd::{Basis, Hit, HitKind};
use fastrand::Rng;

const TOLERANCE: f64 = 1e-10;

fn random_curve(random: &mut Rng) -> Bezier {
    let most = [3, 3, 5, 10][random.usize(0..4)];
    let degree = random.usize(1..=most);
    let is_rational = random.usize(0..3) == 0;
    Bezier::random(random, degree, is_rational)
}

/// Control points on a 4 × 4 grid: full of shared ends, tangencies, cusps, points and overlaps.
fn grid_curve(random: &mut Rng) -> Bezier {
    let len = random.usize(1..=5);
    Bezier::plane(&(0..len).map(|_| [0; 2].map(|_| f64::from(random.u8(0..4)))).collect::<Vec<_>>())
}

/// Swapping, reversing, elevating or moving the curves gives hits of the same kinds in the same places.
fn assert_invariant(random: &mut Rng, a: &Bezier, b: &Bezier, within: f64) {
    let expected = hits(a, b, TOLERANCE);
    let compare = |change: &str, found: Vec<Hit>, back: &dyn Fn(&Hit) -> [f64; 2]| {
        let corresponds = |own: &Hit, other: &Hit| {
            // A line that turns back has order 2 at the turn itself, whatever it has beside it; and two
            // such lines can share a stretch that reaches no end, whose hit may be anywhere on it.
            let same_order = if a.is_straight() || b.is_straight() {
                own.kind == other.kind
            } else {
                own.multiplicity == other.multiplicity
            };
            let is_stretch = own.kind == HitKind::Tangent && a.is_straight() && b.is_straight();
            let [from, to] = back(other).map(|s| a.at(s));
            let has_ends = |[start, end]: [[f64; 3]; 2]| {
                distance(own.point, start).max(distance(a.at(own.s_end), end)) <= within
            };
            // A line that turns back may have several pairs of ends equally far apart. Then one must agree.
            let has_an_end = || {
                [own.point, a.at(own.s_end)]
                    .iter()
                    .any(|&end| distance(end, from).min(distance(end, to)) <= within)
            };
            let turns_back = own.kind == HitKind::Overlap && (a.turns_back() || b.turns_back());
            same_order
                && (is_stretch
                    || has_ends([from, to])
                    || has_ends([to, from])
                    || (turns_back && has_an_end()))
        };
        let all_correspond = expected.iter().all(|own| found.iter().any(|other| corresponds(own, other)));
        assert!(
            found.len() == expected.len() && all_correspond,
            "{change}\n{a:?}\n{b:?}\n{expected:?}\n{found:?}"
        );
    };
    compare("swapped", hits(b, a, TOLERANCE), &|hit| [hit.t, hit.t_end]);
    compare("reversed", hits(&a.reversed(), b, TOLERANCE), &|hit| [1.0 - hit.s, 1.0 - hit.s_end]);
    compare(
        "elevated",
        hits(&a.elevated(random.usize(0..4)), &b.elevated(random.usize(1..6)), TOLERANCE),
        &|hit| [hit.s, hit.s_end],
    );
    let mut jittered = b.clone();
    jittered.control.iter_mut().for_each(|point| {
        (0..2).for_each(|k| point[k] += 0.02 * TOLERANCE * point[3] * uniform(random, -1.0, 1.0))
    });
    compare("jittered", hits(a, &jittered, TOLERANCE), &|hit| [hit.s, hit.s_end]);
    for dimension in [2, 3] {
        let motion = rigid_motion(random, dimension);
        compare("moved", hits(&motion(a), &motion(b), TOLERANCE), &|hit| [hit.s, hit.s_end]);
    }
}

#[test]
fn general_curves_keep_their_hits_under_every_change() {
    for_seeds(1500, |random| {
        let a = random_curve(random);
        let b = random_curve(random);
        assert_invariant(random, &a, &b, 1e-7);
    });
}

#[test]
fn degenerate_curves_keep_their_hits_under_every_change() {
    for_seeds(3000, |random| {
        let a = grid_curve(random);
        let b = grid_curve(random);
        assert_invariant(random, &a, &b, 1e-6);
    });
}

#[test]
fn the_parts_of_a_split_curve_have_the_hits_of_the_whole() {
    for_seeds(2000, |random| {
        let a = random_curve(random);
        let b = random_curve(random);
        let cut = uniform(random, 0.1, 0.9);
        let left = hits(&a.part(0.0, cut), &b, TOLERANCE).into_iter().map(|hit| hit.s * cut);
        let right = hits(&a.part(cut, 1.0), &b, TOLERANCE).into_iter().map(|hit| cut + hit.s * (1.0 - cut));
        let whole: Vec<f64> = hits(&a, &b, TOLERANCE).iter().map(|hit| hit.s).collect();
        crate::common::assert_close(&left.chain(right).collect::<Vec<_>>(), &whole, 1e-9);
    });
}

#[test]
fn closed_outlines_cross_an_even_number_of_times() {
    for_seeds(1000, |random| {
        let mut outline = || {
            let mut edges: Vec<Bezier> = (0..random.usize(2..5)).map(|_| random_curve(random)).collect();
            for k in 0..edges.len() {
                let end = edges[(k + 1) % edges.len()].control[0];
                let last = edges[k].control.last_mut().unwrap();
                *last = end.map(|x| x / end[3] * last[3]);
            }
            edges
        };
        let first = outline();
        let second = outline();
        let all = first.iter().flat_map(|a| second.iter().flat_map(move |b| hits(a, b, TOLERANCE)));
        assert_eq!(all.map(|hit| hit.multiplicity).sum::<u32>() % 2, 0);
    });
}

/// The graph of Σ cₖ(x − x₀)ᵏ over [0, 1].
fn graph(taylor: &[f64], x0: f64) -> Bezier {
    let mut y = vec![taylor[taylor.len() - 1]];
    for &c in taylor.iter().rev().skip(1) {
        let len = y.len() as f64;
        let term = |k: usize| {
            y.get(k).map_or(0.0, |a| -x0 * a * (len - k as f64))
                + k.checked_sub(1).map_or(0.0, |j| (1.0 - x0) * y[j] * k as f64)
        };
        y = (0..=y.len()).map(|k| c + term(k) / len).collect();
    }
    Bezier::plane(
        &y.iter()
            .enumerate()
            .map(|(k, &height)| [k as f64 / (y.len() - 1) as f64, height])
            .collect::<Vec<_>>(),
    )
}

#[test]
fn planted_contacts_come_back_with_their_order() {
    for_seeds(2000, |random| {
        let order = random.usize(2..=5);
        let x0 = uniform(random, 0.2, 0.8);
        let mut taylor: Vec<f64> = (0..=order).map(|_| uniform(random, -1.0, 1.0)).collect();
        let a = graph(&taylor, x0);
        taylor[order] += uniform(random, 0.5, 2.0) * if random.bool() { 1.0 } else { -1.0 };
        let from = uniform(random, -0.2, 0.1);
        let to = uniform(random, 0.9, 1.2);
        let ratio = if random.bool() { 1.0 } else { uniform(random, 0.7, 1.4) };
        let b = graph(&taylor, x0).part(from, to).reparametrised(ratio);
        let t = (x0 - from) / (to - from);
        let dimension = random.usize(2..=3);
        let motion = rigid_motion(random, dimension);
        let found = hits(&motion(&a), &motion(&b), TOLERANCE);
        assert!(
            found.len() == 1 && found[0].multiplicity as usize == order,
            "order {order} at {x0}: {found:?}"
        );
        crate::common::assert_close(&[found[0].s, found[0].t], &[x0, t / (t + ratio * (1.0 - t))], 1e-8);
    });
}

#[test]
fn a_curve_moved_to_touch_another_has_a_tangency_there() {
    for_seeds(2000, |random| {
        let a = Bezier::random(random, 3, false);
        let b = Bezier::random(random, 3, false);
        let s = uniform(random, 0.1, 0.9);
        let t = uniform(random, 0.1, 0.9);
        let frame = |curve: &Bezier, u: f64| {
            let rest = curve.part(u, u + 1.0).control;
            (rest[0], (rest[1][1] - rest[0][1]).atan2(rest[1][0] - rest[0][0]))
        };
        let (own, own_angle) = frame(&a, s);
        let (other, other_angle) = frame(&b, t);
        let (sin, cos) = (own_angle - other_angle).sin_cos();
        let b = b.mapped(2, |[x, y, _]| {
            let x = x - other[0];
            let y = y - other[1];
            [own[0] + cos * x - sin * y, own[1] + sin * x + cos * y, 0.0]
        });
        let found = hits(&a, &b, 1e-12);
        let curvature = |curve: &Bezier, u: f64| {
            let rest = curve.part(u, u + 1.0).control;
            let [first, second] = [1, 2].map(|k| [rest[k][0] - rest[k - 1][0], rest[k][1] - rest[k - 1][1]]);
            (first[0] * second[1] - first[1] * second[0]) / first[0].hypot(first[1]).powi(3)
        };
        // Where the curvatures nearly agree, a third crossing joins the tangency, and the data
        // no longer say which extreme of the gap is the planted one.
        let own = curvature(&a, s);
        let other = curvature(&b, t);
        let within = if (own - other).abs() > 0.01 * (1.0 + own.abs()) { 1e-8 } else { 1e-3 };
        let is_planted =
            |hit: &&Hit| hit.kind == HitKind::Tangent && (hit.s - s).abs().max((hit.t - t).abs()) <= within;
        assert_eq!(found.iter().filter(is_planted).count(), 1, "({s}, {t}) in {found:?}\n{a:?}\n{b:?}");
    });
}

#[test]
fn planted_overlaps_come_back_from_end_to_end() {
    for_seeds(1000, |random| {
        let degree = random.usize(1..=6);
        let is_rational = random.bool();
        let dimension = random.usize(2..=3);
        let whole = Bezier::random(random, degree, is_rational);
        let whole = rigid_motion(random, dimension)(&whole);
        let start = uniform(random, 0.0, 0.45);
        let end = uniform(random, 0.55, 1.0);
        let a = whole.part(0.0, end);
        let mut b =
            whole.part(start, 1.0).elevated(random.usize(0..3)).reparametrised(uniform(random, 0.6, 1.6));
        let is_reversed = random.bool();
        if is_reversed {
            b = b.reversed();
        }
        let found = hits(&a, &b, TOLERANCE);
        let overlaps: Vec<&Hit> = found.iter().filter(|hit| hit.kind == HitKind::Overlap).collect();
        assert_eq!(overlaps.len(), 1, "{found:?}\n{a:?}\n{b:?}");
        let hit = overlaps[0];
        assert!(
            (hit.t, hit.s_end) == (f64::from(is_reversed), 1.0)
                && distance(hit.point, whole.at(start)).max(distance(b.at(hit.t_end), whole.at(end)))
                    <= TOLERANCE,
            "{hit:?}"
        );
        // The rest are where the whole curve crosses itself.
        assert!(found.len() - 1 <= 2 * self_hits(&whole, TOLERANCE).len(), "{found:?}\n{a:?}\n{b:?}");
    });
}

#[test]
fn self_intersections_are_those_of_the_halves_and_between_them() {
    for_seeds(1000, |random| {
        let curve = random_curve(random);
        let left = curve.part(0.0, 0.4);
        let right = curve.part(0.4, 1.0);
        // The halves also meet at the cut.
        let count = self_hits(&left, TOLERANCE).len()
            + self_hits(&right, TOLERANCE).len()
            + hits(&left, &right, TOLERANCE).len()
            - 1;
        assert_eq!(self_hits(&curve, TOLERANCE).len(), count, "{curve:?}");
    });
}

#[test]
fn a_point_on_a_curve_gives_its_parameter() {
    for_seeds(1000, |random| {
        let curve = random_curve(random);
        let t = random.f64();
        let found = curve.with_view(|view| agcd::invert_point(&view, &curve.at(t)[..2], TOLERANCE)).unwrap();
        assert!(found.iter().any(|u| (u - t).abs() < 1e-10), "{t} in {found:?}");
    });
}

#[test]
fn a_planted_factor_and_elevation_are_removed() {
    for_seeds(200, |random| {
        let degree = random.usize(1..=4);
        let extra = random.usize(1..=3);
        let curve = Bezier::random(random, degree, true);
        let factor = (0..=extra).map(|_| uniform(random, 0.5, 2.0)).collect::<Vec<_>>();
        let times = |k: usize| {
            crate::common::polynomials::product(
                Basis::Bernstein,
                &[&curve.control.iter().map(|point| point[k]).collect::<Vec<_>>(), &factor],
            )
        };
        let parts = [0, 1, 2, 3].map(times);
        let padded = Bezier {
            dimension: 2,
            control: (0..=degree + extra).map(|k| [0, 1, 2, 3].map(|i| parts[i][k])).collect(),
        };
        let simplified =
            padded.elevated(random.usize(0..3)).with_view(|view| agcd::simplify(&view, 1e-9)).unwrap();
        crate::common::assert_close(&simplified.points, &curve.arrays().0, 1e-6);
    });
}

/// Labels the connected pieces of the grid cells within `limit`; 0 is outside.
fn label_pieces(gaps: &[f64], side: usize, limit: f64) -> Vec<usize> {
    let mut labels = vec![0; gaps.len()];
    for start in 0..gaps.len() {
        let mut open = vec![start];
        while let Some(cell) = open.pop() {
            if labels[cell] == 0 && gaps[cell] <= limit {
                labels[cell] = start + 1;
                let near = |k: usize| k.saturating_sub(1)..side.min(k + 2);
                open.extend(near(cell / side).flat_map(|i| near(cell % side).map(move |j| i * side + j)));
            }
        }
    }
    labels
}

#[test]
fn a_wide_tolerance_gives_the_pieces_that_a_grid_shows() {
    const SIDE: usize = 400;
    for_seeds(100, |random| {
        let mut curve = || {
            if random.bool() {
                grid_curve(random).mapped(2, |p| p.map(|x| x / 3.0))
            } else {
                Bezier::random(random, 4, false)
            }
        };
        let a = curve();
        let b = curve();
        let tolerance = uniform(random, 0.02, 0.1);
        let samples =
            |curve: &Bezier| (0..SIDE).map(|k| curve.at(k as f64 / (SIDE - 1) as f64)).collect::<Vec<_>>();
        let along_a = samples(&a);
        let along_b = samples(&b);
        let gaps: Vec<f64> = along_a
            .iter()
            .flat_map(|p| along_b.iter().map(|q| ((p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2)).sqrt()))
            .collect();
        // Every piece clearly within the tolerance has a hit; pieces clearly joined share one.
        let tight = label_pieces(&gaps, SIDE, tolerance);
        let loose = label_pieces(&gaps, SIDE, 1.3 * tolerance + 0.015);
        let cell = |hit: &Hit| {
            [hit.s, hit.t].iter().fold(0, |index, u| index * SIDE + (u * (SIDE - 1) as f64).round() as usize)
        };
        let cells: Vec<usize> = hits(&a, &b, tolerance).iter().map(cell).collect();
        let is_reported =
            |k: usize| gaps[k] > 0.9 * tolerance || cells.iter().any(|&cell| loose[cell] == loose[k]);
        assert!((0..gaps.len()).all(is_reported), "missed at {tolerance}\n{a:?}\n{b:?}");
        let is_alone = |&own: &usize| {
            gaps[own] > 0.9 * tolerance
                || cells.iter().filter(|&&other| tight[other] == tight[own]).count() == 1
        };
        assert!(cells.iter().all(is_alone), "twice at {tolerance}\n{a:?}\n{b:?}");
    });
}
