//! The rational curve of a lower degree that is nearest to a given one at every parameter.
//!
//! At samples tⱼ, the error X/w − C is (X − Cw)/w. With the last round's w in the denominator this is
//! linear in X and w (Sanathanan and Koerner 1963). Multiplying each sample's weight by its error then
//! leads from least squares towards the least largest error (Lawson 1961).

use super::evaluate::Bezier;
use crate::algebra::poly::binomials::small_binomials;
use crate::algebra::poly::horner;
use crate::error::Result;
use crate::geometry::vector::{Coordinates, Homogeneous, Vector};
use crate::numeric::linalg::banded::{Banded, Layout};
use std::f64::consts::PI;

/// The error is a rational function of the two degrees together. With this many Chebyshev samples for
/// each of those, its largest value is within 2% of the largest sample.
const SAMPLES_PER_DEGREE: usize = 8;
/// A curve is accepted when its samples are within this share of the tolerance.
const SAMPLED_SHARE: f64 = 0.98;
/// Tuning: Lawson's iteration converges linearly; more rounds gain under a percent.
const MAX_ROUNDS: usize = 40;
/// The first rounds only settle the denominator.
const SETTLING_ROUNDS: usize = 3;
/// Holds the weights that the error leaves open near 1, and changes it by less than rounding.
const DAMPING: f64 = f64::EPSILON * f64::EPSILON;

struct Sample {
    t: f64,
    point: Vector,
    /// Lawson's weight. They add up to 1.
    weight: f64,
    denominator: f64,
}

pub(super) struct Approximation<'a> {
    curve: Bezier<'a>,
    degree: usize,
    samples: Vec<Sample>,
}

impl<'a> Approximation<'a> {
    pub fn new(curve: Bezier<'a>, degree: usize) -> Self {
        let count = SAMPLES_PER_DEGREE * (degree + curve.control.len() - 1);
        let sample = |j: usize| {
            let t = (0.5 * PI * (j as f64 + 0.5) / count as f64).sin().powi(2);
            Sample { t, point: curve.at(t), weight: 1.0 / count as f64, denominator: 1.0 }
        };
        Self { curve, degree, samples: (0..count).map(sample).collect() }
    }

    /// One round's control points. The ends are the curve's, and the first weight is 1.
    fn solve(&self) -> Result<Vec<Homogeneous>> {
        let n = self.degree;
        let [start, end] = [0.0, 1.0].map(|t| self.curve.at(t));

        // The unknowns are the inner points, coordinate by coordinate, and then each further weight less 1.
        let inner = n - 1;
        let free_weights = if self.curve.is_rational { n } else { 0 };
        let mut system = Banded::new(Layout { band: 3 * inner, width: inner, border: free_weights })?;
        let mut border = vec![0.0; free_weights + 1];
        for axis in 0..3 {
            for Sample { t, point, weight, denominator } in &self.samples {
                let term =
                    |k: usize| small_binomials(n)[k] * t.powi(k as i32) * (1.0 - t).powi((n - k) as i32);
                let mut basis: Vec<f64> = (0..=n).map(term).collect();
                for k in 1..=free_weights {
                    border[k - 1] = basis[k] * (if k == n { end[axis] } else { 0.0 } - point[axis]);
                }
                border[free_weights] = point[axis] - basis[0] * start[axis] - basis[n] * end[axis];
                system.add_row(
                    weight / (denominator * denominator),
                    axis * inner,
                    &mut basis[1..n],
                    &mut border,
                );
            }
        }
        for k in 0..free_weights {
            border.fill(0.0);
            border[k] = 1.0;
            system.add_row(DAMPING, 3 * inner, &mut [], &mut border);
        }

        let solution = system.solve();
        let weight = |k: usize| 1.0 + solution.get(3 * inner + k - 1).unwrap_or(&0.0);
        let control = |k: usize| match k {
            0 => start.weighted(1.0),
            _ if k == n => end.weighted(weight(n)),
            _ => Coordinates([
                solution[k - 1],
                solution[inner + k - 1],
                solution[2 * inner + k - 1],
                weight(k),
            ]),
        };
        Ok((0..=n).map(control).collect())
    }

    /// Control points whose curve seems to be within `tolerance`, if any are found. Their weights may have
    /// any sign.
    pub fn within(mut self, tolerance: f64) -> Result<Option<Vec<Homogeneous>>> {
        for round in 0..MAX_ROUNDS {
            let control = self.solve()?;
            let mut errors = Vec::with_capacity(self.samples.len());
            for sample in &mut self.samples {
                let value: Homogeneous = horner::bernstein(&control[..], sample.t).0;
                sample.denominator = value.weight();
                errors.push((value.cartesian() - sample.point).norm());
            }
            if errors.iter().all(|&error| error <= SAMPLED_SHARE * tolerance) {
                return Ok(Some(control));
            }
            if self.curve.is_rational && round < SETTLING_ROUNDS {
                continue;
            }

            // No curve has a largest error below the weighted mean that this one minimises.
            let mean = |power: i32| {
                self.samples.iter().zip(&errors).map(|(sample, e)| sample.weight * e.powi(power)).sum::<f64>()
            };
            let is_hopeful = mean(2).sqrt() <= tolerance;
            if !is_hopeful {
                break;
            }
            let total = mean(1);
            self.samples.iter_mut().zip(&errors).for_each(|(sample, error)| sample.weight *= error / total);
        }
        Ok(None)
    }
}
