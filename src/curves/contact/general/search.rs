//! The traversal of two subdivided curves. Pairs of flat pieces that are near each other tile the
//! contact set.

use super::gap::{STRETCH_WIDTH, Stretch, too_intricate};
use super::piece_pair::PiecePair;
use super::tiles::{Forest, Tile};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::bezier::subdivision::{Flatness, Subdivision, are_apart};
use crate::error::Result;
use crate::numeric::memory;

/// Pairs of pieces, interpolations and their halvings in one call: 2048 for each crossing that two curves of
/// degree 64 can have.
const WORK_LIMIT: usize = 1 << 23;

#[derive(Default)]
pub(crate) struct Tiling {
    a: Subdivision,
    b: Subdivision,
    forest: Forest,
    pending: Vec<(usize, usize)>,
    stretches: Vec<Stretch>,
}

impl Tiling {
    /// The tiles of each part of the contact set. If `is_self`, the curves are the same and only s ≤ t counts.
    pub(in crate::curves::contact) fn run(
        &mut self,
        curves: [Bezier; 2],
        tolerance: f64,
        is_self: bool,
    ) -> Result<impl Iterator<Item = &[Tile]> + use<'_>> {
        let Self { a, b, forest, pending, stretches } = self;
        a.reset(curves[0], tolerance)?;
        b.reset(curves[1], tolerance)?;
        forest.tiles.clear();
        pending.clear();
        memory::push(pending, (0, 0))?;

        let mut budget = WORK_LIMIT;
        while let Some((i, j)) = pending.pop() {
            budget = budget.checked_sub(1).ok_or_else(too_intricate)?;
            memory::reserve(pending, 3)?;
            let a_is_curved = a[i].flatness == Flatness::Curved;
            let b_is_curved = b[j].flatness == Flatness::Curved;

            if is_self && a[i].range.start == b[j].range.start {
                // A flat piece cannot meet itself.
                if a_is_curved {
                    let [own, other] = [a.halves(i)?, b.halves(j)?];
                    pending.extend([(own[0], other[0]), (own[0], other[1]), (own[1], other[1])]);
                }
            } else if are_apart((a, i), (b, j), STRETCH_WIDTH * tolerance) {
                continue;
            } else if a_is_curved && (!b_is_curved || a[i].bounds.extent() >= b[j].bounds.extent()) {
                pending.extend(a.halves(i)?.map(|half| (half, j)));
            } else if b_is_curved {
                pending.extend(b.halves(j)?.map(|half| (i, half)));
            } else {
                let pair = PiecePair { curves: [a.curve(), b.curve()], pieces: [&a[i], &b[j]], tolerance };
                pair.add_tiles(forest, stretches, &mut budget)?;
            }
        }
        forest.finish()
    }
}
