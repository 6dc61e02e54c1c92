//! Subtypes, joins, and the types of terms.

use super::{FUEL, assert_prints, last_line, run_with};

const CONTEXT: &str = "lambda X:Nat..Top. lambda Y<:{a:X}. lambda t:{Type : {a:Nat}..{}}.";

fn is_subtype(sub: &str, sup: &str) -> bool {
    last_line(&format!("{CONTEXT} lambda x:{sub}. lambda y:{sup}. unit;"));
    run_with(&format!("{CONTEXT} lambda x:{sub}. x as {sup};"), None, FUEL).is_ok()
}

#[test]
fn subtyping_is_just_what_the_rules_say() {
    // `<` is a proper subtype, `=` is both ways, and `#` is neither.
    let table = "
        Bot                             ⟨<⟩ Top
        Nat                             ⟨#⟩ Opaque
        {a:Nat, b:Bool}                 ⟨<⟩ {a:Top}
        {a:Nat, b:Bool}                 ⟨=⟩ {b:Bool, a:Nat}
        <a:Nat>                         ⟨<⟩ <b:Bool, a:Top>
        Top -> Nat                      ⟨<⟩ Nat -> Top
        Ref Nat                         ⟨#⟩ Ref Top
        Ref {a:Nat, b:Nat}              ⟨=⟩ Ref {b:Nat, a:Nat}
        Ref Nat                         ⟨<⟩ Source Top
        Ref Top                         ⟨<⟩ Sink Nat
        Sink Top                        ⟨<⟩ Sink Nat
        Source Nat                      ⟨#⟩ Sink Nat
        Nat                             ⟨<⟩ X
        Y                               ⟨<⟩ {a:Top}
        {a:Nat, b:Nat}                  ⟨<⟩ t.Type
        t.Type                          ⟨<⟩ {}
        All A. A -> A                   ⟨=⟩ All B. B -> B
        All A. A -> A                   ⟨<⟩ All A<:Nat. A -> Nat
        All A. Nat -> A                 ⟨<⟩ All A:Nat..Top. Nat -> A
        All A. All B. A                 ⟨#⟩ All A. All B. B
        {Some A<:Nat, A}                ⟨<⟩ {Some A, Nat}
        {Type = Nat}                    ⟨<⟩ {Type <: Nat}
        {Type : Top..Bot}               ⟨<⟩ {Type = Nat}
        (x:{Type}) -> x.Type            ⟨<⟩ {Type <: Nat} -> Nat
        (x:{Type}) -> x.Type -> x.Type  ⟨=⟩ (y:{Type}) -> y.Type -> y.Type
        Rec A. Nat -> A                 ⟨=⟩ Nat -> Rec A. Nat -> Nat -> A
        Rec A. {n:Nat, r:A}             ⟨<⟩ Rec A. {r:A}
        Rec A. A -> Nat                 ⟨#⟩ Rec A. A -> Top
        Rec A. All B. B -> A            ⟨=⟩ Rec C. All D. D -> All E. E -> C";
    for row in table.trim().lines() {
        let [s, relation, t] = *Vec::from_iter(row.split(['⟨', '⟩'])) else { panic!("{row}") };
        assert_eq!(
            (is_subtype(s, t), is_subtype(t, s)),
            (relation != "#", relation == "="),
            "{row}"
        );
    }
}

#[test]
fn a_refuted_goal_takes_back_what_assumed_it() {
    // The join tries `S <: T`, and on the way shows `{s:S} <: {s:T}` from that.
    let text = "
        S = Rec A. {f:{s:A}, n:Nat}; T = Rec A. {f:{s:A}, n:Bool};
        lambda s:S. lambda t:T. let _ = s [] t in s.f as {s:T};";
    assert!(run_with(text, None, FUEL).is_err());
}

