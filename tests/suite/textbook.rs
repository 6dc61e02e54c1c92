//! What the forms of textbook syntax mean. The engines run one tree, so they would agree on a form
//! that was spelled out wrongly: these results are worked out from docs/textbook.md.

use impc::{Engine, ForEnd, Integers, Options, Outcome, RunOptions, Source};

use crate::support::Scratch;

/// The words of the output, and then how the run ended if it did not finish.
fn result(text: &str, options: &Options) -> String {
    let [interpreted, compiled] = [Engine::Interpreter, Engine::Vm].map(|engine| {
        let (mut how, mut output) = (RunOptions::default(), Vec::new());
        (how.engine, how.fuel) = (engine, Some(10_000_000));
        let outcome =
            impc::run(&Source::new("test.imp", text), options, &how, &b"3 4 5"[..], &mut output);
        let ending = match outcome.unwrap_or_else(|error| panic!("{text}: {error}")) {
            Outcome::Finished => String::new(),
            Outcome::Faulted { line, fault } => format!("[{line}: {fault}]"),
            Outcome::AssumptionFailed { line } => format!("[{line}: assumption]"),
            other => panic!("{text}: {other:?}"),
        };
        let output = String::from_utf8(output).unwrap().replace(" = ", "=") + &ending;
        Vec::from_iter(output.split_whitespace()).join(" ")
    });
    assert_eq!(interpreted, compiled, "{text}");
    interpreted
}

fn expect_with(options: &Options, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(result(text, options), *expected, "{text} with {:?}", options.integers);
    }
}

/// Each case has its result whatever `int` means.
fn expect(cases: &[(&str, &str)]) {
    for integers in [Integers::Wrapping, Integers::Big, Integers::Natural] {
        expect_with(&Options::default().with(|it| it.integers = integers), cases);
    }
}

#[test]
fn eth_procedures_copy_in_and_out_and_see_nothing_else() {
    expect(&[
        (
            "procedure p(a; r) begin a := a + 1; r := a + t; t := 9 end; a := 1; t := 5; p(a; r)",
            "a=1 r=2 t=5",
        ),
        ("procedure p(; r) begin r := r + 1 end; x := 5; p(; x); p(; x)", "x=1"),
        (
            "procedure p(a; a, b, c) begin b := 2; c := 3 end; p(1; _, x, y); p(7; z, w, w)",
            "w=3 x=2 y=3 z=7",
        ),
        ("procedure p(;) begin n++; print n end; p(;); p()", "1 1"),
        ("procedure p(a, b;) begin print a - b end; p(read + 9, read;)", "8"),
        ("procedure p(n; r) begin r := n end", ""),
        ("procedure main(;) begin print 1 end; main := 2; print main", "2"),
        (
            "fib(10; x, y); procedure fib(n; a, b) begin
               if n = 0 then b := 1 else fib(n - 1; p, q); a := q; b := p + q end
             end",
            "x=55 y=89",
        ),
        (
            "procedure even(n; r) begin
               procedure odd(n; r) begin if n > 0 then even(n - 1; r) end end;
               if n = 0 then r := 1 else odd(n - 1; r) end
             end;
             even(7; x); even(8; y)",
            "x=0 y=1",
        ),
    ]);
}

#[test]
fn nielson_procedures_see_the_top_level() {
    expect(&[
        (
            "proc p(val a res r) is g := g + a; a := 0; r := g end; a := 2; call p(a, x); p(a, y)",
            "a=2 g=4 x=2 y=4",
        ),
        ("proc p(res r, val a) is { r := r + a; x := 9 } x := 1; p(x, 2)", "x=2"),
        ("proc p is x := x + 1 end; var x := 5 in call p; y := x end", "x=1 y=5"),
        (
            "begin var x := 1; proc p is x := 2 * x end; begin var x := 5; call p end; y := x end",
            "y=2",
        ),
        (
            "procedure e(; r) begin g := 7; n(r) end; proc n(res r) is r := g end; g := 1; e(; x)",
            "g=1 x=1",
        ),
        ("x := 1; begin var x := x + 1; var y := x * 2; z := y end", "x=1 z=4"),
    ]);
}

#[test]
fn a_for_includes_its_end_and_evaluates_it_once() {
    expect(&[
        ("n := 3; for i := 1 to n do n := n + 1", "i=4 n=6"),
        ("n := 3; for n := 1 to n do print n", "1 2 3"),
        ("for i := read to read do print i", "3 4"),
        ("for i := 5 to 4 do abort; for j := 4 downto 5 do abort", "i=5 j=4"),
        ("for i := 2 downto 0 do print i", "2 1 0"),
        ("for i := 2147483646 to 2147483647 do print i", "2147483646 2147483647"),
        ("for (i := 0; i < 2; i++) print i; for (; i < 3;) i++; print i", "0 1 3"),
    ]);
    expect_with(
        &Options::default(),
        &[("for i := -2147483647 downto -2147483648 do n++; print n", "2")],
    );
    let exclusive = Options::default().with(|it| it.for_end = Some(ForEnd::Exclusive));
    expect_with(
        &exclusive,
        &[("n := 6; for i := 0 to n do n--", "i=3 n=3"), ("for i := 2 downto 0 do print i", "2 1")],
    );
}

