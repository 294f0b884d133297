//! One span of one parameter of a surface, and a place on the grid of them.

use crate::curves::spline::prepared::Spline;
use crate::curves::spline::span::Source;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::pace::Pace;
use crate::numeric::memory;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Strip {
    pub pace: Pace,
    /// The number of control points across it, and across all strips before it.
    pub len: usize,
    pub before: usize,
    /// The span of the definition that it is cut from, and the part of that.
    pub source: Source,
    pub part: Interval,
}

impl Strip {
    /// The whole of a span of the definition.
    pub fn whole(first: usize, len: usize, pace: Pace) -> Self {
        Self { pace, len, before: 0, source: Source { first, offset: 0.0 }, part: Interval::UNIT }
    }

    /// Appends a strip. One whose knots differ only by rounding gives its range to a neighbour, since its points would
    /// have no direction.
    pub fn append_to(mut self, strips: &mut Vec<Self>) -> Result<()> {
        match strips.last_mut() {
            Some(last) if self.pace.is_sliver() => last.pace.range.end = self.pace.range.end,
            Some(last) if last.pace.is_sliver() => {
                self.pace.range.start = last.pace.range.start;
                *last = self;
            }
            _ => memory::push(strips, self)?,
        }
        Ok(())
    }

    /// One for each span of a `spline`.
    pub fn all_of(spline: &Spline) -> Result<Vec<Self>> {
        let spans = spline.path(spline.unit).spans;
        let mut strips = memory::with_capacity(spans.len())?;
        strips
            .extend(spans.iter().enumerate().map(|(index, span)| Self::whole(index, span.len, span.pace())));
        Ok(strips)
    }
}

/// The index of a strip of u, and of one of v.
pub(crate) type Cell = [usize; 2];

/// A cell, and the parameters of its patch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Site {
    pub cell: Cell,
    pub at: [f64; 2],
}
