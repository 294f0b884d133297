//! A proof that two curves touch once, to the second order, in a box of the (s, t) square.
//!
//! Over their common tangent both are graphs, and d(sin θ)/dx = κ for each. So the sines of their
//! slopes, and the slopes themselves by at least as much, differ by the integral of the difference in
//! curvature. Where that keeps its sign, the gap has one extremum and grows on both sides of it.
//!
//! The box reaches a *length* ℓ = |A′|·δ along each curve, where δ is the step in its parameter.

use super::isolated::Isolated;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::contact::hit::Hit;
use crate::curves::contact::near_end::NearEnd;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;

/// From within a cell of a true tangency, Newton's method needs about five.
const MAX_STEPS: usize = 10;
/// The error squares, so after a step this small none is left.
const LAST_STEP: f64 = power_of_two(-30);
/// Tuning: in the box, each velocity stays within this share of its value at the tangency.
const VELOCITY_CHANGE: f64 = 0.2;
/// A velocity that changes by the share x turns by up to arcsin x, which is under 1.1x for x up to ⅔.
const TURN_PER_CHANGE: f64 = 1.1;
/// Tuning: in the box, the difference in curvature loses at most this share.
const CURVATURE_LOSS: f64 = 0.8;
/// Δκℓ² must be this many tolerances. The box reaches at least x = 0.8ℓ along the tangent, and up to there
/// the difference in curvature is at least Δκ(1 − x/ℓ). So the gap grows by 0.23Δκℓ², far out of the
/// tolerance; and Δκ stays above the 16·tolerance/ℓ² that would make the order 3.
const CLEAR_GROWTH: f64 = 128.0;
/// Tuning: Δκ must be this many times what the tolerance could change it by. Nearer to a contact of
/// the third order, the general path decides.
const CLEAR_CURVATURE: f64 = 32.0;
/// Tuning: a gap nearer the tolerance than this share is left to the general path.
const WELL_WITHIN: f64 = 0.9;
/// Tuning: the second box tried is this many times the first that is proved.
const ENLARGEMENT: f64 = 3.0;

/// Tuning: the bounds on derivatives end with the curves, so a tangency is trusted only this far beyond them.
const TRUSTED: Interval = Interval { start: -1.0 / 256.0, end: 1.0 + 1.0 / 256.0 };
/// A box that reaches past one end stays clear of the other.
const ROOM_AT_END: f64 = 0.45;

/// A curve at one parameter.
#[derive(Clone, Copy)]
struct Local {
    parameter: f64,
    point: Vector,
    first: Vector,
    second: Vector,
    /// A bound on the third derivative everywhere.
    third: f64,
}

impl Local {
    #[inline(always)]
    fn new(curve: Bezier, parameter: f64, third: f64) -> Self {
        let terms = curve.terms_if_cubic(parameter).unwrap_or_else(|| curve.first_terms(parameter));
        Self { parameter, point: terms[0], first: terms[1], second: terms[2] * 2.0, third }
    }

    fn speed(&self) -> f64 {
        self.first.norm()
    }

    fn curvature(&self) -> f64 {
        self.first.cross_z(self.second) / self.speed().powi(3)
    }

    /// The step to its nearer end.
    fn room(&self) -> f64 {
        self.parameter.min(1.0 - self.parameter)
    }

    /// The length within which the velocity stays steady, up to a step of `room`.
    fn steady_length(&self, room: f64) -> f64 {
        // The positive root of δ(|A″| + |A‴|δ) = change, in the form that does not cancel.
        let change = VELOCITY_CHANGE * self.speed();
        let second = self.second.norm();
        let step = 2.0 * change / (second + (second * second + 4.0 * change * self.third).sqrt());
        self.speed() * step.min(room)
    }

    /// A bound on the change of curvature for each unit of length, up to a steady `length`:
    /// dκ/ds = A′×A‴/|A′|³ − 3(A′×A″)(A′·A″)/|A′|⁵.
    fn curvature_rate(&self, length: f64) -> f64 {
        let speed = self.speed();
        let step = length / speed;
        let second = self.second.norm();
        let velocity_change = step * (second + 0.5 * self.third * step);
        let slowest = speed - velocity_change;

        // The parts of A″ across and along the tangent change as it does, and as the tangent turns.
        // Their product is also at most half its square.
        let slack = self.third * step + TURN_PER_CHANGE * second * velocity_change / speed;
        let across = self.first.cross_z(self.second).abs() / speed + slack;
        let along = self.first.dot(self.second).abs() / speed + slack;
        let product = (across * along).min(0.5 * (second + self.third * step).powi(2));
        (self.third * slowest + 3.0 * product) / (slowest.powi(3) * speed)
    }

    /// At least how far the curvature changes when control points move by 1. A″ then changes by up to
    /// 4n² and A′ by 2n, so κ = A′×A″/|A′|³ changes by 4n²/|A′|² + (1 + 3)·2n|A″|/|A′|³.
    fn curvature_sensitivity(&self, degree: usize) -> f64 {
        (degree as f64 / self.speed()).powi(2) * (4.0 + 8.0 * self.second.norm() / self.speed())
    }
}

/// What a search from one cell found.
pub(super) enum Finding {
    Proved(Hit, Isolated),
    /// The same, in a box that reaches past an end. Its contact may too.
    AtEnd(NearEnd, Isolated),
    /// A tangency that is within the tolerance but too flat for the proof.
    Unproved,
    Nothing,
}

