//! Bézier curves.

use super::arguments::{
    access, array, check, free, into_handle, lend, output, required, required_mut, single,
};
use super::boundary::{guard, guard_in_line, guard_value, guard_with_mode, prepare_threads};
use super::float_mode::{Mode, in_mode};
use super::status::agcd_status;
use crate::curves::query::all::check_count;
use crate::error::{Error, Name, Result};
use crate::numeric::memory;
use crate::{Curve, Hits};
use libc::c_void;
use std::ops::ControlFlow;

/// The highest degree of a curve.
pub const AGCD_MAX_CURVE_DEGREE: usize = 64;
const _: () = assert!(AGCD_MAX_CURVE_DEGREE == crate::curves::bezier::view::MAX_CURVE_DEGREE);

/// A borrowed Bezier curve.
#[repr(C)]
pub struct agcd_curve {
    /// `count` control points of `dimension` doubles each: Cartesian, not multiplied by their weights.
    pub points: *const f64,
    /// NULL for a polynomial curve; or `count` positive weights, within a factor of 1e8 of each other.
    pub weights: *const f64,
    /// The degree + 1.
    pub count: usize,
    /// 2 or 3. A spline may also have 1.
    pub dimension: usize,
}

/// The curves meet at a point, at an angle.
pub const AGCD_HIT_TRANSVERSAL: i32 = 0;
/// The curves meet at a point, with a common tangent.
pub const AGCD_HIT_TANGENT: i32 = 1;
/// The curves meet along a stretch that they share. For two Bezier curves, it runs from an end to an end.
pub const AGCD_HIT_OVERLAP: i32 = 2;

/// One connected piece of {(s, t) : |A(s) - B(t)| <= tolerance}.
#[repr(C)]
pub struct agcd_hit {
    /// An AGCD_HIT_ constant.
    pub kind: i32,
    /// The highest order of contact that a change within the tolerance explains: 1 for a crossing,
    /// 2 to 16 for a tangency, and 0 for an overlap.
    pub multiplicity: u32,
    /// The index of curve A: 0 for a pair and for a self-intersection.
    pub a: usize,
    /// The index of curve B: 1 for a pair, and 0 for a self-intersection.
    pub b: usize,
    /// The parameter on A. It is exactly an end of the domain where end points coincide, and so is t.
    pub s: f64,
    /// The parameter on B.
    pub t: f64,
    /// Where an overlap ends on A, above s; otherwise s.
    pub s_end: f64,
    /// Where an overlap ends on B, below t if B runs against A; otherwise t.
    pub t_end: f64,
    /// A(s). In the plane, the last is 0.
    pub point: [f64; 3],
    /// |A(s) - B(t)|
    pub gap: f64,
}

/// A list of hits, sorted by a, b and s. Each call replaces its contents and keeps its memory, so
/// that ordinary calls allocate nothing.
pub struct agcd_hits(pub(super) Hits);

/// Hears the share of the work that is done, which rises from 0 to 1, and returns nonzero to cancel.
/// It runs on the caller's thread, in the caller's floating-point mode. It must return normally,
/// and must not use the `hits` of its call.
pub type agcd_progress = Option<unsafe extern "C" fn(done: f64, user: *mut c_void) -> i32>;

/// The callback as the Rust API takes it. It runs in the `host`'s floating-point mode.
pub(super) unsafe fn reporter(
    progress: agcd_progress,
    user: *mut c_void,
    host: Mode,
) -> impl FnMut(f64) -> ControlFlow<()> {
    move |done| match progress {
        Some(progress) if in_mode(host, |_| progress(done, user)) != 0 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    }
}

impl agcd_curve {
    /// Its points and weights, once its count and dimension have been checked.
    #[inline]
    pub(super) unsafe fn arrays<'a>(&self) -> Result<(&'a [f64], Option<&'a [f64]>)> {
        let points = array(self.points, self.count * self.dimension, Name("points", None))?;
        let weights =
            (!self.weights.is_null()).then(|| array(self.weights, self.count, Name("weights", None)));
        Ok((points, weights.transpose()?))
    }
}

