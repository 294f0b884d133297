//! Two spans that are one curve over a stretch, with parameters that are proportional or differ by a Möbius map: a copy,
//! a part, a raised degree, or another arc of one circle.
//!
//! The stretch runs between ends that lie on the other span. Cut to it and raised to one degree, the two have
//! the same control points, so their gap is small all along it. What remains of the square is left to the
//! planar search, which only needs to know where this diagonal lies.

use super::general::tiles::EDGE_WIDTH;
use super::newton::PointPair;
use crate::algebra::poly::casteljau;
use crate::curves::bezier::evaluate::Bezier;
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Homogeneous, Vector, with_room};
use crate::numeric::simd::Real;

/// Tuning: the control points must agree to this share of the tolerance. Wider gaps go to the general path.
const AGREEMENT: f64 = 1.0 / 8.0;
/// Tuning: a shorter stretch, in tolerances, is left to the general path too.
const LEAST_LENGTH: f64 = 64.0;
/// Tuning: a leg advances along an axis if it has this share of their lengths' product along it. Lengths in the
/// taxicab norm, as the planar search takes them, multiply to at most twice as much.
pub(super) const LEAST_ADVANCE: f64 = 0.125;
/// A pair of points is on the diagonal if that is within this many tolerances: a joint may be as wide.
const DIAGONAL_WIDTH: f64 = 8.0;

/// The monotone curve t = (offset + slope·s)/(1 + bend·s) of the square.
#[derive(Clone, Copy, Debug)]
pub(super) struct Diagonal {
    pub offset: f64,
    pub slope: f64,
    pub bend: f64,
    /// The range of s in which it is within the square.
    pub range: Interval,
}

pub(super) struct Coincidence {
    pub diagonal: Diagonal,
    /// Where the contact along the diagonal meets the border of the square.
    pub samples: [Option<PointPair>; 8],
    /// Whether the spans are proved to meet nowhere else.
    pub is_only_contact: bool,
}

/// A quick sign of coincidence for polynomial spans of one degree: their highest derivatives are parallel.
#[inline(always)]
pub(super) fn is_likely([a, b]: [Bezier; 2]) -> bool {
    /// Tuning: few pairs are this parallel by chance.
    const SINE: f64 = 1e-6;
    #[inline(always)]
    fn highest(control: &[Homogeneous]) -> Homogeneous {
        match control {
            [p, q, r, s] => (*s - *p) - (*r - *q) * 3.0,
            [p, q, r] => (*r - *q) - (*q - *p),
            _ => control[1] - control[0],
        }
    }

    if a.degree() != b.degree() || a.degree() > 3 {
        return false;
    }
    if a.is_rational && a.degree() == 2 {
        return is_likely_for_conics([a, b]);
    }
    let [own, other] = [highest(a.control).numerator(), highest(b.control).numerator()];
    own.cross(other).norm_sqr() <= SINE * SINE * own.norm_sqr() * other.norm_sqr()
}

