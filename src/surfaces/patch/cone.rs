//! Bounds on the directions of a piece's secants.
//!
//! A secant is a sum of moves along u and along v, and each of those is a positive sum of the control net's legs in
//! that direction. Only the legs' directions count, so a doubled control point does no harm.

use super::piece::Piece;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::linalg::float::larger;
use crate::numeric::linalg::small::dual_basis;

/// Three axes of length 1, and their dual basis, which gives a vector's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Axes {
    pub axes: [Vector; 3],
    pub duals: [Vector; 3],
}

impl Axes {
    /// `None` if the `directions` are dependent.
    #[inline]
    pub fn new(directions: [Vector; 3]) -> Option<Self> {
        let axes = directions.map(Vector::unit);
        Some(Self { axes, duals: dual_basis(axes.map(|axis| axis.0))?.map(Coordinates) })
    }

    #[inline(always)]
    pub fn coordinates(&self, vector: Vector) -> Vector {
        Coordinates(self.duals.map(|dual| dual.dot(vector)))
    }
}

impl Piece {
    /// For a move `along` it: how large each of its other coordinates may be, over its coordinate on `axis`, whose own entry
    /// is 0. `None` unless every leg advances along that axis. Legs that are together `negligible` are left out.
    #[inline(never)]
    pub fn slopes(&self, along: usize, axes: &Axes, axis: usize, negligible: f64) -> Option<Vector> {
        // Neighbouring lines of a rational patch may weigh their points differently, which blurs each leg.
        let mixing = self.mixing();
        let blur = if mixing > 0.0 { 0.5 * mixing * self.size(1 - along) } else { 0.0 };
        let blurs =
            if blur > 0.0 { Coordinates(axes.duals.map(|dual| blur * dual.norm())) } else { Vector::ZERO };
        let shortest = negligible / (2 * self.grid.len(along)) as f64 - blur;

        let mut slopes = [0.0; 3];
        for line in 0..self.grid.len(1 - along) {
            for k in 1..self.grid.len(along) {
                let leg = self.point(self.grid.index(along, line, k))
                    - self.point(self.grid.index(along, line, k - 1));
                if leg.max_norm() <= shortest {
                    continue;
                }
                let coordinates = axes.coordinates(leg);
                let advance = coordinates[axis] - blurs[axis];
                (advance > 0.0).then_some(())?;
                let own = (coordinates.abs() + blurs) * (1.0 / advance);
                slopes = [0, 1, 2].map(|k| larger(own[k], slopes[k]));
            }
        }
        slopes[axis] = 0.0;
        Some(Coordinates(slopes))
    }
}

/// Three moves, each along its own axis but for these `slopes`, add up to a vector whose coordinates are at most `sum`.
/// This bounds how far each goes; or is `None` if they could cancel. With the slopes as the columns of M, it is (I − M)⁻¹
/// times the sum, and that inverse has no negative entry exactly if they cannot.
#[inline]
pub(crate) fn longest_moves(slopes: [Vector; 3], sum: Vector) -> Option<Vector> {
    let column = |j: usize| [0, 1, 2].map(|k| f64::from(j == k) - slopes[j][k]);
    let inverse = dual_basis([column(0), column(1), column(2)])?.map(Coordinates);
    let is_clear = slopes[0][1] * slopes[1][0] < 1.0 && inverse[2][2] > 0.0;
    is_clear.then(|| Coordinates(inverse.map(|row| row.dot(sum))))
}

/// The secants of a piece of a patch, which is a graph over its mean plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Secants {
    /// The two chords, and their normal.
    pub axes: Axes,
    slopes: [Vector; 2],
    /// How far a secant of length 1 moves along each chord, at most.
    moves: Vector,
}

impl Secants {
    /// `None` if the piece may fold.
    pub fn of(piece: &Piece, negligible: f64) -> Option<Self> {
        (piece.weight_ratio().is_finite()).then_some(())?;
        let [by_u, by_v] = piece.chords();
        let axes = Axes::new([by_u, by_v, by_u.cross(by_v)])?;
        let slopes = [piece.slopes(0, &axes, 0, negligible)?, piece.slopes(1, &axes, 1, negligible)?];
        let moves =
            longest_moves([slopes[0], slopes[1], Vector::ZERO], Coordinates(axes.duals.map(Vector::norm)))?;
        Some(Self { axes, slopes, moves })
    }

    /// Four vectors of which every normal is a positive sum. Each has the product 1 with the mean normal.
    pub fn normals(&self) -> [Vector; 4] {
        // A tangent plane rises by p and q along the chords. It holds a move along each, so |p| ≤ s + |q|·m, and so for q.
        let [by_u, by_v] = self.slopes;
        let per_slack = 1.0 / (1.0 - by_u[1] * by_v[0]);
        let rises = [by_u[2] + by_u[1] * by_v[2], by_v[2] + by_v[0] * by_u[2]].map(|rise| rise * per_slack);
        let Axes { axes, duals } = self.axes;
        [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)]
            .map(|(p, q)| axes[2] + duals[0] * (p * rises[0]) + duals[1] * (q * rises[1]))
    }

    /// A bound on the product of a unit `direction` with a unit secant. `ways` has 1 or −1 for a parameter that may only
    /// rise or only fall along the secant, and otherwise 0.
    pub fn steepest(&self, direction: Vector, ways: [f64; 2]) -> f64 {
        let levels = Coordinates(self.axes.axes.map(|axis| axis.dot(direction)));
        let of_move = |k: usize| {
            let own = if ways[k] == 0.0 { levels[k].abs() } else { ways[k] * levels[k] };
            larger(own + levels.abs().dot(self.slopes[k]), 0.0) * self.moves[k]
        };
        of_move(0) + of_move(1)
    }
}
