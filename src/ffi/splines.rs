//! Splines: making one, and reading it.

use super::arguments::{array, check, create, free, output, required, single};
use super::boundary::{guard, guard_value};
use super::curves::agcd_curve;
use super::status::agcd_status;
use crate::curves::bezier::view::check_degree_limit;
use crate::curves::spline::chain::check_piece_count;
use crate::curves::spline::control::{Control, MAX_SPLINE_POINTS, check_dimension};
use crate::curves::spline::evaluate::{MAX_DERIVATIVE, check_order};
use crate::curves::spline::nurbs::check_counts;
use crate::error::{Error, Name, Result};
use crate::numeric::memory;
use crate::{KnotSide, Spline};

/// A whole curve with the caller's own parameter, copied and prepared once, then shared by any number of
/// threads. It is closed if its ends coincide within rounding. The parameter of a closed curve repeats, with
/// the length of its domain as the period.
pub struct agcd_spline(pub(super) Spline);

/// At a knot, take the derivatives of the span that starts there.
pub const AGCD_KNOT_AFTER: i32 = 0;
/// At a knot, take the derivatives of the span that ends there.
pub const AGCD_KNOT_BEFORE: i32 = 1;

#[inline]
pub(super) unsafe fn prepared<'a>(spline: *const agcd_spline, name: &'static str) -> Result<&'a Spline> {
    required(spline, name).map(|spline| &spline.0)
}

pub(super) fn knot_side(side: i32, name: &str) -> Result<KnotSide> {
    match side {
        AGCD_KNOT_AFTER => Ok(KnotSide::After),
        AGCD_KNOT_BEFORE => Ok(KnotSide::Before),
        _ => Err(Error::invalid(format!("`{name}` is {side}; it must be an AGCD_KNOT_ constant"))),
    }
}

/// A list of handles, whose `count` has been checked.
pub(super) unsafe fn all_prepared<'a>(
    splines: *const *const agcd_spline,
    count: usize,
    name: &'static str,
) -> Result<Vec<&'a Spline>> {
    let given = array(splines, count, Name(name, None))?;
    let mut list = memory::with_capacity(count)?;
    for (index, &spline) in given.iter().enumerate() {
        check(spline, Name(name, Some(index)))?;
        list.push(&(*spline).0);
    }
    Ok(list)
}

/// Refuses a number of parameters or points, before any is read.
pub(super) fn check_batch(count: usize) -> Result<()> {
    if count <= MAX_SPLINE_POINTS {
        return Ok(());
    }
    Err(Error::limit(format!("`count` is {count}; the limit is {MAX_SPLINE_POINTS}")))
}

/// A B-spline or NURBS, clamped or not, with up to 1e8 control points. Repeated knots are written out:
/// `control->count + degree + 1` of them, or two fewer as openNURBS keeps them. A periodic spline is given
/// unrolled, with its first `degree` points repeated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_new(
    control: *const agcd_curve,
    degree: usize,
    knots: *const f64,
    knot_count: usize,
    out: *mut *mut agcd_spline,
) -> agcd_status {
    create(out, || {
        let given = required(control, "control")?;
        let in_control = |error: Error| error.within("`control`");
        Control::check_size(given.count, given.dimension).map_err(in_control)?;
        check_counts(given.count, degree, knot_count)?;
        let (points, weights) = given.arrays().map_err(in_control)?;
        let control = Control::new(points, weights, given.dimension).map_err(in_control)?;
        Spline::of_control(control, degree, array(knots, knot_count, Name("knots", None))?).map(agcd_spline)
    })
}

/// centre + u cos(t) + v sin(t) for t in [from, to], which is one turn at most: a circle or an ellipse, with
/// the angle as its parameter. Each vector has `dimension` coordinates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_new_arc(
    centre: *const f64,
    u: *const f64,
    v: *const f64,
    dimension: usize,
    from: f64,
    to: f64,
    out: *mut *mut agcd_spline,
) -> agcd_status {
    create(out, || {
        check_dimension(dimension)?;
        let vector = |pointer, name| array(pointer, dimension, Name(name, None));
        Spline::of_ellipse(vector(centre, "centre")?, vector(u, "u")?, vector(v, "v")?, from, to)
            .map(agcd_spline)
    })
}

/// Bezier curves of any degrees, end to end, as in an SVG path. Piece k covers [k, k + 1]. Each starts where
/// the last ends, within rounding, and may have no length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_new_chain(
    pieces: *const agcd_curve,
    count: usize,
    out: *mut *mut agcd_spline,
) -> agcd_status {
    create(out, || {
        check_piece_count(count)?;
        let given = array(pieces, count, Name("pieces", None))?;
        let mut controls = memory::with_capacity(count)?;
        for (index, piece) in given.iter().enumerate() {
            let read = || {
                check_degree_limit(piece.count)?;
                Control::check_size(piece.count, piece.dimension)?;
                let (points, weights) = piece.arrays()?;
                Control::new(points, weights, piece.dimension)
            };
            controls.push(read().map_err(|error| error.within(format_args!("`pieces[{index}]`")))?);
        }
        Spline::of_pieces(controls.iter().copied()).map(agcd_spline)
    })
}

