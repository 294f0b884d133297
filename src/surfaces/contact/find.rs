//! The parts of each span in turn: a descent of the surface's tree, and then the steps on each patch that is reached.

use super::pair::{Bench, Left, Pair};
use super::parts::Parts;
use super::scene::Scene;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::interval::Interval;
use crate::geometry::tree::{Next, Node};
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::memory;
use crate::surfaces::patch::grid::WHOLE;
use crate::surfaces::surface::strip::Cell;

/// The steps that a span may take, and those that each patch which it reaches adds. A curve that runs just outside the
/// tolerance along a singular border takes most: a few for each of 1/√tolerance pieces.
const STEPS_OF_SPAN: usize = 1 << 20;
const STEPS_OF_PATCH: usize = 1 << 12;
/// Tuning: a piece of the curve is halved in the tree while it bends by more than this share of the node's width.
const BEND_OF_WIDTH: f64 = 0.5;

/// Memory that calls reuse.
#[derive(Default)]
pub(super) struct Finder {
    pub parts: Parts,
    bench: Bench,
    pending: Vec<Pair>,
    /// What is left until every patch has had its first turn.
    waiting: Vec<(Cell, Pair)>,
    budget: usize,
}

impl Scene<'_> {
    /// Whether a box, in model units, may be near a `node` of the surface. It is followed down to nodes of its own size.
    fn may_be_near(&self, bounds: &Bounds, node: Node) -> bool {
        let low = Coordinates(bounds.low);
        let (half, own) = (bounds.diagonal() * (0.5 * self.path.scale), self.sheet.bounds(node, low));
        let is_apart = |k: usize| {
            (own.centre - half).dot(own.axes[k]).abs()
                > own.half_widths[k] + half.dot(own.axes[k].abs()) + 2.0 * self.apart()
        };
        !(0..3).any(is_apart)
            && (node.is_leaf()
                || own.half_widths.max_norm() <= half.max_norm()
                || node.children().into_iter().any(|child| self.may_be_near(bounds, child)))
    }
}

impl Finder {
    /// Works on a `pair` of this `span` and this `cell` until nothing of it is left but what waits.
    fn search(&mut self, scene: &Scene, span: i64, cell: Cell, pair: Pair) -> Result<()> {
        let couple = scene.couple(span, cell);
        let mut next = Some(pair);
        while let Some(pair) = next.take().or_else(|| self.pending.pop()) {
            let Some((range, rest)) = self.parts.unclaimed(pair.range) else { continue };
            rest.map_or(Ok(()), |range| memory::push(&mut self.pending, Pair { range, ..pair }))?;
            self.budget = self.budget.checked_sub(1).ok_or_else(|| {
                Error::no_convergence("the contacts with the surface at this `tolerance` could not be resolved within the bound on work")
            })?;
            match couple.step(
                Pair { range, ..pair },
                scene.path.size(span),
                &mut self.bench,
                &mut self.parts,
            )? {
                Left::Nothing => {}
                Left::One(only) => next = Some(only),
                Left::Two([first, second]) => {
                    memory::push(&mut self.pending, second)?;
                    next = Some(first);
                }
                Left::Unknown { pair, should_wait } => {
                    for pair in self.bench.findings.unknown.iter().map(|&range| Pair { range, ..pair }) {
                        if should_wait {
                            memory::push(&mut self.waiting, (cell, pair))
                        } else {
                            memory::push(&mut self.pending, pair)
                        }?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The part of a `range` of a `span` that may be near a `node`, and whether that bends so much that it should be halved.
    fn narrowed(
        &mut self,
        scene: &Scene,
        span: i64,
        range: Interval,
        node: Node,
    ) -> Result<Option<(Interval, bool)>> {
        let (curve, bounds) =
            (scene.path.own_curve(span), scene.sheet.bounds(node, scene.path.span(span).origin));
        let levels = |k: usize| {
            Interval::around(bounds.centre.dot(bounds.axes[k]), bounds.half_widths[k] + scene.apart())
        };
        if curve.degree() == 1 && !curve.is_rational {
            let within = |range: Interval, k: usize| {
                within_levels(curve.ends(), bounds.axes[k], levels(k))?.common(range)
            };
            return Ok([2, 1, 0].into_iter().try_fold(range, within).map(|range| (range, false)));
        }
        let piece = &mut self.bench.curve;
        piece.load_curve(curve, range)?;
        let within = |shares: Interval, k: usize| piece.clip(0, bounds.axes[k], levels(k))?.common(shares);
        let Some(shares) = [2, 1, 0].into_iter().try_fold(Interval::UNIT, within) else { return Ok(None) };
        let width = 2.0 * (bounds.half_widths.max_norm() + scene.apart());
        let is_bent = !node.is_leaf() && piece.bend(0) * shares.width().powi(2) > BEND_OF_WIDTH * width;
        Ok(Some((range.part(shares), is_bent)))
    }

    fn descend(&mut self, scene: &Scene, span: i64, range: Interval, node: Node) -> Result<()> {
        if self.parts.unclaimed(range).is_none() {
            return Ok(());
        }
        let Some((range, is_bent)) = self.narrowed(scene, span, range, node)? else { return Ok(()) };
        if is_bent && !range.halves().contains(&range) {
            range.halves().into_iter().try_for_each(|half| self.descend(scene, span, half, node))
        } else if node.is_leaf() {
            self.budget += STEPS_OF_PATCH;
            self.search(
                scene,
                span,
                scene.sheet.cell(node),
                Pair { range, rectangle: WHOLE, is_intricate: false },
            )
        } else {
            node.children().into_iter().try_for_each(|child| self.descend(scene, span, range, child))
        }
    }

    fn search_span(&mut self, scene: &Scene, span: i64) -> Result<()> {
        self.budget = STEPS_OF_SPAN;
        self.descend(scene, span, Interval::UNIT, scene.sheet.root())?;
        while let Some((cell, pair)) = self.waiting.pop() {
            self.search(scene, span, cell, pair)?;
        }
        self.parts.finish_span();
        Ok(())
    }

    /// Finds the parts of all spans, in order.
    pub fn run(&mut self, scene: &Scene) -> Result<()> {
        self.parts.clear();
        self.pending.clear();
        self.waiting.clear();
        scene.path.root().descend(&mut |node| {
            if node.is_leaf() {
                self.search_span(scene, node.first as i64)?;
            }
            let is_near =
                !node.is_leaf() && scene.may_be_near(&scene.path.boxes[node.index], scene.sheet.root());
            Ok(if is_near { Next::Open } else { Next::Done })
        })
    }
}

/// The shares, which may pass [0, 1], at which a segment has its product with `axis` among these `levels`.
#[inline]
fn within_levels(ends: [Vector; 2], axis: Vector, levels: Interval) -> Option<Interval> {
    let (first, rise) = (ends[0].dot(axis), (ends[1] - ends[0]).dot(axis));
    if rise == 0.0 {
        return levels.holds(first).then_some(Interval::UNIT);
    }
    Some(Interval::at((levels.start - first) / rise).including((levels.end - first) / rise))
}
