//! All the roots.

pub(crate) mod aberth;
pub(crate) mod disc;
pub(crate) mod graded;
pub(crate) mod horner;
pub(crate) mod lanes;
pub(crate) mod pencil;
pub(crate) mod radicals;
pub(crate) mod solve;
pub(crate) mod starts;
