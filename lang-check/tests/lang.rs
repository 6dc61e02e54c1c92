//! The crate from the outside: verdicts, messages, runs, and input that is malformed or vast.

use std::path::Path;

use impc_base::Source;
use lang_check::{Definition, Ending, Program};

const LISTS: &str = include_str!("../../examples/lists.lan");
const OPTIONS: &str = include_str!("definitions/sound_options.lan");
const PAIRS: &str = include_str!("definitions/sound_parallel_pairs.lan");
const RECURSIVE: &str = include_str!("definitions/sound_recursive_types.lan");

/// The diagnostics, one on each line, and the verdict.
fn check(text: &str) -> (String, String) {
    let mut diagnostics = Vec::new();
    let definition = Definition::read(&Source::new("d", text), &mut diagnostics);
    let verdict = definition.map(|it| it.check(&mut diagnostics).to_string());
    (diagnostics.iter().map(|it| format!("{it}\n")).collect(), verdict.unwrap_or_default())
}

fn run(text: &str, term: &str) -> Result<(Ending, String), String> {
    let definition = Definition::read(&Source::new("d", text), &mut Vec::new()).unwrap();
    let (source, mut diagnostics, mut out) = (Source::new("t", term), Vec::new(), Vec::new());
    let program = Program::read(&definition, &source, &mut diagnostics);
    let ending = program.ok_or_else(|| diagnostics[0].to_string())?.run(100, &mut out).unwrap();
    Ok((ending, String::from_utf8(out).unwrap()))
}

#[track_caller]
fn with(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1)
}

#[track_caller]
fn assert_unsound(text: &str, message: &str, mishap: &str) {
    let (errors, verdict) = check(text);
    assert!(errors.contains(message), "{errors}");
    let first = format!("d is unsound: this well-typed program {mishap}.\n");
    assert!(verdict.starts_with(&first), "{errors}{verdict}");
    let (program, _) = verdict.lines().nth(1).unwrap().split_once(" : ").unwrap();
    assert!(run(text, program).is_ok(), "{verdict}");
}

#[test]
fn the_sample_definitions_get_the_verdicts_in_their_names() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/definitions");
    let paths = Vec::from_iter(folder.read_dir().unwrap().map(|it| it.unwrap().path()));
    assert!(paths.len() >= 7);
    for path in paths {
        let (name, _) = path.file_name().unwrap().to_str().unwrap().split_once('_').unwrap();
        let (errors, verdict) = check(&std::fs::read_to_string(&path).unwrap());
        assert!(verdict.starts_with(&format!("d is {name}:")), "{path:?}\n{errors}{verdict}");
        assert_eq!(errors.is_empty(), name == "sound");
    }
}

#[test]
fn a_counterexample_has_closed_types_and_its_steps() {
    let (errors, verdict) = check(&with(LISTS, "V2)) --> V1.", "V2)) --> V2."));
    assert!(errors.starts_with("d:35:25: error: this reduction of `head`"), "{errors}");
    let expected = "\
d is unsound: this well-typed program changes type.
    (head (cons (zero) (nil))) : (nat)
--> (nil)
This does not have type (nat).
";
    assert_eq!(verdict, expected);
}

