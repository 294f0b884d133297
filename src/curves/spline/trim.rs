//! A part of a spline.

use super::builder::{Builder, NewSpan, checked_range, range_rounding};
use super::prepared::Spline;
use super::span::Source;
use crate::algebra::poly::casteljau;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Homogeneous, with_room};
use std::sync::Arc;

/// Beyond this many periods from its domain, a parameter has under six digits within a period.
pub(crate) const MAX_LAPS: f64 = 1e9;

/// Gives a rational quadratic equal end weights. It keeps its points, and an arc gets the parameter that
/// its span's angles assume.
fn balance(control: &mut [Homogeneous]) {
    let ratio = (control[0].weight() / control[2].weight()).sqrt();
    control[1] = control[1] * ratio;
    control[2] = control[2] * (ratio * ratio);
}

impl Spline {
    /// How many whole periods `parameter` is past the start of the domain. `name` is the caller's for it.
    pub(super) fn laps_before(&self, parameter: f64, name: impl std::fmt::Display) -> Result<f64> {
        let domain = self.path(self.unit).domain();
        let laps = ((parameter - domain.start) / domain.width()).floor();
        if self.is_closed && laps.abs() <= MAX_LAPS {
            Ok(laps)
        } else if self.is_closed && parameter.is_finite() {
            Err(Error::limit(format!(
                "`{name}` is {parameter:?}; the limit is {MAX_LAPS:e} periods from the domain"
            )))
        } else if domain.distance(Interval::at(parameter)) <= self.allowed_excess {
            Ok(0.0)
        } else {
            Err(Error::invalid(format!(
                "`{name}` is {parameter:?}, which is outside the domain [{:?}, {:?}]",
                domain.start, domain.end
            )))
        }
    }

    /// The part from `from` to `to`, with the same parameter. On a closed curve it may pass the seam, and
    /// is one period long at most.
    pub fn trim(&self, from: f64, to: f64) -> Result<Self> {
        let wanted = checked_range(from, to)?;
        let path = self.path(self.unit);
        let period = path.domain().width();
        let rounding = range_rounding(path.domain()).max(range_rounding(wanted));
        let laps = self.laps_before(from, "from")?;
        self.laps_before(to, "to")?;
        if self.is_closed && wanted.width() > period + rounding + self.allowed_excess {
            return Err(Error::invalid(format!(
                "`from` and `to` are {:?} apart, which is over the period {period:?}",
                wanted.width()
            )));
        }

        // What a file's rounding has added is cut off.
        let whole = if self.is_closed { Interval { start: from, end: from + period } } else { path.domain() };
        let [from, to] = [from, to]
            .map(|end| if whole.distance(Interval::at(end)) > rounding { whole.clamp(end) } else { end });
        checked_range(from, to)?;

        // The spans that it covers, counted on from the lap of `from`.
        let offset = |index: i64| (laps + path.lap(index) as f64) * period;
        let end_of = |index: i64| path.span(index).range.end + offset(index);
        let last_possible = if self.is_closed { 2 * path.count() } else { path.count() - 1 };
        let first = self.spans.partition_point(|span| span.range.end + offset(0) <= from) as i64;
        let first = first.min(last_possible);
        let local = |index: i64, parameter: f64| path.span(index).pace().local(parameter - offset(index));
        let low = local(first, from);

        // A whole period ends where it starts, however `to` is rounded.
        let is_whole_period = self.is_closed && wanted.width() >= period - rounding;
        let (last, high) = match (is_whole_period, low) {
            (true, 0.0) => (first + path.count() - 1, 1.0),
            (true, _) => (first + path.count(), low),
            (false, _) => {
                let last = (first..last_possible).find(|&index| end_of(index) >= to).unwrap_or(last_possible);
                (last, local(last, to))
            }
        };

        let points = (first..=last).map(|index| path.span(index).len).sum();
        let mut builder = Builder::in_unit(self.unit, self.magnitude, (last - first + 1) as usize, points)?;
        let mut start = from;
        for index in first..=last {
            let span = path.span(index);
            let end = if index == last { to } else { end_of(index).max(start).min(to) };
            let low = if index == first { low } else { 0.0 };
            let high = if index == last { high } else { 1.0 };
            with_room(span.len, |control| {
                control.copy_from_slice(&self.control[span.first..][..span.len]);
                casteljau::restrict(control, low, high.max(low));
                if span.sweep > 0.0 {
                    balance(control);
                }
                builder.push_joined(NewSpan {
                    control,
                    is_rational: span.is_rational,
                    origin: span.origin,
                    range: Interval { start, end },
                    sweep: if high - low == 1.0 {
                        span.sweep
                    } else {
                        span.pace().angle(high.max(low)) - span.pace().angle(low)
                    },
                    source: Source { offset: span.source.offset + offset(index), ..span.source },
                })
            });
            start = end;
        }

        // A parameter that this curve takes, and that was cut back to its domain, must still serve on the part.
        let part = builder.finish(Arc::clone(&self.definition), self.dimension, is_whole_period)?;
        Ok(Self { allowed_excess: part.allowed_excess.max(self.allowed_excess), ..part })
    }
}
