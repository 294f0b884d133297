//! The least value on one patch, by branch and bound.

use super::ratio::{self, Differences, Ratio};
use super::valley::{self, Valley};
use crate::curves::bezier::nearest::DISTANCE_ACCURACY;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Homogeneous};
use crate::numeric::linalg::float::larger;
use crate::numeric::memory;
use crate::surfaces::patch::descent::{Minimum, Objective};
use crate::surfaces::patch::evaluate::Patch;
use crate::surfaces::patch::grid::{Grid, Rectangle, WHOLE};

/// The rounding of a control value, over the square of the furthest control point: a few ε for the products and their mean.
const VALUE_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// Tuning: a part is squared afresh once its values are this many times smaller than those that rounded them.
const STALE: f64 = 256.0;
/// Tuning: an ordinary minimum is settled in fewer halvings than this, and does not pay for the valley's bound.
const VALLEY_DEPTH: u32 = 6;
/// A valley across a patch takes some thousands of parts.
const MAX_PARTS: usize = 1 << 20;

/// A part of the patch that is still to be searched.
#[derive(Clone, Copy)]
struct Part {
    rectangle: Rectangle,
    grid: Grid,
    /// Where its ratio starts in the stack of values.
    first: usize,
    /// The furthest control point when that was computed.
    furthest: f64,
    depth: u32,
}

/// Memory that searches reuse.
#[derive(Default)]
pub(crate) struct Scratch {
    parts: Vec<Part>,
    values: Vec<f64>,
    points: Vec<Homogeneous>,
    room: Vec<f64>,
}

/// What is done with a part.
enum Next {
    Close,
    SquareAfresh,
    /// The least is on the side at the start (0) or the end (1) of a parameter.
    KeepSide(usize, usize),
    /// Along a parameter; the half at that end goes first.
    Halve(usize, usize),
}

pub(super) struct PatchSearch<'a> {
    patch: &'a Patch<'a>,
    objective: Objective,
    /// The value to beat; and where it is, if it is on this patch.
    least: f64,
    best: Option<Minimum>,
    /// The accuracy, as a length.
    slack: f64,
}

impl<'a> PatchSearch<'a> {
    /// The minimum on a `patch`, if it is clearly under `bound`.
    pub fn run(
        patch: &'a Patch<'a>,
        objective: Objective,
        bound: f64,
        scratch: &mut Scratch,
    ) -> Result<Option<Minimum>> {
        let mut search = Self { patch, objective, least: bound, best: None, slack: 0.0 };
        scratch.parts.clear();
        let whole = search.square(
            Part { rectangle: WHOLE, grid: patch.grid, first: 0, furthest: 0.0, depth: 0 },
            scratch,
        )?;
        search.slack = DISTANCE_ACCURACY * whole.furthest;
        let mut next = Some(whole);
        for _ in 0..MAX_PARTS {
            let Some(part) = next.or_else(|| scratch.parts.pop()) else { return Ok(search.best) };
            next = search.visit(part, scratch)?;
        }
        Err(Error::no_convergence("the search of `surface` did not end within the bound on work"))
    }

    /// A part that stays above this gains nothing.
    fn level(&self) -> f64 {
        match self.objective {
            Objective::Distance if self.least.sqrt() <= self.slack => f64::NEG_INFINITY,
            Objective::Distance => (self.least.sqrt() - self.slack).powi(2),
            Objective::Height(_) => self.least - self.slack,
        }
    }

    fn value_at_distance(&self, distance: f64) -> f64 {
        if matches!(self.objective, Objective::Distance) { distance * distance } else { distance }
    }

    fn layers(&self) -> usize {
        1 + usize::from(self.patch.is_rational)
    }

    /// Computes the ratio of a part from the patch itself.
    fn square(&self, part: Part, Scratch { values, points, room, .. }: &mut Scratch) -> Result<Part> {
        let patch = self.patch;
        points.clear();
        memory::reserve(points, patch.control.len())?;
        points.extend_from_slice(&patch.control);
        patch.grid.restrict(points, part.rectangle);
        let mut furthest = 0.0;
        for point in points.iter_mut() {
            let weight = if patch.is_rational { point.weight() } else { 1.0 };
            let moved = point.numerator() * patch.scale + patch.shift * weight;
            *point = Coordinates([moved[0], moved[1], moved[2], weight]);
            furthest = larger(moved.norm_sqr() / (weight * weight), furthest);
        }

        let mut grid = ratio::grid_of(self.objective, patch.grid);
        memory::resize(room, grid.count(), 0.0)?;
        values.truncate(part.first);
        memory::resize(values, part.first + self.layers() * grid.count(), 0.0)?;
        ratio::fill(self.objective, points, patch.grid, &mut values[part.first..], &mut room[..points.len()]);
        for along in (0..2).filter(|&along| part.rectangle[along].width() == 0.0) {
            grid =
                ratio::keep_side(grid, along, 0, &mut values[part.first..][..self.layers() * grid.count()]);
        }
        Ok(Part { grid, furthest: furthest.sqrt(), ..part })
    }

