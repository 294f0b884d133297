//! From a run of parts that meet to its hit.

use super::find::Finder;
use super::parts::Part;
use super::scene::{Contact, Scene};
use super::target::{Face, Means};
use crate::curves::contact::classify::exit::Exit;
use crate::curves::contact::classify::overlap::shared_stretch;
use crate::curves::contact::classify::point::KNOT_REACH;
use crate::curves::contact::classify::region::{Ends, Region, Verdict};
use crate::curves::contact::hit::{Hit, Passage, Side};
use crate::curves::contact::parts::Parts;
use crate::curves::query::hits::SurfaceHit;
use crate::curves::spline::laps::Laps;
use crate::curves::spline::span::Place;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::numeric::memory;
use std::cell::RefCell;

/// A hit, its passage and its place on the surface, in the caller's units.
pub(crate) type Found = (Hit, Passage, SurfaceHit);

/// Memory that calls reuse.
#[derive(Default)]
pub(crate) struct Memory {
    finder: Finder,
    /// The parts of one run, as the classifier takes them.
    sampled: Parts<Contact>,
    means: Means,
}

/// How many of the first `parts` meet without a break, and the places that they reach from and to.
fn first_run(parts: &[Part]) -> (usize, [Place; 2]) {
    let [start, mut end] = parts[0].range.ends().map(|t| Place { span: parts[0].span(), t });
    let goes_on = |part: &&Part| {
        let [from, to] = part.range.ends().map(|t| Place { span: part.span(), t });
        let is_joined = if from.span == end.span {
            from.t <= end.t
        } else {
            from.span == end.span + 1 && (end.t, from.t) == (1.0, 0.0)
        };
        if is_joined && to.order(&end).is_gt() {
            end = to;
        }
        is_joined
    };
    let len = 1 + parts[1..].iter().take_while(goes_on).count();
    (len, [start, end])
}

/// On a closed path, moves a run that starts at the seam behind the one that ends there.
fn join_across_seam(parts: &mut [Part], count: i64) {
    let Some((len, [start, _])) = (!parts.is_empty()).then(|| first_run(parts)) else { return };
    let reaches_seam = |part: &Part| part.span() == count - 1 && part.range.end == 1.0;
    if start == (Place { span: 0, t: 0.0 }) && parts[len..].iter().any(reaches_seam) {
        parts[..len].iter_mut().for_each(|part| part.best.place.span += count);
        parts.rotate_left(len);
    }
}

/// The hit of a path that is within the tolerance between two `exits`.
fn report(
    scene: &Scene,
    verdict: Verdict<Contact>,
    exits: [Place; 2],
    [before, after]: [Side; 2],
) -> Result<Found> {
    let (path, [from, to]) = (&scene.path, verdict.ends);
    if !verdict.ends.iter().all(|end| end.gap <= scene.question.tolerance) {
        return Err(Error::no_convergence(
            "a contact with the surface could not be verified at this `tolerance`",
        ));
    }
    let laps = Laps::new(path, from.place, to.place);
    let point = path.to_model(path.point(from.place)).0;
    let mut hit = Hit::at(laps.parameter(from.place), 0.0, verdict.order, point, from.gap / path.scale);
    let [u, v] = scene.sheet.surface.parameters(from.foot);
    let mut on_surface = SurfaceHit { u, v, u_end: u, v_end: v };
    if verdict.order == 0 {
        hit = hit.until(laps.parameter(to.place), 0.0, path.domain().end);
        [on_surface.u_end, on_surface.v_end] = scene.sheet.surface.parameters(to.foot);
    }
    let extent = laps.extent(exits, Interval { start: hit.s, end: hit.s_end });
    Ok((
        hit,
        Passage { s_from: extent.start, s_to: extent.end, t_from: 0.0, t_to: 0.0, before, after },
        on_surface,
    ))
}

/// The hit of a `run` of parts between these `ends`, if it comes within the tolerance.
fn hit_of(
    scene: &Scene,
    run: &[Part],
    ends: [Place; 2],
    sampled: &mut Parts<Contact>,
    means: &mut Means,
) -> Result<Option<Found>> {
    if let [only] = run
        && only.crossing != 0.0
    {
        return report(
            scene,
            Verdict::point(only.best, 1),
            ends,
            [-only.crossing, only.crossing].map(Side::of_sign),
        )
        .map(Some);
    }

    sampled.clear();
    run.iter().try_for_each(|part| sampled.add_part(scene.samples(part)))?;
    let means = RefCell::new(means);
    let target = Face { scene, means: &means };
    let is_endless = scene.path.is_closed && ends[1].after(ends[0]) >= scene.path.count() as f64;
    let region = Region { target, parts: &sampled.list, all_samples: &sampled.samples, is_endless };
    let exits = region.exits();

    // An overlap that ends at a border and at the curve's end takes the curve's.
    let tolerance = scene.question.tolerance;
    let outermost = |ends: Ends<Contact>, k: usize| {
        let Exit { contact, is_end } = exits[k];
        let is_there = is_end
            && contact.gap <= tolerance
            && scene.path.travel(contact.place, ends[k].place) <= KNOT_REACH * tolerance;
        if is_there { contact } else { ends[k] }
    };
    let overlap =
        shared_stretch(&[(&region, exits)]).map(|ends| Verdict::overlap([0, 1].map(|k| outermost(ends, k))));
    let verdict = overlap.or_else(|| region.point());
    let found = verdict.map(|verdict| report(scene, verdict, ends, exits.map(|exit| exit.side(&target))));
    let failure = means.borrow_mut().failure.take();
    failure.map_or(found.transpose(), Err)
}

/// Appends the hits of a `scene` to `found`, in order.
pub(crate) fn hits(
    scene: &Scene,
    Memory { finder, sampled, means }: &mut Memory,
    found: &mut Vec<Found>,
) -> Result<()> {
    finder.run(scene)?;
    if scene.path.is_closed {
        join_across_seam(&mut finder.parts.list, scene.path.count());
    }

    let (first, mut parts) = (found.len(), &finder.parts.list[..]);
    while !parts.is_empty() {
        let (len, ends) = first_run(parts);
        if let Some(hit) = hit_of(scene, &parts[..len], ends, sampled, means)? {
            memory::push(found, hit)?;
        }
        parts = &parts[len..];
    }
    // One that covers the seam may lie after it.
    if found[first..].last().is_some_and(|last| last.0.s < found[first].0.s) {
        found[first..].rotate_right(1);
    }
    Ok(())
}
