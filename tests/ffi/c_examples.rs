//! The C examples, used as a newcomer would.

use crate::programs::{ROOT, program, scratch, succeed};
use std::fs;
use std::path::Path;
use std::process::Command;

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
    let faults: [(&[u8], &str); 13] = [
        (b"a: 0 0\r\n\r\nb: 0,5 1", ":3: found a comma"),
        (b"\xff\xfea\0:\0", ":1: found a zero byte; the file is binary or UTF-16"),
        (b"caf\xe9: 0 0", ":1: the name has a control character, or the file is not saved as UTF-8"),
        (b"a: 0 0\n0 0; 1 1", ":2: expected a name"),
        (b"a: 0 0; 1", ":1: a point needs both"),
        (b"a: 0 0 1 1", ":1: a point has more than"),
        (b"a: nan 0", ":1: a number is not finite"),
        (b"a: 0 0\nb: 0 0 w=1e-9; 1 1", ":2: `pieces[0]`: `weights` differ"),
        (b"a: 0 0 0; 1 1 1", ":1: a third number is a weight, not z"),
        (b"a: spline 1 0 2 1; 0 0; 1 1; 2 0", ":1: `knots` has 1.0 at index 2"),
        (b"a: arc 0 0 1 90", ":1: an arc is: arc X Y"),
        (b"a: arc 0 0 1 0 400", ":1: an arc's angles must rise"),
        (b"# nothing\n", "the file has no curves"),
    ];
    for (bytes, cause) in faults {
        let (code, message) = read(bytes);
        assert!(code == Some(1) && message.contains(cause), "{message}");
    }
}

#[test]
fn the_curve_example_loses_nothing_silently() {
    let [input, other, picture] = ["careful.txt", "other.txt", "careful.svg"].map(scratch);
    let name = "W".repeat(63);
    fs::write(
        &input,
        format!("#12: 0 0; 1 1 # note: one\n#old: 0 0\nedge#3: 0 1 2; 1 0\n{name}: 0 2; 1 2\n"),
    )
    .unwrap();
    fs::write(&other, "kept").unwrap();
    let program = example("bezier_intersect", "careful").get_program().to_owned();
    let run = |second: &Path| {
        let mut command = Command::new(&program);
        command.env_remove("LD_LIBRARY_PATH").arg(&input).arg(second);
        command
    };

    assert_eq!(run(&other).output().unwrap().status.code(), Some(1));
    assert_eq!(fs::read_to_string(&other).unwrap(), "kept");

    let output = succeed(&mut run(&picture));
    let table = String::from_utf8(output.stdout).unwrap();
    assert!(
        table.lines().nth(1).unwrap().split_whitespace().take(3).eq(["#12", "edge#3", "crossing"]),
        "{table}"
    );
    assert!(
        String::from_utf8(output.stderr).unwrap().contains(":3: warning: a third number is read as a weight")
    );

    // The long name is centred at least half its width from the edge.
    let svg = fs::read_to_string(&picture).unwrap();
    let label = svg.lines().find(|line| line.contains(&name)).unwrap();
    assert!(label.split('\'').nth(1).unwrap().parse::<f64>().unwrap() >= 63.0 * 6.0);

    if let Ok(full) = fs::OpenOptions::new().write(true).open("/dev/full") {
        assert_eq!(run(&picture).stdout(full).output().unwrap().status.code(), Some(1));
    }
}
