//! The side of curve B on which a point of A lies.

use super::exit::Exit;
use crate::contact::hit::Side;
use crate::contact::pair::Pair;
use crate::geometry::vector::Vector;
use crate::spline::span::Direction;

/// Tuning: at a corner or a cusp, B's directions are its secants over this share of the tolerance. That is
/// short beside the gap at an exit, and long beside rounding.
const SECANT_SHARE: f64 = 1.0 / 8.0;
/// Beyond B's end, a point is on no side if it is within this sine of the tangent. A secant's error is smaller.
const STRAIGHT_ON: f64 = 1.0 / 16.0;

/// The side of a corner on which `offset` from it lies. The inner side is where both legs agree.
fn of_corner(arriving: Vector, leaving: Vector, offset: Vector) -> Side {
    let sides = [arriving, leaving].map(|leg| Side::of_sign(leg.cross_z(offset)));
    if sides[0] == sides[1] && sides[0] != Side::None {
        sides[0]
    } else {
        Side::of_sign(leaving.cross_z(arriving))
    }
}

/// The side of B on which A is at one of its exits.
pub(super) fn side_at(pair: &Pair, exit: Exit) -> Side {
    if exit.is_end || !pair.question.is_planar {
        return Side::None;
    }
    let [a, b] = &pair.paths;
    let [place, foot] = exit.contact.at;
    let tolerance = pair.question.tolerance;
    let point = a.point(place);
    let jet = b.curve(foot.span, point.origin).jet(foot.t);
    let offset = point.offset - jet.point;

    // Within the tolerance of a regular point, the curve follows its tangent.
    let size = b.size(foot.span);
    if !foot.is_on_knot() && size > tolerance && jet.velocity.norm_sqr() > tolerance * size {
        return Side::of_sign(jet.velocity.cross_z(offset));
    }

    let leg =
        |way: Direction| Some(b.departure(foot, way, SECANT_SHARE * tolerance)?.secant.unit() * way.sign());
    match Direction::BOTH.map(leg) {
        [Some(arriving), Some(leaving)] => of_corner(arriving, leaving, offset),
        [Some(tangent), None] | [None, Some(tangent)] => {
            let sine = tangent.cross_z(offset.unit());
            Side::of_sign(if sine.abs() > STRAIGHT_ON { sine } else { 0.0 })
        }
        [None, None] => Side::None,
    }
}
