//! The sorted roots of eight polynomials.

use super::inputs::{Inputs, sigma};
use super::schedule::{Answers, Polys};
use crate::algebra::fit::options::{Options, Tolerance};
use crate::algebra::fit::tolerance::Measure;
use crate::algebra::roots::Root;
use crate::numeric::simd::{Kernel, LANES, Lanes, Mask};

pub(crate) struct Roots<'a> {
    pub polys: &'a [Polys<'a, 1>; LANES],
    pub options: &'a Options,
    pub answers: &'a mut Answers<Root>,
}

impl Kernel for Roots<'_> {
    type Output = u8;

    #[inline(always)]
    fn run<V: Lanes>(self) -> u8 {
        let Inputs { len, form, sizes, allowed, discs } =
            Inputs::<V>::new(self.polys, 0, &Measure::for_roots(self.options));
        let (roots, mut verified) = discs.in_x(self.options.domain, sigma(self.options));
        if !matches!(self.options.tolerance, Tolerance::Root(_)) {
            verified = verified & discs.multiply_out_to(&form[..len], &sizes[..len], allowed);
        }
        let zero = V::splat(0.0);

        // Each root's place in its list is the number of roots before it.
        for root in &roots[..discs.degree] {
            let mut rank = zero;
            for other in &roots[..discs.degree] {
                let is_before = other.re.lt(root.re) | (other.re.le(root.re) & other.im.lt(root.im));
                rank = rank + V::select(is_before, V::splat(1.0), zero);
            }
            // Adding zero removes the sign of a zero.
            let rank = rank.to_array();
            let re = (root.re + zero).to_array();
            let im = (root.im + zero).to_array();
            for (lane, (len, answer)) in self.answers.iter_mut().enumerate() {
                (*len, answer[rank[lane] as u8 as usize]) =
                    (discs.degree, Root { re: re[lane], im: im[lane], multiplicity: 1 });
            }
        }
        verified.bits()
    }
}
