//! A proof that two curves which share an end meet nowhere else near it, as the edges of a chain do.
//!
//! Let the unit tangents u and v point away from the end, and let w be the direction of u − v. Along w,
//! A starts to advance at the *rate* |A′|·|u − v|/2, and B to retreat likewise. After a step δ in its
//! parameter, A has advanced at least rate·δ − |A″|δ²/2, which is over rate·δ/2 up to δ = rate/|A″|.
//! So within that box, the curves are within the tolerance only where δ is a few times tolerance/rate.

use super::isolated::IsolatedHit;
use crate::bezier::evaluate::Bezier;
use crate::bezier::view::MAX_CURVE_DEGREE;
use crate::contact::hit::Hit;
use crate::contact::newton::PointPair;
use crate::contact::order::order_at;
use crate::geometry::interval::Interval;

/// Tuning: ends further apart than this share of the tolerance are left to the general path.
pub(super) const SAME_END: f64 = 1.0 / 16.0;
/// Tuning: so are curves that leave within this sine of half their angle, since they might overlap.
const LEAST_HALF_ANGLE: f64 = 0.02;
/// A contact has rate·δ/2 ≤ (1 + SAME_END)·tolerance. So rate·δ is under this many tolerances.
const CONTACT_ADVANCE: f64 = 4.0;
/// Moving control points by 1 changes a velocity by up to 2n, and there are two curves.
const MOST_VELOCITY_CHANGE: f64 = 2.0 * 2.0 * MAX_CURVE_DEGREE as f64;

/// Isolates the corner `ends` of the square, given bounds on each curve's second derivative.
pub(super) fn isolate(
    curves: [Bezier; 2],
    second_derivatives: [f64; 2],
    ends: [f64; 2],
    tolerance: f64,
) -> Option<IsolatedHit> {
    let jets = [0, 1].map(|k| curves[k].jet(ends[k]));
    let speeds = jets.map(|jet| jet.velocity.norm());
    let [u, v] = [0, 1].map(|k| jets[k].velocity * ((1.0 - 2.0 * ends[k]) / speeds[k]));
    let half_angle_sine = 0.5 * (u - v).norm();

    let range = |k: usize| {
        let rate = half_angle_sine * speeds[k];
        let clear = (rate / second_derivatives[k]).min(1.0);
        let contact = CONTACT_ADVANCE * tolerance / rate;
        // The contact must lie well inside the box, and where the curve is within half the tolerance
        // of its tangent. It is then connected, as that of two rays is.
        let is_proved = 2.0 * contact < clear && second_derivatives[k] * contact * contact <= tolerance;
        (half_angle_sine >= LEAST_HALF_ANGLE && is_proved).then_some(Interval::around(ends[k], clear))
    };
    let s_range = range(0)?;
    let t_range = range(1)?;

    // `order_at` finds a tangency only if the tolerance can turn the tangents parallel, or at a singular
    // point if they are within √tolerance.
    let pair = PointPair { s: ends[0], t: ends[1], gap: (jets[0].point - jets[1].point).norm() };
    let is_transversal =
        u.cross(v).norm() * speeds[0].min(speeds[1]) > tolerance.sqrt() + MOST_VELOCITY_CHANGE * tolerance;
    let order = if is_transversal { 1 } else { order_at(curves, pair, tolerance) };
    Some(IsolatedHit { hit: Hit::at(pair.s, pair.t, order, jets[0].point.0, pair.gap), s_range, t_range })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bezier::evaluate::testing::{random_control, rational};
    use crate::contact::planar::curve::testing::sampled_derivative;

    #[test]
    fn no_contact_leaves_the_box_of_a_corner() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut proved = 0;
        for _ in 0..500 {
            let mut control = [3, 4].map(|degree| random_control(&mut random, degree, 2, 3.0));
            control[1][0] = control[0][3];
            let curves = [rational(&control[0]), rational(&control[1])];
            let tolerance = 10f64.powf(-2.0 - 4.0 * random.f64());

            if let Some(corner) =
                isolate(curves, curves.map(|curve| sampled_derivative(curve, 2)), [1.0, 0.0], tolerance)
            {
                corner.assert_edges_are_clear(curves, tolerance);
                proved += 1;
            }
        }
        assert!(proved > 200);
    }
}
