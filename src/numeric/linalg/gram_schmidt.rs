//! Equations with orthogonal rows, by the modified method of Gram and Schmidt.

use super::dense::Dense;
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

struct Orthonormalising<'a>(&'a mut Dense);

impl Kernel for Orthonormalising<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let matrix = self.0;
        for done in 0..matrix.rows() {
            // The right side is set aside, so that products of whole rows leave it out.
            let row = matrix.row_mut(done);
            let target = std::mem::take(&mut row[0]);
            let scale = 1.0 / dot::<V>(row, row).sqrt();
            for block in row.as_chunks_mut().0 {
                *block = (V::from_array(*block) * V::splat(scale)).to_array();
            }

            for later in done + 1..matrix.rows() {
                let (row, Some(other)) = matrix.two_rows_mut(done, later) else { continue };
                let along = dot::<V>(row, other);
                for (own, block) in row.as_chunks().0.iter().zip(other.as_chunks_mut().0) {
                    *block =
                        V::from_array(*own).neg_mul_add(V::splat(along), V::from_array(*block)).to_array();
                }
                other[0] -= along * scale * target;
            }
            matrix.row_mut(done)[0] = scale * target;
        }
    }
}

/// Each row of `matrix` is the right side of an equation and then its entries. Makes those orthonormal, with the
/// same solutions.
pub(crate) fn orthonormalise(matrix: &mut Dense) {
    simd::run(Orthonormalising(matrix));
}
