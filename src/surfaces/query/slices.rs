//! Many parallel planes against a set of surfaces.

use super::section::{Accuracy, middle_of};
use crate::curves::query::all::check_count;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Vector, check_coordinates};
use crate::numeric::linalg::float::largest;
use crate::numeric::sort::sort_in_place;
use crate::numeric::{memory, parallel};
use crate::surfaces::section::result::Section;
use crate::surfaces::surface::prepared::{Surface, checked_direction};
use std::borrow::Borrow;
use std::ops::ControlFlow;

/// Parallel planes, and how closely surfaces are cut by them.
#[derive(Clone, Copy, Debug)]
pub struct Slicing<'a> {
    /// Heights are measured from here.
    pub origin: [f64; 3],
    /// The planes' normal, of any length.
    pub normal: [f64; 3],
    /// Of each plane, in model units and in any order.
    pub heights: &'a [f64],
    /// As for [`Surface::intersect`].
    pub tolerance: f64,
    /// As for [`Surface::intersect_with_fit`].
    pub fit: f64,
}

/// Where one plane meets one surface.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Slice {
    /// The index of the plane's height.
    pub plane: usize,
    /// The index of the surface.
    pub surface: usize,
    /// It is not empty.
    pub section: Section,
}

fn slice_all(
    surfaces: &[&Surface],
    slicing: &Slicing,
    threads: usize,
    progress: parallel::Progress,
) -> Result<Vec<Slice>> {
    let (origin, normal) =
        (Vector::checked(slicing.origin, "origin")?, checked_direction(slicing.normal, "normal")?);
    let (heights, accuracy) = (slicing.heights, Accuracy::new(slicing.tolerance, slicing.fit)?);
    check_count(heights.len(), "heights")?;
    check_coordinates(heights, "heights")?;
    let mut rising = memory::with_capacity(heights.len())?;
    rising.extend(0..heights.len());
    sort_in_place(&mut rising, |&a, &b| heights[a].total_cmp(&heights[b]));

    // Each surface is cut only by the planes that reach its box.
    let (mut slices, magnitude) = (Vec::new(), 2.0 * (origin.max_norm() + largest(heights)));
    for (index, surface) in surfaces.iter().enumerate() {
        let radius =
            0.5 * surface.bounds.diagonal().dot(normal.abs()) + 2.0 * accuracy.of(&[surface], magnitude)[0];
        let range = Interval::around((middle_of(&surface.bounds) - origin).dot(normal), radius);
        let later = &rising[rising.partition_point(|&plane| heights[plane] < range.start)..];
        for &plane in later.iter().take_while(|&&plane| heights[plane] <= range.end) {
            memory::push(&mut slices, Slice { plane, surface: index, section: Section::default() })?;
        }
    }
    sort_in_place(&mut slices, |a, b| (a.plane, a.surface).cmp(&(b.plane, b.surface)));

    parallel::share(
        slices.iter_mut().enumerate(),
        threads,
        progress,
        |(): &mut (), (index, Slice { plane, surface, section }), _| {
            memory::ensure_headroom_at(index)?;
            let found = surfaces[*surface].cut(origin + normal * heights[*plane], normal, accuracy);
            found
                .map(|found| *section = found)
                .map_err(|error| error.within(format_args!("`heights[{plane}]` and `surfaces[{surface}]`")))
        },
    )?;
    slices.retain(|slice| !slice.section.vertices.is_empty() || slice.section.overlap.is_some());
    Ok(slices)
}

impl Surface {
    /// Cuts each of `surfaces`, or of references to them, with each plane of a `slicing`. The slices that are not empty are
    /// sorted by plane and then by surface. `threads` is as for [`intersect_all`](crate::intersect_all).
    pub fn slice<S: Borrow<Self>>(surfaces: &[S], slicing: &Slicing, threads: usize) -> Result<Vec<Slice>> {
        Self::slice_with_progress(surfaces, slicing, threads, |_| ControlFlow::Continue(()))
    }

    /// As [`Self::slice`], with a callback as for [`intersect_all_with_progress`](crate::intersect_all_with_progress).
    pub fn slice_with_progress<S: Borrow<Self>>(
        surfaces: &[S],
        slicing: &Slicing,
        threads: usize,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Vec<Slice>> {
        check_count(surfaces.len(), "surfaces")?;
        let mut list = memory::with_capacity(surfaces.len())?;
        list.extend(surfaces.iter().map(Borrow::borrow));
        let slices = slice_all(&list, slicing, threads, &mut progress)?;
        progress(1.0).continue_value().map(|()| slices).ok_or_else(parallel::cancelled)
    }
}
