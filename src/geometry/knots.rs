//! The knot vector of one parameter: a curve has one, and a surface two.

use super::interval::Interval;
use super::vector::{Homogeneous, check_coordinates};
use crate::algebra::poly::coefficient::Coefficient;
use crate::error::{Error, Result};
use crate::numeric::memory;

/// Knots that differ by no more than this share of their size were meant to be equal.
pub(crate) const KNOT_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// What the caller calls the degree and the knots.
#[derive(Clone, Copy)]
pub(crate) struct KnotNames {
    pub degree: &'static str,
    pub knots: &'static str,
}

/// Without the two outer knots, which govern nothing. So the span of degree n whose first pole is k has the 2n
/// knots from k on, and lies between the middle two.
#[derive(Clone)]
pub(crate) struct Knots {
    values: Vec<f64>,
    pub degree: usize,
    /// 1 if the caller's list had the outer knots, and otherwise 0.
    outer: usize,
}

impl Knots {
    /// Refuses a degree over `most`, or a number of knots that does not suit the `poles`, before any is read.
    pub fn check_counts(
        poles: usize,
        [degree, most]: [usize; 2],
        knots: usize,
        names: KnotNames,
    ) -> Result<()> {
        let KnotNames { degree: degree_name, knots: knots_name } = names;
        if degree > most {
            Err(Error::limit(format!("`{degree_name}` is {degree}; the limit is {most}")))
        } else if degree == 0 || degree >= poles {
            Err(Error::invalid(format!(
                "`{degree_name}` is {degree}; it must be at least 1, and below the {poles} control points"
            )))
        } else if knots != poles + degree + 1 && knots != poles + degree - 1 {
            Err(Error::invalid(format!(
                "there are {knots} `{knots_name}`; {poles} control points of degree {degree} need {}, or two fewer",
                poles + degree + 1
            )))
        } else {
            Ok(())
        }
    }

    /// From the caller's list, whose count is checked. Knots that fell by rounding are raised.
    pub fn new(poles: usize, degree: usize, knots: &[f64], name: &'static str) -> Result<Self> {
        check_coordinates(knots, name)?;
        let outer = usize::from(knots.len() == poles + degree + 1);
        let rounding = KNOT_ROUNDING * knots[0].abs().max(knots[knots.len() - 1].abs());
        let mut values = memory::with_capacity(knots.len())?;
        let mut highest = f64::NEG_INFINITY;
        // Some exporters write 0 for both outer knots.
        for (index, &knot) in knots.iter().enumerate().take(knots.len() - outer).skip(outer) {
            if knot < highest - rounding {
                return Err(Error::invalid(format!(
                    "`{name}` has {knot:?} at index {index}, after {highest:?}; knots must not decrease"
                )));
            }
            highest = highest.max(knot);
            values.push(highest);
        }

        if values[degree - 1] == values[poles - 1] {
            return Err(Error::invalid(format!(
                "`{name}` are equal from index {} to {}, so the domain is empty",
                degree - 1 + outer,
                poles - 1 + outer
            )));
        }
        Ok(Self { values, degree, outer })
    }

    /// The 2n knots of the span whose first pole is `first`.
    pub fn of_span(&self, first: usize) -> &[f64] {
        &self.values[first..][..2 * self.degree]
    }

    pub fn range(&self, first: usize) -> Interval {
        Interval { start: self.values[first + self.degree - 1], end: self.values[first + self.degree] }
    }

    /// The caller's index of the knot at which that span starts.
    pub fn index_of_start(&self, first: usize) -> usize {
        first + self.degree - 1 + self.outer
    }

    /// The first pole of each span that has any width.
    pub fn spans(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.values.len() + 1 - 2 * self.degree).filter(|&first| self.range(first).width() > 0.0)
    }

    /// Turns the n + 1 poles of a span into its Bézier points, by inserting both its ends until they are
    /// n-fold (Boehm 1980). Pole k is the blossom at the n knots from k on.
    pub fn to_bezier(&self, first: usize, points: &mut [Homogeneous]) {
        let (degree, knots) = (self.degree, self.of_span(first));
        let [start, end] = [knots[degree - 1], knots[degree]];
        for level in 1..degree {
            for k in (0..degree - level).take_while(|k| knots[k + level - 1] < start) {
                let knot = knots[k + level - 1];
                points[k] = points[k].towards(points[k + 1], (start - knot) / (knots[k + degree] - knot));
            }
        }
        for level in 1..degree {
            for k in (level + 1..=degree).rev().take_while(|k| knots[degree + k - level] > end) {
                points[k] =
                    points[k - 1].towards(points[k], (end - start) / (knots[degree + k - level] - start));
            }
        }
    }
}