/// Newton's step to where the tangents are parallel, and the gap is normal to them.
fn step([a, b]: &[Local; 2]) -> [f64; 2] {
    let apart = a.point - b.point;
    let turn = a.first.cross_z(b.first);
    let slide = apart.dot(a.first);
    let [turn_s, turn_t] = [a.second.cross_z(b.first), a.first.cross_z(b.second)];
    let [slide_s, slide_t] = [a.first.norm_sqr() + apart.dot(a.second), -a.first.dot(b.first)];

    let inverse = 1.0 / (turn_s * slide_t - turn_t * slide_s);
    [(turn_t * slide - turn * slide_t) * inverse, (turn * slide_s - turn_s * slide) * inverse]
}

/// Seeks a tangency from the parameters `at`, given bounds on each curve's third derivative.
#[inline(never)]
pub(super) fn find(
    curves: [Bezier; 2],
    third_derivatives: [f64; 2],
    mut at: [f64; 2],
    tolerance: f64,
) -> Finding {
    let mut has_converged = false;
    for _ in 0..MAX_STEPS {
        let locals = [
            Local::new(curves[0], at[0], third_derivatives[0]),
            Local::new(curves[1], at[1], third_derivatives[1]),
        ];
        if has_converged {
            if (locals[0].point - locals[1].point).norm() > tolerance {
                break;
            }
            let prove = |rooms| prove(locals, rooms, curves.map(Bezier::degree), tolerance);
            let rooms = locals.map(|local| local.room());
            if let Some((hit, isolated)) = (rooms[0].min(rooms[1]) > 0.0).then(|| prove(rooms)).flatten() {
                return Finding::Proved(hit, isolated);
            }
            return prove([ROOM_AT_END; 2]).map_or(Finding::Unproved, |(_, isolated)| {
                let ranges = [isolated.s_range, isolated.t_range].map(Interval::within_unit);
                Finding::AtEnd(NearEnd { ranges, tangency: Some(at) }, isolated)
            });
        }

        let [ds, dt] = step(&locals);
        at = [at[0] + ds, at[1] + dt];
        has_converged = ds.abs().max(dt.abs()) <= LAST_STEP;
        if !at.iter().all(|&parameter| TRUSTED.holds(parameter)) {
            break;
        }
    }
    Finding::Nothing
}

/// The proof, in a box that goes up to `rooms` along each parameter.
fn prove(
    [a, b]: [Local; 2],
    rooms: [f64; 2],
    degrees: [usize; 2],
    tolerance: f64,
) -> Option<(Hit, Isolated)> {
    let gap = (a.point - b.point).norm();
    let difference = (a.curvature() - a.first.dot(b.first).signum() * b.curvature()).abs();

    // The longest box in which the difference keeps its sign. The bound on its rate tightens as the box
    // shrinks, so a middling box is tried next.
    let supported = |length: f64| {
        length.min(CURVATURE_LOSS * difference / (a.curvature_rate(length) + b.curvature_rate(length)))
    };
    let steady = a.steady_length(rooms[0]).min(b.steady_length(rooms[1]));
    let first = supported(steady);
    let length = first.max(supported(steady.min(ENLARGEMENT * first)));

    let sensitivity = a.curvature_sensitivity(degrees[0]) + b.curvature_sensitivity(degrees[1]);
    let is_second_order = difference > CLEAR_CURVATURE * tolerance * sensitivity;
    let ends_inside_box = difference * length * length > CLEAR_GROWTH * tolerance;
    (gap <= WELL_WITHIN * tolerance && is_second_order && ends_inside_box).then(|| {
        let [s_range, t_range] =
            [a, b].map(|curve| Interval::around(curve.parameter, length / curve.speed()));
        (Hit::at(a.parameter, b.parameter, 2, a.point.0, gap), Isolated { s_range, t_range })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curves::bezier::evaluate::testing::{random_control, rational};
    use crate::curves::contact::planar::curve::testing::sampled_derivative;
    use crate::geometry::vector::Coordinates;

    #[test]
    fn curvature_changes_no_faster_than_its_bound() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in (2..7).cycle().take(500) {
            let control = random_control(&mut random, degree, 2, if degree % 2 == 0 { 1.0 } else { 3.0 });
            let curve = rational(&control);
            let local = Local::new(curve, random.f64(), sampled_derivative(curve, 3));
            let length = local.steady_length(local.room()) * random.f64();

            for share in [-1.0, -0.4, 0.1, 1.0] {
                let other = Local::new(curve, local.parameter + share * length / local.speed(), 0.0);
                assert!((other.first - local.first).norm() <= VELOCITY_CHANGE * local.speed());
                let change = (other.curvature() - local.curvature()).abs();
                assert!(change <= local.curvature_rate(length) * share.abs() * length + 1e-12);
            }
        }
    }

    #[test]
    fn no_contact_leaves_the_box_of_a_tangency() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut proved = 0;
        for _ in 0..500 {
            // B is turned and moved to touch A.
            let [own, mut other] = [3, 4].map(|degree| random_control(&mut random, degree, 2, 1.0));
            let at = [0.2 + 0.6 * random.f64(), 0.2 + 0.6 * random.f64()];
            let [target, source] = [rational(&own).jet(at[0]), rational(&other).jet(at[1])];
            let [u, v] = [target.velocity.unit(), source.velocity.unit()];
            for point in &mut other {
                let offset = point.cartesian() - source.point;
                *point =
                    (target.point + u * offset.dot(v) + Coordinates([-u[1], u[0], 0.0]) * v.cross_z(offset))
                        .weighted(1.0);
            }

            let curves = [rational(&own), rational(&other)];
            let tolerance = 10f64.powf(-5.0 - 3.0 * random.f64());
            if let Finding::Proved(_, found) =
                find(curves, curves.map(|curve| sampled_derivative(curve, 3)), at, tolerance)
            {
                found.assert_edges_are_clear(curves, 2.0 * tolerance);
                proved += 1;
            }
        }
        assert!(proved > 200);
    }
}
