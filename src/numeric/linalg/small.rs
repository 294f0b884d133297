//! Systems in two or three unknowns, through nalgebra's closed forms.

use nalgebra::{Matrix2, Matrix3, Vector2};

/// The solution of a symmetric system with the entries [a₁₁, a₁₂, a₂₂], unless it is singular.
#[inline]
pub(crate) fn solve_symmetric([first, mixed, second]: [f64; 3], right: [f64; 2]) -> Option<[f64; 2]> {
    let solution = Matrix2::new(first, mixed, mixed, second).try_inverse()? * Vector2::from(right);
    (solution.x + solution.y).is_finite().then(|| solution.into())
}

/// The dual basis: vector k has the product 1 with vector k of `basis`, and 0 with the others. `None` if those are
/// dependent.
#[inline]
pub(crate) fn dual_basis(basis: [[f64; 3]; 3]) -> Option<[[f64; 3]; 3]> {
    let inverse = Matrix3::from(basis).try_inverse()?;
    inverse.sum().is_finite().then(|| inverse.transpose().into())
}

/// The eigenvalues of a symmetric matrix with the entries [a₁₁, a₁₂, a₂₂], the larger in size first; and the unit
/// eigenvector of that one.
pub(crate) fn principal_axis([first, mixed, second]: [f64; 3]) -> ([f64; 2], [f64; 2]) {
    let (mean, half) = (0.5 * (first + second), 0.5 * (first - second));
    let radius = Vector2::new(half, mixed).norm().copysign(mean);
    // Of the two forms of the vector, this one does not cancel.
    let vector = if half * radius >= 0.0 {
        Vector2::new(half + radius, mixed)
    } else {
        Vector2::new(mixed, radius - half)
    };
    ([mean + radius, mean - radius], vector.try_normalize(0.0).unwrap_or(Vector2::x()).into())
}
