//! A curve cut where it enters a region, leaves it, or joins its edge.
//!
//! The sides can change only at a contact, so each piece between two cuts is read where no loop is in doubt.

use super::contacts::{Along, Contacts};
use super::prepared::Region;
use super::reading::Lying;
use super::view::View;
use crate::curves::contact::classify::overlap::LEAST_OVERLAP;
use crate::curves::query::hits::{Cover, Hits, Stretch};
use crate::curves::spline::image::Image;
use crate::curves::spline::path::Path;
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Result};
use crate::geometry::frame::check_tolerance;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Coordinates;
use crate::numeric::memory;

/// A piece up to this many tolerances long takes the sides of its neighbour: the curve and a loop may each move by one.
const SPECK: f64 = 2.0;
/// Tuning: a piece is read at these shares of it, which no round knot has. The rest serve if the first are in doubt.
const SHARES: [&[f64]; 2] = [&[0.2139, 0.4691, 0.7863], &[0.0917, 0.3433, 0.6287, 0.9029]];
/// The side of a piece is known where its gap is this many times the resolution of a ray, which blurs the point and the loop.
const LEAST_GAP: f64 = 4.0;
/// Tuning: a piece that rounds a sharp corner is up to this many tolerances long, and has no straight part to read.
const CORNER: f64 = 64.0;
/// A parameter has no more bits.
const MAX_BISECTIONS: usize = 64;

struct Clipper<'a> {
    view: &'a View<'a>,
    path: Path<'a>,
    contacts: &'a Contacts,
    stretches: &'a mut Vec<Stretch>,
    /// The last parameter that was clear of every loop, and the winding number there.
    last_clear: Option<(f64, i64)>,
}

