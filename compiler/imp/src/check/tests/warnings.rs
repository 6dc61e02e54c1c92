//! Each result that surprises gets a warning, and what only resembles it gets none.

use impc_base::source::Source;
use impc_base::{ForEnd, Options};
use impc_testkit::typed;

use super::{accepts, rejects as warns};
use crate::{overwritten_arguments, parse};

#[test]
fn misleading_indentation() {
    warns("while x < 1 do\n  x := 1;\n  y := 2", "3:3: this command is indented");
    warns("if x < 1 then skip else\n\tx := 1; y := 2", "2:10: this command is indented");
    warns("for i := 1 to 2 do\n  x := 1\n  y := 2", "3:3: this command is indented");
    warns("try x := 1 catch\n  x := 1\n  y := 2", "3:3: this command is indented");
    accepts("while x < 1 do\n  x := 1;\ny := 2");
    accepts("begin while x < 1 do x := 1;\n      y := 2\nend");
    accepts("if x < 1 then x := 1; y := 2");

    warns("if (x < 1)\n  x = 1;\n  y = 2;", "3:3: this statement is indented");
    warns("if (x < 1) {} else if (x < 2) {} else\n  x = 1;\n  y = 2;", "3:3: this statement");
    warns("void f() {\n\tfor (;;)\n\t\tif (true) {}\n\t\tf();\n}", "4:3: this statement");
    warns("while (x < 1);\n  x++;", "2:3: this statement");
    accepts("if (x < 1) {\n  x = 1;\n}\n  y = 2;");
    accepts("do x++; while (x < 1);\n  y = 2;");
    accepts("{\nif (x < 1) x = 1;\n  }");
}

#[test]
fn an_else_under_an_outer_if() {
    warns("if a = 0 then\n  if b = 0 then x := 1\nelse x := 2", "3:1: this `else` belongs");
    warns("if a = 0 then if b = 0 then x := 1\nelif b = 1 then x := 2", "2:1: this `elif` belongs");
    warns("if (a == 0)\n  while (a < 1)\n    if (b == 0) x = 1;\nelse x = 2;", "4:1: this `else`");
    warns("if (a == 0)\n  if (a < 1)\n    if (b == 0) {}\nelse {}", "4:1: this `else`");
    warns("if (a == 0)\n  if (b == 0) {}\n  else if (b == 1) {}\nelse {}", "4:1: this `else`");
    warns("if (a == 0) {}\nelse if (a == 1)\n  if (b == 0) {}\nelse {}", "4:1: this `else`");
    accepts("if a = 0 then\n  if b = 0 then x := 1\n  else x := 2");
    accepts("if a = 0 then\n  (if b = 0 then x := 1)\nelse x := 2");
    accepts("if a = 0 then\n  if b = 0 then x := 1\nelse x := 2 end end");
    accepts("if (a == 0) {}\nelse if (a == 1) {}\nelse if (a == 2) {}\nelse {}");
    accepts("if (a == 0)\nif (b == 0) {}\nelse {}");
}

#[test]
fn operators_that_look_like_comments_and_the_reverse() {
    warns("cost := 5 -- price", "1:11: `--` subtracts");
    warns("cost := 5\n--price", "2:1: `--` subtracts");
    accepts("x := a--1; x := a - -b; x--");

    warns("r := a * 3\n  % 5", "2:3: this is a comment");
    warns("r := (a * 3)\n  % (a + 1);", "2:3: this is a comment");
    warns("r := a\n  * 3\n  % 5", "3:3: this is a comment");
    accepts("r := a * 3\n% 5");
    accepts("r := a * 3\n  % the product");
    accepts("r := a * 3;\n  % 5");

    warns("half := 17 // 2", "1:12: this is a comment");
    warns("q := (a + b) // b;\nskip", "1:14: this is a comment");
    warns("half := total // n", "1:15: this is a comment");
    accepts("half := 17; // 2");
    accepts("x := 0 // initially\ny := 1 // 2 of them\nx++ // 1");
    accepts("proc p(val a) is skip end p(1) // 1");

    warns("x := 7; % 1\ny := x % 2", "2:8: this is a comment");
    accepts("x := 7; % 1\ny := x % 2; z := y % x");
}

#[test]
fn a_misspelt_variable() {
    warns("total := 0; totl := total + i", "1:13: this makes a new variable `totl`");
    warns("count = 0; coumt = count + 1; coumt = 2;", "1:12: this makes a new variable `coumt`");
    warns("reuslt := 1; print result", "1:1: this makes a new variable `reuslt`");
    warns("Total := 1; print total", "1:1: this makes a new variable `Total`");
    accepts("totl := total + i; print totl");
    accepts("sum := num + 1; sum2 := sum1 + 1; xmax := ymax; primes := 1; print prime");
    accepts("procedure p(total; totl) begin totl := total + 1 end");
    accepts("int total, totl; totl = total + 1;");
}

#[test]
fn a_for_in_a_file_that_resembles_eth() {
    let text = "procedure p(;) begin skip end;\nfor i := 1 to 2 do p(;)";
    warns(text, "2:1: this `for` includes its last value");
    warns("for i := 1 to 2 do (skip [] skip); for i := 1 to 2 do skip", "1:1: this `for`");
    accepts("proc p is skip end; for i := 1 to 2 do call p");
    accepts("for (i := 1; i < 2; i++) (skip [] skip)");
    for rule in [ForEnd::Inclusive, ForEnd::Exclusive] {
        let (options, mut found) =
            (Options::default().with(|it| it.for_end = Some(rule)), Vec::new());
        assert!(
            parse(&Source::new("test.imp", text), &options, &Default::default(), &mut found)
                .is_some()
        );
        assert_eq!(found, []);
    }
}

#[test]
fn a_procedure_that_may_be_pascal() {
    warns("procedure p(a) begin a := 1; n += a end; p(n); a := 1", "1:30: this `n` is local");
    accepts("procedure p(a;) begin n += a end; p(n;)");
    accepts("procedure p(a) is n += a end; p(n)");
    accepts("procedure p(a) begin var n := a; t := n end; p(n)");
}

#[test]
fn an_argument_that_is_overwritten() {
    let position = |text: &str| {
        let (program, arguments) = (typed(text, &Options::default()), ["n=10".to_owned()]);
        let found = overwritten_arguments(&program, &Source::new("test.imp", text), &arguments);
        found.first().and_then(|it| it.line().zip(it.column()))
    };
    assert_eq!(position("nn := 1; n := 5; d := n * 2"), Some((1, 10)));
    assert_eq!(position("if a > 0 then\nread n else n := 2"), Some((2, 6)));
    assert_eq!(position("for n := 1 to 3 do skip"), Some((1, 5)));
    assert_eq!(position("proc p is\nn := 1 end; call p"), Some((2, 1)));
    assert_eq!(position("int n;\nvoid main() { n = 5; }"), Some((2, 15)));
    for text in [
        "n := n + 1",
        "d := n; n := 5",
        "if a > 0 then n := 5",
        "while a > 0 do n := 5",
        "try (x := 1 / a; n := 5) catch print n",
        "proc p is print n end; call p; n := 5",
        "int n; void f(bool b) { if (b) return; n = 5; } f(true);",
        "d := 1",
    ] {
        assert_eq!(position(text), None, "{text}");
    }
}
