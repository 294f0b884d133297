//! Allocation that reports failure. Rust's own aborts the process.
//!
//! Whatever grows faster than the degree, or with a count, is allocated here. Each large
//! allocation also proves that there is room for the small ones that follow it.

use crate::error::{Error, Result};

/// Below this many bytes a request counts as small.
const LARGE: usize = 64 << 10;
/// Room for a hundred vectors of the highest degree.
const HEADROOM: usize = 2 << 20;

/// Covers the vectors of linear size that a polynomial problem holds at once.
pub(crate) const BYTES_PER_COEFFICIENT: usize = 128;

/// Fails unless `bytes` could be allocated now, with room to spare.
#[inline]
pub(crate) fn ensure(bytes: usize) -> Result<()> {
    if bytes < LARGE { Ok(()) } else { probe(bytes.saturating_add(HEADROOM)) }
}

pub(crate) fn ensure_headroom() -> Result<()> {
    probe(HEADROOM)
}

/// For a loop that keeps a few small allocations each time round, and is at this `index`.
pub(crate) fn ensure_headroom_at(index: usize) -> Result<()> {
    const ROUNDS: usize = 16;
    if index % ROUNDS == ROUNDS - 1 { ensure_headroom() } else { Ok(()) }
}

fn probe(bytes: usize) -> Result<()> {
    let mut block = Vec::<u8>::new();
    block.try_reserve_exact(bytes).map_err(|_| Error::out_of_memory())?;
    std::hint::black_box(&mut block);
    Ok(())
}

/// Makes room for `additional` more items.
#[inline]
pub(crate) fn reserve<T>(items: &mut Vec<T>, additional: usize) -> Result<()> {
    if items.capacity() - items.len() >= additional {
        return Ok(());
    }
    items.try_reserve(additional).map_err(|_| Error::out_of_memory())?;
    if items.capacity() * size_of::<T>() < LARGE { Ok(()) } else { ensure_headroom() }
}

#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

#[inline]
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, capacity)?;
    Ok(items)
}

#[inline]
pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

#[inline]
pub(crate) fn resize<T: Clone>(items: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    reserve(items, len.saturating_sub(items.len()))?;
    items.resize(len, value);
    Ok(())
}

pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = with_capacity(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// Lends `len` zeros, from the stack when they are few.
#[inline(always)]
pub(crate) fn with_scratch<R>(len: usize, work: impl FnOnce(&mut [f64]) -> R) -> R {
    let (mut tiny, mut small, mut medium, mut large);
    work(if len <= 48 {
        tiny = [0.0; 48];
        &mut tiny[..len]
    } else if len <= 192 {
        small = [0.0; 192];
        &mut small[..len]
    } else if len <= 320 {
        medium = [0.0; 320];
        &mut medium[..len]
    } else {
        large = vec![0.0; len];
        &mut large
    })
}
