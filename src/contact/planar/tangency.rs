//! A proof that two planar curves touch once, to the second order, in a box of the (s, t) square.
//!
//! Over their common tangent both are graphs, and the sines of their slopes differ by the integral
//! of the difference in curvature. Where that keeps its sign, the gap has one extreme and grows
//! on both sides of it.

use crate::bezier::homogeneous::{Point, Shape, Span};
use crate::contact::hit::Hit;
use crate::linalg::float::power_of_two;

/// From within a cell of a true tangency, Newton's method needs about five.
const MAX_STEPS: usize = 10;
/// The error squares, so after a step this small none is left.
const LAST_STEP: f64 = power_of_two(-30);
/// In the box, each derivative stays within this share of its value at the tangency.
const STEADY: f64 = 0.2;
/// In the box, the difference in curvature loses at most this share.
const CURVATURE_LOSS: f64 = 0.8;
/// That difference must be this many times what the tolerance could change it by.
const CLEAR: f64 = 16.0;
/// A gap nearer the tolerance than this share is left to the careful path.
const WELL_WITHIN: f64 = 0.9;

/// A hit, and a box of the square that holds no other contact.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    pub hit: Hit,
    pub s_span: Span,
    pub t_span: Span,
}

impl Claim {
    /// Whether the box holds the square cell of this width that starts at (s, t).
    #[inline(always)]
    pub fn covers(&self, (s, t, width): (f64, f64, f64)) -> bool {
        (self.s_span.start <= s)
            & (s + width <= self.s_span.end)
            & (self.t_span.start <= t)
            & (t + width <= self.t_span.end)
    }
}

fn cross(a: &Point, b: &Point) -> f64 {
    a.x * b.y - a.y * b.x
}

/// The point, and the first and second derivatives.
fn derivatives(shape: &Shape, t: f64) -> [Point; 3] {
    let mut terms = [Point::zeros(); 3];
    shape.taylor::<3>(t, &mut terms);
    [terms[0], terms[1], 2.0 * terms[2]]
}

/// What a search from one cell found.
pub(crate) enum Finding {
    Proved(Claim),
    /// A tangency that is within the tolerance but too flat, or too near an end, for the proof.
    Unproved,
    Nothing,
}

/// Seeks a tangency by Newton's method from (s, t). Each shape comes with a bound on its third derivative.
#[inline(never)]
pub(crate) fn find(curves: [(&Shape, f64); 2], (mut s, mut t): (f64, f64), tolerance: f64) -> Finding {
    let mut is_last = false;
    for _ in 0..MAX_STEPS {
        let (a, b) = (derivatives(curves[0].0, s), derivatives(curves[1].0, t));
        if is_last {
            if (a[0] - b[0]).norm() > tolerance {
                break;
            }
            return prove(curves, [(s, a), (t, b)], tolerance).map_or(Finding::Unproved, Finding::Proved);
        }
        // The tangents are parallel, and the gap is normal to them.
        let apart = a[0] - b[0];
        let (turn, slide) = (cross(&a[1], &b[1]), apart.dot(&a[1]));
        let [turn_s, turn_t] = [cross(&a[2], &b[1]), cross(&a[1], &b[2])];
        let [slide_s, slide_t] = [a[1].norm_squared() + apart.dot(&a[2]), -a[1].dot(&b[1])];
        let inverse = 1.0 / (turn_s * slide_t - turn_t * slide_s);
        let (ds, dt) =
            ((turn * slide_t - turn_t * slide) * inverse, (turn_s * slide - turn * slide_s) * inverse);
        (s, t, is_last) = (s - ds, t - dt, ds.abs().max(dt.abs()) <= LAST_STEP);
        if !(Span::WHOLE.holds(s) && Span::WHOLE.holds(t)) {
            break;
        }
    }
    Finding::Nothing
}

/// A bound on how fast curvature changes along `length` of a curve from the point with these derivatives:
/// κ′ = A′×A‴/|A′|³ − 3(A′×A″)(A′·A″)/|A′|⁵.
fn drift([_, first, second]: &[Point; 3], third: f64, length: f64) -> f64 {
    let speed = first.norm();
    let (reach, bend) = (length / speed, second.norm());
    let change = reach * (bend + 0.5 * third * reach);
    // The parts of A″ across and along the tangent change as it does, and as the tangent turns.
    let (slowest, slack) = (speed - change, third * reach + 1.1 * bend * change / speed);
    let parts = (cross(first, second).abs() / speed + slack) * (first.dot(second).abs() / speed + slack);
    (third * slowest + 3.0 * parts.min(0.5 * (bend + third * reach).powi(2))) / (slowest.powi(3) * speed)
}

fn prove(curves: [(&Shape, f64); 2], at: [(f64, [Point; 3]); 2], tolerance: f64) -> Option<Claim> {
    let [(s, a), (t, b)] = at;
    let (gap, speeds) = ((a[0] - b[0]).norm(), [a[1].norm(), b[1].norm()]);
    let curvatures = [
        cross(&a[1], &a[2]) / speeds[0].powi(3),
        a[1].dot(&b[1]).signum() * cross(&b[1], &b[2]) / speeds[1].powi(3),
    ];
    let difference = (curvatures[0] - curvatures[1]).abs();
    // The length along each curve that the box covers.
    let (mut length, mut explained) = (f64::INFINITY, 0.0);
    for (((shape, third), (u, terms)), speed) in curves.into_iter().zip(at).zip(speeds) {
        let second = terms[2].norm();
        // The root of δ(second + third·δ) = STEADY·speed.
        let steady =
            2.0 * STEADY * speed / (second + (second * second + 4.0 * STEADY * speed * third).sqrt());
        length = length.min(speed * steady.min(u).min(1.0 - u));
        explained += tolerance * (shape.degree() as f64 / speed).powi(2) * (8.0 + 16.0 * second / speed);
    }
    // The bound on the drift tightens as the box shrinks, so a middling box is tried next.
    let supported = |length: f64| {
        length.min(
            CURVATURE_LOSS * difference / (drift(&a, curves[0].1, length) + drift(&b, curves[1].1, length)),
        )
    };
    let first = supported(length);
    let length = first.max(supported(length.min(3.0 * first)));
    // Even as the difference dwindles and the curves slow, the gap grows by this much.
    let growth = 0.2 * difference * length * length;
    let is_proved =
        gap <= WELL_WITHIN * tolerance && difference > CLEAR * explained && growth > 4.0 * tolerance;
    let around = |u: f64, speed: f64| Span { start: u - length / speed, end: u + length / speed };
    is_proved.then(|| Claim {
        hit: Hit::at(s, t, 2, a[0].into(), gap),
        s_span: around(s, speeds[0]),
        t_span: around(t, speeds[1]),
    })
}
