//! What programs print.

use super::{FUEL, assert_prints, last_line, run_with};
use crate::Ending;

#[test]
fn each_command_prints_one_line() {
    let text =
        "T = Nat -> Nat; X; Y <: /* a bound */\n{a: X}; x = 1; x; succ error; lambda y:Y. y.a;";
    let expected = "T :: *\nX\nY <: {a: X}\nx : Nat\n1 : Nat\nerror : Nat\n<fun> : Y -> X\n";
    assert_eq!(run_with(text, None, FUEL), Ok((expected.into(), Ending::Finished)));
    assert_eq!(run_with("/* /* nested */ */", None, FUEL), Ok((String::new(), Ending::Finished)));
}

#[test]
fn values_are_written_with_all_that_they_have() {
    assert_prints(
        r#"
        {a=1, true, c={}} as {a:Nat};                    ⟹ {a=1, true, c={}} : {a:Nat}
        {unit, {1, 2}};                                  ⟹ {unit, {1, 2}} : {Unit, {Nat, Nat}}
        <some=3> as <none:Unit, some:Nat>;               ⟹ <some=3> : <none:Unit, some:Nat>
        {ref 0, {Type = Nat}, lambda X. 0} as {};        ⟹ {<ref>, <type>, <fun>} : {}
        {*Nat, 0} as {Some X<:Nat, X};                   ⟹ <package> : {Some X<:Nat, X}
        "a\"b\\ \065\t\001 é";                           ⟹ "a\"b\\ A\t\001 é" : String
        fix (lambda r:{}. {me=r});                       ⟹ {me=<fun>} : {me:{}}
        "#,
    );
    assert_eq!(last_line("\"two\r\nlines\";"), r#""two\nlines" : String"#);
}

#[test]
fn floats_are_written_as_in_c() {
    let huge = format!("1{}.0", "0".repeat(200));
    let cases = [
        ("0.0", "0"),
        ("100000.0", "100000"),
        ("999999.5", "1e+06"),
        ("1234567.0", "1.23457e+06"),
        ("0.0001", "0.0001"),
        ("0.00001234", "1.234e-05"),
        ("100000.5", "100000"),
        ("timesfloat 2.0 3.14159", "6.28318"),
        (&huge, "1e+200"),
        (&format!("timesfloat {huge} {huge}"), "inf"),
        (&format!("timesfloat (timesfloat {huge} {huge}) 0.0"), "nan"),
    ];
    for (term, text) in cases {
        assert_eq!(last_line(&format!("{term};")), format!("{text} : Float"));
    }
}

#[test]
fn the_syntax_has_its_alternatives() {
    assert_prints(
        r"
        (λx:Nat. x) 1;                                   ⟹ 1 : Nat
        (ΛX. \f:∀Y. Y→X. f) as Top;                      ⟹ <fun> : Top
        {{1, {2, 3}}}.1.2.1;                             ⟹ 2 : Nat
        (lambda x':Float.1.5) 2.5;                       ⟹ 1.5 : Float
        let α₁ = 1 in let _a = α₁ in _a;                 ⟹ 1 : Nat
        {a={b=1}} as {a:{b:Top}}.a.b;                    ⟹ 1 : Top
        1 [ ] 1 [] 1;                                    ⟹ 1 : Nat
        ",
    );
}

#[test]
fn evaluation_follows_the_rules() {
    assert_prints(
        "
        {pred 0, succ 9223372036854775807};              ⟹ {0, 0} : {Nat, Nat}
        r = ref 0; {(r := 1; !r), !r, (r := 2; !r)};     ⟹ {1, 1, 2} : {Nat, Nat, Nat}
        r = ref 0; (r := 1; lambda x:Nat. x) (!r);       ⟹ 1 : Nat
        lambda X. error;                                 ⟹ <fun> : All X. Bot
        x = 1; f = lambda _:Unit. x; x = 2; f unit;      ⟹ 1 : Nat
        try (try error with error) with 3;               ⟹ 3 : Nat
        N = Rec X. <z:Unit, s:X>; (lambda f:N -> Top. f (<z=unit> as N)) (unfold [N]); ⟹ <z=unit> : Top
        ",
    );
}

#[test]
fn a_stand_in_evaluates_its_fix_again_each_time() {
    let text = "
        count = ref 0;
        f = fix (lambda f:Nat -> Nat.
          (count := succ (!count); lambda n:Nat. if iszero n then 0 else f (pred n)));
        o = fix (lambda o:{a:Nat}. (count := succ (!count); {a=7, get=lambda _:Unit. o.a}));
        {f 3, o.get unit, !count};";
    assert_eq!(last_line(text), "{0, 7, 6} : {Nat, Nat, Nat}");
}

#[test]
fn a_run_may_end_in_other_ways() {
    let ending = |text| run_with(text, None, FUEL).expect("it is valid");
    assert_eq!(ending("1;\nx = error;\n2;"), ("1 : Nat\n".into(), Ending::Uncaught(2)));
    assert_eq!(ending("letrec f:Nat -> Nat = lambda n:Nat. f n in f 0;").1, Ending::OutOfFuel);
    assert_eq!(ending("(fix (lambda r:{a:Nat}. r)).a;").1, Ending::OutOfFuel);
    let deep = "letrec f:Nat -> Nat = lambda n:Nat. succ (f n) in f 0;";
    assert_eq!(ending(deep).1, Ending::StackOverflow(1));
}

#[test]
fn tail_calls_go_on_for_longer_than_evaluations_can_wait() {
    let text =
        "letrec f:Nat -> Nat = lambda n:Nat. if iszero n then 7 else f (pred n) in f 1600000;";
    assert_eq!(run_with(text, None, u64::MAX), Ok(("7 : Nat\n".into(), Ending::Finished)));
}
