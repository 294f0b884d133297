//! The approximate GCD and its accessors.

use super::arguments::{access, array, create, free, polynomial, required};
use super::boundary::guard_value;
use super::options::{agcd_options, chosen};
use super::roots::{agcd_poly, agcd_root};
use super::status::agcd_status;
use crate::algebra::fit::limits::check_count;
use crate::error::{Name, Result};
use crate::{Gcd, gcd, gcd_many};

/// An approximate GCD. In its accessors, `which` is an input's place in the call: 0 for P and 1 for
/// Q. Most of them compute their answer when first asked, and so can fail.
pub struct agcd_result(pub(super) Gcd);

unsafe fn of<'a>(result: *const agcd_result) -> Result<&'a Gcd> {
    required(result, "result").map(|result| &result.0)
}

/// Finds the approximate GCD of `p` and `q`. Under a coefficient tolerance it has the highest
/// degree found for which every input is verified to be within the tolerance of gcd * cofactor. A
/// root at infinity is never common: a quadratic stored as a cubic is a quadratic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_compute(
    p: *const f64,
    p_len: usize,
    q: *const f64,
    q_len: usize,
    options: *const agcd_options,
    out: *mut *mut agcd_result,
) -> agcd_status {
    create(out, || {
        let options = chosen(options);
        let read = |pointer, len, name| polynomial(pointer, len, options.domain.basis, Name(name, None));
        gcd(read(p, p_len, "p")?, read(q, q_len, "q")?, options).map(agcd_result)
    })
}

/// As agcd_compute, for 1 to 1024 polynomials. One that is zero, or within an absolute tolerance
/// of zero, is divided by anything; they must not all be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_compute_many(
    polys: *const agcd_poly,
    count: usize,
    options: *const agcd_options,
    out: *mut *mut agcd_result,
) -> agcd_status {
    create(out, || {
        check_count(count)?;
        let options = chosen(options);
        let read = |(k, poly): (usize, &agcd_poly)| poly.read(options, "polys", k);
        let polys: Result<Vec<&[f64]>> =
            array(polys, count, Name("polys", None))?.iter().enumerate().map(read).collect();
        gcd_many(&polys?, options).map(agcd_result)
    })
}

/// Frees a result and every array that it lent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_free(result: *mut agcd_result) {
    free(result)
}

/// The degree of the divisor: 0 for coprime inputs, and for a NULL result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_degree(result: *const agcd_result) -> usize {
    result.as_ref().map_or_else(|| guard_value(0, || of(result).map(Gcd::degree)), |result| result.0.degree())
}

/// The divisor's degree + 1 coefficients. The largest magnitude is 1, and the last nonzero one is positive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_gcd(result: *const agcd_result, len: *mut usize) -> *const f64 {
    access(len, || of(result)?.coefficients())
}

/// The divisor's roots. Under a coefficient tolerance, roots merge if the inputs stay within it;
/// they are then those of a nearby divisor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_roots(
    result: *const agcd_result,
    count: *mut usize,
) -> *const agcd_root {
    access(count, || of(result)?.roots())
}

/// The polynomial near an input that the divisor divides: gcd * cofactor, as long as the input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_nearby(
    result: *const agcd_result,
    which: usize,
    len: *mut usize,
) -> *const f64 {
    access(len, || of(result)?.nearby(which))
}

/// An input's cofactor: shorter than the input by the degree, but never empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_cofactor(
    result: *const agcd_result,
    which: usize,
    len: *mut usize,
) -> *const f64 {
    access(len, || of(result)?.cofactor(which))
}

/// |P - P~| for an input, in the chosen norm and weights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_distance(result: *const agcd_result, which: usize) -> f64 {
    guard_value(f64::NAN, || of(result)?.distance(which))
}

/// The paper's rho(P, P~): the r-norm, unweighted, of how far the roots moved under their best
/// matching. It is 0 for an input that is zero within the tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_root_distance(result: *const agcd_result, which: usize) -> f64 {
    guard_value(f64::NAN, || of(result)?.root_distance(which))
}

/// To first order, the most that the divisor's direction turns for a relative change of the inputs
/// in their weighted 2-norms. It is 0 at degree 0, and huge if a higher degree is near.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_condition(result: *const agcd_result) -> f64 {
    guard_value(f64::NAN, || of(result)?.condition())
}

/// 1 if a higher degree is proved impossible within the coefficient tolerance, 0 if that is not
/// proved, and -1 on failure. It is 0 where noise was taken for degree elevation. Without such a
/// tolerance, 1 only if an input has no higher degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_is_maximal(result: *const agcd_result) -> i32 {
    guard_value(-1, || of(result)?.is_maximal().map(i32::from))
}

/// The degree that an input was taken to have, or -1 on failure. It is below the stored one if the
/// input is degree-elevated, exactly or within its noise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_input_degree(result: *const agcd_result, which: usize) -> i32 {
    guard_value(-1, || of(result)?.input_degree(which).map(|degree| degree as i32))
}

/// 1 if the bound on work ended the search while it had more to try, 0 if not, and -1 on failure. A
/// higher degree may then exist or, for a fixed degree, nearer inputs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_is_cut_short(result: *const agcd_result) -> i32 {
    guard_value(-1, || Ok(of(result)?.is_cut_short().into()))
}

/// The clusters of an input's roots; none for a zero input. Needs a root tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_clusters(
    result: *const agcd_result,
    which: usize,
    count: *mut usize,
) -> *const agcd_root {
    access(count, || of(result)?.clusters(which))
}

/// The cluster of an input that each common root came from: one entry for each degree, in the order
/// of agcd_result_roots. Entries at the same place for P and Q are a matched pair. A zero input has
/// none. Needs a root tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_result_matched(
    result: *const agcd_result,
    which: usize,
    count: *mut usize,
) -> *const agcd_root {
    access(count, || of(result)?.matched(which))
}
