//! Binomial coefficients, to double-double precision.

use crate::numeric::linalg::double_double::DoubleDouble;
use std::borrow::Cow;

/// Binomials of this degree fit in an `i128`.
const TABULATED: usize = 128;
const TABLE_LEN: usize = (TABULATED + 1) * (TABULATED + 2) / 2;

/// Pascal's triangle, row after row: the nearest doubles, and what they leave.
static PASCAL: [[f64; TABLE_LEN]; 2] = {
    let mut table = [[0.0; TABLE_LEN]; 2];
    let mut row = [1i128; TABULATED + 1];
    let mut n = 0;
    while n <= TABULATED {
        let mut k = n + 1;
        while k > 0 {
            k -= 1;
            if 0 < k && k < n {
                row[k] += row[k - 1];
            }
            let high = row[k] as f64;
            table[0][n * (n + 1) / 2 + k] = high;
            table[1][n * (n + 1) / 2 + k] = (row[k] - high as i128) as f64;
        }
        n += 1;
    }
    table
};

/// C(`degree`, k) for every k, for a degree up to 128.
#[inline(always)]
pub(crate) fn small_binomials(degree: usize) -> &'static [f64] {
    &PASCAL[0][degree * (degree + 1) / 2..][..=degree]
}

/// The factors from coefficients to the scaled form, as double-doubles.
pub(crate) struct Scales {
    pub high: Cow<'static, [f64]>,
    pub low: Cow<'static, [f64]>,
}

impl Scales {
    #[inline(always)]
    pub fn binomials(degree: usize) -> Self {
        if degree > TABULATED {
            return Self::by_recurrence(degree);
        }
        let low = &PASCAL[1][degree * (degree + 1) / 2..][..=degree];
        Self { high: small_binomials(degree).into(), low: low.into() }
    }

    #[cold]
    fn by_recurrence(degree: usize) -> Self {
        let mut high = vec![1.0; degree + 1];
        let mut low = vec![0.0; degree + 1];
        let mut binomial = DoubleDouble::from(1.0);
        for k in 1..=degree / 2 {
            binomial = binomial * DoubleDouble::from((degree + 1 - k) as f64) / DoubleDouble::from(k as f64);
            for index in [k, degree - k] {
                high[index] = binomial.high;
                low[index] = binomial.low;
            }
        }
        Self { high: high.into(), low: low.into() }
    }

    #[inline(always)]
    pub fn get(&self, k: usize) -> DoubleDouble {
        DoubleDouble { high: self.high[k], low: self.low[k] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_recurrence_agrees_with_the_exact_table() {
        let exact = Scales::binomials(TABULATED);
        let computed = Scales::by_recurrence(TABULATED);
        assert_eq!(small_binomials(4), [1.0, 4.0, 6.0, 4.0, 1.0]);
        for k in 0..=TABULATED {
            let difference = (exact.high[k] - computed.high[k]) + (exact.low[k] - computed.low[k]);
            assert!(difference.abs() <= 1e-29 * exact.high[k]);
        }
    }
}
