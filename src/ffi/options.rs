//! Options.

use super::arguments::{array, free, into_handle, required_mut};
use super::boundary::{guard, guard_value};
use super::status::agcd_status;
use crate::error::{Error, Name, Result};
use crate::numeric::memory;
use crate::{Basis, Options, RootFinder, Tolerance, Weighting};

/// Settings for the polynomial calls. NULL means the defaults: the Bernstein basis on [0, 1], a
/// relative tolerance of 1e-10, the 2-norm and uniform weights. Distances use the weighted norm
/// |v| = (sum |alpha_i v_i|^r)^(1/r) on the coefficients. In the power basis, while no tolerance,
/// degree or weights are set, changes must also stay within 1e-10 under AGCD_WEIGHTS_UNIT_FREE. A
/// setter that fails changes nothing.
pub struct agcd_options(Options);

/// |P - P~| <= value * |P| for each input. The value is below 1.
pub const AGCD_TOLERANCE_RELATIVE: i32 = 0;
/// |P - P~| <= value. Under the infinity norm this bounds a Bernstein polynomial on its interval.
pub const AGCD_TOLERANCE_ABSOLUTE: i32 = 1;
/// The paper's sigma, in units of x: roots within sigma cluster, and clusters within 2 sigma match.
pub const AGCD_TOLERANCE_ROOT: i32 = 2;
/// alpha_i = 1.
pub const AGCD_WEIGHTS_UNIFORM: i32 = 0;
/// alpha_i = 1/|p_i|, as in the paper. Zeros stay zero.
pub const AGCD_WEIGHTS_PROPORTIONAL: i32 = 1;
/// alpha_i = 1/h_i, where h is the Newton polygon: the least log-concave sequence above |p_i|. In the
/// power basis the answer then does not depend on the unit of x, so choose this with your tolerance.
/// Zeros at either end stay zero.
pub const AGCD_WEIGHTS_UNIT_FREE: i32 = 2;
/// Aberth's iteration, with the pencil where that cannot be verified.
pub const AGCD_ROOT_FINDER_AUTO: i32 = 0;
/// The paper's companion pencil, for at most the work of two inputs of degree 1000.
pub const AGCD_ROOT_FINDER_PENCIL: i32 = 1;
/// Bernstein polynomials on the interval.
pub const AGCD_BASIS_BERNSTEIN: i32 = 0;
/// Powers of x, constant term first.
pub const AGCD_BASIS_POWER: i32 = 1;

/// The caller's options, or the defaults.
#[inline]
pub(super) unsafe fn chosen<'a>(options: *const agcd_options) -> &'a Options {
    static DEFAULT: Options = Options::new();
    options.as_ref().map_or(&DEFAULT, |options| &options.0)
}

unsafe fn set(
    options: *mut agcd_options,
    change: impl FnOnce(&mut Options) -> Result<&mut Options>,
) -> agcd_status {
    guard(|| change(&mut required_mut(options, "options")?.0).map(drop))
}

fn unknown(name: &str, value: i32) -> Error {
    Error::invalid(format!("`{name}` is {value}, which is not one of its constants"))
}

/// New options with the defaults, or NULL if memory runs out.
#[unsafe(no_mangle)]
pub extern "C" fn agcd_options_new() -> *mut agcd_options {
    guard_value(std::ptr::null_mut(), || into_handle(agcd_options(Options::new())))
}

/// A copy of `options`, or of the defaults for NULL. It is NULL if memory runs out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_copy(options: *const agcd_options) -> *mut agcd_options {
    guard_value(std::ptr::null_mut(), || {
        let options = chosen(options);
        memory::ensure(options.weights.iter().map(|weights| size_of_val(&weights[..])).sum())?;
        into_handle(agcd_options(options.clone()))
    })
}

/// Frees options. Results do not refer to them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_free(options: *mut agcd_options) {
    free(options)
}

