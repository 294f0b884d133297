//! From a run of parts that meet at knots to its hit.

use super::band::{Part, find_parts};
use super::plane::Section;
use crate::curves::contact::classify::exit::EXIT_GAP;
use crate::curves::contact::classify::overlap::{INEXACT_PARTING, LEAST_OVERLAP, SHARPNESS};
use crate::curves::contact::classify::point::{KNOT_REACH, KNOT_ROUNDINGS};
use crate::curves::contact::hit::{Hit, Passage, Side};
use crate::curves::contact::order::of_plane::highest_contact;
use crate::curves::contact::order::series::MAX_ORDER;
use crate::curves::spline::laps::Laps;
use crate::curves::spline::span::{Direction, Place};
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::numeric::memory;

/// A parameter has no more bits.
const MAX_BISECTIONS: usize = 53;

/// Memory that calls reuse.
#[derive(Default)]
pub(crate) struct Memory {
    parts: Vec<Part>,
}

impl Part {
    fn place(&self, t: f64) -> Place {
        Place { span: self.span, t }
    }

    fn end(&self, direction: Direction) -> Place {
        self.place(if direction == Direction::Forward { self.range.end } else { self.range.start })
    }

    fn leads_to(&self, next: &Self) -> bool {
        next.end(Direction::Backward).after(self.end(Direction::Forward)) == 0.0
    }
}

/// A connected piece of the path within the tolerance.
struct Stretch<'a> {
    section: &'a Section<'a>,
    parts: &'a [Part],
    /// Where it begins and ends.
    exits: [Place; 2],
}

