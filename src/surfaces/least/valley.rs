//! A bound from below that follows a valley.
//!
//! Control values are off by the square of a part's width, so a curve of points that tie would take millions of parts. But
//! if F is convex across the valley, with F″ ≥ c, then on each line across it F is at least F − F′²/2c at any one point.
//! With those points on a chord of the valley, that is off by the fourth power of the width.

use crate::algebra::poly::binomials::small_binomials;
use crate::algebra::poly::casteljau;
use crate::algebra::poly::horner::bernstein;
use crate::algebra::roots::real::bracket::bracketed;
use crate::numeric::linalg::float::{larger, smaller};
use crate::surfaces::patch::evaluate::MAX_LEN;
use crate::surfaces::patch::grid::{Grid, paired};

const LINE: usize = 2 * MAX_LEN;

/// Where a convex polynomial with these `differences` is least.
fn bottom(differences: &[f64]) -> f64 {
    match (differences[0] < 0.0, differences[differences.len() - 1] > 0.0) {
        (true, true) => bracketed(|t| bernstein(differences, t), (0.0, 1.0), true, 0.5),
        (falls, _) => f64::from(falls),
    }
}

/// The coefficients along the chord between these `ends`, of a polynomial whose lines across the valley `line` gives.
fn along_chord(
    lines: usize,
    len: usize,
    ends: [f64; 2],
    line: &dyn Fn(usize, &mut [f64]),
) -> [f64; 2 * LINE] {
    // On the rectangle that has the chord as its diagonal, Bᵢ·Bⱼ is C(m, i)C(n, j)/C(m + n, i + j) times Bᵢ₊ⱼ.
    let mut sums = [0.0; 2 * LINE];
    let values = &mut [0.0; LINE][..len];
    for (i, factor) in small_binomials(lines - 1).iter().enumerate() {
        line(i, values);
        casteljau::restrict_or_extend(values, smaller(ends[0], ends[1]), larger(ends[0], ends[1]));
        if ends[1] < ends[0] {
            values.reverse();
        }
        (0..len).for_each(|j| sums[i + j] += factor * small_binomials(len - 1)[j] * values[j]);
    }
    sums.iter_mut().zip(small_binomials(lines + len - 2)).for_each(|(sum, binomial)| *sum /= binomial);
    sums
}

/// What a chord of the valley shows.
pub(crate) struct Valley {
    pub floor: f64,
    /// A bound from above along the chord, and so along the valley; and where it crosses the first and the last line.
    pub ceiling: f64,
    pub ends: [f64; 2],
    /// The parameters of its lower end, and the value there.
    pub lowest: ([f64; 2], f64),
}

/// For a polynomial with these `values`, whose second derivative `across` the valley is at least `curvature`.
pub(crate) fn survey(grid: Grid, values: &[f64], across: usize, curvature: f64) -> Valley {
    let (len, lines) = (grid.len(across), grid.len(1 - across));
    let value = |line: usize, k: usize| values[grid.index(across, line, k)];
    let of_values = |line: usize, room: &mut [f64]| (0..len).for_each(|k| room[k] = value(line, k));
    let of_slopes = |line: usize, room: &mut [f64]| {
        (0..len - 1).for_each(|k| room[k] = (len - 1) as f64 * (value(line, k + 1) - value(line, k)));
    };
    let ends = [0, lines - 1].map(|line| {
        let slopes = &mut [0.0; LINE][..len - 1];
        of_slopes(line, slopes);
        bottom(slopes)
    });
    let steepest = along_chord(lines, len - 1, ends, &of_slopes).into_iter().map(f64::abs).fold(0.0, larger);
    let chord = along_chord(lines, len, ends, &of_values);
    let chord = &chord[..lines + len - 1];
    let end = usize::from(chord[chord.len() - 1] < chord[0]);
    Valley {
        floor: chord.iter().copied().fold(f64::INFINITY, smaller) - steepest * steepest / (2.0 * curvature),
        ceiling: chord.iter().copied().fold(f64::NEG_INFINITY, larger),
        ends,
        lowest: (paired(across, ends[end], end as f64), chord[end * (chord.len() - 1)]),
    }
}
