//! The quick paths for contacts.

use super::for_seeds_on;
use crate::common::curves::{self, Bezier, distance};
use crate::common::splines::{self, Nurbs, grid_polygon, random_pair};
use crate::common::uniform;
use crate::numeric::quick_path::QuickPath::{self, *};
use crate::numeric::quick_path::switch::without;
use crate::{Hit, Passage};
use fastrand::Rng;

const ALL: [QuickPath; 5] = [SegmentCrossings, JointProof, Coincidence, PlanarSearch, JointVerdict];

/// The answer with only this quick `path`, and the one with none.
fn beside<R>(path: QuickPath, answer: impl Fn() -> R) -> [R; 2] {
    let others: Vec<QuickPath> = ALL.into_iter().filter(|&other| other != path).collect();
    [without(&others, &answer), without(&ALL, &answer)]
}

fn random_tolerance(random: &mut Rng) -> f64 {
    10f64.powf(uniform(random, -11.0, -7.0))
}

/// Whether the lists pair off, in any order: hits at one corner of A have the same s but for rounding.
fn pair_off<T>([quick, general]: &[Vec<T>; 2], is_same: impl Fn(&T, &T) -> bool) -> bool {
    let count = |list: &[T], hit: &T| list.iter().filter(|other| is_same(hit, other)).count();
    quick.len() == general.len() && quick.iter().all(|hit| count(quick, hit) == count(general, hit))
}

/// Where curves part smoothly, rounding hides the place to about its cube root.
fn is_same_hit(at: impl Fn(f64) -> [f64; 3], quick: &Hit, general: &Hit) -> bool {
    let within = if quick.multiplicity == 0 { 1e-3 } else { 1e-6 };
    quick.multiplicity == general.multiplicity
        && distance(at(quick.s), at(general.s)).max(distance(at(quick.s_end), at(general.s_end))) <= within
}

fn bezier_hits_agree(path: QuickPath, pair: impl Fn(&mut Rng) -> [Bezier; 2]) {
    for_seeds_on(path, 200, |random| {
        let [a, b] = pair(random);
        let tolerance = random_tolerance(random);
        let both = beside(path, || curves::hits(&a, &b, tolerance));
        assert!(pair_off(&both, |quick, general| is_same_hit(|s| a.at(s), quick, general)), "{both:?}");
        both[0] != both[1]
    });
}

fn spline_hits_agree(path: QuickPath, pair: impl Fn(&mut Rng) -> (Nurbs, Nurbs)) {
    for_seeds_on(path, 100, |random| {
        let (a, b) = pair(random);
        let tolerance = random_tolerance(random);
        let has_sides = !a.retraces_itself(tolerance) && !b.retraces_itself(tolerance);
        let both = beside(path, || splines::hits(&a, &b, tolerance));
        let is_same = |quick: &(Hit, Passage), general: &(Hit, Passage)| {
            let sides = |passage: Passage| has_sides.then_some([passage.before, passage.after]);
            is_same_hit(|s| a.at(s), &quick.0, &general.0) && sides(quick.1) == sides(general.1)
        };
        assert!(pair_off(&both, is_same), "{both:?}");
        both[0] != both[1]
    });
}

/// The second starts where the first ends, or within a rounding or so of that.
fn joined_curves(random: &mut Rng) -> (Nurbs, Nurbs) {
    let [a, b] = [0; 2].map(|_| {
        let degree = random.usize(1..4);
        Nurbs::clamped(Nurbs::random_poles(random, degree + 2), degree)
    });
    let [end, start] = [a.at(2.0), b.at(0.0)];
    (a, b.mapped(2, |point| [0, 1, 2].map(|k| point[k] + end[k] - start[k])))
}

#[test]
fn segment_crossings() {
    // Weights of 1 would rule the path out, so the views are made here.
    for_seeds_on(SegmentCrossings, 400, |random| {
        let degree = random.usize(1..4);
        let [a, b] = [degree, 1].map(|degree| Bezier::random(random, degree, false));
        let points = [a.arrays().0, b.arrays().0];
        let [own, other] = points.each_ref().map(|points| crate::Curve::from_flat(points, None, 2).unwrap());
        let tolerance = random_tolerance(random);
        let both = beside(SegmentCrossings, || {
            let mut hits = crate::Hits::new();
            crate::intersect(&own, &other, tolerance, &mut hits).unwrap();
            hits.to_vec()
        });
        assert!(pair_off(&both, |quick, general| is_same_hit(|s| a.at(s), quick, general)), "{both:?}");
        both[0] != both[1]
    });
}

#[test]
fn planar_search() {
    bezier_hits_agree(PlanarSearch, |random| {
        let (degrees, is_rational) = ([0; 2].map(|_| random.usize(1..8)), random.bool());
        degrees.map(|degree| Bezier::random(random, degree, is_rational))
    });
    spline_hits_agree(PlanarSearch, random_pair);
}

#[test]
fn coincidence() {
    bezier_hits_agree(Coincidence, |random| {
        let (degree, is_rational) = (random.usize(2..5), random.bool());
        let whole = Bezier::random(random, degree, is_rational);
        let [from, to] = [uniform(random, 0.0, 0.4), uniform(random, 0.6, 1.0)];
        [whole.part(0.0, to), whole.part(1.0, from).elevated(random.usize(0..2))]
    });
}

#[test]
fn joint_proof() {
    spline_hits_agree(JointProof, joined_curves);
}

#[test]
fn joint_verdict() {
    spline_hits_agree(JointVerdict, joined_curves);
    spline_hits_agree(JointVerdict, |random| {
        [0; 2].map(|_| Nurbs::periodic(&grid_polygon(random), 1, 0)).into()
    });
}
