//! Storage for a square matrix.

use crate::error::Result;
use crate::numeric::memory;
use std::ops::{Index, IndexMut};

/// Indexed by (row, column), and stored column after column.
pub(crate) struct Square {
    pub size: usize,
    pub entries: Vec<f64>,
}

impl Square {
    pub fn zeros(size: usize) -> Result<Self> {
        Ok(Self { size, entries: memory::filled(size * size, 0.0)? })
    }
}

impl Index<(usize, usize)> for Square {
    type Output = f64;
    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        debug_assert!(row < self.size);
        &self.entries[column * self.size + row]
    }
}

impl IndexMut<(usize, usize)> for Square {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        debug_assert!(row < self.size);
        &mut self.entries[column * self.size + row]
    }
}
