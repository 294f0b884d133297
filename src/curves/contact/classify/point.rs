//! The best point of a region that is no overlap, and the order of the contact there.

use super::overlap::LEAST_OVERLAP;
use super::region::Region;
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::projection::BACKTRACK;
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::newton::{self, PointPair};
use crate::curves::contact::order::of_curves::highest_contact;
use crate::curves::contact::order::series::{MAX_ORDER, Order, sharpen};
use crate::curves::contact::pair::Contact;
use crate::curves::contact::parts::is_block;
use crate::curves::spline::span::{Direction, Place};
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::numeric::linalg::float::power_of_two;
use std::cmp::Reverse;

/// A knot within this many tolerances of a contact counts as being at it: each curve may move by one.
pub(crate) const KNOT_REACH: f64 = 2.0;
/// A singular point is taken for the nearest one if it is no more than this share of the tolerance further.
const AS_NEAR: f64 = power_of_two(-10);
/// Tuning: Newton's method ends within this many roundings of a knot at which the curves touch.
pub(crate) const KNOT_ROUNDINGS: f64 = 16.0;

/// A box within one pair of spans, and a contact in it.
#[derive(Clone, Copy)]
struct Window {
    start: Contact,
    ranges: [Interval; 2],
}

#[derive(Clone, Copy)]
struct Candidate {
    contact: Contact,
    order: Order,
}

/// Descends to where the curves are nearest.
fn polish(curves: [Bezier; 2], start: PointPair, ranges: [Interval; 2]) -> PointPair {
    // Along a shallow crossing the step is right in s, but too long for t to follow linearly.
    let [a, b] = curves;
    let reproject = |from: PointPair, [ds, dt]: [f64; 2]| {
        let lengths = std::iter::successors(Some(1.0), |length| Some(length * BACKTRACK));
        lengths.take_while(|&length| length >= RESOLUTION && ds.is_finite()).find_map(|length| {
            let s = ranges[0].clamp(from.s + length * ds);
            let (t, gap) = b.foot(a.at(s), ranges[1], ranges[1].clamp(from.t + length * dt));
            (gap < from.gap).then_some([s, t])
        })
    };
    newton::converge(curves, ranges, [start.s, start.t], reproject)
}

