//! `impc equiv`.

use std::path::Path;

use crate::support::{IMPC, Ran, Scratch, run};

const FILES: [&str; 2] = ["a.imp", "it's $b.imp"];
const FACTORIAL: &str = "f := 1; while n > 0 do f := f * n; n := n - 1 end";
const FACTORIAL_UPWARDS: &str = "f := 1; i := 1; while i <= n do f := f * i; i := i + 1 end";

/// With a number of runs, no result depends on the time.
fn compare(programs: [&str; 2], flags: &str) -> (Ran, Scratch) {
    let scratch = Scratch::with(&[(FILES[0], programs[0]), (FILES[1], programs[1])]);
    let mut command = scratch.command(IMPC, &["equiv", FILES[0], FILES[1]]);
    let runs = if flags.contains("--runs") { "" } else { "--runs=200" };
    (run(command.args(flags.split_whitespace().chain(runs.split_whitespace())), ""), scratch)
}

/// The report on two programs that have to agree.
#[track_caller]
fn agree(programs: [&str; 2], flags: &str) -> String {
    let (ran, _) = compare(programs, flags);
    assert!(ran.status == 0 && ran.stdout.contains("That is testing"), "{programs:?}: {ran:?}");
    ran.stdout
}

/// Checks what two programs differ in, and the command for the first. A shell runs both commands.
#[track_caller]
fn differ(programs: [&str; 2], flags: &str, aspect: &str, command: &str) -> String {
    let (ran, scratch) = compare(programs, flags);
    assert_eq!(ran.status, 1, "{programs:?}: {ran:?}");
    assert!(ran.stdout.starts_with(&format!("The programs differ in {aspect}:")), "{}", ran.stdout);
    let commands = Vec::from_iter(ran.stdout.lines().filter(|it| it.contains("impc run")));
    assert_eq!((commands.len(), commands[0]), (2, command), "{}", ran.stdout);
    let [a, b] = [commands[0], commands[1]].map(|line| {
        // With no `java` there, the VM runs the program.
        let mut shell = scratch.command("/bin/sh", &["-c", line]);
        let ran =
            run(shell.env("PATH", Path::new(IMPC).parent().unwrap()).env_remove("JAVA_HOME"), "");
        assert!([0, 3, 4].contains(&ran.status), "{line}: {ran:?}");
        (ran.status, ran.stdout)
    });
    assert_ne!(a, b, "{}", ran.stdout);
    ran.stdout
}

#[test]
fn programs_that_agree_are_said_to_have_been_tested() {
    let report =
        agree(["y := x + x; if b > 0 then z := 1 end", "y := 2 * x; if 0 < b then z := 1 end"], "");
    let expected = "No difference found: the programs agreed on 200 inputs. That is testing, not proof.\n\
        Varied: b, x.\nCompared: the final b, x, y, z; output, faults and termination.\n";
    assert_eq!(report, expected);
    assert!(agree(["print 4", "println(2 + 2);"], "").contains("agreed on 1 input."));
    assert!(
        agree(["bool a, b; print(a != b);", "bool b, a; print(b ^ a);"], "")
            .contains("on 4 inputs")
    );
    assert!(agree(["y := x + x", "y := 2 * x"], "--runs 3000").contains("agreed on 3000 inputs."));
    agree(["x := 1 / y", "skip;\nx := 1 / y"], "");
    agree(["if false then t := 1 end; x := 1", "x := 1"], "");
}

#[test]
fn the_inputs_are_the_variables_that_may_be_read_first() {
    for (text, inputs) in [
        ("a := 1; b := a + c", "c"),
        ("if a > 0 then b := 1; c := 1 else b := 2 end; d := b + c", "a, c"),
        ("while a > 0 do b := 1; c := b; a := 0 end; d := c", "a, c"),
        ("read a; b := a", "standard input"),
        ("proc p is a := b + c end; b := 1; call p", "c"),
        ("int a, b, c; int f() { return a + b; } b = 1; c = f();", "a"),
        ("int a, b, c; if (a > 0 && (b = 1) > 0) a = 0; c = b;", "a, b"),
    ] {
        assert!(agree([text; 2], "--runs 1").contains(&format!("Varied: {inputs}.")), "{text}");
    }
}

#[test]
fn a_difference_is_shrunk_and_can_be_run() {
    let report = differ(
        ["y := x", "y := x; if x > 100 then y := 0 end"],
        "",
        "their final state",
        "impc run a.imp x=101",
    );
    let expected = "The programs differ in their final state:\n\nimpc run a.imp x=101\n    ends with y = 101\n\
        impc run \"it's \"'$b.imp' x=101\n    ends with y = 0\n";
    assert_eq!(report, expected);

    differ(
        ["print x / y", "if y = 0 then print 0 else print x / y end"],
        "",
        "their faults",
        "impc run a.imp x=0 y=0",
    );
    differ(["bool b; print(b);", "print(false);"], "", "their output", "impc run a.imp b=true");
    differ(["x := 0", "skip"], "", "their final state", "impc run a.imp x=1");
    differ(["int x = 1; halt;", "int x = 1;"], "", "their final state", "impc run a.imp");
}

