//! The pairs of spans whose boxes are within the tolerance, by a descent of both trees.

use super::general::tiles::EDGE_WIDTH;
use super::pair::Pair;
use crate::curves::spline::span::Place;
use crate::error::Result;
use crate::geometry::tree::{NearPairs, Next, Node};

/// Tuning: this many pairs of spans that are wholly within the tolerance are taken as one block. Without
/// blocks, a tolerance that covers k spans would cost k times as much.
const LEAST_BLOCK: usize = 64;

pub(super) enum Near {
    Spans([i64; 2]),
    /// The first and last place of each curve.
    Block([[Place; 2]; 2]),
}

/// Gives `visit` all that may be within the tolerance. For a curve and itself, A's span is never after B's.
pub(super) fn near_spans(pair: &Pair, mut visit: impl FnMut(Near) -> Result<()>) -> Result<()> {
    let Pair { paths: [own, other], question } = pair;
    let visit = |[a, b]: [Node; 2]| {
        if a.is_leaf() && b.is_leaf() {
            visit(Near::Spans([a.first as i64, b.first as i64]))?;
        } else if a.len().saturating_mul(b.len()) >= LEAST_BLOCK && is_block(pair, [a, b]) {
            if !(question.is_self && a == b) {
                visit(Near::Block([ends(a), ends(b)]))?;
            }
            return Ok(Next::Done);
        }
        Ok(Next::Open)
    };
    let reach = EDGE_WIDTH * question.tolerance / own.scale;
    NearPairs { boxes: [own.boxes, other.boxes], reach, is_self: question.is_self, visit }.run()
}

fn ends(node: Node) -> [Place; 2] {
    [Place { span: node.first as i64, t: 0.0 }, Place { span: node.end as i64 - 1, t: 1.0 }]
}

/// Whether all of one node is within the tolerance of all of the other.
fn is_block(pair: &Pair, [a, b]: [Node; 2]) -> bool {
    let Pair { paths: [own, other], question } = pair;
    let farthest = own.boxes[a.index].greatest_offset(&other.boxes[b.index]) * own.scale;
    farthest.norm_sqr() <= question.tolerance * question.tolerance
}
