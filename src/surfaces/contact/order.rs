//! The order of a contact with a surface.
//!
//! The curve's *shadow* is the curve on the surface that lies under it, seen along the normal at the contact. The order is
//! that of the curve with its shadow, as for any two curves.

use super::scene::{Contact, Scene};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::contact::order::graph::{
    Member, STEEP, direction, is_singular, is_speck, order_by_angle, subtract_graphs,
};
use crate::curves::contact::order::series::{
    Expansion, LEN, MAX_ORDER, Order, Series, highest_order, series,
};
use crate::curves::contact::order::stand_in::StandIn;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::larger;
use crate::surfaces::patch::evaluate::Patch;
use crate::surfaces::patch::grid::{Rectangle, paired};
use crate::surfaces::patch::perpendicular::solve_held;
use crate::surfaces::patch::series::{PatchSeries, clear_normal};
use crate::surfaces::surface::strip::Site;

/// Tuning: a patch is singular where a tangent is under this many tolerances, as a curve is.
const SINGULAR_SPEED: f64 = 16.0;
/// Tuning: a foot may pass a side by this many tolerances, but by no more than this share of the patch.
const OVERHANG: f64 = 4.0;
const MOST_OVERHANG: f64 = 1.0 / 16.0;
/// Tuning: a strip stands in for a neighbour that it is this many times as wide as, as a span does.
const STAND_IN_RATIO: f64 = 64.0;

/// Turns the Taylor `terms` of a curve, from the first on, into those of its shadow on a patch with these Cartesian terms.
/// Each term of u and v is chosen in turn, so that the tangential part of that term is the curve's. Returns the first.
fn to_shadow<const N: usize>(
    patch: &[[Vector; N]; N],
    held: Option<usize>,
    terms: &mut [Vector],
) -> Option<[f64; 2]> {
    let tangents = [patch[1][0], patch[0][1]];
    let metric = [tangents[0].norm_sqr(), tangents[0].dot(tangents[1]), tangents[1].norm_sqr()];
    // Term k of uⁱ, and of vⁱ.
    let mut powers = [[[0.0; N]; N]; 2];
    (0..2).for_each(|along| powers[along][0][0] = 1.0);
    for order in 1..terms.len() {
        for own in &mut powers {
            for i in 2..=order {
                own[i][order] = (1..order).map(|k| own[1][k] * own[i - 1][order - k]).sum();
            }
        }
        let mut known = Vector::ZERO;
        for (i, j) in
            (0..=order).flat_map(|i| (0..=order - i).map(move |j| (i, j))).filter(|(i, j)| i + j >= 2)
        {
            known = known
                + patch[i][j]
                    * (i..=order - j).map(|k| powers[0][i][k] * powers[1][j][order - k]).sum::<f64>();
        }
        let own = solve_held(metric, tangents.map(|tangent| tangent.dot(terms[order] - known)), held)?;
        (0..2).for_each(|along| powers[along][1][order] = own[along]);
        terms[order] = known + tangents[0] * own[0] + tangents[1] * own[1];
    }
    Some([powers[0][1][1], powers[1][1][1]])
}

/// The curve less its shadow, as a function of the curve's parameter.
struct Difference<'a> {
    scene: &'a Scene<'a>,
    curve: Bezier<'a>,
    patch: Patch<'a>,
    /// Where the foot may go, and that of the last point.
    rectangle: Rectangle,
    foot: [f64; 2],
    /// How far apart the two may be.
    reach: f64,
    series: &'a mut PatchSeries,
    failure: Option<Error>,
    /// Whether any expansion has been had.
    is_regular: bool,
}

impl Difference<'_> {
    /// The parameter that keeps the shadow on a side of the patch, if any.
    fn held(&self) -> Option<usize> {
        (0..2).find(|&along| self.rectangle[along].width() == 0.0)
    }

    fn expand(&mut self, expansion: &mut Expansion) -> Option<()> {
        let (question, depth) = (self.scene.question, expansion.depth);
        let own = &mut expansion.terms[..=depth];
        series(self.curve, expansion.centre, own);
        self.foot = self.patch.foot(own[0], self.rectangle, self.foot).0;
        self.series.expand(&self.patch, self.foot).map_err(|error| self.failure = Some(error)).ok()?;

        let shadow = &mut [Vector::ZERO; LEN][..=depth];
        shadow.copy_from_slice(own);
        shadow[0] = self.patch.at(self.foot);
        let rate = match depth {
            ..4 => to_shadow(&self.series.cartesian::<4>(depth), self.held(), shadow),
            _ => to_shadow(&self.series.cartesian::<LEN>(depth), self.held(), shadow),
        }?;
        // Its rounding is that of a curve that crosses the patch in one unit of its parameter.
        let per_rate = 1.0 / larger(rate[0].abs(), rate[1].abs());
        shadow.iter_mut().enumerate().for_each(|(j, term)| *term = *term * per_rate.powi(j as i32));
        (per_rate.is_finite()
            && !is_singular(own, question.tolerance)
            && !is_singular(shadow, question.tolerance))
        .then_some(())?;

        let member = |degree: usize| Member { degree, length: self.scene.path.length(), question };
        let degree = self.patch.grid.len(0) + self.patch.grid.len(1) - 2;
        subtract_graphs([member(self.curve.degree()), member(degree)], expansion, shadow, self.reach);
        self.is_regular = true;
        Some(())
    }

    fn search(&mut self, t: f64, range: Interval) -> Result<(f64, Order)> {
        let (t, order) = highest_order(t, range, MAX_ORDER, &mut |expansion| {
            self.expand(expansion).map_or(Series::Singular, |()| Series::Regular)
        });
        // Beside a pole, rounding hides the curvature and all that follows it.
        let value = if order.certain <= 2 { order.value.min(2) } else { order.value };
        self.failure.take().map_or(Ok((t, Order { value, ..order })), Err)
    }
}

