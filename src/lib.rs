//! The approximate GCD of polynomials in a Bernstein basis, and the intersection of Bézier curves, splines and surfaces.
//!
//! | To find | Call |
//! |---|---|
//! | the common factor of noisy polynomials | [`gcd()`], [`gcd_many`], [`gcd_of`], [`gcd_batch`] |
//! | roots, with their multiplicities | [`find_roots`], [`real_roots`], [`find_roots_batch`] |
//! | where Bézier curves cross, touch or overlap | [`intersect`], [`self_intersect`], [`intersect_all`] |
//! | a point's parameter, cusps, a lower degree | [`invert_point`], [`cusps`], [`simplify`] |
//! | the contacts of NURBS, arcs and paths | [`Spline::intersect`], [`Spline::intersect_plane`] |
//! | nearest points, distances, and what is inside | [`Spline::nearest`], [`Spline::distance`], [`Spline::winding`] |
//! | loops across gaps, and the parts of a curve that they enclose | [`Spline::join`], [`Region::classify`], [`Region::clip`] |
//! | points, curves and rays against a surface | [`Surface::nearest`], [`Spline::intersect_surface`], [`Surface::intersect_ray`] |
//!
//! A polynomial is a slice of coefficients; [`Options`] gives its basis and its tolerance, and
//! [`Polynomial`] does arithmetic. The default feature `capi` adds the C ABI of `agcd.h`.
#![deny(unsafe_code)]
#![warn(missing_docs)]

// Each module uses only those above it.
mod error;

mod numeric;

mod algebra;

mod geometry;

mod curves;

mod surfaces;

#[cfg(feature = "capi")]
mod ffi;

// The unit tests share the inputs and the exact checks of the other tests, which name this crate.
#[cfg(test)]
extern crate self as agcd;
#[cfg(test)]
#[path = "../tests/common/mod.rs"]
mod common;
#[cfg(test)]
mod side_by_side;

#[cfg(agcd_switches)]
pub use numeric::quick_path::{QuickPath, switch::without};

pub use algebra::batch::calls::{find_roots_batch, gcd_batch};
pub use algebra::batch::outcomes::{Batch, BatchIter};
pub use algebra::fit::options::{Options, Tolerance, Weighting};
pub use algebra::gcd::result::{Gcd, gcd, gcd_many, gcd_of};
pub use algebra::multiple::find_roots::find_roots;
pub use algebra::multiple::real_roots::real_roots;
pub use algebra::poly::basis::Basis;
pub use algebra::poly::polynomial::Polynomial;
pub use algebra::roots::Root;
pub use algebra::roots::complex::solve::RootFinder;
pub use curves::bezier::simplify::{Simplified, simplify};
pub use curves::bezier::view::Curve;
pub use curves::contact::hit::{Hit, HitKind, Passage, Side};
pub use curves::query::all::{intersect_all, intersect_all_with_progress};
pub use curves::query::distance::search::Approach;
pub use curves::query::hits::{Cover, Hits, Stretch, SurfaceHit};
pub use curves::query::intersect::{intersect, self_intersect};
pub use curves::query::measure::BoundingBox;
pub use curves::query::nearest::Nearest;
pub use curves::query::points::{cusps, invert_point};
pub use curves::query::winding::Winding;
pub use curves::region::axes::Axis;
pub use curves::region::locate::Location;
pub use curves::region::prepared::{Fill, Region};
pub use curves::spline::evaluate::{BezierSpan, KnotSide};
pub use curves::spline::prepared::Spline;
pub use error::{Error, ErrorKind, Result};
pub use surfaces::query::nearest::SurfaceNearest;
pub use surfaces::query::rays::Ray;
pub use surfaces::query::slices::{Slice, Slicing};
pub use surfaces::section::result::{Branch, Section, Sense, Vertex};
pub use surfaces::surface::borders::Border;
pub use surfaces::surface::elementary::Placement;
pub use surfaces::surface::net::Net;
pub use surfaces::surface::prepared::{Parameter, Surface};
