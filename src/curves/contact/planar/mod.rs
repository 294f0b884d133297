//! The quick path, which works in the plane.
//!
//! `search` cuts the (s, t) square into `cell`s. `crossing` takes them eight at a time, on the vector
//! form of each `curve` (`centred`, for a cubic), and by their `hulls` proves them empty or finds their one
//! crossing. Cells that stay open are quartered, unless a `tangency` or a joint is proved to be the only contact
//! in a box round them: it is then `isolated`. Curves in space are searched in a `projection`.

mod cell;
mod centred;
mod crossing;
mod curve;
mod hulls;
mod isolated;
pub(crate) mod projection;
mod proof;
pub(crate) mod search;
mod tangency;
