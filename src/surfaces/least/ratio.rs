//! The objective on a part of a patch, as a ratio Q/W in Bernstein form. It is under a level λ exactly where the
//! polynomial Q − λW is negative.

use crate::algebra::poly::binomials::small_binomials;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Homogeneous;
use crate::numeric::linalg::float::{larger, smaller};
use crate::surfaces::patch::descent::Objective;
use crate::surfaces::patch::grid::Grid;

/// Each coefficient of Q, and then each of W unless that is 1.
#[derive(Clone, Copy)]
pub(crate) struct Ratio<'a> {
    pub grid: Grid,
    pub values: &'a [f64],
}

/// The ranges of the differences of a polynomial's coefficients. One that it does not have is empty.
#[derive(Clone, Copy)]
pub(crate) struct Differences {
    pub first: [Interval; 2],
    /// Twice along u, mixed, and twice along v.
    pub second: [Interval; 3],
}

pub(crate) const EMPTY: Interval = Interval { start: f64::INFINITY, end: f64::NEG_INFINITY };

/// The grid of the ratio for a patch with this `grid`.
pub(crate) fn grid_of(objective: Objective, grid: Grid) -> Grid {
    if matches!(objective, Objective::Distance) { Grid(grid.0.map(|len| 2 * len - 1)) } else { grid }
}

/// Adds the product of two rows to `sums`.
#[inline(always)]
fn add_product(sums: &mut [f64], [own, other]: [&[f64]; 2], factor: f64) {
    for (k, &term) in own.iter().enumerate() {
        sums[k..k + other.len()]
            .iter_mut()
            .zip(other)
            .for_each(|(sum, &other)| *sum += factor * term * other);
    }
}

/// Adds the square of a polynomial with these scaled `terms`, in rows of `columns`, to `sums`.
#[inline(always)]
fn add_square(sums: &mut [f64], terms: &[f64], columns: usize) {
    for (i, own) in terms.chunks_exact(columns).enumerate() {
        for (k, other) in terms.chunks_exact(columns).enumerate().skip(i) {
            add_product(
                &mut sums[(i + k) * (2 * columns - 1)..],
                [own, other],
                if i == k { 1.0 } else { 2.0 },
            );
        }
    }
}

/// Writes the ratio for a patch with these `points` to `values`, which are zeros. `room` has a number for each point.
pub(crate) fn fill(
    objective: Objective,
    points: &[Homogeneous],
    grid: Grid,
    values: &mut [f64],
    room: &mut [f64],
) {
    let own = grid_of(objective, grid);
    let (numerator, weights) = values.split_at_mut(own.count());
    if let Objective::Height(up) = objective {
        numerator.iter_mut().zip(points).for_each(|(value, point)| *value = point.numerator().dot(up));
        weights.iter_mut().zip(points).for_each(|(value, point)| *value = point.weight());
        return;
    }

    // Times their binomials, Bernstein coefficients multiply as those of powers do.
    let [of_u, of_v] = grid.0.map(|len| small_binomials(len - 1));
    for coordinate in 0..3 + usize::from(!weights.is_empty()) {
        for ((terms, row), factor) in
            room.chunks_exact_mut(of_v.len()).zip(points.chunks_exact(of_v.len())).zip(of_u)
        {
            (0..of_v.len()).for_each(|j| terms[j] = row[j][coordinate] * (factor * of_v[j]));
        }
        let sums = if coordinate < 3 { &mut *numerator } else { &mut *weights };
        match of_v.len() {
            2 => add_square(sums, room, 2),
            3 => add_square(sums, room, 3),
            4 => add_square(sums, room, 4),
            columns => add_square(sums, room, columns),
        }
    }
    let [of_u, of_v] = own.0.map(|len| small_binomials(len - 1));
    for (row, factor) in values.chunks_exact_mut(of_v.len()).zip(of_u.iter().cycle()) {
        row.iter_mut().zip(of_v).for_each(|(value, binomial)| *value /= factor * binomial);
    }
}

/// Halves each polynomial in `second`, which keeps the half that is not `first_end`'s. `first` gets that one.
pub(crate) fn halve(grid: Grid, along: usize, first_end: usize, first: &mut [f64], second: &mut [f64]) {
    let (len, stride) = (grid.len(along), grid.stride(along));
    // A block is the lines that are stored side by side: all of them along u, and one along v.
    for (first, second) in first.chunks_exact_mut(len * stride).zip(second.chunks_exact_mut(len * stride)) {
        for level in 0..len {
            let kept = (len - 1 - level) * stride;
            if first_end == 0 {
                first[level * stride..][..stride].copy_from_slice(&second[..stride]);
                (0..kept).for_each(|k| second[k] = 0.5 * (second[k] + second[k + stride]));
            } else {
                first[kept..][..stride].copy_from_slice(&second[(len - 1) * stride..]);
                (len * stride - kept..len * stride)
                    .rev()
                    .for_each(|k| second[k] = 0.5 * (second[k] + second[k - stride]));
            }
        }
    }
}

