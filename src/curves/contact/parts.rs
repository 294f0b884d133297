//! The connected parts of the contact set within each pair of spans.
//!
//! A part is known by a few samples: its best point, its extremes along each curve, and a point of
//! each stretch that it has on a knot. A part that is proved to be small may have only one.

use super::classify::target::Sample;
use super::pair::Contact;
use crate::error::Result;
use crate::numeric::memory;
use std::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub samples: Range<usize>,
    /// The same for all parts of one region, once they are united.
    pub region: usize,
}

pub(crate) struct Parts<C> {
    pub list: Vec<Part>,
    pub samples: Vec<C>,
}

impl<C> Default for Parts<C> {
    fn default() -> Self {
        Self { list: Vec::new(), samples: Vec::new() }
    }
}

/// Whether these are the samples of a [block](super::block), which covers many pairs of spans.
pub(super) fn is_block(samples: &[Contact]) -> bool {
    samples.iter().any(|sample| sample.spans() != samples[0].spans())
}

impl<C: Sample> Parts<C> {
    #[inline]
    pub fn clear(&mut self) {
        self.list.clear();
        self.samples.clear();
    }

    fn first_open(&self) -> usize {
        self.list.last().map_or(0, |part| part.samples.end)
    }

    /// Adds a sample to the part that is being built, unless it has just been given.
    #[inline]
    pub fn add_sample(&mut self, sample: C) -> Result<()> {
        // Tuning: a repeat that is further back than this does no harm.
        const RECENT: usize = 12;
        let open = &self.samples[self.first_open()..];
        if open.iter().rev().take(RECENT).any(|known| known.is_at(sample)) {
            return Ok(());
        }
        memory::push(&mut self.samples, sample)
    }

    /// Ends the part that is being built, if it has a sample.
    #[inline]
    pub fn finish_part(&mut self) -> Result<()> {
        let samples = self.first_open()..self.samples.len();
        let region = self.list.len();
        if samples.is_empty() { Ok(()) } else { memory::push(&mut self.list, Part { samples, region }) }
    }

    /// Adds a part with these samples, if there are any.
    pub fn add_part(&mut self, samples: impl IntoIterator<Item = C>) -> Result<()> {
        samples.into_iter().try_for_each(|sample| self.add_sample(sample))?;
        self.finish_part()
    }

    /// Drops those of the parts from `first` on whose samples are `unwanted`.
    pub fn drop_parts(&mut self, first: usize, unwanted: impl Fn(&[C]) -> bool) {
        let mut kept = first;
        let mut end = self.list.get(first).map_or(self.samples.len(), |part| part.samples.start);
        for index in first..self.list.len() {
            let samples = self.list[index].samples.clone();
            if !unwanted(&self.samples[samples.clone()]) {
                self.list[kept] = Part { samples: end..end + samples.len(), region: kept };
                self.samples.copy_within(samples, end);
                end = self.list[kept].samples.end;
                kept += 1;
            }
        }
        self.list.truncate(kept);
        self.samples.truncate(end);
    }
}
