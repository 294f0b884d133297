//! Where the borders, creases and poles of each surface are in contact with the other party.
//!
//! These are questions about curves, whose answers are complete. A stretch that lies on the other party is a branch as it
//! stands. Any other hit is a seed, and on a border a vertex too.

use super::graph::Cover;
use super::guide::Guide;
use super::leg::{Leg, reverse};
use super::meeting::{Meeting, Station, Touch};
use super::party::{Party, unresolved};
use super::trace::Tracer;
use crate::curves::contact::hit::{Hit, HitKind, Passage};
use crate::curves::query::hits::Hits;
use crate::curves::spline::prepared::Spline;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::memory;
use crate::numeric::sort::sort_in_place;
use crate::surfaces::patch::grid::paired;
use crate::surfaces::surface::prepared::{Line, LineKind};

/// Tuning: a line that stays in contact for this many bands is a branch, however softly that ends.
const LONG_CONTACT: f64 = 16.0;
/// Tuning: every branch from a pole crosses the ring at this share of its strip.
const RING: f64 = power_of_two(-8);
/// Tuning: branches that leave a contact of a line are sought this many of its reaches beyond it.
const BEYOND: f64 = 4.0;
/// The ends of the branches round an area meet within this many tolerances.
const AREA_REACH: f64 = 8.0;

/// A line of one party.
#[derive(Clone, Copy)]
pub(super) struct Edge<'a> {
    party: usize,
    line: &'a Line,
}

/// A range of an edge, in its own parameter, that lies on the other party.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    edge: Edge<'a>,
    range: Interval,
    length: f64,
    /// If it bounds an area: 1 if that is where the parameter across it is greater, and otherwise −1.
    area: Option<f64>,
}

/// A contact of an edge at one point.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub touch: Touch,
    pub is_on_border: bool,
    /// Whether it simply crosses, and how far along it the contact reaches.
    pub is_plain: bool,
    pub radius: f64,
}

/// What the edges have given.
#[derive(Default)]
pub(super) struct Leads {
    pub crossings: Vec<Crossing>,
    /// Stations near which a crossing may pass.
    pub seeds: Vec<Station>,
    /// Those at which the parties may be tangent.
    pub zones: Vec<Station>,
}

impl Meeting<'_> {
    fn place_on(&self, Edge { party, line }: Edge, s: f64) -> [f64; 2] {
        let (own, along) = (&self.parties[party], 1 - line.across);
        paired(line.across, own.share(line.across, line.value), own.limits(along).clamp(own.share(along, s)))
    }

    /// Fills `hits` with the contacts of a `curve` with the `other` party.
    fn intersect(&self, curve: &Spline, other: usize, hits: &mut Hits) -> Result<()> {
        let tolerance = self.tolerance * self.unit;
        match self.parties[other] {
            Party::Surface { sheet, .. } => curve.intersect_surface(sheet.surface, tolerance, hits),
            Party::Plane { point, axes } => {
                curve.intersect_plane(&(self.origin + point * self.unit).0, &axes[2].0, tolerance, hits)
            }
        }
    }

    /// About how long a `range` of an `edge` is.
    fn length_of(&self, edge: Edge, range: Interval) -> f64 {
        let points = [0.0, 0.25, 0.5, 0.75, 1.0]
            .map(|share| self.parties[edge.party].at(self.place_on(edge, range.lerp(share))));
        points.windows(2).map(|two| (two[1] - two[0]).norm()).sum()
    }
}

impl<'a> Tracer<'a> {
    fn touch_on(&mut self, edge: Edge, s: f64) -> Result<Touch> {
        self.meeting.nearest_touch(edge.party, self.meeting.place_on(edge, s), None, &mut self.scratch)
    }

