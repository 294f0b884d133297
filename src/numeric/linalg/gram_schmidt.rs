//! Equations with orthogonal rows, by the modified method of Gram and Schmidt.

use crate::numeric::simd::{self, Kernel, LANES, Lanes};

/// Of whole vectors.
#[inline(always)]
fn dot<V: Lanes>(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = V::splat(0.0);
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks().0) {
        sums = V::from_array(*a).mul_add(V::from_array(*b), sums);
    }
    let [a, b, c, d, e, f, g, h] = sums.to_array();
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

struct Orthonormalising<'a> {
    rows: &'a mut [f64],
    stride: usize,
    lengths: &'a mut [f64],
}

impl Kernel for Orthonormalising<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { mut rows, stride, lengths } = self;
        let mut lengths = lengths.iter_mut();
        while let Some((row, later)) = rows.split_at_mut_checked(stride) {
            // The right side is set aside, so that products of whole rows leave it out.
            let target = std::mem::take(&mut row[0]);
            let length = dot::<V>(row, row).sqrt();
            let scale = 1.0 / length;
            for block in row.as_chunks_mut().0 {
                *block = (V::from_array(*block) * V::splat(scale)).to_array();
            }

            let mut others = &mut *later;
            while let Some((other, rest)) = others.split_at_mut_checked(stride) {
                let along = dot::<V>(row, other);
                for (own, block) in row.as_chunks().0.iter().zip(other.as_chunks_mut().0) {
                    *block =
                        V::from_array(*own).neg_mul_add(V::splat(along), V::from_array(*block)).to_array();
                }
                other[0] -= along * scale * target;
                others = rest;
            }
            row[0] = scale * target;
            lengths.next().into_iter().for_each(|product| *product *= length);
            rows = later;
        }
    }
}

/// Each of `rows` is the right side of an equation and then its entries, padded to a `stride` of whole vectors.
/// Makes the entries orthonormal, with the same solutions. Any `lengths` are multiplied by what each row is divided by.
#[inline]
pub(crate) fn orthonormalise(rows: &mut [f64], stride: usize, lengths: &mut [f64]) {
    debug_assert!(stride > 0 && stride.is_multiple_of(LANES));
    simd::run(Orthonormalising { rows, stride, lengths });
}