#[test]
fn each_way_to_get_stuck_has_a_message_and_a_counterexample() {
    for (old, new, message) in [
        (" | (succ C)", "", "argument 1 of `succ` is never evaluated"),
        ("(throw C) | ", "", "argument 1 of `throw` is never evaluated"),
        (" | (let C e)", "", "argument 1 of `let` is never evaluated"),
        (" | (head C)", "", "argument 1 of `head` is never evaluated"),
        (" | (foldr v C e)", "", "argument 2 of `foldr` is never evaluated"),
        ("(ifzero C e e)", "(ifzero C v e)", "argument 2 of `ifzero` is never evaluated"),
        ("(cons C e)", "(cons C v)", "the contexts of `cons` wait for each other"),
        ("(head (nil)) --> (throw (zero)).", "", "`head` has no reduction for the value `(nil)`"),
        ("(ifzero (succ V) E R) --> R[V/x]", "(ifzero (succ (zero)) E R) --> E", "`(succ V)`"),
        ("(foldr (nil) V E) --> E", "(foldr (nil) V (zero)) --> (zero)", "the value `(nil)`"),
        ("(head (nil))", "(head (zero))", "takes apart values of `list`, but matches `zero`"),
        ("(catch V R) --> V.", "", "the error handler `catch` has no reduction for a value"),
        ("(catch (throw V) R) --> R[V/x]", "(catch (throw (zero)) R) --> R[(zero)/x]", "the error"),
        ("(let V R) --> R[V/x].", "", "`let` is not a value and has no reduction"),
        ("(let V R) --> R[V/x]", "(let (zero) R) --> R[(zero)/x]", "`let` has no role"),
        ("(zero) : (nat)", "(zero) : T", "the value `zero` is of no one type"),
        ("(head E) : T <== Gamma |- E : (list T)", "(head E) : T", "1 of `head` is not typed"),
        ("(zero) : (nat).", "(zero) : (nat). Gamma |- (zero) : (list T).", "second typing rule"),
    ] {
        assert_unsound(&with(LISTS, old, new), message, "gets stuck");
    }
    let under_binder = with(&with(LISTS, "::= (fn T R)", "::= (fn T V)"), "[]", "[] | (fn e C)");
    assert_unsound(&under_binder, "argument 2 of `fn` is evaluated under its binder", "gets stuck");
    let waits_for_error = with(PAIRS, "(guard e C)", "(guard v C)");
    assert_unsound(&waits_for_error, "no reduction for the error `(stop)`", "gets stuck");
    let repeats = with(PAIRS, "(both V1 V2) --> (if V1 V2 (no))", "(both V V) --> V");
    assert_unsound(&repeats, "no reduction of `both` always applies", "gets stuck");
    let lazy = with(&with(PAIRS, "(pair V1 V2) |", "(pair V1 E) |"), " | (pair e C)", "");
    assert_unsound(&lazy, "`swap` has no reduction for the value `(pair V1 E)`", "gets stuck");
}

#[test]
fn each_way_to_change_type_has_a_message_and_a_counterexample() {
    let reduction = "does not keep its type";
    for (text, old, new, message) in [
        (LISTS, "(throw E) : T", "(throw E) : (nat)", "does not have every type"),
        (PAIRS, "(fail E) : T <== Gamma |- E : (bool)", "(fail E) : T <== Gamma |- E : T", "every"),
        (LISTS, "--> (throw (zero))", "--> (zero)", reduction),
        (LISTS, "(let V R) --> R[V/x]", "(let V R) --> R[(zero)/x]", reduction),
        (LISTS, "(call (call V V1) (foldr V2 V E))", "(call (call V E) (foldr V2 V E))", reduction),
        (PAIRS, "--> (pair V2 V1)", "--> (pair V1 V2)", reduction),
        (OPTIONS, "--> R[T/X]", "--> R[(maybe T)/X]", reduction),
        (OPTIONS, "(inst E T) : U[T/X]", "(inst E T) : T", reduction),
        (RECURSIVE, "(unroll E) : U[(mu U)/X]", "(unroll E) : U[(unit)/X]", reduction),
        (RECURSIVE, "(identity) --> (identity)", "(identity) --> (gen (fn (unit)))", reduction),
    ] {
        assert_unsound(&with(text, old, new), message, "changes type");
    }
}

#[test]
fn what_breaks_a_rule_and_does_no_harm_is_not_called_unsound() {
    let by_cases = "(head (cons V (nil))) --> V. (head (cons V (cons V1 V2))) --> V.";
    for (old, new, message) in [
        ("(head (cons V1 V2)) --> V1.", by_cases, "no reduction for the value `(cons V1 V2)`"),
        ("(let V R) -->", "(succ (head E)) --> (zero). (let V R) -->", "`succ` is a result"),
    ] {
        let (errors, verdict) = check(&with(LISTS, old, new));
        assert!(errors.contains(message), "{errors}");
        assert!(verdict.starts_with("d is outside the discipline"), "{verdict}");
    }
}

#[test]
fn a_context_that_two_rules_ask_for_is_missed_once() {
    let (errors, _) = check(&with(LISTS, " | (catch C e)", ""));
    assert_eq!(errors.lines().count(), 1, "{errors}");
}

#[test]
fn names_may_have_hyphens_and_accents() {
    assert_eq!(check(&LISTS.replace("ifzero", "si-ze\u{301}ro")).0, "");
}

