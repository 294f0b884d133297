//! Equations with orthogonal rows, by the modified method of Gram and Schmidt.

use super::float::dot;

/// Takes from each of the first `count` equations its part along those before it. They start `stride` apart, and each
/// is its right side and then `len` entries. `finish` gets each in turn, with one over its squared length.
#[inline(always)]
pub(crate) fn orthogonalise(
    equations: &mut [f64],
    [count, len, stride]: [usize; 3],
    mut finish: impl FnMut(&mut [f64], f64),
) {
    for done in 0..count {
        let (row, later) = equations[done * stride..].split_at_mut(stride);
        let row = &mut row[..=len];
        let per_square = 1.0 / dot(&row[1..], &row[1..]);
        for index in 0..count - done - 1 {
            let other = &mut later[index * stride..][..=len];
            let along = dot(&row[1..], &other[1..]) * per_square;
            other.iter_mut().zip(&*row).for_each(|(entry, own)| *entry -= along * own);
        }
        finish(row, per_square);
    }
}