#[inline]
unsafe fn view<'a>(curve: &agcd_curve, name: Name) -> Result<Curve<'a>> {
    let within = |error: Error| error.within(format_args!("`{name}`"));
    Curve::check_size(curve.count, curve.dimension).map_err(within)?;
    let (points, weights) = curve.arrays().map_err(within)?;
    Curve::from_flat(points, weights, curve.dimension).map_err(within)
}

/// The points of a polynomial curve in the plane, up to degree 3, unchecked. For a segment and such a curve,
/// checks would take a third of the time.
#[inline]
unsafe fn low_polynomial<'a>(curve: *const agcd_curve) -> Option<&'a [[f64; 2]]> {
    let curve = if curve.is_aligned() { curve.as_ref()? } else { return None };
    let is_low = curve.dimension == 2 && curve.count <= 4 && curve.weights.is_null();
    (is_low && !curve.points.is_null() && curve.points.is_aligned())
        .then(|| std::slice::from_raw_parts(curve.points.cast(), curve.count))
}

#[inline]
unsafe fn named<'a>(curve: *const agcd_curve, name: &'static str) -> Result<Curve<'a>> {
    view(required(curve, name)?, Name(name, None))
}

#[inline]
pub(super) unsafe fn emptied<'a>(hits: *mut agcd_hits) -> Result<&'a mut Hits> {
    let hits = &mut required_mut(hits, "hits")?.0;
    hits.clear();
    Ok(hits)
}

/// A new empty list, or NULL if memory runs out.
#[unsafe(no_mangle)]
pub extern "C" fn agcd_hits_new() -> *mut agcd_hits {
    guard_value(std::ptr::null_mut(), || into_handle(agcd_hits(Hits::new())))
}

/// Frees a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_hits_free(hits: *mut agcd_hits) {
    free(hits)
}

/// The hits, and in `count` their number. They stay valid until the list is next filled or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_hits_data(hits: *const agcd_hits, count: *mut usize) -> *const agcd_hit {
    match hits.as_ref() {
        Some(hits) => lend(Some(&hits.0), count),
        None => access(count, || required(hits, "hits").map(|hits| &hits.0[..])),
    }
}

/// Finds every contact of two curves of the same dimension. `tolerance` is a distance in model
/// units; 0 picks 2^-40 of the largest coordinate. One below rounding error, about 1e-13 of the
/// curves' size, is raised to that. An answer is whole, or the call fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_intersect(
    a: *const agcd_curve,
    b: *const agcd_curve,
    tolerance: f64,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard_in_line(|_| {
        let hits = emptied(hits)?;
        let low = low_polynomial(a).zip(low_polynomial(b));
        if low.is_some_and(|(a, b)| hits.fill_by_line([a, b], tolerance)) {
            return Ok(());
        }
        let [a, b] = [&named(a, "a")?, &named(b, "b")?];
        // Weights that are all equal show only now, so those curves have not tried the line yet.
        if low.is_some() {
            hits.fill_pair([a, b], tolerance)
        } else {
            crate::intersect(a, b, tolerance, hits)
        }
    })
}

/// Finds where a curve meets itself, with s < t. A closed curve meets itself at (0, 1), and one that
/// retraces its path overlaps itself up to the turn. A cusp is no hit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_self_intersect(
    curve: *const agcd_curve,
    tolerance: f64,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard(|| {
        let hits = emptied(hits)?;
        crate::self_intersect(&named(curve, "curve")?, tolerance, hits)
    })
}

/// Finds the contacts of every pair a < b of up to 1e8 curves: bit for bit those that
/// agcd_intersect gives. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_intersect_all(
    curves: *const agcd_curve,
    count: usize,
    tolerance: f64,
    threads: usize,
    hits: *mut agcd_hits,
) -> agcd_status {
    agcd_intersect_all_with_progress(curves, count, tolerance, threads, None, std::ptr::null_mut(), hits)
}

