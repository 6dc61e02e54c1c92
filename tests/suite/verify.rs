//! `impc verify`.

use std::fs;

use crate::support::Scratch;

const SUM: &str = "int n = 10, sum = 0;\nwhile (n > 0) { sum += n; n--; }\nprintln(sum);\n";

fn built(flags: &[&str]) -> Scratch {
    let scratch = Scratch::with(&[("sum.imp", SUM)]);
    scratch
        .impc(&[&["build", "sum.imp", "-o", "out", "--emit", "class,cert"], flags].concat())
        .ok();
    scratch
}

/// The message of a verification that has to fail.
#[track_caller]
fn rejection(scratch: &Scratch) -> String {
    let ran = scratch.impc(&["verify", "sum.imp", "out"]);
    assert_eq!((ran.status, &ran.stdout[..]), (1, ""), "{}", ran.stderr);
    ran.stderr
}

#[test]
fn it_uses_the_recorded_options_and_says_what_it_checked() {
    let scratch = built(&["-O0", "--int", "big", "--state", "always", "--no-verify"]);
    scratch.write("sum.imp", format!("{SUM}// A comment.\n"));
    let report = scratch.impc(&["verify", "sum.imp", "out"]).ok();
    assert!(
        report.starts_with("Sum does what sum.imp says\n  options  -O0 --int big --state always\n"),
        "{report}"
    );
    assert!(report.contains(" instructions in 2 methods are well typed"), "{report}");
}

#[test]
fn an_edit_is_rejected_with_its_line() {
    let scratch = built(&[]);
    scratch.write("sum.imp", SUM.replace("n > 0", "n >= 0"));
    let expected = "error: the classes do not match sum.imp:2: in the top-level statements, \
                    the bytecode tests another condition\n";
    assert_eq!(rejection(&scratch), expected);
}

#[test]
fn missing_and_damaged_files_are_named() {
    let scratch = built(&[]);
    let class = scratch.read("out/Sum.class");
    scratch.write("out/Sum.class", &class[..class.len() / 2]);
    assert!(rejection(&scratch).contains("in class `Sum`, the bytes end too soon"));
    fs::remove_file(scratch.path("out/Sum.class")).unwrap();
    assert!(rejection(&scratch).contains("cannot use Sum.class: there is no such file in out"));
    scratch.write("out/Sum.cert.ron", "(version: 1, options: 7)");
    assert!(rejection(&scratch).contains("cannot use Sum.cert.ron: it is damaged at 1:"));
    fs::remove_file(scratch.path("out/Sum.cert.ron")).unwrap();
    assert!(rejection(&scratch).contains("--emit class,cert"));
}

#[test]
fn a_named_class_is_found_in_its_package() {
    let scratch = built(&["--class", "org.example.Total"]);
    let report = scratch.impc(&["verify", "sum.imp", "out", "--class", "org.example.Total"]).ok();
    assert!(report.starts_with("org.example.Total does what"), "{report}");
}

#[test]
fn further_classes_are_checked_and_stale_ones_are_not() {
    let additions: String =
        (0..34_000).map(|n| format!("t += {}L;", 5_000_000_000_i64 + n)).collect();
    let scratch = Scratch::with(&[("sum.imp", &format!("long t; {additions}"))]);
    scratch.impc(&["build", "sum.imp", "-o", "out", "--emit", "class,cert", "--no-verify"]).ok();
    scratch.write("out/Sum$2.class", "stale");
    assert!(scratch.impc(&["verify", "sum.imp", "out"]).ok().contains("classes  2,"));
    scratch.write("out/Sum$1.class", scratch.read("out/Sum.class"));
    assert!(rejection(&scratch).contains("in class `Sum$1`, the file holds `Sum`"));
}
