//! How errors and warnings reach the user.

use serde_json::{Value, json};

use crate::support::{IMPC, Scratch, run};

const TWO_ERRORS: &str = "int total;\ntotl = 1;\nif (total = 2) {}\n";

#[test]
fn every_error_is_shown_with_its_line() {
    let ran = Scratch::with(&[("sum.imp", TWO_ERRORS)]).impc(&["check", "sum.imp"]);
    assert_eq!((ran.status, ran.stdout.as_str()), (1, ""));
    insta::assert_snapshot!(ran.stderr);
}

#[test]
fn json_has_one_object_on_each_line() {
    let scratch = Scratch::with(&[("sum.imp", TWO_ERRORS)]);
    let ran = scratch.impc(&["check", "--message-format", "json", "sum.imp", "missing.imp"]);
    let summary = |line| {
        let record: Value = serde_json::from_str(line).unwrap();
        json!([record["file"], record["line"], record["column"], record["severity"]])
    };
    let expected = [
        json!(["sum.imp", 2, 1, "error"]),
        json!(["sum.imp", 3, 5, "error"]),
        json!(["missing.imp", null, null, "error"]),
    ];
    assert_eq!((ran.status, ran.stderr.lines().map(summary).collect()), (1, expected.to_vec()));
}

#[test]
fn colour_follows_the_flag_and_then_the_environment() {
    let scratch = Scratch::with(&[("sum.imp", TWO_ERRORS)]);
    let is_coloured = |choice, variables: &[&str]| {
        let mut command = scratch.command(IMPC, &["check", "--color", choice, "sum.imp"]);
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.envs(variables.iter().map(|name| (name, "1")));
        run(&mut command, "").stderr.contains('\u{1B}')
    };
    assert!(!is_coloured("auto", &[]));
    assert!(is_coloured("auto", &["CLICOLOR_FORCE"]));
    assert!(!is_coloured("auto", &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(is_coloured("always", &["NO_COLOR"]));
    assert!(!is_coloured("never", &["CLICOLOR_FORCE"]));
}

#[test]
fn a_file_that_cannot_be_read_gets_one_line() {
    let scratch = Scratch::with(&[("folder/a.imp", ""), ("A.class", "\0\0\0\u{34}\u{1}")]);
    for (name, reason) in [
        ("missing.imp", "there is no such file"),
        ("folder", "it is a folder"),
        ("A.class", "it is a binary file, not a program's text"),
    ] {
        let ran = scratch.impc(&["check", name]);
        assert_eq!((ran.status, ran.stderr), (1, format!("error: cannot read {name}: {reason}\n")));
    }
}

#[test]
fn a_warning_does_not_reject_the_program() {
    let scratch = Scratch::with(&[("loop.imp", "while x < 3 do\n  x := x + 1;\n  y := x\n")]);
    let ran = scratch.impc(&["check", "loop.imp"]);
    assert_eq!(ran.status, 0);
    assert!(ran.stderr.starts_with("warning: ") && ran.stderr.contains("loop.imp:3:3"));
}

#[test]
fn errors_do_not_depend_on_the_thread_count() {
    let function = |n| format!("int f{n}(int a) {{\n  return a + f{}(g{});\n}}\n", n / 2, n % 200);
    let globals: String = (0..199).map(|n| format!("int g{n};\n")).collect();
    let text = (0..8000).map(function).collect::<String>() + &globals;
    let scratch = Scratch::with(&[("many.imp", &text)]);
    let errors = |threads| {
        let mut command = scratch.command(IMPC, &["check", "many.imp"]);
        run(command.env("RAYON_NUM_THREADS", threads), "").stderr
    };
    let serial = errors("1");
    assert_eq!(serial.matches("unknown name `g199`").count(), 40);
    assert_eq!(serial, errors("7"));
}
