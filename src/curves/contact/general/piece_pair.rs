//! The contacts between two pieces that are each flat or a point.
//!
//! Pieces at a clear angle, and points, meet in at most one part; nearly parallel ones in a row of
//! stretches. The nearest point on each edge of their cell ties these to the neighbouring cells.

use super::gap::{Gap, Stretch};
use super::tiles::{EDGE_WIDTH, Forest, Tile};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::{FLAT_ANGLE, Flatness, Piece};
use crate::curves::contact::newton::{self, PointPair};
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;

/// The sine of the angle between chords from which all tangents are at least one flat angle apart.
const CLEAR_ANGLE: f64 = 3.0 * FLAT_ANGLE;

pub(super) struct PiecePair<'a> {
    pub curves: [Bezier<'a>; 2],
    pub pieces: [&'a Piece; 2],
    pub tolerance: f64,
}

impl PiecePair<'_> {
    /// Adds the points where an end of piece `own` is in contact with the other.
    fn add_edges(&self, own: usize, forest: &mut Forest) -> Result<()> {
        let width = EDGE_WIDTH * self.tolerance;
        let ends = |piece: &Piece| [(piece.range.start, piece.first), (piece.range.end, piece.last)];
        let other = self.pieces[1 - own];

        for (fixed, point) in ends(self.pieces[own]) {
            if !other.bounds.is_near(&Bounds::at(point), width) {
                continue;
            }

            // The ends are measured too: the descent may stop short of one, and a corner of the
            // square must be known exactly.
            let nearest = other.nearest(self.curves[1 - own], point);
            let corners = ends(other).map(|(t, end)| (t, (point - end).norm()));
            let inner = corners.iter().all(|corner| corner.0 != nearest.0).then_some(nearest);

            let edge = [fixed.to_bits() | (own as u64) << 63, other.range.start.to_bits()];
            for (free, gap) in corners.into_iter().chain(inner).filter(|&(_, gap)| gap <= width) {
                let [s, t] = if own == 0 { [fixed, free] } else { [free, fixed] };
                forest.add(Tile::on_edge(PointPair { s, t, gap }, edge))?;
            }
        }
        Ok(())
    }

    /// The nearest points of two pieces at a clear angle, unless those are on an edge.
    fn crossing(&self) -> PointPair {
        let [a, b] = self.curves;
        let [first, second] = self.pieces;
        let along_a = first.axis.across(second.axis);
        let along_b = second.axis.across(first.axis);

        // Each piece in turn goes to the other's level. The narrow cones make this contract.
        let alternate = |from: PointPair, _| {
            let s = first.at_level(a, along_a, b.at(from.t).dot(along_a));
            let t = second.at_level(b, along_b, a.at(s).dot(along_b));
            Some([first.at_level(a, along_a, b.at(t).dot(along_a)), t])
        };
        let ranges = [first.range, second.range];
        newton::converge(self.curves, ranges, ranges.map(|range| range.lerp(0.5)), alternate)
    }

    /// Adds the stretches of two nearly parallel pieces, and joins the tiles from `first_tile` on
    /// that are level with each other.
    fn add_stretches(
        &self,
        forest: &mut Forest,
        first_tile: usize,
        stretches: &mut Vec<Stretch>,
        budget: &mut usize,
    ) -> Result<()> {
        let [a, b] = self.curves;
        let [first, second] = self.pieces;
        let tolerance = self.tolerance;
        let axis = second.axis * first.axis.dot(second.axis).signum();

        // The part of A that is level with some of B.
        let levels = Interval::at(second.first.dot(axis)).including(second.last.dot(axis));
        let shared = Interval {
            start: first.at_level(a, axis, levels.start),
            end: first.at_level(a, axis, levels.end),
        };
        stretches.clear();
        if shared.start < shared.end {
            Gap { a, b: (b, second), axis, tolerance, budget, stretches }.find_stretches(shared)?;
        }

        for stretch in stretches {
            let partner = |s| second.at_level(b, axis, a.at(s).dot(axis));
            let ends = [stretch.range.start, stretch.range.end].map(|s| [s, partner(s)]);
            let (t, gap) = second.nearest(b, a.at(stretch.nearest));
            forest.add(Tile::over(PointPair { s: stretch.nearest, t, gap }, ends))?;
        }

        // Two points within the tolerance of one point differ in level by no more than twice it.
        forest.join_neighbours(first_tile, |end, start| {
            end >= start || (a.at(start) - a.at(end)).dot(axis) <= 2.0 * tolerance
        });
        Ok(())
    }

    pub fn add_tiles(
        &self,
        forest: &mut Forest,
        stretches: &mut Vec<Stretch>,
        budget: &mut usize,
    ) -> Result<()> {
        let [first, second] = self.pieces;
        debug_assert!(first.flatness != Flatness::Curved && second.flatness != Flatness::Curved);
        let first_tile = forest.tiles.len();
        self.add_edges(0, forest)?;
        self.add_edges(1, forest)?;

        if first.flatness == Flatness::Flat && second.flatness == Flatness::Flat {
            if first.axis.cross(second.axis).norm() < CLEAR_ANGLE {
                return self.add_stretches(forest, first_tile, stretches, budget);
            }
            let crossing = self.crossing();
            if crossing.gap <= self.tolerance {
                forest.add(Tile::at(crossing))?;
            }
        }

        (first_tile + 1..forest.tiles.len()).for_each(|index| forest.join(first_tile, index));
        Ok(())
    }
}
