//! Patches of the contact set, and their union into connected regions.

use super::newton::PointPair;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::memory;

/// A connected part of the contact set, within one cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    /// Its best point.
    pub best: PointPair,
    pub s_range: Interval,
    pub t_range: Interval,
    /// If it lies on an edge of a cell, a name for the edge that the neighbouring cell also gives it.
    pub edge: Option<[u64; 2]>,
    /// A patch of the same region; itself for the one that names the region.
    parent: usize,
}

impl Patch {
    pub fn over(best: PointPair, s_range: Interval, t_range: Interval) -> Self {
        Self {
            best,
            s_range: s_range.union(Interval::at(best.s)),
            t_range: t_range.union(Interval::at(best.t)),
            edge: None,
            parent: 0,
        }
    }

    pub fn on_edge(best: PointPair, edge: [u64; 2]) -> Self {
        Self { edge: Some(edge), ..Self::at(best) }
    }

    pub fn at(best: PointPair) -> Self {
        Self::over(best, Interval::at(best.s), Interval::at(best.t))
    }
}

/// A union–find forest of patches.
#[derive(Default)]
pub(crate) struct Regions {
    pub patches: Vec<Patch>,
    edges: Vec<([u64; 2], usize)>,
}

impl Regions {
    pub fn add(&mut self, patch: Patch) -> Result<()> {
        let parent = self.patches.len();
        memory::push(&mut self.patches, Patch { parent, ..patch })
    }

    fn root(&mut self, mut index: usize) -> usize {
        // Parents have lower indices.
        while self.patches[index].parent != index {
            self.patches[index].parent = self.patches[self.patches[index].parent].parent;
            index = self.patches[index].parent;
        }
        index
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let a = self.root(a);
        let b = self.root(b);
        self.patches[a.max(b)].parent = a.min(b);
    }

    /// Sorts the patches from `first` on, none of which is joined yet, along s. Joins each to those before
    /// it if `touch` holds for the end of theirs and its own start.
    pub fn join_neighbours(&mut self, first: usize, touch: impl Fn(f64, f64) -> bool) {
        self.patches[first..].sort_unstable_by_key(|patch| patch.s_range.start.to_bits());
        let mut reached = 0.0;
        for index in first..self.patches.len() {
            let range = self.patches[index].s_range;
            self.patches[index].parent = if index > first && touch(reached, range.start) {
                self.patches[index - 1].parent
            } else {
                index
            };
            reached = range.end.max(reached);
        }
    }

    /// Joins the patches that share an edge, and gives the patches of each region.
    pub fn finish(&mut self) -> Result<impl Iterator<Item = &[Patch]>> {
        self.edges.clear();
        memory::reserve(&mut self.edges, self.patches.len())?;
        self.edges
            .extend(self.patches.iter().enumerate().filter_map(|(index, patch)| Some((patch.edge?, index))));
        self.edges.sort_unstable();
        for k in 1..self.edges.len() {
            if self.edges[k - 1].0 == self.edges[k].0 {
                self.join(self.edges[k - 1].1, self.edges[k].1);
            }
        }

        for index in 0..self.patches.len() {
            self.patches[index].parent = self.root(index);
        }
        self.patches
            .sort_unstable_by_key(|patch| (patch.parent, patch.best.s.to_bits(), patch.best.t.to_bits()));
        Ok(self.patches.chunk_by(|a, b| a.parent == b.parent))
    }
}
