//! A polynomial p with a bound N on its noise: the band from p − N to p + N.
//!
//! Both are scaled forms in u, which is t/(1 − t) in the Bernstein basis and x in the power basis. N is
//! taken at |u|. Where |u| > 1 they are read backwards, in 1/u, so that nothing overflows at any degree.
//! Values are therefore known up to a positive factor, which is the same for p and N.

use super::bracket::bracketed;
use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::coefficient::{Coefficients, ReversedIf};
use crate::algebra::poly::horner;
use crate::numeric::linalg::double_double::DoubleDouble;

/// Tuning: Newton's method starts once the ends of a bracket are within this ratio.
const NARROW_RATIO: f64 = 4.0;
/// Splitting halves the range of exponents, of which there are 2¹¹, after as many steps away from 0.
const MAX_NARROWINGS: usize = 26;

#[derive(Clone, Copy)]
pub(crate) struct Band<'a> {
    pub basis: Basis,
    pub form: &'a [f64],
    pub noise: &'a [f64],
    /// What rounding left out of each term of the form. With these, p is evaluated in double-double.
    pub remainders: Option<&'a [f64]>,
}

/// Evaluation by Horner's rule loses up to this share of the terms' magnitudes, and usually far under half.
#[inline(always)]
pub(crate) fn evaluation_rounding(len: usize) -> f64 {
    len as f64 * f64::EPSILON
}

/// Where to split a range: in the middle of its exponents if they differ much.
pub(super) fn middle(start: f64, end: f64) -> f64 {
    match (start, end) {
        (..0.0, ..=0.0) => -middle(-end, -start),
        (..0.0, _) => 0.0,
        (0.0, _) => (end * end.min(0.5)).clamp(f64::MIN_POSITIVE.min(end), 1.0),
        _ if end > NARROW_RATIO * start => start.sqrt() * end.sqrt(),
        _ => start + 0.5 * (end - start),
    }
}

/// The Bernstein coefficients on [`from`, `to`] of Σ cₖwᵏ, by Horner's rule on whole polynomials. The
/// ends have one sign, so this rounds as an evaluation does.
fn restrict(form: ReversedIf, from: f64, to: f64, piece: &mut [f64]) {
    piece[0] = form.get(form.degree());
    for degree in 1..piece.len() {
        let term = form.get(form.degree() - degree);
        let per_degree = 1.0 / degree as f64;
        piece[degree] = piece[degree - 1] * to + term;
        for k in (1..degree).rev() {
            piece[k] =
                ((degree - k) as f64 * from * piece[k] + k as f64 * to * piece[k - 1]) * per_degree + term;
        }
        piece[0] = piece[0] * from + term;
    }
}

/// As [`restrict`] in double-double, for terms given as two parts. `lows` is room for the second parts.
fn restrict_accurately(terms: [ReversedIf; 2], ends: [f64; 2], piece: &mut [f64], lows: &mut [f64]) {
    let last = piece.len() - 1;
    (piece[0], lows[0]) = (terms[0].get(last), terms[1].get(last));
    for degree in 1..=last {
        let term = DoubleDouble { high: terms[0].get(last - degree), low: terms[1].get(last - degree) };
        let [from, to] = ends.map(|end| DoubleDouble::from(end) / (degree as f64).into());
        for k in (0..=degree).rev() {
            // At either end of the piece one of the two counts is zero.
            let times = |j: usize, count: usize| {
                DoubleDouble { high: piece[j], low: lows[j] } * (count as f64).into()
            };
            let sum = times(k.min(degree - 1), degree - k) * from + times(k.saturating_sub(1), k) * to + term;
            DoubleDouble { high: piece[k], low: lows[k] } = DoubleDouble::sum(sum.high, sum.low);
        }
    }
}

