//! Compiles the harness in tests/c and the examples, and runs them against the shared library.
#![cfg(all(feature = "capi", unix))]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Cargo leaves the library beside the test.
fn library_folder() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().into()
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    output
}

fn compiler(standard: &str) -> Command {
    let mut build = cc::Build::new();
    build
        .cpp(standard.contains("++"))
        .std(standard)
        .opt_level(1)
        .cargo_metadata(false)
        .emit_rerun_if_env_changed(false);
    let mut command = build.target(env!("AGCD_TARGET")).host(env!("AGCD_TARGET")).get_compiler().to_command();
    command.current_dir(ROOT).args(["-Wall", "-Wextra", "-Werror", "-pedantic", "-Iinclude", "-pthread"]);
    command
}

/// Builds `source` as the program `name`, and gives the command that runs it.
fn program(name: &str, source: &str, standard: &str, flags: &[&str]) -> Command {
    let folder = library_folder().display().to_string();
    let libraries = [&format!("-L{folder}"), &format!("-Wl,-rpath,{folder}"), "-lm"];
    succeed(compiler(standard).args([source, "-o"]).arg(scratch(name)).args(libraries).args(flags));
    let mut command = Command::new(scratch(name));
    // Cargo's search path may lead to an older copy of the library.
    command.env_remove("LD_LIBRARY_PATH");
    command
}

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
    for flag in ["-fexceptions", "-fno-exceptions"] {
        pass_silently(&mut program(
            &format!("wrapper{flag}"),
            "tests/c/wrapper.cpp",
            "c++17",
            &[flag, "-lagcd"],
        ));
    }
}

#[test]
fn the_c_header_is_strict_c99_and_cpp11() {
    for (language, standard) in [("c", "c99"), ("c++", "c++11")] {
        succeed(compiler(standard).args(["-fsyntax-only", "-x", language, "include/agcd.h"]));
    }
}

fn example(name: &str, program_name: &str) -> Command {
    program(program_name, &format!("c_examples/{name}.c"), "c99", &["-lagcd"])
}

fn printed(command: &mut Command) -> String {
    String::from_utf8(succeed(command).stdout).unwrap()
}

#[test]
fn the_polynomial_examples_print_their_factors() {
    assert!(printed(&mut example("paper", "paper")).contains("(x - 1.078)(x - 5.145)"));
    assert!(printed(&mut example("noisy_factor", "noisy_factor")).contains("root 0.30000 of multiplicity 2"));
}

#[test]
fn the_curve_example_finds_each_kind_and_draws_the_readme_picture() {
    let picture = scratch("curves.svg");
    let table = printed(
        example("bezier_intersect", "shipped")
            .arg(Path::new(ROOT).join("c_examples/curves.txt"))
            .arg(&picture),
    );
    let kinds: Vec<String> =
        table.lines().map(|line| line.split_whitespace().skip(2).take(2).collect()).collect();
    assert_eq!(
        [1, 2, 3, 4, 6].map(|row| &kinds[row][..]),
        ["crossing1", "tangency2", "tangency3", "overlap0", "tangency2"]
    );
    let marks = |path: &Path| {
        fs::read_to_string(path)
            .unwrap()
            .lines()
            .filter(|line| !line.starts_with("<polyline"))
            .collect::<String>()
    };
    assert_eq!(
        marks(&picture),
        marks(&Path::new(ROOT).join("docs/curves.svg")),
        "copy target/demo/curves.svg to docs/"
    );
}

#[test]
fn the_curve_example_reads_files_as_people_save_them() {
    let input = scratch("saved.txt");
    let picture = scratch("saved.svg");
    let mut command = example("bezier_intersect", "saved");
    command.arg(&input).arg(&picture).env("LC_ALL", "de_DE.UTF-8");
    let mut read = |bytes: &[u8]| {
        fs::write(&input, bytes).unwrap();
        let output = command.output().unwrap();
        let text =
            String::from_utf8(if output.status.success() { output.stdout } else { output.stderr }).unwrap();
        (output.status.code(), text)
    };
    let clean = read("<é&>: 0 0; 1 1\nb: 0 0.5; 1 0.5\n".as_bytes());
    assert!(clean.0 == Some(0) && clean.1.contains("0.500000000"));
    assert!(fs::read_to_string(&picture).unwrap().contains(">&#60;é&#38;&#62;</text>"));
    assert_eq!(
        read("\u{feff}<é&>:\t0\t0 ;1 1;\r\n\r\n \t\r\n# note\rb : 0 .5; 1 5e-1 # end".as_bytes()),
        clean
    );
    let faults: [(&[u8], &str); 9] = [
        (b"a: 0 0\r\n\r\nb: 0,5 1", ":3: found a comma"),
        (b"\xff\xfea\0:\0", ":1: found a zero byte; the file is binary or UTF-16"),
        (b"caf\xe9: 0 0", ":1: the name has a control character, or the file is not saved as UTF-8"),
        (b"a: 0 0\n0 0; 1 1", ":2: expected a name"),
        (b"a: 0 0; 1", ":1: a point needs both"),
        (b"a: 0 0 1 1", ":1: a point has more than"),
        (b"a: nan 0", ":1: a number is not finite"),
        (b"a: 0 0\nb: 0 0 1e-9; 1 1", ":2: `curves[0]`: `weights` differ"),
        (b"# nothing\n", "the file has no curves"),
    ];
    for (bytes, cause) in faults {
        let (code, message) = read(bytes);
        assert!(code == Some(1) && message.contains(cause), "{message}");
    }
}
