//! Overlaps that follow each other along both curves must not cross.
//!
//! Near copies part at a sharp corner, where each leg of one is for a while close to both legs of the other:
//!
//! ```text
//!   A ──────────┐        The overlap on the first legs runs on round the corner of A,
//!   B ───────┐  │        and that on the second legs starts before it.
//! ```
//!
//! Both are cut back to one place, so that a caller can trim between them.

use super::target::OtherCurve;
use super::verdict::Judgement;
use crate::curves::contact::classify::overlap::LEAST_OVERLAP;
use crate::curves::contact::classify::target::Target;
use crate::curves::contact::pair::{Contact, Pair};
use crate::curves::spline::path::Path;
use crate::curves::spline::span::Place;
use crate::numeric::sort;

/// An overlap, until its neighbours are known.
pub(in crate::curves::contact) struct Overlap {
    pub judgement: Judgement,
    pub is_endless: [bool; 2],
}

impl Overlap {
    /// Puts its ends in the order of curve `own`.
    fn sort_ends(&mut self, own: usize) {
        let ends = &mut self.judgement.verdict.ends;
        if ends[1].at[own].after(ends[0].at[own]) < 0.0 {
            ends.reverse();
        }
    }
}

/// The whole laps, in spans, that bring `place` nearest to `goal`.
fn laps_towards(path: &Path, place: Place, goal: Place) -> i64 {
    if path.is_closed { (goal.after(place) / path.count() as f64).round() as i64 * path.count() } else { 0 }
}

fn moved(place: Place, spans: i64) -> Place {
    Place { span: place.span + spans, ..place }
}

/// The new end of `first` and start of `second`, if they cross along the walked curve and only near a corner.
fn meeting(target: &OtherCurve, first: [Contact; 2], second: [Contact; 2]) -> Option<[Contact; 2]> {
    let OtherCurve { pair, own } = *target;
    let [path, other] = [&pair.paths[own], &pair.paths[1 - own]];
    let end = first[1].at[own];
    let laps = laps_towards(path, second[0].at[own], end);
    let [start, last] = second.map(|contact| moved(contact.at[own], laps));
    (end.after(start) > 0.0 && start.after(first[0].at[own]) > 0.0 && last.after(end) > 0.0).then_some(())?;

    // If the other curve comes by a second time, the walked one really lies on it twice.
    let [from, to] = [first[1].at[1 - own], second[0].at[1 - own]];
    let detour = other.travel(from, moved(to, laps_towards(other, to, from)));
    let (twice, least) = (path.travel(start, end), LEAST_OVERLAP * target.tolerance());
    (twice <= least || detour <= 2.0 * twice + least).then_some(())?;

    // A knot between them is the corner. There the gap may be just over the tolerance.
    let middle = match start.span == end.span {
        true => Place { t: 0.5 * (start.t + end.t), ..end },
        false => Place { span: (start.span + end.span + 1).div_euclid(2), t: 0.0 },
    };
    let cut_at = |place| [target.footed(place, first[1]), target.footed(moved(place, -laps), second[0])];
    [middle, start, end].into_iter().map(cut_at).find(|ends| {
        ends.iter().all(|end| end.gap <= target.tolerance())
            && pair.travel(first[0], ends[0]).min(pair.travel(ends[1], second[1])) > least
    })
}

/// Cuts back the overlaps of two curves that cross their neighbours.
pub(in crate::curves::contact) fn uncross(pair: &Pair, overlaps: &mut [Overlap]) {
    if overlaps.len() < 2 || pair.question.is_self {
        return;
    }
    for own in [1, 0] {
        let path = &pair.paths[own];
        let start = |overlap: &Overlap| {
            let place = overlap.judgement.verdict.ends[0].at[own];
            moved(place, -path.lap(place.span) * path.count())
        };
        overlaps.iter_mut().for_each(|overlap| overlap.sort_ends(own));
        sort::sort_in_place(overlaps, |a, b| start(a).order(&start(b)));

        for k in 0..overlaps.len() {
            let next = (k + 1) % overlaps.len();
            let [first, second] = [k, next].map(|k| overlaps[k].judgement.verdict.ends);
            if let Some([end, start]) = meeting(&OtherCurve { pair, own }, first, second) {
                overlaps[k].judgement.verdict.ends[1] = end;
                overlaps[next].judgement.verdict.ends[0] = start;
            }
        }
    }
}
