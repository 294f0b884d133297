//! Real roots with their multiplicities, from those of the derivatives, with no allocation.
//!
//! Between roots of P′, P is monotone. A root of P′ of multiplicity m at which P is zero within
//! the noise is a root of P of multiplicity m + 1, known as accurately as the simple root of the
//! m-th derivative that it came from.

use super::bracket::bracketed;
use crate::poly::basis::Basis;
use crate::poly::domain::Domain;
use crate::poly::horner;
use crate::roots::Root;

/// A derivative of the polynomial, with a bound on its noise in the same basis.
struct Level<const LEN: usize> {
    basis: Basis,
    len: usize,
    coefficients: [f64; LEN],
    noise: [f64; LEN],
}

impl<const LEN: usize> Level<LEN> {
    /// The derivative of this order, up to a positive constant.
    fn new(basis: Basis, coefficients: &[f64], noise: &[f64], order: usize) -> Self {
        let mut level = Self { basis, len: coefficients.len(), coefficients: [0.0; LEN], noise: [0.0; LEN] };
        level.coefficients[..level.len].copy_from_slice(coefficients);
        level.noise[..level.len].copy_from_slice(noise);
        for _ in 0..order {
            level.len -= 1;
            let Self { coefficients: a, noise: e, len, .. } = &mut level;
            for k in 0..*len {
                (a[k], e[k]) = match basis {
                    Basis::Bernstein => (a[k + 1] - a[k], e[k + 1] + e[k]),
                    Basis::Power => (a[k + 1] * (k + 1) as f64, e[k + 1] * (k + 1) as f64),
                };
            }
        }
        level
    }

    #[inline(always)]
    fn evaluate(&self, coefficients: &[f64; LEN], x: f64) -> (f64, f64) {
        match self.basis {
            Basis::Bernstein => horner::bernstein(&coefficients[..self.len], x),
            Basis::Power => horner::power(&coefficients[..self.len], x),
        }
    }

    /// Writes its roots to `roots`, given those of its derivative, and returns their number.
    fn roots(&self, (start, end): (f64, f64), turns: &[Root], roots: &mut [Root; LEN]) -> usize {
        let end_point = |re| Root { re, im: 0.0, multiplicity: 0 };
        let first = (turns.first().is_none_or(|turn| turn.re > start)).then(|| end_point(start));
        let last = (turns.last().is_none_or(|turn| turn.re < end)).then(|| end_point(end));
        let mut count = 0;
        let mut all_zero = true;
        // The previous point, its value, and whether that is zero within the noise.
        let mut previous: Option<(Root, f64, bool)> = None;
        for point in first.into_iter().chain(turns.iter().copied()).chain(last) {
            let value = self.evaluate(&self.coefficients, point.re).0;
            let is_zero = value.abs() <= self.evaluate(&self.noise, point.re.abs()).0;
            all_zero &= is_zero;
            let before = previous.replace((point, value, is_zero));
            // An end that is zero only within the noise gives way to a true crossing beside it.
            let crossing = before.filter(|&(other, other_value, other_is_zero)| {
                let is_firm = |point: Root, is_zero: bool| !is_zero || point.multiplicity == 0;
                let opposite = (value < 0.0 && other_value > 0.0) || (value > 0.0 && other_value < 0.0);
                opposite
                    && !(is_zero && other_is_zero)
                    && is_firm(point, is_zero)
                    && is_firm(other, other_is_zero)
            });
            if let Some((other, other_value, other_is_zero)) = crossing {
                let guess = other.re + (point.re - other.re) * (other_value / (other_value - value));
                let re = bracketed(
                    |x| self.evaluate(&self.coefficients, x),
                    (other.re, point.re),
                    value > 0.0,
                    guess,
                );
                count -= usize::from(other_is_zero);
                roots[count] = Root { re, im: 0.0, multiplicity: 1 };
                count += 1;
            } else if is_zero && before.is_some_and(|(_, _, was_zero)| was_zero) {
                // The function stays within the noise from the last root to here: they are one.
                let root = &mut roots[count - 1];
                let share =
                    point.multiplicity as f64 / (root.multiplicity - 1 + point.multiplicity).max(1) as f64;
                root.re += share * (point.re - root.re);
                root.multiplicity += point.multiplicity;
            } else if is_zero {
                roots[count] = Root { multiplicity: point.multiplicity + 1, ..point };
                count += 1;
            }
        }
        // Zero throughout, as the derivatives of a degree-elevated polynomial are.
        if all_zero { 0 } else { count }
    }
}

/// Calls `found` with each root on the interval, in order. `noise` bounds the change of each
/// coefficient, and `LEN` exceeds their number.
pub(crate) fn all_roots<const LEN: usize>(
    domain: Domain,
    coefficients: &[f64],
    noise: &[f64],
    mut found: impl FnMut(Root),
) {
    let ends = if domain.basis == Basis::Power { (domain.start, domain.end) } else { (0.0, 1.0) };
    let mut roots = [Root::default(); LEN];
    let mut count = 0;
    for order in (0..coefficients.len() - 1).rev() {
        let turns = roots;
        count = Level::<LEN>::new(domain.basis, coefficients, noise, order).roots(
            ends,
            &turns[..count],
            &mut roots,
        );
    }
    for root in &roots[..count] {
        found(Root {
            re: if domain.basis == Basis::Power { root.re } else { domain.at(root.re, 1.0 - root.re) },
            ..*root
        });
    }
}
