//! The list that intersections fill.

use crate::curves::contact::hit::{Hit, Passage};
use crate::curves::contact::workspace::Workspace;
use crate::error::Result;
use crate::geometry::vector::Homogeneous;
use crate::numeric::memory;
use std::any::Any;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A range of a curve's parameter on which a [`Region`](crate::Region) stays on the same sides of it. They differ only
/// along the region's edge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
#[non_exhaustive]
pub struct Stretch {
    /// Where it starts.
    pub from: f64,
    /// Where it ends, and the next starts.
    pub to: f64,
    /// What is on the curve's left.
    pub left: Cover,
    /// What is on its right.
    pub right: Cover,
}

/// Whether a region is on one side of a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum Cover {
    /// It is not.
    Outside = 0,
    /// It is.
    Inside = 1,
}

/// Where a hit is on a [`Surface`](crate::Surface), in its domain.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
#[non_exhaustive]
pub struct SurfaceHit {
    /// The first parameter at the hit's `s`.
    pub u: f64,
    /// The second.
    pub v: f64,
    /// The first parameter at the hit's `s_end`.
    pub u_end: f64,
    /// The second.
    pub v_end: f64,
}

/// Working memory of a type that this layer does not know.
type Foreign = dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe;

/// A list of hits, sorted by `a`, `b` and `s`. Each call replaces its contents and keeps its
/// memory, so that ordinary calls allocate nothing. A failed call leaves it empty.
#[derive(Default)]
pub struct Hits {
    pub(super) list: Vec<Hit>,
    passages: Vec<Passage>,
    pub(crate) stretches: Vec<Stretch>,
    on_surface: Vec<SurfaceHit>,
    pub(super) workspace: Workspace,
    /// That of the calls on surfaces.
    foreign: Option<Box<Foreign>>,
    /// The control points of two Bézier curves, in their frame.
    pub(super) control: [Vec<Homogeneous>; 2],
    /// The hits of splines, until they are sorted.
    pub(crate) found: Vec<(Hit, Passage)>,
}

impl Hits {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// How A passes through each hit, in the same order. Only the calls on [`Spline`](crate::Spline)s and rays give
    /// passages; after the others, there are none.
    pub fn passages(&self) -> &[Passage] {
        &self.passages
    }

    /// The stretches that [`Region::clip`](crate::Region::clip) found, in order. After any other call there are none.
    pub fn stretches(&self) -> &[Stretch] {
        &self.stretches
    }

    /// Where each hit is on its [`Surface`](crate::Surface), in the same order. After a call on no surface there are none.
    pub fn on_surface(&self) -> &[SurfaceHit] {
        &self.on_surface
    }

    /// Has `find` use memory that is kept for the next call.
    pub(crate) fn with_memory<M, R>(&mut self, find: impl FnOnce(&mut Self, &mut M) -> R) -> R
    where
        M: Default + Any + Send + Sync + UnwindSafe + RefUnwindSafe,
    {
        let mut kept = self.foreign.take().unwrap_or_else(|| Box::new(M::default()));
        let found =
            find(self, (&mut *kept as &mut dyn Any).downcast_mut().expect("there is one type of memory"));
        self.foreign = Some(kept);
        found
    }

    /// Makes these hits, which are in order, the contents of the empty list.
    pub(crate) fn publish_on_surface(&mut self, found: &[(Hit, Passage, SurfaceHit)]) -> Result<()> {
        memory::reserve(&mut self.list, found.len())?;
        memory::reserve(&mut self.passages, found.len())?;
        memory::reserve(&mut self.on_surface, found.len())?;
        self.list.extend(found.iter().map(|found| found.0));
        self.passages.extend(found.iter().map(|found| found.1));
        self.on_surface.extend(found.iter().map(|found| found.2));
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.list.clear();
        self.passages.clear();
        self.stretches.clear();
        self.on_surface.clear();
        self.found.clear();
    }

    /// Makes those that were `found` the contents of the empty list.
    pub(crate) fn publish_found(&mut self) -> Result<()> {
        memory::reserve(&mut self.list, self.found.len())?;
        memory::reserve(&mut self.passages, self.found.len())?;
        self.found.sort_unstable_by(|a, b| a.0.order(&b.0));
        self.list.extend(self.found.iter().map(|found| found.0));
        self.passages.extend(self.found.iter().map(|found| found.1));
        Ok(())
    }
}

impl Deref for Hits {
    type Target = [Hit];
    fn deref(&self) -> &[Hit] {
        &self.list
    }
}

/// A clone has the hits and all that is known of them, and none of the working memory.
impl Clone for Hits {
    fn clone(&self) -> Self {
        Self {
            list: self.list.clone(),
            passages: self.passages.clone(),
            stretches: self.stretches.clone(),
            on_surface: self.on_surface.clone(),
            ..Self::default()
        }
    }
}

impl<'a> IntoIterator for &'a Hits {
    type Item = &'a Hit;
    type IntoIter = std::slice::Iter<'a, Hit>;
    fn into_iter(self) -> Self::IntoIter {
        self.list.iter()
    }
}

impl std::fmt::Debug for Hits {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.list.fmt(formatter)
    }
}
