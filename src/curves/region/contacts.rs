//! The contacts of a curve with a region's loops, laid out along its domain.

use super::folds::{fold_ends, reversals};
use super::prepared::{Loop, LoopCopy};
use super::view::View;
use crate::curves::contact::hit::{Hit, HitKind, Passage};
use crate::curves::query::hits::Hits;
use crate::curves::spline::image::{Affine, Image};
use crate::curves::spline::prepared::Spline;
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::memory;
use crate::numeric::sort::sort_in_place;

/// The curve is up to this many tolerances from a loop that it lies along.
const FOLD_REACH: f64 = 1.25;

/// A range of the curve that lies along a loop.
#[derive(Clone, Copy)]
pub(super) struct Along {
    pub range: Interval,
    pub copy: LoopCopy,
    /// The loop's parameters that the contact reaches. They may run past its seam.
    pub on_loop: Interval,
}

/// All ranges are within the domain, and all lists are in order.
#[derive(Default)]
pub(super) struct Contacts {
    /// Where the sides of the curve may change, with the ends of the domain.
    pub cuts: Vec<f64>,
    pub overlaps: Vec<Along>,
    /// Where the curve is within the tolerance of a loop and not along it, so that its side is in doubt. They are disjoint.
    pub blurs: Vec<Interval>,
    /// The parameter of each hit, and its loop.
    meetings: Vec<(f64, LoopCopy)>,
    /// Those of the curve, once an overlap needs them.
    reversals: Option<Vec<f64>>,
}

/// Appends the hits of `curve` with one copy of a loop to those that were found.
fn find(view: &View, curve: &Spline, copy: LoopCopy, hits: &mut Hits) -> Result<()> {
    let other = &view.region.loops[copy.index].spline;
    let shift = view.region.axes.shift(copy.laps);
    let moved = |spline, by: Vector| {
        Image { map: Affine::scaling(by * -1.0, [1.0; 3]), ..Image::of(spline) }.build(2, "curve")
    };
    let first = hits.found.len();

    // The shorter of the two is moved.
    if copy.laps == [0; 2] {
        hits.find_symmetrically([curve, other], view.tolerance)?;
    } else if other.spans().len() <= curve.spans().len() {
        hits.find_symmetrically([curve, &moved(other, shift)?], view.tolerance)?;
    } else {
        hits.find_symmetrically([&moved(curve, shift * -1.0)?, other], view.tolerance)?;
        hits.found[first..].iter_mut().for_each(|(hit, _)| hit.point = (Coordinates(hit.point) + shift).0);
    }
    hits.found[first..].iter_mut().for_each(|(hit, _)| hit.b = 1 + copy.index);
    Ok(())
}

/// The parts of the domain that a `range` covers. On a closed curve it may pass the seam.
fn in_domain(curve: &Spline, range: Interval) -> impl Iterator<Item = Interval> {
    let (start, end) = curve.domain();
    let laps = if curve.is_closed() { -1..=1 } else { 0..=0 };
    let moved = move |laps: i32| {
        let shift = f64::from(laps) * (end - start);
        Interval { start: (range.start + shift).max(start), end: (range.end + shift).min(end) }
    };
    laps.map(moved).filter(|part| part.width() >= 0.0)
}

/// Those of the sorted `parameters` that are in `range`.
fn within(parameters: &[f64], range: Interval) -> &[f64] {
    let later = &parameters[parameters.partition_point(|&t| t < range.start)..];
    &later[..later.partition_point(|&t| t <= range.end)]
}

impl Contacts {
    /// Fills `hits.found`, in the scaled coordinates.
    pub fn new(view: &View, curve: &Spline, hits: &mut Hits) -> Result<Self> {
        let path = curve.path(view.unit);
        let may_meet = |bounds: &Bounds| {
            let near = view.around(bounds, 1.0);
            !path
                .root()
                .all_in(&(0..path.spans.len()), &mut |node| !path.boxes[node.index].is_near(&near, 0.0))
        };

        let mut contacts = Self::default();
        view.region.for_each_copy(&view.around(curve.bounds(), 1.0), view.name, &may_meet, &mut |copy| {
            let (first, first_overlap) = (hits.found.len(), contacts.overlaps.len());
            find(view, curve, copy, hits)?;
            hits.found[first..]
                .iter()
                .try_for_each(|(hit, passage)| contacts.add(curve, copy, hit, passage))?;
            contacts.cut_at_folds(view, curve, copy, first_overlap)
        })?;
        contacts.sort(path.domain())?;
        Ok(contacts)
    }

