//! Sections: where a surface meets a plane or another surface.

use super::arguments::{access, array, create, free, into_handle, required, single};
use super::boundary::{guard_value, guard_with_mode, prepare_threads};
use super::curves::{agcd_progress, reporter};
use super::splines::agcd_spline;
use super::status::agcd_status;
use super::surfaces::{agcd_surface, all_surfaces, numbers, surface_of};
use crate::curves::query::all::check_count;
use crate::error::{Name, Result};
use crate::numeric::memory;
use crate::{Section, Slicing, Spline, Surface};
use libc::c_void;
use std::ptr::{null, null_mut};

/// A graph that covers each contact once. A branch runs on through knots, creases and seams, and ends only at a vertex: on a
/// border, at a pole, or where the surfaces are tangent. A vertex that no branch names is an isolated contact.
pub struct agcd_section {
    section: Section,
    /// They point into the section's own list, which never moves.
    branches: Vec<agcd_branch>,
}

/// The sections of many surfaces by many planes.
pub struct agcd_slices {
    sections: Vec<agcd_section>,
    slices: Vec<agcd_slice>,
}

/// A point of a section.
#[repr(C)]
pub struct agcd_vertex {
    /// Within the tolerance of both.
    pub point: [f64; 3],
    /// Its u and v on A, in the domain.
    pub on_a: [f64; 2],
    /// Those on B; zeros for a plane.
    pub on_b: [f64; 2],
}

/// Three splines with one parameter, which the section owns. At each value of it, `space` is within the tolerance of
/// A(on_a) and of B(on_b). At a seam, on_a and on_b pass the end of the domain and stay continuous.
#[repr(C)]
pub struct agcd_branch {
    /// AGCD_HIT_TRANSVERSAL: the surfaces cross, and it runs along A's normal x B's normal. AGCD_HIT_TANGENT: they are
    /// tangent all along it. AGCD_HIT_OVERLAP: it bounds an area that they share, which is on its left in A's parameters.
    pub kind: i32,
    /// The index of the vertex at its start.
    pub from: usize,
    /// That at its end; the same, if it is closed.
    pub to: usize,
    /// A straight line has one span of degree 1, and a circle or an ellipse is an arc with the angle as its parameter.
    pub space: *const agcd_spline,
    /// In A's parameters.
    pub on_a: *const agcd_spline,
    /// In B's; NULL for a plane.
    pub on_b: *const agcd_spline,
}

/// Parallel planes, and how closely surfaces are cut by them.
#[repr(C)]
pub struct agcd_slicing {
    /// Heights are measured from here.
    pub origin: [f64; 3],
    /// The planes' normal, of any length.
    pub normal: [f64; 3],
    /// Of each plane, in model units and in any order.
    pub heights: *const f64,
    /// Their number, up to 1e8.
    pub count: usize,
    /// As for agcd_surface_intersect.
    pub tolerance: f64,
    /// As for agcd_surface_intersect_with_fit.
    pub fit: f64,
}

/// Where one plane meets one surface.
#[repr(C)]
pub struct agcd_slice {
    /// The index of the plane's height.
    pub plane: usize,
    /// The index of the surface.
    pub surface: usize,
    /// It is not empty, and belongs to the agcd_slices.
    pub section: *const agcd_section,
}

fn with_views(section: Section) -> Result<agcd_section> {
    // A handle has the layout of the one thing that it holds.
    const { assert!(size_of::<agcd_spline>() == size_of::<Spline>()) };
    let handle = |spline: &Spline| std::ptr::from_ref(spline).cast::<agcd_spline>();
    let mut branches = memory::with_capacity(section.branches.len())?;
    branches.extend(section.branches.iter().map(|branch| agcd_branch {
        kind: branch.kind as i32,
        from: branch.from,
        to: branch.to,
        space: handle(&branch.space),
        on_a: handle(&branch.on_a),
        on_b: branch.on_b.as_ref().map_or(null(), handle),
    }));
    Ok(agcd_section { section, branches })
}

/// Finds where a surface is within `tolerance` of the plane through `origin` that is normal to `normal`, of any length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_intersect_plane(
    a: *const agcd_surface,
    origin: *const f64,
    normal: *const f64,
    tolerance: f64,
    out: *mut *mut agcd_section,
) -> agcd_status {
    agcd_surface_intersect_plane_with_fit(a, origin, normal, tolerance, 0.0, out)
}

