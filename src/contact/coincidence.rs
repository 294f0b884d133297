//! Two spans that are one curve over a stretch, with proportional parameters: a copy, a part, or a raised degree.
//!
//! The stretch runs between ends that lie on the other span. Cut to it and raised to one degree, the two have
//! the same control points, so their gap is small all along it. What remains of the square is left to the
//! planar search, which only needs to know where this diagonal lies.

use super::general::patches::EDGE_WIDTH;
use super::newton::PointPair;
use crate::bezier::evaluate::{Bezier, with_room};
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Homogeneous;
use crate::poly::casteljau;

/// Tuning: the control points must agree to this share of the tolerance. Wider gaps go to the general path.
const AGREEMENT: f64 = 1.0 / 8.0;
/// Tuning: a shorter stretch, in tolerances, is left to the general path too.
const LEAST_LENGTH: f64 = 64.0;
/// A pair of points is on the diagonal if that is within this many tolerances: a joint may be as wide.
const DIAGONAL_WIDTH: f64 = 8.0;

/// The line t = offset + slope·s of the square.
#[derive(Clone, Copy, Debug)]
pub(super) struct Diagonal {
    pub offset: f64,
    pub slope: f64,
}

pub(super) struct Coincidence {
    pub diagonal: Diagonal,
    /// Where the contact along the diagonal meets the border of the square.
    pub samples: [Option<PointPair>; 8],
}

/// A quick sign of coincidence for polynomial spans of one degree: their highest derivatives are parallel.
#[inline(always)]
pub(super) fn is_likely([a, b]: [Bezier; 2]) -> bool {
    /// Tuning: few pairs are this parallel by chance.
    const SINE: f64 = 1e-6;
    let highest = |curve: Bezier| match curve.control {
        [p, q, r, s] => Some((*s - *p) - (*r - *q) * 3.0),
        [p, q, r] => Some((*r - *q) - (*q - *p)),
        [p, q] => Some(*q - *p),
        _ => None,
    };
    let (Some(own), Some(other)) =
        (highest(a).map(Homogeneous::numerator), highest(b).map(Homogeneous::numerator))
    else {
        return false;
    };
    a.degree() == b.degree() && own.cross(other).norm_sqr() <= SINE * SINE * own.norm_sqr() * other.norm_sqr()
}

/// Where end `end` of curve `own` is within `reach` of the other. An end of that which is as near is exact.
fn inverted(
    curves: [Bezier; 2],
    bounds: &Bounds,
    own: usize,
    end: usize,
    [reach, rounding]: [f64; 2],
) -> Option<PointPair> {
    let other = curves[1 - own];
    let point = curves[own].ends()[end];
    bounds.is_near(&Bounds::at(point), reach).then_some(())?;

    let corners = [0, 1].map(|k| (k as f64, (other.ends()[k] - point).norm()));
    let (free, gap) = match corners.into_iter().find(|corner| corner.1 <= rounding) {
        Some(corner) => corner,
        None => other.nearest(point, Interval::UNIT, reach).ok()?.map(|foot| (foot.t, foot.distance))?,
    };
    let [s, t] = if own == 0 { [end as f64, free] } else { [free, end as f64] };
    Some(PointPair { s, t, gap })
}

/// Writes the control points of `curve` from `from` to `to`, raised to fill `part`.
fn write_part(curve: Bezier, from: f64, to: f64, part: &mut [Homogeneous]) {
    let len = curve.control.len();
    (0..len).for_each(|k| part[k] = curve.homogeneous(k));
    casteljau::restrict(&mut part[..len], from.min(to), from.max(to));
    if to < from {
        part[..len].reverse();
    }
    (len..part.len()).for_each(|last| casteljau::elevate_once(&mut part[..=last]));
}

/// Whether the curves are within `distance` at proportional parameters between two pairs of points.
fn agree([a, b]: [Bezier; 2], [from, to]: [PointPair; 2], distance: f64) -> bool {
    let len = a.control.len().max(b.control.len());
    with_room(len, |own| {
        with_room(len, |other| {
            write_part(a, from.s, to.s, own);
            write_part(b, from.t, to.t, other);

            // A weight that is off by the share x moves a point by up to 2x times the size of the curve.
            let size = if a.is_rational || b.is_rational { a.bounds().diagonal().norm() } else { 0.0 };
            let scale = own[0].weight() / other[0].weight();
            let miss = |(p, q): (&Homogeneous, &Homogeneous)| {
                (p.cartesian() - q.cartesian()).norm()
                    + 2.0 * size * (scale * q.weight() / p.weight() - 1.0).abs()
            };
            own.iter().zip(&*other).map(miss).all(|miss| miss <= distance)
        })
    })
}

impl Diagonal {
    /// Whether a contact belongs to the one along the diagonal.
    pub fn holds(self, b: Bezier, pair: PointPair, tolerance: f64) -> bool {
        let t = Interval::UNIT.clamp(self.offset + self.slope * pair.s);
        t == pair.t || b.travel(t, pair.t) <= DIAGONAL_WIDTH * tolerance
    }
}

/// The coincidence of two spans, if they have one. A gap up to `rounding` counts as none.
pub(super) fn find(curves: [Bezier; 2], tolerance: f64, rounding: f64) -> Option<Coincidence> {
    let reach = EDGE_WIDTH * tolerance;
    let bounds = [curves[1].bounds(), curves[0].bounds()];
    let ends = [(0, 0), (0, 1), (1, 0), (1, 1)]
        .map(|(own, end)| inverted(curves, &bounds[own], own, end, [reach, rounding]));

    let close = ends.into_iter().flatten().filter(|pair| pair.gap <= AGREEMENT * tolerance);
    let from = close.clone().min_by(|a, b| a.s.total_cmp(&b.s))?;
    let to = close.max_by(|a, b| a.s.total_cmp(&b.s))?;
    let is_long = from.t != to.t && curves[0].travel(from.s, to.s) > LEAST_LENGTH * tolerance;
    (is_long && agree(curves, [from, to], AGREEMENT * tolerance)).then_some(())?;

    let slope = (to.t - from.t) / (to.s - from.s);
    let diagonal = Diagonal { offset: from.t - slope * from.s, slope };
    let [own, other] = curves.map(Bezier::ends);
    let corner = |k: usize| PointPair {
        s: (k % 2) as f64,
        t: (k / 2) as f64,
        gap: (own[k % 2] - other[k / 2]).norm(),
    };
    let samples = std::array::from_fn(|k| {
        let sample = if k < 4 { ends[k] } else { Some(corner(k - 4)) };
        sample.filter(|&pair| pair.gap <= reach && diagonal.holds(curves[1], pair, tolerance))
    });
    Some(Coincidence { diagonal, samples })
}
