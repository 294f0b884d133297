//! Where two curves are within the tolerance.

pub(crate) mod general;
pub(crate) mod hit;
pub(crate) mod order;
pub(crate) mod planar;
pub(crate) mod regions;
