//! `impc run`: its engines, fuel, arguments and streams.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use crate::support::{IMPC, Ran, Scratch, run};

const BUILT_IN: [&str; 2] = ["vm", "interp"];

/// Declares a test of the built-in engines, and the same test of the JVM.
macro_rules! on_each_engine {
    ($(fn $name:ident($engine:ident) $body:block)*) => {$(
        mod $name {
            use super::*;

            fn test($engine: &str) $body

            #[test]
            fn built_in() {
                BUILT_IN.into_iter().for_each(test);
            }

            #[test]
            #[ignore = "needs a JVM"]
            fn jvm() {
                test("jvm");
            }
        }
    )*};
}

// After the macro, which it uses.
mod choice;
mod numbers;
mod objects;

fn with_input(engine: &str, text: &str, arguments: &[&str], input: &str) -> Ran {
    let scratch = Scratch::with(&[("in/p.imp", text)]);
    run(scratch.command(IMPC, &["run", "--engine", engine, "in/p.imp"]).args(arguments), input)
}

fn ran(engine: &str, text: &str, arguments: &[&str]) -> Ran {
    with_input(engine, text, arguments, "")
}

fn fault(stdout: &str, line: u32, message: &str) -> Ran {
    Ran { status: 3, stdout: stdout.into(), stderr: format!("p.imp:{line}: fault: {message}\n") }
}

fn spawn(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn first_line(child: &mut Child) -> String {
    BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap()
}

on_each_engine! {
    fn each_fault_has_its_line_and_message(engine) {
        for (statement, message) in [
            ("x = 1 % x;", "division by zero"),
            ("[1][x - 1] = 2;", "index out of bounds"),
            ("int a[0, x - 1];", "negative array size"),
            ("assert x > 0;", "assertion failed"),
            ("throw x - 7;", "uncaught exception -7"),
            ("void -> void f; f();", "unset function"),
            ("read();", "read: end of input"),
            ("long a[2147483647];", "out of memory"),
        ] {
            let text = format!("int x;\nvoid g() {{\n{statement}\n}}\nprint(1);\ng();");
            assert_eq!(ran(engine, &text, &[]), fault("1", 3, message), "{engine}");
        }
    }

    fn endless_recursion_overflows_at_the_call(engine) {
        let text = "int f(int n) {\nint m = n + 1;\nreturn f(m) + 1;\n}\nprint(1);\nf(0);";
        assert_eq!(ran(engine, text, &[]), fault("1", 3, "stack overflow"), "{engine}");
    }

    fn read_takes_signed_decimals_in_range(engine) {
        for (input, output, message) in [
            ("+7\t-2147483648\r\n007", "7 -2147483648 7 ", "read: end of input"),
            ("1 2147483648", "1 ", "read: not an int"),
            ("1 -", "1 ", "read: not an int"),
            ("1_0", "", "read: not an int"),
        ] {
            let ran = with_input(engine, "while (true) print(read(), \" \");", &[], input);
            assert_eq!(ran, fault(output, 1, message), "{engine}");
        }
    }

    fn arguments_are_checked_before_anything_runs(engine) {
        let text = "print(1); int n; bool b; int fixed = 1; print(n, b);";
        assert_eq!(ran(engine, text, &["n=1", "b=true", "n=+5"]).ok(), "15true");
        for (argument, why) in [
            ("fixed=2", "the program's inputs are `n`, `b`"),
            ("n", "it is not `name=value`"),
            ("n=2147483648", "`n` takes a whole number from -2147483648 to 2147483647"),
            ("b=1", "`b` takes `true` or `false`"),
        ] {
            let ran = ran(engine, text, &[argument]);
            assert!(ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains(why), "{ran:?}");
        }
    }

    fn names_need_not_be_ascii_in_any_locale(engine) {
        let text = "int größe, n; println(\"→\", größe + n); assert false;";
        let scratch = Scratch::with(&[("été 1.imp", text), ("tëmp/keep", "")]);
        for temporary in ["tëmp", "."] {
            let arguments = ["run", "--engine", engine, "été 1.imp", "größe=+3", "n=-1"];
            let mut command = scratch.command(IMPC, &arguments);
            let ran = run(command.env("LC_ALL", "C").env("TMPDIR", scratch.path(temporary)), "");
            assert_eq!(ran.stderr, "été 1.imp:1: fault: assertion failed\n");
            assert_eq!(ran.stdout, "→2\n");
        }
        assert_eq!(scratch.list("tëmp"), ["keep"]);
        assert_eq!(scratch.list("."), ["tëmp", "été 1.imp"]);
    }

    fn a_program_from_standard_input_has_no_input(engine) {
        let ran = run(Command::new(IMPC).args(["run", "--engine", engine, "-"]), "print(read());");
        assert_eq!(ran.stderr, "<stdin>:1: fault: read: end of input\n");
    }

    fn a_prompt_appears_before_its_read(engine) {
        let scratch = Scratch::with(&[("p.imp", "print(\"n? \"); println(read() + 1);")]);
        let mut child = spawn(&mut scratch.command(IMPC, &["run", "--engine", engine, "p.imp"]));
        let mut prompt = [0; 3];
        child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
        child.stdin.as_mut().unwrap().write_all(b"41\n").unwrap();
        assert_eq!((&prompt, first_line(&mut child).as_str()), (b"n? ", "42"));
        assert!(child.wait().unwrap().success());
    }

    fn a_closed_pipe_ends_the_program_quietly(engine) {
        let scratch = Scratch::with(&[("p.imp", "while (true) println(1);")]);
        let mut child = spawn(&mut scratch.command(IMPC, &["run", "--engine", engine, "p.imp"]));
        assert_eq!(first_line(&mut child), "1");
        drop(child.stdout.take());
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]));
    }
}

