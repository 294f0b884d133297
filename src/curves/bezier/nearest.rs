//! The nearest point of a whole curve to a given point.
//!
//! The squared distance D = |X − Pw|²/w² is a rational function in Bernstein form. It lies above its least
//! control value, and crosses no level more often than they do. So a piece is passed over if those
//! values are all too high, has one minimum if they fall and then rise, and is otherwise halved.

use super::evaluate::Bezier;
use crate::algebra::poly::binomials::small_binomials;
use crate::algebra::poly::casteljau::{self, Dyadic};
use crate::algebra::poly::horner::bernstein;
use crate::algebra::roots::real::bracket::bracketed;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Homogeneous, Vector, with_room};
use crate::numeric::linalg::float::{larger, power_of_two, smaller};
use crate::numeric::memory::with_scratch;

/// The distance is least to within this share of the distance to the furthest control point. That must
/// exceed the rounding of D, or a circle round the point would be halved for ever.
pub(crate) const DISTANCE_ACCURACY: f64 = power_of_two(-46);
/// The rounding of a control value of D, over the largest: a few ε for the products and their mean.
const VALUE_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Tuning: the slope of D loses about the square of the ratio of a piece's weights, so a piece is halved down to this.
const EVEN_WEIGHTS: f64 = 8.0;

/// A parameter of a curve, and its distance from a point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub t: f64,
    pub distance: f64,
}

/// How the control values of D run.
enum Profile {
    /// They never fall and then rise, so D is least at an end.
    LeastAtEnd,
    /// They only fall and then rise; this one is least.
    Valley(usize),
    Unclear,
}

#[inline(always)]
fn profile(values: &[f64]) -> Profile {
    // A bit for each step, since branches on these would be mispredicted. Degree 64 has 128 steps.
    let [mut falls, mut rises] = [0u128; 2];
    for k in 1..values.len() {
        falls |= u128::from(values[k] < values[k - 1]) << (k - 1);
        rises |= u128::from(values[k] > values[k - 1]) << (k - 1);
    }

    let after_first = |steps: u128| steps ^ steps.wrapping_neg();
    match (rises & after_first(falls), falls & after_first(rises)) {
        (0, _) => Profile::LeastAtEnd,
        (later_rises, 0) => Profile::Valley(later_rises.trailing_zeros() as usize),
        _ => Profile::Unclear,
    }
}

/// The squared distance of a piece from the origin, in rooms of 2n + 1 numbers each.
struct SquaredDistance<'a> {
    values: &'a mut [f64],
    /// Only for a rational piece.
    weights: &'a mut [f64],
    /// The differences of values·weights, and of the weights.
    slopes: [&'a mut [f64]; 2],
    is_rational: bool,
}

impl SquaredDistance<'_> {
    /// Squares the piece: Bᵢ·Bⱼ is C(n, i)C(n, j)/C(2n, i + j) times Bᵢ₊ⱼ.
    #[inline(always)]
    fn set(&mut self, piece: &[Homogeneous]) {
        let degree = piece.len() - 1;
        let binomials = small_binomials(degree);
        for k in 0..2 * degree + 1 {
            let [mut value, mut weight] = [0.0; 2];
            for i in k.saturating_sub(degree)..k / 2 + 1 {
                let factor = binomials[i] * binomials[k - i] * if 2 * i == k { 1.0 } else { 2.0 };
                value += factor * piece[i].numerator().dot(piece[k - i].numerator());
                weight += factor * piece[i].weight() * piece[k - i].weight();
            }
            if self.is_rational {
                [self.values[k], self.weights[k]] = [value / weight, weight];
            } else {
                self.values[k] = value / small_binomials(2 * degree)[k];
            }
        }
    }

    /// The minimum of a valley whose control value `least` is lowest, and D″ there.
    #[inline(always)]
    fn minimum(&mut self, least: usize) -> (f64, f64) {
        let degree = self.values.len() - 1;
        // Where the control polygon of the slope crosses zero.
        let [fall, rise] = [least - 1, least + 1].map(|k| self.values[k] - self.values[least]);
        let start = ((least - 1) as f64 + fall / (fall + rise)) / (degree - 1) as f64;
        let [of_numerator, of_weight] = &mut self.slopes;
        if !self.is_rational {
            (0..degree).for_each(|k| of_numerator[k] = self.values[k + 1] - self.values[k]);
            let slopes = &of_numerator[..degree];
            let t = bracketed(
                #[inline(always)]
                |t: f64| bernstein(slopes, t),
                (0.0, 1.0),
                true,
                start,
            );
            let (_, curvature): (f64, f64) = bernstein(slopes, t);
            return (t, curvature * degree as f64);
        }

        // With the least value taken off, N′W − NW′ does not cancel.
        let floor = self.values[least];
        for k in 0..=degree {
            self.weights[k] /= small_binomials(degree)[k];
            self.values[k] = (self.values[k] - floor) * self.weights[k];
        }
        for k in 0..degree {
            of_numerator[k] = self.values[k + 1] - self.values[k];
            of_weight[k] = self.weights[k + 1] - self.weights[k];
        }
        let slope = |t: f64| {
            let [n, w]: [f64; 2] = [&*self.values, &*self.weights].map(|values| bernstein(values, t).0);
            let (n1, n2): (f64, f64) = bernstein(&of_numerator[..degree], t);
            let (w1, w2): (f64, f64) = bernstein(&of_weight[..degree], t);
            ((n1 * w - n * w1) / (w * w), (n2 * w - n * w2) / (w * w))
        };
        let t = bracketed(slope, (0.0, 1.0), true, start);
        (t, slope(t).1 * degree as f64)
    }
}

