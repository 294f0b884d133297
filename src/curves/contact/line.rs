//! A segment and a polynomial curve up to degree 3, in the plane: the commonest pair, and one that needs no cells.
//!
//! The curve's signed distance from the line is a cubic. If that is clear of the tolerance at its ends and its
//! extrema, each monotone part that changes sign holds one contact, round its root.

use super::hit::Hit;
use super::section::band::STEEPNESS;
use crate::curves::bezier::view::least_share;
use crate::geometry::frame::requested;
use crate::numeric::linalg::float::{larger, power_of_two, smaller};
use crate::numeric::memory;
use crate::numeric::simd::{self, Kernel, LANES, Lanes, Mask};

/// Ends, extrema and roots must be this many tolerances from mattering. That covers rounding.
const MARGIN: f64 = 2.0;
/// With a longer contact, as a share of the segment, a change within the tolerance might turn it parallel.
const LARGEST_RADIUS: f64 = 0.25;
/// From the middle of a monotone part, three steps are usual. A root that needs more is left to the other methods.
const MAX_STEPS: usize = 10;
/// Over the distance in which the slope changes by itself, Halley's method cubes the error. A step this small leaves
/// only rounding.
const LAST_STEP: f64 = power_of_two(-18);
/// Fourth powers of lengths within this factor of 1 are doubles.
const MODERATE: f64 = 1e60;
/// A cubic has this many monotone parts, and each takes a lane.
const PARTS: usize = 3;

type Point = [f64; 2];

/// The coefficients of a cubic in the power basis.
#[derive(Clone, Copy)]
struct Cubic([f64; 4]);

impl Cubic {
    #[inline(always)]
    fn from_bernstein([a, b, c, d]: [f64; 4]) -> Self {
        Self([a, 3.0 * (b - a), 3.0 * ((c - b) - (b - a)), (d - a) - 3.0 * (c - b)])
    }

    /// The value, the derivative and half the second, by Estrin's scheme. Its chain of operations is shorter than
    /// Horner's, and the row "A cubic and a segment" of `make bench` shows that it pays.
    #[inline(always)]
    fn taylor<V: Lanes>(self, s: V) -> [V; 3] {
        let [constant, linear, square, cube] = self.0;
        let high = V::splat(cube).mul_add(s, V::splat(square));
        let low = V::splat(linear).mul_add(s, V::splat(constant));
        let slope = V::splat(3.0 * cube).mul_add(s, V::splat(2.0 * square)).mul_add(s, V::splat(linear));
        [high.mul_add(s * s, low), slope, V::splat(3.0 * cube).mul_add(s, V::splat(square))]
    }

    /// Where its monotone parts in [0, 1] start, and where they end. Some may be empty.
    #[inline(always)]
    fn parts<V: Lanes>(self) -> [V; 2] {
        let [_, linear, square, cube] = self.0;
        let discriminant = square * square - 3.0 * cube * linear;
        let sum = -(square + larger(discriminant, 0.0).sqrt().copysign(square));
        let most = f64::from(u8::from(discriminant > 0.0));
        let inside = |s: f64| smaller(larger(s, 0.0), most);
        let [one, other] = [inside(sum / (3.0 * cube)), inside(linear / sum)];
        let [first, second] = [smaller(one, other), larger(one, other)];
        let lanes = |a: f64, b: f64, c: f64| [a, b, c, c, c, c, c, c];
        [V::from_array(lanes(0.0, first, second)), V::from_array(lanes(first, second, 1.0))]
    }

    /// The roots in the parts that are `wanted`, by Halley's method.
    #[inline(always)]
    fn roots<V: Lanes>(self, [from, to]: [V; 2], wanted: u8) -> Option<V> {
        let mut s = (from + to) * V::splat(0.5);
        for _ in 0..MAX_STEPS {
            let [value, slope, half_second] = self.taylor(s);
            let step = value * slope / value.neg_mul_add(half_second, slope * slope);
            s = s - step;
            let scale = half_second.abs() + V::splat(self.0[3].abs()) + slope.abs();
            if hold((step.abs() * scale).le(V::splat(LAST_STEP) * slope.abs()), wanted) {
                return hold(from.lt(s) & s.lt(to), wanted).then_some(s);
            }
        }
        None
    }
}

/// Whether a condition holds in all the `parts`.
#[inline(always)]
fn hold(condition: impl Mask, parts: u8) -> bool {
    condition.first_bits(PARTS) & parts == parts
}

#[inline(always)]
fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline(always)]
fn taxicab([x, y]: Point) -> f64 {
    x.abs() + y.abs()
}

/// Whether all the `values` are under `low`, or all are over `high`.
#[inline(always)]
fn are_outside([a, b, c, d]: [f64; 4], low: f64, high: f64) -> bool {
    (larger(larger(a, b), larger(c, d)) < low) | (smaller(smaller(a, b), smaller(c, d)) > high)
}

/// The control points of `curve` from `origin`, raised to a cubic.
#[inline(always)]
fn cubic_offsets(curve: &[Point], origin: Point) -> [Point; 4] {
    let inner = |end: Point, next: Point, share: f64| {
        let [end, next] = [minus(end, origin), minus(next, origin)];
        [end[0] + share * (next[0] - end[0]), end[1] + share * (next[1] - end[1])]
    };
    let [second, third] = match *curve {
        [_, second, third, _] => [minus(second, origin), minus(third, origin)],
        [first, middle, last] => [inner(first, middle, 2.0 / 3.0), inner(last, middle, 2.0 / 3.0)],
        _ => [inner(curve[0], curve[1], 1.0 / 3.0), inner(curve[1], curve[0], 1.0 / 3.0)],
    };
    [minus(curve[0], origin), second, third, minus(curve[curve.len() - 1], origin)]
}