    /// Descends within a `rectangle`, and keeps what is found if it is the best. Returns whether that is a minimum.
    fn descend(&mut self, rectangle: Rectangle, start: [f64; 2]) -> bool {
        let found = self.patch.descend(self.objective, rectangle, start);
        if found.value < self.least {
            self.least = found.value;
            self.best = Some(Minimum { is_settled: found.is_settled && rectangle == WHOLE, ..found });
        }
        found.is_settled
    }

    /// Whether the best so far is the one minimum of a convex `rectangle`.
    fn is_best_within(&self, rectangle: Rectangle) -> bool {
        self.best.is_some_and(|best| best.is_settled && (0..2).all(|k| rectangle[k].holds(best.at[k])))
    }

    fn judge(&mut self, part: Part, ratio: Ratio, room: &mut [f64]) -> Next {
        let Part { rectangle, grid, .. } = part;
        let (range, lowest) = ratio.survey();
        let rounding = VALUE_ROUNDING * self.value_at_distance(part.furthest);
        if range.start - rounding >= self.level() {
            return Next::Close;
        }

        // A corner is a point of the patch. If one is better than the best, so is its neighbourhood.
        let shares = |index: usize| {
            let place = [index / grid.len(1), index % grid.len(1)];
            [0, 1].map(|k| place[k] as f64 / (grid.len(k) - 1).max(1) as f64)
        };
        let place = |index: usize| [0, 1].map(|k| rectangle[k].lerp(shares(index)[k]));
        if let Some(corner) =
            grid.corners().into_iter().find(|&corner| ratio.value(corner) + rounding < self.level())
        {
            self.descend(WHOLE, place(if self.best.is_none() { lowest } else { corner }));
            if range.start - rounding >= self.level() {
                return Next::Close;
            }
        }
        if grid.count() == 1 {
            self.descend(rectangle, place(0));
            return Next::Close;
        }

        // What holds for Q − λW at the least and the greatest λ holds at every level of the objective.
        let mut differences = Differences::NONE;
        for level in range.ends().into_iter().take(self.layers()) {
            differences.add(grid, ratio.excess(level, room));
        }
        let noise = 4.0 * rounding * ratio.heaviest();
        let (curvatures, mixed) = differences.curvatures(grid, noise);
        let is_convex = curvatures[0] > 0.0 && curvatures[0] * curvatures[1] > mixed * mixed;
        if is_convex && (self.is_best_within(rectangle) || self.descend(rectangle, place(lowest))) {
            return Next::Close;
        }
        for along in (0..2).filter(|&along| grid.len(along) > 1) {
            let Interval { start, end } = differences.first[along];
            if start > noise || end < -noise {
                return Next::KeepSide(along, usize::from(end < 0.0));
            }
        }
        if matches!(self.objective, Objective::Distance)
            && STALE * range.end < part.furthest * part.furthest
            && part.depth > 0
        {
            return Next::SquareAfresh;
        }

        let halve = |along: usize| {
            let end = usize::from(shares(lowest)[along] > 0.5);
            let has_bits_left = !rectangle[along].halves().contains(&rectangle[along]);
            if has_bits_left { Next::Halve(along, end) } else { Next::KeepSide(along, end) }
        };
        let across = usize::from(curvatures[1] > curvatures[0]);
        let is_valley =
            part.depth >= VALLEY_DEPTH && curvatures[across] > 0.0 && curvatures[across].is_finite();
        if is_valley && 2.0 * rounding < self.least - self.level() {
            let level = range.clamp(self.level() + rounding);
            let constant = if ratio.weights().is_empty() { level } else { 0.0 };
            let Valley { floor, lowest, .. } =
                valley::survey(grid, ratio.excess(level, room), across, curvatures[across]);
            if lowest.1 < constant {
                self.descend(WHOLE, [0, 1].map(|k| rectangle[k].lerp(lowest.0[k])));
                return halve(across);
            }
            return if level >= self.level() && floor >= constant { Next::Close } else { halve(1 - across) };
        }
        let [by_u, by_v] = [0, 1].map(|along| (differences.looseness(grid, along), rectangle[along].width()));
        halve(usize::from(by_v > by_u))
    }

    /// Works on a `part`, and returns the one to go on with if that is not on the stack.
    fn visit(&mut self, mut part: Part, scratch: &mut Scratch) -> Result<Option<Part>> {
        let len = self.layers() * part.grid.count();
        let values = &mut scratch.values[part.first..][..len];
        match self.judge(part, Ratio { grid: part.grid, values }, &mut scratch.room) {
            Next::Close => Ok(None),
            Next::SquareAfresh => self.square(Part { depth: 0, ..part }, scratch).map(Some),
            Next::KeepSide(along, end) => {
                part.grid = ratio::keep_side(part.grid, along, end, values);
                part.rectangle[along] = Interval::at(part.rectangle[along].ends()[end]);
                Ok(Some(part))
            }
            Next::Halve(along, first_end) => {
                let halves = part.rectangle[along].halves();
                memory::resize(&mut scratch.values, part.first + 2 * len, 0.0)?;
                let (later, sooner) = scratch.values[part.first..].split_at_mut(len);
                ratio::halve(part.grid, along, first_end, sooner, later);
                part.depth += 1;
                part.rectangle[along] = halves[1 - first_end];
                memory::push(&mut scratch.parts, part)?;
                part.rectangle[along] = halves[first_end];
                Ok(Some(Part { first: part.first + len, ..part }))
            }
        }
    }
}
