//! Surfaces: making one, and reading it.

use super::arguments::{array, check, create, free, output, required};
use super::boundary::guard;
use super::splines::{agcd_spline, check_batch, knot_side, prepared};
use super::status::agcd_status;
use crate::error::{Error, Name, Result};
use crate::numeric::memory;
use crate::surfaces::surface::definition::MAX_SURFACE_DERIVATIVE;
use crate::surfaces::surface::evaluate::check_surface_order;
use crate::surfaces::surface::net::check_sizes;
use crate::{Net, Parameter, Placement, Surface};

/// A whole surface S(u, v) with the caller's own parameters, copied and prepared once, then shared by any number
/// of threads. Its normal is S_u x S_v. Where two opposite borders coincide within rounding they are a seam, and that
/// parameter repeats. A border that is one point is a pole. A `range` is {u_from, u_to, v_from, v_to}.
pub struct agcd_surface(pub(super) Surface);

/// A borrowed net of up to 2^24 control points.
#[repr(C)]
pub struct agcd_net {
    /// Point (i, j) starts at 3 * (i * count_v + j), and is not multiplied by its weight.
    pub points: *const f64,
    /// One for each point, positive and within a factor of 1e8 of each other; or NULL.
    pub weights: *const f64,
    /// The number of points along u.
    pub count_u: usize,
    /// The number of points along v.
    pub count_v: usize,
}

/// Where an elementary surface stands. With Z along `axis`, X along the part of `reference` across that, and
/// Y = Z x X, the direction at an angle u is R(u) = X cos u + Y sin u. A NULL placement has the coordinate axes.
#[repr(C)]
pub struct agcd_placement {
    /// O
    pub origin: [f64; 3],
    /// Of any length.
    pub axis: [f64; 3],
    /// Of any length. It need not be at a right angle to the axis.
    pub reference: [f64; 3],
}

/// The highest degree of a surface, in each parameter.
pub const AGCD_MAX_SURFACE_DEGREE: usize = 32;

/// A surface's first parameter.
pub const AGCD_PARAMETER_U: i32 = 0;
/// A surface's second parameter.
pub const AGCD_PARAMETER_V: i32 = 1;

/// The surface ends there.
pub const AGCD_BORDER_OPEN: i32 = 0;
/// The opposite border coincides with this one, and the parameter repeats.
pub const AGCD_BORDER_SEAM: i32 = 1;
/// The border is one point.
pub const AGCD_BORDER_POLE: i32 = 2;

#[inline]
pub(super) unsafe fn surface_of<'a>(surface: *const agcd_surface, name: &'static str) -> Result<&'a Surface> {
    required(surface, name).map(|surface| &surface.0)
}

/// A list of handles, whose `count` has been checked.
pub(super) unsafe fn all_surfaces<'a>(
    surfaces: *const *const agcd_surface,
    count: usize,
) -> Result<Vec<&'a Surface>> {
    let mut list = memory::with_capacity(count)?;
    for (index, &surface) in array(surfaces, count, Name("surfaces", None))?.iter().enumerate() {
        check(surface, Name("surfaces", Some(index)))?;
        list.push(&(*surface).0);
    }
    Ok(list)
}

#[inline]
pub(super) unsafe fn numbers<const N: usize>(pointer: *const f64, name: &'static str) -> Result<[f64; N]> {
    required(pointer.cast::<[f64; N]>(), name).copied()
}

/// Points in space, whose `count` has been checked.
pub(super) unsafe fn points_of<'a>(points: *const f64, count: usize) -> Result<&'a [[f64; 3]]> {
    array(points.cast(), count, Name("points", None))
}

unsafe fn placement_of(placement: *const agcd_placement) -> Result<Placement> {
    if placement.is_null() {
        Ok(Placement::default())
    } else {
        required(placement.cast(), "placement").copied()
    }
}

unsafe fn range_or_whole(range: *const f64) -> Result<Option<[f64; 4]>> {
    (!range.is_null()).then(|| numbers(range, "range")).transpose()
}