/// Sets a tolerance of an AGCD_TOLERANCE_ kind, and drops a fixed degree. A coefficient tolerance
/// below rounding error, 4 * DBL_EPSILON * |P|, is raised to that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_set_tolerance(
    options: *mut agcd_options,
    kind: i32,
    value: f64,
) -> agcd_status {
    set(options, |options| match kind {
        AGCD_TOLERANCE_RELATIVE => options.set_tolerance(Tolerance::Relative(value)),
        AGCD_TOLERANCE_ABSOLUTE => options.set_tolerance(Tolerance::Absolute(value)),
        AGCD_TOLERANCE_ROOT => options.set_tolerance(Tolerance::Root(value)),
        _ => Err(unknown("kind", kind)),
    })
}

/// In place of a tolerance, asks for the nearest inputs that share a divisor of this degree. The
/// largest relative distance is minimised. Root finding ignores this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_set_degree(options: *mut agcd_options, degree: usize) -> agcd_status {
    set(options, |options| options.set_degree(degree))
}

/// Sets the AGCD_BASIS_ of the inputs and of the results.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_set_basis(options: *mut agcd_options, basis: i32) -> agcd_status {
    set(options, |options| match basis {
        AGCD_BASIS_BERNSTEIN => Ok(options.set_basis(Basis::Bernstein)),
        AGCD_BASIS_POWER => Ok(options.set_basis(Basis::Power)),
        _ => Err(unknown("basis", basis)),
    })
}

/// Sets the interval of the Bernstein basis, with a < b. agcd_real_roots searches it in either basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_set_interval(
    options: *mut agcd_options,
    a: f64,
    b: f64,
) -> agcd_status {
    set(options, |options| options.set_interval(a, b))
}

/// Sets r in the norm: at least 1, or INFINITY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_set_norm(options: *mut agcd_options, r: f64) -> agcd_status {
    set(options, |options| options.set_norm(r))
}

/// Sets the AGCD_WEIGHTS_ of the inputs that have none of their own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_set_weighting(
    options: *mut agcd_options,
    weighting: i32,
) -> agcd_status {
    set(options, |options| match weighting {
        AGCD_WEIGHTS_UNIFORM => Ok(options.set_weighting(Weighting::Uniform)),
        AGCD_WEIGHTS_PROPORTIONAL => Ok(options.set_weighting(Weighting::Proportional)),
        AGCD_WEIGHTS_UNIT_FREE => Ok(options.set_weighting(Weighting::UnitFree)),
        _ => Err(unknown("weighting", weighting)),
    })
}

/// Gives input `which` one positive weight for each coefficient; they are copied. INFINITY pins a
/// coefficient, which then does not move and is left out of |P|. A `len` of 0 removes the weights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_set_weights(
    options: *mut agcd_options,
    which: usize,
    alpha: *const f64,
    len: usize,
) -> agcd_status {
    set(options, |options| {
        let name = Name("alpha", None);
        Basis::Power.check_len(len.max(1), name)?;
        options.set_weights(which, array(alpha, len, name)?)
    })
}

/// Sets the AGCD_ROOT_FINDER_.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_set_root_finder(
    options: *mut agcd_options,
    finder: i32,
) -> agcd_status {
    set(options, |options| match finder {
        AGCD_ROOT_FINDER_AUTO => Ok(options.set_root_finder(RootFinder::Auto)),
        AGCD_ROOT_FINDER_PENCIL => Ok(options.set_root_finder(RootFinder::Pencil)),
        _ => Err(unknown("finder", finder)),
    })
}

/// Under a root tolerance, a nonzero `pin` keeps the unmatched clusters as roots of the nearby
/// polynomials, as step 5 of the paper does. By default they move wherever that brings the
/// coefficients nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_options_set_pin_other_roots(
    options: *mut agcd_options,
    pin: i32,
) -> agcd_status {
    set(options, |options| Ok(options.set_pin_other_roots(pin != 0)))
}
