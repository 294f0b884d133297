//! Many pairs of spans whose contact is plainly in one piece. Without blocks, a tolerance that covers k spans
//! would cost k times as much.
//!
//! Either all of one node is within the tolerance of all of the other, or both are straight. The contact set of two
//! segments is convex.

use super::general::tiles::EDGE_WIDTH;
use super::pair::{Contact, Pair};
use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::spline::path::Path;
use crate::curves::spline::span::Place;
use crate::geometry::capsule::Capsule;
use crate::geometry::interval::Interval;
use crate::geometry::tree::Node;
use crate::geometry::vector::Vector;

/// Tuning: fewer pairs of spans are solved one by one.
const LEAST_PAIRS: usize = 8;
/// Tuning: a node whose spans are on average longer than this many tolerances meets few spans of the other anyway,
/// and its knots may be wanted as the ends of an overlap.
const LONGEST_SPAN: f64 = 4.0;
/// A straight node strays from its chord by no more than this share of the tolerance. Two of them, seen from either
/// side of a knot, then stay within the width that a part may have.
const STRAYING: f64 = 0.5 * RESOLUTION;

pub(super) struct Block {
    nodes: [Node; 2],
    /// Of straight nodes, in the frame of the first's first span.
    chords: Option<[Capsule; 2]>,
}

fn ends(node: Node) -> [Place; 2] {
    [Place { span: node.first as i64, t: 0.0 }, Place { span: node.end as i64 - 1, t: 1.0 }]
}

/// Whether no control point of a node is more than `slack` behind an earlier one, along its `chord`.
fn advances(path: &Path, node: Node, origin: Vector, chord: &Capsule, slack: f64) -> bool {
    let axis = (chord.ends[1] - chord.ends[0]).unit();
    let mut furthest = f64::NEG_INFINITY;
    (node.first..node.end).map(|span| path.curve(span as i64, origin)).all(|curve| {
        (0..=curve.degree()).all(|k| {
            let level = curve.point(k).dot(axis);
            furthest = furthest.max(level);
            level >= furthest - slack
        })
    })
}

/// The place of a straight node that is nearest to `point`.
#[inline(never)]
fn foot(path: &Path, mut node: Node, origin: Vector, chord: &Capsule, point: Vector) -> Place {
    let axis = chord.ends[1] - chord.ends[0];
    while !node.is_leaf() {
        let [left, right] = node.children();
        let joint = path.curve(right.first as i64, origin).point(0);
        node = if (point - joint).dot(axis) < 0.0 { left } else { right };
    }
    let span = node.first as i64;
    Place { span, t: path.curve(span, origin).foot(point, Interval::UNIT, 0.5).0 }
}

impl Block {
    /// Whether both curves have spans that are short enough.
    pub fn is_possible(pair: &Pair) -> bool {
        pair.paths
            .iter()
            .all(|path| path.least_size * path.control_scale <= LONGEST_SPAN * pair.question.tolerance)
    }

    /// The block of two nodes, if they make one.
    #[inline(never)]
    pub fn of(pair: &Pair, nodes: [Node; 2]) -> Option<Self> {
        (nodes[0].len().saturating_mul(nodes[1].len()) >= LEAST_PAIRS).then_some(())?;
        let tolerance = pair.question.tolerance;
        let scale = pair.paths[0].scale;
        let boxes = [0, 1].map(|k| &pair.paths[k].boxes[nodes[k].index]);
        let is_fine =
            |k: usize| boxes[k].extent() * scale <= LONGEST_SPAN * tolerance * nodes[k].len() as f64;
        (is_fine(0) && is_fine(1)).then_some(())?;
        if (boxes[0].greatest_offset(boxes[1]) * scale).norm_sqr() <= tolerance * tolerance {
            return Some(Self { nodes, chords: None });
        }

        let origin = pair.paths[0].span(nodes[0].first as i64).origin;
        let slack = STRAYING * tolerance;
        let chord = |k: usize| pair.paths[k].capsule(nodes[k], origin).filter(|chord| chord.radius <= slack);
        let chords = [chord(0)?, chord(1)?];
        let is_straight = |k: usize| {
            boxes[k].extent() * scale <= slack
                || advances(&pair.paths[k], nodes[k], origin, &chords[k], slack)
        };
        (is_straight(0) && is_straight(1)).then_some(Self { nodes, chords: Some(chords) })
    }

    /// The nearest point of each edge of straight nodes' cell, and that of the whole.
    fn straight_samples(&self, pair: &Pair, chords: [Capsule; 2]) -> [[Place; 2]; 5] {
        let origin = pair.paths[0].span(self.nodes[0].first as i64).origin;
        let foot = |k: usize, point| foot(&pair.paths[k], self.nodes[k], origin, &chords[k], point);
        let [own, other] = self.nodes.map(ends);
        let share = chords[0].nearest_shares(&chords[1])[0];
        let inner = foot(0, chords[0].ends[0] + (chords[0].ends[1] - chords[0].ends[0]) * share);
        [
            [own[0], foot(1, chords[0].ends[0])],
            [own[1], foot(1, chords[0].ends[1])],
            [foot(0, chords[1].ends[0]), other[0]],
            [foot(0, chords[1].ends[1]), other[1]],
            [inner, foot(1, pair.paths[0].curve(inner.span, origin).at(inner.t))],
        ]
    }

    pub fn samples(&self, pair: &Pair) -> impl Iterator<Item = Contact> {
        let [own, other] = self.nodes.map(ends);
        let places = match self.chords {
            Some(chords) => self.straight_samples(pair, chords),
            None => std::array::from_fn(|corner| [own[corner % 2], other[corner / 2 % 2]]),
        };
        let width = EDGE_WIDTH * pair.question.tolerance;
        places.map(|at| pair.measure(at)).into_iter().filter(move |sample| sample.gap <= width)
    }
}
