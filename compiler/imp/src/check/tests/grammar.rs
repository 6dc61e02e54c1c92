//! What each written form parses to.

use bumpalo_herd::Herd;
use impc_base::Options;
use impc_base::source::Source;

use super::messages;
use crate::parse::parse;

/// The syntax tree, with `|` for each line break.
#[track_caller]
pub(super) fn dump(text: &str) -> String {
    let (source, arenas, mut found) = (Source::new("test.imp", text), Herd::new(), Vec::new());
    let program = parse(&source, &Options::default(), &arenas, &mut found);
    let program = program.unwrap_or_else(|| panic!("{}", found[0]));
    program.to_string().trim_end().replace("evaluate ", "").replace('\n', "|")
}

#[test]
fn brace_operators_have_the_precedence_of_java() {
    for (text, tree) in [
        ("a = b += c ? d : e ? f : g;", "(= a (+= b (?: c d (?: e f g))))"),
        ("a || b && c | d ^ e & f;", "(|| a (&& b (| c (^ d (& e f)))))"),
        ("a == b < c << d + e * f;", "(== a (< b (<< c (+ d (* e f)))))"),
        ("a - b - c >>> 1;", "(>>> (- (- a b) c) 1)"),
        ("-a++ - -1 - - -(2);", "(- (- (- (post++ a)) -1) (- (- 2)))"),
        ("~m[i, j](x)[k];", "(~ (index (call (index (index m i) j) x) k))"),
        ("(int(x)) + sizeOf([read()]);", "(+ (int x) (sizeOf (array (read))))"),
        ("x = 1 + if c then 2 else 3 + 4;", "(= x (+ 1 (?: c 2 (+ 3 4))))"),
        ("x −= a·b × −c;", "(-= x (* (* a b) (- c)))"),
        ("¬p ∧ a ≤ b ∨ a ≥ b ∨ a ≠ b;", "(|| (|| (&& (! p) (<= a b)) (>= a b)) (!= a b))"),
    ] {
        assert_eq!(dump(text), tree);
    }
}

#[test]
fn not_covers_a_comparison_as_in_the_k_framework() {
    assert_eq!(dump("!a + 1 <= b && c;"), "(&& (! (<= (+ a 1) b)) c)");
    assert_eq!(dump("!a == 0;"), "(! (== a 0))");
    assert_eq!(dump("!a + s == t;"), "(== (+ (! a) s) t)");
    assert_eq!(dump("s + !a == t;"), "(== (+ s (! a)) t)");
}

#[test]
fn types_group_as_documented() {
    for (text, ty) in [
        ("int[] -> void", "int[] -> void"),
        ("int -> int -> int[]", "int -> int -> int[]"),
        ("(int -> int) -> boolean", "(int -> int) -> bool"),
        ("((int, long) -> int)[][]", "((int, long) -> int)[][]"),
        ("int, int -> int", "(int, int) -> int"),
        ("(int, bool -> int)[]", "((int, bool) -> int)[]"),
        ("(int, bool -> int) -> int", "(int, bool -> int) -> int"),
        ("void -> void", "void -> void"),
    ] {
        assert_eq!(dump(&format!("{text} x;")), format!("declare x: {ty}"));
    }
    assert_eq!(dump("int[] m[r, c][d];"), "declare m: int[][][][] sized r c d");
    assert_eq!(
        dump("int->int f(int a, (int -> int)[] g) {}"),
        "function f(a: int, g: (int -> int)[]): int -> int"
    );
}

#[test]
fn textbook_operators() {
    for (text, tree) in [
        ("NOT a = b Or ~c <> d and e # f", "(|| (! (== a b)) (&& (! (!= c d)) (!= e f)))"),
        ("a div b mod c + -d * read", "(+ (% (/ a b) c) (* (- d) (read)))"),
        ("a--1 - --b", "(- (- a -1) (- (- b)))"),
        ("int + for", "(+ int for)"),
    ] {
        assert_eq!(dump(&format!("x := {text}")), format!("(= x {tree})"));
    }
}

#[test]
fn a_file_closes_its_bodies_always_or_never() {
    for (text, tree) in [
        ("while a do x := 1; skip", "while a|  (= x 1)|skip"),
        ("while a do x := 1; skip end", "while a|  block|    (= x 1)|    skip"),
        ("while a do if b then x := 1; skip od", "while a|  block|    if b|      (= x 1)|    skip"),
        ("if b then while a do x := 1; skip fi", "if b|  block|    while a|      (= x 1)|    skip"),
        (
            "while a do if b then x := 1 fi skip end",
            "while a|  block|    if b|      (= x 1)|    skip",
        ),
        ("while a do begin x := 1 end skip", "while a|  (= x 1)|skip"),
        ("if a then if b then x := 1; else skip", "if a|  if b|    (= x 1)|  else|    skip"),
        ("LET x ::= 1 IN read x;; END", "block|  declare x = 1|  (= x (read))"),
    ] {
        assert_eq!(dump(text), tree);
    }
}

#[test]
fn comments_and_the_guess_of_syntax() {
    assert_eq!(dump("/* := */ (* := *) print(\":=\"); // :="), "print \":=\"");
    assert_eq!(dump("% it's \"\r  # (*\rx := 7 % 2 # 1"), "(= x (!= (% 7 2) 1))");
    assert_eq!(dump("(* a (* b *) c *) x := 1"), "(= x 1)");
    assert_eq!(dump("(* a (* b *) x := 1 (* c *)"), "(= x 1)");
    assert_eq!(dump("\u{A0}inté\u{2003}=\u{3000}变量;\u{1A}"), "(= inté 变量)");
    assert_eq!(dump("x ≔ 1"), "(= x 1)");
    assert_eq!(dump(""), "");
}

#[test]
fn strings_and_their_escapes() {
    assert_eq!(dump(r#"print("\n\t\r\0\\\"\u{41}é", "\\");"#), r#"print "\n\t\r\0\\\"Aé" "\\""#);
    let found = messages(r#"print("\q \u{D800} \u{41 \u{} \é");"#);
    let escapes = found.iter().map(|it| it.split('`').nth(1).unwrap());
    assert!(escapes.eq([r"\q", r"\u{D800}", r"\u{41", r"\u{}", r"\é"]), "{found:?}");
}
