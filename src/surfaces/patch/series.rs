//! A patch about one of its points: its Taylor series, a majorant of that, and its normal.

use super::evaluate::Patch;
use super::grid::Grid;
use crate::curves::bezier::majorant::to_taylor;
use crate::error::Result;
use crate::geometry::vector::{Homogeneous, Vector};
use crate::numeric::memory;

/// Tuning: a normal is sought as a limit up to this order of the series. Three equal rows at a pole need 6.
const LIMIT_TERMS: usize = 8;

/// The homogeneous Taylor terms of a patch, whose weight starts with 1.
#[derive(Default)]
pub(crate) struct PatchSeries {
    terms: Vec<Homogeneous>,
    grid: Grid,
    scale: f64,
    is_rational: bool,
    /// For the majorant, on a grid that is one larger: the size of each term of the bend's numerator, and of the weight.
    sizes: Vec<[f64; 2]>,
}

impl PatchSeries {
    pub fn expand(&mut self, patch: &Patch, centre: [f64; 2]) -> Result<()> {
        self.terms.clear();
        memory::reserve(&mut self.terms, patch.control.len())?;
        self.terms.extend_from_slice(&patch.control);
        for along in 0..2 {
            patch.grid.change_lines(
                &mut self.terms,
                along,
                #[inline(always)]
                |line| to_taylor(line, centre[along], 1.0),
            );
        }
        let per_weight = 1.0 / self.terms[0].weight();
        self.terms.iter_mut().for_each(|term| *term = *term * per_weight);
        (self.grid, self.scale, self.is_rational) = (patch.grid, patch.scale, patch.is_rational);
        Ok(())
    }

    /// The term of uⁱvʲ. Any index that has wrapped below 0 gives none.
    #[inline]
    fn term(&self, i: usize, j: usize) -> Homogeneous {
        if i < self.grid.len(0) && j < self.grid.len(1) {
            self.terms[self.grid.index(1, i, j)]
        } else {
            Homogeneous::ZERO
        }
    }

    /// The Cartesian terms of a total order up to `depth`, in the frame's unit. The first is not shifted.
    pub fn cartesian<const LEN: usize>(&self, depth: usize) -> [[Vector; LEN]; LEN] {
        let mut terms = [[Vector::ZERO; LEN]; LEN];
        for i in 0..=depth {
            for j in 0..=depth - i {
                let mut term = self.term(i, j).numerator() * self.scale;
                // X = wS, where the term that is sought is still 0.
                for a in (0..self.grid.len(0).min(i + 1)).filter(|_| self.is_rational) {
                    for b in 0..self.grid.len(1).min(j + 1) {
                        term = term - terms[i - a][j - b] * self.term(a, b).weight();
                    }
                }
                terms[i][j] = term;
            }
        }
        terms
    }

    /// Prepares [`Self::bend_within`]. The bend is the patch less its tangent map T, and its numerator is X − Tw.
    pub fn majorise(&mut self) -> Result<()> {
        let point = self.term(0, 0).numerator();
        let [by_u, by_v] =
            [self.term(1, 0), self.term(0, 1)].map(|term| term.numerator() - point * term.weight());
        let [rows, columns] = self.grid.0.map(|len| len + usize::from(self.is_rational));
        self.sizes.clear();
        memory::reserve(&mut self.sizes, rows * columns)?;
        for i in 0..rows {
            for j in 0..columns {
                let weight =
                    |i: usize, j: usize| if self.is_rational { self.term(i, j).weight() } else { 0.0 };
                let tangent = point * weight(i, j)
                    + by_u * weight(i.wrapping_sub(1), j)
                    + by_v * weight(i, j.wrapping_sub(1));
                let size =
                    if i + j < 2 { 0.0 } else { (self.term(i, j).numerator() - tangent).norm() * self.scale };
                self.sizes.push([size, if i + j == 0 { 0.0 } else { weight(i, j).abs() }]);
            }
        }
        Ok(())
    }