impl Band<'_> {
    pub fn degree(self) -> usize {
        self.form.len() - 1
    }

    /// Whether |u| > 1 at `x`.
    fn is_outside(self, x: f64) -> bool {
        if self.basis == Basis::Power { x.abs() > 1.0 } else { x > 0.5 }
    }

    /// u at `x`, or if `outside` 1/u.
    fn folded(self, x: f64, outside: bool) -> f64 {
        let denominator = if self.basis == Basis::Power { 1.0 } else { 1.0 - x };
        if outside { denominator / x } else { x / denominator }
    }

    /// The sign that folding takes from p at `x`: that of xⁿ.
    fn lost_sign(self, x: f64, outside: bool) -> f64 {
        if outside && x < 0.0 && self.degree() % 2 == 1 { -1.0 } else { 1.0 }
    }

    /// The value and the slope in x of `form`, up to the common factor.
    fn evaluate(self, form: &[f64], x: f64) -> (f64, f64) {
        let outside = self.is_outside(x);
        let w = self.folded(x, outside);
        let degree = self.degree() as f64;
        let (value, by_w) = horner::power(ReversedIf(form, outside), w);

        // The factor is 1 or xⁿ in the power basis, and (1 − t)ⁿ or tⁿ in the Bernstein basis.
        let slope = match (self.basis, outside) {
            (Basis::Power, false) => by_w,
            (Basis::Power, true) => (degree * value - w * by_w) * w,
            (Basis::Bernstein, false) => (by_w * (1.0 + w) - degree * value) * (1.0 + w),
            (Basis::Bernstein, true) => (degree * value - by_w * (1.0 + w)) * (1.0 + w),
        };
        let sign = self.lost_sign(x, outside);
        (sign * value, sign * slope)
    }

    fn value_and_slope(self, x: f64) -> (f64, f64) {
        let (value, slope) = self.evaluate(self.form, x);
        let Some(remainders) = self.remainders else { return (value, slope) };
        let outside = self.is_outside(x);
        let of_form = horner::accurately(ReversedIf(self.form, outside), self.folded(x, outside).into()).0.re;
        (self.lost_sign(x, outside) * of_form + self.evaluate(remainders, x).0, slope)
    }

    pub fn value(self, x: f64) -> f64 {
        self.value_and_slope(x).0
    }

    pub fn noise_at(self, x: f64) -> f64 {
        self.evaluate(self.noise, x.abs()).0
    }

    /// Whether p is within `share` of the noise at `x`.
    pub fn holds_zero(self, x: f64, share: f64) -> bool {
        self.value(x).abs() <= share * self.noise_at(x)
    }

    /// The root of p − `level`·N between `start` and `end`, where it is `rising` or falling.
    pub fn root(self, level: f64, (mut start, mut end): (f64, f64), rising: bool) -> f64 {
        let function = |x: f64| {
            let (value, slope) = self.value_and_slope(x);
            let (noise, noise_slope) =
                if level == 0.0 { (0.0, 0.0) } else { self.evaluate(self.noise, x.abs()) };
            (value - level * noise, slope - level * noise_slope * x.signum())
        };

        // Newton's method gains only a bit a step on a root that is far smaller than its bracket.
        for _ in 0..MAX_NARROWINGS {
            if start.abs().max(end.abs()) <= NARROW_RATIO * start.abs().min(end.abs())
                && start.signum() == end.signum()
            {
                break;
            }
            let x = middle(start, end);
            match function(x).0 {
                0.0 => return x,
                value if (value < 0.0) == rising => start = x,
                _ => end = x,
            }
        }
        bracketed(function, (start, end), rising, middle(start, end))
    }

    /// Writes Bernstein coefficients of p and N on a range that has neither 0 nor |u| = 1 inside it.
    pub fn restrict(self, start: f64, end: f64, values: &mut [f64], noise: &mut [f64]) {
        let outside = self.is_outside(start) || self.is_outside(end);
        let [from, to] = [start, end].map(|x| self.folded(x, outside));
        match self.remainders {
            None => restrict(ReversedIf(self.form, outside), from, to, values),
            Some(remainders) => {
                let terms = [self.form, remainders].map(|part| ReversedIf(part, outside));
                restrict_accurately(terms, [from, to], values, noise)
            }
        }
        restrict(ReversedIf(self.noise, outside), from.abs(), to.abs(), noise);

        let sign = self.lost_sign(start, outside);
        values.iter_mut().for_each(|value| *value *= sign);
    }

    /// The band of the derivative, over the degree, kept in `room`.
    pub fn derivative(self, room: &mut [f64]) -> Band<'_> {
        let degree = self.degree();
        let (form, noise) = room[..2 * degree].split_at_mut(degree);
        let per_degree = 1.0 / degree as f64;
        for k in 0..degree {
            // d/dt of tᵏ(1 − t)ⁿ⁻ᵏ has a term from each of its two factors.
            let rise = (k + 1) as f64 * per_degree;
            let fall = if self.basis == Basis::Power { 0.0 } else { (degree - k) as f64 * per_degree };
            form[k] = rise * self.form[k + 1] - fall * self.form[k];
            noise[k] = rise * self.noise[k + 1] + fall * self.noise[k];
        }
        Band { basis: self.basis, form, noise, remainders: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// (x − 1)¹² has exact coefficients, and near 1 they cancel by twenty digits.
    #[test]
    fn remainders_bring_values_and_pieces_to_full_accuracy() {
        let scales = Basis::Bernstein.scales(13).high;
        let form: Vec<f64> = (0..13).map(|k| (-1f64).powi(k as i32) * scales[k]).collect();
        let band = Band { basis: Basis::Power, form: &form, noise: &[0.0; 13], remainders: Some(&[0.0; 13]) };
        let [mut values, mut noise] = [[0.0; 13]; 2];
        band.restrict(0.9375, 0.96875, &mut values, &mut noise);
        for (k, value) in (0..).zip(values) {
            assert!((value / 2f64.powi(-48 - k) - 1.0).abs() < 1e-9, "{values:?}");
        }
        assert!((band.value(0.97) / 0.03f64.powi(12) - 1.0).abs() < 1e-9);
    }
}
