//! A spline's points and derivatives, and its Bézier spans.

use super::prepared::Spline;
use super::span::Span;
use crate::error::{Error, Name, Result};

/// The highest derivative that is offered.
pub(crate) const MAX_DERIVATIVE: usize = 64;

/// Which span counts at a knot, where derivatives may jump. An open curve has only one at each end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KnotSide {
    /// The span that ends there.
    Before,
    /// The span that starts there.
    #[default]
    After,
}

/// One span of a spline, as [`Curve::from_flat`](crate::Curve::from_flat) takes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BezierSpan {
    /// The spline's parameter at its start.
    pub from: f64,
    /// The spline's parameter at its end. The two parameters are proportional, except on an arc, or one that is made from an arc.
    pub to: f64,
    /// The coordinates of each control point in turn, in the dimension of the spline.
    pub points: Vec<f64>,
    /// One for each point; the first is 1.
    pub weights: Vec<f64>,
}

pub(crate) fn check_order(order: usize) -> Result<()> {
    if order <= MAX_DERIVATIVE {
        return Ok(());
    }
    Err(Error::limit(format!("the `order` of the last derivative is {order}; the limit is {MAX_DERIVATIVE}")))
}

impl Spline {
    /// The span that counts at `parameter`, which is about in the domain; and the parameter in its lap.
    fn locate(&self, parameter: f64, side: KnotSide) -> (&Span, f64) {
        // Knots that differ by rounding count as one.
        let is_wide = |span: &&Span| !span.is_sliver();
        let ending_after = self.spans.partition_point(|span| span.range.end <= parameter);
        let starting_before = self.spans.partition_point(|span| span.range.start < parameter);
        let after = self.spans[ending_after..].iter().find(is_wide);
        let before = self.spans[..starting_before].iter().rfind(is_wide);

        let across_seam = match (side, before, after) {
            (KnotSide::Before, None, _) => {
                self.spans.iter().rfind(is_wide).map(|span| (span, span.range.end))
            }
            (KnotSide::After, _, None) => {
                self.spans.iter().find(is_wide).map(|span| (span, span.range.start))
            }
            _ => None,
        };
        let span = if side == KnotSide::Before { before.or(after) } else { after.or(before) };
        across_seam.filter(|_| self.is_closed).unwrap_or((span.unwrap_or(&self.spans[0]), parameter))
    }

    /// As [`Self::derivatives`], for a parameter that the caller calls `name`.
    pub(crate) fn evaluate(
        &self,
        t: f64,
        name: Name,
        side: KnotSide,
        derivatives: &mut [[f64; 3]],
    ) -> Result<()> {
        let (start, end) = self.domain();
        let laps = if (start..=end).contains(&t) { 0.0 } else { self.laps_before(t, name)? };
        let (span, t) = self.locate(t - laps * (end - start), side);
        self.definition.derivatives(span, &self.control[span.first..], self.unit, t, derivatives);

        match derivatives.iter().position(|derivative| derivative.iter().any(|x| !x.is_finite())) {
            Some(order) => {
                Err(Error::limit(format!("at `{name}`, the derivative of order {order} overflows")))
            }
            None => Ok(()),
        }
    }

    /// The point at `t`. Coordinates beyond the dimension are 0. On a closed curve `t` may be in any period.
    pub fn point(&self, t: f64) -> Result<[f64; 3]> {
        let mut point = [[0.0; 3]];
        self.derivatives(t, KnotSide::After, &mut point).map(|()| point[0])
    }

    /// Fills `derivatives` with the point at `t`, the first derivative, and so on up to the 64th.
    ///
    /// ```
    /// use agcd::{KnotSide, Spline};
    /// let corner = Spline::new(&[[0.0, 0.0], [2.0, 0.0], [2.0, 3.0]], 1, &[0.0, 1.0, 2.0])?;
    /// let mut jet = [[0.0; 3]; 2];
    /// corner.derivatives(1.0, KnotSide::Before, &mut jet)?;
    /// assert_eq!(jet, [[2.0, 0.0, 0.0], [2.0, 0.0, 0.0]]);
    /// corner.derivatives(1.0, KnotSide::After, &mut jet)?;
    /// assert_eq!(jet, [[2.0, 0.0, 0.0], [0.0, 3.0, 0.0]]);
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn derivatives(&self, t: f64, side: KnotSide, derivatives: &mut [[f64; 3]]) -> Result<()> {
        let Some(order) = derivatives.len().checked_sub(1) else {
            return Err(Error::invalid("`derivatives` is empty; it needs room for the point at least"));
        };
        check_order(order)?;
        self.evaluate(t, Name("t", None), side, derivatives)
    }

    /// Its Bézier spans, in order.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = BezierSpan> + DoubleEndedIterator + '_ {
        (0..self.spans.len()).map(|index| self.bezier_span(index))
    }

    pub(crate) fn bezier_span(&self, index: usize) -> BezierSpan {
        let path = self.path(self.unit);
        let span = &self.spans[index];
        let control = &self.control[span.first..][..span.len];
        let start = |span: &Span| span.origin + self.control[span.first].numerator() * self.unit;

        // Neighbours share their joint bit for bit.
        let next = (self.is_closed || index + 1 < self.spans.len()).then(|| path.span(index as i64 + 1));
        let point = |k: usize| match next {
            Some(next) if k + 1 == span.len => start(next),
            _ => span.origin + control[k].cartesian() * self.unit,
        };
        BezierSpan {
            from: span.range.start,
            to: span.range.end,
            points: (0..span.len).flat_map(|k| point(k).0.into_iter().take(self.dimension)).collect(),
            weights: control.iter().map(|point| point.weight()).collect(),
        }
    }
}
