//! A spline cut into parts.

use super::builder::range_rounding;
use super::prepared::Spline;
use crate::error::{Name, Result};
use crate::numeric::memory;
use crate::numeric::sort::sort_in_place;

impl Spline {
    /// The places of these `parameters` in the domain, in order. Those that differ by rounding count once.
    fn cuts(&self, parameters: &[f64]) -> Result<Vec<f64>> {
        let domain = self.path(self.unit).domain();
        let rounding = range_rounding(domain);
        let mut cuts = memory::with_capacity(parameters.len() + 2)?;
        for (index, &parameter) in parameters.iter().enumerate() {
            let laps = self.laps_before(parameter, Name("parameters", Some(index)))?;
            let cut = parameter - laps * domain.width();
            let is_at_end = cut - domain.start <= rounding || domain.end - cut <= rounding;
            cuts.push(if is_at_end { domain.start } else { cut });
        }
        if !self.is_closed || cuts.is_empty() {
            cuts.push(domain.start);
        }
        sort_in_place(&mut cuts, f64::total_cmp);
        cuts.dedup_by(|next, kept| *next - *kept <= rounding);
        cuts.push(if cuts[0] == domain.start { domain.end } else { cuts[0] + domain.width() });
        Ok(cuts)
    }

    /// The parts between `parameters`, which may be in any order and may repeat. Each keeps the parameter, as with
    /// [`Self::trim`]. A closed curve is not cut at its seam unless that is among them, so its last part may pass it.
    pub fn split(&self, parameters: &[f64]) -> Result<Vec<Self>> {
        let cuts = self.cuts(parameters)?;
        let mut parts = memory::with_capacity(cuts.len() - 1)?;
        for ends in cuts.windows(2) {
            memory::ensure_headroom_at(parts.len())?;
            parts.push(self.trim(ends[0], ends[1])?);
        }
        Ok(parts)
    }
}
