//! The committed header is the generated one, and the C tests know all of it.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

/// The header that the doc comments and signatures of src/ffi give.
static GENERATED: LazyLock<String> = LazyLock::new(|| {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let bindings =
        cbindgen::Builder::new().with_config(config).with_src(root.join("src/ffi/mod.rs")).generate();
    let mut text = Vec::new();
    bindings.unwrap().write(&mut text);
    String::from_utf8(text).unwrap()
});

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap().replace('\r', "")
}

/// The names with this prefix that the header's code, not its comments, follows with `after`.
fn declared(prefix: &str, after: char) -> Vec<&'static str> {
    let code = GENERATED.lines().filter(|line| !line.trim_start().starts_with(['*', '/']));
    let words = code.flat_map(|line| line.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_'));
    let names: Vec<&str> =
        words.filter_map(|word| word.strip_suffix(after)).filter(|name| name.starts_with(prefix)).collect();
    assert!(names.len() > 15);
    names
}

#[test]
fn is_current() {
    if std::env::var_os("AGCD_WRITE_HEADER").is_some() {
        fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/include/agcd.h"), &*GENERATED).unwrap();
    }
    assert!(
        read("include/agcd.h") == GENERATED.replace('\r', ""),
        "include/agcd.h is stale: run `make header`"
    );
}

#[test]
fn the_harness_calls_every_function() {
    let harness = ["polynomials", "curves", "splines", "regions", "surfaces", "sections"]
        .map(|name| read(&format!("tests/c/{name}.c")))
        .concat();
    for name in declared("agcd_", '(') {
        assert!(harness.contains(&format!("{name}(")), "no test in tests/c calls {name}");
    }
}

#[test]
fn the_baseline_holds_every_function_and_constant() {
    let baseline = read("tests/c/abi_baseline.c");
    for name in declared("agcd_", '(')
        .into_iter()
        .chain(declared("AGCD_", ' ').into_iter().filter(|name| !["AGCD_API", "AGCD_H"].contains(name)))
    {
        assert!(baseline.contains(&format!("({name},")), "add {name} to tests/c/abi_baseline.c");
    }
}
