//! Where a curve of any degree passes the origin.

use super::general::patches::Patch;
use super::general::search::Search;
use super::order::series::sharpen;
use crate::curves::bezier::evaluate::Bezier;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;

/// One parameter for each pass within `tolerance` of the origin, in order.
pub(crate) fn zeros(curve: Bezier, tolerance: f64) -> Result<Vec<f64>> {
    let origin = [Vector::ZERO.weighted(1.0); 2];
    let zero_of = |patches: &[Patch]| {
        // An end that is as good gives an exact parameter.
        let is_end = |s: f64| s == 0.0 || s == 1.0;
        let pairs = patches.iter().map(|patch| patch.best).filter(|pair| pair.gap <= tolerance);
        let best = pairs.min_by_key(|pair| (pair.gap.to_bits(), !is_end(pair.s)))?.s;
        let range = patches.iter().fold(Interval::at(best), |range, patch| range.including(patch.best.s));
        let sharpened =
            if is_end(best) { best } else { sharpen(curve, Vector::ZERO, best, range, tolerance) };
        Some(if curve.at(sharpened).norm() <= tolerance { sharpened } else { best })
    };

    let mut search = Search::default();
    let mut zeros: Vec<f64> =
        search.run([curve, Bezier::new(&origin, false)], tolerance, false)?.filter_map(zero_of).collect();
    zeros.sort_by(f64::total_cmp);
    Ok(zeros)
}