/// A B-spline or NURBS surface, clamped or not. The knots of each parameter are as for agcd_spline_new, so a periodic
/// one is given unrolled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_new(
    control: *const agcd_net,
    degree_u: usize,
    degree_v: usize,
    knots_u: *const f64,
    knot_count_u: usize,
    knots_v: *const f64,
    knot_count_v: usize,
    out: *mut *mut agcd_surface,
) -> agcd_status {
    create(out, || {
        let given = required(control, "control")?;
        let (counts, degrees) = ([given.count_u, given.count_v], [degree_u, degree_v]);
        let count = check_sizes(counts, degrees, [knot_count_u, knot_count_v])?;
        let in_control = |error: Error| error.within("`control`");
        let weights = (!given.weights.is_null()).then(|| array(given.weights, count, Name("weights", None)));
        let net = Net {
            points: points_of(given.points, count).map_err(in_control)?,
            weights: weights.transpose().map_err(in_control)?,
            counts,
        };
        let knots = [
            array(knots_u, knot_count_u, Name("knots_u", None))?,
            array(knots_v, knot_count_v, Name("knots_v", None))?,
        ];
        Surface::new(&net, degrees, knots).map(agcd_surface)
    })
}

/// profile(v), turned by the angle u in [from, to], anticlockwise about `axis`, of any length. The profile is a
/// curve in space, and need not stay alive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_new_revolved(
    profile: *const agcd_spline,
    origin: *const f64,
    axis: *const f64,
    from: f64,
    to: f64,
    out: *mut *mut agcd_surface,
) -> agcd_status {
    create(out, || {
        Surface::revolved(
            prepared(profile, "profile")?,
            numbers(origin, "origin")?,
            numbers(axis, "axis")?,
            from,
            to,
        )
        .map(agcd_surface)
    })
}

/// profile(u) + v * direction, for v in [from, to].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_new_extruded(
    profile: *const agcd_spline,
    direction: *const f64,
    from: f64,
    to: f64,
    out: *mut *mut agcd_surface,
) -> agcd_status {
    create(out, || {
        Surface::extruded(prepared(profile, "profile")?, numbers(direction, "direction")?, from, to)
            .map(agcd_surface)
    })
}

/// O + u X + v Y, over `range`. This and the next four have the parameters of STEP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_new_plane(
    placement: *const agcd_placement,
    range: *const f64,
    out: *mut *mut agcd_surface,
) -> agcd_status {
    create(out, || Surface::plane(&placement_of(placement)?, numbers(range, "range")?).map(agcd_surface))
}

/// O + radius R(u) + v Z, over `range`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_new_cylinder(
    placement: *const agcd_placement,
    radius: f64,
    range: *const f64,
    out: *mut *mut agcd_surface,
) -> agcd_status {
    create(out, || {
        Surface::cylinder(&placement_of(placement)?, radius, numbers(range, "range")?).map(agcd_surface)
    })
}

/// O + (radius + v tan(half_angle)) R(u) + v Z, over `range`. So v is measured along the axis, not along the slope.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_new_cone(
    placement: *const agcd_placement,
    radius: f64,
    half_angle: f64,
    range: *const f64,
    out: *mut *mut agcd_surface,
) -> agcd_status {
    create(out, || {
        Surface::cone(&placement_of(placement)?, radius, half_angle, numbers(range, "range")?)
            .map(agcd_surface)
    })
}

/// O + radius (R(u) cos v + Z sin v), over `range`; or for NULL the whole, with u from 0 to 2 pi and v from -pi/2
/// to pi/2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_new_sphere(
    placement: *const agcd_placement,
    radius: f64,
    range: *const f64,
    out: *mut *mut agcd_surface,
) -> agcd_status {
    create(out, || {
        Surface::sphere(&placement_of(placement)?, radius, range_or_whole(range)?).map(agcd_surface)
    })
}

/// O + (major_radius + minor_radius cos v) R(u) + minor_radius Z sin v, over `range`; or for NULL the whole, with
/// both from 0 to 2 pi.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_new_torus(
    placement: *const agcd_placement,
    major_radius: f64,
    minor_radius: f64,
    range: *const f64,
    out: *mut *mut agcd_surface,
) -> agcd_status {
    create(out, || {
        Surface::torus(&placement_of(placement)?, major_radius, minor_radius, range_or_whole(range)?)
            .map(agcd_surface)
    })
}

/// The part over `range`, with the same parameters. One that repeats may pass its seam, for one period at most. It
/// does not depend on `surface` staying alive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_trim(
    surface: *const agcd_surface,
    range: *const f64,
    out: *mut *mut agcd_surface,
) -> agcd_status {
    create(out, || surface_of(surface, "surface")?.trim(numbers(range, "range")?).map(agcd_surface))
}

/// Frees a surface.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_free(surface: *mut agcd_surface) {
    free(surface)
}

/// Writes the four values of its `range`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_domain(surface: *const agcd_surface, range: *mut f64) -> agcd_status {
    guard(|| {
        output(range, 4, f64::NAN, "range")?.copy_from_slice(&surface_of(surface, "surface")?.domain());
        Ok(())
    })
}

