//! The first attempt at all the roots: a point for each, moved until it seems to have arrived.

use super::aberth::{self, Stop, padded};
use super::disc::{Disc, Uncertainty, all_isolated, verify_discs};
use super::low_degree::{LOW_DEGREE, iterate_low};
use super::starts;
use crate::algebra::roots::count_of;
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::memory::with_scratch;
use num_complex::Complex64;

/// A converged point this near the axis, relative to its size, is tried as a real root. The
/// verification then decides.
pub(crate) const NEARLY_REAL: f64 = power_of_two(-30);

pub(crate) struct Points<'a> {
    re: &'a mut [f64],
    im: &'a mut [f64],
    degree: usize,
    /// Whether their last steps were short, and none was found crowded.
    pub have_converged: bool,
}

/// Gives `work` the points for `form`, whose end coefficients are not zero.
#[inline(always)]
pub(crate) fn with_points<R>(
    form: &[f64],
    by_radicals: bool,
    stop: Stop,
    work: impl FnOnce(&mut Points) -> R,
) -> R {
    let degree = form.len() - 1;
    with_scratch(2 * (padded(degree) + form.len()), |scratch| {
        let (re, scratch) = scratch.split_at_mut(padded(degree));
        let (im, scratch) = scratch.split_at_mut(padded(degree));
        if !by_radicals {
            starts::from_polygon(form, re, im, scratch);
        }

        let have_converged = match degree {
            ..=LOW_DEGREE => iterate_low(form, re, im, by_radicals, stop),
            _ => aberth::iterate(form, re, im, 0, stop),
        };
        work(&mut Points { re, im, degree, have_converged })
    })
}

impl Points<'_> {
    #[inline(always)]
    pub fn get(&self, k: usize) -> Complex64 {
        Complex64::new(self.re[k], self.im[k])
    }

    #[inline(always)]
    pub fn set(&mut self, k: usize, z: Complex64) {
        Complex64 { re: self.re[k], im: self.im[k] } = z;
    }

    #[inline(always)]
    pub fn swap(&mut self, a: usize, b: usize) {
        self.re.swap(a, b);
        self.im.swap(a, b);
    }

    /// Those from `first` on.
    #[inline(always)]
    pub fn from(&self, first: usize) -> impl ExactSizeIterator<Item = Complex64> {
        let [re, im] = [&self.re[first..self.degree], &self.im[first..self.degree]];
        re.iter().zip(im).map(|(&re, &im)| Complex64::new(re, im))
    }

    /// Lends a copy of them.
    #[inline(always)]
    pub fn with_copy<R>(&self, work: impl FnOnce(&mut Points) -> R) -> R {
        with_scratch(2 * self.re.len(), |scratch| {
            let (re, im) = scratch.split_at_mut(self.re.len());
            re.copy_from_slice(self.re);
            im.copy_from_slice(self.im);
            work(&mut Points { re, im, ..*self })
        })
    }

    /// Moves all but the first `held` on towards the roots of `form`.
    pub fn iterate(&mut self, form: &[f64], held: usize) {
        self.have_converged = aberth::iterate(form, self.re, self.im, held, Stop::Early);
    }

    /// Discs about those from `first` on, if they are verified roots of `form` and the discs are disjoint.
    #[inline]
    pub fn disjoint_discs(
        &self,
        first: usize,
        form: &[f64],
        uncertainty: Option<Uncertainty>,
    ) -> Option<Vec<Disc>> {
        // Keep the real points and those above the axis; without branches, which random roots would defeat.
        let mut discs = vec![Disc::at(Complex64::ZERO); self.degree];
        let mut count = 0;
        for Complex64 { re, im } in self.from(first) {
            let is_complex = im.abs() > NEARLY_REAL * re.abs();
            discs[count].centre = Complex64::new(re, im * f64::from(is_complex));
            count += usize::from(!is_complex | (im > 0.0));
        }
        discs.truncate(count);

        let is_complete =
            first + discs.iter().map(|disc| count_of(disc.centre)).sum::<usize>() == self.degree;
        (is_complete && verify_discs(form, uncertainty, &mut discs) && all_isolated(&discs)).then_some(discs)
    }
}
