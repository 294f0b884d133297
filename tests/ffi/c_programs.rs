//! Compiles the harness in tests/c, and runs it against the shared library.

use crate::programs::{compiler, library_folder, program, scratch, succeed};
use std::process::Command;

/// The library never prints, so a harness that passes is silent.
fn pass_silently(command: &mut Command) {
    let output = succeed(command);
    assert!(output.stdout.is_empty() && output.stderr.is_empty(), "{output:?}");
}

macro_rules! harness {
    ($($(#[$condition:meta])? $name:ident),*) => {$(
        #[test]
        $(#[$condition])?
        fn $name() {
            pass_silently(&mut program(stringify!($name), concat!("tests/c/", stringify!($name), ".c"), "c11", &["-lagcd"]));
        }
    )*};
}

harness!(
    abi_baseline,
    polynomials,
    curves,
    splines,
    regions,
    surfaces,
    sections,
    threads,
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    float_modes,
    #[cfg(target_os = "linux")]
    memory_cap
);

#[test]
#[cfg(target_os = "linux")]
fn unload() {
    pass_silently(
        program("unload", "tests/c/unload.c", "c11", &["-ldl"])
            .arg(library_folder().join("libagcd.so"))
            .arg("1100"),
    );
}

#[test]
fn the_cpp_header_works_with_and_without_exceptions() {
    for (source, flag) in
        [("wrapper", "-fexceptions"), ("wrapper", "-fno-exceptions"), ("temporaries", "-fexceptions")]
    {
        let flags = [flag, "-Wshadow", "-Wconversion", "-lagcd"];
        pass_silently(&mut program(
            &format!("{source}{flag}"),
            &format!("tests/c/{source}.cpp"),
            "c++17",
            &flags,
        ));
    }
}

/// The errors from compiling `code` after the C++ header.
fn cpp_errors(name: &str, standard: &str, code: &str) -> Vec<String> {
    let source = scratch(&format!("{name}.cpp"));
    std::fs::write(&source, format!("#include <agcd.hpp>\n{code}\n")).unwrap();
    let output = compiler(standard).arg("-fsyntax-only").arg(source).output().unwrap();
    String::from_utf8_lossy(&output.stderr)
        .lines()
        .filter(|line| line.contains("error:"))
        .map(String::from)
        .collect()
}

#[test]
fn the_cpp_header_refuses_old_standards_and_points_that_are_not_doubles() {
    let errors = cpp_errors("old", "c++14", "");
    assert!(errors.len() == 1 && errors[0].contains("C++17"), "{errors:?}");

    let points = [
        "struct point { long x, y; };",
        "struct alignas(16) point { float x, y, z, w; };",
        "struct point { double x; long id; };",
        "using point = std::array<long, 2>;",
        "class point { long x_, y_; public: point(long x, long y) : x_(x), y_(y) {} long sum() { return x_ + y_; } };",
    ];
    for point in points {
        let code = format!(
            "{point} auto view(std::vector<point> &all) {{ return agcd::curve::of_points<2>(all); }}"
        );
        let errors = cpp_errors("points", "c++17", &code);
        assert!(errors.len() == 1 && errors[0].contains("doubles"), "{point} {errors:?}");
    }
}

#[test]
fn the_c_header_is_strict_c99_and_cpp11() {
    for (language, standard) in [("c", "c99"), ("c++", "c++11")] {
        succeed(compiler(standard).args(["-fsyntax-only", "-x", language, "include/agcd.h"]));
    }
}
