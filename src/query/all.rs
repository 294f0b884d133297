//! Every pair of a set of curves, through a hierarchy of boxes.

use super::hits::Hits;
use super::intersect::intersect;
use crate::bezier::view::Curve;
use crate::contact::hit::Hit;
use crate::error::{Error, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::box_tree::BoxTree;
use crate::geometry::frame::{check_tolerance, requested};
use crate::{memory, parallel};
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

const MAX_CURVES: usize = 100_000_000;
/// A task is at most this many curves, and there are at least this many tasks if there can be.
const TASK: usize = 256;

/// Refuses a number of curves over the limit.
pub(crate) fn check_count(count: usize) -> Result<()> {
    if count <= MAX_CURVES {
        return Ok(());
    }
    Err(Error::limit(format!("`curves` has a `count` of {count}; the limit is {MAX_CURVES}")))
}

/// The curves' boxes, each grown by its share of any pair's tolerance.
fn tree_of(curves: &[Curve], tolerance: f64) -> Result<BoxTree> {
    let most_share = curves.iter().map(Curve::least_share).fold(0.0, f64::max);
    let mut items = memory::with_capacity(curves.len())?;
    for (index, Curve { bounds, .. }) in curves.iter().enumerate() {
        // Twice as much as needed, for rounding.
        let margin = 2.0 * requested(tolerance, bounds.magnitude()).max(most_share * bounds.extent());
        let low = bounds.low.map(|x| (x - margin).next_down());
        let high = bounds.high.map(|x| (x + margin).next_up());
        items.push((Bounds { low, high }, index));
    }
    BoxTree::new(items)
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

/// Neighbours are scattered in the caller's memory. Read together, their cache misses overlap.
fn prefetch<'a>(curves: impl Iterator<Item = &'a Curve<'a>>) {
    let ends = |curve: &Curve| {
        curve.points[0] + curve.points[curve.points.len() - 1] + curve.weight_ratio + curve.bounds.low[0]
    };
    std::hint::black_box(curves.map(ends).sum::<f64>());
}

fn collect(
    curves: &[Curve],
    tolerance: f64,
    threads: usize,
    all: &mut Vec<Hit>,
    progress: parallel::Progress,
) -> Result<()> {
    let tree = tree_of(curves, tolerance)?;
    let all = Mutex::new(all);
    let size = (curves.len() / TASK).clamp(1, TASK);

    let work = |(pair, found): &mut (Hits, Vec<Hit>), first: usize| {
        let places = first..curves.len().min(first + size);
        prefetch(tree.items[places.clone()].iter().map(|item| &curves[item.1]));
        for place in places {
            tree.later_neighbours(place, &mut |other| {
                let a = other.min(tree.items[place].1);
                let b = other.max(tree.items[place].1);
                intersect(&curves[a], &curves[b], tolerance, pair)
                    .map_err(|error| error.within(format_args!("`curves[{a}]` and `curves[{b}]`")))?;
                pair.iter().try_for_each(|hit| memory::push(found, Hit { a, b, ..*hit }))
            })?;
        }

        let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
        memory::reserve(&mut all, found.len())?;
        all.append(found);
        Ok(())
    };
    parallel::share((0..curves.len()).step_by(size), threads, progress, work)
}
