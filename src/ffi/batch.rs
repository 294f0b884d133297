//! Many problems in one call.

use super::arguments::{access, array, create, free, required};
use super::boundary::{guard, prepare_threads};
use super::options::{agcd_options, chosen};
use super::roots::{agcd_poly, agcd_root};
use super::status::agcd_status;
use crate::batch::calls::{divisor_of_each, roots_of_each};
use crate::batch::schedule::check_count;
use crate::error::{Error, Name, Result};
use crate::{Batch, Root};

/// The outcome of each problem of a batch. The answers agree with single calls within their
/// accuracy, and do not depend on the other problems or on the number of threads.
pub struct agcd_batch(Outcomes);

enum Outcomes {
    Roots(Batch<Root>),
    Divisors(Batch<f64>),
}

impl agcd_batch {
    #[inline]
    fn roots(&self, index: usize) -> Result<&[Root]> {
        match &self.0 {
            Outcomes::Roots(batch) => batch.get(index),
            Outcomes::Divisors(_) => Err(Error::invalid("`batch` holds divisors, not roots")),
        }
    }

    #[inline]
    fn divisor(&self, index: usize) -> Result<&[f64]> {
        match &self.0 {
            Outcomes::Divisors(batch) => batch.get(index),
            Outcomes::Roots(_) => Err(Error::invalid("`batch` holds roots, not divisors")),
        }
    }

    fn outcome(&self, index: usize) -> Result<()> {
        match &self.0 {
            Outcomes::Roots(batch) => batch.get(index).map(drop),
            Outcomes::Divisors(batch) => batch.get(index).map(drop),
        }
    }
}

/// agcd_find_roots for each of up to 1e9 polynomials. Up to degree 8 they are solved one to a vector
/// lane. A bad problem fails alone, and the call succeeds. `threads` is 1 to stay on the caller's
/// thread, or 0 for one on each core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_find_roots_batch(
    polys: *const agcd_poly,
    count: usize,
    options: *const agcd_options,
    threads: usize,
    out: *mut *mut agcd_batch,
) -> agcd_status {
    create(out, || {
        check_count(count)?;
        prepare_threads(threads);
        let polys = array(polys, count, Name("polys", None))?;
        let options = chosen(options);
        let read = |k: usize| Ok([polys[k].read(options, "polys", k)?]);
        Ok(agcd_batch(Outcomes::Roots(roots_of_each(count, read, options, threads)?)))
    })
}

/// The divisor that agcd_compute finds for each pair p[i], q[i]; otherwise as agcd_find_roots_batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_compute_batch(
    p: *const agcd_poly,
    q: *const agcd_poly,
    count: usize,
    options: *const agcd_options,
    threads: usize,
    out: *mut *mut agcd_batch,
) -> agcd_status {
    create(out, || {
        check_count(count)?;
        prepare_threads(threads);
        let p = array(p, count, Name("p", None))?;
        let q = array(q, count, Name("q", None))?;
        let options = chosen(options);
        let read = |k: usize| Ok([p[k].read(options, "p", k)?, q[k].read(options, "q", k)?]);
        Ok(agcd_batch(Outcomes::Divisors(divisor_of_each(count, read, options, threads)?)))
    })
}

/// Frees a batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_batch_free(batch: *mut agcd_batch) {
    free(batch)
}

/// The status of one problem. If it failed, agcd_last_error() then has its message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_batch_status(batch: *const agcd_batch, index: usize) -> agcd_status {
    guard(|| required(batch, "batch")?.outcome(index))
}

/// The roots of one problem of agcd_find_roots_batch, or NULL if it failed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_batch_roots(
    batch: *const agcd_batch,
    index: usize,
    count: *mut usize,
) -> *const agcd_root {
    access(count, || required(batch, "batch")?.roots(index))
}

/// The divisor of one problem of agcd_compute_batch, or NULL if it failed. Its degree is `len` - 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_batch_gcd(
    batch: *const agcd_batch,
    index: usize,
    len: *mut usize,
) -> *const f64 {
    access(len, || required(batch, "batch")?.divisor(index))
}
