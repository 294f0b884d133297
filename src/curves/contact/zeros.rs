//! Where a curve of any degree passes the origin.

use super::general::search::Tiling;
use super::general::tiles::Tile;
use super::order::series::sharpen;
use crate::curves::bezier::evaluate::Bezier;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::sort::sort_by_number;

/// One parameter for each pass within `tolerance` of the origin, in order.
pub(crate) fn zeros(curve: Bezier, tolerance: f64) -> Result<Vec<f64>> {
    let origin = [Vector::ZERO.weighted(1.0); 2];
    let zero_of = |tiles: &[Tile]| {
        // An end that is as good gives an exact parameter.
        let is_end = |s: f64| s == 0.0 || s == 1.0;
        let pairs = tiles.iter().map(|tile| tile.best).filter(|pair| pair.gap <= tolerance);
        let best = pairs.min_by_key(|pair| (pair.gap.to_bits(), !is_end(pair.s)))?.s;
        let range = tiles.iter().fold(Interval::at(best), |range, tile| range.including(tile.best.s));
        let sharpened =
            if is_end(best) { best } else { sharpen(curve, Vector::ZERO, best, range, tolerance) };
        Some(if curve.at(sharpened).norm() <= tolerance { sharpened } else { best })
    };

    let mut search = Tiling::default();
    let mut zeros: Vec<f64> =
        search.run([curve, Bezier::new(&origin, false)], tolerance, false)?.filter_map(zero_of).collect();
    sort_by_number(&mut zeros, |&t| t);
    Ok(zeros)
}
