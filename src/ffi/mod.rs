//! The C ABI: pointers in, handles out, and no mathematics.
//!
//! Each call enters through `boundary`, turns its pointers into references by `arguments`, calls the
//! Rust API, and returns a `status`. The other modules are the header's sections, in its order.
//!
//! The doc comments here become include/agcd.h, whose preamble is in cbindgen.toml. Every function
//! trusts what C cannot check: a pointer that is not NULL points to as many items as the caller
//! says, and a handle came from this library and has not been freed.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn, non_camel_case_types)]
// Some constants exist for the header alone.
#![allow(dead_code)]

mod status;

mod last_error;

mod options;

mod roots;

mod gcd;

mod batch;

mod curves;

mod splines;

mod spline_queries;

mod loops;

mod regions;

mod surfaces;

mod surface_queries;

mod sections;

/// cbindgen:ignore
mod arguments;
/// cbindgen:ignore
mod boundary;
/// cbindgen:ignore
mod float_mode;