#[test]
fn joins_are_least_and_common() {
    let table = "
        {a:Nat, b:Nat}       ∨ {b:Bool, c:Nat}         ∨ {b:Top}
        <a:Nat>              ∨ <b:Bool>                ∨ <a:Nat, b:Bool>
        {a:Nat} -> Nat       ∨ {b:Nat} -> Bool         ∨ {a:Nat, b:Nat} -> Top
        Nat -> Nat           ∨ Bool -> Nat             ∨ Bot -> Nat
        Ref Nat              ∨ Ref Bool                ∨ Source Top
        Ref <a:Nat, b:Nat>   ∨ Sink <a:Nat, c:Nat>     ∨ Sink <a:Nat>
        (Sink Nat) -> Nat    ∨ (Source Top) -> Nat     ∨ (Ref Top) -> Nat
        Y                    ∨ {a:Nat, b:Nat}          ∨ {a:X}
        All A. {A, Nat}      ∨ All B<:Nat. {B, Bool}   ∨ All A<:Nat. {A, Top}
        {Some A, {A, Nat}}   ∨ {Some A<:Nat, {A, Bool}} ∨ {Some A, {A, Top}}
        {Type = Nat}         ∨ {Type = Bool}           ∨ {Type}
        Rec A. {a:Nat, r:A}  ∨ Rec A. {b:Nat, r:A}     ∨ Rec R. {r:R}";
    for row in table.trim().lines() {
        let [s, t, join] = *Vec::from_iter(row.split('∨').map(str::trim)) else {
            panic!("{row}")
        };
        let line = last_line(&format!("{CONTEXT} lambda s:{s}. lambda u:{t}. {{s [] u}};"));
        assert!(line.ends_with(&format!("-> {{{join}}}")), "{row}: {line}");
        assert!(is_subtype(s, join) && is_subtype(t, join), "{row}");
    }
}

#[test]
fn a_dependent_result_gets_its_argument_or_is_widened() {
    let id = "id = lambda t:{Type}. lambda x:t.Type. x;";
    let vague = "({Type = <a:Nat, b:Nat>} as {Type : <a:Nat>..<a:Nat, b:Top>})";
    assert_prints(&format!(
        "
        {id}                                   ⟹ id : (t:{{Type}}) -> t.Type -> t.Type
        {id} id {{Type = Nat}};                ⟹ <fun> : Nat -> Nat
        {id} n = {vague}; id n;                ⟹ <fun> : n.Type -> n.Type
        {id} id {vague};                       ⟹ <fun> : <a:Nat> -> <a:Nat, b:Top>
        {id} let n = {vague} in id n;          ⟹ <fun> : <a:Nat> -> <a:Nat, b:Top>
        let n = {{Type = Nat}} in ref (0 as n.Type);          ⟹ <ref> : Ref Nat
        let n = {vague} in lambda r:Ref n.Type. r;            ⟹ <fun> : Bot -> (Source <a:Nat, b:Top>)
        let n = {vague} in error as Rec A. A -> n.Type;       ⟹ error : Rec R. (R -> <a:Nat>) -> <a:Nat, b:Top>
        let n = {vague} in lambda A<:n.Type. ref (error as A); ⟹ <fun> : All A<:<a:Nat>. Ref A
        let {{A, a}} = {{*Nat, 0}} as {{Some A<:Nat, A}} in a; ⟹ 0 : Nat
        "
    ));
}

#[test]
fn types_keep_their_abbreviations_and_capture_no_name() {
    assert_prints(
        "
        T = Nat -> Nat; lambda f:T. lambda x:Nat. f (f x);     ⟹ <fun> : T -> Nat -> Nat
        S = Rec A. Unit -> {Nat, A}; lambda s:S. (s unit).2;   ⟹ <fun> : S -> S
        lambda A. lambda A. lambda x:A. x;                     ⟹ <fun> : All A. All A. A -> A
        lambda A. lambda x:A. lambda A. lambda y:A. x;         ⟹ <fun> : All A. A -> (All A'. A' -> A)
        (lambda A. lambda B. lambda x:A. x) [B];               ⟹ <fun> : All B'. B -> B
        lambda A:Nat..Top. lambda x:{Type <: A}. unit;         ⟹ <fun> : All A:Nat..Top. {Type<:A} -> Unit
        {error 1, error [Nat], (error).a, !error, fix error};  ⟹ error : {Bot, Bot, Bot, Bot, Bot}
        ",
    );
}
