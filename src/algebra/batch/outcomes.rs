//! The answers of a batch, kept in chunks that threads fill apart.

use crate::error::{Error, Result};
use crate::numeric::memory;
use std::ops::Range;

/// Problems in one chunk: enough to fill vectors of several degrees, few enough to share out evenly.
pub(super) const CHUNK: usize = 256;

#[derive(Clone, Debug, Default)]
pub(super) struct Chunk<T> {
    pub items: Vec<T>,
    /// By problem: where its items are.
    pub places: Vec<Range<u32>>,
    /// Sorted by problem.
    pub failures: Vec<(usize, Error)>,
}

impl<T: Copy> Chunk<T> {
    #[inline(always)]
    pub fn set(&mut self, problem: usize, items: &[T]) -> Result<()> {
        memory::reserve(&mut self.items, items.len())?;
        self.places[problem] = self.items.len() as u32..(self.items.len() + items.len()) as u32;
        self.items.extend_from_slice(items);
        Ok(())
    }
}

/// The outcome of each problem of a batch.
#[derive(Clone, Debug)]
pub struct Batch<T> {
    pub(super) chunks: Vec<Chunk<T>>,
    pub(super) len: usize,
}

impl<T> Batch<T> {
    /// The number of problems.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no problems.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The answer to each problem in turn, or why it has none.
    pub fn iter(&self) -> BatchIter<'_, T> {
        BatchIter { batch: self, indices: 0..self.len }
    }

    /// The answer to problem `index`, or why it has none.
    #[inline]
    pub fn get(&self, index: usize) -> Result<&[T]> {
        if index >= self.len {
            return Err(Error::invalid(format!("`index` is {index}, but there are {} problems", self.len)));
        }
        let chunk = &self.chunks[index / CHUNK];
        let problem = index % CHUNK;
        match chunk.failures.binary_search_by_key(&problem, |failure| failure.0) {
            Ok(place) => Err(chunk.failures[place].1.clone()),
            Err(_) => {
                Ok(&chunk.items[chunk.places[problem].start as usize..chunk.places[problem].end as usize])
            }
        }
    }
}

/// The outcomes of a [`Batch`], in order.
#[derive(Clone, Debug)]
pub struct BatchIter<'a, T> {
    batch: &'a Batch<T>,
    indices: Range<usize>,
}

impl<'a, T> Iterator for BatchIter<'a, T> {
    type Item = Result<&'a [T]>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().map(|index| self.batch.get(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T> ExactSizeIterator for BatchIter<'_, T> {}

impl<'a, T> IntoIterator for &'a Batch<T> {
    type Item = Result<&'a [T]>;
    type IntoIter = BatchIter<'a, T>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
