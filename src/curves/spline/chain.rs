//! Bézier curves end to end.

use super::builder::{Builder, NewSpan};
use super::control::{Control, MAX_SPLINE_POINTS, bounds_of};
use super::definition::Definition;
use super::prepared::Spline;
use super::span::Source;
use crate::curves::bezier::view::Curve;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::with_room;
use crate::numeric::memory;
use std::sync::Arc;

/// Each piece has at least two control points.
const MAX_PIECES: usize = MAX_SPLINE_POINTS / 2;

/// Refuses a number of pieces, before any is read.
pub(crate) fn check_piece_count(count: usize) -> Result<()> {
    match count {
        0 => Err(Error::invalid("`pieces` is empty: `count` is 0")),
        1..=MAX_PIECES => Ok(()),
        _ => Err(Error::limit(format!("`pieces` has a `count` of {count}; the limit is {MAX_PIECES}"))),
    }
}

impl Spline {
    /// Bézier curves of any degrees, end to end, as in an SVG path. Piece k covers [k, k + 1]. Each starts
    /// where the last ends, within rounding, and may have no length.
    pub fn chain(pieces: &[Curve]) -> Result<Self> {
        check_piece_count(pieces.len())?;
        Self::of_pieces(pieces.iter().map(Control::from))
    }

    pub(crate) fn of_pieces<'a>(pieces: impl ExactSizeIterator<Item = Control<'a>> + Clone) -> Result<Self> {
        let dimension = pieces.clone().next().map_or(0, |piece| piece.dimension);
        if let Some(index) = pieces.clone().position(|piece| piece.dimension != dimension) {
            return Err(Error::invalid(format!(
                "`pieces[{index}]` and `pieces[0]` have different dimensions"
            )));
        }

        // A piece that is a point has it twice.
        let lens = pieces.clone().map(|piece| piece.count().max(2));
        let total = lens.clone().sum();
        Control::check_size(total, dimension).map_err(|error| error.within("`pieces`"))?;
        let mut poles = memory::with_capacity(total)?;
        for piece in pieces {
            poles.extend(piece.poles().chain(piece.poles().filter(|_| piece.count() == 1)));
        }

        let bounds = bounds_of(&poles);
        let mut builder = Builder::new(bounds.extent(), bounds.magnitude(), lens.len(), total)?;
        let mut first = 0;
        for (index, len) in lens.enumerate() {
            let range = Interval { start: index as f64, end: index as f64 + 1.0 };
            let source = Source { first, offset: range.start };
            let pushed = with_room(len, |control| {
                let is_rational = builder.load(&poles[first..][..len], control);
                builder.push(NewSpan {
                    control,
                    is_rational,
                    origin: poles[first].point,
                    range,
                    sweep: 0.0,
                    source,
                })
            });
            pushed.map_err(|gap| {
                Error::invalid(format!(
                    "`pieces[{index}]` starts {gap:e} from the end of `pieces[{}]`",
                    index - 1
                ))
            })?;
            first += len;
        }
        builder.finish(Arc::new(Definition::Chain { poles }), dimension, false)
    }
}