/// Moves the side at the start (0) or the `end` (1) of each polynomial to the front of `values`. Returns its grid.
pub(crate) fn keep_side(grid: Grid, along: usize, end: usize, values: &mut [f64]) -> Grid {
    let lines = grid.len(1 - along);
    for layer in 0..values.len() / grid.count() {
        for line in 0..lines {
            values[layer * lines + line] =
                values[layer * grid.count() + grid.index(along, line, end * (grid.len(along) - 1))];
        }
    }
    let mut side = grid;
    side.0[along] = 1;
    side
}

#[inline(always)]
fn range_of(values: impl Iterator<Item = f64>, so_far: Interval) -> Interval {
    values.fold(so_far, |range, value| Interval {
        start: smaller(value, range.start),
        end: larger(value, range.end),
    })
}

impl Ratio<'_> {
    pub fn weights(&self) -> &[f64] {
        &self.values[self.grid.count()..]
    }

    /// The objective's control value `index`.
    #[inline]
    pub fn value(&self, index: usize) -> f64 {
        self.weights().get(index).map_or(self.values[index], |weight| self.values[index] / weight)
    }

    /// The range of the control values, which holds the objective's; and the index of the least.
    pub fn survey(&self) -> (Interval, usize) {
        let (mut range, mut lowest) = (EMPTY, 0);
        for index in 0..self.grid.count() {
            let value = self.value(index);
            lowest = if value < range.start { index } else { lowest };
            range = range.including(value);
        }
        (range, lowest)
    }

    pub fn heaviest(&self) -> f64 {
        self.weights().iter().copied().reduce(larger).unwrap_or(1.0)
    }

    /// The coefficients of Q − λW for this `level`, or of a polynomial with the same differences.
    pub fn excess<'b>(&'b self, level: f64, room: &'b mut [f64]) -> &'b [f64] {
        if self.weights().is_empty() {
            return self.values;
        }
        let room = &mut room[..self.grid.count()];
        room.iter_mut()
            .zip(self.values)
            .zip(self.weights())
            .for_each(|((excess, value), weight)| *excess = value - level * weight);
        room
    }
}

impl Differences {
    pub const NONE: Self = Self { first: [EMPTY; 2], second: [EMPTY; 3] };

    /// Takes in those of a polynomial with these `values`.
    pub fn add(&mut self, grid: Grid, values: &[f64]) {
        let columns = grid.len(1);
        let [next, after] = [1, 2].map(|rows| values.get(rows * columns..).unwrap_or(&[]));
        self.first[0] = range_of(values.iter().zip(next).map(|(own, next)| next - own), self.first[0]);
        let bends =
            values.iter().zip(next).zip(after).map(|((own, next), after)| (after - next) - (next - own));
        self.second[0] = range_of(bends, self.second[0]);
        for row in values.chunks_exact(columns) {
            self.first[1] = range_of(row.windows(2).map(|two| two[1] - two[0]), self.first[1]);
            self.second[2] = range_of(
                row.windows(3).map(|three| (three[2] - three[1]) - (three[1] - three[0])),
                self.second[2],
            );
        }
        for (row, next) in values.chunks_exact(columns).zip(next.chunks_exact(columns)) {
            let twists = row
                .windows(2)
                .zip(next.windows(2))
                .map(|(own, next)| (next[1] - next[0]) - (own[1] - own[0]));
            self.second[1] = range_of(twists, self.second[1]);
        }
    }

    /// Bounds on the second derivatives, if a difference may be out by `noise`: from below twice along u and twice along
    /// v, and from above on the size of the mixed one. A direction with one coefficient has infinity.
    pub fn curvatures(&self, grid: Grid, noise: f64) -> ([f64; 2], f64) {
        let degrees = grid.0.map(|len| (len - 1) as f64);
        let own = |along: usize| match grid.len(along) {
            1 => f64::INFINITY,
            2 => 0.0,
            _ => degrees[along] * (degrees[along] - 1.0) * (self.second[2 * along].start - noise),
        };
        let has_mixed = grid.len(0).min(grid.len(1)) > 1;
        (
            [own(0), own(1)],
            if has_mixed { degrees[0] * degrees[1] * (self.second[1].magnitude() + noise) } else { 0.0 },
        )
    }

    /// How far the control values may be from the polynomial for its bend `along`, but for a constant factor.
    pub fn looseness(&self, grid: Grid, along: usize) -> f64 {
        if grid.len(along) > 2 { grid.len(along) as f64 * self.second[2 * along].magnitude() } else { 0.0 }
    }
}
