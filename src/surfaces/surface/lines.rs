//! The curves along a surface's borders and knots.

use super::definition::Definition;
use super::prepared::{Line, LineKind, Surface};
use crate::error::Result;
use crate::geometry::frame::unit_above;
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::memory;
use crate::surfaces::patch::grid::paired;

/// Tuning: normals that differ by this much make a crease. A smaller kink is lost in the band of any tangency.
const LEAST_KINK: f64 = power_of_two(-20);

impl Surface {
    /// Whether the knots of a parameter only cut an arc, and break no derivative.
    pub(crate) fn is_analytic(&self, along: usize) -> bool {
        match &self.definition {
            Definition::Nurbs(_) => false,
            Definition::Revolved(revolution) => along == 0 || revolution.profile.is_arc(),
            Definition::Extruded(extrusion) => along == 1 || extrusion.profile.is_arc(),
        }
    }

    /// Whether the normal jumps from one of two `strips` to the next.
    fn has_crease(&self, across: usize, strips: [usize; 2]) -> Result<bool> {
        if let Definition::Nurbs(nurbs) = &self.definition {
            let [last, next] = strips.map(|strip| self.strips[across][strip].source.first);
            if next >= last && next < last + nurbs.knots[across].degree {
                return Ok(false);
            }
        }
        let sheet = self.sheet(unit_above(self.patch_extent));
        for line in 0..self.cells().len(1 - across) {
            let patches = strips.map(|strip| sheet.anchored_patch(paired(across, strip, line)).1);
            for t in [0.125, 0.5, 0.875] {
                let normal = |k: usize| patches[k].normal(paired(across, (1 - k) as f64, t), sheet.noise());
                if normal(0)?
                    .zip(normal(1)?)
                    .is_none_or(|(before, after)| (before - after).norm() > LEAST_KINK)
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The lines of the kinds that are `wanted`. A pole is none.
    pub(crate) fn lines(&self, wanted: &[LineKind]) -> Result<Vec<Line>> {
        let mut lines = Vec::new();
        for across in 0..2 {
            let count = self.strips[across].len();
            for knot in 0..count + usize::from(!self.is_closed[across]) {
                let (strip, end) = if knot == count { (count - 1, 1) } else { (knot, 0) };
                let kind = match self.next_strip(across, strip, end) {
                    None if self.has_pole[across][end] => continue,
                    None => LineKind::Border,
                    Some(_) if self.is_analytic(across) => continue,
                    Some(last) if self.has_crease(across, [last, strip])? => LineKind::Crease,
                    Some(_) => LineKind::Smooth,
                };
                if wanted.contains(&kind) {
                    memory::ensure_headroom_at(lines.len())?;
                    let value = self.strips[across][strip].pace.range.ends()[end];
                    memory::push(
                        &mut lines,
                        Line { across, value, kind, curve: self.line_of_cells(across, strip, end as f64)? },
                    )?;
                }
            }
        }
        Ok(lines)
    }

    /// Its borders and its creases.
    pub(crate) fn edges(&self) -> Result<&[Line]> {
        if let Some(edges) = self.edges.get() {
            return Ok(edges);
        }
        let edges = self.lines(&[LineKind::Border, LineKind::Crease])?;
        Ok(self.edges.get_or_init(|| edges))
    }
}
