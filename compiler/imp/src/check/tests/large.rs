//! Flat input has no limit, and nesting has exactly the stated one.

use bumpalo_herd::Herd;
use impc_base::Options;
use impc_base::diagnostic::MOST;
use impc_base::limits::{NAME_BYTES, NESTING, TYPE_DEPTH};
use impc_base::source::Source;

use super::{accepts, messages, rejects};
use crate::parse::parse;

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// `frame` with `open` and `close` around `core`, `levels` times, in place of its `@`.
fn nest([frame, open, core, close]: [&str; 4], levels: usize) -> String {
    frame.replace('@', &[&open.repeat(levels), core, &close.repeat(levels)].concat())
}

#[test]
fn chains_are_not_nesting() {
    for chain in [
        ["x = @;", "", "1", " + x"],
        ["if (@) {}", "", "true", " && x < 1"],
        ["x = @;", "x < 1 ? 2 : ", "3", ""],
        ["x = @;", "if x < 1 then 2 else ", "3", ""],
        ["@;", "x = ", "1", ""],
        ["@", "if (x == 1) { x = 2; } else ", "{}", ""],
        ["@", "if x = 1 then x := 2 else ", "skip", ""],
        ["@", "if x = 1 then x := 2 else ", "skip", " fi"],
        ["x := @", "", "1", " - 1"],
        ["if x = 0 then x := 1 @", "elif x = 1 then x := 2 ", "end", ""],
        ["if x = 0 { x := 1 } @", "else if x = 1 { x := 2 } ", "", ""],
        ["@", "x := 1 [] ", "skip", ""],
        ["x := 1 { @ }", "x = 1 ==> ", "true", ""],
        ["if x = 1 then x := 1 @ else skip", "{ x = 1 } ", "", ""],
        ["while x < 1 @ do x := 1", "inv x < 2 ", "", ""],
        ["x := 1; input @", "", "x", ", x"],
        ["x := 1 @", "\nmod := x\n mod (x + 1)", "", ""],
        ["var a = [@];", "", "1", ", 2L"],
        ["int f() { while (@ > 0) {} }", "", "1", " + 1"],
        ["@", "x++; ", "", ""],
    ] {
        accepts(&nest(chain, 3 * NESTING as usize));
    }
}

#[test]
fn nesting_stops_at_the_limit() {
    for shape in [
        ["@", "{", "x = x + 1; println((x));", "}"],
        ["void f() { @ }", "if (true) {", "", "}"],
        ["@", "while (x < 1) ", "x++;", ""],
        ["@", "try {", "", "} catch (int e) {}"],
        ["println(@);", "(", "1", ")"],
        ["x = @;", "1 + (", "1", ")"],
        ["x = @;", "-(", "x", ")"],
        ["if (@) {}", "!", "true", ""],
        ["int f(int x) { return @; }", "f(", "1", ")"],
        ["int a[1]; @;", "a[", "0", "]"],
        ["x = @;", "x < 1 ? ", "2", " : 3"],
        ["@", "while x < 1 do (", "x := 1", ")"],
        ["@", "if x < 1 then ", "x := 1", " end"],
        ["@", "var x := 1 in ", "skip", " end"],
        ["x := @", "(", "1", ")"],
        ["@", "{", "x := 1", "}"],
        ["@", "[", "x := 1", "]^1"],
        ["x := @", "[", "1", "]^1"],
        ["@", "if x < 1 { ", "x := 1", " }"],
        ["@", "if x < 1 then { x < 1 } ", "x := 1", ""],
        ["@", "repeat (", "x := 1", ") until true"],
        ["@", "repeat 2 times ", "x := 1", " end"],
        ["@", "do ", "x := 1", " until true end"],
        ["@", "for i := 1 to n do ", "x := 1", ""],
        ["@", "for (", "x := 1", ";;) {}"],
        ["@", "try ", "x := 1 / x", " catch skip endc"],
        ["@", "begin var x := x; ", "skip", " end"],
    ] {
        accepts(&nest(shape, NESTING as usize));
        rejects(&nest(shape, NESTING as usize + 1), "limit of 10000 levels");
    }
}

#[test]
fn many_procedures_and_parameters() {
    let names = |letter| each(20_000, |n| format!(", {letter}{n}"));
    let (a, r) = (names('a'), names('r'));
    accepts(&format!("procedure p(a{a}; r{r}) begin skip end; p(a{a}; r{r})"));
    accepts(&each(20_000, |n| format!("proc p{n} is v{n} := 1; call p{} end\n", n / 2)));
}

#[test]
fn types_and_names_have_limits() {
    for shape in [
        ["@ x;", "", "int", "[]"],
        ["int @;", "", "x", "[1]"],
        ["@ f;", "int -> ", "int", ""],
        ["var x = @;", "[", "1", "]"],
    ] {
        accepts(&nest(shape, TYPE_DEPTH));
        rejects(&nest(shape, TYPE_DEPTH + 1), "limit of 255 levels");
    }
    accepts(&nest(["int @;", "n", "", ""], NAME_BYTES));
    rejects(&nest(["int @;", "n", "", ""], NAME_BYTES + 1), "limit of 30000 bytes");
}

#[test]
fn many_errors_are_capped_and_in_order() {
    let found = messages(&each(5000, |n| format!("int f{n}() {{ return g{n}; }}\n")));
    assert_eq!(found.len(), MOST + 1);
    assert!((0..MOST).all(|n| found[n].starts_with(&format!("{}:", n + 1))));
    assert_eq!(found[MOST], "too many errors: only the first 50 are shown");
    assert_eq!(messages(&"x = ;\n".repeat(5000)).len(), MOST + 1);
}

#[test]
fn huge_literals_are_not_converted_in_one_piece() {
    accepts(&format!("// --int big\nx = 0x{}; y = -{};", "f".repeat(200_000), "7".repeat(200_000)));
}

/// A file large enough to be cut has the tree of its indented twin, which has nowhere to be cut.
#[test]
fn chunks_give_the_tree_of_the_whole() {
    let dump = |text: &str| {
        let (source, arenas) = (Source::new("test.imp", text), Herd::new());
        let program = parse(&source, &Options::default(), &arenas, &mut Vec::new()).unwrap();
        (program.to_string(), program.nodes(), program.declares, program.prints)
    };
    let functions =
        each(6000, |n| format!("int f{n}(int a) {{\n return a * {n};\n}}\nv{n} = {n};\n"));
    let plain = "x = 1;\n".repeat(30_000);
    for text in [
        format!("{plain}{functions}print(1);"),
        format!("/*\n{functions}*/ x = 1;"),
        format!("(* (* *)\n{functions}*) x = 1;"),
        format!("(* (* *)\n{plain}// *)\nx = 2;"),
        format!("{{\n{plain}}}"),
        "if (x) {}\n// or\nelse {}\n".repeat(10_000),
    ] {
        assert!(dump(&text) == dump(&text.replace('\n', "\n ")));
    }
    rejects(&format!("{plain}x = ;\n{plain}"), "30001:5: expected an expression");
}
