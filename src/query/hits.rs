//! The list that intersections fill.

use crate::contact::hit::Hit;
use crate::contact::workspace::Workspace;
use std::ops::Deref;

/// A list of hits, sorted by `a`, `b` and `s`. Each call replaces its contents and keeps its
/// memory, so that ordinary calls allocate nothing. A failed call leaves it empty.
#[derive(Default)]
pub struct Hits {
    pub(super) list: Vec<Hit>,
    pub(super) workspace: Workspace,
}

impl Hits {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn clear(&mut self) {
        self.list.clear();
    }
}

impl Deref for Hits {
    type Target = [Hit];
    fn deref(&self) -> &[Hit] {
        &self.list
    }
}

impl std::fmt::Debug for Hits {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.list.fmt(formatter)
    }
}
