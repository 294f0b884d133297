//! One polynomial: its values and its roots.

use super::arguments::{access, create, free, lend, output, polynomial, required, single};
use super::boundary::{guard, guard_in_line};
use super::options::{agcd_options, chosen};
use super::status::agcd_status;
use crate::error::{Error, Name, Result};
use crate::{Options, Root, find_roots, real_roots};

/// A borrowed polynomial.
#[repr(C)]
pub struct agcd_poly {
    pub coefficients: *const f64,
    /// The degree + 1.
    pub len: usize,
}

impl agcd_poly {
    /// The coefficients of item `index` of the argument `name`.
    pub(super) unsafe fn read<'a>(
        &self,
        options: &Options,
        name: &'static str,
        index: usize,
    ) -> Result<&'a [f64]> {
        polynomial(self.coefficients, self.len, options.domain.basis, Name(name, Some(index)))
    }
}

// SAFETY: the coefficients are only read.
unsafe impl Sync for agcd_poly {}

/// A root, in units of x. Lists are sorted by re, then im, and hold both of a conjugate pair.
#[repr(C)]
pub struct agcd_root {
    pub re: f64,
    /// Exactly 0 for a real root.
    pub im: f64,
    pub multiplicity: usize,
}

/// The roots of one polynomial.
pub struct agcd_roots(Vec<Root>);

/// The value of `p` at `x`, which have these names.
#[inline]
pub(super) fn checked_value(
    options: &Options,
    p: &[f64],
    x: f64,
    [p_name, x_name]: [Name; 2],
) -> Result<f64> {
    options.domain.basis.check(p, p_name)?;
    if !x.is_finite() {
        return Err(Error::invalid(format!("`{x_name}` is {x}; it must be finite")));
    }
    match options.domain.evaluate(p, x) {
        value if value.is_finite() => Ok(value),
        _ => Err(Error::limit(format!("the value at `{x_name}` = {x:?} does not fit in a double"))),
    }
}

/// Writes the value of `p` at `x`, in the basis and on the interval of `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_evaluate(
    p: *const f64,
    len: usize,
    options: *const agcd_options,
    x: f64,
    value: *mut f64,
) -> agcd_status {
    guard(|| {
        let value = single(value, f64::NAN, "value")?;
        let options = chosen(options);
        let names = [Name("p", None), Name("x", None)];
        *value = checked_value(options, polynomial(p, len, options.domain.basis, names[0])?, x, names)?;
        Ok(())
    })
}

/// Finds all the finite roots of `p`. Under a coefficient tolerance they are the roots of the
/// polynomial within it that has the fewest distinct roots found. Under a root tolerance they are
/// clusters; 0 merges only equal roots. A polynomial that is zero within the tolerance is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_find_roots(
    p: *const f64,
    len: usize,
    options: *const agcd_options,
    out: *mut *mut agcd_roots,
) -> agcd_status {
    create(out, || {
        let options = chosen(options);
        find_roots(polynomial(p, len, options.domain.basis, Name("p", None))?, options).map(agcd_roots)
    })
}

/// The roots, and in `count` their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_roots_data(roots: *const agcd_roots, count: *mut usize) -> *const agcd_root {
    match roots.as_ref() {
        Some(roots) => lend(Some(&roots.0), count),
        None => access(count, || required(roots, "roots").map(|roots| &roots.0[..])),
    }
}

/// Frees roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_roots_free(roots: *mut agcd_roots) {
    free(roots)
}

/// Writes the real roots of `p` on the closed interval of `options` to `roots`, in order, and their
/// number to `count`. `capacity` must be at least the degree. The noise at a point is the most that
/// `p` changes there if every coefficient moves as far as the tolerance lets it. Each connected stretch
/// on which `p` is within the noise gives one root, so double roots and roots at the ends are kept. Up
/// to degree 32 nothing is allocated. Under a root tolerance this selects from agcd_find_roots, and
/// adds any stretch within rounding that has no root near it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_real_roots(
    p: *const f64,
    len: usize,
    options: *const agcd_options,
    roots: *mut agcd_root,
    capacity: usize,
    count: *mut usize,
) -> agcd_status {
    guard_in_line(|_| {
        let count = single(count, 0, "count")?;
        let options = chosen(options);
        let p = polynomial(p, len, options.domain.basis, Name("p", None))?;
        *count =
            real_roots(p, options, output(roots.cast(), capacity.min(len - 1), Root::default(), "roots")?)?
                .len();
        Ok(())
    })
}
