//! Interpolation of a smooth function at Chebyshev points, in Bernstein form.

use super::coefficient::Coefficient;
use std::f64::consts::PI;
use std::sync::OnceLock;

/// A nearly straight piece of a curve usually needs no more; Bernstein form magnifies rounding by 2 to this power.
pub(crate) const DEGREE: usize = 12;
pub(crate) const LEN: usize = DEGREE + 1;
/// The interpolant is within twice the neglected Chebyshev terms of the function (Trefethen 2013).
pub(crate) const ERROR_MARGIN: f64 = 2.0;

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

/// A function on [0, 1], in Bernstein form.
pub(crate) struct Interpolant<C> {
    pub polygon: [C; LEN],
    /// The size of its constant Chebyshev term, and the most that the others add to that.
    pub mean: f64,
    pub variation: f64,
    /// An estimate of its distance from the function.
    pub error: f64,
}

impl<C: Coefficient<f64>> Interpolant<C> {
    /// From the `values` at the nodes. `size` is the norm of a value.
    pub fn new(values: [C; LEN], size: impl Fn(C) -> f64) -> Self {
        let tables = tables();
        let combine = |terms: &[C; LEN], factors: &[f64; LEN]| {
            (1..LEN).fold(terms[0].times(factors[0]), |sum, k| terms[k].times_plus(factors[k], sum))
        };
        let series = tables.analysis.each_ref().map(|row| combine(&values, row));
        Self {
            polygon: tables.bernstein.each_ref().map(|row| combine(&series, row)),
            mean: size(series[0]),
            variation: series[1..].iter().map(|&term| size(term)).sum(),
            // The last terms of a converging series bound what follows them; three guard against parity.
            error: series[LEN - 3..].iter().map(|&term| size(term)).sum(),
        }
    }
}