impl Region<'_> {
    fn window_of(&self, samples: &[Contact]) -> Option<Window> {
        let start = *samples.iter().min_by_key(|sample| sample.gap.to_bits())?;
        let range = |k: usize| {
            samples.iter().fold(Interval::at(start.at[k].t), |range, sample| range.including(sample.at[k].t))
        };
        (start.gap <= self.tolerance()).then(|| Window { start, ranges: [range(0), range(1)] })
    }

    /// Gives `visit` a window on each part. Of a block, it gets the pairs of spans that face each other.
    fn for_each_window(&self, mut visit: impl FnMut(Window)) {
        for samples in self.parts() {
            if !is_block(samples) {
                self.window_of(samples).into_iter().for_each(&mut visit);
                continue;
            }

            let [a, b] = &self.pair.paths;
            let [first, last] = [samples[0].at, samples[3].at];
            let foot = |span, t, start| b.foot(a.point(Place { span, t }), start, 0.0).0;
            let mut behind = foot(first[0].span, 0.0, first[1]);
            for span in first[0].span..=last[0].span {
                let ahead = foot(span, 1.0, behind);
                let facing = [behind.span, ahead.span].map(|other| other.clamp(first[1].span, last[1].span));
                for other in facing[0].min(facing[1])..=facing[0].max(facing[1]) {
                    let start = self.pair.measure([span, other].map(|span| Place { span, t: 0.5 }));
                    visit(Window { start, ranges: [Interval::UNIT; 2] });
                }
                behind = ahead;
            }
        }
    }

    /// The contact of the highest order in a window.
    fn candidate(&self, Window { start, ranges }: Window) -> Candidate {
        let ranges = Some(ranges).filter(|ranges| ranges[0].width() > 0.0 || ranges[1].width() > 0.0);
        let nearest = ranges.map(|ranges| polish(self.pair.curves(start.spans()), start.local(), ranges));
        let nearest = nearest
            .filter(|pair| pair.gap <= self.tolerance())
            .map(|pair| Contact::in_spans(start.spans(), pair));
        let (contact, order) = highest_contact(self.pair, nearest.unwrap_or(start), ranges);
        Candidate { contact, order }
    }

    /// Whether two spans are one curve over a stretch, as far as the tolerance tells.
    pub(super) fn has_common_spans(&self) -> bool {
        let is_long = |window: &Window| {
            let curve = self.pair.paths[0].own_curve(window.start.at[0].span);
            curve.travel(window.ranges[0].start, window.ranges[0].end) > LEAST_OVERLAP * self.tolerance()
        };
        let windows =
            self.parts().filter(|samples| !is_block(samples)).filter_map(|samples| self.window_of(samples));
        windows.filter(is_long).any(|window| self.candidate(window).order.is_coincidence())
    }

    /// At a knot, the least order of the spans on either side. `None` if the contact is at no knot.
    fn order_across_knots(&self, contact: Contact) -> Option<u32> {
        let sides = [0, 1].map(|k| {
            let path = &self.pair.paths[k];
            let is_clear_end = || {
                let [start, end] = path.own_curve(contact.at[k].span).ends();
                path.is_end(contact.at[k]) && (end - start).max_norm() >= KNOT_REACH * self.tolerance()
            };
            let has_knots = (path.count() > 1 || path.is_closed) && !is_clear_end();
            let side = |way| {
                has_knots.then(|| path.departure(contact.at[k], way, KNOT_REACH * self.tolerance())).flatten()
            };
            match Direction::BOTH.map(|way| side(way).map(|departure| departure.entry)) {
                [Some(before), Some(after)] => [before, after],
                [Some(only), None] | [None, Some(only)] => [only; 2],
                [None, None] => [contact.at[k]; 2],
            }
        });
        (sides != contact.at.map(|place| [place; 2])).then_some(())?;

        let distinct =
            |[before, after]: [Place; 2]| [before].into_iter().chain((after != before).then_some(after));
        let couples = distinct(sides[0])
            .flat_map(|own| distinct(sides[1]).map(move |other| Contact { at: [own, other], ..contact }));
        let mut least = MAX_ORDER as u32;
        for couple in couples {
            least = least.min(highest_contact(self.pair, couple, None).1.value);
            if least == 1 {
                break;
            }
        }
        Some(least)
    }

    pub(super) fn order_of(&self, contact: Contact) -> u32 {
        self.order_across_knots(contact).unwrap_or_else(|| highest_contact(self.pair, contact, None).1.value)
    }

    /// The contact of the highest order, and that order; or if it is 1, the contact with the least gap.
    fn best_contact(&self) -> Option<(Contact, u32)> {
        let mut best: Option<Candidate> = None;
        let mut nearest: Option<Contact> = None;
        self.for_each_window(|window| {
            let candidate = self.candidate(window);
            best = best
                .filter(|best| {
                    best.order.rank(best.contact.gap) >= candidate.order.rank(candidate.contact.gap)
                })
                .or(Some(candidate));
            nearest =
                nearest.filter(|nearest| nearest.gap <= candidate.contact.gap).or(Some(candidate.contact));
        });

        let Candidate { contact, order } = best?;
        let across = if order.value > 1 { self.order_across_knots(contact) } else { None };
        match order.value.min(across.unwrap_or(order.value)) {
            1 => Some((nearest?, 1)),
            order => Some((contact, order)),
        }
    }

    /// Where the curve that is not `point` passes nearest to it, starting from the `best` sample.
    fn nearest_to_point(&self, point: usize, best: Contact) -> Result<Contact> {
        let own = 1 - point;
        let tolerance = self.tolerance();
        let Some(samples) = self
            .parts()
            .find(|samples| !is_block(samples) && samples.iter().any(|sample| sample.at == best.at))
        else {
            return Ok(best);
        };
        let range = self.window_of(samples).map_or(Interval::at(best.at[own].t), |window| window.ranges[own]);
        let curves = self.pair.curves(best.spans());
        let target = curves[point].at(best.at[point].t);
        let moved = |t: f64| {
            let mut at = best.at;
            at[own].t = t;
            self.pair.measure(at)
        };

        let foot = curves[own].nearest(target, range, best.gap)?.map(|foot| moved(foot.t));
        let nearest = foot.filter(|foot| foot.gap < best.gap - self.rounding(best)).unwrap_or(best);
        let sharpened = moved(sharpen(curves[own], target, nearest.at[own].t, range, tolerance));
        Ok(if sharpened.gap <= tolerance.min(nearest.gap + AS_NEAR * tolerance) {
            sharpened
        } else {
            nearest
        })
    }

    /// A knot or an end that is as good as the best contact gives an exact parameter.
    fn snapped(&self, contact: Contact, order: u32) -> Contact {
        let rounding = self.rounding(contact);
        let is_as_good = |knot: &Contact| {
            knot.gap <= contact.gap + rounding
                && (order == 1 || self.pair.travel(contact, *knot) <= KNOT_ROUNDINGS * rounding)
        };
        let knots = self.contacts().filter(|knot| knot.knots() > 0).filter(is_as_good);
        knots
            .min_by_key(|&knot| (Reverse((self.pair.ends(knot), knot.knots())), knot.gap.to_bits()))
            .unwrap_or(contact)
    }

    /// The point of the hit and its order; `None` if the region stays outside the tolerance.
    pub(super) fn point(&self) -> Result<Option<(Contact, u32)>> {
        let Some(best) = self.contacts().min_by_key(|contact| contact.gap.to_bits()) else { return Ok(None) };

        // End points that coincide give the hit their exact parameters.
        let end = self.best_end(self.contacts());
        let is_point = |&k: &usize| {
            self.pair.paths[k].boxes[0].extent() * self.pair.paths[k].scale <= RESOLUTION * self.tolerance()
        };
        let point = (0..2).rfind(is_point);
        if let Some(corner) =
            end.filter(|&end| self.pair.ends(end) == 2 && (end.gap <= best.gap || point.is_none()))
        {
            return Ok(Some((corner, if point.is_some() { 1 } else { self.order_of(corner) })));
        }
        if let Some(point) = point {
            return Ok(Some((self.nearest_to_point(point, best)?, 1)));
        }

        // A tangent end is the better hit, unless a contact of higher order is near.
        let Some((contact, order)) = self.best_contact() else { return Ok(None) };
        Ok(Some(match end.map(|end| (end, self.order_of(end))) {
            Some((end, at_end)) if at_end >= order.max(2) => (end, at_end),
            _ => (self.snapped(contact, order), order),
        }))
    }
}