    /// Adds a hub for each pole that is in contact and in no area, and seeds for the branches that leave it.
    pub fn visit_poles(&mut self, has_areas: bool, leads: &mut Leads, hits: &mut Hits) -> Result<()> {
        let meeting = self.meeting;
        for (party, across, end) in (0..8).map(|k| (k / 4, k / 2 % 2, k % 2)) {
            let Some(surface) =
                meeting.parties[party].surface().filter(|surface| surface.has_pole[across][end])
            else {
                continue;
            };
            let pole =
                meeting.nearest_touch(party, paired(across, end as f64, 0.0), None, &mut self.scratch)?;
            if pole.gap > meeting.tolerance {
                continue;
            }
            let (strip, t) = (end * (surface.strips[across].len() - 1), (end as f64 - RING).abs());
            let value = surface.strips[across][strip].pace.parameter(t);
            let ring = Line {
                across,
                value,
                kind: LineKind::Smooth,
                curve: surface.line_of_cells(across, strip, t)?,
            };
            meeting.intersect(&ring.curve, 1 - party, hits)?;
            let mut is_in_area = false;
            for hit in hits.iter() {
                let seed = self.touch_on(Edge { party, line: &ring }, 0.5 * (hit.s + hit.s_end))?.station;
                let is_whole = hit.s_end - hit.s >= (1.0 - RING) * surface.range(1 - across).width();
                if has_areas && is_whole && meeting.shared_sense(seed, &mut self.scratch)?.is_some() {
                    is_in_area = true;
                    memory::push(&mut self.shared_poles, (pole.station, pole.station.distance(seed)))?;
                }
                if hit.kind != HitKind::Overlap {
                    memory::push(&mut leads.seeds, seed)?;
                }
            }
            if !is_in_area && self.graph.cover(meeting, pole.station, 4.0 * meeting.tolerance)?.is_none() {
                self.graph.add_hub(pole.station, 0.0, true)?;
            }
        }
        Ok(())
    }