impl Clipper<'_> {
    /// Gives these `sides` to the curve from the parameter `from` on. The first stretch starts with the domain.
    fn set_from(&mut self, from: f64, sides: [bool; 2]) -> Result<()> {
        let [left, right] = sides.map(|is_inside| if is_inside { Cover::Inside } else { Cover::Outside });
        let Interval { start, end } = self.path.domain();
        match self.stretches.last_mut() {
            None => memory::push(self.stretches, Stretch { from: start, to: end, left, right }),
            Some(last) if (last.left, last.right) == (left, right) || !(last.from < from && from < end) => {
                Ok(())
            }
            Some(last) => {
                last.to = from;
                memory::push(self.stretches, Stretch { from, to: end, left, right })
            }
        }
    }

    /// The sides at a `parameter` that is clear of every loop. Only the loops that the curve has met since the last one
    /// are asked, however many are nested round it.
    fn clear_sides(&mut self, parameter: f64) -> Result<[bool; 2]> {
        let point = |parameter: f64| self.path.point(self.path.place(parameter));
        let turns = match self.last_clear {
            Some((start, turns)) => {
                let met = self.contacts.met_in(Interval { start, end: parameter })?;
                turns + self.view.change_of_turns([point(start), point(parameter)], &met)?
            }
            None => self.view.turns(point(parameter), 0)?,
        };
        self.last_clear = Some((parameter, turns));
        Ok([self.view.region.is_filled(turns); 2])
    }

    /// Where the curve turns back along a loop, between a parameter that has these `sides` and one that has not.
    fn turn(&self, mut range: Interval, sides: [bool; 2], lying: Lying) -> Result<f64> {
        for _ in 0..MAX_BISECTIONS {
            let reading = self.view.reading(&self.path, range.lerp(0.5), lying)?;
            range = range.halves()[usize::from(reading.sides == sides)];
        }
        Ok(range.end)
    }

    /// Reads a piece that starts at `from` and is `lying` along loops, within its `clear` part.
    fn read_overlap(&mut self, from: f64, clear: Interval, lying: Lying) -> Result<()> {
        let mut last: Option<(f64, [bool; 2])> = None;
        // For each pair of sides: the readings that are at no corner, and all.
        let mut votes = [(0, 0); 4];
        for shares in SHARES {
            for parameter in shares.iter().map(|&share| clear.lerp(share)) {
                let reading = self.view.reading(&self.path, parameter, lying)?;
                let vote = &mut votes[usize::from(reading.sides[0]) + 2 * usize::from(reading.sides[1])];
                *vote = (vote.0 + usize::from(reading.clearance > 0.0), vote.1 + 1);
                if !reading.is_sure || last.is_some_and(|last| last.1 == reading.sides) {
                    continue;
                }
                let turn =
                    last.map(|(start, sides)| self.turn(Interval { start, end: parameter }, sides, lying));
                self.set_from(turn.unwrap_or(Ok(from))?, reading.sides)?;
                last = Some((parameter, reading.sides));
            }
            if last.is_some() {
                return Ok(());
            }
        }

        // Where a loop is folded along the curve, no reading is sure.
        let most = (0..4).max_by_key(|&sides| votes[sides]).unwrap_or(0);
        self.set_from(from, [most % 2 == 1, most / 2 == 1])
    }

    /// The side of the near loops on which most of a `piece` is, if any of it is clear of them.
    fn exact_sides(&self, piece: Interval) -> Result<Option<[bool; 2]>> {
        let view = self.view.finest();
        let mut votes = [0; 2];
        for share in SHARES.into_iter().flatten().copied() {
            let reading = view.reading(&self.path, piece.lerp(share), Lying::Along(&[]))?;
            votes[usize::from(reading.sides[0])] +=
                usize::from(reading.clearance * view.reach() > LEAST_GAP * view.resolution);
        }
        Ok((votes != [0; 2]).then_some([votes[1] > votes[0]; 2]))
    }

    fn is_longer(&self, range: Interval, tolerances: f64) -> bool {
        self.path.travel(self.path.place(range.start), self.path.place(range.end))
            > tolerances * self.view.reach()
    }

    /// Reads the `piece` between two cuts, which lies along these `overlaps`.
    fn read(&mut self, piece: Interval, overlaps: &[Along]) -> Result<()> {
        let clear = self.contacts.clearest(piece);
        let long_clear = clear.filter(|&clear| self.is_longer(clear, LEAST_OVERLAP));
        if !overlaps.is_empty() {
            return self.read_overlap(piece.start, long_clear.unwrap_or(piece), Lying::Along(overlaps));
        }

        // It may be nearly all within contacts. If it is never clear of them, it runs back along a loop, or is too short to tell.
        let exact = if long_clear.is_none() { self.exact_sides(piece)? } else { None };
        let sides = match (exact, clear) {
            (Some(sides), _) => sides,
            (None, Some(clear)) if long_clear.is_some() || !self.is_longer(piece, CORNER) => {
                self.clear_sides(clear.lerp(0.5))?
            }
            (None, _) => return self.read_overlap(piece.start, piece, Lying::AlongAny),
        };
        self.set_from(piece.start, sides)
    }

    fn run(&mut self) -> Result<()> {
        let Contacts { cuts, overlaps, .. } = self.contacts;
        let mut waiting = overlaps.iter().peekable();
        let mut active: Vec<Along> = Vec::new();
        for piece in cuts.windows(2).map(|ends| Interval { start: ends[0], end: ends[1] }) {
            while let Some(&along) = waiting.next_if(|along| along.range.start <= piece.start) {
                memory::push(&mut active, along)?;
            }
            active.retain(|along| along.range.end > piece.start);
            if self.is_longer(piece, SPECK) {
                self.read(piece, &active)?;
            }
        }

        if self.stretches.is_empty() {
            self.read(self.path.domain(), &[])?;
        }
        Ok(())
    }
}

impl Region {
    fn clip_scaled(&self, curve: &Spline, tolerance: f64, hits: &mut Hits) -> Result<()> {
        let view = &View::new(self, Some(curve), tolerance, "curve");
        let contacts = &Contacts::new(view, curve, hits)?;
        Clipper {
            view,
            path: curve.path(view.unit),
            contacts,
            stretches: &mut hits.stretches,
            last_clear: None,
        }
        .run()?;
        hits.found.iter_mut().for_each(|(hit, _)| hit.point = self.axes.unscaled(Coordinates(hit.point)));
        hits.publish_found()
    }

    /// Cuts a plane `curve`, which may be one of the loops, where it enters the region, leaves it or joins its edge.
    ///
    /// The [stretches](Hits::stretches) cover its domain in order, and neighbours differ. `hits` also gets the contacts
    /// with the loops and their passages: `b` is one more than the loop's index.
    pub fn clip(&self, curve: &Spline, tolerance: f64, hits: &mut Hits) -> Result<()> {
        hits.clear();
        check_tolerance(tolerance)?;
        if curve.dimension() != 2 {
            return Err(Error::invalid(format!(
                "`curve` has dimension {}, but a region is in the plane; `project` makes a plane curve",
                curve.dimension()
            )));
        }
        let scaled = self
            .axes
            .is_scaled()
            .then(|| Image { map: self.axes.map(), ..Image::of(curve) }.build(2, "curve"));
        self.clip_scaled(scaled.transpose()?.as_ref().unwrap_or(curve), tolerance, hits)
            .inspect_err(|_| hits.clear())
    }
}
