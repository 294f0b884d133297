//! Many problems in one call.

use super::arguments::{access, array, create, free, output, required};
use super::boundary::{guard, prepare_threads};
use super::options::{agcd_options, chosen};
use super::roots::{agcd_poly, agcd_root, checked_value};
use super::status::agcd_status;
use crate::algebra::batch::calls::{divisor_of_each, roots_of_each};
use crate::algebra::batch::schedule::check_count;
use crate::error::{Error, Name, Result};
use crate::{Batch, Root};

/// The outcome of each problem of a batch. The answers agree with single calls within their
/// accuracy, and do not depend on the other problems or on the number of threads.
pub struct agcd_batch(Outcomes);

enum Outcomes {
    Roots(Batch<Root>),
    Divisors(Batch<f64>),
}

fn holds_divisors() -> Error {
    Error::invalid("`batch` holds divisors, not roots")
}

fn holds_roots() -> Error {
    Error::invalid("`batch` holds roots, not divisors")
}

impl agcd_batch {
    #[inline]
    fn roots(&self, index: usize) -> Result<&[Root]> {
        match &self.0 {
            Outcomes::Roots(batch) => batch.get(index),
            Outcomes::Divisors(_) => Err(holds_divisors()),
        }
    }

    #[inline]
    fn divisor(&self, index: usize) -> Result<&[f64]> {
        match &self.0 {
            Outcomes::Divisors(batch) => batch.get(index),
            Outcomes::Roots(_) => Err(holds_roots()),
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

/// Writes a row of `width` items for each problem, padded with `blank`. `fill` gives the length that a row needs.
unsafe fn write_table<T, C: Copy>(
    batch: &Batch<T>,
    (table, width, blank): (*mut C, usize, C),
    fill: impl Fn(&[T], &mut [C]) -> usize,
) -> Result<()> {
    let len = batch.len().checked_mul(width).filter(|&len| len <= isize::MAX as usize / size_of::<C>());
    let table = output(
        table,
        len.ok_or_else(|| Error::limit(format!("`width` is {width}, which is too large")))?,
        blank,
        "table",
    )?;
    for (index, outcome) in batch.iter().enumerate() {
        let items = outcome.map_err(|error| error.within(format_args!("problem {index}")))?;
        let needed = fill(items, &mut table[index * width..][..width]);
        if needed > width {
            return Err(Error::invalid(format!("`width` is {width}, but problem {index} needs {needed}")));
        }
    }
    Ok(())
}

/// Writes all the roots of agcd_find_roots_batch as a table of complex numbers, with a row of `width` pairs
/// (re, im) for each problem. A multiple root is repeated, and a row is padded with NaN. If a problem failed,
/// so does this call, with that problem's status and message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_batch_roots_table(
    batch: *const agcd_batch,
    table: *mut f64,
    width: usize,
) -> agcd_status {
    guard(|| {
        let Outcomes::Roots(batch) = &required(batch, "batch")?.0 else { return Err(holds_divisors()) };
        write_table(batch, (table.cast(), width, [f64::NAN; 2]), |roots, row| {
            let mut next = 0;
            for root in roots {
                row.iter_mut().skip(next).take(root.multiplicity).for_each(|slot| *slot = [root.re, root.im]);
                next += root.multiplicity;
            }
            next
        })
    })
}

/// Writes all the divisors of agcd_compute_batch as a table, with a row of `width` coefficients for each
/// problem, padded with NaN; otherwise as agcd_batch_roots_table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_batch_gcd_table(
    batch: *const agcd_batch,
    table: *mut f64,
    width: usize,
) -> agcd_status {
    guard(|| {
        let Outcomes::Divisors(batch) = &required(batch, "batch")?.0 else { return Err(holds_roots()) };
        write_table(batch, (table, width, f64::NAN), |divisor, row| {
            row.iter_mut().zip(divisor).for_each(|(slot, &coefficient)| *slot = coefficient);
            divisor.len()
        })
    })
}

/// agcd_evaluate for each of up to 1e9 polynomials, polys[i] at x[i]. If one is refused, the values from there
/// on are NaN. `values` must not overlap the inputs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_evaluate_batch(
    polys: *const agcd_poly,
    count: usize,
    options: *const agcd_options,
    x: *const f64,
    values: *mut f64,
) -> agcd_status {
    guard(|| {
        check_count(count)?;
        let options = chosen(options);
        let polys = array(polys, count, Name("polys", None))?;
        let x = array(x, count, Name("x", None))?;
        for (k, value) in output(values, count, f64::NAN, "values")?.iter_mut().enumerate() {
            *value = checked_value(
                options,
                polys[k].read(options, "polys", k)?,
                x[k],
                [Name("polys", Some(k)), Name("x", Some(k))],
            )?;
        }
        Ok(())
    })
}
