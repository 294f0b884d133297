//! Surfaces, through the Rust API.

#[path = "../common/mod.rs"]
mod common;

mod contact_properties;
mod contacts;
mod making;
mod nearest;
mod section_properties;
mod sections;