#[test]
fn a_language_without_closed_types_has_counterexamples_too() {
    let text =
        "Expression E ::= x | (fn T (x)E) | (call E E) Type T ::= (to T T) Value V ::= (fn T R)
        Error ::= Context C ::= [] | (call C e) |
        Gamma |- (fn T1 R) : (to T1 T2) <== Gamma, x : T1 |- R : T2.
        Gamma |- (call E1 E2) : T2 <== Gamma |- E1 : (to T1 T2) /\\ Gamma |- E2 : T1.
        (call (fn T R) E) --> R[E/x].";
    assert_eq!(check(text).0, "");
    assert_unsound(&with(text, "R[E/x].", "R[E/x] <== value E."), "argument 2", "gets stuck");
}

#[test]
fn a_malformed_definition_gets_one_error_with_its_position() {
    for (old, new, expected) in [
        ("Type T", "Types T", "5:1: error: expected `Type T ::=`, found `Types`"),
        ("(nat) |", "(nat) | (nat) |", "5:31: error: `nat` is declared twice"),
        ("(list T)\n", "(list E)\n", "5:37: error: a type cannot hold an expression"),
        ("(succ V) |", "(succ V V) |", "6:33: error: `succ` takes 1 argument, but has 2 here"),
        ("(fn T R) |", "(fn V R) |", "6:17: error: argument 1 of `fn` is a type"),
        ("(call C e)", "(call C C)", "8:20: error: a context has exactly one hole, `C`"),
        ("(call C e)", "(cal C e)", "8:21: error: `cal` is not declared in the `Expression` line"),
        ("(zero) : (nat)", "(zero) : (zero)", "21:20: error: `zero` makes an expression, but a"),
        ("(zero) : (nat)", "(zero) : (list)", "21:19: error: `list` takes 1 argument, but has 0"),
        ("(succ E) :", "(succ (zero)) :", "22:16: error: a typing rule has a variable of its own"),
        (
            "x : T |- R : T.",
            "X |- R : T.",
            "15:40: error: `R` is an expression that binds `x`, but",
        ),
        (
            "(let V R) --> R[V/x]",
            "(let V R) --> R",
            "18:15: error: `R` is an expression that binds",
        ),
        ("(let V R) --> R[V/x]", "(let V R) --> E", "18:15: error: `E` does not occur on the left"),
        ("(let V R) -->", "(let V R[V/x]) -->", "18:9: error: a rule cannot match a substitution"),
        ("(let V R) -->", "(let V R -->", "18:10: error: expected `)`, found `-->`"),
        ("(let V R) -->", "(let V R) ->", "18:11: error: unexpected character `-`"),
        ("(zero) : (nat).", "(zero) : (nat)", "22:1: error: expected `.` or `<==`, found `Gamma`"),
        ("(zero) : (nat)", "(zero) : T <== T <: (nat)", "21:27: error: subtyping is not supported"),
        ("Gamma |- (zero)", "% top\nGamma |- (zero)", "21:1: error: subtyping is not supported"),
    ] {
        let (errors, verdict) = check(&with(LISTS, old, new));
        assert!(errors.starts_with(&format!("d:{expected}")), "{new}: {errors}");
        assert_eq!((errors.lines().count(), verdict.as_str()), (1, ""), "{errors}");
    }
}

#[test]
fn a_definition_that_is_cut_anywhere_is_read_or_refused_with_a_position() {
    for end in 0..OPTIONS.len() {
        let mut errors = Vec::new();
        let definition = Definition::read(&Source::new("d", &OPTIONS[..end]), &mut errors);
        assert_eq!(definition.is_some(), errors.is_empty());
        assert!(errors.iter().all(|it| it.line().is_some()));
    }
}

#[test]
fn a_run_shows_the_type_and_each_step() {
    let expected = "    (call (inst (gen (X)(fn X (x)x)) (maybe A)) (none)) : (maybe A)
--> (call (fn (maybe A) (x)x) (none))
--> (none)
This is a value.
";
    for identity in ["(gen (Any)(fn Any (it)it))", "(gen (fn X x))"] {
        let term = format!("(call (inst {identity} (maybe A)) (none))");
        assert_eq!(run(OPTIONS, &term), Ok((Ending::Value, expected.into())));
    }
}

