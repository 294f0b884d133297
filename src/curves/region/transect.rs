//! The loops that cross a short line, and the winding numbers between them.

use super::prepared::LoopCopy;
use super::view::View;
use crate::curves::query::ray::Crossing;
use crate::curves::spline::path::Anchored;
use crate::error::Result;
use crate::numeric::memory;
use crate::numeric::sort::sort_in_place;

/// One pass of a loop through the line.
#[derive(Clone, Copy)]
pub(super) struct Strand {
    pub copy: LoopCopy,
    pub crossing: Crossing,
}

pub(super) struct Transect {
    /// In order along the line.
    pub strands: Vec<Strand>,
    /// How far the line reaches on each side of its centre, in the view's unit.
    reach: f64,
    /// The winding number after the last strand.
    pub last_turns: i64,
}

impl Transect {
    /// Along `axis`, for this many `tolerances` on each side of `centre`.
    pub fn new(view: &View, centre: Anchored, axis: usize, tolerances: f64) -> Result<Self> {
        let reach = tolerances * view.reach();
        let mut strands = Vec::new();
        view.for_each_copy(&view.around_point(centre, tolerances + 1.0), &mut |copy| {
            let mut keep = |crossing: Crossing| match crossing.offset.abs() < reach {
                true => memory::push(&mut strands, Strand { copy, crossing }),
                false => Ok(()),
            };
            view.ray(copy, centre, axis).cast(reach, &mut keep).map(drop)
        })?;
        sort_in_place(&mut strands, |a, b| a.crossing.offset.total_cmp(&b.crossing.offset));

        // One winding number fixes all. It is taken in the widest gap, where no rounding can change it.
        let mut transect = Self { strands, reach, last_turns: 0 };
        let widest = transect.gaps().max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)));
        let (from, to, relative) = widest.expect("a line has a gap");
        let mut anchor = centre;
        anchor.offset.0[axis] += 0.5 * (from + to);
        transect.last_turns = view.turns(anchor, axis)? - relative;
        Ok(transect)
    }

    /// The ends of each gap between strands and its winding number, from the last to the first.
    pub fn gaps(&self) -> impl Iterator<Item = (f64, f64, i64)> {
        let starts = self.strands.iter().rev().map(|strand| (strand.crossing.offset, strand.crossing.turns));
        starts.chain([(-self.reach, 0)]).scan((self.reach, self.last_turns), |after, (start, added)| {
            let (end, turns) = std::mem::replace(after, (start, after.1 + added));
            Some((start, end, turns))
        })
    }
}
