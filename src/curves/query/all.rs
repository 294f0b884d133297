//! Every pair of a set of curves, through a hierarchy of boxes.

use super::hits::Hits;
use super::intersect::intersect;
use super::splines::check_is_curve;
use crate::curves::bezier::view::Curve;
use crate::curves::contact::hit::{Hit, Passage};
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Name, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::{check_tolerance, requested};
use crate::geometry::tree::{NearPairs, Next, Node, sort_in_space};
use crate::numeric::{memory, parallel};
use std::borrow::Borrow;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

const MAX_CURVES: usize = 100_000_000;
/// A task is at most this many curves, and there are at least this many tasks if there can be.
const TASK: usize = 256;
/// Tuning: in a dense set the callback also runs after this much work, a few milliseconds' worth. The work of a
/// pair is the product of its numbers of control points.
const WORK_PER_CHECKPOINT: usize = 1 << 15;

/// Refuses a number of curves over the limit. `name` is the caller's for the list.
pub(crate) fn check_count(count: usize, name: &str) -> Result<()> {
    if count <= MAX_CURVES {
        return Ok(());
    }
    Err(Error::limit(format!("`{name}` has a `count` of {count}; the limit is {MAX_CURVES}")))
}

/// What sets the tolerance of a curve's pairs.
struct Outline {
    bounds: Bounds,
    dimension: usize,
    magnitude: f64,
    /// The size of its largest span, and the least tolerance as a share of that.
    extent: f64,
    least_share: f64,
}

/// A list of Bézier curves, or of splines.
trait Set: Sync {
    const NAME: &str;
    type Found: Send;
    fn count(&self) -> usize;
    fn points(&self, index: usize) -> usize;
    fn outline(&self, index: usize) -> Outline;
    /// Some of a curve's data, so that reading it brings the curve into the cache.
    fn touch(&self, index: usize) -> f64;
    /// Appends the hits of curves `a` and `b`.
    fn intersect(
        &self,
        a: usize,
        b: usize,
        tolerance: f64,
        pair: &mut Hits,
        found: &mut Vec<Self::Found>,
    ) -> Result<()>;
}

impl Set for [Curve<'_>] {
    const NAME: &'static str = "curves";
    type Found = Hit;

    fn count(&self) -> usize {
        self.len()
    }

    fn points(&self, index: usize) -> usize {
        self[index].count
    }

    fn outline(&self, index: usize) -> Outline {
        let Curve { bounds, dimension, .. } = self[index];
        Outline {
            bounds,
            dimension,
            magnitude: bounds.magnitude(),
            extent: bounds.extent(),
            least_share: self[index].least_share(),
        }
    }

    fn touch(&self, index: usize) -> f64 {
        let curve = &self[index];
        curve.points[0] + curve.points[curve.points.len() - 1] + curve.weight_ratio + curve.bounds.low[0]
    }

    fn intersect(
        &self,
        a: usize,
        b: usize,
        tolerance: f64,
        pair: &mut Hits,
        found: &mut Vec<Hit>,
    ) -> Result<()> {
        intersect(&self[a], &self[b], tolerance, pair)?;
        pair.iter().try_for_each(|hit| memory::push(found, Hit { a, b, ..*hit }))
    }
}

struct Splines<'a, S>(&'a [S]);

impl<S: Borrow<Spline> + Sync> Set for Splines<'_, S> {
    const NAME: &'static str = "splines";
    type Found = (Hit, Passage);

    fn count(&self) -> usize {
        self.0.len()
    }

    fn points(&self, index: usize) -> usize {
        self.0[index].borrow().path(1.0).control.len()
    }

    fn outline(&self, index: usize) -> Outline {
        let spline: &Spline = self.0[index].borrow();
        let Spline { magnitude, span_extent: extent, least_share, .. } = *spline;
        Outline { bounds: *spline.bounds(), dimension: spline.dimension(), magnitude, extent, least_share }
    }

    fn touch(&self, index: usize) -> f64 {
        self.0[index].borrow().bounds().low[0]
    }

    fn intersect(
        &self,
        a: usize,
        b: usize,
        tolerance: f64,
        pair: &mut Hits,
        found: &mut Vec<Self::Found>,
    ) -> Result<()> {
        pair.clear();
        pair.find([self.0[a].borrow(), self.0[b].borrow()], tolerance, false)?;
        pair.found.iter().try_for_each(|&(hit, passage)| memory::push(found, (Hit { a, b, ..hit }, passage)))
    }
}

