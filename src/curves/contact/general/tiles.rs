//! Tiles of the contact set of two spans, and their union into connected parts.

use crate::curves::bezier::subdivision::RESOLUTION;
use crate::curves::contact::newton::PointPair;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::numeric::memory;
use crate::numeric::sort;

/// Edges connect at this many tolerances: each of the two pieces may stray by the resolution, and that
/// must not cut a part in two.
pub(crate) const EDGE_WIDTH: f64 = 1.0 + 2.0 * RESOLUTION;

/// A connected piece of the contact set, within one cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tile {
    /// Its best point.
    pub best: PointPair,
    /// The (s, t) of its two ends, in the order of s.
    ends: [[f64; 2]; 2],
    /// If it lies on an edge of a cell, a name for the edge that the neighbouring cell also gives it.
    pub edge: Option<[u64; 2]>,
    /// A tile of the same part; itself for the one that names the part.
    parent: usize,
}

impl Tile {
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

/// A union–find forest of tiles.
#[derive(Default)]
pub(crate) struct Forest {
    pub tiles: Vec<Tile>,
    edges: Vec<([u64; 2], usize)>,
}

impl Forest {
    pub fn add(&mut self, tile: Tile) -> Result<()> {
        let parent = self.tiles.len();
        memory::push(&mut self.tiles, Tile { parent, ..tile })
    }

    fn root(&mut self, mut index: usize) -> usize {
        // Parents have lower indices.
        while self.tiles[index].parent != index {
            self.tiles[index].parent = self.tiles[self.tiles[index].parent].parent;
            index = self.tiles[index].parent;
        }
        index
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let a = self.root(a);
        let b = self.root(b);
        self.tiles[a.max(b)].parent = a.min(b);
    }

    /// Sorts the tiles from `first` on, none of which is joined yet, along s. Joins each to those before
    /// it if `touch` holds for the end of theirs and its own start.
    pub fn join_neighbours(&mut self, first: usize, touch: impl Fn(f64, f64) -> bool) {
        sort::sort_in_place_by_key(&mut self.tiles[first..], |tile| tile.s_range().start.to_bits());
        let mut reached = 0.0;
        for index in first..self.tiles.len() {
            let range = self.tiles[index].s_range();
            self.tiles[index].parent = if index > first && touch(reached, range.start) {
                self.tiles[index - 1].parent
            } else {
                index
            };
            reached = range.end.max(reached);
        }
    }

    /// Joins the tiles that share an edge, and gives the tiles of each part.
    pub fn finish(&mut self) -> Result<impl Iterator<Item = &[Tile]>> {
        self.edges.clear();
        memory::reserve(&mut self.edges, self.tiles.len())?;
        self.edges
            .extend(self.tiles.iter().enumerate().filter_map(|(index, tile)| Some((tile.edge?, index))));
        sort::sort_in_place_by_key(&mut self.edges, |&edge| edge);
        for k in 1..self.edges.len() {
            if self.edges[k - 1].0 == self.edges[k].0 {
                self.join(self.edges[k - 1].1, self.edges[k].1);
            }
        }

        for index in 0..self.tiles.len() {
            self.tiles[index].parent = self.root(index);
        }
        sort::sort_in_place_by_key(&mut self.tiles, |tile| {
            (tile.parent, tile.best.s.to_bits(), tile.best.t.to_bits())
        });
        Ok(self.tiles.chunk_by(|a, b| a.parent == b.parent))
    }
}
