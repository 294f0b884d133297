//! Surfaces: points, curves and rays against them.

use super::arguments::{access, array, check, lend, output, required};
use super::boundary::{guard, guard_with_mode, prepare_threads};
use super::curves::{agcd_hits, agcd_progress, emptied, reporter};
use super::spline_queries::write_numbers;
use super::splines::{agcd_spline, check_batch, prepared};
use super::status::agcd_status;
use super::surfaces::{agcd_surface, all_surfaces, numbers, points_of, surface_of};
use crate::Surface;
use crate::curves::query::all::check_count;
use crate::error::Name;
use libc::c_void;

/// Where a hit is on its surface, in the domain.
#[repr(C)]
pub struct agcd_surface_hit {
    /// The first parameter at the hit's s.
    pub u: f64,
    /// The second.
    pub v: f64,
    /// The first parameter at the hit's s_end.
    pub u_end: f64,
    /// The second.
    pub v_end: f64,
}

/// origin + s * direction, for s from 0 on.
#[repr(C)]
pub struct agcd_ray {
    /// Where it starts.
    pub origin: [f64; 3],
    /// Of any length but 0.
    pub direction: [f64; 3],
}

/// Writes the parameters at which the surface is nearest to `point`, and the distance. It is the global minimum,
/// borders, creases and poles included; one place if there are several.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_nearest(
    surface: *const agcd_surface,
    point: *const f64,
    u: *mut f64,
    v: *mut f64,
    distance: *mut f64,
) -> agcd_status {
    write_numbers([(u, "u"), (v, "v"), (distance, "distance")], || {
        surface_of(surface, "surface")?
            .nearest(numbers(point, "point")?)
            .map(|nearest| [nearest.u, nearest.v, nearest.distance])
    })
}

/// As agcd_surface_nearest, bit for bit, for up to 1e8 points. `parameters` has room for `count` pairs (u, v) and
/// `distances` for `count` values; a failed call writes none. `threads` is 1 to stay on the caller's thread, or 0 for one
/// on each core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_nearest_many(
    surface: *const agcd_surface,
    points: *const f64,
    count: usize,
    threads: usize,
    parameters: *mut f64,
    distances: *mut f64,
) -> agcd_status {
    guard(|| {
        let surface = surface_of(surface, "surface")?;
        check_batch(count)?;
        if count > 0 {
            check(parameters, Name("parameters", None))?;
            check(distances, Name("distances", None))?;
        }
        prepare_threads(threads);
        let found = surface.nearest_many(points_of(points, count)?, threads)?;
        let pairs = output(parameters.cast(), count, [0.0; 2], "parameters")?;
        pairs.iter_mut().zip(&found).for_each(|(pair, nearest)| *pair = [nearest.u, nearest.v]);
        output(distances, count, 0.0, "distances")?
            .iter_mut()
            .zip(&found)
            .for_each(|(each, nearest)| *each = nearest.distance);
        Ok(())
    })
}

/// Finds every contact of a curve in space with a surface: one hit, with its passage, for each connected stretch of
/// the curve that is within `tolerance`, whatever knots, seams or poles it covers. A stretch that lies on the surface is an
/// overlap. Every t is 0. AGCD_SIDE_LEFT is the side that the normal points to; there is no side beyond a border.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_intersect_surface(
    a: *const agcd_spline,
    b: *const agcd_surface,
    tolerance: f64,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard(|| {
        let hits = emptied(hits)?;
        prepared(a, "a")?.intersect_surface(surface_of(b, "b")?, tolerance, hits)
    })
}

/// As agcd_spline_intersect_surface, for origin + s * direction with s from 0 on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_intersect_ray(
    surface: *const agcd_surface,
    origin: *const f64,
    direction: *const f64,
    tolerance: f64,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard(|| {
        let hits = emptied(hits)?;
        surface_of(surface, "surface")?.intersect_ray(
            numbers(origin, "origin")?,
            numbers(direction, "direction")?,
            tolerance,
            hits,
        )
    })
}

/// Finds the contacts of each of up to 1e8 rays with each of up to 1e8 surfaces: bit for bit those that
/// agcd_surface_intersect_ray gives. A hit has the index of its ray as `a`, and of its surface as `b`. They are sorted by
/// ray and then by s, so a ray's first is its nearest. `threads` is 1 to stay on the caller's thread, or 0 for one on each core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_intersect_rays(
    surfaces: *const *const agcd_surface,
    surface_count: usize,
    rays: *const agcd_ray,
    ray_count: usize,
    tolerance: f64,
    threads: usize,
    hits: *mut agcd_hits,
) -> agcd_status {
    agcd_surface_intersect_rays_with_progress(
        surfaces,
        surface_count,
        rays,
        ray_count,
        tolerance,
        threads,
        None,
        std::ptr::null_mut(),
        hits,
    )
}

/// As agcd_surface_intersect_rays, with a callback that gets `user` and can cancel. `progress` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_intersect_rays_with_progress(
    surfaces: *const *const agcd_surface,
    surface_count: usize,
    rays: *const agcd_ray,
    ray_count: usize,
    tolerance: f64,
    threads: usize,
    progress: agcd_progress,
    user: *mut c_void,
    hits: *mut agcd_hits,
) -> agcd_status {
    guard_with_mode(|host| {
        let hits = emptied(hits)?;
        check_count(surface_count, "surfaces")?;
        check_count(ray_count, "rays")?;
        prepare_threads(threads);
        let (list, rays) =
            (all_surfaces(surfaces, surface_count)?, array(rays.cast(), ray_count, Name("rays", None))?);
        Surface::intersect_rays_with_progress(
            &list,
            rays,
            tolerance,
            threads,
            hits,
            reporter(progress, user, host),
        )
    })
}

/// Where each hit of a call on surfaces is on its surface, in the same order, and in `count` their number. After any
/// other call there are none. They stay valid until the list is next filled or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_hits_on_surface(
    hits: *const agcd_hits,
    count: *mut usize,
) -> *const agcd_surface_hit {
    match hits.as_ref() {
        Some(hits) => lend(Some(hits.0.on_surface()), count),
        None => access(count, || required(hits, "hits").map(|hits| hits.0.on_surface())),
    }
}
