//! A proof that every contact of two planar curves is a transversal crossing, a simple tangency or a
//! joint. Failure proves nothing, and the general path starts afresh.

use super::cell::{Cell, FIRST_LEVEL, LAST_LEVEL, Square};
use super::crossing::CurvePair;
use super::curve::{MAX_LEN, Planar};
use super::isolated::Isolated;
use super::proof::{Proof, Unproved, keep, require};
use super::tangency::{self, Finding};
use crate::curves::bezier::evaluate::Bezier;
use crate::curves::contact::coincidence::Diagonal;
use crate::curves::contact::hit::Hit;
use crate::curves::contact::joint::SharedEnds;
use crate::curves::contact::near_end::NearEnd;
use crate::curves::contact::newton::PointPair;
use crate::geometry::interval::Interval;
use crate::numeric::quick_path::QuickPath;
use crate::numeric::simd::{self, Kernel, LANES, Lanes, set_bits};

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
/// A joint is sought in boxes of these widths, which are those of cells.
const JOINT_WIDTHS: [f64; 3] = [1.0 / 8.0, 1.0 / 64.0, 1.0 / 512.0];
/// A curve must be this many tolerances in size.
const LEAST_SIZE: f64 = 8.0;

/// Memory that calls reuse.
#[derive(Default)]
pub(in crate::curves::contact) struct Memory {
    isolated: Vec<Isolated>,
    /// The contacts of the last pair that reach an end of a curve.
    pub near_ends: Vec<NearEnd>,
}

/// Two curves, and what is known of them.
#[derive(Clone, Copy)]
pub(in crate::curves::contact) struct Task<'a> {
    pub curves: &'a [Bezier<'a>; 2],
    pub shared: SharedEnds,
    /// The line of the square along which they coincide. The contact there is not reported.
    pub diagonal: Option<Diagonal>,
    pub tolerance: f64,
}

/// What a projection leaves out of two curves in space.
#[derive(Clone, Copy)]
pub(super) struct Depth<'a> {
    pub curves: &'a [Bezier<'a>; 2],
    /// Bounds on the second derivative of each one's depth.
    pub second_derivatives: [f64; 2],
}

/// The contacts that are proved one at a time.
struct Isolation<'a> {
    task: Task<'a>,
    depth: Option<&'a Depth<'a>>,
    memory: &'a mut Memory,
    hits: &'a mut Vec<Hit>,
    attempts: usize,
}

impl Isolation<'_> {
    fn add(&mut self, found: Isolated) -> Proof {
        require(self.memory.isolated.len() < MAX_ISOLATED)?;
        keep(&mut self.memory.isolated, found)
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

    /// Looks for a new tangency from `start`. With a depth or a
    /// diagonal no proof would hold, and only the cells can decide.
    #[inline(never)]
    fn seek_tangency(&mut self, start: [f64; 2], third_derivatives: [f64; 2]) -> Proof {
        self.attempts += 1;
        if self.depth.is_some() || self.task.diagonal.is_some() {
            return Ok(());
        }
        let is_new = |[s, t]: [f64; 2]| !self.covers(Square { s, t, width: 0.0 });
        match tangency::find(*self.task.curves, third_derivatives, start, self.task.tolerance) {
            Finding::Unproved => Err(Unproved),
            Finding::Proved(hit, isolated) if is_new([hit.s, hit.t]) => {
                keep(self.hits, hit)?;
                self.add(isolated)
            }
            Finding::AtEnd(found, isolated) if found.tangency.is_some_and(is_new) => {
                require(!self.memory.near_ends.iter().any(|known| known.meets(&found)))?;
                keep(&mut self.memory.near_ends, found)?;
                self.add(isolated)
            }
            _ => Ok(()),
        }
    }

    /// Isolates each pair of ends that coincide.
    #[inline(never)]
    fn add_joints(&mut self, third_derivatives: &dyn Fn() -> [f64; 2]) -> Proof {
        let Task { curves, mut shared, diagonal, tolerance } = self.task;
        let curves = self.depth.map_or(curves, |depth| depth.curves);
        while let Some(joint) = shared.take(curves) {
            let [s, t] = joint.ends.map(|end| end as f64);
            if diagonal.is_some_and(|diagonal| {
                diagonal.holds(*curves, PointPair { s, t, gap: joint.gap }, tolerance)
            }) {
                continue;
            }

            // No plane parts two arms that leave together, however short they are.
            let mut proof = None;
            for width in JOINT_WIDTHS {
                proof =
                    joint.prove(curves, self.depth.is_none(), width, tolerance).map(|found| (width, found));
                if proof.is_some() || joint.is_cusp(curves) {
                    break;
                }
            }
            if let Some((width, found)) = proof {
                keep(&mut self.memory.near_ends, found)?;
                self.add(Isolated {
                    s_range: Interval::around(s, width),
                    t_range: Interval::around(t, width),
                })?;
            } else {
                self.seek_tangency([s, t], third_derivatives())?;
                require(self.covers(Square { s, t, width: 0.0 }))?;
            }
        }
        Ok(())
    }
}

/// The cells that are still open.
struct Pending {
    cells: [Cell; MAX_PENDING],
    count: usize,
}

impl Pending {
    /// Adds `cell` unless an isolated hit covers it.
    #[inline(always)]
    fn push(&mut self, cell: Cell, isolation: &Isolation) -> Proof {
        *self.cells.get_mut(self.count).ok_or(Unproved)? = cell;
        self.count += usize::from(isolation.memory.isolated.is_empty() || !isolation.covers(cell.square()));
        Ok(())
    }

