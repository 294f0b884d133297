//! A region's hit and passage, in the caller's parameters.

use super::exit::{EXIT_GAP, Exit, Exits, Walk};
use super::overlap::Ends;
use super::region::Region;
use super::side::side_at;
use crate::contact::hit::{Hit, HitKind, Passage, Side};
use crate::contact::newton::PointPair;
use crate::contact::pair::{Contact, Pair};
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::spline::path::Path;
use crate::spline::span::{Direction, Place};

/// What a region is. A point hit has the same contact at both ends.
#[derive(Clone, Copy)]
struct Verdict {
    ends: Ends,
    /// 0 for an overlap.
    order: u32,
}

impl Verdict {
    fn overlap([from, to]: Ends) -> Self {
        Self { ends: if to.at[0].order(&from.at[0]).is_lt() { [to, from] } else { [from, to] }, order: 0 }
    }

    fn point((contact, order): (Contact, u32)) -> Self {
        Self { ends: [contact; 2], order }
    }

    fn swapped(self) -> Self {
        Self { order: self.order, ..Self::overlap(self.ends.map(Contact::swapped)) }
    }

    /// The parameters of curve `own`, in the laps that put the hit's start into the domain. A seam is the
    /// start of the domain, unless the curve runs back from it.
    fn parameters<'a>(&self, path: &'a Path, own: usize) -> impl Fn(Place) -> f64 + 'a {
        let [from, to] = self.ends.map(|end| end.at[own]);
        let way = if to.after(from) < 0.0 { Direction::Backward } else { Direction::Forward };
        let onward =
            move |place: Place| path.next_span(place, way).filter(|_| place.t == way.exit()).unwrap_or(place);
        let spans_past_seam = path.lap(onward(from).span) * path.count();
        move |place| {
            let place = if place == from { onward(place) } else { place };
            path.parameter(Place { span: place.span - spans_past_seam, ..place })
        }
    }

    fn hit(&self, pair: &Pair) -> Hit {
        let [a, b] = &pair.paths;
        let [from, to] = self.ends;
        let [of_a, of_b] = [self.parameters(a, 0), self.parameters(b, 1)];
        let point = a.to_model(a.point(from.at[0]));
        let mut hit = Hit::at(of_a(from.at[0]), of_b(from.at[1]), self.order, point.0, from.gap / a.scale);
        hit.b = usize::from(!pair.question.is_self);
        if self.order > 0 {
            return hit;
        }

        // B may go out and back along A. One step of the parameter keeps s below s_end.
        hit = Hit { kind: HitKind::Overlap, s_end: of_a(to.at[0]), t_end: of_b(to.at[1]), ..hit };
        match (hit.s_end <= hit.s, hit.s < a.domain().end) {
            (true, true) => hit.s_end = hit.s.next_up().max(hit.s + f64::MIN_POSITIVE),
            (true, false) => (hit.s, hit.s_end) = (hit.s.next_down(), hit.s),
            (false, _) => {}
        }
        hit
    }

    fn with_passage(&self, pair: &Pair, exits: &Exits, is_endless: [bool; 2]) -> (Hit, Passage) {
        let hit = self.hit(pair);
        let extent = |own: usize, held: Interval| {
            let path = &pair.paths[own];
            let parameter = self.parameters(path, own);
            let period = path.domain().width();
            let [from, to] = exits[own].map(|exit| parameter(exit.contact.at[own]));
            match (is_endless[own] && !pair.question.is_self) || (path.is_closed && to - from >= period) {
                true if held.width() == 0.0 => path.domain(),
                true => held.including(held.start + period),
                false if is_endless[own] => held,
                false => held.including(from).including(to),
            }
        };
        let s = extent(0, Interval { start: hit.s, end: hit.s_end });
        let t = extent(1, Interval::at(hit.t).including(hit.t_end));
        let [before, after] = exits[0].map(|exit| side_at(pair, exit));
        (hit, Passage { s_from: s.start, s_to: s.end, t_from: t.start, t_to: t.end, before, after })
    }
}