/// The same for conics, whose weights may differ: both ends of one are on the whole conic of the other.
/// With barycentric coordinates τ in the control triangle, a conic is τ₁²w₀w₂ = 4w₁²τ₀τ₂.
fn is_likely_for_conics([a, b]: [Bezier; 2]) -> bool {
    /// Tuning: few points are this near a conic by chance.
    const SHARE: f64 = 1e-9;
    let ([first, middle, last], 2) = (a.control, b.degree()) else { return false };
    let corners = [a.point(0), a.point(1), a.point(2)];
    let is_on_conic = |point: Vector| {
        let [u, v, w] = [corners[0] - point, corners[1] - point, corners[2] - point];
        let across = w.cross(u).norm_sqr() * first.weight() * last.weight();
        let along = 4.0 * middle.weight().powi(2) * v.cross(w).dot(u.cross(v));
        (across - along).abs() <= SHARE * across
    };
    is_on_conic(b.point(0)) && is_on_conic(b.point(2))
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

/// If the curves are within `distance` between two pairs of points, the ρ by whose powers their weights differ
/// there. The share x of A's part then matches y of B's, where x/(1 − x) = ρy/(1 − y).
fn agreement([a, b]: [Bezier; 2], [from, to]: [PointPair; 2], distance: f64) -> Option<f64> {
    let len = a.control.len().max(b.control.len());
    with_room(len, |own| {
        with_room(len, |other| {
            write_part(a, from.s, to.s, own);
            write_part(b, from.t, to.t, other);
            if !a.is_rational && !b.is_rational {
                let is_near = |(p, q): (&Homogeneous, &Homogeneous)| (*p - *q).numerator().norm() <= distance;
                return own.iter().zip(&*other).all(is_near).then_some(1.0);
            }

            // A weight that is off by the share x moves a point by up to 2x times the size of the curve.
            let size = a.bounds().diagonal().norm();
            let ratio = |k: usize| other[k].weight() / own[k].weight();
            let rho = (ratio(len - 1) / ratio(0)).powf(1.0 / (len - 1) as f64);
            let miss = |k: usize| {
                (own[k].cartesian() - other[k].cartesian()).norm()
                    + 2.0 * size * (ratio(k) / (ratio(0) * rho.powi(k as i32)) - 1.0).abs()
            };
            (0..len).all(|k| miss(k) <= distance).then_some(rho)
        })
    })
}

impl Diagonal {
    /// Through two pairs of points, with the ρ of [`agreement`]. `None` if it has a pole near the square.
    fn new([from, to]: [PointPair; 2], rho: f64) -> Option<Self> {
        /// Tuning: the most by which its denominator may change over the square.
        const MOST_CHANGE: f64 = 4.0;
        // With x = (s − from.s)/(to.s − from.s), y = x/(ρ + (1 − ρ)x).
        let constant = rho * (to.s - from.s) - (1.0 - rho) * from.s;
        let bend = (1.0 - rho) / constant;
        let rate = (to.t - from.t) / constant;
        let range = Interval { start: from.s, end: to.s };
        let diagonal = Self { offset: from.t - rate * from.s, slope: from.t * bend + rate, bend, range };
        (constant > 0.0 && (1.0 / MOST_CHANGE..=MOST_CHANGE).contains(&(1.0 + bend))).then_some(diagonal)
    }

    #[inline(always)]
    pub fn at<T: Real>(self, s: T) -> T {
        T::splat(self.slope).mul_add(s, T::splat(self.offset)) / T::splat(self.bend).mul_add(s, T::splat(1.0))
    }

    /// The lesser of dt/ds at the ends, which is the least.
    #[inline(always)]
    pub fn least_rate(self) -> f64 {
        (self.slope - self.offset * self.bend) / (1.0 + self.bend).max(1.0).powi(2)
    }

    /// Whether a contact belongs to the one along the diagonal.
    pub fn holds(self, [a, b]: [Bezier; 2], pair: PointPair, tolerance: f64) -> bool {
        let s = self.range.clamp(pair.s);
        let is_near = |curve: Bezier, from: f64, to: f64| {
            from == to || curve.travel(from, to) <= DIAGONAL_WIDTH * tolerance
        };
        is_near(a, s, pair.s) && is_near(b, Interval::UNIT.clamp(self.at(s)), pair.t)
    }
}

/// Whether the arc that the spans make together advances steadily along an axis, and so never comes back to itself.
fn advance_together([a, b]: [Bezier; 2], diagonal: Diagonal) -> bool {
    let way = diagonal.least_rate().signum();
    let chord = |curve: Bezier| curve.point(curve.degree()) - curve.point(0);
    let axis = (chord(a) + chord(b) * way).unit();
    let advances = |curve: Bezier, way: f64| {
        let mut legs = (1..=curve.degree()).map(|k| curve.point(k) - curve.point(k - 1));
        legs.all(|leg| way * leg.dot(axis) >= 2.0 * LEAST_ADVANCE * leg.norm())
    };
    advances(a, 1.0) && advances(b, way)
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
    is_long.then_some(())?;

    let diagonal = Diagonal::new([from, to], agreement(curves, [from, to], AGREEMENT * tolerance)?)?;
    let [own, other] = curves.map(Bezier::ends);
    let corner = |k: usize| PointPair {
        s: (k % 2) as f64,
        t: (k / 2) as f64,
        gap: (own[k % 2] - other[k / 2]).norm(),
    };
    let samples = std::array::from_fn(|k| {
        let sample = if k < 4 { ends[k] } else { Some(corner(k - 4)) };
        sample.filter(|&pair| pair.gap <= reach && diagonal.holds(curves, pair, tolerance))
    });
    Some(Coincidence { diagonal, samples, is_only_contact: advance_together(curves, diagonal) })
}
