//! Splines: questions about one or more.

use super::arguments::{access, array, check, lend, required};
use super::boundary::{guard, guard_with_mode, prepare_threads};
use super::curves::{agcd_hits, agcd_progress, emptied, reporter};
use super::splines::{agcd_spline, prepared};
use super::status::agcd_status;
use crate::error::Name;
use crate::query::all::check_count;
use crate::{Spline, memory};
use libc::c_void;

/// There is no side: A ends there, or the curves are in space.
pub const AGCD_SIDE_NONE: i32 = 0;
/// The left of B, looking along it.
pub const AGCD_SIDE_LEFT: i32 = 1;
/// The right of B, looking along it.
pub const AGCD_SIDE_RIGHT: i32 = -1;

/// How A passes through a hit. The two ranges hold the hit, and are the extent of its piece: each end is a
/// curve's end, or is where the gap is between half the tolerance and twice it. On a closed curve they may
/// run on past the seam. A crosses B if `before` and `after` are opposite.
#[repr(C)]
pub struct agcd_passage {
    /// Where A comes within the tolerance.
    pub s_from: f64,
    /// Where A leaves it.
    pub s_to: f64,
    /// Where B comes within the tolerance.
    pub t_from: f64,
    /// Where B leaves it.
    pub t_to: f64,
    /// The AGCD_SIDE_ of B on which A is before s_from.
    pub before: i32,
    /// The AGCD_SIDE_ of B on which A is after s_to.
    pub after: i32,
}

/// Finds every contact of two splines of the same dimension: one hit for each connected piece within
/// `tolerance`, whatever knots or seams it covers. s and t are in their domains. On a closed curve s_end and
/// t_end run on past the seam, so that s < s_end still holds for an overlap, and t > t_end still means that B
/// runs against A. `tolerance` is as for agcd_intersect.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_intersect(
    a: *const agcd_spline,
    b: *const agcd_spline,
    tolerance: f64,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard(|| {
        let hits = emptied(hits)?;
        prepared(a, "a")?.intersect(prepared(b, "b")?, tolerance, hits)
    })
}

/// Finds where a spline meets itself, with s < t. One that retraces its path overlaps itself up to the turn.
/// A corner, a cusp and the seam of a closed curve are no hits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_self_intersect(
    spline: *const agcd_spline,
    tolerance: f64,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard(|| {
        let hits = emptied(hits)?;
        prepared(spline, "spline")?.self_intersect(tolerance, hits)
    })
}

/// Finds the contacts of every pair a < b of up to 1e8 splines: bit for bit those that agcd_spline_intersect
/// gives. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_intersect_all(
    splines: *const *const agcd_spline,
    count: usize,
    tolerance: f64,
    threads: usize,
    hits: *mut agcd_hits,
) -> agcd_status {
    agcd_spline_intersect_all_with_progress(
        splines,
        count,
        tolerance,
        threads,
        None,
        std::ptr::null_mut(),
        hits,
    )
}

/// As agcd_spline_intersect_all, with a callback that gets `user` and can cancel. `progress` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_intersect_all_with_progress(
    splines: *const *const agcd_spline,
    count: usize,
    tolerance: f64,
    threads: usize,
    progress: agcd_progress,
    user: *mut c_void,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard_with_mode(|host| {
        let hits = emptied(hits)?;
        check_count(count, "splines")?;
        prepare_threads(threads);
        let given = array(splines, count, Name("splines", None))?;
        let mut list = memory::with_capacity(count)?;
        for (index, &spline) in given.iter().enumerate() {
            check(spline, Name("splines", Some(index)))?;
            list.push(&(*spline).0);
        }
        Spline::intersect_all_with_progress(&list, tolerance, threads, hits, reporter(progress, user, host))
    })
}

/// One passage for each hit of an agcd_spline_ call, in the same order, and in `count` their number. After
/// any other call there are none. They stay valid until the list is next filled or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_hits_passages(
    hits: *const agcd_hits,
    count: *mut usize,
) -> *const agcd_passage {
    match hits.as_ref() {
        Some(hits) => lend(Some(hits.0.passages()), count),
        None => access(count, || required(hits, "hits").map(|hits| hits.0.passages())),
    }
}
