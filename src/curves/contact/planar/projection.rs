//! Curves in space, searched in a plane that holds both their chords.
//!
//! A projection makes no distance longer, so every contact lies within one of the projected curves. Each of
//! those is a crossing, and the curves in space are then measured there. Curves that lie in that plane are
//! searched as plane curves, tangencies included.

use super::curve::{MAX_LEN, second_derivative_of_depth};
use super::search::{Depth, Memory, Task, find_in_view};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::hit::Hit;
use crate::curves::contact::newton::{self, PointPair};
use crate::curves::contact::section::band::STEEPNESS;
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Homogeneous, Vector, with_room};

/// Tuning: chords within this sine of parallel give no good plane, and another control point chooses it.
const LEAST_SINE: f64 = 0.05;

/// Three orthogonal unit vectors. The first two span the plane.
fn axes([a, b]: [Bezier; 2]) -> Option<[Vector; 3]> {
    let chord = |curve: Bezier| curve.point(curve.degree()) - curve.point(0);
    let along = chord(a).unit();
    let mut across = chord(b).across(along);
    if across.norm_sqr() <= LEAST_SINE * LEAST_SINE * chord(b).norm_sqr() {
        // Two parts of one line have no plane of their own; then an axis serves.
        let points =
            [a, b].into_iter().flat_map(|curve| (0..curve.control.len()).map(move |k| curve.point(k)));
        let tiny = |k: usize| Coordinates([0, 1, 2].map(|i| if i == k { f64::EPSILON } else { 0.0 }));
        let offsets = points.map(|point| point - a.point(0)).chain([tiny(0), tiny(1)]);
        across =
            offsets.map(|offset| offset.across(along)).max_by_key(|offset| offset.norm_sqr().to_bits())?;
    }
    let normal = along.cross(across).unit();
    let across = normal.cross(along);
    (across.norm_sqr() > 0.5).then(|| [along, across, along.cross(across)])
}

/// Writes the control points of `curve` in the `axes`, and returns their box.
#[inline(always)]
fn project(curve: Bezier, axes: &[Vector; 3], control: &mut [Homogeneous]) -> Bounds {
    let mut bounds = Bounds { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3] };
    for (k, projected) in control.iter_mut().enumerate() {
        let point = curve.point(k);
        let point = Coordinates([point.dot(axes[0]), point.dot(axes[1]), point.dot(axes[2])]);
        *projected = point.weighted(curve.control[k].weight());
        bounds = bounds.union(Bounds::at(point));
    }
    bounds
}

/// The nearest points in space, at a crossing of the projections. `None` if they are not at a clear angle.
fn in_space([a, b]: [Bezier; 2], crossing: &Hit, tolerance: f64) -> Option<PointPair> {
    let [own, other] = [a.jet(crossing.s), b.jet(crossing.t)];
    let apart = other.point - own.point;
    let normal = own.velocity.cross(other.velocity);
    let [own_square, other_square] = [own.velocity.norm_sqr(), other.velocity.norm_sqr()];
    let is_clear = normal.norm_sqr() * own_square.min(other_square).sqrt()
        > STEEPNESS * tolerance * own_square * other_square;
    is_clear.then_some(())?;

    // The curves are straight wherever they might be in contact, so their tangents tell.
    let gap = apart.dot(normal).abs() / normal.norm();
    if gap > 2.0 * tolerance {
        return Some(PointPair { s: crossing.s, t: crossing.t, gap });
    }
    Some(newton::converge([a, b], [Interval::UNIT; 2], [crossing.s, crossing.t], |_, _| None))
}

/// As [`find`](super::search::find), for curves in space.
#[inline(never)]
pub(in crate::curves::contact) fn find(task: Task, memory: &mut Memory, hits: &mut Vec<Hit>) -> bool {
    let Task { curves: &[a, b], tolerance, .. } = task;
    let Some(axes) = axes([a, b]).filter(|_| a.control.len().max(b.control.len()) <= MAX_LEN) else {
        return false;
    };
    with_room(a.control.len(), |own| {
        with_room(b.control.len(), |other| {
            let boxes = [project(a, &axes, own), project(b, &axes, other)];
            if !boxes[0].is_near(&boxes[1], tolerance) {
                memory.near_ends.clear();
                return true;
            }

            let is_flat = boxes[0].union(boxes[1]).diagonal()[2] <= RESOLUTION * tolerance;
            let depth = (!is_flat).then(|| Depth {
                curves: task.curves,
                second_derivatives: [
                    second_derivative_of_depth(own, a.is_rational),
                    second_derivative_of_depth(other, b.is_rational),
                ],
            });
            own.iter_mut().chain(&mut *other).for_each(|point| point.0[2] = 0.0);
            let curves = &[Bezier::new(own, a.is_rational), Bezier::new(other, b.is_rational)];
            if !find_in_view(Task { curves, ..task }, depth.as_ref(), memory, hits) {
                return false;
            }

            for hit in hits.iter_mut() {
                let found = if is_flat {
                    Some(PointPair::measure([a, b], hit.s, hit.t))
                } else {
                    in_space([a, b], hit, tolerance)
                };
                let Some(PointPair { s, t, gap }) = found else { return false };
                *hit = Hit::at(s, t, hit.multiplicity, a.at(s).0, gap);
            }
            hits.retain(|hit| hit.gap <= tolerance);
            true
        })
    })
}
