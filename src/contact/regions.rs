//! Evidence of contact, and its union into connected regions of the (s, t) square.

use crate::bezier::homogeneous::{Span, Spot};
use crate::error::Result;
use crate::memory;

/// A connected bit of the set within the tolerance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    /// Its best point.
    pub spot: Spot,
    pub s_span: Span,
    pub t_span: Span,
    /// If it lies on an edge of a cell, a name for the edge that the neighbouring cell also gives it.
    pub edge: Option<[u64; 2]>,
    /// A mark of the same region; itself for the one that names the region.
    parent: usize,
}

impl Mark {
    pub fn over(spot: Spot, s_span: Span, t_span: Span) -> Self {
        Self {
            spot,
            s_span: s_span.union(Span::at(spot.s)),
            t_span: t_span.union(Span::at(spot.t)),
            edge: None,
            parent: 0,
        }
    }

    pub fn at(spot: Spot) -> Self {
        Self::over(spot, Span::at(spot.s), Span::at(spot.t))
    }
}

/// A union–find forest of marks.
#[derive(Default)]
pub(crate) struct Regions {
    pub marks: Vec<Mark>,
    edges: Vec<([u64; 2], usize)>,
}

impl Regions {
    pub fn add(&mut self, mark: Mark) -> Result<()> {
        let parent = self.marks.len();
        memory::push(&mut self.marks, Mark { parent, ..mark })
    }

    fn root(&mut self, mut index: usize) -> usize {
        // Parents have lower indices.
        while self.marks[index].parent != index {
            self.marks[index].parent = self.marks[self.marks[index].parent].parent;
            index = self.marks[index].parent;
        }
        index
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.marks[a.max(b)].parent = a.min(b);
    }

    /// Sorts the marks from `first` on, none of which is joined yet, along s. Joins each to those before
    /// it if `touch` holds for the end of theirs and its own start.
    pub fn join_neighbours(&mut self, first: usize, touch: impl Fn(f64, f64) -> bool) {
        self.marks[first..].sort_unstable_by_key(|mark| mark.s_span.start.to_bits());
        let mut reached = 0.0;
        for index in first..self.marks.len() {
            let span = self.marks[index].s_span;
            self.marks[index].parent = if index > first && touch(reached, span.start) {
                self.marks[index - 1].parent
            } else {
                index
            };
            reached = span.end.max(reached);
        }
    }

    /// Joins the marks that share an edge, and gives the marks of each region.
    pub fn finish(&mut self) -> Result<impl Iterator<Item = &[Mark]>> {
        self.edges.clear();
        memory::reserve(&mut self.edges, self.marks.len())?;
        self.edges
            .extend(self.marks.iter().enumerate().filter_map(|(index, mark)| Some((mark.edge?, index))));
        self.edges.sort_unstable();
        for k in 1..self.edges.len() {
            if self.edges[k - 1].0 == self.edges[k].0 {
                self.join(self.edges[k - 1].1, self.edges[k].1);
            }
        }
        for index in 0..self.marks.len() {
            self.marks[index].parent = self.root(index);
        }
        self.marks.sort_unstable_by_key(|mark| (mark.parent, mark.spot.s.to_bits(), mark.spot.t.to_bits()));
        Ok(self.marks.chunk_by(|a, b| a.parent == b.parent))
    }
}
