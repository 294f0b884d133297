//! Newton's method on one loss, with a line search and a watchdog.
//!
//! In a narrow curved valley, full Gauss–Newton steps climb before they converge, while a line search
//! crawls. So a least-squares descent first takes a few full steps on trust, and returns to its best
//! point if they lead nowhere (Chamberlain, Powell, Lemaréchal and Pedersen's watchdog).

use super::candidate::Fit;
use super::loss::{Loss, Merit, rounding};
use super::problem::Problem;
use super::step::{Step, Unknowns};
use crate::error::Result;
use crate::numeric::linalg::float::{larger, largest};

/// Quadratic convergence needs under ten; large residuals converge only linearly.
const MAX_STEPS: usize = 60;
/// Steps that are allowed however much work has been spent.
const ASSURED_STEPS: usize = 3;
/// Tuning: uphill steps taken on trust. More find a few more minima, and slow every failure.
const WATCHDOG_STEPS: usize = 4;
/// A step shortened this often, to 2⁻¹² or less, has no descent left in it.
const MAX_SHORTENINGS: usize = 12;
/// A descent ends when it can lower its objective by less than this share.
const LEAST_GAIN: f64 = 1e-9;
/// The same, while the divisor moves and steps are dear.
pub(crate) const LEAST_JOINT_GAIN: f64 = 1e-5;
/// Tuning: a descent that is outside the tolerance gives up when it gains less than this share a step.
const HOPELESS_GAIN: f64 = 0.02;
/// A last step corrects the unknowns even where the objective can no longer show it. It is kept
/// unless it adds more than this share of the rounding.
const LAST_STEP_SLACK: f64 = 0.25;

struct Point {
    fit: Fit,
    merit: Merit,
}

/// A Newton step from a fit.
struct Direction<'a> {
    from: &'a Fit,
    step: Step,
    change: Vec<f64>,
    /// The merit after it, if the problem were linear and the loss least squares.
    predicted: f64,
}

struct Descent<'a> {
    loss: &'a Loss,
    problem: &'a Problem<'a>,
    unknowns: Unknowns,
    rounding: f64,
    least_gain: f64,
}

