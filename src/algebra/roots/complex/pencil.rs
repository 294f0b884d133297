//! Roots as the eigenvalues of a companion pencil.
//!
//! Jónsson's pencil A − xB has the Bernstein coefficients in the first row of A and ones under
//! its diagonal, and B − A is diagonal. So A − u(B − A) has the eigenvalues u = x/(1−x), and is
//! already in the form that QZ needs. Its diagonal holds the ratios of successive binomials. We
//! scale it so that those of the Newton polygon take their place (Van Barel and Tisseur 2018),
//! which keeps small roots accurate and serves the power basis too.

use crate::algebra::poly::newton_polygon::log_envelope;
use crate::error::Result;
use crate::numeric::linalg::matrix::Square;
use crate::numeric::linalg::qz;
use num_complex::Complex64;

/// QZ takes time cubic in the degree.
pub(crate) const MAX_PENCIL_DEGREE: usize = 1000;

/// The roots of `form`, whose end coefficients are not zero, or `None` if QZ does not converge.
pub(crate) fn eigenvalues(form: &[f64]) -> Result<Option<Vec<Complex64>>> {
    let n = form.len() - 1;
    let sizes: Vec<f64> = log_envelope(form).iter().map(|height| height.exp2()).collect();

    let mut a = Square::zeros(n)?;
    let mut b = Square::zeros(n)?;
    b[(0, 0)] = form[n] / sizes[n - 1];
    for j in 0..n {
        a[(0, j)] = -form[n - 1 - j] / sizes[n - 1 - j];
        if j > 0 {
            a[(j, j - 1)] = 1.0;
            b[(j, j)] = sizes[n - j] / sizes[n - 1 - j];
        }
    }

    Ok(qz::eigenvalues(a, b).filter(|roots| roots.iter().all(|root| root.is_finite())))
}
