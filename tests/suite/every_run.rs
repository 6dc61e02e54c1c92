//! `impc run --all`.

use crate::support::{IMPC, Ran, Scratch, run};

const OUT_OF_FUEL: &str = "The list is incomplete: the fuel ran out. `--fuel N` gives more.\n";

fn all(text: &str, arguments: &[&str]) -> Ran {
    let scratch = Scratch::with(&[("p.imp", text)]);
    run(scratch.command(IMPC, &["run", "--all", "p.imp"]).args(arguments), "5 6")
}

/// The list for runs that each end with one of these lines.
fn ending_with(lines: &[&str]) -> String {
    let outcomes = String::from_iter(lines.iter().map(|it| format!("ends with:\n  {it}\n")));
    format!("{outcomes}\n{} outcome{}.\n", lines.len(), if lines.len() == 1 { "" } else { "s" })
}

#[test]
fn each_outcome_is_listed_once_in_order() {
    let text = "x := 10 [] x := 9 [] x := -1 [] x := 3 * 3 [] x := -20";
    assert_eq!(all(text, &[]).ok(), ending_with(&["x = -20", "x = -1", "x = 9", "x = 10"]));

    let text = "while true do skip end [] assume false []\n(print 1; x := 1 / x) [] skip [] abort";
    let expected = "ends\nfaults on line 2: aborted\nfaults on line 2: division by zero, after:\n  1\n\
        stops at a false `assume` on line 1\nloops for ever\n\n5 outcomes.\n";
    assert_eq!(all(text, &[]).ok(), expected);
}

#[test]
fn a_state_that_comes_again_is_an_endless_run() {
    let expected = "ends with:\n  x = 3\nloops for ever\n\n2 outcomes.\n";
    assert_eq!(all("while x < 3 do (x := x + 1 [] skip) end", &[]).ok(), expected);

    let text = "int a[50], i; while (true) { a[i] = 1 - a[i]; i = (i + 7) % 50; }";
    assert_eq!(all(text, &[]).ok(), "loops for ever\n\n1 outcome.\n");
}

#[test]
fn states_differ_by_their_place_their_input_and_their_sharing() {
    assert_eq!(all("(skip [] skip); (skip [] skip); x := 1", &[]).ok(), ending_with(&["x = 1"]));
    let text = "((read x; x := 0) [] skip); (skip [] skip); read x";
    assert_eq!(all(text, &[]).ok(), ending_with(&["x = 5", "x = 6"]));
    let text =
        "procedure p(n; r) begin if n > 0 then p(n - 1; r); (r := r + n [] skip) end end; p(2; x)";
    assert_eq!(all(text, &[]).ok(), ending_with(&["x = 0", "x = 1", "x = 2", "x = 3"]));

    // Each round differs from the last only in which of the rows are one array.
    let text = "int m[300, 1]; while (true) { m[0][0] = 1; bool all = m[299][0] == 1; int i;
        while (i < 299 && m[i][0] == 1) i++; m[0][0] = 0; if (all) break; m[i] = m[0]; } print(1);";
    assert_eq!(all(text, &[]).ok(), ending_with(&["1"]));
}

#[test]
fn loops_that_print() {
    let text = "print 1; while true do print 2; print 3 end";
    let expected =
        "loops for ever, after:\n  1\nand prints again and again:\n  2\n  3\n\n1 outcome.\n";
    assert_eq!(all(text, &[]).ok(), expected);
    let expected = "loops for ever, printing as it chooses\n\n1 outcome.\n";
    assert_eq!(all("while true do print 1 [] print 2 end", &[]).ok(), expected);

    let ran = all("while x = 0 do print 1 [] x := 1 end", &[]);
    assert!(ran.stdout.starts_with("ends\nends with:\n  1\nends with:\n  1\n  1\n"), "{ran:?}");
    assert!(ran.status == 4 && ran.stdout.ends_with("so the list has no end.\n"), "{ran:?}");
}

#[test]
fn choices_whose_states_merge_take_little_fuel() {
    let sums = Vec::from_iter((0..=30).map(|it| format!("x = {it}")));
    let sums = ending_with(&Vec::from_iter(sums.iter().map(String::as_str)));
    assert_eq!(all(&"(x := x + 1 [] skip);".repeat(30), &["--fuel", "50000"]).ok(), sums);

    // The same output comes about in many ways.
    let text = "((print 1; print 1) [] print 1 [] skip);".repeat(30);
    assert!(all(&text, &["--fuel", "100000"]).ok().ends_with("\n61 outcomes.\n"));

    // Going on from a choice does not mean running up to it again.
    let text = "(x := 0 [] skip);".repeat(5000);
    assert_eq!(all(&text, &["--fuel", "300000"]).ok(), ending_with(&["x = 0"]));
    let text = "while x < 5000 do (x := x + 1 [] x := x + 2) end";
    assert_eq!(all(text, &["--fuel", "500000"]).ok(), ending_with(&["x = 5000", "x = 5001"]));
}

#[test]
fn what_is_found_before_the_fuel_runs_out_is_listed() {
    for (text, outcome) in [
        ("while true do x := x + 1 end [] x := 7".into(), "x = 7\n"),
        ("while b = 0 do x := x + 1 [] b := 1 end".into(), "b = 1\n  x = 0\n"),
        ("(x := 2 * x [] x := 2 * x + 1);".repeat(40), "x = 0\n"),
        ("(print 0 [] print 1);".repeat(40), ""),
        ("proc p is (call p; x := x + 1) [] skip end; call p".into(), "x = 0\n"),
    ] {
        let ran = all(&text, &["--fuel", "300000", "--int", "big"]);
        assert!(ran.stdout.contains(&format!("ends with:\n  {outcome}")), "{text}");
        assert!(ran.status == 4 && ran.stdout.ends_with(OUT_OF_FUEL), "{text}");
    }
}

#[test]
fn havoc_takes_a_stated_range() {
    let note = |range| {
        format!(
            "The list may be incomplete: `havoc` was tried only on the range {range}. `--havoc` sets another.\n"
        )
    };
    let text = "havoc x; if x * x < 64 then x := 0 end";
    assert_eq!(all(text, &[]).ok(), ending_with(&["x = -8", "x = 0", "x = 8"]) + &note("-8..8"));
    assert_eq!(
        all(text, &["--int", "nat"]).ok(),
        ending_with(&["x = 0", "x = 8"]) + &note("-8..8")
    );
    let found = all(text, &["--havoc", "-1..1,100,2"]).ok();
    assert_eq!(found, ending_with(&["x = 0", "x = 100"]) + &note("-1..2,100"));
    for bad in ["3..1", "a", "", "0..999999999999"] {
        assert_eq!(all(text, &["--havoc", bad]).status, 2, "{bad}");
    }
    assert_eq!(all("if false then havoc x end", &[]).ok(), ending_with(&["x = 0"]));
}
