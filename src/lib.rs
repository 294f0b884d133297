//! The approximate GCD of polynomials in a Bernstein basis, and the intersection of Bézier curves and splines.
//!
//! | To find | Call |
//! |---|---|
//! | the common factor of noisy polynomials | [`gcd()`], [`gcd_many`], [`gcd_of`], [`gcd_batch`] |
//! | roots, with their multiplicities | [`find_roots`], [`real_roots`], [`find_roots_batch`] |
//! | where Bézier curves cross, touch or overlap | [`intersect`], [`self_intersect`], [`intersect_all`] |
//! | a point's parameter, cusps, a lower degree | [`invert_point`], [`cusps`], [`simplify`] |
//! | the contacts of NURBS, arcs and paths | [`Spline::intersect`], [`Spline::intersect_plane`] |
//! | nearest points, distances, and what is inside | [`Spline::nearest`], [`Spline::distance`], [`Spline::winding`] |
//!
//! A polynomial is a slice of coefficients; [`Options`] gives its basis and its tolerance, and
//! [`Polynomial`] does arithmetic. The default feature `capi` adds the C ABI of `agcd.h`.
#![deny(unsafe_code)]
#![warn(missing_docs)]

// Each group of modules uses only the groups above it.
mod error;
mod memory;
mod parallel;
mod simd;

mod linalg;

mod poly;

mod roots;

mod fit;

mod multiple;

mod gcd;

mod batch;

mod geometry;

mod bezier;

mod spline;

mod contact;

mod query;

#[cfg(feature = "capi")]
mod ffi;

#[cfg(test)]
mod every_path;

pub use batch::calls::{find_roots_batch, gcd_batch};
pub use batch::outcomes::{Batch, BatchIter};
pub use bezier::simplify::{Simplified, simplify};
pub use bezier::view::Curve;
pub use contact::hit::{Hit, HitKind, Passage, Side};
pub use error::{Error, ErrorKind, Result};
pub use fit::options::{Options, Tolerance, Weighting};
pub use gcd::result::{Gcd, gcd, gcd_many, gcd_of};
pub use multiple::find_roots::find_roots;
pub use multiple::real_roots::real_roots;
pub use poly::basis::Basis;
pub use poly::polynomial::Polynomial;
pub use query::all::{intersect_all, intersect_all_with_progress};
pub use query::distance::search::Approach;
pub use query::hits::Hits;
pub use query::intersect::{intersect, self_intersect};
pub use query::nearest::Nearest;
pub use query::points::{cusps, invert_point};
pub use query::winding::Winding;
pub use roots::Root;
pub use roots::complex::solve::RootFinder;
pub use spline::evaluate::{BezierSpan, KnotSide};
pub use spline::prepared::Spline;