/// The part over [from, to], with the same parameter. On a closed curve it may pass the seam, and is one
/// period long at most. It does not depend on `spline` staying alive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_trim(
    spline: *const agcd_spline,
    from: f64,
    to: f64,
    out: *mut *mut agcd_spline,
) -> agcd_status {
    // `out` may be where the caller keeps `spline`, which was passed by value.
    create(out, || prepared(spline, "spline")?.trim(from, to).map(agcd_spline))
}

/// Frees a spline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_free(spline: *mut agcd_spline) {
    free(spline)
}

/// Writes the parameters at the spline's start and at its end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_domain(
    spline: *const agcd_spline,
    from: *mut f64,
    to: *mut f64,
) -> agcd_status {
    guard(|| {
        single(from, f64::NAN, "from")?;
        single(to, f64::NAN, "to")?;
        let (start, end) = prepared(spline, "spline")?.domain();
        from.write(start);
        to.write(end);
        Ok(())
    })
}

/// A property that is 0 if the call fails.
unsafe fn property<T: Default>(spline: *const agcd_spline, get: impl FnOnce(&Spline) -> T) -> T {
    guard_value(T::default(), || prepared(spline, "spline").map(get))
}

/// 1 if the spline's ends coincide within rounding, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_is_closed(spline: *const agcd_spline) -> i32 {
    property(spline, |spline| i32::from(spline.is_closed()))
}

/// The number of coordinates of a point: 1, 2 or 3. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_dimension(spline: *const agcd_spline) -> usize {
    property(spline, Spline::dimension)
}

/// For each of `count` parameters in turn, writes the point and its derivatives up to `order`, which is 64 at
/// most: count * (order + 1) * dimension values. `side` is an AGCD_KNOT_ constant. On a closed curve a
/// parameter may be in any period. If one is refused, the values from there on are NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_evaluate(
    spline: *const agcd_spline,
    parameters: *const f64,
    count: usize,
    side: i32,
    order: usize,
    values: *mut f64,
) -> agcd_status {
    guard(|| {
        let spline = prepared(spline, "spline")?;
        check_batch(count)?;
        check_order(order)?;
        let side = knot_side(side, "side")?;

        let dimension = spline.dimension();
        let each = (order + 1) * dimension;
        let len = count.checked_mul(each).ok_or_else(Error::out_of_memory)?;
        let parameters = array(parameters, count, Name("parameters", None))?;
        let values = output(values, len, f64::NAN, "values")?;
        let derivatives = &mut [[0.0; 3]; MAX_DERIVATIVE + 1][..=order];
        for (index, (&t, values)) in parameters.iter().zip(values.chunks_exact_mut(each)).enumerate() {
            spline.evaluate(t, Name("parameters", Some(index)), side, derivatives)?;
            for (value, derivative) in values.chunks_exact_mut(dimension).zip(&*derivatives) {
                value.copy_from_slice(&derivative[..dimension]);
            }
        }
        Ok(())
    })
}

/// The number of the spline's Bezier spans. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_span_count(spline: *const agcd_spline) -> usize {
    property(spline, |spline| spline.spans().len())
}

/// Writes Bezier span `index`: its control points, their weights, their number to `count`, and to `range` the
/// spline's parameters at its two ends. The two parameters are proportional, except on an arc. `points` and
/// `weights` have room for `capacity` control points; AGCD_MAX_CURVE_DEGREE + 1 is always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agcd_spline_span(
    spline: *const agcd_spline,
    index: usize,
    points: *mut f64,
    weights: *mut f64,
    capacity: usize,
    count: *mut usize,
    range: *mut f64,
) -> agcd_status {
    guard(|| {
        let count = single(count, 0, "count")?;
        let spline = prepared(spline, "spline")?;
        let spans = spline.spans().len();
        if index >= spans {
            return Err(Error::invalid(format!("`index` is {index}, but there are {spans} spans")));
        }
        let span = spline.bezier_span(index);
        if span.weights.len() > capacity {
            let needed = span.weights.len();
            return Err(Error::invalid(format!(
                "`capacity` is {capacity}, but the span has {needed} control points"
            )));
        }

        // Nothing is written until nothing can fail.
        let outputs = [
            (points, &span.points[..], "points"),
            (weights, &span.weights, "weights"),
            (range, &[span.from, span.to], "range"),
        ];
        outputs.iter().try_for_each(|&(pointer, _, name)| check(pointer, Name(name, None)))?;
        for (pointer, values, name) in outputs {
            output(pointer, values.len(), 0.0, name)?.copy_from_slice(values);
        }
        *count = span.weights.len();
        Ok(())
    })
}
