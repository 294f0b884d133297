//! Splines that are made from others, and their measures.

use super::arguments::{array, check, create, free, into_handle, output, required, single};
use super::boundary::guard;
use super::curves::agcd_hits;
use super::spline_queries::{vector, write_numbers};
use super::splines::{agcd_spline, all_prepared, check_batch, prepared};
use super::status::agcd_status;
use crate::Spline;
use crate::curves::spline::chain::check_piece_count;
use crate::error::{Error, Name, Result};
use crate::numeric::memory;
use std::ptr::null_mut;

/// Splines of one dimension, end to end. Piece k covers [k, k + 1], in proportion to its own parameter, and runs
/// backwards if `reversed` is given and `reversed[k]` is nonzero. Ends within `tolerance` are brought together, the last
/// and the first too; no point moves by more than half of that. A wider gap between pieces is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_join(
    pieces: *const *const agcd_spline,
    reversed: *const i32,
    count: usize,
    tolerance: f64,
    out: *mut *mut agcd_spline,
) -> agcd_status {
    // `out` may be one of `pieces`, so those are read first.
    let mut joined = null_mut();
    let status = create(&mut joined, || {
        check(out, Name("out", None))?;
        check_piece_count(count)?;
        let pieces = all_prepared(pieces, count, "pieces")?;
        let mut flags = memory::filled(count, false)?;
        if !reversed.is_null() {
            flags
                .iter_mut()
                .zip(array(reversed, count, Name("reversed", None))?)
                .for_each(|(flag, &given)| *flag = given != 0);
        }
        Spline::join(&pieces, Some(&flags), tolerance).map(agcd_spline)
    });
    if !out.is_null() && out.is_aligned() {
        out.write(joined);
    }
    status
}

/// The same curve, run backwards over the same domain: its point at t is that of `spline` at from + to - t.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_reverse(
    spline: *const agcd_spline,
    out: *mut *mut agcd_spline,
) -> agcd_status {
    create(out, || prepared(spline, "spline")?.reverse().map(agcd_spline))
}

/// The plane curve that a spline projects to, with the same parameter. Its point (x, y) stands for
/// origin + x * x_axis + y * y_axis. The three vectors have the spline's dimension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_project(
    spline: *const agcd_spline,
    origin: *const f64,
    x_axis: *const f64,
    y_axis: *const f64,
    out: *mut *mut agcd_spline,
) -> agcd_status {
    create(out, || {
        let spline = prepared(spline, "spline")?;
        let vector = |pointer, name| vector(spline, pointer, name);
        spline
            .project(vector(origin, "origin")?, vector(x_axis, "x_axis")?, vector(y_axis, "y_axis")?)
            .map(agcd_spline)
    })
}

/// Hands the parts that `split` makes to the caller: all of them, or none.
unsafe fn give_parts(
    parts: *mut *mut agcd_spline,
    capacity: usize,
    part_count: *mut usize,
    split: &dyn Fn() -> Result<Vec<Spline>>,
) -> agcd_status {
    guard(|| {
        let part_count = single(part_count, 0, "part_count")?;
        let made = split()?;
        if made.len() > capacity {
            return Err(Error::invalid(format!(
                "`capacity` is {capacity}, but there are {} parts",
                made.len()
            )));
        }
        let slots = output(parts, made.len(), null_mut(), "parts")?;
        let outcome = slots
            .iter_mut()
            .zip(made)
            .try_for_each(|(slot, part)| into_handle(agcd_spline(part)).map(|part| *slot = part));
        match outcome {
            Ok(()) => *part_count = slots.len(),
            Err(_) => slots.iter_mut().for_each(|slot| free(std::mem::replace(slot, null_mut()))),
        }
        outcome
    })
}

/// Writes the parts between `count` parameters to `parts`, and their number to `part_count`. Free each. They keep the
/// spline's parameter. The parameters may be in any order, and may repeat. A closed curve is not cut at its seam unless
/// that is among them, so its last part may pass it. A `capacity` of count + 1 is always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_split(
    spline: *const agcd_spline,
    parameters: *const f64,
    count: usize,
    parts: *mut *mut agcd_spline,
    capacity: usize,
    part_count: *mut usize,
) -> agcd_status {
    give_parts(parts, capacity, part_count, &|| {
        check_batch(count)?;
        prepared(spline, "spline")?.split(array(parameters, count, Name("parameters", None))?)
    })
}

/// As agcd_spline_split, at each hit in which the spline has the `index`: at s and s_end where it is curve `a`, and at
/// t and t_end where it is curve `b`. A `capacity` of four for each hit, and one more, is always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_split_at_hits(
    spline: *const agcd_spline,
    hits: *const agcd_hits,
    index: usize,
    parts: *mut *mut agcd_spline,
    capacity: usize,
    part_count: *mut usize,
) -> agcd_status {
    give_parts(parts, capacity, part_count, &|| {
        prepared(spline, "spline")?.split_at_hits(&required(hits, "hits")?.0, index)
    })
}

/// Writes the least and the greatest value of each coordinate of the curve, to within rounding. `low` and `high` have
/// room for the spline's dimension. A failed call writes neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_bounding_box(
    spline: *const agcd_spline,
    low: *mut f64,
    high: *mut f64,
) -> agcd_status {
    guard(|| {
        let spline = prepared(spline, "spline")?;
        check(high, Name("high", None))?;
        let found = spline.bounding_box()?;
        for (pointer, corner, name) in [(low, found.low, "low"), (high, found.high, "high")] {
            output(pointer, spline.dimension(), 0.0, name)?.copy_from_slice(&corner[..spline.dimension()]);
        }
        Ok(())
    })
}

/// Writes the signed area inside a closed plane spline: positive if it runs anticlockwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_area(spline: *const agcd_spline, area: *mut f64) -> agcd_status {
    write_numbers([(area, "area")], || prepared(spline, "spline")?.area().map(|area| [area]))
}