#[test]
fn the_vm_overflows_at_the_call_also_in_pieces() {
    let text = "void f(int n) {\nn = n * 3 + n / 5;\nif (n != n + 1)\nf(n);\nn--;\n}\nf(0);";
    assert_eq!(ran("vm", text, &["--split-above", "1"]), fault("", 4, "stack overflow"));
}

#[test]
fn running_out_of_fuel_keeps_the_output_so_far() {
    for engine in BUILT_IN {
        // The second would take hours if a step on a large value cost no more than any other.
        for text in ["print(1); while (true) {}", "print(1); for (int x = 3; ; x *= x) {}"] {
            let ran = ran(engine, text, &["--int", "big", "--fuel", "100000"]);
            assert_eq!((ran.status, ran.stdout.as_str()), (4, "1"));
            assert!(ran.stderr.starts_with("p.imp: out of fuel\n") && ran.stderr.len() < 100);
        }
        assert_eq!(ran(engine, "print(1);", &["--fuel", "100"]).ok(), "1");
    }
}

#[test]
fn running_out_of_fuel_shows_the_state() {
    let text = r#"bool b = true; long n; string s = "a\n"; int big[1000]; int m[2, 1];
        void idle(int k, void -> void f) { { bool gone; } int x = k + 1; m[1][0] += 7; while (x > 0) {} }
        void main() { int hidden = 1; idle(4, main); }"#;
    let zeros = "0, ".repeat(34);
    let expected = format!(
        "p.imp: out of fuel\n  b = true\n  big = [{zeros}... 966 more]\n  m = [[0], [7]]\n  n = -3\n  \
         s = \"a\\n\"\n  in idle:\n    f = main\n    k = 4\n    x = 5\n"
    );
    for engine in BUILT_IN {
        for flags in [&["-O0"][..], &["--no-verify"], &["--split-above", "1"]] {
            let ran = ran(engine, text, &[&["n=-3", "--fuel", "9000"], flags].concat());
            assert_eq!(ran.stderr, expected, "{engine} {flags:?}");
        }
    }
}

#[test]
fn fuel_needs_a_built_in_engine() {
    assert_eq!(ran("jvm", "", &["--fuel", "9"]).status, 2);
    let scratch = Scratch::with(&[("p.imp", "while (true) {}")]);
    assert_eq!(scratch.impc(&["run", "p.imp", "--fuel", "9"]).status, 4);
}

#[test]
fn memory_is_bounded_and_is_given_back() {
    for engine in BUILT_IN {
        assert_eq!(ran(engine, "int m[99999, 99999];", &[]), fault("", 1, "out of memory"));
        let text = format!(
            "string a[30000]; for (int i; i < 30000; i++) a[i] = \"{}\"; int b[1];",
            "x".repeat(50_000)
        );
        assert_eq!(ran(engine, &text, &["--state", "never"]).ok(), "");
        // This makes more than the limit in all, but keeps little of it.
        let text = "int x = 1 << 80000000; for (int i = 0; i < 250; i++) x = -x; print(x > 0);";
        assert_eq!(ran(engine, text, &["--int", "big"]).ok(), "true");
    }
    let doubling = "string s = \"x\";\nwhile (true) s += s;";
    assert_eq!(ran("vm", doubling, &[]), fault("", 2, "out of memory"));
}

#[test]
fn a_terminal_gets_each_line_as_it_ends() {
    struct Writes(Vec<String>);
    impl Write for Writes {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.push(String::from_utf8_lossy(bytes).into());
            Ok(bytes.len())
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let source = impc::Source::new("p.imp", "println(1, 2); println(3); print(4);");
    for (line_by_line, expected) in [(true, &["12\n", "3\n", "4"][..]), (false, &["12\n3\n4"])] {
        let (mut how, mut writes) = (impc::RunOptions::default(), Writes(vec![]));
        how.line_by_line = line_by_line;
        impc::run(&source, &Default::default(), &how, std::io::empty(), &mut writes).unwrap();
        assert_eq!(writes.0, expected);
    }
}
