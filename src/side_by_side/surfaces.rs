//! The quick paths for surfaces.

use super::for_seeds_on;
use crate::common::splines::{Found, Nurbs, found};
use crate::common::surfaces::{Lattice, Planted, random_curve};
use crate::common::vectors::{random_point, random_turn};
use crate::common::{assert_close, uniform};
use crate::numeric::quick_path::QuickPath::{self, *};
use crate::numeric::quick_path::switch::without;
use crate::{Hits, Surface};
use fastrand::Rng;

/// Whether a contact of each list is in a passage of the other, with no opposite side.
fn is_within([own, other]: [&Found; 2], period: f64) -> bool {
    own.iter().all(|(hit, passage)| {
        other.iter().any(|(_, theirs)| {
            let is_held = [-period, 0.0, period]
                .iter()
                .any(|lap| (theirs.s_from..=theirs.s_to).contains(&(hit.s + lap)));
            let sides = [(passage.before, theirs.before), (passage.after, theirs.after)];
            is_held && (own.len() != other.len() || sides.iter().all(|&(a, b)| a as i32 * b as i32 >= 0))
        })
    })
}

fn hits_agree(path: QuickPath, curve: impl Fn(&mut Rng, &Lattice, f64) -> Nurbs) {
    for_seeds_on(path, 60, |random| {
        // The general method takes 1/√tolerance steps along an overlap.
        let (lattice, tolerance) = (Lattice::random(random), 10f64.powf(-uniform(random, 4.0, 6.0)));
        let (curve, surface) = (curve(random, &lattice, tolerance), lattice.surface());
        let answer = || {
            let mut hits = Hits::new();
            curve.spline().intersect_surface(&surface, tolerance, &mut hits).unwrap();
            found(&hits)
        };
        let [quick, general] = [answer(), without(&[PlainCrossing, FootTrack], answer)];
        let period = if curve.is_closed() { curve.domain().1 - curve.domain().0 } else { 0.0 };
        let clear = |list: &Found| {
            list.iter().copied().filter(|(hit, _)| hit.gap < 0.9 * tolerance).collect::<Found>()
        };
        assert!(
            is_within([&clear(&quick), &general], period) && is_within([&clear(&general), &quick], period),
            "{quick:?} {general:?}"
        );
        quick != without(&[path], answer)
    });
}

#[test]
fn plain_crossing() {
    hits_agree(PlainCrossing, |random, _, _| random_curve(random));
}

#[test]
fn foot_track() {
    hits_agree(FootTrack, |random, lattice, tolerance| {
        let gap = [0.0, 0.5, 2.0][random.usize(0..3)] * tolerance;
        Planted::new(random, lattice, gap).curve
    });
}

#[test]
fn profile_nearest() {
    for_seeds_on(ProfileNearest, 100, |random| {
        let turn = random_turn(random);
        let profile = Nurbs::random(random).mapped(3, |[x, y, _]| turn([x - 0.2, 0.0, y])).spline();
        let (start, sweep) = (uniform(random, -9.0, 9.0), uniform(random, 0.1, 6.0));
        let surface =
            Surface::revolved(&profile, [0.0; 3], turn([0.0, 0.0, 1.0]), start, start + sweep).unwrap();
        let point = random_point(random, 1.0);
        let answer = || surface.nearest(point).unwrap();
        let [quick, general] = [answer(), without(&[ProfileNearest], answer)];
        assert_close(&[quick.distance], &[general.distance], 1e-13);
        quick != general
    });
}
