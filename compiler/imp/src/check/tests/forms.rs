//! Where the forms of textbook syntax start and end, and that their words are still names.

use impc_base::source::Source;
use impc_base::{Options, Syntax};
use impc_testkit::generator::{NAMES, first_release_textbook};

use super::grammar::dump;
use super::rejects;
use crate::syntax_of;

/// Asserts that the texts of each pair have one tree.
#[track_caller]
fn same(pairs: &[(&str, &str)]) {
    for (text, plain) in pairs {
        assert_eq!(dump(text), dump(plain), "{text}");
    }
}

#[test]
fn a_line_break_separates_what_cannot_continue() {
    same(&[
        ("x := 1\ny := x\n(z := read\n(skip))", "x := 1; y := x; (z := read; (skip))"),
        ("x := y\n- 1\n* 2\nmod 3\ndiv (4)", "x := y - 1 * 2 mod 3 div 4"),
        ("x := y\nmod := 1\ndiv++\n[x := 2]^1", "x := y; mod := 1; div++; x := 2"),
        ("x--\ny := 1\n[] skip", "x--; (y := 1 [] skip)"),
        (
            "proc mod(val a, b) is skip end x := y\nmod(1, 2)",
            "proc mod(val a, b) is skip end; x := y; mod(1, 2)",
        ),
        ("proc p is skip end call p\n(x := 1)", "proc p() is skip end; p(); x := 1"),
    ]);
    rejects("x := 1 y := 2", "1:8: expected `;`");
}

#[test]
fn comments_follow_what_no_operator_can() {
    same(&[
        (
            "x := 1; # end\ny := 2; % od\nwhile a do % fi\n(# (\nskip)",
            "x := 1; y := 2; while a do skip",
        ),
        (
            "repeat # until done\nx := 1 until a; while a do skip",
            "repeat x := 1 until a; while a do skip",
        ),
        ("try % a\nx := 1 catch # b\nskip endc # c", "try x := 1 catch skip endc"),
        ("if [a]^1 % 1\nthen [x := 1]^2 % 2\nfi % 3", "if a then x := 1 fi"),
        ("x := try % 2; y := (is # 2)", "x := try mod 2; y := is != 2"),
        ("x := 7; % 1\ny := x % 2\nz := y % 2 + 1", "x := 7; y := x; z := y mod 2 + 1"),
        ("x := 7; % one\ny := x % 2", "x := 7; y := x mod 2"),
    ]);
}

#[test]
fn words_that_take_an_end_leave_the_others_open() {
    same(&[
        ("proc p is while a do x := 1; skip end", "proc p is { while a do x := 1; skip }"),
        ("proc p is { x := 1 } end; while a do skip", "proc p is { x := 1 }; while a do skip"),
        ("begin proc p is { x := 1 } end", "begin proc p is x := 1 end end"),
        ("program p is if a then x := 1; skip end", "(if a then x := 1; skip)"),
        ("repeat 2 times if a then x := 1; skip end", "repeat 2 { if a { x := 1 } skip }"),
        ("repeat 2 times if a then x := 1; skip end end", "repeat 2 { if a { x := 1; skip } }"),
        ("do while a do x := 1; skip until b end", "repeat while a do x := 1; skip until b"),
        ("while a do repeat x := 1 until b end", "while a { repeat x := 1 until b }"),
        ("<{ while a do repeat x := 1 until b end end }>.", "while a { repeat x := 1 until b }"),
        ("for i := 1 to 2 do x := 1; skip od", "for i := 1 to 2 { x := 1; skip }"),
        ("for i := 1 to 2 do x := 1; skip", "for i := 1 to 2 { x := 1 } skip"),
        ("try x := 1; skip catch x := 2; skip", "try x := 1; skip catch x := 2 endc; skip"),
        ("try x := 1 catch x := 2; skip end", "try x := 1 catch x := 2; skip endc"),
    ]);
    rejects("if a then x := 1 fi; while a do if b then x := 1 end; skip", "expected `end` or `od`");
}

#[test]
fn chains_braces_and_labels() {
    let chain = "if a then x := 1 else if b then x := 2 else x := 3";
    same(&[
        ("if a then x := 1 elif b then x := 2 else x := 3 end", chain),
        ("IF a THEN x := 1; ELSIF b THEN x := 2; ELSE x := 3", chain),
        ("if a { x := 1 } elseif b { x := 2 }\nelse { x := 3 }", chain),
        ("TEST a THEN x ::= 1 ELSE IFB (b) THEN x ::= 2 ELSE x ::= 3 FI FI", chain),
        ("if [a]^1 then [x := 1]2 else if [b]³ then [x := 2]¹⁴ else [x := 3]^l", chain),
        ("while a do if b { x := 1 } skip od", "while a do if b then x := 1; skip od"),
        ("x := 1 [] x := 2 [] skip; skip", "(x := 1 [] (x := 2 [] skip)); skip"),
        (
            "x := 2 ⋆ 3; assert a -> b ==> c /\\ d \\/ e",
            "x := 2 * 3; assert not a or (not b or (c and d or e))",
        ),
    ]);
}

