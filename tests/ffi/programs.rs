//! Compiles C and C++ programs against the shared library.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Cargo leaves the library beside the test.
pub fn library_folder() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().into()
}

pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    output
}

pub fn compiler(standard: &str) -> Command {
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
pub fn program(name: &str, source: &str, standard: &str, flags: &[&str]) -> Command {
    let folder = library_folder().display().to_string();
    let libraries = [&format!("-L{folder}"), &format!("-Wl,-rpath,{folder}"), "-lm"];
    succeed(compiler(standard).args([source, "-o"]).arg(scratch(name)).args(libraries).args(flags));
    let mut command = Command::new(scratch(name));
    // Cargo's search path may lead to an older copy of the library.
    command.env_remove("LD_LIBRARY_PATH");
    command
}