impl Stretch<'_> {
    fn tolerance(&self) -> f64 {
        self.section.question.tolerance
    }

    fn gap(&self, place: Place) -> f64 {
        self.section.height(place).abs()
    }

    fn exit(&self, direction: Direction) -> Place {
        self.exits[direction.exit() as usize]
    }

    /// Whether the path does not leave the band in `direction`: it ends, or comes round again.
    fn is_end(&self, direction: Direction) -> bool {
        let path = &self.section.path;
        path.ends_at(self.exit(direction), direction)
            || self.exits[1].after(self.exits[0]) >= path.count() as f64
    }

    /// Its parts, from the exit in `direction` inward.
    fn inward(&self, direction: Direction) -> impl Iterator<Item = &Part> + Clone {
        let last = self.parts.len() - 1;
        (0..=last).map(move |k| &self.parts[if direction == Direction::Forward { last - k } else { k }])
    }

    /// The distance over which the height at an exit would fall to nothing; 0 at the path's end.
    fn run_out(&self, direction: Direction) -> f64 {
        let exit = self.exit(direction);
        let run_out = if self.is_end(direction) { 0.0 } else { self.gap(exit) / self.section.slope(exit) };
        if run_out.is_nan() { self.tolerance() } else { run_out }
    }

    /// A place near the exit that is safely within the tolerance.
    fn last_contact(&self, direction: Direction) -> Option<Place> {
        let part = self.inward(direction).find(|part| part.gap <= self.tolerance())?;
        let limit = part.gap.max(EXIT_GAP * self.tolerance());
        let mut inner = part.best;
        let mut outer = part.end(direction).t;
        for _ in 0..MAX_BISECTIONS {
            let middle = 0.5 * (inner + outer);
            *(if self.gap(part.place(middle)) <= limit { &mut inner } else { &mut outer }) = middle;
        }
        Some(part.place(inner))
    }

    /// Where the path leaves the plane, before its exit in `direction`. A span that lies in it does so up to its end.
    fn parting(&self, direction: Direction) -> Option<Place> {
        let exit = self.exit(direction);
        let run_out = self.run_out(direction);
        let knots = self.inward(direction).map(|part| part.end(direction)).filter(|place| place.is_on_knot());
        let within = |order: f64| {
            let reach = order * run_out + 2.0 * self.tolerance();
            let near = knots.clone().take_while(move |&knot| self.section.travel(exit, knot) <= reach);
            near.filter(|&knot| self.gap(knot) <= self.tolerance())
        };
        Some(exit)
            .filter(|&exit| self.is_end(direction) && self.gap(exit) <= self.tolerance())
            .or_else(|| {
                within(MAX_ORDER as f64).find(|&knot| self.gap(knot) <= self.section.rounding(knot.span))
            })
            .or_else(|| within(INEXACT_PARTING).min_by_key(|&knot| self.gap(knot).to_bits()))
            .or_else(|| self.last_contact(direction))
    }

    /// The ends of the overlap, if the stretch is one.
    fn overlap(&self) -> Option<[Place; 2]> {
        let is_long =
            |[from, to]: [Place; 2]| self.section.travel(from, to) > LEAST_OVERLAP * self.tolerance();
        is_long(self.exits).then_some(())?;
        let length = self.section.travel(self.exits[0], self.exits[1]);
        let ends_sharply =
            Direction::BOTH.into_iter().all(|direction| SHARPNESS * self.run_out(direction) < length);
        let lies_in_plane = |part: &Part| {
            is_long(Direction::BOTH.map(|direction| part.end(direction)))
                && highest_contact(self.section, part.place(part.best), Some(part.range)).1.is_coincidence()
        };
        (ends_sharply || self.parts.iter().any(lies_in_plane)).then_some(())?;

        let [backward, forward] = Direction::BOTH;
        let [from, to] = [self.parting(backward)?, self.parting(forward)?];
        let is_proper = to.after(from) > 0.0 && self.section.travel(from, to) > self.tolerance();
        if is_proper {
            Some([from, to])
        } else {
            Some([self.last_contact(backward)?, self.last_contact(forward)?])
        }
    }

    /// Where the path enters the span that takes it away from `place` in `direction`.
    fn side_of(&self, place: Place, direction: Direction) -> Option<Place> {
        let path = &self.section.path;
        let entries = std::iter::successors(Some(place), |&entry| path.next_span(entry, direction));
        let leaves = |entry: &Place| {
            self.section.travel(place, Place { t: direction.exit(), ..*entry })
                > KNOT_REACH * self.tolerance()
        };
        entries.take(path.count() as usize + 1).find(leaves)
    }

    /// The least order of the spans on either side of a `place` whose own span gives it this `order`.
    fn order_across_knots(&self, place: Place, order: u32) -> u32 {
        let sides = Direction::BOTH
            .into_iter()
            .filter(|_| order > 1)
            .filter_map(|direction| self.side_of(place, direction));
        sides
            .filter(|&side| side != place)
            .map(|side| highest_contact(self.section, side, None).1.value)
            .fold(order, u32::min)
    }

    /// The point of a hit that is no overlap, and its order.
    fn point(&self) -> Option<(Place, u32)> {
        let inside = self.parts.iter().filter(|part| part.gap <= self.tolerance());
        let nearest = inside.clone().min_by_key(|part| part.gap.to_bits())?;
        let contacts =
            inside.map(|part| highest_contact(self.section, part.place(part.best), Some(part.range)));
        let (highest, order) = contacts.max_by_key(|&(place, order)| order.rank(self.gap(place)))?;
        let order = self.order_across_knots(highest, order.value);
        let place = if order > 1 { highest } else { nearest.place(nearest.best) };

        // A tangent end is the better hit, unless a contact of higher order is near.
        let ends = self
            .exits
            .into_iter()
            .filter(|&end| self.section.path.is_end(end) && self.gap(end) <= self.tolerance());
        let mut at_ends = ends
            .map(|end| (end, self.order_across_knots(end, highest_contact(self.section, end, None).1.value)));
        if let Some(tangent_end) = at_ends.find(|&(_, at_end)| at_end >= order.max(2)) {
            return Some(tangent_end);
        }

        // A knot that is as good gives an exact parameter.
        let rounding = self.section.rounding(place.span);
        let is_as_good = |&knot: &Place| {
            self.gap(knot) <= (self.gap(place) + rounding).min(self.tolerance())
                && (order == 1 || self.section.travel(place, knot) <= KNOT_ROUNDINGS * rounding)
        };
        let knots = self.parts.iter().flat_map(|part| Direction::BOTH.map(|direction| part.end(direction)));
        let exact = knots
            .filter(|knot| knot.is_on_knot())
            .filter(is_as_good)
            .min_by_key(|&knot| self.gap(knot).to_bits());
        Some((exact.unwrap_or(place), order))
    }

    fn report(
        &self,
        [from, to]: [Place; 2],
        order: u32,
        [before, after]: [Side; 2],
        gap: f64,
    ) -> (Hit, Passage) {
        let path = &self.section.path;
        let laps = Laps::new(path, from, to);
        let mut hit =
            Hit::at(laps.parameter(from), 0.0, order, path.to_model(path.point(from)).0, gap / path.scale);
        if order == 0 {
            hit = hit.until(laps.parameter(to), 0.0, path.domain().end);
        }
        let extent = laps.extent(self.exits, Interval { start: hit.s, end: hit.s_end });
        (hit, Passage { s_from: extent.start, s_to: extent.end, t_from: 0.0, t_to: 0.0, before, after })
    }

    fn hit(&self) -> Option<(Hit, Passage)> {
        let first = &self.parts[0];
        if first.crossing != 0.0 && self.parts.len() == 1 {
            return Some(self.report(
                [first.place(first.best); 2],
                1,
                [-first.crossing, first.crossing].map(Side::of_sign),
                first.gap,
            ));
        }

        let (ends, order) = self
            .overlap()
            .map(|ends| (ends, 0))
            .or_else(|| self.point().map(|(place, order)| ([place; 2], order)))?;
        let side = |way: Direction| {
            if self.is_end(way) { Side::None } else { Side::of_sign(self.section.height(self.exit(way))) }
        };
        Some(self.report(ends, order, Direction::BOTH.map(side), self.gap(ends[0])))
    }
}

/// On a closed path, moves a run that starts at the seam behind the one that ends there.
fn join_across_seam(parts: &mut [Part], count: i64) {
    let first_run = parts.chunk_by(Part::leads_to).next().map_or(0, <[Part]>::len);
    if first_run < parts.len()
        && parts[parts.len() - 1].leads_to(&Part { span: parts[0].span + count, ..parts[0] })
    {
        parts[..first_run].iter_mut().for_each(|part| part.span += count);
        parts.rotate_left(first_run);
    }
}

/// Appends the hits of a section to `found`, in model units.
pub(crate) fn hits(
    section: &Section,
    Memory { parts }: &mut Memory,
    found: &mut Vec<(Hit, Passage)>,
) -> Result<()> {
    parts.clear();
    find_parts(section, parts)?;
    if section.path.is_closed {
        join_across_seam(parts, section.path.count());
    }

    for parts in parts.chunk_by(Part::leads_to) {
        let exits = [parts[0].end(Direction::Backward), parts[parts.len() - 1].end(Direction::Forward)];
        if let Some(hit) = (Stretch { section, parts, exits }).hit() {
            memory::push(found, hit)?;
        }
    }
    Ok(())
}
