//! The side of a plane curve B on which a near point lies.

use crate::curves::contact::hit::Side;
use crate::curves::contact::pair::Question;
use crate::curves::spline::path::{Anchored, Path};
use crate::curves::spline::span::{Direction, Place};
use crate::geometry::vector::Vector;

/// Tuning: at a corner or a cusp, B's directions are its secants over this share of the tolerance. That is
/// short beside the gap at an exit, and long beside rounding.
const SECANT_SHARE: f64 = 1.0 / 8.0;
/// Beyond B's end, a point is on no side if it is within this sine of the tangent. A secant's error is smaller.
const STRAIGHT_ON: f64 = 1.0 / 16.0;

/// Tuning: B is taken as regular if its speed puts any cusp this many tolerances away, or about.
const REGULAR: f64 = 64.0;
/// Tuning: the secants that look for a spike start at this many tolerances, and grow by this factor.
const SPIKE_GROWTH: f64 = 16.0;
/// A spike's legs are within this sine. Over those first secants, it is then too thin to hold an exit.
const SPIKE_SINE: f64 = 1.0 / 1024.0;
/// From the least tolerance to the size of a span.
const MAX_GROWTHS: usize = 14;

/// The directions in which B arrives at `foot` and leaves it, as secants of about this `radius`.
fn legs(b: &Path, foot: Place, radius: f64) -> [Option<Vector>; 2] {
    Direction::BOTH.map(|way| Some(b.departure(foot, way, radius)?.secant.unit() * way.sign()))
}

/// If B turns right back near `foot`, as at a cusp, the side that is outside the turn. Near the tip rounding
/// cannot tell its legs apart, so they are followed until it can.
fn outside_spike(b: &Path, foot: Place, question: Question) -> Option<Side> {
    let rounding = question.rounding([b.own_curve(foot.span); 2]);
    let mut radius = question.tolerance;
    for growth in 0..MAX_GROWTHS {
        radius *= SPIKE_GROWTH;
        let [Some(arriving), Some(leaving)] = legs(b, foot, radius) else {
            return (growth > 0).then_some(Side::None);
        };
        let sine = leaving.cross_z(arriving);
        if growth == 0 && (arriving.dot(leaving) > 0.0 || sine.abs() > SPIKE_SINE) {
            return None;
        }
        if sine.abs() * radius > rounding {
            return Some(Side::of_sign(sine));
        }
    }
    Some(Side::None)
}

/// The side of a corner on which `offset` from it lies. The inner side is where both legs agree.
fn of_corner(arriving: Vector, leaving: Vector, offset: Vector) -> Side {
    let sides = [arriving, leaving].map(|leg| Side::of_sign(leg.cross_z(offset)));
    if sides[0] == sides[1] && sides[0] != Side::None {
        sides[0]
    } else {
        Side::of_sign(leaving.cross_z(arriving))
    }
}

/// The side of B for a `point` that is most of the tolerance from its `foot`.
pub(super) fn side_at(b: &Path, point: Anchored, foot: Place, question: Question) -> Side {
    let tolerance = question.tolerance;
    let jet = b.curve(foot.span, point.origin).jet(foot.t);
    let offset = point.offset - jet.point;

    // Within the tolerance of a regular point, the curve follows its tangent.
    let size = b.size(foot.span);
    if !foot.is_on_knot() && size > tolerance && jet.velocity.norm_sqr() > REGULAR * tolerance * size {
        return Side::of_sign(jet.velocity.cross_z(offset));
    }

    if let Some(side) = outside_spike(b, foot, question) {
        return side;
    }
    match legs(b, foot, SECANT_SHARE * tolerance) {
        [Some(arriving), Some(leaving)] => of_corner(arriving, leaving, offset),
        [Some(tangent), None] | [None, Some(tangent)] => {
            let sine = tangent.cross_z(offset.unit());
            Side::of_sign(if sine.abs() > STRAIGHT_ON { sine } else { 0.0 })
        }
        [None, None] => Side::None,
    }
}
