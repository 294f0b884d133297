//! A patch in a frame: its points and derivatives.

use super::grid::Grid;
use crate::curves::bezier::evaluate::Bezier;
use crate::geometry::vector::{Homogeneous, Vector};
use crate::numeric::linalg::float::power_of_two;
use std::borrow::Cow;

/// Squared, and then taken along a diagonal, a patch still has binomials in the table.
pub(crate) const MAX_SURFACE_DEGREE: usize = 32;
pub(crate) const MAX_LEN: usize = MAX_SURFACE_DEGREE + 1;
/// The cube of this is far under ε.
const SHORT_STEP: f64 = power_of_two(-22);

/// A patch over the unit square: that of `control`, times `scale`, plus `shift`.
#[derive(Clone, Debug)]
pub(crate) struct Patch<'a> {
    /// They are borrowed, unless the surface is too large to keep them.
    pub control: Cow<'a, [Homogeneous]>,
    pub grid: Grid,
    /// Otherwise every weight is 1.
    pub is_rational: bool,
    pub scale: f64,
    pub shift: Vector,
    /// The diagonal of the box of its control points, in the frame.
    pub size: f64,
}

/// A point of a patch, and the derivatives there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PatchJet {
    pub point: Vector,
    pub tangents: [Vector; 2],
    /// Twice by u, by u and v, and twice by v.
    pub second: [Vector; 3],
}

impl PatchJet {
    /// The first term that a `step` in the parameters moves the point by.
    #[inline]
    pub fn advance(&self, step: [f64; 2]) -> Vector {
        self.tangents[0] * step[0] + self.tangents[1] * step[1]
    }

    /// Whether what Newton's `step` leaves, on a patch of this `size`, is rounding. That is of the order of its own bend,
    /// or of its cube where the second derivatives happen to vanish.
    #[inline]
    pub fn is_last_step(&self, step: [f64; 2], size: f64) -> bool {
        let ([by_u, mixed, by_v], [u, v]) = (self.second.map(Vector::max_norm), step.map(f64::abs));
        by_u * u * u + 2.0 * mixed * u * v + by_v * v * v <= f64::EPSILON * size && u.max(v) <= SHORT_STEP
    }

    /// Whether each tangent hardly changes over a `step`. Beside a pole, one that is short in space may yet change them much.
    #[inline]
    pub fn keeps_tangents(&self, step: [f64; 2]) -> bool {
        let change = |k: usize| (self.second[k] * step[0] + self.second[k + 1] * step[1]).max_norm();
        (0..2).all(|k| change(k) <= SHORT_STEP * self.tangents[k].max_norm())
    }

    /// The first fundamental form.
    #[inline]
    pub fn metric(&self) -> [f64; 3] {
        let [by_u, by_v] = self.tangents;
        [by_u.norm_sqr(), by_u.dot(by_v), by_v.norm_sqr()]
    }

    /// The product of `vector` with each tangent.
    #[inline]
    pub fn levels(&self, vector: Vector) -> [f64; 2] {
        self.tangents.map(|tangent| tangent.dot(vector))
    }
}

/// Each Bernstein polynomial at `t`, and its first two derivatives.
type Basis<'a> = &'a [[f64; 3]];

/// Fills `basis`, which starts as zeros. Each round raises the degree, and a derivative is a difference of the round before.
#[inline(always)]
fn fill_basis(basis: &mut [[f64; 3]], t: f64) {
    basis[0][0] = 1.0;
    for degree in 1..basis.len() {
        let mut before = [0.0; 3];
        for k in 0..degree + 1 {
            let own = basis[k];
            let rates = [0, 1].map(|order| degree as f64 * (before[order] - own[order]));
            basis[k] = [own[0] * (1.0 - t) + before[0] * t, rates[0], rates[1]];
            before = own;
        }
    }
}

/// The homogeneous derivatives of a total order up to `ORDER`, by their orders in u and in v.
#[inline(always)]
fn sums<const ORDER: usize>(control: &[Homogeneous], of_u: Basis, of_v: Basis) -> [[Homogeneous; 3]; 3] {
    let mut sums = [[Homogeneous::ZERO; 3]; 3];
    for (row, factors) in control.chunks_exact(of_v.len()).zip(of_u) {
        let mut of_row = [Homogeneous::ZERO; 3];
        for (&point, factors) in row.iter().zip(of_v) {
            (0..ORDER + 1).for_each(|j| of_row[j] = of_row[j] + point * factors[j]);
        }
        for i in 0..ORDER + 1 {
            (0..ORDER + 1 - i).for_each(|j| sums[i][j] = sums[i][j] + of_row[j] * factors[i]);
        }
    }
    sums
}

#[inline(always)]
fn basis_of<const LEN: usize>(len: usize, t: f64) -> [[f64; 3]; LEN] {
    let mut basis = [[0.0; 3]; LEN];
    fill_basis(&mut basis[..len], t);
    basis
}

/// Up to degree 3, with no loop left.
#[inline(always)]
fn low_basis(len: usize, t: f64) -> [[f64; 3]; 4] {
    let s = 1.0 - t;
    match len {
        2 => [[s, -1.0, 0.0], [t, 1.0, 0.0], [0.0; 3], [0.0; 3]],
        3 => [[s * s, -2.0 * s, 2.0], [2.0 * s * t, 2.0 * (s - t), -4.0], [t * t, 2.0 * t, 2.0], [0.0; 3]],
        _ => [
            [s * s * s, -3.0 * s * s, 6.0 * s],
            [3.0 * s * s * t, 3.0 * s * (s - 2.0 * t), 6.0 * (t - 2.0 * s)],
            [3.0 * s * t * t, 3.0 * t * (2.0 * s - t), 6.0 * (s - 2.0 * t)],
            [t * t * t, 3.0 * t * t, 6.0 * t],
        ],
    }
}

