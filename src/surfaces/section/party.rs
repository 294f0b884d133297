//! A surface or a plane, as one smooth map from two parameters.
//!
//! A surface's parameters are *shares*: 0 and 1 at the ends of its domain, in proportion to the caller's. They run on past a
//! seam, and a little way past a border, where its last patch is extended.

use crate::curves::spline::path::Anchored;
use crate::error::{Error, Result};
use crate::geometry::interval::Interval;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;
use crate::surfaces::least::Scratch;
use crate::surfaces::patch::evaluate::PatchJet;
use crate::surfaces::patch::perpendicular::solve_held;
use crate::surfaces::surface::prepared::Surface;
use crate::surfaces::surface::sheet::Sheet;
use crate::surfaces::surface::strip::Site;

/// A share that is this near to a knot is on it: some roundings of one that has gone round a few times.
const ON_KNOT: f64 = power_of_two(-46);
/// Tuning: a patch is extended this far at most.
const EXTENDED: Interval = Interval { start: -0.5, end: 1.5 };
const ALL: Interval = Interval { start: f64::NEG_INFINITY, end: f64::INFINITY };
/// From a neighbour's, a foot takes two or three steps.
const MAX_STEPS: usize = 16;
/// That of a point in the frame.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy)]
pub(crate) enum Party<'a> {
    /// In the frame whose origin is `origin`.
    Surface { sheet: Sheet<'a>, origin: Vector },
    /// Its parameters are lengths along the first two of its axes.
    Plane { point: Vector, axes: [Vector; 3] },
}

