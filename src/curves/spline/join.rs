//! Splines end to end, across the gaps that real files have.

use super::builder::Builder;
use super::chain::check_piece_count;
use super::definition::Definition;
use super::image::Image;
use super::prepared::Spline;
use super::span::Direction;
use crate::error::{Error, Result};
use crate::geometry::frame::{check_tolerance, requested};
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::memory;
use std::borrow::Borrow;
use std::sync::Arc;

/// A gap is known to this share of the largest coordinate: a rounding of each end, and of their difference.
const GAP_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The vector from the end of one piece to the start of the next.
fn gap(last: &Image, next: &Image) -> Vector {
    let end = |image: &Image, way: Direction| if image.is_reversed { way.reversed() } else { way };
    last.spline.offset_from_end(next.spline, [end(last, Direction::Forward), end(next, Direction::Backward)])
}

/// Moves the two ends of each joint to its middle. Returns whether the last piece then meets the first.
fn close_joints(images: &mut [Image], tolerance: f64) -> Result<bool> {
    for index in 0..images.len() {
        let next = (index + 1) % images.len();
        let gap = gap(&images[index], &images[next]);
        if gap.length() > tolerance {
            return if next == 0 {
                Ok(false)
            } else {
                Err(Error::invalid(format!(
                    "`pieces[{next}]` starts {:.3e} from the end of `pieces[{index}]`, which is over the `tolerance` {tolerance:.3e}",
                    gap.length()
                )))
            };
        }
        images[index].moves[1] = gap * 0.5;
        images[next].moves[0] = gap * -0.5;
    }
    Ok(true)
}

impl Spline {
    /// Splines of one dimension, or references to them, end to end. Piece k covers [k, k + 1], in proportion to its own
    /// parameter, and runs backwards if `reversed` is given and `reversed[k]` is true.
    ///
    /// Ends within `tolerance` are brought together, the last and the first too, and no point moves by more than half of
    /// that. A wider gap between pieces is refused. A tolerance of 0 picks 2⁻⁴⁰ of the largest coordinate.
    ///
    /// ```
    /// use agcd::Spline;
    /// let arc = Spline::arc([0.0, 0.0], [1.0, 0.0], [0.0, 1.0], 0.0, 3.14159)?;
    /// let line = Spline::new(&[[1.0, 0.0], [-1.0, 0.0]], 1, &[0.0, 1.0])?;
    /// let half_disc = Spline::join(&[arc, line], Some(&[false, true]), 1e-5)?;
    /// assert!(half_disc.is_closed() && (half_disc.area()? - 1.5708).abs() < 1e-4);
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn join<S: Borrow<Self>>(pieces: &[S], reversed: Option<&[bool]>, tolerance: f64) -> Result<Self> {
        check_piece_count(pieces.len())?;
        if let Some(flags) = reversed.filter(|flags| flags.len() != pieces.len()) {
            return Err(Error::invalid(format!(
                "there are {} `reversed` flags for {} `pieces`",
                flags.len(),
                pieces.len()
            )));
        }
        let mut images = memory::with_capacity(pieces.len())?;
        images.extend(pieces.iter().enumerate().map(|(index, piece)| Image {
            is_reversed: reversed.is_some_and(|flags| flags[index]),
            range: Interval { start: index as f64, end: index as f64 + 1.0 },
            ..Image::of(piece.borrow())
        }));
        Self::of_images(&mut images, tolerance)
    }

    fn of_images(images: &mut [Image], tolerance: f64) -> Result<Self> {
        check_tolerance(tolerance)?;
        let dimension = images[0].spline.dimension;
        if let Some(index) = images.iter().position(|image| image.spline.dimension != dimension) {
            return Err(Error::invalid(format!(
                "`pieces[{index}]` and `pieces[0]` have different dimensions"
            )));
        }
        let magnitude = images.iter().map(|image| image.spline.magnitude).fold(0.0, f64::max);
        let is_closed = close_joints(images, requested(tolerance, magnitude) + GAP_ROUNDING * magnitude)?;

        let extent = images.iter().map(|image| image.extent_and_magnitude()[0]).fold(0.0, f64::max);
        let total = |count: fn(&Spline) -> usize| {
            images.iter().map(|image| count(image.spline)).fold(0, usize::saturating_add)
        };
        let mut builder = Builder::new(
            extent,
            magnitude,
            total(|piece| piece.spans.len()),
            total(|piece| piece.control.len()),
        )?;
        images.iter().for_each(|image| image.append_to(&mut builder));
        builder.finish(Arc::new(Definition::Spans), dimension, is_closed)
    }
}
