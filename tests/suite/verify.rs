//! `impc verify`.

use std::fs;
use std::process::Command;

use crate::support::{IMPC, Ran, Scratch, checked_in, run};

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

#[test]
fn flags_that_the_certificate_disagrees_with_are_errors() {
    let scratch = built(&["--int", "big"]);
    let verify = |flags: &[&str]| scratch.impc(&[&["verify", "sum.imp", "out"], flags].concat());
    verify(&["--int", "big", "--state", "auto", "--syntax", "brace"]).ok();
    for [flag, asked, built] in
        [["--int", "32", "big"], ["--state", "never", "auto"], ["--syntax", "textbook", "brace"]]
    {
        let ran = verify(&[flag, asked]);
        let error = format!(
            "error: the classes were built with `{flag} {built}`, and not `{flag} {asked}`\n"
        );
        assert_eq!((ran.status, &ran.stdout[..], ran.stderr), (1, "", error));
    }
}

#[test]
fn a_class_in_a_package_of_the_jdk_is_refused() {
    let scratch = Scratch::with(&[("sum.imp", SUM)]);
    for class in ["javax.swing.Foo", "java.lang.Foo"] {
        let ran = scratch.impc(&["build", "sum.imp", "--class", class, "--no-verify"]);
        assert_eq!(ran.status, 2);
        assert!(ran.stderr.contains("the JVM keeps that package for itself"), "{}", ran.stderr);
    }
}

fn verify_stored(folder: &str, source: &str) -> Ran {
    let folder = checked_in("tests/stored").join(folder);
    run(Command::new(IMPC).args(["verify", source, "."]).current_dir(folder), "")
}

#[test]
fn builds_of_earlier_releases_still_verify() {
    for build in ["optimised", "big", "big_in_pieces", "textbook"] {
        let report = verify_stored(&format!("0826b9a/{build}"), "program.imp").ok();
        assert!(report.starts_with("Program does what program.imp says\n"), "{report}");
    }
}

#[test]
fn each_forgery_is_rejected_for_what_is_wrong_with_it() {
    for (forgery, source, reason) in [
        ("one_slot_two_arrays", "p.imp", "local 0 holds two shared arrays"),
        (
            "stale_stack",
            "q.imp",
            "it has a handler, but is called with values waiting on the stack",
        ),
        ("space_in_a_name", "p.imp", "neither a function of the source nor run-time support"),
        ("illegal_piece_name", "p.imp", "is not one that a JVM loads"),
        ("tiny_stack", "r.imp", "but has to be between 134217728 and 2147483648"),
    ] {
        let ran = verify_stored(&format!("forged/{forgery}"), source);
        assert_eq!(ran.status, 1, "{forgery}");
        assert!(ran.stderr.contains(reason), "{forgery}: {}", ran.stderr);
    }
}
