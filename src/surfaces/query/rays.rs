//! Many rays against many surfaces, under one tree.

use super::curve::{Workspace, ray_within};
use crate::curves::contact::hit::Hit;
use crate::curves::query::all::check_count;
use crate::curves::query::hits::Hits;
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::frame::check_tolerance;
use crate::geometry::tree::{Next, Node, sort_in_space};
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::sort::sort_in_place;
use crate::numeric::{memory, parallel};
use crate::surfaces::contact::report::Found;
use crate::surfaces::surface::prepared::{Surface, checked_direction};
use std::borrow::Borrow;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

/// A task is at most this many rays, and there are at least this many tasks if there can be.
const TASK: usize = 64;
/// Tuning: within a task the callback also runs after this many pairs, a few milliseconds' worth.
const PAIRS_PER_CHECKPOINT: usize = 512;

/// `origin` + s·`direction`, for s from 0 on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Ray {
    /// Where it starts.
    pub origin: [f64; 3],
    /// Of any length but 0.
    pub direction: [f64; 3],
}

/// The surfaces in the order of their tree, and its boxes.
struct Scenery<'a> {
    leaves: Vec<(usize, &'a Surface)>,
    boxes: Vec<Bounds>,
}

impl<'a> Scenery<'a> {
    /// Each box is grown by twice the tolerance that its surface has for any ray from within `origins`.
    fn new(surfaces: &[&'a Surface], origins: Bounds, tolerance: f64) -> Result<Self> {
        let mut items = memory::with_capacity(surfaces.len())?;
        items.extend(surfaces.iter().zip(0..).map(|(surface, index)| {
            let margins = [origins.low, origins.high]
                .map(|corner| surface.tolerance_for_ray(Coordinates(corner), tolerance));
            (surface.bounds.grown(2.0 * margins[0].max(margins[1])), index)
        }));
        sort_in_space(&mut items);
        let mut boxes = memory::filled(2 * items.len() - 1, items[0].0)?;
        Node::root(items.len()).build(&mut boxes, &mut |leaf| items[leaf].0);
        let mut leaves = memory::with_capacity(items.len())?;
        leaves.extend(items.iter().map(|item| (item.1, surfaces[item.1])));
        Ok(Self { leaves, boxes })
    }

    /// Adds the hits of ray `a`, in order. It calls `before_pair` before it works on any surface.
    fn cast(
        &self,
        a: usize,
        ray: &Ray,
        tolerance: f64,
        workspace: &mut Workspace,
        before_pair: parallel::Checkpoint,
    ) -> Result<()> {
        let [origin, direction] = [ray.origin, ray.direction].map(Coordinates);
        let (heading, first) = (direction / direction.max_norm(), workspace.found.len());
        Node::root(self.leaves.len()).descend(&mut |node| {
            if ray_within(&self.boxes[node.index], origin, heading).is_none() {
                return Ok(Next::Done);
            }
            if node.is_leaf() {
                before_pair()?;
                let ((b, surface), before) = (self.leaves[node.first], workspace.found.len());
                let found = surface.find_on_ray(origin, direction, tolerance, workspace);
                found.map_err(|error| error.within(format_args!("`rays[{a}]` and `surfaces[{b}]`")))?;
                workspace.found[before..].iter_mut().for_each(|found| found.0 = Hit { a, b, ..found.0 });
            }
            Ok(Next::Open)
        })?;
        sort_in_place(&mut workspace.found[first..], |own, other| {
            own.0.s.total_cmp(&other.0.s).then(own.0.b.cmp(&other.0.b))
        });
        Ok(())
    }
}

fn cast_all(
    surfaces: &[&Surface],
    rays: &[Ray],
    tolerance: f64,
    threads: usize,
    hits: &mut Hits,
    progress: parallel::Progress,
) -> Result<()> {
    check_count(rays.len(), "rays")?;
    check_tolerance(tolerance)?;
    for (index, ray) in rays.iter().enumerate() {
        let checked =
            Vector::checked(ray.origin, "origin").and(checked_direction(ray.direction, "direction"));
        checked.map_err(|error| error.within(format_args!("`rays[{index}]`")))?;
    }
    if surfaces.is_empty() || rays.is_empty() {
        return Ok(());
    }

    let scenery =
        Scenery::new(surfaces, Bounds::of(rays.iter().map(|ray| Coordinates(ray.origin))), tolerance)?;
    let size = (rays.len() / TASK).clamp(1, TASK);
    let of_tasks = Mutex::new(memory::filled::<Vec<Found>>(rays.len().div_ceil(size), Vec::new())?);
    parallel::share(
        rays.chunks(size).enumerate(),
        threads,
        progress,
        |workspace: &mut Workspace, (task, rays), checkpoint| {
            let mut pairs = 0usize;
            let mut before_pair = || {
                pairs += 1;
                if pairs.is_multiple_of(PAIRS_PER_CHECKPOINT) { checkpoint() } else { Ok(()) }
            };
            workspace.found.clear();
            for (index, ray) in rays.iter().enumerate() {
                scenery.cast(task * size + index, ray, tolerance, workspace, &mut before_pair)?;
            }
            memory::ensure_headroom_at(task)?;
            let found = memory::copied(&workspace.found)?;
            of_tasks.lock().unwrap_or_else(PoisonError::into_inner)[task] = found;
            Ok(())
        },
    )?;
    let of_tasks = of_tasks.into_inner().unwrap_or_else(PoisonError::into_inner);
    of_tasks.into_iter().try_for_each(|found| hits.publish_on_surface(&found))
}

impl Surface {
    /// Finds the contacts of each of `rays` with each of `surfaces`, or of references to them: bit for bit those that
    /// [`Self::intersect_ray`] gives. A hit has the index of its ray as `a` and of its surface as `b`. They are sorted by
    /// ray and then by `s`, so a ray's first is its nearest. `threads` is as for [`intersect_all`](crate::intersect_all).
    pub fn intersect_rays<S: Borrow<Self>>(
        surfaces: &[S],
        rays: &[Ray],
        tolerance: f64,
        threads: usize,
        hits: &mut Hits,
    ) -> Result<()> {
        Self::intersect_rays_with_progress(surfaces, rays, tolerance, threads, hits, |_| {
            ControlFlow::Continue(())
        })
    }

    /// As [`Self::intersect_rays`], with a callback as for [`intersect_all_with_progress`](crate::intersect_all_with_progress).
    pub fn intersect_rays_with_progress<S: Borrow<Self>>(
        surfaces: &[S],
        rays: &[Ray],
        tolerance: f64,
        threads: usize,
        hits: &mut Hits,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<()> {
        hits.clear();
        let mut search = || {
            check_count(surfaces.len(), "surfaces")?;
            let mut list = memory::with_capacity(surfaces.len())?;
            list.extend(surfaces.iter().map(Borrow::borrow));
            cast_all(&list, rays, tolerance, threads, hits, &mut progress)?;
            progress(1.0).continue_value().ok_or_else(parallel::cancelled)
        };
        search().inspect_err(|_| hits.clear())
    }
}
