//! Classes are checked against a source that is not quite theirs.

use impc_base::{Integers, Options};
use impc_testkit::typed;

use super::{build, every_way};

const PROGRAM: &str = r#"int calls = 0;
int pick(int a, int b) { calls++; return a - b; }
int other(int a, int b) { return a + b; }
int work(int n, int b, int[] cells) {
  int total = 0;
  for (int i = 0; i <= n; i++) {
    if (i == 7 && total > 3) break;
    total += i / 2;
    total += pick(i, total);
    print("a"); print("b");
    cells[0] = total;
    try { total = pick(total, 1); if (total < 0) throw 5; } catch (int e) { total += e; }
    total = b > 0 ? total : 10;
  }
  return total;
}
var chosen = pick;
println(work(read(), read(), [1, 2]), chosen(1, 2));
"#;

/// What to replace, with what, the line that must be named, and what must be said.
const EDITS: &[(&str, &str, u32, &str)] = &[
    ("i <= n", "i < n", 6, "tests another condition"),
    ("7 && total", "7 || total", 7, "control goes elsewhere"),
    ("break", "continue", 7, "control goes elsewhere"),
    ("i / 2", "i >> 1", 8, "gives `total` another value"),
    ("pick(i, total)", "pick(total, i)", 9, "a call differs"),
    ("pick(i, total)", "other(i, total)", 9, "a call differs"),
    (
        r#"print("a"); print("b");"#,
        r#"print("b"); print("a");"#,
        10,
        "a built-in operation differs",
    ),
    (r#"print("b");"#, r#"print("b"); 1 / b;"#, 10, "a division"),
    (r#"print("b");"#, "", 11, "a built-in operation"),
    ("cells[0]", "cells[1]", 11, "an assignment to an element differs"),
    ("    cells[0]", "\n    cells[0]", 12, "on line 11 instead"),
    ("try { total = pick(total, 1);", "total = pick(total, 1); try {", 12, "catches here"),
    ("throw 5", "throw 6", 12, "differs"),
    ("total += e", "total -= e", 12, "gives `total` another value"),
    ("total : 10", "total : 11", 13, "gives `total` another value"),
    ("return total", "return total + 1", 15, "another value"),
    ("total = 0", "total = 1", 5, "gives `total` another value"),
    ("calls++", "calls--", 2, "an assignment to a top-level variable differs"),
    ("[1, 2]", "[1, 3]", 18, "differs"),
];

#[test]
fn an_edited_source_is_rejected_at_its_edit() {
    for options in every_way(&Options::default(), 30) {
        let built = build(PROGRAM, &options);
        for &(old, new, line, reason) in EDITS {
            assert!(PROGRAM.contains(old), "{old}");
            let Err(mismatch) = built.validate(&typed(&PROGRAM.replacen(old, new, 1), &options))
            else {
                panic!("`{new}` for `{old}` is accepted, with {options:?}")
            };
            let place = match line {
                2 => "function `pick`",
                18 => "the top-level statements",
                _ => "function `work`",
            };
            let context = format!("`{new}` for `{old}`: {mismatch:?}, with {options:?}");
            assert_eq!(mismatch.place.as_deref(), Some(place), "{context}");
            assert!(mismatch.reason.contains(reason), "{context}");
            assert_eq!(mismatch.line, Some(line), "{context}");
        }
    }
}

#[test]
fn edits_are_rejected_with_unbounded_integers_too() {
    for options in every_way(&Options::default().with(|it| it.integers = Integers::Big), 30) {
        let built = build(PROGRAM, &options);
        built.validate(&typed(PROGRAM, &options)).unwrap();
        for &(old, new, ..) in EDITS {
            assert!(
                built.validate(&typed(&PROGRAM.replacen(old, new, 1), &options)).is_err(),
                "{new}"
            );
        }
    }
}

#[test]
fn edits_that_keep_the_meaning_are_accepted() {
    let appended = format!("{PROGRAM}// A comment.\n");
    let renamed = PROGRAM.replace("total", "sum");
    let rewritten = PROGRAM
        .replace("i <= n", "n >= i")
        .replace("i / 2", "i / (1 + 1)")
        .replace("i++", "i -= -1");
    for options in every_way(&Options::default(), 30) {
        let built = build(PROGRAM, &options);
        for text in [PROGRAM, &appended, &renamed, &rewritten] {
            built.validate(&typed(text, &options)).unwrap();
        }
    }
}

#[test]
fn a_loop_that_never_ends_is_not_taken_for_one_that_does() {
    let endless = "int x = read(); while (true) { skip; } println(x);";
    let ending = "int x = read(); while (true) { break; } println(x);";
    for options in every_way(&Options::default(), 1) {
        for (built_from, checked_against) in [(endless, ending), (ending, endless)] {
            let built = build(built_from, &options);
            built.validate(&typed(built_from, &options)).unwrap();
            assert!(built.validate(&typed(checked_against, &options)).is_err(), "{options:?}");
        }
    }
}

#[test]
fn a_handler_must_see_each_variable_as_it_was_at_the_throw() {
    let program = |body| {
        format!(
            "void f() {{ throw 1; }} int x = 0; try {{ {body} }} catch (int e) {{ println(x); }}"
        )
    };
    for options in every_way(&Options::default(), 1) {
        let built = build(&program("x = 1; f(); x = 2;"), &options);
        let mismatch =
            built.validate(&typed(&program("x = 3; f(); x = 2;"), &options)).unwrap_err();
        assert_eq!(mismatch.reason, "the bytecode gives `x` another value");
    }
}

#[test]
fn a_dispatcher_must_know_every_function_value() {
    let program = |last| {
        format!(
            "int f() {{ return 1; }} int g() {{ return 2; }} var h = f; if (false) h = {last}; println(h());"
        )
    };
    let options = Options::default();
    let mismatch =
        build(&program("f"), &options).validate(&typed(&program("g"), &options)).unwrap_err();
    assert_eq!(mismatch.place.as_deref(), Some("the dispatcher `$call0`"));
}

#[test]
fn far_lines_are_checked_through_their_stand_ins() {
    let program = |gap| format!("int n = read();{}println(1 / n);", "\n".repeat(gap));
    let (options, built) = (Options::default(), build(&program(70_000), &Options::default()));
    built.validate(&typed(&program(70_000), &options)).unwrap();
    let mismatch = built.validate(&typed(&program(70_000 + 65_536), &options)).unwrap_err();
    assert_eq!(mismatch.reason, "the bytecode has a division on line 70001 instead");
}
