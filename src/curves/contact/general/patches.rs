//! Patches of the contact set of two spans, and their union into connected parts.

use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::newton::PointPair;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::numeric::memory;

/// Edges connect at this many tolerances: each of the two pieces may stray by the resolution, and that
/// must not cut a part in two.
pub(crate) const EDGE_WIDTH: f64 = 1.0 + 2.0 * RESOLUTION;

/// A connected piece of the contact set, within one cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    /// Its best point.
    pub best: PointPair,
    /// The (s, t) of its two ends, in the order of s.
    ends: [[f64; 2]; 2],
    /// If it lies on an edge of a cell, a name for the edge that the neighbouring cell also gives it.
    pub edge: Option<[u64; 2]>,
    /// A patch of the same part; itself for the one that names the part.
    parent: usize,
}

impl Patch {
    pub fn over(best: PointPair, ends: [[f64; 2]; 2]) -> Self {
        Self { best, ends, edge: None, parent: 0 }
    }

    pub fn on_edge(best: PointPair, edge: [u64; 2]) -> Self {
        Self { edge: Some(edge), ..Self::at(best) }
    }

    pub fn at(best: PointPair) -> Self {
        Self::over(best, [[best.s, best.t]; 2])
    }

    /// The (s, t) of its best point and its ends.
    pub fn points(&self) -> [[f64; 2]; 3] {
        [[self.best.s, self.best.t], self.ends[0], self.ends[1]]
    }

    fn s_range(&self) -> Interval {
        Interval { start: self.ends[0][0], end: self.ends[1][0] }
    }
}

/// A union–find forest of patches.
#[derive(Default)]
pub(crate) struct Forest {
    pub patches: Vec<Patch>,
    edges: Vec<([u64; 2], usize)>,
}

impl Forest {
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
        self.patches[first..].sort_unstable_by_key(|patch| patch.s_range().start.to_bits());
        let mut reached = 0.0;
        for index in first..self.patches.len() {
            let range = self.patches[index].s_range();
            self.patches[index].parent = if index > first && touch(reached, range.start) {
                self.patches[index - 1].parent
            } else {
                index
            };
            reached = range.end.max(reached);
        }
    }

    /// Joins the patches that share an edge, and gives the patches of each part.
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