impl Patch<'_> {
    /// Control point `index` in the frame.
    #[inline]
    pub fn point(&self, index: usize) -> Vector {
        let point = self.control[index];
        (if self.is_rational { point.cartesian() } else { point.numerator() }) * self.scale + self.shift
    }

    /// The largest weight over the smallest.
    pub fn weight_ratio(&self) -> f64 {
        Bezier::new(&self.control, self.is_rational).weight_ratio()
    }

    /// The same patch, seen from `origin`.
    #[inline]
    pub fn seen_from(&self, origin: Vector) -> Patch<'_> {
        Patch { control: Cow::Borrowed(&self.control), shift: self.shift - origin, ..*self }
    }

    /// Derivatives above `ORDER` are left as 0.
    #[inline(always)]
    fn derivatives<const ORDER: usize>(&self, [u, v]: [f64; 2]) -> PatchJet {
        let Grid([rows, columns]) = self.grid;
        let control = &*self.control;
        let sums = if rows.max(columns) <= 4 {
            let (of_u, of_v) = (&low_basis(rows, u)[..rows], low_basis(columns, v));
            match columns {
                2 => sums::<ORDER>(control, of_u, &of_v[..2]),
                3 => sums::<ORDER>(control, of_u, &of_v[..3]),
                _ => sums::<ORDER>(control, of_u, &of_v),
            }
        } else if rows.max(columns) <= 12 {
            sums::<ORDER>(control, &basis_of::<12>(rows, u)[..rows], &basis_of::<12>(columns, v)[..columns])
        } else {
            sums::<ORDER>(
                control,
                &basis_of::<MAX_LEN>(rows, u)[..rows],
                &basis_of::<MAX_LEN>(columns, v)[..columns],
            )
        };

        let [mut point, mut by_u, mut by_v] =
            [sums[0][0], sums[1][0], sums[0][1]].map(Homogeneous::numerator);
        let mut second = [sums[2][0], sums[1][1], sums[0][2]].map(Homogeneous::numerator);
        if self.is_rational {
            // Leibniz's rule for X = wS, solved for each derivative of S in turn.
            let weight = |i: usize, j: usize| sums[i][j].weight();
            let per_weight = 1.0 / weight(0, 0);
            point = point * per_weight;
            if ORDER >= 1 {
                by_u = (by_u - point * weight(1, 0)) * per_weight;
                by_v = (by_v - point * weight(0, 1)) * per_weight;
            }
            if ORDER >= 2 {
                second = [
                    (second[0] - by_u * (2.0 * weight(1, 0)) - point * weight(2, 0)) * per_weight,
                    (second[1] - by_u * weight(0, 1) - by_v * weight(1, 0) - point * weight(1, 1))
                        * per_weight,
                    (second[2] - by_v * (2.0 * weight(0, 1)) - point * weight(0, 2)) * per_weight,
                ];
            }
        }
        PatchJet {
            point: point * self.scale + self.shift,
            tangents: [by_u * self.scale, by_v * self.scale],
            second: second.map(|derivative| derivative * self.scale),
        }
    }

    #[inline(never)]
    pub fn at(&self, at: [f64; 2]) -> Vector {
        self.derivatives::<0>(at).point
    }

    #[inline(never)]
    pub fn jet(&self, at: [f64; 2]) -> PatchJet {
        self.derivatives::<2>(at)
    }
}

#[cfg(test)]
pub(crate) mod testing {
    use super::*;
    use crate::geometry::vector::Coordinates;

    /// Over the unit square, with each point moved by up to `roughness`, and weights up to `weight_ratio` apart.
    pub fn random_patch(random: &mut fastrand::Rng, roughness: f64, weight_ratio: f64) -> Patch<'static> {
        let grid = Grid([random.usize(2..7), random.usize(2..7)]);
        let point = |index: usize| {
            let [i, j] = [index / grid.len(1), index % grid.len(1)];
            let level =
                Coordinates([i as f64 / (grid.len(0) - 1) as f64, j as f64 / (grid.len(1) - 1) as f64, 0.0]);
            (level + Coordinates([0; 3].map(|_| roughness * random.f64())))
                .weighted(weight_ratio.powf(random.f64()))
        };
        let control = (0..grid.count()).map(point).collect();
        Patch { control, grid, is_rational: weight_ratio > 1.0, scale: 1.0, shift: Vector::ZERO, size: 2.0 }
    }

    #[test]
    fn derivatives_are_the_limits_of_differences() {
        let mut random = fastrand::Rng::with_seed(1);
        for ratio in [1.0, 3.0].repeat(100) {
            let patch = random_patch(&mut random, 0.5, ratio);
            let ([u, v], step) = ([random.f64(), random.f64()], 1e-5);
            let jet = patch.jet([u, v]);
            assert_eq!(jet.point, patch.at([u, v]));
            for (along, [du, dv]) in [[step, 0.0], [0.0, step]].into_iter().enumerate() {
                let [before, after] = [-1.0, 1.0].map(|sign| patch.jet([u + sign * du, v + sign * dv]));
                assert!(((after.point - before.point) / (2.0 * step) - jet.tangents[along]).norm() < 1e-6);
                for other in 0..2 {
                    let rate = (after.tangents[other] - before.tangents[other]) / (2.0 * step);
                    assert!((rate - jet.second[along + other]).norm() < 1e-4);
                }
            }
        }
    }
}
