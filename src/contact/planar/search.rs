//! A proof that every contact of two planar curves is a transversal crossing, a simple tangency or a
//! shared end. Failure proves nothing, and the general path starts afresh.

use super::cell::{Cell, FIRST_LEVEL, LAST_LEVEL, Square};
use super::corner::{self, SAME_END};
use super::crossing::CurvePair;
use super::curve::Planar;
use super::isolated::IsolatedHit;
use super::tangency::{self, Finding};
use crate::bezier::evaluate::Bezier;
use crate::bezier::view::Curve;
use crate::contact::hit::Hit;
use crate::geometry::frame::Frame;
use crate::geometry::interval::Interval;
use crate::geometry::vector::Homogeneous;
use crate::memory;
use crate::simd::{self, Kernel, LANES, Lanes, set_bits};

// All of these are tuning. They trade the share of pairs that the quick path takes against the time
// that it wastes on the rest, and none of them can change a hit.

/// A cell still open at this level, or the next above degree 3, probably holds a tangency.
const TANGENCY_LEVEL: u32 = 5;
/// It is put down to a known one if that is within this many of its widths, and this many of the box's.
const TANGENCY_NEIGHBOURHOOD: [f64; 2] = [8.0, 2.0];
const MAX_ISOLATED: usize = 4;
/// Overlaps would double the open cells at each level; these stop them early.
const MAX_PENDING: usize = 128;
const BATCHES_PER_POINT: usize = 16;
const MAX_TANGENCY_ATTEMPTS: usize = 12;
/// The highest degree with a quick path; its pieces fill 13 KiB of stack.
const MAX_LEN: usize = 33;

/// Memory that calls reuse.
#[derive(Default)]
pub(crate) struct Memory {
    control: [Vec<Homogeneous>; 2],
    isolated: Vec<IsolatedHit>,
}

/// The hits that are proved one at a time.
struct Isolation<'a> {
    curves: [&'a Curve<'a>; 2],
    frame: &'a Frame,
    memory: &'a mut Memory,
    hits: &'a mut Vec<Hit>,
    attempts: usize,
}

impl Isolation<'_> {
    /// Counts an attempt, and gives the curves for it. Most pairs make none, and never load them.
    fn attempt(&mut self) -> Option<[Bezier<'_>; 2]> {
        for k in 0..if self.attempts == 0 { 2 } else { 0 } {
            self.curves[k].load(self.frame, &mut self.memory.control[k]).ok()?;
        }
        self.attempts += 1;
        Some([0, 1].map(|k| Bezier {
            control: &self.memory.control[k],
            is_rational: self.curves[k].weights.is_some(),
        }))
    }

    fn add(&mut self, found: IsolatedHit) -> Option<()> {
        (self.memory.isolated.len() < MAX_ISOLATED).then_some(())?;
        memory::push(&mut self.memory.isolated, found).and_then(|()| memory::push(self.hits, found.hit)).ok()
    }

    #[inline(always)]
    fn covers(&self, square: Square) -> bool {
        self.memory.isolated.iter().any(|known| known.covers(square))
    }

    #[inline(always)]
    fn is_near(&self, square: Square) -> bool {
        let [of_cell, of_box] = TANGENCY_NEIGHBOURHOOD;
        let is_near = |range: Interval, u: f64| {
            (range.lerp(0.5) - u).abs() <= of_cell * square.width + of_box * range.width()
        };
        self.memory
            .isolated
            .iter()
            .any(|known| is_near(known.s_range, square.s) && is_near(known.t_range, square.t))
    }

    #[inline(never)]
    fn add_corner(&mut self, ends: [f64; 2], second_derivatives: [f64; 2]) -> Option<()> {
        let tolerance = self.frame.tolerance;
        let found = corner::isolate(self.attempt()?, second_derivatives, ends, tolerance)?;
        self.add(found)
    }

    /// Looks for a new tangency from the middle of `square`. `None` if there is one that it cannot prove.
    #[inline(never)]
    fn seek_tangency(&mut self, square: Square, third_derivatives: [f64; 2]) -> Option<()> {
        let tolerance = self.frame.tolerance;
        let middle = [square.s, square.t].map(|start| start + 0.5 * square.width);
        match tangency::find(self.attempt()?, third_derivatives, middle, tolerance) {
            Finding::Unproved => None,
            Finding::Proved(found) if !self.covers(Square { s: found.hit.s, t: found.hit.t, width: 0.0 }) => {
                self.add(found)
            }
            _ => Some(()),
        }
    }

    /// Isolates each pair of ends that coincide.
    #[inline(always)]
    fn add_corners<const CAP: usize, const RATIONAL: bool>(
        &mut self,
        pair: &CurvePair<CAP, RATIONAL>,
    ) -> Option<()> {
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let own = pair.curves[0].point(i * (pair.lens[0] - 1));
            let other = pair.curves[1].point(j * (pair.lens[1] - 1));
            if (own[0] - other[0]).abs() + (own[1] - other[1]).abs() <= SAME_END * pair.tolerance {
                self.add_corner([i as f64, j as f64], pair.second_derivatives)?;
            }
        }
        Some(())
    }
}

