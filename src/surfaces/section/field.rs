//! The gap over a piece of A that is nearly parallel to a patch of B, as a polynomial.
//!
//! The feet at a grid of Chebyshev's points give a polynomial φ in B's parameters, and the offset A − B(φ) is interpolated with a
//! proved error, as along a curve. A valley of the gap, or a shared area, then takes a few halvings of numbers, where the
//! pieces themselves would have to be halved until they were flat.

use crate::algebra::poly::casteljau;
use crate::algebra::poly::chebyshev::{self, DEGREE, LEN, REAL_ERROR};
use crate::algebra::poly::horner::bernstein;
use crate::algebra::roots::real::bracket::bracketed;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::memory;
use crate::surfaces::least::ratio::{self, Differences, Ratio};
use crate::surfaces::least::valley::{self, Valley};
use crate::surfaces::patch::evaluate::Patch;
use crate::surfaces::patch::grid::{Grid, Rectangle, WHOLE, paired};
use crate::surfaces::patch::series::PatchSeries;
use std::array::from_fn;

const GRID: Grid = Grid([LEN; 2]);
const COUNT: usize = LEN * LEN;
/// The field is right to this share of the tolerance, and is halved until it is flat to that.
const ACCURACY: f64 = 1.0 / 16.0;
/// Terms this small are the rounding of the values, which Bernstein form would magnify.
const NOISE: f64 = 4.0 * f64::EPSILON;
/// Halvings of a side, to tell its roots apart.
const ROOT_DEPTH: usize = 12;
/// A valley with no curvature across it takes 1/∛tolerance parts.
const MAX_PARTS: usize = 1 << 18;

/// What the gap is measured from.
#[derive(Clone, Copy)]
pub(super) enum Base<'a> {
    Patch(&'a Patch<'a>, Rectangle),
    /// A point, and the normal.
    Plane(Vector, Vector),
}

/// The gap, and the two parameters of the foot.
type Sample = Coordinates<3>;

/// Memory that fields reuse.
#[derive(Default)]
pub(super) struct Field {
    series: [PatchSeries; 2],
    /// A stack of the gap's coefficients and the feet's, for parts of the unit square.
    values: Vec<f64>,
    parts: Vec<Rectangle>,
    /// The shares of the piece at which there may be a contact, with the foot; and the share of its area, if all is one.
    pub seeds: Vec<([f64; 2], [f64; 2], f64)>,
}

/// The samples of a `patch` at the nodes of a `rectangle`. The `middle` has a foot near this one.
fn samples(
    patch: &Patch,
    rectangle: Rectangle,
    base: Base,
    middle: [f64; 2],
) -> Option<[[Sample; LEN]; LEN]> {
    let (nodes, half) = (chebyshev::nodes(), DEGREE / 2);
    let mut samples = [[Coordinates([0.0, middle[0], middle[1]]); LEN]; LEN];
    // Each index comes after its neighbour towards the middle. The foot is foreseen from that, and from the one before.
    let outward = || {
        (half..LEN).chain((0..half).rev()).map(|k| {
            [0, 1, 2]
                .map(|back| if k >= half { k.saturating_sub(back).max(half) } else { (k + back).min(half) })
        })
    };
    let foreseen = |[own, last, before]: [usize; 3], [at_last, at_before]: [Sample; 2]| {
        if last == before {
            at_last
        } else {
            at_last + (at_last - at_before) * ((nodes[own] - nodes[last]) / (nodes[last] - nodes[before]))
        }
    };
    for row @ [i, above, ..] in outward() {
        for column @ [j, left, ..] in outward() {
            let guess = match (i == half, j == half) {
                (true, _) => foreseen(column, [samples[i][left], samples[i][column[2]]]),
                (_, true) => foreseen(row, [samples[above][j], samples[row[2]][j]]),
                _ => samples[above][j] + (samples[i][left] - samples[above][left]),
            };
            let point = patch.at([rectangle[0].lerp(nodes[i]), rectangle[1].lerp(nodes[j])]);
            samples[i][j] = match base {
                Base::Plane(origin, normal) => Coordinates([(point - origin).dot(normal), 0.0, 0.0]),
                Base::Patch(other, _) => {
                    let found = other.perpendicular(point, [guess[1], guess[2]], None)?;
                    let normal = found.jet.tangents[0].cross(found.jet.tangents[1]).direction()?;
                    Coordinates([found.offset.dot(normal), found.foot[0], found.foot[1]])
                }
            };
        }
    }
    Some(samples)
}

/// Applies a linear `map` along both parameters.
#[inline(never)]
fn transformed(
    grid: &[[Sample; LEN]; LEN],
    map: fn(&[Sample; LEN]) -> [Sample; LEN],
) -> [[Sample; LEN]; LEN] {
    let mut found = *grid;
    for _ in 0..2 {
        let rows = found;
        for (i, row) in rows.iter().enumerate() {
            map(row).into_iter().enumerate().for_each(|(j, term)| found[j][i] = term);
        }
    }
    found
}

