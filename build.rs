//! Generates agcd.h in OUT_DIR. `make header` copies it to include/, and a test compares the two.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "capi")]
    generate_header();
}

#[cfg(feature = "capi")]
fn generate_header() {
    use std::{env, path::PathBuf};

    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/ffi");
    let variable = |name| env::var(name).expect("cargo sets this variable");
    println!("cargo::rustc-env=AGCD_TARGET={}", variable("TARGET"));
    let root = PathBuf::from(variable("CARGO_MANIFEST_DIR"));
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(root.join("cbindgen.toml")).expect("cbindgen.toml is valid"))
        .with_src(root.join("src/ffi/mod.rs"))
        .generate()
        .expect("src/ffi can be parsed")
        .write_to_file(PathBuf::from(variable("OUT_DIR")).join("agcd.h"));
}
