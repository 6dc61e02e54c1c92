//! What wrong programs are told.

use super::{FUEL, only_error, rendered, run_with};

fn report(text: &str) -> String {
    rendered(text, &run_with(text, None, FUEL).expect_err("it has errors"))
}

#[test]
fn syntax_errors_end_only_their_command() {
    insta::assert_snapshot!(report(
        r#"lambda x. x;
lambda X::*. 0;
Pair = lambda A. {A, A};
lambda p:Pair Nat. p;
inert [Nat];
x : Nat;
{X, x} = p;
succ succ (unit; 0);
lambda r:Ref Nat -> Nat. r;
{a=1, a=2};
9223372036854775808;
"\q";
1 + 2;
if true then 1;
/* /* */
"#
    ));
}

#[test]
fn a_mismatch_shows_both_types_and_the_part_that_differs() {
    insta::assert_snapshot!(report(
        "(lambda r:{a:Nat, b:{c:Bool}}. r) {a=1, b={c=2}};
(lambda r:{a:Nat, b:Nat}. r) {a=1};
(lambda f:Top -> Nat. f) (lambda n:Nat. n);
(lambda s:Ref Top. s := true) (ref 1);
(<a=1> as <a:Nat, b:Nat>) as <a:Nat>;
(lambda X:Top..Bot. 0) [Nat];
lambda X. lambda x:X. lambda X. x as X;
letrec f:Nat -> Nat = lambda n:Nat. true in f;"
    ));
}

#[test]
fn other_type_errors() {
    insta::assert_snapshot!(report(
        "broken = 1 2;
broken broken;
{total=1}.totl;
case <a=1> as <a:Nat, b:Nat> of <a=x> ==> x;
case <a=1> as <a:Nat> of <a=x> ==> x | <c=x> ==> x;
fix (lambda n:Nat. n);
lambda X<:Nat -> Nat. fix (lambda f:X. f);
T = Rec X. Rec Y. X;
lambda n:Nat. lambda x:n.Type. x;
lambda s:Source Nat. s := 1;
(1; 2);
let {X, x} = {*Nat, 0} as {Some X, X} in x;"
    ));
}

#[test]
fn an_unknown_name_gets_a_suggestion() {
    let text = "total = 1; (lambda x:Nat. x) totl;";
    assert_eq!(only_error(text), "unknown name `totl`");
    assert!(report(text).contains("did you mean `total`?"));
    assert_eq!(only_error("(lambda x:Nat. x) x;"), "unknown name `x`");
}

#[test]
fn the_checker_gives_up_on_endless_subtyping() {
    // Ghelli's example, as in the book's section 28.4.
    let ghelli = "
        T = All X. All N<:(All Y<:X. All M<:Y. M). N;
        lambda X0<:T. lambda x:X0. x as All X1<:X0. All M<:X1. M;";
    // The same with lower bounds, and with type values.
    let values = "
        T = (x:{Type}) -> {Type : ((y:{Type <: x.Type}) -> {Type : y.Type..Top})..Top};
        lambda t:{Type <: T}. lambda x:t.Type. x as (y:{Type <: t.Type}) -> {Type : y.Type..Top};";
    for text in [ghelli, values] {
        assert!(only_error(text).starts_with("the type checker gave up on whether"), "{text}");
    }
}

#[test]
fn no_prefix_of_a_program_causes_a_panic() {
    let text = impc_testkit::generator::lambda::well_typed(1) + r#""é\n" /* λ */ 1.5;"#;
    for (end, _) in text.char_indices().rev().step_by(3).take(600) {
        _ = run_with(&text[..end], None, 1000);
    }
}