/// The curve as the segment sees it. Heights and advances are times the segment's length.
struct View {
    /// The control points' distances across the segment, and along it.
    heights: [f64; 4],
    advances: [f64; 4],
    /// The squared length of the segment, and a bound on that of the curve.
    square: f64,
    size: f64,
    tolerance: f64,
    /// Heights and advances beyond this are clear of the tolerance.
    band: f64,
}

impl View {
    /// `None` unless all the numbers are finite and of moderate size.
    #[inline(always)]
    fn new(curve: &[Point], [start, end]: [Point; 2], tolerance: f64) -> Option<Self> {
        let offsets = cubic_offsets(curve, start);
        let leg = |k: usize| taxicab(minus(offsets[k + 1], offsets[k]));
        let size = leg(0) + leg(1) + leg(2);
        let [dx, dy] = minus(end, start);
        let length = taxicab([dx, dy]);
        let magnitude = size + length + taxicab(offsets[0]) + taxicab(start);
        ((smaller(size, length) > 1.0 / MODERATE) & (magnitude + tolerance < MODERATE) & (tolerance >= 0.0))
            .then_some(())?;

        // This is at least the tolerance that other calls take, and what is proved holds for any smaller one.
        let tolerance = larger(requested(tolerance, magnitude), least_share(4, 1.0) * (size + length));
        let across = |k: usize| dx * offsets[k][1] - dy * offsets[k][0];
        let along = |k: usize| dx * offsets[k][0] + dy * offsets[k][1];
        Some(Self {
            heights: [across(0), across(1), across(2), across(3)],
            advances: [along(0), along(1), along(2), along(3)],
            square: dx * dx + dy * dy,
            size,
            tolerance,
            band: MARGIN * tolerance * length,
        })
    }
}

struct Crossings<'a> {
    curve: &'a [Point],
    segment: &'a [Point; 2],
    tolerance: f64,
    hits: &'a mut Vec<Hit>,
}

impl Kernel for Crossings<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<()> {
        let View { heights, advances, square, size, tolerance, band } =
            View::new(self.curve, *self.segment, self.tolerance)?;
        if are_outside(heights, -band, band) | are_outside(advances, -band, square + band) {
            return Some(());
        }

        let height = Cubic::from_bernstein(heights);
        let parts = height.parts::<V>();
        let [before, after] = [height.taylor(parts[0])[0], height.taylor(parts[1])[0]];
        hold(V::splat(band).lt(before.abs().min(after.abs())), (1 << PARTS) - 1).then_some(())?;
        let changes = (before * after).lt(V::splat(0.0)).first_bits(PARTS);
        if changes == 0 {
            return Some(());
        }

        let s = height.roots(parts, changes)?;
        let [residual, slope, _] = height.taylor(s);
        let [along, speed, _] = Cubic::from_bernstein(advances).taylor(s);
        let per_square = 1.0 / square;
        let t = along * V::splat(per_square);
        let gap = residual.abs() * V::splat(per_square.sqrt());

        // Each contact must be a plain crossing that is clear of the segment's ends, on either side of them.
        let room = t.min(V::splat(1.0) - t);
        let radius = V::splat(band * per_square) * (slope.abs() + speed.abs());
        let is_steep = V::splat(STEEPNESS * 9.0 * size * tolerance * square).lt(slope * slope);
        let is_clear = radius.lt(room.abs().min(V::splat(LARGEST_RADIUS)) * slope.abs());
        hold(is_steep & is_clear & gap.le(V::splat(tolerance)), changes).then_some(())?;

        let on_segment = changes & V::splat(0.0).lt(room).first_bits(PARTS);
        self.record([s.to_array(), t.to_array(), gap.to_array()], on_segment);
        Some(())
    }
}

impl Crossings<'_> {
    /// Adds every part's hit and takes back those that are not `kept`, since a branch would be mispredicted.
    #[inline(always)]
    fn record(self, [s, t, gap]: [[f64; LANES]; 3], kept: u8) {
        let [start, end] = *self.segment;
        let [dx, dy] = minus(end, start);
        for k in 0..PARTS {
            let len = self.hits.len() + usize::from(kept >> k & 1);
            self.hits.push(Hit::at(s[k], t[k], 1, [start[0] + t[k] * dx, start[1] + t[k] * dy, 0.0], gap[k]));
            self.hits.truncate(len);
        }
    }
}

/// Adds the crossings of `curve`, as A, with `segment` to `hits`, in order, if they are proved to be all the contacts.
/// Returns whether they are. The arguments need not be checked: nothing is proved of any that a check would refuse.
#[inline(always)]
pub(crate) fn crossings(curve: &[Point], segment: &[Point; 2], tolerance: f64, hits: &mut Vec<Hit>) -> bool {
    (2..=4).contains(&curve.len())
        && memory::reserve(hits, PARTS).is_ok()
        && simd::run(Crossings { curve, segment, tolerance, hits }).is_some()
}
