//! The witnesses, and nothing else, say where jumps go.

use std::thread;

use jvm_emit::witness::{Link, Step, Wiring};
use jvm_emit::{Builder, Bytecode, Condition, Interface, Method, Op, Stack, Type};

use crate::support::{assert_refused, holding, listing, load, start};

/// Returns 1 by the first label, and would return 2 by the second.
fn two_targets(second_stack: &[Type]) -> Bytecode {
    let mut code = start("result()I");
    let (first, second) = (code.label(), code.label());
    code.int(0).jump_if(Condition::Zero, first);
    second_stack.iter().for_each(|_| _ = code.int(0));
    code.goto(second).attach(first).int(1).leave().attach(second).int(2).leave();
    code.finish().unwrap()
}

/// The second reference is bound by the other export, which leaves its own to the first.
fn exchanged(code: Bytecode) -> Result<Bytecode, jvm_emit::Error> {
    let mut links = code.code().links().to_vec();
    let Link(_, Step::BoundAndHidden(position)) = &mut links[1] else { panic!("{links:?}") };
    *position = 1 - *position;
    code.rewire(links)
}

#[test]
fn another_valid_witness_moves_the_assembled_jump() {
    let assembled = |code: Bytecode| listing(&code.assemble().unwrap());
    let rest = "iconst_1; ireturn; iconst_2; ireturn";
    assert_eq!(assembled(two_targets(&[])), format!("iconst_0; ifeq 3; goto 5; {rest}"));
    assert_eq!(
        assembled(exchanged(two_targets(&[])).unwrap()),
        format!("iconst_0; ifeq 5; goto 3; {rest}")
    );
}

#[test]
fn a_witness_that_is_not_valid_is_refused() {
    assert_refused(exchanged(two_targets(&[Type::Int])), "labels of different types");
    let code = two_targets(&[]);
    let mut links = code.code().links().to_vec();
    links[0] = Link(links[0].0, Step::BoundAndHidden(1));
    assert_refused(code.rewire(links), "does not account for each label");
}

#[test]
fn the_ends_of_ranges_cannot_be_rewired() {
    let mut code = start("f()V");
    let (outer, inner) = (code.begin_try(&[]), code.begin_try(&[]));
    code.int(0).end_try(inner).op(Op::Pop).end_try(outer).leave();
    assert_refused(exchanged(code.finish().unwrap()), "cannot be rewired");
}

/// Two fragments of `result()I`, each written on a thread of its own.
fn on_threads(entry: &[Type], first: fn(&mut Builder), second: fn(&mut Builder)) -> [Bytecode; 2] {
    let mut head = start("result()I");
    head.local(&Type::Int);
    let tail = head.fragment(entry);
    let spawn = |(mut code, write): (Builder, fn(&mut Builder))| {
        thread::spawn(move || {
            write(&mut code);
            code.finish().unwrap()
        })
    };
    [(head, first), (tail, second)].map(spawn).map(|thread| thread.join().unwrap())
}

fn absolute(code: &mut Builder) -> &mut Builder {
    let end = code.label();
    code.op(Op::Dup).jump_if(Condition::NotNegative, end).op(Op::Ineg).attach(end)
}

fn joined_closed() -> Method {
    let [first, second] = on_threads(
        &[Type::Int],
        |code| _ = absolute(code.int(-100_000)),
        |code| _ = absolute(code.int(300_000).op(Op::Isub)).leave(),
    );
    first.append(second).unwrap().assemble().unwrap()
}

/// A loop that doubles up to 100. Each half jumps into the other.
fn halves() -> [Bytecode; 2] {
    on_threads(
        &[],
        |code| {
            let (test, body) = (code.import(&[Type::Int]), code.export(&[Type::Int]));
            code.int(1).goto(test).attach(body).int(2).op(Op::Imul).goto(test);
        },
        |code| {
            let (test, body) = (code.export(&[Type::Int]), code.import(&[Type::Int]));
            code.int(0).attach(test).op(Op::Dup).int(100).jump_if(Condition::Less, body).leave();
        },
    )
}

fn joined_open() -> Method {
    let [first, second] = halves();
    let keys = [Interface::new(["body"], ["test"]), Interface::new(["test"], ["body"])];
    first.connect(second, keys, &[]).unwrap().0.optimise().assemble().unwrap()
}

#[test]
fn closed_fragments_from_two_threads_keep_their_own_labels() {
    let expected = "iconst_0; istore_0; ldc -100000; dup; ifge 6; ineg; \
        ldc 300000; isub; dup; ifge 11; ineg; ireturn";
    assert_eq!(listing(&joined_closed()), expected);
}

#[test]
fn open_fragments_from_two_threads_are_joined_by_the_witness() {
    let expected = "iconst_0; istore_0; iconst_1; goto 6; iconst_2; imul; dup; bipush 100; if_icmplt 4; ireturn";
    assert_eq!(listing(&joined_open()), expected);
}

#[test]
fn connected_fragments_keep_what_is_unbound_or_asked_for() {
    let connect = |theirs: Interface<&'static str>, kept: &[&'static str]| {
        let [first, second] = halves();
        first.connect(second, [Interface::new(["body"], ["test"]), theirs], kept).map(|it| it.1)
    };
    assert_eq!(
        connect(Interface::new(["test"], ["exit"]), &[]),
        Ok(Interface::new(["body"], ["exit"]))
    );
    assert_eq!(
        connect(Interface::new(["test"], ["body"]), &["test"]),
        Ok(Interface::new(["test"], []))
    );
    assert_refused(connect(Interface::new(["test"], []), &[]), "needs one key");
    assert!(connect(Interface::new(["body"], ["body"]), &[]).is_err());
}

#[test]
fn fragments_that_do_not_fit_are_refused() {
    let independent = |[first, second]: [Bytecode; 2]| first.append(second);
    assert_refused(independent(halves()).unwrap().assemble(), "and not ε");
    let [first, second] = halves();
    assert_refused(first.join(second, Wiring::default(), Interface::default()), "the witness");
    let mismatched = on_threads(&[Type::Long], |code| _ = code.int(0), |_| {});
    assert_refused(independent(mismatched), "`join` needs the stack [long] but finds [int]");
    assert_refused(
        independent([two_targets(&[]), start("g()V").finish().unwrap()]),
        "their method",
    );
}

#[test]
fn bytecode_is_a_list_indexed_by_stacks() {
    let code = two_targets(&[Type::Int]);
    let expanded = code.expand().unwrap();
    let shown = |stack: &Option<Stack>| stack.as_ref().unwrap().to_string();
    let rows = expanded.list().rows().take(5);
    let rows = rows
        .map(|it| format!("{} {} {}", shown(&it.value.before), shown(&it.value.after), it.whole));
    let expected = [
        "[] [int] ε",
        "[int] [] ε",
        "[] [int] [[]] ⇅ []",
        "[int] [] [[]] ⇅ []",
        "[] [] [[int], []] ⇅ []",
    ];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[test]
#[ignore = "needs a JVM"]
fn rewired_and_joined_code_runs() {
    let rewired = exchanged(two_targets(&[])).unwrap();
    let [plain, rewired] = [two_targets(&[]), rewired].map(|code| code.assemble().unwrap());
    let methods = [("A", plain), ("B", rewired), ("C", joined_closed()), ("D", joined_open())];
    assert_eq!(load(&methods.map(|(name, it)| holding(name, [it]))), ["1", "2", "200000", "128"]);
}
