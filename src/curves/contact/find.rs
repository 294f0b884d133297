//! The pairs of spans whose boxes are within the tolerance, by a descent of both trees.

use super::block::Block;
use super::general::tiles::EDGE_WIDTH;
use super::pair::Pair;
use crate::error::Result;
use crate::geometry::tree::{NearPairs, Next, Node};

pub(super) enum Near {
    Spans([i64; 2]),
    Block(Block),
}

/// Gives `visit` all that may be within the tolerance. For a curve and itself, A's span is never after B's.
pub(super) fn near_spans(pair: &Pair, mut visit: impl FnMut(Near) -> Result<()>) -> Result<()> {
    let Pair { paths: [own, other], question } = pair;
    let width = EDGE_WIDTH * question.tolerance;
    let may_have_blocks = Block::is_possible(pair);
    let visit = |nodes @ [a, b]: [Node; 2]| {
        if a.is_leaf() && b.is_leaf() {
            visit(Near::Spans([a.first as i64, b.first as i64]))?;
        }
        if !may_have_blocks || (a.is_leaf() && b.is_leaf()) {
            return Ok(Next::Open);
        }

        // Boxes that are near along each axis may be many short spans apart.
        let apart = own.boxes[a.index].least_offset(&other.boxes[b.index]) * own.scale;
        if apart.norm_sqr() > width * width {
            return Ok(Next::Done);
        }
        let Some(block) = Block::of(pair, nodes) else { return Ok(Next::Open) };
        if !(question.is_self && a == b) {
            visit(Near::Block(block))?;
        }
        Ok(Next::Done)
    };
    NearPairs { boxes: [own.boxes, other.boxes], reach: width / own.scale, is_self: question.is_self, visit }
        .run()
}