impl Descent<'_> {
    fn point(&self, fit: Fit) -> Point {
        Point { merit: self.loss.merit(self.problem, &fit), fit }
    }

    fn direction<'a>(&self, from: &'a Fit) -> Result<Direction<'a>> {
        let step = self.loss.step(self.problem, from, self.unknowns)?;
        Ok(Direction {
            from,
            change: step.system.solve(),
            predicted: step.system.residual_squares.sqrt(),
            step,
        })
    }

    fn along(&self, direction: &Direction, length: f64) -> Point {
        self.point(direction.step.apply(self.problem, direction.from, &direction.change, length))
    }

    /// Whether even the linear model promises no gain worth having from a point of this merit.
    fn is_stationary(&self, merit: Merit, direction: &Direction) -> bool {
        self.loss.is_squares()
            && merit.pin_miss == 0.0
            && merit.value - direction.predicted <= self.least_gain * merit.value + self.rounding
    }

    /// Whether a full step has reached the minimum: the term ΔG·ΔU that it neglects is below the gain
    /// worth having, and it gave what the model promised, within the rounding of both.
    fn is_exact(&self, direction: &Direction, reached: Merit) -> bool {
        let is_linear = self.unknowns != Unknowns::Both || largest(&direction.change) <= self.least_gain;
        self.loss.is_squares()
            && is_linear
            && reached.pin_miss == 0.0
            && reached.value <= direction.predicted * (1.0 + self.least_gain) + 2.0 * self.rounding
    }

    /// Looks for a point better than `target`, starting from the full step `trial`.
    fn line_search(
        &self,
        direction: &Direction,
        mut trial: Point,
        target: Merit,
        may_shorten: bool,
    ) -> Result<Point> {
        let is_curved = self.unknowns == Unknowns::Both && largest(&direction.change).powi(2) > f64::EPSILON;
        let mut length = 1.0;
        for count in 0..=MAX_SHORTENINGS {
            if trial.merit >= target && is_curved && !self.problem.is_exhausted() {
                // Variable projection: the best cofactors for the moved divisor.
                trial = self.point(self.loss.full_step(self.problem, &trial.fit, Unknowns::Cofactors)?);
            }
            if trial.merit < target || !may_shorten || count == MAX_SHORTENINGS {
                break;
            }
            // The quadratic model of another power holds over a shorter way.
            length *= if self.loss.is_squares() { 0.5 } else { 0.25 };
            trial = self.along(direction, length);
        }

        // Newton's step on |ρ|ᵖ goes only 1/(p − 1) of the way to zero.
        while self.loss.power > 2.0 && trial.merit < target && (1.0..self.loss.power).contains(&length) {
            length *= 2.0;
            match self.along(direction, length) {
                longer if longer.merit < trial.merit => trial = longer,
                _ => break,
            }
        }
        Ok(trial)
    }

    fn run(&self, start: Fit, hopeless: f64) -> Result<Fit> {
        let mut best = self.point(start);
        // Where the steps taken on trust have led, and how many more there may be.
        let mut uphill: Option<Fit> = None;
        let mut trust =
            if self.loss.is_squares() && self.unknowns == Unknowns::Both { WATCHDOG_STEPS } else { 0 };

        for count in 0..MAX_STEPS {
            let is_at_rounding = best.merit.pin_miss == 0.0 && best.merit.value <= self.rounding;
            let is_out_of_work = count >= ASSURED_STEPS && self.problem.is_exhausted();
            if (is_at_rounding && (self.loss.is_squares() || count > 0)) || is_out_of_work {
                break;
            }

            // The full step often ends the descent.
            let direction = self.direction(uphill.as_ref().unwrap_or(&best.fit))?;
            let full = self.along(&direction, 1.0);
            if uphill.is_none() && self.is_stationary(best.merit, &direction) {
                let bearable =
                    Merit { value: best.merit.value + LAST_STEP_SLACK * self.rounding, ..best.merit };
                return Ok(if full.merit <= bearable { full.fit } else { best.fit });
            }
            if self.is_exact(&direction, full.merit) {
                return Ok(if full.merit < best.merit { full.fit } else { best.fit });
            }

            let is_trusting = trust > 0 || uphill.is_some();
            let trial = self.line_search(&direction, full, best.merit, !is_trusting)?;
            let predicted = direction.predicted;

            if trial.merit < best.merit {
                let gain = gain(best.merit, trial.merit);
                best = trial;
                uphill = None;
                let is_hopeless = best.merit.value > hopeless && predicted > hopeless && gain < HOPELESS_GAIN;
                if gain < self.least_gain || is_hopeless {
                    break;
                }
            } else if trust > 0 && trial.merit.value.is_finite() {
                uphill = Some(trial.fit);
                trust -= 1;
            } else if is_trusting {
                // The watchdog: back to the best point, and shorten steps from now on.
                uphill = None;
                trust = 0;
            } else {
                break;
            }
        }
        Ok(best.fit)
    }
}

/// The share by which the pins' miss has fallen or, once they hold, the objective.
fn gain(before: Merit, after: Merit) -> f64 {
    debug_assert!(after < before);
    1.0 - if before.pin_miss > 0.0 { after.pin_miss / before.pin_miss } else { after.value / before.value }
}

/// Minimises `loss` from `start`, which is measured. Above the merit `hopeless`, slow progress is a
/// reason to stop. The result is never worse than the start by more than rounding.
pub(super) fn descend(
    loss: &Loss,
    problem: &Problem,
    start: Fit,
    unknowns: Unknowns,
    hopeless: f64,
) -> Result<Fit> {
    let least_gain =
        larger(loss.slack, if unknowns == Unknowns::Both { LEAST_JOINT_GAIN } else { LEAST_GAIN });
    Descent { loss, problem, unknowns, rounding: rounding(problem), least_gain }.run(start, hopeless)
}