#[test]
fn braces_hold_a_block_or_an_annotation() {
    for (text, tree) in [
        ("{{ x := 1 }}", "(= x 1)"),
        ("{{ x = 1 }} x := 1 { (x) > 0 }", "annotation (== x 1)|(= x 1)|annotation (> x 0)"),
        ("{ { a } x := 1 }", "block|  annotation a|  (= x 1)"),
        ("{ abort } { (abort) - 1 > 0 } x := 1", "abort|annotation (> (- abort 1) 0)|(= x 1)"),
        ("while a do { b } x := 1 { c }", "while a|  invariant b|  (= x 1)|annotation c"),
        ("while a { b } do { x := 1 }", "while a|  invariant b|  (= x 1)"),
        (
            "while inv inv inv invariant { b } { x := 1 }",
            "while inv|  invariant inv|  invariant b|  (= x 1)",
        ),
        ("while a do {{ b }} x := 1 end", "while a|  block|    annotation b|    (= x 1)"),
        (
            "if a then x := 1 { b } else skip",
            "if a|  block|    (= x 1)|    annotation b|else|  skip",
        ),
        (
            "while a inv forall i, m[i] = 0 inv exists do x := 1",
            "while a|  skip|  invariant exists|  (= x 1)",
        ),
    ] {
        assert_eq!(dump(text), tree, "{text}");
    }
    rejects("y := 1; if y > 0 then { x = 1 }", "expected a command");
    rejects("y := 1; while y > 0 { x = 1 }", "expected `:=`");
}

#[test]
fn parameters_have_their_modes() {
    for (header, tree) in [
        ("procedure p(a, res; val) begin", "p(val a, val res, res val), other names are local"),
        ("procedure p(;) begin", "p(), other names are local"),
        ("procedure p(a) begin", "p(val a), other names are local"),
        ("procedure p(res r val a, b) begin", "p(res r, val a, val b), other names are top-level"),
        ("PROC p(val res, res val) is", "p(val res, res val), other names are top-level"),
        ("proc p(a) is", "p(val a), other names are top-level"),
    ] {
        assert_eq!(dump(&format!("{header} skip end")), format!("procedure {tree}|  skip"));
    }
}

#[test]
fn a_file_with_no_assignment_is_textbook_unless_it_is_brace() {
    let syntax = |text| syntax_of(&Source::new("test.imp", text), &Options::default());
    for text in
        ["print 42", "skip", "x++\nprint x", "abort", "input a, b", "{ x = 0 } skip", "<{ skip }>"]
    {
        assert_eq!(syntax(text), Syntax::Textbook, "{text}");
    }
    for text in
        ["", "print(42);", "skip;", "abort;", "x += 1;", "print(1)\nint x;", "print(\"open);"]
    {
        assert_eq!(syntax(text), Syntax::Brace, "{text}");
    }
}

const NEW_WORDS: &str = "procedure proc call val res is for to downto repeat until times elif elsif \
    elseif try catch endc throw abort assume input havoc program inv invariant pre requires post \
    ensures forall exists TEST IFB div mod For _";

/// `text`, with each of the generator's variables as the word in its place.
fn renamed(text: &str, words: &[&str]) -> String {
    let is_letter = |it: char| it.is_alphanumeric();
    let rename = |piece: &'_ str| {
        let word = piece.trim_end_matches(|it| !is_letter(it));
        let new = NAMES.iter().position(|name| *name == word).map_or(word, |index| words[index]);
        [new, &piece[word.len()..]].concat()
    };
    text.split_inclusive(|it| !is_letter(it)).map(rename).collect()
}

/// Every word takes every variable's place, in programs laid out in three ways.
#[test]
fn a_program_keeps_its_tree_when_its_variables_are_the_new_words() {
    let words = Vec::from_iter(NEW_WORDS.split(' '));
    for seed in 0..20 * words.len() {
        let plain = first_release_textbook(seed as u64);
        let stride = 1 + seed / words.len() % 7;
        let names = [0, 1, 2, 3, 4].map(|index| words[(seed + index * stride) % words.len()]);
        let (text, tree) = (renamed(&plain, &names), renamed(&dump(&plain), &names));
        let word_by_word = text.replace(' ', "\n").replace("\n%", " %");
        for text in [&text, &text.replace('\n', " "), &word_by_word] {
            assert!(dump(text) == tree, "{text}");
        }
    }
}
