//! Flat input has no limit, and all else has exactly the stated one.

use impc_base::diagnostic::MOST;
use impc_base::limits::{NAME_BYTES, NESTING};

use super::{error, messages};

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn in_method(body: &str) -> String {
    format!("class A {{ A a; A f(int x, int[] v, boolean b, String s) {{ {body} return a; }} }}")
}

/// A body in which `@` is `core`, with `open` before it and `close` after it, each `levels` times.
fn nest([frame, open, core, close]: [&str; 4], levels: usize) -> String {
    in_method(&frame.replace('@', &(open.repeat(levels) + core + &close.repeat(levels))))
}

#[track_caller]
fn accepts(text: &str) {
    assert_eq!(messages(text).first(), None, "{}", &text[..text.len().min(200)]);
}

#[test]
fn chains_are_not_nesting() {
    for chain in [
        ["x = @;", "", "x", " + 1"],
        ["s = @;", "", "s", " + x"],
        ["s = @;", "", "\"\"", " + 1"],
        ["b = @;", "", "b", " && !b"],
        ["x = @;", "b ? 2 : ", "3", ""],
        ["x = @;", "(int) ", "x", ""],
        ["@;", "x = ", "1", ""],
        ["@", "if (b) x++; else ", ";", ""],
        ["a = @;", "", "a", ".a"],
        ["a = @;", "", "a", ".f(x, v, b, s)"],
        ["v = new int[] { @ };", "", "", "x, "],
    ] {
        accepts(&nest(chain, 3 * NESTING as usize));
    }
}

#[test]
fn nesting_stops_at_the_limit() {
    for shape in [
        ["@", "{", "", "}"],
        ["@", "if (b) {", "", "}"],
        ["@", "while (b) ", ";", ""],
        ["x = @;", "-(", "x", ")"],
        ["b = @;", "!", "b", ""],
        ["x = @;", "v[", "0", "]"],
        ["x = @;", "Math.abs(", "x", ")"],
        ["x = @;", "b ? ", "1", " : 2"],
        ["a = @.a;", "(", "a", ")"],
    ] {
        accepts(&nest(shape, NESTING as usize));
        assert!(error(&nest(shape, NESTING as usize + 1)).contains("nested deeper"), "{shape:?}");
    }
}

#[test]
fn many_variables_are_followed() {
    let count = 5_000;
    let declared = each(count, |n| format!("int x{n};"));
    let assigned =
        |but| each(count, |n| format!("if (b) x{n} = 1; else x{} = 2;", n + usize::from(n == but)));
    let read = each(count, |n| format!("x += x{n};"));
    accepts(&in_method(&[&*declared, &assigned(count), &read].concat()));
    let text = in_method(&[&*declared, &assigned(4_321), &read].concat());
    assert!(error(&text).ends_with("`x4321` may not have been assigned"));
}

#[test]
fn members_are_found_up_a_long_chain() {
    let class = |n: usize| {
        let uses = format!("f{0} + m{0}()", n / 2);
        let (name, members) = (n + 1, format!("int f{n}; int m{n}() {{ return {uses}; }}"));
        format!("class C{name} extends C{n} {{ {members} C{name} me() {{ return this; }} }}")
    };
    let chain = each(2_000, class);
    accepts(&format!("class C0 {{ Object me() {{ return null; }} }} {chain}"));
    assert!(error(&format!("class C0 extends C2000 {{}} {chain}")).contains("cyclic inheritance"));
}

#[test]
fn constants_may_wait_for_a_long_chain_of_later_ones() {
    let chain = each(20_000, |n| format!("static final int K{n} = A.K{} + 1;", n + 1));
    let test = "int f() { while (K0 == 20000) {} }";
    accepts(&format!("class A {{ {chain} static final int K20000 = 0; {test} }}"));
}

#[test]
fn the_limits_of_javac_are_kept() {
    let parameters = |prefix: &str, ty: &str, count| {
        let list = Vec::from_iter((0..count).map(|n| format!("{ty} p{n}"))).join(", ");
        format!("class A {{ {prefix}({list}) {{}} }}")
    };
    let string = |part: &str, count| in_method(&format!("s = \"{}\" + \"\";", part.repeat(count)));
    type OfSize<'a> = &'a dyn Fn(usize) -> String;
    let limits: [(OfSize, usize, &str); _] = [
        (&|n| parameters("static void f", "int", n), 255, "too many parameters"),
        (&|n| parameters("void f", "long", n), 127, "too many parameters"),
        (&|n| parameters("A", "A", n), 254, "too many parameters"),
        (&|n| in_method(&format!("int[] y{};", "[]".repeat(n))), 254, "limit of 255"),
        (&|n| in_method(&format!("Object o = new A{};", "[1]".repeat(n))), 255, "limit of 255"),
        (&|n| string("a", n), 65_534, "constant string"),
        (&|n| string(r"\0", n), 32_767, "constant string"),
        (&|n| string("😀", n), 10_922, "constant string"),
        (&|n| in_method(&format!("int {};", "y".repeat(n))), NAME_BYTES, "this name is longer"),
    ];
    for (text, most, message) in limits {
        accepts(&text(most));
        assert!(error(&text(most + 1)).contains(message), "{message}");
    }
}

#[test]
fn only_the_first_errors_are_shown() {
    for mistake in ["x = b;", "x = ;"] {
        let methods = each(1_000, |n| format!("void f{n}(int x, boolean b) {{ {mistake} }}\n"));
        let found = messages(&format!("class A {{ {methods} }}"));
        assert_eq!(found.len(), MOST + 1);
        assert!(found[MOST - 1].starts_with(&format!("{MOST}:")), "{found:?}");
    }
}
