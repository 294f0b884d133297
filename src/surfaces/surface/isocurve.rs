//! The curve on which one parameter is fixed.

use super::prepared::{Parameter, Surface};
use crate::algebra::poly::horner::bernstein;
use crate::curves::spline::builder::{Builder, NewSpan};
use crate::curves::spline::evaluate::KnotSide;
use crate::curves::spline::prepared::Spline;
use crate::curves::spline::span::Source;
use crate::error::{Name, Result};
use crate::geometry::vector::with_room;
use crate::surfaces::patch::grid::paired;

impl Surface {
    /// The curve on which the `fixed` parameter has this `value`. It has the other as its own.
    pub fn isocurve(&self, fixed: Parameter, value: f64) -> Result<Spline> {
        let across = fixed as usize;
        let (strip, value) = self.locate(across, value, KnotSide::After, Name("value", None))?;
        self.line_of_cells(across, strip, self.strips[across][strip].pace.local(value))
    }

    /// The curve at `t` within one `strip` of the parameter `across` it.
    pub(crate) fn line_of_cells(&self, across: usize, strip: usize, t: f64) -> Result<Spline> {
        let strips = &self.strips[1 - across];
        let points = strips.iter().map(|strip| strip.len).sum();
        let mut builder = Builder::in_unit(self.unit, self.magnitude, strips.len(), points)?;
        for (index, own) in strips.iter().enumerate() {
            let (origin, patch) = self.anchored_patch(paired(across, strip, index));
            with_room(own.len, |control| {
                for (line, point) in control.iter_mut().enumerate() {
                    *point = with_room(patch.grid.len(across), |points| {
                        (0..points.len())
                            .for_each(|k| points[k] = patch.control[patch.grid.index(across, line, k)]);
                        bernstein(&*points, t).0
                    });
                }
                let (is_rational, range, sweep) = (patch.is_rational, own.pace.range, own.pace.sweep);
                builder.push_joined(NewSpan {
                    control,
                    is_rational,
                    origin,
                    range,
                    sweep,
                    source: Source::default(),
                });
            });
        }
        let mut curve = builder.finish_spans(3, self.is_closed[1 - across])?;
        curve.allowed_excess = self.allowed_excess[1 - across];
        Ok(curve)
    }
}
