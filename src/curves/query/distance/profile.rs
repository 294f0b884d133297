//! The least distance of two flat pieces, unless they must be halved first.
//!
//! The *profile* is the squared distance from a point of one piece to its foot on the other. It is nearly constant
//! where the pieces are parallel. So one Chebyshev interpolant bounds it from below, where halving the pieces would
//! take millions of steps. Its error is bounded once the foot is proved to be the only one, for complex parameters too.

use super::best::Best;
use crate::algebra::poly::casteljau;
use crate::algebra::poly::chebyshev::{self, DEGREE, Interpolant, LEN};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::majorant::{Centred, disc_of_root};
use crate::curves::bezier::projection::MAX_NEWTON_STEPS;
use crate::curves::bezier::subdivision::{Flatness, Piece};
use crate::curves::contact::newton::PointPair;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;
use std::cell::Cell;

/// A parameter has no more bits.
const MAX_DEPTH: usize = 53;
/// The error of Newton's method squares, so after a step of this share of its range none is left.
const LAST_STEP: f64 = power_of_two(-26);
/// Tuning: an interpolant is made if its error is within this many times the accuracy. Halving the pieces gains as much.
const WORTH_TRYING: f64 = 4096.0;

/// What a profile tells of two pieces.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// They have nothing more to give.
    Settled,
    /// Shorter pieces would tell.
    TooLong,
    /// Neither has a profile that is proved smooth.
    NotSmooth,
}

