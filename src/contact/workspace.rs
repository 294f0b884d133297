//! The way from two curves to their hits, and the memory that it reuses.

use super::classify::Region;
use super::general::search::Search;
use super::hit::Hit;
use super::planar;
use crate::bezier::evaluate::Bezier;
use crate::bezier::view::Curve;
use crate::error::Result;
use crate::geometry::frame::Frame;
use crate::geometry::vector::Homogeneous;
use crate::memory;

#[derive(Default)]
pub(crate) struct Workspace {
    control: [Vec<Homogeneous>; 2],
    planar: planar::search::Memory,
    general: Search,
}

/// Appends a hit for each region of two curves. If `is_self`, they are the same and only s < t counts.
pub(crate) fn general_hits(
    search: &mut Search,
    curves: [Bezier; 2],
    tolerance: f64,
    is_self: bool,
    hits: &mut Vec<Hit>,
) -> Result<()> {
    for patches in search.run(curves, tolerance, is_self)?.finish()? {
        let region = Region { curves, patches, tolerance };
        let touches_diagonal = is_self && patches.iter().any(|patch| patch.best.s >= patch.best.t);
        if let Some(hit) = if touches_diagonal { region.fold() } else { region.hit() } {
            memory::push(hits, hit)?;
        }
    }
    Ok(())
}

impl Workspace {
    /// Fills the empty list `hits`, in the frame. A failure leaves it empty.
    #[inline(always)]
    pub fn find_hits(
        &mut self,
        curves: [&Curve; 2],
        frame: &Frame,
        is_self: bool,
        hits: &mut Vec<Hit>,
    ) -> Result<()> {
        if !is_self && planar::search::find_hits(curves, frame, &mut self.planar, hits) {
            return Ok(());
        }
        self.in_general(curves, frame, is_self, hits).inspect_err(|_| hits.clear())
    }

    #[inline(never)]
    fn in_general(
        &mut self,
        [a, b]: [&Curve; 2],
        frame: &Frame,
        is_self: bool,
        hits: &mut Vec<Hit>,
    ) -> Result<()> {
        hits.clear();
        let [own, other] = &mut self.control;
        general_hits(
            &mut self.general,
            [a.load(frame, own)?, b.load(frame, other)?],
            frame.tolerance,
            is_self,
            hits,
        )
    }
}
