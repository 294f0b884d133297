//! Where a loop turns right back along itself, as an antenna does.
//!
//! A curve that lies along such a loop has one overlap with it, though its sides change where the fold begins and ends.

use crate::curves::contact::hit::HitKind;
use crate::curves::query::hits::Hits;
use crate::curves::spline::prepared::Spline;
use crate::error::Result;
use crate::geometry::frame::unit_above;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::memory;

/// Tuning: two legs that are further than this sine from opposite are apart by the tolerance within 16 times that.
const FOLD_SINE: f64 = 1.0 / 16.0;

/// The parameters, roughly, at which the control polygon of a curve turns right back, in order.
pub(super) fn reversals(spline: &Spline) -> Result<Vec<f64>> {
    let path = spline.path(unit_above(spline.span_extent));
    let legs = (0..path.count()).flat_map(|span| {
        let (curve, range) = (path.own_curve(span), path.span(span).range);
        let leg = move |k: usize| {
            Some((
                range.lerp(k as f64 / curve.degree() as f64),
                (curve.point(k + 1) - curve.point(k)).direction()?,
            ))
        };
        (0..curve.degree()).filter_map(leg)
    });

    let mut found = Vec::new();
    let mut last = legs.clone().next_back().filter(|_| path.is_closed).map_or(Vector::ZERO, |leg| leg.1);
    for (parameter, leg) in legs {
        if leg.dot(last) < 0.0 && leg.cross_z(last).abs() <= FOLD_SINE {
            memory::push(&mut found, parameter)?;
        }
        last = leg;
    }
    Ok(found)
}

/// The points at which the folds of a loop with these `reversals` begin and end.
pub(super) fn fold_ends(spline: &Spline, reversals: &[f64], tolerance: f64) -> Result<Vec<Vector>> {
    let mut own = Hits::new();
    spline.self_intersect(tolerance, &mut own)?;
    let overlaps = own.iter().filter(|hit| hit.kind == HitKind::Overlap);
    let mut points = Vec::new();
    for parameter in overlaps.flat_map(|hit| [hit.s, hit.s_end]).chain(reversals.iter().copied()) {
        memory::push(&mut points, Coordinates(spline.point(parameter)?))?;
    }
    Ok(points)
}