    /// The range of the curve that a hit covers. If the curve turns back along the loop, the hit has only one of its
    /// legs and the passage has all; then the turns are cuts.
    fn covered(&mut self, curve: &Spline, hit: &Hit, passage: &Passage) -> Result<Interval> {
        let own = Interval { start: hit.s, end: hit.s_end };
        if hit.kind != HitKind::Overlap {
            return Ok(own);
        }
        let all = match &mut self.reversals {
            Some(known) => known,
            unknown => unknown.insert(reversals(curve)?),
        };
        let (whole, known_cuts) = (Interval { start: passage.s_from, end: passage.s_to }, self.cuts.len());
        for &turn in in_domain(curve, whole).flat_map(|part| within(all, part)) {
            memory::push(&mut self.cuts, turn)?;
        }
        Ok(if self.cuts.len() > known_cuts { whole } else { own })
    }

    fn add(&mut self, curve: &Spline, copy: LoopCopy, hit: &Hit, passage: &Passage) -> Result<()> {
        memory::push(&mut self.meetings, (hit.s, copy))?;
        let covered = self.covered(curve, hit, passage)?;
        for (start, end) in [(passage.s_from, covered.start), (covered.end, passage.s_to)] {
            in_domain(curve, Interval { start, end })
                .try_for_each(|blur| memory::push(&mut self.blurs, blur))?;
        }
        for range in in_domain(curve, covered) {
            [range.start, range.end].into_iter().try_for_each(|cut| memory::push(&mut self.cuts, cut))?;
            if hit.kind == HitKind::Overlap {
                let along =
                    Along { range, copy, on_loop: Interval { start: passage.t_from, end: passage.t_to } };
                memory::push(&mut self.overlaps, along)?;
            }
        }
        Ok(())
    }

    /// Cuts the curve wherever it passes the end of a fold of a loop, if one of the overlaps from `first` on reaches one.
    fn cut_at_folds(&mut self, view: &View, curve: &Spline, copy: LoopCopy, first: usize) -> Result<()> {
        let Loop { spline, reversals, .. } = &view.region.loops[copy.index];
        let has_reversal = |range: Interval| !within(reversals, range).is_empty();
        if !self.overlaps[first..].iter().any(|along| in_domain(spline, along.on_loop).any(has_reversal)) {
            return Ok(());
        }

        let mut passes = Hits::new();
        for end in fold_ends(spline, reversals, view.tolerance)? {
            let [x, y, _] = (end + view.region.axes.shift(copy.laps)).0;
            curve.intersect(
                &Spline::new(&[[x, y]; 2], 1, &[0.0, 1.0])?,
                FOLD_REACH * view.tolerance,
                &mut passes,
            )?;
            passes.iter().try_for_each(|pass| memory::push(&mut self.cuts, pass.s))?;
        }
        Ok(())
    }

    fn sort(&mut self, domain: Interval) -> Result<()> {
        [domain.start, domain.end].into_iter().try_for_each(|end| memory::push(&mut self.cuts, end))?;
        sort_in_place(&mut self.cuts, f64::total_cmp);
        self.cuts.dedup();
        sort_in_place(&mut self.meetings, |a, b| a.0.total_cmp(&b.0));
        sort_in_place(&mut self.overlaps, |a, b| a.range.start.total_cmp(&b.range.start));
        sort_in_place(&mut self.blurs, |a, b| a.start.total_cmp(&b.start));
        self.blurs.dedup_by(|next, kept| {
            let meets = next.start <= kept.end;
            *kept = if meets { kept.union(*next) } else { *kept };
            meets
        });
        Ok(())
    }

    /// The loops that the curve meets in a `range` whose ends are clear of all, each once.
    pub fn met_in(&self, range: Interval) -> Result<Vec<LoopCopy>> {
        let later = &self.meetings[self.meetings.partition_point(|meeting| meeting.0 < range.start)..];
        let mut met = Vec::new();
        later
            .iter()
            .take_while(|meeting| meeting.0 <= range.end)
            .try_for_each(|meeting| memory::push(&mut met, meeting.1))?;
        sort_in_place(&mut met, Ord::cmp);
        met.dedup();
        Ok(met)
    }

    /// The widest part of `range` that is in no blur.
    pub fn clearest(&self, range: Interval) -> Option<Interval> {
        let later = &self.blurs[self.blurs.partition_point(|blur| blur.end < range.start)..];
        let blurs = later.iter().take_while(|blur| blur.start <= range.end);
        let starts = [range.start].into_iter().chain(blurs.clone().map(|blur| blur.end));
        let parts = starts
            .zip(blurs.map(|blur| blur.start).chain([range.end]))
            .map(|(start, end)| Interval { start, end });
        parts.filter(|part| part.width() > 0.0).max_by(|a, b| a.width().total_cmp(&b.width()))
    }
}
