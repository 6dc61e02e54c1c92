//! The shapes in Java.

use super::{Case, each, hash, printing};

/// A program whose `main` runs `body` and prints `h`, with further `members` and `classes`.
fn program(body: &str, members: &str, classes: &str) -> String {
    format!(
        "public class Large {{\npublic static void main(String[] arguments) {{\nint h = 0;\n{body}\n\
         System.out.println(h);\n}}\n{members}\n}}\n{classes}\n"
    )
}

pub fn classes(size: usize) -> Case {
    let class = |n| {
        format!(
            "class C{n} extends Step {{ int own = {n}; int next(int h) {{ return h * 31 + own; }} }}"
        )
    };
    let classes =
        format!("abstract class Step {{ abstract int next(int h); }}\n{}", each(size, "\n", class));
    let all = each(size, ",\n", |n| format!("new C{n}()"));
    let body = format!("Step[] all = {{{all}}};\nfor (Step step : all) h = step.next(h);");
    printing(program(&body, "", &classes), hash(0..size))
}

/// Each class uses members of the first, and overrides the method of the one before.
pub fn inheritance(size: usize) -> Case {
    let class = |n| {
        let members = format!(
            "int own = {n}; int all() {{ C0 top = this; return mix(super.all(), own + zero + super.zero()); }}"
        );
        format!("class C{} extends C{n} {{ {members} }}", n + 1)
    };
    let first = "class C0 { int zero; int zero() { return 0; } int all() { return 0; }\n\
                 int mix(int h, int n) { return h * 31 + n; } }";
    let classes = format!("{first}\n{}", each(size, "\n", class));
    printing(program(&format!("h = new C{size}().all();"), "", &classes), hash(0..size))
}

pub fn methods(size: usize) -> Case {
    let members = each(size, "\n", |n| format!("int f{n}(int h) {{ return h * 31 + {n}; }}"));
    let calls = each(size, "\n", |n| format!("h = it.f{n}(h);"));
    printing(program(&format!("Large it = new Large();\n{calls}"), &members, ""), hash(0..size))
}

/// Its pieces use a private field, a private method and the superclass's method.
pub fn long_method(size: usize) -> Case {
    let statement = |n: usize| {
        let operand = ["kept", "same(kept)", "super.run(kept)"][n % 3];
        format!("kept = {operand} * 31 + {};", n % 1000)
    };
    let classes = format!(
        "class Base {{ int run(int h) {{ return h; }} }}\nclass Long extends Base {{\nprivate int kept;\n\
         private int same(int h) {{ return h; }}\nint run(int h) {{\n{}\nreturn kept + h;\n}}\n}}",
        each(size, "\n", statement)
    );
    printing(program("h = new Long().run(0);", "", &classes), hash((0..size).map(|n| n % 1000)))
}

/// Both the argument of `super` and the rest are too large for one method.
pub fn long_constructor(size: usize) -> Case {
    let argument = each(size, " + ", |n| format!("(x < {n} ? 1 : 0)"));
    let statements = each(size, "\n", |n| format!("x = x * 31 + {};", n % 1000));
    let classes = format!(
        "class Base {{ int given; Base(int given) {{ this.given = given; }} }}\nclass Made extends Base {{\n\
         final int result;\nMade(int x) {{\nsuper({argument});\n{statements}\nresult = x - given;\n}}\n}}"
    );
    let result = hash((0..size).map(|n| n % 1000)).wrapping_sub(size as i32 - 1);
    printing(program("h = new Made(0).result;", "", &classes), result)
}

pub fn locals(size: usize) -> Case {
    let declarations = each(size, "\n", |n| format!("Cell v{n} = new Cell({});", n % 1000));
    let uses = each(size, "\n", |n| format!("h = h * 31 + v{n}.value;"));
    let cell = "class Cell { int value; Cell(int value) { this.value = value; } }";
    printing(
        program(&format!("{declarations}\n{uses}"), "", cell),
        hash((0..size).map(|n| n % 1000)),
    )
}

pub fn concatenation(size: usize) -> Case {
    let terms = each(size, " + ", |n| ["h", "true", "text"][n % 3].into());
    let length: usize = (0..size).map(|n| [1, 4, 2][n % 3]).sum();
    printing(
        program(&format!("String text = \"ab\";\nh = (\"\" + {terms}).length();"), "", ""),
        length,
    )
}
