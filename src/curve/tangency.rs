//! A proof that two planar curves touch once, to the second order, in a box of the (s, t) square.
//!
//! Over their common tangent both are graphs, and the sines of their slopes differ by the integral
//! of the difference in curvature. Where that keeps its sign, the gap has one extreme and grows
//! on both sides of it.

use super::hit::Hit;
use super::shape::{Point, Shape, Span};
use crate::linalg::float::power_of_two;

/// From within a cell of a true tangency, Newton's method needs about five.
const MAX_STEPS: usize = 10;
/// The error squares, so after a step this small none is left.
const LAST_STEP: f64 = power_of_two(-30);
/// In the box, each derivative stays within this share of its value at the tangency.
const STEADY: f64 = 0.2;
/// The gap at the edge of the box must be this many tolerances, and the difference in curvature as
/// many times what the tolerance could change it by.
const CLEAR: f64 = 16.0;
/// A gap nearer the tolerance than this share is left to the careful path.
const WELL_WITHIN: f64 = 0.9;

/// A hit, and a box of the square that holds no other contact.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub hit: Hit,
    pub s_span: Span,
    pub t_span: Span,
}

impl Claim {
    /// Whether the box holds the square cell of this width that starts at (s, t).
    #[inline(always)]
    pub fn covers(&self, (s, t, width): (f64, f64, f64)) -> bool {
        (self.s_span.start <= s) & (s + width <= self.s_span.end) & (self.t_span.start <= t) & (t + width <= self.t_span.end)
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

/// The tangency that Newton's method finds from (s, t), if it can be proved. Each shape comes with a
/// bound on its third derivative.
#[inline(never)]
pub(super) fn find(
    curves: [(&Shape, f64); 2],
    (mut s, mut t): (f64, f64),
    tolerance: f64,
) -> Option<Claim> {
    let mut is_last = false;
    for _ in 0..MAX_STEPS {
        let (a, b) = (derivatives(curves[0].0, s), derivatives(curves[1].0, t));
        if is_last {
            return prove(curves, [(s, a), (t, b)], tolerance);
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
            return None;
        }
    }
    None
}

fn prove(curves: [(&Shape, f64); 2], at: [(f64, [Point; 3]); 2], tolerance: f64) -> Option<Claim> {
    let [(s, a), (t, b)] = at;
    let (gap, speeds) = ((a[0] - b[0]).norm(), [a[1].norm(), b[1].norm()]);
    let curvatures = [
        cross(&a[1], &a[2]) / speeds[0].powi(3),
        a[1].dot(&b[1]).signum() * cross(&b[1], &b[2]) / speeds[1].powi(3),
    ];
    let difference = (curvatures[0] - curvatures[1]).abs();
    // The length along each curve that the box covers, and bounds on how curvature changes in it.
    let (mut length, mut drift, mut explained) = (f64::INFINITY, 0.0, 0.0);
    for (((shape, third), (u, terms)), speed) in curves.into_iter().zip(at).zip(speeds) {
        let second = terms[2].norm();
        // The root of δ(second + third·δ) = STEADY·speed.
        let steady =
            2.0 * STEADY * speed / (second + (second * second + 4.0 * STEADY * speed * third).sqrt());
        let reach = steady.min(u).min(1.0 - u);
        let (slowest, bend) = ((1.0 - STEADY) * speed, second + third * reach);
        length = length.min(reach * speed);
        drift += (third / slowest.powi(2) + 1.5 * bend * bend / slowest.powi(3)) / speed;
        explained += tolerance * (shape.degree() as f64 / speed).powi(2) * (8.0 + 16.0 * second / speed);
    }
    let length = length.min(0.8 * difference / drift);
    let is_proved = gap <= WELL_WITHIN * tolerance
        && difference > CLEAR * explained
        && 0.25 * difference * (0.5 * length).powi(2) > CLEAR * tolerance;
    let around = |u: f64, speed: f64| Span { start: u - length / speed, end: u + length / speed };
    is_proved.then(|| Claim {
        hit: Hit::at(s, t, 2, a[0].into(), gap),
        s_span: around(s, speeds[0]),
        t_span: around(t, speeds[1]),
    })
}