#[test]
fn boundaries_and_constants_are_tried() {
    let (wraps, state) = (["if x + 1 > x then y := 1 end", "y := 1"], "their final state");
    differ(wraps, "--observe y", state, "impc run a.imp x=2147483647");
    agree(wraps, "--observe y --int big");
    for (test, flags, arguments) in [
        ("b = 471108", "", "a=0 b=471108 c=0"),
        ("c = -90210", "", "a=0 b=0 c=-90210"),
        ("a = 1234 and b = 5678 and c = 91", "--runs 2000", "a=1234 b=5678 c=91"),
        ("a + 300 = 70000", "--runs 2000", "a=69700 b=0 c=0"),
        (
            "b = 123456789012345678901234567890",
            "--int nat",
            "a=0 b=123456789012345678901234567890 c=0 --int nat",
        ),
    ] {
        let wrong = format!("r := a + b + c; if {test} then r := 0 end");
        differ(["r := a + b + c", &wrong], flags, state, &format!("impc run a.imp {arguments}"));
    }
    // The run at this constant needs far more fuel than most inputs get.
    let sum = "s := 0; while n > 0 do s := s + n; n := n - 1 end";
    let wrong = format!("if n = 3000 then n := 1 end; {sum}");
    differ([sum, &wrong], "", state, "impc run a.imp n=3000");
}

#[test]
fn standard_input_is_an_input() {
    let programs =
        ["read x; read y; print x - y", "read x; read y; if y < -50 then y := 0 end; print x - y"];
    differ(programs, "", "their output", "echo '0 -51' | impc run a.imp");
    let sum = |test| format!("s := 0; read x; while {test} do s := s + x; read x end; print s");
    let (ran, _) = compare([&sum("x <> 0"), &sum("x > 0")], "");
    assert!(ran.status == 1 && ran.stdout.contains("echo '-1 0' | impc run a.imp\n"), "{ran:?}");
}

#[test]
fn what_is_compared_can_be_chosen() {
    let (programs, state) = ([FACTORIAL, FACTORIAL_UPWARDS], "their final state");
    let report = differ(programs, "", state, "impc run a.imp n=0");
    assert!(report.contains("ends with no i") && report.contains("--observe f,n"), "{report}");
    agree(programs, "--observe f --runs 20");
    differ(programs, "--observe f,n", state, "impc run a.imp n=1");
    let (ran, _) = compare(programs, "--observe f,m");
    assert_eq!((ran.status, ran.stderr.trim()), (2, "error: neither program has a variable `m`"));

    // A program that prints does not write its state, unless it is told to.
    let programs = ["t := 1; print x", "t := 2; print x"];
    agree(programs, "");
    differ(programs, "--state always", state, "impc run a.imp x=0 --state always");
    differ(programs, "--observe t", state, "impc run a.imp x=0 --state always");
    agree(["t := 1; print 1", "t := 1"], "--observe t");
}

#[test]
fn a_loop_is_a_difference_and_running_out_of_fuel_is_not() {
    differ(["while x = 5 do skip end", "x := x"], "", "termination", "impc run a.imp x=5 --all");
    agree(["while true do skip end", "while true do x := 1 - x end"], "");
    agree(["while true do print 1 end", "print 1; while true do print 1; print 1 end"], "");

    let report = agree(
        ["while n > 0 do n := n - 1 end; n := 0", "while n <> 0 do n := n - 1 end"],
        "--fuel 500",
    );
    assert!(
        report.contains("it's $b.imp ran out of fuel on ") && report.contains("such as n=-1."),
        "{report}"
    );
    let squares = "x := 2; while true do x := x * x end";
    let report = agree([squares, squares], "--int big --runs 5");
    assert!(
        report.contains("on 0 inputs")
            && report.contains("Both programs ran out of fuel on 1 input.")
    );
    let endless = "int f(int n) { return f(n + 1); } print(f(0));";
    assert!(agree([endless, "print(0);"], "").contains("a.imp ran out of fuel"));

    let chatter = agree(["while true do print 1 [] print 2 end"; 2], "");
    assert!(chatter.contains("on 0 inputs") && chatter.contains("prints for ever as it chooses"));

    // What has been printed by then still counts.
    let count = |by| format!("x := 0; while true do print x; x := x + {by} end");
    differ(
        [&count(1), &count(2)],
        "",
        "their output",
        "impc run a.imp --engine interp --fuel 1000",
    );
}

#[test]
fn programs_with_choice_are_compared_by_their_outcomes() {
    let sets = "their sets of outcomes";
    agree(["x := 1 [] x := 2", "x := 2 [] (x := 1 [] x := 2)"], "");
    agree(["(x := 1 [] x := 2); assume x = 1", "x := 1"], "");
    agree(["havoc x", "havoc x; x := x + 1000"], "--int big");
    let report = differ(["x := 1", "x := 1 [] x := 2"], "", sets, "impc run a.imp --all");
    assert!(
        report.contains("has no such outcome") && report.contains("a run that ends with x = 2")
    );
    differ(
        ["x := 1", "while x <> 1 do x := 1 [] x := 2 end"],
        "",
        sets,
        "impc run a.imp x=0 --all",
    );
    let programs = ["havoc x; assume x > 100", "havoc x; assume x >= 100"];
    differ(programs, "", sets, "impc run a.imp --all --havoc=-8..8,99..101");
}

#[test]
fn bad_files_are_reported_as_by_any_command() {
    let (ran, scratch) = compare(["x := ", "y := )"], "");
    assert!(
        ran.status == 1 && ran.stdout.is_empty() && ran.stderr.matches("error").count() == 2,
        "{ran:?}"
    );
    assert_eq!(scratch.impc(&["equiv", "a.imp", "missing.imp"]).status, 1);
    assert_eq!(scratch.impc(&["equiv", "a.imp", "-"]).status, 2);
    assert_eq!(scratch.impc(&["equiv", "a.imp", "a.imp", "--runs", "0"]).status, 2);
}
