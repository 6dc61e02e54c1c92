//! What integers mean, in each engine.

use super::{BUILT_IN, fault, ran, with_input};
use crate::support::{Ran, Scratch};

/// Around each place where a result leaves an `int` or a `long`. A product of two fits in an `i128`.
fn boundaries() -> Vec<i128> {
    let around = [0, 1 << 31, 3_037_000_499, 1 << 32, 1 << 62, 1 << 63];
    around.into_iter().flat_map(|it| [it - 1, it, it + 1]).flat_map(|it| [it, -it]).collect()
}

/// On a JVM an element is a `BigInteger`, and a result that fits is a `Long`. So this tries each
/// pair in each pair of forms.
const ALL_OPERATIONS: &str = r#"
void both(int a, int b) {
  print(a + b, " ", a - b, " ", a * b, " ", a & b, " ", a | b, " ", a ^ b, " ", a < b, " ", a == b);
  if (b != 0) print(" ", a / b, " ", a % b);
  println();
}
void one(int a) {
  println(-a, " ", a << 1, " ", a << 32, " ", a << 63, " ", a << -1, " ", a >> 63, " ", a >> 64, " ", 0 << a);
}
int all[read()];
for (int i = 0; i < sizeOf(all); i++) all[i] = read();
for (int i = 0; i < sizeOf(all); i++) {
  one(all[i]); one(all[i] + 0);
  for (int j = 0; j < sizeOf(all); j++) {
    int a = all[i], b = all[j];
    both(a, b); both(a + 0, b); both(a, b + 0); both(a + 0, b + 0);
  }
}"#;

fn results_of_all_operations(numbers: &[i128]) -> Vec<String> {
    let mut lines = Vec::new();
    for &a in numbers {
        let shifts = [-a, a << 1, a << 32, a << 63, a >> 1, a >> 63, a >> 64, 0];
        lines.extend(vec![shifts.map(|it| it.to_string()).join(" "); 2]);
        for &b in numbers {
            let exact =
                [a + b, a - b, a * b, a & b, a | b, a ^ b].map(|it| it.to_string()).join(" ");
            let divided = if b == 0 { String::new() } else { format!(" {} {}", a / b, a % b) };
            lines.extend(vec![format!("{exact} {} {}{divided}", a < b, a == b); 4]);
        }
    }
    lines
}

on_each_engine! {
    fn big_integers_are_exact_where_a_word_ends(engine) {
        let numbers = boundaries();
        let words = String::from_iter(numbers.iter().map(|it| format!(" {it}")));
        let input = format!("{}{words}", numbers.len());
        let output = with_input(engine, ALL_OPERATIONS, &["--int", "big"], &input).ok();
        let expected = results_of_all_operations(&numbers);
        assert_eq!(output.lines().count(), expected.len());
        output.lines().zip(expected).for_each(|(found, expected)| assert_eq!(found, expected));
    }

    fn a_big_index_is_not_cut_to_its_low_bits(engine) {
        for index in ["1 << 32", "-(1 << 32)", "1 << 64"] {
            let text = format!("int a[1];\na[{index}] = 1;");
            assert_eq!(ran(engine, &text, &["--int", "big"]), fault("", 2, "index out of bounds"));
        }
    }

    fn big_integers_behave_as_in_java(engine) {
        let text = "int n = -(1 << 70) - 1;
            println(n / 4, \" \", n % 4, \" \", n >> 69, \" \", n & 255, \" \", 8 << -2, \" \", 0 << n);
            n = 1 << 2147483647;";
        let output = "-295147905179352825856 -1 -3 255 2 0\n";
        assert_eq!(ran(engine, text, &["--int", "big"]), fault(output, 3, "out of memory"));
    }

    fn natural_numbers_stop_at_zero(engine) {
        let text = "int n; int[] a = [1];
            println(3 - 5, \" \", n - 1, \" \", (1 << 70) - (1 << 71), \" \", (1 << 70) - 1);
            println(a[0]--, a[0]--, a[0], --n, n--, n -= 9);
            while (true) print(read());";
        let ran = with_input(engine, text, &["--int", "nat", "n=3"], "7 -0 -1");
        let output = "0 2 0 1180591620717411303423\n100220\n70";
        assert_eq!(ran, fault(output, 4, "read: not a natural number"), "{engine}");

        let ran = with_input(engine, text, &["--int", "nat", "n=-3"], "");
        assert!(ran.status == 2 && ran.stderr.contains("`n` takes a natural number"), "{ran:?}");
        for negative in ["-1", "-n", "~n"] {
            let ran = with_input(engine, &format!("int n;\nn = {negative};"), &["--int", "nat"], "");
            let is_named = ran.stderr.contains("cannot be negative") && ran.stderr.contains(":2:5");
            assert!(ran.status == 1 && is_named, "{ran:?}");
        }
    }

    fn the_first_overflow_in_textbook_syntax_is_a_warning(engine) {
        let warning = |line: u32| {
            let help = "pass `--int big` for unbounded integers";
            format!("p.imp:{line}: warning: overflow: the result wraps at 32 bits; {help}\n")
        };
        let factorial = "f := 1;\nwhile n > 0 do\nf := f * n;\nn := n - 1 end;\nprint f; print f * f * 0";
        let wrapped = ran(engine, factorial, &["n=13"]);
        assert_eq!((wrapped.status, &*wrapped.stdout), (0, "1932053504\n0\n"));
        assert_eq!(wrapped.stderr, warning(3));
        assert_eq!(ran(engine, factorial, &["n=8"]).ok(), "40320\n0\n");
        assert_eq!(ran(engine, factorial, &["n=13", "--int", "32"]).ok(), wrapped.stdout);
        assert_eq!(ran(engine, "int n; print(n + 1);", &["n=2147483647"]).ok(), "-2147483648");

        for (operation, result) in [
            ("n - 1", i32::MAX),
            ("-n", i32::MIN),
            ("n / -1", i32::MIN),
            ("2147483647 + 1", i32::MIN),
        ] {
            let text = format!("m := n mod -1 + n / 2 * 2;\nprint {operation}");
            let expected = Ran { status: 0, stdout: format!("{result}\n"), stderr: warning(2) };
            assert_eq!(ran(engine, &text, &["n=-2147483648"]), expected, "{engine}");
        }
    }
}

#[test]
#[ignore = "needs a JVM"]
fn a_file_in_coq_brackets_has_natural_numbers_unless_it_is_told_otherwise() {
    let scratch = Scratch::with(&[("p.imp", "(* SF *) <{ X := X - 5 }>")]);
    for (flags, meaning, state) in
        [(&[][..], "nat", "X = 0\n"), (&["--int", "32"], "32", "X = -2\n")]
    {
        scratch.impc(&[&["build", "p.imp", "--emit", "class,cert"], flags].concat()).ok();
        let report = scratch.impc(&["verify", "p.imp", ".", "--int", meaning]).ok();
        assert!(report.contains(&format!("--int {meaning}")), "{report}");
        assert_eq!(scratch.tool("java", &["P", "X=3"]).ok(), state);
        let is_refused = scratch.tool("java", &["P", "X=-3"]).status == 2;
        assert_eq!(is_refused, meaning == "nat");
    }
}
