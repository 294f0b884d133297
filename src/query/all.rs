//! Every pair of a set of curves, through a hierarchy of boxes.

use super::intersect::intersect;
use crate::bezier::view::{Bounds, Curve};
use crate::contact::hit::{Hit, Hits};
use crate::error::{Error, Result};
use crate::geometry::frame::{check_tolerance, least_share, requested};
use crate::{memory, parallel};
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

const MAX_CURVES: usize = 100_000_000;
/// Below this, testing each box is faster than another level.
const LEAF: usize = 8;
/// A task is at most this many curves, and there are at least this many tasks if there can be.
const TASK: usize = 256;

/// Refuses a number of curves over the limit.
pub(crate) fn check_count(count: usize) -> Result<()> {
    if count <= MAX_CURVES {
        return Ok(());
    }
    Err(Error::limit(format!("`curves` has a `count` of {count}; the limit is {MAX_CURVES}")))
}

/// A curve's box, grown by its share of any pair's tolerance, and its index.
type Item = (Bounds, usize);

/// Halves at the median, so that node k has the children 2k and 2k + 1 and needs no pointers.
struct Hierarchy {
    items: Vec<Item>,
    nodes: Vec<Bounds>,
}

impl Hierarchy {
    fn new(curves: &[Curve], tolerance: f64) -> Result<Self> {
        let most_share = curves.iter().map(least_share).fold(0.0, f64::max);
        let mut items = memory::with_capacity(curves.len())?;
        items.extend(curves.iter().enumerate().map(|(index, Curve { bounds, .. })| {
            // Twice as much as needed, for rounding.
            let margin = 2.0 * requested(tolerance, bounds.magnitude()).max(most_share * bounds.extent());
            let grown = Bounds {
                low: bounds.low.map(|x| (x - margin).next_down()),
                high: bounds.high.map(|x| (x + margin).next_up()),
            };
            (grown, index)
        }));
        let mut nodes = memory::filled(2 * curves.len().div_ceil(LEAF).next_power_of_two(), items[0].0)?;
        Self::build(&mut nodes, 1, &mut items);
        Ok(Self { items, nodes })
    }

    fn build(nodes: &mut [Bounds], node: usize, items: &mut [Item]) {
        nodes[node] = items.iter().fold(items[0].0, |all, item| all.union(item.0));
        if items.len() > LEAF {
            let corners =
                items.iter().fold(Bounds::at(items[0].0.low), |all, item| all.union(Bounds::at(item.0.low)));
            let side = |k: &usize| corners.high[*k] - corners.low[*k];
            let axis = (0..3).max_by(|a, b| side(a).total_cmp(&side(b))).unwrap_or(0);
            items.select_nth_unstable_by(items.len() / 2, |a, b| a.0.low[axis].total_cmp(&b.0.low[axis]));
            let (left, right) = items.split_at_mut(items.len() / 2);
            Self::build(nodes, 2 * node, left);
            Self::build(nodes, 2 * node + 1, right);
        }
    }

    /// Calls `visit` with the curve of each later item under `node` whose box meets that of `item`.
    fn later_neighbours(
        &self,
        item: usize,
        node: usize,
        (start, end): (usize, usize),
        visit: &mut impl FnMut(usize) -> Result<()>,
    ) -> Result<()> {
        let own = &self.items[item].0;
        if end <= item + 1 || !own.is_near(&self.nodes[node], 0.0) {
            return Ok(());
        }
        if end - start <= LEAF {
            return self.items[start.max(item + 1)..end]
                .iter()
                .filter(|other| own.is_near(&other.0, 0.0))
                .try_for_each(|other| visit(other.1));
        }
        let middle = start + (end - start) / 2;
        self.later_neighbours(item, 2 * node, (start, middle), visit)?;
        self.later_neighbours(item, 2 * node + 1, (middle, end), visit)
    }
}

/// Finds the contacts of every pair a < b of a set: bit for bit those that [`intersect`] gives.
///
/// `threads` is 1 to stay on the caller's thread, or 0 for one on each core. None outlives the call.
pub fn intersect_all(curves: &[Curve], tolerance: f64, threads: usize, hits: &mut Hits) -> Result<()> {
    intersect_all_with_progress(curves, tolerance, threads, hits, |_| ControlFlow::Continue(()))
}

/// As [`intersect_all`]. `progress` runs on the caller's thread with the share done, which rises
/// from 0 to 1. If it breaks, the call fails with [`ErrorKind::Cancelled`](crate::ErrorKind).
pub fn intersect_all_with_progress(
    curves: &[Curve],
    tolerance: f64,
    threads: usize,
    hits: &mut Hits,
    mut progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<()> {
    hits.clear();
    check_count(curves.len())?;
    check_tolerance(tolerance)?;
    if let Some(index) = curves.iter().position(|curve| curve.dimension != curves[0].dimension) {
        return Err(Error::invalid(format!("`curves[{index}]` and `curves[0]` have different dimensions")));
    }
    let mut search = || {
        if curves.len() > 1 {
            collect(curves, tolerance, threads, &mut hits.list, &mut progress)?;
        }
        hits.list.sort_unstable_by(Hit::order);
        progress(1.0).continue_value().ok_or_else(parallel::cancelled)
    };
    search().inspect_err(|_| hits.clear())
}

fn collect(
    curves: &[Curve],
    tolerance: f64,
    threads: usize,
    all: &mut Vec<Hit>,
    progress: parallel::Progress,
) -> Result<()> {
    let (hierarchy, all, count) = (Hierarchy::new(curves, tolerance)?, Mutex::new(all), curves.len());
    let size = (count / TASK).clamp(1, TASK);
    parallel::share(
        (0..count).step_by(size),
        threads,
        progress,
        |(pair, found): &mut (Hits, Vec<Hit>), first| {
            // Neighbours are scattered in the caller's memory. Read together, their cache misses overlap.
            let ends = |curve: &Curve| {
                curve.points[0]
                    + curve.points[curve.points.len() - 1]
                    + curve.weight_ratio
                    + curve.bounds.low[0]
            };
            std::hint::black_box(
                hierarchy.items[first..count.min(first + size)]
                    .iter()
                    .map(|item| ends(&curves[item.1]))
                    .sum::<f64>(),
            );
            for item in first..count.min(first + size) {
                hierarchy.later_neighbours(item, 1, (0, count), &mut |other| {
                    let (a, b) = (other.min(hierarchy.items[item].1), other.max(hierarchy.items[item].1));
                    intersect(&curves[a], &curves[b], tolerance, pair)
                        .map_err(|error| error.within(format_args!("`curves[{a}]` and `curves[{b}]`")))?;
                    pair.iter().try_for_each(|hit| memory::push(found, Hit { a, b, ..*hit }))
                })?;
            }
            let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
            memory::reserve(&mut all, found.len())?;
            all.append(found);
            Ok(())
        },
    )
}