impl<'a> Party<'a> {
    pub(super) fn surface(&self) -> Option<&'a Surface> {
        match self {
            Self::Surface { sheet, .. } => Some(sheet.surface),
            Self::Plane { .. } => None,
        }
    }

    pub(super) fn repeats(&self, along: usize) -> bool {
        self.surface().is_some_and(|surface| surface.is_closed[along])
    }

    /// The shares that it has.
    pub(super) fn limits(&self, along: usize) -> Interval {
        if self.surface().is_some_and(|surface| !surface.is_closed[along]) { Interval::UNIT } else { ALL }
    }

    pub(super) fn share(&self, along: usize, parameter: f64) -> f64 {
        self.surface().map_or(parameter, |surface| {
            (parameter - surface.range(along).start) / surface.range(along).width()
        })
    }

    /// The caller's parameter.
    pub(super) fn parameter(&self, along: usize, share: f64) -> f64 {
        let Some(domain) = self.surface().map(|surface| surface.range(along)) else { return share };
        if Interval::UNIT.holds(share) { domain.lerp(share) } else { domain.start + share * domain.width() }
    }

    pub(super) fn shares(&self, site: Site) -> [f64; 2] {
        let Some(surface) = self.surface() else { return site.at };
        [0, 1].map(|along| {
            let (domain, mut pace) = (surface.range(along), surface.strips[along][site.cell[along]].pace);
            pace.range = pace.range.moved(-domain.start);
            pace.parameter(Interval::UNIT.clamp(site.at[along])) / domain.width()
        })
    }

    /// The strip of a `share`, on the side of a knot that `lean` has the sign of; and the whole periods before it.
    #[inline]
    fn strip(surface: &Surface, along: usize, share: f64, lean: f64) -> (usize, f64) {
        let (strips, domain) = (&surface.strips[along], surface.range(along));
        let nudged = share + ON_KNOT.copysign(lean);
        let laps =
            if surface.is_closed[along] && !(0.0..1.0).contains(&nudged) { nudged.floor() } else { 0.0 };
        let advance = (nudged - laps) * domain.width();
        (
            strips[..strips.len() - 1]
                .partition_point(|strip| strip.pace.range.end - domain.start <= advance),
            laps,
        )
    }

    /// The site of these shares, and how fast its parameters change with them.
    #[inline]
    fn site(surface: &Surface, at: [f64; 2], lean: [f64; 2]) -> (Site, [f64; 2]) {
        let (mut site, mut rates) = (Site { cell: [0; 2], at }, [0.0; 2]);
        for along in 0..2 {
            let (strip, laps) = Self::strip(surface, along, at[along], lean[along]);
            let (domain, pace) = (surface.range(along), surface.strips[along][strip].pace);
            let per_width = 1.0 / pace.range.width();
            let share = EXTENDED
                .clamp(((at[along] - laps) * domain.width() - (pace.range.start - domain.start)) * per_width);
            let (t, rate) = pace.own(share);
            (site.cell[along], site.at[along], rates[along]) =
                (strip, t, rate * (domain.width() * per_width));
        }
        (site, rates)
    }

    /// Only the normal parts of its second derivatives are right. `lean` chooses the patch at a knot.
    #[inline(never)]
    pub(super) fn jet(&self, at: [f64; 2], lean: [f64; 2]) -> PatchJet {
        match *self {
            Self::Plane { axes, .. } => {
                PatchJet { point: self.at(at), tangents: [axes[0], axes[1]], second: [Vector::ZERO; 3] }
            }
            Self::Surface { sheet, origin } => {
                let (site, [u, v]) = Self::site(sheet.surface, at, lean);
                let PatchJet { point, tangents, second } = sheet.patch(site.cell, origin).jet(site.at);
                PatchJet {
                    point,
                    tangents: [tangents[0] * u, tangents[1] * v],
                    second: [second[0] * (u * u), second[1] * (u * v), second[2] * (v * v)],
                }
            }
        }
    }

    #[inline(never)]
    pub(super) fn at(&self, at: [f64; 2]) -> Vector {
        match *self {
            Self::Plane { point, axes } => point + axes[0] * at[0] + axes[1] * at[1],
            Self::Surface { sheet, origin } => {
                let site = Self::site(sheet.surface, at, [1.0; 2]).0;
                sheet.patch(site.cell, origin).at(site.at)
            }
        }
    }

    /// The first knot or border after `share`, in the direction that `way` has the sign of. Past a border, it is that.
    pub(super) fn next_knot(&self, along: usize, share: f64, way: f64) -> Option<f64> {
        let (surface, end) = (self.surface()?, usize::from(way > 0.0));
        if surface.is_analytic(along) {
            return (!surface.is_closed[along]).then_some(end as f64);
        }
        let (strip, laps) = Self::strip(surface, along, share, way);
        Some(laps + self.share(along, surface.strips[along][strip].pace.range.ends()[end]))
    }

    /// A foot of `point` that is sought from a good guess, and its point. A parameter that moves it by less than `negligible`
    /// over its whole domain is kept, as it must be at a pole.
    #[inline(never)]
    pub(super) fn foot(&self, point: Vector, mut at: [f64; 2], negligible: f64) -> ([f64; 2], Vector) {
        let (mut limits, mut lean, mut misses) = ([self.limits(0), self.limits(1)], [1.0; 2], 0);
        at = [0, 1].map(|k| limits[k].clamp(at[k]));
        let (mut best, mut least) = ((at, point), f64::INFINITY);
        for _ in 0..MAX_STEPS {
            let jet = self.jet(at, lean);
            let offset = point - jet.point;
            if offset.norm() > least + ROUNDING {
                // A knot that turns it back twice is a crease, and the foot is on that.
                misses += 1;
                for k in (0..2).filter(|_| misses > 1) {
                    let way = (at[k] - best.0[k]).signum();
                    let knot = self.next_knot(k, best.0[k] - 2.0 * way * ON_KNOT, way);
                    if let Some(knot) = knot.filter(|knot| (at[k] - knot) * way > 0.0) {
                        *(if way > 0.0 { &mut limits[k].end } else { &mut limits[k].start }) = knot;
                        lean[k] = -way;
                    }
                }
                at = [0, 1].map(|k| limits[k].clamp(0.5 * (at[k] + best.0[k])));
                continue;
            }
            (best, least) = ((at, jet.point), offset.norm());

            // A step that would pass a border goes to it, and then along it.
            let solve = |offset: Vector, held: Option<usize>| {
                solve_held(jet.metric(), jet.levels(offset), held).unwrap_or([0.0; 2])
            };
            let mut step = solve(offset, (0..2).find(|&k| jet.tangents[k].max_norm() <= negligible));
            if let Some(along) = (0..2).find(|&k| !limits[k].holds(at[k] + step[k])) {
                let own = limits[along].clamp(at[along] + step[along]) - at[along];
                step = solve(offset - jet.tangents[along] * own, Some(along));
                step[along] = own;
            }
            let next = [0, 1].map(|k| limits[k].clamp(at[k] + step[k]));
            let step = [0, 1].map(|k| next[k] - at[k]);
            if jet.advance(step).max_norm() <= ROUNDING {
                break;
            } else if step[0].abs().max(step[1].abs()) <= power_of_two(-32) || self.surface().is_none() {
                return (next, jet.point + jet.advance(step));
            }
            at = next;
        }
        best
    }

    /// The nearest of all its points to `point`.
    pub(super) fn nearest(&self, point: Vector, scratch: &mut Scratch) -> Result<[f64; 2]> {
        match *self {
            Self::Plane { point: own, axes } => Ok([0, 1].map(|k| (point - own).dot(axes[k]))),
            Self::Surface { sheet, origin } => {
                let found = sheet.nearest(Anchored { origin, offset: point }, f64::INFINITY, scratch)?;
                found.map(|(site, _)| self.shares(site)).ok_or_else(unresolved)
            }
        }
    }
}

#[cold]
pub(super) fn unresolved() -> Error {
    Error::no_convergence("the section at this `tolerance` could not be resolved within the bound on work")
}
