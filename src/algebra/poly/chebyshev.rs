//! Interpolation of a smooth function at Chebyshev points, in Bernstein form.

use super::coefficient::Coefficient;
use std::f64::consts::PI;
use std::sync::OnceLock;

/// A nearly straight piece of a curve usually needs no more; Bernstein form magnifies rounding by 2 to this power.
pub(crate) const DEGREE: usize = 12;
pub(crate) const LEN: usize = DEGREE + 1;
/// The interpolant of a function that is within 1 of a polynomial of this degree is within this of the function:
/// one more than the nodes' Lebesgue constant.
pub(crate) const REAL_ERROR: f64 = 3.64;
/// Tuning: the radii that [`error_bound`] tries, in half widths of the interval.
const RADII: [f64; 9] = [2.0, 3.0, 4.5, 6.5, 10.0, 16.0, 32.0, 64.0, 256.0];

struct Tables {
    /// Chebyshev's extreme points on [0, 1].
    nodes: [f64; LEN],
    /// From values at the nodes to Chebyshev coefficients.
    analysis: [[f64; LEN]; LEN],
    /// From those to Bernstein coefficients.
    bernstein: [[f64; LEN]; LEN],
}

fn tables() -> &'static Tables {
    static TABLES: OnceLock<Tables> = OnceLock::new();
    TABLES.get_or_init(|| {
        use super::binomials::small_binomials as binomials;
        use std::array::from_fn;
        let angle = |k: usize| PI * (DEGREE - k) as f64 / DEGREE as f64;
        let halved_at_ends = |k: usize| if k == 0 || k == DEGREE { 0.5 } else { 1.0 };
        let analysis = |j: usize, k| {
            (j as f64 * angle(k)).cos() * halved_at_ends(j) * halved_at_ends(k) * 2.0 / DEGREE as f64
        };
        // Tⱼ has the scaled form (−1)^(j−i) C(2j, 2i), which is then elevated (Rababah 2003).
        let bernstein = |j: usize, k: usize| {
            let term = |i: usize| {
                (-1f64).powi((j - i) as i32) * binomials(2 * j)[2 * i] * binomials(DEGREE - j)[k - i]
            };
            (k.saturating_sub(DEGREE - j)..=j.min(k)).map(term).sum::<f64>() / binomials(DEGREE)[k]
        };
        Tables {
            nodes: from_fn(|k| 0.5 + 0.5 * angle(k).cos()),
            analysis: from_fn(|j| from_fn(|k| analysis(j, k))),
            bernstein: from_fn(|k| from_fn(|j| bernstein(j, k))),
        }
    })
}

/// The points of [0, 1] at which a function is sampled, from 0 to 1.
pub(crate) fn nodes() -> [f64; LEN] {
    tables().nodes
}

/// A bound on the interpolant's error, which is sought no lower than `enough`. For a radius about the middle, in half
/// widths, `deviation` bounds how far the function is from some straight line on that complex disc; it is `None` if the
/// function may not be analytic there. The disc holds Bernstein's ellipse of ρ = r + √(r² − 1), so the error is at most
/// 4Mρ⁻ⁿ/(ρ − 1) (Trefethen 2013, theorem 8.2).
pub(crate) fn error_bound(enough: f64, deviation: impl Fn(f64) -> Option<f64>) -> f64 {
    let mut least = f64::INFINITY;
    for radius in RADII {
        let Some(most) = (least > enough).then(|| deviation(radius)).flatten() else { break };
        let rho = radius + (radius * radius - 1.0).sqrt();
        least = least.min(4.0 * most / (rho.powi(DEGREE as i32) * (rho - 1.0)));
    }
    least
}

/// The integral over [0, 1] of the interpolant of these `values` at the nodes (Clenshaw and Curtis 1960).
pub(crate) fn integral(values: [f64; LEN]) -> f64 {
    let term =
        |j: usize| tables().analysis[j].iter().zip(values).map(|(factor, value)| factor * value).sum::<f64>();
    (0..LEN).step_by(2).map(|j| term(j) / (1.0 - (j * j) as f64)).sum()
}

/// A function on [0, 1], in Bernstein form.
pub(crate) struct Interpolant<C> {
    pub polygon: [C; LEN],
    /// The size of its constant Chebyshev term, and the most that the others add to that.
    pub mean: f64,
    pub variation: f64,
}

#[inline(always)]
fn times_table<C: Coefficient<f64>>(table: &[[f64; LEN]; LEN], terms: &[C; LEN]) -> [C; LEN] {
    let combine = |factors: &[f64; LEN]| {
        (1..LEN).fold(terms[0].times(factors[0]), |sum, k| terms[k].times_plus(factors[k], sum))
    };
    table.each_ref().map(combine)
}

/// The Chebyshev series of the interpolant of these `values` at the nodes.
pub(crate) fn series<C: Coefficient<f64>>(values: &[C; LEN]) -> [C; LEN] {
    times_table(&tables().analysis, values)
}

/// The Bernstein form of a Chebyshev `series`.
pub(crate) fn polygon<C: Coefficient<f64>>(series: &[C; LEN]) -> [C; LEN] {
    times_table(&tables().bernstein, series)
}

/// A bound on a series whose terms have these `sizes`, on the ellipse that [`error_bound`] takes for `radius`. There
/// |Tₖ| is at most Tₖ(radius).
pub(crate) fn majorant(sizes: &[f64; LEN], radius: f64) -> f64 {
    let [mut before, mut term] = [radius, 1.0];
    let mut sum = 0.0;
    for size in sizes {
        sum += size * term;
        [before, term] = [term, 2.0 * radius * term - before];
    }
    sum
}

impl<C: Coefficient<f64>> Interpolant<C> {
    /// From the `values` at the nodes. `size` is the norm of a value.
    pub fn new(values: [C; LEN], size: impl Fn(C) -> f64) -> Self {
        let series = series(&values);
        Self {
            polygon: polygon(&series),
            mean: size(series[0]),
            variation: series[1..].iter().map(|&term| size(term)).sum(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::poly::horner::bernstein;

    #[test]
    fn the_bound_holds_the_error_of_a_function_with_a_pole() {
        for pole in [2.5, 4.0, 7.0] {
            let function = |share: f64| 1.0 / (pole - (2.0 * share - 1.0));
            let polygon = Interpolant::new(nodes().map(function), f64::abs).polygon;
            let errors = (0..=200)
                .map(|k| f64::from(k) / 200.0)
                .map(|x| bernstein::<f64, f64>(&polygon[..], x).0 - function(x));
            let error = errors.map(f64::abs).fold(0.0, f64::max);
            let bound = error_bound(0.0, |radius| (radius < pole).then(|| 1.0 / (pole - radius)));
            assert!((error..1e3 * error).contains(&bound), "{error} {bound}");
        }
    }
}