/// The index of the curve at each leaf, and the tree of their boxes. Each is grown by its share of any pair's tolerance.
fn tree_of(set: &(impl Set + ?Sized), tolerance: f64) -> Result<(Vec<usize>, Vec<Bounds>)> {
    let outlines = (0..set.count()).map(|index| set.outline(index));
    let most_share = outlines.clone().map(|outline| outline.least_share).fold(0.0, f64::max);
    let mut items = memory::with_capacity(set.count())?;
    for (index, Outline { bounds, magnitude, extent, .. }) in outlines.enumerate() {
        // Twice as much as needed, for rounding.
        let margin = 2.0 * requested(tolerance, magnitude).max(most_share * extent);
        let low = bounds.low.map(|x| (x - margin).next_down());
        let high = bounds.high.map(|x| (x + margin).next_up());
        items.push((Bounds { low, high }, index));
    }
    sort_in_space(&mut items);

    let mut boxes = memory::filled(2 * items.len() - 1, items[0].0)?;
    Node::root(items.len()).build(&mut boxes, &mut |leaf| items[leaf].0);
    let mut indices = memory::with_capacity(items.len())?;
    indices.extend(items.iter().map(|item| item.1));
    Ok((indices, boxes))
}

/// Checks a set, and appends the hits of all its pairs to `all`, in no order.
fn collect<S: Set + ?Sized>(
    set: &S,
    tolerance: f64,
    threads: usize,
    all: &mut Vec<S::Found>,
    progress: parallel::Progress,
) -> Result<()> {
    let name = S::NAME;
    let count = set.count();
    check_count(count, name)?;
    check_tolerance(tolerance)?;
    if let Some(index) = (1..count).find(|&index| set.outline(index).dimension != set.outline(0).dimension) {
        return Err(Error::invalid(format!("`{name}[{index}]` and `{name}[0]` have different dimensions")));
    }
    if count < 2 {
        return Ok(());
    }

    let (indices, boxes) = tree_of(set, tolerance)?;
    let all = Mutex::new(all);
    let size = (count / TASK).clamp(1, TASK);
    let work = |(pair, found): &mut (Hits, Vec<S::Found>), first: usize, checkpoint: parallel::Checkpoint| {
        // Neighbours are scattered in the caller's memory. Read together, their cache misses overlap.
        let places = first..count.min(first + size);
        std::hint::black_box(indices[places.clone()].iter().map(|&index| set.touch(index)).sum::<f64>());

        // The task has the pairs whose first leaf is one of its own.
        let mut work_done = 0usize;
        let visit = |[own, other]: [Node; 2]| {
            if !own.meets(&places) || own.len() + other.len() > 2 || own == other {
                return Ok(if own.meets(&places) { Next::Open } else { Next::Done });
            }
            let [own, other] = [indices[own.first], indices[other.first]];
            let [a, b] = [own.min(other), own.max(other)];
            work_done = work_done.saturating_add(set.points(a).saturating_mul(set.points(b)));
            if work_done >= WORK_PER_CHECKPOINT {
                work_done = 0;
                checkpoint()?;
            }
            set.intersect(a, b, tolerance, pair, found)
                .map_err(|error| error.within(format_args!("`{name}[{a}]` and `{name}[{b}]`")))?;
            Ok(Next::Done)
        };
        NearPairs { boxes: [&boxes; 2], reach: 0.0, is_self: true, visit }.run()?;

        let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
        memory::reserve(&mut all, found.len())?;
        all.append(found);
        Ok(())
    };
    parallel::share((0..count).step_by(size), threads, progress, work)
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
    let mut search = || {
        collect(curves, tolerance, threads, &mut hits.list, &mut progress)?;
        hits.list.sort_unstable_by(Hit::order);
        progress(1.0).continue_value().ok_or_else(parallel::cancelled)
    };
    search().inspect_err(|_| hits.clear())
}

impl Spline {
    /// Finds the contacts of every pair a < b of a list of splines, or of references to them: bit for bit
    /// those that [`Self::intersect`] gives, with their passages. `threads` is as for [`intersect_all`].
    pub fn intersect_all<S: Borrow<Self> + Sync>(
        splines: &[S],
        tolerance: f64,
        threads: usize,
        hits: &mut Hits,
    ) -> Result<()> {
        Self::intersect_all_with_progress(splines, tolerance, threads, hits, |_| ControlFlow::Continue(()))
    }

    /// As [`Self::intersect_all`], with a callback as for [`intersect_all_with_progress`].
    pub fn intersect_all_with_progress<S: Borrow<Self> + Sync>(
        splines: &[S],
        tolerance: f64,
        threads: usize,
        hits: &mut Hits,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<()> {
        hits.clear();
        let mut search = || {
            splines
                .first()
                .map_or(Ok(()), |first| check_is_curve(first.borrow(), Name("splines", Some(0))))?;
            collect(&Splines(splines), tolerance, threads, &mut hits.found, &mut progress)?;
            hits.publish_found()?;
            progress(1.0).continue_value().ok_or_else(parallel::cancelled)
        };
        search().inspect_err(|_| hits.clear())
    }
}
