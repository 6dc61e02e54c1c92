//! `impc run --trace`.

use crate::support::{IMPC, Ran, Scratch, run};

fn traced(text: &str, arguments: &[&str]) -> Ran {
    let scratch = Scratch::with(&[("p.imp", text)]);
    run(scratch.command(IMPC, &["run", "--trace", "p.imp"]).args(arguments), "7")
}

/// The rows after the heading, each with ` | ` between its columns.
fn rows(text: &str, arguments: &[&str]) -> Vec<String> {
    let table = traced(text, arguments).stderr;
    let row = |row: &str| {
        let cells = row.split("  ").map(str::trim).filter(|it| !it.is_empty());
        cells.collect::<Vec<_>>().join(" | ")
    };
    table.lines().skip_while(|it| !it.starts_with("line")).skip(1).map(row).collect()
}

#[test]
fn each_command_and_test_is_a_row() {
    let ran = traced("f := 1;\nwhile n > 0 do f := f * n; n := n - 1 end", &["n=2"]);
    let table = "\
line  step         effect
      (start)      f = 0, n = 2
   1  f := 1       f = 1
   2  while n > 0  true
   2  f := f * n   f = 2
   2  n := n - 1   n = 1
   2  while n > 0  true
   2  f := f * n   f = 2
   2  n := n - 1   n = 0
   2  while n > 0  false
";
    assert_eq!(ran, Ran { status: 0, stdout: "f = 2\nn = 0\n".into(), stderr: table.into() });
}

#[test]
fn brace_syntax_with_calls_arrays_and_exceptions() {
    let text = r#"int m[2, 2];
        int fact(int k) { if (k <= 1) return 1; return k * fact(k - 1); }
        void boom(int[] row) { row[0]++; throw row[0]; }
        void main() {
            for (int i = 1; i < 2; i++) m[i][1 - i] += fact(2);
            try { boom(m[1]); } catch (int e) { println("caught; ", e); }
            int n = read();
            do n -= 4; while (n > 0);
            while (n++ < 0) {}
            n = fact(1)
                / 0;
        }"#;
    let ran = traced(text, &[]);
    assert_eq!((ran.status, ran.stdout.as_str()), (3, "caught; 3\n"));
    insta::assert_snapshot!(ran.stderr);
}

#[test]
fn the_forms_of_textbook_syntax_show_no_temporaries() {
    let text = "procedure divide(a, b; q, r) begin q := a / b; r := a - q * b end;
        n := 1;
        for i := n to n + 1 inv i > 0 do divide(7, i; x, y) end;
        repeat [n++]^1 until n >= 2;
        repeat 1 times skip end;
        try divide(1, 0; x, _) catch x := 9 endc;
        if x = 0 then abort elif x = 9 then input y else skip end;
        {{ y > 0 ==> x > 0 }}
        var t := 2 in print t end;
        assume y < 0";
    insta::assert_snapshot!(traced(text, &[]).stderr);
}

#[test]
fn a_trace_makes_the_choices_of_its_seed() {
    let text = "x := 1 [] x := 2";
    let mut seen = Vec::from_iter(["0", "1", "2", "3", "4", "5"].map(|seed| {
        let scratch = Scratch::with(&[("p.imp", text)]);
        let state = scratch.impc(&["run", "p.imp", "--engine", "vm", "--seed", seed]).ok();
        (rows(text, &["--seed", seed])[1..].join("; "), state)
    }));
    seen.sort();
    seen.dedup();
    let expected = [
        ("1 | [] | takes the left; 1 | x := 1 | x = 1".into(), "x = 1\n".into()),
        ("1 | [] | takes the right; 1 | x := 2 | x = 2".into(), "x = 2\n".into()),
    ];
    assert_eq!(seen, expected);
}

#[test]
fn messages_after_the_table_have_their_true_lines() {
    let rows = rows("a := 1; b := 2;\nx := 65536; x := x * x; y := 1 / x", &[]);
    assert!(rows.iter().any(|it| it.starts_with("p.imp:2: warning: overflow")), "{rows:?}");
    assert_eq!(rows.last().unwrap(), "p.imp:2: fault: division by zero");
}

#[test]
fn a_trace_ends_with_its_fuel_or_its_reader() {
    let text = "x := 5; while true do skip end";
    assert!(
        rows(text, &["--fuel", "50"]).ends_with(&["p.imp: out of fuel".into(), "x = 5".into()])
    );
    #[cfg(unix)]
    {
        let scratch = Scratch::with(&[("p.imp", text)]);
        let first = run(&mut scratch.shell("$IMPC run --trace p.imp 2>&1 | head -3"), "").ok();
        assert_eq!(first.lines().count(), 3);
    }
}

#[test]
#[cfg(unix)]
fn the_final_state_follows_the_last_row() {
    let scratch = Scratch::with(&[("p.imp", "x := 1")]);
    let both = run(&mut scratch.shell("$IMPC run --trace p.imp 2>&1"), "").ok();
    assert!(both.ends_with("   1  x := 1   x = 1\nx = 1\n"), "{both}");
}

#[test]
fn large_values_and_control_characters_are_kept_in_bounds() {
    let text = "int x = 1 << 9999; int a[9999]; print(\"\u{1B}[2J\");";
    let table = traced(text, &["--int", "big"]).stderr;
    assert!(
        table.contains("x = (about 3011 digits)") && table.contains("... 9965 more]"),
        "{table}"
    );
    assert!(table.len() < 400 && !table.contains('\u{1B}'), "{table}");
}

#[test]
fn only_the_interpreter_traces() {
    for flags in [&["--engine", "vm"][..], &["--engine", "jvm"], &["--all"]] {
        assert_eq!(traced("x := 1", flags).status, 2, "{flags:?}");
    }
}
