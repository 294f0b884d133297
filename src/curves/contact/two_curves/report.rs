//! A region's hit and passage, in the caller's parameters.

use super::target::OtherCurve;
use super::verdict::Judgement;
use crate::curves::contact::classify::exit::{EXIT_GAP, Exit, Exits, Walk};
use crate::curves::contact::classify::region::Verdict;
use crate::curves::contact::hit::{Hit, HitKind, Passage, Side};
use crate::curves::contact::newton::PointPair;
use crate::curves::contact::pair::{Contact, Pair};
use crate::curves::spline::laps::Laps;
use crate::curves::spline::span::{Direction, Place};
use crate::geometry::interval::Interval;

impl Verdict<Contact> {
    /// With its ends in the order of A.
    fn sorted(self) -> Self {
        let [from, to] = self.ends;
        Self { ends: if to.at[0].order(&from.at[0]).is_lt() { [to, from] } else { [from, to] }, ..self }
    }

    fn laps<'a>(&self, pair: &'a Pair, own: usize) -> Laps<'a> {
        Laps::new(&pair.paths[own], self.ends[0].at[own], self.ends[1].at[own])
    }

    /// Its ends must be in the order of A.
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

    fn with_passage(
        &self,
        pair: &Pair,
        exits: &[Exits<Contact>; 2],
        is_endless: [bool; 2],
    ) -> (Hit, Passage) {
        let hit = self.hit(pair);
        let extent = |own: usize, held: Interval| match (is_endless[own], pair.question.is_self) {
            (true, true) => held,
            (true, false) => self.laps(pair, own).period_holding(held),
            (false, _) => self.laps(pair, own).extent(exits[own].map(|exit| exit.contact.at[own]), held),
        };
        let s = extent(0, Interval { start: hit.s, end: hit.s_end });
        let t = extent(1, Interval::at(hit.t).including(hit.t_end));
        let [before, after] = exits[0].map(|exit| exit.side(&OtherCurve { pair, own: 0 }));
        (hit, Passage { s_from: s.start, s_to: s.end, t_from: t.start, t_to: t.end, before, after })
    }
}

impl Judgement {
    /// The hit of two Bézier curves, in their frame.
    pub fn hit(&self, pair: &Pair) -> Hit {
        self.verdict.sorted().hit(pair)
    }

    /// The same, for the curves in the other order.
    pub fn swapped(&self) -> Self {
        let swapped = |exit: Exit<Contact>| Exit { contact: exit.contact.swapped(), ..exit };
        Self {
            verdict: Verdict { ends: self.verdict.ends.map(Contact::swapped), ..self.verdict },
            exits: self.exits.map(|[own, other]| [other.map(swapped), own.map(swapped)]),
        }
    }

    /// The hit of two splines, in model units.
    pub fn with_passage(&self, pair: &Pair, is_endless: [bool; 2]) -> (Hit, Passage) {
        let report = |judgement: &Self| {
            let exits = judgement.exits.as_ref().expect("the policy for splines finds exits");
            judgement.verdict.sorted().with_passage(pair, exits, is_endless)
        };

        // Across the seam of one curve, t may have come round to before s.
        Some(report(self))
            .filter(|found| !pair.question.is_self || found.0.s < found.0.t)
            .unwrap_or_else(|| report(&self.swapped()))
    }
}

/// From a hit that is proved to be clear of the knots of these `spans`, in their frame.
pub(in crate::curves::contact) fn clear_hit(pair: &Pair, spans: [i64; 2], local: &Hit) -> (Hit, Passage) {
    let contact = Contact::in_spans(spans, PointPair { s: local.s, t: local.t, gap: local.gap });
    let verdict = Verdict::point(contact, local.multiplicity);
    if local.kind == HitKind::Tangent {
        let exits = [0, 1].map(|own| {
            Direction::BOTH
                .map(|direction| Walk::new(&OtherCurve { pair, own }, direction, contact.gap).from(contact))
        });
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
