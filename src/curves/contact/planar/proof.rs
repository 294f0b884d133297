//! How the planar search gives way.

use crate::numeric::memory;

/// The search gives way: it has met something that it cannot prove, or has run out of room.
pub(super) struct Unproved;

/// A step of the proof.
pub(super) type Proof<T = ()> = Result<T, Unproved>;

#[inline]
pub(super) fn require(condition: bool) -> Proof {
    if condition { Ok(()) } else { Err(Unproved) }
}

/// Without memory it gives way too, and the general path then reports that.
#[inline]
pub(super) fn keep<T>(list: &mut Vec<T>, item: T) -> Proof {
    memory::push(list, item).map_err(|_| Unproved)
}
