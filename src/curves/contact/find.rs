//! The pairs of spans whose boxes are within the tolerance, by a descent of both trees.

use super::general::patches::EDGE_WIDTH;
use super::pair::Pair;
use crate::curves::spline::span::Place;
use crate::curves::spline::tree::Node;
use crate::error::Result;

/// Tuning: this many pairs of spans that are wholly within the tolerance are taken as one block. Without
/// blocks, a tolerance that covers k spans would cost k times as much.
const LEAST_BLOCK: usize = 64;

pub(super) enum Near {
    Spans([i64; 2]),
    /// The first and last place of each curve.
    Block([[Place; 2]; 2]),
}

struct Descent<'a, F> {
    pair: &'a Pair<'a>,
    /// In model units.
    reach: f64,
    visit: F,
}

impl<F: FnMut(Near) -> Result<()>> Descent<'_, F> {
    #[inline(always)]
    fn test(&mut self, a: Node, b: Node) -> Result<()> {
        let [own, other] = &self.pair.paths;
        if own.boxes[a.index].is_near(&other.boxes[b.index], self.reach) { self.open(a, b) } else { Ok(()) }
    }

    /// Goes on from two nodes whose boxes are near. It recurses no deeper than both trees together.
    fn open(&mut self, a: Node, b: Node) -> Result<()> {
        let Pair { paths: [own, other], question } = self.pair;
        if a.is_leaf() && b.is_leaf() {
            return (self.visit)(Near::Spans([a.first as i64, b.first as i64]));
        }

        let boxes = [&own.boxes[a.index], &other.boxes[b.index]];
        let is_same = question.is_self && a == b;
        if a.spans().saturating_mul(b.spans()) >= LEAST_BLOCK
            && (boxes[0].greatest_offset(boxes[1]) * own.scale).norm_sqr()
                <= question.tolerance * question.tolerance
        {
            let ends = |node: Node| {
                [Place { span: node.first as i64, t: 0.0 }, Place { span: node.end as i64 - 1, t: 1.0 }]
            };
            return if is_same { Ok(()) } else { (self.visit)(Near::Block([ends(a), ends(b)])) };
        }

        if is_same {
            let [left, right] = a.children();
            [(left, left), (left, right), (right, right)].into_iter().try_for_each(|(a, b)| self.test(a, b))
        } else if b.is_leaf() || (!a.is_leaf() && boxes[0].extent() >= boxes[1].extent()) {
            let [left, right] = a.children();
            self.test(left, b)?;
            self.test(right, b)
        } else {
            let [left, right] = b.children();
            self.test(a, left)?;
            self.test(a, right)
        }
    }
}

/// Gives `visit` all that may be within the tolerance. For a curve and itself, A's span is never after B's.
pub(super) fn near_spans(pair: &Pair, visit: impl FnMut(Near) -> Result<()>) -> Result<()> {
    let reach = EDGE_WIDTH * pair.question.tolerance / pair.paths[0].scale;
    Descent { pair, reach, visit }.test(pair.paths[0].root(), pair.paths[1].root())
}