    /// Files one hit of an `edge`.
    fn file<'b>(
        &mut self,
        edge: Edge<'b>,
        (hit, passage): (&Hit, &Passage),
        stretches: &mut Vec<Stretch<'b>>,
        leads: &mut Leads,
    ) -> Result<()> {
        let (meeting, whole) = (self.meeting, Interval { start: passage.s_from, end: passage.s_to });
        let length = meeting.length_of(edge, whole);
        let own = if hit.kind == HitKind::Overlap {
            Interval { start: hit.s, end: hit.s_end }
        } else {
            Interval::at(hit.s)
        };
        let is_long = |length: f64| length > LONG_CONTACT * meeting.band();
        let core = meeting.length_of(edge, own);
        let range = if is_long(length - core) { whole } else { own };
        if range.width() > 0.0 {
            memory::push(
                stretches,
                Stretch { edge, range, length: meeting.length_of(edge, range), area: None },
            )?;
        }
        if edge.line.kind == LineKind::Smooth {
            return Ok(());
        }

        let is_on_border = edge.line.kind == LineKind::Border;
        let is_plain = hit.kind == HitKind::Transversal && passage.crosses();
        if range.width() == 0.0 {
            let touch = self.touch_on(edge, hit.s)?;
            for way in [1.0, -1.0].into_iter().filter(|_| !is_on_border && !is_plain) {
                let lean = Station::of(touch.station.point(), [paired(edge.line.across, way, 0.0); 2]);
                let Some(probe) = meeting.probe(touch.station, lean) else { continue };
                let across = probe.heading(probe.gradients[2 * edge.party + edge.line.across].unit());
                memory::push(
                    &mut leads.zones,
                    meeting.kept_inside(touch.station + across * (way * meeting.band())),
                )?;
            }
            memory::push(
                &mut leads.crossings,
                Crossing { touch, is_on_border, is_plain, radius: if is_plain { 0.0 } else { length } },
            )?;
        }
        let margins = [range.start - whole.start, whole.end - range.end];
        for (end, margin) in [(range.start, -margins[0]), (range.end, margins[1])]
            .into_iter()
            .filter(|end| !is_plain && end.1 != 0.0)
        {
            let seed = self.touch_on(edge, end + BEYOND * margin)?.station;
            memory::push(&mut leads.seeds, seed)?;
        }
        Ok(())
    }

    /// Which side of a `stretch`, at its middle, an area is on: 1, −1, or 0 for both.
    fn area_beside(&mut self, Stretch { edge, range, .. }: Stretch) -> Result<Option<f64>> {
        let (meeting, station) = (self.meeting, self.touch_on(edge, range.lerp(0.5))?.station);
        let Some(probe) = meeting.probe(station, Station::ZERO) else { return Ok(None) };
        let (mut sum, mut count) = (0.0, 0);
        for way in [1.0, -1.0] {
            let lean = Station::of(station.point(), [paired(edge.line.across, way, 0.0); 2]);
            let across = meeting.probe(station, lean).unwrap_or(probe).gradients
                [2 * edge.party + edge.line.across]
                .unit()
                * way;
            if meeting.is_shared_across(station, &[across], &mut self.scratch)? {
                (sum, count) = (sum + way, count + 1);
            }
        }
        Ok((count > 0).then_some(sum))
    }

    /// Cuts `stretches` where what is beside them may change, and keeps the parts that bound an area or are no smooth line.
    fn find_sides<'b>(&mut self, stretches: &[Stretch<'b>], hits: &mut Hits) -> Result<Vec<Stretch<'b>>> {
        let meeting = self.meeting;
        let mut curves = memory::with_capacity(stretches.len())?;
        curves.extend(stretches.iter().map(|stretch| &stretch.edge.line.curve));
        Spline::intersect_all(&curves, meeting.tolerance * meeting.unit, 1, hits)?;
        let mut cuts = Vec::new();
        for hit in hits.iter() {
            [(hit.a, hit.s), (hit.a, hit.s_end), (hit.b, hit.t), (hit.b, hit.t_end)]
                .into_iter()
                .try_for_each(|cut| memory::push(&mut cuts, cut))?;
        }
        sort_in_place(&mut cuts, |a, b| a.0.cmp(&b.0));

        let mut kept: Vec<Stretch> = Vec::new();
        for (index, &stretch) in stretches.iter().enumerate() {
            let own =
                cuts[cuts.partition_point(|cut| cut.0 < index)..].iter().take_while(|cut| cut.0 == index);
            let first = kept.len();
            for range in
                meeting.parts_of(stretch, &mut own.map(|cut| cut.1), AREA_REACH * meeting.tolerance)?
            {
                let area = self.area_beside(Stretch { range, ..stretch })?;
                let length = meeting.length_of(stretch.edge, range);
                if area == Some(0.0) || (area.is_none() && stretch.edge.line.kind == LineKind::Smooth) {
                    continue;
                }
                match kept[first..]
                    .last_mut()
                    .filter(|last| last.range.end == range.start && last.area == area)
                {
                    Some(last) => (last.range.end, last.length) = (range.end, last.length + length),
                    None => memory::push(&mut kept, Stretch { range, length, area, ..stretch })?,
                }
            }
        }
        Ok(kept)
    }

    /// The kind of a `stretch` with these `legs`, and whether they must be turned round for that.
    fn kind_of(&self, stretch: Stretch, legs: &[Leg]) -> (HitKind, bool) {
        let meeting = self.meeting;
        let (mut crossing, mut sense, mut count) = (0, 0.0, 0);
        for (station, rate) in
            legs.iter().step_by(legs.len().div_ceil(4)).flat_map(|leg| [0.2, 0.5, 0.8].map(|t| leg.jet(t)))
        {
            let Some(probe) = meeting.probe(station, Station::ZERO) else { continue };
            let across = probe.gradients[2 * stretch.edge.party + stretch.edge.line.across];
            let wanted =
                stretch.area.map_or(probe.along(), |way| (across * way).cross(probe.normals[0]).unit());
            sense += wanted.dot(rate.point());
            (crossing, count) =
                (crossing + usize::from(!meeting.is_tangent(&probe, meeting.tolerance)), count + 1);
        }
        let kind = match stretch.area {
            Some(_) => HitKind::Overlap,
            None if 2 * crossing > count => HitKind::Transversal,
            None => HitKind::Tangent,
        };
        (kind, sense < 0.0 && kind != HitKind::Tangent)
    }

    /// How far the graph may be from a `station` of a `stretch`, and yet be the same contact.
    fn reach_from(&self, stretch: Stretch, station: Station) -> f64 {
        if stretch.area.is_some() { AREA_REACH * self.meeting.tolerance } else { self.meeting.reach(station) }
    }

    /// Adds one `range` of a `stretch` as a branch, unless the graph covers it.
    fn add_part(&mut self, stretch: Stretch, range: Interval) -> Result<()> {
        let (meeting, edge) = (self.meeting, stretch.edge);
        let mut is_covered = true;
        for share in [0.5, 0.1, 0.9] {
            let station = self.touch_on(edge, range.lerp(share))?.station;
            let cover = self.graph.cover(meeting, station, self.reach_from(stretch, station))?;
            is_covered &= cover.is_some();
            if !is_covered || matches!(cover, Some(Cover::Trail { .. })) {
                break;
            }
        }
        if is_covered {
            return Ok(());
        }

        let (mut legs, ends) = (Vec::new(), range.ends().map(|s| meeting.place_on(edge, s)));
        let guide = Guide {
            meeting,
            party: edge.party,
            ends,
            scratch: &mut self.scratch,
            legs: &mut legs,
            last: None,
            trials: 0,
        };
        guide.run()?.then_some(()).ok_or_else(unresolved)?;
        let (kind, is_reversed) = self.kind_of(stretch, &legs);
        let mut hubs = [0; 2];
        for hub in &mut hubs {
            reverse(&mut legs);
            let end = legs[legs.len() - 1].end();
            let reach = self.reach_from(stretch, end).min(0.25 * meeting.length_of(edge, range));
            *hub = self.moor(end, reach, true, &mut legs)?;
        }
        if is_reversed {
            reverse(&mut legs);
            hubs.reverse();
        }
        self.graph.add_trail(kind, legs, hubs)
    }

    /// Adds the parts of a `stretch` that the graph lacks. They end at the hubs that it passes.
    fn add_stretch(&mut self, stretch: Stretch) -> Result<()> {
        let (meeting, mut cuts, mut shortest) = (self.meeting, Vec::new(), 4.0 * self.meeting.tolerance);
        for hub in 0..self.graph.hubs.len() {
            let hub = self.graph.hubs[hub].station;
            let near = stretch.edge.line.curve.nearest_within(
                meeting.origin + hub.point() * meeting.unit,
                2.0 * meeting.width(0.0) * meeting.unit,
            )?;
            let Some(near) = near else { continue };
            let station = self.touch_on(stretch.edge, near.t)?.station;
            if station.distance(hub) <= self.reach_from(stretch, station) && meeting.are_joined(station, hub)
            {
                memory::push(&mut cuts, near.t)?;
                shortest = shortest.max(station.distance(hub));
            }
        }
        meeting
            .parts_of(stretch, &mut cuts.into_iter(), shortest)?
            .into_iter()
            .try_for_each(|range| self.add_part(stretch, range))
    }

    /// Adds the branches that lie along `lines` of each party, and the leads that their other contacts give.
    pub fn visit_edges(
        &mut self,
        lines: [[&[Line]; 2]; 2],
        has_areas: bool,
        leads: &mut Leads,
        hits: &mut Hits,
    ) -> Result<()> {
        let mut stretches = Vec::new();
        for (party, lines) in lines.into_iter().enumerate() {
            for line in lines.into_iter().flatten() {
                self.meeting.intersect(&line.curve, 1 - party, hits)?;
                hits.iter()
                    .zip(hits.passages())
                    .try_for_each(|found| self.file(Edge { party, line }, found, &mut stretches, leads))?;
            }
        }
        if has_areas {
            stretches = self.find_sides(&stretches, hits)?;
        }
        // A short one is often within the band of a long one.
        sort_in_place(&mut stretches, |a, b| {
            b.area.is_some().cmp(&a.area.is_some()).then(b.length.total_cmp(&a.length))
        });
        stretches.into_iter().try_for_each(|stretch| self.add_stretch(stretch))
    }
}

