//! Regions.

use super::arguments::{access, array, check, create, free, lend, output, required, single};
use super::boundary::{guard, prepare_threads};
use super::curves::{agcd_hits, emptied};
use super::splines::{agcd_spline, all_prepared, check_batch, prepared};
use super::status::agcd_status;
use crate::curves::query::all::check_count;
use crate::error::{Error, Name, Result};
use crate::{Axis, Fill, Region};

/// What closed plane splines enclose, by a fill rule. They may touch, cross and share edges. It is copied and prepared
/// once, then shared by any number of threads.
pub struct agcd_region(Region);

/// Inside is where the winding number is not 0. A hole runs the other way round from its outline.
pub const AGCD_FILL_NONZERO: i32 = 0;
/// Inside is where the winding number is odd.
pub const AGCD_FILL_EVEN_ODD: i32 = 1;

/// The point is outside. That includes an edge that two loops share, if the region is on neither side of it.
pub const AGCD_LOCATION_OUTSIDE: i32 = 0;
/// The point is inside. That includes a seam, and an edge that has the region on both its sides.
pub const AGCD_LOCATION_INSIDE: i32 = 1;
/// The point is within the tolerance of the region's edge.
pub const AGCD_LOCATION_ON_EDGE: i32 = 2;

/// One axis of a region, which may be a parameter of a surface.
#[repr(C)]
pub struct agcd_axis {
    /// Along this axis, a call's tolerance is multiplied by this. For a parameter of a surface, give its change over a
    /// unit of length: tolerances are then distances in space.
    pub tolerance_factor: f64,
    /// The region repeats along this axis with this period; or 0.
    pub period: f64,
}

/// A range of a curve's parameter. `left` and `right` are 1 where the region is on that side of the curve, and
/// otherwise 0; so they are unequal only along the region's edge.
#[repr(C)]
pub struct agcd_stretch {
    /// Where it starts.
    pub from: f64,
    /// Where it ends, and the next starts.
    pub to: f64,
    /// Whether the region is on the curve's left.
    pub left: i32,
    /// Whether it is on its right.
    pub right: i32,
}

/// A region of up to 1e8 closed plane splines; with none it is empty. `fill` is an AGCD_FILL_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_region_new(
    loops: *const *const agcd_spline,
    count: usize,
    fill: i32,
    out: *mut *mut agcd_region,
) -> agcd_status {
    let plane = [const { agcd_axis { tolerance_factor: 1.0, period: 0.0 } }; 2];
    agcd_region_new_with_axes(loops, count, fill, plane.as_ptr(), out)
}

/// As agcd_region_new, with two `axes`. Along a periodic one a loop may end whole periods from its start, as the rims
/// of a cylinder do. The region is then on its left.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_region_new_with_axes(
    loops: *const *const agcd_spline,
    count: usize,
    fill: i32,
    axes: *const agcd_axis,
    out: *mut *mut agcd_region,
) -> agcd_status {
    create(out, || {
        check_count(count, "loops")?;
        let fill = match fill {
            AGCD_FILL_NONZERO => Fill::NonZero,
            AGCD_FILL_EVEN_ODD => Fill::EvenOdd,
            _ => return Err(Error::invalid(format!("`fill` is {fill}; it must be an AGCD_FILL_ constant"))),
        };
        let axes = array(axes, 2, Name("axes", None))?;
        let axes =
            [0, 1].map(|k| Axis { tolerance_factor: axes[k].tolerance_factor, period: axes[k].period });
        Region::with_axes(&all_prepared(loops, count, "loops")?, fill, axes).map(agcd_region)
    })
}

/// Frees a region.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_region_free(region: *mut agcd_region) {
    free(region)
}

unsafe fn plane_points<'a>(points: *const f64, count: usize, name: &'static str) -> Result<&'a [[f64; 2]]> {
    array(points.cast(), count, Name(name, None))
}

/// Writes the AGCD_LOCATION_ of a point of two coordinates. A `tolerance` of 0 picks 2^-40 of the region's largest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_region_classify(
    region: *const agcd_region,
    point: *const f64,
    tolerance: f64,
    location: *mut i32,
) -> agcd_status {
    guard(|| {
        let location = single(location, AGCD_LOCATION_OUTSIDE, "location")?;
        *location =
            required(region, "region")?.0.classify(plane_points(point, 1, "point")?[0], tolerance)? as i32;
        Ok(())
    })
}

/// As agcd_region_classify, for up to 1e8 points. `locations` has room for `count` values, and a failed call writes
/// none. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_region_classify_many(
    region: *const agcd_region,
    points: *const f64,
    count: usize,
    tolerance: f64,
    threads: usize,
    locations: *mut i32,
) -> agcd_status {
    guard(|| {
        let region = &required(region, "region")?.0;
        check_batch(count)?;
        if count > 0 {
            check(locations, Name("locations", None))?;
        }
        prepare_threads(threads);
        let found = region.classify_many(plane_points(points, count, "points")?, tolerance, threads)?;
        output(locations, count, 0, "locations")?
            .iter_mut()
            .zip(found)
            .for_each(|(slot, location)| *slot = location as i32);
        Ok(())
    })
}

/// Cuts a plane curve, which may be one of the loops, where it enters, leaves or joins the region's edge; see
/// agcd_hits_stretches. `hits` also gets the contacts and their passages: `b` is one more than the loop's index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_region_clip(
    region: *const agcd_region,
    curve: *const agcd_spline,
    tolerance: f64,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard(|| {
        let hits = emptied(hits)?;
        required(region, "region")?.0.clip(prepared(curve, "curve")?, tolerance, hits)
    })
}

/// The stretches of agcd_region_clip, and in `count` their number. They cover the curve's domain in order, and
/// neighbours differ. After any other call there are none. They stay valid until the list is next filled or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_hits_stretches(
    hits: *const agcd_hits,
    count: *mut usize,
) -> *const agcd_stretch {
    match hits.as_ref() {
        Some(hits) => lend(Some(hits.0.stretches()), count),
        None => access(count, || required(hits, "hits").map(|hits| hits.0.stretches())),
    }
}
