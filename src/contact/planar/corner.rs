//! A proof that two planar curves which share an end meet nowhere else near it, as the edges of a
//! chain do. Leaving the end, one advances along the bisector of their directions and the other retreats.

use super::tangency::Claim;
use crate::bezier::homogeneous::{Shape, Span, Spot};
use crate::contact::hit::Hit;
use crate::contact::order::contact;

/// Ends further apart than this share of the tolerance are left to the careful path.
pub(crate) const SAME_END: f64 = 1.0 / 16.0;
/// So are curves that leave within this sine of half their angle, since they might overlap.
const LEAST_HALF_ANGLE: f64 = 0.02;

/// The claim for the corner (s, t) of the square. Each shape comes with a bound on its second derivative.
pub(crate) fn claim(curves: [(&Shape, f64); 2], ends: [f64; 2], tolerance: f64) -> Option<Claim> {
    let jets = [0, 1].map(|k| curves[k].0.jet(ends[k]));
    let speeds = jets.map(|jet| jet.1.norm());
    let [first, second] = [0, 1].map(|k| jets[k].1 * ((1.0 - 2.0 * ends[k]) / speeds[k]));
    let sine = 0.5 * (first - second).norm();
    let span = |k: usize| {
        // Up to `clear`, the curve has gone at least half as far along the bisector as its tangent.
        let (rate, bend) = (sine * speeds[k], curves[k].1);
        let (clear, within) = ((rate / bend).min(1.0), 4.0 * tolerance / rate);
        let is_straight = 2.0 * within < clear && bend * within * within <= tolerance;
        (sine >= LEAST_HALF_ANGLE && is_straight)
            .then_some(Span { start: ends[k] - clear, end: ends[k] + clear })
    };
    let (s_span, t_span) = (span(0)?, span(1)?);
    let spot = Spot { s: ends[0], t: ends[1], gap: (jets[0].0 - jets[1].0).norm() };
    // An angle above √tolerance is more than the tolerance could explain for curves this fast.
    let is_clear =
        first.cross(&second).norm() * speeds[0].min(speeds[1]) > tolerance.sqrt() + tolerance * 256.0;
    let order = if is_clear {
        1
    } else {
        contact(curves[0].0, curves[1].0, spot, (Span::at(spot.s), Span::at(spot.t)), tolerance).1
    };
    Some(Claim { hit: Hit::at(spot.s, spot.t, order, jets[0].0.into(), spot.gap), s_span, t_span })
}