/// As agcd_surface_intersect_plane, with a `fit` as for agcd_surface_intersect_with_fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_intersect_plane_with_fit(
    a: *const agcd_surface,
    origin: *const f64,
    normal: *const f64,
    tolerance: f64,
    fit: f64,
    out: *mut *mut agcd_section,
) -> agcd_status {
    create(out, || {
        with_views(surface_of(a, "a")?.intersect_plane_with_fit(
            numbers(origin, "origin")?,
            numbers(normal, "normal")?,
            tolerance,
            fit,
        )?)
    })
}

/// Finds where two surfaces are within `tolerance` of each other, which is as for agcd_intersect.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_intersect(
    a: *const agcd_surface,
    b: *const agcd_surface,
    tolerance: f64,
    out: *mut *mut agcd_section,
) -> agcd_status {
    agcd_surface_intersect_with_fit(a, b, tolerance, 0.0, out)
}

/// As agcd_surface_intersect, with branches that are within `fit` of where the surfaces really cross. Where they only come
/// near, a branch is midway between them. A `fit` of 0, or one over the tolerance, is the tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_intersect_with_fit(
    a: *const agcd_surface,
    b: *const agcd_surface,
    tolerance: f64,
    fit: f64,
    out: *mut *mut agcd_section,
) -> agcd_status {
    create(out, || with_views(surface_of(a, "a")?.intersect_with_fit(surface_of(b, "b")?, tolerance, fit)?))
}

/// Its vertices, and in `count` their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_section_vertices(
    section: *const agcd_section,
    count: *mut usize,
) -> *const agcd_vertex {
    access(count, || required(section, "section").map(|own| &own.section.vertices[..]))
}

/// Its branches, and in `count` their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_section_branches(
    section: *const agcd_section,
    count: *mut usize,
) -> *const agcd_branch {
    access(count, || required(section, "section").map(|own| &own.branches[..]))
}

/// 0 if no area is shared; 1 if the normals agree on the larger part of what is, and -1 if they are opposite. One sphere given
/// twice has no branch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_section_overlap(section: *const agcd_section) -> i32 {
    guard_value(0, || {
        required(section, "section").map(|own| own.section.overlap.map_or(0, |sense| sense as i32))
    })
}

/// The largest distance that the last check found from a branch or a vertex to either surface.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_section_gap(section: *const agcd_section) -> f64 {
    guard_value(f64::NAN, || required(section, "section").map(|own| own.section.gap))
}

/// Frees a section, and its splines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_section_free(section: *mut agcd_section) {
    free(section)
}

/// Cuts each of up to 1e8 surfaces with each plane of a `slicing`. `threads` is 1 to stay on the caller's thread, or 0 for one
/// on each core. `progress` gets `user` and can cancel; it may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_slice(
    surfaces: *const *const agcd_surface,
    count: usize,
    slicing: *const agcd_slicing,
    threads: usize,
    progress: agcd_progress,
    user: *mut c_void,
    out: *mut *mut agcd_slices,
) -> agcd_status {
    guard_with_mode(|host| {
        let (out, given) = (single(out, null_mut(), "out")?, required(slicing, "slicing")?);
        check_count(count, "surfaces")?;
        check_count(given.count, "heights")?;
        prepare_threads(threads);
        let heights = array(given.heights, given.count, Name("heights", None))?;
        let slicing = Slicing {
            origin: given.origin,
            normal: given.normal,
            heights,
            tolerance: given.tolerance,
            fit: given.fit,
        };
        let found = Surface::slice_with_progress(
            &all_surfaces(surfaces, count)?,
            &slicing,
            threads,
            reporter(progress, user, host),
        )?;

        // The sections have all their room from the start, so they never move.
        let mut all = agcd_slices {
            sections: memory::with_capacity(found.len())?,
            slices: memory::with_capacity(found.len())?,
        };
        for slice in found {
            memory::ensure_headroom_at(all.slices.len())?;
            all.sections.push(with_views(slice.section)?);
            all.slices.push(agcd_slice {
                plane: slice.plane,
                surface: slice.surface,
                section: all.sections.as_ptr().add(all.slices.len()),
            });
        }
        into_handle(all).map(|handle| *out = handle)
    })
}

/// The slices that are not empty, sorted by plane and then by surface; and in `count` their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_slices_data(
    slices: *const agcd_slices,
    count: *mut usize,
) -> *const agcd_slice {
    access(count, || required(slices, "slices").map(|own| &own.slices[..]))
}

/// Frees slices, and their sections.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_slices_free(slices: *mut agcd_slices) {
    free(slices)
}