impl Scene<'_> {
    /// The same point on a wider neighbour that continues the patch of a `site` within `rounding`, if there is one. A knot
    /// that is inserted beside another cuts off a strip that is too thin to know its own derivatives.
    fn stand_in(&self, mut site: Site, rounding: f64) -> Site {
        let surface = self.sheet.surface;
        for (along, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let Some(next) = surface.next_strip(along, site.cell[along], end) else { continue };
            let [own, other] =
                [site.cell[along], next].map(|strip| surface.strips[along][strip].pace.range.width());
            if other < STAND_IN_RATIO * own {
                continue;
            }
            let moved = |t: f64| (1 - end) as f64 + (t - end as f64) * own / other;
            let cell = paired(along, next, site.cell[1 - along]);
            let (origin, thin) = self.sheet.anchored_patch(site.cell);
            let wide = self.sheet.patch(cell, origin);
            let miss = |t: f64| {
                (thin.at(paired(along, t, site.at[1 - along]))
                    - wide.at(paired(along, moved(t), site.at[1 - along])))
                .norm()
            };
            if [0.0, 0.5, 1.0].into_iter().all(|t| miss(t) <= rounding) {
                site = Site { cell, at: paired(along, moved(site.at[along]), site.at[1 - along]) };
            }
        }
        site
    }

    /// The contact of the highest order within `range` of the span and the patch of `start`, and that order. Without a
    /// range, the order at `start` itself.
    pub(super) fn highest_contact(
        &self,
        start: Contact,
        range: Option<Interval>,
        series: &mut PatchSeries,
    ) -> Result<(Contact, Order)> {
        let (path, tolerance, rounding) = (&self.path, self.question.tolerance, self.rounding(start));
        let origin = path.span(start.place.span).origin;
        let span = StandIn::new(path, start.place.span, origin, rounding);
        let (site, from) = (self.stand_in(start.foot, rounding), span.parameter(start.place.t));
        let patch = self.sheet.patch(site.cell, origin);

        // The directions may settle it: the curve is at a clear angle, or it or the patch is singular.
        let tangents = patch.jet(site.at).tangents;
        let regular = clear_normal(tangents, SINGULAR_SPEED * tolerance);
        let normal = if regular.is_some() { regular } else { self.sheet.normal_at(start.foot)? };
        let (along, is_singular) = direction(span.curve, from, tolerance);
        let sine = along.zip(normal).map(|(along, normal)| along.dot(normal).abs());
        let Some((along, sine)) = along.zip(sine).filter(|found| found.1 <= STEEP) else {
            return Ok((start, Order::of(1)));
        };
        let by_angle = Ok((start, Order::of(order_by_angle(sine, path.length(), tolerance))));
        if is_singular || regular.is_none() || is_speck(path.length(), tolerance) {
            return by_angle;
        }

        let rectangle = [0, 1].map(|k| {
            Interval::UNIT
                .including(site.at[k])
                .grown((OVERHANG * tolerance / tangents[k].norm()).min(MOST_OVERHANG))
        });
        let reach = if range.is_some() { tolerance } else { f64::INFINITY };
        let mut difference = Difference {
            scene: self,
            curve: span.curve,
            patch,
            rectangle,
            foot: site.at,
            reach,
            series,
            failure: None,
            is_regular: false,
        };
        let range = span.range(range.unwrap_or(Interval::at(start.place.t)));
        let (mut found, mut order) = difference.search(from, range)?;
        if !difference.is_regular {
            return by_angle;
        }

        // A curve that touches a border may stay in the plane of the surface, and yet leave the surface.
        for held in (0..2).filter(|&k| along.cross(tangents[1 - k].unit()).norm() <= STEEP) {
            let side = Site { at: paired(held, site.at[held].round(), site.at[1 - held]), ..site };
            if order.value > 2
                && self.sheet.is_on_border(side, held)
                && (difference.patch.at(side.at) - span.curve.at(from)).norm() <= OVERHANG * tolerance
            {
                (difference.rectangle, difference.foot) =
                    (paired(held, Interval::at(side.at[held]), rectangle[1 - held]), side.at);
                let with_border = difference.search(from, range)?;
                if (2..order.value).contains(&with_border.1.value) {
                    (found, order) = with_border;
                }
            }
        }

        if found == from {
            return Ok((start, order));
        }
        let moved =
            self.couple(start.place.span, start.foot.cell).footed(span.own_parameter(found), start.foot.at);
        Ok((if moved.gap <= tolerance { moved } else { start }, order))
    }
}