/// The cells that are still open.
struct Pending {
    cells: [Cell; MAX_PENDING],
    count: usize,
}

impl Pending {
    /// Adds `cell` unless an isolated hit covers it. `None` if there is no room.
    #[inline(always)]
    fn push(&mut self, cell: Cell, isolation: &Isolation) -> Option<()> {
        *self.cells.get_mut(self.count)? = cell;
        self.count += usize::from(!isolation.covers(cell.square()));
        Some(())
    }

    /// Takes a vector of cells, and returns how many of them are real.
    #[inline(always)]
    fn pop(&mut self) -> Option<([Cell; LANES], usize)> {
        let taken = self.count.min(LANES);
        self.count -= taken;
        Some((*self.cells[self.count..].first_chunk()?, taken))
    }
}

struct Search<'a, const CAP: usize, const RATIONAL: bool>(Isolation<'a>);

impl<const CAP: usize, const RATIONAL: bool> Kernel for Search<'_, CAP, RATIONAL> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<()> {
        let mut isolation = self.0;
        let [a, b] = isolation.curves;
        let frame = isolation.frame;
        let lens = if CAP == 4 { [4, 4] } else { [a.count.min(CAP), b.count.min(CAP)] };
        let curves = [Planar::new(a, frame, lens[0]), Planar::new(b, frame, lens[1])];
        let mut pair = CurvePair::<CAP, RATIONAL> {
            curves,
            lens,
            second_derivatives: [0.0; 2],
            tolerance: frame.tolerance,
        };

        // Many pairs end here, before anything more is computed.
        let near = pair.first_cells::<V>();
        if near == 0 {
            return Some(());
        }
        pair.second_derivatives = [
            pair.curves[0].derivative_bounds(lens[0]).second,
            pair.curves[1].derivative_bounds(lens[1]).second,
        ];

        isolation.memory.isolated.clear();
        isolation.add_corners(&pair)?;
        let has_corner = isolation.attempts > 0;
        let mut pending = Pending { cells: [Cell::default(); _], count: 0 };
        for bit in set_bits(near) {
            pending.push(Cell::new(FIRST_LEVEL, (bit % LANES) as u32, (bit / LANES) as u32), &isolation)?;
        }

        for _ in 0..BATCHES_PER_POINT * (lens[0] + lens[1]) {
            let (batch, taken) = pending.pop()?;
            if taken == 0 {
                return Some(());
            }

            let attempts = isolation.attempts;
            for lane in set_bits(pair.decide::<V>(&batch[..taken], has_corner, isolation.hits)?) {
                // One attempt at a tangency for each batch, since its cells are neighbours.
                let cell = batch[lane];
                let may_attempt = isolation.attempts == attempts && attempts < MAX_TANGENCY_ATTEMPTS;
                if cell.level() >= TANGENCY_LEVEL + u32::from(CAP > 4)
                    && may_attempt
                    && !isolation.is_near(cell.square())
                {
                    let third = [
                        pair.curves[0].derivative_bounds(lens[0]).third,
                        pair.curves[1].derivative_bounds(lens[1]).third,
                    ];
                    isolation.seek_tangency(cell.square(), third)?;
                }

                if cell.level() == LAST_LEVEL {
                    return None;
                }
                for quarter in 0..4 {
                    pending.push(cell.quarter(quarter), &isolation)?;
                }
            }
        }
        None
    }
}

/// Fills the empty list `hits`, in the frame, and returns whether that is proved complete.
#[inline]
pub(crate) fn find_hits(
    [a, b]: [&Curve; 2],
    frame: &Frame,
    memory: &mut Memory,
    hits: &mut Vec<Hit>,
) -> bool {
    debug_assert!(hits.is_empty());
    let isolation = Isolation { curves: [a, b], frame, memory, hits, attempts: 0 };
    let outcome = match (a.count.max(b.count), a.weights.is_some() || b.weights.is_some()) {
        _ if a.dimension != 2 || a.count.min(b.count) < 2 => None,
        (..=4, false) => simd::run(Search::<4, false>(isolation)),
        (..=4, true) => simd::run(Search::<4, true>(isolation)),
        (..=8, false) => simd::run(Search::<8, false>(isolation)),
        (..=8, true) => simd::run(Search::<8, true>(isolation)),
        (..=MAX_LEN, _) => simd::run(Search::<MAX_LEN, true>(isolation)),
        _ => None,
    };
    outcome.is_some()
}