    /// A bound on the bend for complex parameters within these `radii` of the centre; infinite if a pole may be there.
    pub fn bend_within(&self, radii: [f64; 2]) -> f64 {
        let horner = |sum: [f64; 2], term: [f64; 2], radius: f64| [0, 1].map(|k| sum[k] * radius + term[k]);
        let rows = self.sizes.chunks_exact(self.grid.len(1) + usize::from(self.is_rational));
        let of_rows = rows.map(|row| row.iter().rfold([0.0; 2], |sum, &term| horner(sum, term, radii[1])));
        let [top, rest] = of_rows.rfold([0.0; 2], |sum, row| horner(sum, row, radii[0]));
        if rest < 1.0 { top / (1.0 - rest) } else { f64::INFINITY }
    }
}

/// The direction of the product of two `tangents`, unless a change of each by `noise` could make that zero.
pub(crate) fn clear_normal(tangents: [Vector; 2], noise: f64) -> Option<Vector> {
    let product = tangents[0].cross(tangents[1]);
    (product.norm() > noise * (tangents[0].norm() + tangents[1].norm())).then(|| product.unit())
}

impl Patch<'_> {
    /// The unit normal. Where the tangents give none beyond their `noise`, it is the limit from inside the patch.
    pub fn normal(&self, at: [f64; 2], noise: f64) -> Result<Option<Vector>> {
        match clear_normal(self.jet(at).tangents, noise) {
            None => self.limit_normal(at, noise),
            clear => Ok(clear),
        }
    }

    /// The first clear term of S_u × S_v, along a diagonal.
    #[cold]
    fn limit_normal(&self, at: [f64; 2], noise: f64) -> Result<Option<Vector>> {
        let mut series = PatchSeries::default();
        series.expand(self, at)?;
        let terms = series.cartesian::<{ LIMIT_TERMS + 1 }>(LIMIT_TERMS);
        let inward = at.map(|t| if t < 0.5 { 1.0f64 } else { -1.0 });
        let mut tangents = [[Vector::ZERO; 2]; LIMIT_TERMS];
        let mut sizes = 0.0;
        for order in 0..LIMIT_TERMS {
            for (i, j) in (0..=order).map(|i| (i, order - i)) {
                let sign = inward[0].powi(i as i32) * inward[1].powi(j as i32);
                let [by_u, by_v] = tangents[order];
                tangents[order] = [
                    by_u + terms[i + 1][j] * (sign * (i + 1) as f64),
                    by_v + terms[i][j + 1] * (sign * (j + 1) as f64),
                ];
            }
            sizes += tangents[order][0].norm() + tangents[order][1].norm();
            let product: Vector = (0..=order).map(|k| tangents[k][0].cross(tangents[order - k][1])).sum();
            // Each order of a series may magnify the noise by twice the degree.
            let magnified = noise * (2.0 * self.grid.len(0).max(self.grid.len(1)) as f64).powi(order as i32);
            if product.norm() > magnified * sizes {
                return Ok(Some(product.unit()));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::surfaces::patch::evaluate::testing::random_patch;

    #[test]
    fn the_series_gives_near_points_and_its_majorant_bounds_the_bend() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut series = PatchSeries::default();
        for ratio in [1.0, 3.0].repeat(100) {
            let patch = random_patch(&mut random, 0.5, ratio);
            let [centre, way] = [0; 2].map(|_| [random.f64(), random.f64()]);
            series.expand(&patch, centre).unwrap();
            series.majorise().unwrap();
            let (jet, terms) = (patch.jet(centre), series.cartesian::<8>(7));
            for reach in [1e-3, -0.1] {
                let step = way.map(|share| share * reach);
                let point = patch.at([centre[0] + step[0], centre[1] + step[1]]);
                assert!(
                    (point - jet.point - jet.advance(step)).norm()
                        <= series.bend_within(step.map(f64::abs)) + 1e-14
                );
                let sum: Vector = (0..64)
                    .map(|k| terms[k / 8][k % 8] * (step[0].powi(k as i32 / 8) * step[1].powi(k as i32 % 8)))
                    .sum();
                assert!(reach < 0.0 || (sum - point).norm() < 1e-14);
            }
        }
    }
}