/// The hit of a region of two Bézier curves, in their frame.
pub(in crate::contact) fn bezier_hit(region: &Region) -> Result<Option<Hit>> {
    let has_turn =
        region.pair.question.is_self && region.samples().any(|sample| sample.at[0].t >= sample.at[1].t);
    let verdict = match if has_turn { region.fold(false).map(|fold| fold.0) } else { region.end_to_end() } {
        Some(ends) => Some(Verdict::overlap(ends)),
        None if has_turn => None,
        None => region.point()?.map(Verdict::point),
    };
    Ok(verdict.map(|verdict| verdict.hit(region.pair)))
}

/// The hit of a region of two splines. One that `has_turn` is of a curve and itself, and reaches s = t.
pub(in crate::contact) fn spline_hit(region: &Region, has_turn: bool) -> Result<Option<(Hit, Passage)>> {
    let pair = region.pair;
    if region.contacts().next().is_none() {
        return Ok(None);
    }

    let (verdict, exits) = if has_turn {
        let Some((ends, outer)) = region.fold(true) else { return Ok(None) };
        let turn = Exit { contact: ends[1], is_end: true };
        (Verdict::overlap(ends), [[outer, turn], [turn, region.exit(1, Direction::Forward)]])
    } else {
        let exits = region.exits();
        let verdict = match region.shared_stretch(&exits) {
            Some(ends) => Some(Verdict::overlap(ends)),
            None => region.point()?.map(Verdict::point),
        };
        let Some(verdict) = verdict else { return Ok(None) };
        (verdict, exits)
    };

    // Across the seam of one curve, t may have come round to before s.
    let found = verdict.with_passage(pair, &exits, region.closure.is_endless);
    if !pair.question.is_self || found.0.s < found.0.t {
        return Ok(Some(found));
    }
    let swapped =
        [exits[1], exits[0]].map(|both| both.map(|exit| Exit { contact: exit.contact.swapped(), ..exit }));
    Ok(Some(verdict.swapped().with_passage(pair, &swapped, region.closure.is_endless)))
}

/// From a hit that is proved to be clear of the knots of these `spans`, in their frame.
pub(in crate::contact) fn clear_hit(pair: &Pair, spans: [i64; 2], local: &Hit) -> (Hit, Passage) {
    let contact = Contact::in_spans(spans, PointPair { s: local.s, t: local.t, gap: local.gap });
    let verdict = Verdict::point((contact, local.multiplicity));
    if local.kind == HitKind::Tangent {
        let exits =
            [0, 1].map(|own| Direction::BOTH.map(|direction| Walk { pair, own, direction }.walk(contact)));
        return verdict.with_passage(pair, &exits, [false; 2]);
    }

    // The curves are straight here, so a step Δs opens a gap of |A′ × B′|Δs/|B′|, at right angles to the least.
    let [own, other] = [0, 1].map(|k| pair.paths[k].own_curve(spans[k]).jet(contact.at[k].t).velocity);
    let exit_gap = EXIT_GAP * pair.question.tolerance;
    let per_speed =
        ((exit_gap * exit_gap - local.gap * local.gap).max(0.0) / own.cross(other).norm_sqr()).sqrt();
    let extent = |k: usize, step: f64| {
        [-step, step].map(|step| pair.paths[k].parameter(Place { t: contact.at[k].t + step, span: spans[k] }))
    };
    let [s_from, s_to] = extent(0, per_speed * other.norm());
    let [t_from, t_to] = extent(1, per_speed * own.norm());
    let turn = if pair.question.is_planar { other.cross_z(own) } else { 0.0 };

    let hit = verdict.hit(pair);
    let passage = Passage {
        s_from: s_from.min(hit.s),
        s_to: s_to.max(hit.s),
        t_from: t_from.min(hit.t),
        t_to: t_to.max(hit.t),
        before: Side::of_sign(-turn),
        after: Side::of_sign(turn),
    };
    (hit, passage)
}