/// Writes four AGCD_BORDER_ constants: for u_from, u_to, v_from and v_to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_borders(
    surface: *const agcd_surface,
    borders: *mut i32,
) -> agcd_status {
    guard(|| {
        let borders = output(borders, 4, AGCD_BORDER_OPEN, "borders")?;
        borders.copy_from_slice(&surface_of(surface, "surface")?.borders().map(|border| border as i32));
        Ok(())
    })
}

/// Fills vectors for a pair of parameters, which it gets with their names.
type WriteAt<'a> = &'a dyn Fn([f64; 2], [Name; 2], &mut [[f64; 3]]) -> Result<()>;

/// Has `write` fill `each` vectors of `values` for each pair of `parameters`.
unsafe fn for_each_pair(
    parameters: *const f64,
    count: usize,
    (values, name): (*mut f64, &'static str),
    each: usize,
    write: WriteAt,
) -> Result<()> {
    check_batch(count)?;
    let pairs = array(parameters.cast::<[f64; 2]>(), count, Name("parameters", None))?;
    let len = count.checked_mul(each).ok_or_else(Error::out_of_memory)?;
    let found = &mut [[0.0; 3]; (MAX_SURFACE_DERIVATIVE + 1).pow(2)][..each];
    for (index, values) in output(values.cast(), len, [f64::NAN; 3], name)?.chunks_exact_mut(each).enumerate()
    {
        write(pairs[index], [0, 1].map(|k| Name("parameters", Some(2 * index + k))), found)?;
        values.copy_from_slice(found);
    }
    Ok(())
}

/// For each of `count` pairs (u, v) in turn, writes the derivatives up to `order` in each parameter, which is 8 at
/// most: count * (order + 1)^2 * 3 values. That which is taken i times by u and j times by v is vector
/// i * (order + 1) + j, so the first is the point. The sides are AGCD_KNOT_ constants. A parameter that repeats may be in
/// any period. If a pair is refused, the values from there on are NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_evaluate(
    surface: *const agcd_surface,
    parameters: *const f64,
    count: usize,
    side_u: i32,
    side_v: i32,
    order: usize,
    values: *mut f64,
) -> agcd_status {
    guard(|| {
        let (surface, sides) =
            (surface_of(surface, "surface")?, [knot_side(side_u, "side_u")?, knot_side(side_v, "side_v")?]);
        check_surface_order(order)?;
        for_each_pair(parameters, count, (values, "values"), (order + 1).pow(2), &|at, names, found| {
            surface.evaluate(at, names, sides, order + 1, found).map(drop)
        })
    })
}

/// As agcd_surface_evaluate, for the unit normal: count * 3 values. Where S_u x S_v vanishes, as at a pole, it is the
/// limit from inside the surface.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_normal(
    surface: *const agcd_surface,
    parameters: *const f64,
    count: usize,
    side_u: i32,
    side_v: i32,
    normals: *mut f64,
) -> agcd_status {
    guard(|| {
        let (surface, sides) =
            (surface_of(surface, "surface")?, [knot_side(side_u, "side_u")?, knot_side(side_v, "side_v")?]);
        for_each_pair(parameters, count, (normals, "normals"), 1, &|at, names, found| {
            surface.normal_at(at, names, sides).map(|normal| found[0] = normal)
        })
    })
}

/// Writes the least and the greatest value of each of the surface's three coordinates, to within rounding. A failed
/// call writes neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_bounding_box(
    surface: *const agcd_surface,
    low: *mut f64,
    high: *mut f64,
) -> agcd_status {
    guard(|| {
        check(high, Name("high", None))?;
        let found = surface_of(surface, "surface")?.bounding_box()?;
        output(low, 3, 0.0, "low")?.copy_from_slice(&found.low);
        output(high, 3, 0.0, "high")?.copy_from_slice(&found.high);
        Ok(())
    })
}

/// The curve on which the `fixed` parameter, an AGCD_PARAMETER_ constant, has this `value`. It has the other as its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_surface_isocurve(
    surface: *const agcd_surface,
    fixed: i32,
    value: f64,
    out: *mut *mut agcd_spline,
) -> agcd_status {
    create(out, || {
        let fixed = match fixed {
            AGCD_PARAMETER_U => Parameter::U,
            AGCD_PARAMETER_V => Parameter::V,
            _ => {
                return Err(Error::invalid(format!(
                    "`fixed` is {fixed}; it must be an AGCD_PARAMETER_ constant"
                )));
            }
        };
        surface_of(surface, "surface")?.isocurve(fixed, value).map(agcd_spline)
    })
}