#[test]
fn a_run_ends_as_the_rules_say() {
    let unrolled =
        "(unroll (roll (N)(either (unit) N) (right (roll (either (unit) X) (left (unit))))))";
    let (_, steps) = run(RECURSIVE, unrolled).unwrap();
    assert!(steps.contains(" : (either (unit) (mu (X)(either (unit) X)))\n"), "{steps}");
    for (term, ending, last) in [
        ("(let (zero) (a)(fn (nat) (b)(let b (a)a)))", Ending::Value, "(fn (nat) (x)(let x (y)y))"),
        ("(let (zero) (a)(fn (nat) (b)a))", Ending::Value, "(fn (nat) (x)(zero))"),
        ("(succ (succ (head (nil))))", Ending::Error, "(throw (zero))"),
        ("(catch (succ (head (nil))) (e)(succ e))", Ending::Value, "(succ (zero))"),
        ("(fix (nat) x)", Ending::OutOfFuel, "(fix (nat) (x)x)"),
    ] {
        let (found, steps) = run(LISTS, term).unwrap();
        assert_eq!((found, steps.lines().nth_back(1).unwrap()), (ending, &*format!("--> {last}")));
    }
    let changing = include_str!("definitions/unsound_changes_type.lan");
    let (ending, steps) = run(changing, "(match (some (gen (fail))) (none) (none))").unwrap();
    assert!(
        ending == Ending::WentWrong && steps.contains("does not have type (maybe A)"),
        "{steps}"
    );
}

#[test]
fn a_bad_term_gets_an_error_with_its_position() {
    for (text, term, expected) in [
        (LISTS, "", "1: error: expected an expression, found the end"),
        (LISTS, "(succ y)", "7: error: `y` is not bound"),
        (LISTS, "(zero) (zero)", "8: error: expected the end of the term, found `(`"),
        (LISTS, "(cons (zero))", "1: error: `cons` takes 2 arguments, but has 1 here"),
        (LISTS, "(fn A (succ x))", "13: error: this has type `A`, where `(nat)` is needed"),
        (RECURSIVE, "(fn (call x x))", "13: error: this has type `(to _ _)`, where `_` is needed"),
        // The type of `y` cannot mention a variable that is bound further in.
        (RECURSIVE, "(fn (y)(gen (X)(call (inst (identity) X) y)))", "42: error: this has type"),
    ] {
        let error = run(text, term).unwrap_err();
        assert!(error.starts_with(&format!("t:1:{expected}")), "{term}: {error}");
    }
}

#[test]
fn deep_and_vast_input_is_handled_or_refused() {
    let nested = |depth, leaf| format!("{}{leaf}{}", "(succ ".repeat(depth), ")".repeat(depth));
    let with_right =
        |depth| with(LISTS, "(throw (zero)).", &format!("(throw {}).", nested(depth, "(zero)")));
    assert_eq!(check(&with_right(9_000)).0, "");
    assert!(check(&with_right(20_000)).0.contains("nested deeper than the limit"));
    assert!(check(&with_right(50_000)).0.contains("longer than the limit"));
    assert_eq!(run(LISTS, &nested(9_000, "(zero)")).unwrap().0, Ending::Value);
    assert!(check(&with(LISTS, "(zero)", &format!("(zero{})", " E".repeat(65)))).0.contains("64"));

    // Each `let` doubles the term, and here its type too.
    let doubling = |double| {
        format!("(let (zero) {}x{})", format!("(let {double} ").repeat(60), ")".repeat(60))
    };
    let (ending, steps) = run(LISTS, &doubling("(fn (nat) (y)(let x (z)(let x (z)y)))")).unwrap();
    assert!(ending == Ending::OutOfFuel && steps.ends_with("too large to follow.\n"));
    let pairs = with(
        &with(LISTS, "(cons E1 E2) : (list T)", "(cons E1 E2) : (to T T)"),
        "E2 : (list T)",
        "E2 : T",
    );
    assert!(run(&pairs, &doubling("(cons x x)")).unwrap_err().contains("too hard to type"));

    // Two premises for one argument double the work at each level.
    let twice = with(LISTS, "(succ E) : (nat) <==", "(succ E) : (nat) <== Gamma |- E : T /\\");
    let (errors, _) =
        check(&with(&twice, "(throw (zero))", &format!("(throw {})", nested(60, "(zero)"))));
    assert!(errors.contains("too hard to check"), "{errors}");
}