impl Meeting<'_> {
    /// The parts of a `stretch` between these `cuts`, which may be in any period. None is shorter than `shortest`. A closed
    /// one is not cut at its own ends too.
    fn parts_of(
        &self,
        stretch: Stretch,
        cuts: &mut dyn Iterator<Item = f64>,
        shortest: f64,
    ) -> Result<Vec<Interval>> {
        let (Stretch { edge, mut range, .. }, (from, to)) = (stretch, stretch.edge.line.curve.domain());
        let period = if edge.line.curve.is_closed() { to - from } else { f64::INFINITY };
        let mut ends = Vec::new();
        for cut in cuts {
            memory::push(
                &mut ends,
                if period.is_finite() { range.start + (cut - range.start).rem_euclid(period) } else { cut },
            )?;
        }
        sort_in_place(&mut ends, f64::total_cmp);
        if let Some(&first) = ends.first().filter(|_| range.width() >= (1.0 - f64::EPSILON.sqrt()) * period) {
            range = Interval { start: first, end: first + period };
        }

        let (mut parts, mut start) = (Vec::new(), range.start);
        let is_long =
            |start: f64, end: f64| start < end && self.length_of(edge, Interval { start, end }) > shortest;
        for end in ends {
            if is_long(start, end) && is_long(end, range.end) {
                memory::push(&mut parts, Interval { start: std::mem::replace(&mut start, end), end })?;
            }
        }
        memory::push(&mut parts, Interval { start, ..range }).map(|()| parts)
    }
}