pub(super) struct Profile<'a> {
    pub curves: [Bezier<'a>; 2],
    pub pieces: [&'a Piece; 2],
    /// The control points of the pieces.
    pub points: [&'a [Vector]; 2],
    pub spans: [i64; 2],
    pub best: &'a mut Best,
}

/// What is proved of the profile along one piece, in half widths of the pieces.
struct Smoothness {
    /// The foot is within this of the middle of the other piece. The curve is continued if need be.
    reach: f64,
    /// Bounds on the errors of the interpolants of the profile and of the foot.
    error: f64,
    foot_error: f64,
}

/// The interpolants of the profile and of the foot, on a range of shares of the piece.
#[derive(Clone, Copy)]
struct Polygons {
    squares: [f64; LEN],
    feet: [f64; LEN],
    range: Interval,
}

impl Polygons {
    /// Lowers `least`, a share and a value, to the minimum of the squares whose feet are within `reach` of 0.
    fn lower(mut self, least: &mut (Option<f64>, f64), reach: f64, accuracy: f64, depth: usize) {
        for (share, k) in [(self.range.start, 0), (self.range.end, DEGREE)] {
            if self.squares[k] < least.1 && self.feet[k].abs() <= reach {
                *least = (Some(share), self.squares[k]);
            }
        }
        let is_outside = |sign: f64| self.feet.iter().all(|&foot| sign * foot > reach);
        let is_high = self.squares.iter().all(|&value| value >= least.1 - accuracy);
        if depth == MAX_DEPTH || is_high || is_outside(1.0) || is_outside(-1.0) {
            return;
        }

        let mut right = self;
        casteljau::split(&mut self.squares, &mut right.squares, 0.5);
        casteljau::split(&mut self.feet, &mut right.feet, 0.5);
        [self.range, right.range] = self.range.halves();
        let halves = if right.squares[1] < self.squares[DEGREE - 1] { [right, self] } else { [self, right] };
        halves.into_iter().for_each(|half| half.lower(least, reach, accuracy, depth + 1));
    }
}

/// The foot τ of A(z) on B is the root of (A − B)·B′. `None` if that may have several, or is a maximum.
fn smoothness(a: &Centred, b: &Centred, enough: f64) -> Option<Smoothness> {
    let apart = a.point - b.point;
    let [own, other] = [a, b].map(|curve| curve.majorant(&Vector::norm));
    let [own_away, other_away] = [a, b].map(|curve| curve.majorant(&|vector| vector.dot(apart).abs()));
    let [own_speed, speed] = [a.velocity.norm(), b.velocity.norm()];
    let bending = 2.0 * apart.dot(b.second_term());

    let reach_for = |radius: f64| {
        let bend = own.within(radius)[0];
        let along = apart.dot(b.velocity).abs() + a.velocity.dot(b.velocity).abs() * radius + bend * speed;
        disc_of_root(speed * speed - bending, 1.0, |reach| {
            let [other_bend, turn] = other.within(reach);
            let moved = own_speed * radius + bend + speed * reach + other_bend;
            along + (other_away.within(reach)[1] - bending.abs() * reach) + other_bend * speed + moved * turn
        })
    };
    let reach = reach_for(1.0)?;

    // |A − B|² departs from a line by twice the part of its change that is along `apart`, and that change's square.
    let widest = Cell::new((1.0, reach));
    let error = chebyshev::error_bound(enough, |radius| {
        let reach = reach_for(radius)?;
        widest.set((radius, reach));
        let moved = own_speed * radius + own.within(radius)[0] + speed * reach + other.within(reach)[0];
        let away =
            own_away.within(radius)[0] + apart.dot(b.velocity).abs() * reach + other_away.within(reach)[0];
        Some(2.0 * away + moved * moved)
    });
    let (most_radius, most_reach) = widest.get();
    let foot_error = chebyshev::error_bound(0.0, |radius| (radius <= most_radius).then_some(most_reach));
    error.is_finite().then_some(Smoothness { reach, error, foot_error })
}

/// The one root of (point − B)·B′ in `range`, by Newton's method in a bracket.
fn foot(curve: Bezier, point: Vector, mut range: Interval, mut t: f64) -> f64 {
    let last_step = LAST_STEP * range.width();
    for _ in 0..MAX_NEWTON_STEPS {
        let [here, velocity, second, _] = curve.first_terms(t);
        let ahead = (point - here).dot(velocity);
        let step = ahead / (velocity.norm_sqr() - 2.0 * (point - here).dot(second));
        *(if ahead > 0.0 { &mut range.start } else { &mut range.end }) = t;
        if step.abs() <= last_step {
            return t + step;
        }
        t = if range.holds(t + step) { t + step } else { range.lerp(0.5) };
    }
    t
}

impl Profile<'_> {
    fn offer(&mut self, own: usize, [place, foot]: [f64; 2], gap: f64) {
        let [s, t] = if own == 0 { [place, foot] } else { [foot, place] };
        self.best.offer(self.spans, PointPair { s, t, gap });
    }

    /// Offers the point of piece `own` that is nearest to this `end` of the other.
    fn offer_edge(&mut self, own: usize, end: f64) -> Result<()> {
        let point = self.curves[1 - own].at(end);
        if let Some(foot) = self.curves[own].nearest(point, self.pieces[own].range, self.best.pair.gap)? {
            self.offer(own, [foot.t, end], foot.distance);
        }
        Ok(())
    }

    /// An end of the other piece that is the foot of all of piece `own`. Its tangents are sums of its legs, so it
    /// is enough that each of those leads away.
    fn only_foot(&self, own: usize) -> Option<f64> {
        let [points, others] = [self.points[own], self.points[1 - own]];
        let is_point = self.pieces[1 - own].flatness == Flatness::Point;
        let leads_away = |sign: f64| {
            others.windows(2).all(|ends| {
                let level = |point: &Vector| sign * (*point - ends[0]).dot(ends[1] - ends[0]);
                points.iter().map(level).fold(f64::NEG_INFINITY, f64::max)
                    <= others.iter().map(level).fold(0.0, f64::min)
            })
        };
        let range = self.pieces[1 - own].range;
        if is_point || leads_away(1.0) { Some(range.start) } else { leads_away(-1.0).then_some(range.end) }
    }

    /// The profile along piece `own` at `share`, and the foot in half widths. The pair is offered as the best.
    fn at(&mut self, own: usize, share: f64, reach: f64, guess: f64) -> [f64; 2] {
        let other = self.pieces[1 - own].range;
        let [middle, half] = [other.lerp(0.5), 0.5 * other.width()];
        let s = self.pieces[own].range.lerp(share);
        let point = self.curves[own].at(s);
        let t =
            foot(self.curves[1 - own], point, Interval::around(middle, reach * half), middle + guess * half);
        let square = (point - self.curves[1 - own].at(t)).norm_sqr();
        if Interval::UNIT.holds(t) {
            self.offer(own, [s, t], square.sqrt());
        }
        [square, (t - middle) / half]
    }

    /// Whether the profile along piece `own` shows that nothing is left to gain, once its low point is offered.
    fn settles(&mut self, own: usize, Smoothness { reach, error, foot_error }: Smoothness) -> Result<bool> {
        let mut guess = 0.0;
        let values = chebyshev::nodes().map(|share| {
            let value = self.at(own, share, reach, guess);
            guess = value[1];
            value
        });

        // With the first value taken off, a nearly constant profile keeps its digits.
        let base = values[0][0];
        let polygon = |values| Interpolant::new(values, f64::abs).polygon;
        let polygons = Polygons {
            squares: polygon(values.map(|value| value[0] - base)),
            feet: polygon(values.map(|value| value[1])),
            range: Interval::UNIT,
        };

        // Where the foot is beyond the other piece, an end of that is nearest.
        let other = self.pieces[1 - own].range;
        for (sign, end) in [(-1.0, other.start), (1.0, other.end)] {
            if polygons.feet.iter().any(|&foot| sign * foot >= 1.0 - foot_error) {
                self.offer_edge(own, end)?;
            }
        }

        let accuracy = error.max(self.accuracy());
        let needed = |best: &Best| best.goal().max(0.0).powi(2) - base + error + accuracy;
        let mut least = (None, needed(self.best));
        polygons.lower(&mut least, 1.0 + foot_error, accuracy, 0);
        let Some(share) = least.0 else { return Ok(true) };
        self.at(own, share, reach, 0.0);
        Ok(least.1 >= needed(self.best))
    }

    /// An error of the profile that is a small share of the slack.
    fn accuracy(&self) -> f64 {
        0.25 * self.best.slack() * self.best.pair.gap
    }

    /// Offers the pieces' nearest points as the best, if they beat its goal.
    pub fn minimise(&mut self) -> Result<Outcome> {
        if let Some((own, end)) = (0..2).find_map(|own| Some((own, self.only_foot(own)?))) {
            return self.offer_edge(own, end).map(|()| Outcome::Settled);
        }

        // Of two curves that are nearest, one at least is not focused on the other.
        let [first, second] = self.pieces.map(|piece| piece.range);
        let enough = self.accuracy();
        let proved = self.curves[0].centred(first.lerp(0.5), 0.5 * first.width(), |a| {
            self.curves[1].centred(second.lerp(0.5), 0.5 * second.width(), |b| {
                let first = smoothness(a, b, enough);
                let is_enough = first.as_ref().is_some_and(|first| first.error <= enough);
                [first, if is_enough { None } else { smoothness(b, a, enough) }]
            })
        });
        let proved = proved.into_iter().enumerate().filter_map(|(own, proved)| Some((own, proved?)));
        let Some((own, proved)) = proved.min_by_key(|(_, proved)| proved.error.to_bits()) else {
            return Ok(Outcome::NotSmooth);
        };
        let is_settled = proved.error <= WORTH_TRYING * enough && self.settles(own, proved)?;
        Ok(if is_settled { Outcome::Settled } else { Outcome::TooLong })
    }
}
