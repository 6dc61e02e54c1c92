//! The shapes in IMP's brace syntax.

use std::fmt::Write;

use super::{Case, each, hash, printing};

pub fn statements(size: usize) -> Case {
    let body = each(size, "\n", |n| format!("h = h * 31 + {};", n % 1000));
    printing(format!("int h = 0;\n{body}\nprintln(h);\n"), hash((0..size).map(|n| n % 1000)))
}

pub fn constants(size: usize) -> Case {
    let constant = |n: usize| 5_000_000_000 + 7919 * n as i64;
    let body = each(size, "\n", |n| format!("total += {}L;", constant(n)));
    printing(
        format!("long total = 0;\n{body}\nprintln(total);\n"),
        (0..size).map(constant).sum::<i64>(),
    )
}

pub fn functions(size: usize) -> Case {
    let declarations = each(size, "\n", |n| format!("int f{n}(int h) {{ return h * 31 + {n}; }}"));
    let calls = each(size, "\n", |n| format!("h = f{n}(h);"));
    printing(format!("{declarations}\nint h = 0;\n{calls}\nprintln(h);\n"), hash(0..size))
}

fn declare_and_hash(size: usize) -> [String; 2] {
    [
        each(size, "\n", |n| format!("int v{n} = {n};")),
        each(size, "\n", |n| format!("h = h * 31 + v{n};")),
    ]
}

pub fn variables(size: usize) -> Case {
    let [declarations, uses] = declare_and_hash(size);
    printing(format!("{declarations}\nint h = 0;\n{uses}\nprintln(h);\n"), hash(0..size))
}

pub fn globals(size: usize) -> Case {
    let [declarations, uses] = declare_and_hash(size);
    printing(
        format!("{declarations}\nvoid main() {{\nint h = 0;\n{uses}\nprintln(h);\n}}\n"),
        hash(0..size),
    )
}

pub fn function_values(size: usize) -> Case {
    let declarations = each(size, "\n", |n| format!("int f{n}(int h) {{ return h * 31 + {n}; }}"));
    let all = each(size, ", ", |n| format!("f{n}"));
    let calls = "int h = 0;\nfor (int i = 0; i < sizeOf(all); i++) h = all[i](h);";
    printing(format!("{declarations}\nvar all = [{all}];\n{calls}\nprintln(h);\n"), hash(0..size))
}

pub fn else_ifs(size: usize) -> Case {
    let chain = each(size, "\nelse ", |n| format!("if (n == {n}) return {};", 3 * n));
    let (middle, last) = (size / 2, size - 1);
    let calls = format!(
        "println(pick(0), \" \", pick({middle}), \" \", pick({last}), \" \", pick({size}));"
    );
    let source = format!("int pick(int n) {{\n{chain}\nelse return -1;\n}}\n{calls}\n");
    printing(source, format!("0 {} {} -1", 3 * middle, 3 * last))
}

pub fn sum(size: usize) -> Case {
    let terms = each(size, " + ", |n| if n % 2 == 0 { "x".into() } else { (n % 100).to_string() });
    let value: usize = (0..size).map(|n| if n % 2 == 0 { 3 } else { n % 100 }).sum();
    printing(format!("int x = 3;\nprintln({terms});\n"), value)
}

pub fn conjunction(size: usize) -> Case {
    let terms = each(size, " && ", |n| format!("x != {n}"));
    let calls = format!("println(outside(0), outside({}), outside({size}));", size - 1);
    printing(format!("bool outside(int x) {{ return {terms}; }}\n{calls}\n"), "falsefalsetrue")
}

pub fn blocks(size: usize) -> Case {
    let mut source = String::from("int x = 0, h = 0;\n");
    for n in 0..size {
        writeln!(source, "{{ int x = x + 1; if (x == {}) h = h * 31 + x;", n + 1).unwrap();
    }
    printing(format!("{source}{}\nprintln(h);\n", "}".repeat(size)), hash(1..=size))
}

pub fn parentheses(size: usize) -> Case {
    let nested = format!("{}x{}", "x + (".repeat(size), ")".repeat(size));
    printing(format!("int x = 3;\nprintln({nested});\n"), 3 * (size + 1))
}

pub fn string(size: usize) -> Case {
    let text: String = "añ€😀 ".chars().cycle().take(size).collect();
    printing(format!("println(\"{text}\");\n"), text)
}

pub fn array(size: usize) -> Case {
    let elements = each(size, ", ", |n| (7 * n).to_string());
    let uses = "int h = 0;\nfor (int i = 0; i < sizeOf(a); i++) h = h * 31 + a[i];";
    printing(
        format!("int[] a = [{elements}];\n{uses}\nprintln(h);\n"),
        hash((0..size).map(|n| 7 * n)),
    )
}

pub fn parameters(size: usize) -> Case {
    let declared = each(size, ", ", |n| format!("{} p{n}", ["int", "long"][n % 2]));
    let uses = each(size, "\n", |n| format!("h = h * 31 + int(p{n});"));
    let arguments = each(size, ", ", |n| n.to_string());
    let source = format!(
        "int wide({declared}) {{\nint h = 0;\n{uses}\nreturn h;\n}}\nprintln(wide({arguments}));\n"
    );
    printing(source, hash(0..size))
}
