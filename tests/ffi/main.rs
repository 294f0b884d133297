//! The C ABI: its header, the harness in tests/c, and the examples.
#![cfg(feature = "capi")]

#[cfg(unix)]
mod c_examples;
#[cfg(unix)]
mod c_programs;
mod header;
#[cfg(unix)]
mod programs;