/// The search for the point of a curve that is nearest to the origin.
struct FootSearch<'a> {
    square: SquaredDistance<'a>,
    /// The best parameter so far, and D there; or none, and the square of the bound.
    t: Option<f64>,
    least: f64,
    /// The accuracy, as a distance.
    slack: f64,
}

impl FootSearch<'_> {
    #[inline(always)]
    fn offer(&mut self, t: f64, square: f64) {
        self.t = if square <= self.least { Some(t) } else { self.t };
        self.least = smaller(square, self.least);
    }

    /// Offers the minimum of `piece`, which covers `range`. Returns whether that may have missed one.
    #[inline(always)]
    fn stays_open(&mut self, piece: &[Homogeneous], range: Interval) -> bool {
        self.square.set(piece);
        let values = &*self.square.values;
        let [first, last] = [values[0], values[values.len() - 1]];
        let least = values.iter().copied().fold(first, smaller);
        let rounding = VALUE_ROUNDING * values.iter().copied().fold(first, larger);
        let profile = profile(values);
        self.offer(range.end, last);
        self.offer(range.start, first);

        let floor = larger(least - rounding, 0.0);
        let slack = self.slack;
        let may_gain = |best: f64| floor.sqrt() < best.sqrt() - slack;
        match profile {
            Profile::LeastAtEnd => false,
            _ if floor >= self.least => false,
            Profile::Unclear => may_gain(self.least),
            Profile::Valley(lowest) => {
                let (share, curvature) = self.square.minimum(lowest);
                let point: Homogeneous = bernstein(piece, share).0;
                let square = point.cartesian().norm_sqr();
                self.offer(range.lerp(share), square);

                // An error e in D′ moves the minimum by e/D″, and raises D by e²/2D″.
                let error = piece.len() as f64 * rounding;
                let is_sharp = error * error <= curvature * self.slack * (self.slack + square.sqrt());
                let is_even = || Bezier::new(piece, self.square.is_rational).weight_ratio() <= EVEN_WEIGHTS;
                !(is_sharp && is_even()) && may_gain(self.least)
            }
        }
    }
}

/// `whole` and `piece` are rooms for the curve's control points, and `numbers` for four times 2n + 1 values.
#[inline(always)]
fn search(
    curve: Bezier,
    range: Interval,
    bound: f64,
    [whole, piece]: [&mut [Homogeneous]; 2],
    numbers: &mut [f64],
) -> Result<Option<Foot>> {
    let mut furthest = 0.0;
    for k in 0..whole.len() {
        whole[k] = curve.homogeneous(k);
        furthest = larger(curve.point(k).norm_sqr(), furthest);
    }

    let len = 2 * whole.len() - 1;
    let (values, numbers) = numbers.split_at_mut(len);
    let (weights, numbers) = numbers.split_at_mut(len);
    let mut search = FootSearch {
        square: SquaredDistance {
            values,
            weights,
            slopes: numbers.split_at_mut(len).into(),
            is_rational: curve.is_rational,
        },
        t: None,
        least: bound * bound,
        slack: DISTANCE_ACCURACY * furthest.sqrt(),
    };

    let mut pieces = Dyadic::default();
    while let Some([start, end]) = pieces.current().map(|shares| shares.map(|share| range.lerp(share))) {
        piece.copy_from_slice(whole);
        casteljau::restrict(piece, start, end);
        pieces.advance(search.stays_open(piece, Interval { start, end }));
    }
    if !pieces.is_complete() {
        return Err(Error::no_convergence("the nearest point could not be found within the bound on work"));
    }
    Ok(search.t.map(|t| Foot { t, distance: search.least.sqrt() }))
}

impl Bezier<'_> {
    /// The nearest point to `point` within `range`, unless it is further than `bound`. For a degree up to 64.
    pub fn nearest(self, point: Vector, range: Interval, bound: f64) -> Result<Option<Foot>> {
        let curve = Self { shift: self.shift - point, ..self };
        let len = self.control.len();
        // Constant lengths unroll every loop: a cubic takes a third of the time.
        if len == 4 {
            let [mut whole, mut piece] = [[Homogeneous::ZERO; 4]; 2];
            let rooms = [&mut whole[..], &mut piece[..]];
            return match self.is_rational {
                true => search(Self { is_rational: true, ..curve }, range, bound, rooms, &mut [0.0; 28]),
                false => search(Self { is_rational: false, ..curve }, range, bound, rooms, &mut [0.0; 28]),
            };
        }
        with_room(len, |whole| {
            with_room(len, |piece| {
                with_scratch(8 * len - 4, |numbers| search(curve, range, bound, [whole, piece], numbers))
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curves::bezier::evaluate::testing::random_control;
    use crate::geometry::vector::Coordinates;

    #[test]
    fn no_sample_is_nearer_than_the_nearest_point() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in (1..12).chain([40, 64]).cycle().take(1300) {
            let ratio = [1.0, 3.0, 1e4][random.usize(0..3)];
            let control = random_control(&mut random, degree, 2 + degree % 2, ratio);
            let curve = Bezier::new(&control, ratio > 1.0);
            let offset =
                Coordinates([0; 3].map(|_| random.f64() - 0.5)) * [0.0, 1e-9, 1.0, 1e3][random.usize(0..4)];
            let planted = random.f64();
            let point = curve.at(planted) + offset;

            let foot = curve.nearest(point, Interval::UNIT, f64::INFINITY).unwrap().unwrap();
            let slack = 1e-13 * (1.0 + foot.distance);
            assert!(((curve.at(foot.t) - point).norm() - foot.distance).abs() <= slack * ratio);
            for t in (0..=200).map(|k| f64::from(k) / 200.0).chain([planted]) {
                assert!(foot.distance <= (curve.at(t) - point).norm() + slack, "{degree} {ratio} {foot:?}");
            }
        }
    }
}
