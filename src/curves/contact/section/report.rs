//! From a run of parts that meet at knots to its hit.

use super::band::{Part, find_parts};
use super::plane::Section;
use super::target::Height;
use crate::curves::contact::classify::overlap::shared_stretch;
use crate::curves::contact::classify::region::{Region, Verdict};
use crate::curves::contact::classify::target::Sample;
use crate::curves::contact::hit::{Hit, Passage, Side};
use crate::curves::contact::parts::Parts;
use crate::curves::spline::laps::Laps;
use crate::curves::spline::span::{Direction, Place};
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::numeric::memory;

/// Memory that calls reuse.
#[derive(Default)]
pub(crate) struct Memory {
    parts: Vec<Part>,
    /// Those of one run, as the classifier takes them.
    sampled: Parts<Height>,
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

/// The hit and the passage, in model units, of a path that is within the tolerance between two `exits`.
fn report(
    section: &Section,
    verdict: Verdict<Height>,
    exits: [Place; 2],
    sides: [Side; 2],
) -> (Hit, Passage) {
    let path = &section.path;
    let [from, to] = verdict.ends.map(|end| end.place);
    let laps = Laps::new(path, from, to);
    let point = path.to_model(path.point(from)).0;
    let mut hit =
        Hit::at(laps.parameter(from), 0.0, verdict.order, point, verdict.ends[0].gap() / path.scale);
    if verdict.order == 0 {
        hit = hit.until(laps.parameter(to), 0.0, path.domain().end);
    }
    let extent = laps.extent(exits, Interval { start: hit.s, end: hit.s_end });
    let [before, after] = sides;
    (hit, Passage { s_from: extent.start, s_to: extent.end, t_from: 0.0, t_to: 0.0, before, after })
}

/// The hit of a `run` of parts, if it comes within the tolerance.
fn hit_of(section: &Section, run: &[Part], sampled: &mut Parts<Height>) -> Result<Option<(Hit, Passage)>> {
    let ends = [run[0].end(Direction::Backward), run[run.len() - 1].end(Direction::Forward)];
    if let [only] = run
        && only.crossing != 0.0
    {
        let verdict = Verdict::point(Height { place: only.place(only.best), height: only.gap }, 1);
        return Ok(Some(report(section, verdict, ends, [-only.crossing, only.crossing].map(Side::of_sign))));
    }

    sampled.clear();
    for part in run {
        sampled.add_part([part.best, part.range.start, part.range.end].map(|t| section.at(part.place(t))))?;
    }
    let is_endless = section.path.is_closed && ends[1].after(ends[0]) >= section.path.count() as f64;
    let region = Region { target: *section, parts: &sampled.list, all_samples: &sampled.samples, is_endless };
    let exits = region.exits();
    let verdict = shared_stretch(&[(&region, exits)]).map(Verdict::overlap).or_else(|| region.point());
    Ok(verdict.map(|verdict| report(section, verdict, ends, exits.map(|exit| exit.side(section)))))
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
    Memory { parts, sampled }: &mut Memory,
    found: &mut Vec<(Hit, Passage)>,
) -> Result<()> {
    parts.clear();
    find_parts(section, parts)?;
    if section.path.is_closed {
        join_across_seam(parts, section.path.count());
    }

    for run in parts.chunk_by(Part::leads_to) {
        if let Some(hit) = hit_of(section, run, sampled)? {
            memory::push(found, hit)?;
        }
    }
    Ok(())
}