/// Gives `visit` the shares of `range` at which a polynomial with this `polygon` changes sign.
fn for_each_root(
    polygon: [f64; LEN],
    range: Interval,
    depth: usize,
    visit: &mut dyn FnMut(f64) -> Result<()>,
) -> Result<()> {
    match polygon.windows(2).filter(|two| (two[0] < 0.0) != (two[1] < 0.0)).count() {
        0 => Ok(()),
        1 => visit(range.lerp(bracketed(|t| bernstein(&polygon[..], t), (0.0, 1.0), polygon[0] < 0.0, 0.5))),
        _ if depth == ROOT_DEPTH => visit(range.lerp(0.5)),
        _ => {
            let [mut left, mut right] = [polygon; 2];
            casteljau::split(&mut left, &mut right, 0.5);
            [left, right]
                .into_iter()
                .zip(range.halves())
                .try_for_each(|(half, range)| for_each_root(half, range, depth + 1, visit))
        }
    }
}

impl Field {
    /// The error of interpolating along each parameter, if the foot's terms have these `sizes`.
    fn errors(
        &self,
        patch: &Patch,
        rectangle: Rectangle,
        sizes: Option<&[[[f64; LEN]; LEN]; 2]>,
        enough: f64,
    ) -> [f64; 2] {
        [0, 1].map(|along| {
            let is_exact = !patch.is_rational && patch.grid.len(along) <= LEN;
            let error = chebyshev::error_bound(enough / REAL_ERROR, |radius| {
                let radii = paired(along, radius, 1.0);
                let own = if is_exact {
                    0.0
                } else {
                    self.series[0].bend_within([0, 1].map(|k| 0.5 * radii[k] * rectangle[k].width()))
                };
                let reach = |sizes: &[[f64; LEN]; LEN]| {
                    chebyshev::majorant(
                        &sizes.each_ref().map(|row| chebyshev::majorant(row, radii[1])),
                        radii[0],
                    )
                };
                Some(own + sizes.map_or(0.0, |sizes| self.series[1].bend_within(sizes.each_ref().map(reach))))
                    .filter(|most| most.is_finite())
            });
            // The other interpolation magnifies it by Lebesgue's constant.
            (REAL_ERROR - 1.0) * error
        })
    }

    /// Interpolates the gap over a `rectangle` of a `patch`; or fails with the parameter to halve first, if it knows one.
    pub fn interpolate(
        &mut self,
        patch: &Patch,
        rectangle: Rectangle,
        base: Base,
        tolerance: f64,
    ) -> Result<std::result::Result<(), Option<usize>>> {
        let (allowed, centre) = (ACCURACY * tolerance, rectangle.map(|range| range.lerp(0.5)));
        self.series[0].expand(patch, centre)?;
        self.series[0].majorise()?;
        let judge = |errors: [f64; 2]| {
            if errors[0] + errors[1] <= allowed {
                Ok(())
            } else {
                Err((errors[0] != errors[1]).then_some(usize::from(errors[1] > errors[0])))
            }
        };

        // Feet that are linear would have no larger an error.
        let (mut middle, mut sizes) = ([0.0; 2], None);
        if let Base::Patch(other, own) = base {
            let jet = patch.jet(centre);
            let Some(found) = other.perpendicular(jet.point, own.map(|range| range.lerp(0.5)), None) else {
                return Ok(Err(None));
            };
            let rates =
                [0, 1].map(|along| found.rate(jet.tangents[along] * (0.5 * rectangle[along].width())));
            let linear = sizes.insert([[[0.0; LEN]; LEN]; 2]);
            (0..2).for_each(|k| (linear[k][1][0], linear[k][0][1]) = (rates[0][k].abs(), rates[1][k].abs()));
            middle = found.foot;
            self.series[1].expand(other, middle)?;
            self.series[1].majorise()?;
        }
        if let Err(along) = judge(self.errors(patch, rectangle, sizes.as_ref(), 0.25 * allowed)) {
            return Ok(Err(along));
        }

        let Some(samples) = samples(patch, rectangle, base, middle) else { return Ok(Err(None)) };
        let mut terms = transformed(&samples, chebyshev::series);
        terms
            .as_flattened_mut()
            .iter_mut()
            .flat_map(|term| &mut term.0)
            .filter(|term| term.abs() <= NOISE)
            .for_each(|term| *term = 0.0);
        if let Some(sizes) = &mut sizes {
            *sizes = [0, 1].map(|k| {
                from_fn(|i| {
                    from_fn(|j| (terms[i][j][1 + k] - if i + j == 0 { middle[k] } else { 0.0 }).abs())
                })
            });
            if let Err(along) = judge(self.errors(patch, rectangle, Some(sizes), 0.25 * allowed)) {
                return Ok(Err(along));
            }
        }
        let polygon = transformed(&terms, chebyshev::polygon);
        self.values.clear();
        memory::reserve(&mut self.values, 3 * COUNT)?;
        (0..3).for_each(|k| self.values.extend(polygon.as_flattened().iter().map(|sample| sample[k])));
        Ok(Ok(()))
    }