    /// Takes a vector of cells, and returns how many of them are real.
    #[inline(always)]
    fn pop(&mut self) -> Proof<([Cell; LANES], usize)> {
        let taken = self.count.min(LANES);
        self.count -= taken;
        Ok((*self.cells[self.count..].first_chunk().ok_or(Unproved)?, taken))
    }
}

struct Cells<'a, const CAP: usize, const RATIONAL: bool>(Isolation<'a>);

impl<const CAP: usize, const RATIONAL: bool> Kernel for Cells<'_, CAP, RATIONAL> {
    type Output = Proof;
    const IS_WORTH_WIDEST: bool = CAP < MAX_LEN;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Proof {
        let mut isolation = self.0;
        let Task { curves: &[a, b], diagonal, tolerance, .. } = isolation.task;
        let lens = if CAP == 4 { [4, 4] } else { [a.control.len().min(CAP), b.control.len().min(CAP)] };
        let curves = [Planar::new(a, lens[0]), Planar::new(b, lens[1])];
        let mut pair =
            CurvePair::<CAP, RATIONAL> { curves, lens, second_derivatives: [0.0; 2], tolerance, diagonal };

        // Many pairs end here, before anything more is computed.
        let near = pair.first_cells::<V>();
        if near == 0 {
            return Ok(());
        }
        let of_depth = isolation.depth.map_or([0.0; 2], |depth| depth.second_derivatives);
        pair.second_derivatives = [
            pair.curves[0].second_derivative_bound(lens[0]) + of_depth[0],
            pair.curves[1].second_derivative_bound(lens[1]) + of_depth[1],
        ];
        let third_derivatives = || [0, 1].map(|k| pair.curves[k].derivative_bounds(lens[k]).third);

        isolation.memory.isolated.clear();
        if !isolation.task.shared.is_empty() {
            isolation.add_joints(&third_derivatives)?;
        }
        let mut pending = Pending { cells: [Cell::default(); _], count: 0 };
        for bit in set_bits(near) {
            pending.push(Cell::new(FIRST_LEVEL, (bit % LANES) as u32, (bit / LANES) as u32), &isolation)?;
        }

        for _ in 0..BATCHES_PER_POINT * (lens[0] + lens[1]) {
            let (batch, taken) = pending.pop()?;
            if taken == 0 {
                return Ok(());
            }

            let attempts = isolation.attempts;
            let open = pair.decide::<V>((&batch, taken), isolation.hits, &mut isolation.memory.near_ends)?;
            for lane in set_bits(open) {
                // One attempt at a tangency for each batch, since its cells are neighbours.
                let cell = batch[lane];
                let may_attempt = isolation.attempts == attempts && attempts < MAX_TANGENCY_ATTEMPTS;
                if cell.level() >= TANGENCY_LEVEL + u32::from(CAP > 4)
                    && may_attempt
                    && !isolation.is_near(cell.square())
                {
                    let Square { s, t, width } = cell.square();
                    isolation.seek_tangency([s + 0.5 * width, t + 0.5 * width], third_derivatives())?;
                }

                require(cell.level() < LAST_LEVEL)?;
                for quarter in 0..4 {
                    pending.push(cell.quarter(quarter), &isolation)?;
                }
            }
        }
        Err(Unproved)
    }
}

/// Whether a curve is so small that the search would only fail, and slowly.
#[inline(always)]
fn is_speck(curve: Bezier, tolerance: f64) -> bool {
    let [start, end] = curve.ends();
    (end - start).max_norm() <= LEAST_SIZE * tolerance
        && (1..curve.degree()).all(|k| (curve.point(k) - start).max_norm() <= LEAST_SIZE * tolerance)
}

/// Fills the empty list `hits`, in the frame, and `memory.near_ends`. Returns whether they are proved complete.
#[inline(always)]
pub(in crate::curves::contact) fn find(task: Task, memory: &mut Memory, hits: &mut Vec<Hit>) -> bool {
    find_in_view(task, None, memory, hits)
}

/// As [`find`], for the plane curves of `task`, which may be the projections of others.
#[inline(always)]
pub(super) fn find_in_view(
    task: Task,
    depth: Option<&Depth>,
    memory: &mut Memory,
    hits: &mut Vec<Hit>,
) -> bool {
    debug_assert!(hits.is_empty());
    memory.near_ends.clear();
    let Task { curves: &[a, b], tolerance, .. } = task;
    let len = a.control.len().max(b.control.len());
    if len > MAX_LEN || is_speck(a, tolerance) || is_speck(b, tolerance) || !QuickPath::PlanarSearch.is_on() {
        return false;
    }

    let isolation = Isolation { task, depth, memory, hits, attempts: 0 };
    let of_low_degree = match (len, a.is_rational || b.is_rational) {
        (..=4, false) => simd::run_if_wide(Cells::<4, false>(isolation)).map_err(|cells| cells.0),
        (..=4, true) => simd::run_if_wide(Cells::<4, true>(isolation)).map_err(|cells| cells.0),
        (..=8, false) => simd::run_if_wide(Cells::<8, false>(isolation)).map_err(|cells| cells.0),
        (..=8, true) => simd::run_if_wide(Cells::<8, true>(isolation)).map_err(|cells| cells.0),
        _ => Err(isolation),
    };
    of_low_degree.unwrap_or_else(|isolation| simd::run(Cells::<MAX_LEN, true>(isolation))).is_ok()
}
