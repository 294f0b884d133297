//! A piece of a curve and one of a patch, taken as a segment and a flat quadrilateral.
//!
//! The points within a distance of that are a convex set: a prism, a cylinder round each side and a ball round each corner.
//! So the segment meets them in one interval.

use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::{larger, smaller};

pub(super) struct Quadrilateral {
    corners: [Vector; 4],
    /// If it is convex.
    normal: Option<Vector>,
    /// How far the bilinear patch of those corners may be from it.
    pub twist: f64,
}

/// The shares of a segment that are near, and the nearest of them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nearness {
    pub shares: Interval,
    pub nearest: f64,
    pub distance: f64,
}

/// The part of `shares` on which a linear function with these values at 0 and 1 is not negative.
fn not_negative(shares: Interval, [first, last]: [f64; 2]) -> Option<Interval> {
    let root = first / (first - last);
    match (first >= 0.0, last >= 0.0) {
        (true, true) => Some(shares),
        (true, false) => shares.common(Interval { start: 0.0, end: root }),
        (false, true) => shares.common(Interval { start: root, end: 1.0 }),
        (false, false) => None,
    }
}

/// Where within `shares` the segment between these offsets is within `reach` of the origin.
fn near_origin([first, last]: [Vector; 2], shares: Interval, reach: f64) -> Option<Nearness> {
    let chord = last - first;
    let square = chord.norm_sqr().max(f64::MIN_POSITIVE);
    let centre = -first.dot(chord) / square;
    let nearest = shares.clamp(centre);
    let distance = (first + chord * nearest).norm();
    (distance <= reach).then_some(())?;

    // An end that is inside is taken exactly, so that neighbouring parts meet.
    let half = (larger(reach * reach - (first + chord * centre).norm_sqr(), 0.0) / square).sqrt();
    let end = |share: f64, edge: f64| {
        if (first + chord * share).norm() <= reach { share } else { shares.clamp(edge) }
    };
    let shares = Interval::at(nearest)
        .including(end(shares.start, centre - half))
        .including(end(shares.end, centre + half));
    Some(Nearness { shares, nearest, distance })
}

impl Quadrilateral {
    /// The `corners` are in turn. A concavity that is `negligible` does not count.
    pub fn new(corners: [Vector; 4], negligible: f64) -> Self {
        let [a, b, c, d] = corners;
        let twist = ((a - b) + (c - d)) * 0.25;
        let normal = (c - a).cross(d - b).direction().filter(|&normal| {
            (0..4).all(|k| {
                let [before, after] = [corners[k] - corners[(k + 3) % 4], corners[(k + 1) % 4] - corners[k]];
                before.cross(after).dot(normal) >= -negligible * larger(before.norm(), after.norm())
            })
        });
        // A convex one is covered by its bilinear patch, however that is twisted within its plane.
        let of_flat = normal.map_or(4.0 * twist.norm(), |normal| 2.0 * twist.dot(normal).abs());
        Self { corners, normal, twist: smaller(of_flat, 4.0 * twist.norm()) }
    }

    fn near_face(&self, ends: [Vector; 2], reach: f64) -> Option<Nearness> {
        let (normal, corners) = (self.normal?, self.corners);
        let centre = corners.into_iter().sum::<Vector>() * 0.25;
        let mut shares = Interval::UNIT;
        for k in 0..4 {
            // A side that is only rounding has no direction, and its neighbours close the face.
            let side = corners[(k + 1) % 4] - corners[k];
            let inward = normal.cross(side);
            if inward.dot(centre - corners[k]) > 0.0 && side.max_norm() > f64::EPSILON * corners[k].max_norm()
            {
                shares = not_negative(shares, ends.map(|end| (end - corners[k]).dot(inward)))?;
            }
        }
        // It lies between its corners, whatever rounding has done to its sides.
        for diagonal in [corners[2] - corners[0], corners[3] - corners[1]] {
            let levels = corners.map(|corner| (corner - centre).dot(diagonal));
            let levels = levels.into_iter().fold(Interval::at(0.0), Interval::including);
            shares = not_negative(shares, ends.map(|end| (end - centre).dot(diagonal) - levels.start))?;
            shares = not_negative(shares, ends.map(|end| levels.end - (end - centre).dot(diagonal)))?;
        }
        near_origin(ends.map(|end| normal * (end - centre).dot(normal)), shares, reach)
    }

    fn near_side(&self, k: usize, ends: [Vector; 2], reach: f64) -> Option<Nearness> {
        let side = self.corners[(k + 1) % 4] - self.corners[k];
        let (axis, offsets) = (side.direction()?, ends.map(|end| end - self.corners[k]));
        let shares = not_negative(Interval::UNIT, offsets.map(|offset| offset.dot(axis)))?;
        let shares = not_negative(shares, offsets.map(|offset| (side - offset).dot(axis)))?;
        near_origin(offsets.map(|offset| offset.across(axis)), shares, reach)
    }

    /// Where the segment between these `ends` is within `reach`.
    pub fn near(&self, ends: [Vector; 2], reach: f64) -> Option<Nearness> {
        let mut all = self.near_face(ends, reach);
        for k in 0..4 {
            let of_corner = near_origin(ends.map(|end| end - self.corners[k]), Interval::UNIT, reach);
            for own in [of_corner, self.near_side(k, ends, reach)].into_iter().flatten() {
                let so_far = all.unwrap_or(own);
                let nearer = if own.distance < so_far.distance { own } else { so_far };
                all = Some(Nearness { shares: own.shares.union(so_far.shares), ..nearer });
            }
        }
        all
    }
}
