//! Comparing two terms.

use bumpalo_herd::Herd;
use impc_base::Source;

use crate::equiv::{Effort, Pair};

const EFFORT: Effort =
    Effort { contexts: 600, fuel_for_file: 100_000, fuel: 20_000, deadline: None };

const LISTS: &str = "
    List = Rec L. <nil:Unit, cons:{Nat, L}>;
    nil = <nil=unit> as List;
    cons = lambda n:Nat. lambda l:List. <cons={n, l}> as List;
    onto = fix (lambda onto:List -> List -> List. lambda done:List. lambda l:List.
      case l of <nil=u> ==> done | <cons=p> ==> onto (cons p.1 done) p.2);";

fn with_pair<T>(texts: [&str; 2], test: impl FnOnce(Pair) -> T) -> Result<T, String> {
    let sources = [0, 1].map(|it| Source::new(["a.f", "b.f"][it], texts[it]));
    let (arenas, mut diagnostics) = (Herd::new(), [Vec::new(), Vec::new()]);
    let pair = Pair::new(sources.each_ref(), &arenas, &mut diagnostics);
    pair.map(test).ok_or_else(|| diagnostics.concat()[0].message().into())
}

fn report(a: &str, b: &str) -> String {
    with_pair([a, b], |pair| pair.compare(EFFORT).to_string()).unwrap_or_else(|error| error)
}

fn rows(table: &str) -> impl Iterator<Item = (String, String)> {
    let pairs = table.split("\n\n").map(|row| row.split_once('~').expect("it has two sides"));
    pairs.map(|(a, b)| (format!("{LISTS} {a}"), format!("{LISTS} {b}")))
}

#[test]
fn terms_that_no_context_tells_apart_agree() {
    let table = "
        lambda f:Nat -> Nat. f; ~ lambda f:Nat -> Nat. lambda n:Nat. f n;

        {a=1, b=2} as {a:Nat}; ~ {a=1, c=3};

        lambda l:List. l; ~ lambda l:List. onto nil (onto nil l);

        {*Nat, {z=0, f=lambda n:Nat. iszero n}} as {Some X, {z:X, f:X -> Bool}};
        ~ {*Bool, {z=true, f=lambda b:Bool. b}} as {Some Y, {z:Y, f:Y -> Bool}};

        lambda n:Nat. n [] 0; ~ lambda n:Nat. 0 [] n [] n;

        {a=1, b=lambda _:Unit. 1}; ~ fix (lambda r:{a:Nat}. {a=1, b=lambda _:Unit. r.a});

        X <: Nat; lambda x:X. 0; ~ X <: Nat; lambda y:X. pred 1;";
    for (a, b) in rows(table) {
        let report = report(&a, &b);
        assert!(
            report.starts_with("No difference") && !report.contains("did not end"),
            "{b}\n{report}"
        );
    }
}

#[test]
fn a_difference_comes_with_its_context() {
    let table = "
        1; ~ 2;

        lambda n:Nat. n; ~ lambda n:Nat. succ (pred n);

        lambda X. lambda x:X. lambda y:X. x; ~ lambda X. lambda x:X. lambda y:X. y;

        lambda t:{Type}. lambda f:t.Type -> t.Type. lambda x:t.Type. f x;
        ~ lambda t:{Type}. lambda f:t.Type -> t.Type. lambda x:t.Type. f (f x);

        lambda l:List. l; ~ onto nil;

        r = ref 0; lambda _:Unit. let n = !r in (r := succ n; n); ~ lambda _:Unit. 0;

        lambda r:Ref Nat. r := 1; ~ lambda r:Ref Nat. unit;

        lambda f:Nat -> Unit. (f 0; f 1); ~ lambda f:Nat -> Unit. (f 1; f 0);

        {*Nat, {z=0, s=lambda n:Nat. succ n, f=lambda n:Nat. iszero n}} as {Some X, {z:X, s:X -> X, f:X -> Bool}};
        ~ {*Bool, {z=true, s=lambda b:Bool. if b then false else true, f=lambda b:Bool. b}}
          as {Some X, {z:X, s:X -> X, f:X -> Bool}};

        lambda _:Unit. 0 [] error; ~ lambda _:Unit. 0;

        <f=lambda n:Nat. n> as <f:Nat -> Nat>; ~ <f=lambda n:Nat. 0> as <g:Unit, f:Nat -> Nat>;";
    insta::assert_snapshot!(Vec::from_iter(rows(table).map(|(a, b)| report(&a, &b))).join("\n"));
}

#[test]
fn what_cannot_be_compared_or_decided_is_said() {
    assert_eq!(
        report("lambda n:Nat. n;", "lambda n:Nat. true;"),
        "the last terms have no common type"
    );
    assert_eq!(report("x = 1;", "1;"), "a.f has no term to compare");
    let endless = report("lambda n:Nat. n;", "fix (lambda f:Nat -> Nat. lambda n:Nat. f n);");
    assert!(endless.contains("Only b.f did not end"), "{endless}");
}

#[test]
fn contexts_are_well_typed_and_no_term_differs_from_itself() {
    for seed in impc_testkit::generator::seeds(40) {
        let text = impc_testkit::generator::lambda::well_typed(seed);
        let text = text.strip_suffix("!log;\n").expect("it ends so");
        let Ok(wrong) = with_pair([text; 2], |pair| pair.ill_typed_context(20)) else { continue };
        assert_eq!(wrong, None, "IMPC_SEED={seed}");
        let differs = |pair: Pair| pair.compare(Effort { contexts: 20, ..EFFORT }).differs();
        assert_eq!(with_pair([text; 2], differs), Ok(false), "IMPC_SEED={seed}");
    }
}
