//! The steps of a section, in the order that lets each cover the seeds of the next.

use super::edges::{Crossing, Leads};
use super::graph::Graph;
use super::meeting::{Meeting, Station};
use super::pairs::{Pairs, Seed};
use super::result::{Section, Sense};
use super::trace::Tracer;
use crate::curves::query::hits::Hits;
use crate::error::Result;
use crate::numeric::memory;
use crate::surfaces::least::Scratch;
use crate::surfaces::surface::prepared::LineKind;

/// The legs that may be tried, and those that each patch adds.
const TRIALS: usize = 1 << 17;
const TRIALS_OF_PATCH: usize = 1 << 8;
/// A seed may be in a zone if the gap turns within this many tolerances of it: from one edge of the band to the other.
const SEED_DEPTH: f64 = 2.5;

impl Tracer<'_> {
    fn may_be_tangent(&self, station: Station) -> bool {
        let meeting = self.meeting;
        meeting
            .probe(station, Station::ZERO)
            .is_some_and(|probe| meeting.is_tangent(&probe, SEED_DEPTH * meeting.tolerance))
    }

    /// Files `seeds` as tangent or not, but for those that are in a shared area. Returns the sense of the larger part of that.
    fn sort(&mut self, seeds: &[Seed], leads: &mut Leads) -> Result<Option<Sense>> {
        let meeting = self.meeting;
        let (mut balance, mut last) = (None, None);
        for seed in seeds {
            // Its foot may be beyond a border.
            let mut touch = meeting.touch(0, seed.station.on(0), seed.station.on(1));
            if !meeting.is_in_contact(touch) {
                touch = meeting.touch(1, touch.station.on(1), touch.station.on(0));
            }
            if !(meeting.is_in_contact(touch) && self.may_be_tangent(touch.station)) {
                memory::push(&mut leads.seeds, seed.station)?;
                continue;
            }

            // Two patches are analytic, so they share all that they have in common, or none of it.
            let known = last.filter(|&(cells, _)| cells == seed.cells).map(|(_, sense)| sense);
            let sense = if known.is_some() || seed.area == 0.0 {
                known
            } else {
                meeting.shared_sense(touch.station, &mut self.scratch)?
            };
            match sense {
                Some(sense) => {
                    (balance, last) =
                        (Some(balance.unwrap_or(0.0) + sense * seed.area), Some((seed.cells, sense)))
                }
                None => memory::push(&mut leads.zones, touch.station)?,
            }
        }
        Ok(balance.map(|balance| if balance >= 0.0 { Sense::Same } else { Sense::Opposite }))
    }

    /// Adds the vertex of a contact of an edge, unless the graph covers it or it is a crease that a branch simply crosses.
    fn mark(
        &mut self,
        Crossing { touch, is_on_border, is_plain, radius }: Crossing,
    ) -> Result<Option<usize>> {
        let is_vertex = (is_on_border || !is_plain) && !self.is_covered(touch.station)?;
        is_vertex.then(|| self.graph.add_hub(touch.station, radius, !is_plain)).transpose()
    }
}

impl Meeting<'_> {
    pub fn section(&self) -> Result<Section> {
        let surfaces = self.parties.map(|party| party.surface());
        let patches: usize = surfaces.iter().flatten().map(|surface| surface.cells().count()).sum();
        let mut tracer = Tracer {
            meeting: self,
            graph: Graph::default(),
            scratch: Scratch::default(),
            budget: TRIALS + TRIALS_OF_PATCH * patches,
            shared_poles: Vec::new(),
        };
        let (mut leads, mut hits) = (Leads::default(), Hits::new());
        let overlap = tracer.sort(&Pairs::find_seeds(self)?, &mut leads)?;
        let has_areas = overlap.is_some();

        // An area may end at any knot.
        let (mut edges, mut knots) = ([&[][..]; 2], [Vec::new(), Vec::new()]);
        for (party, surface) in surfaces.into_iter().enumerate() {
            edges[party] = surface.map_or(Ok(&[][..]), |surface| surface.edges())?;
            knots[party] = surface
                .filter(|_| has_areas)
                .map_or(Ok(Vec::new()), |surface| surface.lines(&[LineKind::Smooth]))?;
        }
        tracer.visit_poles(has_areas, &mut leads, &mut hits)?;
        tracer.visit_edges(
            [[edges[0], &knots[0]], [edges[1], &knots[1]]],
            has_areas,
            &mut leads,
            &mut hits,
        )?;

        // Zones of tangency, and then the vertices at which crossings end.
        let is_shared = |tracer: &mut Tracer, station: Station| {
            let is_open = has_areas && tracer.may_be_tangent(station) && !tracer.is_covered(station)?;
            Result::Ok(is_open && self.shared_sense(station, &mut tracer.scratch)?.is_some())
        };
        for station in
            leads.zones.iter().copied().chain(leads.crossings.iter().map(|crossing| crossing.touch.station))
        {
            if tracer.may_be_tangent(station) && !is_shared(&mut tracer, station)? {
                tracer.explore(station)?;
            }
        }
        let mut starts =
            memory::with_capacity(leads.crossings.len() + leads.seeds.len() + leads.zones.len())?;
        for &crossing in &leads.crossings {
            if !is_shared(&mut tracer, crossing.touch.station)? {
                starts.push((crossing.touch.station, tracer.mark(crossing)?));
            }
        }

        starts.extend(leads.seeds.iter().chain(&leads.zones).map(|&seed| (seed, None)));
        for (seed, home) in starts {
            if !home.is_some_and(|hub| tracer.graph.hubs[hub].is_named) && !is_shared(&mut tracer, seed)? {
                tracer.follow_crossing(seed, home)?;
            }
        }
        self.finish(tracer.graph, overlap)
    }
}