    /// Finds seeds for all that the interpolated gap has within the `tolerance`, where its feet are in `within`. Returns
    /// whether that took no more than the bound on work.
    pub fn search(&mut self, within: Option<Rectangle>, tolerance: f64) -> Result<bool> {
        self.seeds.clear();
        self.parts.clear();
        memory::push(&mut self.parts, WHOLE)?;
        for _ in 0..MAX_PARTS {
            let Some(mut part) = self.parts.pop() else { return Ok(true) };
            let first = 3 * COUNT * self.parts.len();
            let mut visit = Visit {
                part,
                values: &self.values[first..][..3 * COUNT],
                within,
                tolerance,
                seeds: &mut self.seeds,
            };
            let Some(along) = visit.run()? else { continue };

            memory::resize(&mut self.values, first + 6 * COUNT, 0.0)?;
            let (later, sooner) = self.values[first..].split_at_mut(3 * COUNT);
            ratio::halve(GRID, along, 0, sooner, later);
            for half in part[along].halves().into_iter().rev() {
                part[along] = half;
                memory::push(&mut self.parts, part)?;
            }
        }
        Ok(false)
    }
}

/// One part of a field.
struct Visit<'a> {
    part: Rectangle,
    values: &'a [f64],
    within: Option<Rectangle>,
    tolerance: f64,
    seeds: &'a mut Vec<([f64; 2], [f64; 2], f64)>,
}

impl Visit<'_> {
    fn layer(&self, index: usize) -> &[f64] {
        &self.values[index * COUNT..][..COUNT]
    }

    fn range(&self, layer: usize) -> Interval {
        Ratio { grid: GRID, values: self.layer(layer) }.survey().0
    }

    fn sow(&mut self, at: [f64; 2], area: f64) -> Result<()> {
        let foot = [1, 2].map(|layer| {
            let rows: [f64; LEN] = from_fn(|i| bernstein(&self.layer(layer)[i * LEN..][..LEN], at[1]).0);
            bernstein(&rows[..], at[0]).0
        });
        memory::push(self.seeds, ([0, 1].map(|k| self.part[k].lerp(at[k])), foot, area))
    }

    /// Sows where the gap changes sign on a side. No crossing closes within the part.
    fn sow_roots(&mut self) -> Result<()> {
        for (along, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let side = from_fn(|k| self.values[GRID.index(along, end * DEGREE, k)]);
            for_each_root(side, Interval::UNIT, 0, &mut |share| {
                self.sow(paired(along, share, end as f64), 0.0)
            })?;
        }
        Ok(())
    }

    /// Sows what the part holds, or returns the parameter to halve it along.
    fn run(&mut self) -> Result<Option<usize>> {
        let (tolerance, accuracy, gaps) = (self.tolerance, ACCURACY * self.tolerance, self.range(0));
        let is_off_base = |within: Rectangle| (0..2).any(|k| self.range(1 + k).distance(within[k]) > 0.0);
        if gaps.distance(Interval::at(0.0)) > tolerance || self.within.is_some_and(is_off_base) {
            return Ok(None);
        }
        if gaps.magnitude() <= tolerance {
            return self.sow([0.5; 2], self.part[0].width() * self.part[1].width()).map(|()| None);
        }
        let mut differences = Differences::NONE;
        differences.add(GRID, self.layer(0));
        if differences.first.iter().any(|range| !range.holds(0.0)) {
            return self.sow_roots().map(|()| None);
        }

        // A valley, or a ridge, that bends one way all across.
        let variations = differences.first.map(|range| DEGREE as f64 * range.magnitude());
        let least_bend = |along: usize| differences.second[2 * along].distance(Interval::at(0.0));
        let across = usize::from(least_bend(1) > least_bend(0));
        if least_bend(across) > 0.0 {
            let sign = differences.second[2 * across].start.signum();
            let upright: [f64; COUNT] = from_fn(|index| sign * self.values[index]);
            let Valley { floor, ceiling, ends, .. } =
                valley::survey(GRID, &upright, across, (DEGREE * (DEGREE - 1)) as f64 * least_bend(across));
            let is_settled = ceiling - floor <= accuracy || variations[1 - across] <= accuracy;
            if floor > tolerance {
                return Ok(None);
            } else if ceiling < -tolerance {
                return self.sow_roots().map(|()| None);
            } else if is_settled || (floor >= -tolerance && ceiling <= tolerance) {
                self.sow(paired(across, 0.5 * (ends[0] + ends[1]), 0.5), 0.0)?;
                return if floor < -tolerance { self.sow_roots() } else { Ok(()) }.map(|()| None);
            }
            return Ok(Some(1 - across));
        }
        if variations[0].max(variations[1]) <= accuracy {
            return self.sow([0.5; 2], 0.0).map(|()| None);
        }
        Ok(Some(usize::from(variations[1] > variations[0])))
    }
}
