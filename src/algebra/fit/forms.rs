//! The scaled forms of all inputs, one after another, to be evaluated at candidates for common roots.

use super::problem::Problem;
use crate::algebra::roots::complex::folded::FoldedPoint;
use crate::numeric::linalg::norm::norm;
use crate::numeric::memory::with_scratch;
use std::ops::Range;

pub(crate) struct Forms<'a> {
    pub terms: &'a [f64],
    /// The change of each term that is one allowance; zero at a pin.
    pub sizes: &'a [f64],
    /// Where each input starts, and where the last ends.
    starts: &'a [f64],
}

impl Forms<'_> {
    /// Lends those of `problem`.
    #[inline(always)]
    pub fn with<R>(problem: &Problem, work: impl FnOnce(&Forms) -> R) -> R {
        let rows = problem.rows();
        with_scratch(2 * rows + problem.inputs.len() + 1, |scratch| {
            let (terms, scratch) = scratch.split_at_mut(rows);
            let (sizes, starts) = scratch.split_at_mut(rows);
            let mut row = 0;
            for (input, end) in problem.inputs.iter().zip(&mut starts[1..]) {
                let allowed = 1.0 / input.per_allowance();
                for (k, scale) in problem.basis.scales(input.len()).high.iter().enumerate() {
                    terms[row + k] = input.coefficients[k] * scale;
                    sizes[row + k] = allowed / input.weights[k] * scale;
                }
                row += input.len();
                *end = row as f64;
            }
            work(&Forms { terms, sizes, starts })
        })
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where input `i` is.
    #[inline]
    pub fn range(&self, i: usize) -> Range<usize> {
        self.starts[i] as u32 as usize..self.starts[i + 1] as u32 as usize
    }

    /// The least squared change, in allowances and the 2-norm, that makes every input vanish `at` a point. For a
    /// conjugate pair it is a bound from below, since the change must be real.
    pub fn price(&self, at: FoldedPoint) -> f64 {
        let modulus = at.modulus();
        let of = |i: usize| {
            let sizes = &self.sizes[self.range(i)];
            let terms = (0..sizes.len()).scan(1.0, |power, k| {
                let size = sizes[if at.is_outside { sizes.len() - 1 - k } else { k }];
                Some(size * std::mem::replace(power, *power * modulus))
            });
            let [value] = at.taylor(&self.terms[self.range(i)]);
            if value.l1_norm() == 0.0 { 0.0 } else { (value / norm(2.0, terms)).norm_sqr() }
        };
        (0..self.count()).map(of).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fit::limits::prepare;
    use crate::algebra::fit::problem::Work;
    use crate::common::polynomials::{backward_error, options};
    use crate::error::Name;
    use crate::{Basis, Root, Tolerance};

    /// A linear polynomial has one root, so the price of that root is its whole backward error.
    #[test]
    fn a_price_is_the_least_change_that_gives_the_root() {
        let options = options(Basis::Power, Tolerance::Relative(0.01));
        let p = [3.0, -2.0];
        let inputs = prepare(&[&p], |_| Name("p", None), &options).unwrap().0;
        for x in [-4.0, 0.3, 1.4, 9.0] {
            let price = |forms: &Forms| forms.price(FoldedPoint::new(x.into()));
            let price = Forms::with(&Problem::new(&options, &inputs, &Work::default()), price);
            let change = backward_error(Basis::Power, &p, &[Root::new(x.into(), 1)]);
            assert!((0.01 * price.sqrt() / change - 1.0).abs() < 1e-12);
        }
    }
}
