//! Large programs are accepted within the checker's steps, or else clearly refused.

use bumpalo_herd::Herd;
use impc_base::Source;

use super::{FUEL, last_line, only_error, run_with};
use crate::{Ending, check, convert, parse};

const DEEP: usize = 10_000;

fn numbered(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect()
}

fn nested(before: &str, innermost: &str, after: &str) -> String {
    format!("{}{innermost}{};", before.repeat(DEEP), after.repeat(DEEP))
}

#[test]
fn terms_nest_ten_thousand_deep() {
    assert_eq!(last_line(&nested("succ (", "0", ")")), "10000 : Nat");
    assert_eq!(last_line(&nested("(lambda x:Nat. ", "x", ") 1")), "1 : Nat");
    assert_eq!(last_line(&nested("let x = 2 in ", "x", "")), "2 : Nat");
    assert_eq!(last_line(&nested("if true then ", "3", " else 0")), "3 : Nat");
    assert_eq!(last_line(&nested("try ", "error", " with 4")), "4 : Nat");
    assert_eq!(last_line(&nested("{", "5", "}.1")), "5 : Nat");
    assert_eq!(last_line(&nested("(lambda X. ", "6", ") [Nat]")), "6 : Nat");
    assert!(last_line(&nested("lambda X. lambda x:X. ", "x", "")).ends_with(&")".repeat(DEEP - 1)));
    let message = only_error(&"(".repeat(20 * DEEP));
    assert_eq!(message, "this is nested deeper than the limit of 100000 levels");
}

#[test]
fn closures_stay_linear_when_the_innermost_uses_every_variable() {
    let fields = |count| {
        let functions = numbered(count, |n| format!("lambda x{n}:Nat. let y{n} = x{n} in "));
        let text = format!("{functions}{{{}0}};", numbered(count, |n| format!("y{n}, ")));
        let (source, arenas, errors) = (Source::new("test.f", text), Herd::new(), &mut Vec::new());
        let checked = check(&parse(&source, &arenas, errors).unwrap(), &arenas, errors);
        convert(&checked.unwrap(), &arenas).classes.fields.len()
    };
    assert!(fields(DEEP) < 2 * DEEP);
}

#[test]
fn a_file_has_ten_thousand_commands() {
    let values = numbered(DEEP, |n| format!("x{} = succ x{n};\n", n + 1));
    assert_eq!(last_line(&format!("x0 = 0; {values} x{DEEP};")), "10000 : Nat");
    let bounds = numbered(DEEP, |n| format!("X{} <: X{n}; lambda x:X{n}. succ x;\n", n + 1));
    assert_eq!(last_line(&format!("X0 = Nat; {bounds}")), "<fun> : X9999 -> Nat");
}

/// `{name}60`, which has 2⁶⁰ of `leaf`.
fn doubled(name: &str, leaf: &str, double: &str) -> String {
    let step = |n| format!("{name}{} = {};\n", n + 1, double.replace('_', &format!("{name}{n}")));
    format!("{name}0 = {leaf}; {}", numbered(60, step))
}

#[test]
fn abbreviations_double_a_type_sixty_times() {
    for double in ["{_, _}", "_ -> _", "Ref {_, _}", "All X<:_. X -> _", "Rec X. <a:_, b:_, c:X>"] {
        let types =
            [("A", "Nat"), ("B", "Nat"), ("C", "Bool")].map(|it| doubled(it.0, it.1, double));
        let types = types.concat();
        assert_eq!(last_line(&format!("{types} lambda a:A60. a as B60;")), "<fun> : A60 -> B60");
        let mismatch = only_error(&format!("{types} lambda a:A60. a as C60;"));
        assert_eq!(mismatch, "expected `C60`, found `A60`");
        last_line(&format!("{types} lambda a:A60. lambda c:C60. (a [] c) as Top;"));
    }
}

#[test]
fn what_would_print_without_end_is_refused_or_runs_out_of_fuel() {
    let message = only_error(&doubled("x", "0", "{_, _}"));
    assert_eq!(message, "this command's type passes the limit on what a file may print");
    let text = doubled("x", "0", "{_, _} as Top") + "x60;";
    assert_eq!(run_with(&text, None, FUEL / 100).map(|it| it.1), Ok(Ending::OutOfFuel));
}

#[test]
fn a_long_list_is_printed_and_dropped() {
    let text = "
        letrec upto : Nat -> Top -> Top = lambda n:Nat. lambda l:Top.
          if iszero n then l else upto (pred n) {l} in upto 200000 unit;";
    assert_eq!(last_line(text).len(), 400_000 + "unit : Top".len());
}