/// As agcd_intersect_all, with a callback that gets `user` and can cancel. `progress` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_intersect_all_with_progress(
    curves: *const agcd_curve,
    count: usize,
    tolerance: f64,
    threads: usize,
    progress: agcd_progress,
    user: *mut c_void,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard_with_mode(|host| {
        let hits = emptied(hits)?;
        check_count(count, "curves")?;
        prepare_threads(threads);
        let given = array(curves, count, Name("curves", None))?;
        let mut views = memory::with_capacity(count)?;
        for (index, curve) in given.iter().enumerate() {
            views.push(view(curve, Name("curves", Some(index)))?);
        }
        crate::intersect_all_with_progress(&views, tolerance, threads, hits, reporter(progress, user, host))
    })
}

unsafe fn write_parameters(
    parameters: *mut f64,
    capacity: usize,
    count: *mut usize,
    find: impl FnOnce() -> Result<Vec<f64>>,
) -> agcd_status {
    guard(|| {
        let count = single(count, 0, "count")?;
        let found = find()?;
        if found.len() > capacity {
            return Err(Error::invalid(format!(
                "`capacity` is {capacity}, but there are {} parameters",
                found.len()
            )));
        }
        output(parameters, found.len(), 0.0, "parameters")?.copy_from_slice(&found);
        *count = found.len();
        Ok(())
    })
}

/// Writes the parameters at which a curve passes within `tolerance` of `point`, in order, the nearest
/// of each pass, and their number to `count`. `point` has the curve's dimension. A `capacity` of twice
/// the curve's count is always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_invert_point(
    curve: *const agcd_curve,
    point: *const f64,
    tolerance: f64,
    parameters: *mut f64,
    capacity: usize,
    count: *mut usize,
) -> agcd_status {
    write_parameters(parameters, capacity, count, || {
        let view = named(curve, "curve")?;
        crate::invert_point(&view, array(point, (*curve).dimension, Name("point", None))?, tolerance)
    })
}

/// Writes the parameters at which a curve's derivative vanishes, in order, and their number to
/// `count`: the common roots of its coordinates, as far as moving its control points by `tolerance` could
/// make them so. A handle on its end point gives 0 or 1. A curve that is a single point is refused.
/// A `capacity` of twice the curve's count is always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_cusps(
    curve: *const agcd_curve,
    tolerance: f64,
    parameters: *mut f64,
    capacity: usize,
    count: *mut usize,
) -> agcd_status {
    write_parameters(parameters, capacity, count, || crate::cusps(&named(curve, "curve")?, tolerance))
}

/// Removes the common factor of a rational curve, and undoes degree elevation. Writes the curve of
/// the lowest degree found that has the same end points and is within `tolerance` at every
/// parameter, and its number of control points to `count`. `points` and `weights` need the room of
/// the curve's own, and may be the same arrays. `weights` may be NULL for a polynomial curve.
/// A failed call writes nothing, not even `count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_simplify(
    curve: *const agcd_curve,
    tolerance: f64,
    points: *mut f64,
    weights: *mut f64,
    count: *mut usize,
) -> agcd_status {
    guard(|| {
        // Nothing is written until nothing can fail: the outputs may be the curve's own.
        let simplified = crate::simplify(&named(curve, "curve")?, tolerance)?;
        check(count, Name("count", None))?;
        let has_weights = !(weights.is_null() && (*curve).weights.is_null());
        check(points, Name("points", None))?;
        if has_weights {
            output(weights, simplified.weights.len(), 0.0, "weights")?.copy_from_slice(&simplified.weights);
        }
        output(points, simplified.points.len(), 0.0, "points")?.copy_from_slice(&simplified.points);
        count.write(simplified.weights.len());
        Ok(())
    })
}
