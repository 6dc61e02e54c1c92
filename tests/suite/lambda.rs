//! The commands, on the lambda calculus.

use crate::support::{Ran, Scratch};

const ENGINES: [&str; 2] = ["interp", "vm"];

fn impc(text: &str, command: &[&str]) -> Ran {
    Scratch::with(&[("t.f", text)]).impc(&[command, &["t.f"]].concat())
}

#[test]
fn every_engine_makes_the_same_choices_and_all_lists_them() {
    let text = "r = ref 0; (r := (1 [] 2); {!r, true [] error});";
    let run = |engine, seed: &str| impc(text, &["run", "--engine", engine, "--seed", seed]).ok();
    let all = impc(text, &["run", "--all"]).ok();
    assert!(all.ends_with("\n3 outcomes.\n"), "{all}");
    let mut lines = Vec::from_iter((0..12).map(|seed| {
        let [terms, vm] = ENGINES.map(|engine| run(engine, &seed.to_string()));
        assert_eq!(terms, vm);
        vm.lines().next_back().unwrap().to_string()
    }));
    lines.sort();
    lines.dedup();
    assert!(lines.len() == 3 && lines.iter().all(|it| all.contains(it)), "{lines:?}");

    let endless = "letrec f:Unit -> Nat = lambda _:Unit. 0 [] f unit in f unit;";
    let expected = "ends with:\n  0 : Nat\nloops for ever\n\n2 outcomes.\n";
    assert_eq!(impc(endless, &["run", "--all"]).ok(), expected);
}

#[test]
fn fuel_ends_a_loop_and_the_stack_a_recursion() {
    for engine in ENGINES {
        let run = |text, fuel| impc(text, &["run", "--engine", engine, "--fuel", fuel]);
        let ran = run("1; letrec f:Nat -> Nat = lambda n:Nat. f n in f 0;", "10000");
        assert_eq!((ran.status, &*ran.stdout), (4, "1 : Nat\n"));
        assert!(ran.stderr.starts_with("t.f: out of fuel\n"), "{ran:?}");
        let ran = run("letrec f:Nat -> Nat = lambda n:Nat.\nsucc (f n)\nin f 0;", "1000000000");
        assert_eq!((ran.status, &*ran.stderr), (3, "t.f:2: fault: stack overflow\n"));
    }
}

#[test]
fn equiv_prints_a_context_that_impc_can_run() {
    let terms = ["lambda f:Nat -> Nat. f (f 0)", "lambda f:Nat -> Nat. f 0"];
    let files = terms.map(|it| format!("{it};"));
    let scratch =
        Scratch::with(&[("a.f", &files[0]), ("b.lam", &files[1]), ("c.f", "1;"), ("d.imp", "")]);
    let ran = scratch.impc(&["equiv", "a.f", "b.lam"]);
    let [_, context, outcomes] = *Vec::from_iter(ran.stdout.split("\n\n")) else {
        panic!("{ran:?}")
    };
    assert_eq!(ran.status, 1);
    for (term, outcome) in terms.iter().zip(outcomes.lines()) {
        let text = context.replace('□', &format!("({term})")) + ";";
        let (_, value) = outcome.split_once(" gives ").unwrap();
        assert_eq!(impc(&text, &["run", "--engine", "vm"]).ok(), format!("{value} : Nat\n"));
    }

    let same = scratch.impc(&["equiv", "a.f", "a.f", "--runs", "50"]).ok();
    assert!(same.contains("agree in 50 contexts"), "{same}");
    let unlike = scratch.impc(&["equiv", "a.f", "c.f"]);
    assert!(unlike.status == 1 && unlike.stderr.contains("no common type"), "{unlike:?}");
    assert_eq!(scratch.impc(&["equiv", "a.f", "d.imp"]).status, 2);
    assert_eq!(scratch.impc(&["equiv", "a.f", "a.f", "--observe", "x"]).status, 2);
}

#[test]
fn inspect_shows_the_terms_and_the_converted_tree() {
    let text = "add = lambda m:Nat.\n  letrec to:Nat -> Nat = lambda n:Nat. if iszero n then m else succ (to (pred n))\n  in to;";
    let show = |flags: &[&str]| impc(text, &[&["inspect", "--width", "100"], flags].concat()).ok();
    insta::assert_snapshot!(show(&["--pass", "syntax"]));
    insta::assert_snapshot!(show(&["--pass", "typed", "--function", "add", "--function", "to"]));
    assert!(impc(text, &["bench", "--runs", "1"]).ok().contains("15 nodes"));
}
