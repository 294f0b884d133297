//! Splines: questions about one or more.

use super::arguments::{access, array, check, lend, output, required, single};
use super::boundary::{guard, guard_with_mode, prepare_threads};
use super::curves::{agcd_hits, agcd_progress, emptied, reporter};
use super::splines::{agcd_spline, all_prepared, check_batch, prepared};
use super::status::agcd_status;
use crate::curves::query::all::check_count;
use crate::error::{Name, Result};
use crate::{Spline, Winding};
use libc::c_void;

/// There is no side: A ends there, or the curves are in space.
pub const AGCD_SIDE_NONE: i32 = 0;
/// The left of B, looking along it; or the side of a plane that its normal points to.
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
        let list = all_prepared(splines, count, "splines")?;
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

/// A point or a vector of the spline's dimension.
pub(super) unsafe fn vector<'a>(
    spline: &Spline,
    coordinates: *const f64,
    name: &'static str,
) -> Result<&'a [f64]> {
    array(coordinates, spline.dimension(), Name(name, None))
}

/// Writes what `find` gives to these outputs; or NaN to those that are usable, if anything fails.
#[inline]
pub(super) unsafe fn write_numbers<const N: usize>(
    outputs: [(*mut f64, &'static str); N],
    find: impl FnOnce() -> Result<[f64; N]>,
) -> agcd_status {
    guard(|| {
        // The outputs may be among the inputs, so they are written last.
        let found = outputs
            .iter()
            .try_for_each(|&(pointer, name)| check(pointer, Name(name, None)))
            .and_then(|()| find());
        for (k, (pointer, _)) in
            outputs.into_iter().enumerate().filter(|(_, (pointer, _))| !pointer.is_null())
        {
            pointer.write_unaligned(found.as_ref().map_or(f64::NAN, |numbers| numbers[k]));
        }
        found.map(drop)
    })
}

/// Finds the contacts with the plane through `origin` that is normal to `normal`, of any length: in two
/// dimensions an unbounded line, and in one, where a spline function has the value `origin`. Every t is 0.
/// AGCD_SIDE_LEFT is the side that `normal` points to, in space too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_intersect_plane(
    a: *const agcd_spline,
    origin: *const f64,
    normal: *const f64,
    tolerance: f64,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard(|| {
        let hits = emptied(hits)?;
        let a = prepared(a, "a")?;
        a.intersect_plane(vector(a, origin, "origin")?, vector(a, normal, "normal")?, tolerance, hits)
    })
}

/// Writes the parameter at which the spline is nearest to `point`, and the distance. It is the global minimum,
/// ends and corners included; one place if there are several.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_nearest(
    spline: *const agcd_spline,
    point: *const f64,
    t: *mut f64,
    distance: *mut f64,
) -> agcd_status {
    write_numbers([(t, "t"), (distance, "distance")], || {
        let spline = prepared(spline, "spline")?;
        spline.nearest(vector(spline, point, "point")?).map(|nearest| [nearest.t, nearest.distance])
    })
}

/// As agcd_spline_nearest, bit for bit, for up to 1e8 points. `parameters` and `distances` have room for `count`
/// values, and a failed call writes none. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_nearest_many(
    spline: *const agcd_spline,
    points: *const f64,
    count: usize,
    threads: usize,
    parameters: *mut f64,
    distances: *mut f64,
) -> agcd_status {
    guard(|| {
        let spline = prepared(spline, "spline")?;
        check_batch(count)?;
        if count > 0 {
            check(parameters, Name("parameters", None))?;
            check(distances, Name("distances", None))?;
        }
        prepare_threads(threads);
        let found =
            spline.nearest_many(array(points, count * spline.dimension(), Name("points", None))?, threads)?;
        output(parameters, count, 0.0, "parameters")?
            .iter_mut()
            .zip(&found)
            .for_each(|(t, nearest)| *t = nearest.t);
        output(distances, count, 0.0, "distances")?
            .iter_mut()
            .zip(&found)
            .for_each(|(d, nearest)| *d = nearest.distance);
        Ok(())
    })
}

/// Writes the parameters at which two splines of the same dimension are nearest, and their distance. It is the
/// global minimum, ends and corners included; one place if there are several.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_distance(
    a: *const agcd_spline,
    b: *const agcd_spline,
    s: *mut f64,
    t: *mut f64,
    distance: *mut f64,
) -> agcd_status {
    write_numbers([(s, "s"), (t, "t"), (distance, "distance")], || {
        prepared(a, "a")?
            .distance(prepared(b, "b")?)
            .map(|approach| [approach.s, approach.t, approach.distance])
    })
}

/// Writes how often a closed plane spline winds round `point`, anticlockwise: 0 outside. If the point is
/// within `tolerance` of the curve, `is_on_curve` is 1 and `winding` is 0; otherwise `is_on_curve` is 0.
/// The spline's ends may be up to `tolerance` apart.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_winding(
    spline: *const agcd_spline,
    point: *const f64,
    tolerance: f64,
    winding: *mut i64,
    is_on_curve: *mut i32,
) -> agcd_status {
    guard(|| {
        let winding = single(winding, 0, "winding")?;
        let is_on_curve = single(is_on_curve, 0, "is_on_curve")?;
        let spline = prepared(spline, "spline")?;
        match spline.winding(vector(spline, point, "point")?, tolerance)? {
            Winding::OnCurve => *is_on_curve = 1,
            Winding::Turns(turns) => *winding = turns,
        }
        Ok(())
    })
}