#[test]
fn the_other_loops_and_updates() {
    expect(&[
        ("repeat x++ until true; do y += 2 until y > 4 end", "x=1 y=6"),
        ("n := 3; repeat n times n++ end; repeat 0 - 1 times abort end", "n=6"),
        ("x := 7; x *= 2 + 1; x -= 1; x /= 3; x %= 4; x--", "x=1"),
        ("input a, b; if a > b then r := 1 elif a < b then r := 2 else r := 3 end", "a=3 b=4 r=2"),
    ]);
}

#[test]
fn a_handler_catches_throw_and_division_by_zero() {
    let quotient = "procedure q(a; r) begin\nr := 6 / a end;\n";
    expect(&[
        ("try x := 1; throw; x := 2 catch y := x endc", "x=1 y=1"),
        (
            "x := 5; try x %= z catch y := 1 endc; try while 1 / z > 0 do skip catch y++ endc",
            "x=5 y=2 z=0",
        ),
        ("try try throw catch x := 1 / x endc catch y := 1 endc", "x=0 y=1"),
        ("try skip catch skip endc;\nx := 1 / x", "[2: division by zero]"),
        ("try throw catch\nx := 1 / x endc", "[2: division by zero]"),
        ("try\nabort catch x := 1 endc", "[2: aborted]"),
        ("x := 1;\nthrow", "[2: uncaught exception 0]"),
        (&format!("{quotient}x := 9; try q(0; x) catch q(2; y) endc"), "x=9 y=3"),
        (&format!("{quotient}try q(1; x) catch skip endc; q(0; x)"), "[2: division by zero]"),
        (&format!("{quotient}try q(0; x) catch q(0; x) endc"), "[2: division by zero]"),
        ("try print 1L / (0L * x) catch print 7L / 2L endc; x := 0", "3"),
    ]);
}

#[test]
fn annotations_are_checked_as_the_program_runs() {
    expect(&[
        ("x := 1; print x;\nassume x = 2; print x", "1 [2: assumption]"),
        ("x := 1\n{ x = 2 }", "[2: assertion failed: annotation]"),
        ("program p\npre x > 0 post false is x := 1 end", "[2: assertion failed: precondition]"),
        (
            "program p requires x = 0\nensures x = 0 is x := 1 end",
            "[2: assertion failed: postcondition]",
        ),
        (
            "procedure p(a; r)\npost r > a begin r := 2 end; p(1; x); print x; p(2; x)",
            "2 [2: assertion failed: postcondition]",
        ),
        ("while false\ninv x > 0 do x := 1", "[2: assertion failed: invariant]"),
        (
            "while x < 2 do\n{ x < 2 } print x; x := x + 1 od",
            "0 1 [2: assertion failed: invariant]",
        ),
        ("while x < 2 do {{ x < 2 }} x := x + 1 od", "x=2"),
        ("for i := 1 to 3 inv 2 * s = i * (i - 1) do s += i", "i=4 s=6"),
        (
            "do\n{ x > 0 /\\ x < 2 } x := x + 1; print x until false end",
            "1 2 [2: assertion failed: invariant]",
        ),
        ("x := 1 { x = 0 ==> 1 / (x - 1) = 0 } { exists y, false }", "x=1"),
    ]);
}

#[test]
fn the_end_of_a_for_is_part_of_a_certificate() {
    let scratch = Scratch::with(&[("sum.imp", "for i := 1 to 4 do s += i")]);
    scratch.impc(&["build", "sum.imp", "--emit", "class,cert", "--for-end", "exclusive"]).ok();
    assert!(scratch.impc(&["verify", "sum.imp", "."]).ok().contains("--for-end exclusive"));
    let ran = scratch.impc(&["verify", "sum.imp", ".", "--for-end", "inclusive"]);
    assert!(ran.status == 1 && ran.stderr.contains("built with `--for-end exclusive`"), "{ran:?}");
}

#[test]
fn run_warns_of_an_overwritten_argument_only_if_it_is_given() {
    let scratch = Scratch::with(&[("d.imp", "n := 5; d := n * 2")]);
    let run = |arguments: &[&str]| {
        scratch.impc(&[&["run", "--engine", "vm", "d.imp"], arguments].concat())
    };
    assert_eq!(run(&[]).stderr, "");
    let ran = run(&["n=10"]);
    assert!(ran.stderr.starts_with("warning: the argument `n` is overwritten"), "{ran:?}");
    assert_eq!(ran.ok(), "d = 10\nn = 5\n");
}
