//! A part of a surface.

use super::definition::{Definition, Revolution};
use super::prepared::Surface;
use super::strip::Strip;
use crate::curves::spline::builder::range_rounding;
use crate::curves::spline::prepared::Spline;
use crate::curves::spline::trim::MAX_LAPS;
use crate::error::{Error, Name, Result};
use crate::geometry::interval::Interval;
use crate::numeric::memory;

/// The two ranges of [u_from, u_to, v_from, v_to], if they are such.
pub(super) fn checked_ranges(range: [f64; 4]) -> Result<[Interval; 2]> {
    let checked = |index: usize| {
        let [start, end] = [range[index], range[index + 1]];
        if start < end && (end - start).is_finite() {
            return Ok(Interval { start, end });
        }
        Err(Error::invalid(format!(
            "`range` has {start:?} at index {index} and then {end:?}; they must be finite, and rise"
        )))
    };
    Ok([checked(0)?, checked(2)?])
}

impl Surface {
    /// How many whole periods a `parameter` is past the start of the domain. `name` is the caller's for it.
    pub(super) fn laps_before(&self, along: usize, parameter: f64, name: Name) -> Result<f64> {
        let domain = self.range(along);
        let laps = ((parameter - domain.start) / domain.width()).floor();
        if self.is_closed[along] && laps.abs() <= MAX_LAPS {
            Ok(laps)
        } else if self.is_closed[along] && parameter.is_finite() {
            Err(Error::limit(format!(
                "`{name}` is {parameter:?}; the limit is {MAX_LAPS:e} periods from the domain"
            )))
        } else if domain.distance(Interval::at(parameter)) <= self.allowed_excess[along] {
            Ok(0.0)
        } else {
            Err(Error::invalid(format!(
                "`{name}` is {parameter:?}, which is outside the domain [{:?}, {:?}] of {}",
                domain.start,
                domain.end,
                ["u", "v"][along]
            )))
        }
    }

    /// The `wanted` range, less what a file's rounding has added to it; and whether it is a whole period.
    fn kept_range(&self, along: usize, wanted: Interval) -> Result<(Interval, bool)> {
        for (k, end) in wanted.ends().into_iter().enumerate() {
            self.laps_before(along, end, Name("range", Some(2 * along + k)))?;
        }
        let (domain, is_closed) = (self.range(along), self.is_closed[along]);
        let rounding = range_rounding(domain).max(range_rounding(wanted));
        let whole =
            if is_closed { Interval { end: wanted.start + domain.width(), ..wanted } } else { domain };
        let [start, end] = wanted
            .ends()
            .map(|end| if whole.distance(Interval::at(end)) > rounding { whole.clamp(end) } else { end });
        if wanted.width() > domain.width() + rounding + 2.0 * self.allowed_excess[along] || start >= end {
            return Err(Error::invalid(format!(
                "`range` has {:?} at index {} and then {:?}, which is no part of one period of [{:?}, {:?}]",
                wanted.start,
                2 * along,
                wanted.end,
                domain.start,
                domain.end
            )));
        }
        Ok((Interval { start, end }, is_closed && wanted.width() >= domain.width() - rounding))
    }

    /// The strips of a net over a `kept` range. An end that passes a knot by rounding extends the strip before that.
    fn trimmed_strips(&self, along: usize, kept: Interval) -> Result<Vec<Strip>> {
        let domain = self.range(along);
        let laps = self.laps_before(along, kept.start, Name("range", None))?;
        let inner = kept.grown(-range_rounding(domain).min(0.25 * kept.width()));
        let inner = if self.is_closed[along] {
            inner
        } else {
            Interval::at(domain.clamp(inner.start)).including(domain.clamp(inner.end))
        };

        let mut strips: Vec<Strip> = Vec::new();
        for lap in 0..=2 * usize::from(self.is_closed[along]) {
            let offset = (laps + lap as f64) * domain.width();
            for mut strip in self.strips[along].iter().copied() {
                strip.pace.range = strip.pace.range.moved(offset);
                strip.source.offset += offset;
                if strip.pace.range.distance(inner) <= 0.0 && strip.pace.range.width() > 0.0 {
                    strip.pace.range.start =
                        strips.last().map_or(strip.pace.range.start, |last| last.pace.range.end);
                    memory::push(&mut strips, strip)?;
                }
            }
        }

        let count = strips.len();
        for (index, strip) in
            strips.iter_mut().enumerate().filter(|&(index, _)| index == 0 || index + 1 == count)
        {
            let (old, part) = (strip.pace.range, strip.part);
            let moved = |new: f64, from: f64| (new - from) / old.width() * part.width();
            if index == 0 {
                (strip.pace.range.start, strip.part.start) =
                    (kept.start, part.start + moved(kept.start, old.start));
            }
            if index + 1 == count {
                (strip.pace.range.end, strip.part.end) = (kept.end, part.end + moved(kept.end, old.end));
            }
        }
        let too_far =
            || Error::limit("`range` is so far from the domain that it cannot tell the knots apart");
        Some(strips).filter(|strips| !strips.is_empty()).ok_or_else(too_far)
    }

    /// The part over `range`, [u_from, u_to, v_from, v_to], with the same parameters. One that repeats may pass its seam,
    /// for one period at most.
    pub fn trim(&self, range: [f64; 4]) -> Result<Self> {
        let [u, v] = checked_ranges(range)?;
        let [(u, is_whole_u), (v, is_whole_v)] = [self.kept_range(0, u)?, self.kept_range(1, v)?];
        let part_of = |curve: &Spline, range: Interval| {
            curve.trim(range.start, range.end).map_err(|error| error.within("`range`"))
        };
        let part = match &self.definition {
            Definition::Nurbs(_) => {
                let strips = [self.trimmed_strips(0, u)?, self.trimmed_strips(1, v)?];
                Self::prepare(self.definition.clone(), strips, [is_whole_u, is_whole_v])
            }
            Definition::Revolved(whole) => {
                let turn = Spline::arc([0.0; 2], [1.0, 0.0], [0.0, 1.0], u.start, u.end)
                    .map_err(|error| error.within("`range`"))?;
                Self::of_revolution(Revolution::new(
                    part_of(&whole.profile, v)?,
                    turn,
                    whole.origin,
                    whole.axis,
                ))
            }
            Definition::Extruded(whole) => {
                Self::extruded(&part_of(&whole.profile, u)?, whole.direction.0, v.start, v.end)
            }
        }?;

        // A parameter that this surface takes, and that was cut back to its domain, must still serve on the part.
        Ok(Self {
            allowed_excess: [0, 1].map(|k| part.allowed_excess[k].max(self.allowed_excess[k])),
            ..part
        })
    }
}
