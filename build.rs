//! Tells the tests that compile C which target they are built for.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=AGCD_TARGET={}", std::env::var("TARGET").expect("cargo sets this variable"));
}
