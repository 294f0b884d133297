//! A region's hit and passage, in the caller's parameters.

use super::corner::Corner;
use super::exit::{EXIT_GAP, Exit, Exits, Walk};
use super::overlap::Ends;
use super::region::Region;
use super::side::side_at;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::contact::hit::{Hit, HitKind, Passage, Side};
use crate::curves::contact::newton::PointPair;
use crate::curves::contact::order::of_curves::at_a_glance;
use crate::curves::contact::pair::{Contact, Pair, Question};
use crate::curves::spline::laps::Laps;
use crate::curves::spline::span::{Direction, Place};
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::numeric::quick_path::QuickPath;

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

    fn laps<'a>(&self, pair: &'a Pair, own: usize) -> Laps<'a> {
        Laps::new(&pair.paths[own], self.ends[0].at[own], self.ends[1].at[own])
    }

    fn hit(&self, pair: &Pair) -> Hit {
        let a = &pair.paths[0];
        let laps = [self.laps(pair, 0), self.laps(pair, 1)];
        let parameters = |end: Contact| [0, 1].map(|k| laps[k].parameter(end.at[k]));
        let [from, to] = self.ends;
        let [s, t] = parameters(from);
        let point = a.to_model(a.point(from.at[0]));
        let hit = Hit {
            b: usize::from(!pair.question.is_self),
            ..Hit::at(s, t, self.order, point.0, from.gap / a.scale)
        };
        if self.order > 0 {
            return hit;
        }
        let [s_end, t_end] = parameters(to);
        hit.until(s_end, t_end, a.domain().end)
    }

    fn with_passage(&self, pair: &Pair, exits: &Exits, is_endless: [bool; 2]) -> (Hit, Passage) {
        let hit = self.hit(pair);
        let extent = |own: usize, held: Interval| match (is_endless[own], pair.question.is_self) {
            (true, true) => held,
            (true, false) => self.laps(pair, own).period_holding(held),
            (false, _) => self.laps(pair, own).extent(exits[own].map(|exit| exit.contact.at[own]), held),
        };
        let s = extent(0, Interval { start: hit.s, end: hit.s_end });
        let t = extent(1, Interval::at(hit.t).including(hit.t_end));
        let [before, after] = exits[0].map(|exit| side_at(pair, exit));
        (hit, Passage { s_from: s.start, s_to: s.end, t_from: t.start, t_to: t.end, before, after })
    }
}

/// The hit of a region of two Bézier curves, in their frame.
pub(in crate::curves::contact) fn bezier_hit(region: &Region) -> Result<Option<Hit>> {
    let has_turn =
        region.pair.question.is_self && region.samples().any(|sample| sample.at[0].t >= sample.at[1].t);
    let verdict = match if has_turn { region.fold(false).map(|fold| fold.0) } else { region.end_to_end() } {
        Some(ends) => Some(Verdict::overlap(ends)),
        None if has_turn => None,
        None => region.point()?.map(Verdict::point),
    };
    Ok(verdict.map(|verdict| verdict.hit(region.pair)))
}

/// The same for a region whose only sample is an end of both curves, if its order is plain.
#[inline]
pub(in crate::curves::contact) fn bezier_joint(
    curves: [Bezier; 2],
    samples: &[Contact],
    question: Question,
) -> Option<Hit> {
    let &[only] = samples else { return None };
    (QuickPath::JointVerdict.is_on()
        && only.knots() == 2
        && only.gap <= question.tolerance
        && !question.is_self)
        .then_some(())?;

    // In the frame the curves' box is under one unit wide, so no leg is as long as 2.
    let longest = || 2.0 * curves[0].degree().max(curves[1].degree()) as f64;
    let PointPair { s, t, gap } = only.local();
    let order = at_a_glance(curves, only.local(), question, longest)?;
    Some(Hit::at(s, t, order, curves[0].point(if s == 0.0 { 0 } else { curves[0].degree() }).0, gap))
}

/// The hit of a region of two splines. One that `has_turn` is of a curve and itself, and reaches s = t.
pub(in crate::curves::contact) fn spline_hit(
    region: &Region,
    has_turn: bool,
) -> Result<Option<(Hit, Passage)>> {
    let pair = region.pair;
    if region.contacts().next().is_none() {
        return Ok(None);
    }

    let (verdict, exits) = if has_turn {
        let Some((ends, outer)) = region.fold(true) else { return Ok(None) };
        let turn = Exit { contact: ends[1], is_end: true };
        (Verdict::overlap(ends), [[outer, turn], [turn, region.exit(1, Direction::Forward)]])
    } else if let Some(Corner { contact, exits, is_steep }) = region.corner() {
        (Verdict::point((contact, if is_steep { 1 } else { region.order_of(contact) })), exits)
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
pub(in crate::curves::contact) fn clear_hit(pair: &Pair, spans: [i64; 2], local: &Hit) -> (Hit, Passage) {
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
